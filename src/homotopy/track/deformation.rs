//! A homotopy whose parameter s runs from 1 to 0, compiled for the tracker.

use super::batches::{Batch, Homotopy, SavedRoute, batch_length, follow};
use super::family::{Family, PolynomialFamily};
use super::tracker::Route;
use crate::number::lanes::pack::Pack;
use crate::number::lanes::precision::Floats;
use crate::number::lanes::scalar::LaneValue;
use crate::number::{BigComplex, DOUBLE, Field, Number};
use crate::numeric::evaluator::Supports;
use crate::poly::{Polynomial, System};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::BTreeMap;

pub struct Deformation {
    /// Square in the unknowns, with natural exponents. The first variable is s.
    pub system: System,
    /// Whether the tracker watches for places where paths meet, which takes time. A random homotopy has none.
    pub may_cross: bool,
    /// The same with its coefficients rounded. What a checkpoint has of that in machine floats serves this one too.
    pub rounded: Option<Box<Deformation>>,
    shape: Supports,
    /// For each term of the shape, a dense polynomial in s.
    coefficients: Vec<Vec<Number>>,
}

/// What the tracker needs of a deformation.
#[derive(Serialize, Deserialize)]
pub struct CompiledHomotopy<'a> {
    shape: Cow<'a, Supports>,
    coefficients: Cow<'a, [Vec<Number>]>,
    may_cross: bool,
}

impl<S: LaneValue> Homotopy<S> for CompiledHomotopy<'_> {
    fn shape(&self) -> &Supports {
        &self.shape
    }

    fn family<P: Pack<Scalar = S>>(&self, bits: usize) -> impl Family<P> {
        PolynomialFamily::<P>::new(&self.coefficients, self.may_cross, bits)
    }
}

impl Deformation {
    fn new(system: System, may_cross: bool) -> Deformation {
        let (mut supports, mut coefficients) = (Vec::new(), Vec::new());
        for f in &system.equations {
            let mut terms: BTreeMap<Vec<i64>, Vec<([i64; 1], Number)>> = BTreeMap::new();
            f.terms().for_each(|(e, c)| terms.entry(e[1..].to_vec()).or_default().push(([e[0]], c.clone())));
            supports.push(terms.keys().cloned().collect());
            coefficients.extend(terms.into_values().map(|terms| Polynomial::from_terms(1, 1, terms).to_dense(0)));
        }
        Deformation { system, may_cross, rounded: None, shape: Supports::new(supports), coefficients }
    }

    /// One that is not random, so that its paths may meet.
    pub fn crossing(system: System) -> Deformation {
        Deformation::new(system, true)
    }

    /// `s * start + (1 - s) * target`.
    pub fn between(start: &System, target: &System) -> Deformation {
        let n = start.variables + 1;
        let (places, s): (Vec<usize>, _) = ((1..n).collect(), Polynomial::variable(n, 0));
        let rest = Polynomial::constant(n, Number::one()).minus(&s);
        let pairs = start.equations.iter().zip(&target.equations);
        let equations: Vec<_> =
            pairs.map(|(g, f)| g.embedded(n, &places).times(&s).plus(&f.embedded(n, &places).times(&rest))).collect();
        Deformation::new(System::new(n, equations), false)
    }

    /// Follows paths with `bits` bits, which `F` must suit, as units of work.
    pub fn follow<F: Floats, T: SavedRoute<F::Scalar>>(&self, routes: Vec<&mut T>, bits: usize, caution: f64) {
        let rounded = self.rounded.as_ref().filter(|_| bits <= DOUBLE).map(|rounded| rounded.compiled());
        follow::<F, T, _>(self.compiled(), rounded, routes, bits, caution);
    }

    fn compiled(&self) -> CompiledHomotopy<'_> {
        let (shape, coefficients) = (Cow::Borrowed(&self.shape), Cow::Borrowed(&self.coefficients[..]));
        CompiledHomotopy { shape, coefficients, may_cross: self.may_cross }
    }

    pub fn owned(&self, may_cross: bool) -> CompiledHomotopy<'static> {
        CompiledHomotopy {
            shape: Cow::Owned(self.shape.clone()),
            coefficients: self.coefficients.clone().into(),
            may_cross,
        }
    }

    /// The same on the threads alone, for the short moves of a user's endgame and their check.
    pub fn track<F: Floats>(&self, routes: &mut [&mut dyn Route<F::Scalar>], bits: usize, caution: f64) {
        self.track_with::<F>(&self.coefficients, self.may_cross, routes, bits, caution);
    }

    /// The same where s and each unknown stand for themselves over a power of 2, whose exponents `frame` lists.
    /// The way is the user's choice, so paths may meet on it.
    pub fn track_in<F: Floats>(
        &self,
        frame: &[isize],
        routes: &mut [&mut dyn Route<F::Scalar>],
        bits: usize,
        caution: f64,
    ) {
        if frame.iter().all(|&shift| shift == 0) {
            return self.track_with::<F>(&self.coefficients, true, routes, bits, caution);
        }
        let mut coefficients: Vec<Vec<Number>> = Vec::new();
        for (support, row) in self.shape.supports.iter().zip(&self.shape.rows) {
            let term = |(e, f): (&Vec<i64>, &Vec<Number>)| -> Vec<BigComplex> {
                let shift: isize = e.iter().zip(&frame[1..]).map(|(&e, shift)| e as isize * shift).sum();
                f.iter().zip(0..).map(|(c, k)| c.to_big(bits + 8).shifted(shift + k * frame[0])).collect()
            };
            let terms: Vec<_> = support.iter().zip(&self.coefficients[row.clone()]).map(term).collect();
            let top = terms.iter().flatten().map(Field::magnitude).fold(f64::NEG_INFINITY, f64::max) as isize;
            coefficients.extend(terms.iter().map(|f| f.iter().map(|c| c.shifted(-top).to_number()).collect()));
        }
        self.track_with::<F>(&coefficients, true, routes, bits, caution);
    }

    fn track_with<F: Floats>(
        &self,
        coefficients: &[Vec<Number>],
        may_cross: bool,
        routes: &mut [&mut dyn Route<F::Scalar>],
        bits: usize,
        caution: f64,
    ) {
        let homotopy =
            &CompiledHomotopy { shape: Cow::Borrowed(&self.shape), coefficients: coefficients.into(), may_cross };
        let batches = routes.par_chunks_mut(batch_length(routes.len(), F::lanes(bits)));
        batches.for_each(crate::job::carried(|routes| F::run(bits, Batch { homotopy, routes, bits, caution })));
    }

    /// The cost of a step, roughly.
    pub fn terms(&self) -> usize {
        self.shape.terms()
    }
}
