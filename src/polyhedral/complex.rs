//! Polyhedral complexes, as the slices of fans at height 1.

use super::fan::Fan;
use super::piece::{RaySet, mapped};
use super::polyhedron::{affine, homogeneous, vertices_first};
use crate::job;
use crate::linalg::lattice::Rows;
use crate::number::{IBig, RBig};

/// A cell is the positions of its vertices and rays, with the vertices numbered first.
pub struct PolyhedralComplex {
    /// Its first coordinate is the height, which is somewhere positive on each maximal cone and nowhere negative.
    pub fan: Fan,
    order: Vec<u32>,
    vertex_count: usize,
}

impl PolyhedralComplex {
    pub fn new(fan: Fan) -> Self {
        let (order, vertex_count) = vertices_first(fan.rays());
        PolyhedralComplex { fan, order, vertex_count }
    }

    pub fn ambient_dimension(&self) -> usize {
        self.fan.ambient_dimension() - 1
    }

    pub fn dimension(&self) -> Option<usize> {
        self.fan.dimension().map(|dimension| dimension - 1)
    }

    /// Sorted, and orthogonal to the lineality space.
    pub fn vertices(&self) -> Vec<Vec<RBig>> {
        self.order[..self.vertex_count].iter().map(|&r| affine(&self.fan.rays()[r as usize])).collect()
    }

    pub fn rays(&self) -> Rows {
        self.order[self.vertex_count..].iter().map(|&r| self.fan.rays()[r as usize][1..].to_vec()).collect()
    }

    pub fn lineality(&self) -> Rows {
        self.fan.lineality().iter().map(|line| line[1..].to_vec()).collect()
    }

    /// Those of some cones that have a vertex, sorted, each with its position among the cones.
    fn slices(&self, cones: &[RaySet]) -> Vec<(RaySet, usize)> {
        let mut numbers = vec![0; self.order.len()];
        self.order.iter().zip(0..).for_each(|(&ray, number)| numbers[ray as usize] = number);
        let mut cells: Vec<(RaySet, usize)> = cones.iter().map(|cone| mapped(cone, &numbers)).zip(0..).collect();
        cells.retain(|(cell, _)| cell.first().is_some_and(|&first| (first as usize) < self.vertex_count));
        job::sort(&mut cells);
        cells
    }

    /// By their dimension beyond that of the lineality space.
    pub fn cells(&self) -> Vec<Vec<RaySet>> {
        self.fan
            .cones()
            .iter()
            .skip(1)
            .map(|level| self.slices(level).into_iter().map(|cell| cell.0).collect())
            .collect()
    }

    pub fn maximal_cells(&self) -> Vec<RaySet> {
        self.slices(self.fan.maximal_cones()).into_iter().map(|cell| cell.0).collect()
    }

    /// In the order of the maximal cells.
    pub fn multiplicities(&self) -> Option<Vec<IBig>> {
        let of_cones = self.fan.multiplicities()?;
        Some(self.slices(self.fan.maximal_cones()).into_iter().map(|cell| of_cones[cell.1].clone()).collect())
    }

    pub fn contains(&self, point: &[RBig]) -> bool {
        self.fan.dimension().is_some() && self.fan.contains(&homogeneous(point))
    }
}
