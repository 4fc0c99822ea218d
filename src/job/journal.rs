//! The file of a checkpoint: a header, and records that are only ever added. `docs/long-runs.md` has the layout.
//!
//! The header says where the records end. It fits in one sector and is rewritten only after they are on the disk, so
//! the file passes from one whole state to the next, and saving costs no more than what is new.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::time::Duration;
use xxhash_rust::xxh3::xxh3_64;

const MAGIC: &[u8; 20] = b"Puiseux checkpoint\n\0";
const FORMAT: u32 = 1;
const NAME: usize = 24;
const HEADER: usize = MAGIC.len() + 4 + NAME + 16 + 4 * 8;
/// A record has its key, time and length before its result, and a checksum after.
const PREFIX: usize = 16 + 2 * 8;

/// The run that a checkpoint belongs to.
#[derive(Clone, PartialEq)]
pub struct Identity {
    pub job: String,
    /// A hash.
    pub input: u128,
    pub seed: u64,
}

pub struct Record {
    pub key: u128,
    /// What the unit took to compute.
    pub time: Duration,
    pub offset: u64,
    pub length: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("it is not a checkpoint of Puiseux")]
    Foreign,
    #[error("it has format {0}, and this version reads format {FORMAT}")]
    Format(u32),
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
    #[error("{}", super::atomic::reason(.0))]
    Io(#[from] io::Error),
}

pub struct Journal {
    pub identity: Identity,
    /// Where the last whole record ends.
    pub end: u64,
}

fn sealed(mut bytes: Vec<u8>, from: usize) -> Vec<u8> {
    bytes.extend(xxh3_64(&bytes[from..]).to_le_bytes());
    bytes
}

fn is_intact(bytes: &[u8]) -> bool {
    bytes.split_last_chunk().is_some_and(|(body, sum)| xxh3_64(body) == u64::from_le_bytes(*sum))
}

/// Takes the first bytes off a slice that is long enough.
fn field<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    let (first, rest) = bytes.split_first_chunk().unwrap_or((&[0; N], &[]));
    *bytes = rest;
    *first
}

/// Adds a record to those that wait to be saved.
pub fn push_record(records: &mut Vec<u8>, key: u128, time: Duration, result: &[u8]) {
    let start = records.len();
    records.extend(key.to_le_bytes());
    records.extend([time.as_micros() as u64, result.len() as u64].into_iter().flat_map(u64::to_le_bytes));
    records.extend(result);
    *records = sealed(std::mem::take(records), start);
}

impl Journal {
    pub fn new(identity: Identity) -> Journal {
        Journal { identity, end: HEADER as u64 }
    }

    /// `reach` is as far as a save that was cut short may have written.
    pub fn header(&self, reach: u64) -> Vec<u8> {
        let mut name = self.identity.job.clone().into_bytes();
        name.resize(NAME, 0);
        let numbers = [self.identity.seed, self.end, reach].map(u64::to_le_bytes).concat();
        sealed([MAGIC, &FORMAT.to_le_bytes()[..], &name, &self.identity.input.to_le_bytes(), &numbers].concat(), 0)
    }

    /// Checks a whole file, and lists its records.
    pub fn read(file: &mut (impl Read + Seek)) -> Result<(Journal, Vec<Record>), Flaw> {
        // A run may be adding to the file, so its size is taken both before and after the header.
        let (mut header, earlier_size) = (Vec::new(), file.seek(SeekFrom::End(0))?);
        file.rewind()?;
        file.take(HEADER as u64).read_to_end(&mut header)?;
        let size = file.seek(SeekFrom::End(0))?;
        let mut rest = header.strip_prefix(MAGIC).ok_or(Flaw::Foreign)?;
        let (format, name, input) = (u32::from_le_bytes(field(&mut rest)), field::<NAME>(&mut rest), field(&mut rest));
        let [seed, end, reach] = [(); 3].map(|()| u64::from_le_bytes(field(&mut rest)));
        match () {
            () if header.len() == HEADER && format != FORMAT => return Err(Flaw::Format(format)),
            () if header.len() == HEADER && !is_intact(&header) => {
                return Err(Flaw::Damaged("its header fails its checksum"));
            }
            () if header.len() < HEADER || size < end || end < HEADER as u64 => {
                return Err(Flaw::Damaged("it is cut short"));
            }
            () if earlier_size > reach => return Err(Flaw::Damaged("something was added to its end")),
            () => {}
        }
        let (mut offset, mut records) = (file.seek(SeekFrom::Start(HEADER as u64))?, Vec::new());
        let (mut file, mut bytes) = (BufReader::new(file), Vec::new());
        while offset < end {
            super::poll();
            let damaged = || Flaw::Damaged("a record fails its checksum");
            let room = (end - offset).checked_sub(PREFIX as u64 + 8).ok_or_else(damaged)?;
            bytes.resize(PREFIX, 0);
            file.read_exact(&mut bytes)?;
            let mut prefix = &bytes[..];
            let key = u128::from_le_bytes(field(&mut prefix));
            let [time, length] = [(); 2].map(|()| u64::from_le_bytes(field(&mut prefix)));
            if length > room || (&mut file).take(length + 8).read_to_end(&mut bytes).map(|_| !is_intact(&bytes))? {
                return Err(damaged());
            }
            records.push(Record {
                key,
                time: Duration::from_micros(time),
                offset: offset + PREFIX as u64,
                length: length as usize,
            });
            offset += bytes.len() as u64;
        }
        let job = String::from_utf8_lossy(&name).trim_end_matches('\0').into();
        Ok((Journal { identity: Identity { job, input: u128::from_le_bytes(input), seed }, end }, records))
    }

    /// Adds records. If that fails, the file still holds what it held.
    pub fn append(&mut self, file: &mut std::fs::File, records: &[u8]) -> io::Result<()> {
        let (start, reach) = (self.end, self.end + records.len() as u64);
        file.set_len(start)?;
        let mut write = |offset: u64, bytes: &[u8]| {
            file.seek(SeekFrom::Start(offset))?;
            file.write_all(bytes)?;
            file.sync_data()
        };
        write(0, &self.header(reach))?;
        if let Err(error) = write(start, records) {
            // On a full disk, others can use the room.
            let _ = file.set_len(start);
            return Err(error);
        }
        self.end = reach;
        write(0, &self.header(reach))
    }
}
