//! LU factorization of eight matrices at once, each with its own row exchanges.

use crate::job::vectorized;
use crate::number::lanes::pack::{Doubles, LANES, Pack, Reals, lanes, larger};

pub struct Lu<P> {
    n: usize,
    /// Row after row; after `factor`, both triangles, with the inverses of the pivots on the diagonal.
    pub matrix: Vec<P>,
    row_scales: Vec<Reals>,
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

    /// Partial pivoting on equilibrated rows. A singular lane fills with NaNs.
    pub fn factor(&mut self) {
        let Lu { n, ref mut matrix, ref mut row_scales, ref mut exchanges } = *self;
        exchanges.clear();
        vectorized!({
            for (row, scale) in matrix.chunks_exact_mut(n).zip(row_scales.iter_mut()) {
                let mut size = [0.0; LANES];
                for entry in row.iter() {
                    size = larger(&size, &entry.size());
                }
                *scale = lanes(|l| 1.0 / size[l]);
                for entry in row {
                    *entry = entry.scaled(scale);
                }
            }
            for k in 0..n {
                let (mut best, mut chosen) = (matrix[k * n + k].size(), [k as f64; LANES]);
                for i in k + 1..n {
                    // Exchanges cost time, so only a clearly better pivot is taken.
                    let size = matrix[i * n + k].size();
                    chosen = lanes(|l| if size[l] > 2.0 * best[l] { i as f64 } else { chosen[l] });
                    best = lanes(|l| if size[l] > 2.0 * best[l] { size[l] } else { best[l] });
                }
                let (pivot_row, below) = matrix[k * n..].split_at_mut(n);
                for (row, i) in below.chunks_exact_mut(n).zip(k + 1..) {
                    let choice = lanes(|l| if chosen[l] == i as f64 { 1.0 } else { 0.0 });
                    if choice.iter().fold(0, |any, c| any | c.to_bits()) != 0 {
                        for (a, b) in pivot_row[k..].iter_mut().zip(&mut row[k..]) {
                            exchange(a, b, &choice);
                        }
                        exchanges.push((k, i, choice));
                    }
                }
                pivot_row[k] = pivot_row[k].reciprocal();
                for row in below.chunks_exact_mut(n) {
                    let multiplier = row[k].times(&pivot_row[k]);
                    row[k] = multiplier.clone();
                    for (a, b) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                        *a = a.minus_product(&multiplier, b);
                    }
                }
            }
        });
    }

    /// Numbers whose product is the reciprocal of the determinant, up to its sign.
    pub fn inverse_pivots(&self) -> impl Iterator<Item = Doubles> {
        self.row_scales.iter().enumerate().map(|(k, scale)| self.matrix[k * self.n + k].rounded().scaled(scale))
    }

    /// Replaces `b` by the solution.
    pub fn solve(&self, b: &mut [P]) {
        let (n, mut exchanges) = (self.n, self.exchanges.iter().peekable());
        vectorized!({
            for (entry, scale) in b.iter_mut().zip(&self.row_scales) {
                *entry = entry.scaled(scale);
            }
            for k in 0..n {
                let (head, tail) = b.split_at_mut(k + 1);
                while let Some((_, i, choice)) = exchanges.next_if(|exchange| exchange.0 == k) {
                    exchange(&mut head[k], &mut tail[i - k - 1], choice);
                }
                for (entry, i) in tail.iter_mut().zip(k + 1..) {
                    *entry = entry.minus_product(&self.matrix[i * n + k], &head[k]);
                }
            }
            for (k, row) in self.matrix.chunks_exact(n).enumerate().rev() {
                let mut rest = b[k].clone();
                for (a, x) in row[k + 1..].iter().zip(&b[k + 1..]) {
                    rest = rest.minus_product(a, x);
                }
                b[k] = rest.times(&row[k]);
            }
        });
    }
}
