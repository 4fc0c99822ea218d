//! The parser of scripts. The first statement fails, so nothing that the fuzzer writes is run.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(puiseux_fuzz::eval(&format!("1/0;\n{text}")).is_err());
});
