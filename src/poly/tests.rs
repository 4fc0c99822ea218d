use super::factor::squarefree;
use super::{MonomialOrder, Polynomial, univariate};
use crate::number::{Field, Number, NumberField, dense};
use crate::testing::{config, polynomial, rational, substituted};
use proptest::collection::vec;
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn no_term_of_a_remainder_can_be_divided(f in polynomial(3, 4, 8), g in polynomial(3, 2, 3)) {
        for order in [MonomialOrder::GRevLex, MonomialOrder::Lex] {
            let (quotient, remainder) = f.divide(&g, &order, false).unwrap();
            prop_assert!(quotient.times(&g).plus(&remainder).equals(&f));
            let lead = g.exponent(g.positions_in(&order)[0]);
            prop_assert!(remainder.terms().all(|(e, _)| e.iter().zip(lead).any(|(e, l)| e < l)));
        }
    }

    #[test]
    fn a_resultant_is_the_product_of_the_values_at_the_roots(f in polynomial(2, 3, 4), roots in vec(rational(), 1..4)) {
        let (mut g, mut product) = (Polynomial::constant(2, Field::one()), Polynomial::constant(2, Field::one()));
        for root in &roots {
            g = g.times(&Polynomial::variable(2, 0).minus(&Polynomial::constant(2, root.clone())));
            product = product.times(&f.specialized(0, root));
        }
        prop_assert!(g.resultant(&f, 0).equals(&product));
    }

    #[test]
    fn resultants_on_a_grid_are_those_of_the_subresultants(f in polynomial(3, 3, 7), g in polynomial(3, 4, 7), kept in 1..=3usize) {
        let residues = [5, 32003].map(|modulus| Number::Modular { value: 1, modulus });
        for unit in [Number::fraction(10, 3).power(25)].into_iter().chain(residues) {
            let [f, g] = [&f, &g].map(|h| h.restricted(&[0, 1, 2][..kept]).scaled(&unit));
            if let Some(grid) = f.grid_for_resultant(&g, 0) {
                prop_assert!(grid.determinant().equals(&f.subresultant(&g, 0, None)));
            } else {
                prop_assert!(f.exponent_range(0).1.min(g.exponent_range(0).1) < 2);
            }
        }
    }

    #[test]
    fn determinants_on_a_grid_are_those_of_the_minors(entries in vec(polynomial(2, 2, 2), 25)) {
        let matrix = crate::linalg::Matrix::from_entries(5, 5, entries);
        prop_assert!(Polynomial::grid_for_determinant(&matrix).unwrap().determinant().equals(&Polynomial::determinant(2, &matrix)));
    }

    #[test]
    fn gcds_in_one_variable_are_those_of_euclid(parts in vec(vec(vec(rational(), 4), 2..5), 3)) {
        let field = NumberField::cyclotomic(5);
        for ring in 0..3 {
            let element = |c: &Vec<Number>| match ring {
                0 => c[0].clone(),
                1 => c[0].times(&Number::Modular { value: 1, modulus: 7 }),
                _ => field.element(c),
            };
            let [a, b, c] = [0, 1, 2].map(|k| dense::trimmed(parts[k].iter().map(element).collect()));
            let (f, g) = (dense::product(&a, &c), dense::product(&b, &c));
            prop_assert!(dense::difference(&univariate::gcd(&f, &g), &univariate::euclid(&f, &g)).is_empty());
        }
    }

    #[test]
    fn translation_is_a_substitution(f in polynomial(3, 3, 6), offsets in vec(rational(), 3)) {
        let image = |j: usize| Polynomial::variable(3, j).plus(&Polynomial::constant(3, offsets[j].clone()));
        prop_assert!(f.translated(&offsets).equals(&substituted(&f, &[0, 1, 2].map(image))));
    }

    #[test]
    fn squarefree_parts_are_coprime_and_multiply_back(a in polynomial(2, 2, 3), b in polynomial(2, 2, 3)) {
        let f = a.times(&b.power(3));
        let parts = squarefree(&f);
        let (mut product, mut radical) = (Polynomial::constant(2, f.unit_of(&parts)), Polynomial::constant(2, Field::one()));
        for (part, exponent) in &parts {
            product = product.times(&part.power(*exponent));
            radical = radical.times(part);
        }
        prop_assert!(product.equals(&f));
        prop_assert!(radical.gcd(&radical.derivative(0)).gcd(&radical.derivative(1)).as_constant().is_some());
    }
}
