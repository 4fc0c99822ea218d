use super::{Branch, BranchOptions, Strategy as Method, branches};
use crate::job::Seed;
use crate::newton::Expansion;
use crate::number::Field;
use crate::poly::{Polynomial, System};
use crate::testing::{config, from_terms, nonzero, polynomial, substituted, vanishes_below};
use proptest::prelude::*;

const ORDER: i64 = 8;

fn found(system: &System, strategy: Method) -> Vec<Branch> {
    let options = BranchOptions { order: ORDER.into(), strategy, ..BranchOptions::new(Seed(1)) };
    let (branches, doubts) = branches(system, &options);
    assert!(doubts.is_empty(), "{doubts:?}");
    branches
}

fn lies_on(branch: &Branch, system: &System) -> bool {
    let coordinates: Vec<Polynomial> = branch.coordinates.iter().map(Expansion::known).collect();
    let tolerance = if branch.exact { 0.0 } else { 1e-6 };
    system.equations.iter().all(|f| vanishes_below(&substituted(f, &coordinates), ORDER, tolerance))
}

/// The number of points over a generic x.
fn covering_degree(branches: &[Branch]) -> usize {
    branches.iter().map(|branch| branch.winding_number * branch.multiplicity).sum()
}

/// `y^4 + x g`, all of whose branches pass through the origin.
fn weierstrass(g: &Polynomial) -> System {
    System::new(2, [from_terms(&[(1, [0, 4])]).plus(&Polynomial::variable(2, 0).times(g))])
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn plane_branches_lie_on_the_curve_and_cover_it(g in polynomial(2, 3, 4)) {
        let system = weierstrass(&g);
        let branches = found(&system, Method::Automatic);
        prop_assert_eq!(covering_degree(&branches), 4);
        prop_assert!(branches.iter().all(|branch| lies_on(branch, &system)));
    }

    #[test]
    fn the_endgame_finds_the_tropisms_of_the_newton_polygon(g in polynomial(2, 3, 3)) {
        let tropisms = |method| found(&weierstrass(&g), method).iter().map(Branch::tropism).collect::<Vec<_>>();
        prop_assert_eq!(tropisms(Method::Endgame), tropisms(Method::Automatic));
    }

    #[test]
    fn space_branches_lie_on_the_curve_and_cover_it(a in nonzero(4), b in nonzero(4), p in 1..=3i64, q in 1..=3i64) {
        let f = from_terms(&[(1, [0, 2, 0]), (a, [p, 0, 0]), (1, [p + 1, 1, 0])]);
        let g = from_terms(&[(1, [0, 0, 2]), (b, [q, 1, 0]), (1, [4, 0, 1])]);
        let system = System::new(3, [f, g]);
        let branches = found(&system, Method::Automatic);
        prop_assert_eq!(covering_degree(&branches), 4);
        prop_assert!(branches.iter().all(|branch| lies_on(branch, &system)));
    }

    #[test]
    fn an_implicitized_branch_is_found_again(tail in polynomial(1, 3, 2), winding in 2..=3i64) {
        // The curve x = t^winding, y = t^(winding + 1) (1 + t tail), with t as the third variable.
        let y = from_terms(&[(1, [winding + 1])]).plus(&from_terms(&[(1, [winding + 2])]).times(&tail));
        let first = from_terms(&[(1, [0, 0, winding]), (-1, [1, 0, 0])]);
        let curve = first.resultant(&Polynomial::variable(3, 1).minus(&y.embedded(3, &[2])), 2);
        let branches = found(&System::new(2, [curve.restricted(&[0, 1])]), Method::Automatic);
        prop_assert_eq!(branches.len(), 1);
        prop_assert_eq!(branches[0].tropism(), [Some(winding), Some(winding + 1)]);
        // The parameter is determined up to a root of unity, which leaves the absolute values.
        let sizes = |f: &Polynomial| f.map_coefficients(|c| c.times(&c.conjugate()));
        prop_assert!(vanishes_below(&sizes(&branches[0].coordinates[1].known()).minus(&sizes(&y)), ORDER, 0.0));
    }
}
