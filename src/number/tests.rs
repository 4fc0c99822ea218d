use super::integer::{self, Reconstruction};
use super::{Domain, Field, IBig, Number, NumberField, RBig, dense};
use crate::testing::{config, nonzero_rational, rational};
use proptest::collection::vec;
use proptest::prelude::*;

/// The rationals, a prime field, the fifth roots of unity, and the field of 49 elements.
fn fields() -> [Domain; 4] {
    let modulus = [1, 0, 1].map(|value| Number::Modular { value, modulus: 7 });
    let finite = NumberField::new("a", Domain::Prime(7), &modulus, None);
    [Domain::Rationals, Domain::Prime(101), Domain::Extension(NumberField::cyclotomic(5)), Domain::Extension(finite)]
}

fn element(field: &Domain, coordinates: &[Number]) -> Number {
    let in_base = |base: &Domain| coordinates.iter().map(|c| c.promoted(base).unwrap()).collect::<Vec<_>>();
    match field {
        Domain::Extension(field) => field.element(&in_base(field.base())),
        _ => in_base(field).remove(0),
    }
}

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn exact_numbers_obey_the_laws_of_a_field(coordinates in vec(vec(rational(), 4), 3)) {
        for field in fields() {
            let [a, b, c] = [0, 1, 2].map(|k| element(&field, &coordinates[k]));
            prop_assert!(a.times(&b.plus(&c)).equals(&a.times(&b).plus(&a.times(&c))));
            prop_assert!(a.times(&b).times(&c).equals(&a.times(&b.times(&c))));
            match a.over(&b) {
                Some(quotient) => prop_assert!(quotient.times(&b).equals(&a)),
                None => prop_assert!(b.is_zero()),
            }
        }
    }

    #[test]
    fn division_leaves_a_remainder_of_lower_degree(a in vec(rational(), 0..9), b in vec(nonzero_rational(), 1..5)) {
        let (quotient, remainder) = dense::divide(&a, &b);
        prop_assert!(remainder.len() < b.len());
        prop_assert!(dense::difference(&a, &dense::sum(&dense::product(&quotient, &b), &remainder)).is_empty());
    }

    #[test]
    fn a_short_fraction_is_found_from_its_residue(p in -999..999i64, q in 1..999u64) {
        // Of the 61 bits, reconstruction keeps 40 to spare.
        let prime = (1 << 61) - 1;
        let inverse = integer::inverse_mod(q, prime).unwrap();
        let residue = integer::multiply_mod(integer::residue(&p.into(), prime), inverse, prime);
        let found = Reconstruction::new(&IBig::from(prime)).fraction(&residue.into());
        prop_assert_eq!(found, Some(RBig::from_parts(p.into(), q.into())));
    }

    #[test]
    fn primes_are_those_of_trial_division(start in prop_oneof![0..2000u64, 0..1u64 << 33]) {
        for n in start..start + 50 {
            prop_assert_eq!(integer::is_small_prime(n), n > 1 && (2..=n.isqrt()).all(|d| n % d != 0), "{}", n);
        }
    }
}

#[test]
fn strong_pseudoprimes_are_no_primes() {
    let pseudoprimes = [2047, 1_373_653, 3_215_031_751, 341_550_071_728_321, 3_825_123_056_546_413_051];
    assert!(!pseudoprimes.into_iter().any(integer::is_small_prime));
    assert!([2, 37, (1 << 61) - 1, (1 << 61) + 15, u64::MAX - 58].into_iter().all(integer::is_small_prime));
}
