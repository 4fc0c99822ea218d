//! The endgame route: the points on a generic plane are taken round 0 on smaller and smaller circles,
//! until the first terms of each cycle single out a branch. It finds hidden tropisms too.

use super::germ::{Germ, Orbit};
use super::slice::Curves;
use crate::curves::branch::{term, terms_from};
use crate::homotopy::{Cycle, Fibres};
use crate::job::{self, Seed};
use crate::newton::{Isolated, NewtonError};
use crate::number::{ComplexDd, DOUBLE, Field, Number, representatives};
use crate::poly::symmetry::{Permutation, permuted};
use crate::poly::{Polynomial, System};
use indexmap::IndexMap;

/// The working precisions, each with log2 of its first radius, relative to the generic plane. Branches
/// that agree to a high order need many bits and a large circle.
pub const QUICK: &[(usize, f64)] = &[(ComplexDd::BITS, -3.0)];
pub const THOROUGH: &[(usize, f64)] = &[(212, -1.0), (424, -1.0), (848, -1.0)];

/// log2 of the least radius, which machine floats must hold.
const LEAST_RADIUS: f64 = -700.0;

/// Big floats are slow, so all their turns together get this many paths times terms times bits.
const BIG_FLOAT_WORK: usize = 3_000_000;

/// The tracker writes the powers of x densely.
const MAX_DEGREE: i64 = 2000;

pub fn applies(system: &System) -> bool {
    system.equations.iter().all(|f| f.exponent_range(0).1 <= MAX_DEGREE)
}

/// What the symmetries do to the points.
struct Action<'a> {
    generators: Vec<(&'a Permutation, Vec<usize>)>,
    /// For each point, the first of its orbit.
    firsts: Vec<usize>,
}

impl<'a> Action<'a> {
    fn new(Curves { stratum, symmetries, .. }: &'a Curves) -> Self {
        let count = stratum.points.len();
        let moves = |g: &'a Permutation| {
            let image = |point: &Vec<Number>| permuted(&[&[Number::zero()], &point[..]].concat(), g).split_off(1);
            let same = representatives(
                &stratum.points.iter().cloned().chain(stratum.points.iter().map(image)).collect::<Vec<_>>(),
                40,
            );
            let matched = (0..count).all(|k| same[k] == k && same[count + k] < count);
            matched.then(|| (g, same[count..].to_vec()))
        };
        let generators: Vec<_> = job::parallel_flat_map(symmetries, moves);
        let mut firsts = vec![usize::MAX; count];
        for first in 0..count {
            let mut pending = vec![first];
            while let Some(k) = pending.pop() {
                if firsts[k] == usize::MAX {
                    firsts[k] = first;
                    pending.extend(generators.iter().map(|(_, moves)| moves[k]));
                }
            }
        }
        Action { generators, firsts }
    }

    /// Whether a cycle is the one of its orbit that holds the first point.
    fn represents(&self, cycle: &[usize]) -> bool {
        cycle.iter().min().copied() == cycle.iter().map(|&k| self.firsts[k]).min()
    }

    /// Each image of a cycle, with a symmetry that leads there.
    fn images(&self, mut cycle: Vec<usize>, variables: usize) -> IndexMap<Vec<usize>, Permutation> {
        job::sort(&mut cycle);
        let (mut found, mut next) = (IndexMap::from([(cycle, (0..variables).collect::<Vec<_>>())]), 0);
        while let Some((cycle, way)) = found.get_index(next).map(|(cycle, way)| (cycle.clone(), way.clone())) {
            for (g, moves) in &self.generators {
                let mut image: Vec<usize> = cycle.iter().map(|&k| moves[k]).collect();
                job::sort(&mut image);
                found.entry(image).or_insert_with(|| way.iter().map(|&j| g[j]).collect());
            }
            next += 1;
        }
        found
    }
}

