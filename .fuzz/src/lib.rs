//! What the targets share. A panic anywhere ends the fuzzer, even one that the interpreter would catch.

use puiseux::Session;
use std::cell::RefCell;

/// A session keeps every source that it has read, so it is renewed after this many.
const RUNS: usize = 500;

thread_local! {
    static SESSION: RefCell<(Session, usize)> = RefCell::default();
    static FOLDER: tempfile::TempDir = tempfile::tempdir().unwrap();
}

/// The value of some code, or its error.
pub fn eval(code: &str) -> Result<String, String> {
    SESSION.with_borrow_mut(|(session, runs)| {
        if *runs % RUNS == 0 {
            *session = Session::new();
            // Low limits keep the fuzzer from spending its time on inputs that are merely large.
            session.eval(r#"setLimit("bits", 10^5); setLimit("precision", 10^4); setLimit("terms", 10^4); setLimit("names", 10^3)"#).unwrap();
        }
        *runs += 1;
        session.eval(code).map_err(|error| error.to_string())
    })
}

/// The path, as code, of a file with these bytes.
pub fn file_with(bytes: &[u8]) -> String {
    let path = FOLDER.with(|folder| folder.path().join("input"));
    std::fs::write(&path, bytes).unwrap();
    format!("{path:?}")
}
