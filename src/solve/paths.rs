//! Following the paths of a homotopy to their ends, in some precision.

use super::end::End;
use super::polish::polish;
use super::prepare::Prepared;
use crate::homotopy::endgame::cauchy::{Effort, Endgame, Ending};
use crate::homotopy::endgame::loops::finish;
use crate::homotopy::{Deformation, Path};
use crate::number::DOUBLE;
use crate::number::lanes::pack::LANES;
use crate::number::lanes::precision::{Floats, epsilon, with_floats};
use crate::numeric::estimate::{Estimate, Nearness, Vector};
use std::sync::Arc;

/// Ends that differ by more than this are not compared further.
pub const SAME_REGULAR: Nearness = Nearness { relative: 1e-19, floor: 1e-3 };
pub const SAME_SINGULAR: Nearness = Nearness { relative: 1e-6, floor: 1.0 };

/// How paths are followed.
#[derive(Clone, Copy)]
pub struct Pass {
    pub bits: usize,
    /// Above 1 the steps are shorter.
    pub caution: f64,
    /// The error that the mean of a loop may have, if that is not the one that suits the precision.
    pub loop_error: Option<f64>,
}

impl Pass {
    pub const FIRST: Pass = Pass { bits: DOUBLE, caution: 1.0, loop_error: None };
    /// The share of the working precision to which a loop shows a branch point inside it.
    pub const SIGHT: f64 = 0.6;

    /// About the work of so many paths of a system with so many terms and unknowns.
    pub fn work(&self, paths: usize, terms: usize, unknowns: usize) -> f64 {
        let steps = 120 * self.bits / DOUBLE;
        (paths.next_multiple_of(LANES) * steps) as f64 * self.step_work(terms, unknowns)
    }

    fn step_work(&self, terms: usize, unknowns: usize) -> f64 {
        let length = self.bits as f64 / DOUBLE as f64;
        let slowdown = if self.bits <= 2 * DOUBLE { length.powf(2.5) } else { 25.0 + 1.2 * length * length };
        let step = (12 * terms + 200) as f64 + (unknowns as f64).powi(3) / 2.0;
        step * slowdown
    }
}

pub struct Paths<'a> {
    pub deformation: &'a Arc<Deformation>,
    /// The system at their ends.
    pub target: &'a Prepared,
    pub starts: &'a [Vector],
    /// Whether no two of them may end at one regular root.
    pub distinct: bool,
    /// The ladder ends there.
    pub most_bits: usize,
    pub ends: Vec<End>,
    /// For each path, the steps that were tried, in all its passes.
    pub steps: Vec<usize>,
    pub efforts: Vec<Effort>,
    /// For each path, the most bits in which it has diverged; else 0.
    pub diverged_in: Vec<usize>,
    /// For each path, whether its end is new since someone last took note of it.
    pub fresh: Vec<bool>,
    /// The work of all passes so far.
    pub spent: f64,
}

impl<'a> Paths<'a> {
    pub fn new(deformation: &'a Arc<Deformation>, target: &'a Prepared, starts: &'a [Vector]) -> Self {
        let count = starts.len();
        Paths {
            deformation,
            target,
            starts,
            distinct: true,
            most_bits: usize::MAX,
            ends: vec![End::Lost; count],
            steps: vec![0; count],
            efforts: vec![Effort { bits: DOUBLE, ..Effort::default() }; count],
            diverged_in: vec![0; count],
            fresh: vec![true; count],
            spent: 0.0,
        }
    }

    /// About the work of a pass on some paths.
    pub fn work(&self, chosen: &[usize], pass: &Pass) -> f64 {
        /// A path that was lost may wander in the noise again, for this many times the steps of another.
        const WANDERING: usize = 10;
        let weight = |&k: &usize| if matches!(self.ends[k], End::Lost) { WANDERING } else { 1 };
        pass.work(chosen.iter().map(weight).sum(), self.deformation.terms(), self.target.square.variables)
    }

    /// Follows the chosen paths from their starts.
    pub fn follow(&mut self, chosen: &[usize], pass: &Pass) {
        let before: usize = self.steps.iter().sum();
        with_floats!(pass.bits, F => self.follow_in::<F>(chosen, pass));
        let steps = self.steps.iter().sum::<usize>() - before;
        self.spent += steps as f64 * pass.step_work(self.deformation.terms(), self.target.square.variables);
        for &k in chosen {
            self.fresh[k] = true;
            if matches!(self.ends[k], End::Diverged(_)) {
                self.diverged_in[k] = pass.bits;
            }
        }
    }

