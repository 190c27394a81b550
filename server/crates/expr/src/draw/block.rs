//! A rectangle of text with a baseline, and the ways to combine several.

/// Every row is `width` characters long, and every character is one column wide.
#[derive(Clone, Debug)]
pub struct Block {
    rows: Vec<String>,
    baseline: usize,
    width: usize,
}

/// A sign that grows with its contents: alone, then its top, middle and bottom.
#[derive(Clone, Copy)]
pub struct Stretchy([char; 4]);

pub type Fence = (Stretchy, Stretchy);

pub const BAR: Stretchy = Stretchy(['|', '│', '│', '│']);
pub const INTEGRAL: Stretchy = Stretchy(['∫', '⌠', '⎮', '⌡']);
pub const BARS: Fence = (BAR, BAR);
pub const ROUND: Fence = (Stretchy(['(', '⎛', '⎜', '⎝']), Stretchy([')', '⎞', '⎟', '⎠']));
pub const SQUARE: Fence = (Stretchy(['[', '⎡', '⎢', '⎣']), Stretchy([']', '⎤', '⎥', '⎦']));
pub const FLOOR: Fence = (Stretchy(['⌊', '⎢', '⎢', '⎣']), Stretchy(['⌋', '⎥', '⎥', '⎦']));
pub const CEILING: Fence = (Stretchy(['⌈', '⎡', '⎢', '⎢']), Stretchy(['⌉', '⎤', '⎥', '⎥']));

impl Block {
    pub fn text(text: impl Into<String>) -> Self {
        let row = text.into();
        Self { width: row.chars().count(), rows: vec![row], baseline: 0 }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The text of a block of one row.
    pub fn single_row(&self) -> Option<&str> {
        (self.rows.len() == 1).then(|| self.rows[0].as_str())
    }

    /// Side by side, on one baseline.
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let above = parts.iter().map(|part| part.baseline).max().unwrap_or(0);
        let rest = parts.iter().map(|part| part.rows.len() - part.baseline).max().unwrap_or(1);
        let mut rows = vec![String::new(); above + rest];
        for part in &parts {
            let blank = " ".repeat(part.width);
            for (index, row) in rows.iter_mut().enumerate() {
                let own = (index + part.baseline).checked_sub(above);
                row.push_str(own.and_then(|own| part.rows.get(own)).unwrap_or(&blank));
            }
        }
        Self { rows, baseline: above, width: parts.iter().map(Self::width).sum() }
    }

    /// Centred above one another, on the baseline of `self`.
    pub fn between(self, above: Option<Self>, below: Option<Self>) -> Self {
        let baseline = above.as_ref().map_or(0, |above| above.rows.len()) + self.baseline;
        let parts: Vec<Self> = [above, Some(self), below].into_iter().flatten().collect();
        let width = parts.iter().map(Self::width).max().unwrap_or(0);
        let rows = parts.iter().flat_map(|part| &part.rows).map(|row| centred(row, width));
        Self { rows: rows.collect(), baseline, width }
    }

    pub fn over(self, denominator: Self) -> Self {
        let bar = Self::text("─".repeat(self.width.max(denominator.width)));
        bar.between(Some(self), Some(denominator))
    }

    /// With blocks at the upper and the lower right corner.
    pub fn with_scripts(self, upper: Option<Self>, lower: Option<Self>) -> Self {
        let gap = Self { rows: vec![String::new(); self.rows.len()], width: 0, ..self };
        Self::row([self, gap.between(upper, lower)])
    }

    pub fn fenced(self, (left, right): Fence) -> Self {
        let (left, right) = (self.stretch(left), self.stretch(right));
        Self::row([left, self, right])
    }

    /// The sign, as tall as this block.
    pub fn stretch(&self, Stretchy([alone, top, middle, bottom]): Stretchy) -> Self {
        let last = self.rows.len() - 1;
        let piece = |index| match index {
            _ if last == 0 => alone,
            0 => top,
            _ if index == last => bottom,
            _ => middle,
        };
        let rows = (0..=last).map(|index| piece(index).to_string()).collect();
        Self { rows, baseline: self.baseline, width: 1 }
    }

    pub fn render(&self) -> String {
        self.rows.iter().map(|row| row.trim_end()).collect::<Vec<_>>().join("\n")
    }
}

fn centred(row: &str, width: usize) -> String {
    let spare = width - row.chars().count();
    format!("{}{row}{}", " ".repeat(spare / 2), " ".repeat(spare - spare / 2))
}
