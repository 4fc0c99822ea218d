use super::curve::{TropicalCurve, from_basis, from_branches};
use super::{TropicalCycle, Valuation, ValuedIdeal, tropical_variety};
use crate::curves::BranchOptions;
use crate::groebner::Homogenized;
use crate::job::Seed;
use crate::number::IBig;
use crate::poly::{Polynomial, System};
use crate::polyhedral::{Fan, mixed_volume, valued_prevariety};
use crate::testing::{config, polynomial};
use num_integer::Integer;
use proptest::prelude::*;
use std::collections::BTreeMap;

fn by_branches(system: &System) -> TropicalCurve {
    let (curve, doubts) = from_branches(system, &BranchOptions::new(Seed(1)));
    assert!(doubts.is_empty(), "{doubts:?}");
    curve
}

/// The inner normals of the edges of the Newton polygon, each with the lattice length of its edge.
fn edge_normals(f: &Polynomial) -> BTreeMap<Vec<IBig>, IBig> {
    let (points, mut normals) = (f.support(), BTreeMap::<Vec<IBig>, IBig>::new());
    for p in &points {
        for q in points.iter().filter(|&q| q != p) {
            let length = (q[0] - p[0]).gcd(&(q[1] - p[1]));
            let normal = [(p[1] - q[1]) / length, (q[0] - p[0]) / length];
            if points.iter().all(|r| normal[0] * (r[0] - p[0]) + normal[1] * (r[1] - p[1]) >= 0) {
                let longest = normals.entry(normal.map(IBig::from).into()).or_default();
                *longest = longest.clone().max(length.into());
            }
        }
    }
    normals
}

fn variety(equations: &[Polynomial], valuation: Valuation) -> Fan {
    let system = System::new(equations[0].variables(), equations.to_vec());
    tropical_variety(&system, &ValuedIdeal::new(&system, valuation), &[], Seed(1)).unwrap()
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn a_plane_curve_is_dual_to_its_newton_polygon(f in polynomial(2, 3, 5)) {
        let system = System::new(2, [f.clone()]);
        prop_assert_eq!(by_branches(&system).0, edge_normals(&f));
        prop_assert_eq!(from_basis(&system, Seed(1)).unwrap().0, edge_normals(&f));
    }

    /// The factor in common makes a union of a surface and a curve.
    #[test]
    fn a_variety_holds_the_weights_whose_initial_ideal_has_no_monomial(
        f in polynomial(3, 1, 3), g in polynomial(3, 1, 4), h in polynomial(3, 1, 2),
    ) {
        let equations = [f.times(&h), g.times(&h)];
        let (fan, oracle) = (variety(&equations, Valuation::Trivial), Homogenized::new(&System::new(3, equations.to_vec())));
        let grid = (0..27).map(|k| [k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1].map(IBig::from).to_vec());
        for weight in grid.chain(fan.cones().iter().flatten().map(|cone| fan.interior(cone))) {
            prop_assert_eq!(fan.contains(&weight), oracle.is_tropism(&weight));
        }
    }

    /// Bernstein's theorem, also with a valuation, for which a hypersurface is its own prevariety.
    #[test]
    fn a_stable_intersection_has_the_mixed_volume(f in polynomial(2, 3, 4), g in polynomial(2, 2, 4)) {
        let volume = mixed_volume(&[f.support(), g.support()], Seed(1));
        for valuation in [Valuation::Trivial, Valuation::Adic(2)] {
            let [a, b] = [&f, &g].map(|f| variety(std::slice::from_ref(f), valuation));
            let is_sliced = valuation != Valuation::Trivial;
            prop_assert!(!is_sliced || a.equals(&valued_prevariety(3, &[valuation.support(&f)], &[])));
            let [a, b] = [a, b].map(|fan| TropicalCycle::new(&fan, is_sliced).unwrap());
            let points = a.stable_intersection(&b, Seed(1)).multiplicities().unwrap();
            prop_assert_eq!(&points.into_iter().sum::<IBig>(), &volume);
        }
    }

    #[test]
    fn branches_and_initial_ideals_give_one_balanced_curve(f in polynomial(3, 1, 4), g in polynomial(3, 1, 5)) {
        prop_assume!(f.gcd(&g).len() == 1);
        let system = System::new(3, [f, g]);
        let curve = from_basis(&system, Seed(1)).unwrap().0;
        for j in 0..3 {
            prop_assert_eq!(curve.iter().map(|(ray, multiplicity)| &ray[j] * multiplicity).sum::<IBig>(), IBig::ZERO);
        }
        prop_assert_eq!(by_branches(&system).0, curve);
    }
}
