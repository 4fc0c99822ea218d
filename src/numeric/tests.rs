use super::compiled::Compiled;
use super::estimate::{Nearness, Vector};
use super::evaluator::{Evaluator, Supports};
use super::newton::{Newton, NewtonFailure};
use crate::number::lanes::pack::{DoubleDoubles, LANES, Pack};
use crate::number::{C64, ComplexDd, Field, Number};
use crate::poly::{Polynomial, System};
use crate::testing::{config, from_terms, nonzero, nonzero_rational, polynomial};
use proptest::collection::vec;
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn the_vector_kernel_takes_the_step_of_its_plain_twin(
        equations in vec(polynomial(3, 3, 5), 3),
        point in vec((nonzero_rational(), nonzero_rational()), 3),
    ) {
        let system = System::new(3, equations);
        let point: Vec<Number> = point.iter().map(|(re, im)| re.plus(&im.times(&Number::i()))).collect();
        let compiled = Compiled::with_jacobian(&system);
        let mut plain = Newton::new(&compiled, &point, 300);
        prop_assume!(plain.step().is_ok_and(|step| step.size < 10.0));
        let supports = Supports::new(system.supports());
        let mut evaluator = Evaluator::<DoubleDoubles>::new(&supports, 0);
        let pack = |c: &Number| DoubleDoubles::splat(ComplexDd::from_number(c));
        evaluator.coefficients[0] = system.equations.iter().flat_map(Polynomial::coefficients).map(pack).collect();
        let mut x: Vec<DoubleDoubles> = point.iter().map(pack).collect();
        evaluator.newton(&mut x, &[[1.0; LANES]; 3], true);
        prop_assert!(x.iter().zip(plain.point()).all(|(x, y)| x.get(5).to_number().minus(&y).magnitude() < -60.0));
    }

    #[test]
    fn newton_refines_a_simple_root_and_refuses_a_double_one(a in 2..100i64) {
        let (f, start) = (from_terms(&[(1, [2]), (-a, [0])]), [Number::real((a as f64).sqrt() + 1e-5)]);
        let refined = |f: &Polynomial| Newton::new(&Compiled::with_jacobian(&System::new(1, [f.clone()])), &start, 500).refine();
        prop_assert!(f.value_at(&refined(&f).unwrap()).magnitude() < -480.0);
        prop_assert!(matches!(refined(&f.power(2)), Err(NewtonFailure::Singular | NewtonFailure::Slow)));
    }

    #[test]
    fn near_points_are_grouped_and_no_others(places in vec((nonzero(2), nonzero(2)), 0..40)) {
        let moved = |(k, &(a, b)): (usize, &(i64, i64))| [a, b].map(|x| C64::new(x as f64 + 1e-12 * k as f64, 0.0).into()).to_vec();
        let points: Vec<Vector> = places.iter().enumerate().map(moved).collect();
        let groups = Nearness { relative: 1e-9, floor: 1.0 }.groups(&points.iter().enumerate().collect::<Vec<_>>(), &|_, _| true);
        prop_assert_eq!(groups.iter().map(Vec::len).sum::<usize>(), places.len());
        for group in groups {
            prop_assert_eq!(&group, &(0..places.len()).filter(|&k| places[k] == places[group[0]]).collect::<Vec<_>>());
        }
    }
}
