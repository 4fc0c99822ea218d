use super::{binomial_components, sheets};
use crate::curves::BranchOptions;
use crate::job::Seed;
use crate::number::IBig;
use crate::poly::{Polynomial, System};
use crate::series::Graded;
use crate::testing::{config, from_terms, nonzero, polynomial, substituted, vanishes_below};
use num_integer::Integer;
use proptest::prelude::*;

const ORDER: i64 = 4;

fn options() -> BranchOptions {
    BranchOptions { order: ORDER.into(), ..BranchOptions::new(Seed(1)) }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn a_binomial_has_as_many_components_as_the_gcd_of_its_exponents(a in 1..=4i64, b in 1..=4i64, c in 1..=4i64) {
        let f = from_terms(&[(1, [a, b, 0]), (-1, [0, 0, c])]);
        let super::SheetList { sheets: components, doubts, .. } = binomial_components(&System::new(3, [f.clone()]), &options());
        prop_assert!(doubts.is_empty());
        prop_assert_eq!(components.len() as i64, a.gcd(&b).gcd(&c));
        let degree: IBig = components.iter().map(|sheet| sheet.degree().unwrap()).sum();
        prop_assert_eq!(degree, c.max(a + b).into());
        for sheet in components {
            let coordinates: Vec<Polynomial> = sheet.coordinates.into_iter().map(|x| x.known).collect();
            prop_assert!(substituted(&f, &coordinates).is_zero());
        }
    }

    #[test]
    fn the_sheets_of_a_double_cover_lie_on_it(g in polynomial(2, 1, 3), root in nonzero(3)) {
        let branching = Polynomial::variable(3, 0).times(&g.embedded(3, &[0, 1]));
        let f = from_terms(&[(1, [0, 0, 2]), (-root * root, [0, 0, 0]), (1, [0, 1, 0])]).plus(&branching);
        let super::SheetList { sheets, doubts, .. } = sheets(&System::new(3, [f.clone()]), 2, &options());
        prop_assert!(doubts.is_empty() && !sheets.is_empty());
        for sheet in sheets {
            let coordinates: Vec<Polynomial> = sheet.coordinates.iter().map(|x| x.known.clone()).collect();
            // The order counts from the leading monomials, which may have poles.
            let valuation = |k: usize| Graded::from(substituted(&f.term(k), &coordinates)).valuation();
            let lowest = (0..f.len()).filter_map(valuation).min().unwrap().to_integer();
            prop_assert!(vanishes_below(&substituted(&f, &coordinates), lowest + ORDER, 0.0));
        }
    }
}
