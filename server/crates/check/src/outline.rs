//! The structure of a section: which example each formula is in, and the words around it.

use integrand_tex::{Piece, PieceKind};

use crate::cues::{self, Cue};

/// How many characters of prose before and after a formula can speak of it.
const NEARBY: usize = 260;
/// The same for the stem of a question or the lead-in of a list.
const STEM: usize = 1200;

/// Environments that arrange text without starting an example.
const TRANSPARENT: &[&str] = &[
    "document",
    "center",
    "flushleft",
    "flushright",
    "minipage",
    "multicols",
    "columns",
    "column",
    "tabular",
    "tabularx",
    "longtable",
    "table",
    "figure",
    "wrapfigure",
    "tikzpicture",
    "pspicture",
    "axis",
    "scope",
    "quote",
    "small",
    "footnotesize",
    "subequations",
    "adjustbox",
    "overprint",
    "onlyenv",
    "block",
];
const LISTS: &[&str] = &[
    "itemize",
    "enumerate",
    "description",
    "parts",
    "subparts",
    "tasks",
    "compactenum",
    "compactitem",
    "inparaenum",
    "questions",
];
/// Environments and commands that go on with the question before them.
const ANSWERS: &[&str] = &[
    "answer",
    "answers",
    "ans",
    "solution",
    "solutions",
    "sol",
    "soln",
    "solutionorbox",
    "solutionorlines",
    "resp",
    "resposta",
    "resol",
    "reponse",
    "correction",
    "corrige",
    "loesung",
    "losung",
    "antwort",
    "solucion",
    "respuesta",
    "soluzione",
    "reseni",
    "rozwiazanie",
    "odpowiedz",
    "freeresponse",
];
const SEQUELS: &[&str] = &["hint", "hints", "proof", "explanation", "feedback"];
const DISTRACTORS: &[&str] =
    &["choice", "wrongchoice", "wrong", "incorrect", "distractor", "sout", "xout"];

pub(crate) struct Outline<'a> {
    pub pieces: &'a [Piece],
    pub text: &'a str,
    places: Vec<Place>,
    answer_environments: &'a [String],
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Place {
    /// The piece at which the example, or the text between two examples, starts.
    pub unit: usize,
    /// The piece at which the innermost list item starts, or `unit`.
    pub item: usize,
    /// The piece at which the innermost list starts.
    list: Option<usize>,
    /// The piece at which the answer or the solution starts.
    answer: Option<usize>,
    /// Whether the list's bullets are the steps of one example, and not separate parts.
    lists_steps: bool,
    pub in_example: bool,
}

impl<'a> Outline<'a> {
    pub fn new(pieces: &'a [Piece], text: &'a str, answer_environments: &'a [String]) -> Self {
        let mut outline =
            Self { pieces, text, places: Vec::with_capacity(pieces.len()), answer_environments };
        let mut place = Place::default();
        let mut outer: Vec<Place> = Vec::new();
        // The example that has just ended, which an answer or a proof takes up again.
        let mut just_ended = None;
        let mut starts_paragraph = true;
        for (at, piece) in pieces.iter().enumerate() {
            let example = Place {
                unit: at,
                item: at,
                list: None,
                answer: None,
                lists_steps: false,
                in_example: true,
            };
            match &piece.kind {
                PieceKind::Begin(name) => {
                    outer.push(place);
                    let name = name.as_str();
                    if LISTS.contains(&name) {
                        place.list = Some(at);
                        place.lists_steps = place.in_example && name == "itemize";
                    } else if outline.is_answer(name) || SEQUELS.contains(&name) {
                        place = just_ended.filter(|_| !place.in_example).unwrap_or(place);
                        place.answer = Some(at).filter(|_| outline.is_answer(name));
                    } else if !TRANSPARENT.contains(&name)
                        && (!place.in_example || cues::EXAMPLE.starts(name))
                    {
                        place = example;
                    }
                }
                PieceKind::End(_) => {
                    let before = outer.pop().unwrap_or_default();
                    if place.in_example && !before.in_example {
                        just_ended =
                            Some(Place { item: place.unit, list: None, answer: None, ..place });
                    }
                    place = before;
                }
                PieceKind::Command(name) if cues::EXAMPLE.starts(name.as_str()) => place = example,
                PieceKind::Command(name)
                    if matches!(name.as_str(), "item" | "part" | "task") && !place.lists_steps =>
                {
                    place.item = at
                }
                PieceKind::Prose
                    if starts_paragraph && cues::EXAMPLE.starts(outline.source(at)) =>
                {
                    place = example
                }
                PieceKind::Heading { title, .. }
                    if cues::EXAMPLE.starts(text.get(title.range()).unwrap_or_default()) =>
                {
                    place = example
                }
                _ => {}
            }
            starts_paragraph = match piece.kind {
                PieceKind::Paragraph => true,
                PieceKind::Prose | PieceKind::Formula(_) => false,
                _ => starts_paragraph,
            };
            outline.places.push(place);
        }
        outline
    }

    pub fn place(&self, piece: usize) -> Place {
        self.places[piece]
    }

