//! Newton's method on series.

use super::series::parameter_of;
use crate::builtins::arguments::{Coordinates, Precision, check_length};
use crate::interp::coefficients::unify_all;
use crate::interp::{Fault, Home, Interp, Outcome, Ring, SystemArgument, Value, fail};
use crate::job::{Budget, SECOND};
use crate::newton::{
    Expansion, ExtraEquations, LiftedSolution, NewtonError, Request, is_regular, newton_series, newton_step,
};
use crate::number::{Exponent, Field, Number};
use crate::poly::{Polynomial, System};
use crate::series::Series;
use std::borrow::Cow;
use std::rc::Rc;

builtins! { cx;
    /// The series of the branch that a start singles out: the one that agrees with it to a higher order
    /// than any other. The start has an entry for each variable, and the first is held fixed. Exact input
    /// gives exact output. Equations beyond the number of unknowns must hold to all orders; a warning says if that could not
    /// be decided.
    "newtonSeries": "R = QQ[t, x]; newtonSeries(x^2 - 1 - t, {t, 1}, Order => 3)" => "{t, 1 + 1/2*t - 1/8*t^2 + O(t^3)}", [
        /// The series are cut at `O(t^Order)`.
        Order => order: Exponent = "8",
        /// Asks for floats with this many right bits; by default, as in the input.
        Precision => precision: Option<Precision> = "null",
    ] {
        (f: SystemArgument, z: Coordinates) => {
            let start = NewtonStart::new(&f, &z.0)?;
            let request = Request { order, precision: precision.map(|bits| bits.0) };
            let lifted = newton_series(&start.system, &start.entries, &request).map_err(explain)?;
            check_extra_equations(cx, &lifted)?;
            let cut = lifted.series().into_iter().map(|series| Expansion::Truncated(series.truncated(order)));
            start.result(&z.0[0], &lifted, cut)
        },
    }
    /// One Gauss-Newton step from a start like that of `newtonSeries`. Each entry is cut to the terms that the
    /// next step would not change; if the step solves the system, there is no `O` term. It takes the staggered
    /// solve where `A_0` is regular, and else reduces the Hermite-Laurent matrix first.
    "newtonStep": "R = QQ[t, x]; newtonStep(x^2 - 1 - t, {t, 1 + t/2})" => "{t, 1 + 1/2*t - 1/8*t^2 + 1/16*t^3 + O(t^4)}", [
        /// Asks for floats with this many right bits; by default, as in the input.
        Precision => precision: Option<Precision> = "null",
    ] {
        (f: SystemArgument, z: Coordinates) => {
            let start = NewtonStart::new(&f, &z.0)?;
            let (lifted, entries) = newton_step(&start.system, &start.entries, precision.map(|bits| bits.0)).map_err(explain)?;
            check_extra_equations(cx, &lifted)?;
            start.result(&z.0[0], &lifted, entries.into_iter())
        },
    }
    /// `Regular` if Newton's method can start from this point of the curve as it is, since the system with
    /// the first variable held fixed has full rank there. Else `Singular`.
    "classifyStart": "R = QQ[t, x]; classifyStart(x^2 - t, {0, 0})" => "Singular", [] {
        (f: SystemArgument, point: Coordinates) => {
            check_length(point.0.len(), f.system.variables).map_err(|fault| fault.argument(1))?;
            let constant = |x: &Value| x.as_coefficient_in(&Home::Polynomials(f.ring.clone()))?.map(|c| Polynomial::constant(1, c)).ok_or_else(|| Fault::expected("a number", x).argument(1));
            let (system, point) = unified(&f, point.0.iter().map(constant).collect::<Outcome<_>>()?)?;
            if point.is_empty() {
                return Err(fail("the ring has no variable").argument(0));
            }
            Value::symbol(if is_regular(&system, &point).map_err(explain)? { "Regular" } else { "Singular" })
        },
    }
}

fn check_extra_equations(cx: &mut Interp, lifted: &LiftedSolution) -> Outcome<()> {
    const WORK: f64 = 5.0 * SECOND;
    let verdict = lifted.check_extra_equations(&mut Budget::new(WORK)).map_err(explain)?;
    if let ExtraEquations::HoldSoFar { terms, needed } = verdict {
        cx.warn(format!(
            "the start may be on no curve: the extra equations hold on {terms} terms, but it could take {needed:.0} to decide"
        ));
    }
    Ok(())
}

