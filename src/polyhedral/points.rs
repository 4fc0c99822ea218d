//! The points of several polytopes under one numbering, and those that are lowest for a weight.

use super::bits;
use super::support::Support;
use super::word::{Overflow, Word, carry_bits, words};
use crate::job;
use crate::number::IBig;
use std::ops::Range;

/// The weights that are tried at once, one in each lane of a vector.
const LANES: usize = 8;

/// Where the points of one polytope are in a set of points.
pub struct PointRange {
    pub points: Range<usize>,
    /// The positions of words, each with its bits.
    masks: Vec<(usize, u64)>,
}

impl PointRange {
    fn new(points: Range<usize>) -> PointRange {
        let mask =
            |k: usize| points.clone().filter(|point| point / 64 == k).fold(0, |mask, point| mask | 1 << (point % 64));
        PointRange { masks: (points.start / 64..points.end.div_ceil(64)).map(|k| (k, mask(k))).collect(), points }
    }

    #[inline(always)]
    pub fn count_in(&self, set: &[u64]) -> usize {
        match self.masks[..] {
            [(k, mask)] => (set[k] & mask).count_ones() as usize,
            _ => self.masks.iter().map(|&(k, mask)| (set[k] & mask).count_ones() as usize).sum(),
        }
    }

    #[inline(always)]
    pub fn for_each_in(&self, set: &[u64], mut visit: impl FnMut(usize)) {
        self.masks.iter().for_each(|&(k, mask)| bits::for_each_in(k, set[k] & mask, &mut visit));
    }
}

pub struct PointTable<W> {
    pub polytopes: Vec<PointRange>,
    /// The length of a set of points.
    pub words: usize,
    /// Each point, followed by -1.
    pub inequalities: Vec<Vec<W>>,
    /// A bound on their bits.
    pub height: u32,
    /// For each point, the coordinates in which it differs from the one before it in its polytope, and by how much.
    steps: Vec<Vec<(usize, i64)>>,
}

/// Buffers for [`PointTable::lowest`].
pub struct Lanes<T> {
    weights: Vec<[T; LANES]>,
    values: Vec<[T; LANES]>,
    /// In half words.
    lowest: Vec<[u32; LANES]>,
}

impl<T> Default for Lanes<T> {
    fn default() -> Self {
        Lanes { weights: Vec::new(), values: Vec::new(), lowest: Vec::new() }
    }
}

