//! The predictor-corrector tracker.
//!
//! The predictor is a Padé approximant, and the step is bounded by its pole (Telen, Van Barel and
//! Verschelde, "A Robust Numerical Path Tracking Algorithm for Polynomial Homotopy Continuation").
//! Here all coordinates share one pole. The corrector demands that Newton's method contracts at
//! once, and its contraction sets the error that the next prediction may have (Timme, "Mixed
//! Precision Path Tracking for Polynomial Homotopy Continuation").

use super::crossing::{self, Watch};
use super::family::Family;
use crate::job::{self, vectorized};
use crate::number::lanes::pack::{Doubles, LANES, Pack, Reals, lanes, larger};
use crate::number::lanes::precision::epsilon;
use crate::number::lanes::scalar::LaneValue;
use crate::number::{C64, Field};
use crate::numeric::evaluator::{Evaluator, Jet, ORDER, Supports, TINY};
use serde::{Deserialize, Serialize};

/// The step control. It decides how long a path takes, and a wrong choice shows as a failed path or a shared root.
struct StepControl {
    /// Coordinates smaller than this share of the point are measured absolutely.
    floor: f64,
    /// The share of the distance to the pole that one step may cover.
    trust: f64,
    /// The error that the predictor may show on the first step, and on any.
    first_allowance: f64,
    max_allowance: f64,
    /// The factors by which one step may change that allowance.
    allowance_change: [f64; 2],
    /// The aims for the first update of the corrector, and for the ratio of the second to it.
    update: f64,
    contraction: f64,
    /// A step is rejected at this many times those aims.
    max_load: f64,
    /// Updates below this power of the rounding error are noise.
    noise: f64,
    /// The factors for the step and for the allowance after a rejection.
    step_cut: f64,
    allowance_cut: f64,
    /// The most that a step may grow, and the same right after a rejection.
    growth: f64,
    wary_growth: f64,
    /// The shortest step, relative to the parameter.
    resolution: f64,
    max_steps_per_leg: usize,
    max_rejections_in_a_row: usize,
}

const CONTROL: StepControl = StepControl {
    floor: 1e-5,
    trust: 0.7,
    first_allowance: 1e-4,
    max_allowance: 0.1,
    allowance_change: [0.1, 8.0],
    update: 0.02,
    contraction: 0.03,
    max_load: 4.0,
    noise: 0.55,
    step_cut: 0.4,
    allowance_cut: 0.3,
    growth: 5.0,
    wary_growth: 1.2,
    resolution: 1e-14,
    max_steps_per_leg: 3000,
    max_rejections_in_a_row: 12,
};

/// How a leg stands after a step.
#[derive(Clone, Copy, PartialEq)]
enum LegState {
    Underway,
    Arrived,
    /// A leap was rejected, or the steps have shrunk to nothing.
    Stalled,
    OutOfSteps,
}

/// A point on a path.
#[derive(Clone, Serialize, Deserialize)]
pub struct PathPoint<S> {
    pub x: Vec<S>,
    pub t: S,
}

/// What a route wants next.
pub enum Leg<S> {
    /// Put the path here, and correct it.
    Begin(PathPoint<S>),
    /// Follow the straight line to this parameter.
    Follow(S),
    /// The same, and then correct to the working precision.
    Sample(S),
    /// Try to get there in a single step.
    Leap(S),
}

/// The end of a leg.
pub struct Waypoint<S> {
    pub place: PathPoint<S>,
    /// For each coordinate, `d log x / d log t` and its own derivative by `log t`; 0 if the coordinate is.
    pub slopes: Vec<(C64, C64)>,
    /// The length of the step that the tracker would take next.
    pub reach: f64,
}

/// Steers one path.
pub trait Route<S>: Send {
    /// The number by which the homotopy knows the path.
    fn path(&self) -> usize {
        0
    }
    /// Whether no coordinate is ever 0. Then each is measured by its own size however small, which keeps the path from
    /// sliding onto solutions with zeros.
    fn is_in_torus(&self) -> bool {
        false
    }
    fn first(&mut self) -> PathPoint<S>;
    /// The next leg, after one that ended at a waypoint or failed in so many steps. `None` ends the path.
    fn next(&mut self, reached: Option<Waypoint<S>>, steps: usize) -> Option<Leg<S>>;
}

