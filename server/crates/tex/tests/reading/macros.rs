use integrand_tex::{Language, Name, NoFiles, Project, read};

use crate::{check, outline, spelled};

#[test]
fn definitions_expand() {
    check(r"\newcommand*{\I}[2][x]{\int #2 d#1} $\I{a}\I[t]b$", &[r"\int adx\int bdt"]);
    check(r"\def\p(#1,#2){#2#1} $\p(a,{b,c})$", &["{b,c}a"]);
    check(r"\let\old\int \renewcommand\int{\old\limits} $\int$", &[r"\int"]);
    check(
        r"\DeclareMathOperator{\tg}{\mathrm{tg}}\DeclareMathOperator*\I{\int} $\tg\I$",
        &[r"\operatorname{tg}\int"],
    );
    check(
        r"\DeclarePairedDelimiter\abs{|}{|} $\abs*{a}\abs[\big]b$",
        &[r"\left|a\right|\left|b\right|"],
    );
    check(
        r"\NewDocumentCommand\f{s O{1} m e{^_}}{\IfBooleanT{#1}{-}#2#3\IfValueT{#5}{#5}} $\f*a_b\f[2]c$",
        &["-1ab2c"],
    );
    check(r"\def\a{1}\edef\b{\a}\def\a{2} $\b\a$", &["12"]);
    check(r"\newunicodechar{©}{c}\def®#1{(#1)} $©®x$", &["c(x)"]);
    check(r"\def\a{1}\providecommand\a{2}\providecommand\abs{3} $\a\abs$", &["13"]);
}

#[test]
fn definitions_can_define() {
    check(
        r"\newcommand\op[1]{\expandafter\def\csname #1\endcsname##1{#1(##1)}}\op{f} $\f x$",
        &["f(x)"],
    );
    check(r"\def\nc{\newcommand}\nc{\a}[1]{\text{$#1$}} $\a b$", &[r"\text{$b$}"]);
}

#[test]
fn definitions_end_with_their_group() {
    check(r"\def\a{1} text {\def\a{2}$\a$} $\a$", &["2", "1"]);
    check(r"\def\a{1}\begin{frame}\def\a{2}\gdef\b{3}\end{frame} $\def\b{4}\a$ $\b$", &["1", "3"]);
    check(r"\AtBeginDocument{\def\a{1}} $\a$", &["1"]);
}

#[test]
fn conditionals_choose() {
    check(r"\def\a{\ifmmode m\else t\fi} $\a\text{\a}$", &[r"m\text{t}"]);
    check(r"\newif\ifb \btrue \ifb\def\a{1}\else\def\a{2}\fi $\a\ifb x\else y\fi$", &["1x"]);
    check(r"\newcommand\f[1][]{\ifthenelse{\equal{#1}{}}{a}{b}} $\f\f[1]$", &["ab"]);
    check(r"\def\f#1{\ifx\relax#1\relax a\else b\fi} $\f{}\f1$", &["ab"]);
    check(r"\def\f{\@ifstar{a}{\@ifnextchar^{b}{c}}} $\f*\f^2\f$", &["ab^2c"]);
    check(
        r"\newtoggle{t}\toggletrue{t}\iftoggle{t}{\def\a{1}}{\def\a{2}} $\a\ifnum 2>10 x\fi$",
        &["1"],
    );
}

#[test]
fn what_cannot_be_followed_stays_unexpanded() {
    check(r"$\ifmine a\else b\fi$", &[r"\ifmine a\else b\fi"]);
    check(r"\def\f{\mathpalette\g} \def\h#1#2{} $\f x \h a$", &[r"\f x\h a"]);
    check(r"\renewcommand\sqrt{\mathpalette\closed} $\sqrt2$", &[r"\sqrt2"]);
}

#[test]
fn macros_open_and_close_formulas() {
    check(r"\def\be{\begin{equation}}\def\ee{\end{equation}} \be a \ee $b$", &["a", "b"]);
    check(r"\newcommand\eq[1]{\[#1\]} \eq{a} \eq b", &["a", "b"]);
    check(r"\renewcommand\[{\left[}\renewcommand\]{\right]} $\[a\]$", &[r"\left[a\right]"]);
    check(r"\NewEnviron{m}{\begin{align}\BODY\end{align}}\begin{m}a\end{m}", &["a"]);
    check(
        r"\newenvironment{m}{\csname align*\endcsname}{\csname endalign*\endcsname}\begin{m}a\end{m}",
        &["a"],
    );
    check(
        r"\newenvironment{v}{(\begin{array}{c}}{\end{array})} $\begin{v}a\end{v}$",
        &[r"(\begin{array}a\end{array})"],
    );
    let text = r"\newenvironment{m}{\[}{\]}\begin{m}a\end{m}";
    assert_eq!(outline(text, Language::Latex), "Begin(m) <a> End(m)");
}

