use super::{factor, factor_dense, graded};
use crate::job::Seed;
use crate::number::{Domain, Field, Number, NumberField, cyclotomic_polynomial, dense};
use crate::poly::multiply::tests::random_polynomial;
use crate::poly::{Polynomial, finite, univariate};
use crate::testing::{config, nonzero, polynomial};
use proptest::collection::vec;
use proptest::prelude::*;

fn are_the_same(a: &[Polynomial], b: &[Polynomial]) -> bool {
    a.len() == b.len() && a.iter().all(|f| b.iter().any(|g| f.monic().equals(&g.monic())))
}

fn sparse(factors: &[Vec<Number>]) -> Vec<Polynomial> {
    factors.iter().map(|f| Polynomial::from_dense(1, 0, f)).collect()
}

/// The minimal polynomial of the sum of the square roots of some primes. It has only linear and quadratic local factors.
fn swinnerton_dyer(primes: &[i64]) -> Vec<Number> {
    let adjoin = |f: Polynomial, &p: &i64| {
        let (x, y) = (Polynomial::variable(2, 0), Polynomial::variable(2, 1));
        let moved = crate::testing::substituted(&f, &[x.minus(&y), y.clone()]);
        moved.resultant(&y.power(2).minus(&Polynomial::constant(2, Number::from_i64(p))), 1)
    };
    primes.iter().fold(Polynomial::variable(2, 0), adjoin).to_dense(0)
}

/// Irreducible polynomials that split modulo every prime, and others by Eisenstein's criterion, with a shift and a scale.
fn irreducible_polynomial() -> impl Strategy<Value = Vec<Number>> {
    let eisenstein =
        |lower: Vec<i64>| [2].into_iter().chain(lower.iter().map(|c| 2 * c)).chain([1]).map(Number::from_i64).collect();
    let plain = prop_oneof![
        (1..80u64).prop_map(cyclotomic_polynomial),
        prop::sample::subsequence(vec![2, 3, 5, 7, 11, 13], 1..5).prop_map(|primes| swinnerton_dyer(&primes)),
        vec(prop_oneof![-2..2i64, -1i64 << 60..1 << 60], 0..20).prop_map(eisenstein),
    ];
    (plain, -2..=2i64, prop_oneof![Just(1), nonzero(1000)]).prop_map(|(f, shift, scale)| {
        let shifted = univariate::shifted(&f, &Number::from_i64(shift));
        shifted.iter().zip(0..).map(|(c, k)| c.times(&Number::from_i64(scale).power(k))).collect()
    })
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn the_knapsack_finds_the_irreducible_factors_of_their_product(parts in vec(irreducible_polynomial(), 1..5)) {
        let f = parts.iter().fold(vec![Number::one()], |f, g| dense::product(&f, g));
        prop_assume!(univariate::is_squarefree(&f));
        prop_assert!(are_the_same(&sparse(&factor_dense(&f, &Domain::Rationals)), &sparse(&parts)));
    }

    #[test]
    fn giant_steps_find_the_factors_that_plain_steps_do(values in vec(any::<u64>(), 2..70), k in 0..4usize) {
        let modulus = [2, 3, 32003, (1 << 61) - 1][k];
        let f: Vec<Number> = values.iter().chain([&1]).map(|c| Number::Modular { value: c % modulus, modulus }).collect();
        prop_assume!(univariate::is_squarefree(&f));
        let field = Domain::Prime(modulus);
        prop_assert!(are_the_same(&sparse(&factor_dense(&f, &field)), &sparse(&finite::factor(&f, &field))));
    }

    #[test]
    fn sparse_lifting_finds_the_factors_that_series_do(parts in vec(polynomial(3, 2, 4), 2..4), is_modular: bool) {
        let field = if is_modular { Domain::Prime(32003) } else { Domain::Rationals };
        let product = parts.iter().fold(Polynomial::constant(3, Number::one().promoted(&field).unwrap()), |f, g| f.times(g));
        let f = product.without_monomial_content().primitive_in(0);
        prop_assume!(f.involves(0) && f.gcd(&f.derivative(0)).as_constant().is_some());
        let factors: Vec<Polynomial> = factor(&f, &field).into_iter().map(|(g, _)| g).collect();
        prop_assert!(are_the_same(&factors, &graded::factor(&f, 0, &field)));
    }
}

#[test]
fn a_cyclotomic_polynomial_splits_in_its_field() {
    for n in [5, 12, 15, 24, 13, 72] {
        let (field, f) = (NumberField::cyclotomic(n), cyclotomic_polynomial(n));
        let factors = factor_dense(&f, &Domain::Extension(field.clone()));
        assert_eq!(factors.len(), f.len() - 1);
        assert!(factors.iter().all(|g| dense::remainder(&f, g).is_empty()));
        assert!(n > 24 || are_the_same(&sparse(&factors), &sparse(&super::norm::factor(&f, &field, factor_dense))));
    }
}

#[test]
fn the_factors_of_a_product_are_those_of_its_parts() {
    let mut random = Seed(7).random();
    let modular = |modulus| Number::Modular { value: 1, modulus };
    for unit in [Number::one(), modular(2), modular(3), modular(32003), Number::i()] {
        for (n, degree) in [(1, 7), (1, 4), (2, 2), (2, 3), (3, 1), (3, 2)] {
            let [a, b] = [(); 2].map(|()| {
                let f = random_polynomial(&mut random, n, 4, degree, &unit);
                f.plus(&Polynomial::power_of_variable(n, 0, (degree + 1).into()).scaled(&unit.power(0)))
            });
            let f = a.times(&b).times(&b);
            let count = |f: &Polynomial| factor(f, &unit.domain()).iter().map(|(_, e)| e).sum::<u64>();
            assert_eq!(count(&f), count(&a) + 2 * count(&b));
            let factors = factor(&f, &unit.domain());
            let unit = Polynomial::constant(n, f.unit_of(&factors));
            assert!(factors.iter().fold(unit, |product, (g, e)| product.times(&g.power(*e))).equals(&f));
        }
    }
}
