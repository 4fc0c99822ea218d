//! The starts of paths: points, or branches that leave a singular point.

use crate::builtins::arguments::numbers;
use crate::builtins::arguments::{Coordinates, check_length};
use crate::curves::{Branch, depart, summed};
use crate::interp::{FromValue, Named, Outcome, Value, fail};
use crate::number::{DOUBLE, Field, Number, representatives};
use crate::poly::System;
use crate::solve::{CustomEndgame, Rejection, Root, Status, TrackOptions, refine_root, track_paths};
use std::rc::Rc;

/// log2 of the share of their way after which the ordinary tracker takes over the paths along branches, and the bits
/// within which they must differ there. Branches in high contact need the second.
const HANDOVERS: [(i64, usize); 2] = [(-4, 24), (-1, 56)];

/// Where the ordinary tracker begins a path.
pub struct Start {
    point: Option<Vec<Number>>,
    /// The branch, its centre, and which of its paths this is.
    origin: Option<(Rc<Named<Branch>>, Number, usize)>,
}

fn starts_of(start: &Value, system: &System, handover: i64, options: &TrackOptions) -> Outcome<Vec<Start>> {
    let Value::Branch(branch) = start else {
        let point = Coordinates::convert(start).and_then(|point| numbers(&point, system.variables - 1));
        let point = point.map_err(|fault| fault.hint("a start has a number for each variable but the first"))?;
        return Ok(vec![Start { point: Some(point), origin: None }]);
    };
    check_length(branch.names.len(), system.variables)?;
    let (x, e) = (&branch.value.coordinates[0], branch.value.winding_number as i64);
    let (known, value) = (x.known(), |c: &Number| c.to_float(DOUBLE));
    let centre = known.filter(|k| k[0] == 0).as_constant().unwrap_or_else(Number::zero);
    if x.order().is_some() || known.exponent_range(0).1 != e || known.terms().any(|(k, _)| k[0] % e != 0 || k[0] < 0) {
        return Err(fail("a branch starts paths only if it lies over a finite value of the first variable"));
    } else if branch.value.multiplicity > 1 {
        return Err(fail("the branch is on a multiple component, where every point is singular")
            .hint("`squareFreePart` reduces an equation"));
    } else if value(&centre).minus(&value(&options.from)).magnitude() > centre.magnitude() - 48.0 {
        return Err(fail(format!("the branch lies over {centre}, but the paths start at {}", options.from))
            .hint("set `From` and `To`"));
    }
    let points = depart(system, &branch.value, &centre, &options.to, handover, options.seed);
    Ok(points
        .into_iter()
        .zip(0..)
        .map(|(point, k)| Start { point, origin: Some((branch.clone(), centre.clone(), k)) })
        .collect())
}

/// The handover, and the starts. Those on branches that cannot be told apart have no point.
pub fn all_starts(values: &[Value], system: &System, options: &TrackOptions) -> Outcome<(i64, Vec<Start>)> {
    let mut last = (0, Vec::new());
    for (handover, bits) in HANDOVERS {
        let starts =
            values.iter().map(|start| starts_of(start, system, handover, options)).collect::<Outcome<Vec<_>>>()?;
        let mut starts: Vec<Start> = starts.into_iter().flatten().collect();
        let points: Vec<Vec<Number>> = starts
            .iter()
            .map(|start| start.point.clone().filter(|_| start.origin.is_some()).unwrap_or_default())
            .collect();
        // A branch that is given twice is the same to the last bit.
        let (rough, fine) = (representatives(&points, bits), representatives(&points, 250));
        let blurred: Vec<usize> =
            (0..points.len()).filter(|&k| rough[k] != fine[k]).flat_map(|k| [k, rough[k]]).collect();
        blurred.iter().for_each(|&k| starts[k].point = None);
        last = (handover, starts);
        if blurred.is_empty() {
            break;
        }
    }
    Ok(last)
}

pub fn follow(
    system: &System,
    starts: &[Start],
    handover: i64,
    options: &TrackOptions,
    mut endgame: Option<CustomEndgame>,
) -> (Vec<Root>, Vec<Rejection>) {
    let (mut roots, mut rejections) = (vec![Root::without_point(Status::Failed); starts.len()], Vec::new());
    for on_branch in [false, true] {
        let chosen = starts.iter().enumerate().filter(|(_, start)| start.origin.is_some() == on_branch);
        let (places, points): (Vec<usize>, Vec<_>) =
            chosen.filter_map(|(k, start)| Some((k, start.point.clone()?))).unzip();
        let share = if on_branch { Number::fraction(1, 1 << -handover) } else { Number::zero() };
        let from = options.from.plus(&share.times(&options.to.minus(&options.from)));
        if !places.is_empty() {
            let endgame = endgame.as_mut().map(|endgame| &mut **endgame as CustomEndgame);
            let (ends, rejected) =
                track_paths(system, &points, &TrackOptions { from, to: options.to.clone(), ..*options }, endgame);
            places.into_iter().zip(ends).for_each(|(k, end)| roots[k] = end);
            rejections.extend(rejected);
        }
    }
    if endgame.is_none() && options.samples == 0 {
        finish_by_series(system, starts, options, &mut roots);
    }
    (roots, rejections)
}

/// Paths in high contact may stay too close for any tracker. Where it has failed, the series may converge all the way.
fn finish_by_series(system: &System, starts: &[Start], options: &TrackOptions, roots: &mut [Root]) {
    const BITS: usize = 64;
    let (unknowns, mut ends): (Vec<usize>, _) = ((1..system.variables).collect(), None);
    for (start, root) in starts.iter().zip(roots) {
        let Some((branch, centre, k)) = &start.origin else { continue };
        if *k == 0 {
            ends = None;
        }
        if root.status == Status::Failed
            && !(options.to.is_zero() && system.inverts(0))
            && let Some(ends) = ends.get_or_insert_with(|| summed(system, &branch.value, centre, &options.to, BITS))
        {
            let fibre = system.map(unknowns.len(), |f| f.specialized(0, &options.to.to_exact()).restricted(&unknowns));
            let refined = refine_root(&fibre, &ends[*k], options.precision, options.seed);
            if let Some(refined) = refined.filter(|refined| refined.status == Status::Regular) {
                *root = refined;
            }
        }
    }
}
