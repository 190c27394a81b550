//! Products of powers of the variables, packed so that one addition multiplies four of them.

/// Variables are numbered from 0 to one less than this.
pub const MAX_VARIABLES: usize = 32;
/// The highest power of one variable.
pub const MAX_EXPONENT: u32 = 0x7fff;

/// The spare top bit of each exponent, which shows an overflow or a borrow.
const GUARDS: u64 = 0x8000_8000_8000_8000;

/// Ordered lexicographically, with variable 0 the most significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial([u64; MAX_VARIABLES / 4]);

impl Monomial {
    pub const ONE: Self = Self([0; MAX_VARIABLES / 4]);

    pub fn exponent(&self, variable: usize) -> u32 {
        u32::from((self.0[variable / 4] >> offset(variable)) as u16)
    }

    pub fn with_exponent(mut self, variable: usize, exponent: u32) -> Self {
        assert!(exponent <= MAX_EXPONENT, "an exponent within the limit");
        let word = &mut self.0[variable / 4];
        *word = *word & !(0xffff << offset(variable)) | u64::from(exponent) << offset(variable);
        self
    }

    /// Each variable that occurs, with its exponent.
    pub fn powers(self) -> impl Iterator<Item = (usize, u32)> {
        let used = self.0.iter().rposition(|word| *word != 0).map_or(0, |last| 4 * last + 4);
        (0..used).map(move |it| (it, self.exponent(it))).filter(|(_, exponent)| *exponent > 0)
    }

    /// The product, unless an exponent passes the limit.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let product = Self(std::array::from_fn(|k| self.0[k] + other.0[k]));
        (product.0.iter().fold(0, |all, word| all | word) & GUARDS == 0).then_some(product)
    }

    /// The quotient, if `other` divides `self`.
    pub fn over(&self, other: &Self) -> Option<Self> {
        let quotient = Self(std::array::from_fn(|k| ((self.0[k] | GUARDS) - other.0[k]) ^ GUARDS));
        (quotient.0.iter().fold(0, |all, word| all | word) & GUARDS == 0).then_some(quotient)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|k| {
            let mask = at_least(self.0[k], other.0[k]);
            other.0[k] & mask | self.0[k] & !mask
        }))
    }

    pub fn lcm(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|k| {
            let mask = at_least(self.0[k], other.0[k]);
            self.0[k] & mask | other.0[k] & !mask
        }))
    }
}

fn offset(variable: usize) -> usize {
    48 - 16 * (variable % 4)
}

/// Ones over each exponent of `left` that is at least that of `right`.
fn at_least(left: u64, right: u64) -> u64 {
    ((((left | GUARDS) - right) & GUARDS) >> 15) * 0xffff
}
