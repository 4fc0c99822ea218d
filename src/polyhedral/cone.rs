//! Half-open cones in double description: generators, and the inequalities that each ray meets.
//!
//! A half-open cone is empty exactly when one strict inequality is tight on all rays of its closure,
//! so that takes no linear programming. Vectors have one more coordinate than the weights: a height,
//! which stands for the minimum of the polynomial that is being intersected.

use super::word::{Overflow, Word, carry_bits};
use crate::number::IBig;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

#[derive(Clone, Serialize, Deserialize)]
pub struct Cone<W> {
    /// The length of a vector, height included.
    width: usize,
    lineality: Vec<Vec<W>>,
    rays: Vec<W>,
    /// For each ray, `words` words with a bit for each inequality that is tight on it.
    tight: Vec<u64>,
    words: usize,
    strict: Vec<u64>,
    inequalities: usize,
    /// The dimension of the space with all heights so far, less that of the lineality space.
    ambient: usize,
}

#[inline(always)]
fn has_bit(bits: &[u64], index: usize) -> bool {
    bits[index / 64] >> (index % 64) & 1 == 1
}

#[inline(always)]
fn set_bit(bits: &mut [u64], index: usize) {
    bits[index / 64] |= 1 << (index % 64);
}

/// Buffers that the cuts of one thread share.
pub struct Scratch<W> {
    slacks: Vec<W>,
    sides: [Vec<usize>; 2],
    common: Vec<u64>,
}

impl<W> Default for Scratch<W> {
    fn default() -> Self {
        Scratch { slacks: Vec::new(), sides: Default::default(), common: Vec::new() }
    }
}

impl<W: Word> Cone<W> {
    /// The linear space with this basis of weights in `n` dimensions, or its half with a first coordinate that is not negative.
    pub fn space(n: usize, basis: &[Vec<IBig>], is_half: bool) -> Result<Self, Overflow> {
        let basis = basis.iter().map(|row| row.iter().map(W::from_big).collect()).collect::<Result<_, _>>()?;
        let first = is_half.then(|| (0..n).map(|j| W::from(i64::from(j == 0))).collect());
        Cone::bounded(n, basis, first.as_slice(), &mut Scratch::default())
    }

    /// The part of a linear space on which some forms are not negative.
    #[inline(always)]
    pub fn bounded(
        n: usize,
        mut basis: Vec<Vec<W>>,
        forms: &[Vec<W>],
        scratch: &mut Scratch<W>,
    ) -> Result<Self, Overflow> {
        basis.iter_mut().for_each(|line| line.push(W::from(0)));
        let (words, rays, tight) = (forms.len().div_ceil(64).max(1), Vec::new(), Vec::new());
        let mut cone = Cone {
            width: n + 1,
            lineality: basis,
            rays,
            tight,
            words,
            strict: vec![0; words],
            inequalities: 0,
            ambient: 0,
        };
        for form in forms {
            crate::job::poll();
            W::require(2 * cone.height() + W::height(form) + carry_bits(n) + 1)?;
            if !cone.cut_lineality(form) {
                cone.cut(form, scratch);
            }
            cone.inequalities += 1;
        }
        Ok(cone)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.tight.len() / self.words
    }

    /// The weight of a ray, without its height.
    #[inline(always)]
    pub fn ray(&self, r: usize) -> &[W] {
        &self.rays[r * self.width..][..self.width - 1]
    }

    #[inline(always)]
    fn bits(&self, r: usize) -> &[u64] {
        &self.tight[r * self.words..][..self.words]
    }

    pub fn is_pointed(&self) -> bool {
        self.lineality.is_empty()
    }

    /// For each inequality, the rays on which it is tight.
    pub fn walls(&self) -> impl Iterator<Item = Vec<u32>> {
        let on_wall = |k| (0..self.len()).filter(|&r| has_bit(self.bits(r), k)).map(|r| r as u32).collect();
        (0..self.inequalities).map(on_wall)
    }

