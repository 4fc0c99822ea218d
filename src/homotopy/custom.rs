//! Endgames that users write, and the checks on their answers.

use super::Vector;
use super::deformation::Deformation;
use super::end::{End, Estimate};
use super::path::Path;
use super::paths::Paths;
use super::polish::polish;
use super::root::{Root, Status};
use crate::number::{ComplexDd, DOUBLE, Number};
use std::sync::Arc;

/// Paths are handed over where their parameter is the reciprocal of this.
const HANDOVER: i64 = 100;
/// An endpoint is right if it has this error, and a residual to match.
const ENDPOINT_ERROR: f64 = 1e-9;
/// A tropism is right if it is this close to the slopes of the path.
const SLOPE_ERROR: f64 = 0.02;

/// Gets a path near its end, and says where it ends, or nothing.
pub type CustomEndgame<'a> = &'a mut dyn FnMut(Path) -> Option<Root>;

/// Follows all paths to the handover in parallel, calls the endgame for each in turn, and records the
/// answers that are right. Returns the answers.
pub fn finish_with(
    deformation: &Arc<Deformation>,
    starts: &[Vector],
    paths: &mut Paths,
    bits: usize,
    endgame: CustomEndgame,
) -> Vec<Option<Root>> {
    let (target, handover) = (&deformation.target, Number::fraction(1, HANDOVER));
    let beginnings: Vec<Path> = starts.iter().map(|start| Path::new(deformation, start, bits)).collect();
    let near = Path::visit_all(&beginnings.iter().collect::<Vec<_>>(), std::slice::from_ref(&handover));
    let mut answer =
        |(mut near, beginning): (Vec<Path>, &Path)| endgame(near.pop().or_else(|| beginning.advance(&handover))?);
    let answers: Vec<Option<Root>> = near.into_iter().zip(&beginnings).map(&mut answer).collect();

    // No equation shows that a path diverges, so the built-in endgame is asked.
    let divergent: Vec<usize> = (0..starts.len())
        .filter(|&k| answers[k].as_ref().is_some_and(|root| root.status == Status::AtInfinity))
        .collect();
    paths.follow(&divergent, ComplexDd::BITS, 1.0);
    for (k, answer) in answers.iter().enumerate() {
        paths.steps[k] = beginnings[k].steps();
        paths.ends[k] = match (answer, std::mem::take(&mut paths.ends[k])) {
            (Some(Root { status: Status::AtInfinity, tropism, .. }), End::Diverged(slopes)) => {
                let fits = |v: &Vec<i64>| {
                    v.len() == slopes.len() + 1
                        && v[1..]
                            .iter()
                            .zip(&slopes)
                            .all(|(&e, slope)| (e as f64 / v[0] as f64 - slope).abs() < SLOPE_ERROR)
                };
                if tropism.as_ref().is_none_or(fits) { End::Diverged(slopes) } else { End::Lost }
            }
            (Some(root), _) if root.coordinates.len() == target.shifts.len() && root.status != Status::AtInfinity => {
                let point = Estimate::new(&target.scaled(&root.coordinates, bits.max(2 * DOUBLE)), ENDPOINT_ERROR);
                let solves = target.solves_square(&point.x, 10.0 * ENDPOINT_ERROR);
                let regular =
                    (solves && root.winding_number == 1).then(|| polish(target, &[&point]).pop().flatten()).flatten();
                regular.unwrap_or(if solves {
                    End::Singular { point, winding: root.winding_number }
                } else {
                    End::Lost
                })
            }
            _ => End::Lost,
        };
    }
    answers
}
