//! Padé approximants without spurious poles (Gonnet, Güttel and Trefethen, "Robust Padé Approximation
//! via SVD").
//!
//! While the Toeplitz system for the denominator has too low a rank, both degrees go down. Here the
//! rank comes from elimination with error estimates, so it works exactly and at any precision.

use super::{Series, SeriesError};
use crate::linalg::{Elimination, Matrix};
use crate::number::{Field, Number, Uncertain};
use crate::poly::Polynomial;

/// The last bits of a float coefficient, which the computation of the series has spoilt.
const SPOILT_BITS: usize = 2;

/// Numerator and denominator of the `[m/n]` approximant. Terms count from the constant one, or from
/// the pole, in steps of the smallest power of t that the series has.
pub fn pade(series: &Series, mut m: usize, mut n: usize) -> Result<[Polynomial; 2], SeriesError> {
    let first = series.start.min(0);
    let known = (series.order - first) as usize;
    if m.saturating_add(n) >= known {
        return Err(SeriesError::TooFewTerms { m: m.min(1 << 60), n: n.min(1 << 60), known });
    }
    crate::job::limits::DENSE_TERMS.check((m + n) as f64);
    let term =
        |k: usize| usize::try_from(first + k as i64 - series.start).ok().and_then(|k| series.coefficients.get(k));
    let bits = series.domain().precision();
    // Scaling t evens out the terms, so that the largest pivot is also the best.
    let sizes: Vec<(usize, f64)> =
        (0..=m + n).filter_map(|k| Some((k, term(k)?.magnitude())).filter(|size| size.1.is_finite())).collect();
    let growth = match (bits, sizes.as_slice()) {
        (Some(_), [a, .., b]) => ((b.1 - a.1) / (b.0 - a.0) as f64).round() as i64,
        _ => 0,
    };
    let scale =
        |k: usize, sign: i64| Number::from_i64(2).signed_power(sign * growth * k as i64).unwrap_or_else(Number::one);
    let coefficient = |k: usize| {
        let value = term(k).map_or_else(Number::zero, |c| c.times(&scale(k, -1)));
        bits.map_or_else(
            || Uncertain::from_number(&value),
            |bits| Uncertain::at_most(&value.to_float(bits), bits.saturating_sub(SPOILT_BITS)),
        )
    };
    let c: Vec<Uncertain> = (0..=m + n).map(coefficient).collect();
    let denominator = loop {
        if c[..=m].iter().all(Uncertain::is_zero) {
            break vec![Uncertain::one()];
        }
        let toeplitz =
            Matrix::from_fn(n, n + 1, |i, j| (m + 1 + i).checked_sub(j).map_or_else(Uncertain::zero, |k| c[k].clone()));
        let elimination = Elimination::new(toeplitz.clone());
        let deficiency = n - elimination.rank();
        if deficiency == 0 {
            let free = (0..=n).find(|&j| elimination.pivots().iter().all(|pivot| pivot.1 != j)).unwrap_or(0);
            let mut kernel = elimination.solve(&mut toeplitz.column(free));
            kernel[free] = Uncertain::from_i64(-1);
            break kernel;
        }
        (m, n) = (m.saturating_sub(deficiency), n - deficiency);
    };
    let numerator = Uncertain::convolve(&c, &denominator, 0..m + 1);
    let polynomial = |terms: &[Uncertain], shift: i64| {
        let terms =
            terms.iter().enumerate().map(|(k, c)| ([k as i64 + shift], c.value.times(&scale(k, 1)).simplified()));
        Polynomial::from_terms(1, series.ramification, terms)
    };
    Ok([polynomial(&numerator, first), polynomial(&denominator, 0)])
}
