//! The bound on the isolated roots of a square system, and the start system that has as many.

use super::polyhedral::polyhedral_system;
use super::system::StartSystem;
use super::total_degree::{degrees, total_degree_system};
use crate::job::{Seed, limits};
use crate::poly::{Polynomial, System, symmetry::Permutation};
use crate::polyhedral::{Subdivision, Support, mixed_subdivision, outer_points};

/// Symmetry may let the total degree win with up to this many times the paths. The surplus diverges, which is dear.
const MAX_SURPLUS: f64 = 2.0;

pub struct RootBound {
    /// The mixed volume, which bounds the isolated roots with their multiplicities.
    pub volume: usize,
    supports: Vec<Support>,
    subdivision: Subdivision,
}

impl RootBound {
    pub fn new(square: &System, torus: bool, seed: Seed) -> RootBound {
        // With the origin in each support, the paths reach the roots with zero coordinates too (Li and
        // Wang, "The BKK Root Count in C^n").
        let origin = vec![vec![0; square.variables]; usize::from(!torus)];
        let support = |f: &Polynomial| outer_points(&[f.support(), origin.clone()].concat());
        let supports: Vec<Support> = square.equations.iter().map(support).collect();
        let subdivision = mixed_subdivision(&supports, seed);
        let volume: f64 = subdivision.cells.iter().map(|cell| cell.volume.to_f64().value()).sum();
        limits::PATHS.check(volume);
        RootBound { volume: volume as usize, supports, subdivision }
    }

    /// The polyhedral start system with a random share of its roots.
    pub fn sample(&self, share: f64, seed: Seed) -> StartSystem {
        polyhedral_system(self.supports.clone(), self.subdivision.clone(), share, seed)
    }

    /// The start system with the fewest paths to follow. The total degree wins a tie, since its roots are known.
    pub fn start_system(self, square: &System, symmetries: Option<Vec<Permutation>>, seed: Seed) -> StartSystem {
        let bezout: f64 = degrees(square).iter().map(|&degree| degree as f64).product();
        if bezout <= MAX_SURPLUS * self.volume as f64 {
            let total = total_degree_system(square, symmetries, seed);
            if total.images.iter().filter(|image| image.is_none()).count() <= self.volume {
                return total;
            }
        }
        polyhedral_system(self.supports, self.subdivision, 1.0, seed)
    }
}
