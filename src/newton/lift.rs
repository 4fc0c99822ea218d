//! The Newton iteration proper, which doubles the number of right terms.

use super::linear::{Plan, Reduced};
use super::local::{SeriesEvaluator, Terms};
use crate::number::Field;

/// `u -= t^shift * update`.
pub fn subtract<C: Field>(u: &mut Terms<C>, shift: usize, update: &Terms<C>) {
    for (series, update) in u.iter_mut().zip(update) {
        series.resize(series.len().max(shift + update.len()), C::zero());
        series[shift..].iter_mut().zip(update).for_each(|(a, b)| *a = a.minus(b));
    }
}

/// One step on the terms `from..to`; the earlier ones must be right. Returns the update that it
/// subtracted, or `None` if the plan does not fit.
pub fn step<C: Field>(
    system: &SeriesEvaluator<C>,
    plan: &Plan,
    u: &mut Terms<C>,
    from: usize,
    to: usize,
) -> Option<Terms<C>> {
    let delay = plan.len() - 1;
    let len = to - from + delay;
    let reduced = Reduced::new(&system.jacobian(u, len), len, Some(plan))?;
    let update = reduced.solve(system.residual(u, from, to + delay), to - from);
    subtract(u, from, &update);
    Some(update)
}

/// Goes from `known` right terms, more than the delay, to `goal` of them.
pub fn lift<C: Field>(
    system: &SeriesEvaluator<C>,
    plan: &Plan,
    u: &mut Terms<C>,
    known: usize,
    goal: usize,
) -> Option<()> {
    if goal > known {
        // Halving from the goal wastes no term in the last and dearest step.
        let before = (goal + plan.len() - 1).div_ceil(2).max(known);
        lift(system, plan, u, known, before)?;
        step(system, plan, u, before, goal)?;
    }
    u.iter_mut().for_each(|series| series.resize(goal, C::zero()));
    Some(())
}
