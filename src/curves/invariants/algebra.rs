//! The local ring of a curve, as a subspace of the series on its branches.

use crate::algebraic::{coordinates_over, degree};
use crate::job::limits;
use crate::linalg::RowSpan;
use crate::number::{Domain, Field, Number};
use std::collections::VecDeque;

/// The first terms of the coordinates along a branch through the origin.
pub struct LocalBranch {
    pub coordinates: Vec<Vec<Number>>,
    field: Domain,
    /// Their least order.
    pub multiplicity: usize,
}

impl LocalBranch {
    /// `None` if no term is known, or if the branch misses the origin.
    pub fn new(coordinates: Vec<Vec<Number>>, field: Domain) -> Option<Self> {
        let multiplicity = coordinates.iter().filter_map(|x| x.iter().position(|c| !c.is_zero())).min()?;
        (multiplicity > 0).then_some(LocalBranch { coordinates, field, multiplicity })
    }
}

/// The image of the local ring O in `N/m^k N`, where N is its normalisation and m its maximal ideal.
pub struct LocalAlgebra {
    span: RowSpan,
    width: usize,
}

impl LocalAlgebra {
    /// Each branch has k times its multiplicity terms. `None` unless the image holds all of `m^(k-1) N`. If it does, then so
    /// does O, by Nakayama's lemma, and longer series would show nothing new.
    pub fn new(branches: &[LocalBranch], k: usize, base: &Domain) -> Option<LocalAlgebra> {
        let block: usize = branches.iter().map(|b| b.multiplicity * degree(&b.field) / degree(base)).sum();
        limits::LENGTH.check((k as f64 * block as f64).powi(2));
        let flattened = |values: &[Vec<Number>]| {
            let (mut vector, zero) = (Vec::with_capacity(k * block), Number::zero());
            for power in 0..k {
                for (branch, series) in branches.iter().zip(values) {
                    for exponent in power * branch.multiplicity..(power + 1) * branch.multiplicity {
                        vector.extend(coordinates_over(series.get(exponent).unwrap_or(&zero), &branch.field, base));
                    }
                }
            }
            vector
        };
        // The monomials come in a graded order, each with its last variable. Multiples of a dependent one are dependent.
        let (mut span, mut monomials) =
            (RowSpan::default(), VecDeque::from([(0, vec![vec![Number::one()]; branches.len()])]));
        while let Some((last, values)) = monomials.pop_front() {
            if span.insert(flattened(&values)) {
                for j in last..branches[0].coordinates.len() {
                    let times = |(b, series): (&LocalBranch, &Vec<Number>)| {
                        Number::convolve(series, &b.coordinates[j], 0..k * b.multiplicity)
                    };
                    monomials.push_back((j, branches.iter().zip(&values).map(times).collect()));
                }
            }
        }
        let is_settled = k > 1 && span.pivots().filter(|&pivot| pivot >= (k - 1) * block).count() == block;
        is_settled.then_some(LocalAlgebra { span, width: k * block })
    }

    /// The dimension of N/O.
    pub fn delta(&self) -> usize {
        self.width - self.span.pivots().count()
    }

    /// For one branch over its own field, the orders of the elements.
    pub fn values(&self) -> Vec<usize> {
        let mut values: Vec<usize> = self.span.pivots().collect();
        crate::job::sort(&mut values);
        values
    }
}
