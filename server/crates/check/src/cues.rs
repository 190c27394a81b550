//! Words that change what a formula means. A new language is a few more entries.

/// An entry that ends in `*` is a stem; any other is a whole word or phrase.
pub(crate) struct Cue(&'static [&'static str]);

/// The formula may be wrong on purpose.
pub(crate) const DELIBERATE: Cue = Cue(&[
    "wrong*",
    "mistake*",
    "incorrect*",
    "erroneous*",
    "false",
    "claims",
    "claimed",
    "flaw*",
    "fallac*",
    "absurd*",
    "nonsens*",
    "bogus",
    "invalid",
    "naive*",
    "naïve*",
    "tempting",
    "tempted",
    "not correct",
    "not valid",
    "not right",
    "cannot be right",
    "find the error",
    "spot the error",
    "common error*",
    "paradox*",
    "blindly",
    "a student",
    "is it true",
    "which of the following",
    "do not write",
    "never write",
    "is this correct",
    "following reasoning",
    "made an error",
    "makes an error",
    "fix it",
    "supposedly",
    "without recognizing",
    "without noticing",
    "pretend",
    "doesn't work",
    "does not work",
    "faux",
    "fausse*",
    "erreur*",
    "erroné*",
    "à tort",
    "prétend*",
    "vrai ou",
    "falsch*",
    "fehler*",
    "behauptet",
    "irrtum*",
    "unsinn*",
    "falso*",
    "falsa*",
    "errad*",
    "erro",
    "erróne*",
    "equivocad*",
    "sbagliat*",
    "errore",
    "errat*",
    "afirma",
    "błąd",
    "błęd*",
    "fałsz*",
    "niepoprawn*",
    "źle",
    "nieprawd*",
    "chyb*",
    "špatn*",
    "nesprávn*",
    "neplatí",
    "nepravd*",
    "ошиб*",
    "неверн*",
    "неправильн*",
    "ложн*",
    "нельзя",
    "абсурд*",
    "fout*",
    "onjuist*",
    "错*",
    "錯*",
    "误*",
    "不正确*",
    "判断*",
    "誤*",
    "間違*",
]);

/// The same, but so common in ordinary prose that it must stand next to the formula.
pub(crate) const DENIAL: Cue = Cue(&["not true", "not the case"]);

/// Phrases that hold a word of [`DELIBERATE`] and mean the opposite.
const REASSURANCES: &[&str] = &[
    "nothing wrong",
    "not write out",
    "not write down",
    "not wrong",
    "no mistake",
    "not a mistake",
    "kein fehler",
    "nicht falsch",
    "pas faux",
    "没错",
];

/// In a solution, this answers the question and does not speak of the working.
pub(crate) const VERDICTS: &[&str] = &[
    "statement is false",
    "claim is false",
    "assertion est fausse",
    "affirmation est fausse",
    "aussage ist falsch",
];

/// The formula that follows puts a mistake right.
pub(crate) const CORRECTION: Cue = Cue(&[
    "the correct",
    "correctly",
    "the right way",
    "richtig ist",
    "le bon résultat",
    "o correto",
    "lo correcto",
    "правильный ответ",
    "正确的是",
]);

/// The formula is an equation to solve.
pub(crate) const SOLVE: Cue = Cue(&[
    "solve",
    "solutions of",
    "for which",
    "for what",
    "intersect*",
    "meet",
    "résou*",
    "löse*",
    "resolva",
    "resuelv*",
    "risolv*",
    "rozwiąż*",
    "řešte",
    "vyřeš*",
    "решите",
    "решить",
    "при каких",
    "解方程*",
]);

/// The formula may be a condition on its letters.
pub(crate) const SUPPOSE: Cue = Cue(&[
    "such that",
    "so that",
    "suppos*",
    "assum*",
    "if",
    "iff",
    "when",
    "whenever",
    "provided",
    "must",
    "want*",
    "need*",
    "requir*",
    "equation",
    "given",
    "tells us",
    "means",
    "satisf*",
    "tel que",
    "telle que",
    "tels que",
    "si",
    "lorsque",
    "équation",
    "sodass",
    "so dass",
    "wenn",
    "falls",
    "gleichung",
    "tal que",
    "tale che",
    "quando",
    "cuando",
    "equação",
    "ecuación",
    "equazione",
    "równani*",
    "jeśli",
    "rovnic*",
    "pokud",
    "уравнени*",
    "если",
    "когда",
    "такое",
    "方程*",
    "使*",
    "若*",
]);

