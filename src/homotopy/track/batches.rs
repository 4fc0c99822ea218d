//! Paths in batches, as units of work.

use super::family::Family;
use super::tracker::{Route, track};
use crate::job::{self, Portable, Progress, Work};
use crate::number::ComplexDd;
use crate::number::lanes::pack::Pack;
use crate::number::lanes::precision::{Floats, Kernel};
use crate::numeric::evaluator::Supports;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;

/// The most paths for each lane of a batch.
const MAX_ROUNDS: usize = 32;

/// A route whose state can be saved and sent.
pub trait SavedRoute<S>: Route<S> + Portable + Default {
    const NAME: &'static str;
}

/// A homotopy that can be saved and sent.
pub trait Homotopy<S>: Portable + Sync {
    fn shape(&self) -> &Supports;
    fn family<P: Pack<Scalar = S>>(&self, bits: usize) -> impl Family<P>;
}

/// Some paths to be followed on one thread.
pub struct Batch<'a, 'r, H, S> {
    pub homotopy: &'a H,
    pub routes: &'a mut [&'r mut dyn Route<S>],
    pub bits: usize,
    pub caution: f64,
}

impl<S, H: Homotopy<S>> Kernel<S> for Batch<'_, '_, H, S> {
    fn width(&self) -> usize {
        self.routes.len()
    }

    fn run<P: Pack<Scalar = S>>(self) {
        track(self.homotopy.shape(), self.homotopy.family::<P>(self.bits), self.routes, self.bits, self.caution);
    }
}

#[derive(Serialize, Deserialize)]
pub struct Tracking<H, F, T> {
    homotopy: H,
    bits: usize,
    caution: f64,
    types: PhantomData<fn() -> (F, T)>,
}

/// Long batches keep the lanes full, and short ones the threads. The length depends on neither threads nor ranks, so
/// that a checkpoint serves any number of them.
pub fn batch_length(paths: usize, lanes: usize) -> usize {
    if lanes == 1 { 1 } else { lanes * (paths / lanes).isqrt().clamp(1, MAX_ROUNDS) }
}

impl<H: Homotopy<F::Scalar>, F: Floats, T: SavedRoute<F::Scalar>> Work for Tracking<H, F, T> {
    type Unit = Vec<T>;
    type Output = Vec<T>;

    fn name() -> String {
        format!("{} in {}", T::NAME, F::NAME)
    }

    fn run(&self, mut batch: Vec<T>) -> (Vec<T>, Vec<Vec<T>>) {
        let mut routes: Vec<_> = batch.iter_mut().map(|route| route as &mut dyn Route<F::Scalar>).collect();
        F::run(
            self.bits,
            Batch { homotopy: &self.homotopy, routes: &mut routes, bits: self.bits, caution: self.caution },
        );
        (batch, Vec::new())
    }

    fn count(batch: &Vec<T>) -> usize {
        batch.len()
    }
}

/// Follows paths on all threads and ranks. With a `caution` above 1 the steps are shorter.
///
/// Checkpoints of format 1 may hold the same work in two other forms, which are recalled too: each path above
/// double-double precision as a unit of its own, and the batches of a `rounded` homotopy.
pub fn follow<F: Floats, T: SavedRoute<F::Scalar>, H: Homotopy<F::Scalar>>(
    homotopy: H,
    rounded: Option<H>,
    mut routes: Vec<&mut T>,
    bits: usize,
    caution: f64,
) {
    let (progress, length) = (Progress::new("paths", Some(routes.len())), batch_length(routes.len(), F::lanes(bits)));
    let tracking = |homotopy| Tracking { homotopy, bits, caution, types: PhantomData::<fn() -> (F, T)> };
    let (tracking, rounded) = (tracking(homotopy), rounded.map(tracking));
    let (other, other_length) = if bits > ComplexDd::BITS { (Some(&tracking), 1) } else { (rounded.as_ref(), length) };
    let (mut places, mut batches) = (Vec::new(), Vec::new());
    for chunk in routes.chunks_mut(length) {
        let mut batch = Vec::new();
        for part in chunk.chunks_mut(other_length) {
            let mut unit: Vec<T> = part.iter_mut().map(|route| std::mem::take(*route)).collect();
            if let Some(done) = other.and_then(|work| job::recalled(work, &unit)) {
                part.iter_mut().zip(done).for_each(|(place, route)| **place = route);
            } else {
                batch.append(&mut unit);
                places.extend(part);
            }
        }
        batches.extend((!batch.is_empty()).then_some(batch));
    }
    let done = job::share(&tracking, batches, &progress);
    places.into_iter().zip(done.into_iter().flatten()).for_each(|(place, route)| **place = route);
}
