//! Solutions, curves, surfaces and tropical geometry.

pub mod components;
mod curve_problem;
pub mod curves;
mod equations;
pub mod exact;
pub mod families;
pub mod invariants;
pub mod lattices;
pub mod paths;
pub mod points;
pub mod polyhedra;
pub mod polytopes;
pub mod sheets;
pub mod solutions;
pub mod solving;
pub mod starts;
pub mod steps;
pub mod symmetry;
pub mod tropical;
pub mod tropical_curves;
pub mod varieties;
