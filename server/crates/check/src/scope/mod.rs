//! What the text around a step says of its letters: definitions, substitutions and conditions.

mod conditions;
mod isolate;

use integrand_expr::atom::{AtomKind, Relation, any_atom};
use integrand_expr::{Expr, Symbol, exact};
use integrand_tex::Span;

use crate::chain::{Chain, Member};
use crate::outline::Outline;

/// How many chains before and after a step can define its letters.
const LOOK_BACK: usize = 120;
const LOOK_AHEAD: usize = 6;
/// Outside an example, how many chains back a definition is still beyond doubt.
const CLOSE: usize = 14;
/// How far after a chain such a definition may start.
const REMARK_BYTES: u32 = 160;
/// How many meanings of one name are tried.
const MAX_MEANINGS: usize = 4;

pub(crate) struct Scope<'a> {
    pub outline: &'a Outline<'a>,
    pub chains: &'a [Chain],
    /// Families such as `K_l := ∫…` from earlier sections, the latest last.
    pub inherited: &'a [Family],
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Family {
    pub name: Symbol,
    pub value: Expr,
}

/// The step from which the text is searched.
#[derive(Clone, Copy)]
pub(crate) struct Viewpoint<'a> {
    pub chain: &'a Chain,
    pub piece: usize,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub value: Expr,
    /// The variable of a named function.
    pub parameter: Option<Symbol>,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Source {
    /// `None` for a definition in an earlier section.
    pub span: Option<Span>,
    /// Whether no other meaning is reasonable, so that it may convict.
    pub firm: bool,
    /// Whether it is likely meant, so that it may convict a step that nearly holds with it.
    pub likely: bool,
    /// The letter that it gives a meaning to.
    pub name: Option<Symbol>,
}

impl Source {
    /// An assumption of the checker's own.
    pub const ASSUMED: Self = Self { span: None, firm: false, likely: true, name: None };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Any value of a letter.
    Value,
    /// A value for a letter that both members hold, which must be stated close by.
    Particular,
    /// A letter in terms of another variable.
    Substitution,
    /// An integral that a letter names.
    Integral,
    Function,
}

/// What one chain says of a name. `None` stands for a meaning that cannot be read.
type Meaning = Option<(Expr, Option<Symbol>)>;

