use super::singular::exact_singular_points;
use super::{CurveError, CurveGerm, CurveIdeal, geometric_genus, integral_basis};
use crate::curves::{BranchOptions, branches, characteristic_exponents, value_semigroup};
use crate::job::Seed;
use crate::number::{Field, Number};
use crate::poly::factor::squarefree;
use crate::poly::{Polynomial, System};
use crate::testing::{config, from_terms, nonzero, substituted};
use proptest::prelude::*;

fn ideal(system: &System) -> CurveIdeal {
    CurveIdeal::new(system, &BranchOptions::new(Seed(1))).unwrap()
}

fn plane(f: &Polynomial) -> System {
    System::new(2, [f.clone()])
}

/// Monic in y and singular at the origin, with no singular point at infinity.
fn singular_curve() -> impl Strategy<Value = Polynomial> {
    let families = (0..3usize, nonzero(3), nonzero(3), 0..=2i64, 5..=6i64).prop_map(|(family, a, b, k, n)| {
        let cusp = from_terms(&[(1, [0, 2]), (a, [2, 0]), (k, [1, 1])]);
        let low = match family {
            0 => cusp.power(2),
            1 => from_terms(&[(1, [0, 1]), (a, [2, 0])]).power(2).plus(&from_terms(&[(k, [1, 3])])),
            _ => from_terms(&[(1, [2, 0]), (a, [1, 0])]).power(2).plus(&from_terms(&[(k, [0, 2]), (b, [0, 3])])),
        };
        low.plus(&from_terms(&[(1, [0, n]), (b, [n, 0])]))
    });
    families.prop_filter("squarefree", |f| squarefree(f).iter().all(|part| part.1 == 1))
}

/// The genus or the components, and at the origin delta, the semigroups, and the intersection with a polynomial.
fn invariants(system: &System, g: &Polynomial) -> (String, usize, usize, Vec<Vec<i64>>, Option<usize>) {
    let (ideal, origin) = (ideal(system), vec![Number::zero(); system.variables]);
    let germ = CurveGerm::new(&ideal, &origin, std::slice::from_ref(g), false).unwrap();
    let list = branches(system, &BranchOptions { through: Some(origin), ..BranchOptions::new(Seed(1)) });
    let mut semigroups: Vec<Vec<i64>> = list.branches.iter().map(|b| value_semigroup(b).unwrap()).collect();
    semigroups.sort();
    assert_eq!(semigroups.len(), germ.number_of_branches());
    let genus = format!("{:?}", geometric_genus(&ideal.modulo_prime(&[]).0));
    (genus, germ.delta(), germ.number_of_branches(), semigroups, germ.intersection_multiplicity(0).ok())
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn the_genus_by_riemann_and_hurwitz_is_that_from_the_delta_invariants(f in singular_curve()) {
        let (ideal, n) = (ideal(&plane(&f)), f.exponent_range(1).1);
        let points = exact_singular_points(&ideal).unwrap();
        let delta = |in_field: bool| -> i64 {
            points.iter().map(|p| CurveGerm::new(&ideal, &p.coordinates, &[], in_field).unwrap().delta() as i64).sum()
        };
        prop_assert_eq!(delta(true), delta(false));
        match geometric_genus(&ideal) {
            Ok(genus) => prop_assert_eq!(genus, (n - 1) * (n - 2) / 2 - delta(false)),
            Err(error) => prop_assert!(matches!(error, CurveError::Reducible(_))),
        }
        // The denominators of an integral basis have the same total.
        let denominators = integral_basis(&ideal).unwrap().into_iter().map(|b| b.parts().1.exponent_range(0).1);
        prop_assert_eq!(denominators.sum::<i64>(), delta(false));
    }

    /// The norm of `z - b` has polynomial coefficients.
    #[test]
    fn each_element_of_the_basis_is_integral(f in singular_curve()) {
        for b in integral_basis(&ideal(&plane(&f))).unwrap().iter().skip(1) {
            let [f, top, bottom] = [&f, &b.parts().0, &b.parts().1].map(|g| g.embedded(3, &[0, 1]));
            let norm = f.resultant(&bottom.times(&Polynomial::variable(3, 2)).minus(&top), 1);
            prop_assert!(norm.primitive_in(2).lead_in(2).as_constant().is_some());
        }
    }

    #[test]
    fn a_linear_change_keeps_all_invariants(f in singular_curve(), a in -3..=3i64, b in -3..=3i64, c in nonzero(3)) {
        let g = from_terms(&[(1, [0, 2]), (c, [3, 0])]);
        let images = [from_terms(&[(a, [1, 0]), (1, [0, 1])]), from_terms(&[(a * b - 1, [1, 0]), (b, [0, 1])])];
        let moved = substituted(&f, &images);
        prop_assert_eq!(invariants(&plane(&f), &g), invariants(&plane(&moved), &substituted(&g, &images)));
    }

    #[test]
    fn an_embedding_in_space_keeps_all_invariants(f in singular_curve(), a in nonzero(2), b in -2..=2i64) {
        let g = from_terms(&[(1, [0, 2]), (a, [3, 0])]);
        // The curve lies on the surface z = x y, in other coordinates.
        let images = [
            from_terms(&[(1, [1, 0, 0]), (a, [0, 0, 1])]),
            from_terms(&[(1, [0, 1, 0]), (b, [0, 0, 1])]),
            from_terms(&[(1, [0, 0, 1])]),
        ];
        let surface = images[2].minus(&images[0].times(&images[1]));
        let system = System::new(3, [substituted(&f, &images[..2]), surface]);
        prop_assert_eq!(invariants(&plane(&f), &g), invariants(&system, &substituted(&g, &images[..2])));
    }

    /// The curve is the image of `x = t^n`, `y = t^a + t^b + t^c`.
    #[test]
    fn the_characteristic_exponents_are_those_of_the_parametrisation(
        n in 2..=8i64, gaps in (1..=4i64, 1..=4i64, 1..=3i64),
    ) {
        let (a, b, c) = (n + gaps.0, n + gaps.0 + gaps.1, n + gaps.0 + gaps.1 + gaps.2);
        let (mut wanted, mut common) = (vec![n], n);
        for exponent in [a, b, c] {
            wanted.extend((exponent % common != 0).then_some(exponent));
            common = num_integer::gcd(common, exponent);
        }
        prop_assume!(common == 1);
        let y = from_terms(&[(1, [0, 1, 0]), (-1, [0, 0, a]), (-1, [0, 0, b]), (-1, [0, 0, c])]);
        let f = from_terms(&[(1, [1, 0, 0]), (-1, [0, 0, n])]).resultant(&y, 2);
        for order in [[0, 1], [1, 0]] {
            let options = BranchOptions { through: Some(vec![Number::zero(); 2]), ..BranchOptions::new(Seed(1)) };
            let list = branches(&plane(&f.restricted(&order)), &options).branches;
            let mut singular = list.iter().map(|b| characteristic_exponents(b).unwrap()).filter(|found| found.len() > 1);
            prop_assert_eq!(singular.next(), Some(wanted.clone()));
        }
    }
}
