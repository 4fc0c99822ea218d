use super::{Prime, ResidueRing, Spectrum, trimmed};
use crate::job::{Random, Seed};
use crate::number::UBig;
use crate::testing::config;
use proptest::prelude::*;
use rand::RngExt;

fn prime() -> impl Strategy<Value = Prime> {
    prop::sample::select(vec![2, 3, 32003, (1 << 31) - 1, (1 << 31) + 11, (1 << 61) - 1, (1 << 63) - 25])
        .prop_map(Prime::new)
}

/// Some have only the largest residue, which tries the bounds on sums, and some have long gaps.
fn polynomial(prime: Prime, length: usize, random: &mut Random) -> Vec<u64> {
    let kind = random.random_range(0..4);
    let mut coefficient = |k: usize| match kind {
        0 => prime.value - 1,
        1 if k + 1 < length && random.random_range(0..40) > 0 => 0,
        _ => random.random_range(u64::from(k + 1 == length)..prime.value),
    };
    (0..length).map(&mut coefficient).collect()
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn residues_are_those_of_division(prime in prime(), x: u128, y: u64) {
        let (p, a, b) = (u128::from(prime.value), prime.reduce_wide(x), prime.reduce(y));
        prop_assert_eq!([a, b, prime.mul(a, b)].map(u128::from), [x % p, u128::from(y) % p, u128::from(a) * u128::from(b) % p]);
        prop_assert_eq!(prime.add(prime.residue(&-crate::number::IBig::from(x)), a), 0);
        prop_assert!(a == 0 || prime.mul(a, prime.inv(a)) == 1);
    }

    #[test]
    fn transforms_give_the_plain_product(prime in prime(), m in 1..3000usize, n in 1..3000usize, seed: u64) {
        let mut random = Seed(seed).random();
        let [a, b] = [m, n].map(|length| polynomial(prime, length, &mut random));
        let (product, x) = (prime.product(&a, &b), prime.unit(&mut random));
        let value = |f: &[u64]| f.iter().rev().fold(0, |value, &c| prime.add(prime.mul(value, x), c));
        prop_assert_eq!(value(&product), prime.mul(value(&a), value(&b)));
        prop_assert!(product == prime.plain_product(&a, &b));
    }

    #[test]
    fn carried_words_are_the_product_of_integers(length in 1..2000usize, word in prop_oneof![any::<u64>(), Just(u64::MAX)], bits in 140..160u32) {
        let spectrum = Spectrum::new(&vec![word; length], Spectrum::length(2 * length), bits.into());
        let square = Spectrum::sum_of_products(&[[&spectrum, &spectrum]]).carried(2 * length);
        prop_assert!(UBig::from_words(&square) == UBig::from_words(&vec![word; length]).sqr());
    }

    #[test]
    fn newtons_method_gives_the_plain_quotient(prime in prime(), m in 0..1500usize, n in 2..700usize, seed: u64) {
        let mut random = Seed(seed).random();
        let [a, b, c, d] = [m, n, n - 1, m % n].map(|length| polynomial(prime, length, &mut random));
        let mut plain = a.clone();
        prime.divide_plainly(&mut plain, &b);
        prop_assert!(prime.divide(&a, &b) == (plain.split_off(m.min(n - 1)), trimmed(plain)));
        prop_assert!(ResidueRing::new(prime, &b).times(&c, &d) == prime.remainder(&prime.product(&c, &d), &b));
    }

    #[test]
    fn the_half_gcd_ends_where_euclid_does(prime in prime(), lengths in [2..1200usize, 2..1200, 1..300], seed: u64) {
        let mut random = Seed(seed).random();
        let [a, b, c] = lengths.map(|length| polynomial(prime, length, &mut random));
        let run = |cutoff: usize| {
            let mut cofactors = [[vec![], vec![1]]];
            (prime.last_remainder([prime.product(&a, &c), prime.product(&b, &c)], &mut cofactors, cutoff), cofactors)
        };
        prop_assert!(run(0) == run(usize::MAX));
        match prime.inverse_modulo(&a, &b) {
            Some(inverse) => prop_assert!(prime.remainder(&prime.product(&a, &inverse), &b) == [1]),
            None => prop_assert_eq!(prime.resultant(a, b), 0),
        }
    }
}
