//! The regular roots that are proved so far, each in an enclosure that no other meets.

use super::end::End;
use super::prepare::Prepared;
use super::root::Root;
use crate::certify::{Enclosure, Prover, Reality, Unproved, log_distance, overlapping};
use crate::job::{self, Progress, Work};
use crate::number::{Field, Number};
use crate::poly::System;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Serialize, Deserialize)]
pub struct ProvedRoot {
    pub root: Root,
    pub enclosure: Enclosure,
    /// The most bits in which the path to it seemed to diverge; else 0.
    pub diverged_in: usize,
}

pub struct ProvedRoots {
    prover: Arc<RootProver>,
    pub roots: Vec<ProvedRoot>,
}

#[derive(Serialize, Deserialize)]
struct RootProver {
    system: System,
    torus: bool,
    #[serde(skip)]
    prover: OnceLock<Prover>,
}

/// Turns the ends of paths into proved roots with so many bits.
#[derive(Serialize, Deserialize)]
pub struct Proving<'a> {
    prover: Arc<RootProver>,
    target: Cow<'a, Prepared>,
    bits: usize,
}

impl Work for Proving<'_> {
    type Unit = Vec<End>;
    type Output = Vec<Result<ProvedRoot, Unproved>>;

    fn name() -> String {
        "proofs of roots".into()
    }

    fn run(&self, ends: Vec<End>) -> (Self::Output, Vec<Self::Unit>) {
        let prove = |end: &End| self.prover.prove(self.target.root(end, 1, self.bits).ok_or(Unproved::NoSolution)?);
        (ends.iter().map(prove).collect(), Vec::new())
    }

    fn count(roots: &Self::Output) -> usize {
        roots.len()
    }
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

impl RootProver {
    /// The root with what is proved of it.
    fn prove(&self, mut root: Root) -> Result<ProvedRoot, Unproved> {
        let enclosure = self.prover.get_or_init(|| Prover::new(&self.system, self.torus)).prove(root.best())?;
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
}

impl ProvedRoots {
    pub fn new(system: &System, torus: bool) -> ProvedRoots {
        let prover = RootProver { system: system.clone(), torus, prover: OnceLock::new() };
        ProvedRoots { prover: Arc::new(prover), roots: Vec::new() }
    }

    /// The roots at some ends of paths, with so many bits. They are proved on all threads and ranks, and not yet added.
    pub fn prove_ends(
        &self,
        target: &Prepared,
        ends: &[&End],
        bits: usize,
    ) -> impl Iterator<Item = Result<ProvedRoot, Unproved>> + use<> {
        let proving = Proving { prover: self.prover.clone(), target: Cow::Borrowed(target), bits };
        let batches = ends.chunks(ends.len().isqrt().max(1)).map(|batch| batch.iter().copied().cloned().collect());
        job::share(&proving, batches.collect(), &Progress::new("proofs", Some(ends.len()))).into_iter().flatten()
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
        let proved = job::parallel_map(roots, |root| self.prover.prove(root.clone()));
        self.extend(proved.into_iter().flatten());
    }
}
