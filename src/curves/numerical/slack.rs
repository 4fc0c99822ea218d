//! Large systems in the torus with more equations than unknowns, made square by slack variables.
//!
//! A slack variable adds one point to each Newton polytope, where a combination of equations adds a whole polytope. So there are
//! fewer paths. But the solver can hold only the combinations against a count, so this is for systems that are too large for one.

use crate::groebner::Counter;
use crate::job::{self, Budget, SECOND};
use crate::linalg::lattice::{self, Rows};
use crate::number::{DOUBLE, Field, IBig, Number};
use crate::poly::{Polynomial, System};
use crate::solve::{Root, Solutions, SolveOptions, ideal_of, refine_root, solve};
use rand::RngExt;

/// The work after which the count is given up.
const COUNTING: f64 = 0.5 * SECOND;

/// Whether the roots are wanted without a count, or it would take long.
pub fn is_uncounted(system: &System, options: &SolveOptions) -> bool {
    let is_too_dear = || Counter::new(&ideal_of(system, true), 0).count(0, &mut Budget::new(COUNTING)).is_err();
    options.is_waived() || options.evidence.is_none() && system.precision().is_none() && is_too_dear()
}

/// Each equation plus its leading term times a random combination of the `z - 1`, for new last variables z. Independent binomials
/// cut out a smooth set, so they stay as they are.
fn with_slack(system: &System, options: &SolveOptions) -> System {
    let (n, total, mut random) = (system.variables, system.equations.len(), options.seed.derive(4).random());
    let (mut equations, mut binomials) = (Vec::new(), Rows::new());
    for f in &system.equations {
        let mut widened = f.embedded(total, &(0..n).collect::<Vec<_>>());
        let difference: Vec<IBig> =
            f.exponent(0).iter().zip(f.exponent(f.len() - 1)).map(|(a, b)| (a - b).into()).collect();
        let larger = lattice::basis(binomials.iter().cloned().chain([difference]), n);
        if f.len() == 2 && larger.len() > binomials.len() {
            binomials = larger;
        } else {
            let lead = widened.term(0);
            for z in n..total {
                let slack = Polynomial::variable(total, z).minus(&Polynomial::constant(total, Number::one()));
                let factor = Number::fraction(random.random_range(1 << 15..1 << 17), 1 << 16);
                widened = widened.plus(&lead.times(&slack).scaled(&factor));
            }
        }
        equations.push(widened);
    }
    System::new(total, equations)
}

/// The isolated roots in floats, as those of the square system whose slack variables are 1.
pub fn solve_with_slack(system: &System, options: &SolveOptions) -> Solutions {
    let (square, seed) = (with_slack(system, options), options.seed);
    let waived = SolveOptions { torus: true, singular: options.singular, ..SolveOptions::numerical(DOUBLE, seed) };
    let mut solutions = solve(&square, &waived, None);
    let has_no_slack = |root: &Root, bits: usize| {
        let bits = system.precision().map_or(bits, |given| given.min(bits)) as f64;
        root.coordinates[system.variables..].iter().all(|z| z.minus(&Number::one()).magnitude() < -bits / 2.0)
    };
    // Few roots are left to get all their digits.
    solutions.roots.retain(|root| has_no_slack(root, DOUBLE));
    let refined =
        job::parallel_map(&solutions.roots, |root| refine_root(&square, root.best(), options.precision, seed));
    solutions.undecided += refined.iter().filter(|root| root.is_none()).count();
    let own = |(root, refined): (&Root, Option<Root>)| {
        let mut coordinates = refined.filter(|refined| has_no_slack(refined, options.precision))?.coordinates;
        coordinates.truncate(system.variables);
        Some(Root { coordinates, fine: None, ..root.clone() })
    };
    solutions.roots = solutions.roots.iter().zip(refined).filter_map(own).collect();
    solutions
}
