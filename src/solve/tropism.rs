//! The winding number and the valuations of a path that diverges.
//!
//! Slopes approach the valuations too slowly to show a large denominator. So the path goes round 0 until
//! it closes, and by the argument principle its mean slopes on the way are the valuations over the turns.

use super::paths::Paths;
use crate::homotopy::end::End;
use crate::homotopy::endgame::cauchy::{MAX_WINDING, SAMPLES};
use crate::homotopy::track::tracker::{Leg, Pilot, Place, Waypoint};
use crate::number::{C64, Field, Number};
use crate::numeric::pack::Pack;
use crate::numeric::precision::{LADDER, Scalar, epsilon, with_pack};
use std::f64::consts::{LOG10_2, TAU};

/// Loops are tried at these powers of the least parameter that the precision lets the path reach.
const DEPTHS: [f64; 3] = [0.5, 0.8, 0.25];
/// The tracker cannot tell a coordinate much below this from zero.
const LEAST_SIZE: f64 = 1e-80;
/// The negative powers that the slopes may show on a loop.
const NOISE: f64 = 1e-7;
/// One loop serves all the paths that it visits, so only one in so many goes round at once, or enough to fill the lanes.
const SHARE: usize = 8;
/// The loops of a path take about this many times the work of following it.
const LOOP_WORK: usize = 50;

struct Circuit<'a, S> {
    bits: usize,
    /// The start, and then the last stop on the way down.
    last: Place<S>,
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

impl<S: Scalar> Circuit<'_, S> {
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

impl<S: Scalar> Pilot<S> for Circuit<'_, S> {
    fn first(&mut self) -> Place<S> {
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

impl Paths<'_> {
    /// For each path that diverged and is `wanted`, its tropism with the winding number first, if a loop shows it.
    pub fn tropisms(&self, wanted: impl Fn(usize) -> bool) -> Vec<Option<Vec<i64>>> {
        let mut tropisms = vec![None; self.ends.len()];
        for (bits, depth) in LADDER[1..].iter().flat_map(|&bits| DEPTHS.map(|depth| (bits, depth))) {
            let mut chosen = self.those(|end| matches!(end, End::Diverged(_)));
            chosen
                .retain(|&k| wanted(k) && tropisms[k].is_none() && (bits == LADDER[1] || self.efforts[k].bits == bits));
            if bits == LADDER[1] || self.affords(LOOP_WORK * chosen.len()) {
                with_pack!(bits, P => self.circuits::<P>(&chosen, depth, bits, &mut tropisms));
            }
        }
        tropisms
    }

    fn circuit<S: Scalar>(&self, k: usize, depth: f64, bits: usize) -> Circuit<'_, S> {
        let (scalar, effort) = (|x: Number| S::with_bits(&x, bits), self.efforts[k]);
        let depth = depth * effort.depth * (bits as f64 / effort.bits as f64);
        Circuit {
            bits,
            last: Place { x: self.starts[k].iter().map(|x| scalar(x.to_number())).collect(), t: scalar(Number::one()) },
            decades: (depth * LOG10_2).round().max(2.0) as usize,
            tiny: vec![true; self.starts[k].len()],
            ready: false,
            visited: Vec::new(),
            slopes: Vec::new(),
            expected: match &self.ends[k] {
                End::Diverged(slopes) if depth < effort.depth => slopes,
                _ => &[],
            },
            tropism: None,
        }
    }

    fn circuits<P: Pack>(&self, chosen: &[usize], depth: f64, bits: usize, tropisms: &mut [Option<Vec<i64>>]) {
        let run = |circuits: &mut [(usize, Circuit<P::Scalar>)]| {
            let mut pilots: Vec<_> =
                circuits.iter_mut().map(|(_, circuit)| circuit as &mut dyn Pilot<P::Scalar>).collect();
            self.deformation.track::<P>(&mut pilots, bits, 1.0);
        };
        let mut waiting: Vec<_> = chosen.iter().map(|&k| (k, self.circuit(k, depth, bits))).collect();
        run(&mut waiting);
        waiting.retain(|(_, circuit)| circuit.ready);
        while !waiting.is_empty() {
            let mut leaders =
                waiting.split_off(waiting.len().saturating_sub((2 * P::WIDTH).max(waiting.len() / SHARE)));
            run(&mut leaders);
            for (k, leader) in leaders {
                let is_visited = |(_, other): &mut (usize, Circuit<P::Scalar>)| {
                    other.last.t == leader.last.t && leader.visited.iter().any(|x| other.is_at(x, 0.0))
                };
                for k in waiting.extract_if(.., is_visited).map(|(k, _)| k).chain([k]) {
                    tropisms[k].clone_from(&leader.tropism);
                }
            }
        }
    }
}
