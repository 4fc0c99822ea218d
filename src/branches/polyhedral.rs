//! The polyhedral route: prevariety, initial forms, initial roots, Gauss-Newton (Adrovic and
//! Verschelde, "Polyhedral Methods for Space Curves Exploiting Symmetry Applied to the Cyclic
//! n-roots Problem").
//!
//! It finds the branches whose tropism is a ray and whose leading coefficients are a regular root.

use super::{Branch, BranchOptions, Doubt};
use crate::homotopy::{SolveOptions, solve};
use crate::job::{Progress, limits};
use crate::linalg::lattice;
use crate::newton::{Expansion, NewtonError, Request, newton_series};
use crate::number::{C64, Exponent, Field, IBig, Number, integer};
use crate::poly::{Polynomial, System};
use crate::polyhedral::tropical_prevariety;
use rayon::prelude::*;

/// The initial roots have this many bits, so that Newton's method can tell whether they start a curve.
const ROOT_BITS: usize = 64;

#[derive(Default)]
pub struct Found {
    pub branches: Vec<Branch>,
    pub doubts: Vec<Doubt>,
    /// An initial system had roots that are singular or not isolated.
    pub singular: bool,
    pub failed_paths: usize,
}

/// The branches on which exactly the variables `zeros` vanish.
pub fn in_subspace(system: &System, zeros: &[usize], options: &BranchOptions) -> Found {
    let kept: Vec<usize> = (0..system.variables).filter(|j| !zeros.contains(j)).collect();
    let restricted =
        system.map(kept.len(), |f| f.filter(|e| zeros.iter().all(|&j| e[j] == 0)).restricted(&kept)).essential();
    let symmetries = if options.symmetric { restricted.support_symmetries() } else { Vec::new() };
    let fan = tropical_prevariety(kept.len(), &restricted.supports(), &symmetries, true);
    // The solutions are invariant under the lineality space, so a curve is an orbit of any line in it.
    let candidates = match fan.lineality() {
        [] => fan.rays().clone(),
        [line] => vec![line.clone()],
        _ => Vec::new(),
    };
    let candidates: Vec<_> = candidates.into_iter().filter(|v| v[0] > IBig::ZERO).collect();
    let progress = Progress::new("tropisms", Some(candidates.len()));
    let search = |v: &Vec<IBig>| {
        let found = along(&restricted, v, options);
        progress.advance(1);
        found
    };
    let mut all = Found::default();
    for found in candidates.par_iter().map(search).collect::<Vec<_>>() {
        all.branches.extend(found.branches);
        all.doubts.extend(found.doubts);
    }
    for branch in &mut all.branches {
        for &j in zeros {
            branch.tropism.insert(j, None);
            branch.coordinates.insert(j, Expansion::Whole(Polynomial::zero(1)));
        }
    }
    all
}

/// The branches in the torus along one direction, whose first entry is positive.
pub fn along(system: &System, direction: &[IBig], options: &BranchOptions) -> Found {
    let n = system.variables;
    let v = integer::primitive(direction.to_vec());
    let tropism: Vec<i64> = v.iter().map(|x| i64::try_from(x).unwrap_or_else(|_| limits::EXPONENT.refuse())).collect();
    let Some(matrix) = lattice::unimodular_completion(std::slice::from_ref(&v), n) else { return Found::default() };
    // After x = z^M, the first variable is only a factor of each initial form.
    let initial = system.map(n - 1, |f| f.initial_form(&v).monomial_change(&matrix[1..], 1));
    let mut solutions = solve(
        &initial,
        &SolveOptions { torus: true, precision: ROOT_BITS, singular: false, symmetries: None, seed: options.seed },
        None,
    );
    // Rounding the coefficients splits a multiple root into regular ones, whose series are only noise.
    let found_roots = solutions.roots.len();
    solutions
        .roots
        .retain(|root| system.precision().is_none_or(|bits| root.condition.log2() < bits as f64 / 2.0 - 5.0));
    let singular = solutions.undecided > 0 || solutions.underdetermined || solutions.roots.len() < found_roots;
    let mut found = Found { singular, failed_paths: solutions.failed_paths, ..Found::default() };
    let lift = |z: &[Number]| expand(system, &tropism, &leading_coefficients(z, &matrix[1..], &tropism), options);
    for result in solutions.roots.par_iter().map(|root| lift(&root.coordinates)).collect::<Vec<_>>() {
        match result {
            Ok(branch) => found.branches.push(branch),
            Err(NewtonError::OnNoCurve) => {}
            Err(error) => found.doubts.push(Doubt::NotLifted(error)),
        }
    }
    found
}

