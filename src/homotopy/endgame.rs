//! Steering a path from t = 1 to its end at t = 0.
//!
//! The path stops at each power of ten. From there it leaps to 0 if that looks safe, which is how
//! regular paths end. The slopes of `log |x|` against `log t` show a path that diverges. Any other
//! goes round 0 until it closes, and Cauchy's integral gives its end (Morgan, Sommese and Wampler,
//! "Computing Singular Solutions to Nonlinear Analytic Systems").

use super::Vector;
use super::tracker::{Leg, Pilot, Place, Waypoint};
use crate::number::{C64, ComplexDd, Dd, Field};

const SAMPLES: usize = 8;
const MAX_WINDING: usize = 128;
/// Loops are tried from here on.
const LOOP_RADIUS: f64 = 2e-3;
/// The least valuation that is told from 0.
const LEAST_SLOPE: f64 = 0.5 / MAX_WINDING as f64;

#[derive(Clone)]
pub enum Ending {
    /// A step landed on t = 0. Whether the point is a regular root is yet to be seen.
    Landed(Vector),
    /// The mean of a closed loop, and the size of its error.
    Circled {
        end: Vector,
        winding: usize,
        error: f64,
    },
    /// Out of the affine space, or out of the torus if only that counts.
    Diverged,
    Lost,
}

#[derive(Default)]
enum Phase {
    #[default]
    Descending,
    Leaping,
    /// Back from a loop that settled nothing.
    Returning,
    Circling(Vec<Vector>),
}

pub struct Endgame {
    start: Vector,
    torus: bool,
    /// The last stop on the way down.
    last: Option<Place>,
    phase: Phase,
    may_leap: bool,
    /// For each coordinate at the last stop: its slope, and how fast that changes.
    slopes: Vec<(f64, f64)>,
    /// At how many stops in a row the path has looked divergent.
    diverging: usize,
    pub ending: Ending,
}

/// The `k`-th power of `exp(2 pi i/8)`.
fn node(k: usize) -> ComplexDd {
    let half = Dd { hi: std::f64::consts::FRAC_1_SQRT_2, lo: -4.833_646_656_726_457e-17 };
    let base = if k % 2 == 1 { ComplexDd { re: half, im: half } } else { ComplexDd::one() };
    (0..k / 2 % 4).fold(base, |z, _| ComplexDd { re: -z.im, im: z.re })
}

fn size(z: &ComplexDd) -> f64 {
    z.to_c64().l1_norm()
}

/// The largest difference, relative to the coordinates of `base` that are not small.
fn distance(base: &Vector, other: &Vector) -> f64 {
    base.iter().zip(other).map(|(a, b)| size(&a.minus(b)) / size(a).max(1.0)).fold(0.0, f64::max)
}

impl Endgame {
    pub fn new(start: Vector, torus: bool) -> Self {
        let (phase, slopes) = (Phase::Descending, Vec::new());
        Endgame { start, torus, last: None, phase, may_leap: true, slopes, diverging: 0, ending: Ending::Lost }
    }

    /// Makes the next run begin at t = 1 again.
    pub fn restart(&mut self) {
        *self = Endgame::new(std::mem::take(&mut self.start), self.torus);
    }

    /// Makes the next run go on from the last stop, with no more leaps.
    pub fn distrust_landing(&mut self) {
        (self.may_leap, self.phase, self.ending) = (false, Phase::Returning, Ending::Lost);
    }

    fn descend(&mut self) -> Option<Leg> {
        self.phase = Phase::Descending;
        Some(Leg::Follow((self.last.as_ref()?.t.to_c64() * 0.1).into()))
    }

    fn go_back(&mut self) -> Option<Leg> {
        self.phase = Phase::Returning;
        Some(Leg::Begin(self.last.clone()?))
    }

    /// Ends a path that can go no further.
    fn conclude(&mut self) -> Option<Leg> {
        self.ending = if self.diverging >= 2 { Ending::Diverged } else { Ending::Lost };
        None
    }