    fn follow_in<F: Floats>(&mut self, chosen: &[usize], &Pass { bits, caution, loop_error }: &Pass) {
        let (torus, tolerance) = (self.target.is_torus(), loop_error.unwrap_or(epsilon(bits).powf(Pass::SIGHT)));
        let route = |&k: &usize| (k, Endgame::<F::Scalar>::new(&self.starts[k], torus, bits, tolerance));
        let mut active: Vec<_> = chosen.iter().map(route).collect();
        while !active.is_empty() {
            finish::<F>(self.deformation, active.iter_mut().map(|(_, route)| route).collect(), bits, caution);
            let unramified = active.iter().filter_map(|(k, route)| match &route.ending {
                Ending::Landed(point) | Ending::Circled { point, winding: 1 } => Some((*k, point)),
                _ => None,
            });
            let (numbers, points): (Vec<usize>, Vec<&Estimate>) = unramified.unzip();
            let mut roots = numbers.into_iter().zip(polish(self.target, &points)).peekable();
            active.retain_mut(|(k, route)| {
                self.steps[*k] += std::mem::take(&mut route.steps);
                self.efforts[*k] = route.effort();
                let root = roots.next_if(|root| root.0 == *k).and_then(|root| root.1);
                self.ends[*k] = match (root, std::mem::take(&mut route.ending)) {
                    (Some(root), _) => root,
                    (None, Ending::Landed(_)) => {
                        route.distrust_landing();
                        return true;
                    }
                    (None, Ending::Circled { point, winding }) => End::Singular { point, winding },
                    (None, Ending::Diverged(slopes)) => End::Diverged(slopes),
                    (None, Ending::Lost) => End::Lost,
                };
                false
            });
        }
    }

    /// The paths at their starts, to be moved by hand with so many right bits.
    pub fn beginnings(&self, bits: usize) -> Vec<Path> {
        self.starts.iter().map(|start| Path::new(self.deformation, &self.target.shifts, start, bits)).collect()
    }

    pub fn those(&self, test: impl Fn(&End) -> bool) -> Vec<usize> {
        (0..self.ends.len()).filter(|&k| test(&self.ends[k])).collect()
    }

    fn groups(&self, wanted: fn(&End) -> bool, nearness: Nearness) -> Vec<Vec<usize>> {
        let points: Vec<_> =
            self.those(wanted).into_iter().filter_map(|k| Some((k, &self.ends[k].point()?.x))).collect();
        let agree = |a: usize, b: usize| {
            self.ends[a].point().zip(self.ends[b].point()).is_some_and(|(a, b)| a.agrees_finely(b))
        };
        nearness.groups(&points, &agree)
    }

    /// The paths with regular ends, in groups that have the same end.
    pub fn regular_groups(&self) -> Vec<Vec<usize>> {
        self.groups(|end| matches!(end, End::Regular { .. }), SAME_REGULAR)
    }

    pub fn singular_groups(&self) -> Vec<Vec<usize>> {
        self.groups(|end| matches!(end, End::Singular { .. }), SAME_SINGULAR)
    }

    /// The paths that share a regular root, and so have jumped.
    pub fn jumped(&self) -> Vec<usize> {
        self.regular_groups().into_iter().filter(|group| self.distinct && group.len() > 1).flatten().collect()
    }

    /// For each path, how many share its singular end; else 1.
    pub fn meeting(&self) -> Vec<usize> {
        let mut meeting = vec![1; self.ends.len()];
        self.singular_groups().iter().for_each(|group| group.iter().for_each(|&k| meeting[k] = group.len()));
        meeting
    }

    /// Counts the paths that end at a zero where none may be as divergent, with unknown slopes.
    pub fn leave_torus(&mut self) {
        let target = self.target;
        for (end, effort) in self.ends.iter_mut().zip(&mut self.efforts) {
            let is_excluded =
                |point: &Estimate| target.excludes(&target.cleaned(&point.x, (10.0 * point.error).max(1e-21)).0);
            if end.point().is_some_and(is_excluded) && target.root(end, 1, DOUBLE).is_none() {
                (*end, effort.depth) = (End::Diverged(Vec::new()), effort.depth.max(DOUBLE as f64));
            }
        }
    }
}
