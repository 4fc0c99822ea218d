//! The reader of checkpoints. It gives the right answer or an error.

#![no_main]

use puiseux_fuzz::{eval, file_with};

const SAMPLE: &[u8] = include_bytes!("../../tests/data/format-1.checkpoint");
/// Where the header's checksum begins.
const SEAL: usize = 88;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The header is sealed anew, or no change to it would get past its checksum.
    let mut bytes = if bytes.starts_with(b"P") { bytes.to_vec() } else { [&SAMPLE[..SEAL - 16], bytes].concat() };
    if let Some((header, seal)) = bytes.get_mut(..SEAL + 8).map(|header| header.split_at_mut(SEAL)) {
        seal.copy_from_slice(&xxhash_rust::xxh3::xxh3_64(header).to_le_bytes());
    }
    match eval(&format!("mixedVolume(cyclic 7, Checkpoint => {})", file_with(&bytes))) {
        Ok(volume) => assert_eq!(volume, "924"),
        Err(error) => assert!(error.contains("cannot use the checkpoint"), "{error}"),
    }
});
