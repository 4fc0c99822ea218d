//! A reduced system for a multiple component: minors of the Jacobian matrix join the equations until
//! it has full rank (Hauenstein and Wampler, "Isosingular Sets and Deflation").

use crate::linalg::{Elimination, Matrix, Pivot};
use crate::number::{C64, Field, Number};
use crate::poly::{Polynomial, System, factor::squarefree};

/// log2 of the size, relative to the terms of an equation, below which its value or a pivot is zero.
const ZERO: f64 = -30.0;

/// Minors with more rows than this would take too long.
const MAX_MINOR: usize = 14;

/// The terms of `f` at a point in the torus, relative to the largest.
fn terms_at(f: &Polynomial, level: &Number, point: &[Number]) -> Vec<C64> {
    let term = |(e, c): (&[i64], &Number)| {
        let factors = [level].into_iter().chain(point).zip(e).filter_map(|(x, &k)| x.to_float(64).signed_power(k));
        factors.fold(c.to_float(64), |product, x| product.times(&x))
    };
    let terms: Vec<Number> = f.terms().map(term).collect();
    let scale = Number::exp2(-terms.iter().map(Number::magnitude).reduce(f64::max).unwrap_or(0.0));
    terms.iter().map(|term| term.times(&scale).to_c64()).collect()
}

fn vanishes(f: &Polynomial, level: &Number, point: &[Number]) -> bool {
    terms_at(f, level, point).iter().sum::<C64>().magnitude() < ZERO
}

/// The pivots of the Jacobian matrix in all variables but x.
fn pivots(system: &System, level: &Number, point: &[Number]) -> Vec<Pivot> {
    let terms: Vec<Vec<C64>> = system.equations.iter().map(|f| terms_at(f, level, point)).collect();
    let entry = |i: usize, j: usize| {
        system.equations[i].terms().zip(&terms[i]).map(|((e, _), term)| term * e[j + 1] as f64).sum()
    };
    Elimination::<C64>::above(Matrix::from_fn(terms.len(), point.len(), entry), ZERO).pivots().to_vec()
}

pub fn is_regular_on(system: &System, level: &Number, point: &[Number]) -> bool {
    system.equations.iter().all(|f| vanishes(f, level, point)) && pivots(system, level, point).len() == point.len()
}

/// A system on which the point with `x = level` and these other coordinates, none of them zero, is regular.
pub fn reduced(system: &System, level: &Number, point: &[Number], multiplicity: usize) -> Option<System> {
    let n = system.variables;
    let radical = |f: &Polynomial| match f.without_monomial_content() {
        f if f.is_zero() || f.domain().precision().is_some() => f,
        f => squarefree(&f)
            .iter()
            .fold(Polynomial::constant(n, Number::one()), |product, factor| product.times(&factor.0)),
    };
    let mut system = system.map(n, radical).essential();
    for _ in 0..multiplicity {
        let (rows, columns): (Vec<usize>, Vec<usize>) = pivots(&system, level, point).into_iter().unzip();
        if rows.len() == point.len() {
            return Some(system);
        } else if rows.len() >= MAX_MINOR {
            return None;
        }
        let jacobian = Matrix::from_fn(system.equations.len(), n - 1, |i, j| system.equations[i].derivative(j + 1));
        let others = |count: usize, taken: &[usize]| (0..count).filter(|k| !taken.contains(k)).collect::<Vec<_>>();
        for i in others(jacobian.rows(), &rows) {
            for j in others(n - 1, &columns) {
                let bordered = jacobian.submatrix(&[&rows[..], &[i]].concat(), &[&columns[..], &[j]].concat());
                // In floats, a minor that should be zero is noise that does not vanish.
                let minor =
                    Some(radical(&Polynomial::determinant(n, &bordered))).filter(|minor| vanishes(minor, level, point));
                system.equations.extend(minor);
            }
        }
        system = system.essential();
    }
    None
}
