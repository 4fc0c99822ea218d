//! Whether a series solves the equations beyond the number of unknowns, to all orders.
//!
//! It is a branch of a curve that as many equations as there are unknowns cut out. Another equation either holds on that curve,
//! or vanishes on the branch to no higher order than Bézout's theorem allows. So finitely many terms decide, and for exact input
//! they are found modulo a random prime. Where they are too many, the first ones may reveal the curve itself.

use super::NewtonError;
use super::closure::reveals_curve;
use super::floats::lift_floats_within;
use super::lift::lift;
use super::local::{Local, SeriesEvaluator, Terms, valuation};
use super::start::FirstTerms;
use crate::job::{Budget, Seed, limits};
use crate::number::{ComplexDd, DOUBLE, Domain, Number, unboxed};
use crate::poly::{Place, System};

/// The check starts with so many terms, and doubles them.
const FIRST_TERMS: usize = 32;

/// What is known of the extra equations, if none has been seen to fail.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ExtraEquations {
    /// To all orders: by substitution, modulo a random prime, or for floats up to their rounding errors.
    Hold,
    /// On so many terms, where `needed` would decide.
    HoldSoFar { terms: usize, needed: f64 },
}

/// One more than the order to which an equation can vanish on a branch of the others without holding there. That is the lower
/// of two Bézout numbers: by total degrees, and by the degrees in t and in the unknowns.
fn deciding_terms(local: &Local, delay: usize) -> f64 {
    let fixed_degree = local.fixed.len().saturating_sub(1) as f64;
    let (mut totals, mut in_unknowns, mut ratios) = (Vec::new(), Vec::new(), Vec::new());
    for f in &local.system.equations {
        let (mut total, mut in_t, mut in_u) = (1.0f64, 0.0f64, 1.0f64);
        for (e, _) in f.terms() {
            let (t, u) = (e[0] as f64 + e[1] as f64 * fixed_degree, e[2..].iter().sum::<i64>() as f64);
            (total, in_t, in_u) = (total.max(t + u), in_t.max(t), in_u.max(u));
        }
        totals.push(total);
        in_unknowns.push(in_u);
        ratios.push(in_t / in_u);
    }
    let highest = |mut degrees: Vec<f64>| {
        crate::job::sort_by(&mut degrees, |a, b| b.total_cmp(a));
        degrees.into_iter().take(local.unknowns() + 1)
    };
    let bihomogeneous = highest(in_unknowns).product::<f64>() * highest(ratios).sum::<f64>();
    highest(totals).product::<f64>().min(bihomogeneous).ceil().max(2.0 * delay as f64) + 1.0
}

/// About the products of series that a lift takes.
fn products(local: &Local) -> f64 {
    let terms: usize = local.system.equations.iter().map(|f| f.len()).sum();
    (terms + 8 * local.system.equations.len()) as f64 * (local.unknowns() + 1) as f64
}

/// The work of one product of series with so many terms.
fn product_work(field: &Domain, len: f64) -> f64 {
    match field {
        Domain::Extension(extension) => 4.0 * product_work(extension.base(), len * extension.degree() as f64),
        // The degrees in the parameters grow with the order.
        Domain::Parameters(parameters) => 1e3 * len.powi(2 + parameters.names().len() as i32),
        Domain::Real(bits) | Domain::Complex(bits) if *bits <= ComplexDd::BITS => (2e3 + 10.0 * len) * len,
        Domain::Real(bits) | Domain::Complex(bits) => (500.0 + *bits as f64) * len * len,
        _ => 100.0 * len,
    }
}

fn afford_lift(local: &Local, field: &Domain, len: usize, budget: &mut Budget) -> bool {
    len as f64 <= limits::DENSE_TERMS.max() as f64
        && budget.afford(products(local) * product_work(field, len as f64)).is_ok()
}

