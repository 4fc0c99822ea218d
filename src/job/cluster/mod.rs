//! Units of work on the ranks of MPI. Rank 0 alone runs the script, and hands units to the others as they have room.

mod link;
mod master;
mod worker;

pub(super) use master::dispatch;
pub use worker::{Kind, kind};

use link::Link;

/// Runs `script` on rank 0 and gives its exit status. The other ranks serve these kinds of work until then.
pub fn run(kinds: &[Kind], script: impl FnOnce() -> u8) -> u8 {
    match Link::join() {
        None => script(),
        Some(link) if !link.allows_threads => {
            if link.rank() == 0 {
                eprintln!("Error: this MPI library allows no threads, and Puiseux needs MPI_THREAD_FUNNELED");
            }
            1
        }
        Some(link) if link.rank() == 0 => master::lead(link, script),
        Some(link) => {
            worker::serve(link, kinds);
            0
        }
    }
}
