//! The predictor-corrector tracker.
//!
//! The predictor is a Padé approximant, and the step is bounded by its pole (Telen, Van Barel and
//! Verschelde, "A Robust Numerical Path Tracking Algorithm for Polynomial Homotopy Continuation").
//! Here all coordinates share one pole. The corrector demands that Newton's method contracts at
//! once, and its contraction sets the error that the next prediction may have (Timme, "Mixed
//! Precision Path Tracking for Polynomial Homotopy Continuation").

use super::Vector;
use super::evaluator::{Evaluator, ORDER, Shape};
use super::family::Family;
use super::pack::{Doubles, LANES, Pack, Reals, lanes, larger};
use crate::job::{self, Progress, vectorized};
use crate::number::{C64, ComplexDd, Field};
use rayon::prelude::*;

/// Coordinates smaller than this share of the point are measured absolutely.
const FLOOR: f64 = 1e-5;
/// The share of the distance to the pole that one step may cover.
const TRUST: f64 = 0.7;
const MAX_STEPS_PER_LEG: usize = 3000;
const MAX_REJECTIONS_IN_A_ROW: usize = 12;

/// A point on a path.
#[derive(Clone)]
pub struct Place {
    pub x: Vector,
    pub t: ComplexDd,
}

/// What a pilot wants next.
pub enum Leg {
    /// Put the path here, and correct it.
    Begin(Place),
    /// Follow the straight line to this parameter.
    Follow(ComplexDd),
    /// The same, and then correct to the working precision.
    Sample(ComplexDd),
    /// Try to get there in a single step.
    Leap(ComplexDd),
}

/// The end of a leg.
pub struct Waypoint {
    pub place: Place,
    /// For each coordinate, `d log x / d log t` and its own derivative by `log t`.
    pub slopes: Vec<(C64, C64)>,
    /// The length of the step that the tracker would take next.
    pub reach: f64,
    /// The relative size of a rounding error.
    pub epsilon: f64,
}

/// Steers one path.
pub trait Pilot: Send {
    /// The number by which the homotopy knows the path.
    fn path(&self) -> usize;
    fn first(&mut self) -> Place;
    /// The next leg, after one that ended at a waypoint or failed. `None` ends the path.
    fn next(&mut self, reached: Option<Waypoint>) -> Option<Leg>;
}

/// Follows all paths on all threads. With a `caution` above 1 the steps are shorter.
pub fn track<P: Pack, F: Family<P>>(
    shape: &Shape,
    family: impl Fn() -> F + Sync,
    pilots: &mut [&mut dyn Pilot],
    caution: f64,
) {
    let progress = Progress::new("paths", Some(pilots.len()));
    let batch = (pilots.len() / (4 * rayon::current_num_threads())).clamp(2 * LANES, 512);
    pilots.par_chunks_mut(batch).for_each(|pilots| Tracker::new(shape, family(), caution).run(pilots, &progress));
}

#[derive(Clone, Copy, Default)]
struct Lane {
    /// The position of its pilot; `None` while the lane is idle.
    pilot: Option<usize>,
    t: ComplexDd,
    goal: ComplexDd,
    /// The Taylor series is in `(t' - t)/unit`.
    unit: f64,
    /// The length of the next step.
    step: f64,
    /// The error that the model of the predictor may show.
    allowance: f64,
    /// The model: a step of `unit * s` has the error `error * s^5`.
    error: f64,
    /// The reciprocal of the pole.
    pole: C64,
    beginning: bool,
    leaping: bool,
    polishing: bool,
    steps: usize,
    rejections: usize,
}

struct Tracker<'a, P, F> {
    evaluator: Evaluator<'a, P>,
    family: F,
    caution: f64,
    lanes: [Lane; LANES],
    /// The Taylor series of each coordinate at the last accepted point, and at the trial point.
    series: Vec<[P; ORDER + 1]>,
    trial_series: Vec<[P; ORDER + 1]>,
    trial: Vec<P>,
    /// The reciprocal of the scale of each coordinate.
    weights: Vec<Reals>,
}

impl<'a, P: Pack, F: Family<P>> Tracker<'a, P, F> {
    fn new(shape: &'a Shape, family: F, caution: f64) -> Self {
        let n = shape.variables();
        let series = vec![[P::default(); ORDER + 1]; n];
        Tracker {
            evaluator: Evaluator::new(shape, F::DEGREE),
            family,
            caution,
            lanes: [Lane::default(); LANES],
            trial_series: series.clone(),
            series,
            trial: vec![P::default(); n],
            weights: vec![[1.0; LANES]; n],
        }
    }

