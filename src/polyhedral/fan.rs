//! A polyhedral fan, as some of its cones and all their faces.

use super::convex::ConvexCone;
use super::piece::{Piece, RaySet, faces, is_subset, mapped};
use super::support::Support;
use crate::linalg::lattice::Rows;
use crate::number::IBig;
use crate::poly::symmetry::{Permutation, orbit, permuted};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// A cone of a fan that comes from no supports.
#[derive(Debug)]
pub struct ListedCone {
    pub cone: ConvexCone,
    pub multiplicity: Option<IBig>,
}

#[derive(Debug)]
pub struct Fan {
    ambient: usize,
    supports: Vec<Support>,
    lineality: Rows,
    rays: Rows,
    pieces: Vec<Piece>,
    /// Whether it is only a part of the prevariety of the supports.
    partial: bool,
    /// One for each piece, if it comes from no supports.
    listed: Option<Vec<ListedCone>>,
    cones: OnceLock<Vec<Vec<RaySet>>>,
}

impl Fan {
    pub(super) fn new(
        ambient: usize,
        supports: Vec<Support>,
        lineality: Rows,
        rays: Rows,
        mut pieces: Vec<Piece>,
    ) -> Fan {
        let mut sorted: Vec<(Vec<IBig>, usize)> = rays.into_iter().zip(0..).collect();
        sorted.sort();
        let mut numbers = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|((_, old), new)| numbers[*old] = new);
        pieces.iter_mut().for_each(|piece| *piece = piece.renumbered(&numbers));
        let rays = sorted.into_iter().map(|(ray, _)| ray).collect();
        Fan { ambient, supports, lineality, rays, pieces, partial: false, listed: None, cones: OnceLock::new() }
    }

    pub(super) fn bounded_by(self, cones: Vec<ListedCone>) -> Fan {
        Fan { listed: Some(cones), ..self }
    }

    pub fn ambient_dimension(&self) -> usize {
        self.ambient
    }

    /// Primitive, orthogonal to the lineality space, and sorted.
    pub fn rays(&self) -> &Rows {
        &self.rays
    }

    /// A lattice basis of the lineality space; none for the empty fan.
    pub fn lineality(&self) -> &[Vec<IBig>] {
        if self.pieces.is_empty() { &[] } else { &self.lineality }
    }

    /// `None` for the empty fan.
    pub fn dimension(&self) -> Option<usize> {
        Some(self.pieces.iter().map(|piece| piece.dimension).max()? + self.lineality.len())
    }

    /// All cones, by their dimension beyond that of the lineality space.
    pub fn cones(&self) -> &[Vec<RaySet>] {
        self.cones.get_or_init(|| faces(&self.pieces))
    }

    pub fn f_vector(&self) -> Vec<usize> {
        self.cones().iter().map(Vec::len).collect()
    }

    /// The cones that lie in no other, sorted.
    pub fn maximal_cones(&self) -> Vec<RaySet> {
        let mut around: Vec<Vec<&RaySet>> = vec![Vec::new(); self.rays.len()];
        for piece in &self.pieces {
            piece.rays.iter().for_each(|&ray| around[ray as usize].push(&piece.rays));
        }
        let is_maximal =
            |cone: &&RaySet| match cone.iter().map(|&ray| &around[ray as usize]).min_by_key(|list| list.len()) {
                Some(others) => !others.iter().any(|other| other.len() > cone.len() && is_subset(cone, other)),
                None => self.rays.is_empty(),
            };
        let mut cones: Vec<RaySet> = self.pieces.iter().map(|piece| &piece.rays).filter(is_maximal).cloned().collect();
        cones.sort();
        cones.dedup();
        cones
    }

    /// The maximal cones in their order, if they have multiplicities.
    pub fn weighted_cones(&self) -> Option<Vec<(&ConvexCone, &IBig)>> {
        let listed: FxHashMap<&RaySet, &ListedCone> =
            self.pieces.iter().map(|piece| &piece.rays).zip(self.listed.as_ref()?).collect();
        self.maximal_cones()
            .iter()
            .map(|rays| Some((&listed[rays].cone, listed[rays].multiplicity.as_ref()?)))
            .collect()
    }

    pub fn multiplicities(&self) -> Option<Vec<IBig>> {
        Some(self.weighted_cones()?.into_iter().map(|(_, multiplicity)| multiplicity.clone()).collect())
    }

    /// One maximal cone of each orbit of a group that fixes the fan.
    pub fn representatives(&self, generators: &[Permutation]) -> Vec<ConvexCone> {
        let position = |ray: Vec<IBig>| self.rays.binary_search(&ray).expect("the group fixes the fan");
        let actions: Vec<Permutation> =
            generators.iter().map(|g| self.rays.iter().map(|ray| position(permuted(ray, g))).collect()).collect();
        let image = |cone: &RaySet, action: &Permutation| {
            let mut image: RaySet = cone.iter().map(|&ray| action[ray as usize] as u32).collect();
            image.sort_unstable();
            image
        };
        let (mut cones, mut seen) = (self.maximal_cones(), FxHashSet::default());
        cones.retain(|cone| {
            let is_first = !seen.contains(cone);
            seen.extend(is_first.then(|| orbit(cone, &actions, image)).into_iter().flatten());
            is_first
        });
        let rays = |cone: &RaySet| cone.iter().map(|&ray| self.rays[ray as usize].clone()).collect::<Rows>();
        crate::job::parallel_map(&cones, |cone| ConvexCone::from_rays(self.ambient, &self.lineality, &rays(cone)))
    }

    /// The pieces that are maximal cones.
    fn maximal_pieces(&self) -> Vec<&Piece> {
        let mut maximal: FxHashSet<RaySet> = self.maximal_cones().into_iter().collect();
        self.pieces.iter().filter(|piece| maximal.remove(&piece.rays)).collect()
    }

    /// The fan of all images of its cones under a group.
    pub(super) fn with_images(self, generators: &[Permutation]) -> Fan {
        let mut rays: IndexSet<Vec<IBig>> = self.rays.iter().cloned().collect();
        let mut actions: Vec<Vec<u32>> = vec![Vec::new(); generators.len()];
        for next in 0.. {
            let Some(ray) = rays.get_index(next).cloned() else { break };
            actions
                .iter_mut()
                .zip(generators)
                .for_each(|(action, g)| action.push(rays.insert_full(permuted(&ray, g)).0 as u32));
        }
        let identity: Vec<u32> = (0..rays.len() as u32).collect();
        let mut pieces: Vec<Piece> = self.maximal_pieces().iter().map(|piece| piece.renumbered(&identity)).collect();
        let mut seen: FxHashSet<RaySet> = pieces.iter().map(|piece| piece.rays.clone()).collect();
        for next in 0.. {
            let Some(piece) = pieces.get(next) else { break };
            crate::job::poll();
            let new = actions.iter().filter(|action| seen.insert(mapped(&piece.rays, action)));
            pieces.extend(new.map(|action| piece.renumbered(action)).collect::<Vec<_>>());
        }
        Fan::new(self.ambient, self.supports, self.lineality, rays.into_iter().collect(), pieces)
    }

    /// The cones on which the first coordinate is somewhere positive, and their faces.
    pub fn positive_part(self) -> Fan {
        if self.lineality.iter().any(|line| !line[0].is_zero()) {
            return self;
        }
        let mut kept = self.maximal_pieces();
        kept.retain(|piece| piece.rays.iter().any(|&ray| self.rays[ray as usize][0] > IBig::ZERO));
        let used: IndexSet<u32> = kept.iter().flat_map(|piece| piece.rays.clone()).collect();
        let numbers: Vec<u32> =
            (0..self.rays.len() as u32).map(|ray| used.get_index_of(&ray).unwrap_or(0) as u32).collect();
        let pieces = kept.iter().map(|piece| piece.renumbered(&numbers)).collect();
        let rays = used.iter().map(|&ray| self.rays[ray as usize].clone()).collect();
        Fan { partial: true, ..Fan::new(self.ambient, self.supports, self.lineality, rays, pieces) }
    }

    /// A point in the relative interior of a cone: the sum of its rays.
    pub fn interior(&self, cone: &[u32]) -> Vec<IBig> {
        (0..self.ambient).map(|j| cone.iter().map(|&ray| &self.rays[ray as usize][j]).sum()).collect()
    }

    /// Multiplicities count where both have them.
    pub fn equals(&self, other: &Fan) -> bool {
        (self.ambient, self.lineality(), &self.rays) == (other.ambient, other.lineality(), &other.rays)
            && self.cones() == other.cones()
            && self.multiplicities().zip(other.multiplicities()).is_none_or(|(own, theirs)| own == theirs)
    }

    /// For each support, the positions of the points on which a weight is least.
    fn lowest(&self, weight: &[IBig]) -> Vec<Vec<u32>> {
        let lowest = |support: &Support| {
            let values: Vec<IBig> = support.iter().map(|p| p.iter().zip(weight).map(|(e, w)| w * e).sum()).collect();
            let least = values.iter().min();
            (0..).zip(&values).filter(|(_, value)| Some(*value) == least).map(|pair| pair.0).collect()
        };
        self.supports.iter().map(lowest).collect()
    }

    pub fn contains(&self, weight: &[IBig]) -> bool {
        if let Some(cones) = &self.listed {
            return cones.iter().any(|listed| listed.cone.contains(weight));
        }
        let faces = self.lowest(weight);
        let holds = |piece: &Piece| {
            self.lowest(&self.interior(&piece.rays)).iter().zip(&faces).all(|(inner, face)| is_subset(inner, face))
        };
        faces.iter().all(|face| face.len() > 1)
            && (!self.partial || weight[0] > IBig::ZERO || self.pieces.iter().any(holds))
    }
}
