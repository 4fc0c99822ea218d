//! Leaving a singular point along a branch.

use super::{Branch, tidy};
use crate::homotopy::Fibres;
use crate::job::Seed;
use crate::newton::{Request, newton_series};
use crate::number::{ComplexDd, Field, Number, representatives};
use crate::poly::{Polynomial, System};
use crate::series::log_radius;

/// A series is made this many terms longer, so that it can be used far from its centre, where branches in high contact are apart.
const MORE_TERMS: i64 = 48;

/// The distances in t at which a long and a short series are used, as log2 relative to the radius of convergence. Both
/// of a pair must lead to the same point.
const FAR: [f64; 2] = [-1.5, -2.0];
const NEAR: [f64; 2] = [-8.0, -12.0];

/// A series is summed with at most this many terms.
const MAX_SUMMED_TERMS: i64 = 2048;

/// A value of t at which the first variable has gone this way from the centre.
fn parameter_at(branch: &Branch, way: &Number) -> Number {
    let ratio = way.over(&branch.scale().to_float(1024));
    ratio
        .and_then(|ratio| ratio.float_power(&Number::fraction(1, branch.winding_number as i64)))
        .unwrap_or_else(Number::one)
}

/// The `e` points of a branch at `to`, in the order of [`depart`], as the sums of its series. They have `bits` bits more than it
/// takes to see its last known term. `None` if the sums do not settle, as outside the disk of convergence.
pub fn summed(system: &System, branch: &Branch, from: &Number, to: &Number, bits: usize) -> Option<Vec<Vec<Number>>> {
    let (e, t) = (branch.winding_number as i64, parameter_at(branch, &to.to_float(1024).minus(&from.to_float(1024))));
    let start: Vec<Polynomial> = branch.coordinates.iter().map(|x| x.known()).collect();
    let span =
        start.iter().map(|f| f.exponent_range(0).1).max()? - start.iter().map(|f| f.exponent_range(0).0).min()?.min(0);
    let bits = bits + (span as f64 * -t.magnitude()).max(0.0) as usize;
    let points = |series: &[Polynomial]| -> Vec<Vec<Number>> {
        let values =
            |t: Number| series.iter().map(|y| y.value_at(std::slice::from_ref(&t)).to_float(bits + 32)).collect();
        (0..e).map(|k| values(t.times(&tidy::root_of_unity(k, e, bits + 32)))).collect()
    };
    let Some(mut order) = branch.coordinates.iter().filter_map(|x| x.order()).max() else {
        return Some(points(&start[1..]));
    };
    let (system, mut earlier) =
        (if branch.exact { system.over(&branch.domain()) } else { system.clone() }, points(&start[1..]));
    let mut last_change = f64::INFINITY;
    while order < MAX_SUMMED_TERMS.into() {
        order = order.max(MORE_TERMS.into()) * 2;
        let lifted = newton_series(&system, &start, &Request { order, precision: Some(bits + 32) }).ok()?;
        let sums = points(&lifted.series().iter().map(|y| y.polynomial_part()).collect::<Vec<_>>());
        let pairs = sums.iter().flatten().zip(earlier.iter().flatten());
        let change = pairs.map(|(a, b)| a.minus(b).magnitude() - a.magnitude().max(0.0)).fold(f64::MIN, f64::max);
        if change < -(bits as f64) {
            return Some(sums);
        } else if change > last_change - 1.0 {
            return None;
        }
        (earlier, last_change) = (sums, change);
    }
    None
}

/// The `e` points of a branch in the first variable where that has gone the share `2^until` of the way
/// from the centre of the branch to `to`. `None` for one that was not reached.
pub fn depart(
    system: &System,
    branch: &Branch,
    from: &Number,
    to: &Number,
    until: i64,
    seed: Seed,
) -> Vec<Option<Vec<Number>>> {
    let (e, mut series): (_, Vec<_>) =
        (branch.winding_number as i64, branch.coordinates.iter().map(|x| x.known()).collect());
    let order = branch.coordinates.iter().filter_map(|x| x.order()).max();
    let longer = |order| {
        let system = if branch.exact { system.over(&branch.domain()) } else { system.clone() };
        newton_series(&system, &series, &Request { order: order + MORE_TERMS, precision: Some(80) }).ok()
    };
    let distances = order.and_then(longer).map_or(NEAR, |lifted| {
        series.splice(1.., lifted.series().iter().map(|y| y.polynomial_part()));
        FAR
    });
    let way = to.to_float(1024).minus(&from.to_float(1024));
    let (unit, goal) = (parameter_at(branch, &way), until as f64 / e as f64);
    let points = |size: f64, bits: usize| -> Vec<Vec<Number>> {
        let radius = Number::exp2(size * e as f64)
            .to_float(bits)
            .float_power(&Number::fraction(1, e))
            .unwrap_or_else(Number::zero);
        let point = |k: i64| {
            let t = unit.times(&tidy::root_of_unity(k, e, bits)).times(&radius);
            series[1..].iter().map(|y| y.value_at(std::slice::from_ref(&t)).to_float(bits)).collect()
        };
        (0..e).map(point).collect()
    };
    if order.is_none() {
        return points(goal, 1024).into_iter().map(Some).collect();
    }
    let radius = (log_radius(series[1..].iter()) - unit.magnitude()).min(goal + 1.0);
    // Branches differ only in their last terms, which must not drown in rounding errors.
    let span =
        order.unwrap_or_default().to_integer() - branch.tropism().into_iter().flatten().min().unwrap_or(0).min(0);
    let bits = ComplexDd::BITS.max(48 + (span as f64 * -(radius + distances[1])) as usize).min(900);
    let moved = system.map(system.variables, |f| f.without_poles().translated(std::slice::from_ref(from))).essential();
    let fibres = Fibres::new(&moved, &way, bits, seed);
    let [near, nearer] = distances.map(|distance| {
        let points = points(radius + distance, bits + 32);
        fibres.transport(
            &points.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            [(radius + distance) * e as f64, until as f64],
        )
    });
    // Coordinates that are zero along the path hold only noise.
    let solid = |point: &Vec<Number>| {
        point.iter().zip(&series[1..]).filter(|(_, y)| !y.is_zero()).map(|(x, _)| x.clone()).collect()
    };
    let same = |(a, b): (Option<Vec<Number>>, Option<Vec<Number>>)| {
        let (a, b) = (a?, b?);
        (representatives(&[solid(&a), solid(&b)], 64)[1] == 0).then_some(a)
    };
    near.into_iter().zip(nearer).map(same).collect()
}
