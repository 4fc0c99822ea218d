//! The start system: random coefficients on the given supports, solved by the polyhedral homotopy
//! (Huber and Sturmfels, "A Polyhedral Method for Solving Sparse Polynomial Systems").

use super::system::StartSystem;
use crate::homotopy::track::batches::{Homotopy, SavedRoute, follow};
use crate::homotopy::track::family::{Family, Toric};
use crate::homotopy::track::tracker::{Leg, PathPoint, Route, Waypoint};
use crate::job::{self, Seed};
use crate::linalg::{Elimination, Matrix, lattice};
use crate::number::lanes::pack::{DoubleDoubles, Doubles, Pack};
use crate::number::lanes::precision::widened;
use crate::number::{C64, ComplexDd, DOUBLE, Field, IBig, Number};
use crate::numeric::estimate::{Nearness, Vector};
use crate::numeric::evaluator::Supports;
use crate::poly::{Polynomial, System};
use crate::polyhedral::{MixedCell, Subdivision, Support};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Paths begin where every term outside the cell is damped by `exp(-DEPTH)` or more.
const DEPTH: f64 = 10.0;

/// Paths whose ends are this near are followed again.
const SAME_END: Nearness = Nearness { relative: 1e-7, floor: 0.0 };

/// The system on the outer points alone, which has the same Newton polytopes and as many roots.
#[derive(Serialize, Deserialize)]
pub struct LiftedSupports {
    shape: Supports,
    angles: Vec<f64>,
    subdivision: Subdivision,
}

#[derive(Default, Serialize, Deserialize)]
pub struct FromCell {
    cell: usize,
    start: Vector,
    depth: f64,
    end: Option<Vector>,
    steps: usize,
}

impl SavedRoute<ComplexDd> for FromCell {
    const NAME: &'static str = "paths from mixed cells";
}

impl Route<ComplexDd> for FromCell {
    fn path(&self) -> usize {
        self.cell
    }

    fn is_in_torus(&self) -> bool {
        true
    }

    fn first(&mut self) -> PathPoint<ComplexDd> {
        self.end = None;
        PathPoint { x: self.start.clone(), t: C64::from(-self.depth).into() }
    }

    fn next(&mut self, reached: Option<Waypoint<ComplexDd>>, steps: usize) -> Option<Leg<ComplexDd>> {
        self.steps += steps;
        let place = reached?.place;
        if !place.t.is_zero() {
            return Some(Leg::Sample(ComplexDd::zero()));
        }
        self.end = Some(place.x);
        None
    }
}

impl LiftedSupports {
    /// How far each term lies above the cell, with the lowest at 1.
    fn weights(&self, cell: &MixedCell) -> Vec<f64> {
        let mut weights = Vec::with_capacity(self.angles.len());
        for ((support, heights), edge) in self.shape.supports.iter().zip(&self.subdivision.heights).zip(&cell.edges) {
            let level = |k: usize| {
                support[k].iter().zip(&cell.normal).map(|(&e, x)| e as f64 * x).sum::<f64>() + heights[k] as f64
            };
            let base = level(edge[0]);
            weights.extend((0..support.len()).map(|k| if edge.contains(&k) { 0.0 } else { level(k) - base }));
        }
        let least = weights.iter().copied().filter(|&w| w > 0.0).fold(f64::INFINITY, f64::min);
        weights.into_iter().map(|w| w.max(0.0) / least).collect()
    }

    /// The roots with these numbers of the binomial system of a cell. They lie on the unit torus, so only angles are solved for.
    fn binomial_roots(&self, cell: &MixedCell, numbers: &[usize]) -> Vec<Vector> {
        let n = cell.edges.len();
        let exponents = Matrix::from_fn(n, n, |i, j| {
            let [a, b] = cell.edges[i].map(|k| self.shape.supports[i][k][j]);
            b - a
        });
        let angle = |i: usize| {
            let [a, b] = cell.edges[i].map(|k| self.angles[self.shape.rows[i].start + k]);
            a - b + TAU / 2.0
        };
        // The diagonal of a triangular basis bounds a box with one point of each class of whole turns.
        let mut columns = exponents.transposed().map(|&e| IBig::from(e)).to_rows();
        lattice::hermite_in_place(&mut columns, n);
        let sides: Vec<usize> = (0..n).map(|i| usize::try_from(&columns[i][i]).unwrap_or(0)).collect();
        let elimination = Elimination::new(exponents.map(|&e| C64::from_i64(e)));
        let root = |mut index: usize| {
            job::poll();
            let mut turned = |i: usize| {
                let turns = index % sides[i];
                index /= sides[i];
                C64::from(angle(i) + TAU * turns as f64)
            };
            let angles = elimination.solve(&mut (0..n).map(&mut turned).collect::<Vec<_>>());
            angles.into_iter().map(|angle| C64::cis(angle.re).into()).collect()
        };
        numbers.iter().copied().map(root).collect()
    }
}

