use super::curve::{TropicalCurve, from_basis, from_branches};
use crate::curves::BranchOptions;
use crate::job::Seed;
use crate::number::IBig;
use crate::poly::{Polynomial, System};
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

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn a_plane_curve_is_dual_to_its_newton_polygon(f in polynomial(2, 3, 5)) {
        let system = System::new(2, [f.clone()]);
        prop_assert_eq!(by_branches(&system).0, edge_normals(&f));
        prop_assert_eq!(from_basis(&system, Seed(1)).unwrap().0, edge_normals(&f));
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