    /// The points below the graph of `w -> min(a . w)` over this cone. Each inequality is a point
    /// `a` followed by -1, and `height` bounds their bits.
    #[inline(always)]
    pub fn below(&self, inequalities: &[Vec<W>], height: u32, scratch: &mut Scratch<W>) -> Result<Self, Overflow> {
        let (first, words) = (self.inequalities, (self.inequalities + inequalities.len()).div_ceil(64));
        let widened =
            |bits: &[u64], out: &mut Vec<u64>| out.extend((0..words).map(|k| bits.get(k).copied().unwrap_or(0)));
        let room = 4 * self.len() + 8;
        let mut cone = Cone {
            lineality: self.lineality.clone(),
            rays: Vec::with_capacity(room * self.width),
            tight: Vec::with_capacity(room * words),
            words,
            strict: Vec::with_capacity(words),
            inequalities: first + 1,
            ambient: self.ambient + 1,
            width: self.width,
        };
        widened(&self.strict, &mut cone.strict);
        // The ray that points down is tight on all earlier inequalities.
        cone.rays.extend((1..=self.width).map(|j| W::from(-i64::from(j == self.width))));
        cone.tight.resize(words, 0);
        (0..first).for_each(|k| set_bit(&mut cone.tight, k));
        cone.rays.extend_from_slice(&self.rays);
        for r in 0..self.len() {
            widened(self.bits(r), &mut cone.tight);
            set_bit(&mut cone.tight[(r + 1) * words..], first);
        }
        let growth = height + carry_bits(self.width);
        W::require(cone.height() + growth)?;
        let vectors =
            cone.rays.chunks_exact_mut(self.width).skip(1).chain(cone.lineality.iter_mut().map(Vec::as_mut_slice));
        for vector in vectors {
            vector[self.width - 1] = W::dot(&vector[..self.width - 1], &inequalities[0]);
        }
        for inequality in &inequalities[1..] {
            crate::job::poll();
            W::require(2 * cone.height() + growth + 1)?;
            if !cone.cut_lineality(inequality) {
                cone.cut(inequality, scratch);
            }
            cone.inequalities += 1;
        }
        Ok(cone)
    }

    #[inline(always)]
    pub fn height(&self) -> u32 {
        self.lineality.iter().fold(W::height(&self.rays), |height, line| height.max(W::height(line)))
    }

    /// If the inequality crosses the lineality space, turns one line of it into a ray.
    fn cut_lineality(&mut self, inequality: &[W]) -> bool {
        let Some(crossing) = self.lineality.iter().position(|line| W::dot(line, inequality).signum().is_ne()) else {
            return false;
        };
        let mut ray = self.lineality.swap_remove(crossing);
        if W::dot(&ray, inequality).signum().is_lt() {
            ray.iter_mut().for_each(|x| *x = W::from(0).minus(x));
        }
        let scale = W::dot(&ray, inequality);
        // Moving along that line puts every other generator on the hyperplane.
        for vector in self.rays.chunks_exact_mut(self.width).chain(self.lineality.iter_mut().map(Vec::as_mut_slice)) {
            let slack = W::dot(vector, inequality);
            vector.iter_mut().zip(&ray).for_each(|(x, r)| *x = x.times(&scale).minus(&r.times(&slack)));
            W::make_primitive(vector);
        }
        self.tight.chunks_exact_mut(self.words).for_each(|bits| set_bit(bits, self.inequalities));
        let start = self.tight.len();
        self.tight.resize(start + self.words, 0);
        (0..self.inequalities).for_each(|k| set_bit(&mut self.tight[start..], k));
        self.rays.extend(ray);
        self.ambient += 1;
        true
    }

