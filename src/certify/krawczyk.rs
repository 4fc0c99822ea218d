//! The test of Krawczyk, "Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken", in one precision.
//!
//! Let Y be any matrix, and X a product of discs round x. If `|Y F(x)| + |I - Y J(X)| r < r` in each entry, where r
//! lists the radii, then `z - Y F(z)` is a contraction of X. So X holds exactly one root of `Y F`, and that is regular.
//! With more equations than unknowns Y takes only as many as there are unknowns, and the others may not vanish there.

use super::ball::{Ball, Bound, Midpoint};
use super::enclosure::{Enclosure, Reality};
use crate::linalg::{Elimination, Matrix};
use crate::number::{Field, Number};
use crate::numeric::compiled::{Arithmetic, Coefficients, Compiled};
use serde::{Deserialize, Serialize};

/// The radii are made larger at most this often.
const INFLATIONS: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Unproved {
    /// The map is no contraction: the root is singular, too far, or too ill-conditioned for the precision.
    NoContraction,
    /// It is proved that an extra equation does not vanish at the root of the others.
    NoSolution,
}

pub struct Krawczyk<C: Midpoint> {
    coefficients: Coefficients<Ball<C>>,
    bits: usize,
}

impl<C: Midpoint> Krawczyk<C> {
    /// `errors` has log2 of the relative error of each coefficient. The test holds for all systems within those.
    pub fn new(system: &Compiled, errors: &[f64], bits: usize) -> Self {
        let error = |position: Option<usize>| position.map_or(C::Bound::zero(), |k| C::Bound::exp2(errors[k]));
        Krawczyk { coefficients: system.coefficients(|c, position| Ball::enclosing(c, error(position), bits)), bits }
    }

    fn integer(&self, n: i64) -> C {
        C::rounded(&Number::from_i64(n), self.bits)
    }

    /// A left inverse of the Jacobian matrix, in floats.
    fn inverse(&self, jacobian: Vec<Ball<C>>, m: usize, n: usize) -> Result<Matrix<Ball<C>>, Unproved> {
        if !jacobian.iter().all(|entry| entry.bound() < C::Bound::exp2(f64::INFINITY)) {
            return Err(Unproved::NoContraction);
        }
        let elimination =
            Elimination::new(Matrix::from_entries(m, n, jacobian.into_iter().map(|ball| ball.midpoint).collect()));
        let (zero, one, exact) = (self.integer(0), self.integer(1), C::Bound::zero());
        let mut inverse = Matrix::from_entries(n, m, vec![Ball::new(zero.clone(), exact); n * m]);
        for &(row, _) in elimination.pivots() {
            let mut unit = vec![zero.clone(); m];
            unit[row] = one.clone();
            for (i, entry) in elimination.solve(&mut unit).into_iter().enumerate() {
                inverse[(i, row)] = Ball::new(entry, exact);
            }
        }
        if elimination.rank() == n { Ok(inverse) } else { Err(Unproved::NoContraction) }
    }

    /// log2 of how far the errors of the coefficients move each coordinate of a root, to first order.
    pub fn drift(&self, system: &Compiled, root: &[Number]) -> Result<Vec<f64>, Unproved> {
        let point: Vec<Ball<C>> = root.iter().map(|x| Ball::new(C::rounded(x, self.bits), C::Bound::zero())).collect();
        let monomials = system.monomials(&self.coefficients, &point);
        let inverse = self.inverse(system.jacobian(&self.coefficients, &monomials), system.equations(), root.len())?;
        let values = system.values(&self.coefficients, &monomials);
        let drift = |i: usize| {
            inverse.row(i).iter().zip(&values).fold(C::Bound::zero(), |sum, (y, f)| sum + y.bound() * f.radius)
        };
        Ok((0..root.len()).map(|i| drift(i).log2()).collect())
    }