/// Follows paths on this thread. With a `caution` above 1 the steps are shorter.
pub fn track<P: Pack>(
    shape: &Supports,
    family: impl Family<P>,
    routes: &mut [&mut dyn Route<P::Scalar>],
    bits: usize,
    caution: f64,
) {
    Tracker::new(shape, family, bits, caution).run(routes);
}

#[derive(Clone, Copy, Default)]
struct Lane {
    /// The position of its route; `None` while the lane is idle.
    route: Option<usize>,
    /// That of the step control, or next to nothing in the torus.
    floor: f64,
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
    watch: Watch,
    beginning: bool,
    leaping: bool,
    polishing: bool,
    steps: usize,
    rejections: usize,
}

struct Tracker<'a, P: Pack, F> {
    evaluator: Evaluator<'a, P>,
    family: F,
    caution: f64,
    epsilon: f64,
    /// Updates below this are noise.
    noise: f64,
    lanes: [Lane; LANES],
    /// For each lane, its parameter and that at the end of its leg.
    legs: [(P::Scalar, P::Scalar); LANES],
    /// The Taylor series of each coordinate at the last accepted point, and at the trial point.
    series: Vec<Jet<P>>,
    trial_series: Vec<Jet<P>>,
    trial: Vec<P>,
    /// The reciprocal of the scale of each coordinate.
    weights: Vec<Reals>,
}

impl<'a, P: Pack, F: Family<P>> Tracker<'a, P, F> {
    fn new(shape: &'a Supports, family: F, bits: usize, caution: f64) -> Self {
        let n = shape.variables();
        let series = vec![Jet::<P>::default(); n];
        Tracker {
            evaluator: Evaluator::new(shape, family.degree()),
            family,
            caution,
            epsilon: epsilon(bits),
            noise: epsilon(bits).powf(CONTROL.noise),
            lanes: [Lane::default(); LANES],
            legs: std::array::from_fn(|_| (Field::zero(), Field::zero())),
            trial_series: series.clone(),
            series,
            trial: vec![P::default(); n],
            weights: vec![[1.0; LANES]; n],
        }
    }

    fn run(&mut self, routes: &mut [&mut dyn Route<P::Scalar>]) {
        let mut waiting = 0..routes.len();
        loop {
            job::poll();
            for l in 0..P::WIDTH {
                if self.lanes[l].route.is_none()
                    && let Some(index) = waiting.next()
                {
                    self.lanes[l].route = Some(index);
                    self.lanes[l].floor = if routes[index].is_in_torus() { TINY } else { CONTROL.floor };
                    self.family.load(l, routes[index].path());
                    self.embark(l, Leg::Begin(routes[index].first()));
                }
            }
            if self.lanes.iter().all(|lane| lane.route.is_none()) {
                return;
            }
            for (l, state) in self.round().into_iter().enumerate() {
                if let Some(index) = self.lanes[l].route.filter(|_| state != LegState::Underway) {
                    match routes[index]
                        .next((state == LegState::Arrived).then(|| self.waypoint(l)), self.lanes[l].steps)
                    {
                        Some(leg) => self.embark(l, leg),
                        None => {
                            self.lanes[l].route = None;
                        }
                    }
                }
            }
        }
    }

    fn embark(&mut self, l: usize, leg: Leg<P::Scalar>) {
        let lane = &mut self.lanes[l];
        (lane.leaping, lane.polishing) = (matches!(leg, Leg::Leap(_)), matches!(leg, Leg::Sample(_)));
        (lane.steps, lane.rejections) = (0, 0);
        match leg {
            Leg::Follow(goal) | Leg::Sample(goal) | Leg::Leap(goal) => self.legs[l].1 = goal,
            Leg::Begin(PathPoint { x, t }) => {
                let unit = if t.is_zero() { 1.0 } else { t.to_double().norm() };
                let allowance = CONTROL.first_allowance / self.caution;
                self.legs[l] = (t.clone(), t);
                *lane = Lane {
                    route: lane.route,
                    floor: lane.floor,
                    unit,
                    step: unit,
                    allowance,
                    beginning: true,
                    ..Lane::default()
                };
                for (series, x) in self.series.iter_mut().zip(x) {
                    series.iter_mut().for_each(|c| c.set(l, Field::zero()));
                    series[0].set(l, x);
                }
            }
        }
    }

