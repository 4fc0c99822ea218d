//! Cones as sets of rays, and their faces.

use crate::job::{self, limits};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// The faces whose facets are held at once. Most of those are repeats.
const CHUNK: usize = 1 << 14;

/// A cone, as the sorted numbers of its rays.
pub type RaySet = Vec<u32>;

/// A cone of a fan.
#[derive(Debug)]
pub struct Piece {
    pub rays: RaySet,
    facets: Vec<RaySet>,
    /// Beyond that of the lineality space.
    pub dimension: usize,
}

pub fn is_subset(small: &[u32], large: &[u32]) -> bool {
    small.iter().all(|ray| large.binary_search(ray).is_ok())
}

/// The proper subsets of a face that lie in no other.
fn maximal(face: &[u32], cuts: impl Iterator<Item = RaySet>) -> Vec<RaySet> {
    job::poll();
    let mut cuts: Vec<RaySet> = cuts.filter(|cut| cut.len() < face.len()).collect();
    cuts.sort_by_key(|cut| std::cmp::Reverse(cut.len()));
    let mut facets: Vec<RaySet> = Vec::new();
    for cut in cuts {
        if !facets.iter().any(|facet| is_subset(&cut, facet)) {
            facets.push(cut);
        }
    }
    facets
}

pub fn mapped(set: &[u32], numbers: &[u32]) -> RaySet {
    let mut set: RaySet = set.iter().map(|&ray| numbers[ray as usize]).collect();
    set.sort_unstable();
    set
}

impl Piece {
    /// The `walls` are the faces that its inequalities cut out. They refer to rays by their position in `rays`.
    pub fn new(rays: &[u32], walls: impl Iterator<Item = RaySet>) -> Piece {
        let all: RaySet = (0..rays.len() as u32).collect();
        let mut piece = Piece { facets: maximal(&all, walls), rays: all, dimension: 0 };
        // The length of any flag of faces.
        piece.dimension = std::iter::successors(Some(piece.rays.clone()), |face| piece.facets(face).pop()).count() - 1;
        piece.renumbered(rays)
    }

    /// Those of one of its faces.
    pub fn facets(&self, face: &[u32]) -> Vec<RaySet> {
        let cut = |wall: &RaySet| face.iter().copied().filter(|ray| wall.binary_search(ray).is_ok()).collect();
        maximal(face, self.facets.iter().map(cut))
    }

    fn renumbered(&self, numbers: &[u32]) -> Piece {
        let facets = self.facets.iter().map(|facet| mapped(facet, numbers)).collect();
        Piece { rays: mapped(&self.rays, numbers), facets, dimension: self.dimension }
    }
}

/// All faces of the pieces, by dimension and sorted. One that many pieces share is still looked into only once.
pub fn faces(pieces: &[Piece]) -> Vec<Vec<RaySet>> {
    let (mut levels, mut found) = (Vec::new(), FxHashMap::<RaySet, &Piece>::default());
    for dimension in (0..pieces.iter().map(|piece| piece.dimension + 1).max().unwrap_or(0)).rev() {
        found.extend(
            pieces.iter().filter(|piece| piece.dimension == dimension).map(|piece| (piece.rays.clone(), piece)),
        );
        let mut level: Vec<(RaySet, &Piece)> = std::mem::take(&mut found).into_iter().collect();
        level.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        for chunk in level.chunks(CHUNK) {
            let below = job::parallel_map(chunk, |(face, piece)| piece.facets(face));
            for (facets, (_, piece)) in below.into_iter().zip(chunk) {
                found.extend(facets.into_iter().map(|facet| (facet, *piece)));
            }
            limits::LENGTH.check(found.len() as f64);
        }
        levels.push(level.into_iter().map(|(face, _)| face).collect());
    }
    levels.reverse();
    levels
}
