//! Newton's method on series, and linear systems.

use super::arguments::{Coordinates, Precision, check_length};
use super::matrices::Mat;
use crate::interp::coerce::unify_all;
use crate::interp::{Fault, Home, Outcome, Ring, SystemArgument, Value, fail, matrix};
use crate::newton::{NewtonError, Request, newton_series};
use crate::number::Exponent;
use crate::poly::{Polynomial, System};
use std::borrow::Cow;
use std::rc::Rc;

builtins! { cx;
    /// The series of the branch that a start singles out: the one that agrees with it to a higher order
    /// than any other. The start has an entry for each variable, and the first is held fixed. Exact input
    /// gives exact output. Equations beyond the number of unknowns are checked on the terms that are computed.
    "newtonSeries": "R = QQ[t, x]; newtonSeries(x^2 - 1 - t, {t, 1}, Order => 3)" => "{t, 1 + 1/2*t - 1/8*t^2 + O(t^3)}", [
        /// The series are cut at `O(t^Order)`.
        Order => order: Exponent = "8",
        /// Asks for floats with this many right bits; by default, as in the input.
        Precision => precision: Option<Precision> = "null",
    ] {
        (f: SystemArgument, z: Coordinates) => {
            let start = Start::new(&f, &z.0)?;
            let request = Request { order, precision: precision.map(|bits| bits.0) };
            let lifted = newton_series(&start.system, &start.entries, &request).map_err(explain)?;
            let limits = match &z.0[0] {
                Value::Series(fixed) => lifted.determined_orders(fixed.value.1.order()),
                _ => vec![order; z.0.len() - 1],
            };
            let cut = lifted.series().into_iter().zip(limits).map(|(series, limit)| series.truncated(order.min(limit)));
            [z.0[0].clone()].into_iter().chain(cut.map(|series| Value::series(&start.ring, start.variable, series))).collect::<Vec<_>>()
        },
    }
    /// A solution `x` of `A*x == b`, or null if there is none.
    "solve": "solve(matrix {{1, 2}, {3, 4}}, matrix {{1}, {1}})" => "matrix {{-1}, {1}}", [] {
        (a: Mat, b: Mat) => matrix::solve(&a.entries, &b.entries)?.solution.map(|x| matrix::build(x, &matrix::shared_home(&a, &b)?)).transpose()?,
    }
}

/// A system and a start whose coefficients can be combined.
struct Start {
    system: System,
    entries: Vec<Polynomial>,
    /// The parameter: a ring, and the position of a variable in it.
    ring: Rc<Ring>,
    variable: usize,
}

impl Start {
    fn new(f: &SystemArgument, z: &[Value]) -> Outcome<Start> {
        check_length(z.len(), f.system.variables).map_err(|fault| fault.argument(1))?;
        let parameter = |entry: &Value| match entry {
            Value::Series(s) => Some((s.ring.clone(), s.value.0)),
            Value::Polynomial(g) => g.value.occurring().first().map(|&j| (g.ring.clone(), j)),
            _ => None,
        };
        let Some((ring, variable)) = z.first().and_then(parameter) else {
            return Err(fail("the first entry of the start must involve the parameter")
                .hint("as in `{t, 1, 1}`")
                .argument(1));
        };
        let entry = |value: &Value| match (value, parameter(value)) {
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
        let mut all: Vec<Cow<Polynomial>> =
            f.system.equations.iter().map(Cow::Borrowed).chain(entries.into_iter().map(Cow::Owned)).collect();
        unify_all(&mut all)?;
        let mut equations: Vec<Polynomial> = all.into_iter().map(Cow::into_owned).collect();
        let entries = equations.split_off(f.system.equations.len());
        // In a ring of floats or residues, integer coefficients are such too.
        let home = Home::Numbers(f.ring.domain.clone());
        let unit = crate::interp::lift(&Value::Int(1), &home)?.as_number().map(|one| one.simplified());
        let equations = equations.iter().map(|g| unit.as_ref().map_or_else(|| g.clone(), |unit| g.scaled(unit)));
        Ok(Start { system: System::new(f.system.variables, equations), entries, ring, variable })
    }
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
        NewtonError::Precision(_) => fault,
    }
}
