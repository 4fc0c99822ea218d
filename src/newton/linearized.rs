//! Matrices of series as series of matrices, and linear systems with them.

use super::linear::Reduced;
use super::local::{Terms, convert, valuation};
use crate::job::limits;
use crate::linalg::Matrix;
use crate::number::{Field, Number, Uncertain, dense};
use crate::poly::Polynomial;
use crate::series::Series;

/// Floats in a solution may have lost this many bits before a residual counts as nonzero.
const SLACK_BITS: usize = 12;

/// `t^(valuation/ramification) * (A_0 + A_1 t^(1/ramification) + ...)`, with `A_0` not zero.
pub struct Linearized {
    pub ramification: i64,
    pub valuation: i64,
    pub entries: Matrix<Vec<Number>>,
    /// How many of the `A_k` are known; `None` if all are.
    pub known: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LinearStrategy {
    Staggered,
    Echelon,
    LeastSquares,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum LinearError {
    #[error("the leading coefficient A_0 of the matrix is singular")]
    SingularLead,
    #[error("the known terms of the matrix do not show independent columns, so no solution is determined")]
    Singular,
}

impl Linearized {
    /// From the known terms of each entry, whose exponents are multiples of `1/ramification`, and the
    /// order up to which all are known, in those units.
    pub fn new(entries: &Matrix<Polynomial>, ramification: i64, order: Option<i64>) -> Linearized {
        let known = |f: &Polynomial| {
            f.monomial_change(&[vec![ramification.into()]], 1).filter(|e| order.is_none_or(|order| e[0] < order))
        };
        let entries = entries.map(known);
        let lowest = entries.entries().iter().filter(|f| !f.is_zero()).map(|f| f.exponent_range(0).0).min();
        let valuation = lowest.or(order).unwrap_or(0);
        let entries = entries.map(|f| f.map_exponents(1, |e| vec![e[0] - valuation]).to_dense(0));
        Linearized { ramification, valuation, entries, known: order.map(|order| (order - valuation) as usize) }
    }

    /// The number of blocks: those that are known, or those up to the last that is not zero.
    pub fn len(&self) -> usize {
        self.known.unwrap_or_else(|| self.entries.entries().iter().map(Vec::len).max().unwrap_or(0).max(1))
    }

    pub fn block(&self, k: usize) -> Matrix<Number> {
        self.entries.map(|terms| terms.get(k).cloned().unwrap_or_else(Number::zero))
    }

    /// The block Toeplitz matrix with `A_0` on its diagonal and `d` block rows.
    pub fn hermite_laurent(&self, d: usize) -> Matrix<Number> {
        let (m, n) = (self.entries.rows(), self.entries.columns());
        Matrix::from_fn(m.saturating_mul(d), n.saturating_mul(d), |i, j| {
            let term = (i / m).checked_sub(j / n).and_then(|k| self.entries[(i % m, j % n)].get(k));
            term.cloned().unwrap_or_else(Number::zero)
        })
    }

    /// The solution of `self * x = b` for one column `b`, to the terms that the data determine, or up to
    /// `order` if they have no `O` term. `None` if there is no solution; least squares always finds one.
    pub fn solve(
        &self,
        b: &Linearized,
        strategy: LinearStrategy,
        order: i64,
    ) -> Result<Option<Vec<Series>>, LinearError> {
        let uncertain = self.entries.map(|terms| terms.iter().map(Uncertain::from_number).collect::<Vec<_>>());
        // The delay is at most the degree of a minor.
        let most = self.known.unwrap_or(self.len() * self.entries.columns() + 1);
        let lengths = std::iter::successors(Some(most.min(1)), |&len| (len < most).then(|| most.min(2 * len)));
        let mut lengths = lengths.take(if strategy == LinearStrategy::Staggered { 1 } else { usize::MAX });
        let cut = |len: usize| uncertain.map(|terms| terms[..terms.len().min(len)].to_vec());
        let singular =
            if strategy == LinearStrategy::Staggered { LinearError::SingularLead } else { LinearError::Singular };
        let plan = lengths.find_map(|len| Reduced::new(&cut(len), len, None)).ok_or(singular.clone())?.plan();
        let delay = plan.len() - 1;

        // The solution starts at t^start or later, and `len` terms from there are computed.
        let start = b.valuation - self.valuation - delay as i64;
        let len = b.known.or(self.known.map(|known| known + delay)).unwrap_or((order - start).max(0) as usize);
        let len = len.min(self.known.map_or(len, |known| known + delay));
        limits::DENSE_TERMS.check(len as f64);
        let right: Terms<Number> =
            b.entries.entries().iter().map(|terms| [vec![Number::zero(); delay], terms.clone()].concat()).collect();
        let bits = self.entries.entries().iter().chain(&right).flatten().filter_map(Number::precision).min();
        // The normal equations square the condition number, so floats get twice their bits.
        let wide = |c: &Number| {
            bits.filter(|_| strategy == LinearStrategy::LeastSquares)
                .map_or_else(|| c.clone(), |bits| c.to_float(2 * bits + 16))
        };
        let matrix = self.entries.map(|terms| terms.iter().take(len + delay + 1).map(wide).collect());
        let reduced = Reduced::new(&matrix, delay + 1, Some(&plan)).ok_or(singular.clone())?;
        let x = match strategy {
            LinearStrategy::LeastSquares => reduced.least_squares(convert(&right, wide), len).ok_or(singular)?,
            _ => reduced.solve(right.clone(), len),
        };
        let x = convert(&x, |c| bits.map_or_else(|| c.simplified(), |bits| c.to_float(bits)));
        // An unknown term of the matrix acts on the first term of the solution, after the delay.
        let len = self.known.map_or(len, |known| len.min(valuation(&x).unwrap_or(len) + known - delay));
        let overdetermined = self.entries.rows() > self.entries.columns() && strategy != LinearStrategy::LeastSquares;
        let series = |terms: Vec<Number>| Series::new(self.ramification, start, terms, start + len as i64);
        Ok((!overdetermined || solves(&uncertain, &x, &right, len)).then(|| x.into_iter().map(series).collect()))
    }
}

fn solves(a: &Matrix<Vec<Uncertain>>, x: &Terms<Number>, b: &Terms<Number>, len: usize) -> bool {
    let x = convert(x, |c| Uncertain::at_most(c, c.precision().unwrap_or(0).saturating_sub(SLACK_BITS)));
    b.iter().enumerate().all(|(i, b)| {
        let b: Vec<Uncertain> = b.iter().take(len).map(Uncertain::from_number).collect();
        a.row(i)
            .iter()
            .zip(&x)
            .fold(b, |rest, (a, x)| dense::difference(&rest, &Uncertain::convolve(a, x, 0..len)))
            .iter()
            .all(Uncertain::is_zero)
    })
}
