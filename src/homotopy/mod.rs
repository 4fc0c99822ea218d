//! Homotopy continuation: isolated solutions, and the paths of a user's homotopy.
//!
//! Eight paths run side by side, one in each vector lane. No lane affects another, so results do
//! not depend on how paths are shared out among lanes and threads.

mod batches;
mod binomial;
mod clusters;
mod confirm;
mod crossing;
mod custom;
mod deflation;
mod deformation;
mod end;
mod endgame;
mod evaluator;
mod family;
mod fibre;
mod fourier;
mod lu;
mod multiplicity;
mod nearby;
mod pack;
mod path;
mod paths;
mod polish;
mod precision;
mod prepare;
mod root;
mod solve;
mod squaring;
mod start;
mod total_degree;
mod tours;
mod tracker;
mod tropism;
mod user;

pub use binomial::{BinomialError, solve_binomials};
pub use custom::CustomEndgame;
pub use fibre::{Cycle, Fibres};
pub use nearby::multiplicity_at;
pub use path::Path;
pub use root::{Root, Status};
pub use solve::{Solutions, SolveOptions, refine_root, solve, sort_roots};
pub use user::{TrackOptions, track_paths};

/// A point in double-double precision.
type Vector = Vec<crate::number::ComplexDd>;

/// The work of this layer that other ranks can be sent.
#[cfg(feature = "mpi")]
pub fn kinds_of_work() -> Vec<crate::job::cluster::Kind> {
    use crate::job::cluster::{Kind, kind};
    use pack::{DoubleDoubles, Doubles, Pack};
    use {batches::Tracking, deformation::Compiled, endgame::Endgame, fibre::Tour};
    type FromCells<P> = Tracking<std::sync::Arc<start::Lifted>, P, start::FromCell>;
    fn in_pack<P: Pack>() -> Vec<Kind> {
        vec![kind::<Tracking<Compiled, P, Endgame<P::Scalar>>>(), kind::<Tracking<Compiled, P, Tour<P::Scalar>>>()]
    }
    let others = vec![kind::<FromCells<Doubles>>(), kind::<FromCells<DoubleDoubles>>(), kind::<polish::Polishing>()];
    [in_pack::<Doubles>(), in_pack::<DoubleDoubles>(), in_pack::<precision::Big>(), others]
        .into_iter()
        .flatten()
        .collect()
}
