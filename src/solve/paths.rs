//! Following every path to its end, again and with more precision where there is doubt.

use super::deflation::deflated;
use super::multiplicity::{Locally, local_structure};
use crate::homotopy::Vector;
use crate::homotopy::clusters::{clusters, coincide};
use crate::homotopy::deformation::Deformation;
use crate::homotopy::end::{End, Estimate};
use crate::homotopy::endgame::cauchy::{Effort, Endgame, Ending};
use crate::homotopy::endgame::tours::finish;
use crate::homotopy::polish::polish;
use crate::homotopy::prepare::SHORT;
use crate::number::{C64, DOUBLE};
use crate::numeric::pack::{DoubleDoubles, Pack};
use crate::numeric::precision::{LADDER, epsilon, with_pack};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// If no more paths than this diverge or end alone at a singular point, they are followed again in
/// double-double precision. That tells roots up to about 1e24 in size from infinity, not only up to 1e12.
const RECHECKED: usize = 64;
/// Roots can be as large as the coefficients are long. Above the first of these heights every path that diverges is
/// followed again, and above the second it must go as far out as that, or fail.
const HEIGHTS: [usize; 2] = [32, 70];
/// Big floats are slow, so they get at most this many paths times terms, and a tenth of it for a mere recheck.
const BIG_FLOAT_WORK: usize = 3000;
const ROUGH_LOOP: f64 = 1e-12;
/// Singular ends that differ by more than this are not compared further.
const SAME_SINGULAR: f64 = 1e-6;

/// What a singular point turned out to be.
#[derive(Clone)]
pub enum Nature {
    /// With its multiplicity, and refined.
    Isolated(usize, Estimate),
    NotIsolated,
    /// It solves only the square system, or has a zero where none may be.
    Elsewhere,
    /// Perhaps several roots that are close together.
    Unresolved,
}

/// A point that is no regular root, and the paths that end there.
pub struct Cluster {
    pub paths: Vec<usize>,
    pub winding: usize,
    pub nature: Nature,
}

pub struct Paths<'a> {
    pub deformation: &'a Deformation,
    pub starts: &'a [Vector],
    pub ends: Vec<End>,
    /// For each path, the steps that were tried, in all its runs.
    pub steps: Vec<usize>,
    pub efforts: Vec<Effort>,
    /// How many of the lost paths seemed to diverge, but could not be followed far enough.
    pub out_of_sight: usize,
}

impl<'a> Paths<'a> {
    pub fn new(deformation: &'a Deformation, starts: &'a [Vector]) -> Self {
        let (ends, steps) = (vec![End::Lost; starts.len()], vec![0; starts.len()]);
        let efforts = vec![Effort { bits: DOUBLE, ..Effort::default() }; starts.len()];
        Paths { deformation, starts, ends, steps, efforts, out_of_sight: 0 }
    }

    /// Follows the chosen paths from their starts.
    pub fn follow(&mut self, chosen: &[usize], bits: usize, caution: f64) {
        with_pack!(bits, P => self.follow_in::<P>(chosen, bits, caution, epsilon(bits).powf(0.6)));
    }

