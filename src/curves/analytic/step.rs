//! One step of analytic continuation, in ball arithmetic.
//!
//! A sheet is analytic and bounded on a disk round x that holds no critical value. So Cauchy's estimate bounds what its Taylor
//! polynomial leaves out. If Rouché's theorem shows that only one root is near the sum, that root is the continuation.

use crate::certify::{Ball, Bound, Midpoint, log_distance, log_sum};
use crate::job;
use crate::number::{Field, Number};
use crate::numeric::compiled::Arithmetic;
use crate::poly::Polynomial;

const MAX_NEWTON_STEPS: usize = 40;

/// In log2, how much closer the sheets may well be after a step.
const SHRINKING: f64 = 6.0;

/// The terms of a polynomial in x whose whole Taylor series costs little.
const SHORT: usize = 64;

/// In log2, the size of a disk relative to its isolation. Newton's method converges from all of it.
const MARGIN: f64 = -3.0;

/// Where one sheet is.
#[derive(Clone)]
pub struct RootDisk {
    pub centre: Number,
    /// In log2: the root is within the radius, and no other is within the far larger isolation.
    pub radius: f64,
    pub isolation: f64,
}

impl RootDisk {
    /// Whether a root that is within a radius of a point is sure to be this one.
    pub fn holds(&self, point: &Number, radius: f64) -> bool {
        log_sum(log_distance(&self.centre, point), radius) < self.isolation - 0.01
    }

    /// Of two disks over one x, the one with the larger isolation decides.
    pub fn has_the_root_of(&self, other: &RootDisk) -> bool {
        self.holds(&other.centre, other.radius) || other.holds(&self.centre, self.radius)
    }
}

/// A circle round x, well away from the critical values.
pub struct Circle<'a> {
    pub centre: &'a Number,
    /// In log2: its radius, and a lower bound on the leading coefficient there.
    pub radius: f64,
    pub lead: f64,
}

/// The floats have too few bits.
pub struct Imprecise;

/// A curve in floats of one kind.
pub trait Stepper {
    /// Disks round the roots over x to which Newton's method takes some guesses.
    fn sharpen(&self, x: &Number, guesses: &[Number]) -> Result<Vec<RootDisk>, Imprecise>;

    /// log2 of a bound on all sheets over a circle.
    fn bound(&self, circle: &Circle) -> Result<f64, Imprecise>;

    /// The disks after a step from the centre of a circle with no critical value inside.
    fn step(&self, circle: &Circle, length: &Number, disks: &[RootDisk]) -> Result<Vec<RootDisk>, Imprecise>;
}

pub struct BallCurve<C: Midpoint> {
    /// For each power of y, a polynomial in x.
    rows: Vec<Vec<Ball<C>>>,
    zero: Ball<C>,
    one: Ball<C>,
    bits: usize,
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

    /// The first terms of the series u with `u(0) = 0` on a curve, which has a polynomial in u for each power of s. Each term
    /// cancels what the earlier ones leave.
    fn terms(&self, curve: &[Vec<Ball<C>>], len: usize) -> Option<Vec<Ball<C>>> {
        let (unit, top) = (curve[0][1].inverse(&self.one)?.negated(), curve[0].len());
        let mut powers = vec![vec![self.zero.clone(); len]; top];
        for m in 1..len {
            job::poll();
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
        }
        Some(powers.swap_remove(1))
    }

    /// The same curve with `series + u` in the place of u.
    fn moved(&self, mut curve: Vec<Vec<Ball<C>>>, series: &[Ball<C>]) -> Vec<Vec<Ball<C>>> {
        let (top, len) = (curve[0].len(), series.len());
        curve.resize(len, Vec::new());
        curve.iter_mut().for_each(|column| column.resize(top, self.zero.clone()));
        for done in 0..top {
            for j in (done..top - 1).rev() {
                job::poll();
                for m in 1..len.saturating_sub(j) {
                    let mut term = curve[m][j].clone();
                    (1..=m).for_each(|k| term.accumulate(&series[k], &curve[m - k][j + 1]));
                    curve[m][j] = term;
                }
            }
        }
        curve
    }

    /// The sum at s = 1 of so many terms of the sheet through a root. Where sheets move side by side, the radii of the terms
    /// grow far faster than their errors. If they pass what is `allowed`, the midpoints are subtracted and the rest is expanded.
    fn sum(&self, columns: &[Vec<Ball<C>>], root: &Ball<C>, len: usize, allowed: f64) -> Option<Ball<C>> {
        let top = self.rows.len().min(len);
        let shifted = |(k, column): (usize, &Vec<Ball<C>>)| self.taylor(column.clone(), root, top.min(len + 1 - k));
        let curve: Vec<Vec<Ball<C>>> = columns.iter().take(len).enumerate().map(shifted).collect();
        let total = |start: &Ball<C>, terms: &[Ball<C>]| {
            let mut sum = start.clone();
            terms.iter().for_each(|term| sum.accumulate(term, &self.one));
            sum
        };
        let terms = self.terms(&curve, len)?;
        let sum = total(root, &terms);
        if sum.radius.log2() < allowed || terms[1].radius.log2() >= allowed {
            return Some(sum);
        }
        let midpoints: Vec<Ball<C>> =
            terms.into_iter().map(|term| Ball::new(term.midpoint, C::Bound::zero())).collect();
        Some(total(&total(root, &midpoints), &self.terms(&self.moved(curve, &midpoints), len)?))
    }

