//! Monomials as numbers.

use crate::poly::Polynomial;
use std::ops::Range;

/// The most sums in the table of one chunk.
pub const MAX_WINDOW: usize = 1 << 16;

/// The least and greatest exponent of each variable, and last of the total degree.
#[derive(Clone)]
pub struct Extent(Vec<(i64, i64)>);

impl Extent {
    /// Of a polynomial that is not zero.
    pub fn of(f: &Polynomial) -> Extent {
        let mut ranges = vec![(i64::MAX, i64::MIN); f.variables()];
        for (exponent, _) in f.terms() {
            ranges.iter_mut().zip(exponent).for_each(|(range, &e)| *range = (range.0.min(e), range.1.max(e)));
        }
        ranges.push((f.exponent(f.len() - 1).iter().sum(), f.exponent(0).iter().sum()));
        Extent(ranges)
    }

    pub fn times(&self, other: &Extent) -> Extent {
        Extent(self.0.iter().zip(&other.0).map(|(a, b)| (a.0 + b.0, a.1 + b.1)).collect())
    }

    /// That of the quotient, if there can be one.
    pub fn over(&self, divisor: &Extent) -> Option<Extent> {
        let ranges: Vec<_> = self.0.iter().zip(&divisor.0).map(|(a, b)| (a.0 - b.0, a.1 - b.1)).collect();
        ranges.iter().all(|range| range.0 <= range.1).then_some(Extent(ranges))
    }

    /// The sum of the degrees in each variable.
    pub fn degrees(&self) -> usize {
        self.0[..self.0.len() - 1].iter().map(|range| (range.1 - range.0) as usize).sum()
    }

    pub fn contains(&self, exponent: &[i64]) -> bool {
        exponent.iter().chain([&exponent.iter().sum()]).zip(&self.0).all(|(e, range)| (range.0..=range.1).contains(e))
    }
}

/// Terms that share their high digits.
pub struct Chunk {
    pub high: u128,
    pub terms: Range<usize>,
}

/// The monomials of a polynomial, in descending order.
#[derive(Default)]
pub struct Chunks {
    pub chunks: Vec<Chunk>,
    /// The low digits of each term.
    pub lows: Vec<u32>,
}

impl Chunks {
    pub fn push(&mut self, high: u128, low: u32) {
        let place = self.lows.len();
        self.lows.push(low);
        match self.chunks.last_mut() {
            Some(chunk) if chunk.high == high => chunk.terms.end += 1,
            _ => self.chunks.push(Chunk { high, terms: place..place + 1 }),
        }
    }
}

/// The digits for all monomials within some extent. In the graded reverse lexicographic order the total degree counts most,
/// and then how far each exponent is below its greatest, from the last variable back. The first variable needs no digit.
pub struct Layout {
    /// Places in an [`Extent`] with the number of their values, the least significant first.
    digits: Vec<(usize, u64)>,
    /// So many of them are low, and they have so many values.
    low: usize,
    pub window: usize,
    implied: usize,
    /// The number of all keys.
    pub size: u128,
}

impl Layout {
    /// `None` if 128 bits are too few. There is at least one variable.
    pub fn new(extent: &Extent, max_window: usize) -> Option<Layout> {
        let n = extent.0.len() - 1;
        let width = |j: usize| extent.0[j].1.abs_diff(extent.0[j].0) + 1;
        let implied = (0..n).find(|&j| width(j) > 1).unwrap_or(0);
        let digits: Vec<(usize, u64)> = (implied + 1..=n).map(|j| (j, width(j))).filter(|digit| digit.1 > 1).collect();
        let size = digits.iter().try_fold(1u128, |size, digit| size.checked_mul(digit.1.into()))?;
        let (mut low, mut window) = (0, 1);
        while let Some(&(_, width)) = digits.get(low).filter(|digit| digit.1 <= (max_window / window) as u64) {
            (low, window) = (low + 1, window * width as usize);
        }
        Some(Layout { digits, low, window, implied, size })
    }

    /// Each polynomial counts its digits from the ends of its own extent, so those of a product are sums.
    pub fn pack(&self, f: &Polynomial, extent: &Extent) -> Chunks {
        let mut packed = Chunks { chunks: Vec::new(), lows: Vec::with_capacity(f.len()) };
        let (low, high) = self.digits.split_at(self.low);
        for (exponent, _) in f.terms() {
            let digit = |j: usize| match exponent.get(j) {
                Some(e) => (extent.0[j].1 - e) as u64,
                None => (exponent.iter().sum::<i64>() - extent.0[j].0) as u64,
            };
            let high = high.iter().rev().fold(0, |key, &(j, width)| key * u128::from(width) + u128::from(digit(j)));
            packed.push(high, low.iter().rev().fold(0, |key, &(j, width)| key * width + digit(j)) as u32);
        }
        packed
    }

    pub fn decoder<'a>(&'a self, extent: &'a Extent) -> Decoder<'a> {
        Decoder { layout: self, extent, high: None, entries: extent.0.iter().map(|range| range.0).collect() }
    }
}

/// Turns keys into exponents, and takes the high digits of a chunk apart only once.
pub struct Decoder<'a> {
    layout: &'a Layout,
    extent: &'a Extent,
    high: Option<u128>,
    /// The exponents, and their sum.
    entries: Vec<i64>,
}

impl Decoder<'_> {
    #[inline]
    fn set(&mut self, j: usize, digit: i64) {
        let (low, high) = self.extent.0[j];
        self.entries[j] = if j + 1 == self.entries.len() { low + digit } else { high - digit };
    }

    #[inline]
    pub fn exponent(&mut self, high: u128, mut low: u32) -> &[i64] {
        let (layout, n) = (self.layout, self.entries.len() - 1);
        if self.high.replace(high) != Some(high) {
            let mut rest = high;
            for &(j, width) in &layout.digits[layout.low..] {
                self.set(j, (rest % u128::from(width)) as i64);
                rest /= u128::from(width);
            }
        }
        for &(j, width) in &layout.digits[..layout.low] {
            self.set(j, (low % width as u32).into());
            low /= width as u32;
        }
        self.entries[layout.implied] += self.entries[n] - self.entries[..n].iter().sum::<i64>();
        &self.entries[..n]
    }
}