    /// One step of the double description method.
    #[inline(always)]
    fn cut(&mut self, inequality: &[W], scratch: &mut Scratch<W>) {
        let (count, width, words) = (self.len(), self.width, self.words);
        let Scratch { slacks, sides: [inside, outside], common } = scratch;
        slacks.clear();
        inside.clear();
        outside.clear();
        for (r, ray) in self.rays.chunks_exact(width).enumerate() {
            slacks.push(W::dot(ray, inequality));
            match slacks[r].signum() {
                Ordering::Greater => inside.push(r),
                Ordering::Less => outside.push(r),
                Ordering::Equal => set_bit(&mut self.tight[r * words..], self.inequalities),
            }
        }
        common.resize(words, 0);
        for &q in outside.iter() {
            crate::job::poll();
            for &p in inside.iter() {
                let adjacent = match words {
                    1 => self.are_adjacent(p, q, count, &mut common[..1]),
                    2 => self.are_adjacent(p, q, count, &mut common[..2]),
                    _ => self.are_adjacent(p, q, count, common),
                };
                if adjacent {
                    set_bit(common, self.inequalities);
                    self.tight.extend_from_slice(common);
                    let start = self.rays.len();
                    self.rays.extend_from_within(q * width..(q + 1) * width);
                    let (old, new) = self.rays.split_at_mut(start);
                    let pairs = new.iter_mut().zip(&old[p * width..]);
                    pairs.for_each(|(x, y)| *x = x.times(&slacks[p]).minus(&y.times(&slacks[q])));
                    W::make_primitive(new);
                }
            }
        }
        for &q in outside.iter().rev() {
            let last = self.len() - 1;
            (0..width).for_each(|j| self.rays.swap(q * width + j, last * width + j));
            self.tight.copy_within(last * words.., q * words);
            self.rays.truncate(last * width);
            self.tight.truncate(last * words);
        }
    }

    /// Whether no other of the first `count` rays lies in the face that two rays span. Leaves the
    /// inequalities of that face in `common`.
    #[inline(always)]
    fn are_adjacent(&self, p: usize, q: usize, count: usize, common: &mut [u64]) -> bool {
        let words = common.len();
        let (a, b) = (&self.tight[p * words..][..words], &self.tight[q * words..][..words]);
        (0..words).for_each(|k| common[k] = a[k] & b[k]);
        if common.iter().map(|bits| bits.count_ones() as usize).sum::<usize>() + 2 < self.ambient {
            return false;
        }
        let in_face = |bits: &[u64]| bits.iter().zip(common.iter()).fold(0, |missing, (b, c)| missing | (c & !b)) == 0;
        self.tight[..count * words].chunks_exact(words).map(|bits| u32::from(in_face(bits))).sum::<u32>() == 2
    }

    /// Splits the part of the graph where the minimum of the last `points` inequalities is taken at
    /// least twice into disjoint half-open faces, by the first two that take it.
    #[inline(always)]
    pub fn corners(&self, points: usize) -> Vec<Corner> {
        let first = self.inequalities - points;
        let (mut corners, mut common, mut on_first) = (Vec::new(), vec![0; self.words], Vec::new());
        let (mut strict, mut earlier) = (self.strict.clone(), self.strict.clone());
        for i in first..self.inequalities {
            on_first.clear();
            on_first.extend((0..self.len()).filter(|&r| has_bit(self.bits(r), i)));
            strict.copy_from_slice(&earlier);
            // With no ray the face is the lineality space, which only the very first pair can have.
            for j in i + 1..if on_first.is_empty() { self.inequalities.min(first + 2) } else { self.inequalities } {
                let rays = on_first.iter().copied().filter(|&r| has_bit(self.bits(r), j));
                common.copy_from_slice(&strict);
                rays.clone().for_each(|r| common.iter_mut().zip(self.bits(r)).for_each(|(c, b)| *c &= b));
                if common.iter().all(|&bits| bits == 0) {
                    corners.push(Corner {
                        points: [i - first, j - first],
                        rays: rays.collect(),
                        strict: strict.clone(),
                    });
                }
                set_bit(&mut strict, j);
            }
            set_bit(&mut earlier, i);
        }
        corners
    }

    #[inline(always)]
    pub fn face(&self, corner: Corner) -> Self {
        let mut rays = Vec::with_capacity(corner.rays.len() * self.width);
        let mut tight = Vec::with_capacity(corner.rays.len() * self.words);
        for &r in &corner.rays {
            rays.extend_from_slice(&self.rays[r * self.width..][..self.width]);
            tight.extend_from_slice(self.bits(r));
        }
        Cone { lineality: self.lineality.clone(), rays, tight, strict: corner.strict, ..*self }
    }
}

/// A nonempty half-open face.
pub struct Corner {
    /// The first two points that take the minimum on it.
    pub points: [usize; 2],
    pub rays: Vec<usize>,
    strict: Vec<u64>,
}

impl Corner {
    /// Puts back the faces that were left out.
    pub fn close(&mut self) {
        self.strict.fill(0);
    }

    pub fn contains_origin(&self) -> bool {
        self.strict.iter().all(|&bits| bits == 0)
    }
}
