//! The roots of a polynomial whose coefficients have errors, with their multiplicities.

use crate::number::{Field, Number, Uncertain, dense};
use crate::poly::roots;

/// Roots closer than two to this power times their errors are one.
const MARGIN: f64 = 6.0;

/// log2 of how far the errors of the coefficients can move a root.
fn error_of(f: &[Uncertain], root: &Number) -> f64 {
    let noise = f.iter().zip(0..).map(|(c, k)| c.error() + f64::from(k) * root.magnitude()).fold(f64::MIN, f64::max);
    let taylor = crate::poly::univariate::shifted(&f.iter().map(Uncertain::to_number).collect::<Vec<_>>(), root);
    taylor.iter().zip(0..).skip(1).map(|(c, k)| (noise - c.magnitude()) / f64::from(k)).fold(f64::MAX, f64::min)
}

/// The constant term is not zero, and the values have `bits` bits.
pub fn clustered_roots(f: &[Uncertain], bits: usize) -> Vec<(Uncertain, usize)> {
    let values: Vec<Number> = f.iter().map(Uncertain::to_number).collect();
    let mut clusters: Vec<Vec<(Number, f64)>> = Vec::new();
    for root in roots(&values, bits) {
        let error = error_of(f, &root);
        let touches = |(other, own): &(Number, f64)| other.minus(&root).magnitude() < own.min(error) + MARGIN / 2.0;
        let joined: Vec<_> = clusters.extract_if(.., |cluster| cluster.iter().any(touches)).flatten().collect();
        clusters.push([joined, vec![(root, error)]].concat());
    }
    let centre = |cluster: Vec<(Number, f64)>| {
        // A root of multiplicity m is a simple one of the derivative of order m - 1.
        let derivative = (1..cluster.len()).fold(f.to_vec(), |g, _| dense::derivative(&g));
        let g: Vec<Number> = derivative.iter().map(Uncertain::to_number).collect();
        let sum = cluster.iter().fold(Number::zero(), |sum, root| sum.plus(&root.0));
        let newton = |z: Number| {
            dense::evaluate(&g, &z)
                .over(&dense::evaluate(&dense::derivative(&g), &z))
                .map_or(z.clone(), |step| z.minus(&step))
        };
        let root = (0..2).fold(sum.times(&Number::fraction(1, cluster.len() as i64)), |z, _| newton(z));
        let right_bits = (root.magnitude() - error_of(&derivative, &root)).max(2.0 * MARGIN);
        (Uncertain::at_most(&root, right_bits as usize), cluster.len())
    };
    clusters.into_iter().map(centre).collect()
}
