//! The ladder: which paths are followed again, and with how many bits. It chooses what to try, and decides nothing.

use super::end::End;
use super::paths::{Pass, Paths};
use super::prepare::spread;
use super::singular::{Cluster, Finding};
use crate::homotopy::endgame::tropism::{Divergent, tropisms};
use crate::number::lanes::precision::PRECISIONS;
use crate::number::{ComplexDd, DOUBLE};

/// So many paths cost little in double-double precision.
pub const FEW: usize = 64;
/// Roots can be as large as the coefficients are long. Above the first of these heights machine floats see too little
/// of a path that diverges, and above the second double-doubles do.
const HEIGHTS: [usize; 2] = [32, 70];
/// Without a count to show that a root is missing, a late rung takes at most this many paths times terms.
const ALLOWANCE: usize = 3000;
/// The error of a loop that is only to come near enough for deflation.
const ROUGH_LOOP: f64 = 1e-12;

/// A reason to follow a path again.
#[derive(Clone, Copy, PartialEq)]
enum Suspicion {
    Lost,
    /// Lost, but it did not seem to diverge before, so it is likely to give a root.
    LostOnTheWayIn,
    /// It shares a regular root.
    Jumped,
    /// It diverges, but may turn to a large root.
    Diverged,
    /// It diverges, but has not gone as far out as the coefficients are long.
    Nearsighted,
    /// The same where a root may be a small power of that size.
    Distant,
    /// It shares a singular end.
    Meeting,
    /// It is alone at a singular end, as on a curve.
    Lone,
    /// Its singular end may be several close roots.
    Unresolved,
    /// Small terms of a user's homotopy put branch points nearer to its end than its loop could see.
    Coarse,
    /// A rough loop can stop short of a multiple root whose other paths were lost, and seem to end on a curve.
    Rough,
}

pub struct Rung {
    pub pass: Pass,
    /// From the most urgent down.
    suspicions: &'static [Suspicion],
    /// Whether it is late: singular ends have been examined before it, and it takes only what it can afford.
    pub is_late: bool,
}

const fn late(bits: usize) -> Rung {
    use Suspicion::*;
    let suspicions = &[LostOnTheWayIn, Jumped, Unresolved, Coarse, Lost, Distant, Nearsighted, Rough];
    Rung { pass: Pass { bits, caution: 3.0, loop_error: None }, suspicions, is_late: true }
}

pub const LADDER: [Rung; 6] = [
    Rung {
        pass: Pass { bits: ComplexDd::BITS, caution: 3.0, loop_error: None },
        suspicions: &[Suspicion::Lost, Suspicion::Jumped, Suspicion::Diverged, Suspicion::Meeting, Suspicion::Lone],
        is_late: false,
    },
    // Very short steps for paths that jumped, and an easier endgame for those that were lost.
    Rung {
        pass: Pass { bits: ComplexDd::BITS, caution: 300.0, loop_error: Some(ROUGH_LOOP) },
        suspicions: &[Suspicion::Lost, Suspicion::Jumped],
        is_late: false,
    },
    late(PRECISIONS[1]),
    late(PRECISIONS[2]),
    late(PRECISIONS[3]),
    late(PRECISIONS[4]),
];

