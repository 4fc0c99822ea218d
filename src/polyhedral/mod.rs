//! Tropical prevarieties and mixed cells, in the min convention. All results are exact.

mod cone;
mod fan;
mod mixed_cells;
mod prevariety;
mod support;
mod word;

pub use fan::Fan;
pub use mixed_cells::{MixedCell, Subdivision, mixed_subdivision, mixed_volume};
pub use prevariety::tropical_prevariety;
pub use support::{Support, outer_points};