    /// An enclosure round a point. `least` has log2 of its least radii, or is empty.
    pub fn enclose(&self, system: &Compiled, point: &[Number], least: &[f64]) -> Result<Enclosure, Unproved> {
        let (m, n, coefficients) = (system.equations(), point.len(), &self.coefficients);
        let centre: Vec<C> = point.iter().map(|x| C::rounded(x, self.bits)).collect();
        let monomials_within = |radii: &[C::Bound]| {
            let discs: Vec<Ball<C>> =
                centre.iter().zip(radii).map(|(x, &radius)| Ball::new(x.clone(), radius)).collect();
            system.monomials(coefficients, &discs)
        };
        let at_centre = monomials_within(&vec![C::Bound::zero(); n]);
        let inverse = self.inverse(system.jacobian(coefficients, &at_centre), m, n)?;
        let [zero, minus_one] = [0, -1].map(|k| Ball::new(self.integer(k), C::Bound::zero()));
        // A row of Y times a vector with this stride, added to a start.
        let product = |i: usize, vector: &[Ball<C>], stride: usize, start: &Ball<C>| {
            let mut sum = start.clone();
            for (y, entry) in inverse.row(i).iter().zip(vector.iter().step_by(stride)) {
                sum.accumulate(y, entry);
            }
            sum
        };
        let residual = system.values(coefficients, &at_centre);
        let steps: Vec<Ball<C>> = (0..n).map(|i| product(i, &residual, 1, &zero)).collect();

        let larger = |a: C::Bound, b: C::Bound| if a > b { a } else { b };
        let mut radii: Vec<C::Bound> = steps.iter().map(|step| step.bound() + step.bound() + step.bound()).collect();
        for (j, radius) in radii.iter_mut().enumerate() {
            // Where a root is known exactly there is no step, but a radius must be positive.
            let floor = if *radius > C::Bound::zero() { f64::NEG_INFINITY } else { -4.0 * self.bits as f64 };
            *radius = larger(*radius, C::Bound::exp2(least.get(j).map_or(floor, |least| least.max(floor))));
        }
        for _ in 0..INFLATIONS {
            let monomials = monomials_within(&radii);
            let jacobian = system.jacobian(coefficients, &monomials);
            let mut reaches: Vec<C::Bound> = steps.iter().map(Ball::bound).collect();
            for (i, reach) in reaches.iter_mut().enumerate() {
                for (j, &radius) in radii.iter().enumerate() {
                    *reach = *reach
                        + product(i, &jacobian[j..], n, if i == j { &minus_one } else { &zero }).bound() * radius;
                }
            }
            if reaches.iter().zip(&radii).all(|(reach, radius)| reach < radius) {
                if m > n && system.values(coefficients, &monomials).iter().any(Ball::excludes_zero) {
                    return Err(Unproved::NoSolution);
                }
                let moved =
                    |(step, x): (&Ball<C>, &C)| step.radius.log2() - x.unit_error().log2() - x.magnitude().max(0.0);
                return Ok(Enclosure {
                    condition: steps.iter().zip(&centre).map(moved).fold(0.0, f64::max).exp2(),
                    centre: centre.iter().map(exactly).collect(),
                    radii: radii.into_iter().map(Bound::log2).collect(),
                    reality: Reality::Unknown,
                });
            }
            radii.iter_mut().zip(reaches).for_each(|(radius, reach)| *radius = larger(*radius, reach + reach));
        }
        Err(Unproved::NoContraction)
    }
}

/// The two halves of a double-double can lie further apart than its bits say.
fn exactly<C: Midpoint>(x: &C) -> Number {
    if x.precision() != Some(crate::number::ComplexDd::BITS) {
        return x.to_number();
    }
    let z = x.to_double_double();
    let halves =
        [z.to_c64(), crate::number::C64::new(z.re.lo, z.im.lo)].map(|half| Number::complex(half).to_float(256));
    halves[0].plus(&halves[1])
}
