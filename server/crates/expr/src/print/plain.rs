//! Text that SymPy's `sympify` reads back as the same real function.

use num_integer::Integer as _;
use num_traits::Signed;

use super::linear::{Binding, Linear};
use super::{is_natural_number, starts_with_minus};
use crate::{Comparison, Condition, Constant, Expr, Function, Integer, Side, Symbol};

pub fn plain(expr: &Expr) -> String {
    SymPy::text(expr)
}

pub fn condition_plain(condition: &Condition) -> String {
    let (left, right) = (plain(&condition.left), plain(&condition.right));
    match condition.comparison {
        Comparison::Less => format!("{left} < {right}"),
        Comparison::LessOrEqual => format!("{left} <= {right}"),
        Comparison::Equal => format!("Eq({left}, {right})"),
        Comparison::NotEqual => format!("Ne({left}, {right})"),
        Comparison::GreaterOrEqual => format!("{left} >= {right}"),
        Comparison::Greater => format!("{left} > {right}"),
    }
}

/// Names that mean something else to SymPy or to Python.
const RESERVED: [&str; 11] =
    ["E", "I", "N", "O", "Q", "S", "beta", "gamma", "zeta", "lambda", "Lambda"];

struct SymPy;

impl Linear for SymPy {
    fn other(expr: &Expr) -> (String, Binding) {
        match expr {
            Expr::Power(base, exponent) => (power(base, exponent), Binding::Power),
            Expr::Root(radicand, index) => root(radicand, &Integer::from(*index)),
            // SymPy's `acot` jumps at 0, where ours is continuous.
            Expr::Function(Function::Arccot, argument) => {
                (format!("pi/2 - atan({})", plain(argument)), Binding::Sum)
            }
            _ => (atom(expr), Binding::Atom),
        }
    }

    fn times(_: &str, _: &str) -> &'static str {
        "*"
    }
}

fn tight(expr: &Expr) -> String {
    SymPy::at_least(Binding::Atom, expr)
}

fn power(base: &Expr, exponent: &Expr) -> String {
    match exponent {
        Expr::Number(value)
            if !value.is_integer() && value.denom().is_odd() && !is_natural_number(base) =>
        {
            let (root, binding) = root(base, value.denom());
            let root = if binding == Binding::Atom { root } else { format!("({root})") };
            format!("{root}**{}", tight(&Expr::integer(value.numer().clone())))
        }
        _ => format!("{}**{}", tight(base), tight(exponent)),
    }
}

/// The real root. SymPy's powers take the principal one, which differs for a negative radicand.
fn root(radicand: &Expr, index: &Integer) -> (String, Binding) {
    let is_positive = matches!(radicand, Expr::Number(value) if value.numer().is_positive());
    // People take a sign out of a real root. One left before letters comes from a system that
    // means the principal root, and goes back to it so.
    let is_from_a_system = starts_with_minus(radicand) && !radicand.free_symbols().is_empty();
    let principal = || format!("{}**(1/{index})", tight(radicand));
    if *index == Integer::from(2) {
        (format!("sqrt({})", plain(radicand)), Binding::Atom)
    } else if index.is_even() || is_positive || is_from_a_system {
        (principal(), Binding::Power)
    } else if radicand.any(&is_radical) && !radicand.free_symbols().is_empty() {
        // For some values of its letters it is complex, and SymPy would fail to compare it with 0.
        let radicand = tight(radicand);
        (format!("({radicand}/({radicand}**2)**({}/{index}))", index / 2), Binding::Atom)
    } else if radicand.any(&|node| matches!(node, Expr::Sum(_))) {
        // `real_root` expands to `Abs`, which is lost when a reader drops the bars in a logarithm.
        let (principal, radicand) = (principal(), tight(radicand));
        let negative = format!("-(-{radicand})**(1/{index})");
        (format!("Piecewise(({principal}, {radicand} >= 0), ({negative}, True))"), Binding::Atom)
    } else {
        (format!("real_root({}, {index})", plain(radicand)), Binding::Atom)
    }
}

