//! Lattice reduction (Lenstra, Lenstra and Lovász, "Factoring Polynomials with Rational Coefficients") for entries that
//! machine floats hold exactly. Floats choose the steps, which are exact and unimodular, so the lattice is always the same.

use crate::job;

/// Lovász's constant.
const DELTA: f64 = 0.9;
/// Coordinates up to this are left as they are; 1/2 would not be safe from rounding.
const ETA: f64 = 0.55;
/// Entries stay below this, so that every step is exact.
const EXACT: f64 = (1u64 << 52) as f64;
/// Fresh coordinates must confirm a basis within so many rounds.
const MAX_ROUNDS: usize = 12;

/// The floats were too short to guide the reduction.
#[derive(Debug)]
pub struct Unstable;

/// Independent vectors with integer entries.
#[derive(Clone)]
pub struct ShortLattice {
    pub basis: Vec<Vec<f64>>,
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<8>(), b.as_chunks::<8>(), [0.0; 8]);
    for (x, y) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] = x[lane].mul_add(y[lane], sums[lane]);
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum::<f64>()
}

/// Subtracts a multiple, and says whether all entries are still in the exact range.
#[inline(always)]
fn subtract(target: &mut [f64], factor: f64, source: &[f64]) -> bool {
    let mut is_exact = true;
    for (x, &y) in target.iter_mut().zip(source) {
        *x = y.mul_add(-factor, *x);
        is_exact &= x.abs() < EXACT;
    }
    is_exact
}

impl ShortLattice {
    /// The coordinates of each vector in the orthonormal basis of Gram and Schmidt.
    fn coordinates(&self) -> Vec<Vec<f64>> {
        let (mut units, mut rows): (Vec<Vec<f64>>, _) = (Vec::new(), Vec::new());
        for vector in &self.basis {
            let (mut rest, mut row) = (vector.clone(), vec![0.0; self.basis.len()]);
            job::vectorized!(for (unit, coordinate) in units.iter().zip(&mut row) {
                *coordinate = dot(&rest, unit);
                subtract(&mut rest, *coordinate, unit);
            });
            let length = rest.iter().map(|x| x * x).sum::<f64>().sqrt();
            row[units.len()] = length;
            units.push(rest.iter().map(|x| x / length).collect());
            rows.push(row);
        }
        rows
    }

    /// One run of the algorithm, in which rotations keep the coordinates up to date. Says whether it exchanged vectors.
    fn round(&mut self) -> Result<bool, Unstable> {
        let (mut rows, basis) = (self.coordinates(), &mut self.basis);
        let (mut k, mut has_exchanged) = (1, false);
        job::vectorized!({
            while k < basis.len() {
                job::poll();
                let ((earlier, later), (vectors, rest)) = (rows.split_at_mut(k), basis.split_at_mut(k));
                for j in (0..k).rev() {
                    if later[0][j].abs() > ETA * earlier[j][j].abs() {
                        let factor = (later[0][j] / earlier[j][j]).round_ties_even();
                        subtract(&mut later[0][..=j], factor, &earlier[j]);
                        if !subtract(&mut rest[0], factor, &vectors[j]) {
                            return Err(Unstable);
                        }
                    }
                }
                let (along, across) = (rows[k][k - 1], rows[k][k]);
                let square = along * along + across * across;
                if square < DELTA * rows[k - 1][k - 1].powi(2) {
                    rows.swap(k - 1, k);
                    basis.swap(k - 1, k);
                    let (cos, sin) = (along / square.sqrt(), across / square.sqrt());
                    for row in &mut rows[k - 1..] {
                        (row[k - 1], row[k]) = (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
                    }
                    (k, has_exchanged) = ((k - 1).max(1), true);
                } else {
                    k += 1;
                }
            }
            Ok(has_exchanged)
        })
    }

    pub fn reduce(&mut self) -> Result<(), Unstable> {
        if self.basis.iter().flatten().any(|x| x.abs() >= EXACT) {
            return Err(Unstable);
        }
        for _ in 0..MAX_ROUNDS {
            if !self.round()? {
                return Ok(());
            }
        }
        Err(Unstable)
    }

    /// Lower bounds on the squares of the orthogonal lengths. They are the pivots of Cholesky's method on the Gram matrix,
    /// whose diagonal is first lowered by more than all rounding errors can raise it (Rump, "Verification of Positive
    /// Definiteness"). The list ends early if a pivot is not positive.
    fn least_heights(&self) -> Vec<f64> {
        let (rank, width) = (self.basis.len() as f64, self.basis[0].len() as f64);
        let lowered = 1.0 - 2.0 * rank * (rank + width + 4.0) * f64::EPSILON;
        let (mut rows, mut heights): (Vec<Vec<f64>>, _) = (Vec::new(), Vec::new());
        for vector in &self.basis {
            let mut row = Vec::new();
            let square = job::vectorized!({
                for (other, earlier) in self.basis.iter().zip(&rows) {
                    row.push((dot(vector, other) - dot(&row, &earlier[..row.len()])) / earlier[row.len()]);
                }
                lowered * dot(vector, vector) - dot(&row, &row)
            });
            if square <= 0.0 {
                break;
            }
            row.push(square.sqrt());
            rows.push(row);
            heights.push(square);
        }
        heights
    }

    /// Drops the last vectors, as far as it is proved that no vector whose square is within the bound needs them.
    pub fn keep_within(&mut self, bound: f64) {
        let heights = self.least_heights();
        while heights.get(self.basis.len() - 1).is_some_and(|&height| height > bound) && self.basis.len() > 1 {
            self.basis.pop();
        }
    }
}
