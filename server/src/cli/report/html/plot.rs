//! Two functions that should have been one, drawn over each other.

use integrand_check::Curves;
use integrand_expr::{Expr, Rational, Symbol, numeric};

const WIDTH: f64 = 420.0;
const HEIGHT: f64 = 170.0;
/// Room for the labels, to the left and below.
const MARGIN: (f64, f64) = (48.0, 16.0);
const SAMPLES: i32 = 200;

/// The ranges of the variable to try, for functions that live only on some of the line.
const WINDOWS: [(i32, i32); 5] = [(-4, 4), (0, 4), (-1, 1), (0, 20), (-20, 0)];

/// Curves that are nowhere further apart than this share of the height would look like one.
const VISIBLE_GAP: f64 = 0.02;

/// An SVG, if the curves have no parameter and visibly differ.
pub fn svg(curves: &Curves) -> Option<String> {
    let has_parameter = |it: &Expr| it.free_symbols().iter().any(|it| *it != curves.variable);
    if has_parameter(&curves.expected) || has_parameter(&curves.stated) {
        return None;
    }
    WINDOWS.into_iter().find_map(|window| draw(curves, window))
}

fn draw(curves: &Curves, (left, right): (i32, i32)) -> Option<String> {
    let [expected, stated] =
        [&curves.expected, &curves.stated].map(|it| sample(it, curves.variable, left, right));
    let pairs: Vec<(f64, f64)> =
        expected.iter().zip(&stated).filter_map(|(a, b)| a.zip(*b)).collect();
    if pairs.len() < SAMPLES as usize * 3 / 5 {
        return None;
    }
    let (low, high) = value_range(pairs.iter().flat_map(|&(a, b)| [a, b]).collect());
    let height_of = |value: f64| ((high - value) / (high - low)).clamp(-1.0, 2.0) * HEIGHT;
    let gap = |&(a, b): &(f64, f64)| (height_of(a) - height_of(b)).abs();
    if !pairs.iter().any(|pair| gap(pair) > VISIBLE_GAP * HEIGHT) {
        return None;
    }
    let (zero_across, zero_down) =
        (f64::from(-left) / f64::from(right - left) * WIDTH, height_of(0.0));
    let [expected, stated] = [expected, stated].map(|values| path(&values, height_of));
    let (width, height, below) = (WIDTH + MARGIN.0, HEIGHT + MARGIN.1, HEIGHT + MARGIN.1 - 3.0);
    let (shift, high, low) = (MARGIN.0, label(high), label(low));
    Some(format!(
        r#"<svg width="{width}" height="{height}" viewBox="-{shift} 0 {width} {height}">
<svg width="{WIDTH}" height="{HEIGHT}">
<path d="M0 0H{WIDTH}V{HEIGHT}H0ZM{zero_across:.0} 0V{HEIGHT}M0 {zero_down:.0}H{WIDTH}"/>
<path class="expected" d="{expected}"/><path class="found" d="{stated}"/></svg>
<text y="{below}">{left}</text><g text-anchor="end"><text x="{WIDTH}" y="{below}">{right}</text>
<text x="-4" y="10">{high}</text><text x="-4" y="{HEIGHT}">{low}</text></g></svg>"#
    ))
}

fn sample(function: &Expr, variable: Symbol, left: i32, right: i32) -> Vec<Option<f64>> {
    let value_at = |index: i32| {
        let at = Rational::new((left * SAMPLES + index * (right - left)).into(), SAMPLES.into());
        let value = numeric::rough_value(function, &[(variable, at)]).enclosure()?.middle();
        value.is_finite().then_some(value)
    };
    (0..=SAMPLES).map(value_at).collect()
}

/// The range of all but the extreme values, so that a pole does not flatten the rest.
fn value_range(mut values: Vec<f64>) -> (f64, f64) {
    values.sort_by(f64::total_cmp);
    let outliers = values.len() / 16;
    let (low, high) = (values[outliers].min(0.0), values[values.len() - 1 - outliers].max(0.0));
    let room = if high > low { (high - low) * 0.15 } else { 1.0 };
    (low - room, high + room)
}

/// The pen lifts where the function has no value, or leaps across the picture at a pole.
fn path(values: &[Option<f64>], height_of: impl Fn(f64) -> f64) -> String {
    let (mut data, mut previous) = (String::new(), None);
    for (index, value) in values.iter().enumerate() {
        let height = value.map(&height_of);
        if let Some(height) = height {
            let joins = previous.is_some_and(|before: f64| (before - height).abs() <= HEIGHT);
            let across = index as f64 * WIDTH / f64::from(SAMPLES);
            data += &format!("{}{across:.1} {height:.1}", if joins { 'L' } else { 'M' });
        }
        previous = height;
    }
    data
}

fn label(value: f64) -> String {
    match value.abs() {
        0.1..100.0 => format!("{value:.2}"),
        0.005..0.1 => format!("{value:.3}"),
        100.0..1e5 => format!("{value:.0}"),
        _ => format!("{value:.1e}"),
    }
}
