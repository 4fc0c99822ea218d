//! Dense polynomials in one variable over an exact field: gcd, interpolation, and powers modulo a polynomial.

use crate::job;
use crate::number::{Field, Number, UBig, dense};
use dashu_base::BitTest;

/// The monic gcd by Euclid's algorithm.
pub fn gcd(a: &[Number], b: &[Number]) -> Vec<Number> {
    let (mut a, mut b) = (dense::monic(a), dense::monic(b));
    while !b.is_empty() && a.len() != 1 {
        let rest = dense::monic(&dense::remainder(&a, &b));
        (a, b) = (b, rest);
    }
    a
}

pub fn is_squarefree(f: &[Number]) -> bool {
    gcd(f, &dense::derivative(f)).len() == 1
}

/// The polynomial of least degree with these values at 0, 1, 2 and so on, in characteristic 0.
pub fn interpolate(values: &[Number]) -> Vec<Number> {
    let mut differences = values.to_vec();
    for k in 1..values.len() {
        job::poll();
        let share = Number::fraction(1, k as i64);
        (k..values.len()).rev().for_each(|i| differences[i] = differences[i].minus(&differences[i - 1]).times(&share));
    }
    let horner = |sum: Vec<Number>, (k, c): (usize, &Number)| {
        dense::sum(&dense::product(&sum, &[Number::from_i64(-(k as i64)), Number::one()]), &[c.simplified()])
    };
    differences.iter().enumerate().rev().fold(Vec::new(), horner)
}

/// `f(x + a)`.
pub fn shifted(f: &[Number], a: &Number) -> Vec<Number> {
    let horner =
        |sum: Vec<Number>, c| dense::sum(&dense::product(&sum, &[a.clone(), Number::one()]), std::slice::from_ref(c));
    f.iter().rev().fold(Vec::new(), horner)
}

/// A monic polynomial, prepared so that a remainder takes two products.
pub struct PreparedModulus<'a> {
    f: &'a [Number],
    reversed_inverse: Vec<Number>,
}

impl<'a> PreparedModulus<'a> {
    pub fn new(f: &'a [Number]) -> Self {
        let reversed: Vec<Number> = f.iter().rev().cloned().collect();
        PreparedModulus { f, reversed_inverse: dense::reciprocal(&reversed, f.len()).unwrap_or_default() }
    }

    /// The product of two remainders.
    pub fn product(&self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let (mut product, degree) = (dense::product(a, b), self.f.len() - 1);
        let top: Vec<Number> = product.drain(degree.min(product.len())..).rev().collect();
        let mut quotient = Number::convolve(&top, &self.reversed_inverse, 0..top.len());
        quotient.resize(top.len(), Number::zero());
        quotient.reverse();
        dense::difference(&product, &Number::convolve(&quotient, self.f, 0..degree))
    }

    pub fn power(&self, base: &[Number], exponent: &UBig) -> Vec<Number> {
        let base = dense::remainder(base, self.f);
        (0..exponent.bit_len()).rev().fold(vec![Number::one()], |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, &base) } else { square }
        })
    }
}
