//! The bytes in which work travels to ranks and checkpoints.

use super::stop::{Stop, refuse, unwind};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;
use std::marker::PhantomData;
use std::sync::Arc;

pub trait Portable: Serialize + DeserializeOwned + Send {}

impl<T: Serialize + DeserializeOwned + Send> Portable for T {}

pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).unwrap_or_else(|error| unwind(Stop::Crashed(format!("cannot encode work: {error}"))))
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).unwrap_or_else(|_| refuse("a saved or received unit of work is damaged"))
}

/// A value that is kept encoded. It takes little room, and the first rank passes it on without reading it.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Packed<T>(Arc<ByteBuf>, PhantomData<fn() -> T>);

impl<T> Clone for Packed<T> {
    fn clone(&self) -> Self {
        Packed(self.0.clone(), PhantomData)
    }
}

impl<T: Portable> Packed<T> {
    pub fn new(value: &T) -> Self {
        let mut bytes = encode(value);
        bytes.shrink_to_fit();
        Packed(Arc::new(bytes.into()), PhantomData)
    }

    pub fn unpack(&self) -> T {
        decode(&self.0)
    }
}
