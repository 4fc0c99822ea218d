//! The curves of an ideal as plane curves, with each coordinate a rational function on them.
//!
//! The first variable is x, and only the curves on which it is not constant count: they are the isolated points over the
//! field of functions of x. `modular` interpolates them from fibres modulo primes. `elimination` is slower, but takes any field.

mod elimination;
mod interpolation;
mod model;
mod modular;
mod pencil;

pub use elimination::{Inseparable, by_elimination};
pub use model::{PlaneModel, PlaneModels};
pub use modular::GenericFibre;