    fn follow_in<P: Pack>(&mut self, chosen: &[usize], bits: usize, caution: f64, tolerance: f64) {
        let target = &self.deformation.target;
        let pilot = |&k: &usize| (k, Endgame::<P::Scalar>::new(&self.starts[k], target.is_torus(), bits, tolerance));
        let mut active: Vec<_> = chosen.iter().map(pilot).collect();
        while !active.is_empty() {
            finish::<P>(self.deformation, active.iter_mut().map(|(_, pilot)| pilot).collect(), bits, caution);
            let unramified = active.iter().filter_map(|(k, pilot)| match &pilot.ending {
                Ending::Landed(point) | Ending::Circled { point, winding: 1 } => Some((*k, point)),
                _ => None,
            });
            let (numbers, points): (Vec<usize>, Vec<&Estimate>) = unramified.unzip();
            let mut roots = numbers.into_iter().zip(polish(target, &points)).peekable();
            active.retain_mut(|(k, pilot)| {
                self.steps[*k] += std::mem::take(&mut pilot.steps);
                self.efforts[*k] = pilot.effort();
                let root = roots.next_if(|root| root.0 == *k).and_then(|root| root.1);
                self.ends[*k] = match (root, std::mem::take(&mut pilot.ending)) {
                    (Some(root), _) => root,
                    (None, Ending::Landed(_)) => {
                        pilot.distrust_landing();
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

    pub fn those(&self, test: impl Fn(&End) -> bool) -> Vec<usize> {
        (0..self.ends.len()).filter(|&k| test(&self.ends[k])).collect()
    }

    /// The paths with regular or with singular ends, in groups that have the same end.
    pub fn groups(&self, regular: bool) -> Vec<Vec<usize>> {
        let wanted = self.ends.iter().enumerate().filter(|(_, end)| matches!(end, End::Regular { .. }) == regular);
        let (tolerance, floor) = if regular { (1e-19, 1e-3) } else { (SAME_SINGULAR, 1.0) };
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for near in clusters(wanted.filter_map(|(k, end)| Some((k, &end.point()?.x))), tolerance, floor) {
            let first = groups.len();
            for k in near {
                let agree = |group: &&mut Vec<usize>| {
                    self.ends[group[0]].point().zip(self.ends[k].point()).is_some_and(|(a, b)| a.agrees_finely(b))
                };
                match groups[first..].iter_mut().find(agree) {
                    Some(group) => group.push(k),
                    None => groups.push(vec![k]),
                }
            }
        }
        groups
    }

    /// For each path, how many share its singular end; else 1.
    pub fn meeting(&self) -> Vec<usize> {
        let mut meeting = vec![1; self.ends.len()];
        self.groups(false).iter().for_each(|group| group.iter().for_each(|&k| meeting[k] = group.len()));
        meeting
    }

    /// Counts the paths that end at a zero where none may be as divergent, with unknown slopes.
    pub fn leave_torus(&mut self) {
        let target = &self.deformation.target;
        for (end, effort) in self.ends.iter_mut().zip(&mut self.efforts) {
            let is_excluded =
                |point: &Estimate| target.excludes(&target.cleaned(&point.x, (10.0 * point.error).max(1e-21)).0);
            if end.point().is_some_and(is_excluded) && target.root(end, 1, DOUBLE).is_none() {
                (*end, effort.depth) = (End::Diverged(Vec::new()), effort.depth.max(DOUBLE as f64));
            }
        }
    }

    /// Whether so many paths may be followed in big floats.
    pub fn affords(&self, paths: usize) -> bool {
        paths * self.deformation.terms() <= BIG_FLOAT_WORK
    }

    /// The paths that seem to diverge, but may yet turn to a root as large as the coefficients are long.
    fn unproven(&self) -> Vec<usize> {
        let height = self.deformation.target.height;
        let mut paths = self.those(|end| height > HEIGHTS[1] && matches!(end, End::Diverged(_)));
        paths.retain(|&k| self.efforts[k].depth.max(self.efforts[k].size) < height as f64);
        paths
    }

    /// The paths that were lost, or that share a regular root and so have jumped.
    fn suspects(&self, distinct: bool) -> Vec<usize> {
        let shared = self.groups(true).into_iter().filter(|group| distinct && group.len() > 1).flatten();
        self.those(|end| matches!(end, End::Lost)).into_iter().chain(shared).collect()
    }

    /// After a first run in machine floats: follows doubtful paths again, with more and more precision.
    /// The starts are `distinct` if no two may end at one regular root. With `examined`, each singular
    /// point is refined to that many bits, and the clusters are returned.
    pub fn settle(&mut self, distinct: bool, examined: Option<usize>) -> Vec<Cluster> {
        let few = |paths: Vec<usize>| if paths.len() <= RECHECKED { paths } else { Vec::new() };
        let (shared, lonely): (Vec<_>, Vec<_>) = self.groups(false).into_iter().partition(|group| group.len() > 1);
        let divergent = self.those(|end| matches!(end, End::Diverged(_)));
        // A user's homotopy is not scaled, so it can reach modest roots very late.
        let hidden = self.deformation.target.height > HEIGHTS[0] || self.deformation.may_cross;
        let divergent = if hidden { divergent } else { few(divergent) };
        let seemed_divergent: FxHashSet<usize> = divergent.iter().copied().collect();
        let doubtful = [self.suspects(distinct), divergent, shared.concat(), few(lonely.concat())].concat();
        self.follow(&doubtful, LADDER[1], 3.0);
        // Very short steps for paths that jumped, and an easier endgame for those that were lost, since deflation refines.
        self.follow_in::<DoubleDoubles>(&self.suspects(distinct), LADDER[1], 300.0, ROUGH_LOOP);

        let mut clusters = self.examine(examined, Vec::new());
        for bits in LADDER[2..].iter().copied() {
            let unresolved =
                clusters.iter().filter(|cluster| matches!(cluster.nature, Nature::Unresolved) && examined.is_some());
            let mut again: Vec<usize> = self
                .suspects(distinct)
                .into_iter()
                .chain(unresolved.flat_map(|cluster| cluster.paths.clone()))
                .collect();
            // If not all can go again, those that once seemed to diverge are the least likely to give a root.
            if !self.affords(again.len()) {
                again.retain(|k| !seemed_divergent.contains(k) || !matches!(self.ends[*k], End::Lost));
            }
            // A root may be a small power of that size, which is looked into if it is cheap.
            let (divergent, unproven) = (self.those(|end| matches!(end, End::Diverged(_))), self.unproven());
            if 4 * self.deformation.target.height > bits / 2 + 64 && self.affords(10 * divergent.len()) {
                again.extend(divergent);
            } else if self.affords(again.len() + unproven.len()) {
                again.extend(unproven);
            }
            if again.is_empty() || !self.affords(again.len()) {
                break;
            }
            // A rough loop can stop short of a multiple root whose other paths were lost, and seem to end on a curve.
            let curves = clusters.iter().filter(|cluster| matches!(cluster.nature, Nature::NotIsolated));
            let mut rough: Vec<usize> = curves.flat_map(|cluster| cluster.paths.clone()).collect();
            rough.retain(|&k| self.ends[k].point().is_some_and(|point| point.error >= ROUGH_LOOP));
            if self.affords(again.len() + rough.len()) {
                again.extend(rough);
            }
            self.follow(&again, bits, 3.0);
            clusters.retain(|cluster| !again.contains(&cluster.paths[0]));
            clusters = self.examine(examined, clusters);
        }
        for k in self.unproven() {
            (self.ends[k], self.out_of_sight) = (End::Lost, self.out_of_sight + 1);
        }
        clusters
    }

    /// The singular ends as clusters. Those in `known` that have gained no path keep their verdict.
    pub fn examine(&self, bits: Option<usize>, known: Vec<Cluster>) -> Vec<Cluster> {
        let cluster = |paths: Vec<usize>| {
            let ends = paths.iter().filter_map(|&k| {
                if let End::Singular { point, winding } = &self.ends[k] { Some((point, *winding)) } else { None }
            });
            let (best, winding) = (
                ends.clone().map(|end| end.0).min_by(|a, b| a.error.total_cmp(&b.error))?,
                ends.map(|end| end.1).max()?,
            );
            let earlier = known.iter().find(|cluster| cluster.paths == paths).map(|cluster| cluster.nature.clone());
            Some(Cluster {
                nature: earlier.unwrap_or_else(|| self.nature(best, paths.len(), winding, bits)),
                paths,
                winding,
            })
        };
        self.groups(false).into_par_iter().filter_map(cluster).collect()
    }

    fn nature(&self, point: &Estimate, paths: usize, winding: usize, bits: Option<usize>) -> Nature {
        let target = &self.deformation.target;
        let error = (10.0 * point.error).max(1e-28);
        let (x, residual) = target.cleaned(&point.x, error);
        let (solves, square) = (residual <= target.tolerance(error), !target.is_overdetermined());
        if !solves && !square {
            return Nature::Elsewhere;
        } else if target.excludes(&x) {
            // With long coefficients, what looks like a zero may be a tiny coordinate.
            let bits = bits.filter(|_| target.height > SHORT && paths > 1);
            let refined = bits.and_then(|bits| deflated(&target.system, point, paths, target.deflation_bits(bits)));
            if refined.and_then(|point| target.root(&End::Singular { point, winding }, paths, DOUBLE)).is_none() {
                return Nature::Elsewhere;
            }
        }
        let Some(bits) = bits.filter(|_| solves && paths >= winding) else { return Nature::Unresolved };
        let rounded: Vec<C64> = x.iter().map(|z| z.to_c64()).collect();
        // In machine floats, roots that are very close count towards the multiplicity too.
        let is_close = |end: &&End| end.point().is_some_and(|other| coincide(&point.x, &other.x, SAME_SINGULAR, 1.0));
        let nearby = if paths > 1 { self.ends.iter().filter(is_close).count() } else { paths };
        let structure = local_structure(&target.system, &rounded, point.error, nearby);
        let multiplicity = match structure {
            Locally::Unbounded => return Nature::NotIsolated,
            // An isolated root of a square system draws as many paths as its multiplicity.
            Locally::Isolated(multiplicity) if square && multiplicity == nearby && paths > 1 => paths,
            Locally::Isolated(multiplicity) if !square && multiplicity > 1 && nearby == paths => multiplicity,
            Locally::Isolated(_) | Locally::Undecided => return Nature::Unresolved,
        };
        // Extra equations in floats hold only to their own precision, so there the square system decides.
        let system = if target.given.is_some() && !square { &target.square } else { &target.system };
        let refined = deflated(system, point, paths, target.deflation_bits(bits));
        let rounding = || target.given.is_some() && point.error < 1e-17;
        match refined {
            Some(point) => Nature::Isolated(multiplicity, point),
            // Rounded coefficients split a multiple root by less than the loop could see.
            None if rounding() => Nature::Isolated(multiplicity, point.clone()),
            // Deflation cannot tell a root from one so close beside it, but the finest loop can.
            None if nearby > paths && point.error < 1e-100 => Nature::Isolated(multiplicity, point.clone()),
            None => Nature::Unresolved,
        }
    }
}