impl<W: Word> PointTable<W> {
    pub fn new(supports: &[Support]) -> Self {
        let (mut polytopes, mut inequalities, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for support in supports {
            polytopes.push(PointRange::new(steps.len()..steps.len() + support.len()));
            for (k, point) in support.iter().enumerate() {
                inequalities.push(point.iter().chain(&[-1]).map(|&x| W::from(x)).collect());
                let step = point.iter().zip(&support[k.max(1) - 1]).map(|(x, before)| x - before);
                steps.push(step.enumerate().filter(|&(_, x)| x != 0).collect());
            }
        }
        let height = supports.iter().flatten().map(|point| i64::height(point)).max().unwrap_or(0).max(1);
        PointTable { polytopes, words: steps.len().div_ceil(64).max(1), inequalities, height, steps }
    }

    /// The points of the polytopes on which some weights are constant.
    pub fn level_on(&self, lines: &[Vec<W>]) -> Result<Vec<u64>, Overflow> {
        lines.iter().try_for_each(|line| W::require(W::height(line) + self.height + 1 + carry_bits(line.len())))?;
        let is_level = |point: usize| {
            let rise = |line: &Vec<W>| {
                self.steps[point].iter().fold(W::from(0), |sum, &(j, x)| sum.plus(&line[j].times(&x.into())))
            };
            lines.iter().all(|line| rise(line).signum().is_eq())
        };
        let mut level = vec![0; self.words];
        for polytope in self.polytopes.iter().filter(|polytope| polytope.points.clone().all(is_level)) {
            polytope.points.clone().for_each(|point| bits::insert(&mut level, point));
        }
        Ok(level)
    }

    /// The sets of the lowest points for some weights, one after the other.
    pub fn lowest_for(&self, rays: &[Vec<IBig>]) -> Result<Vec<u64>, Overflow> {
        let (all, mut sets): (Vec<usize>, _) = ((0..rays.len()).collect(), vec![0; rays.len() * self.words]);
        let (n, rays) = (rays.first().map_or(0, Vec::len), words::<W>(rays)?.concat());
        job::vectorized!(self.lowest((&rays, n), &all, &mut sets, &mut Lanes::default())).map(|()| sets)
    }

    /// Writes the sets of the lowest points for some of the `rays`, which have `n` coordinates each, to their places in `sets`.
    #[inline(always)]
    pub fn lowest(
        &self,
        (rays, n): (&[W], usize),
        chosen: &[usize],
        sets: &mut [u64],
        small: &mut Lanes<i32>,
    ) -> Result<(), Overflow> {
        for chosen in chosen.chunks(LANES) {
            let height = chosen.iter().map(|&r| W::height(&rays[r * n..][..n])).max().unwrap_or(0);
            // A sum of steps is the value of a difference of two points, with some coordinates from a third.
            let height = height + self.height + 1 + carry_bits(n);
            let mut large = Lanes::default();
            let lowest = if height < i32::BITS {
                small.fill(rays, n, chosen, 0, |x| x.to_float() as i32);
                small.find(self, 0, |sum, w, x| sum + w * x as i32)
            } else {
                W::require(height)?;
                large.fill(rays, n, chosen, W::from(0), W::clone);
                large.find(self, W::from(0), |sum, w, x| sum.plus(&w.times(&x.into())))
            };
            for (lane, &r) in chosen.iter().enumerate() {
                for (word, halves) in sets[r * self.words..].iter_mut().zip(lowest.chunks_exact(2)) {
                    *word = u64::from(halves[0][lane]) | u64::from(halves[1][lane]) << 32;
                }
            }
        }
        Ok(())
    }
}

impl<T: Clone + Ord> Lanes<T> {
    #[inline(always)]
    fn fill<W>(&mut self, rays: &[W], n: usize, chosen: &[usize], zero: T, convert: impl Fn(&W) -> T) {
        self.weights.resize(n, std::array::from_fn(|_| zero.clone()));
        for (lane, &r) in chosen.iter().enumerate() {
            self.weights.iter_mut().zip(&rays[r * n..]).for_each(|(column, x)| column[lane] = convert(x));
        }
    }

    #[inline(always)]
    fn find<W>(&mut self, points: &PointTable<W>, zero: T, add_product: impl Fn(&T, &T, i64) -> T) -> &[[u32; LANES]] {
        let zero: [T; LANES] = std::array::from_fn(|_| zero.clone());
        self.values.resize(points.steps.len(), zero.clone());
        self.lowest.clear();
        self.lowest.resize(2 * points.words, [0; LANES]);
        for polytope in &points.polytopes {
            let (mut value, mut least) = (zero.clone(), zero.clone());
            for point in polytope.points.clone() {
                for &(j, x) in &points.steps[point] {
                    let weights = &self.weights[j];
                    (0..LANES).for_each(|lane| value[lane] = add_product(&value[lane], &weights[lane], x));
                }
                (0..LANES).for_each(|lane| least[lane] = (&least[lane]).min(&value[lane]).clone());
                self.values[point] = value.clone();
            }
            for point in polytope.points.clone() {
                let (values, lowest, bit) =
                    (self.values[point].clone(), &mut self.lowest[point / 32], 1 << (point % 32));
                (0..LANES).for_each(|lane| lowest[lane] |= if values[lane] == least[lane] { bit } else { 0 });
            }
        }
        &self.lowest
    }
}
