use super::f4::{F4, RowChoice};
use super::modular::reductions;
use super::trace::Trace;
use super::{Basis, Counter, ExactSolver, proved_count};
use crate::job::{Budget, Seed};
use crate::number::words::Prime;
use crate::number::{Domain, Field, IBig, Number, ParameterField};
use crate::poly::{MonomialOrder, Place, Polynomial, System};
use crate::testing::{config, from_terms, polynomial, substituted};
use proptest::collection::vec;
use proptest::prelude::*;

fn count(system: &System) -> IBig {
    Budget::without(|budget| Counter::new(system, 0).count(0, budget)).isolated
}

proptest! {
    #![proptest_config(config(32))]

    #[test]
    fn a_basis_with_a_parameter_specializes(equations in vec(polynomial(3, 2, 3), 1..3), lex: bool) {
        let field = ParameterField::new(Domain::Rationals, vec!["a".into()]);
        let place = Place::new(&Domain::Parameters(field.clone()), Seed(5)).unwrap();
        let image = |system: &System| system.map(2, |f| place.polynomial(f).unwrap());
        let system = System::new(2, equations.iter().map(|f| f.with_variables_as_parameters(&field)));
        let order = if lex { MonomialOrder::Lex } else { MonomialOrder::GRevLex };
        let (generic, special) = (image(&Basis::new(&system, &order).system), Basis::new(&image(&system), &order).system);
        prop_assert_eq!(generic.equations.len(), special.equations.len());
        prop_assert!(generic.equations.iter().zip(&special.equations).all(|(f, g)| f.equals(g)));
    }

    #[test]
    fn bases_in_two_orders_generate_the_same_ideal(equations in vec(polynomial(2, 3, 3), 1..4)) {
        let system = System::new(2, equations);
        let [graded, lex] = [MonomialOrder::GRevLex, MonomialOrder::Lex].map(|order| Basis::new(&system, &order));
        prop_assert!(system.equations.iter().chain(&lex.system.equations).all(|f| graded.contains(f)));
        prop_assert!(graded.system.equations.iter().all(|f| lex.contains(f)));
    }

    #[test]
    fn traces_and_random_rows_give_the_basis_of_plain_rows(equations in vec(polynomial(4, 2, 4), 3), k in 0..3usize, seed: u64) {
        let (system, order) = (System::new(4, equations), MonomialOrder::GRevLex);
        let images: Vec<_> = reductions(&system, seed).take(2).map(|(p, f)| (Prime::new(p), f)).collect();
        let plain = |(prime, f): &(Prime, Vec<_>)| Trace::learn(f, 4, &order, *prime);
        let replayed = plain(&images[0]).replay(&images[1].1, images[1].0).unwrap();
        prop_assert!(replayed.reduced() == plain(&images[1]).model.reduced());
        let prime = Prime::new([2, 32003, (1 << 61) - 1][k]);
        let f: Vec<Vec<_>> = images[0].1.iter().map(|f| f.iter().map(|(e, c)| (e.clone(), 1 + c % (prime.value - 1))).collect()).collect();
        let combined = F4::new(&f, 4, &order, prime).completed(&mut RowChoice::Combined(&mut Seed(seed).random()));
        prop_assert!(combined.reduced() == plain(&(prime, f)).model.reduced());
    }

    #[test]
    fn a_coefficient_made_of_the_primes_of_another_input_is_kept(f in polynomial(1, 3, 3)) {
        let primes = reductions(&System::new(1, [f]), 0).take(6).map(|(prime, _)| IBig::from(prime));
        let constant = Number::from(primes.product::<IBig>() + IBig::ONE);
        let f = Polynomial::variable(1, 0).minus(&Polynomial::constant(1, constant));
        prop_assert!(Basis::graded(&System::new(1, [f.clone()])).system.equations[0].equals(&f));
    }

    #[test]
    fn the_count_modulo_a_prime_is_the_proved_one(equations in vec(polynomial(2, 4, 4), 2)) {
        let system = System::new(2, equations);
        let proved = proved_count(&system);
        prop_assume!(proved.is_some());
        prop_assert_eq!(Some(count(&system)), proved);
    }

    /// Those on the curve become embedded points.
    #[test]
    fn a_curve_takes_just_the_points_that_lie_on_it(equations in vec(polynomial(2, 2, 3), 2), curve in polynomial(2, 2, 3)) {
        let system = System::new(2, equations);
        let inverse = curve.embedded(3, &[0, 1]).times(&Polynomial::variable(3, 2)).minus(&from_terms(&[(1, [0, 0, 0])]));
        let outside = proved_count(&System::new(3, system.equations.iter().map(|f| f.embedded(3, &[0, 1])).chain([inverse])));
        prop_assume!(outside.is_some());
        prop_assert_eq!(Some(count(&system.map(2, |f| f.times(&curve)))), outside);
    }

    #[test]
    fn exact_points_solve_the_system_and_add_up_to_the_count(equations in vec(polynomial(2, 2, 3), 2), power in 1..3u64) {
        let system = System::new(2, [equations[0].power(power), equations[1].clone()]);
        let mut counter = Counter::new(&system, 0);
        let all = Budget::without(|budget| ExactSolver::new(&system, &mut counter, 1..=usize::MAX, budget)?.finish(budget));
        let mut total = 0;
        for points in all {
            let (q, images) = (&points.eliminant, [&points.numerators[..], &[points.eliminant.derivative(0)]].concat());
            for f in &equations {
                let homogeneous = f.map_exponents(3, |e| vec![e[0], e[1], 4 - e[0] - e[1]]);
                let value = substituted(&homogeneous, &images).to_dense(0);
                prop_assert!(crate::number::dense::remainder(&value, &q.to_dense(0)).iter().all(Number::is_zero));
            }
            total += points.multiplicity * q.exponent_range(0).1 as usize;
        }
        prop_assert_eq!(IBig::from(total), count(&system));
    }
}
