//! Beamer's overlays. A formula is read as it stands on the last slide that it names.

use super::Reader;
use super::math::Math;
use crate::expand::integer;
use crate::macros::Overlay;
use crate::{Token, TokenKind};

/// Stands for the open end of `3-`, and for the slide after all that are named.
const FOREVER: i64 = i64::MAX;

pub struct Slides {
    shown: i64,
    last_named: i64,
    /// The last slide on which a range ends.
    last_end: Option<i64>,
}

impl Default for Slides {
    fn default() -> Self {
        Self::at(FOREVER)
    }
}

impl Slides {
    pub fn at(shown: i64) -> Self {
        Self { shown, last_named: 1, last_end: None }
    }

    /// The last slide named, if it shows something that later ones do not.
    pub fn last_if_it_differs(&self) -> Option<i64> {
        self.last_end.filter(|&end| end >= self.last_named)
    }
}

impl Reader<'_, '_> {
    pub(super) fn overlay(
        &mut self,
        token: Token,
        overlay: Overlay,
        math: &mut Math,
    ) -> Option<()> {
        let input = &mut self.expander.input;

        let before = input.take(|cursor| cursor.between('<', '>'));
        let (contents, after) = input.take(|cursor| {
            let contents = match overlay {
                Overlay::Alt => vec![cursor.argument()?, cursor.argument()?],
                Overlay::Temporal => {
                    vec![cursor.argument()?, cursor.argument()?, cursor.argument()?]
                }
                Overlay::OnSlide => cursor.group().into_iter().collect(),
                _ => vec![cursor.argument()?],
            };
            let may_follow = before.is_none() && matches!(overlay, Overlay::Only | Overlay::Alt);
            Some((contents, may_follow.then(|| cursor.between('<', '>')).flatten()))
        })?;
        let end = input.last;
        let specification = self.expander.expanded_text(&before.or(after).unwrap_or_default());
        self.expander.input.last = end;
        let ranges = ranges(&specification);
        let slides = &mut math.slides;
        for &(from, to) in ranges.iter().flatten() {
            slides.last_named = slides.last_named.max(if to == FOREVER { from } else { to });
            if to != FOREVER && overlay != Overlay::Alert {
                slides.last_end = slides.last_end.max(Some(to));
            }
        }
        let holds = ranges
            .as_ref()
            .map(|all| all.iter().any(|&(from, to)| (from..=to).contains(&slides.shown)));
        let shown = match (overlay, holds) {
            (Overlay::Alert, _) => Some(0),
            // Without a group, it would hide what follows up to the next `\onslide`.
            (Overlay::OnSlide, Some(false)) if contents.is_empty() => None,
            (Overlay::Only | Overlay::OnSlide | Overlay::Alt, Some(holds)) => {
                Some(usize::from(!holds))
            }
            (Overlay::Invisible, Some(holds)) => Some(usize::from(holds)),
            (Overlay::Temporal, Some(true)) => Some(1),
            (Overlay::Temporal, Some(false)) => {
                Some(if ranges.iter().flatten().any(|&(from, _)| from > slides.shown) {
                    0
                } else {
                    2
                })
            }
            (_, None) => None,
        };
        let Some(shown) = shown else {
            for content in contents.iter().rev() {
                self.enclose(token, content, [TokenKind::Open, TokenKind::Close]);
            }
            return None;
        };

        self.splice(token, contents.get(shown).map_or(&[], Vec::as_slice), math);
        Some(())
    }
}

/// The slides of a specification such as `handout:0|2,4-`, if they can be known.
fn ranges(specification: &str) -> Option<Vec<(i64, i64)>> {
    let mut ranges = None;
    for part in specification.split('|').map(str::trim) {
        let slides = match part.split_once(':') {
            Some(("beamer" | "presentation" | "all", slides)) => slides,
            Some(_) => continue,
            None if part.contains('@') || part.is_empty() || part == "beamer" => continue,
            None if matches!(part, "handout" | "trans" | "article") => "0",
            None => part,
        };
        ranges = Some(evaluated(slides)?.split(',').map(range).collect::<Option<Vec<_>>>()?);
    }
    Some(ranges.unwrap_or(vec![(1, FOREVER)]).into_iter().filter(|&(_, to)| to > 0).collect())
}

/// Works out each `\numexpr…\relax`, whose minus is no range.
fn evaluated(slides: &str) -> Option<String> {
    let mut parts = slides.split("\\numexpr");
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (sum, rest) = part.split_once("\\relax").unwrap_or((part, ""));
        text.extend([&integer(sum)?.to_string(), rest]);
    }
    Some(text)
}

fn range(text: &str) -> Option<(i64, i64)> {
    let text = text.trim();
    if text.is_empty() {
        return Some((0, 0));
    }
    // `+-` and `.(1)-` start at some slide and never end.
    if text.starts_with(['+', '.']) {
        return text.ends_with('-').then_some((1, FOREVER));
    }
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    let end = |text: &str, open| if text.trim().is_empty() { Some(open) } else { integer(text) };
    Some((end(from, 1)?, end(to, FOREVER)?))
}
