//! The supports of polynomials.

use rustc_hash::FxHashSet;

/// The exponents of the terms of one polynomial.
pub type Support = Vec<Vec<i64>>;

/// A subset with the same convex hull, sorted. It leaves out the points that lie midway between two
/// neighbours, which is nearly all of a dense support and takes no linear programming.
pub fn outer_points(support: &[Vec<i64>]) -> Support {
    let all: FxHashSet<&[i64]> = support.iter().map(Vec::as_slice).collect();
    let n = support.first().map_or(0, Vec::len);
    let lowest: Vec<i64> = (0..n).map(|j| support.iter().map(|p| p[j]).min().unwrap_or(0)).collect();
    let is_inner = |point: &[i64]| {
        crate::job::checkpoint();
        let movable: Vec<usize> = (0..n).filter(|&j| point[j] > lowest[j]).collect();
        let mut neighbour = point.to_vec();
        let mut has = |i: usize, j: usize, sign: i64| {
            neighbour.copy_from_slice(point);
            neighbour[i] += sign;
            neighbour[j] -= if i == j { 0 } else { sign };
            all.contains(neighbour.as_slice())
        };
        movable.iter().any(|&i| movable.iter().any(|&j| j >= i && has(i, j, 1) && has(i, j, -1)))
    };
    let mut points: Support = support.iter().filter(|point| !is_inner(point)).cloned().collect();
    points.sort();
    points.dedup();
    points
}
