//! Other programs' files.

mod bertini;
mod expression;
mod fan;
mod file;
mod gfan;
mod grammar;
mod m2;
mod msolve;
mod phc;
mod plain;
mod prose;
mod rename;
mod solutions;
mod tex;
mod text;
mod write;

pub use fan::{read_fan, write_fan};
pub use file::{FileFormat, SystemFile};
pub use rename::renamed;
pub use solutions::{float, read_solutions, write_solutions};
pub use tex::scalar_tex;
pub use text::FormatError;
pub use write::{Written, write_system};

/// Reads a system in whichever format its first telling line shows.
pub fn read_system(text: &str) -> Result<SystemFile, FormatError> {
    let text = text::normalized(text)?;
    let text = text::Text(&text);
    let mut is_title = true;
    for line in text.lines() {
        let rest = text.from(line);
        if bertini::starts(rest) {
            return bertini::read(rest, text);
        } else if gfan::starts(rest) {
            return gfan::read(rest, text);
        } else if m2::starts(line) {
            return m2::read(text);
        } else if is_title && msolve::starts(rest) {
            return msolve::read(rest, text);
        } else if is_title && phc::starts(line) && !text::Text(text.after(line)).lines().next().is_some_and(phc::starts)
        {
            return phc::read(rest, text);
        }
        is_title &= !prose::calculates(line);
    }
    plain::read(text)
}