/// A number may be an estimate, and not a rounded value.
pub(crate) const APPROXIMATION: Cue = Cue(&[
    "approx*",
    "aprox*",
    "appross*",
    "approch*",
    "estim*",
    "rectangle*",
    "series",
    "série*",
    "roughly",
    "näher*",
    "przybliż*",
    "přibliž*",
    "приближ*",
    "近似*",
]);

/// A number may come from a rule that the text names.
pub(crate) const QUADRATURE: Cue = Cue(&[
    "simpson*",
    "trapez*",
    "trapèz*",
    "trapéz*",
    "midpoint",
    "riemann",
    "taylor",
    "maclaurin",
    "monte carlo",
    "quadrature",
]);

/// A function may go on beyond the cases that define it.
pub(crate) const PERIODIC: Cue =
    Cue(&["period*", "périod*", "períod*", "periód*", "okres*", "период*", "周期*"]);

/// The question asks for the value of its integral.
pub(crate) const EVALUATE: Cue = Cue(&[
    "evaluate",
    "compute",
    "calculate",
    "find",
    "integrate",
    "determine",
    "work out",
    "what is",
    "solve",
    "calcul*",
    "évalue*",
    "détermine*",
    "berechne*",
    "bestimme*",
    "calcol*",
    "halla*",
    "encontr*",
    "obtenha",
    "oblicz*",
    "wyznacz*",
    "spočt*",
    "spočít*",
    "vypoč*",
    "вычисл*",
    "найти",
    "найдите",
    "bereken*",
    "求*",
    "计算*",
]);

/// The question asks for something else about its integral.
pub(crate) const OTHER_TASK: Cue = Cue(&[
    "deriv*",
    "dériv*",
    "differentiat*",
    "ableit*",
    "pochodn*",
    "производн*",
    "导*",
    "bound*",
    "error",
    "limit*",
    "maxim*",
    "minim*",
    "average",
    "mean",
    "term*",
    "coefficient*",
    "substitution that",
    "which",
    "express*",
    "rewrite",
    "write",
    "set up",
    "sum",
    "values",
    "all",
    "domain",
    "root*",
    "zero*",
    "form",
    "decomposition",
    "order",
    "many",
    "large",
    "radius",
    "twice",
    "half",
]);

/// A paragraph or a command that starts so opens a new example.
pub(crate) const EXAMPLE: Cue = Cue(&[
    "example*",
    "exercis*",
    "problem*",
    "question*",
    "exempl*",
    "exercíc*",
    "exercic*",
    "beispiel*",
    "aufgabe*",
    "ejempl*",
    "ejercicio*",
    "esempio",
    "esercizio",
    "przykład*",
    "zadanie",
    "příklad*",
    "úloha",
    "пример*",
    "задача",
    "voorbeeld",
    "例*",
]);

/// An environment or a command with such a name ends the example before it.
pub(crate) const THEORY: Cue = Cue(&[
    "theorem*",
    "thm",
    "definition*",
    "defn",
    "lemma*",
    "lemme",
    "proposition*",
    "corollar*",
    "corollaire",
    "theoreme",
    "teorema",
    "satz",
]);

impl Cue {
    pub fn is_in(&self, text: &str) -> bool {
        self.is_in_besides(text, &[])
    }

    /// Whether the cue is in `text` outside the phrases that are `harmless`.
    pub fn is_in_besides(&self, text: &str, harmless: &[&str]) -> bool {
        let mut text = normalised(text);
        for phrase in REASSURANCES.iter().chain(harmless) {
            if text.contains(phrase) {
                text = text.replace(phrase, "");
            }
        }
        self.0.iter().any(|entry| {
            text.match_indices(entry.trim_end_matches('*'))
                .any(|(at, _)| stands_at(&text, at, entry))
        })
    }

    pub fn starts(&self, text: &str) -> bool {
        let start = text.trim_start_matches(|character: char| !character.is_alphabetic());
        let start = start[..start.floor_char_boundary(20)].to_lowercase();
        self.0.iter().any(|entry| {
            start.starts_with(entry.trim_end_matches('*')) && stands_at(&start, 0, entry)
        })
    }
}

fn normalised(text: &str) -> String {
    text.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn stands_at(text: &str, at: usize, entry: &str) -> bool {
    // Chinese and Japanese put no spaces between words.
    let is_letter = |character: char| {
        (character.is_alphabetic() && character < '\u{2e80}') || character == '\\'
    };
    let is_unspaced = entry.starts_with(|character| character >= '\u{2e80}');
    let ends_well =
        || entry.ends_with('*') || !text[at + entry.len()..].starts_with(char::is_alphabetic);
    is_unspaced || (!text[..at].ends_with(is_letter) && ends_well())
}
