use super::big::Big;
use super::pack::{Doubles, LANES, Pack};
use super::wide::Wide;
use crate::number::{BigComplex, Field, Number};
use crate::testing::config;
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
}
