//! The special point of an exact curve that a float stands for: the only one within its rounding.

use super::critical::CriticalValues;
use super::rounding::is_within_rounding;
use super::singular::exact_singular_points;
use super::{Cover, CurveIdeal};
use crate::job::{self, Budget, SECOND};
use crate::linalg::{Elimination, Matrix};
use crate::number::{Field, Number, Uncertain};
use crate::poly::{Polynomial, roots};

/// The work that the plane model of a curve in space may take.
const PATIENCE: f64 = 3.0 * SECOND;

/// No fibre with more points is examined.
const MAX_SHEETS: i64 = 500;

fn only<T>(mut candidates: Vec<T>) -> Option<T> {
    if candidates.len() > 1 {
        job::refuse("several special points of the curve lie within the rounding of these floats; give them more bits");
    }
    candidates.pop()
}

/// Whether two sheets move so fast that they would meet within half of the digits. Else the discriminant is not needed.
fn may_be_critical(curve: &Polynomial, a: &Number, bits: usize) -> bool {
    let a = a.to_float(4 * bits);
    let fibre = curve.specialized(0, &a).to_dense(1);
    if fibre.len() as i64 <= curve.exponent_range(1).1 {
        return true;
    }
    let (points, [by_x, by_y]) = (roots(&fibre, 2 * bits), [0, 1].map(|j| curve.derivative(j)));
    let speed = |y: &Number| by_x.value_at(&[a.clone(), y.clone()]).over(&by_y.value_at(&[a.clone(), y.clone()]));
    let Some(speeds) = points.iter().map(speed).collect::<Option<Vec<_>>>() else { return true };
    let reach = a.magnitude() - bits as f64 / 2.0;
    let meet =
        |i: usize, j: usize| speeds[i].minus(&speeds[j]).magnitude() + reach >= points[i].minus(&points[j]).magnitude();
    (0..points.len()).any(|i| (0..i).any(|j| meet(i, j)))
}

pub fn critical_value_near(ideal: &CurveIdeal, a: &Number) -> Option<Number> {
    let (bits, (cover, _)) = (a.precision()?, Cover::beside_surfaces(ideal, &mut Budget::new(PATIENCE)).ok()?);
    if !(2..=MAX_SHEETS).contains(&cover.degree()) || !may_be_critical(&cover.curve, a, bits) {
        return None;
    }
    let critical = CriticalValues::new(&cover.curve, &cover.field, None);
    let rough = (0..critical.all.len())
        .filter(|&k| is_within_rounding(&critical.all[k].value, a, bits.min(critical.bits - 16)));
    only(rough.map(|k| critical.exact(k)).filter(|value| is_within_rounding(value, a, bits)).collect())
}

/// Whether the Jacobian matrix may have too low a rank there, if half of the digits are wrong.
fn may_be_singular(ideal: &CurveIdeal, point: &[Number], bits: usize) -> bool {
    let rough: Vec<Uncertain> = point.iter().map(|c| Uncertain::at_most(&c.to_float(bits), bits / 2)).collect();
    let value = |f: &Polynomial| {
        let term = |(e, c): (&[i64], &Number)| {
            rough
                .iter()
                .zip(e)
                .fold(Uncertain::from_number(&c.to_float(bits)), |product, (x, &e)| product.times(&x.power(e as u64)))
        };
        f.terms().map(term).fold(Uncertain::zero(), |sum, term| sum.plus(&term))
    };
    let equations = &ideal.system.equations;
    let jacobian = Matrix::from_fn(equations.len(), point.len(), |i, j| value(&equations[i].derivative(j)));
    equations.iter().all(|f| value(f).is_zero()) && Elimination::new(jacobian).rank() + 1 < point.len()
}

/// The coordinates are in the order of the ideal.
pub fn singular_point_near(ideal: &CurveIdeal, point: &[Number]) -> Option<Vec<Number>> {
    let bits = point.iter().filter_map(Number::precision).min()?;
    let mut all = may_be_singular(ideal, point, bits).then(|| exact_singular_points(ideal).ok())??;
    all.retain(|found| {
        found.coordinates.iter().zip(point).all(|(exact, given)| is_within_rounding(exact, given, bits))
    });
    only(all).map(|found| found.coordinates)
}
