//! The trace test. Some points are all that some components have on a plane exactly if their sum moves along a line
//! while the plane moves in parallel, so that their second derivatives cancel (Brake, Hauenstein and Liddell,
//! "Decomposing Solution Sets of Polynomial Systems Using Derivatives").

use crate::homotopy::passage::Bend;
use crate::number::{ComplexDd, Field};

/// The sum must cancel to the most bits that the errors of its terms leave, within these limits.
const BITS: [f64; 2] = [44.0, 80.0];

/// The errors are estimates, and may be this many times too small.
const MARGIN: f64 = 1e3;

/// A sum of second derivatives of one coordinate.
#[derive(Clone, Copy, Default)]
pub struct Curvature {
    sum: ComplexDd,
    noise: f64,
    size: f64,
}

impl Curvature {
    pub fn of(bend: &Bend, j: usize) -> Curvature {
        Curvature { sum: bend.second[j], noise: bend.noise[j], size: bend.size[j] }
    }

    pub fn total(terms: impl Iterator<Item = Curvature>) -> Curvature {
        terms.fold(Curvature::default(), |a, b| Curvature {
            sum: a.sum.plus(&b.sum),
            noise: a.noise + b.noise,
            size: a.size + b.size,
        })
    }

    /// `given` is the precision of float coefficients, to a `share` of which a component is one.
    pub fn cancels(&self, given: Option<usize>, share: f64) -> bool {
        let [most, least] = BITS.map(|bits| self.size * (-bits).exp2());
        let rounding = given.map_or(0.0, |bits| self.size * (-share * bits as f64).exp2());
        self.sum.to_c64().norm() <= (MARGIN * self.noise).max(least).min(most).max(rounding)
    }
}
