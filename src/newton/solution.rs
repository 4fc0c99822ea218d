//! From a start to the series of its branch.

use super::NewtonError;
use super::extra::{self, ExtraEquations};
use super::floats::{lift_floats, solves};
use super::lift::lift;
use super::local::{Local, SeriesEvaluator, Terms, valuation};
use super::start::{FirstTerms, isolate};
use crate::job::{Budget, limits};
use crate::number::{DOUBLE, Exponent, Field, Number};
use crate::poly::{Polynomial, System};
use crate::series::Series;

/// Most wrong starts show by twice the highest power of t in the system, so a lift goes that far if the power is at most this.
/// Only [`LiftedSolution::check_extra_equations`] decides.
const MAX_SCREENED_SHIFT: usize = 256;
/// The right bits that a float start is tried with: all it has, or those of a few typed digits.
pub(super) const START_ACCURACIES: [usize; 4] = [usize::MAX, 40, 26, 16];

/// One coordinate of a solution.
#[derive(Debug, Clone)]
pub enum Expansion {
    /// A polynomial in the parameter: nothing is cut off.
    Whole(Polynomial),
    Truncated(Series),
}

pub struct Request {
    /// Every entry is right at least up to this exponent.
    pub order: Exponent,
    /// The bits of the coefficients; `None` for those of the input, which may be exact.
    pub precision: Option<usize>,
}

/// The solution near a start, to more terms than were asked for.
pub struct LiftedSolution {
    local: Local,
    terms: Terms<Number>,
    germ: FirstTerms,
}

/// The local system in which the start singles out a branch.
pub(super) fn locate(system: &System, start: &[Polynomial]) -> Result<(Local, FirstTerms), NewtonError> {
    let floating = start.iter().any(|z| z.domain().precision().is_some());
    // A numerical solver leaves noise where a coordinate is 0, so that is tried last.
    let noise = |c: &Number| c.precision().is_some_and(|bits| c.magnitude() < 10.0 - bits as f64);
    let cleaned = |(j, z): (usize, &Polynomial)| {
        z.map_coefficients(|c| if j > 0 && noise(c) { Number::zero() } else { c.clone() })
    };
    let cleaned: Vec<Polynomial> = start.iter().enumerate().map(cleaned).collect();
    let usable = floating && (0..start.len()).all(|j| !cleaned[j].is_zero() || !system.inverts(j));
    let mut verdict = NewtonError::OnNoCurve;
    for (start, leading) in [(start, true), (start, false)].into_iter().chain(usable.then_some((&cleaned[..], true))) {
        let local = Local::new(system, start, leading)?;
        for &accuracy in &START_ACCURACIES[..if floating { START_ACCURACIES.len() } else { 1 }] {
            match isolate(&local, accuracy) {
                Ok(germ) => return Ok((local, germ)),
                Err(NewtonError::Ambiguous) if leading => verdict = NewtonError::Ambiguous,
                Err(_) => {}
            }
        }
    }
    Err(verdict)
}

/// The branch of the curve that agrees with `start` to a higher order than any other. `start` has a
/// polynomial in the parameter for each variable, and its first entry is held fixed. Extra equations hold on
/// the terms that are found; [`LiftedSolution::check_extra_equations`] decides the rest.
pub fn newton_series(system: &System, start: &[Polynomial], request: &Request) -> Result<LiftedSolution, NewtonError> {
    let (local, germ) = locate(system, start)?;
    let lowest = local.valuations[1..].iter().min().copied().unwrap_or(0);
    let wanted = ((request.order * local.ramification).ceil().to_integer() - lowest).max(1) as usize;
    LiftedSolution::new(local, &germ, wanted, bits_of(system, start, request.precision))
}

/// The precision of a result: that asked for, else that of the system, else that of the start.
pub(super) fn bits_of(system: &System, start: &[Polynomial], asked: Option<usize>) -> Option<usize> {
    asked.or(system.precision()).or_else(|| start.iter().filter_map(|z| z.domain().precision()).min())
}

impl LiftedSolution {
    pub(super) fn new(
        local: Local,
        germ: &FirstTerms,
        wanted: usize,
        bits: Option<usize>,
    ) -> Result<Self, NewtonError> {
        let mut len = wanted.max(germ.known) + 1;
        if local.is_overdetermined() {
            let shifts = local.system.equations.iter().map(|f| f.exponent_range(0).1 as usize);
            len = len.max(2 * shifts.max().unwrap_or(0).min(MAX_SCREENED_SHIFT) + 2 * germ.delay() + 4);
        }
        Self::of_length(local, germ, len, bits)
    }

    pub(super) fn of_length(
        local: Local,
        germ: &FirstTerms,
        len: usize,
        bits: Option<usize>,
    ) -> Result<Self, NewtonError> {
        limits::DENSE_TERMS.check(len as f64);
        let terms = match bits {
            Some(bits) => lift_floats(&local, germ, len, bits)?,
            None => {
                let (system, mut u) = (SeriesEvaluator::new(&local, &Number::clone), germ.terms.clone());
                lift(&system, &germ.plan, &mut u, germ.known, len).ok_or(NewtonError::Ambiguous)?;
                if local.is_overdetermined() && valuation(&system.residual(&u, 0, len)).is_some() {
                    return Err(NewtonError::OnNoCurve);
                }
                u
            }
        };
        Ok(LiftedSolution { local, terms, germ: germ.clone() })
    }

    pub(super) fn terms(&self) -> &Terms<Number> {
        &self.terms
    }

    /// Whether the terms found are the whole solution.
    pub fn terminates(&self) -> bool {
        self.terms.iter().all(|series| series.last().is_none_or(Number::is_zero)) && solves(&self.local, &self.terms)
    }

    /// Whether the equations beyond the number of unknowns hold to all orders, as far as the budget can tell. It is an error
    /// if one fails.
    pub fn check_extra_equations(&self, budget: &mut Budget) -> Result<ExtraEquations, NewtonError> {
        if !self.local.is_overdetermined() {
            return Ok(ExtraEquations::Hold);
        }
        let bits = self.terms.iter().flatten().filter_map(Number::precision).min();
        let mut given = [&self.local.fixed].into_iter().chain(&self.germ.terms).flatten();
        let is_exact = self.local.system.precision().is_none() && given.all(|c| c.precision().is_none());
        // Floats that were only asked for say nothing of an exact system.
        let is_evidence = bits.is_none() || !is_exact;
        if is_evidence && self.terminates() {
            return Ok(ExtraEquations::Hold);
        }
        let solved = if is_evidence { self.terms.iter().map(Vec::len).min().unwrap_or(0) } else { 0 };
        extra::check(&self.local, &self.germ, solved, bits.unwrap_or(DOUBLE), budget)
    }

    /// The series of the unknowns, with all the terms that were found.
    pub fn series(&self) -> Vec<Series> {
        let series = |(terms, &start): (&Vec<Number>, &i64)| {
            Series::new(self.local.ramification, start, terms.clone(), start + terms.len() as i64)
        };
        self.terms.iter().zip(&self.local.valuations[1..]).map(series).collect()
    }

    /// For each unknown, the order up to which it is determined if the fixed entry is known up to `order`.
    pub fn determined_orders(&self, order: Exponent) -> Vec<Exponent> {
        let shift = |v: &i64| {
            Exponent::new(
                v - self.local.valuations[0] - self.germ.delay() as i64 + self.local.fixed_shift,
                self.local.ramification,
            )
        };
        self.local.valuations[1..].iter().map(|v| order + shift(v)).collect()
    }
}
