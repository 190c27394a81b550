//! Macros that have their meaning only where a package gives it.

use std::sync::LazyLock;

use super::Meaning;
use super::kernel::{Row, meanings};
use crate::Name;

/// A package's names, the rows that hold even where it is not seen to be loaded, and the others.
const PACKAGES: &[(&str, &[Row], &[Row])] = &[
    ("physics", PHYSICS, PHYSICS_ONLY),
    ("commath", COMMATH, COMMATH_ONLY),
    ("derivative", DERIVATIVE, DERIVATIVE_ONLY),
    ("diffcoeff", &[], DIFFCOEFF),
    ("esdiff", &[], ESDIFF),
    ("siunitx", SIUNITX, &[]),
    ("numprint", NUMPRINT, &[("np", "o m", r"\@number{#2}")]),
    ("fixdif", &[], &[("d", "", r"\mathrm{d}")]),
    ("ximera xourse", XIMERA, XIMERA_ONLY),
    ("exam", &[], &[("fillin", "O{} o", r"\@box{#1}")]),
];

/// What is assumed of a command that nothing defines.
pub fn assumed() -> impl Iterator<Item = (Name, Meaning)> {
    PACKAGES.iter().flat_map(|(_, rows, _)| meanings(rows))
}

pub fn macros_of(package: &str) -> Option<&'static [(Name, Meaning)]> {
    static MEANINGS: LazyLock<Vec<Vec<(Name, Meaning)>>> = LazyLock::new(|| {
        PACKAGES
            .iter()
            .map(|(_, rows, more)| meanings(rows).chain(meanings(more)).collect())
            .collect()
    });
    let index =
        PACKAGES.iter().position(|(names, ..)| names.split(' ').any(|name| name == package))?;
    Some(&MEANINGS[index])
}

#[rustfmt::skip]
const PHYSICS: &[Row] = &[
    // With two groups it is somebody's derivative.
    ("dd differential", "o g g", r"\IfNoValueTF{#3}{\mathrm{d}\IfValueT{#1}{^{#1}}\IfValueT{#2}{{#2}}}{\noexpand\dd{#2}{#3}}"),
    ("dv derivative", "s o m g", r"\@derivative{\mathrm{d}}{#2}{#3}{#4}"),
    ("pdv pderivative partialderivative", "s o m g g",
     r"\IfNoValueTF{#5}{\@derivative\partial{#2}{#3}{#4}}{\frac{\partial^2#3}{\partial#4\partial#5}}"),
    ("@derivative", "m m m m", r"\IfNoValueTF{#4}{\@leibniz{#1}{#2}{}{#3}}{\@leibniz{#1}{#2}{#3}{#4}}"),
    ("@leibniz", "m m m m", r"\IfNoValueTF{#2}{\frac{#1#3}{#1#4}}{\frac{#1^{#2}#3}{#1#4^{#2}}}"),
    ("abs absolutevalue vqty", "s o m", r"\left|#3\right|"),
    ("norm", "s o m", r"\left\|#3\right\|"),
    // With two groups it is siunitx's number and unit.
    ("qty quantity", "g g", r"\IfNoValueTF{#1}{\@fenced}{\IfNoValueTF{#2}{\left\{#1\right\}}{\SI{#1}{#2}}}"),
    ("@fenced", "d()", r"\IfValueT{#1}{\left(#1\right)}"),
    ("pqty", "s m", r"\left(#2\right)"),
    ("bqty", "s m", r"\left[#2\right]"),
    ("Bqty", "s m", r"\left\{#2\right\}"),
    ("eval evaluated", "s", r"\@ifnextchar({\@evalparen}{\@ifnextchar[{\@evalbracket}{\@evalgroup}}"),
    ("@evalparen", "t( u|", r"\left.#2\right|"),
    ("@evalbracket", "t[ u|", r"\left.#2\right|"),
    ("@evalgroup", "m", r"\left.#1\right|"),
    ("flatfrac", "m m", r"\left.#1\middle/#2\right."),
    ("qq qqtext", "s m", r"\quad\text{#2}\quad"),
    ("qc qcomma", "", r",\quad"),
];

