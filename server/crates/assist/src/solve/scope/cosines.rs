//! Cosines and sines of rational multiples of π. An angle is given as that multiple.

use integrand_algebra::{Fraction, Rational, integer::ratio};
use integrand_expr::{Constant, Expr, Function};
use num_traits::Signed;

use super::Scope;
use crate::solve::Declined;

impl Scope {
    pub fn cosine(&mut self, angle: &Rational) -> Result<Fraction, Declined> {
        let whole = angle.round();
        let value = self.acute_cosine(&(angle - &whole).abs())?;
        Ok(if whole.numer() % 2 == 0 { value } else { -&value })
    }

    pub fn sine(&mut self, angle: &Rational) -> Result<Fraction, Declined> {
        self.cosine(&(half() - angle))
    }

    fn acute_cosine(&mut self, angle: &Rational) -> Result<Fraction, Declined> {
        let parts =
            (u32::try_from(angle.numer()).unwrap_or(0), u32::try_from(angle.denom()).unwrap_or(0));
        match (parts, self.prefers_radicals) {
            ((0, 1), _) => Ok(Fraction::integer(1)),
            ((1, 2), _) => Ok(Fraction::integer(0)),
            ((1, 3), _) => Ok(half().into()),
            ((_, 4 | 6), _) | ((_, 8 | 10 | 12), true) => {
                let double = self.cosine(&(angle + angle))?;
                self.root(&(&double + &Fraction::integer(1)).scaled(&half()), 2)
            }
            ((numerator, 5), true) => {
                let one = Fraction::integer(if numerator == 1 { 1 } else { -1 });
                Ok(&(&self.root(&Fraction::integer(5), 2)? + &one) / &Fraction::integer(4))
            }
            _ => {
                let complement = half() - angle;
                let (function, angle) =
                    if (complement.denom(), &complement) < (angle.denom(), angle) {
                        (Function::Sin, &complement)
                    } else {
                        (Function::Cos, angle)
                    };
                self.plain(&function.of(self.product(
                    &angle.clone().into(),
                    vec![Expr::Constant(Constant::Pi)],
                    Vec::new(),
                )))
            }
        }
    }
}

fn half() -> Rational {
    ratio(1.into(), 2.into())
}
