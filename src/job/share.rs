//! Spreading units of work over threads and ranks.

use super::Progress;
use super::work::{SharedJob, Work};

/// The results of these units and of all that they leave, in an order that depends on nothing but the units.
pub fn share<W: Work>(work: &W, units: Vec<W::Unit>, progress: &Progress) -> Vec<W::Output> {
    let mut count = units.len();
    let job = SharedJob::new(work, units, progress);
    // Most jobs are tiny, and end here.
    while count == 1 {
        count = job.serve();
    }
    rayon::in_place_scope(|scope| {
        job.spawn(scope, count);
        #[cfg(feature = "mpi")]
        job.attempt(|| super::cluster::dispatch(&job, scope));
    });
    job.into_outputs()
}
