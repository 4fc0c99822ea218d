//! Standard input, as text.

use crate::interp::{Outcome, fail};
use crate::syntax;
use std::io::{Read, stdin};

pub fn standard_input() -> Outcome<String> {
    let mut bytes = Vec::new();
    stdin().read_to_end(&mut bytes).map_err(|error| fail(format!("cannot read standard input: {error}")))?;
    Ok(syntax::decode(&bytes))
}