/// The leading coefficients of the branch through an initial root, in a parameter with `x = t^e`.
fn leading_coefficients(z: &[Number], rows: &[Vec<IBig>], tropism: &[i64]) -> Vec<Number> {
    let power = |base: &Number, n: i64| base.to_float(2 * ROOT_BITS).signed_power(n).unwrap_or_else(Number::zero);
    let exponent = |entry: &IBig| i64::try_from(entry).unwrap_or_else(|_| limits::EXPONENT.refuse());
    let coordinate =
        |j: usize| z.iter().zip(rows).fold(Number::one(), |c, (z, row)| c.times(&power(z, exponent(&row[j]))));
    let c: Vec<Number> = (0..tropism.len()).map(coordinate).collect();
    let e = tropism[0];
    let scale = c[0].to_float(2 * ROOT_BITS).float_power(&Number::fraction(-1, e)).unwrap_or_else(Number::one);
    let scaled: Vec<Number> = c.iter().zip(tropism).map(|(c, &v)| c.times(&power(&scale, v))).collect();
    // Any e-th root of unity times t is as good. Take the one that makes the most coefficients real, then positive.
    let turn = |k: i64, v: i64| {
        std::f64::consts::TAU * ((i128::from(k) * i128::from(v)).rem_euclid(e.into()) as f64 / e as f64)
    };
    let directions: Vec<C64> = scaled.iter().map(|c| c.over(&c.abs()).map_or(C64::ONE, |unit| unit.to_c64())).collect();
    let ugliness = |k: &i64| {
        let turned: Vec<C64> = directions.iter().zip(tropism).map(|(d, &v)| d * C64::cis(turn(*k, v))).collect();
        let angles = turned.iter().map(|d| (d.arg().abs() * 1e6).round() as i64 * 2 + i64::from(d.im < -1e-9));
        (turned.iter().filter(|d| d.im.abs() > 1e-9).count(), angles.collect::<Vec<_>>())
    };
    let k = (0..e.min(1024)).min_by_key(ugliness).unwrap_or(0);
    let angle = Number::pi(2 * ROOT_BITS).times(&Number::fraction(2 * k, e)).times(&Number::i());
    let unity = crate::number::Elementary::Exp.at(&angle).unwrap_or_else(Number::one);
    scaled.iter().zip(tropism).map(|(c, &v)| c.times(&power(&unity, v)).to_float(ROOT_BITS - 8)).collect()
}

fn expand(
    system: &System,
    tropism: &[i64],
    leading: &[Number],
    options: &BranchOptions,
) -> Result<Branch, NewtonError> {
    let term = |j: usize| {
        Polynomial::from_terms(1, 1, [([tropism[j]], if j == 0 { Number::one() } else { leading[j].clone() })])
    };
    let start: Vec<Polynomial> = (0..tropism.len()).map(term).collect();
    let lifted = newton_series(system, &start, &Request { order: options.order, precision: Some(options.precision) })?;
    let whole = lifted.terminates();
    let expansion = |series: crate::series::Series| match whole {
        true => Expansion::Whole(series.polynomial_part()),
        false => Expansion::Truncated(series.truncated(options.order.max(series.valuation() + Exponent::ONE))),
    };
    let coordinates = std::iter::once(Expansion::Whole(term(0))).chain(lifted.series().into_iter().map(expansion));
    Ok(Branch {
        tropism: tropism.iter().copied().map(Some).collect(),
        coordinates: coordinates.collect(),
        winding_number: tropism[0] as usize,
    })
}
