//! The process round the interpreter: its limits, signals, threads and ranks.

use super::arguments::{Arguments, Command};
use crate::job::limits::{Limit, STACK};
use crate::job::{self, atomic, checkpoint, memory};
use std::io::{Error, Result};

/// Runs `script` on a thread with a large stack, and gives its exit status.
pub fn run(arguments: &Arguments, script: impl FnOnce() -> u8 + Send) -> Result<u8> {
    // Panics are caught, and shown as errors at the guilty expression.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    // Once it has taken back a block of this size, the GNU allocator keeps smaller ones for reuse, and does not map fresh
    // pages for each.
    let mut block = Vec::<u8>::new();
    let _ = block.try_reserve(30 << 20);
    drop(std::hint::black_box(block));
    memory::measure();
    // Stacks count against `ulimit -v` even where they are never touched.
    let stack = memory::address_space().map(|bytes| (STACK.name.into(), (bytes >> 23).clamp(32, STACK.max())));
    for (name, max) in stack.iter().chain(&arguments.limit) {
        Limit::change(name, *max).map_err(Error::other)?;
    }
    memory::watch()?;
    handle_signals(matches!(arguments.command, Some(Command::Kernel(_))))?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0).into()).stack_size(16 << 20);
    pool.build_global().map_err(Error::other)?;
    job::stack::with_large_stack(|| on_ranks(script))
}

/// Whether a signal is known to end the process. Under `nohup` a hang-up must not.
#[cfg(unix)]
fn is_heeded(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.is_some_and(|mask| mask >> (signal - 1) & 1 == 0)
}

fn handle_signals(is_kernel: bool) -> Result<()> {
    // A second Ctrl-C ends work that did not heed the first. Jupyter has its own way to end a kernel.
    let _ = ctrlc::set_handler(move || {
        if job::interrupt() && !is_kernel {
            checkpoint::save_all();
            let _files = atomic::settled();
            std::process::exit(130);
        }
        checkpoint::save_all();
    });
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGXFSZ};
        let ending = [SIGHUP, SIGQUIT].into_iter().filter(|&signal| is_heeded(signal)).chain([SIGTERM]);
        // Once the signal for a file that grew too large is caught, the write fails and is reported.
        let mut signals = signal_hook::iterator::Signals::new(ending.chain([SIGXFSZ]))?;
        std::thread::Builder::new().spawn(move || {
            let signal = signals.forever().find(|&signal| signal != SIGXFSZ).unwrap_or(SIGTERM);
            checkpoint::save_all();
            let _files = atomic::settled();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        })?;
    }
    Ok(())
}

#[cfg(feature = "mpi")]
fn on_ranks(script: impl FnOnce() -> u8) -> u8 {
    let kinds: Vec<_> = crate::polyhedral::kinds_of_work().into_iter().chain(crate::solve::kinds_of_work()).collect();
    job::cluster::run(&kinds, script)
}

#[cfg(not(feature = "mpi"))]
fn on_ranks(script: impl FnOnce() -> u8) -> u8 {
    if ["OMPI_COMM_WORLD_RANK", "PMI_RANK"].iter().any(|name| std::env::var(name).is_ok_and(|rank| rank == "1")) {
        eprintln!("Warning: this program was built without `--features mpi`, so each rank does all the work");
    }
    script()
}
