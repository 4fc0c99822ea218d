use super::ball::{Ball, Bound, Midpoint};
use super::{Prover, Reality, log_distance, overlapping};
use crate::number::{BigComplex, C64, ComplexDd, Field, Number};
use crate::numeric::compiled::Compiled;
use crate::poly::{Polynomial, System};
use crate::testing::{config, nonzero, nonzero_rational, polynomial};
use proptest::collection::vec;
use proptest::prelude::*;

/// Whether the value in balls holds the exact one.
fn holds_value<C: Midpoint>(f: &Polynomial, point: &[Number], bits: usize) -> bool {
    let compiled = Compiled::new(&System::new(point.len(), [f.clone()]));
    let ball = |c: &Number| Ball::<C>::enclosing(c, C::Bound::zero(), bits);
    let coefficients = compiled.coefficients(|c, _| ball(c));
    let monomials = compiled.monomials(&coefficients, &point.iter().map(ball).collect::<Vec<_>>());
    let value = &compiled.values(&coefficients, &monomials)[0];
    value.midpoint.to_number().to_exact().minus(&f.value_at(point)).magnitude() <= value.radius.log2()
}

fn x_minus(j: usize, c: &Number) -> Polynomial {
    Polynomial::variable(2, j).minus(&Polynomial::constant(2, c.clone()))
}

fn power_of_ten(exponent: i64) -> Number {
    Number::from_i64(10).signed_power(exponent).unwrap()
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn balls_hold_exact_values(f in polynomial(2, 9, 12), parts in vec(nonzero_rational(), 4)) {
        let point: Vec<Number> = parts.chunks(2).map(|z| z[0].times(&Number::fraction(1, 7)).plus(&z[1].times(&Number::i()))).collect();
        // Less its value, all that is left is rounding.
        let f = f.minus(&Polynomial::constant(2, f.value_at(&point)));
        prop_assert!(holds_value::<C64>(&f, &point, 53) && holds_value::<ComplexDd>(&f, &point, 104));
        prop_assert!(holds_value::<BigComplex>(&f, &point, 300));
    }

    #[test]
    fn close_roots_of_any_size_get_enclosures_of_their_own(a in nonzero(9), size in -400..400i64, gap in 1..120i64, real: bool) {
        let centre = Number::fraction(a, 7).times(&power_of_ten(size));
        let offset = centre.times(&power_of_ten(-gap)).times(&if real { Number::one() } else { Number::i() });
        let roots = [centre.plus(&offset), centre.minus(&offset)];
        let f = x_minus(0, &roots[0]).times(&x_minus(0, &roots[1])).map_coefficients(Number::simplified);
        let prover = Prover::new(&System::new(2, [f, Polynomial::variable(2, 1).minus(&Polynomial::variable(2, 0))]), false);
        let enclosures = roots.clone().map(|x| prover.prove(&vec![x.to_float(4 * gap as usize + 60); 2]).unwrap());
        prop_assert_eq!(overlapping(&[&enclosures[0], &enclosures[1], &enclosures[0]]), [vec![0, 2], vec![1]]);
        for (enclosure, root) in enclosures.iter().zip(&roots) {
            prop_assert!(log_distance(&enclosure.centre[0], &root.to_float(4000)) <= enclosure.radii[0]);
            prop_assert_eq!(enclosure.reality, if real { Reality::Real } else { Reality::NotReal });
        }
    }

    #[test]
    fn no_singular_point_is_proved(a in nonzero_rational(), b in nonzero_rational(), power in 2..5u64, error in 3..40i64) {
        let point = [a.plus(&power_of_ten(-error)).to_float(200), b.to_float(200)];
        let multiple = System::new(2, [x_minus(0, &a).power(power), x_minus(1, &b)]);
        let curve = System::new(2, [x_minus(1, &b).times(&x_minus(0, &a)), x_minus(1, &b)]);
        prop_assert!([multiple, curve].iter().all(|system| Prover::new(system, false).prove(&point).is_err()));
    }
}
