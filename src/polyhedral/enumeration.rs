//! The search for the cones of a prevariety, as units of work.

use super::bits;
use super::cone::{self, Cone};
use super::dominance::{Condition, PointGroup};
use super::half_open::PendingCone;
use super::piece::RaySet;
use super::points::PointTable;
use super::search::ConeSearch;
use super::support::{Support, upright};
use super::word::{Overflow, Word, exactly, integers, restrict};
use crate::job::{self, Packed, Subtrees, Work};
use crate::linalg::lattice::Rows;
use crate::number::IBig;
use crate::poly::symmetry::Permutation;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// The cones that the first unit of work visits.
const FIRST_BUDGET: usize = 8;

/// How much of a prevariety is wanted.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Whole,
    /// The cones on which the first coordinate is somewhere positive, and their faces.
    Positive,
    /// The same, cut off where the first coordinate is negative.
    UpperHalf,
}

#[derive(Serialize, Deserialize)]
pub struct Enumeration {
    pub n: usize,
    /// A basis of the weights that are orthogonal to the lineality space and to each support of two points.
    pub space: Rows,
    /// The other supports, and then the segment that bounds the upper half space, if that is the part to be found.
    supports: Vec<Support>,
    symmetries: Vec<Permutation>,
    pub part: Part,
    #[serde(skip)]
    tables: Tables,
}

/// What each rank works out once.
#[derive(Default)]
struct Tables {
    small: OnceLock<PointTable<i64>>,
    large: OnceLock<PointTable<IBig>>,
    group: OnceLock<PointGroup>,
}

/// A cone of the fan, of which the branch claims some faces.
#[derive(Serialize, Deserialize)]
pub struct Leaf {
    pub rays: RaySet,
    /// Beyond that of the lineality space.
    pub dimension: usize,
    pub branch: Vec<Condition>,
}

#[derive(Serialize, Deserialize)]
pub struct Leaves {
    pub rays: Rows,
    pub cones: Vec<Leaf>,
}

/// The leaves of a unit of work, which the first rank keeps without reading them.
#[derive(Serialize, Deserialize)]
pub struct LeafBatch {
    pub count: usize,
    pub dimension: usize,
    pub leaves: Packed<Leaves>,
}

impl From<Leaves> for LeafBatch {
    fn from(leaves: Leaves) -> Self {
        let dimension = leaves.cones.iter().map(|leaf| leaf.dimension).max().unwrap_or(0);
        LeafBatch { count: leaves.cones.len(), dimension, leaves: Packed::new(&leaves) }
    }
}

/// Cuts a basis down to one of the weights that are constant on a segment.
fn restrict_to<W: Word>(basis: &mut Vec<Vec<W>>, a: &[i64], b: &[i64]) -> Result<(), Overflow> {
    restrict(basis, &a.iter().zip(b).map(|(a, b)| W::from(a - b)).collect::<Vec<_>>()).map(drop)
}

impl Enumeration {
    /// Where rays cannot choose among the supports, they are taken in this order.
    pub fn new(n: usize, supports: &[Support], complement: &Rows, symmetries: &[Permutation], part: Part) -> Self {
        let (segments, mut supports): (Vec<_>, Vec<_>) =
            supports.iter().cloned().partition(|support| support.len() == 2);
        let mut space = complement.clone();
        segments.iter().for_each(|segment| drop(restrict_to(&mut space, &segment[0], &segment[1])));
        supports.extend((part == Part::UpperHalf).then(|| upright(n)));
        Enumeration { n, space, supports, symmetries: symmetries.to_vec(), part, tables: Tables::default() }
    }

    /// The number of supports that need two lowest points.
    fn required(&self) -> usize {
        self.supports.len() - usize::from(self.part == Part::UpperHalf)
    }

    fn small(&self) -> &PointTable<i64> {
        self.tables.small.get_or_init(|| PointTable::new(&self.supports))
    }

    pub fn large(&self) -> &PointTable<IBig> {
        self.tables.large.get_or_init(|| PointTable::new(&self.supports))
    }

    pub fn group(&self) -> &PointGroup {
        self.tables.group.get_or_init(|| PointGroup::new(self.n, &self.supports, &self.symmetries))
    }

