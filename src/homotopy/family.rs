//! Homotopies: how the coefficients of a system depend on the parameter.

use super::evaluator::ORDER;
use super::pack::{LANES, Pack, Reals, exp, lanes};
use crate::job::vectorized;
use crate::number::{C64, ComplexDd, Field};

/// One thread's view of a homotopy. Each lane has its own path and parameter.
pub trait Family<P: Pack> {
    /// How many derivatives of the coefficients are not zero.
    const DEGREE: usize;

    /// Gives a lane to the path with this number.
    fn load(&mut self, _lane: usize, _path: usize) {}

    /// The longest step from `t` that cannot pass over anything unseen.
    fn longest_step(&self, _lane: usize, _t: C64) -> f64 {
        f64::INFINITY
    }

    /// The Taylor coefficients at `t` of each coefficient, in a variable with the given unit.
    fn coefficients(&self, t: &P, unit: &Reals, out: &mut [Vec<P>]);
}

/// `target + t * (start - target)`.
pub struct Linear<P> {
    target: Vec<P>,
    slope: Vec<P>,
}

impl<P: Pack> Linear<P> {
    pub fn new(start: &[ComplexDd], target: &[ComplexDd]) -> Self {
        let slope = start.iter().zip(target).map(|(a, b)| P::splat(a.minus(b))).collect();
        Linear { target: target.iter().map(|&c| P::splat(c)).collect(), slope }
    }
}

impl<P: Pack> Family<P> for Linear<P> {
    const DEGREE: usize = 1;

    fn coefficients(&self, t: &P, unit: &Reals, out: &mut [Vec<P>]) {
        vectorized!(for (k, (target, slope)) in self.target.iter().zip(&self.slope).enumerate() {
            out[0][k] = target.plus_product(slope, t);
            out[1][k] = slope.scaled(unit);
        });
    }
}

/// `c * exp(w * s)` for real `s <= 0`: the polyhedral homotopy of Huber and Sturmfels, in the
/// logarithm of its parameter. The weights `w` are those of the path's mixed cell.
pub struct Toric<'a, P> {
    coefficients: Vec<P>,
    weights: Vec<Reals>,
    heaviest: Reals,
    weights_of_path: &'a (dyn Fn(usize) -> Vec<f64> + Sync),
}

impl<'a, P: Pack> Toric<'a, P> {
    pub fn new(coefficients: &[ComplexDd], weights_of_path: &'a (dyn Fn(usize) -> Vec<f64> + Sync)) -> Self {
        let weights = vec![[0.0; LANES]; coefficients.len()];
        let coefficients = coefficients.iter().map(|&c| P::splat(c)).collect();
        Toric { coefficients, weights, heaviest: [0.0; LANES], weights_of_path }
    }
}

impl<P: Pack> Family<P> for Toric<'_, P> {
    const DEGREE: usize = ORDER;

    fn load(&mut self, lane: usize, path: usize) {
        let weights = (self.weights_of_path)(path);
        self.heaviest[lane] = weights.iter().copied().fold(0.0, f64::max);
        self.weights.iter_mut().zip(weights).for_each(|(slot, weight)| slot[lane] = weight);
    }

    /// A heavy term is invisible until `s` is close to 0, so 0 is approached by degrees.
    fn longest_step(&self, lane: usize, s: C64) -> f64 {
        (0.75 * s.re.abs()).max(2.0 / self.heaviest[lane])
    }

    fn coefficients(&self, s: &P, unit: &Reals, out: &mut [Vec<P>]) {
        let s = s.rounded().re;
        vectorized!(for (k, (c, w)) in self.coefficients.iter().zip(&self.weights).enumerate() {
            let mut factor = exp(&lanes(|l| w[l] * s[l]));
            for (order, out) in out.iter_mut().enumerate() {
                out[k] = c.scaled(&factor);
                let share = 1.0 / (order + 1) as f64;
                factor = lanes(|l| factor[l] * w[l] * unit[l] * share);
            }
        });
    }
}
