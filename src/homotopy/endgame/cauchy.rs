//! Steering a path from t = 1 to its end at t = 0.
//!
//! The path stops at each power of ten. From there it leaps to 0 if that looks safe, which is how
//! regular paths end. The slopes of `log |x|` against `log t` show a path that diverges. Any other
//! goes round 0 until it closes, and Cauchy's integral gives its end (Morgan, Sommese and Wampler,
//! "Computing Singular Solutions to Nonlinear Analytic Systems").

use crate::homotopy::track::tracker::{Leg, PathPoint, Route, Waypoint};
use crate::number::lanes::precision::epsilon;
use crate::number::lanes::scalar::LaneValue;
use crate::number::{ComplexDd, DOUBLE, Field, Number};
use crate::numeric::estimate::Estimate;
use crate::numeric::estimate::Vector;
use serde::{Deserialize, Serialize};

pub const SAMPLES: usize = 8;
pub const MAX_WINDING: usize = 128;

/// They choose what a path tries next. Whoever asked for the path judges its ending.
struct EndgameOptions {
    /// Each stop has this share of the parameter of the one before.
    sample_factor: f64,
    /// Loops are tried from here on, and from here while a leap may still work.
    loop_radius: f64,
    late_loop_radius: f64,
    /// The last stop is at this power of the rounding error.
    depth: f64,
    /// The least valuation that is told from 0.
    least_slope: f64,
    /// A slope is steady if its drift, and its change since the last stop, are below these shares of it.
    steady_drift: f64,
    steady_change: f64,
    /// A drift below this share need not be shrinking.
    negligible_drift: f64,
    /// A loop has closed if its gap is below this share of its diameter.
    closing_gap: f64,
    /// Coordinates count as at least this large when loops are compared.
    floor: f64,
    /// A path stops at this size, or in the torus at its reciprocal, since the tracker steers in machine floats.
    overflow: f64,
}

const ENDGAME: EndgameOptions = EndgameOptions {
    sample_factor: 0.1,
    loop_radius: 2e-3,
    late_loop_radius: 0.01 * 2e-3,
    depth: 0.75,
    least_slope: 0.5 / MAX_WINDING as f64,
    steady_drift: 0.05,
    steady_change: 0.2,
    negligible_drift: 1e-3,
    closing_gap: 1e-3,
    floor: 1e-3,
    overflow: 1e80,
};

#[derive(Clone, Default, Serialize, Deserialize)]
pub enum Ending {
    /// A step landed on t = 0. Whether the point is a regular root is yet to be seen.
    Landed(Estimate),
    /// The mean of a closed loop.
    Circled { point: Estimate, winding: usize },
    /// With the slopes at the last stop.
    Diverged(Vec<f64>),
    #[default]
    Lost,
}

/// How closely the end of a path was looked at.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    pub bits: usize,
    /// At the last stop: log2 of the reciprocal of the parameter, and of how far out the path was.
    pub depth: f64,
    pub size: f64,
}

#[derive(Default, Serialize, Deserialize)]
enum Phase<S> {
    #[default]
    Descending,
    Leaping,
    /// Back from a loop that settled nothing.
    Returning,
    /// Ready for a loop, which another path may make for it.
    Waiting,
    Circling(Vec<Vec<S>>),
}

/// A loop that was made, and what came of it.
#[derive(Serialize, Deserialize)]
pub struct MadeLoop<S> {
    t: f64,
    /// Where each turn began.
    visited: Vec<Vec<S>>,
    ending: Ending,
    next_loop: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Endgame<S> {
    torus: bool,
    bits: usize,
    /// The error that the mean of a loop may have.
    tolerance: f64,
    /// The start, and then the last stop on the way down.
    last: PathPoint<S>,
    phase: Phase<S>,
    may_leap: bool,
    /// No loop is tried above this parameter.
    next_loop: f64,
    /// For each coordinate at the last stop: its slope, and how fast that changes.
    slopes: Vec<(f64, f64)>,
    /// At how many stops in a row the path has looked divergent.
    diverging: usize,
    /// Whether it has been told to make the next loop itself.
    leading: bool,
    pub last_loop: Option<MadeLoop<S>>,
    pub steps: usize,
    pub ending: Ending,
}

impl<S: LaneValue> Default for Endgame<S> {
    fn default() -> Self {
        Endgame::new(&Vec::new(), false, DOUBLE, 0.0)
    }
}

impl<S: LaneValue> crate::homotopy::track::batches::SavedRoute<S> for Endgame<S> {
    const NAME: &'static str = "paths to their ends";
}

impl<S: LaneValue> Endgame<S> {
    pub fn new(start: &Vector, torus: bool, bits: usize, tolerance: f64) -> Self {
        let one = S::with_bits(&Number::one(), bits);
        let x = start
            .iter()
            .map(|z| {
                if bits > DOUBLE { S::with_bits(&z.to_number(), bits) } else { S::from_double(z.to_c64()).times(&one) }
            })
            .collect();
        let (last, phase, slopes) = (PathPoint { x, t: one }, Phase::Descending, Vec::new());
        Endgame {
            torus,
            bits,
            tolerance,
            last,
            phase,
            may_leap: true,
            next_loop: ENDGAME.loop_radius,
            slopes,
            diverging: 0,
            leading: false,
            last_loop: None,
            steps: 0,
            ending: Ending::Lost,
        }
    }

