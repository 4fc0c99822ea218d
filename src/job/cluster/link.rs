//! Messages between ranks. MPI's blocking calls spin, and would take a core from the work, so all waiting is by naps.

use crate::job::Stop;
use crate::job::encoding::{decode, encode};
use mpi::environment::Universe;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// One of these is set by each of `mpirun`, `mpiexec` and `srun --mpi`.
const LAUNCHERS: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"];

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
    inbox: VecDeque<(usize, Message)>,
    last_message: Instant,
}

impl Link {
    /// `None` if no launcher started this process. Only the calling thread may use the link.
    pub fn join() -> Option<Link> {
        LAUNCHERS.iter().find_map(std::env::var_os)?;
        let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled)?;
        Some(Link { universe, inbox: VecDeque::new(), last_message: Instant::now() })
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
            self.inbox.push_back((status.source_rank() as usize, decode(&bytes)));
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
            let requests = encoded
                .iter()
                .map(|(rank, bytes)| world.process_at_rank(*rank as i32).immediate_send(scope, &bytes[..]));
            let mut requests: Vec<_> = requests.collect();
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
