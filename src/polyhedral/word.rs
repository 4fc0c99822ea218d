//! Integers for inner loops: machine words first, and big integers when those might overflow.

use crate::job::Portable;
use crate::number::{IBig, integer};
use dashu_base::BitTest;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// A number might not fit; the work must be done again with big integers.
#[derive(Debug, Serialize, Deserialize)]
pub struct Overflow;

/// Operations do not check for overflow. Callers bound their operands with [`Word::require`] first.
pub trait Word: Clone + Ord + std::hash::Hash + Send + Sync + From<i64> + Into<IBig> + Portable {
    /// Tells the types apart in the names of work.
    const NAME: &'static str;
    /// Fails unless numbers of this many bits fit.
    fn require(bits: u32) -> Result<(), Overflow>;
    fn from_big(n: &IBig) -> Result<Self, Overflow>;
    fn to_float(&self) -> f64;
    /// A bound on the bits of the absolute values.
    fn height(numbers: &[Self]) -> u32;
    fn signum(&self) -> Ordering;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// Divides numbers that are multiples of the positive `divisor`.
    fn divide_all(numbers: &mut [Self], divisor: &Self);
    /// Divides by the gcd.
    fn make_primitive(numbers: &mut [Self]);
    /// Compares `a * b` with `c * d`, whatever their size.
    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering;

    #[inline(always)]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        let mut sum = Self::from(0);
        for (x, y) in a.iter().zip(b) {
            sum = sum.plus(&x.times(y));
        }
        sum
    }
}

impl Word for i64 {
    const NAME: &'static str = "machine words";

    #[inline(always)]
    fn require(bits: u32) -> Result<(), Overflow> {
        if bits <= 62 { Ok(()) } else { Err(Overflow) }
    }
    fn from_big(n: &IBig) -> Result<Self, Overflow> {
        Self::require(n.bit_len() as u32).and_then(|()| n.try_into().map_err(|_| Overflow))
    }
    fn to_float(&self) -> f64 {
        *self as f64
    }
    #[inline(always)]
    fn height(numbers: &[Self]) -> u32 {
        u64::BITS - numbers.iter().fold(0, |all, x| all | x.unsigned_abs()).leading_zeros()
    }
    #[inline(always)]
    fn signum(&self) -> Ordering {
        self.cmp(&0)
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    /// An exact division is a shift and a product with the inverse modulo 2^64.
    #[inline(always)]
    fn divide_all(numbers: &mut [Self], divisor: &Self) {
        if *divisor != 1 {
            let shift = divisor.trailing_zeros();
            let odd = divisor >> shift;
            let refine = |x: i64, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x)));
            let inverse = (0..4).fold(odd.wrapping_mul(3) ^ 2, refine);
            numbers.iter_mut().for_each(|x| *x = (*x >> shift).wrapping_mul(inverse));
        }
    }
    #[inline(always)]
    fn make_primitive(numbers: &mut [Self]) {
        // The smallest entry is often 1, and else a good start.
        let least = numbers.iter().map(|x| x.unsigned_abs().wrapping_sub(1)).min().unwrap_or(0).wrapping_add(1);
        let mut content = least as i64;
        for x in numbers.iter() {
            if content <= 1 {
                return;
            } else if x % content != 0 {
                content = num_integer::gcd(content, x % content);
            }
        }
        Self::divide_all(numbers, &content.max(1));
    }
    #[inline(always)]
    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        (i128::from(*a) * i128::from(*b)).cmp(&(i128::from(*c) * i128::from(*d)))
    }
}

impl Word for IBig {
    const NAME: &'static str = "big integers";

    fn require(_: u32) -> Result<(), Overflow> {
        Ok(())
    }
    fn from_big(n: &IBig) -> Result<Self, Overflow> {
        Ok(n.clone())
    }
    fn to_float(&self) -> f64 {
        self.to_f64().value()
    }
    fn height(numbers: &[Self]) -> u32 {
        numbers.iter().map(|x| x.bit_len() as u32).max().unwrap_or(0)
    }
    fn signum(&self) -> Ordering {
        self.cmp(&IBig::ZERO)
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn divide_all(numbers: &mut [Self], divisor: &Self) {
        numbers.iter_mut().for_each(|x| *x /= divisor);
    }
    fn make_primitive(numbers: &mut [Self]) {
        numbers.clone_from_slice(&integer::primitive(numbers.to_vec()));
    }
    fn compare_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        (a * b).cmp(&(c * d))
    }
}

/// The result in machine words if they suffice, and else in big integers.
pub fn exactly<T>(small: impl FnOnce() -> Result<T, Overflow>, big: impl FnOnce() -> Result<T, Overflow>) -> T {
    small().or_else(|Overflow| big()).unwrap_or_else(|Overflow| unreachable!("big integers do not overflow"))
}

/// The bits that a sum of `terms` numbers may have beyond those of its terms.
pub fn carry_bits(terms: usize) -> u32 {
    usize::BITS - terms.leading_zeros()
}

/// Cuts a basis down to one of a hyperplane. Says whether that is smaller.
pub fn restrict<W: Word>(basis: &mut Vec<Vec<W>>, equation: &[W]) -> Result<bool, Overflow> {
    let height = basis.iter().map(|line| W::height(line)).max().unwrap_or(0);
    W::require(2 * height + W::height(equation) + carry_bits(equation.len()) + 1)?;
    let Some(crossing) = basis.iter().position(|line| W::dot(line, equation).signum().is_ne()) else {
        return Ok(false);
    };
    let pivot = basis.swap_remove(crossing);
    let scale = W::dot(&pivot, equation);
    for line in basis {
        let slack = W::dot(line, equation);
        if slack.signum().is_ne() {
            line.iter_mut().zip(&pivot).for_each(|(x, p)| *x = x.times(&scale).minus(&p.times(&slack)));
            W::make_primitive(line);
        }
    }
    Ok(true)
}

pub fn words<W: Word>(rows: &[Vec<IBig>]) -> Result<Vec<Vec<W>>, Overflow> {
    rows.iter().map(|row| row.iter().map(W::from_big).collect()).collect()
}

pub fn integers<W: Word>(vector: &[W]) -> Vec<IBig> {
    vector.iter().cloned().map(Into::into).collect()
}
