//! The kernel for Jupyter. One thread talks to the clients, while this one runs their cells.

mod install;
mod rich;
mod shell;
mod sockets;
mod wire;

pub use install::install;
pub use shell::run;
