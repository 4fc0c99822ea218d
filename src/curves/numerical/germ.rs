//! The first terms of a branch in the torus, in floats, shown by Hensel's lemma to single it out.

use crate::curves::{Branch, BranchOptions};
use crate::job;
use crate::newton::{Isolated, NewtonError};
use crate::number::{Field, Number, representatives};
use crate::poly::symmetry::{Permutation, permuted};
use crate::poly::{Polynomial, System};
use num_integer::Integer;

/// Double-double arithmetic gives this many bits of a series.
pub const QUICK_BITS: usize = 80;

pub struct Germ {
    pub isolated: Isolated,
    /// For each unknown, with `x = t^e`.
    terms: Vec<Vec<Number>>,
    pub bits: usize,
}

/// A germ, and the symmetries that take it to others. The first is the identity.
pub struct Orbit {
    pub germ: Germ,
    pub images: Vec<Permutation>,
}

impl Germ {
    /// `start` begins with `t^e`, and its floats have `accuracy` right bits.
    pub fn new(system: &System, start: &[Polynomial], accuracy: usize) -> Result<Germ, NewtonError> {
        Germ::of(Isolated::new(system, start, accuracy)?, system)
    }

    pub fn of(isolated: Isolated, system: &System) -> Result<Germ, NewtonError> {
        // Terms can nearly cancel to about the height of the coefficients, and that must not pass for zero.
        let bits = QUICK_BITS.max(56 + 2 * system.height());
        let germ = Germ { terms: isolated.first_terms(bits)?, isolated, bits };
        let is_sound = germ.terms.iter().all(|series| !series[0].is_zero())
            && invariants(germ.isolated.valuations(), &germ.terms).is_some();
        if is_sound {
            Ok(germ)
        } else {
            Err(system.precision().map_or(NewtonError::OnNoCurve, |_| NewtonError::Rounding))
        }
    }

    pub fn winding(&self) -> i64 {
        self.isolated.valuations()[0]
    }

    pub fn terms(&self, bits: usize) -> Option<Vec<Vec<Number>>> {
        if bits <= self.bits { Some(self.terms.clone()) } else { self.isolated.first_terms(bits).ok() }
    }

    /// The invariants of an image of the germ, given its terms.
    pub fn image(&self, terms: &[Vec<Number>], permutation: &[usize]) -> Vec<Number> {
        let with_x = [&[Vec::new()], terms].concat();
        invariants(&permuted(self.isolated.valuations(), permutation), &permuted(&with_x, permutation)[1..])
            .unwrap_or_default()
    }

    /// The bits that the invariants have less than the terms.
    pub fn loss(&self) -> usize {
        let reach =
            self.isolated.valuations().iter().map(|v| v.unsigned_abs()).max().unwrap_or(1) + self.terms[0].len() as u64;
        if self.winding() == 1 { 0 } else { (reach * self.winding() as u64).ilog2() as usize + 3 }
    }
}

/// What a branch is whatever its parameter: the valuations, then c and the terms in the parameter
/// with `x = c*t^e` in which one product of coefficients is 1. These lie in the field of the branch.
/// `None` if the terms are a series in a power of t.
fn invariants(valuations: &[i64], terms: &[Vec<Number>]) -> Option<Vec<Number>> {
    let (mut weight, mut product) = (valuations[0], Number::one());
    for (k, j) in (0..terms[0].len()).flat_map(|k| (0..terms.len()).map(move |j| (k, j))) {
        let exponent = valuations[j + 1] + k as i64;
        let bezout = weight.extended_gcd(&exponent);
        if bezout.gcd < weight && !terms[j][k].is_zero() {
            (weight, product) =
                (bezout.gcd, product.signed_power(bezout.x)?.times(&terms[j][k].signed_power(bezout.y)?));
        }
    }
    let ratio = product.inverse().filter(|_| weight == 1)?;
    let mut all: Vec<Number> = valuations.iter().map(|&v| Number::from_i64(v)).collect();
    all.push(ratio.signed_power(valuations[0])?);
    for (series, &valuation) in terms.iter().zip(&valuations[1..]) {
        let powers = std::iter::successors(ratio.signed_power(valuation), |power| Some(power.times(&ratio)));
        all.extend(
            series.iter().zip(powers).map(|(c, power)| if c.is_zero() { Number::zero() } else { c.times(&power) }),
        );
    }
    Some(all)
}

/// The start that exact invariants of a branch in `n` variables describe.
pub fn start_from(invariants: &[Number], n: usize) -> Vec<Polynomial> {
    let (valuations, terms) = invariants.split_at(n);
    let series = [&terms[..1]].into_iter().chain(terms[1..].chunks((terms.len() - 1) / (n - 1)));
    series.zip(valuations).map(|(terms, v)| crate::curves::branch::terms_from(v.to_i64().unwrap_or(0), terms)).collect()
}

/// The branch to the order asked for: exact, or in floats.
pub fn expanded(
    isolated: &Isolated,
    scale: Number,
    exact: bool,
    options: &BranchOptions,
) -> Result<Branch, NewtonError> {
    let (winding, length) = (isolated.valuations()[0], isolated.separating_length());
    let (order, lowest) = (options.order_in_t(winding), isolated.valuations()[1..].iter().copied().min().unwrap_or(0));
    let lifted = isolated.lift((order - lowest).max(0) as usize, (!exact).then(|| options.working_precision()))?;
    Ok(Branch::from_lifted(scale, winding, &lifted, order, length, exact))
}

/// Without the orbits that repeat a branch.
pub fn distinct(orbits: Vec<Orbit>) -> Vec<Orbit> {
    let images =
        |orbit: &Orbit| orbit.images.iter().map(|g| orbit.germ.image(&orbit.germ.terms, g)).collect::<Vec<_>>();
    let bits = orbits.iter().map(|orbit| orbit.germ.bits.saturating_sub(orbit.germ.loss() + 16)).min().unwrap_or(0);
    let same = representatives(&job::parallel_flat_map(&orbits, images), bits);
    let mut firsts = same.into_iter().enumerate().map(|(k, first)| k == first);
    orbits
        .into_iter()
        .filter(|orbit| firsts.by_ref().take(orbit.images.len()).filter(|&first| !first).count() == 0)
        .collect()
}
