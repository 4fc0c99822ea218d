//! Sharing loops round the end. A loop with k turns visits k paths, so one of them can go round for all.

use super::cauchy::{Endgame, MadeLoop};
use crate::homotopy::track::deformation::Deformation;
use crate::number::lanes::precision::Floats;

/// Takes paths to their ends. Who goes round depends only on the order of the paths, never on the threads.
pub fn finish<F: Floats>(
    deformation: &Deformation,
    mut paths: Vec<&mut Endgame<F::Scalar>>,
    bits: usize,
    caution: f64,
) {
    let (mut moving, mut leaders) = (vec![true; paths.len()], 1);
    while moving.contains(&true) {
        let chosen = paths.iter_mut().zip(&moving).filter(|(_, moving)| **moving);
        deformation.follow::<F, _>(chosen.map(|(path, _)| &mut **path).collect(), bits, caution);

        let loops: Vec<MadeLoop<F::Scalar>> = paths.iter_mut().filter_map(|path| path.last_loop.take()).collect();
        let mut served = false;
        for (path, moving) in paths.iter_mut().zip(&mut moving) {
            let joined = loops.iter().any(|made| path.join(made));
            (served, *moving) = (served || joined, joined && path.is_returning());
        }
        // Where loops serve no other path, more go round at once.
        if !loops.is_empty() {
            leaders = if served { 1 } else { paths.len().min(2 * leaders) };
        }
        if !moving.contains(&true) {
            // The largest loops come first, so that the paths stay level.
            let radius = paths.iter().filter_map(|path| path.waiting()).fold(0.0, f64::max);
            let waiting = paths.iter_mut().zip(&mut moving).filter(|(path, _)| path.waiting() == Some(radius));
            for (path, moving) in waiting.take(leaders) {
                path.lead();
                *moving = true;
            }
        }
    }
}
