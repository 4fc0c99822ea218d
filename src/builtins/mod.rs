//! The builtins, one file for each topic, and the standard library.

#[macro_use]
mod declare;

mod algebra;
mod arguments;
mod entry;
mod geometry;
pub mod help;
pub mod io;
mod language;
mod library;
#[cfg(test)]
mod sweep;
mod topics;

use crate::interp::{Class, Interp, Outcome, Value};
use std::io::Write;

pub use io::exchange::system_in;
pub use language::long_runs::with_checkpoint;

/// An interpreter with all builtins and the standard library.
pub fn interpreter(output: Box<dyn Write>, errors: Box<dyn Write>) -> Interp {
    let mut interp = Interp::new(output, errors);
    let mut define = |name: &str, value: Value| {
        let place = interp.builtin(name);
        interp.store(place, value);
    };
    Class::ALL.iter().for_each(|&class| define(class.name(), Value::Class(class)));
    for builtin in help::topics().flat_map(|topic| topic.1) {
        let value = builtin.constant.map_or(Value::Builtin(builtin), |value| value());
        builtin.names.iter().for_each(|name| define(name, value.clone()));
    }
    interp.unread = library::files();
    interp
}

/// Forgets all variables, once the files that are open are complete.
pub fn restart(interp: &mut Interp) -> Outcome<()> {
    interp.publish_all()?;
    let mut old = std::mem::replace(interp, interpreter(Box::new(std::io::sink()), Box::new(std::io::sink())));
    interp.succeed(&mut old);
    Ok(())
}