    /// The cone that the search begins with. There is none if a support is a single point.
    pub fn whole(&self) -> Option<PendingCone> {
        let (mut lineality, mut rays, mut walls) = (self.space.clone(), Rows::new(), vec![0; self.small().words]);
        if self.part == Part::UpperHalf {
            let half = Cone::bounded(self.n, &self.space, &[integers(&upright(self.n)[1])]).ok()?;
            (lineality, rays) = (half.lines(), (0..half.len()).map(|r| half.ray(r).to_vec()).collect());
            bits::insert(&mut walls, self.small().inequalities.len() - 1);
        }
        self.supports.iter().all(|support| support.len() > 1).then_some(PendingCone {
            lineality,
            rays,
            walls,
            branch: Vec::new(),
        })
    }

    /// The sets of the lowest points for some weights, one after the other.
    pub fn lowest(&self, rays: &[Vec<IBig>]) -> Vec<u64> {
        exactly(|| self.small().lowest_for(rays), || self.large().lowest_for(rays))
    }

    /// For each leaf, the sets of the lowest points for its rays.
    pub fn for_each_leaf(&self, leaves: &Leaves, mut visit: impl FnMut(&Leaf, &[&[u64]])) {
        let (lowest, words) = (self.lowest(&leaves.rays), self.words());
        for leaf in &leaves.cones {
            job::poll();
            visit(leaf, &leaf.rays.iter().map(|&r| &lowest[r as usize * words..][..words]).collect::<Vec<_>>());
        }
    }

    /// The length of a set of points.
    pub fn words(&self) -> usize {
        self.small().words
    }

    fn search<W: Word>(
        &self,
        points: &PointTable<W>,
        unit: &Subtrees<PendingCone>,
    ) -> Result<(LeafBatch, Vec<Subtrees<PendingCone>>), Overflow> {
        let mut search = ConeSearch::new(self.n, points, self.required(), Some(self.group()), self.part != Part::Whole);
        let (mut rays, mut cones) = (IndexSet::<Vec<W>, FxBuildHasher>::default(), Vec::new());
        let left = unit.try_map(|cone| search.subdivider.resume(cone))?.search(FIRST_BUDGET, |cone, stack| {
            if let Some(leaf) = search.visit(cone, stack)? {
                let number =
                    |ray: &[W]| rays.get_index_of(ray).unwrap_or_else(|| rays.insert_full(ray.to_vec()).0) as u32;
                let dimension = cone::dimension(leaf.lowest(points.words), &mut vec![0; points.words]);
                cones.push(Leaf { rays: leaf.rays().map(number).collect(), dimension, branch: leaf.branch });
            }
            Ok(())
        })?;
        let left = left.iter().map(|unit| unit.try_map(|cone| Ok(cone.pending()))).collect::<Result<_, _>>()?;
        Ok((Leaves { rays: rays.iter().map(|ray| integers(ray)).collect(), cones }.into(), left))
    }

    /// Whether the cone of this dimension, with these lowest points, lies in no other. The cones around it are those of the prevariety of
    /// its initial forms.
    pub fn is_maximal<W: Word>(&self, space: &[Vec<W>], lowest: &[u64], dimension: usize) -> Result<bool, Overflow> {
        let (mut lineality, mut initial) = (space.to_vec(), Vec::<Support>::new());
        for (support, polytope) in self.supports.iter().zip(&self.small().polytopes).take(self.required()) {
            let mut face = Vec::new();
            polytope.for_each_in(lowest, |point| face.push(&support[point - polytope.points.start]));
            match face[..] {
                [a, b] => restrict_to(&mut lineality, a, b)?,
                _ => initial.push(face.into_iter().cloned().collect()),
            }
            if lineality.len() == dimension {
                return Ok(true);
            }
        }
        job::sort_by_key(&mut initial, Vec::len);
        let points = PointTable::<W>::new(&initial);
        let mut search = ConeSearch::new(self.n, &points, initial.len(), None, false);
        let mut stack = vec![search.subdivider.linear_space(lineality)?];
        while let Some(cone) = stack.pop() {
            if search.visit(cone, &mut stack)?.is_some_and(|leaf| !leaf.members.is_empty()) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Work for Enumeration {
    type Unit = Packed<Subtrees<PendingCone>>;
    type Output = LeafBatch;

    fn name() -> String {
        "half-open cones".into()
    }

    fn run(&self, unit: Self::Unit) -> (LeafBatch, Vec<Self::Unit>) {
        let unit = unit.unpack();
        let (batch, left) = exactly(|| self.search(self.small(), &unit), || self.search(self.large(), &unit));
        (batch, left.iter().map(Packed::new).collect())
    }

    fn count(batch: &LeafBatch) -> usize {
        batch.count
    }
}