impl Homotopy<ComplexDd> for Arc<LiftedSupports> {
    fn shape(&self) -> &Supports {
        &self.shape
    }

    fn family<P: Pack<Scalar = ComplexDd>>(&self, _: usize) -> impl Family<P> {
        let coefficients: Vec<ComplexDd> = self.angles.iter().map(|&angle| C64::cis(angle).into()).collect();
        Toric::<P>::new(&coefficients, Box::new(|cell| self.weights(&self.subdivision.cells[cell])))
    }
}

/// The ends of the paths, in groups that coincide.
fn groups(paths: &[FromCell]) -> Vec<Vec<usize>> {
    let ends: Vec<_> = paths.iter().enumerate().filter_map(|(k, path)| Some((k, path.end.as_ref()?))).collect();
    SAME_END.groups(&ends, &|_, _| true)
}

/// With a random `share` of its roots.
pub fn polyhedral_system(supports: Vec<Support>, subdivision: Subdivision, share: f64, seed: Seed) -> StartSystem {
    let n = supports.len();
    let (sparse, mut random) = (Supports::new(supports), seed.derive(2).random());
    let angles = (0..sparse.terms()).map(|_| random.random_range(0.0..TAU)).collect();
    let lifted = Arc::new(LiftedSupports { shape: sparse, angles, subdivision });

    let mut choose = |cell: &MixedCell| -> Vec<usize> {
        (0..usize::try_from(&cell.volume).unwrap_or(0)).filter(|_| share >= 1.0 || random.random_bool(share)).collect()
    };
    let chosen = lifted.subdivision.cells.iter().map(&mut choose).enumerate().filter(|(_, roots)| !roots.is_empty());
    let mut paths = job::parallel_flat_map(&chosen.collect::<Vec<_>>(), |&(cell, ref roots)| {
        let starts = lifted.binomial_roots(&lifted.subdivision.cells[cell], roots).into_iter();
        starts.map(move |start| FromCell { cell, start, depth: DEPTH, end: None, steps: 0 })
    });
    follow::<Doubles, _, _>(lifted.clone(), None, paths.iter_mut().collect(), DOUBLE, 1.0);
    let mut found = groups(&paths);
    for caution in [10.0, 1000.0] {
        // Every root of this system is regular, so paths that share an end have jumped.
        let mut alone = vec![false; paths.len()];
        found.iter().filter(|group| group.len() == 1).for_each(|group| alone[group[0]] = true);
        let mut again: Vec<&mut FromCell> = paths.iter_mut().zip(alone).filter(|p| !p.1).map(|p| p.0).collect();
        if again.is_empty() {
            break;
        }
        again.iter_mut().for_each(|path| path.depth *= 2.0);
        follow::<DoubleDoubles, _, _>(lifted.clone(), None, again, ComplexDd::BITS, caution);
        found = groups(&paths);
    }

    let equation = |(support, terms): (&Support, &std::ops::Range<usize>)| {
        let coefficients =
            lifted.angles[terms.clone()].iter().map(|&angle| widened(&Number::complex(C64::cis(angle)), 0));
        Polynomial::from_terms(n, 1, support.iter().zip(coefficients))
    };
    StartSystem {
        system: System::new(n, lifted.shape.supports.iter().zip(&lifted.shape.rows).map(equation)),
        lost: paths.len() - found.len(),
        steps: found.iter().map(|group| paths[group[0]].steps).collect(),
        solutions: found.iter().filter_map(|group| paths[group[0]].end.take()).collect(),
        symmetries: Vec::new(),
        images: vec![None; found.len()],
    }
}
