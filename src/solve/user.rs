//! Following the paths of a homotopy that the user wrote.

use super::custom::{CustomEndgame, ask};
use super::paths::Paths;
use super::root::{Root, Status};
use crate::homotopy::Vector;
use crate::homotopy::clusters::clusters;
use crate::homotopy::deformation::Deformation;
use crate::homotopy::end::{End, Estimate};
use crate::homotopy::path::Path;
use crate::homotopy::polish::polish;
use crate::homotopy::prepare::Prepared;
use crate::homotopy::squaring::squared_up;
use crate::job::Seed;
use crate::number::{ComplexDd, DOUBLE, Field, Number};
use crate::poly::{Polynomial, System};
use rayon::prelude::*;
use std::sync::Arc;

/// A start is corrected if its residual is below this, and else fails.
const START_RESIDUAL: f64 = 1e-2;

pub struct TrackOptions {
    pub from: Number,
    pub to: Number,
    pub precision: usize,
    /// How many points of each path to keep, at equal steps from its start.
    pub samples: usize,
    pub seed: Seed,
}

/// The homotopy in a parameter that runs from 1 to 0, with natural exponents.
fn reparametrized(homotopy: &System, options: &TrackOptions) -> System {
    let n = homotopy.variables;
    let exact = |c: &Number| Polynomial::constant(n, c.to_exact());
    let t =
        exact(&options.to).plus(&Polynomial::variable(n, 0).times(&exact(&options.from).minus(&exact(&options.to))));
    homotopy.map(n, |f| {
        let poles = f.monomial_content().map_exponents(n, |e| e.iter().map(|e| (-e).max(0)).collect());
        let powers = f
            .times(&poles)
            .map_coefficients(|c| c.precision().map_or_else(|| c.clone(), |_| c.to_float(2048)))
            .coefficients_in(0);
        Polynomial::sum(n, powers.iter().map(|(&k, c)| c.times(&t.power(k as u64))))
    })
}

/// Whether the starts are on different paths: they are far apart, or Newton's method keeps them apart.
fn are_distinct(beginning: &Prepared, starts: &[Vector]) -> bool {
    let polished = || {
        let estimates: Vec<Estimate> = starts.iter().map(|x| Estimate::new(x, 1e-12)).collect();
        polish(beginning, &estimates.iter().collect::<Vec<_>>())
            .into_iter()
            .map(|end| Some(end?.point()?.x.clone()))
            .collect::<Option<Vec<_>>>()
    };
    clusters(starts.iter().enumerate(), 1e-3, 1.0).len() == starts.len()
        || polished().is_some_and(|roots| clusters(roots.iter().enumerate(), 1e-19, 1e-3).len() == starts.len())
}

/// One root for each start, whatever became of its path. The first variable of the homotopy is its
/// parameter, and there are at least as many distinct equations as other variables, of which there is one or more.
pub fn track_paths(
    homotopy: &System,
    starts: &[Vec<Number>],
    options: &TrackOptions,
    endgame: Option<CustomEndgame>,
) -> Vec<Root> {
    homotopy.equations.iter().for_each(Polynomial::check_degree);
    let (n, bits) = (homotopy.variables - 1, options.precision);
    let system = reparametrized(&homotopy.essential(), options);
    let square = squared_up(&system, n, bits, options.seed);
    let unknowns: Vec<usize> = (1..=n).collect();
    let at = |system: &System, s: i64| system.map(n, |f| f.specialized(0, &Number::from_i64(s)).restricted(&unknowns));
    let invertible: Vec<bool> = unknowns.iter().map(|&j| homotopy.inverts(j)).collect();
    let prepared =
        |s: i64| Prepared::unscaled(at(&system, s), at(&square, s), invertible.clone(), homotopy.precision());
    let mut deformation = Deformation::new(square.clone(), prepared(0));
    deformation.may_cross = true;
    let (beginning, deformation) = (prepared(1), Arc::new(deformation));

    let points: Vec<Vector> = starts.iter().map(|start| start.iter().map(ComplexDd::from_number).collect()).collect();
    let (places, good): (Vec<usize>, Vec<Vector>) =
        points.into_iter().enumerate().filter(|(_, x)| beginning.residual_within(x, START_RESIDUAL)).unzip();
    let mut paths = Paths::new(&deformation, &good);
    let answers = endgame.map(|endgame| ask(&deformation, &good, bits, endgame));
    paths.follow(&(0..good.len()).collect::<Vec<_>>(), DOUBLE, 1.0);
    let distinct = are_distinct(&beginning, &good);
    paths.settle(distinct, None);
    // Paths from distinct starts that still share a regular end have jumped.
    paths
        .groups(true)
        .into_iter()
        .filter(|group| distinct && group.len() > 1)
        .flatten()
        .for_each(|k| paths.ends[k] = End::Lost);
    let blurred = paths.confirm(bits);
    paths.leave_torus();
    let (tropisms, meeting) = (paths.tropisms(|_| true), paths.meeting());
    answers.iter().for_each(|answers| paths.check(answers, &tropisms, bits));
    let root = |k: usize| {
        let root = match (&paths.ends[k], answers.as_ref().and_then(|answers| answers[k].root.as_ref())) {
            (End::Diverged(_), _) => Some(Root::diverged(tropisms[k].clone())),
            // The answer of a user's endgame stays as it is, so that its accuracy can be seen.
            (end @ End::Singular { .. }, Some(answer)) => deformation
                .target
                .root(end, meeting[k], bits)
                .map(|root| Root { coordinates: answer.coordinates.clone(), imprecise: false, ..root }),
            (end, _) => deformation.target.root(end, meeting[k], bits),
        };
        let root = root.map(|root| Root { imprecise: root.imprecise || blurred[k], ..root });
        Root { steps: paths.steps[k], ..root.unwrap_or_else(|| Root::without_point(Status::Failed)) }
    };
    let mut found: Vec<Root> = (0..good.len()).into_par_iter().map(root).collect();

    let stops: Vec<Number> = (0..options.samples as i64)
        .map(|k| Number::fraction(options.samples as i64 - k, options.samples as i64))
        .collect();
    let sampled: Vec<Path> =
        good.iter().filter(|_| options.samples > 0).map(|start| Path::new(&deformation, start, bits)).collect();
    for (root, places) in found.iter_mut().zip(Path::visit_all(&sampled.iter().collect::<Vec<_>>(), &stops)) {
        let parameter = |s: &Number| options.to.plus(&s.times(&options.from.minus(&options.to))).to_float(bits);
        root.samples =
            places.iter().zip(&stops).map(|(place, s)| [vec![parameter(s)], place.coordinates()].concat()).collect();
    }
    let mut roots = vec![Root::without_point(Status::Failed); starts.len()];
    places.into_iter().zip(found).for_each(|(k, root)| roots[k] = root);
    roots
}
