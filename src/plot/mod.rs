//! Pictures as SVG.

mod marks;
mod polyhedra;
mod scene;
mod space;
mod svg;
mod zeros;

pub use marks::{Point, Window};
pub use scene::{Drawable, Ratio, Scene};
