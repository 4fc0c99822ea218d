//! Paths in batches, as units of work.

use super::family::Family;
use super::tracker::{Pilot, track};
use crate::job::{self, Portable, Progress, Work};
use crate::numeric::evaluator::Shape;
use crate::numeric::pack::Pack;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;

/// The most paths for each lane of a batch.
const MAX_ROUNDS: usize = 32;

/// A pilot whose state can be saved and sent.
pub trait Travelling<S>: Pilot<S> + Portable + Default {
    const NAME: &'static str;
}

/// A homotopy that can be saved and sent.
pub trait Homotopy<P: Pack>: Portable + Sync {
    fn shape(&self) -> &Shape;
    fn family(&self, bits: usize) -> impl Family<P>;
}

#[derive(Serialize, Deserialize)]
pub struct Tracking<H, P, T> {
    homotopy: H,
    bits: usize,
    caution: f64,
    types: PhantomData<fn() -> (P, T)>,
}

/// Long batches keep the lanes full, and short ones the threads. The length depends on neither threads nor ranks, so
/// that a checkpoint serves any number of them.
pub fn batch_length(paths: usize, lanes: usize) -> usize {
    if lanes == 1 { 1 } else { lanes * (paths / lanes).isqrt().clamp(1, MAX_ROUNDS) }
}

impl<H: Homotopy<P>, P: Pack, T: Travelling<P::Scalar>> Work for Tracking<H, P, T> {
    type Unit = Vec<T>;
    type Output = Vec<T>;

    fn name() -> String {
        format!("{} in {}", T::NAME, P::NAME)
    }

    fn run(&self, mut batch: Vec<T>) -> (Vec<T>, Vec<Vec<T>>) {
        let mut pilots: Vec<_> = batch.iter_mut().map(|pilot| pilot as &mut dyn Pilot<P::Scalar>).collect();
        track(self.homotopy.shape(), self.homotopy.family(self.bits), &mut pilots, self.bits, self.caution);
        (batch, Vec::new())
    }

    fn count(batch: &Vec<T>) -> usize {
        batch.len()
    }
}

/// Follows paths on all threads and ranks. With a `caution` above 1 the steps are shorter.
pub fn follow<P: Pack, T: Travelling<P::Scalar>>(
    homotopy: impl Homotopy<P>,
    mut pilots: Vec<&mut T>,
    bits: usize,
    caution: f64,
) {
    let (progress, length) = (Progress::new("paths", Some(pilots.len())), batch_length(pilots.len(), P::WIDTH));
    let batches =
        pilots.chunks_mut(length).map(|batch| batch.iter_mut().map(|pilot| std::mem::take(*pilot)).collect()).collect();
    let done =
        job::share(&Tracking { homotopy, bits, caution, types: PhantomData::<fn() -> (P, T)> }, batches, &progress);
    pilots.into_iter().zip(done.into_iter().flatten()).for_each(|(place, pilot)| *place = pilot);
}