#[test]
fn formulas_in_arguments_are_found_once() {
    check(r"\newcommand\hide[1]{}\def\twice#1{#1#1} \hide{$a$} \twice{$b$}", &["a", "b"]);
    check(r"\def\q#1#2#3{#3 $#1$ #3} \q{a}{$b$}{$c$}", &["a", "b", "c"]);
    check(r"\newif\ifsolutions \ifsolutions $a$ \else $b$ \fi", &["a", "b"]);
}

#[test]
fn packages_give_macros_and_the_document_wins() {
    check(
        r"$\dd{x}\dv{x}\qty(a)\dv[2]{f}{t}$",
        &[
            r"\mathrm{d}{x}\frac{\mathrm{d}}{\mathrm{d}x}\left(a\right)\frac{\mathrm{d}^{2}f}{\mathrm{d}t^{2}}",
        ],
    );
    check(r"$\eval{x}_0^1 \eval[x|_0^1$", &[r"\left.x\right|_0^1\left.x\right|_0^1"]);
    check(
        r"$\diff{y}{x}$ \usepackage{esdiff} $\diff{y}{x}$",
        &[r"\diff{y}{x}", r"\frac{\mathrm{d}y}{\mathrm{d}x}"],
    );
    check(r"\def\dd{D}\usepackage{amsmath,physics} $\dd\sin[2](x)$", &[r"D\sin^{2}(x)"]);
}

#[test]
fn the_settings_win_over_definitions() {
    let project = Project::new([(r"\dee", r"\mathrm{d}#1")]);
    let document = project.read(None, r"\def\dee{?} $\dee x$", Language::Latex, &NoFiles);
    assert_eq!(spelled(&document), [r"\mathrm{d}x"]);
    let definition = document.macros.definition(Name::new("dee")).unwrap();
    assert_eq!((definition.arity, definition.body.as_str()), (1, r"\mathrm{d}#1"));
}

#[test]
fn arguments_keep_their_spans_and_bodies_get_the_call() {
    let text = r"\def\d#1{D#1}\def\o#1{\d{#1}} $\dfrac \o{x}$";
    let document = read(text, Language::Latex);
    let tokens = &document.formulas().next().unwrap().tokens;
    let places: Vec<_> = tokens.iter().map(|it| (&text[it.span.range()], it.from_macro)).collect();
    assert_eq!(places, [(r"\dfrac", false), (r"\o{x}", true), ("x", false)]);
}

#[test]
fn long_names_stay_distinct() {
    let stem = "a".repeat(30);
    check(&format!(r"\def\{stem}b{{1}}\def\{stem}c{{2}} $\{stem}b\{stem}c$"), &["12"]);
}

#[test]
fn well_known_preamble_tricks_are_followed() {
    let fences =
        r"\let\ol\left \renewcommand{\left}{\mathopen{}\mathclose\bgroup\ol} $\left(a\right)$";
    check(fences, &[r"\left(a\right)"]);
    let peeking =
        r"\def\d{\mathrm{d}\futurelet\next\gap}\def\gap{\ifx\next(\else\!\fi} $\d(x)\d x$";
    check(peeking, &[r"\mathrm{d}(x)\mathrm{d}\,x"]);
    let swapped =
        r"\DeclarePairedDelimiter\abs{|}{|}\let\old\abs\def\abs{\@ifstar{\old}{\old*}} $\abs{x}$";
    check(swapped, &[r"\left|x\right|"]);
    check(r"\def\hm#1{#1\nobreak\discretionary{}{\hbox{$#1$}}{}} $a\hm=b$", &["a=b"]);
    check(r"\DeclareMathOperator\dx{dx}\def\D#1{d^{#1}} $\dx\D{}y$", &[r"\mathrm{d}xdy"]);
    check(r"\def\ba#1\ea{\begin{align}#1\end{align}}\ba a \intertext{$b$} c \ea", &["a", "b", "c"]);
    check(r"\begin{numcases}{f=} a & $b$ \end{numcases}", &[r"f=\begin{cases}a&$b$\end{cases}"]);
    check(r"$\dd{y}{x}$", &[r"\dd{y}{x}"]);
}
