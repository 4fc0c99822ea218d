//! The isolated solutions of a system.

use super::custom::{CustomEndgame, ask};
use super::paths::{Nature, Paths};
use super::root::{Root, Status};
use crate::homotopy::deformation::Deformation;
use crate::homotopy::end::End;
use crate::homotopy::prepare::Prepared;
use crate::homotopy::start::polyhedral::start_system;
use crate::job::Seed;
use crate::number::{DOUBLE, Number};
use crate::poly::symmetry::Permutation;
use crate::poly::{Polynomial, System};
use rayon::prelude::*;
use std::sync::Arc;

pub use super::nearby::refine_root;

#[derive(Clone)]
pub struct SolveOptions {
    /// Only the roots with no zero coordinate.
    pub torus: bool,
    pub precision: usize,
    /// Whether singular points are examined. If not, they are only counted as `undecided`.
    pub singular: bool,
    /// Permutations that fix the system; `None` to look for them.
    pub symmetries: Option<Vec<Permutation>>,
    pub seed: Seed,
}

/// The roots, and all the reasons why there may be more to the solution set.
#[derive(Default)]
pub struct Solutions {
    pub roots: Vec<Root>,
    pub paths: usize,
    pub failed_paths: usize,
    /// A path ended on a curve or something larger.
    pub positive_dimensional: bool,
    /// The equations are too few to leave any solution isolated.
    pub underdetermined: bool,
    /// Singular points of which it is not known whether they are isolated.
    pub undecided: usize,
}

/// Solves a system with integer exponents and coefficients of characteristic 0.
pub fn solve(system: &System, options: &SolveOptions, endgame: Option<CustomEndgame>) -> Solutions {
    let (system, n) = (system.essential(), system.variables);
    let never_zero = |f: &Polynomial| f.len() == 1 && f.occurring().iter().all(|&j| options.torus || system.inverts(j));
    if system.equations.iter().any(never_zero) {
        return Solutions::default();
    } else if system.equations.len() < n || (0..n).any(|j| !system.equations.iter().any(|f| f.involves(j))) {
        return Solutions { underdetermined: true, ..Solutions::default() };
    } else if n == 0 {
        let root =
            Root { status: Status::Regular, multiplicity: 1, winding_number: 1, condition: 1.0, ..Root::default() };
        return Solutions { roots: vec![root], ..Solutions::default() };
    }
    let custom = endgame.is_some();
    let (first, out_of_sight) = attempt(&system, options, options.seed, endgame);
    if first.failed_paths == out_of_sight || custom {
        return first;
    }
    // Other random choices give other paths.
    let (second, _) = attempt(&system, options, options.seed.derive(100), None);
    let merit = |solutions: &Solutions| (solutions.roots.len(), std::cmp::Reverse(solutions.failed_paths));
    if merit(&second) > merit(&first) { second } else { first }
}

/// Also gives the number of failures that other random choices would not mend.
fn attempt(system: &System, options: &SolveOptions, seed: Seed, endgame: Option<CustomEndgame>) -> (Solutions, usize) {
    let prepared = Prepared::new(system, options.torus, options.precision, seed);
    let symmetries = if endgame.is_some() { Some(Vec::new()) } else { options.symmetries.clone() };
    let start = start_system(&prepared, symmetries, seed);
    let deformation = Arc::new(Deformation::between(&start.system, prepared));
    let mut paths = Paths::new(&deformation, &start.solutions);
    let examined = options.singular.then_some(options.precision);
    let answers = endgame.map(|endgame| ask(&deformation, &start.solutions, options.precision, endgame));
    paths.follow(&(0..start.solutions.len()).filter(|&k| start.images[k].is_none()).collect::<Vec<_>>(), DOUBLE, 1.0);
    for (k, image) in start.images.iter().enumerate() {
        if let Some((source, generator)) = *image {
            paths.ends[k] = paths.ends[source].permuted(&start.symmetries[generator]);
        }
    }
    let mut clusters = paths.settle(true, examined);
    if let Some(answers) = answers {
        paths.leave_torus();
        let tropisms = paths.tropisms(|k| answers[k].root.as_ref().is_some_and(|root| root.tropism.is_some()));
        paths.check(&answers, &tropisms, options.precision);
        clusters.retain(|cluster| cluster.paths.iter().any(|&k| paths.ends[k].point().is_some()));
    }

    let regular = paths.groups(true);
    let jumped: usize = regular.iter().map(|group| group.len() - 1).sum();
    let failed_paths = start.lost + jumped + paths.those(|end| matches!(end, End::Lost)).len();
    let mut solutions = Solutions { paths: start.solutions.len() + start.lost, failed_paths, ..Solutions::default() };
    let root = |end: &End, multiplicity, k: usize| {
        let steps = paths.steps[k] + start.steps[k];
        Some(Root { steps, ..deformation.target.root(end, multiplicity, options.precision)? })
    };
    solutions.roots = regular.par_iter().filter_map(|group| root(&paths.ends[group[0]], 1, group[0])).collect();
    for cluster in clusters {
        match cluster.nature {
            Nature::Isolated(multiplicity, point) => {
                solutions.roots.extend(root(
                    &End::Singular { point, winding: cluster.winding },
                    multiplicity,
                    cluster.paths[0],
                ));
            }
            // A point looks like that too when some of its paths are missing.
            Nature::NotIsolated if failed_paths == 0 => solutions.positive_dimensional = true,
            Nature::NotIsolated | Nature::Unresolved => solutions.undecided += 1,
            Nature::Elsewhere => {}
        }
    }
    sort_roots(&mut solutions.roots);
    (solutions, paths.out_of_sight)
}

pub fn sort_roots(roots: &mut [Root]) {
    let key = |root: &mut Root| (root.coordinates.iter().map(Number::sort_key).collect(), std::mem::take(root));
    let mut keyed: Vec<(Vec<_>, Root)> = roots.iter_mut().map(key).collect();
    keyed.sort_by(|(first, a), (second, b)| {
        let exactly =
            || a.coordinates.iter().zip(&b.coordinates).map(|(x, y)| x.compare(y)).find(|order| order.is_ne());
        first.cmp(second).then_with(|| exactly().unwrap_or(std::cmp::Ordering::Equal))
    });
    roots.iter_mut().zip(keyed).for_each(|(place, (_, root))| *place = root);
}
