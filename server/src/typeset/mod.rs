//! LaTeX to a small SVG that needs no font: each glyph is defined once, as an outline.
//!
//! The outlines come from the KaTeX fonts, whose notice is `LICENSE-FONTS`.

mod glyphs;
mod path;

use std::fmt::Write;

use ratex_layout::{LayoutOptions, layout, to_display_list, validate_layout};
use ratex_types::display_item::{DisplayItem, DisplayList};

use glyphs::Glyphs;

/// Longer formulas are not typeset: nobody could read them in a hover or a report.
const MAX_LATEX_BYTES: usize = 8_000;

/// Coordinates are whole thousandths of an em, as in the fonts.
const UNITS_PER_EM: f64 = 1000.0;

/// Room for italic overhangs, which a formula's box leaves out.
const MARGIN: i64 = 100;

/// Typesets a formula in display style, sized in `em` and filled with `currentColor`.
///
/// The result holds only shapes, never the formula's text. A glyph has the same `id` in every
/// picture, so several can share a page. `None` if the formula is too long, is not standard LaTeX,
/// or has a character that the fonts lack.
pub fn svg(latex: &str) -> Option<String> {
    if latex.len() > MAX_LATEX_BYTES {
        return None;
    }
    let laid_out = layout(&ratex_parser::parse(latex).ok()?, &LayoutOptions::default());
    validate_layout(&laid_out).ok()?;
    draw(&to_display_list(&laid_out))
}

fn draw(list: &DisplayList) -> Option<String> {
    let mut glyphs = Glyphs::default();
    let mut shapes = String::new();
    for item in &list.items {
        shapes += &shape(item, &mut glyphs)?;
    }
    let width = units(list.width) + 2 * MARGIN;
    let height = units(list.total_height()) + 2 * MARGIN;
    let em = |length: i64| length as f64 / UNITS_PER_EM;
    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" fill="currentColor""#);
    write!(svg, r#" width="{}em" height="{}em""#, em(width), em(height)).ok()?;
    write!(svg, r#" viewBox="-{MARGIN} -{MARGIN} {width} {height}">"#).ok()?;
    write!(svg, "<defs>{}</defs>{shapes}</svg>", glyphs.definitions()).ok()?;
    Some(svg)
}

fn shape(item: &DisplayItem, glyphs: &mut Glyphs) -> Option<String> {
    Some(match item {
        DisplayItem::GlyphPath { x, y, scale, font, char_code, .. } => {
            let id = glyphs.define(font, *char_code)?;
            let (x, y) = (units(*x), units(*y));
            if units(*scale) == units(1.0) {
                format!(r##"<use href="#{id}" x="{x}" y="{y}"/>"##)
            } else {
                let transform = format!("translate({x} {y})scale({scale:.2})");
                format!(r##"<use href="#{id}" transform="{transform}"/>"##)
            }
        }
        DisplayItem::Line { x, y, width, thickness, .. } => {
            rectangle(*x, y - thickness / 2.0, *width, *thickness)
        }
        DisplayItem::Rect { x, y, width, height, .. } => rectangle(*x, *y, *width, *height),
        DisplayItem::Path { x, y, commands, fill, .. } => {
            let paint =
                if *fill { "" } else { r#" fill="none" stroke="currentColor" stroke-width="40""# };
            format!(r#"<path d="{}"{paint}/>"#, path::data(commands, *x, *y))
        }
    })
}

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> String {
    let [x, y, width, height] = [x, y, width, height].map(units);
    format!(r#"<path d="M{x} {y}h{width}v{height}H{x}z"/>"#)
}

fn units(em: f64) -> i64 {
    (em * UNITS_PER_EM).round() as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_glyph_is_defined_once() {
        let picture = svg("xxx").unwrap();
        assert_eq!(picture.matches("<path id=").count(), 1);
        assert_eq!(picture.matches("<use ").count(), 3);
    }

    #[test]
    fn a_long_answer_stays_small() {
        let answer = r"\frac{1}{3}\ln|x+1| - \frac{1}{6}\ln\left(x^2-x+1\right)
            + \frac{\sqrt{3}}{3}\arctan\frac{2x-1}{\sqrt{3}} + C";
        assert!(svg(answer).unwrap().len() < 15_000);
    }

    #[test]
    fn text_never_reaches_the_markup() {
        assert!(!svg(r"\text{<script>}").unwrap().contains("script"));
    }

    #[test]
    fn what_cannot_be_drawn_is_declined() {
        for latex in [r"\frac{1}{", r"\unknownmacro", r"\text{積分}", &"{".repeat(5_000)] {
            assert_eq!(svg(latex), None);
        }
    }
}
