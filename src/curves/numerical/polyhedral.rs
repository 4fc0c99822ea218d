//! The polyhedral route: prevariety, initial forms, initial roots, Gauss-Newton (Adrovic and
//! Verschelde, "Polyhedral Methods for Space Curves Exploiting Symmetry Applied to the Cyclic
//! n-roots Problem"). A singular initial root is moved to the origin, and the method starts again
//! there (Bliss, "Computing Series Expansions of Algebraic Space Curves").
//!
//! It misses the tropisms that are hidden inside a cone.

use super::germ::{Germ, Orbit};
use super::initial::{InitialSystem, solve_in_torus};
use super::slice::MODEST_HEIGHT;
use super::steps::{SecondTerm, second_term, substituted};
use crate::curves::branch::term;
use crate::job::{self, Progress, Seed};
use crate::number::{DOUBLE, Field, IBig, Number};
use crate::poly::symmetry::{Permutation, permuted, representatives};
use crate::poly::{Polynomial, System};
use crate::polyhedral::tropical_prevariety;
use crate::solve::{Evidence, Root, SolveOptions, Status, refine_root};
use crate::witness::strata::in_subspace;

/// The initial roots have this many bits, so that Newton's method can tell whether they start a curve.
const ROOT_BITS: usize = 64;

/// The bits of the first singular root. Each recursive step gives up `STEP_BITS` of them.
const RECURSION_BITS: usize = 1024;
const STEP_BITS: usize = 32;

/// After a recursive step, every set of vanishing unknowns is tried if they are at most this many.
const MAX_SUBSET_UNKNOWNS: usize = 10;

/// A search of all rays is checked as a whole.
const WAIVED: Option<Evidence> = Some(Evidence::Numerical);

#[derive(Default)]
pub struct FoundGerms {
    pub germs: Vec<Germ>,
    /// The initial system has roots that are singular or not isolated, so that germs may be missing.
    pub singular: bool,
    pub failed_paths: usize,
    /// That of the roots of the initial system.
    pub evidence: Evidence,
}

/// The rays of the prevariety on which x tends to 0.
fn pretropisms(system: &System, symmetric: bool) -> Vec<Vec<IBig>> {
    let symmetries = if symmetric { system.support_symmetries() } else { Vec::new() };
    let fan = tropical_prevariety(system.variables, &system.supports(), &symmetries, true);
    // The solutions are invariant under the lineality space, so a curve is an orbit of any line in it.
    let candidates = match fan.lineality() {
        [] => fan.rays().clone(),
        [line] => vec![line.clone()],
        _ => Vec::new(),
    };
    candidates.into_iter().filter(|v| v[0] > IBig::ZERO).collect()
}

/// The germs in the torus, from one ray of each orbit of the symmetries.
pub fn search(system: &System, symmetries: &[Permutation], symmetric: bool, seed: Seed) -> Vec<Orbit> {
    let classes =
        representatives(pretropisms(system, symmetric), system.variables, symmetries, |ray, g| permuted(ray, g));
    let progress = Progress::new("tropisms", Some(classes.len()));
    let orbits = |(ray, images): &(Vec<IBig>, Vec<Permutation>)| {
        let germs = along(system, ray, true, WAIVED, seed).germs;
        progress.advance(1);
        germs.into_iter().map(|germ| Orbit { germ, images: images.clone() }).collect::<Vec<_>>()
    };
    job::parallel_flat_map(&classes, orbits)
}

/// The germs in the torus along one direction, whose first entry is positive. Singular initial roots are
/// followed only if `recursive`. The initial system is solved for this `evidence`.
pub fn along(
    system: &System,
    direction: &[IBig],
    recursive: bool,
    evidence: Option<Evidence>,
    seed: Seed,
) -> FoundGerms {
    // Long coefficients can make roots so close that machine floats would take them for a multiple one.
    let (initial, long) = (InitialSystem::along(system, direction), system.height() > MODEST_HEIGHT);
    let (bits, start_bits) =
        if long { (ROOT_BITS + 4 * system.height(), ROOT_BITS + 4 * system.height()) } else { (ROOT_BITS, DOUBLE) };
    let options = SolveOptions { torus: true, singular: recursive, evidence, ..SolveOptions::checked(bits, seed) };
    let solutions = solve_in_torus(&initial.system, &options);
    // Rounding the coefficients splits a multiple root into regular ones, whose series are only noise.
    let is_regular = |root: &&Root| {
        root.status == Status::Regular
            && system.precision().is_none_or(|bits| root.condition.log2() < bits as f64 / 2.0 - 5.0)
    };
    let (regular, singular): (Vec<&Root>, Vec<&Root>) = solutions.roots.iter().partition(is_regular);
    let lift = |root: &&Root| {
        let leading = monic_leading_terms(&initial, &root.coordinates, 2 * bits);
        let start: Vec<Polynomial> = leading
            .iter()
            .zip(&initial.tropisms[0])
            .enumerate()
            .map(|(j, (c, &v))| term(v, if j == 0 { c.clone() } else { c.to_float(start_bits) }))
            .collect();
        // Most roots of an overdetermined system fail this quick test.
        let rounded: Vec<Number> = start.iter().map(|z| z.coefficients()[0].clone()).collect();
        if matches!(second_term(system, &initial.tropisms[0], &rounded), SecondTerm::Impossible) {
            return Err(crate::newton::NewtonError::OnNoCurve);
        }
        let germ = Germ::new(system, &start, start_bits - 6)?;
        germ.isolated.check_extra_equations().map(|()| germ)
    };
    let results = job::parallel_map(&regular, lift);
    let unclear = results
        .iter()
        .any(|result| result.as_ref().is_err_and(|error| *error != crate::newton::NewtonError::OnNoCurve));
    let deeper = if recursive {
        job::parallel_flat_map(&singular, |root| recursive_step(system, &initial, root, seed).unwrap_or_default())
    } else {
        Vec::new()
    };
    FoundGerms {
        germs: results.into_iter().flatten().chain(deeper).collect(),
        singular: unclear
            || !singular.is_empty()
            || solutions.undecided > 0
            || solutions.underdetermined
            || solutions.positive_dimensional,
        failed_paths: solutions.failed_paths,
        evidence: solutions.evidence,
    }
}

