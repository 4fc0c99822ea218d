//! Finding the points that coincide.

use super::Vector;
use crate::number::{C64, Field};

/// Whether each coordinate agrees to a relative `tolerance`, with sizes counted as at least `floor`.
pub fn coincide(a: &Vector, b: &Vector, tolerance: f64, floor: f64) -> bool {
    a.iter().zip(b).all(|(x, y)| x.minus(y).to_c64().l1_norm() <= tolerance * x.to_c64().l1_norm().max(floor))
}

/// The numbers of the points, in groups that [`coincide`]. Groups and their members ascend.
pub fn clusters<'a>(points: impl Iterator<Item = (usize, &'a Vector)>, tolerance: f64, floor: f64) -> Vec<Vec<usize>> {
    // Points are sorted along a direction with no pattern, so only neighbours need be compared.
    // Shrinking the coordinates makes the width of that neighbourhood the same everywhere.
    let shrunk = |z: C64| z / (1.0 + z.l1_norm());
    let mut points = points.peekable();
    let direction: Vec<C64> =
        (1..=points.peek().map_or(0, |point| point.1.len())).map(|j| C64::cis((j * j) as f64)).collect();
    let position = |x: &Vector| -> f64 {
        let terms = x.iter().zip(&direction).map(|(z, turn)| (shrunk(z.to_c64()) * turn).re);
        terms.sum::<f64>() / x.len().max(1) as f64
    };
    let mut sorted: Vec<(f64, usize, &Vector)> = points.map(|(k, x)| (position(x), k, x)).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let width = 4.0 * tolerance * floor.max(1.0) + 4.0 * f64::EPSILON;
    let mut groups: Vec<(f64, &Vector, Vec<usize>)> = Vec::new();
    for (position, k, x) in sorted {
        let mut near = groups.iter_mut().rev().take_while(|group| position - group.0 <= width);
        match near.find(|group| coincide(group.1, x, tolerance, floor)) {
            Some(group) => group.2.push(k),
            None => groups.push((position, x, vec![k])),
        }
    }
    let mut groups: Vec<Vec<usize>> = groups.into_iter().map(|group| group.2).collect();
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort();
    groups
}
