//! The branches of a curve over one value of a variable x, and what they tell.
//!
//! `exact` projects the curve to a plane, where `plane` expands it. `numerical` follows the points on a generic plane
//! to their germs. `route` chooses between the two. `invariants` and `analytic` rest on the plane models.

pub mod analytic;
mod branch;
mod centre;
mod departure;
mod doubt;
mod exact;
mod identity;
pub mod invariants;
mod list;
pub mod numerical;
mod options;
mod plane;
mod reality;
mod request;
mod roots;
mod route;
mod semigroup;
mod splitting;
mod through;
mod tidy;
mod typed;

pub use branch::Branch;
pub use departure::{depart, summed};
pub use doubt::BranchDoubt;
pub use exact::Projection;
pub use list::BranchList;
pub use options::{BasePoint, BranchOptions, Strategy};
pub use reality::is_real;
pub use request::branches;
pub use roots::puiseux_roots;
pub use semigroup::{characteristic_exponents, value_semigroup};
pub use tidy::rounded;
pub use typed::as_typed;

#[cfg(test)]
mod tests;
