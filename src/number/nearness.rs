//! Finding the vectors of floats that are the same.

use super::{C64, Field, Number};

/// For each vector, the number of the first whose entries all agree with its own to `bits` bits, each
/// relative to its own size.
pub fn labels(vectors: &[Vec<Number>], bits: usize) -> Vec<usize> {
    // Sorted by a continuous function with no pattern, only neighbours need be compared.
    let part = |(z, j): (&Number, u32)| {
        let (size, turn) = (z.magnitude(), C64::cis(f64::from(j) * f64::from(j)));
        let value = if size.abs() < 900.0 { z.to_c64() / size.exp2() } else { C64::default() };
        (value * turn).re + turn.im * size / (4.0 + size.abs())
    };
    let position = |vector: &Vec<Number>| {
        vector.iter().zip(1..).filter(|(z, _)| !z.is_zero()).map(part).sum::<f64>() / vector.len().max(1) as f64
    };
    let positions: Vec<f64> = vectors.iter().map(position).collect();
    let mut sorted: Vec<usize> = (0..vectors.len()).collect();
    sorted.sort_by(|&a, &b| positions[a].total_cmp(&positions[b]));
    let agree = |(a, b): (&Number, &Number)| a.minus(b).magnitude() <= a.magnitude() - bits as f64;
    let width = 4.0 * (-(bits.min(40) as f64)).exp2();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for k in sorted {
        let mut near = groups.iter_mut().rev().take_while(|group| positions[k] - positions[group[0]] <= width);
        let same = |other: &[Number]| other.len() == vectors[k].len() && other.iter().zip(&vectors[k]).all(agree);
        match near.find(|group| same(&vectors[group[0]])) {
            Some(group) => group.push(k),
            None => groups.push(vec![k]),
        }
    }
    let mut labels = vec![0; vectors.len()];
    for group in groups {
        let first = group.iter().copied().min().unwrap_or(0);
        group.into_iter().for_each(|k| labels[k] = first);
    }
    labels
}
