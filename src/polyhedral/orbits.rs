//! A prevariety as the leaves of its search, which hold one cone of each orbit.
//!
//! What is asked of it is found leaf by leaf, on all ranks. The first one only adds up.

use super::bits;
use super::census::FaceCensus;
use super::enumeration::{Enumeration, Leaf, LeafBatch, Leaves};
use super::half_open::PendingCone;
use super::word::{Overflow, exactly, words};
use crate::job::{self, Packed, Progress, Subtrees, Work};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub struct Orbits {
    pub enumeration: Arc<Enumeration>,
    /// None is empty.
    batches: Vec<LeafBatch>,
}

impl Orbits {
    pub fn of_whole(enumeration: Enumeration) -> Orbits {
        let whole = enumeration.whole();
        Orbits::of_cones(enumeration, whole.into_iter().collect())
    }

    pub fn of_cones(enumeration: Enumeration, cones: Vec<PendingCone>) -> Orbits {
        let units = cones.into_iter().map(|cone| Packed::new(&Subtrees::new(cone))).collect();
        let mut batches = job::share(&enumeration, units, &Progress::new("cones", None));
        batches.retain(|batch| batch.count > 0);
        Orbits { enumeration: Arc::new(enumeration), batches }
    }

    /// Beyond that of the lineality space.
    pub fn dimension(&self) -> Option<usize> {
        self.batches.iter().map(|batch| batch.dimension).max()
    }

    pub fn leaves(&self) -> impl Iterator<Item = Leaves> {
        self.batches.iter().map(|batch| batch.leaves.unpack())
    }

    fn share<W: Work<Unit = Packed<Leaves>>>(&self, work: &W, label: &'static str) -> Vec<W::Output> {
        let units = self.batches.iter().map(|batch| batch.leaves.clone()).collect();
        job::share(work, units, &Progress::new(label, Some(self.batches.len())))
    }

    /// Of a whole prevariety.
    pub fn f_vector(&self) -> Vec<usize> {
        let mut f_vector = vec![0; self.dimension().map_or(0, |dimension| dimension + 1)];
        for counts in self.share(&FaceCount(self.enumeration.clone()), "faces") {
            f_vector.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
        f_vector
    }

    /// One maximal cone of each orbit.
    pub fn maximal(&self) -> impl Iterator<Item = Leaves> {
        self.share(&StarTest(self.enumeration.clone()), "maximal cones").into_iter().map(|leaves| leaves.unpack())
    }
}

#[derive(Serialize, Deserialize)]
pub struct FaceCount(Arc<Enumeration>);

impl Work for FaceCount {
    type Unit = Packed<Leaves>;
    type Output = Vec<usize>;

    fn name() -> String {
        "faces of half-open cones".into()
    }

    fn run(&self, leaves: Self::Unit) -> (Self::Output, Vec<Self::Unit>) {
        let mut census = FaceCensus::new(self.0.group(), self.0.words());
        self.0.for_each_leaf(&leaves.unpack(), |leaf, rays| census.add(rays, leaf.dimension, &leaf.branch));
        (census.f_vector, Vec::new())
    }

    fn count(_: &Self::Output) -> usize {
        1
    }
}

/// Keeps the leaves that lie in no other cone.
#[derive(Serialize, Deserialize)]
pub struct StarTest(Arc<Enumeration>);

impl Work for StarTest {
    type Unit = Packed<Leaves>;
    type Output = Packed<Leaves>;

    fn name() -> String {
        "stars of half-open cones".into()
    }

    fn run(&self, leaves: Self::Unit) -> (Self::Output, Vec<Self::Unit>) {
        let (enumeration, leaves, mut cones) = (&self.0, leaves.unpack(), Vec::new());
        let space = words::<i64>(&enumeration.space).ok();
        enumeration.for_each_leaf(&leaves, |leaf, rays| {
            let mut lowest = vec![!0; enumeration.words()];
            rays.iter().for_each(|ray| bits::intersect(&mut lowest, ray));
            let is_maximal = exactly(
                || enumeration.is_maximal(space.as_ref().ok_or(Overflow)?, &lowest, leaf.dimension),
                || enumeration.is_maximal(&enumeration.space, &lowest, leaf.dimension),
            );
            cones.extend(is_maximal.then(|| Leaf { rays: leaf.rays.clone(), branch: Vec::new(), ..*leaf }));
        });
        (Packed::new(&Leaves { rays: leaves.rays, cones }), Vec::new())
    }

    fn count(_: &Self::Output) -> usize {
        1
    }
}