impl Scope<'_> {
    /// The meanings of `name`, nearest first. Only the first can be firm.
    pub fn definitions(&self, name: Symbol, wanted: Wanted, from: Viewpoint) -> Vec<Definition> {
        if wanted == Wanted::Particular {
            let here = self.after(from.piece);
            let start =
                self.chains[here.saturating_sub(CLOSE / 2).min(self.chains.len() - 1)].span().start;
            let start =
                start.max(self.outline.pieces[self.outline.place(from.piece).unit].span.start);
            let is_telling = |definition: &Definition| {
                definition.source.span.is_some_and(|span| span.start >= start)
            };
            return self
                .definitions(name, Wanted::Value, from)
                .into_iter()
                .filter(is_telling)
                .collect();
        }
        let mut found: Vec<(usize, Meaning)> = Vec::new();
        for index in self.nearest_first(from, name) {
            let chain = &self.chains[index];
            let is_own = std::ptr::eq(chain, from.chain);
            if is_own
                && (wanted != Wanted::Integral
                    || chain.members.get(1).is_none_or(|second| second.span.end >= from.span.end))
            {
                continue;
            }
            if !is_own && (is_afterthought(chain, from) || !self.reaches(index, wanted, from)) {
                continue;
            }
            found.extend(
                meanings(chain, name, wanted)
                    .into_iter()
                    .take(if is_own { 1 } else { 2 })
                    .map(|meaning| (index, meaning)),
            );
            if found.len() > 4 * MAX_MEANINGS {
                break;
            }
        }
        let mut definitions: Vec<Definition> = Vec::new();
        for (rank, (index, meaning)) in found.iter().enumerate() {
            let Some((value, parameter)) = meaning.clone() else { continue };
            if definitions.len() < MAX_MEANINGS
                && definitions.iter().all(|known| known.value != value)
            {
                let source = Source {
                    span: Some(self.chains[*index].span()),
                    firm: rank == 0 && self.is_firm(name, wanted, &found, from),
                    likely: rank == 0 && self.is_likely(*index, wanted, from),
                    name: Some(name),
                };
                definitions.push(Definition { value, parameter, source });
            }
        }
        definitions
    }

    /// The meanings of `letter` with the subscript `index`, from a family such as `I_n = ∫…`.
    pub fn family_members(&self, letter: &str, index: &Expr, from: Viewpoint) -> Vec<Definition> {
        let index_letter = |name: Symbol| match name.parts() {
            (own, Some(index))
                if own == letter
                    && index.len() == 1
                    && index.as_bytes()[0].is_ascii_lowercase() =>
            {
                Some(Symbol::new(index))
            }
            _ => None,
        };
        let heads = self.nearest_first(from, Symbol::new(letter)).into_iter().flat_map(|chain| {
            self.chains[chain].members.iter().take(2).filter_map(Member::lone_letter)
        });
        let mut names: Vec<Symbol> = heads.filter(|name| index_letter(*name).is_some()).collect();
        names.dedup();
        let local = names.into_iter().take(3).flat_map(|name| {
            self.definitions(name, Wanted::Integral, from)
                .into_iter()
                .map(move |definition| (name, definition))
        });
        let inherited = self.inherited.iter().rev().map(|family| {
            (
                family.name,
                Definition {
                    value: family.value.clone(),
                    parameter: None,
                    source: Source { firm: true, ..Source::ASSUMED },
                },
            )
        });
        let members = local.chain(inherited).filter_map(|(name, definition)| {
            let own = index_letter(name).filter(|own| definition.value.depends_on(*own))?;
            Some(Definition { value: definition.value.substitute(own, index), ..definition })
        });
        members
            .take(MAX_MEANINGS)
            .enumerate()
            .map(|(rank, mut definition)| {
                definition.source.firm &= rank == 0;
                definition
            })
            .collect()
    }

    /// The families that this section defines with `:=`, which later sections may use.
    pub fn families(&self) -> impl Iterator<Item = Family> {
        self.chains.iter().filter_map(|chain| {
            let [head, value, ..] = chain.members.as_slice() else { return None };
            let name = head.lone_letter().filter(|name| {
                name.parts().1.is_some()
                    && value.is_joined_by(Relation::Defines)
                    && value.holds_integral()
            })?;
            Some(Family { name, value: chain.expr(value)?.clone() })
        })
    }

    /// The index of the first chain that starts after the formula at `piece`.
    pub fn after(&self, piece: usize) -> usize {
        self.chains.partition_point(|chain| chain.piece() <= piece)
    }

    /// The chains that may mention `letter`: in this formula, then before it, then just after it.
    pub fn nearest_first(&self, from: Viewpoint, letter: Symbol) -> Vec<usize> {
        let end = self.after(from.piece);
        let here = self.chains[..end].partition_point(|chain| chain.span().start < from.span.start);
        let window = here.saturating_sub(LOOK_BACK)
            ..(end.min(here + LOOK_BACK) + LOOK_AHEAD).min(self.chains.len());
        let mut chains: Vec<usize> =
            window.filter(|index| self.chains[*index].letters().may_hold(letter)).collect();
        chains.sort_by_key(|index| {
            let (chain, span) = (&self.chains[*index], self.chains[*index].members[0].span);
            let distance =
                span.start.abs_diff(from.span.start).min(span.start.abs_diff(from.span.end));
            (chain.piece() > from.piece, chain.piece() != from.piece, distance)
        });
        chains
    }

    /// Whether a definition can be meant here. Every example has an `f` and a `u` of its own.
    fn reaches(&self, index: usize, wanted: Wanted, from: Viewpoint) -> bool {
        let (here, there) =
            (self.outline.place(from.piece), self.outline.place(self.chains[index].piece()));
        let distance = self.after(from.piece).abs_diff(index);
        match wanted {
            Wanted::Integral => true,
            _ if here.unit == there.unit => here.in_example || distance <= 3 * CLOSE,
            Wanted::Function => !there.in_example && distance <= CLOSE / 3,
            _ => distance <= CLOSE,
        }
    }

    fn is_likely(&self, index: usize, wanted: Wanted, from: Viewpoint) -> bool {
        let (here, there) =
            (self.outline.place(from.piece), self.outline.place(self.chains[index].piece()));
        match wanted {
            Wanted::Function | Wanted::Integral if self.chains[index].piece() > from.piece => false,
            Wanted::Integral if self.after(from.piece).abs_diff(index) <= CLOSE => true,
            _ => here.unit == there.unit,
        }
    }

    fn is_firm(
        &self,
        name: Symbol,
        wanted: Wanted,
        found: &[(usize, Meaning)],
        from: Viewpoint,
    ) -> bool {
        let (nearest, meaning) = &found[0];
        let chain = &self.chains[*nearest];
        let (here, there) = (self.outline.place(from.piece), self.outline.place(chain.piece()));
        let is_later = chain.span().start > from.chain.span().end && chain.row != from.chain.row;
        if here.unit != there.unit || chain.piece() > from.piece || is_later {
            return false;
        }
        let between =
            &self.chains[(*nearest + 1).min(self.after(from.piece))..self.after(from.piece)];
        let is_close = between.len() <= CLOSE;
        let has_rival = found.iter().any(|(index, other)| {
            let place = self.outline.place(self.chains[*index].piece());
            index != nearest
                && !is_same(other, meaning)
                && place.unit == here.unit
                && (here.in_example || index.abs_diff(*nearest) <= CLOSE)
        });
        let is_in_reach = there.item == here.item || there.item == there.unit;
        match wanted {
            Wanted::Substitution => {
                let is_spent = |other: &Chain| {
                    !std::ptr::eq(other, from.chain)
                        && other.holds_integral()
                        && other.letters().may_hold(name)
                };
                (is_close && is_in_reach && !between.iter().any(is_spent))
                    || (here.in_example && (is_in_reach || !has_rival))
            }
            Wanted::Integral => {
                (is_in_reach || !has_rival) && (here.in_example || between.len() <= 3 * CLOSE)
            }
            Wanted::Value | Wanted::Particular | Wanted::Function => {
                let has_close_rival = found.iter().any(|(index, other)| {
                    index != nearest
                        && index.abs_diff(*nearest) <= CLOSE
                        && !is_same(other, meaning)
                });
                let is_just_stated =
                    here.in_example && between.len() <= CLOSE / 3 && !has_close_rival;
                // `f(a) = 0` is one value of a function, or one piece of it.
                let is_constant = matches!(meaning, Some((value, Some(parameter))) if !value.depends_on(*parameter));
                !is_constant
                    && (!has_rival || is_just_stated)
                    && is_in_reach
                    && (here.in_example || is_close)
                    && is_stated_outright(chain, name)
            }
        }
    }
}

