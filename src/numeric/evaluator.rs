//! A square system compiled to a straight-line program, with its Jacobian matrix and the Taylor
//! series of its paths. Nothing is allocated after construction.
//!
//! The Jacobian matrix is taken with respect to the logarithms of the variables. Its entries are then
//! sums of the terms themselves, and cost no product. That loses no accuracy at small coordinates.

use super::lu::Lu;
use crate::job::vectorized;
use crate::number::lanes::pack::{LANES, Pack, Reals, lanes, larger};
use crate::number::{C64, Field};
use crate::poly::Program;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The order of the Taylor series that the predictor uses.
pub const ORDER: usize = 4;
/// The Taylor coefficients of one quantity.
pub type Jet<P> = [P; ORDER + 1];
/// A coordinate below this size is replaced by it, since it has no logarithm.
pub const TINY: f64 = 1e-100;

/// The exponents of one equation.
type Support = Vec<Vec<i64>>;

/// The monomials of a square system, with natural exponents.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Vec<Support>", into = "Vec<Support>")]
pub struct Supports {
    pub supports: Vec<Support>,
    program: Program,
    /// For each equation, its terms.
    pub rows: Vec<Range<usize>>,
    /// For each term, the register of its monomial.
    registers: Vec<u32>,
    /// For each entry of the Jacobian matrix, its terms with their exponents.
    entries: Vec<Vec<(u32, f64)>>,
}

impl From<Vec<Support>> for Supports {
    fn from(supports: Vec<Support>) -> Supports {
        Supports::new(supports)
    }
}

impl From<Supports> for Vec<Support> {
    fn from(shape: Supports) -> Vec<Support> {
        shape.supports
    }
}

impl Supports {
    pub fn new(supports: Vec<Support>) -> Supports {
        let n = supports.len();
        let monomials: Vec<&[i64]> = supports.iter().flatten().map(Vec::as_slice).collect();
        let (program, registers) = Program::new(n, &monomials);
        let mut rows: Vec<Range<usize>> = Vec::new();
        for support in &supports {
            let start = rows.last().map_or(0, |row| row.end);
            rows.push(start..start + support.len());
        }
        let entry = |k: usize| {
            let terms = rows[k / n].clone().map(|term| (term as u32, monomials[term][k % n] as f64));
            terms.filter(|term| term.1 != 0.0).collect()
        };
        Supports { entries: (0..n * n).map(entry).collect(), supports, program, rows, registers }
    }

    pub fn variables(&self) -> usize {
        self.rows.len()
    }

    pub fn terms(&self) -> usize {
        self.registers.len()
    }
}

/// Angles with no pattern, so that no structure of the system hides a singular direction.
fn patternless<P: Pack>(row: usize) -> P {
    P::constant(C64::cis((row as f64 + 1.3).powi(2)))
}

pub struct Evaluator<'a, P> {
    shape: &'a Supports,
    /// The Taylor coefficients in the parameter of the coefficient of each term; any higher ones are 0.
    pub coefficients: Vec<Vec<P>>,
    /// The Taylor coefficients of each register along the path.
    monomials: Vec<Jet<P>>,
    /// The relative change of each register.
    changes: Vec<P>,
    terms: Vec<P>,
    values: Vec<P>,
    lu: Lu<P>,
    /// The point at which the matrix was factored.
    base: Vec<P>,
}

impl<'a, P: Pack> Evaluator<'a, P> {
    /// For coefficients that have `degree` nonzero derivatives in the parameter.
    pub fn new(shape: &'a Supports, degree: usize) -> Self {
        let (n, zeros) = (shape.variables(), |len| vec![P::default(); len]);
        let mut monomials = vec![Jet::<P>::default(); shape.program.registers()];
        monomials[0][0] = P::constant(C64::one());
        Evaluator {
            shape,
            coefficients: vec![zeros(shape.terms()); degree.min(ORDER) + 1],
            changes: zeros(monomials.len()),
            monomials,
            terms: zeros(shape.terms()),
            values: zeros(n),
            lu: Lu::new(n),
            base: zeros(n),
        }
    }

    fn evaluate(&mut self, x: &[P]) {
        let Evaluator { shape, coefficients, monomials, terms, values, .. } = self;
        vectorized!({
            let tiny = P::constant(TINY.into());
            for (register, x) in monomials[1..].iter_mut().zip(x) {
                let size = x.size();
                register[0] = x.blend(&tiny, &lanes(|l| TINY - size[l]));
            }
            for (&[a, b], target) in shape.program.steps.iter().zip(x.len() + 1..) {
                monomials[target][0] = monomials[a as usize][0].times(&monomials[b as usize][0]);
            }
            for (row, value) in shape.rows.iter().zip(values) {
                let mut sum = P::default();
                for k in row.clone() {
                    terms[k] = coefficients[0][k].times(&monomials[shape.registers[k] as usize][0]);
                    sum = sum.plus(&terms[k]);
                }
                *value = sum;
            }
        });
    }

    fn factor(&mut self) {
        let Evaluator { shape, monomials, terms, lu, base, .. } = self;
        base.iter_mut().zip(&monomials[1..]).for_each(|(x, register)| *x = register[0].clone());
        vectorized!(for (entry, summands) in lu.matrix.iter_mut().zip(&shape.entries) {
            let mut sum = P::default();
            for &(term, exponent) in summands {
                sum = sum.plus_multiple(&terms[term as usize], exponent);
            }
            *entry = sum;
        });
        lu.factor();
    }

    /// Factors the Jacobian matrix at a point.
    pub fn linearize(&mut self, x: &[P]) {
        self.evaluate(x);
        self.factor();
    }