/// `solved` terms are known to solve all equations. `bits` is the precision for input with floats.
pub fn check(
    local: &Local,
    germ: &FirstTerms,
    solved: usize,
    bits: usize,
    budget: &mut Budget,
) -> Result<ExtraEquations, NewtonError> {
    let needed = deciding_terms(local, germ.delay());
    if !local.is_overdetermined() || solved as f64 >= needed {
        return Ok(ExtraEquations::Hold);
    }
    let coefficients = local.system.equations.iter().flat_map(|f| f.coefficients());
    let numbers = coefficients.chain(&local.fixed).chain(germ.terms.iter().flatten());
    let field = unboxed::domain(numbers).unwrap_or(Domain::Complex(bits));
    let seed = Seed::for_input(&(&local.system, &local.fixed, &germ.terms));
    let verdict = if field.precision().is_some() {
        in_floats(local, germ, needed, bits, budget)?
    } else if field.characteristic() != 0 {
        in_residues(local, germ, needed, &field, seed, budget)?
    } else {
        let reduced = |attempt| at_place(local, germ, &Place::new(&field, seed.derive(attempt))?);
        let (local, germ) = (0..).find_map(reduced).expect("the attempts never end");
        in_residues(&local, &germ, needed, &local.system.domain(), seed, budget)?
    };
    Ok(match verdict {
        ExtraEquations::HoldSoFar { terms, needed } => ExtraEquations::HoldSoFar { terms: terms.max(solved), needed },
        complete => complete,
    })
}

/// `None` if a coefficient has a pole there.
fn at_place(local: &Local, germ: &FirstTerms, place: &Place) -> Option<(Local, FirstTerms)> {
    let equations: Option<Vec<_>> = local.system.equations.iter().map(|f| place.polynomial(f)).collect();
    let (system, fixed) = (System::new(local.system.variables, equations?), place.residues(&local.fixed)?);
    let terms = germ.terms.iter().map(|series| place.residues(series)).collect::<Option<_>>()?;
    Some((Local { system, fixed, start: Vec::new(), ..local.clone() }, FirstTerms { terms, ..germ.clone() }))
}

fn in_residues(
    local: &Local,
    germ: &FirstTerms,
    needed: f64,
    field: &Domain,
    seed: Seed,
    budget: &mut Budget,
) -> Result<ExtraEquations, NewtonError> {
    let system = SeriesEvaluator::new(local, &Number::clone);
    let (mut u, mut solved): (Terms<Number>, usize) = (germ.terms.clone(), 0);
    while (solved as f64) < needed {
        let known = solved.max(germ.known);
        let len = (2 * known).max(FIRST_TERMS).min(needed as usize).max(known);
        if !afford_lift(local, field, len, budget) || lift(&system, &germ.plan, &mut u, known, len).is_none() {
            return Ok(ExtraEquations::HoldSoFar { terms: solved, needed });
        } else if valuation(&system.residual(&u, 0, len)).is_some() {
            return Err(NewtonError::OnNoCurve);
        }
        solved = len;
        // Looking for the curve is an elimination, which must cost less than going on to the end.
        let search = (len as f64).powi(3) / 2.0;
        let pays = (len as f64) < needed && search < products(local) * product_work(field, needed);
        if matches!(field, Domain::Prime(_))
            && pays
            && budget.afford(search).is_ok()
            && reveals_curve(local, &u, germ.delay(), field, seed.derive(len as u64))
        {
            break;
        }
    }
    Ok(ExtraEquations::Hold)
}

fn in_floats(
    local: &Local,
    germ: &FirstTerms,
    needed: f64,
    bits: usize,
    budget: &mut Budget,
) -> Result<ExtraEquations, NewtonError> {
    let mut solved = 0;
    while (solved as f64) < needed {
        let len = (2 * solved).max(FIRST_TERMS).min(needed as usize).max(germ.known + 1);
        // A lift makes trial runs before it asks for a precision.
        let is_in_reach = products(local) * product_work(&Domain::Complex(DOUBLE), len as f64) <= budget.left();
        let mut allows = |working| afford_lift(local, &Domain::Complex(working), len, budget);
        match is_in_reach.then(|| lift_floats_within(local, germ, len, bits, &mut allows)) {
            Some(Ok(_)) => solved = len,
            Some(Err(NewtonError::OnNoCurve)) => return Err(NewtonError::OnNoCurve),
            _ => return Ok(ExtraEquations::HoldSoFar { terms: solved, needed }),
        }
    }
    Ok(ExtraEquations::Hold)
}