    fn at_stop(&mut self, waypoint: Waypoint) -> Option<Leg> {
        let Waypoint { place, slopes, reach, epsilon } = waypoint;
        let t = place.t.to_c64().re;
        let slopes: Vec<(f64, f64)> = slopes.iter().map(|(slope, drift)| (slope.re, drift.norm())).collect();
        let outward = |slope: f64| if self.torus { slope.abs() } else { -slope };
        // A large finite root looks the same at first, but then its slope drifts more and more.
        let settled = slopes.iter().zip(&self.slopes).any(|(&(slope, drift), &(before, earlier))| {
            let steady = drift < 0.05 * slope.abs() && (slope - before).abs() < 0.2 * slope.abs();
            outward(slope) > LEAST_SLOPE && steady && (drift < earlier || drift < 1e-3 * slope.abs())
        });
        self.diverging = if settled { self.diverging + 1 } else { 0 };
        let bounded = slopes.iter().all(|&(slope, _)| outward(slope) < LEAST_SLOPE || slope > 0.0 && !settled);
        let overflowing = place.x.iter().any(|x| size(x) > 1e40 || self.torus && size(x) < 1e-40);
        (self.slopes, self.last) = (slopes, Some(place.clone()));
        if t < epsilon.powf(0.75) || overflowing {
            self.conclude()
        } else if self.may_leap && reach > t && t < 1.0 {
            self.phase = Phase::Leaping;
            Some(Leg::Leap(ComplexDd::zero()))
        } else if t < LOOP_RADIUS && bounded && (!self.may_leap || t < 0.01 * LOOP_RADIUS) {
            self.phase = Phase::Circling(Vec::new());
            Some(Leg::Sample(place.t))
        } else {
            self.descend()
        }
    }

    fn on_loop(&mut self, mut samples: Vec<Vector>, waypoint: Waypoint) -> Option<Leg> {
        let (x, noise) = (waypoint.place.x, waypoint.epsilon.powf(0.6));
        if samples.len().is_multiple_of(SAMPLES) && !samples.is_empty() {
            let closed = (0..x.len()).all(|j| {
                let gap = |other: &Vector| size(&other[j].minus(&samples[0][j]));
                gap(&x) <= 1e-3 * samples.iter().map(gap).fold(0.0, f64::max) + noise * size(&x[j]).max(1e-3)
            });
            if closed {
                return self.integrate(&samples, noise);
            } else if samples.len() >= SAMPLES * MAX_WINDING {
                return self.go_back();
            }
        }
        samples.push(x);
        let next = self.last.as_ref()?.t.times(&node(samples.len()));
        self.phase = Phase::Circling(samples);
        Some(Leg::Sample(next))
    }

    /// The mean is the end, unless negative powers show that the loop holds a pole or other branch points.
    fn integrate(&mut self, samples: &[Vector], noise: f64) -> Option<Leg> {
        let (count, winding) = (samples.len(), samples.len() / SAMPLES);
        let share = ComplexDd::from_i64(count as i64).reciprocal();
        let mean = |j: usize| samples.iter().fold(ComplexDd::zero(), |sum, x| sum.plus(&x[j])).times(&share);
        let end: Vector = (0..samples[0].len()).map(mean).collect();
        let negative_part = |j: usize, k: usize| {
            let turn = |s: usize| C64::cis(std::f64::consts::TAU * (s * k % count) as f64 / count as f64);
            let sum: C64 = samples.iter().enumerate().map(|(s, x)| x[j].minus(&end[j]).to_c64() * turn(s)).sum();
            sum.norm() / count as f64 / size(&end[j]).max(1.0)
        };
        let parts = (0..end.len()).flat_map(|j| (1..=winding).map(move |k| (j, k)));
        let error = parts.map(|(j, k)| negative_part(j, k)).fold(0.0, f64::max);
        // The angles above are machine floats, which limits what they can show.
        if error > noise + 1e-15 * distance(&end, &samples[0]) {
            return self.go_back();
        }
        self.ending = Ending::Circled { end, winding, error: noise };
        None
    }
}

impl Pilot for Endgame {
    fn path(&self) -> usize {
        0
    }

    fn first(&mut self) -> Place {
        self.last.clone().unwrap_or_else(|| Place { x: self.start.clone(), t: ComplexDd::one() })
    }

    fn next(&mut self, reached: Option<Waypoint>) -> Option<Leg> {
        match (std::mem::take(&mut self.phase), reached) {
            (Phase::Descending, Some(waypoint)) => self.at_stop(waypoint),
            (Phase::Descending | Phase::Returning, None) => self.conclude(),
            (Phase::Leaping, Some(waypoint)) => {
                self.ending = Ending::Landed(waypoint.place.x);
                None
            }
            (Phase::Returning, Some(_)) | (Phase::Leaping, None) => self.descend(),
            (Phase::Circling(samples), Some(waypoint)) => self.on_loop(samples, waypoint),
            (Phase::Circling(_), None) => self.go_back(),
        }
    }
}
