//! Splitting a witness set into components (Sommese, Verschelde and Wampler, "Symmetric Functions Applied to
//! Decomposing Solution Sets of Polynomial Systems").
//!
//! A loop of planes permutes the points of each component. A set of points is all of a component exactly if
//! its sum moves along a line while the plane moves in parallel.

use super::set::{SAME_POINT, random_unit};
use super::strata::Stratum;
use super::{WitnessDoubt, WitnessSet};
use crate::job::{self, Progress, Random};
use crate::number::{Field, Number, representatives};
use crate::poly::Polynomial;

/// The search ends after this many loops in a row that join nothing.
const MAX_IDLE_LOOPS: usize = 30;

/// The sum over a component cancels to this many bits, unless the system has floats.
const TRACE_BITS: usize = 64;

/// Whether the second differences of some points, as the plane moves in parallel, add up to zero.
fn trace_test(set: &WitnessSet, groups: &[Vec<usize>], random: &mut Random) -> Vec<bool> {
    let points: Vec<&[Number]> = groups.iter().flatten().map(|&k| set.stratum.points[k].as_slice()).collect();
    let (plane, steps) = (set.own_plane(), [random_unit(random), random_unit(random)]);
    let moved = steps.each_ref().map(|step| {
        let mut parallel = plane.clone();
        parallel[0] = plane[0].plus(&Polynomial::constant(set.stratum.kept.len(), step.clone()));
        set.moved(&points, [&plane, &parallel], random)
    });
    let bits = set.system.precision().map_or(TRACE_BITS, |bits| TRACE_BITS.min(bits * 2 / 3)) as f64;
    let passes = |members: std::ops::Range<usize>| {
        let cancels = |j: usize| {
            let mut terms = Vec::new();
            for k in members.clone() {
                let [a, b] = [0, 1].map(|i| moved[i][k].as_ref().map(|point| point[j].times(&steps[1 - i])));
                terms.extend([a?, b?.negated(), points[k][j].times(&steps[0].minus(&steps[1]))]);
            }
            let size = terms.iter().map(Number::magnitude).fold(f64::MIN, f64::max);
            Some(terms.iter().fold(Number::zero(), |sum, term| sum.plus(term)).magnitude() < size - bits)
        };
        (0..set.stratum.kept.len()).all(|j| cancels(j) == Some(true))
    };
    let ranges = groups.iter().scan(0, |end, group| Some(*end..*end + group.len()).inspect(|range| *end = range.end));
    ranges.map(passes).collect()
}

/// The components through the points of a set. Points that loops discover join them.
pub fn split(mut set: WitnessSet, random: &mut Random, doubts: &mut Vec<WitnessDoubt>) -> Vec<WitnessSet> {
    let (mut open, mut done): (Vec<Vec<usize>>, Vec<Vec<usize>>) =
        ((0..set.degree()).map(|k| vec![k]).collect(), Vec::new());
    if set.dimension() > 0 {
        let (points, plane) = (set.stratum.points.iter().map(Vec::as_slice).collect::<Vec<_>>(), set.own_plane());
        let polished = set.corrected(&points, &plane, random);
        set.stratum
            .points
            .iter_mut()
            .zip(polished)
            .for_each(|(point, better)| *point = better.unwrap_or_else(|| point.clone()));
    }
    let (mut idle, progress) = (0, Progress::new("monodromy loops", None));
    while set.dimension() > 0 && !open.is_empty() && idle < MAX_IDLE_LOOPS {
        // The test is repeated now and then, since one of its own paths may have failed.
        if idle % 8 == 0 {
            let mut passed = trace_test(&set, &open, random).into_iter();
            done.extend(open.extract_if(.., |_| passed.next() == Some(true)));
        }
        let (members, planes) = (open.concat(), [set.own_plane(), set.other_plane(random)]);
        let points: Vec<&[Number]> = members.iter().map(|&k| set.stratum.points[k].as_slice()).collect();
        let there = set.moved(&points, [&planes[0], &planes[1]], random);
        let (starts, there): (Vec<usize>, Vec<&[Number]>) =
            members.iter().zip(&there).filter_map(|(&k, point)| Some((k, point.as_deref()?))).unzip();
        let back = set.moved(&there, [&planes[1], &planes[0]], random);
        let (starts, ends): (Vec<usize>, Vec<Vec<Number>>) =
            starts.into_iter().zip(back).filter_map(|(k, point)| Some((k, point?))).unzip();
        let (known, same) = (set.degree(), representatives(&[&set.stratum.points[..], &ends].concat(), SAME_POINT));
        // Two paths with one end have jumped, and then none of this loop can be trusted.
        let distinct = same[known..].iter().collect::<rustc_hash::FxHashSet<_>>().len() == ends.len();
        idle += 1;
        for ((start, end), &label) in starts.into_iter().zip(ends).zip(&same[known..]).filter(|_| distinct) {
            let group_of = |open: &[Vec<usize>], k: usize| open.iter().position(|group| group.contains(&k));
            let joining = match group_of(&open, label) {
                _ if label >= known => {
                    set.stratum.points.push(end);
                    vec![set.degree() - 1]
                }
                Some(other) if !open[other].contains(&start) => open.swap_remove(other),
                _ => continue,
            };
            group_of(&open, start).into_iter().for_each(|own| open[own].extend(&joining));
            idle = 0;
        }
        progress.advance(1);
    }
    let dimension = set.dimension();
    doubts.extend(
        open.iter().filter(|_| dimension > 0).map(|group| WitnessDoubt::Incomplete { dimension, points: group.len() }),
    );
    let points = std::mem::take(&mut set.stratum.points);
    let component = |mut group: Vec<usize>| {
        job::sort(&mut group);
        WitnessSet {
            stratum: Stratum { points: group.iter().map(|&k| points[k].clone()).collect(), ..set.stratum.clone() },
            ..set.clone()
        }
    };
    done.into_iter().chain(open).map(component).collect()
}
