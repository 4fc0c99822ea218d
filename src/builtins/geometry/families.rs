//! Families of systems.

use super::solutions::{as_typed, check_reachable, judge, listed};
use crate::builtins::arguments::{Coordinates, Variable, numbers};
use crate::builtins::language::integers::below;
use crate::interp::{Interp, Outcome, SystemArgument, Value, fail};
use crate::number::{DOUBLE, Field, IBig, Number};
use crate::solve::{Evidence, ParametricSystem, Root, SolveOptions};

builtins! { cx;
    /// For each list of values of the parameters, the isolated solutions, by paths from one solve at random complex values.
    /// A singular one is listed as often as its multiplicity. The points list the other variables in their order. Each
    /// list is checked as by `solveSystem`.
    "parameterHomotopy": "R = QQ[x, a]; parameterHomotopy({x^2 - a}, {a}, {{4}, {-9}}) / sort" => "{{{-2}, {2}}, {{-3*ii}, {3*ii}}}", [
        /// `Proved` or `Probable` works until that is reached, and `Numerical` waives the checks.
        Evidence => evidence: Option<Evidence> = "null",
    ] {
        (f: SystemArgument, parameters: Vec<Variable>, values: Vec<Coordinates>) => {
            let options = SolveOptions { evidence, ..SolveOptions::checked(DOUBLE, cx.seed) };
            sweep(cx, &f, &parameters, &values, &options)?
        },
    }
}

fn random_value(cx: &mut Interp) -> Outcome<Number> {
    let re: IBig = below(&mut cx.random, 2001.into())? - 1000;
    let im: IBig = below(&mut cx.random, 1000.into())? + 1;
    Ok(Number::from(re).plus(&Number::from(im).times(&Number::i())).times(&Number::fraction(1, 997)))
}

fn sweep(
    cx: &mut Interp,
    f: &SystemArgument,
    parameters: &[Variable],
    values: &[Coordinates],
    options: &SolveOptions,
) -> Outcome<Vec<Value>> {
    let positions: Vec<usize> =
        parameters.iter().filter_map(|variable| f.ring.position(&variable.ring.names[variable.index])).collect();
    if positions.len() < parameters.len() || (0..positions.len()).any(|k| positions[..k].contains(&positions[k])) {
        return Err(fail("expected distinct variables of the ring as parameters").argument(1));
    }
    let (system, mut targets) = (as_typed(f.numerical()?), Vec::new());
    for value in values {
        if value.0.len() != positions.len() {
            return Err(fail(format!("expected {} values, found {}", positions.len(), value.0.len())).argument(2));
        }
        let target = numbers(value, positions.len()).map_err(|fault| fault.argument(2))?;
        if target.iter().any(|c| c.domain().characteristic() != 0) {
            return Err(fail("the values must be complex numbers").argument(2));
        } else if positions.iter().zip(&target).any(|(&j, c)| c.is_zero() && system.inverts(j)) {
            return Err(fail("a parameter with a negative exponent cannot be 0").argument(2));
        }
        targets.push(target);
    }
    check_reachable(&system, options.evidence)?;
    let mut family = ParametricSystem::new(&system, &positions, options);
    if family.has_paths() {
        let random = positions.iter().map(|_| random_value(cx)).collect::<Outcome<_>>()?;
        judge(cx, family.start_at(random).map_err(|error| fail(error.to_string()))?, options)?;
    }
    let names: Vec<String> = family.unknowns.iter().map(|&j| f.ring.names[j].clone()).collect();
    let mut lists = Vec::new();
    for target in &targets {
        let mut solutions = family.solve_at(target);
        let copies = |root: &Root| vec![root.clone(); root.multiplicity];
        solutions.roots = solutions.roots.iter().flat_map(copies).collect();
        lists.push(listed(cx, solutions, &names, options)?);
    }
    Ok(lists)
}