    pub fn source(&self, piece: usize) -> &'a str {
        self.text.get(self.pieces[piece].span.range()).unwrap_or_default()
    }

    pub fn is_answer(&self, name: &str) -> bool {
        ANSWERS.iter().any(|known| known.eq_ignore_ascii_case(name))
            || self.answer_environments.iter().any(|known| known == name)
    }

    /// Whether the author may have written the formula wrong on purpose.
    pub fn is_deliberate(&self, first: usize, last: usize) -> bool {
        let place = self.place(first);
        let mut commands = self.pieces[..first]
            .iter()
            .rev()
            .take(40)
            .take_while(|piece| !matches!(piece.kind, PieceKind::End(_) | PieceKind::Paragraph))
            .filter_map(|piece| match &piece.kind {
                PieceKind::Command(name) | PieceKind::Begin(name) => {
                    Some(name.as_str().to_lowercase())
                }
                _ => None,
            });
        let is_distractor = commands
            .find(|name| {
                name.contains("choice") || name == "item" || DISTRACTORS.contains(&name.as_str())
            })
            .is_some_and(|name| DISTRACTORS.contains(&name.as_str()));
        let stem =
            || self.words((place.unit..first).take_while(|at| !self.opens_answer(*at)), STEM);
        is_distractor
            || self.is_near(&cues::DELIBERATE, first, last)
            || (place.in_example && place.answer.is_none() && cues::DELIBERATE.is_in(&stem()))
            || place
                .list
                .is_some_and(|list| cues::DELIBERATE.is_in(&self.words_before(list, NEARBY)))
            || (first < 12
                && matches!(self.pieces[0].kind, PieceKind::Heading { .. })
                && cues::DELIBERATE.is_in(self.source(0)))
    }

    fn opens_answer(&self, piece: usize) -> bool {
        matches!(&self.pieces[piece].kind, PieceKind::Begin(name) if self.is_answer(name.as_str()))
    }

    /// Whether the cue is in the formulas from `first` to `last`, or in the words around them.
    pub fn is_near(&self, cue: &Cue, first: usize, last: usize) -> bool {
        let after = (last + 1..self.pieces.len()).take_while(|at| self.is_beside(last, *at));
        (first..=last).take(20).any(|at| cue.is_in(self.source(at)))
            || cue.is_in(&self.words_before(first, NEARBY))
            || cue.is_in(&self.words(after, NEARBY))
    }

    /// Whether the cue is in the example so far, or near the formula.
    pub fn is_in_example(&self, cue: &Cue, piece: usize) -> bool {
        let place = self.place(piece);
        self.is_near(cue, piece, piece)
            || cue.is_in(&if place.in_example {
                self.words(place.unit..piece, 4 * STEM)
            } else {
                self.words_before(piece, STEM)
            })
    }

    /// Whether the cue is in the sentence that leads to the formula.
    pub fn is_in_sentence(&self, cue: &Cue, piece: usize) -> bool {
        let before = self.words_before(piece, NEARBY);
        cue.is_in(before.rsplit(['.', '。']).next().unwrap_or_default())
    }

    /// Whether the sentence of the formula asks for `letter`, as in "Find $b$ with …".
    pub fn asks_for(&self, letter: &str, piece: usize) -> bool {
        let ends_sentence = |at: &usize| {
            matches!(self.pieces[*at].kind, PieceKind::Prose)
                && self.source(*at).contains(['.', '。'])
        };
        let sentence = (0..piece).rev().take(12).take_while(|at| !ends_sentence(at));
        let names_it = |at: usize| matches!(&self.pieces[at].kind, PieceKind::Formula(formula) if self.text.get(formula.body.range()).is_some_and(|body| body.split(['>', '<', ',']).any(|part| part.trim() == letter)));
        sentence.into_iter().any(names_it) && self.is_in_sentence(&cues::EVALUATE, piece)
    }

    fn is_beside(&self, piece: usize, other: usize) -> bool {
        let (here, there) = (self.place(piece), self.place(other));
        here.unit == there.unit
            && here.answer == there.answer
            && (here.item == there.item || there.list != here.list)
    }

    fn words_before(&self, piece: usize, length: usize) -> String {
        let mut left = length;
        let mut parts: Vec<&str> = Vec::new();
        for at in (0..piece).rev().take(200).take_while(|at| self.is_beside(piece, *at)) {
            if matches!(self.pieces[at].kind, PieceKind::Prose) && left > 0 {
                let source = self.source(at);
                parts.insert(
                    0,
                    &source[source.char_indices().rev().nth(left).map_or(0, |(start, _)| start)..],
                );
            }
            left = left.saturating_sub(self.weight(at));
        }
        parts.join(" ")
    }

    /// The prose of the pieces, up to about `length` characters. A display counts as a sentence.
    pub fn words(&self, pieces: impl Iterator<Item = usize>, length: usize) -> String {
        let mut words = String::new();
        let mut used = 0;
        for at in pieces.take(2000) {
            if used >= length {
                break;
            }
            if matches!(self.pieces[at].kind, PieceKind::Prose) {
                words.extend(self.source(at).chars().take(length - used));
                words.push(' ');
            }
            used += self.weight(at);
        }
        words
    }

    fn weight(&self, piece: usize) -> usize {
        match &self.pieces[piece].kind {
            PieceKind::Prose => self.source(piece).chars().count(),
            PieceKind::Formula(formula) if formula.display => 80,
            PieceKind::Paragraph => 100,
            _ => 0,
        }
    }
}
