//! The Cayley embedding, and the prevariety by way of it (Adrovic and Verschelde, "Polyhedral Methods
//! for Space Curves Exploiting Symmetry Applied to the Cyclic n-roots Problem").
//!
//! A cone of the prevariety is a face of the Cayley polytope that has two points of each support. This
//! takes the whole hull and so is slow, but it shares no search with the dynamic enumeration.

use super::cone::Cone;
use super::fan::Fan;
use super::support::{Support, normalized, orthogonal_split};
use super::word::{Overflow, Word, exactly};
use crate::job;
use crate::linalg::lattice::{self, Rows};
use crate::number::{IBig, integer};
use indexmap::IndexSet;

/// Each point followed by the vertex of a simplex that stands for its support: the origin for the
/// first, and else `size` times a unit vector.
pub fn cayley_embedding(supports: &[Support], size: i64) -> Support {
    let lifted = |i: usize, point: &Vec<i64>| {
        point.iter().copied().chain((1..supports.len()).map(|k| size * i64::from(k == i))).collect()
    };
    supports.iter().enumerate().flat_map(|(i, support)| support.iter().map(move |point| lifted(i, point))).collect()
}

/// An inner normal, and the positions of the points on its facet.
type Facet = (Vec<IBig>, Vec<u32>);

/// The facets of the hull of at least two points, with normals from the space that `space` spans. That
/// must be a complement of the weights that are constant on the points.
fn facets(points: &[Vec<i64>], space: &Rows) -> Vec<Facet> {
    fn hull<W: Word>(points: &[Vec<i64>], space: &Rows) -> Result<Vec<Facet>, Overflow> {
        let inequalities: Vec<Vec<W>> =
            points.iter().map(|p| p.iter().chain(&[-1]).map(|&x| W::from(x)).collect()).collect();
        let graph = job::vectorized!(Cone::below(points[0].len(), space, &inequalities))?;
        let normal = |r: usize| integer::primitive(graph.ray(r).iter().cloned().map(Into::into).collect());
        let mut facets: Vec<Facet> = (0..graph.len()).map(|r| (normal(r), Vec::new())).collect();
        for (rays, point) in graph.walls().zip(0..) {
            rays.iter().for_each(|&r| facets[r as usize].1.push(point));
        }
        // The ray that points down touches no point.
        facets.retain(|facet| !facet.1.is_empty());
        job::sort(&mut facets);
        Ok(facets)
    }
    exactly(|| hull::<i64>(points, space), || hull::<IBig>(points, space))
}

/// The same fan as the dynamic enumeration gives.
pub fn cayley_prevariety(n: usize, supports: &[Support]) -> Fan {
    let supports = normalized(supports);
    let (lineality, complement) = orthogonal_split(n, &supports);
    let points = cayley_embedding(&supports, 1);
    let owners: Vec<usize> = supports.iter().enumerate().flat_map(|(i, support)| vec![i; support.len()]).collect();
    let is_mixed =
        |face: &[u32]| (0..supports.len()).all(|i| face.iter().filter(|&&k| owners[k as usize] == i).count() > 1);
    let whole: Vec<u32> = (0..points.len() as u32).collect();
    if !is_mixed(&whole) {
        return Fan::new(n, supports, lineality, Rows::new(), Vec::new());
    }
    let width = n + supports.len().saturating_sub(1);
    let padded = complement.into_iter().map(|row| [row, vec![IBig::ZERO; width - n]].concat());
    let space: Rows = padded.chain(lattice::identity(width).into_iter().skip(n)).collect();
    let mut mixed = if points.is_empty() { Vec::new() } else { facets(&points, &space) };
    mixed.retain(|facet| is_mixed(&facet.1));

    let (mut faces, mut cones) = (IndexSet::from([whole]), Vec::new());
    while let Some(face) = faces.get_index(cones.len()).cloned() {
        job::poll();
        let cuts: Vec<Vec<u32>> = mixed
            .iter()
            .map(|facet| face.iter().copied().filter(|k| facet.1.binary_search(k).is_ok()).collect())
            .collect();
        cones.push((0..mixed.len() as u32).filter(|&r| cuts[r as usize].len() == face.len()).collect());
        faces.extend(cuts.into_iter().filter(|cut| is_mixed(cut)));
    }
    let rays = mixed.iter().map(|facet| integer::primitive(facet.0[..n].to_vec())).collect();
    Fan::new(n, supports, lineality, rays, cones)
}
