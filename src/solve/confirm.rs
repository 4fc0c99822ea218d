//! Telling singular ends from regular ones that are only close, where not all paths to them are known.

use super::deflation::deflated;
use super::multiplicity::{Locally, local_structure};
use super::paths::Paths;
use crate::homotopy::end::{End, Estimate};
use crate::homotopy::prepare::spread;
use crate::number::C64;
use crate::numeric::precision::LADDER;
use rayon::prelude::*;

/// Deflation looks this deep, or as deep as the paths that meet and their winding numbers suggest.
const MIN_DEFLATION_DEGREE: usize = 8;
/// The share of the working precision to which a loop shows a branch point inside it.
const SIGHT: f64 = 0.6;

impl Paths<'_> {
    /// Refines the singular ends to `bits` bits. Those that deflation does not confirm are followed again with
    /// more precision. Tells for each path whether its end may still stand for several close ones.
    pub fn confirm(&mut self, bits: usize) -> Vec<bool> {
        let target = &self.deformation.target;
        // Small terms of the homotopy put branch points near its end, which change the winding numbers.
        let fine_structure = if target.given.is_none() { 2.0 * spread(&self.deformation.system) as f64 } else { 0.0 };
        let mut confirmed = vec![false; self.ends.len()];
        self.deflate_ends(&mut confirmed, bits);
        let mut again = Vec::new();
        for &rung in &LADDER[1..] {
            again.retain(|&k| matches!(self.ends[k], End::Lost));
            let mut open = self.groups(false);
            open.retain(|group| group.iter().any(|&k| self.efforts[k].bits < rung));
            let is_coarse = |group: &[usize]| SIGHT * (self.efforts[group[0]].bits as f64) < fine_structure;
            open.retain(|group| !confirmed[group[0]] || is_coarse(group));
            if rung > LADDER[1] {
                if !self.affords(again.len() + open.iter().map(Vec::len).sum::<usize>()) {
                    break;
                }
                open.retain(|group| is_coarse(group) || self.is_blurred(group[0]) || !self.is_on_a_curve(group));
            }
            again.extend(open.concat());
            again.iter().for_each(|&k| confirmed[k] = false);
            if !again.is_empty() {
                self.follow(&again, rung, 3.0);
                self.deflate_ends(&mut confirmed, bits);
            }
        }
        for k in self.those(|end| matches!(end, End::Singular { .. })) {
            if !confirmed[k] && self.ends[k].point().is_some_and(|point| !target.solves_square(&point.x, error(point)))
            {
                self.ends[k] = End::Lost;
            }
        }
        let is_singular = |k: usize| matches!(self.ends[k], End::Singular { .. });
        (0..self.ends.len()).map(|k| is_singular(k) && !confirmed[k] && self.is_blurred(k)).collect()
    }

    /// Whether the coefficients have digits that the loop of this path could not see.
    fn is_blurred(&self, k: usize) -> bool {
        SIGHT * (self.efforts[k].bits as f64) < self.deformation.target.height as f64 + 8.0
    }

    /// The best estimate of the common end of some paths, and a guess at a bound for its multiplicity.
    fn common_end(&self, group: &[usize]) -> Option<(&Estimate, usize)> {
        let point = group.iter().filter_map(|&k| self.ends[k].point()).min_by(|a, b| a.error.total_cmp(&b.error))?;
        let windings = group.iter().map(|&k| self.ends[k].winding());
        Some((point, windings.fold(group.len().max(MIN_DEFLATION_DEGREE), usize::max)))
    }

    fn is_on_a_curve(&self, group: &[usize]) -> bool {
        self.common_end(group).is_some_and(|(point, bound)| {
            let (target, x) = (&self.deformation.target, point.x.iter().map(|z| z.to_c64()).collect::<Vec<C64>>());
            target.solves_square(&point.x, error(point))
                && matches!(local_structure(&target.square, &x, point.error, 2 * bound), Locally::Unbounded)
        })
    }

    fn deflate_ends(&mut self, confirmed: &mut [bool], bits: usize) {
        let target = &self.deformation.target;
        let refined = |group: Vec<usize>| {
            let (point, bound) = self.common_end(&group).filter(|_| group.iter().any(|&k| !confirmed[k]))?;
            let refined = deflated(&target.system, point, bound, target.deflation_bits(bits)).or_else(|| {
                // Rounded coefficients split a multiple root by less than the loop could see.
                let solves = || target.cleaned(&point.x, error(point)).1 <= target.tolerance(error(point));
                (target.given.is_some() && point.error < target.tolerance(0.0).max(1e-17) && solves())
                    .then(|| point.clone())
            })?;
            Some((group, refined))
        };
        for (group, refined) in self.groups(false).into_par_iter().filter_map(refined).collect::<Vec<_>>() {
            for k in group {
                self.ends[k] = End::Singular { point: refined.clone(), winding: self.ends[k].winding() };
                confirmed[k] = true;
            }
        }
    }
}

/// The error that a point may show in double-double precision.
fn error(point: &Estimate) -> f64 {
    (100.0 * point.error).max(1e-26)
}
