//! Newton's method on one point, in floats of any length.

use super::compiled::{Coefficients, Compiled};
use crate::linalg::{Elimination, Matrix, Pivot};
use crate::number::{BigComplex, ComplexDd, Field, Number};

/// When the iteration counts as converging quadratically. Sizes are in log2.
struct Convergence {
    /// The least that each step must gain on the one before.
    gain: f64,
    /// The most that the determinant may lose. On the way to a singular point it shrinks with the distance.
    loss: f64,
    /// After a step with this share of the bits, the point has all that it can get.
    share: f64,
}

const QUADRATIC: Convergence = Convergence { gain: 4.0, loss: 1.0, share: 0.55 };

/// Up to this precision, more steps with a rough Jacobian matrix are quicker.
const MIXED_BITS: usize = 700;

/// The least and the most bits that such a step is taken to gain.
const MIXED_GAIN: [f64; 2] = [16.0, 80.0];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NewtonFailure {
    /// The Jacobian matrix is singular, or is becoming so.
    Singular,
    /// The steps do not shrink quadratically: the point is too far, or the precision too low.
    Slow,
}

/// In log2: the largest update, relative to its coordinate if that is above 1, and the determinant before it.
pub struct NewtonStep {
    pub size: f64,
    volume: f64,
}

pub struct Newton<'a> {
    system: &'a Compiled,
    coefficients: Coefficients<BigComplex>,
    point: Vec<BigComplex>,
    bits: usize,
    /// Of more equations than unknowns, the first step chooses those that all steps solve.
    pivots: Option<Vec<Pivot>>,
}

impl<'a> Newton<'a> {
    /// The system is compiled with its Jacobian matrix.
    pub fn new(system: &'a Compiled, start: &[Number], bits: usize) -> Self {
        let (coefficients, point) = (system.coefficients(|c, _| c.to_big(bits)), start.iter().map(|x| x.to_big(bits)));
        Newton { system, coefficients, point: point.collect(), bits, pivots: None }
    }

    pub fn point(&self) -> Vec<Number> {
        self.point.iter().map(Field::to_number).collect()
    }

    pub fn step(&mut self) -> Result<NewtonStep, NewtonFailure> {
        let (system, n) = (self.system, self.point.len());
        let monomials = system.monomials(&self.coefficients, &self.point);
        let jacobian = Matrix::from_entries(system.equations(), n, system.jacobian(&self.coefficients, &monomials));
        let elimination = match &self.pivots {
            Some(pivots) => Elimination::with_pivots(jacobian, pivots),
            None => Elimination::new(jacobian),
        };
        if elimination.rank() < n {
            return Err(NewtonFailure::Singular);
        } else if system.equations() > n {
            self.pivots = Some(elimination.pivots().to_vec());
        }
        let mut size = f64::NEG_INFINITY;
        for (x, update) in
            self.point.iter_mut().zip(elimination.solve(&mut system.values(&self.coefficients, &monomials)))
        {
            size = size.max(update.magnitude() - x.magnitude().max(0.0));
            *x = x.minus(&update);
        }
        Ok(NewtonStep { size, volume: -elimination.units().iter().map(Field::magnitude).sum::<f64>() })
    }

    /// Iterates to the working precision, with so many steps more to see that the determinant stays.
    fn converge(mut self, mut confirmations: usize) -> Result<Vec<Number>, NewtonFailure> {
        let (mut previous, mut first_volume) = (0.0, None);
        loop {
            let NewtonStep { size, volume } = self.step()?;
            let end = -QUADRATIC.share * self.bits as f64;
            if volume < *first_volume.get_or_insert(volume) - QUADRATIC.loss {
                return Err(NewtonFailure::Singular);
            } else if size.min(previous) < end {
                let Some(left) = confirmations.checked_sub(1) else { return Ok(self.point()) };
                confirmations = left;
            } else if size > previous - QUADRATIC.gain {
                return Err(NewtonFailure::Slow);
            }
            previous = size;
        }
    }

    /// The root, if the iteration shows it to be regular.
    pub fn refine(self) -> Result<Vec<Number>, NewtonFailure> {
        self.converge(1)
    }

    /// The same with one step less, for a caller that checks the result in its own way.
    pub fn sharpen(self) -> Result<Vec<Number>, NewtonFailure> {
        (self.bits <= MIXED_BITS).then(|| self.in_mixed_precision()).flatten().map_or_else(|| self.converge(0), Ok)
    }

    /// With the Jacobian matrix factored in double-doubles. `None` unless each step gains much, as it does at a well-conditioned root.
    fn in_mixed_precision(&self) -> Option<Vec<Number>> {
        let (system, n, mut point) = (self.system, self.point.len(), self.point.clone());
        let rounded = |values: Vec<BigComplex>| values.iter().map(Field::to_double_double).collect::<Vec<ComplexDd>>();
        let (mut previous, mut elimination) = (0.0, None);
        loop {
            let monomials = system.monomials(&self.coefficients, &point);
            if previous > -MIXED_GAIN[1] {
                let jacobian = rounded(system.jacobian(&self.coefficients, &monomials));
                elimination = Some(Elimination::new(Matrix::from_entries(system.equations(), n, jacobian)));
            }
            let regular = elimination.as_ref().filter(|elimination| elimination.rank() == n)?;
            let mut size = f64::NEG_INFINITY;
            for (x, update) in
                point.iter_mut().zip(regular.solve(&mut rounded(system.values(&self.coefficients, &monomials))))
            {
                let update = update.to_c64().is_finite().then(|| update.to_number().to_big(self.bits))?;
                size = size.max(update.magnitude() - x.magnitude().max(0.0));
                *x = x.minus(&update);
            }
            // A residual that underflows shows nothing.
            let gain = (previous - size).min(MIXED_GAIN[1]);
            if gain < MIXED_GAIN[0] || !size.is_finite() {
                return None;
            } else if size - gain < -(self.bits as f64) {
                return Some(point.iter().map(Field::to_number).collect());
            }
            previous = size;
        }
    }
}
