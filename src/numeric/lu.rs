//! LU factorization of eight matrices at once, each with its own row exchanges.

use crate::job::vectorized;
use crate::number::lanes::pack::{Doubles, LANES, Pack, Reals, lanes};

/// Exchanges cost time, so only a pivot that is this many times larger is taken.
const THRESHOLD: f64 = 8.0;

pub struct Lu<P> {
    n: usize,
    /// Row after row; after `factor`, both triangles, with the inverses of the pivots on the diagonal.
    pub matrix: Vec<P>,
    pub row_scales: Vec<Reals>,
    /// Two rows, and the lanes in which they were exchanged.
    exchanges: Vec<(usize, usize, Reals)>,
}

#[inline(always)]
fn exchange<P: Pack>(a: &mut P, b: &mut P, choice: &Reals) {
    (*a, *b) = (a.blend(b, choice), b.blend(a, choice));
}

impl<P: Pack> Lu<P> {
    pub fn new(n: usize) -> Self {
        Lu { n, matrix: vec![P::default(); n * n], row_scales: vec![[1.0; LANES]; n], exchanges: Vec::new() }
    }

    /// With rows of equal size. A singular lane fills with NaNs.
    pub fn factor(&mut self) {
        let (n, matrix, row_scales) = (self.n, &self.matrix[..], &mut self.row_scales[..]);
        vectorized!([n, matrix, row_scales] => for (row, scale) in matrix.chunks_exact(n).zip(row_scales) {
            let mut size = [0.0; LANES];
            for entry in row {
                let entry = entry.size();
                size = lanes(|l| size[l] + entry[l]);
            }
            *scale = lanes(|l| 1.0 / size[l]);
        });
        self.factor_as_scaled();
    }

    /// Threshold pivoting, after each row is multiplied by its scale.
    pub fn factor_as_scaled(&mut self) {
        let (n, matrix, row_scales, exchanges) =
            (self.n, &mut self.matrix[..], &self.row_scales[..], &mut self.exchanges);
        exchanges.clear();
        vectorized!([n, matrix, row_scales] => {
            for (row, scale) in matrix.chunks_exact_mut(n).zip(row_scales) {
                for entry in row {
                    *entry = entry.scaled(scale);
                }
            }
            for k in 0..n {
                let (pivot_row, below) = matrix[k * n..].split_at_mut(n);
                let (own, mut chosen) = (pivot_row[k].size(), [k as f64; LANES]);
                let mut best = lanes(|l| THRESHOLD * own[l]);
                for i in k + 1..n {
                    let size = below[(i - k - 1) * n + k].size();
                    chosen = lanes(|l| if size[l] > best[l] { i as f64 } else { chosen[l] });
                    best = lanes(|l| if size[l] > best[l] { size[l] } else { best[l] });
                }
                for l in 0..P::WIDTH {
                    let i = chosen[l];
                    if i != k as f64 {
                        let choice = lanes(|l| if chosen[l] == i { 1.0 } else { 0.0 });
                        chosen = lanes(|l| if chosen[l] == i { k as f64 } else { chosen[l] });
                        for (a, b) in pivot_row.iter_mut().zip(&mut below[(i as usize - k - 1) * n..]) {
                            exchange(a, b, &choice);
                        }
                        exchanges.push((k, i as usize, choice));
                    }
                }
                let inverse = pivot_row[k].reciprocal();
                for i in 0..n - k - 1 {
                    let row = &mut below[i * n + k..(i + 1) * n];
                    // Sparse systems leave many rows alone.
                    if row[0].is_plainly_zero() {
                        continue;
                    }
                    let multiplier = row[0].times(&inverse);
                    for (a, b) in row[1..].iter_mut().zip(&pivot_row[k + 1..]) {
                        *a = a.minus_product(&multiplier, b);
                    }
                    row[0] = multiplier;
                }
                pivot_row[k] = inverse;
            }
        });
    }

    /// Numbers whose product is the reciprocal of the determinant, up to its sign.
    pub fn inverse_pivots(&self) -> impl Iterator<Item = Doubles> {
        self.row_scales.iter().enumerate().map(|(k, scale)| self.matrix[k * self.n + k].rounded().scaled(scale))
    }

    /// Replaces `b` by the solution.
    pub fn solve(&self, b: &mut [P]) {
        let (n, matrix, row_scales, exchanges) = (self.n, &self.matrix[..], &self.row_scales[..], &self.exchanges[..]);
        vectorized!([n, matrix, b] => {
            for (entry, scale) in b.iter_mut().zip(row_scales) {
                *entry = entry.scaled(scale);
            }
            for (k, i, choice) in exchanges {
                let (head, tail) = b.split_at_mut(*i);
                exchange(&mut head[*k], &mut tail[0], choice);
            }
            // Each row takes the newest unknown last, and so hardly waits for the row before.
            for k in 1..n {
                let mut rest = b[k].clone();
                for (a, x) in matrix[k * n..].iter().zip(&b[..k]) {
                    rest = rest.minus(&a.times(x));
                }
                b[k] = rest;
            }
            for k in (0..n).rev() {
                let (row, mut rest) = (&matrix[k * n + k..(k + 1) * n], b[k].clone());
                for (a, x) in row[1..].iter().zip(&b[k + 1..n]).rev() {
                    rest = rest.minus(&a.times(x));
                }
                b[k] = rest.times(&row[0]);
            }
        });
    }
}
