//! Proving that a start singles out one branch.
//!
//! Let the inverse of the Jacobian matrix have a pole of order `d`, the delay. If the Newton update
//! has valuation `k > d`, then by Hensel's lemma exactly one solution agrees with the start beyond
//! `t^d`. Its first `k` terms are those of the start, and a step makes `2k - d` terms right.

use super::NewtonError;
use super::lift::subtract;
use super::linear::{Plan, Reduced};
use super::local::{Evaluator, Local, Terms, convert, valuation};
use crate::number::{Field, Number, Uncertain};

/// A Jacobian matrix that is singular to this many terms counts as singular.
const MAX_DELAY: usize = 512;

/// The first terms of the one solution near a start.
#[derive(Clone)]
pub struct Germ {
    pub terms: Terms<Number>,
    /// How many terms are right; more than the delay.
    pub known: usize,
    pub plan: Plan,
    /// The plan at the start itself.
    pub first_plan: Plan,
}

impl Germ {
    pub fn delay(&self) -> usize {
        self.plan.len() - 1
    }
}

/// Takes Newton steps until Hensel's lemma applies. Floats in the start have `accuracy` right bits.
pub fn isolate(local: &Local, accuracy: usize) -> Result<Germ, NewtonError> {
    let uncertain = |c: &Number| Uncertain::at_most(c, accuracy);
    let evaluator = Evaluator::new(local, &uncertain);
    let mut u = convert(&local.start, uncertain);
    if valuation(&evaluator.residual(&u, 0, 1)).is_some() {
        return Err(NewtonError::OnNoCurve);
    }
    let (mut len, mut right, mut first_plan) = (1, 0, None);
    loop {
        let Some(reduced) = Reduced::new(&evaluator.jacobian(&u, len), len, None) else {
            let too_few = local.system.equations.len() < local.unknowns();
            if too_few || len >= MAX_DELAY || len as f64 > local.degrees(&u).sum() {
                return Err(NewtonError::Ambiguous);
            }
            len *= 2;
            continue;
        };
        let delay = reduced.delay();
        if len < 4 * delay + 1 {
            len = 4 * delay + 1;
            continue;
        }
        // The update may have a pole, so this is t^delay times it.
        let mut residual = evaluator.residual(&u, 0, len);
        residual.iter_mut().for_each(|r| drop(r.splice(0..0, vec![Uncertain::zero(); delay])));
        let mut update = reduced.solve(residual, len - delay);
        let agreed = valuation(&update).unwrap_or(len - delay).saturating_sub(delay);
        let first_plan = first_plan.get_or_insert_with(|| reduced.plan()).clone();
        if agreed > delay {
            u.iter_mut().for_each(|series| series.truncate(agreed));
            return Ok(Germ {
                terms: convert(&u, Uncertain::to_number),
                known: agreed,
                plan: reduced.plan(),
                first_plan,
            });
        } else if agreed <= right {
            return Err(NewtonError::Ambiguous);
        }
        right = agreed;
        update.iter_mut().for_each(|series| *series = series.iter().skip(delay).take(2 * right + 1).cloned().collect());
        subtract(&mut u, 0, &update);
    }
}