    /// A ball that has a root, as a disk. Let the fibre be the sum of `c_j u^j` at the midpoint, and g the largest
    /// `|c_j/c_1|^(1/(j-1))`. On the circle `|u| = 1/(4g)` the higher terms have at most a third of the size of the linear one.
    /// So it holds one root if `c_0` has less than half.
    fn isolated(&self, fibre: &[Ball<C>], ball: &Ball<C>) -> Option<RootDisk> {
        let terms = self.taylor(fibre.to_vec(), &Ball::new(ball.midpoint.clone(), C::Bound::zero()), fibre.len());
        let unit = terms[1].inverse(&self.one)?.bound();
        let sizes: Vec<f64> = terms.iter().map(|term| (term.bound() * unit).log2()).collect();
        (sizes.iter().chain([&ball.bound().log2()]).all(|size| *size < f64::INFINITY)).then_some(())?;
        let gamma = sizes.iter().skip(2).zip(1..).map(|(size, k)| size / f64::from(k)).fold(i32::MIN.into(), f64::max);
        let (centre, radius) = (ball.midpoint.to_number(), ball.radius.log2());
        // If the constant term is too large, the disk is not known to be small.
        Some(RootDisk {
            centre,
            radius: if sizes[0] < -3.0 - gamma { radius } else { radius.max(sizes[0]) },
            isolation: -2.0 - gamma,
        })
    }

    fn fibre(&self, x: &Number) -> Vec<Ball<C>> {
        self.columns(x, &Number::one(), 1).swap_remove(0)
    }
}

impl<C: Midpoint> Stepper for BallCurve<C> {
    fn sharpen(&self, x: &Number, guesses: &[Number]) -> Result<Vec<RootDisk>, Imprecise> {
        let fibre = self.fibre(x);
        let disk = |guess: &Number| {
            self.isolated(&fibre, &self.newton(&fibre, guess)?).filter(|disk| disk.radius < disk.isolation + MARGIN)
        };
        guesses.iter().map(disk).collect::<Option<_>>().ok_or(Imprecise)
    }

    /// Fujiwara's. Short coefficients are expanded at the centre, so that their cancellation counts.
    fn bound(&self, circle: &Circle) -> Result<f64, Imprecise> {
        let (centre, radius) = (self.ball(circle.centre), C::Bound::exp2(circle.radius));
        let mut largest = f64::from(i32::MIN);
        for (row, gap) in self.rows.iter().rev().zip(0..).skip(1).filter(|(row, _)| !row.is_empty()) {
            let (terms, reach) = match row.len() {
                ..=SHORT => (self.taylor(row.clone(), &centre, row.len()), radius),
                _ => (row.clone(), radius + centre.bound()),
            };
            let size = terms.iter().rev().fold(C::Bound::zero(), |sum, term| sum * reach + term.bound()).log2();
            largest = largest.max(
                (Some(size).filter(|size| *size < f64::INFINITY).ok_or(Imprecise)? - circle.lead) / f64::from(gap),
            );
        }
        Ok(largest + 1.1)
    }

    fn step(&self, circle: &Circle, length: &Number, disks: &[RootDisk]) -> Result<Vec<RootDisk>, Imprecise> {
        let (size, ratio) = (self.bound(circle)?, length.magnitude() - circle.radius + 0.01);
        let tail = |len: usize| size + len as f64 * ratio - (1.0 - ratio.exp2()).log2();
        let terms_for = |isolation: f64| ((isolation + MARGIN - 1.5 - tail(0)) / ratio).ceil().max(2.0) as usize;
        let mut columns =
            self.columns(circle.centre, length, disks.iter().map(|disk| terms_for(disk.isolation)).fold(1, usize::max));
        let (end, mut ends) = (self.fibre(&circle.centre.plus(length)), Vec::new());
        for disk in disks {
            let root = self.newton(&columns[0], &disk.centre).ok_or(Imprecise)?;
            if !disk.holds(&root.midpoint.to_number(), root.radius.log2()) {
                return Err(Imprecise);
            }
            let (mut len, mut isolation) = (terms_for(disk.isolation), disk.isolation);
            ends.push(loop {
                if columns.len() < len && self.rows.iter().any(|row| row.len() > columns.len()) {
                    columns = self.columns(circle.centre, length, len);
                }
                let sum = self.sum(&columns, &root, len, isolation + MARGIN - SHRINKING).ok_or(Imprecise)?;
                let whole = Ball::new(sum.midpoint.clone(), sum.radius + C::Bound::exp2(tail(len)));
                match self.isolated(&end, &whole) {
                    Some(next) if next.radius < next.isolation + MARGIN => break next,
                    _ if sum.radius.log2().partial_cmp(&tail(len)).is_none_or(|order| order.is_gt()) => {
                        return Err(Imprecise);
                    }
                    next => (len, isolation) = (len + 1 + len / 3, next.map_or(isolation, |next| next.isolation)),
                }
            });
        }
        Ok(ends)
    }
}