/// What comes after a step defines its letters only in a remark such as "where u = …".
/// A `y = …` there is more likely the solution of a differential equation.
fn is_afterthought(chain: &Chain, from: Viewpoint) -> bool {
    let distance = chain.members[0].span.start.saturating_sub(from.chain.span().end);
    distance > 0
        && !chain.is_aside
        && (distance > REMARK_BYTES || chain.letters().may_hold(Symbol::new("y")))
}

fn is_same(first: &Meaning, second: &Meaning) -> bool {
    first.as_ref().zip(second.as_ref()).is_some_and(|(first, second)| {
        first == second || exact::is_zero(&first.0.clone().minus(second.0.clone())) == Some(true)
    })
}

fn is_stated_outright(chain: &Chain, name: Symbol) -> bool {
    let is_head = |head: &Member| {
        head.lone_letter() == Some(name) || head.function_head().is_some_and(|head| head.0 == name)
    };
    let is_exact = chain.members[1..].iter().all(|member| {
        member.link.is_some_and(|link| link.equates() && link.relation != Relation::Approximately)
            && !member.has_unit
    });
    is_exact && chain.members.iter().take(2).take_while(|member| member.is_name()).any(is_head)
}

fn meanings(chain: &Chain, name: Symbol, wanted: Wanted) -> Vec<Meaning> {
    let Some(run) = chain.runs().next() else {
        // `f(x) = \begin{cases}…`, a guess, or a definition that is still being typed hides older ones.
        let hides = chain.members[0].function_head().is_some_and(|head| head.0 == name)
            && (chain.dangling.is_some()
                || chain.members.get(1).is_some_and(|it| it.is_joined_by(Relation::Other)));
        return if hides { vec![None] } else { Vec::new() };
    };
    let members = &chain.members[run];
    let is_head = |member: &Member| {
        member.lone_letter() == Some(name)
            || member.function_head().is_some_and(|head| head.0 == name)
    };
    let ends = [0, members.len() - 1, 1];
    let Some(head) = ends.into_iter().find(|at| {
        is_head(&members[*at])
            && (*at == 0 || !members[0].is_name() || (*at == 1 && members.len() > 2))
    }) else {
        return implied(chain, members, name, wanted).into_iter().collect();
    };
    if chain.is_case {
        return vec![None];
    }
    let parameter = members[head].function_head().map(|head| head.1);
    let others = if members[0].is_name() { &members[head + 1..] } else { &members[..head] };
    let is_explicit = |member: &&Member| !member.is_name() || others.len() == 1;
    let mut values: Vec<&Member> = others
        .iter()
        .find(is_explicit)
        .into_iter()
        .chain(others.iter().rfind(is_explicit))
        .collect();
    values.dedup_by_key(|member| member.span);
    if wanted == Wanted::Value {
        values.reverse();
    }
    if wanted == Wanted::Integral && !values.first().is_some_and(|value| value.holds_integral()) {
        return Vec::new();
    }
    let meaning = |member: &Member| match chain.expr(member) {
        Some(value) if mentions(value, name) => None,
        Some(value)
            if wanted == Wanted::Substitution
                && (!has_other_variable(value) || member.holds_integral()) =>
        {
            None
        }
        Some(value)
            if wanted == Wanted::Function && parameter.is_none() && !has_other_variable(value) =>
        {
            None
        }
        value => Some(value.filter(|_| !member.doubtful).map(|value| (value.clone(), parameter))),
    };
    values.into_iter().filter_map(meaning).collect()
}

