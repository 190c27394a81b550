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
    "❌*",
    "✗*",
]);

/// The same, but so common in ordinary prose that it must stand next to the formula.
pub(crate) const DENIAL: Cue = Cue(&[
    "not true",
    "not the case",
    "do not have",
    "would get",
    "would obtain",
    "first guess",
    "this is impossible",
    "which is impossible",
    "obtiendrait",
    "erhielte",
    "würde man",
    "obtendríamos",
    "obteríamos",
    "otterremmo",
    "otrzymalibyśmy",
    "получили бы",
    "что невозможно",
    "формальное применение",
    "就会得到*",
]);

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
    "at the origin",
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
    "the table",
    "accuracy",
    "précision",
    "genauigkeit",
    "dokładności*",
    "точност*",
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
    "romberg",
    "gauss-legendre",
    "forward difference",
    "backward difference",
    "central difference",
    "finite difference*",
    "fassregel",
    "mittelpunkt*",
    "rechteck*",
    "trapecio*",
    "prostokątów",
    "lichoběžník*",
    "трапеци*",
    "симпсон*",
    "прямоугольников",
    "梯形公式*",
    "梯形法*",
    "辛普森*",
]);

/// A function may go on beyond the cases that define it.
pub(crate) const PERIODIC: Cue =
    Cue(&["period*", "périod*", "períod*", "periód*", "okres*", "период*", "周期*"]);

/// The sentence may speak of another function than the one that had the name.
pub(crate) const HYPOTHESIS: Cue = Cue(&[
    "if",
    "suppos*",
    "assum*",
    "instead",
    "let",
    "choose",
    "si",
    "on pose",
    "posons",
    "soit",
    "wenn",
    "sei",
    "wähle*",
    "sea",
    "seja",
    "sia",
    "jeśli",
    "niech",
    "pokud",
    "nechť",
    "если",
    "пусть",
    "若*",
    "如果*",
]);

/// Terms are dropped on purpose.
pub(crate) const NEGLECT: Cue = Cue(&[
    "neglect*",
    "to first order",
    "néglig*",
    "vernachlässig*",
    "despreci*",
    "desprez*",
    "trascura*",
    "zanedb*",
    "zaniedb*",
    "пренебре*",
    "忽略*",
]);

/// A divergent integral may have a value all the same.
pub(crate) const PRINCIPAL_VALUE: Cue = Cue(&[
    "principal value*",
    "valeur principale",
    "hauptwert*",
    "valor principal",
    "valore principale",
    "wartość główn*",
    "wartości główn*",
    "hlavní hodnot*",
    "главное значение",
    "главного значения",
    "主值*",
]);

/// The variable is confined in words.
pub(crate) const POSITIVE: Cue =
    Cue(&["positiv*", "positif*", "dodatni*", "kladn*", "положительн*"]);

/// The formula that follows is an operand of these words.
pub(crate) const OPERATION: Cue =
    Cue(&["times", "twice", "half of", "plus", "minus", "fois", "mal", "veces", "vezes"]);

/// The formula that follows is the answer.
pub(crate) const ANSWER: Cue = Cue(&[
    "answer",
    "réponse",
    "antwort",
    "respuesta",
    "resposta",
    "risposta",
    "odpowiedź",
    "odpověď",
    "výsledek",
    "ответ",
    "答案",
]);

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

    pub fn ends(&self, text: &str) -> bool {
        let end = text.trim_end();
        let end = end[end.floor_char_boundary(end.len().saturating_sub(40))..].to_lowercase();
        self.0.iter().any(|entry| {
            end.strip_suffix(entry).is_some_and(|before| stands_at(&end, before.len(), entry))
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
    let is_unspaced = entry.starts_with(|character| character >= '\u{2700}');
    let ends_well =
        || entry.ends_with('*') || !text[at + entry.len()..].starts_with(char::is_alphabetic);
    is_unspaced || (!text[..at].ends_with(is_letter) && ends_well())
}
