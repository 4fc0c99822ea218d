//! Gaussian elimination over any exact field, one vector at a time.

use crate::job;
use crate::number::{Field, Number};

/// Rows with 1 at their pivots, and 0 before those and at the pivots of the earlier rows.
#[derive(Default)]
pub struct RowSpan {
    rows: Vec<(usize, Vec<Number>)>,
}

impl RowSpan {
    /// The places at which the vectors of the span can start.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.0)
    }

    /// The vector minus the element of the span that agrees with it at the pivots.
    pub fn reduced(&self, mut vector: Vec<Number>) -> Vec<Number> {
        job::poll();
        for (pivot, row) in &self.rows {
            let factor = vector[*pivot].clone();
            if !factor.is_zero() {
                for (x, y) in vector.iter_mut().zip(row).skip(*pivot).filter(|(_, y)| !y.is_zero()) {
                    x.subtract_product(&factor, y);
                }
            }
        }
        vector
    }

    /// Whether the span has grown.
    pub fn insert(&mut self, vector: Vec<Number>) -> bool {
        let rest = self.reduced(vector);
        let Some((pivot, unit)) = rest.iter().enumerate().find_map(|(k, c)| Some((k, c.inverse()?))) else {
            return false;
        };
        self.rows.push((pivot, rest.iter().map(|c| c.times(&unit).simplified()).collect()));
        true
    }
}
