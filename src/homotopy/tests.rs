use super::start::RootBound;
use super::{Deformation, Path};
use crate::job::Seed;
use crate::number::{ComplexDd, Field, Number};
use crate::numeric::compiled::Compiled;
use crate::numeric::estimate::Nearness;
use crate::poly::System;
use crate::testing::{config, from_terms, polynomial};
use proptest::collection::vec;
use proptest::prelude::*;
use std::sync::Arc;

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn a_start_system_has_as_many_distinct_roots_as_the_bound(equations in vec(polynomial(3, 3, 4), 3), torus: bool, seed: u64) {
        let square = System::new(3, equations);
        let bound = RootBound::new(&square, torus, Seed(seed));
        let (volume, start) = (bound.volume, bound.start_system(&square, Some(Vec::new()), Seed(seed)));
        let compiled = Compiled::new(&start.system);
        let coefficients = compiled.coefficients(|c, _| ComplexDd::from_number(c));
        prop_assert!(start.solutions.iter().all(|x| compiled.residual(&coefficients, x) < 1e-9));
        let points: Vec<_> = start.solutions.iter().enumerate().collect();
        prop_assert_eq!(Nearness { relative: 1e-6, floor: 0.0 }.groups(&points, &|_, _| true).len(), volume);
    }

    #[test]
    fn a_path_closes_after_its_winding_number_in_every_precision(winding in 2..6i64, choice in 0..5usize) {
        let bits = [53, 150, 370, 790, 900][choice];
        let homotopy = System::new(2, [from_terms(&[(1, [0, winding]), (-1, [1, 0])])]);
        let start = Path::new(&Arc::new(Deformation::crossing(homotopy)), &[0], &[ComplexDd::one()], bits);
        let near = start.advance(&Number::fraction(1, 3i64.pow(winding as u32))).unwrap();
        let mut path = near.clone();
        for turn in 1..=winding {
            path = path.circle(4).unwrap().pop().unwrap();
            let is_back = path.coordinates()[0].minus(&Number::fraction(1, 3)).magnitude() < 2.0 - bits as f64;
            prop_assert_eq!(is_back, turn == winding);
        }
    }
}
