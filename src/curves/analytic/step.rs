//! One step of analytic continuation, in ball arithmetic.
//!
//! Each sheet is analytic and bounded on a disk round x that holds no critical value. So Cauchy's estimate bounds what its
//! Taylor polynomial leaves out. If the disks round the sums are disjoint, each holds one root, and it is the continuation.

use crate::certify::{Ball, Bound, Midpoint, log_distance, log_sum};
use crate::job;
use crate::number::{Field, Number};
use crate::numeric::compiled::Arithmetic;
use crate::poly::Polynomial;

const MAX_NEWTON_STEPS: usize = 40;

/// Where one sheet is.
#[derive(Clone)]
pub struct RootDisk {
    pub centre: Number,
    /// In log2.
    pub radius: f64,
}

impl RootDisk {
    /// The factor 2 covers the rounding of the distance.
    pub fn meets(&self, other: &RootDisk) -> bool {
        log_distance(&self.centre, &other.centre) <= log_sum(self.radius, other.radius) + 1.0
    }
}

pub struct Stride<'a> {
    pub from: &'a Number,
    pub length: &'a Number,
    /// In log2, a bound on the sheets on a disk, and the ratio of the length to its radius.
    pub size: f64,
    pub ratio: f64,
}

/// The floats have too few bits.
pub struct Imprecise;

/// A curve in floats of one kind.
pub trait Stepper {
    /// Small disks round the roots over x, from guesses for which Newton's method converges. They are disjoint.
    fn sharpen(&self, x: &Number, guesses: &[RootDisk]) -> Result<Vec<RootDisk>, Imprecise>;

    /// The disks at the end of a stride, from those at its start. Each is far smaller than the distance to the others.
    fn step(&self, stride: &Stride, disks: &[RootDisk]) -> Result<Vec<RootDisk>, Imprecise>;
}

pub struct BallCurve<C: Midpoint> {
    /// For each power of y, a polynomial in x.
    rows: Vec<Vec<Ball<C>>>,
    zero: Ball<C>,
    one: Ball<C>,
    bits: usize,
}

/// For each disk, log2 of a radius that is far smaller than the distance to the others, so that Newton's method converges.
fn allowances(disks: &[RootDisk]) -> Vec<f64> {
    let mut nearest = vec![f64::INFINITY; disks.len()];
    for i in 0..disks.len() {
        for j in 0..i {
            let distance = log_distance(&disks[i].centre, &disks[j].centre);
            (nearest[i], nearest[j]) = (nearest[i].min(distance), nearest[j].min(distance));
        }
    }
    nearest.iter().map(|distance| distance - 3.0 - (disks.len() as f64).log2()).collect()
}

fn are_small(disks: &[RootDisk]) -> bool {
    disks.iter().zip(allowances(disks)).all(|(disk, allowed)| disk.radius < allowed)
}

impl<C: Midpoint> BallCurve<C> {
    pub fn new(curve: &Polynomial, bits: usize) -> Self {
        let exactly = |n: i64| Ball::new(C::rounded(&Number::from_i64(n), bits), C::Bound::zero());
        let mut balls = BallCurve { rows: Vec::new(), zero: exactly(0), one: exactly(1), bits };
        balls.rows = vec![Vec::new(); curve.exponent_range(1).1 as usize + 1];
        for (power, row) in curve.coefficients_in(1) {
            balls.rows[power as usize] = row.to_dense(0).iter().map(|c| balls.ball(&c.to_float(bits + 16))).collect();
        }
        balls
    }

    /// For a float whose last bits may be wrong.
    fn ball(&self, c: &Number) -> Ball<C> {
        Ball::enclosing(c, C::Bound::exp2(2.0 - c.precision().unwrap_or(self.bits) as f64), self.bits)
    }

    /// The first Taylor coefficients of a polynomial at a point.
    fn taylor(&self, mut f: Vec<Ball<C>>, at: &Ball<C>, len: usize) -> Vec<Ball<C>> {
        for done in 0..len.min(f.len()) {
            for k in (done..f.len() - 1).rev() {
                let (low, high) = f.split_at_mut(k + 1);
                low[k].accumulate(at, &high[0]);
            }
        }
        f.resize(len, self.zero.clone());
        f
    }

    /// The curve at `x + length * s`: for each of the first powers of s, a polynomial in y.
    fn columns(&self, x: &Number, length: &Number, len: usize) -> Vec<Vec<Ball<C>>> {
        let (x, length) = (self.ball(x), self.ball(length));
        let len = len.min(self.rows.iter().map(Vec::len).max().unwrap_or(0));
        let rows: Vec<Vec<Ball<C>>> = self.rows.iter().map(|row| self.taylor(row.clone(), &x, len)).collect();
        let (mut columns, mut power) = (Vec::new(), self.one.clone());
        for k in 0..len {
            columns.push(rows.iter().map(|row| row[k].product(&power)).collect());
            power = power.product(&length);
        }
        columns
    }

