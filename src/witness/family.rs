//! The solutions of a family at some values, by loops of the parameters.
//!
//! Loops find the orbits of the first solutions. A count modulo a prime says whether those are all; where that is out of
//! reach, a solve does if it is cheap, and else the trace test says whether they are whole.

use super::monodromy::{Covering, Monodromy};
use super::parameters::PointedFamily;
use super::pencil::{MANY, complete_orbits};
use super::seeds::seeds;
use crate::job::{Random, SECOND};
use crate::number::Number;
use crate::solve::{Evidence, Gap, ParametricSystem, Root, Solutions, SolveOptions, Status};
use crate::solve::{completed, regular_roots, solve};

/// So many arcs in a row that bring no point: end the first search; end it where points are known to be missing.
const IDLE_ARCS: [usize; 2] = [2, 10];

/// The work that the count may take.
const PATIENCE: f64 = 0.5 * SECOND;

/// Without a count, loops are checked by a solve up to this Bézout number.
const FEW_PATHS: f64 = 5000.0;

#[derive(Debug, thiserror::Error)]
pub enum FamilyDoubt {
    #[error("the family has no isolated solution at generic values of the parameters")]
    Empty,
    #[error("the solutions fall into {0} orbits that no loop joins, as those of a reducible family do")]
    Orbits(usize),
    #[error("the solutions fall into {0} orbits that no loop joins, and there may be more orbits")]
    SomeOrbits(usize),
    #[error("the solutions that loops found fail the trace test, so some may be missing")]
    Incomplete,
    #[error("`Count` is {wanted}, but the number of solutions that were found is {found}")]
    Count { wanted: usize, found: usize },
}

/// Adds arcs until there are enough points, or so many arcs in a row have neither found a point nor joined two orbits.
fn explore(engine: &mut Monodromy, enough: usize, patience: usize, random: &mut Random) {
    let (mut idle, mut before) = (0, (0, 0));
    while (1..enough).contains(&engine.points.len()) && idle < patience {
        engine.explore(enough, random);
        if idle == IDLE_ARCS[0] {
            engine.mend();
        }
        let now = (engine.points.len(), engine.orbits().len());
        idle = if std::mem::replace(&mut before, now) == now { idle + 1 } else { 0 };
    }
}

fn all_points(engine: &Monodromy) -> Vec<Vec<Number>> {
    (0..engine.points.len()).map(|k| engine.point(k)).collect()
}

/// The isolated solutions at exact values, given some of them or none. The search ends at `wanted` solutions, if any.
/// There are unknowns and parameters, and at least as many equations as unknowns.
pub fn monodromy_solve(
    family: &ParametricSystem,
    values: &[Number],
    given: &[Root],
    wanted: Option<usize>,
    options: &SolveOptions,
) -> (Solutions, Vec<FamilyDoubt>) {
    let (base, random) = (family.at(values), &mut options.seed.derive(40).random());
    let pointed = PointedFamily::new(family, values, options.seed);
    let covering = pointed.loops(0, random);
    let mut engine = Monodromy::new(&covering, pointed.scaling.clone());
    let coordinates = |roots: &[Root]| -> Vec<Vec<Number>> {
        roots.iter().filter(|root| root.status == Status::Regular).map(|root| root.best().to_vec()).collect()
    };
    engine.seed(&if given.is_empty() {
        seeds(&pointed, random).into_iter().filter(|x| covering.admits(x)).collect()
    } else {
        coordinates(given)
    });
    explore(&mut engine, wanted.unwrap_or(MANY), IDLE_ARCS[usize::from(wanted.is_some())], random);

    let roots = |points: &[Vec<Number>]| -> Vec<Root> {
        regular_roots(&base, points, options.seed).into_iter().flatten().collect()
    };
    let listed = |points: &[Vec<Number>]| {
        let (roots, gap) = (roots(points), base.precision().map(|_| Gap::Floats));
        let failed_paths = points.len() - roots.len();
        Solutions { paths: points.len(), failed_paths, gap, ..Solutions::known(roots, Evidence::Numerical) }
    };
    let is_reached = wanted.is_some_and(|wanted| engine.points.len() >= wanted);
    let is_counted = base.precision().is_none() && !options.is_waived() && (!is_reached || options.evidence.is_some());
    let work = if options.evidence.is_some() { f64::INFINITY } else { PATIENCE };
    let mut checked =
        if is_counted { completed(&base, &roots(&all_points(&engine)), options, work) } else { Err(None) };
    if let Err(Some(count)) = &checked {
        explore(&mut engine, usize::try_from(count).unwrap_or(usize::MAX), IDLE_ARCS[1], random);
        checked = completed(&base, &roots(&all_points(&engine)), options, f64::INFINITY);
    }
    let mut doubts = Vec::new();
    let is_small = !options.is_waived() && base.bezout_number(base.variables) <= FEW_PATHS;
    let solutions = match checked {
        Err(None) if is_reached => listed(&all_points(&engine)),
        Err(None) if !engine.points.is_empty() && !is_small => {
            engine.follow_arcs(usize::MAX);
            let orbits = complete_orbits(&pointed, &all_points(&engine), random);
            doubts.extend((!orbits.are_complete).then_some(FamilyDoubt::Incomplete));
            doubts.extend((orbits.count > 1).then_some(FamilyDoubt::SomeOrbits(orbits.count)));
            listed(&orbits.points)
        }
        // A solve finds what loops have no start for, and what lies so far out that the trace test cannot see it.
        checked => {
            let solutions = checked.unwrap_or_else(|_| solve(&base, options, None));
            engine.seed(&coordinates(&solutions.roots));
            // At the user's values, a multiple solution may be where paths of one orbit meet.
            let singular = given.is_empty() && solutions.roots.iter().any(|root| root.status != Status::Regular);
            if engine.orbits().len() > 1 {
                explore(&mut engine, usize::MAX, IDLE_ARCS[0], random);
            }
            // Loops may have missed a way from one orbit to another, but the trace test would show that.
            let regular = match engine.orbits().len() {
                few @ ..2 => few,
                _ => complete_orbits(&pointed, &all_points(&engine), random).count,
            };
            let count = regular + usize::from(singular);
            doubts.extend((count > 1).then_some(FamilyDoubt::Orbits(count)));
            doubts.extend((solutions.roots.is_empty() && !solutions.is_doubtful()).then_some(FamilyDoubt::Empty));
            solutions
        }
    };
    let found = solutions.roots.len();
    doubts.extend(wanted.filter(|&wanted| wanted != found).map(|wanted| FamilyDoubt::Count { wanted, found }));
    (solutions, doubts)
}
