//! Sheets of a squarefree plane curve, carried along segments and arcs that avoid its critical values.

use super::step::{BallCurve, Circle, Imprecise, RootDisk, Stepper};
use crate::certify::log_distance;
use crate::curves::invariants::CriticalValues;
use crate::job::limits;
use crate::number::{BigComplex, C64, ComplexDd, DOUBLE, Domain, Field, Number};
use crate::poly::{Polynomial, roots};
use std::f64::consts::TAU;

/// In log2, relative to the distance of the nearest critical value: the radius on which the sheets are bounded, and the length of a step.
const REACH: f64 = -0.3;
const STEP: f64 = -2.0;

/// The sides of the polygon that stands for a circle.
const SIDES: f64 = 28.0;

/// Fewer bits are tried again after so many steps.
const STEPS_AT_A_PRECISION: usize = 8;

/// Some sheets over one x. Continuation keeps their order.
#[derive(Clone)]
pub struct LabelledFibre {
    pub x: Number,
    pub sheets: Vec<RootDisk>,
}

impl LabelledFibre {
    /// The place of the sheet with the root of a disk.
    pub fn place_of(&self, disk: &RootDisk) -> Option<usize> {
        self.sheets.iter().position(|sheet| sheet.has_the_root_of(disk))
    }
}

/// The argument of a float of any size.
pub fn argument(z: &Number) -> f64 {
    z.times(&Number::exp2(-z.magnitude())).to_c64().arg()
}

pub struct Continuation {
    pub curve: Polynomial,
    pub critical: CriticalValues,
    rough: Vec<C64>,
    /// log2 of the highest coefficient of the leading one.
    lead: f64,
    /// With ever more bits.
    steppers: Vec<Box<dyn Stepper>>,
    level: usize,
    steps: usize,
}

impl Continuation {
    /// A centre is the first critical value.
    pub fn new(curve: Polynomial, field: &Domain, centre: Option<&Number>) -> Continuation {
        let critical = CriticalValues::new(&curve, field, centre);
        let rough = critical.all.iter().map(|critical| critical.value.to_c64()).collect();
        let lead = curve.lead_in(1).coefficients()[0].magnitude();
        Continuation { curve, critical, rough, lead, steppers: Vec::new(), level: 0, steps: 0 }
    }

    pub fn value(&self, k: usize) -> &Number {
        &self.critical.all[k].value
    }

    /// log2 of the distance to each critical value. Only those that are close take long floats.
    pub fn distances(&self, x: &Number) -> Vec<f64> {
        let near = x.to_c64();
        let distance = |(k, value): (usize, &C64)| match (near - value).norm() {
            gap if gap.is_normal() && gap > 1e-6 * near.norm() => gap.log2(),
            _ => log_distance(x, self.value(k)),
        };
        self.rough.iter().enumerate().map(distance).collect()
    }

    /// log2 of the distance from one critical value to the nearest other. If there is none, any distance will do.
    pub fn clearance(&self, k: usize) -> f64 {
        let others = self.distances(self.value(k)).into_iter().enumerate().filter(|other| other.0 != k);
        others.map(|other| other.1).reduce(f64::min).unwrap_or(self.value(k).magnitude().max(0.0))
    }

    /// The point in a direction from a critical value, at a distance given as its log2.
    pub fn beside(&self, k: usize, distance: f64, angle: f64) -> Number {
        let offset = Number::exp2(distance).times(&Number::complex(C64::cis(angle)));
        self.value(k).plus(&offset.to_float(self.critical.bits))
    }

    /// log2 of a lower bound on the leading coefficient over a circle, from its roots.
    fn least_lead(&self, x: &Number, radius: f64) -> f64 {
        let mut least = self.lead;
        for critical in self.critical.all.iter().filter(|critical| critical.pole_order > 0) {
            let distance = log_distance(x, &critical.value);
            let (high, low) = (distance.max(radius), distance.min(radius));
            least += critical.pole_order as f64 * (high + (0.99 - (low - high).exp2()).log2());
        }
        least
    }

