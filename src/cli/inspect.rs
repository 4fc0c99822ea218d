//! Describing a checkpoint.

use crate::interp::{Outcome, count, fail};
use crate::job::{
    self,
    journal::{Flaw, Journal},
};
use std::path::Path;

pub fn describe(path: &Path) -> Outcome<String> {
    let read = std::fs::File::open(path).map_err(Flaw::from).and_then(|mut file| Journal::read(&mut file));
    let (journal, records) = read.map_err(|flaw| fail(format!("cannot read `{}`: {flaw}", path.display())))?;
    let mut times: Vec<f64> = records.iter().map(|record| record.time.as_secs_f64()).collect();
    job::sort_by(&mut times, f64::total_cmp);
    let (job, seed, units) = (&journal.identity.job, journal.identity.seed, count(times.len(), "unit"));
    let mut text = format!("{job} with seed {seed}: {units} of work in {} bytes\n", journal.end);
    if let Some(longest) = times.last() {
        let (total, median) = (times.iter().sum::<f64>(), times[times.len() / 2]);
        text += &format!("they took {total:.3} s: the median {median:.4} s, the longest {longest:.4} s\n");
    }
    Ok(text)
}
