//! The branches of curves.

use crate::builtins::arguments::{Precision, Symbol, Text, Variable, Weight, branch_coordinates, with_numbers};
use crate::builtins::language::long_runs::checkpointed;
use crate::curves::{BasePoint, Branch, BranchOptions, Strategy, branches, puiseux_roots};
use crate::interp::{Interp, Named, Outcome, Ring, SystemArgument, Value, conversions, fail};
use crate::number::{Exponent, Field, IBig};
use crate::poly::System;
use crate::solve::Root;
use std::rc::Rc;

/// A weight, with `infinity` for the coordinates that are 0.
struct Valuations {
    weight: Weight,
    zeros: Vec<usize>,
}

conversions! {
    Valuations, "List", "a list of rational numbers", |value| {
        let Some(items) = value.as_items() else { return Ok(Valuations { weight: Weight::from_value(value)?, zeros: Vec::new() }) };
        let zeros: Vec<usize> = (0..items.len()).filter(|&j| matches!(items[j], Value::Infinity { negative: false })).collect();
        let finite = items.iter().enumerate().map(|(j, item)| if zeros.contains(&j) { Value::Int(0) } else { item.clone() });
        Ok(Valuations { weight: Weight::from_value(&Value::list(finite.collect()))?, zeros })
    };
    BasePoint, "Number", "a number or infinity", |value| match value {
        Value::Infinity { .. } => Ok(BasePoint::Infinity),
        _ => value.as_constant().filter(|a| a.domain().characteristic() == 0).map(BasePoint::Finite).ok_or(None),
    };
}

builtins! { cx;
    /// One branch for each place over x = 0 of the curves on which x, the first variable, is not constant, sorted
    /// by tropism. Each is a series in a local parameter t for each variable, with x = c*t^e. Their winding
    /// numbers are checked against the number of points on a generic plane, and a warning says if any is missing.
    "branches": "R = QQ[x, y]; branches(y^2 - 2*x - x^2, Order => 4)" => "{{x => 2*t^2, y => 2*t + t^3 + O(t^4)}}", [
        /// The series are right at least up to `O(t^Order)`, and far enough to tell the branches apart.
        Order => order: Exponent = "8",
        /// The variable to take in the place of the first.
        Variable => variable: Option<Variable> = "null",
        /// The value of x, or `infinity`.
        At => centre: BasePoint = "0",
        /// Only the branches whose tropism points this way.
        Tropism => tropism: Option<Valuations> = "null",
        /// `Polyhedral` or `Endgame` for that route alone. `Automatic` is exact for plane curves, and else uses both.
        Strategy => strategy: Symbol = "Automatic",
        /// Whether the coefficients are exact. By default they are for exact input, where their field has degree at most 16.
        Exact => exact: Option<bool> = "null",
        /// Permutations of the variables that fix the system. By default they are detected, and `{}` uses none.
        Symmetry => symmetries: Option<Vec<Vec<usize>>> = "null",
        /// The bits of float coefficients.
        Precision => precision: Precision = "53",
        /// A file in which to save the progress, and from which to resume.
        Checkpoint => checkpoint: Option<Text> = "null",
    ] {
        (f: SystemArgument) => {
            let (system, centre) = with_centre(f.numerical()?, centre)?;
            let mut options = BranchOptions { order, centre, precision: precision.0, ..curve_options(cx, &f, variable, &strategy, exact)? };
            options.symmetric = super::symmetry::checked(symmetries, &f.system)?.is_none_or(|group| !group.is_empty());
            let (zeros, direction) = tropism.map(|v| (v.zeros, v.weight.of_length(system.variables))).unzip();
            options.tropism = direction.transpose()?;
            check_tropism(&options, &f.ring)?;
            options.zeros = zeros.unwrap_or_default();
            let found = checkpointed(cx, checkpoint, "branches", &f.system, |cx| Ok(warned(cx, branches(&system, &options))))?;
            found.into_iter().map(|value| Rc::new(Named { names: f.ring.names.clone(), value })).collect::<Vec<_>>()
        },
    }
    /// All conjugates of each branch over x = 0 as series in x itself, repeated by multiplicity: a series each
    /// for a plane curve, and else a list for the other variables.
    "puiseuxRoots": "R = QQ[x, y]; puiseuxRoots(y^2 - x - x^2, Order => 2)"
        => "{x^(1/2) + 1/2*x^(3/2) + O(x^2), -x^(1/2) - 1/2*x^(3/2) + O(x^2)}", [
        /// The series are cut at `O(x^Order)`.
        Order => order: Exponent = "8",
        /// The variable to take in the place of the first.
        Variable => variable: Option<Variable> = "null",
        /// As for `branches`.
        Strategy => strategy: Symbol = "Automatic",
        /// As for `branches`, but by default only square roots and roots of unity are exact.
        Exact => exact: Option<bool> = "null",
        /// The bits of float coefficients.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument) => {
            let options = BranchOptions { order, precision: precision.0, ..curve_options(cx, &f, variable, &strategy, exact)? };
            let root = |series: Vec<_>| {
                let mut values: Vec<Value> = series.into_iter().map(|s| Value::series(&f.ring, options.parameter, s)).collect();
                if values.len() == 1 { values.swap_remove(0) } else { Value::list(values) }
            };
            warned(cx, puiseux_roots(f.numerical()?, &options)).into_iter().map(root).collect::<Vec<_>>()
        },
    }
    /// The series of a branch or a sheet, one for each variable. Where the terms solve the system as they stand, there
    /// is no `O` term. Their `t` is also the `t` of any ring that has one.
    "series": "R = QQ[x, y]; series first branches(x*y - 2)" => "{t, 2*t^-1}", [] {
        (branch: Rc<Named<Branch>>) => branch_coordinates(&branch.value),
        (sheet: Rc<Named<crate::surfaces::Sheet>>) => crate::builtins::arguments::sheet_coordinates(&sheet.value),
    }
    /// The valuations of the series of a branch; `infinity` for a coordinate that is 0. For a path that diverged,
    /// those of its parameter and its coordinates.
    "tropism": "R = QQ[x, y]; tropism first branches(y^2 - x^3)" => "{2, 3}", [] {
        (branch: Rc<Named<Branch>>) => {
            Value::valuations(&branch.value.tropism())
        },
        (point: Rc<Root>) => point.tropism.clone().ok_or_else(|| fail("no tropism is known for this point").argument(0))?,
    }
    /// The e in x = c*t^e of a branch, or how often the paths to a solution wind round it.
    "windingNumber": "R = QQ[x, y]; windingNumber first branches(y^2 - x^3)" => "2", [] {
        (branch: Rc<Named<Branch>>) => branch.value.winding_number,
        (point: Rc<Root>) => point.winding_number,
    }
    /// Whether the coefficients of a branch or a sheet are exact algebraic numbers.
    "isExact": "R = QQ[x, y]; (branches(y^2 - 2 - x)) / isExact" => "{true, true}", [] {
        (branch: Rc<Named<Branch>>) => branch.value.exact,
        (sheet: Rc<Named<crate::surfaces::Sheet>>) => sheet.value.is_exact(),
    }
}

