//! SVG path data in whole units and relative steps, which is the shortest form.

use std::fmt::Write;

use ratex_types::path_command::PathCommand;

use super::units;

/// The `d` attribute for `commands`, which are in em, moved to (`left`, `top`).
pub fn data(commands: &[PathCommand], left: f64, top: f64) -> String {
    let mut data = String::new();
    let (mut pen, mut start) = ((0, 0), (0, 0));
    for command in commands {
        let (letter, points): (char, &[(f64, f64)]) = match *command {
            PathCommand::MoveTo { x, y } => ('m', &[(x, y)]),
            PathCommand::LineTo { x, y } => ('l', &[(x, y)]),
            PathCommand::QuadTo { x1, y1, x, y } => ('q', &[(x1, y1), (x, y)]),
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => ('c', &[(x1, y1), (x2, y2), (x, y)]),
            PathCommand::Close => ('z', &[]),
        };
        data.push(letter);
        let mut end = start;
        for (x, y) in points {
            end = (units(left + x), units(top + y));
            push_number(&mut data, end.0 - pen.0);
            push_number(&mut data, end.1 - pen.1);
        }
        pen = end;
        if letter == 'm' {
            start = end;
        }
    }
    data
}

fn push_number(data: &mut String, number: i64) {
    if number >= 0 && data.ends_with(|last: char| last.is_ascii_digit()) {
        data.push(' ');
    }
    let _ = write!(data, "{number}");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_after_closing_starts_where_the_contour_did() {
        let commands = [
            PathCommand::MoveTo { x: 0.1, y: 0.1 },
            PathCommand::LineTo { x: 0.3, y: 0.0 },
            PathCommand::Close,
            PathCommand::MoveTo { x: 0.2, y: 0.2 },
        ];
        assert_eq!(data(&commands, 1.0, 0.0), "m1100 100l200-100zm100 100");
    }
}