#[rustfmt::skip]
const PHYSICS_ONLY: &[Row] = &[
    ("dd", "o", r"\mathrm{d}\IfValueT{#1}{^{#1}}"),
    ("sin", "o", r"\noexpand\sin\IfValueT{#1}{^{#1}}"),
    ("cos", "o", r"\noexpand\cos\IfValueT{#1}{^{#1}}"),
    ("tan", "o", r"\noexpand\tan\IfValueT{#1}{^{#1}}"),
    ("cot", "o", r"\noexpand\cot\IfValueT{#1}{^{#1}}"),
    ("sec", "o", r"\noexpand\sec\IfValueT{#1}{^{#1}}"),
    ("csc", "o", r"\noexpand\csc\IfValueT{#1}{^{#1}}"),
    ("asin", "", r"\arcsin"),
    ("acos", "", r"\arccos"),
    ("atan", "", r"\arctan"),
    ("div", "", r"\nabla\cdot"),
    ("qand", "s", r"\quad\text{and}\quad"),
    ("qor", "s", r"\quad\text{or}\quad"),
    ("qif", "s", r"\quad\text{if}\quad"),
    ("qfor", "s", r"\quad\text{for}\quad"),
];

#[rustfmt::skip]
const COMMATH: &[Row] = &[
    ("dif", "", r"\mathrm{d}"),
    ("od tod dod", "o m m", r"\@leibniz{\mathrm{d}}{#1}{#2}{#3}"),
];

#[rustfmt::skip]
const COMMATH_ONLY: &[Row] = &[
    ("pd tpd dpd", "o m m", r"\@leibniz\partial{#1}{#2}{#3}"),
    ("del", "o m", r"\left(#2\right)"),
    ("sbr intcc", "o m", r"\left[#2\right]"),
    ("cbr set", "o m", r"\left\{#2\right\}"),
    ("intoo", "o m", r"\left(#2\right)"),
    ("intoc", "o m", r"\left(#2\right]"),
    ("intco", "o m", r"\left[#2\right)"),
    ("abs envert", "o m", r"\left|#2\right|"),
    ("eval", "o m", r"\left.#2\right|"),
];

#[rustfmt::skip]
const DERIVATIVE: &[Row] = &[
    // Options other than none are keys, such as `order=2`.
    ("odv", "s o m t/ m", r"\IfNoValueTF{#2}{\IfBooleanTF{#1}{\frac{\mathrm{d}}{\mathrm{d}#5}#3}
       {\frac{\mathrm{d}#3}{\mathrm{d}#5}}}{\noexpand\odv[#2]{#3}{#5}}"),
    ("odif", "s o m", r"\IfNoValueTF{#2}{\mathrm{d}#3}{\noexpand\odif[#2]{#3}}"),
];

const DERIVATIVE_ONLY: &[Row] = &[("pdv", "", r"\noexpand\pdv")];

#[rustfmt::skip]
const DIFFCOEFF: &[Row] = &[
    ("diff", "s o m t/ m", r"\IfBooleanTF{#1}{\@leibniz{\mathrm{d}}{#2}{}{#5}#3}
       {\@leibniz{\mathrm{d}}{#2}{#3}{#5}}\@ifnextchar[{\noexpand\diff}{}"),
    ("diffp", "s o m t/ m", r"\@leibniz\partial{#2}{#3}{#5}"),
    ("dl", "", r"\mathrm{d}"),
];

#[rustfmt::skip]
const ESDIFF: &[Row] = &[
    ("diff", "s o m m", r"\IfBooleanTF{#1}{\noexpand\diff}{}\@leibniz{\mathrm{d}}{#2}{#3}{#4}"),
    ("diffp", "s o m m", r"\@leibniz\partial{#2}{#3}{#4}"),
];

#[rustfmt::skip]
const SIUNITX: &[Row] = &[
    ("num", "o m", r"\@number{#2}"),
    // The brackets keep a unit that is made of commands from reading as blank text.
    ("SI", "o m m", r"\@number{#2}\,\text{(#3)}"),
    ("si unit", "o m", r"\text{#2}"),
    ("ang", "o m", r"\@number{#2}^\circ"),
];

const NUMPRINT: &[Row] = &[("numprint nombre", "o m", r"\@number{#2}")];

const XIMERA: &[Row] = &[("answer", "o m", "{#2}"), ("{prompt }prompt", "", "")];

#[rustfmt::skip]
const XIMERA_ONLY: &[Row] = &[("eval", "m", r"\left[#1\right]")];
