use super::{Elimination, Matrix, ShortLattice, SingularValues, exact, lattice};
use crate::number::words::Prime;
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
    fn singular_values_decompose_the_matrix(re in matrix(4, 3), im in matrix(4, 3), bits in prop_oneof![Just(53), Just(150)], scale in -1..=1i32) {
        let size = Number::exp2(f64::from(700 * scale)).to_exact();
        let complex = Matrix::from_fn(4, 3, |i, j| Number::from_parts(&re[(i, j)], &im[(i, j)], bits));
        let dependent = re.submatrix(&[0, 1, 0], &[0, 1, 2, 1]);
        for a in [re, complex, dependent].map(|a| a.map(|c| c.times(&size))) {
            let SingularValues { values, left, right } = SingularValues::new(&a, bits).unwrap();
            let adjoint = |u: &Matrix<Number>| u.transposed().map(Number::conjugate);
            let is_diagonal = |m: Matrix<Number>, diagonal: &[Number], size: f64| {
                let entry = |i: usize, j: usize| if i == j { m[(i, j)].minus(&diagonal[i]) } else { m[(i, j)].clone() };
                Matrix::from_fn(m.rows(), m.columns(), entry).entries().iter().all(|c| c.magnitude() < size + 8.0 - bits as f64)
            };
            prop_assert!(is_diagonal(adjoint(&left).times(&a).times(&right), &values, size.magnitude()));
            for unitary in [left, right] {
                prop_assert!(is_diagonal(adjoint(&unitary).times(&unitary), &vec![Number::one(); 4], 0.0));
            }
            prop_assert!(values.windows(2).all(|pair| pair[0].compare(&pair[1]).is_ge()));
        }
    }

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
    fn elimination_on_words_agrees_with_the_plain_one(left in matrix(7, 7), right in matrix(7, 9), rank in 0..=7usize) {
        let kept: Vec<usize> = (0..7).collect();
        let a = Matrix::from_fn(7, 7, |i, j| if j < rank { left[(i, j)].clone() } else { Number::zero() }).times(&right);
        // The first prime of the search divides the second unit, and so is unlucky.
        let units = [Number::fraction(3, 7).power(30), Number::from_i64((1 << 31) - 1), Number::Modular { value: 1, modulus: 5 }];
        for unit in units.into_iter().chain([Number::Modular { value: 3, modulus: (1 << 61) - 1 }]) {
            let a = Matrix::from_fn(7, 9, |i, j| a[(i, j)].times(&unit.power((j % 3) as u64)));
            let (square, Some(relations)) = (a.submatrix(&kept, &kept), exact::relations(&a)) else {
                prop_assert!(a.entries().iter().filter(|c| !c.is_zero()).count() <= 14);
                continue;
            };
            prop_assert!(exact::rank(&a).is_none_or(|rank| rank + relations.dependent.len() == 9));
            prop_assert!(exact::determinant(square.clone()).equals(&determinant(&square)));
            let pivots: Vec<usize> = Elimination::new(a.clone()).pivots().iter().map(|pivot| pivot.1).collect();
            prop_assert!((0..9).all(|j| pivots.contains(&j) != relations.dependent.contains(&j)));
            prop_assert!(a.times(&Matrix::from_rows(9, &relations.kernel).transposed()).entries().iter().all(Number::is_zero));
        }
    }

    #[test]
    fn lifted_digits_solve_a_square_system(a in matrix(7, 8), scale in 1..1i64 << 29) {
        let a = Matrix::from_fn(7, 8, |i, j| a[(i, j)].times(&Number::from_i64(scale / (1 + (i * j) as i64))));
        let plain = Elimination::new(a.submatrix(&[0, 1, 2, 3, 4, 5, 6], &[0, 1, 2, 3, 4, 5, 6]));
        match super::dixon::solve(&a.map(Number::floor).to_rows(), Prime::new((1 << 31) - 1)) {
            Some(x) => prop_assert!(are_equal(&x.into_iter().map(Number::from).collect::<Vec<_>>(), &plain.solve(&mut a.column(7)))),
            None => prop_assert!(plain.rank() < 7),
        }
    }

    #[test]
    fn reduction_keeps_a_planted_short_vector(weights in vec(1..1i64 << 40, 7), signs in vec(-1..=1i64, 7)) {
        let last = -weights.iter().zip(&signs).map(|(w, s)| w * s).sum::<i64>();
        let row = |(i, &w): (usize, &i64)| (0..8).map(|j| f64::from(i == j)).chain([w as f64]).collect();
        let mut lattice = ShortLattice { basis: weights.iter().chain([&last]).enumerate().map(row).collect() };
        lattice.reduce().unwrap();
        lattice.keep_within(8.0);
        let planted = signs.iter().chain(&[1, 0]).map(|&s| IBig::from(s)).collect();
        let rows = || lattice.basis.iter().map(|row| row.iter().map(|&x| IBig::from(x as i64)).collect());
        prop_assert!(lattice.basis.len() < 8);
        prop_assert_eq!(lattice::basis(rows().chain([planted]), 9), lattice::basis(rows(), 9));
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
