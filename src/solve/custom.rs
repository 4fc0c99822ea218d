//! Endgames that users write, and the checks on their answers.

use super::paths::Paths;
use super::root::{Root, Status};
use crate::homotopy::Vector;
use crate::homotopy::deformation::Deformation;
use crate::homotopy::end::{End, Estimate};
use crate::homotopy::path::Path;
use crate::homotopy::polish::polish;
use crate::number::{DOUBLE, Field, Number};
use std::sync::Arc;

/// Paths are handed over where their parameter is the reciprocal of this.
const HANDOVER: i64 = 100;
/// An endpoint is right if it has this error, and a residual to match.
const ENDPOINT_ERROR: f64 = 1e-8;
/// Where no loop shows the tropism, one is right if it is this close to the slopes of the path.
const SLOPE_ERROR: f64 = 0.02;

/// Gets a path near its end, and says where it ends, or nothing.
pub type CustomEndgame<'a> = &'a mut dyn FnMut(Path) -> Option<Root>;

pub struct Answer {
    pub root: Option<Root>,
    /// Those of the tracker, on the way to the handover and for the endgame.
    pub steps: usize,
}

/// Follows all paths to the handover in parallel, and calls the endgame for each in turn.
pub fn ask(deformation: &Arc<Deformation>, starts: &[Vector], bits: usize, endgame: CustomEndgame) -> Vec<Answer> {
    let handover = Number::fraction(1, HANDOVER);
    let beginnings: Vec<Path> = starts.iter().map(|start| Path::new(deformation, start, bits)).collect();
    let near = Path::visit_all(&beginnings.iter().collect::<Vec<_>>(), std::slice::from_ref(&handover));
    let answer = |(mut near, beginning): (Vec<Path>, &Path)| {
        let path = near.pop().or_else(|| beginning.advance(&handover));
        Answer { root: path.and_then(|path| endgame(path.with_zeros())), steps: beginning.steps() }
    };
    near.into_iter().zip(&beginnings).map(answer).collect()
}

/// The largest difference of a coordinate, relative to its size if that is above 1.
fn distance(a: &Estimate, b: &Estimate) -> f64 {
    a.x.iter().zip(&b.x).map(|(x, y)| x.minus(y).to_c64().norm() / y.to_c64().norm().max(1.0)).fold(0.0, f64::max)
}

impl Paths<'_> {
    /// Loses the paths whose answer is wrong or missing. No equation shows which root belongs to a path, so
    /// the answers are held against the ends and the tropisms that the built-in endgame found.
    pub fn check(&mut self, answers: &[Answer], tropisms: &[Option<Vec<i64>>], bits: usize) {
        let meeting = self.meeting();
        let is_right = |k: usize| {
            answers[k].root.as_ref().is_some_and(|root| match (root.status, &self.ends[k]) {
                (Status::AtInfinity, End::Diverged(slopes)) => {
                    root.tropism.as_ref().is_none_or(|v| fits(v, tropisms[k].as_deref(), slopes))
                }
                (Status::AtInfinity, _) => false,
                _ => self.ends_at(k, root, meeting[k], bits),
            })
        };
        let verdicts: Vec<bool> = (0..answers.len()).map(is_right).collect();
        for (k, is_right) in verdicts.into_iter().enumerate() {
            self.steps[k] = answers[k].steps;
            if !is_right {
                self.ends[k] = End::Lost;
            }
        }
    }

    fn ends_at(&self, k: usize, root: &Root, meeting: usize, bits: usize) -> bool {
        let (target, end) = (&self.deformation.target, &self.ends[k]);
        let answer = Estimate::new(&target.scaled(&root.coordinates, bits.max(2 * DOUBLE)), ENDPOINT_ERROR);
        if root.coordinates.len() != target.shifts.len() || !target.solves_square(&answer.x, ENDPOINT_ERROR) {
            return false;
        }
        let Some(point) = end.point() else {
            // A path that leaves the torus may have an end with a zero coordinate.
            return matches!(end, End::Diverged(slopes) if slopes.iter().all(|&slope| slope > -SLOPE_ERROR))
                && target.excludes(&target.cleaned(&answer.x, ENDPOINT_ERROR).0);
        };
        // The winding number is 1 if the endgame did not give any.
        if root.winding_number != 1 && root.winding_number != end.winding() {
            return false;
        }
        // At a root of multiplicity m, the error is the m-th root of the residual.
        let (miss, multiplicity) = (distance(&answer, point), meeting.max(end.winding()).max(2));
        let rounding = (point.error * 100.0).max(1e-14);
        let is_nearer = |other: &Estimate| distance(&answer, other) < 0.5 * miss && distance(other, point) > rounding;
        miss <= rounding
            || miss <= (100.0 * ENDPOINT_ERROR).powf(1.0 / multiplicity as f64)
                && !self
                    .ends
                    .iter()
                    .chain(polish(target, &[&answer]).iter().flatten())
                    .filter_map(End::point)
                    .any(is_nearer)
    }
}

/// Slopes show a tropism only up to a factor, so an answer may be a whole fraction of the true one.
fn fits(answer: &[i64], tropism: Option<&[i64]>, slopes: &[f64]) -> bool {
    match tropism {
        Some(v) => answer.iter().map(|e| e.saturating_mul(v[0] / answer[0])).eq(v.iter().copied()),
        None => {
            let is_close = |(&e, slope): (&i64, &f64)| (e as f64 / answer[0] as f64 - slope).abs() < SLOPE_ERROR;
            answer.len() == slopes.len() + 1 && answer[1..].iter().zip(slopes).all(is_close)
        }
    }
}
