//! A homotopy whose parameter s runs from 1 to 0, compiled for the tracker.

use super::evaluator::Shape;
use super::family::Polynomials;
use super::pack::Pack;
use super::prepare::Prepared;
use super::tracker::{Pilot, track};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};
use std::collections::BTreeMap;

pub struct Deformation {
    /// Square in the unknowns, with natural exponents. The first variable is s.
    pub system: System,
    /// The system at s = 0.
    pub target: Prepared,
    shape: Shape,
    /// For each term of the shape, a dense polynomial in s.
    coefficients: Vec<Vec<Number>>,
}

impl Deformation {
    pub fn new(system: System, target: Prepared) -> Deformation {
        let (mut supports, mut coefficients) = (Vec::new(), Vec::new());
        for f in &system.equations {
            let mut terms: BTreeMap<Vec<i64>, Vec<([i64; 1], Number)>> = BTreeMap::new();
            f.terms().for_each(|(e, c)| terms.entry(e[1..].to_vec()).or_default().push(([e[0]], c.clone())));
            supports.push(terms.keys().cloned().collect());
            coefficients.extend(terms.into_values().map(|terms| Polynomial::from_terms(1, 1, terms).to_dense(0)));
        }
        Deformation { system, target, shape: Shape::new(supports), coefficients }
    }

    /// `s * start + (1 - s) * target`.
    pub fn between(start: &System, target: Prepared) -> Deformation {
        let n = start.variables + 1;
        let (places, s): (Vec<usize>, _) = ((1..n).collect(), Polynomial::variable(n, 0));
        let rest = Polynomial::constant(n, Number::one()).minus(&s);
        let pairs = start.equations.iter().zip(&target.square.equations);
        let equations: Vec<_> =
            pairs.map(|(g, f)| g.embedded(n, &places).times(&s).plus(&f.embedded(n, &places).times(&rest))).collect();
        Deformation::new(System::new(n, equations), target)
    }

    /// Follows paths with `bits` bits, for which `P` is the pack.
    pub fn track<P: Pack>(&self, pilots: &mut [&mut dyn Pilot<P::Scalar>], bits: usize, caution: f64) {
        if !pilots.is_empty() {
            let family = Polynomials::<P>::new(&self.coefficients, bits);
            track(&self.shape, || &family, pilots, bits, caution);
        }
    }

    /// The cost of a step, roughly.
    pub fn terms(&self) -> usize {
        self.shape.terms()
    }
}
