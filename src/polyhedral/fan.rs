//! A polyhedral fan, put together from disjoint half-open cones.

use super::Support;
use crate::job::{self, limits};
use crate::linalg::lattice::Rows;
use crate::number::IBig;
use rayon::prelude::*;
use std::sync::OnceLock;

/// A cone, as the sorted numbers of its rays.
type RaySet = Vec<u32>;

/// A half-open cone. Its faces outside the strict walls are cones of the fan, and belong to no other piece.
#[derive(Debug)]
pub struct Piece {
    rays: RaySet,
    /// The distinct proper faces that single inequalities cut out, and whether each is left out.
    walls: Vec<(RaySet, bool)>,
}

#[derive(Debug)]
pub struct Fan {
    ambient: usize,
    supports: Vec<Support>,
    lineality: Rows,
    rays: Rows,
    pieces: Vec<Piece>,
    cones: OnceLock<Vec<Vec<RaySet>>>,
}

fn is_subset(small: &[u32], large: &[u32]) -> bool {
    small.iter().all(|ray| large.binary_search(ray).is_ok())
}

impl Piece {
    /// `walls` refer to rays by their position in `rays`.
    pub fn new(rays: RaySet, walls: impl Iterator<Item = (bool, RaySet)>) -> Piece {
        let proper = walls.filter(|(_, wall)| wall.len() < rays.len());
        let mut walls: Vec<_> =
            proper.map(|(strict, wall)| (wall.iter().map(|&r| rays[r as usize]).collect(), strict)).collect();
        walls.sort();
        walls.dedup();
        Piece { rays, walls }
    }

    fn facets(&self, face: &[u32]) -> Vec<RaySet> {
        job::checkpoint();
        let cut = |(wall, _): &(RaySet, bool)| face.iter().copied().filter(|r| wall.binary_search(r).is_ok()).collect();
        let mut cuts: Vec<RaySet> = self.walls.iter().map(cut).filter(|cut: &RaySet| cut.len() < face.len()).collect();
        cuts.sort_by_key(|cut| std::cmp::Reverse(cut.len()));
        let mut facets: Vec<RaySet> = Vec::new();
        for cut in cuts {
            if !facets.iter().any(|facet| is_subset(&cut, facet)) {
                facets.push(cut);
            }
        }
        facets
    }

    /// The dimension beyond that of the lineality space: the length of any flag of faces.
    fn dimension(&self) -> usize {
        std::iter::successors(Some(self.rays.clone()), |face| self.facets(face).pop()).count() - 1
    }

    /// The faces that belong to the piece, with their dimensions.
    fn faces(&self) -> Vec<(usize, RaySet)> {
        let (mut faces, mut level) = (Vec::new(), vec![self.rays.clone()]);
        for dimension in (0..=self.dimension()).rev() {
            let mut below: Vec<RaySet> = level.iter().flat_map(|face| self.facets(face)).collect();
            below.sort();
            below.dedup();
            below.retain(|face| !self.walls.iter().any(|(wall, strict)| *strict && is_subset(face, wall)));
            faces.extend(std::mem::replace(&mut level, below).into_iter().map(|face| (dimension, face)));
            limits::LENGTH.check((faces.len() * self.rays.len()) as f64);
        }
        faces
    }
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
        for piece in &mut pieces {
            for set in piece.walls.iter_mut().map(|(wall, _)| wall).chain([&mut piece.rays]) {
                set.iter_mut().for_each(|ray| *ray = numbers[*ray as usize]);
                set.sort_unstable();
            }
        }
        let rays = sorted.into_iter().map(|(ray, _)| ray).collect();
        Fan { ambient, supports, lineality, rays, pieces, cones: OnceLock::new() }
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
        Some(self.pieces.iter().map(Piece::dimension).max()? + self.lineality.len())
    }

    /// All cones, by their dimension beyond that of the lineality space.
    pub fn cones(&self) -> &[Vec<RaySet>] {
        self.cones.get_or_init(|| {
            let mut cones: Vec<Vec<RaySet>> = Vec::new();
            for (dimension, cone) in self.pieces.par_iter().flat_map_iter(Piece::faces).collect::<Vec<_>>() {
                cones.resize(cones.len().max(dimension + 1), Vec::new());
                cones[dimension].push(cone);
            }
            cones.iter_mut().for_each(|level| level.sort());
            cones
        })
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
        cones
    }

    /// Whether the weight is least on at least two points of each support.
    pub fn contains(&self, weight: &[IBig]) -> bool {
        self.supports.iter().all(|support| {
            let mut values: Vec<IBig> =
                support.iter().map(|p| p.iter().zip(weight).map(|(e, w)| w * e).sum()).collect();
            values.sort();
            values.first() == values.get(1)
        })
    }
}