    /// Makes the next run go on from the last stop, with no more leaps.
    pub fn distrust_landing(&mut self) {
        (self.may_leap, self.phase, self.ending) = (false, Phase::Returning, Ending::Lost);
    }

    pub fn effort(&self) -> Effort {
        let outward = |x: &S| if self.torus { x.magnitude().abs() } else { x.magnitude() };
        Effort {
            bits: self.bits,
            depth: -self.last.t.magnitude(),
            size: self.last.x.iter().map(outward).fold(0.0, f64::max),
        }
    }

    /// Loops in big floats are dear, so they are shared, and fewer are tried.
    fn is_dear(&self) -> bool {
        self.bits > ComplexDd::BITS
    }

    /// The range of radii that work grows with the precision, so big floats skip some: the same ones on all paths.
    fn may_loop(&self, t: f64) -> bool {
        let decade = -t.log10().round() as usize;
        t < self.next_loop && (!self.is_dear() || decade == 5 || decade % (self.bits / DOUBLE) == 1)
    }

    /// The radius of the loop that it waits for.
    pub fn waiting(&self) -> Option<f64> {
        matches!(self.phase, Phase::Waiting).then(|| self.last.t.size())
    }

    pub fn is_returning(&self) -> bool {
        matches!(self.phase, Phase::Returning)
    }

    /// Makes the next run of a waiting path go round.
    pub fn lead(&mut self) {
        (self.leading, self.phase) = (true, Phase::Circling(Vec::new()));
    }

    /// Takes the result of another path's loop, if this one waits at a place that it visited.
    pub fn join(&mut self, other: &MadeLoop<S>) -> bool {
        let is_here = |x: &Vec<S>| {
            x.iter().zip(&self.last.x).all(|(a, b)| a.minus(b).size() <= self.tolerance * a.size().max(ENDGAME.floor))
        };
        let joins = self.waiting() == Some(other.t) && other.visited.iter().any(is_here);
        if joins {
            self.phase = if matches!(other.ending, Ending::Lost) { Phase::Returning } else { Phase::Descending };
            (self.ending, self.next_loop) = (other.ending.clone(), other.next_loop);
        }
        joins
    }

    /// Ends a loop with these samples, and goes on with `leg`.
    fn end_loop(&mut self, samples: &[Vec<S>], leg: Option<Leg<S>>) -> Option<Leg<S>> {
        if std::mem::take(&mut self.leading) {
            let visited = samples.iter().step_by(SAMPLES).cloned().collect();
            self.last_loop = Some(MadeLoop {
                t: self.last.t.size(),
                visited,
                ending: self.ending.clone(),
                next_loop: self.next_loop,
            });
        }
        leg
    }

    fn descend(&mut self) -> Option<Leg<S>> {
        self.phase = Phase::Descending;
        Some(Leg::Follow(S::from_double(self.last.t.to_double() * ENDGAME.sample_factor)))
    }

    fn go_back(&mut self) -> Option<Leg<S>> {
        self.phase = Phase::Returning;
        Some(Leg::Begin(self.last.clone()))
    }

    /// Ends a path that can go no further.
    fn conclude(&mut self) -> Option<Leg<S>> {
        self.ending = if self.diverging >= 2 {
            Ending::Diverged(self.slopes.iter().map(|slope| slope.0).collect())
        } else {
            Ending::Lost
        };
        None
    }

