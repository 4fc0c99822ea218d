//! The winding number and the valuations of a path that diverges.
//!
//! Slopes approach the valuations too slowly to show a large denominator. So the path goes round 0 until
//! it closes, and by the argument principle its mean slopes on the way are the valuations over the turns.

use super::cauchy::{Effort, MAX_WINDING, SAMPLES};
use crate::homotopy::track::deformation::Deformation;
use crate::homotopy::track::tracker::{Leg, PathPoint, Route, Waypoint};
use crate::number::lanes::precision::{Floats, epsilon, with_floats};
use crate::number::lanes::scalar::LaneValue;
use crate::number::{C64, Field, Number};
use crate::numeric::estimate::Vector;
use std::f64::consts::{LOG10_2, TAU};

/// Loops are tried at these powers of the least parameter that the precision lets the path reach.
const DEPTHS: [f64; 3] = [0.5, 0.8, 0.25];
/// The tracker cannot tell a coordinate much below this from zero.
const LEAST_SIZE: f64 = 1e-80;
/// The negative powers that the slopes may show on a loop.
const NOISE: f64 = 1e-7;
/// One loop serves all the paths that it visits, so only one in so many goes round at once, or enough to fill the lanes.
const SHARE: usize = 8;

struct Circuit<'a, S> {
    bits: usize,
    /// The start, and then the last stop on the way down.
    last: PathPoint<S>,
    /// The powers of ten that it has yet to go down.
    decades: usize,
    /// The coordinates that have been no more than rounding errors at every stop.
    tiny: Vec<bool>,
    /// Whether it is down, and its next run goes round.
    ready: bool,
    /// Where each turn began.
    visited: Vec<Vec<S>>,
    /// For each sample of the loop, the slopes and their drifts.
    slopes: Vec<Vec<(C64, C64)>>,
    /// The slopes further down the path, where those are known.
    expected: &'a [f64],
    tropism: Option<Vec<i64>>,
}

impl<S: LaneValue> Circuit<'_, S> {
    fn descend(&mut self, Waypoint { place, slopes, .. }: Waypoint<S>) -> Option<Leg<S>> {
        let largest = place.x.iter().map(S::size).fold(0.0, f64::max);
        self.tiny
            .iter_mut()
            .zip(&place.x)
            .for_each(|(tiny, x)| *tiny &= place.t.size() > 0.5 || x.size() < 1e-22 * largest);
        let fades = |(x, (slope, drift)): (&S, &(C64, C64))| {
            slope.re > 0.5 && drift.norm() < 1.0 && x.size() * 0.1f64.powf(slope.re) < LEAST_SIZE
        };
        if self.decades == 0 || place.t.size() < 0.5 && place.x.iter().zip(&slopes).any(fades) {
            (self.last, self.ready) = (place, true);
            return None;
        }
        self.decades -= 1;
        Some(Leg::Sample(S::from_double(place.t.to_double() * 0.1)))
    }

    /// Whether a coordinate is zero along the path, so that the tracker gives 0 or noise for its slopes.
    fn is_zero(&self, j: usize) -> bool {
        self.tiny[j] && self.slopes.iter().any(|sample| sample[j].1.norm() > 1.0 || sample[j].0.is_zero())
    }

    /// Whether the last stop is at `x`, with coordinates below the `floor` compared absolutely.
    fn is_at(&self, x: &[S], floor: f64) -> bool {
        let tolerance = epsilon(self.bits).sqrt();
        let agrees = |j: usize| x[j].minus(&self.last.x[j]).size() <= tolerance * (x[j].size() + floor);
        (0..x.len()).all(|j| agrees(j) || self.is_zero(j))
    }

    /// The sum of the slopes of a coordinate for each turn, weighted to pick out the power `-k` of the local parameter.
    fn mode(&self, j: usize, k: usize) -> C64 {
        let angle = TAU * k as f64 / self.slopes.len() as f64;
        let terms = self.slopes.iter().enumerate().map(|(i, sample)| sample[j].0 * C64::cis(angle * i as f64));
        if self.is_zero(j) { C64::default() } else { terms.sum::<C64>() / SAMPLES as f64 }
    }

    /// The valuations, if they are whole. That shows the turns of a coordinate too small to be compared.
    fn valuations(&self) -> Option<Vec<i64>> {
        let whole = |v: C64| ((v - v.re.round()).norm() < 0.01).then_some(v.re.round() as i64);
        (0..self.tiny.len()).map(|j| whole(self.mode(j, 0))).collect()
    }

    /// Other branch points or zeros inside the loop give the slopes negative powers, or change them further down.
    fn is_sound(&self, valuations: &[i64]) -> bool {
        let turns = self.visited.len();
        let is_regular = |j: usize| (1..=turns).all(|k| self.mode(j, k).norm() < NOISE * turns as f64);
        let fits = |(j, &slope): (usize, &f64)| {
            self.is_zero(j)
                || slope == 0.0
                || (valuations[j] as f64 / turns as f64 - slope).abs() <= 0.02 + 0.1 * slope.abs()
        };
        let is_lost = |j: usize| !self.tiny[j] && self.last.x[j].size() < 1e-10 * LEAST_SIZE;
        valuations.iter().any(|&v| v != 0)
            && self.expected.iter().enumerate().all(fits)
            && (0..valuations.len()).all(|j| !is_lost(j) && is_regular(j))
    }
}

