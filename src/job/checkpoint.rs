//! Checkpoints in use: recalling the results of units, and saving new ones at intervals.

use super::controls::{self, locked};
use super::journal::{self, Flaw, Identity, Journal, Record};
use super::stop::{Stop, guard};
use super::{atomic, refuse};
use rustc_hash::FxHashMap;
use std::fs::{File, TryLockError};
use std::io::{ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(500);

/// Those of the jobs that are running. Work on any thread is recorded in all those of its session, since jobs nest.
static ACTIVE: Mutex<Vec<Arc<Checkpoint>>> = Mutex::new(Vec::new());

pub struct Checkpoint {
    path: String,
    owner: Option<usize>,
    /// What earlier runs saved.
    saved: FxHashMap<u128, Record>,
    file: Mutex<(File, Journal)>,
    unsaved: Mutex<Vec<u8>>,
    /// Why it can no longer be written.
    failure: OnceLock<String>,
}

pub fn hash(parts: &[&[u8]]) -> u128 {
    let mut hasher = xxhash_rust::xxh3::Xxh3::new();
    for part in parts {
        hasher.update(&(part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.digest128()
}

pub(super) fn active() -> Vec<Arc<Checkpoint>> {
    locked(&ACTIVE).iter().filter(|checkpoint| checkpoint.owner == controls::owner()).cloned().collect()
}

/// Whether a checkpoint in use holds units of an earlier run.
pub fn is_resuming() -> bool {
    active().iter().any(|checkpoint| !checkpoint.saved.is_empty())
}

/// For a process that is about to end.
pub fn save_all() {
    let all = locked(&ACTIVE).clone();
    all.iter().for_each(|checkpoint| checkpoint.save());
}

/// Why a checkpoint of one run does not serve another.
fn difference(found: &Identity, wanted: &Identity) -> Option<String> {
    match () {
        () if found.job != wanted.job => Some(format!("it belongs to another job, `{}`", found.job)),
        () if found.input != wanted.input => Some("it belongs to another input".into()),
        () if found.seed != wanted.seed => Some(format!("it belongs to another seed, {}", found.seed)),
        () => None,
    }
}

impl Checkpoint {
    /// Opens the checkpoint of a run, or starts it. A file that is anything else is left untouched.
    pub fn open(path: &str, identity: Identity) -> Result<Checkpoint, String> {
        let unusable = |reason: String| format!("cannot use the checkpoint `{path}`: {reason}");
        let flawed = |flaw: Flaw| unusable(flaw.to_string());
        match Path::new(path).metadata() {
            Ok(found) if !found.is_file() => return Err(flawed(Flaw::Foreign)),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let empty = Journal::new(identity.clone());
                let written = atomic::write(Path::new(path), &empty.header(empty.end));
                written.map_err(|error| format!("cannot write the checkpoint `{path}`: {}", atomic::reason(&error)))?;
            }
            _ => {}
        }
        let mut file = File::options().read(true).write(true).open(path).map_err(|error| flawed(error.into()))?;
        // Some file systems of clusters have no locks, which is no reason to stop.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(unusable("another run is using it".into()));
        }
        let (journal, records) = Journal::read(&mut file).map_err(flawed)?;
        if let Some(reason) = difference(&journal.identity, &identity) {
            return Err(unusable(reason));
        }
        let saved = records.into_iter().map(|record| (record.key, record)).collect();
        Ok(Checkpoint {
            path: path.into(),
            owner: controls::owner(),
            saved,
            file: Mutex::new((file, journal)),
            unsaved: Mutex::default(),
            failure: OnceLock::new(),
        })
    }

    pub(super) fn recall(&self, key: u128) -> Option<Vec<u8>> {
        let record = self.saved.get(&key)?;
        let (mut result, file) = (vec![0; record.length], &mut locked(&self.file).0);
        if let Err(error) = file.seek(SeekFrom::Start(record.offset)).and_then(|_| file.read_exact(&mut result)) {
            refuse(format!("cannot read the checkpoint `{}`: {}", self.path, atomic::reason(&error)));
        }
        Some(result)
    }

    pub(super) fn record(&self, key: u128, time: Duration, result: &[u8]) {
        if let Some(failure) = self.failure.get() {
            refuse(failure);
        }
        journal::push_record(&mut locked(&self.unsaved), key, time, result);
    }

    fn save(&self) {
        let (file, journal) = &mut *locked(&self.file);
        let records = std::mem::take(&mut *locked(&self.unsaved));
        if !records.is_empty()
            && let Err(error) = journal.append(file, &records)
        {
            let (path, reason) = (&self.path, atomic::reason(&error));
            self.failure.get_or_init(|| {
                format!("cannot write the checkpoint `{path}`: {reason}; it keeps what was saved before")
            });
        }
    }

    /// Runs a job with this checkpoint, and saves however it ends. Also gives the reason if a save failed.
    pub fn during<T>(self, job: impl FnOnce() -> T) -> (Result<T, Stop>, Option<String>) {
        let this = Arc::new(self);
        locked(&ACTIVE).push(this.clone());
        let result = std::thread::scope(|scope| {
            let ((_running, ended), this) = (channel::<()>(), &this);
            let saver = std::thread::Builder::new().spawn_scoped(scope, move || {
                while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    this.save();
                }
            });
            saver.map_err(|error| Stop::Refused(format!("cannot start a thread: {error}"))).and_then(|_| guard(job))
        });
        this.save();
        locked(&ACTIVE).retain(|other| !Arc::ptr_eq(other, &this));
        (result, this.failure.get().cloned())
    }
}
