//! One Gauss-Newton step, and the test of whether a point is a regular start.

use super::NewtonError;
use super::lift::step;
use super::linear::Reduced;
use super::local::{Local, SeriesEvaluator, Terms, convert, valuation};
use super::solution::{Expansion, LiftedSolution, START_ACCURACIES, bits_of, locate};
use crate::job::limits;
use crate::number::{Exponent, Field, Number, Uncertain};
use crate::poly::{Polynomial, System};

/// Floats that agree to this many bits are the same term of a series.
const SAME_TERM_BITS: f64 = 12.0;

/// The first term in which a series differs from the solution, among those that the solution has.
fn first_difference(series: &[Number], solution: &[Number]) -> Option<usize> {
    let mut scale = 0.0;
    solution.iter().enumerate().position(|(k, right)| {
        let error = series.get(k).map_or_else(|| right.clone(), |c| c.minus(right));
        scale = if right.is_zero() { scale } else { right.magnitude() };
        !error.is_zero() && (error.precision().is_none() || error.magnitude() > scale - SAME_TERM_BITS)
    })
}

/// The unknowns after one step from `start`, each cut to the terms that are right, which are those
/// that the next step would not change. If the step solves the system, nothing is cut.
pub fn newton_step(
    system: &System,
    start: &[Polynomial],
    precision: Option<usize>,
) -> Result<(LiftedSolution, Vec<Expansion>), NewtonError> {
    let (local, germ) = locate(system, start)?;
    let bits = bits_of(system, start, precision);
    let convert_number = |c: &Number| bits.map_or_else(|| c.clone(), |bits| c.to_float(bits));
    let evaluator = SeriesEvaluator::new(&local, &convert_number);
    let mut len = 2 * local.start.iter().map(Vec::len).max().unwrap_or(0) + 2 * germ.delay() + 4;
    loop {
        limits::DENSE_TERMS.check(len as f64);
        let lifted = LiftedSolution::new(local.clone(), &germ, len, bits)?;
        let differences = |u: &Terms<Number>| -> Vec<Option<usize>> {
            u.iter().zip(lifted.terms()).map(|(series, solution)| first_difference(series, &solution[..len])).collect()
        };
        let mut stepped = convert(&local.start, convert_number);
        step(&evaluator, &germ.first_plan, &mut stepped, 0, len).ok_or(NewtonError::Ambiguous)?;
        let cuts = differences(&stepped);
        let Some(longest) = cuts.iter().flatten().copied().max() else {
            if lifted.terminates() {
                let whole = lifted.series().iter().map(|series| Expansion::Whole(series.polynomial_part())).collect();
                return Ok((lifted, whole));
            } else if local.start.iter().all(|series| 16 * series.len().max(4) > len) {
                len *= 2;
                continue;
            }
            // The equations are linear, or nearly, so that the step gives more terms than can be listed.
            let all = lifted.series().into_iter().map(Expansion::Truncated).collect();
            return Ok((lifted, all));
        };
        // Hensel's lemma promises these terms, however the rounding errors of the step fall.
        let right = differences(&local.start).into_iter().flatten().min().unwrap_or(len);
        let promised = if right > germ.delay() { len.min(2 * right - germ.delay()) } else { 0 };
        let cut = |((series, cut), v): ((crate::series::Series, Option<usize>), &i64)| {
            Expansion::Truncated(
                series.truncated(Exponent::new(v + cut.unwrap_or(longest).max(promised) as i64, local.ramification)),
            )
        };
        let entries = lifted.series().into_iter().zip(cuts).zip(&local.valuations[1..]).map(cut).collect();
        return Ok((lifted, entries));
    }
}

/// Whether the augmented system, with the first variable held fixed, is regular at a solution, whose
/// coordinates are constant polynomials.
pub fn is_regular(system: &System, point: &[Polynomial]) -> Result<bool, NewtonError> {
    let local = Local::new(system, point, true)?;
    let verdict = |&accuracy: &usize| {
        let uncertain = |c: &Number| Uncertain::at_most(c, accuracy);
        let (evaluator, u) = (SeriesEvaluator::new(&local, &uncertain), convert(&local.start, uncertain));
        valuation(&evaluator.residual(&u, 0, 1))
            .is_none()
            .then(|| Reduced::new(&evaluator.jacobian(&u, 1), 1, None).is_some())
    };
    START_ACCURACIES.iter().find_map(verdict).ok_or(NewtonError::OnNoCurve)
}