    fn waypoint(&self, l: usize) -> Waypoint<P::Scalar> {
        let lane = &self.lanes[l];
        let t = self.legs[l].0.to_double() / lane.unit;
        let slopes = self.series.iter().map(|series| {
            let [x, velocity, curvature] = [0, 1, 2].map(|k| series[k].rounded().get(l).to_c64());
            let slope = t * velocity / x;
            let drift = slope - slope * slope + 2.0 * t * t * curvature / x;
            if x.l1_norm() < 1e5 * TINY { Default::default() } else { (slope, drift) }
        });
        let place =
            PathPoint { x: self.series.iter().map(|series| series[0].get(l)).collect(), t: self.legs[l].0.clone() };
        Waypoint { place, slopes: slopes.collect(), reach: lane.step }
    }

    /// One attempt at a step in every lane.
    fn round(&mut self) -> [LegState; LANES] {
        let (mut t, mut advance, mut tail) = (P::default(), Doubles::default(), Doubles::default());
        let (mut arriving, mut lengths) = ([false; LANES], [0.0; LANES]);
        let watching = self.family.may_cross();
        for (l, (lane, (here, goal))) in self.lanes.iter().zip(&self.legs).enumerate().take(P::WIDTH) {
            let way = goal.minus(here).to_double();
            let distance = if way.im == 0.0 { way.re.abs() } else { way.norm() };
            let step = lane.step.min(self.family.longest_step(l, here.to_double()));
            arriving[l] = lane.leaping || distance <= 1.05 * step;
            // Two even steps are better than a full one and a sliver.
            lengths[l] = if arriving[l] { distance } else { step.min(0.5 * distance) };
            let target = if arriving[l] {
                goal.clone()
            } else if watching && self.epsilon < 1e-20 {
                // Paths may pass each other within less than a machine float can add to the parameter.
                here.plus(&LaneValue::from_double(way * (lengths[l] / distance)))
            } else {
                LaneValue::from_double(here.to_double() + way * (lengths[l] / distance))
            };
            let s = target.minus(here).to_double() / lane.unit;
            t.set(l, target);
            advance.set(l, s.into());
            tail.set(l, (s / (1.0 - s * lane.pole)).into());
        }
        let unit = lanes(|l| if lengths[l] > 0.0 { lengths[l] } else { self.lanes[l].unit });
        self.predict(&P::from_doubles(&advance), &P::from_doubles(&tail));
        self.family.coefficients(&t, &unit, &mut self.evaluator.coefficients);
        let updates = [true, false, true].map(|fresh| self.evaluator.newton(&mut self.trial, &self.weights, fresh));
        self.evaluator.taylor(&mut self.trial_series);
        let (norms, poles) = self.measure();
        let rates = watching
            .then(|| crossing::rates(&mut self.evaluator, &self.family, (&t, &unit), &self.trial_series, self.epsilon));
        let resolution = if watching { crossing::resolution(self.epsilon) } else { CONTROL.resolution };

        let (mut accepted, mut states) = ([0.0; LANES], [LegState::Underway; LANES]);
        for (l, lane) in self.lanes.iter_mut().enumerate().filter(|(_, lane)| lane.route.is_some()) {
            let (updates, norms) = (updates.map(|u| u[l]), norms.map(|norm| norm[l]));
            lane.steps += 1;
            let (rate, beginning) = (rates.as_ref().map(|rates| rates[l]), lane.beginning);
            let finite = norms.iter().sum::<f64>().is_finite() && rate.is_none_or(C64::is_finite);
            let load = Self::load(updates, self.noise, beginning, self.caution)
                .filter(|_| finite && rate.is_none_or(|rate| lane.watch.allows(lengths[l], rate)));
            if let Some(load) = load {
                accepted[l] = 1.0;
                lane.accept(lengths[l], load, norms, poles.get(l).to_c64(), self.epsilon);
                self.legs[l].0 = t.get(l);
                let stagnant = lengths[l] == 0.0 && updates[2] >= 1e-3 * updates[0];
                let polished = !lane.polishing || stagnant || updates[2] < 0.01 * self.epsilon.sqrt();
                if arriving[l] && polished {
                    states[l] = LegState::Arrived;
                }
                if let Some(rate) = rate {
                    lane.step = lane.step.min(lane.watch.pass(lengths[l], rate, beginning));
                    if states[l] == LegState::Underway && lane.step <= resolution * self.legs[l].0.size() {
                        states[l] = LegState::Stalled;
                    }
                }
            } else {
                (lane.step, lane.allowance) = (CONTROL.step_cut * lengths[l], CONTROL.allowance_cut * lane.allowance);
                lane.rejections += 1;
                let stalled = lane.step <= resolution * self.legs[l].0.size()
                    || lane.rejections > CONTROL.max_rejections_in_a_row;
                if lane.leaping || stalled {
                    states[l] = LegState::Stalled;
                }
            }
            if watching && beginning && lane.begins_again(load.is_some(), finite) {
                states[l] = LegState::Underway;
            }
            if states[l] == LegState::Underway && lane.steps > CONTROL.max_steps_per_leg {
                states[l] = LegState::OutOfSteps;
            }
        }
        vectorized!(for ((series, trial), x) in self.series.iter_mut().zip(&mut self.trial_series).zip(&self.trial) {
            trial[0] = x.clone();
            for (old, new) in series.iter_mut().zip(trial.iter()) {
                *old = old.blend(new, &accepted);
            }
        });
        states
    }