fn is_radical(expr: &Expr) -> bool {
    match expr {
        Expr::Power(_, exponent) => !matches!(&**exponent, Expr::Number(it) if it.is_integer()),
        _ => matches!(expr, Expr::Root(..)),
    }
}

/// The forms that print as a name or as a call.
fn atom(expr: &Expr) -> String {
    match expr {
        Expr::Symbol(letter) => symbol(*letter),
        Expr::Constant(Constant::Pi) => "pi".into(),
        Expr::Constant(Constant::E) => "E".into(),
        Expr::Constant(Constant::ImaginaryUnit) => "I".into(),
        Expr::Constant(Constant::Infinity) => "oo".into(),
        Expr::Function(function, argument) => {
            format!("{}({})", function.sympy_name(), plain(argument))
        }
        Expr::Binomial(top, bottom) => format!("binomial({}, {})", plain(top), plain(bottom)),
        Expr::Call { name, primes, arguments } => call(*name, *primes, arguments),
        Expr::Indexed(letter, index) => format!("{}({})", named("Function", *letter), plain(index)),
        Expr::Integral(it) => match (&it.limits, plain(&it.integrand), symbol(it.variable)) {
            (None, body, variable) => format!("Integral({body}, {variable})"),
            (Some((lower, upper)), body, variable) => {
                format!("Integral({body}, ({variable}, {}, {}))", plain(lower), plain(upper))
            }
        },
        Expr::Derivative(body, variable) => {
            format!("Derivative({}, {})", plain(body), symbol(*variable))
        }
        Expr::Evaluation(it) => {
            let letter = it.variable.or_else(|| it.body.free_symbols().pop());
            let (body, letter) = (plain(&it.body), letter.map_or_else(|| "x".into(), symbol));
            let at = |value| format!("Subs({body}, {letter}, {})", plain(value));
            match &it.lower {
                Some(lower) => format!("({} - {})", at(&it.upper), at(lower)),
                None => at(&it.upper),
            }
        }
        Expr::Limit(it) => {
            let side = match it.side {
                Some(Side::Above) => "+",
                Some(Side::Below) => "-",
                None => "+-",
            };
            let (body, variable) = (plain(&it.body), symbol(it.variable));
            format!("Limit({body}, {variable}, {}, '{side}')", plain(&it.target))
        }
        Expr::FiniteSum(it) => {
            let (body, index) = (plain(&it.body), symbol(it.index));
            format!("Sum({body}, ({index}, {}, {}))", plain(&it.first), plain(&it.last))
        }
        Expr::RootSum(it) => {
            let (polynomial, root) = (plain(&it.polynomial), symbol(it.root));
            format!("RootSum({polynomial}, Lambda({root}, {}), {root})", plain(&it.body))
        }
        _ => format!("({})", plain(expr)),
    }
}

fn call(name: Symbol, primes: u8, arguments: &[Expr]) -> String {
    let name = named("Function", name);
    let list = arguments.iter().map(plain).collect::<Vec<_>>().join(", ");
    match arguments {
        _ if primes == 0 => format!("{name}({list})"),
        [Expr::Symbol(_)] => format!("Derivative({name}({list}), {list}, {primes})"),
        _ => format!("Subs(Derivative({name}(_t), _t, {primes}), _t, {list})"),
    }
}

fn symbol(letter: Symbol) -> String {
    named("Symbol", letter)
}

/// The bare name where SymPy would make one of it, else a call of `constructor`.
fn named(constructor: &str, letter: Symbol) -> String {
    let name = letter.as_str().replace(['\\', '\''], "");
    let primes = "_prime".repeat(letter.as_str().matches('\'').count());
    let is_identifier = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_identifier && !RESERVED.contains(&name.as_str()) {
        name + &primes
    } else {
        format!("{constructor}('{name}{primes}')")
    }
}
