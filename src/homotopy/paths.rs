//! Following every path to a verdict, again and more carefully where there is doubt.

use super::Vector;
use super::clusters::clusters;
use super::endgame::{Endgame, Ending};
use super::family::Linear;
use super::pack::{DoubleDoubles, Doubles, Pack};
use super::polish::{Regular, polish};
use super::prepare::Prepared;
use super::start::start_system;
use super::tracker::{Pilot, track};
use crate::job::Seed;
use crate::number::ComplexDd;

/// If no more paths than this diverge, all are followed again in double-double precision, which
/// tells roots up to about 1e24 in size from infinity, and not only those up to 1e12.
const RECHECKED_DIVERGENT: usize = 64;
/// The ends of loops that differ by less than this are one point.
const SAME_SINGULAR: f64 = 1e-7;

/// A point that is no regular root, and the paths that end there.
pub struct Cluster {
    pub x: Vector,
    pub error: f64,
    pub paths: usize,
    pub winding: usize,
}

pub struct Ends {
    pub regular: Vec<Regular>,
    pub singular: Vec<Cluster>,
    /// The paths with no end of their own.
    pub lost: usize,
    pub total: usize,
}

struct Path {
    pilot: Endgame,
    regular: Option<Regular>,
}

struct Paths<'a> {
    prepared: &'a Prepared,
    start: Vec<ComplexDd>,
    paths: Vec<Path>,
}

impl Paths<'_> {
    /// Follows the chosen paths from the start.
    fn follow<P: Pack>(&mut self, chosen: &[bool], caution: f64) {
        let mut active: Vec<&mut Path> = self.paths.iter_mut().zip(chosen).filter(|p| *p.1).map(|p| p.0).collect();
        active.iter_mut().for_each(|path| path.pilot.restart());
        while !active.is_empty() {
            let mut pilots: Vec<_> = active.iter_mut().map(|path| &mut path.pilot as &mut dyn Pilot).collect();
            track(&self.prepared.shape, || Linear::<P>::new(&self.start, &self.prepared.target), &mut pilots, caution);
            let unramified =
                |path: &'_ Path| matches!(path.pilot.ending, Ending::Landed(_) | Ending::Circled { winding: 1, .. });
            active.iter_mut().for_each(|path| path.regular = None);
            active.retain(|path| unramified(path));
            let ends: Vec<&Vector> = active.iter().filter_map(|path| path.end()).collect();
            let roots = polish(self.prepared, &ends);
            active.iter_mut().zip(roots).for_each(|(path, root)| path.regular = root);
            active.retain(|path| path.regular.is_none() && matches!(path.pilot.ending, Ending::Landed(_)));
            active.iter_mut().for_each(|path| path.pilot.distrust_landing());
        }
    }

    fn regular_groups(&self) -> Vec<Vec<usize>> {
        clusters(
            self.paths.iter().enumerate().filter_map(|(k, path)| Some((k, &path.regular.as_ref()?.x))),
            1e-19,
            1e-3,
        )
    }

    fn singular_groups(&self) -> Vec<Vec<usize>> {
        let singular = self.paths.iter().enumerate().filter(|(_, path)| path.regular.is_none());
        clusters(singular.filter_map(|(k, path)| Some((k, path.end()?))), SAME_SINGULAR, 1.0)
    }

    /// The paths that were lost, or that share a regular root and so have jumped.
    fn suspects(&self) -> Vec<bool> {
        let mut suspects: Vec<bool> = self.paths.iter().map(|path| matches!(path.pilot.ending, Ending::Lost)).collect();
        self.regular_groups().iter().filter(|group| group.len() > 1).flatten().for_each(|&k| suspects[k] = true);
        suspects
    }
}

impl Path {
    fn end(&self) -> Option<&Vector> {
        match &self.pilot.ending {
            Ending::Landed(end) | Ending::Circled { end, .. } => Some(end),
            Ending::Diverged | Ending::Lost => None,
        }
    }
}

/// Where the paths to the square system end.
pub fn follow_all(prepared: &Prepared, seed: Seed) -> Ends {
    let start = start_system(&prepared.shape, seed);
    let torus = !prepared.invertible.contains(&false);
    let paths: Vec<Path> =
        start.solutions.into_iter().map(|x| Path { pilot: Endgame::new(x, torus), regular: None }).collect();
    let total = paths.len();
    let mut all = Paths { prepared, start: start.coefficients, paths };
    all.follow::<Doubles>(&vec![true; total], 1.0);

    let mut doubtful = all.suspects();
    let divergent: Vec<usize> = (0..total).filter(|&k| matches!(all.paths[k].pilot.ending, Ending::Diverged)).collect();
    divergent.iter().filter(|_| divergent.len() <= RECHECKED_DIVERGENT).for_each(|&k| doubtful[k] = true);
    // Several paths with one end may be a multiple root, or roots that are close together.
    all.singular_groups().iter().filter(|group| group.len() > 1).flatten().for_each(|&k| doubtful[k] = true);
    all.follow::<DoubleDoubles>(&doubtful, 3.0);
    all.follow::<DoubleDoubles>(&all.suspects(), 300.0);

    let (regular, singular) = (all.regular_groups(), all.singular_groups());
    let cluster = |group: &Vec<usize>| {
        let ends = group.iter().filter_map(|&k| match &all.paths[k].pilot.ending {
            Ending::Circled { end, winding, error } => Some((end, *winding, *error)),
            _ => None,
        });
        let (x, _, error) = ends.clone().min_by(|a, b| a.2.total_cmp(&b.2))?;
        Some(Cluster { x: x.clone(), error, paths: group.len(), winding: ends.map(|end| end.1).max()? })
    };
    let lost = all.paths.iter().filter(|path| matches!(path.pilot.ending, Ending::Lost)).count();
    Ends {
        singular: singular.iter().filter_map(cluster).collect(),
        lost: start.lost + lost + regular.iter().map(|group| group.len() - 1).sum::<usize>(),
        regular: regular.iter().filter_map(|group| all.paths[group[0]].regular.take()).collect(),
        total: total + start.lost,
    }
}