    /// The point at which the matrix was factored.
    pub fn base(&self) -> &[P] {
        &self.base
    }

    /// The logarithm of the determinant there, with respect to the variables themselves and up to its sign.
    pub fn log_determinants(&self) -> [C64; LANES] {
        let (mut products, mut logarithms) = ([C64::one(); LANES], [C64::default(); LANES]);
        for factor in self.lu.inverse_pivots().chain(self.base.iter().map(P::rounded)) {
            for l in 0..P::WIDTH {
                products[l] *= C64::new(factor.re[l], factor.im[l]);
                // Logarithms are slow, so they are taken only before the product can overflow.
                if !(1e-40..1e40).contains(&products[l].l1_norm()) {
                    logarithms[l] -= std::mem::replace(&mut products[l], C64::one()).ln();
                }
            }
        }
        std::array::from_fn(|l| logarithms[l] - products[l].ln())
    }

    /// One Newton step, with a new Jacobian matrix if `fresh` and else with the last one. Returns the
    /// largest entry of the update, each times its weight.
    pub fn newton(&mut self, x: &mut [P], weights: &[Reals], fresh: bool) -> Reals {
        self.evaluate(x);
        if fresh {
            self.factor();
        }
        self.lu.solve(&mut self.values);
        vectorized!({
            let mut norm = [0.0; LANES];
            for j in 0..x.len() {
                let update = self.values[j].times(&self.base[j]);
                x[j] = self.monomials[j + 1][0].minus(&update);
                let size = update.size();
                norm = larger(&norm, &lanes(|l| (size[l] - 2.0 * TINY) * weights[j][l]));
            }
            norm
        })
    }

    /// Right after a fresh Newton step: the Taylor coefficients 1 to `ORDER` of the path, into `series`.
    pub fn taylor(&mut self, series: &mut [Jet<P>]) {
        let Evaluator { shape, coefficients, monomials, changes, values, lu, base, .. } = self;
        let (n, steps) = (series.len(), &shape.program.steps);
        for k in 1..=ORDER {
            // The k-th coefficient of the residual, while that of the path is still taken as 0.
            vectorized!({
                monomials[1..=n].iter_mut().for_each(|register| register[k] = P::default());
                for (&[a, b], target) in steps.iter().zip(n + 1..) {
                    let (a, b, mut sum) = (&monomials[a as usize], &monomials[b as usize], P::default());
                    for i in 0..if k == 1 { 0 } else { k + 1 } {
                        sum = sum.plus_product(&a[i], &b[k - i]);
                    }
                    monomials[target][k] = sum;
                }
                for (row, value) in shape.rows.iter().zip(values.iter_mut()) {
                    let mut sum = P::default();
                    for (i, coefficients) in coefficients.iter().enumerate().take(k + 1) {
                        let mut part = P::default();
                        for (c, &register) in coefficients[row.clone()].iter().zip(&shape.registers[row.clone()]) {
                            part = part.plus_product(c, &monomials[register as usize][k - i]);
                        }
                        sum = sum.minus(&part);
                    }
                    *value = sum;
                }
            });
            lu.solve(values);
            vectorized!({
                for j in 0..n {
                    changes[j + 1] = values[j].clone();
                    series[j][k] = values[j].times(&base[j]);
                    monomials[j + 1][k] = series[j][k].clone();
                }
                for (&[a, b], target) in steps.iter().zip(n + 1..).filter(|_| k < ORDER) {
                    changes[target] = changes[a as usize].plus(&changes[b as usize]);
                    monomials[target][k] = monomials[target][k].plus_product(&monomials[target][0], &changes[target]);
                }
            });
        }
    }

    /// Right after a fresh Newton step: where the point might be if each coefficient erred by `error` times its bound.
    pub fn disturbed(&mut self, bound: impl Fn(usize) -> Reals, error: f64) -> Vec<P> {
        let Evaluator { shape, monomials, values, lu, base, .. } = self;
        for (i, (row, value)) in shape.rows.iter().zip(values.iter_mut()).enumerate() {
            let sizes = row.clone().map(|k| (bound(k), monomials[shape.registers[k] as usize][0].size()));
            *value =
                patternless::<P>(i).scaled(&sizes.fold([0.0; LANES], |sum, (c, m)| lanes(|l| sum[l] + c[l] * m[l])));
        }
        lu.solve(values);
        base.iter().zip(values).map(|(x, change)| x.plus_product(x, &change.scaled(&[error; LANES]))).collect()
    }

    /// Right after a fresh Newton step: about how much a relative change of the coefficients moves
    /// the point, if its coordinates had the sizes `scales`, and relative to those.
    pub fn condition(&mut self, scales: &[Reals]) -> Reals {
        let Evaluator { shape, coefficients, values, lu, base, .. } = self;
        let inputs = std::iter::once([1.0; LANES]).chain(scales.iter().copied()).collect();
        let monomials = shape.program.run(inputs, |a, b| lanes(|l| a[l] * b[l]));
        for (i, (row, value)) in shape.rows.iter().zip(values.iter_mut()).enumerate() {
            let sizes = row.clone().map(|k| (coefficients[0][k].size(), &monomials[shape.registers[k] as usize]));
            let size = sizes.fold([0.0; LANES], |sum, (c, m)| lanes(|l| sum[l] + c[l] * m[l]));
            *value = patternless::<P>(i).scaled(&size);
        }
        lu.solve(values);
        (0..values.len()).fold([0.0; LANES], |norm, j| {
            let (relative, size) = (values[j].size(), base[j].size());
            larger(&norm, &lanes(|l| relative[l] * size[l] / scales[j][l]))
        })
    }
}
