//! Precise values of constants that have no letters.

use integrand_algebra::{
    Fraction,
    ball::{Ball, Enclosing, Primitive, Real, SmallRational},
};
use integrand_expr::{Constant, Expr};

use super::{Meaning, Scope};

impl Scope {
    pub fn enclose(&self, value: &Fraction) -> Option<Ball> {
        let raise = |base: Ball, exponent: i32| {
            base.apply(Primitive::Power(SmallRational::integer(exponent))).ok()
        };
        let mut product = Ball::rational(value.scale());
        for (variable, exponent) in value.powers() {
            let base = match &self.meanings[variable] {
                Meaning::Plain(Expr::Constant(Constant::Pi)) => Ball::pi(),
                Meaning::Plain(_) => return None,
                Meaning::Root { radicand, index } => self
                    .enclose(radicand)?
                    .apply(Primitive::Power(SmallRational::new(1, (*index).into())?))
                    .ok()?,
            };
            product = product.times(&raise(base, exponent)?);
        }
        for (part, exponent) in value.parts().iter().filter(|(it, _)| it.factors().next().is_some())
        {
            let sum = self
                .terms(part)
                .iter()
                .try_fold(Ball::integer(0), |sum, it| Some(sum.plus(&self.enclose(it)?)))?;
            product = product.times(&raise(sum, *exponent)?);
        }
        Some(product)
    }
}
