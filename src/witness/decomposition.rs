//! The irreducible components of all dimensions, and the component that a series lies on.
//!
//! The isolated points on a generic plane of codimension d are exactly the witness points of dimension d. The solver's
//! test of the local dimension leaves out those on larger components.

use super::set::{random_plane, random_unit, through};
use super::strata::stratify;
use super::{WitnessDoubt, WitnessSet, monodromy};
use crate::job::{self, Random, Seed};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};
use crate::series::Graded;
use crate::solve::slices::{is_small, isolated_points};
use crate::solve::{multiplicity_at, refine_root};
use std::sync::Arc;

/// The bits of witness points, which is what the solver gives without big floats.
const POINT_BITS: usize = 64;

/// The bits of the coefficients of a plane that a Gröbner basis is to take.
const EXACT_PLANE_BITS: usize = 16;

/// log2 of the sizes of the parameters at which a series is tried, relative to its radius of convergence.
const DISTANCES: [f64; 7] = [-2.0, -3.0, -4.0, -6.0, -8.0, -12.0, -16.0];

pub struct Decomposition {
    pub variables: usize,
    /// By falling dimension, and then by degree.
    pub components: Vec<Arc<WitnessSet>>,
}

fn plane_for(system: &System, dimension: usize, random: &mut Random) -> Vec<Polynomial> {
    random_plane(dimension, &system.balancing_shifts().iter().map(|&shift| shift as f64).collect::<Vec<_>>(), random)
}

pub fn components_of_dimension(
    system: &System,
    dimension: usize,
    precision: usize,
    seed: Seed,
    doubts: &mut Vec<WitnessDoubt>,
) -> Vec<Arc<WitnessSet>> {
    let (n, mut random) = (system.variables, seed.derive(20 + dimension as u64).random());
    let (mut plane, small) = (plane_for(system, dimension, &mut random), is_small(system, n - dimension));
    if small {
        plane = plane.iter().map(|form| form.map_coefficients(|c| c.to_float(EXACT_PLANE_BITS).to_exact())).collect();
    }
    let cut = System::new(n, system.equations.iter().chain(&plane).cloned());
    let solutions = isolated_points(&cut, small && n <= 8, system.precision(), false, POINT_BITS, seed);
    let (strata, unreduced) = stratify(system, solutions.points, dimension);
    doubts.extend(solutions.merged.then_some(WitnessDoubt::Merged));
    doubts.extend(
        (solutions.failed_paths > 0).then_some(WitnessDoubt::FailedPaths { dimension, paths: solutions.failed_paths }),
    );
    doubts.extend(
        Some(solutions.undecided + unreduced)
            .filter(|&points| points > 0)
            .map(|points| WitnessDoubt::Undecided { dimension, points }),
    );
    let (system, mut components) = (Arc::new(system.clone()), Vec::new());
    for stratum in strata {
        components.extend(monodromy::split(
            WitnessSet { system: system.clone(), plane: plane.clone(), stratum, precision },
            &mut random,
            doubts,
        ));
    }
    job::sort_by_key(&mut components, WitnessSet::degree);
    components.into_iter().map(Arc::new).collect()
}

/// The system with short fractions for floats, and without the multiples of other equations. Both spare the solver singular points.
fn simplified(system: &System) -> System {
    let mut system = system.with_short_fractions().unwrap_or_else(|| system.clone()).essential();
    if system.precision().is_none() && system.equations.iter().all(Polynomial::is_ordinary) {
        let all = system.equations.clone();
        system.equations.retain(|f| {
            !all.iter()
                .any(|g| g.total_degree() < f.total_degree() && f.exact_quotient(g).is_some_and(|q| q.is_ordinary()))
        });
    }
    system
}

/// The points of its witness sets are to have `precision` bits.
pub fn decompose(system: &System, precision: usize, seed: Seed) -> (Decomposition, Vec<WitnessDoubt>) {
    system.equations.iter().for_each(Polynomial::check_degree);
    let (n, system, mut doubts) = (system.variables, simplified(system), Vec::new());
    let dimensions = n.saturating_sub(system.equations.len())..n + usize::from(system.equations.is_empty());
    let components = dimensions
        .rev()
        .flat_map(|dimension| components_of_dimension(&system, dimension, precision, seed, &mut doubts))
        .collect();
    (Decomposition { variables: n, components }, doubts)
}

