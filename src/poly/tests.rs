use super::factor::{factor_dense, squarefree};
use super::{MonomialOrder, Place, Polynomial, univariate};
use crate::job::Seed;
use crate::linalg::{Matrix, exact};
use crate::number::{Domain, Field, Number, NumberField, ParameterField, dense};
use crate::testing::{config, polynomial, rational, substituted};
use proptest::collection::vec;
use proptest::prelude::*;
use std::sync::Arc;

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

fn two_parameters() -> Arc<ParameterField> {
    ParameterField::new(Domain::Rationals, vec!["a".into(), "b".into()])
}

fn quotient() -> impl Strategy<Value = [Polynomial; 2]> {
    [polynomial(2, 2, 3), polynomial(2, 1, 2)]
}

fn fraction(field: &Arc<ParameterField>, [top, bottom]: &[Polynomial; 2]) -> Number {
    field.element(top).over(&field.element(bottom)).unwrap()
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn parameters_form_a_field_in_lowest_terms(parts in [quotient(), quotient(), quotient()], modular: bool) {
        let base = if modular { Domain::Prime(11) } else { Domain::Rationals };
        let field = ParameterField::new(base, vec!["a".into(), "b".into()]);
        let [x, y, z] = parts.each_ref().map(|parts| fraction(&field, parts));
        let sum = x.times(&z).plus(&y.times(&z));
        prop_assert_eq!(x.plus(&y).times(&z).to_string(), sum.to_string());
        prop_assert!(x.plus(&y).minus(&x).equals(&y) && x.times(&y).over(&x).unwrap().equals(&y));
        prop_assert!(x.compare(&y) == y.compare(&x).reverse() && x.compare(&y).is_eq() == x.minus(&y).is_zero());
        let [top, bottom] = field.parts(&sum);
        prop_assert!(top.gcd(&bottom).as_constant().is_some());
        let product = Number::convolve(&[&x, &y, &z, &x].map(Number::clone), &[&z, &z, &y, &x].map(Number::clone), 1..3);
        prop_assert!(product[0].equals(&sum) && product[1].equals(&x.plus(&z).times(&y).plus(&z.times(&z))));
    }

    #[test]
    fn a_place_commutes_with_gcds_resultants_and_determinants(
        factors in [polynomial(3, 1, 3), polynomial(3, 2, 3), polynomial(3, 2, 3)],
        entries in vec(quotient(), 9),
    ) {
        let field = two_parameters();
        let place = Place::new(&Domain::Parameters(field.clone()), Seed(5)).unwrap();
        let image = |f: &Polynomial| place.polynomial(f).unwrap();
        let entries: Vec<Number> = entries.iter().map(|parts| fraction(&field, parts)).collect();
        let [common, f, g] = factors.map(|f| f.with_variables_as_parameters(&field).scaled(&entries[0]));
        prop_assert!(image(&f.resultant(&g, 0)).equals(&image(&f).resultant(&image(&g), 0)));
        let (f, g) = (f.times(&common), g.times(&common));
        prop_assert!(image(&f.gcd(&g)).monic().equals(&image(&f).gcd(&image(&g))));
        let determinant = |entries: Vec<Number>| exact::determinant(Matrix::from_entries(3, 3, entries));
        prop_assert!(determinant(place.residues(&entries).unwrap()).equals(&place.residue(&determinant(entries)).unwrap()));
    }

    #[test]
    fn a_norm_splits_over_a_root_of_the_parameters(p in polynomial(2, 1, 2), q in polynomial(2, 1, 2)) {
        let field = two_parameters();
        let modulus = [field.generator(0).negated(), Number::zero(), Number::one()];
        let extension = NumberField::new("w", Domain::Parameters(field.clone()), &modulus, None);
        let roots = [1, -1].map(|sign| extension.element(&[field.element(&p), field.element(&q).times(&Number::from_i64(sign))]));
        let norm = dense::product(&[roots[0].negated(), Number::one()], &[roots[1].negated(), Number::one()]);
        let factors = factor_dense(&norm, &Domain::Extension(extension));
        prop_assert_eq!(factors.len(), 2);
        prop_assert!(roots.iter().all(|root| factors.iter().any(|f| dense::evaluate(f, root).is_zero())));
        prop_assert!(roots[0].times(&roots[0].inverse().unwrap()).is_one());
    }
}
