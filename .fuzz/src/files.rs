//! The readers of systems, solutions, fans and JSON.

#![no_main]

use puiseux_fuzz::{eval, file_with};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = file_with(bytes);
    // A system binds its variables, which may hide these names, so that one is read last and they are put back.
    let readers = "(readSolutions, readFan, fromJSON, get, readSystem)";
    let code = format!(
        "saved := {readers}; for f in {{saved#0, saved#1, saved#2 @@ saved#3, saved#4}} do try f {path}; {readers} = saved;"
    );
    eval(&code).unwrap();
});
