//! The images of rays and cones under a group of permutations of the coordinates.

use super::convex::ConvexCone;
use super::piece::{RaySet, mapped};
use crate::job::{self, limits};
use crate::linalg::lattice::Rows;
use crate::number::IBig;
use crate::poly::symmetry::{Permutation, permuted};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

/// Each once, and sorted.
pub fn of_rays(rays: impl Iterator<Item = Vec<IBig>>, generators: &[Permutation]) -> Rows {
    let (mut rays, mut next): (IndexSet<_, FxBuildHasher>, _) = (rays.collect(), 0);
    while next < rays.len() {
        job::poll();
        limits::LENGTH.check(rays.len() as f64);
        generators.iter().for_each(|g| _ = rays.insert(permuted(&rays[next], g)));
        next += 1;
    }
    let mut rays: Rows = rays.into_iter().collect();
    rays.par_sort_unstable();
    rays
}

/// The place of a ray among the sorted rays of a fan.
pub fn position(rays: &Rows, ray: &Vec<IBig>) -> u32 {
    rays.binary_search(ray).expect("it is a ray of the fan") as u32
}

/// A group as it acts on the rays of a fan.
pub struct RayAction(Vec<Vec<u32>>);

impl RayAction {
    pub fn new(rays: &Rows, generators: &[Permutation]) -> Self {
        RayAction(generators.iter().map(|g| job::parallel_map(rays, |ray| position(rays, &permuted(ray, g)))).collect())
    }

    /// Each image once, the cone first. Each later one is an earlier one under a generator, whose positions `note` is told.
    fn walk(&self, cone: &RaySet, mut note: impl FnMut(usize, usize)) -> Vec<RaySet> {
        let (mut cones, mut next) = (IndexSet::<_, FxBuildHasher>::from_iter([cone.clone()]), 0);
        while next < cones.len() {
            job::poll();
            limits::LENGTH.check(cones.len() as f64);
            for (k, action) in self.0.iter().enumerate() {
                if cones.insert(mapped(&cones[next], action)) {
                    note(next, k);
                }
            }
            next += 1;
        }
        cones.into_iter().collect()
    }

    pub fn orbit(&self, cone: &RaySet) -> Vec<RaySet> {
        self.walk(cone, |_, _| ())
    }
}

/// Each image once. The group fixes the lineality space.
pub fn cone_orbit(cone: &ConvexCone, generators: &[Permutation]) -> Vec<ConvexCone> {
    let (rays, mut cones) = (of_rays(cone.rays.iter().cloned(), generators), vec![cone.clone()]);
    let numbers: RaySet = cone.rays.iter().map(|ray| position(&rays, ray)).collect();
    RayAction::new(&rays, generators).walk(&numbers, |earlier, k| cones.push(cones[earlier].permuted(&generators[k])));
    cones
}
