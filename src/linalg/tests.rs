use super::{Elimination, Matrix, lattice};
use crate::number::{Field, IBig, Number};
use crate::testing::config;
use proptest::collection::vec;
use proptest::prelude::*;

/// The entries are small, so that singular matrices are common.
fn matrix(rows: usize, columns: usize) -> impl Strategy<Value = Matrix<Number>> {
    vec((-2..=2i64).prop_map(Number::from_i64), rows * columns)
        .prop_map(move |entries| Matrix::from_entries(rows, columns, entries))
}

fn determinant(a: &Matrix<Number>) -> Number {
    Elimination::new(a.clone()).determinant()
}

fn are_equal(a: &[Number], b: &[Number]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(x, y)| x.equals(y))
}

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn the_determinant_is_multiplicative(a in matrix(4, 4), b in matrix(4, 4)) {
        prop_assert!(determinant(&a.times(&b)).equals(&determinant(&a).times(&determinant(&b))));
    }

    #[test]
    fn a_consistent_system_of_low_rank_is_solved(left in matrix(5, 3), right in matrix(3, 4), x in matrix(4, 1)) {
        let a = left.times(&right);
        let b = a.times(&x).column(0);
        let solution = Elimination::new(a.clone()).solve(&mut b.clone());
        prop_assert!(are_equal(a.times(&Matrix::from_entries(4, 1, solution)).entries(), &b));
    }

    #[test]
    fn rank_and_nullity_add_up(left in matrix(4, 3), right in matrix(3, 5)) {
        let a = left.times(&right);
        let nullity = lattice::kernel(&a.map(Number::floor).to_rows(), 5).len();
        prop_assert_eq!(Elimination::new(a).rank() + nullity, 5);
    }

    #[test]
    fn the_smith_form_is_an_equivalent_chain_of_divisors(left in matrix(3, 3), right in matrix(3, 4)) {
        let a = left.times(&right);
        let [d, p, q] = lattice::smith(&a.map(Number::floor).to_rows(), 4)
            .map(|rows| Matrix::from_rows(rows[0].len(), &rows).map(|n| Number::from(n.clone())));
        prop_assert!(are_equal(p.times(&a).times(&q).entries(), d.entries()));
        prop_assert!(determinant(&p).abs().is_one() && determinant(&q).abs().is_one());
        for i in 0..3 {
            prop_assert!((0..4).all(|j| i == j || d[(i, j)].is_zero()));
        }
        for i in 0..2 {
            let (entry, next) = (d[(i, i)].floor(), d[(i + 1, i + 1)].floor());
            prop_assert!(next.is_zero() || !entry.is_zero() && next % entry == IBig::ZERO);
        }
    }
}
