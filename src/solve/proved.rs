//! The regular roots that are proved so far, each in an enclosure that no other meets.

use super::root::Root;
use crate::certify::{Enclosure, Prover, Reality, Unproved, log_distance, overlapping};
use crate::job;
use crate::number::{Field, Number};
use crate::poly::System;

#[derive(Clone)]
pub struct ProvedRoot {
    pub root: Root,
    pub enclosure: Enclosure,
    /// The most bits in which the path to it seemed to diverge; else 0.
    pub diverged_in: usize,
}

pub struct ProvedRoots {
    prover: Prover,
    pub roots: Vec<ProvedRoot>,
}

/// Whether the digits that are shown are those of the root in the enclosure.
fn shows(root: &Root, enclosure: &Enclosure) -> bool {
    let lies_within = |j: usize| {
        let (x, centre) = (&root.coordinates[j], &enclosure.centre[j]);
        let rounding = x.magnitude() - x.precision().unwrap_or(0) as f64;
        // A coordinate that is shown as 0 has the error of the point as a whole.
        x.is_zero() && !enclosure.excludes_zero(j) || log_distance(x, centre) <= rounding.max(enclosure.radii[j]) + 3.0
    };
    let hides_imaginary_parts = enclosure.reality == Reality::NotReal && root.looks_real(0.0);
    (0..root.coordinates.len()).all(lies_within) && !hides_imaginary_parts
}

impl ProvedRoots {
    pub fn new(system: &System, torus: bool) -> ProvedRoots {
        ProvedRoots { prover: Prover::new(system, torus), roots: Vec::new() }
    }

    /// The root with what is proved of it.
    pub fn prove(&self, mut root: Root) -> Result<ProvedRoot, Unproved> {
        let enclosure = self.prover.prove(root.best())?;
        if root.fine.is_some() && !shows(&root, &enclosure) {
            return Err(Unproved::NoContraction);
        }
        root.reality = enclosure.reality;
        if root.reality == Reality::Real && !root.looks_real(0.0) {
            let real = |z: &Number| Number::from_parts(&z.parts().0, &Number::zero(), z.precision().unwrap_or(0));
            root.coordinates = root.coordinates.iter().map(real).collect();
        }
        if !root.condition.is_finite() {
            root.condition = enclosure.condition.min(f64::MAX);
        }
        Ok(ProvedRoot { root, enclosure, diverged_in: 0 })
    }

    /// Adds roots, unless they may be ones that it has. The order stays.
    pub fn extend(&mut self, roots: impl IntoIterator<Item = ProvedRoot>) {
        let known = self.roots.len();
        self.roots.extend(roots);
        if self.roots.len() > known {
            let groups = overlapping(&self.roots.iter().map(|root| &root.enclosure).collect::<Vec<_>>());
            let (mut firsts, mut position) = (groups.iter().map(|group| group[0]).peekable(), 0..);
            self.roots.retain(|_| firsts.next_if_eq(&position.next().unwrap_or(0)).is_some());
        }
    }

    /// Adds those of these roots that can be proved.
    pub fn offer(&mut self, roots: &[Root]) {
        let proved = job::parallel_map(roots, |root| self.prove(root.clone()));
        self.extend(proved.into_iter().flatten());
    }
}
