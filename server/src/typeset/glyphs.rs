//! The outlines that one picture uses.

use std::collections::BTreeMap;

use ratex_font::{FontId, katex_ttf_glyph_char};
use ratex_types::path_command::PathCommand;
use ttf_parser::{Face, OutlineBuilder};

use super::path;

/// Path data by `id`.
#[derive(Default)]
pub struct Glyphs(BTreeMap<String, String>);

impl Glyphs {
    /// The `id` of a glyph, or `None` if the fonts lack it.
    pub fn define(&mut self, font: &str, code: u32) -> Option<String> {
        let font = FontId::parse(font)?;
        let id = format!("g{}-{code:x}", font as u8);
        if !self.0.contains_key(&id) {
            let outline = outline(font, code).or_else(|| outline(FontId::MainRegular, code))?;
            self.0.insert(id.clone(), outline);
        }
        Some(id)
    }

    pub fn definitions(&self) -> String {
        self.0.iter().map(|(id, data)| format!(r#"<path id="{id}" d="{data}"/>"#)).collect()
    }
}

fn outline(font: FontId, code: u32) -> Option<String> {
    let bytes = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{}.ttf", font.as_str()))?;
    let face = Face::parse(&bytes, 0).ok()?;
    let glyph = face.glyph_index(katex_ttf_glyph_char(font, code))?;
    let mut pen = Pen { commands: Vec::new(), units_per_em: face.units_per_em().into() };
    // A space has no outline, and is drawn as an empty path.
    face.outline_glyph(glyph, &mut pen);
    Some(path::data(&pen.commands, 0.0, 0.0))
}

struct Pen {
    commands: Vec<PathCommand>,
    units_per_em: f64,
}

impl Pen {
    /// A font's y axis points up and a picture's down.
    fn in_em(&self, x: f32, y: f32) -> (f64, f64) {
        (f64::from(x) / self.units_per_em, -f64::from(y) / self.units_per_em)
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.in_em(x, y);
        self.commands.push(PathCommand::MoveTo { x, y });
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.in_em(x, y);
        self.commands.push(PathCommand::LineTo { x, y });
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ((x1, y1), (x, y)) = (self.in_em(x1, y1), self.in_em(x, y));
        self.commands.push(PathCommand::QuadTo { x1, y1, x, y });
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ((x1, y1), (x2, y2)) = (self.in_em(x1, y1), self.in_em(x2, y2));
        let (x, y) = self.in_em(x, y);
        self.commands.push(PathCommand::CubicTo { x1, y1, x2, y2, x, y });
    }

    fn close(&mut self) {
        self.commands.push(PathCommand::Close);
    }
}