    /// The disk round y with the radius `n |f/f'|` holds a root.
    fn newton(&self, fibre: &[Ball<C>], guess: &Number) -> Option<Ball<C>> {
        let (mut y, mut last) = (C::rounded(guess, self.bits), f64::INFINITY);
        for _ in 0..MAX_NEWTON_STEPS {
            let local = self.taylor(fibre.to_vec(), &Ball::new(y.clone(), C::Bound::zero()), 2);
            let correction = local[0].product(&local[1].inverse(&self.one)?);
            let size = correction.bound().log2();
            if !correction.excludes_zero() || size > last - 1.0 {
                let degree = C::Bound::exp2((fibre.len() as f64).log2());
                return (size < f64::INFINITY).then(|| Ball::new(y, degree * correction.bound()));
            }
            (y, last) = (y.minus(&correction.midpoint), size);
        }
        None
    }

    /// The sum at s = 1 of so many terms of the sheet through a root. With `y = root + u`, each term of u cancels what
    /// the earlier ones leave of the curve.
    fn sum(&self, columns: &[Vec<Ball<C>>], root: &Ball<C>, len: usize) -> Option<Ball<C>> {
        job::poll();
        let top = self.rows.len().min(len.max(2));
        let shifted = |(k, column): (usize, &Vec<Ball<C>>)| self.taylor(column.clone(), root, top.min(len + 1 - k));
        let curve: Vec<Vec<Ball<C>>> = columns.iter().take(len).enumerate().map(shifted).collect();
        let (unit, mut sum) = (curve[0][1].inverse(&self.one)?.negated(), root.clone());
        let mut powers = vec![vec![self.zero.clone(); len]; top];
        powers[0][0] = self.one.clone();
        for m in 1..len {
            let mut rest = curve.get(m).map_or_else(|| self.zero.clone(), |column| column[0].clone());
            for j in 1..top.min(m + 1) {
                if j > 1 {
                    let mut term = self.zero.clone();
                    (1..=m + 1 - j).for_each(|k| term.accumulate(&powers[1][k], &powers[j - 1][m - k]));
                    powers[j][m] = term;
                }
                for k in usize::from(j == 1)..curve.len().min(m + 1 - j) {
                    rest.accumulate(&curve[k][j], &powers[j][m - k]);
                }
            }
            powers[1][m] = rest.product(&unit);
            sum.accumulate(&powers[1][m], &self.one);
        }
        Some(sum)
    }

    fn roots(&self, x: &Number, guesses: &[RootDisk]) -> Option<Vec<Ball<C>>> {
        let fibre = self.columns(x, &Number::one(), 1).swap_remove(0);
        guesses.iter().map(|guess| self.newton(&fibre, &guess.centre)).collect()
    }

    fn disks(balls: &[Ball<C>]) -> Option<Vec<RootDisk>> {
        let disk = |ball: &Ball<C>| {
            (ball.bound().log2() < f64::INFINITY)
                .then(|| RootDisk { centre: ball.midpoint.to_number(), radius: ball.radius.log2() })
        };
        balls.iter().map(disk).collect()
    }
}

impl<C: Midpoint> Stepper for BallCurve<C> {
    fn sharpen(&self, x: &Number, guesses: &[RootDisk]) -> Result<Vec<RootDisk>, Imprecise> {
        self.roots(x, guesses).and_then(|roots| Self::disks(&roots)).filter(|disks| are_small(disks)).ok_or(Imprecise)
    }

    fn step(&self, stride: &Stride, disks: &[RootDisk]) -> Result<Vec<RootDisk>, Imprecise> {
        let roots = self.roots(stride.from, disks).ok_or(Imprecise)?;
        let sharp = Self::disks(&roots).ok_or(Imprecise)?;
        // A small disk has the root of its own large one if it meets no other.
        let is_own = |i: usize| (0..disks.len()).all(|j| i == j || !sharp[i].meets(&disks[j]));
        if !(0..disks.len()).all(is_own) {
            return Err(Imprecise);
        }
        let tail = |len: usize| stride.size + len as f64 * stride.ratio - (1.0 - stride.ratio.exp2()).log2();
        let terms_for = |allowed: &f64| ((allowed - 2.0 - tail(0)) / stride.ratio).ceil().max(2.0) as usize;
        let mut lens: Vec<usize> = allowances(disks).iter().map(terms_for).collect();
        loop {
            let columns = self.columns(stride.from, stride.length, lens.iter().copied().fold(1, usize::max));
            let sums: Option<Vec<_>> =
                roots.iter().zip(&lens).map(|(root, &len)| self.sum(&columns, root, len)).collect();
            let mut ends = sums.and_then(|sums| Self::disks(&sums)).ok_or(Imprecise)?;
            let mut is_short = false;
            for ((allowed, end), len) in allowances(&ends).into_iter().zip(&mut ends).zip(&mut lens) {
                if end.radius >= allowed - 1.5 {
                    return Err(Imprecise);
                }
                end.radius = log_sum(end.radius, tail(*len));
                if end.radius >= allowed {
                    (*len, is_short) = (*len + 1 + *len / 3, true);
                }
            }
            if !is_short {
                return Ok(ends);
            }
        }
    }
}