/// The leading coefficients at an initial root, in a parameter with `x = t^e`.
fn monic_leading_terms(initial: &InitialSystem, root: &[Number], bits: usize) -> Vec<Number> {
    let leading = initial.leading_coefficients(&root.iter().map(|z| z.to_float(bits)).collect::<Vec<_>>());
    let ratio = leading[0]
        .to_float(bits)
        .float_power(&Number::fraction(-1, initial.tropisms[0][0]))
        .unwrap_or_else(Number::one);
    let scaled = leading
        .iter()
        .zip(&initial.tropisms[0])
        .map(|(c, &v)| c.times(&ratio.signed_power(v).unwrap_or_else(Number::zero)));
    [Number::one()].into_iter().chain(scaled.skip(1)).collect()
}

/// The germs through a singular initial root.
fn recursive_step(system: &System, initial: &InitialSystem, root: &Root, seed: Seed) -> Option<Vec<Germ>> {
    let (n, bits) = (system.variables, system.precision().unwrap_or(RECURSION_BITS).min(RECURSION_BITS));
    let kept_bits =
        if bits > 4 * STEP_BITS { bits - STEP_BITS } else { Some(bits * 7 / 8).filter(|&bits| bits > STEP_BITS)? };
    let refined = refine_root(&initial.system, &root.coordinates, bits, seed).unwrap_or_else(|| root.clone());
    let leading = monic_leading_terms(initial, &refined.coordinates, bits);
    let moved =
        substituted(system, &initial.tropisms[0], &leading).map(n, |f| f.map_coefficients(|c| c.to_float(kept_bits)));
    // The branch whose unknowns in the moved system have these series, when its parameter is `t^winding`.
    let composed = |winding: i64, tails: &[Polynomial], precision: usize| {
        let entry = |j: usize| {
            let unit = Polynomial::constant(1, leading[j].clone());
            let unit = if j == 0 { unit } else { unit.plus(&tails[j]).map_coefficients(|c| c.to_float(precision)) };
            unit.times(&term(initial.tropisms[0][j] * winding, Number::one()))
        };
        let germ = Germ::new(system, &(0..n).map(entry).collect::<Vec<_>>(), precision.min(kept_bits) - 6).ok()?;
        germ.isolated.check_extra_equations().ok().map(|()| germ)
    };
    let mut germs = Vec::new();
    for zeros in 0..if n - 1 <= MAX_SUBSET_UNKNOWNS { 1usize << (n - 1) } else { 1 } {
        let kept: Vec<usize> =
            (0..n).filter(|&j| j == 0 || j > MAX_SUBSET_UNKNOWNS || zeros >> (j - 1) & 1 == 0).collect();
        let (restricted, no_tails) = (in_subspace(&moved, &kept), vec![Polynomial::zero(1); n]);
        if restricted.equations.iter().any(|f| f.len() == 1) {
            continue;
        } else if kept.len() == 1 {
            germs.extend(restricted.equations.is_empty().then(|| composed(1, &no_tails, kept_bits.min(128))).flatten());
            continue;
        }
        let rays = pretropisms(&restricted, false).into_iter().filter(|v| v.iter().all(|entry| *entry > IBig::ZERO));
        for inner in rays.flat_map(|v| along(&restricted, &v, true, WAIVED, seed).germs) {
            let attempt = |(length, precision): (usize, usize)| {
                let mut tails = no_tails.clone();
                let series = inner.isolated.lift(length, Some(precision)).ok()?.series();
                kept[1..].iter().zip(series).for_each(|(&j, series)| tails[j] = series.polynomial_part());
                composed(inner.winding(), &tails, precision)
            };
            germs.extend([(4, DOUBLE), (16, 128), (64, 256)].into_iter().find_map(attempt));
        }
    }
    Some(germs)
}