    /// How hard the corrector worked, with 1 as the aim. `None` if it may have left the path.
    fn load([first, second, third]: [f64; 3], noise: f64, beginning: bool, caution: f64) -> Option<f64> {
        let contraction = if second <= noise { 0.0 } else { second / first };
        let load =
            (first / CONTROL.update).max(contraction / CONTROL.contraction) * if beginning { 1.0 } else { caution };
        (load <= CONTROL.max_load && first.is_finite() && third <= noise.max(0.5 * second)).then_some(load)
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
                *size = larger(&sum.size(), &series[0].size());
                *x = sum;
                largest = larger(&largest, size);
            }
            // A path may begin at the origin, where nothing gives a scale.
            let floor = lanes(|l| {
                self.lanes[l].floor * if self.lanes[l].beginning { 1.0 } else { largest[l].clamp(1e-60, 1.0) }
            });
            for size in &mut self.weights {
                *size = lanes(|l| 1.0 / (size[l] + floor[l]));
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

/// To two digits, by a step of Newton's method from a fifth of the exponent. `powf` would take a fortieth of a path's time.
fn fifth_root(x: f64) -> f64 {
    let guess = f64::from_bits(x.to_bits() / 5 + 1f64.to_bits() / 5 * 4);
    guess * (0.8 + 0.2 * x / guess.powi(5))
}

impl Lane {
    /// A start very close to a singular point is measured again, in a unit that fits the distance.
    fn begins_again(&mut self, accepted: bool, finite: bool) -> bool {
        let again =
            self.steps < CONTROL.max_rejections_in_a_row && (!finite || accepted && self.step < 1e-3 * self.unit);
        if again {
            self.unit = if accepted { self.step } else { 1e-20 * self.unit };
            (self.step, self.beginning) = (self.unit, true);
        }
        again
    }

    /// Plans the next step from the norms of the new Taylor coefficients.
    fn accept(&mut self, length: f64, load: f64, [second, third, fourth]: [f64; 3], pole: C64, epsilon: f64) {
        if length > 0.0 {
            // A step that a waypoint cut short says little about a full one.
            if length > 0.4 * self.step || load > 1.0 {
                let predicted = self.error * (length / self.unit).powi(5);
                let [least, most] = CONTROL.allowance_change.map(|factor| factor * self.allowance);
                self.allowance = (predicted / load.max(1e-3)).clamp(least, most).min(CONTROL.max_allowance);
            }
            self.unit = length;
        }
        // Coefficients at the level of rounding errors show no pole.
        let growth = if fourth > 500.0 * epsilon.max(1e-150) {
            (fourth / third).min((fourth / second).sqrt() * 1.5)
        } else {
            0.0
        };
        self.pole = if pole.norm_sqr() <= growth * growth * 1.01 { pole } else { C64::default() };
        self.error = fourth * growth;
        let steps = fifth_root(self.allowance / self.error).min(CONTROL.trust / growth);
        self.step =
            (steps * self.unit).min(if self.rejections > 0 { CONTROL.wary_growth } else { CONTROL.growth } * self.step);
        (self.rejections, self.beginning) = (0, false);
    }
}
