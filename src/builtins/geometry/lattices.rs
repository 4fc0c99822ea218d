//! Integer matrices, monomial changes of coordinates, and binomial systems.

use crate::builtins::algebra::matrices::Mat;
use crate::builtins::arguments::{Precision, integers};
use crate::curves::BranchOptions;
use crate::interp::IntoValue;
use crate::interp::{Fault, FromValue, Outcome, SystemArgument, Value, fail, matrix};
use crate::linalg::Matrix;
use crate::linalg::lattice::{self, Rows};
use crate::number::{IBig, Number, RBig, integer};
use crate::solve::{BinomialError, solve_binomials};
use crate::surfaces::binomial_components;
use std::rc::Rc;

builtins! { cx;
    /// `(H, U)` with `H == U*B` and `U` unimodular. Pivots are positive, and the entries above them lie in `[0, pivot)`.
    "hermiteNormalForm": "first hermiteNormalForm matrix {{2, 6}, {4, 15}}" => "matrix {{2, 0}, {0, 3}}", [] {
        (b: Mat) => {
            let (form, left) = lattice::hermite(&rows(&b)?, b.entries.columns());
            (integers(&form, b.entries.columns())?, integers(&left, left.len())?)
        },
    }
    /// `(D, P, Q)` with `D == P*B*Q` diagonal, `P` and `Q` unimodular, and each entry of `D` dividing the next.
    "smithNormalForm": "first smithNormalForm matrix {{2, 0}, {0, 3}}" => "matrix {{1, 0}, {0, 6}}", [] {
        (b: Mat) => {
            let [form, left, right] = lattice::smith(&rows(&b)?, b.entries.columns());
            Value::sequence(vec![integers(&form, right.len())?, integers(&left, left.len())?, integers(&right, right.len())?])
        },
    }
    /// A matrix of determinant 1 or -1 whose first rows are the given vectors. It goes on with unit rows where that
    /// works. If several vectors are part of no basis of the lattice, each is divided by its pivot in their Hermite form.
    "unimodularTransform": "unimodularTransform {1, -1, 2}" => "matrix {{1, -1, 2}, {0, 1, 0}, {0, 0, 1}}", [] {
        (vector: Vec<IBig>) => unimodular(&[vector])?,
        (vectors: Vec<Vec<IBig>>) => unimodular(&vectors)?,
        (vectors: Mat) => unimodular(&rows(&vectors)?)?,
    }
    /// The substitution x = z^M, in the same ring: variable j becomes the product of the variables i to
    /// the powers `M_(i,j)`.
    "monomialChange": "R = QQ[x, y]; monomialChange({x, y}, matrix {{1, -1}, {0, 1}})" => "{x, x^-1*y}", [] {
        (f: SystemArgument, m: Mat) => {
            let n = f.system.variables;
            if (m.entries.rows(), m.entries.columns()) != (n, n) {
                return Err(fail(format!("expected a {n} by {n} matrix, one row and column for each variable")).argument(1));
            }
            let rational = |entry: &Value| entry.as_constant().and_then(|x| x.to_rational()).ok_or_else(|| Fault::expected("rational entries", entry));
            let entries = m.entries.try_map(rational).map_err(|fault| fault.argument(1))?;
            let (numerators, denominator) = integer::common_denominator(entries.entries().iter().map(|q| (q.numerator(), q.denominator())));
            crate::job::limits::DENOMINATOR.check(denominator.to_f64().value());
            let rows = crate::linalg::Matrix::from_entries(n, n, numerators).to_rows();
            f.map(|g| g.monomial_change(&rows, i64::try_from(&denominator).unwrap_or(1)))?
        },
    }
    /// The solutions with no zero coordinate of a system of binomials: a monomial sheet for each component, exact for
    /// exact input; or a sorted list of points if they are finite.
    "solveBinomials": "R = QQ[x, y]; solveBinomials {x^2 - y, y^2 - 4*x^2}" => "{{-2, 4}, {2, 4}}", [
        /// The bits of the result.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument) => {
            match solve_binomials(f.numerical()?, precision.0) {
                Ok(roots) => roots.into_iter().map(Rc::new).collect::<Vec<_>>().into_value(),
                Err(BinomialError::NotFinite(_)) => {
                    let exact = Some(f.system.precision().or(f.ring.domain.precision()).is_none());
                    let options = BranchOptions { exact, precision: precision.0, ..BranchOptions::new(cx.seed) };
                    super::sheets::listed(cx, binomial_components(&f.system, &options), &f.ring)
                }
                Err(error) => return Err(fail(error.to_string()).argument(0)),
            }
        },
    }
}

fn rows(m: &Mat) -> Outcome<Rows> {
    let integer = |entry: &Value| IBig::convert(&entry.as_constant().map_or(entry.clone(), |c| c.simplified().into()));
    Ok(m.entries.try_map(integer).map_err(|fault| fault.argument(0))?.to_rows())
}

/// The rational case is equation 11 of Adrovic and Verschelde, "Computing Puiseux Series for Algebraic Surfaces".
fn unimodular(vectors: &[Vec<IBig>]) -> Outcome {
    let n = vectors.first().map_or(0, Vec::len);
    if vectors.iter().any(|vector| vector.len() != n) {
        return Err(fail("the vectors have different lengths").argument(0));
    } else if let Some(rows) = lattice::unimodular_completion(vectors, n) {
        return integers(&rows, n);
    } else if vectors.len() == 1 {
        return Err(fail("the vector is not primitive: its entries must have the gcd 1").argument(0));
    }
    let form = lattice::hermite(vectors, n).0;
    let pivots: Option<Vec<usize>> = form.iter().map(|row| row.iter().position(|x| !x.is_zero())).collect();
    let pivots = pivots.ok_or_else(|| fail("the vectors are linearly dependent").argument(0))?;
    let others: Vec<usize> = (0..n).filter(|j| !pivots.contains(j)).collect();
    let entry = |i: usize, j: usize| match pivots.get(i) {
        Some(&pivot) => Number::from(RBig::from_parts_signed(vectors[i][j].clone(), form[i][pivot].clone())).into(),
        None => Value::Int((others[i - pivots.len()] == j).into()),
    };
    matrix::from_entries(Matrix::from_fn(n, n, entry))
}
