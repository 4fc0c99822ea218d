//! Counting the faces that a leaf of the search claims, without listing them (Kliem and Stump, "A New Face Iterator for
//! Polyhedra and for More General Finite Locally Branched Lattices").
//!
//! A leaf is given by the set of the lowest points for each of its rays.

use super::bits;
use super::dominance::{Condition, PointGroup};

pub struct FaceCensus<'a> {
    group: &'a PointGroup,
    /// The number of the cones so far, images included, by dimension.
    pub f_vector: Vec<usize>,
    /// The length of a set of rays of the leaf in hand.
    words: usize,
    /// Sets of rays, none of whose faces is still to be counted.
    done: Vec<u64>,
    lowest: Vec<u64>,
    elements: Vec<u32>,
}

impl<'a> FaceCensus<'a> {
    /// Sets of points have this length.
    pub fn new(group: &'a PointGroup, words: usize) -> Self {
        FaceCensus {
            group,
            f_vector: Vec::new(),
            words: 1,
            done: Vec::new(),
            lowest: vec![0; words],
            elements: Vec::new(),
        }
    }

    pub fn add(&mut self, rays: &[&[u64]], dimension: usize, branch: &[Condition]) {
        let words = rays.len().div_ceil(64).max(1);
        self.words = words;
        self.f_vector.resize(self.f_vector.len().max(dimension + 1), 0);
        // For each point, the rays on which it is lowest.
        let (mut walls, mut whole) = (vec![0; 64 * self.lowest.len() * words], vec![0; words]);
        for (r, lowest) in rays.iter().enumerate() {
            bits::insert(&mut whole, r);
            bits::for_each(lowest, |point| bits::insert(&mut walls[point * words..], r));
        }
        self.done.clear();
        for condition in branch {
            if let Condition::NotLowest(point) = condition {
                self.done.extend_from_slice(&walls[*point as usize * words..][..words]);
            }
        }
        if self.count(rays, &whole, dimension, branch) && dimension > 0 {
            walls.resize(walls.len() + words, 0);
            self.descend(rays, &self.facets(&whole, &walls), dimension - 1, branch);
        }
    }

    /// Those that are still to be counted, among the cuts of a face by some walls.
    fn facets(&self, face: &[u64], walls: &[u64]) -> Vec<u64> {
        let (words, mut facets) = (self.words, Vec::with_capacity(walls.len().min(64)));
        for wall in walls.chunks_exact(words).filter(|wall| !bits::is_within(face, wall)) {
            let holds = |other: &[u64]| (0..words).all(|k| face[k] & wall[k] & !other[k] == 0);
            if !facets.chunks_exact(words).any(holds) && !self.done.chunks_exact(words).any(holds) {
                for start in (0..facets.len()).step_by(words).rev() {
                    if bits::is_within(&facets[start..start + words], wall) {
                        facets.drain(start..start + words);
                    }
                }
                facets.extend(face.iter().zip(wall).map(|(a, b)| a & b));
            }
        }
        facets
    }

    /// Counts the facets of one face, and what lies below them.
    fn descend(&mut self, rays: &[&[u64]], faces: &[u64], dimension: usize, branch: &[Condition]) {
        crate::job::poll();
        let (words, before) = (self.words, self.done.len());
        for (k, face) in faces.chunks_exact(words).enumerate() {
            let later = &faces[(k + 1) * words..];
            if self.count(rays, face, dimension, branch) && !later.is_empty() {
                self.descend(rays, &self.facets(face, later), dimension - 1, branch);
            }
            self.done.extend_from_slice(face);
        }
        self.done.truncate(before);
    }

    /// Counts the orbit of a face, if that is its first cone. False if an earlier branch has the face, and so all of its own.
    fn count(&mut self, rays: &[&[u64]], face: &[u64], dimension: usize, branch: &[Condition]) -> bool {
        self.lowest.fill(!0);
        bits::for_each(face, |r| bits::intersect(&mut self.lowest, rays[r]));
        let is_claimed = !self.group.is_dominated(branch, &self.lowest, &mut self.elements);
        if is_claimed {
            self.f_vector[dimension] += self.group.orbit_size(&self.lowest, &mut self.elements).unwrap_or(0);
        }
        is_claimed
    }
}
