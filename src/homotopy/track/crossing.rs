//! Keeping steps from passing over a place where paths meet, or nearly do.
//!
//! Such a place leaves almost no trace in the Taylor series of either path, but the determinant of the
//! Jacobian matrix has a zero there. Its logarithmic derivative, the rate, then has a pole. Over a step
//! that passes it, the change of the rate times the length of the step is at least 4.

use super::family::Family;
use crate::number::C64;
use crate::number::lanes::pack::{LANES, Pack, Reals};
use crate::numeric::evaluator::{Evaluator, Jet};
use std::f64::consts::PI;

/// The rate is a difference quotient over this share of the step.
const PROBE: f64 = 1e-4;
/// The bend that a step may have, and that the next is planned for.
const MAX_BEND: f64 = 1.5;
const AIM: f64 = 0.35;
/// Errors this many times those of rounding must leave the determinant nearly as it is.
const MARGIN: f64 = 100.0;

/// The shortest step, relative to the parameter, for which the rate means something.
pub fn resolution(epsilon: f64) -> f64 {
    100.0 / PROBE * epsilon.max(1e-62)
}

/// The rate in each lane, right after the evaluator gave the series at `t`. It is NaN where the determinant is
/// uncertain: rounding turns a crossing into a narrow miss, and the path that is seen there is not the true one.
pub fn rates<P: Pack>(
    evaluator: &mut Evaluator<P>,
    family: &impl Family<P>,
    (t, unit): (&P, &Reals),
    series: &[Jet<P>],
    epsilon: f64,
) -> [C64; LANES] {
    let (here, probe, size) = (evaluator.log_determinants(), P::constant(PROBE.into()), t.size());
    let ahead: Vec<P> =
        evaluator.base().iter().zip(series).map(|(x, series)| x.plus_product(&series[1], &probe)).collect();
    let aside = evaluator.disturbed(|term| family.bound(term, &size), MARGIN * epsilon);
    let change_at = |evaluator: &mut Evaluator<P>, x: &[P]| -> [C64; LANES] {
        evaluator.linearize(x);
        let there = evaluator.log_determinants();
        let unsigned = |change: C64| C64::new(change.re, change.im - PI * (change.im / PI).round());
        std::array::from_fn(|l| unsigned(there[l] - here[l]))
    };
    let noise = change_at(evaluator, &aside);
    family.coefficients(&t.plus(&probe.scaled(unit)), unit, &mut evaluator.coefficients);
    let change = change_at(evaluator, &ahead);
    std::array::from_fn(|l| if noise[l].norm() < 0.1 { change[l] / (PROBE * unit[l]) } else { f64::NAN.into() })
}

/// What one path knows of its determinant.
#[derive(Clone, Copy, Default)]
pub struct Watch {
    rate: C64,
    longest_step: f64,
}

impl Watch {
    fn bend(&self, length: f64, rate: C64) -> f64 {
        length * (rate - self.rate).norm()
    }

    pub fn allows(&self, length: f64, rate: C64) -> bool {
        self.bend(length, rate) <= MAX_BEND
    }

    /// Records a step, and gives the longest that should follow it.
    pub fn pass(&mut self, length: f64, rate: C64, beginning: bool) -> f64 {
        if beginning {
            self.longest_step = 1.0 / rate.norm();
        } else if length > 0.0 {
            // On the way to a zero the rate grows, and so does the bend.
            let growth = (rate.norm() / (self.rate.norm() + f64::MIN_POSITIVE)).clamp(1.0, 4.0);
            self.longest_step = length * (AIM / (growth * self.bend(length, rate))).sqrt();
        }
        self.rate = rate;
        self.longest_step
    }
}
