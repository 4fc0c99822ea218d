//! The bytes in which work travels to ranks and checkpoints.

use super::stop::{Stop, refuse, unwind};
use serde::{Serialize, de::DeserializeOwned};

pub trait Portable: Serialize + DeserializeOwned + Send {}

impl<T: Serialize + DeserializeOwned + Send> Portable for T {}

pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).unwrap_or_else(|error| unwind(Stop::Crashed(format!("cannot encode work: {error}"))))
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).unwrap_or_else(|_| refuse("a saved or received unit of work is damaged"))
}
