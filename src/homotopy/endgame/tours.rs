//! Sharing loops round the end. A loop with k turns visits k paths, so one of them can go round for all.

use super::cauchy::{Endgame, Tour};
use crate::homotopy::deformation::Deformation;
use crate::numeric::pack::Pack;

/// Takes paths to their ends. Who goes round depends only on the order of the paths, never on the threads.
pub fn finish<P: Pack>(deformation: &Deformation, mut paths: Vec<&mut Endgame<P::Scalar>>, bits: usize, caution: f64) {
    let (mut moving, mut leaders) = (vec![true; paths.len()], 1);
    while moving.contains(&true) {
        let chosen = paths.iter_mut().zip(&moving).filter(|(_, moving)| **moving);
        deformation.follow::<P, _>(chosen.map(|(path, _)| &mut **path).collect(), bits, caution);

        let tours: Vec<Tour<P::Scalar>> = paths.iter_mut().filter_map(|path| path.tour.take()).collect();
        let mut served = false;
        for (path, moving) in paths.iter_mut().zip(&mut moving) {
            let joined = tours.iter().any(|tour| path.join(tour));
            (served, *moving) = (served || joined, joined && path.is_returning());
        }
        // Where loops serve no other path, more go round at once.
        if !tours.is_empty() {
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
