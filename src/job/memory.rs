//! Watches the memory in use, so that a job that outgrows it ends in an error and is not killed. It needs Linux's `/proc`.

use super::limits::{Limit, MEMORY};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(10);
/// The share of what the system allows at which work stops. The rest is for what is allocated between two looks.
const SHARE: f64 = 0.8;

/// The address space that may be used, in bytes.
static ADDRESSES: AtomicU64 = AtomicU64::new(u64::MAX);

/// What was left at the last look.
static ROOM: AtomicU64 = AtomicU64::new(0);

/// The first number after a label in a text.
fn figure(text: &str, label: &str) -> Option<u64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

fn figure_in(file: &str, label: &str) -> Option<u64> {
    figure(&std::fs::read_to_string(file).ok()?, label)
}

/// What `ulimit -v` allows.
pub fn address_space() -> Option<u64> {
    figure_in("/proc/self/limits", "Max address space")
}

/// The files that may limit the memory of a process in these control groups, of version 2 or 1: those of its own group
/// and of all above it.
fn limit_files(groups: &str) -> Vec<String> {
    let mut files = Vec::new();
    for (controllers, own) in groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':')) {
        let (mount, file) = match controllers {
            "" => (String::new(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (format!("/{controllers}"), "memory.limit_in_bytes")
            }
            _ => continue,
        };
        let groups = std::path::Path::new(own).ancestors();
        files.extend(groups.map(|group| format!("/sys/fs/cgroup{mount}{}", group.join(file).display())));
    }
    files
}

/// The memory of the machine, or the share of it that a container or a batch queue gives this process.
fn installed() -> Option<u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_else(|_| "0::/".into());
    let shares = limit_files(&groups).into_iter().filter_map(|file| figure_in(&file, ""));
    shares.chain(figure_in("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes << 10)).min()
}

/// Sets the limit from what the system allows.
pub fn measure() {
    let usable = |bytes: u64| (SHARE * bytes as f64) as u64;
    address_space().inspect(|&bytes| ADDRESSES.store(usable(bytes), Relaxed));
    installed().inspect(|&bytes| MEMORY.set(usable(bytes) >> 20));
}

/// The address space and the memory in use.
fn in_use() -> Option<[u64; 2]> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some([figure(&status, "VmSize:")? << 10, figure(&status, "VmRSS:")? << 10])
}

/// The bytes that are left, given those in use.
fn room([mapped, resident]: [u64; 2]) -> u64 {
    let room = ADDRESSES.load(Relaxed).saturating_sub(mapped).min((MEMORY.max() << 20).saturating_sub(resident));
    ROOM.store(room, Relaxed);
    room
}

/// Stops the computation unless there is room for so many bytes more. Call it before a large allocation.
#[inline]
pub fn require(bytes: f64) {
    #[cold]
    fn look(bytes: f64) {
        if in_use().is_some_and(|used| bytes > room(used) as f64) {
            super::refuse(message());
        }
    }
    // The watch sees smaller ones in time, and its last look is good enough for those that are far from the limit.
    if bytes > 1e6 && 4.0 * bytes > ROOM.load(Relaxed) as f64 {
        look(bytes);
    }
}

impl Limit {
    /// Stops the computation if `size` is past the limit, or could not fit in memory.
    #[inline]
    pub fn check(&self, size: f64) {
        if size > self.max() as f64 {
            self.refuse();
        }
        require(size * self.bytes);
    }
}

fn message() -> String {
    match ADDRESSES.load(Relaxed) >> 20 {
        allowed if allowed < MEMORY.max() => {
            format!("the memory in use would exceed the limit of {allowed} MB that `ulimit -v` leaves; raise that")
        }
        _ => MEMORY.message(),
    }
}

/// Starts the watch. Only growth is stopped, so that a user who is at the limit can still free something.
pub fn watch() -> std::io::Result<()> {
    let look = move || {
        let mut before = 0;
        std::thread::sleep(INTERVAL);
        while let Some([mapped, resident]) = in_use() {
            let is_over = room([mapped, resident]) == 0;
            if !is_over || resident > before + (1 << 20) {
                super::stop::lack_memory(is_over.then(message));
                before = resident;
            }
            std::thread::sleep(INTERVAL);
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(look).map(drop)
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_versions_of_control_groups_are_looked_at() {
        let files = super::limit_files("5:cpu,cpuacct:/job\n4:memory:/slurm/job\n0::/user\n");
        let expected = [
            "memory/slurm/job/memory.limit_in_bytes",
            "memory/slurm/memory.limit_in_bytes",
            "memory/memory.limit_in_bytes",
            "user/memory.max",
            "memory.max",
        ];
        assert_eq!(files, expected.map(|file| format!("/sys/fs/cgroup/{file}")));
    }
}
