//! Convex hulls of lattice points: faces, volume and normal fan.

use super::cone::{Cone, Scratch};
use super::fan::Fan;
use super::piece::{Piece, faces};
use super::support::{Support, orthogonal_split, outer_points};
use super::word::{Overflow, Word, exactly};
use crate::job::{self, limits};
use crate::linalg::lattice::{self, Rows};
use crate::number::{IBig, RBig, integer};

/// An inner normal, and the positions of the points on its facet.
pub type Facet = (Vec<IBig>, Vec<u32>);

pub struct Polytope {
    ambient: usize,
    /// Sorted, and to be divided by the denominator.
    vertices: Support,
    denominator: i64,
    /// The weights that are constant on it.
    lineality: Rows,
    /// With positions among the vertices.
    facets: Vec<Facet>,
}

/// The facets of the hull of at least two points, with normals from the space that `space` spans. That
/// must be a complement of the weights that are constant on the points.
pub fn facets(points: &[Vec<i64>], space: &Rows) -> Vec<Facet> {
    fn hull<W: Word>(points: &[Vec<i64>], space: &Rows) -> Result<Vec<Facet>, Overflow> {
        let inequalities: Vec<Vec<W>> =
            points.iter().map(|p| p.iter().chain(&[-1]).map(|&x| W::from(x)).collect()).collect();
        let height = points.iter().map(|point| i64::height(point)).max().unwrap_or(0);
        let (whole, mut scratch) = (Cone::space(points[0].len(), space)?, Scratch::default());
        let graph = job::vectorized!(whole.below(&inequalities, height, &mut scratch))?;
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

impl Polytope {
    /// The hull of points in `ambient` dimensions, each divided by `denominator`. There may be none.
    pub fn new(ambient: usize, points: &[Vec<i64>], denominator: i64) -> Polytope {
        let points = outer_points(points);
        let (lineality, space) = orthogonal_split(ambient, std::slice::from_ref(&points));
        let mut facets = if points.len() > 1 { facets(&points, &space) } else { Vec::new() };
        // A vertex is the only point on all the facets through it.
        let is_vertex = |&k: &u32| {
            job::poll();
            let through = facets.iter().map(|facet| &facet.1).filter(|on| on.binary_search(&k).is_ok());
            let common = through.cloned().reduce(|mut common, on| {
                common.retain(|j| on.binary_search(j).is_ok());
                common
            });
            common.map_or(points.len(), |common| common.len()) == 1
        };
        let kept: Vec<u32> = (0..points.len() as u32).filter(is_vertex).collect();
        for (_, on) in &mut facets {
            *on = on.iter().filter_map(|k| Some(kept.binary_search(k).ok()? as u32)).collect();
        }
        Polytope {
            ambient,
            vertices: kept.iter().map(|&k| points[k as usize].clone()).collect(),
            denominator,
            lineality,
            facets,
        }
    }

    pub fn ambient_dimension(&self) -> usize {
        self.ambient
    }

    /// `None` for the empty polytope.
    pub fn dimension(&self) -> Option<usize> {
        (!self.vertices.is_empty()).then(|| self.ambient - self.lineality.len())
    }

    pub fn vertices(&self) -> Vec<Vec<RBig>> {
        let fraction = |&x: &i64| RBig::from_parts_signed(x.into(), self.denominator.into());
        self.vertices.iter().map(|vertex| vertex.iter().map(fraction).collect()).collect()
    }

    /// The cone over the polytope, whose rays are its vertices.
    fn cone(&self) -> Piece {
        let walls = self.facets.iter().map(|facet| facet.1.clone()).chain([Vec::new()]);
        Piece::new(&(0..self.vertices.len() as u32).collect::<Vec<_>>(), walls)
    }

    /// The faces of each dimension, from the vertices to the polytope itself, as sorted positions of vertices.
    pub fn faces(&self) -> Vec<Vec<Vec<u32>>> {
        faces(&[self.cone()]).split_off(1)
    }

    /// The Euclidean volume. In a subspace, the lattice of that subspace has cells of volume 1, as in Macaulay2.
    pub fn volume(&self) -> RBig {
        let Some(dimension) = self.dimension() else { return RBig::ZERO };
        let all: Vec<u32> = (0..self.vertices.len() as u32).collect();
        let scale: IBig = (1..=dimension).map(|k| IBig::from(k) * self.denominator).product();
        RBig::from_parts_signed(self.pull(&self.cone(), &all, &mut Vec::new()), scale)
    }

    /// Triangulates a face by pulling its first vertex, and sums the lattice volumes of its simplices with `apexes`.
    fn pull(&self, cone: &Piece, face: &[u32], apexes: &mut Vec<u32>) -> IBig {
        apexes.push(face[0]);
        let volume = if face.len() > 1 {
            cone.facets(face)
                .iter()
                .filter(|facet| facet[0] != face[0])
                .map(|facet| self.pull(cone, facet, apexes))
                .sum()
        } else {
            let edge =
                |j: usize, &k: &u32| IBig::from(self.vertices[k as usize][j] - self.vertices[apexes[0] as usize][j]);
            let coordinates = (0..self.ambient).map(|j| apexes[1..].iter().map(|k| edge(j, k)).collect());
            lattice::basis(coordinates, apexes.len() - 1).iter().enumerate().map(|(k, row)| &row[k]).product()
        };
        apexes.pop();
        volume
    }

    /// The inner normal fan, which is complete.
    pub fn normal_fan(&self) -> Fan {
        let piece = |vertex: u32| {
            let around: Vec<u32> =
                (0..self.facets.len() as u32).filter(|&f| self.facets[f as usize].1.contains(&vertex)).collect();
            let shared = |other: u32| {
                (0..)
                    .zip(&around)
                    .filter(|(_, f)| self.facets[**f as usize].1.contains(&other))
                    .map(|pair| pair.0)
                    .collect()
            };
            Piece::new(&around, (0..self.vertices.len() as u32).map(shared))
        };
        let (rays, pieces) = (
            self.facets.iter().map(|facet| facet.0.clone()).collect(),
            (0..self.vertices.len() as u32).map(piece).collect(),
        );
        Fan::new(
            self.ambient,
            vec![Vec::new(); usize::from(self.vertices.is_empty())],
            self.lineality.clone(),
            rays,
            pieces,
        )
    }

    /// The Minkowski sum with a polytope in the same space.
    pub fn plus(&self, other: &Polytope) -> Polytope {
        let denominator = num_integer::lcm(self.denominator, other.denominator);
        limits::DENOMINATOR.check(denominator as f64);
        limits::LENGTH.check(self.vertices.len() as f64 * other.vertices.len() as f64 * self.ambient as f64);
        let sum = |a: &Vec<i64>, b: &Vec<i64>| -> Vec<i64> {
            a.iter()
                .zip(b)
                .map(|(x, y)| x * (denominator / self.denominator) + y * (denominator / other.denominator))
                .collect()
        };
        let points: Support = self.vertices.iter().flat_map(|a| other.vertices.iter().map(|b| sum(a, b))).collect();
        points.iter().flatten().for_each(|x| limits::EXPONENT.check(x.unsigned_abs() as f64));
        Polytope::new(self.ambient, &points, denominator)
    }
}