/// The letter's value from an equation such as `u^2 = x+1` or `x = 2\tan\theta`.
fn implied(chain: &Chain, members: &[Member], name: Symbol, wanted: Wanted) -> Option<Meaning> {
    let is_differential = |member: &Member| {
        any_atom(&member.atoms, &|atom| {
            matches!(atom.kind, AtomKind::Differential)
                || (atom.is_d() && wanted == Wanted::Substitution)
        })
    };
    let [left, right, ..] = members else { return None };
    if !matches!(wanted, Wanted::Value | Wanted::Substitution)
        || chain.holds_integral()
        || left.atoms.len().min(right.atoms.len()) > 5
        || [left, right].into_iter().any(is_differential)
    {
        return None;
    }
    let (first, second) = (chain.expr(left)?, chain.expr(right)?);
    match isolate::isolate(first, second, name) {
        Some(value) => {
            (wanted == Wanted::Value || has_other_variable(&value)).then_some(Some((value, None)))
        }
        // A substitution that cannot be inverted still hides older ones.
        None => (wanted == Wanted::Substitution
            && left.lone_letter().is_some()
            && second.depends_on(name))
        .then_some(None),
    }
}

fn mentions(expr: &Expr, name: Symbol) -> bool {
    expr.depends_on(name)
        || expr.any(&|node| matches!(node, Expr::Call { name: called, .. } if *called == name))
}

fn has_other_variable(value: &Expr) -> bool {
    !value.free_symbols().is_empty()
}