/// The result, after a warning for each doubt about it.
pub fn warned<T>(cx: &mut Interp, (result, doubts): (T, Vec<impl ToString>)) -> T {
    doubts.iter().for_each(|doubt| cx.warn(doubt.to_string()));
    result
}

pub fn options(cx: &Interp, f: &SystemArgument, exact: Option<bool>) -> Outcome<BranchOptions> {
    if f.system.variables == 0 {
        return Err(fail("the ring has no variable").argument(0));
    } else if exact == Some(true) && f.system.precision().is_some() {
        return Err(
            fail("exact coefficients need exact input, but the system has floats").hint("`lift(0.1, QQ)` is 1/10")
        );
    }
    Ok(BranchOptions {
        exact: if f.ring.domain.precision().is_some() { Some(false) } else { exact },
        ..BranchOptions::new(cx.seed)
    })
}

fn curve_options(
    cx: &Interp,
    f: &SystemArgument,
    variable: Option<Variable>,
    strategy: &Symbol,
    exact: Option<bool>,
) -> Outcome<BranchOptions> {
    let choices =
        [("Automatic", Strategy::Automatic), ("Polyhedral", Strategy::Polyhedral), ("Endgame", Strategy::Endgame)];
    let parameter = variable.map_or(Ok(0), |x| x.position_in(&f.ring))?;
    Ok(BranchOptions { parameter, strategy: strategy.choose(&choices)?, ..options(cx, f, exact)? })
}

/// The system and the centre over one field.
fn with_centre(system: &System, centre: BasePoint) -> Outcome<(System, BasePoint)> {
    let BasePoint::Finite(a) = centre else { return Ok((system.clone(), centre)) };
    let (system, mut numbers) = with_numbers(system, &[a])?;
    Ok((system, BasePoint::Finite(numbers.swap_remove(0))))
}

fn check_tropism(options: &BranchOptions, ring: &Ring) -> Outcome<()> {
    let (sign, word) = match &options.centre {
        BasePoint::Infinity => (IBig::NEG_ONE, "negative at infinity"),
        BasePoint::Finite(a) if a.is_zero() => (IBig::ONE, "positive"),
        BasePoint::Finite(_) => (IBig::ZERO, "0 away from the origin"),
    };
    match &options.tropism {
        Some(v) if v[options.parameter].signum() != sign => {
            Err(fail(format!("the entry of a tropism for {} must be {word}", ring.names[options.parameter])))
        }
        _ => Ok(()),
    }
}
