//! The start system: random coefficients on the given supports, solved by the polyhedral homotopy
//! (Huber and Sturmfels, "A Polyhedral Method for Solving Sparse Polynomial Systems").

use super::total_degree::{degrees, total_degree_system};
use crate::homotopy::Vector;
use crate::homotopy::clusters::clusters;
use crate::homotopy::prepare::{Prepared, widened};
use crate::homotopy::track::batches::{Homotopy, Travelling, follow};
use crate::homotopy::track::family::{Family, Toric};
use crate::homotopy::track::tracker::{Leg, Pilot, Place, Waypoint};
use crate::job::{self, Seed, limits};
use crate::linalg::{Elimination, Matrix, lattice};
use crate::number::{C64, ComplexDd, DOUBLE, Field, IBig, Number};
use crate::numeric::evaluator::Shape;
use crate::numeric::pack::{DoubleDoubles, Doubles, Pack};
use crate::poly::{Polynomial, System, symmetry::Permutation};
use crate::polyhedral::{MixedCell, Subdivision, Support, mixed_subdivision, outer_points};
use rand::RngExt;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Paths begin where every term outside the cell is damped by `exp(-DEPTH)` or more.
const DEPTH: f64 = 10.0;

/// Symmetry may let the total degree win with up to this many times the paths. The surplus diverges, which is dear.
const MAX_SURPLUS: f64 = 2.0;

pub struct StartSystem {
    pub system: System,
    pub solutions: Vec<Vector>,
    /// For each solution, the steps that it took to find.
    pub steps: Vec<usize>,
    /// Symmetries of the whole homotopy.
    pub symmetries: Vec<Permutation>,
    /// For each solution, an earlier one and the symmetry that maps that to it, if there is any.
    pub images: Vec<Option<(usize, usize)>>,
    /// The paths that ended in no solution of their own.
    pub lost: usize,
}

/// The system on the outer points alone, which has the same Newton polytopes and as many roots.
#[derive(Serialize, Deserialize)]
pub struct Lifted {
    shape: Shape,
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

impl Travelling<ComplexDd> for FromCell {
    const NAME: &'static str = "paths from mixed cells";
}

impl Pilot<ComplexDd> for FromCell {
    fn path(&self) -> usize {
        self.cell
    }

    fn first(&mut self) -> Place<ComplexDd> {
        self.end = None;
        Place { x: self.start.clone(), t: C64::from(-self.depth).into() }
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

impl Lifted {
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

    /// The roots of the binomial system of a cell. They lie on the unit torus, so only angles are solved for.
    fn binomial_roots(&self, cell: &MixedCell) -> Vec<Vector> {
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
        (0..sides.iter().product()).map(root).collect()
    }
}

impl<P: Pack<Scalar = ComplexDd>> Homotopy<P> for Arc<Lifted> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn family(&self, _: usize) -> impl Family<P> {
        let coefficients: Vec<ComplexDd> = self.angles.iter().map(|&angle| C64::cis(angle).into()).collect();
        Toric::<P>::new(&coefficients, Box::new(|cell| self.weights(&self.subdivision.cells[cell])))
    }
}

/// The ends of the paths, in groups that coincide.
fn groups(paths: &[FromCell]) -> Vec<Vec<usize>> {
    clusters(paths.iter().enumerate().filter_map(|(k, path)| Some((k, path.end.as_ref()?))), 1e-7, 0.0)
}

/// The start system with the fewest paths to follow. The total degree wins a tie, since its roots are known.
pub fn start_system(prepared: &Prepared, symmetries: Option<Vec<Permutation>>, seed: Seed) -> StartSystem {
    let n = prepared.square.variables;
    // With the origin in each support, the paths reach the roots with zero coordinates too (Li and
    // Wang, "The BKK Root Count in C^n").
    let support =
        |f: &Polynomial| outer_points(&[f.support(), vec![vec![0; n]; usize::from(!prepared.is_torus())]].concat());
    let supports: Vec<Support> = prepared.square.equations.iter().map(support).collect();
    let subdivision = mixed_subdivision(&supports, seed);
    let volume: f64 = subdivision.cells.iter().map(|cell| cell.volume.to_f64().value()).sum();
    limits::PATHS.check(volume);
    let bezout: f64 = degrees(&prepared.square).iter().map(|&degree| degree as f64).product();
    if bezout <= MAX_SURPLUS * volume {
        let total = total_degree_system(prepared, symmetries, seed);
        if total.images.iter().filter(|image| image.is_none()).count() as f64 <= volume {
            return total;
        }
    }
    let (sparse, mut random) = (Shape::new(supports), seed.derive(2).random());
    let angles = (0..sparse.terms()).map(|_| random.random_range(0.0..TAU)).collect();
    let lifted = Arc::new(Lifted { shape: sparse, angles, subdivision });

    let from_cell = |(cell, mixed)| {
        lifted.binomial_roots(mixed).into_iter().map(move |start| FromCell {
            cell,
            start,
            depth: DEPTH,
            end: None,
            steps: 0,
        })
    };
    let mut paths: Vec<FromCell> = lifted.subdivision.cells.par_iter().enumerate().flat_map_iter(from_cell).collect();
    follow::<Doubles, _>(lifted.clone(), paths.iter_mut().collect(), DOUBLE, 1.0);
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
        follow::<DoubleDoubles, _>(lifted.clone(), again, ComplexDd::BITS, caution);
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