impl<S: LaneValue> Route<S> for Circuit<'_, S> {
    fn first(&mut self) -> PathPoint<S> {
        self.last.clone()
    }

    fn next(&mut self, reached: Option<Waypoint<S>>, _: usize) -> Option<Leg<S>> {
        if !self.ready {
            return self.descend(reached?);
        }
        let Waypoint { place, slopes, .. } = reached?;
        if self.slopes.len().is_multiple_of(SAMPLES) {
            let turns = self.visited.len();
            let floor = 1e-5 * place.x.iter().map(S::size).fold(0.0, f64::max).min(1.0);
            if let Some(valuations) = (turns > 0 && self.is_at(&place.x, floor)).then(|| self.valuations()).flatten() {
                self.tropism = self.is_sound(&valuations).then(|| [vec![turns as i64], valuations].concat());
                return None;
            } else if turns >= MAX_WINDING {
                return None;
            }
            self.visited.push(place.x);
        }
        self.slopes.push(slopes);
        let turn = S::root_of_unity(SAMPLES, self.bits).power((self.slopes.len() % SAMPLES) as u64);
        Some(Leg::Sample(self.last.t.times(&turn)))
    }
}

/// A path that diverged.
pub struct Divergent<'a> {
    pub start: &'a Vector,
    pub effort: Effort,
    /// At its last stop.
    pub slopes: &'a [f64],
}

impl<'a> Divergent<'a> {
    fn circuit<S: LaneValue>(&self, depth: f64, bits: usize) -> Circuit<'a, S> {
        let scalar = |x: Number| S::with_bits(&x, bits);
        let depth = depth * self.effort.depth * (bits as f64 / self.effort.bits as f64);
        Circuit {
            bits,
            last: PathPoint { x: self.start.iter().map(|x| scalar(x.to_number())).collect(), t: scalar(Number::one()) },
            decades: (depth * LOG10_2).round().max(2.0) as usize,
            tiny: vec![true; self.start.len()],
            ready: false,
            visited: Vec::new(),
            slopes: Vec::new(),
            expected: if depth < self.effort.depth { self.slopes } else { &[] },
            tropism: None,
        }
    }
}

/// Gives the paths that have no tropism yet a loop at one depth.
fn circuits<F: Floats>(
    deformation: &Deformation,
    paths: &[Divergent],
    (depth, bits): (f64, usize),
    tropisms: &mut [Option<Vec<i64>>],
) {
    let run = |circuits: &mut [(usize, Circuit<F::Scalar>)]| {
        let mut routes: Vec<_> = circuits.iter_mut().map(|(_, circuit)| circuit as &mut dyn Route<F::Scalar>).collect();
        deformation.track::<F>(&mut routes, bits, 1.0);
    };
    let open = (0..paths.len()).filter(|&k| tropisms[k].is_none());
    let mut waiting: Vec<_> = open.map(|k| (k, paths[k].circuit(depth, bits))).collect();
    run(&mut waiting);
    waiting.retain(|(_, circuit)| circuit.ready);
    while !waiting.is_empty() {
        let count = (2 * F::lanes(bits)).max(waiting.len() / SHARE);
        let mut leaders = waiting.split_off(waiting.len().saturating_sub(count));
        run(&mut leaders);
        for (k, leader) in leaders {
            let is_visited = |(_, other): &mut (usize, Circuit<F::Scalar>)| {
                other.last.t == leader.last.t && leader.visited.iter().any(|x| other.is_at(x, 0.0))
            };
            for k in waiting.extract_if(.., is_visited).map(|(k, _)| k).chain([k]) {
                tropisms[k].clone_from(&leader.tropism);
            }
        }
    }
}

/// For each path its tropism, with the winding number first, if a loop in so many bits shows it.
pub fn tropisms(deformation: &Deformation, paths: &[Divergent], bits: usize) -> Vec<Option<Vec<i64>>> {
    let mut tropisms = vec![None; paths.len()];
    for depth in DEPTHS {
        with_floats!(bits, F => circuits::<F>(deformation, paths, (depth, bits), &mut tropisms));
    }
    tropisms
}
