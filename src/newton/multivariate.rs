//! Newton's method for series in several parameters.
//!
//! The variables are s, the other parameters w, and the unknowns. A solution is given at w = 0, as series in s. Each step keeps
//! the Jacobian matrix there and makes one more degree in w right. A singular start costs its delay in terms of s at each.

use super::linear::Reduced;
use crate::job;
use crate::linalg::Matrix;
use crate::number::{DOUBLE, Field, Number, Uncertain};
use crate::poly::{Polynomial, System};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Sums of floats lose at most about this many bits of their largest term.
const LOST_BITS: usize = 6;

/// A system, a solution at w = 0, and the Jacobian matrix there.
pub struct MultivariateNewton<'a> {
    system: &'a System,
    /// The parameters, and then the unknowns as series in them.
    images: Vec<Polynomial>,
    parameters: usize,
    /// How many terms in s are right.
    len: usize,
    jacobian: Reduced<Uncertain>,
}

/// The values of polynomials at series, each coefficient with its error, by the power of w and then of s.
fn values(
    system: &System,
    images: &[Polynomial],
    keep: impl Fn(&[i64]) -> bool,
) -> Vec<BTreeMap<Vec<i64>, Vec<Uncertain>>> {
    let m = images[0].variables();
    let values = system.composed(images, m, &keep);
    let size = |f: &Polynomial| f.map_coefficients(|c| c.abs().to_float(DOUBLE));
    let bits = System::new(m, values.clone()).precision();
    let sizes = bits
        .map(|_| system.map(system.variables, size).composed(&images.iter().map(size).collect::<Vec<_>>(), m, &keep));
    let grouped = |(i, f): (usize, &Polynomial)| {
        let bounds: FxHashMap<&[i64], f64> =
            sizes.iter().flat_map(|sizes| sizes[i].terms()).map(|(e, c)| (e, c.magnitude())).collect();
        let mut groups: BTreeMap<Vec<i64>, Vec<Uncertain>> = BTreeMap::new();
        for (e, c) in f.terms() {
            let cancelled = bounds.get(e).map_or(0.0, |bound| (bound - c.magnitude()).max(0.0)) as usize;
            let series = groups.entry(e[1..].to_vec()).or_default();
            series.resize(series.len().max(e[0] as usize + 1), Uncertain::zero());
            let right = bits.map_or(usize::MAX, |bits| bits.saturating_sub(LOST_BITS + cancelled));
            series[e[0] as usize] = Uncertain::at_most(c, right).plus(&Uncertain::zero());
        }
        groups
    };
    values.iter().enumerate().map(grouped).collect()
}

impl<'a> MultivariateNewton<'a> {
    /// The system has natural exponents, and `start` has `len` right terms in s of each unknown. `None`
    /// if these do not show that the Jacobian matrix has full rank.
    pub fn new(system: &'a System, start: &[Polynomial], len: usize) -> Option<Self> {
        let m = system.variables - start.len();
        let images: Vec<Polynomial> =
            (0..m).map(|j| Polynomial::variable(m, j)).chain(start.iter().map(|z| z.embedded(m, &[0]))).collect();
        let derivatives = system.equations.iter().flat_map(|f| (m..system.variables).map(|j| f.derivative(j)));
        let at_start = |e: &[i64]| e[0] < len as i64 && e[1..].iter().all(|&k| k == 0);
        let entries = values(&System::new(system.variables, derivatives), &images, at_start);
        let entries = entries.into_iter().map(|entry| entry.into_values().next().unwrap_or_default()).collect();
        let jacobian = Reduced::new(&Matrix::from_entries(system.equations.len(), start.len(), entries), len, None)?;
        Some(MultivariateNewton { system, images, parameters: m, len, jacobian })
    }

    pub fn delay(&self) -> usize {
        self.jacobian.delay()
    }

    /// The unknowns up to a degree in w. Of their terms in s, `degree` times the delay fewer are right than at the start.
    pub fn extended(mut self, degree: i64) -> Vec<Polynomial> {
        let m = self.parameters;
        for k in (1..=degree).take_while(|_| m > 1) {
            let len = self.len as i64;
            let residual = values(self.system, &self.images, |e| e[0] < len && e[1..].iter().sum::<i64>() <= k);
            self.len = self.len.saturating_sub(self.delay());
            let mut powers: Vec<&Vec<i64>> =
                residual.iter().flat_map(BTreeMap::keys).filter(|w| w.iter().sum::<i64>() == k).collect();
            job::sort(&mut powers);
            powers.dedup();
            let mut updates = vec![Vec::new(); self.images.len() - m];
            for w in powers {
                let update = self
                    .jacobian
                    .solve(residual.iter().map(|row| row.get(w).cloned().unwrap_or_default()).collect(), self.len);
                for (terms, series) in updates.iter_mut().zip(update) {
                    terms.extend(
                        series.into_iter().zip(0..).map(|(c, i)| ([&[i], &w[..]].concat(), c.value.simplified())),
                    );
                }
            }
            for (image, terms) in self.images[m..].iter_mut().zip(updates) {
                *image = image.minus(&Polynomial::from_terms(m, 1, terms));
            }
        }
        self.images[m..].iter().map(|z| z.filter(|e| e[0] < self.len as i64)).collect()
    }
}

/// Whether polynomials in some parameters solve a system with natural exponents as they stand.
pub fn solve_as_they_stand(system: &System, images: &[Polynomial]) -> bool {
    values(system, images, |_| true).iter().flat_map(BTreeMap::values).flatten().all(|c| Number::is_zero(&c.value))
}
