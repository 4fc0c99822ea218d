//! Homotopy continuation: isolated solutions, and the paths of a user's homotopy.
//!
//! Eight paths run side by side, one in each vector lane. No lane affects another, so results do
//! not depend on how paths are shared out among lanes and threads.

pub mod clusters;
pub mod deformation;
pub mod end;
pub mod endgame;
pub mod fibre;
pub mod path;
pub mod polish;
pub mod prepare;
pub mod squaring;
pub mod start;
pub mod track;

pub use fibre::{Cycle, Fibres};
pub use path::Path;

/// A point in double-double precision.
pub type Vector = Vec<crate::number::ComplexDd>;

/// The work of this layer that other ranks can be sent.
#[cfg(feature = "mpi")]
pub fn kinds_of_work() -> Vec<crate::job::cluster::Kind> {
    use crate::job::cluster::{Kind, kind};
    use crate::numeric::pack::{DoubleDoubles, Doubles, Pack};
    use {deformation::Compiled, endgame::cauchy::Endgame, fibre::Tour, track::batches::Tracking};
    type FromCells<P> = Tracking<std::sync::Arc<start::polyhedral::Lifted>, P, start::polyhedral::FromCell>;
    fn in_pack<P: Pack>() -> Vec<Kind> {
        vec![kind::<Tracking<Compiled, P, Endgame<P::Scalar>>>(), kind::<Tracking<Compiled, P, Tour<P::Scalar>>>()]
    }
    let others = vec![kind::<FromCells<Doubles>>(), kind::<FromCells<DoubleDoubles>>(), kind::<polish::Polishing>()];
    [in_pack::<Doubles>(), in_pack::<DoubleDoubles>(), in_pack::<crate::numeric::precision::Big>(), others]
        .into_iter()
        .flatten()
        .collect()
}
