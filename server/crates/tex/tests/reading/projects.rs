use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use integrand_tex::{Document, Files, Language, Project};

use crate::spelled;

const TOP: &str = "/data/courses";

/// Files in one string, each after a line `//- path`.
pub struct Fixture(BTreeMap<PathBuf, Arc<str>>);

impl Fixture {
    pub fn new(text: &str) -> Self {
        let files = text.split("//- ").filter_map(|file| file.split_once(char::is_whitespace));
        Self(
            files
                .filter(|it| !it.0.is_empty())
                .map(|(name, text)| (Path::new(TOP).join(name), text.into()))
                .collect(),
        )
    }

    pub fn open(&self, project: &Project, name: &str) -> Document {
        let path = Path::new(TOP).join(name);
        let language = if name.ends_with("md") { Language::Markdown } else { Language::Latex };
        project.read(Some(&path), &self.0[&path], language, self)
    }
}

impl Files for Fixture {
    fn read(&self, path: &Path) -> Option<Arc<str>> {
        self.0.get(path).cloned()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let below = self.0.keys().filter_map(|path| path.strip_prefix(folder).ok()?.iter().next());
        below.map(|name| folder.join(name)).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// The file gives the same formula when read alone and after all the others.
#[track_caller]
fn check(files: &str, name: &str, expected: &str) {
    let (fixture, project) = (Fixture::new(files), Project::default());
    assert_eq!(spelled(&fixture.open(&Project::default(), name)), [expected]);
    for other in fixture.0.keys() {
        fixture.open(&project, other.to_str().unwrap());
    }
    assert_eq!(spelled(&fixture.open(&project, name)), [expected]);
}

#[test]
fn includes_are_followed() {
    let files = r"
        //- c/main.tex \documentclass{notes}\usepackage{sty/local}\def\get#1{\input{parts/#1}}\get{p}
            \import{more/}{m}\input missing \begin{document} $\a\b\c\d$
        //- c/notes.cls \def\a{1}
        //- c/sty/local.sty \def\b{2}\endinput \def\b{0}
        //- c/parts/p.tex \def\c{3} $x$
        //- c/more/m.tex \input{n}
        //- c/more/n.tex \def\d{4}";
    check(files, "c/main.tex", "1234");
}

#[test]
fn a_chapter_gets_the_macros_of_its_root() {
    let files = r"
        //- c/a.tex \documentclass{book}\def\d{a}\begin{document}\def\e{1}\include{text/one}\def\e{2}
        //- c/b.tex \documentclass{book}\def\d{b}\begin{document}
        //- c/talks/2020/t.tex \documentclass{beamer}\def\d{t}\begin{document}\input{../../shared/four}
        //- c/text/one.tex $\d\e$
        //- c/text/two.tex % !TeX root = ../b.tex
            $\d$
        //- c/text/three.tex \documentclass[../b]{subfiles}\begin{document}$\d$
        //- c/shared/four.tex $\d$";
    check(files, "c/text/one.tex", "a1");
    check(files, "c/text/two.tex", "b");
    check(files, "c/text/three.tex", "b");
    check(files, "c/shared/four.tex", "t");
}

#[test]
fn an_orphan_gets_what_the_project_agrees_on() {
    let files = r"
        //- c/a.tex \documentclass{book}\def\d{\,\mathrm{d}}\def\abs{1}\def\e{e}\begin{document}
        //- c/b.tex \documentclass{book}\def\d{\text{d}}\def\abs{2}\renewcommand\sin{s}\begin{document}
        //- c/text/orphan.tex $\d\abs\e\sin$
        //- c/whole/w.tex \documentclass{book}\begin{document}$\e$
        //- c/torn/t.tex \documentclass{book}\usepackage{../gone}\begin{document}$\e$";
    check(files, "c/text/orphan.tex", r"\,\mathrm{d}\abs e\sin");
    check(files, "c/whole/w.tex", r"\e");
    check(r"//- c/macros.tex \def\a{1} //- c/one.tex $\a$", "c/one.tex", "1");
}

#[test]
fn a_root_whose_preamble_is_missing_borrows_from_the_project() {
    let files = r"
        //- c/book.tex \documentclass{book}\def\e{e}\begin{document}\import{torn/}{t}
        //- c/torn/t.tex \documentclass{book}\usepackage{../gone}\begin{document}$\e$";
    check(files, "c/torn/t.tex", "e");
}

#[test]
fn courses_side_by_side_do_not_leak() {
    let files = r"
        //- one/main.tex \documentclass{book}\def\d{1}\begin{document}\input{a}
        //- two/notes.tex $\d$
        //- three/main.tex \documentclass{book}\def\d{3}\begin{document}
        //- three/inner/.git
        //- three/inner/notes.tex $\d$";
    check(files, "two/notes.tex", r"\d");
    check(files, "three/inner/notes.tex", r"\d");
}

#[test]
fn a_forgotten_file_is_read_again() {
    let files = r"//- c/main.tex \documentclass{book}\input{m}\input{one} //- c/m.tex \def\d{1} //- c/one.tex $\d$";
    let project = Project::default();
    let document = Fixture::new(files).open(&project, "c/one.tex");
    let changed = Path::new(TOP).join("c/m.tex");
    assert!(document.dependencies.iter().any(|path| **path == changed));
    project.forget(&changed);
    project.forget(&Path::new(TOP).join("c/one.tex"));
    assert_eq!(
        spelled(&Fixture::new(&files.replace("{1}", "{2}")).open(&project, "c/one.tex")),
        ["2"]
    );
}

#[test]
fn markdown_includes_its_macros() {
    let files = r"
        //- c/a.qmd {{< include _macros.qmd >}} $\a$
        //- c/_macros.qmd $$\newcommand{\a}{1}$$";
    check(files, "c/a.qmd", "1");
}

#[test]
fn files_that_include_each_other_end() {
    check(
        r"//- c/a.tex \input{a}\input{b}$\x$ //- c/b.tex \input{a}\input{b}\def\x{1}",
        "c/a.tex",
        "1",
    );
}

#[test]
fn markdown_gets_the_macros_of_its_site() {
    let files = r#"
        //- c/_quarto.yml include-in-header: [macros.tex, "mathjax.html"]
        //- c/macros.tex \newcommand{\a}{1}
        //- c/mathjax.html <script>MathJax = { tex: { macros: { b: "\\pi", c: ['|#1|', 1] } } }</script>
        //- c/notes/one.qmd $\a\b\c x$"#;
    check(files, "c/notes/one.qmd", r"1\pi|x|");
    check(r"//- c/index.Rmd \newcommand{\a}{1} //- c/two.Rmd $\a$", "c/two.Rmd", "1");
}

#[test]
fn an_exercise_knows_the_words_before_its_include() {
    let fixture = Fixture::new(
        r"//- c/sheet.tex Evaluate. \input{tasks/a} Find the {mean} of $f$. \taskinput{tasks/b}\input{./tasks/c.tex}
        //- c/tasks/a.tex {$a$}{$b$}
        //- c/tasks/c.tex {$a$}{$b$}
        //- c/tasks/d.tex {$a$}{$b$}",
    );
    let lead_in = |name| fixture.open(&Project::default(), name).lead_in;
    assert_eq!(lead_in("c/tasks/a.tex").unwrap(), "Evaluate.");
    assert_eq!(lead_in("c/tasks/c.tex").unwrap(), "Find the mean of .");
    assert_eq!(lead_in("c/tasks/d.tex"), None);
}
