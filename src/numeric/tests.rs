use super::big::Big;
use super::compiled::Compiled;
use super::estimate::{Nearness, Vector};
use super::evaluator::{Evaluator, Supports};
use super::newton::{Newton, NewtonFailure};
use super::pack::{DoubleDoubles, Doubles, LANES, Pack};
use super::wide::Wide;
use crate::number::{BigComplex, C64, ComplexDd, Field, Number};
use crate::poly::{Polynomial, System};
use crate::testing::{config, from_terms, nonzero, nonzero_rational, polynomial};
use proptest::collection::vec;
use proptest::prelude::*;

/// With all its bits in use, and of a size far beyond machine floats; now and then zero.
fn long_number() -> impl Strategy<Value = BigComplex> {
    (-3..=3i64, -3..=3i64, 1..1000i64, prop_oneof![-30..30isize, -3000..3000isize]).prop_map(|(re, im, q, shift)| {
        let z = Number::fraction(re, q).plus(&Number::fraction(im, 2 * q + 1).times(&Number::i()));
        z.to_big(2000).shifted(shift)
    })
}

/// Each operation in each lane against big floats with many more bits.
fn check_arithmetic<P: Pack<Scalar = BigComplex>>(a: &[BigComplex], b: &[BigComplex], factor: f64, bits: usize) {
    let pack = |values: &[BigComplex]| {
        let mut pack = P::default();
        (0..P::WIDTH).for_each(|l| pack.set(l, values[l].with_precision(bits + 24)));
        pack
    };
    let (x, y) = (pack(a), pack(b));
    let results = [x.plus(&y), x.minus(&y), x.times(&y), x.scaled(&[factor; LANES]), x.minus(&x.plus(&y)).plus(&y)];
    for (l, (a, b)) in a.iter().zip(b).enumerate().take(P::WIDTH) {
        let (scaled, size) = (a.times(&BigComplex::from_c64(factor.into(), 64)), a.magnitude().max(b.magnitude()));
        let exact = [a.plus(b), a.minus(b), a.times(b), scaled.clone(), BigComplex::zero()];
        let sizes = [size, size, a.times(b).magnitude(), scaled.magnitude(), size];
        for ((result, exact), size) in results.iter().zip(exact).zip(sizes) {
            assert!(result.get(l).minus(&exact).magnitude() <= size + 3.0 - bits as f64, "{exact:?}");
        }
        if let Some(inverse) = a.inverse() {
            assert!(x.reciprocal().get(l).minus(&inverse).magnitude() <= inverse.magnitude() + 4.0 - bits as f64);
        }
        if a.magnitude().abs() < 900.0 {
            assert!((x.rounded().get(l).to_c64() - a.to_c64()).norm() <= 4.0 * f64::EPSILON * a.to_c64().norm());
        }
    }
}

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn long_floats_keep_their_bits(a in vec(long_number(), LANES), b in vec(long_number(), LANES), factor in -1e200..1e200f64) {
        check_arithmetic::<Wide<10>>(&a, &b, factor, 212);
        check_arithmetic::<Wide<19>>(&a, &b, 1.0 / factor, 424);
        check_arithmetic::<Wide<37>>(&a, &b, factor.sin(), 848);
        check_arithmetic::<Big>(&a, &b, factor, 1500);
    }

    #[test]
    fn wide_lanes_hold_machine_floats_exactly(values in vec(prop::num::f64::NORMAL | prop::num::f64::ZERO, LANES)) {
        let doubles = Doubles { re: std::array::from_fn(|l| values[l] / 4.0), im: [0.0; LANES] };
        let wide = Wide::<10>::from_doubles(&doubles);
        prop_assert!((0..LANES).all(|l| wide.get(l).to_c64().re == doubles.re[l]));
    }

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
