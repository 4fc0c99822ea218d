//! A branch that a start has singled out, kept for lifting it again and again.

use super::NewtonError;
use super::extra::ExtraEquations;
use super::floats::lift_first_terms;
use super::local::{Local, Terms};
use super::solution::LiftedSolution;
use super::start::{FirstTerms, isolate};
use crate::job::{Budget, SECOND};
use crate::number::{DOUBLE, Field, Number};
use crate::poly::{Polynomial, System};
use std::sync::{Mutex, PoisonError};

const FILTER_WORK: f64 = SECOND / 50.0;

pub struct Isolated {
    local: Local,
    germ: FirstTerms,
    /// The first terms as they were last found, from which more bits take fewer steps.
    polished: Mutex<Option<Terms<Number>>>,
}

impl Isolated {
    /// Each entry of the start has integer exponents and its right leading term. Its floats have `accuracy` right bits.
    pub fn new(system: &System, start: &[Polynomial], accuracy: usize) -> Result<Isolated, NewtonError> {
        let local = Local::new(system, start, true)?;
        Ok(Isolated { germ: isolate(&local, accuracy)?, local, polished: Mutex::default() })
    }

    /// Of all variables, the fixed one first.
    pub fn valuations(&self) -> &[i64] {
        &self.local.valuations
    }

    /// How many terms of each unknown, from its leading one on, no other branch shares.
    pub fn separating_length(&self) -> usize {
        self.germ.delay() + 1
    }

    /// Those terms with `bits` right bits. That they start a solution is checked at this precision.
    pub fn first_terms(&self, bits: usize) -> Result<Terms<Number>, NewtonError> {
        let polished = || self.polished.lock().unwrap_or_else(PoisonError::into_inner);
        let mut germ = self.germ.clone();
        germ.terms = polished().take().unwrap_or(germ.terms);
        let mut terms = lift_first_terms(&self.local, &germ, 2 * self.separating_length() - 1, bits)?;
        *polished() = Some(terms.clone());
        terms.iter_mut().for_each(|series| series.truncate(self.separating_length()));
        Ok(terms)
    }

    /// Whether the equations beyond the number of unknowns hold to all orders, as far as the budget can tell. It is an error
    /// if one fails.
    pub fn verify(&self, budget: &mut Budget) -> Result<ExtraEquations, NewtonError> {
        if !self.local.is_overdetermined() {
            return Ok(ExtraEquations::Hold);
        }
        let mut given = self.local.fixed.iter().chain(self.germ.terms.iter().flatten());
        let is_exact = self.local.system.precision().is_none() && given.all(|c| c.precision().is_none());
        LiftedSolution::new(self.local.clone(), &self.germ, 1, (!is_exact).then_some(DOUBLE))?
            .check_extra_equations(budget)
    }

    /// The same as a filter for many starts, with little work for each. What passes may still fail at a high order.
    pub fn check_extra_equations(&self) -> Result<(), NewtonError> {
        self.verify(&mut Budget::new(FILTER_WORK)).map(drop)
    }

    /// More than `wanted` terms of each unknown: exact, or with so many bits.
    pub fn lift(&self, wanted: usize, bits: Option<usize>) -> Result<LiftedSolution, NewtonError> {
        LiftedSolution::of_length(self.local.clone(), &self.germ, wanted.max(self.separating_length()) + 1, bits)
    }
}
