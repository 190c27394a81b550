//! LaTeX for integrals, derivatives, limits, sums and the other forms that have several parts.

use super::DifferentialPosition;
use super::latex::Printer;
use crate::{Evaluation, Expr, FiniteSum, Integral, Limit, RootSum, Side, Symbol};

impl Printer<'_> {
    pub fn integral(&mut self, integral: &Integral) {
        let Integral { integrand, variable, limits } = integral;
        let (spaced, tight) = (&self.notation.differential, self.notation.tight_differential());
        let differential = |it: &mut Self, template| it.fill(template, |it| it.symbol(*variable));
        self.large_operator(r"\int");
        if let Some((lower, upper)) = limits {
            self.bounds(|it| it.expression(lower), |it| it.expression(upper));
            self.push(" ");
        }
        // Only the last place tells the differential from a parameter called `d`.
        let position = if integrand.depends_on(Symbol::new("d")) {
            DifferentialPosition::After
        } else {
            self.notation.differential_position
        };
        match (position, integrand) {
            (_, one) if *one == Expr::integer(1) => differential(self, tight),
            (DifferentialPosition::Numerator, Expr::Quotient(top, bottom)) => self.fraction(
                |it| {
                    if **top == Expr::integer(1) {
                        differential(it, tight);
                    } else {
                        it.operand(top);
                        differential(it, spaced);
                    }
                },
                |it| it.expression(bottom),
            ),
            (DifferentialPosition::Before, _) => {
                differential(self, tight);
                self.push(r"\,");
                self.operand(integrand);
            }
            _ => {
                self.operand(integrand);
                differential(self, spaced);
            }
        }
    }

    pub fn derivative(&mut self, body: &Expr, variable: Symbol) {
        let template = self.notation.tight_differential();
        let letter = match body {
            Expr::Symbol(letter) => Some(*letter),
            _ => None,
        };
        self.fraction(
            |it| it.fill(template, |it| letter.into_iter().for_each(|letter| it.symbol(letter))),
            |it| it.fill(template, |it| it.symbol(variable)),
        );
        if letter.is_none() {
            self.bracketed(body);
        }
    }

    pub fn evaluation(&mut self, evaluation: &Evaluation) {
        let Evaluation { body, variable, lower, upper } = evaluation;
        let named = variable.filter(|letter| lower.is_none() || body.free_symbols() != [*letter]);
        let bound = |it: &mut Self, value: &Expr| {
            if let Some(letter) = named {
                it.symbol(letter);
                it.push("=");
            }
            it.expression(value);
        };
        self.tall += 1;
        if let Some(lower) = lower {
            self.push(r"\left[");
            self.expression(body);
            self.push(r"\right]");
            self.bounds(|it| bound(it, lower), |it| bound(it, upper));
        } else {
            self.push(r"\left.");
            self.operand(body);
            self.push(r"\right|");
            self.script("_", |it| bound(it, upper));
        }
    }

    pub fn limit(&mut self, limit: &Limit) {
        self.large_operator(r"\lim");
        self.script("_", |it| {
            it.symbol(limit.variable);
            it.push(r"\to");
            it.expression(&limit.target);
            if let Some(side) = limit.side {
                let has_script = limit.target.any(&|node| matches!(node, Expr::Power(..)));
                it.push(if has_script { "{}" } else { "" });
                it.push(if side == Side::Above { "^+" } else { "^-" });
            }
        });
        self.operand(&limit.body);
    }

    pub fn finite_sum(&mut self, sum: &FiniteSum) {
        self.large_operator(r"\sum");
        let first = |it: &mut Self| {
            it.symbol(sum.index);
            it.push("=");
            it.expression(&sum.first);
        };
        self.bounds(first, |it| it.expression(&sum.last));
        self.push(" ");
        self.operand(&sum.body);
    }

    /// `\sum_{r:\,r^3+r+1=0}`, which names the root since the polynomial may hold other letters.
    pub fn root_sum(&mut self, sum: &RootSum) {
        self.large_operator(r"\sum");
        self.script("_", |it| {
            it.symbol(sum.root);
            it.push(r":\,");
            it.expression(&sum.polynomial);
            it.push("=0");
        });
        self.operand(&sum.body);
    }

    pub fn binomial(&mut self, top: &Expr, bottom: &Expr) {
        if self.notation.amsmath {
            self.large_operator(r"\binom");
            self.group(|it| it.expression(top));
            self.group(|it| it.expression(bottom));
        } else {
            self.group(|it| {
                it.expression(top);
                it.large_operator(r"\choose");
                it.expression(bottom);
            });
        }
    }

    pub fn call(&mut self, name: Symbol, primes: u8, arguments: &[Expr]) {
        self.symbol(name);
        self.push(&"'".repeat(primes.into()));
        self.delimited("(", ")", |it| {
            for (index, argument) in arguments.iter().enumerate() {
                it.push(if index > 0 { "," } else { "" });
                it.expression(argument);
            }
        });
    }

    fn large_operator(&mut self, command: &str) {
        self.push(command);
        self.tall += 1;
    }

    fn bounds(&mut self, lower: impl FnOnce(&mut Self), upper: impl FnOnce(&mut Self)) {
        self.script("_", lower);
        self.script("^", upper);
    }
}
