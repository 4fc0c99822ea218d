use super::adic::{AdicRing, PrimePower};
use super::integer::{self, Reconstruction};
use super::{Domain, Field, IBig, Number, NumberField, RBig, UBig, dense, integral, long, unboxed};
use crate::job::Seed;
use crate::testing::{config, nonzero_rational, rational};
use dashu_base::Gcd;
use proptest::collection::vec;
use proptest::prelude::*;
use rand::RngExt;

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

/// Of either sign. Some have long runs of equal bits, which try the carries and make large quotients.
fn long_integer(words: usize, seed: u64) -> IBig {
    let (mut random, is_plain) = (Seed(seed).random(), seed & 2 == 0);
    let mut word = |_| {
        if is_plain { random.random() } else { [0, u64::MAX, 1 << 63, random.random()][random.random_range(0..4usize)] }
    };
    IBig::from(UBig::from_words(&(0..words).map(&mut word).collect::<Vec<u64>>())) * [1, -1][seed as usize & 1]
}

fn integer_polynomial(length: usize) -> impl Strategy<Value = Vec<IBig>> {
    let coefficients = vec((0..4usize, any::<u64>()).prop_map(|(words, seed)| long_integer(words, seed)), 0..length);
    (coefficients, 1..100).prop_map(|(lower, lead)| [lower, vec![IBig::from(lead)]].concat())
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
    fn long_products_and_quotients_are_those_of_dashu(sizes in [1..6000usize, 1..4000], seeds: [u64; 2]) {
        let [a, b]: [IBig; 2] = [0, 1].map(|k| long_integer(sizes[k], seeds[k]) * 4 + 2);
        let product = long::product(&a, &b);
        prop_assert!(product == &a * &b && long::product(&a, &a) == a.sqr().into());
        prop_assert!(long::exact_quotient(&product, &b) == Some(a) && long::exact_quotient(&(product - 1), &b).is_none());
    }

    #[test]
    fn the_half_gcd_agrees_with_lehmers(sizes in [1..2500usize, 1..2500, 1..1200], seeds: [u64; 3]) {
        let [a, b, c] = [0, 1, 2].map(|k| long_integer(sizes[k], seeds[k]) * 2 + 1);
        let (a, b): (IBig, IBig) = (a * &c, b * &c);
        prop_assert!(integer::gcd(&a, &b) == a.gcd(b).into());
    }

    #[test]
    fn a_long_fraction_is_found_however_its_parts_share_the_room(top in 1..150usize, bottom in 1..150usize, seeds: [u64; 2]) {
        let modulus = PrimePower::new(2, 64 * (top + bottom) + 50);
        let (p, q) = (long_integer(top, seeds[0] & !2), long_integer(bottom, seeds[1] & !2) * 2 + 1);
        let found = Reconstruction::new(&modulus.value).fraction(&(&p * modulus.inverse(&q).unwrap()));
        prop_assert!(found == Some(RBig::from_parts_signed(p, q)));
    }

    #[test]
    fn integer_polynomials_agree_with_long_division(a in integer_polynomial(20), b in integer_polynomial(12), c in integer_polynomial(9)) {
        let (b, boxed) = (integral::normalized(b), |f: &[IBig]| unboxed::from_integers(f.to_vec()));
        let product = integral::product(&a, &b);
        let (quotient, rest) = dense::divide(&boxed(&product), &boxed(&b));
        prop_assert!(rest.is_empty() && dense::difference(&quotient, &boxed(&a)).is_empty());
        prop_assert_eq!(integral::exact_quotient(&product, &b), Some(a.clone()));
        prop_assert_eq!(integral::exact_quotient(&a, &b).is_some(), dense::remainder(&boxed(&a), &boxed(&b)).is_empty());
        let common = integral::gcd(&product, &integral::product(&c, &b));
        prop_assert_eq!(common, integral::product(&b, &integral::gcd(&a, &c)));
    }

    #[test]
    fn inverses_from_primes_are_those_of_euclid(a in vec(nonzero_rational(), 7..12), modulus in vec(nonzero_rational(), 7..12)) {
        let (quick, plain) = (dense::inverse_modulo(&a, &modulus), dense::inverse_by_euclid(&a, &modulus));
        prop_assert_eq!(quick.is_some(), plain.is_some());
        prop_assert!(dense::difference(&quick.unwrap_or_default(), &plain.unwrap_or_default()).is_empty());
        prop_assert!(dense::inverse_modulo(&dense::product(&a, &modulus[5..]), &dense::product(&modulus, &modulus[5..])).is_none());
    }

    #[test]
    fn adic_remainders_are_those_of_long_division(parts in vec(integer_polynomial(40), 3), exponent in 1..200usize) {
        let q = [&parts[0][..], &[IBig::ONE]].concat();
        let ring = AdicRing::new(PrimePower::new(7, exponent), &q, 1);
        let [a, b] = [1, 2].map(|k| ring.power.divide(&parts[k], &ring.power.reduced(&q)).1);
        let plain = dense::remainder(&unboxed::from_integers(integral::product(&parts[1], &parts[2])), &unboxed::from_integers(q));
        prop_assert_eq!(ring.times(&ring.spectrum(&a), &ring.spectrum(&b)), ring.power.reduced(&unboxed::numerators(&plain).unwrap().0));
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