/// A system and a start whose coefficients can be combined.
struct NewtonStart {
    system: System,
    entries: Vec<Polynomial>,
    /// The parameter: a ring, and the position of a variable in it.
    ring: Rc<Ring>,
    variable: usize,
}

impl NewtonStart {
    fn new(f: &SystemArgument, z: &[Value]) -> Outcome<NewtonStart> {
        check_length(z.len(), f.system.variables).map_err(|fault| fault.argument(1))?;
        let first = z.first().filter(|x| !x.is_coefficient_in(&Home::Polynomials(f.ring.clone())));
        let Some((ring, variable)) = first.and_then(parameter_of) else {
            return Err(fail("the first entry of the start must involve the parameter")
                .hint("as in `{t, 1, 1}`")
                .argument(1));
        };
        let home = Home::Polynomials(ring.clone());
        let entry = |value: &Value| match (value, parameter_of(value)) {
            _ if let Some(constant) = value.as_coefficient_in(&home)? => Ok(Polynomial::constant(1, constant)),
            (_, Some((own, j))) if own.names[j] != ring.names[variable] => {
                Err(fail(format!("the start involves both {} and {}", ring.names[variable], own.names[j])))
            }
            (Value::Series(s), _) => Ok(s.value.1.polynomial_part()),
            (Value::Fraction(_), _) => {
                Err(Fault::expected("a polynomial or a series", value).hint("add an O term to expand it"))
            }
            _ => super::series::in_one_variable(value).map(|[top, _]| top),
        };
        let entries = z.iter().map(entry).collect::<Outcome<Vec<_>>>().map_err(|fault| fault.argument(1))?;
        let (system, entries) = unified(f, entries)?;
        Ok(NewtonStart { system, entries, ring, variable })
    }

    /// The fixed entry, and then the others, cut further if the fixed one has an `O` term.
    fn result(&self, fixed: &Value, lifted: &LiftedSolution, entries: impl Iterator<Item = Expansion>) -> Vec<Value> {
        let limits =
            if let Value::Series(fixed) = fixed { lifted.determined_orders(fixed.value.1.order()) } else { Vec::new() };
        let value = |(j, entry)| match (entry, limits.get(j)) {
            (Expansion::Whole(f), None) => Value::polynomial(&self.ring, f.embedded(self.ring.len(), &[self.variable])),
            (Expansion::Whole(f), Some(&limit)) => {
                Value::series(&self.ring, self.variable, Series::from_polynomial(&f, limit))
            }
            (Expansion::Truncated(s), limit) => {
                Value::series(&self.ring, self.variable, s.truncated(limit.copied().unwrap_or(s.order())))
            }
        };
        [fixed.clone()].into_iter().chain(entries.enumerate().map(value)).collect()
    }
}

/// The system and the entries with coefficients that can be combined.
fn unified(f: &SystemArgument, entries: Vec<Polynomial>) -> Outcome<(System, Vec<Polynomial>)> {
    // In a ring of floats or residues, integer coefficients are such too.
    let unit = f.ring.coefficient(&Number::one())?;
    let equations = f.system.equations.iter().map(|g| g.scaled(&unit));
    let mut all: Vec<Cow<Polynomial>> = equations.chain(entries).map(Cow::Owned).collect();
    unify_all(&mut all)?;
    let mut equations: Vec<Polynomial> = all.into_iter().map(Cow::into_owned).collect();
    let entries = equations.split_off(f.system.equations.len());
    let reduced = |z: &Polynomial| if unit.precision().is_none() { z.scaled(&unit) } else { z.clone() };
    Ok((System::new(f.system.variables, equations), entries.iter().map(reduced).collect()))
}

fn explain(error: NewtonError) -> Fault {
    let fault = fail(error.to_string());
    match error {
        NewtonError::OnNoCurve => fault.hint("`branches F` finds the curves, and needs no start").argument(1),
        NewtonError::Ambiguous => {
            fault.hint("give more terms of the start, or let `branches F` find every branch").argument(1)
        }
        NewtonError::DivisionByZero => fault.argument(1),
        NewtonError::FractionalExponents => {
            fault.hint("replace the root by a new variable, as in `sub(F, x => x^2)`").argument(0)
        }
        NewtonError::Precision(_) | NewtonError::Rounding => fault,
    }
}
