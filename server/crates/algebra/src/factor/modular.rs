//! Polynomials modulo a small odd prime, and their factoring by Cantor and Zassenhaus.

use crate::{Integer, Polynomial};

/// Reduced coefficients, the constant term first, with no leading zero.
pub type Residues = Vec<u64>;

/// A prime below 2^16, so that sums of products need no reduction on the way.
#[derive(Clone, Copy)]
pub struct Prime(pub u64);

/// A fixed stream of well-mixed numbers, so that every run does the same work.
#[derive(Default)]
pub struct Stream(u64);

impl Stream {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }
}

impl Prime {
    pub fn residue(self, value: &Integer) -> u64 {
        (value % self.0 as i64).rem_euclid(self.0 as i64) as u64
    }

    pub fn reduce(self, polynomial: &Polynomial) -> Residues {
        self.normalize(polynomial.numerators().iter().map(|it| self.residue(it)).collect())
    }

    pub fn normalize(self, mut values: Vec<u64>) -> Residues {
        values.iter_mut().for_each(|it| *it %= self.0);
        values.truncate(values.iter().rposition(|it| *it != 0).map_or(0, |top| top + 1));
        values
    }

    pub fn scalar_power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            power * power * if exponent >> bit & 1 == 1 { base } else { 1 } % self.0
        })
    }

    fn scalar_inverse(self, value: u64) -> u64 {
        self.scalar_power(value, self.0 - 2)
    }

    pub fn monic(self, a: &[u64]) -> Residues {
        self.times(a, &[self.scalar_inverse(*a.last().unwrap_or(&1))])
    }

    pub fn times(self, a: &[u64], b: &[u64]) -> Residues {
        let mut product = vec![0; a.len() + b.len()];
        for (power, left) in a.iter().enumerate() {
            product[power..].iter_mut().zip(b).for_each(|(sum, right)| *sum += left * right);
        }
        self.normalize(product)
    }

    fn minus(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |values: &[u64], power: usize| values.get(power).copied().unwrap_or(0);
        self.normalize((0..a.len().max(b.len())).map(|k| at(a, k) + self.0 - at(b, k)).collect())
    }

    pub fn div_rem(self, mut a: Residues, b: &[u64]) -> (Residues, Residues) {
        let (leading, lower) = b.split_last().expect("a non-zero divisor");
        let inverse = self.scalar_inverse(*leading);
        for top in (lower.len()..a.len()).rev() {
            a[top] = a[top] % self.0 * inverse % self.0;
            let negated = self.0 - a[top];
            a[top - lower.len()..].iter_mut().zip(lower).for_each(|(sum, it)| *sum += negated * it);
        }
        let quotient = a.split_off(lower.len().min(a.len()));
        (quotient, self.normalize(a))
    }

    /// The monic greatest common divisor.
    pub fn gcd(self, mut a: Residues, mut b: Residues) -> Residues {
        while !b.is_empty() {
            let remainder = self.div_rem(a, &b).1;
            (a, b) = (b, remainder);
        }
        self.monic(&a)
    }

    /// The inverse of `a` modulo `modulus`, to which it is coprime.
    pub fn inverse(self, a: &[u64], modulus: &[u64]) -> Residues {
        let (mut earlier, mut later) = ((modulus.to_vec(), vec![]), (a.to_vec(), vec![1]));
        while !later.0.is_empty() {
            let (quotient, remainder) = self.div_rem(earlier.0, &later.0);
            let multiplier = self.minus(&earlier.1, &self.times(&quotient, &later.1));
            (earlier, later) = (later, (remainder, multiplier));
        }
        self.times(&earlier.1, &[self.scalar_inverse(earlier.0[0])])
    }

    fn times_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(self.times(a, b), modulus).1
    }

    fn power_modulo(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.times_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                self.times_modulo(&square, base, modulus)
            } else {
                square
            }
        })
    }

    /// For each degree, the product of the factors of that degree of the monic, square-free `rest`.
    pub fn distinct_degrees(self, mut rest: Residues) -> Vec<(usize, Residues)> {
        let mut groups = Vec::new();
        let mut frobenius = vec![0, 1];
        let mut degree = 1;
        while rest.len() > 2 * degree {
            frobenius = self.power_modulo(&frobenius, self.0, &rest);
            let group = self.gcd(rest.clone(), self.minus(&frobenius, &[0, 1]));
            if group.len() > 1 {
                rest = self.div_rem(rest, &group).0;
                groups.push((degree, group));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            groups.push((rest.len() - 1, rest));
        }
        groups
    }

    /// The factors of a product of distinct monic irreducibles of one degree.
    pub fn equal_degree(self, degree: usize, group: Residues) -> Vec<Residues> {
        let mut stream = Stream::default();
        let (mut pending, mut factors) = (vec![group], Vec::new());
        while let Some(group) = pending.pop() {
            if group.len() == degree + 1 {
                factors.push(group);
                continue;
            }
            // Modulo each factor the norm is a number, and a square for about half of them.
            let mut conjugate =
                self.normalize((1..group.len()).map(|_| stream.below(self.0)).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.power_modulo(&conjugate, self.0, &group);
                norm = self.times_modulo(&norm, &conjugate, &group);
            }
            let character = self.power_modulo(&norm, self.0 / 2, &group);
            let part = self.gcd(group.clone(), self.minus(&character, &[1]));
            let rest = self.div_rem(group, &part).0;
            pending.extend([part, rest].into_iter().filter(|it| it.len() > 1));
        }
        factors
    }
}