/// A point on the component of some series: their value at small parameters, corrected on a plane through that.
fn point_on(system: &System, series: &[Graded], random: &mut Random, seed: Seed) -> Option<Vec<Number>> {
    let dimension = series.first()?.known.variables();
    let radius = crate::series::log_radius(series.iter().filter(|x| x.order.is_some()).map(|x| &x.known)).min(0.0);
    let whole = series.iter().all(|x| x.order.is_none());
    let attempt = |distance: f64| {
        let size = Number::exp2(if whole { 0.0 } else { radius + distance }).to_float(128);
        let parameters: Vec<Number> =
            (0..dimension).map(|_| random_unit(random)).map(|z| z.over(&z.abs()).unwrap_or(z).times(&size)).collect();
        let near: Vec<Number> = series.iter().map(|x| x.known.value_at(&parameters).to_float(128)).collect();
        if whole {
            return Some(near);
        }
        let sizes: Vec<f64> = near.iter().map(|x| if x.is_zero() { 0.0 } else { x.magnitude() }).collect();
        let plane = through(&random_plane(dimension, &sizes, random), &near);
        let root = refine_root(
            &System::new(system.variables, system.equations.iter().cloned().chain(plane)),
            &near,
            POINT_BITS,
            seed,
        )?;
        // The correction must be below the last term, or it may have gone to a neighbouring component.
        let length = series
            .iter()
            .filter_map(|x| Some((x.order? - x.valuation()?).ceil().to_integer() as f64))
            .fold(40.0, f64::min);
        let allowed = (distance * (length - 0.7)).max(-30.0);
        let is_close =
            |(x, y): (&Number, &Number)| x.is_zero() && y.is_zero() || x.minus(y).magnitude() < x.magnitude() + allowed;
        near.iter().zip(&root.coordinates).all(is_close).then_some(root.coordinates)
    };
    DISTANCES.into_iter().find_map(attempt)
}

impl Decomposition {
    /// `None` if there is no solution.
    pub fn dimension(&self) -> Option<usize> {
        self.components.first().map(|set| set.dimension())
    }

    /// The component that series in as many parameters as its dimension lie on.
    pub fn component_through(&self, system: &System, series: &[Graded], seed: Seed) -> Option<Arc<WitnessSet>> {
        let (dimension, mut random) = (series.first()?.known.variables(), seed.derive(7).random());
        let mut point = point_on(system, series, &mut random, seed)?;
        let kept: Vec<usize> = (0..point.len()).filter(|&j| !point[j].is_zero()).collect();
        point.retain(|x| !x.is_zero());
        // Components of one multiplicity mostly share their system, and then one path serves them all.
        let mut on_slice: Option<Vec<Number>> = None;
        let candidates =
            || self.components.iter().filter(|set| set.dimension() == dimension && set.stratum.kept == kept);
        for set in candidates() {
            on_slice = on_slice.or_else(|| set.tracked_to_slice(&point, &mut random));
        }
        on_slice.and_then(|on_slice| candidates().find(|set| set.has_point(&on_slice))).cloned()
    }
}

/// The witness set of the component that some series lie on: one point from them, and the others by monodromy.
/// `None` if they lead to no point of a component with as many dimensions as they have parameters.
pub fn through_series(
    system: &System,
    series: &[Graded],
    precision: usize,
    seed: Seed,
) -> Option<(WitnessSet, Vec<WitnessDoubt>)> {
    const MAX_DEFLATIONS: usize = 16;
    let (system, dimension, mut random) =
        (simplified(system), series.first()?.known.variables(), seed.derive(7).random());
    let point = point_on(&system, series, &mut random, seed)?;
    // The multiplicity is measured later, at a point of ordinary size. Deflation needs only a bound.
    let cut = |plane: &[Polynomial]| System::new(system.variables, system.equations.iter().chain(plane).cloned());
    let plane = plane_for(&system, dimension, &mut random);
    if series.iter().all(|x| x.order.is_none()) {
        multiplicity_at(&cut(&through(&plane, &point)), &point)?;
    }
    let stratum = stratify(&system, vec![(point, MAX_DEFLATIONS)], dimension).0.pop()?;
    let mut set = WitnessSet { plane, system: Arc::new(system.clone()), stratum, precision };
    let on_slice = set.tracked_to_slice(&set.stratum.points[0], &mut random)?;
    set.stratum.multiplicity = multiplicity_at(&cut(&set.plane), &set.placed(&on_slice))?;
    set.stratum.points = vec![on_slice.clone()];
    // A jump onto another component goes unnoticed while its points are unknown, so the grown set is split again.
    let (grown, mut doubts) = (monodromy::split(set, &mut random, &mut Vec::new()).pop()?, Vec::new());
    let own = monodromy::split(grown, &mut random, &mut doubts).into_iter().find(|set| set.has_point(&on_slice))?;
    Some((own, doubts))
}
