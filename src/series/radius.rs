//! How far series converge, as their known terms suggest.

use crate::number::Field;
use crate::poly::Polynomial;

/// log2 of about the radius of convergence of series with these terms. Degrees are total ones.
pub fn log_radius<'a>(series: impl Iterator<Item = &'a Polynomial>) -> f64 {
    let ratios = series.flat_map(|y| {
        let terms = y.terms().map(|(e, c)| (e.iter().sum::<i64>(), c.magnitude()));
        let (low, lead) = terms.clone().next_back().unwrap_or_default();
        terms.filter(move |term| term.0 > low).map(move |(k, size)| (lead - size) / (k - low) as f64)
    });
    ratios.fold(f64::INFINITY, f64::min)
}
