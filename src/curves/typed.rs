//! The exact numbers that floats stand for: short fractions, and the branch points and singular points of an exact curve.

use super::invariants::rounding::{look_typed, nearly_solves, short_fractions};
use super::invariants::{CurveIdeal, critical_value_near, singular_point_near};
use super::{BasePoint, BranchOptions};
use crate::number::{Domain, Field, Number};
use crate::poly::{System, extension};

/// Fractions so short that a computed float is hardly ever near one by chance go first. Then come the special points, and then
/// longer fractions. A fraction counts only if it `fits`.
fn exact_numbers(
    floats: &[Number],
    special: impl FnOnce() -> Option<Vec<Number>>,
    fits: impl Fn(&[Number]) -> bool,
) -> Option<Vec<Number>> {
    if floats.iter().all(|c| c.precision().is_none()) {
        return Some(floats.to_vec());
    }
    let fractions = short_fractions(floats).filter(|fractions| fits(fractions));
    fractions.clone().filter(|_| look_typed(floats)).or_else(special).or(fractions)
}

/// The exact problem, if this one has floats and they all stand for exact numbers, and else this one. The answer is in floats
/// too, unless it was asked to be exact.
pub fn as_typed(system: &System, options: &BranchOptions) -> (System, BranchOptions) {
    exact_problem(system, options).unwrap_or_else(|| (system.clone(), options.clone()))
}

fn exact_problem(system: &System, options: &BranchOptions) -> Option<(System, BranchOptions)> {
    let all = System::new(system.variables, system.equations.iter().chain(&options.denominator).cloned());
    let centre = if let BasePoint::Finite(a) = &options.centre { Some(a) } else { None };
    let mut numbers = centre.into_iter().chain(options.through.iter().flatten());
    all.precision().or(numbers.find_map(Number::precision))?;

    let mut exact = if all.precision().is_some() { all.with_short_fractions()? } else { all };
    let denominator = exact.equations.split_off(system.equations.len()).pop();
    let mut typed = BranchOptions { exact: options.exact.or(Some(false)), denominator, ..options.clone() };
    let parameter = if options.through.is_some() { 0 } else { options.parameter };
    let ideal = CurveIdeal::new(&exact, &BranchOptions { parameter, ..typed.clone() }).ok();
    let mut numbers = match (&options.through, centre) {
        (Some(point), _) => {
            // A rounded point of the curve is none of the fractions that it happens to be near.
            let is_on = |exact_point: &[Number]| {
                let (system, _) = typed.cleared(&exact);
                let field = exact_point.iter().try_fold(system.domain(), |field, c| field.join(&c.domain()));
                field.is_none()
                    || system.equations.iter().all(|f| f.value_at(exact_point).is_zero())
                    || !nearly_solves(&system, point)
            };
            exact_numbers(point, || singular_point_near(ideal.as_ref()?, point), is_on)?
        }
        (None, Some(a)) => {
            exact_numbers(std::slice::from_ref(a), || Some(vec![critical_value_near(ideal.as_ref()?, a)?]), |_| true)?
        }
        (None, None) => Vec::new(),
    };
    let field: Domain = numbers.iter().try_fold(exact.domain(), |field, c| extension::join(&field, &c.domain()))?;
    if matches!(field, Domain::Extension(_)) {
        numbers = numbers.iter().map(|c| Some(extension::embed(c, &field)?.simplified())).collect::<Option<_>>()?;
        typed.denominator = System::new(system.variables, typed.denominator).over(&field).equations.pop();
    }
    match options.through {
        Some(_) => typed.through = Some(numbers),
        None => typed.centre = numbers.pop().map_or(BasePoint::Infinity, BasePoint::Finite),
    }
    Some((exact.over(&field), typed))
}