    fn at_stop(&mut self, waypoint: Waypoint<S>) -> Option<Leg<S>> {
        let Waypoint { place, slopes, reach } = waypoint;
        let t = place.t.to_double().re;
        let slopes: Vec<(f64, f64)> = slopes.iter().map(|(slope, drift)| (slope.re, drift.norm())).collect();
        let outward = |slope: f64| if self.torus { slope.abs() } else { -slope };
        // A large finite root looks the same at first, but then its slope drifts more and more.
        let settled = slopes.iter().zip(&self.slopes).any(|(&(slope, drift), &(before, earlier))| {
            let steady = drift < ENDGAME.steady_drift * slope.abs()
                && (slope - before).abs() < ENDGAME.steady_change * slope.abs();
            outward(slope) > ENDGAME.least_slope
                && steady
                && (drift < earlier || drift < ENDGAME.negligible_drift * slope.abs())
        });
        self.diverging = if settled { self.diverging + 1 } else { 0 };
        let bounded = slopes.iter().all(|&(slope, _)| outward(slope) < ENDGAME.least_slope || slope > 0.0 && !settled);
        let overflowing =
            place.x.iter().any(|x| x.size() > ENDGAME.overflow || self.torus && x.size() < 1.0 / ENDGAME.overflow);
        (self.slopes, self.last) = (slopes, place.clone());
        if t < epsilon(self.bits).powf(ENDGAME.depth) || overflowing {
            self.conclude()
        } else if self.may_leap && reach > t && t < 1.0 {
            self.phase = Phase::Leaping;
            Some(Leg::Leap(S::zero()))
        } else if self.may_loop(t) && bounded && (!self.may_leap || t < ENDGAME.late_loop_radius) {
            self.phase = Phase::Circling(Vec::new());
            Some(Leg::Sample(place.t))
        } else {
            self.descend()
        }
    }

    fn on_loop(&mut self, mut samples: Vec<Vec<S>>, waypoint: Waypoint<S>) -> Option<Leg<S>> {
        let (x, noise) = (waypoint.place.x, self.tolerance);
        if self.is_dear() && !self.leading {
            (self.last.x, self.phase) = (x, Phase::Waiting);
            return None;
        } else if samples.len().is_multiple_of(SAMPLES) && !samples.is_empty() {
            let closed = (0..x.len()).all(|j| {
                let gap = |other: &Vec<S>| other[j].minus(&samples[0][j]).size();
                gap(&x)
                    <= ENDGAME.closing_gap * samples.iter().map(gap).fold(0.0, f64::max)
                        + noise * x[j].size().max(ENDGAME.floor)
            });
            if closed {
                let leg = self.integrate(&samples, noise);
                return self.end_loop(&samples, leg);
            } else if samples.len() >= SAMPLES * MAX_WINDING {
                if self.is_dear() {
                    self.next_loop = self.last.t.size().powi(3);
                }
                let leg = self.go_back();
                return self.end_loop(&samples, leg);
            }
        }
        samples.push(x);
        let next = self.last.t.times(&S::root_of_unity(SAMPLES, self.bits).power((samples.len() % SAMPLES) as u64));
        self.phase = Phase::Circling(samples);
        Some(Leg::Sample(next))
    }

    /// The mean is the end, unless negative powers show that the loop holds a pole or other branch points.
    fn integrate(&mut self, samples: &[Vec<S>], noise: f64) -> Option<Leg<S>> {
        let (count, winding) = (samples.len(), samples.len() / SAMPLES);
        let root = S::root_of_unity(count, self.bits);
        let turns: Vec<S> = std::iter::successors(Some(S::one()), |turn| Some(turn.times(&root))).take(count).collect();
        let share = S::with_bits(&Number::fraction(1, count as i64), self.bits);
        let coefficient = |j: usize, k: usize| {
            let terms = samples.iter().enumerate().map(|(s, x)| x[j].times(&turns[s * k % count]));
            terms.fold(S::zero(), |sum, term| sum.plus(&term)).times(&share)
        };
        let end: Vec<S> = (0..samples[0].len()).map(|j| coefficient(j, 0)).collect();
        if (0..end.len()).any(|j| (1..=winding).any(|k| coefficient(j, k).size() > noise * end[j].size().max(1.0))) {
            return self.go_back();
        }
        self.ending = Ending::Circled { point: Estimate::new(&end, noise), winding };
        None
    }
}

impl<S: LaneValue> Route<S> for Endgame<S> {
    fn is_in_torus(&self) -> bool {
        self.torus
    }

    fn first(&mut self) -> PathPoint<S> {
        self.last.clone()
    }

    fn next(&mut self, reached: Option<Waypoint<S>>, steps: usize) -> Option<Leg<S>> {
        self.steps += steps;
        match (std::mem::take(&mut self.phase), reached) {
            (Phase::Descending, Some(waypoint)) => self.at_stop(waypoint),
            (Phase::Descending | Phase::Returning, None) => self.conclude(),
            (Phase::Leaping, Some(waypoint)) => {
                self.ending = Ending::Landed(Estimate::new(&waypoint.place.x, epsilon(self.bits).powf(0.5)));
                None
            }
            (Phase::Returning, Some(_)) | (Phase::Leaping, None) => self.descend(),
            (Phase::Circling(samples), Some(waypoint)) => self.on_loop(samples, waypoint),
            (Phase::Circling(_) | Phase::Waiting, _) => {
                let leg = self.go_back();
                self.end_loop(&[], leg)
            }
        }
    }
}
