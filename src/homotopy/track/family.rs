//! Homotopies: how the coefficients of a system depend on the parameter.

use crate::job::vectorized;
use crate::number::lanes::pack::{LANES, Pack, Reals, exp, lanes};
use crate::number::lanes::scalar::LaneValue;
use crate::number::{C64, ComplexDd, Number};
use crate::numeric::evaluator::{Jet, ORDER};

/// One thread's view of a homotopy. Each lane has its own path and parameter.
pub trait Family<P: Pack> {
    /// How many derivatives of the coefficients are not zero.
    fn degree(&self) -> usize;

    /// Gives a lane to the path with this number.
    fn load(&mut self, _lane: usize, _path: usize) {}

    /// The longest step from `t` that cannot pass over anything unseen.
    fn longest_step(&self, _lane: usize, _t: C64) -> f64 {
        f64::INFINITY
    }

    /// Whether paths may meet on the way, as they do not if the homotopy is random.
    fn may_cross(&self) -> bool {
        false
    }

    /// The size of a coefficient if nothing in it cancelled, at a parameter of size `t`. Its rounding error is relative to that.
    fn bound(&self, _term: usize, _t: &Reals) -> Reals {
        [1.0; LANES]
    }

    /// The Taylor coefficients at `t` of each coefficient, in a variable with the given unit. Those that are 0 for all
    /// `t` may be left as they are.
    fn coefficients(&self, t: &P, unit: &Reals, out: &mut [Vec<P>]);
}

/// Each coefficient is a polynomial in the parameter.
pub struct PolynomialFamily<P> {
    terms: Vec<Vec<P>>,
    degree: usize,
    may_cross: bool,
}

impl<P: Pack> PolynomialFamily<P> {
    pub fn new(terms: &[Vec<Number>], may_cross: bool, bits: usize) -> Self {
        let degree = terms.iter().map(|f| f.len().saturating_sub(1)).max().unwrap_or(0);
        let pack = |c: &Number| P::splat(P::Scalar::with_bits(c, bits));
        PolynomialFamily { terms: terms.iter().map(|f| f.iter().map(pack).collect()).collect(), degree, may_cross }
    }
}

impl<P: Pack> Family<P> for PolynomialFamily<P> {
    fn degree(&self) -> usize {
        self.degree
    }

    fn may_cross(&self) -> bool {
        self.may_cross
    }

    fn bound(&self, term: usize, t: &Reals) -> Reals {
        self.terms[term].iter().rev().map(P::size).fold([0.0; LANES], |sum, c| lanes(|l| sum[l] * t[l] + c[l]))
    }

    fn coefficients(&self, t: &P, unit: &Reals, out: &mut [Vec<P>]) {
        // Horner's rule, for the derivatives too, each of which begins one step later than the one before.
        vectorized!(match out {
            [values, slopes] if self.degree == 1 => {
                for ((f, value), derivative) in self.terms.iter().zip(values).zip(slopes) {
                    match &f[..] {
                        [constant, slope] => {
                            (*value, *derivative) = (constant.plus_product(slope, t), slope.scaled(unit))
                        }
                        _ => *value = f[0].clone(),
                    }
                }
            }
            _ => {
                for (k, f) in self.terms.iter().enumerate() {
                    let mut jet = Jet::<P>::default();
                    for (step, c) in f.iter().rev().enumerate() {
                        for order in (1..=ORDER).rev() {
                            if order <= step {
                                jet[order] = jet[order - 1].scaled(unit).plus_product(&jet[order], t);
                            }
                        }
                        jet[0] = c.plus_product(&jet[0], t);
                    }
                    for (out, c) in out.iter_mut().zip(jet).take(f.len()) {
                        out[k] = c;
                    }
                }
            }
        });
    }
}

/// From the number of a path to the weight of each term.
type Weights<'a> = Box<dyn Fn(usize) -> Vec<f64> + 'a>;

/// `c * exp(w * s)` for real `s <= 0`: the polyhedral homotopy of Huber and Sturmfels, in the
/// logarithm of its parameter. The weights `w` are those of the path's mixed cell.
pub struct Toric<'a, P> {
    coefficients: Vec<P>,
    weights: Vec<Reals>,
    heaviest: Reals,
    weights_of_path: Weights<'a>,
}

impl<'a, P: Pack<Scalar = ComplexDd>> Toric<'a, P> {
    pub fn new(coefficients: &[ComplexDd], weights_of_path: Weights<'a>) -> Self {
        let weights = vec![[0.0; LANES]; coefficients.len()];
        let coefficients = coefficients.iter().map(|&c| P::splat(c)).collect();
        Toric { coefficients, weights, heaviest: [0.0; LANES], weights_of_path }
    }
}

impl<P: Pack> Family<P> for Toric<'_, P> {
    fn degree(&self) -> usize {
        ORDER
    }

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
        let Some((values, derivatives)) = out.split_first_mut() else { return };
        vectorized!([s] => {
            for ((value, c), w) in values.iter_mut().zip(&self.coefficients).zip(&self.weights) {
                *value = c.scaled(&exp(&lanes(|l| w[l] * s[l])));
            }
            let mut lower = &values[..];
            for (derivative, order) in derivatives.iter_mut().zip(1..) {
                let share = lanes(|l| unit[l] / f64::from(order));
                for ((entry, c), w) in derivative.iter_mut().zip(lower).zip(&self.weights) {
                    *entry = c.scaled(&lanes(|l| w[l] * share[l]));
                }
                lower = derivative;
            }
        });
    }
}