impl Paths<'_> {
    fn affords(&self, paths: usize) -> bool {
        paths * self.deformation.terms() <= ALLOWANCE
    }

    fn divergent(&self) -> Vec<usize> {
        self.those(|end| matches!(end, End::Diverged(_)))
    }

    /// The paths that seem to diverge, but may yet turn to a root as large as the coefficients are long.
    pub fn nearsighted(&self) -> Vec<usize> {
        let (height, mut paths) = (self.target.height, self.divergent());
        paths.retain(|&k| height > HEIGHTS[1] && self.efforts[k].depth.max(self.efforts[k].size) < height as f64);
        paths
    }

    fn suspects(&self, suspicion: Suspicion, bits: usize, clusters: &[Cluster]) -> Vec<usize> {
        let when = |holds: bool, paths: Vec<usize>| if holds { paths } else { Vec::new() };
        let of_clusters = |test: &dyn Fn(&Cluster) -> bool| -> Vec<usize> {
            clusters.iter().filter(|cluster| test(cluster)).flat_map(|cluster| cluster.paths.clone()).collect()
        };
        let of_groups = |test: fn(usize) -> bool| -> Vec<usize> {
            self.singular_groups().into_iter().filter(|group| test(group.len())).flatten().collect()
        };
        let (height, is_users) = (self.target.height, self.deformation.may_cross);
        let lost = || self.those(|end| matches!(end, End::Lost));
        match suspicion {
            Suspicion::Lost => lost(),
            Suspicion::LostOnTheWayIn => lost().into_iter().filter(|&k| self.diverged_in[k] == 0).collect(),
            Suspicion::Jumped => self.jumped(),
            Suspicion::Diverged => {
                // A user's homotopy is not scaled, so it can reach modest roots very late.
                let paths = self.divergent();
                when(paths.len() <= FEW || height > HEIGHTS[0] || is_users, paths)
            }
            Suspicion::Nearsighted => when(bits > ComplexDd::BITS, self.nearsighted()),
            Suspicion::Distant => {
                let paths = self.divergent();
                when(bits > ComplexDd::BITS && 4 * height > bits / 2 + 64 && self.affords(10 * paths.len()), paths)
            }
            Suspicion::Meeting => of_groups(|paths| paths > 1),
            Suspicion::Lone => {
                let paths = of_groups(|paths| paths == 1);
                when(paths.len() <= FEW, paths)
            }
            Suspicion::Unresolved => of_clusters(&|cluster| matches!(cluster.finding, Finding::Unresolved)),
            Suspicion::Coarse if is_users && self.target.given.is_none() => {
                let fine_structure = 2.0 * spread(&self.deformation.system) as f64;
                of_clusters(&|cluster| Pass::SIGHT * (self.efforts[cluster.paths[0]].bits as f64) < fine_structure)
            }
            Suspicion::Coarse => Vec::new(),
            Suspicion::Rough => of_clusters(&|cluster| {
                let is_rough = |&k: &usize| self.ends[k].point().is_some_and(|point| point.error >= ROUGH_LOOP);
                matches!(cluster.finding, Finding::NotIsolated) && cluster.paths.iter().any(is_rough)
            }),
        }
    }

    /// The paths for a rung, where nothing says whether a root is missing.
    pub fn doubtful(&self, rung: &Rung, clusters: &[Cluster]) -> Vec<usize> {
        let (mut chosen, mut is_chosen) = (Vec::new(), vec![false; self.ends.len()]);
        // The user of a homotopy asked for the end of each path, and double-doubles are not slow.
        let is_free = !rung.is_late || self.deformation.may_cross && rung.pass.bits <= ComplexDd::BITS;
        for &suspicion in rung.suspicions {
            let mut paths = self.suspects(suspicion, rung.pass.bits, clusters);
            paths.retain(|&k| !is_chosen[k] && (!rung.is_late || self.efforts[k].bits < rung.pass.bits));
            let is_pointless = suspicion == Suspicion::Rough && chosen.is_empty();
            if !is_pointless && (is_free || self.affords(chosen.len() + paths.len())) {
                paths.iter().for_each(|&k| is_chosen[k] = true);
                chosen.extend(paths);
            }
        }
        chosen
    }

    /// The paths for a rung, where a root is known to be missing: all that have none of their own.
    pub fn unaccounted(&self, rung: &Rung) -> Vec<usize> {
        if rung.pass.loop_error.is_some() {
            return self.doubtful(rung, &[]);
        }
        let mut paths = [self.those(|end| !matches!(end, End::Regular { .. })), self.jumped()].concat();
        paths.retain(|&k| self.efforts[k].bits < rung.pass.bits);
        paths
    }

    /// For each path that diverged and is `wanted`, its tropism with the winding number first, if a loop shows it.
    pub fn tropisms(&self, wanted: &dyn Fn(usize) -> bool) -> Vec<Option<Vec<i64>>> {
        /// The loops of a path take about this many times the work of following it.
        const LOOP_WORK: usize = 50;
        let mut found = vec![None; self.ends.len()];
        for bits in PRECISIONS.into_iter().filter(|&bits| bits > DOUBLE) {
            let (mut numbers, mut paths) = (Vec::new(), Vec::new());
            for (k, end) in self.ends.iter().enumerate().filter(|&(k, _)| wanted(k) && found[k].is_none()) {
                if let End::Diverged(slopes) = end
                    && (bits == ComplexDd::BITS || self.efforts[k].bits == bits)
                {
                    numbers.push(k);
                    paths.push(Divergent { start: &self.starts[k], effort: self.efforts[k], slopes });
                }
            }
            if bits == ComplexDd::BITS || self.affords(LOOP_WORK * paths.len()) {
                numbers.into_iter().zip(tropisms(self.deformation, &paths, bits)).for_each(|(k, v)| found[k] = v);
            }
        }
        found
    }
}
