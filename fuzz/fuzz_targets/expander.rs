//! Programs of whole TeX words, so that most inputs define, test, expand and include something.

#![no_main]

use std::path::{Path, PathBuf};
use std::sync::Arc;

use integrand_fuzz::assert_well_formed;
use integrand_tex::{Files, Language, Project};

const WORDS: &str = r"\a \b \c \a \b { } { } { } #1 #2 ## # $ $ $$ \[ \] \( \) [ ] [1] [2][] * ^ _ x 1 2 - = , < > ( ) | & ©
    ² √ \\ \par \def \def\a \def\b#1 \edef\c \gdef \global \let \let\c \newcommand \renewcommand\b \providecommand
    \NewDocumentCommand\c {m} {som} {e{^_}} {d()} {u,} \DeclareMathOperator \DeclarePairedDelimiter \newunicodechar
    \DeclarePairedDelimiterX \newenvironment{e} \NewEnviron{e} \BODY \begin{e} \end{e} \begin{align} \end{align}
    \begin{array} \end{array} \begin{document} \end{document} \begin{verbatim} \begin \end \newif\ifa \ifa \atrue \iftrue
    \iffalse \ifx \if \ifnum \ifmmode \ifdefined \ifcsname \ifpdf \else \fi \ifthenelse \equal \iftoggle \@ifstar
    \@ifnextchar \IfNoValueTF \expandafter \noexpand \csname \endcsname \relax \numexpr \FPeval \ensuremath \text \fbox
    \intertext \noalign \eqno \hskip pt \kern \num \only \alt \temporal \onslide \alert <2-> <3> \textcolor \bgroup \egroup
    \dv \qty \eval \root \of \section \verb \endinput \input{other} \input{main} \input \import \usepackage{physics}
    \usepackage{other} \documentclass{book}";

/// A project in which every file but the one being read has the same text.
struct Everywhere(Arc<str>);

impl Files for Everywhere {
    fn read(&self, _: &Path) -> Option<Arc<str>> {
        Some(self.0.clone())
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        vec![folder.join("other.tex")]
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    static ALL: std::sync::LazyLock<Vec<&str>> =
        std::sync::LazyLock::new(|| WORDS.split_whitespace().collect());
    let program = |bytes: &[u8]| -> String {
        bytes
            .iter()
            .flat_map(|&byte| {
                [ALL[usize::from(byte) % ALL.len()], if byte > 200 { " " } else { "" }]
            })
            .collect()
    };
    let mut halves = bytes.splitn(2, |&byte| byte == u8::MAX).map(program);
    let (text, other) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
    let path = Path::new("/data/course/main.tex");
    let document =
        Project::default().read(Some(path), &text, Language::Latex, &Everywhere(other.into()));
    assert_well_formed(&document, &text);
});
