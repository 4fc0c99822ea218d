//! Leaving a singular point along a branch.

use super::{Branch, tidy};
use crate::homotopy::Fibres;
use crate::job::Seed;
use crate::number::{ComplexDd, Field, Number, labels};
use crate::poly::System;

/// The series is used at these distances in t, as log2 relative to its radius of convergence. Both must lead to the same point.
const DISTANCES: [f64; 2] = [-8.0, -12.0];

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
    let (e, series): (_, Vec<_>) =
        (branch.winding_number as i64, branch.coordinates.iter().map(|x| x.known()).collect());
    let ratios = series[1..].iter().filter(|y| !y.is_zero()).flat_map(|y| {
        let (low, lead) = (y.exponent(y.len() - 1)[0], y.coefficients()[y.len() - 1].magnitude());
        y.terms().filter(move |(k, _)| k[0] > low).map(move |(k, c)| (lead - c.magnitude()) / (k[0] - low) as f64)
    });
    // In a parameter that is 1 at the end of the way.
    let way = to.to_exact().to_float(1024).minus(&from.to_exact().to_float(1024));
    let unit = way
        .over(&series[0].coefficients()[0].to_float(1024))
        .and_then(|ratio| ratio.float_power(&Number::fraction(1, e)));
    let unit = unit.unwrap_or_else(Number::one);
    let radius = ratios.map(|ratio| ratio - unit.magnitude()).fold(0.0, f64::min).floor();
    let span = series.iter().map(|y| y.exponent_range(0)).map(|(low, high)| high - low.min(0)).max().unwrap_or(0);
    let moved = system.map(system.variables, |f| f.without_poles().translated(std::slice::from_ref(from))).essential();
    let attempt = |distance: f64, bits: usize| {
        let size = radius + distance;
        let point = |k: i64| {
            let t = unit.times(&tidy::root_of_unity(k, e, bits + 32)).times(&Number::exp2(size).to_float(bits + 32));
            series[1..].iter().map(|y| y.value_at(std::slice::from_ref(&t))).collect::<Vec<_>>()
        };
        let points: Vec<Vec<Number>> = (0..e).map(point).collect();
        let points: Vec<&[Number]> = points.iter().map(Vec::as_slice).collect();
        Fibres::new(&moved, &way, bits, seed).transport(&points, [size * e as f64, until as f64])
    };
    // Branches differ only in their last terms, which must not drown in rounding errors.
    let bits = ComplexDd::BITS.max(64 + (span as f64 * -(radius + DISTANCES[1])) as usize).min(900);
    let [near, nearer] = DISTANCES.map(|distance| attempt(distance, bits));
    // Coordinates that are zero along the path hold only noise.
    let solid = |point: &Vec<Number>| {
        point.iter().zip(&series[1..]).filter(|(_, y)| !y.is_zero()).map(|(x, _)| x.clone()).collect()
    };
    let same = |(a, b): (Option<Vec<Number>>, Option<Vec<Number>>)| {
        let (a, b) = (a?, b?);
        (labels(&[solid(&a), solid(&b)], 64)[1] == 0).then_some(a)
    };
    near.into_iter().zip(nearer).map(same).collect()
}