    fn run(&mut self, pilots: &mut [&mut dyn Pilot], progress: &Progress) {
        let mut waiting = 0..pilots.len();
        loop {
            job::checkpoint();
            for l in 0..LANES {
                if self.lanes[l].pilot.is_none()
                    && let Some(index) = waiting.next()
                {
                    self.lanes[l].pilot = Some(index);
                    self.family.load(l, pilots[index].path());
                    self.embark(l, Leg::Begin(pilots[index].first()));
                }
            }
            if self.lanes.iter().all(|lane| lane.pilot.is_none()) {
                return;
            }
            for (l, ended) in self.round().into_iter().enumerate() {
                if let (Some(arrived), Some(index)) = (ended, self.lanes[l].pilot) {
                    match pilots[index].next(arrived.then(|| self.waypoint(l))) {
                        Some(leg) => self.embark(l, leg),
                        None => {
                            self.lanes[l].pilot = None;
                            progress.advance(1);
                        }
                    }
                }
            }
        }
    }

    fn embark(&mut self, l: usize, leg: Leg) {
        let lane = &mut self.lanes[l];
        (lane.leaping, lane.polishing) = (matches!(leg, Leg::Leap(_)), matches!(leg, Leg::Sample(_)));
        (lane.steps, lane.rejections) = (0, 0);
        match leg {
            Leg::Follow(goal) | Leg::Sample(goal) | Leg::Leap(goal) => lane.goal = goal,
            Leg::Begin(Place { x, t }) => {
                let (unit, allowance) = (t.to_c64().norm(), 1e-4 / self.caution);
                *lane = Lane {
                    pilot: lane.pilot,
                    t,
                    goal: t,
                    unit,
                    step: unit,
                    allowance,
                    beginning: true,
                    ..Lane::default()
                };
                for (series, x) in self.series.iter_mut().zip(x) {
                    series.iter_mut().for_each(|c| c.set(l, ComplexDd::zero()));
                    series[0].set(l, x);
                }
            }
        }
    }

    fn waypoint(&self, l: usize) -> Waypoint {
        let lane = &self.lanes[l];
        let t = lane.t.to_c64() / lane.unit;
        let slopes = self.series.iter().map(|series| {
            let [x, velocity, curvature] = [0, 1, 2].map(|k| series[k].get(l).to_c64());
            let slope = t * velocity / x;
            (slope, slope - slope * slope + 2.0 * t * t * curvature / x)
        });
        let place = Place { x: self.series.iter().map(|series| series[0].get(l)).collect(), t: lane.t };
        Waypoint { place, slopes: slopes.collect(), reach: lane.step, epsilon: P::EPSILON }
    }

    /// One attempt at a step in every lane. Tells for each whether its leg ended, and if so whether it arrived.
    fn round(&mut self) -> [Option<bool>; LANES] {
        let (mut t, mut advance, mut tail) = (P::default(), P::default(), P::default());
        let (mut targets, mut lengths) = ([ComplexDd::zero(); LANES], [0.0; LANES]);
        for (l, lane) in self.lanes.iter().enumerate() {
            let way = lane.goal.minus(&lane.t).to_c64();
            let distance = way.norm_sqr().sqrt();
            let step = lane.step.min(self.family.longest_step(l, lane.t.to_c64()));
            // Two even steps are better than a full one and a sliver.
            lengths[l] = if lane.leaping || distance <= 1.05 * step { distance } else { step.min(0.5 * distance) };
            let reached = || (lane.t.to_c64() + way * (lengths[l] / distance)).into();
            targets[l] = if lengths[l] == distance { lane.goal } else { reached() };
            let s = targets[l].minus(&lane.t).to_c64() / lane.unit;
            t.set(l, targets[l]);
            advance.set(l, s.into());
            tail.set(l, (s / (1.0 - s * lane.pole)).into());
        }
        let unit = lanes(|l| if lengths[l] > 0.0 { lengths[l] } else { self.lanes[l].unit });
        self.predict(&advance, &tail);
        self.family.coefficients(&t, &unit, &mut self.evaluator.coefficients);
        let updates = [true, false, true].map(|fresh| self.evaluator.newton(&mut self.trial, &self.weights, fresh));
        self.evaluator.taylor(&mut self.trial_series);
        let (norms, poles) = self.measure();

        let (mut accepted, mut ended) = ([0.0; LANES], [None; LANES]);
        for (l, lane) in self.lanes.iter_mut().enumerate().filter(|(_, lane)| lane.pilot.is_some()) {
            let (updates, norms) = (updates.map(|u| u[l]), norms.map(|norm| norm[l]));
            lane.steps += 1;
            let load =
                Self::load(updates, lane.beginning, self.caution).filter(|_| norms.iter().sum::<f64>().is_finite());
            if let Some(load) = load {
                accepted[l] = 1.0;
                lane.accept(targets[l], lengths[l], load, norms, poles.get(l).to_c64());
                let polished = !lane.polishing || lengths[l] == 0.0 || updates[2] < 0.01 * P::EPSILON.sqrt();
                ended[l] = (lane.t == lane.goal && polished).then_some(true);
            } else {
                (lane.step, lane.allowance) = (0.4 * lengths[l], 0.3 * lane.allowance);
                lane.rejections += 1;
                let stalled =
                    lane.step <= 1e-14 * lane.t.to_c64().l1_norm() || lane.rejections > MAX_REJECTIONS_IN_A_ROW;
                ended[l] = (lane.leaping || stalled).then_some(false);
            }
            ended[l] = ended[l].or((lane.steps > MAX_STEPS_PER_LEG).then_some(false));
        }
        vectorized!(for ((series, trial), x) in self.series.iter_mut().zip(&mut self.trial_series).zip(&self.trial) {
            trial[0] = *x;
            for (old, new) in series.iter_mut().zip(trial.iter()) {
                *old = old.blend(new, &accepted);
            }
        });
        ended
    }

