//! Messages between ranks. MPI's blocking calls spin, and would take a core from the work, so all waiting is by naps.

use crate::job::Stop;
use crate::job::encoding::{decode, encode};
use mpi::environment::Universe;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// One of these is set by each of `mpirun`, `mpiexec` and `srun --mpi`.
const LAUNCHERS: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"];

/// MPI counts bytes in 31 bits, so a message goes in parts of at most this size. They keep their order.
const PART: usize = 1 << 16;

/// The tag of each part but the last.
const CONTINUED: i32 = 1;

#[derive(Serialize, Deserialize)]
pub enum Message {
    /// From a worker, with its number of threads.
    Ready(usize),
    /// What the units that follow have in common.
    Work {
        name: String,
        bytes: ByteBuf,
    },
    Unit {
        ticket: u64,
        bytes: ByteBuf,
    },
    Done {
        ticket: u64,
        time: Duration,
        result: Result<ByteBuf, Stop>,
    },
    /// The last message in each direction.
    Farewell,
}

pub struct Link {
    universe: Universe,
    /// Whether the library lets other threads run beside the one that calls it.
    pub allows_threads: bool,
    inbox: VecDeque<(usize, Message)>,
    /// For each rank, the parts of its next message so far.
    partial: FxHashMap<usize, Vec<u8>>,
    last_message: Instant,
}

impl Link {
    /// `None` if no launcher started this process. Only the calling thread may use the link.
    pub fn join() -> Option<Link> {
        LAUNCHERS.iter().find_map(std::env::var_os)?;
        let (universe, granted) = mpi::initialize_with_threading(mpi::Threading::Funneled)?;
        let (inbox, partial) = Default::default();
        Some(Link {
            universe,
            allows_threads: granted >= mpi::Threading::Funneled,
            inbox,
            partial,
            last_message: Instant::now(),
        })
    }

    pub fn rank(&self) -> usize {
        self.universe.world().rank() as usize
    }

    pub fn size(&self) -> usize {
        self.universe.world().size() as usize
    }

    /// How long to wait before looking again: the longer the silence, the longer.
    pub fn nap(&self) -> Duration {
        (self.last_message.elapsed() / 2).clamp(Duration::from_micros(200), Duration::from_millis(2))
    }

    fn fetch(&mut self) {
        while let Some(message) = self.universe.world().any_process().immediate_matched_probe() {
            let (bytes, status) = message.matched_receive_vec::<u8>();
            let rank = status.source_rank() as usize;
            self.partial.entry(rank).or_default().extend(bytes);
            if status.tag() != CONTINUED {
                self.inbox.extend(self.partial.remove(&rank).map(|whole| (rank, decode(&whole))));
            }
            self.last_message = Instant::now();
        }
    }

    /// A message that has come, with its sender.
    pub fn receive(&mut self) -> Option<(usize, Message)> {
        if self.inbox.is_empty() {
            self.fetch();
        }
        self.inbox.pop_front()
    }

    /// Sends to several ranks at once. It receives meanwhile, so that two ranks never wait for each other.
    pub fn send(&mut self, messages: &[(usize, Message)]) {
        let encoded: Vec<(usize, Vec<u8>)> = messages.iter().map(|(rank, message)| (*rank, encode(message))).collect();
        let world = self.universe.world();
        mpi::request::scope(|scope| {
            let mut requests = Vec::new();
            for (rank, bytes) in &encoded {
                for (part, left) in bytes.chunks(PART).zip((0..bytes.len().div_ceil(PART)).rev()) {
                    let tag = if left > 0 { CONTINUED } else { 0 };
                    requests.push(world.process_at_rank(*rank as i32).immediate_send_with_tag(scope, part, tag));
                }
            }
            if !requests.is_empty() {
                self.last_message = Instant::now();
            }
            loop {
                requests = requests.into_iter().filter_map(|request| request.test().err()).collect();
                if requests.is_empty() {
                    break;
                }
                self.fetch();
                std::thread::sleep(self.nap());
            }
        });
    }
}
