//! Finding the true factors among the products of lifted ones.

use crate::job;
use crate::poly::Polynomial;

/// For a divisor that is known to divide.
pub fn quotient(f: &Polynomial, divisor: &Polynomial) -> Polynomial {
    f.exact_quotient(divisor).unwrap_or_else(|| unreachable!("a factor does not divide"))
}

/// Offers subsets of the lifted factors to `take`, the small ones first. It says whether a subset
/// gives a true factor; what it never takes is one more.
pub fn recombine(count: usize, max_size: usize, mut take: impl FnMut(&[usize]) -> bool) {
    let (mut left, mut size): (Vec<usize>, usize) = ((0..count).collect(), 1);
    'sizes: while 2 * size <= left.len() && size <= max_size {
        let mut positions: Vec<usize> = (0..size).collect();
        loop {
            job::poll();
            let subset: Vec<usize> = positions.iter().map(|&k| left[k]).collect();
            if take(&subset) {
                left.retain(|k| !subset.contains(k));
                continue 'sizes;
            }
            let Some(k) = (0..size).rfind(|&k| positions[k] + size - k < left.len()) else { break };
            let first = positions[k] + 1;
            positions[k..].iter_mut().zip(first..).for_each(|(position, next)| *position = next);
        }
        size += 1;
    }
}