    /// How hard the corrector worked, with 1 as the aim. `None` if it may have left the path.
    fn load([first, second, third]: [f64; 3], beginning: bool, caution: f64) -> Option<f64> {
        let noise = P::EPSILON.powf(0.55);
        let contraction = if second <= noise { 0.0 } else { second / first };
        let load = (first / 0.02).max(contraction / 0.03) * if beginning { 1.0 } else { caution };
        (load <= 4.0 && first.is_finite() && third <= noise.max(0.5 * second)).then_some(load)
    }

    /// Sets the trial point, and the weights by the larger of it and the last point.
    fn predict(&mut self, advance: &P, tail: &P) {
        vectorized!({
            let mut largest = [0.0; LANES];
            for ((series, x), size) in self.series.iter().zip(&mut self.trial).zip(&mut self.weights) {
                let mut sum = series[ORDER - 1].plus_product(&series[ORDER], tail);
                for c in series[..ORDER - 1].iter().rev() {
                    sum = c.plus_product(&sum, advance);
                }
                *x = sum;
                *size = larger(&sum.size(), &series[0].size());
                largest = larger(&largest, size);
            }
            for size in &mut self.weights {
                *size = lanes(|l| 1.0 / (size[l] + FLOOR * largest[l].min(1.0)));
            }
        });
    }

    /// The norms of the last three Taylor coefficients at the trial point, and the ratio that best
    /// takes the second last to the last.
    fn measure(&self) -> ([Reals; 3], Doubles) {
        vectorized!({
            let (mut squares, mut overlap) = ([[0.0; LANES]; 3], Doubles::default());
            for (series, weight) in self.trial_series.iter().zip(&self.weights) {
                let mut c = [Doubles::default(); 3];
                for k in 0..3 {
                    c[k] = series[ORDER - 2 + k].rounded().scaled(weight);
                    squares[k] = lanes(|l| squares[k][l] + c[k].re[l] * c[k].re[l] + c[k].im[l] * c[k].im[l]);
                }
                overlap = overlap.plus_product(&Doubles { re: c[1].re, im: lanes(|l| -c[1].im[l]) }, &c[2]);
            }
            let ratio = overlap.scaled(&lanes(|l| 1.0 / (squares[1][l] + f64::MIN_POSITIVE)));
            (squares.map(|square| lanes(|l| square[l].sqrt())), ratio)
        })
    }
}

impl Lane {
    /// Moves on to `t`, and plans the next step from the norms of the new Taylor coefficients.
    fn accept(&mut self, t: ComplexDd, length: f64, load: f64, [second, third, fourth]: [f64; 3], pole: C64) {
        if length > 0.0 {
            // A step that a waypoint cut short says little about a full one.
            if length > 0.4 * self.step || load > 1.0 {
                let predicted = self.error * (length / self.unit).powi(5);
                self.allowance =
                    (predicted / load.max(1e-3)).clamp(0.1 * self.allowance, 8.0 * self.allowance).min(0.1);
            }
            self.unit = length;
        }
        // Coefficients at the level of rounding errors show no pole.
        let growth = if fourth > 1e-13 { (fourth / third).min((fourth / second).sqrt() * 1.5) } else { 0.0 };
        self.pole = if pole.norm_sqr() <= growth * growth * 1.01 { pole } else { C64::default() };
        self.error = fourth * growth;
        let steps = (self.allowance / self.error).powf(0.2).min(TRUST / growth);
        self.step = (steps * self.unit).min(if self.rejections > 0 { 1.2 } else { 5.0 } * self.step);
        (self.t, self.rejections, self.beginning) = (t, 0, false);
    }
}