/// The germ of a cycle whose turn began at `x = from`, if at most so many terms single it out.
fn germ_of(system: &System, cycle: &Cycle, from: &Number, bits: usize, max_terms: usize) -> Result<Germ, NewtonError> {
    let winding = cycle.points.len() as i64;
    let ratio =
        from.to_float(bits + 64).float_power(&Number::fraction(-1, winding)).ok_or(NewtonError::DivisionByZero)?;
    let accuracy = cycle.series.iter().map(|series| series.accuracy).min().unwrap_or(0);
    let attempt = |(precision, accuracy): (usize, usize)| {
        let entries = cycle.series.iter().map(|series| {
            let powers = std::iter::successors(ratio.signed_power(series.valuation), |power| Some(power.times(&ratio)));
            let terms: Vec<Number> =
                series.terms.iter().zip(powers).map(|(c, power)| c.times(&power).to_float(precision)).collect();
            terms_from(series.valuation, &terms)
        });
        let start: Vec<Polynomial> = [term(winding, Number::one())].into_iter().chain(entries).collect();
        let isolated = Isolated::new(system, &start, accuracy)?;
        if isolated.separating_length() > max_terms { Err(NewtonError::Ambiguous) } else { Germ::of(isolated, system) }
    };
    // Machine floats are much quicker, and mostly do.
    match attempt((DOUBLE, accuracy.min(DOUBLE - 3))) {
        Err(_) if accuracy > DOUBLE => attempt((bits, accuracy)),
        result => result,
    }
}

/// The germs through the points of a stratum on the plane `x = level`, as far as the precisions reach.
/// Only the `open` points are followed, and those of each germ are closed. Also tells whether a cycle
/// could be read but gave no germ, which more bits are likely to mend.
pub fn search(
    curves: &Curves,
    level: &Number,
    open: &mut [bool],
    ladder: &[(usize, f64)],
    max_terms: usize,
    seed: Seed,
) -> (Vec<Orbit>, bool) {
    let (action, stratum, system) = (Action::new(curves), &curves.stratum, &curves.stratum.system);
    let (mut orbits, mut work, mut promising) = (Vec::new(), 0, false);
    for &(bits, first_radius) in ladder {
        let mut moving: Vec<(usize, Vec<Number>)> =
            stratum.points.iter().cloned().enumerate().filter(|(k, _)| open[*k]).collect();
        if moving.is_empty() {
            break;
        }
        let (fibres, mut range) = (Fibres::new(system, level, bits, seed), [0.0, first_radius]);
        // The series can be read within a few circles of the nearest other singular point, or not at this precision.
        let mut legible = 0;
        while !moving.is_empty() && range[1] > LEAST_RADIUS {
            work += if bits > ComplexDd::BITS { moving.len() * fibres.terms() * bits } else { 0 };
            if work > BIG_FLOAT_WORK {
                return (orbits, promising);
            }
            let numbered = |cycle: &[usize]| cycle.iter().map(|&k| moving[k].0).collect::<Vec<_>>();
            let points: Vec<&[Number]> = moving.iter().map(|point| point.1.as_slice()).collect();
            let (moved, cycles) = fibres.circle(&points, range, &|cycle| action.represents(&numbered(cycle)));
            let from = level.to_float(bits + 64).times(&Number::exp2(range[1]).to_float(bits + 64));
            let germs = job::parallel_map(&cycles, |cycle| germ_of(system, cycle, &from, bits, max_terms));
            legible = if germs.iter().any(Result::is_err) { legible + 1 } else { 0 };
            promising |= legible > 0;
            for (cycle, germ) in cycles.iter().zip(germs) {
                if matches!(germ, Err(NewtonError::Rounding)) {
                    // More bits cannot mend that.
                    numbered(&cycle.points).into_iter().for_each(|k| open[k] = false);
                }
                let Ok(germ) = germ else { continue };
                let images = action.images(numbered(&cycle.points), system.variables);
                images.keys().flatten().for_each(|&k| open[k] = false);
                orbits.push(Orbit { germ, images: images.into_values().collect() });
            }
            moving = moving
                .iter()
                .zip(moved)
                .filter_map(|((k, _), point)| Some((*k, point?)))
                .filter(|(k, _)| open[*k])
                .collect();
            range = [range[1], (range[1] * if legible > 2 { 2.0 } else { 1.4 } - 1.0).round()];
        }
    }
    (orbits, promising)
}
