use super::{StandardForm, degree, minimal_polynomial, recognize, transplanted};
use crate::number::{Domain, Field, Number, NumberField, dense};
use crate::poly::{extension, roots};
use crate::testing::{config, rational};
use proptest::collection::vec;
use proptest::prelude::*;
use std::sync::Arc;

/// A field of degree 2 to 4, whose modulus is irreducible by Eisenstein's criterion at 2.
fn field() -> impl Strategy<Value = Arc<NumberField>> {
    (-3..=3i64, vec(-2..=2i64, 1..=3)).prop_map(|(constant, middle)| {
        let mut modulus = vec![Number::from_i64(4 * constant + 2)];
        modulus.extend(middle.iter().map(|c| Number::from_i64(2 * c)));
        modulus.push(Number::one());
        extension::adjoin("a", &Domain::Rationals, &modulus).unwrap()
    })
}

fn are_close(a: &Number, b: &Number) -> bool {
    (a.to_c64() - b.to_c64()).norm() <= 1e-10 * (1.0 + a.to_c64().norm())
}

proptest! {
    #![proptest_config(config(32))]

    #[test]
    fn a_minimal_polynomial_vanishes_and_its_degree_divides(field in field(), coordinates in vec(rational(), 4)) {
        let x = field.element(&coordinates);
        let f = minimal_polynomial(&x);
        prop_assert!(dense::evaluate(&f, &x).is_zero());
        prop_assert!(f.len() > 1 && field.degree().is_multiple_of(f.len() - 1));
    }

    #[test]
    fn the_standard_form_is_the_same_complex_number(field in field(), coordinates in vec(rational(), 4)) {
        let x = field.element(&coordinates);
        let image = StandardForm::new(&field, &[], &Domain::Rationals).convert(&x);
        prop_assert!(are_close(&x, &image));
        prop_assert!(dense::evaluate(&minimal_polynomial(&x), &image).is_zero());
    }

    #[test]
    fn conjugate_points_are_recognized_from_floats(field in field(), g in vec(rational(), 3)) {
        let points = |chosen: &[usize], bits: usize| {
            let roots = roots(field.modulus(), bits + 32);
            Some(chosen.iter().map(|&k| vec![roots[k].clone(), dense::evaluate(&g, &roots[k])]).collect::<Vec<_>>())
        };
        let (found, undecided) = recognize(field.degree(), [256].into_iter(), 4, points, |_| Some(()));
        prop_assert_eq!((found.len(), undecided), (1, 0));
        let set = &found[0].0;
        prop_assert!(dense::evaluate(field.modulus(), &set.coordinates[0]).is_zero());
        prop_assert!(dense::evaluate(&g, &set.coordinates[0]).equals(&set.coordinates[1]));
        prop_assert_eq!(set.members.len(), field.degree());
        for (k, copy) in &set.members {
            prop_assert_eq!(degree(copy), field.degree());
            prop_assert!(are_close(&transplanted(&set.coordinates[0], copy), &points(&[*k], 64).unwrap()[0][0]));
        }
    }
}