    /// log2 of the radius of a circle that holds one critical value alone, and of a bound on all sheets over it.
    pub fn bound_round(&mut self, k: usize) -> (f64, f64) {
        let (centre, radius) = (self.value(k).clone(), self.clearance(k) + REACH);
        let circle = Circle { centre: &centre, radius, lead: self.least_lead(&centre, radius) };
        (radius, self.with_enough_bits(|stepper, _| stepper.bound(&circle)))
    }

    fn bits(level: usize) -> usize {
        DOUBLE << level
    }

    /// The first precision, from about the last one on, that is enough for a task.
    fn with_enough_bits<T>(&mut self, task: impl Fn(&dyn Stepper, usize) -> Result<T, Imprecise>) -> T {
        self.steps += 1;
        self.level -= usize::from(self.level > 0 && self.steps.is_multiple_of(STEPS_AT_A_PRECISION));
        loop {
            let bits = Continuation::bits(self.level);
            limits::PRECISION.check(bits as f64);
            if self.steppers.len() == self.level {
                self.steppers.push(match self.level {
                    0 => Box::new(BallCurve::<C64>::new(&self.curve, bits)),
                    1 => Box::new(BallCurve::<ComplexDd>::new(&self.curve, bits)),
                    _ => Box::new(BallCurve::<BigComplex>::new(&self.curve, bits)),
                });
            }
            match task(&*self.steppers[self.level], bits) {
                Ok(result) => return result,
                Err(Imprecise) => self.level += 1,
            }
        }
    }

    /// All sheets over x, sorted.
    pub fn start(&mut self, x: Number) -> LabelledFibre {
        let curve = self.curve.clone();
        let sheets = self.with_enough_bits(|stepper, bits| {
            let (x, n) = (x.to_float(bits.max(x.precision().unwrap_or(0)) + 16), curve.exponent_range(1).1 as usize);
            let fibre = curve.specialized(0, &x).map_coefficients(|c| c.to_float(bits + 16)).to_dense(1);
            if fibre.len() <= n {
                return Err(Imprecise);
            }
            let sheets = stepper.sharpen(&x, &roots(&fibre, bits))?;
            let are_distinct = (0..n).all(|i| (0..i).all(|j| !sheets[i].has_the_root_of(&sheets[j])));
            if are_distinct { Ok(sheets) } else { Err(Imprecise) }
        });
        LabelledFibre { x, sheets }
    }

    /// Along a segment.
    pub fn follow(&mut self, mut fibre: LabelledFibre, to: &Number) -> LabelledFibre {
        while !fibre.x.equals(to) {
            let (nearest, way) =
                (self.distances(&fibre.x).into_iter().fold(f64::INFINITY, f64::min), to.minus(&fibre.x));
            let share = nearest + STEP - way.magnitude();
            let next = match share < 0.0 {
                true => fibre.x.plus(&way.times(&Number::exp2(share).to_float(self.critical.bits))),
                false => to.clone(),
            };
            let (radius, lead) = (nearest + REACH, self.least_lead(&fibre.x, nearest + REACH));
            let sheets = self.with_enough_bits(|stepper, bits| {
                // The ends are exact as they stand.
                let [from, next] = [&fibre.x, &next].map(|x| x.to_float(bits + 2 * x.precision().unwrap_or(0)));
                stepper.step(&Circle { centre: &from, radius, lead }, &next.minus(&from), &fibre.sheets)
            });
            fibre = LabelledFibre { x: next, sheets };
        }
        fibre
    }

    /// Round a critical value through an angle, which is positive counterclockwise, and on to a point nearby.
    pub fn turn(&mut self, mut fibre: LabelledFibre, k: usize, angle: f64, end: &Number) -> LabelledFibre {
        let offset = fibre.x.minus(self.value(k));
        let (radius, first, sides) = (offset.magnitude(), argument(&offset), (angle.abs() / TAU * SIDES).ceil());
        for side in 1..sides as usize {
            fibre = self.follow(fibre, &self.beside(k, radius, first + angle * side as f64 / sides));
        }
        self.follow(fibre, end)
    }
}
