//! Plane models over any field, by Gröbner bases in block orders. Such a basis is also one over the field of functions
//! of the variables in no block (Gianni, Trager and Zacharias, "Gröbner Bases and Primary Decomposition of Polynomial Ideals").

use super::model::{PlaneModel, PlaneModels};
use crate::groebner::basis::Basis;
use crate::groebner::hilbert::{codimension_and_degree, minimal};
use crate::groebner::ideals::saturate;
use crate::job::{Random, Seed};
use crate::number::{Domain, Field, Number};
use crate::poly::factor::{factor, squarefree};
use crate::poly::{MonomialOrder, Polynomial, System, finite};

/// In characteristic p: on some curve the other variables are not separable over the functions of x.
pub struct Inseparable;

/// A basis in the graded reverse lexicographic order of each block, one after the other.
fn block_basis(ideal: &System, blocks: &[&[usize]]) -> Basis {
    let indicator = |variables: &[usize]| (0..ideal.variables).map(|j| i64::from(variables.contains(&j))).collect();
    let rows = blocks.iter().flat_map(|block| (1..=block.len()).rev().map(|length| indicator(&block[..length])));
    Basis::new(ideal, &MonomialOrder::Weighted(rows.collect()))
}

fn part_in(exponent: &[i64], variables: &[usize]) -> Vec<i64> {
    variables.iter().map(|&j| exponent[j]).collect()
}

/// The leading monomials over the field of functions of all other variables.
fn generic_leads(ideal: &System, unknowns: &[usize]) -> Vec<Vec<i64>> {
    minimal(block_basis(ideal, &[unknowns]).leads().iter().map(|lead| part_in(lead, unknowns)).collect())
}

/// The number of points with multiplicity, if they are finitely many.
fn degree_of(leads: &[Vec<i64>]) -> usize {
    codimension_and_degree(leads).map_or(0, |(_, degree)| usize::try_from(degree).unwrap_or(usize::MAX))
}

fn extended(ideal: &System, more: impl IntoIterator<Item = Polynomial>) -> System {
    System::new(ideal.variables, ideal.equations.iter().cloned().chain(more))
}

fn others(unknowns: &[usize], variable: usize) -> Vec<usize> {
    unknowns.iter().copied().filter(|&j| j != variable).collect()
}

/// Without the components on which this unknown is independent of x and the parameters, and without all that lie in them.
fn without_free(ideal: &System, unknowns: &[usize], free: usize) -> System {
    let (n, bound) = (ideal.variables, others(unknowns, free));
    let (basis, mut larger) = (block_basis(ideal, &[&bound]), ideal.clone());
    for (g, lead) in basis.system.equations.iter().zip(basis.leads()) {
        let top = g.filter(|e| part_in(e, &bound) == part_in(lead, &bound));
        let coefficient = top.map_exponents(n, |e| (0..n).map(|j| if bound.contains(&j) { 0 } else { e[j] }).collect());
        if coefficient.as_constant().is_none() {
            larger = saturate(&larger, &System::new(n, [coefficient]));
        }
    }
    saturate(ideal, &larger)
}

/// The minimal polynomial of the variable in the second block.
fn eliminant(basis: &Basis, eliminated: &[usize], variable: usize) -> Polynomial {
    let is_free = |g: &&Polynomial| !eliminated.iter().any(|&j| g.involves(j));
    basis.system.equations.iter().find(is_free).expect("the points are finitely many").primitive_in(variable)
}

fn is_separable(f: &Polynomial, variable: usize) -> bool {
    !f.gcd(&f.derivative(variable)).involves(variable)
}

/// By Seidenberg's lemma, from the squarefree part of the minimal polynomial of each unknown.
fn radical(ideal: &System, unknowns: &[usize]) -> Result<System, Inseparable> {
    let mut reduced = ideal.clone();
    for &j in unknowns {
        let rest = others(unknowns, j);
        let parts = squarefree(&eliminant(&block_basis(&reduced, &[&rest, &[j]]), &rest, j));
        let one = Polynomial::constant(ideal.variables, Number::one());
        let product = parts.iter().fold(one, |product, (part, _)| product.times(part));
        reduced.equations.push(Some(product).filter(|f| is_separable(f, j)).ok_or(Inseparable)?);
    }
    Ok(reduced)
}

/// The sum of the unknowns, and then random forms. In characteristic p their coefficients gain powers of x.
fn linear_form(n: usize, unknowns: &[usize], field: &Domain, attempt: i64, random: &mut Random) -> Polynomial {
    let degree = if field.characteristic() == 0 { 0 } else { attempt / 4 };
    let mut form = Polynomial::zero(n);
    for (&j, k) in unknowns.iter().flat_map(|j| (0..=degree).map(move |k| (j, k))) {
        let c = if attempt == 0 { Number::one() } else { finite::sample(field, attempt + 1, random) };
        form = form.plus(&Polynomial::variable(n, j).times(&Polynomial::power_of_variable(n, 0, k.into())).scaled(&c));
    }
    form
}

/// A denominator, and the numerator of each unknown, by back substitution in elements that are linear in the unknowns.
fn coordinates(basis: &Basis, unknowns: &[usize], curve: &Polynomial, t: usize) -> Vec<Polynomial> {
    let coefficient = |g: &Polynomial, j: usize| g.filter(|e| e[j] == 1).derivative(j);
    let mut functions = vec![Polynomial::constant(curve.variables(), Number::one())];
    for (place, &j) in unknowns.iter().enumerate().rev() {
        let starts_with_it = |lead: &[i64]| unknowns.iter().all(|&k| lead[k] == i64::from(k == j));
        let linear = basis.system.equations.iter().zip(basis.leads()).filter(|(_, lead)| starts_with_it(lead));
        let usable = linear.map(|(g, _)| g).filter(|g| !coefficient(g, j).gcd(curve).involves(t));
        let g = usable.min_by_key(|g| g.len()).expect("the powers of T span the quotient");
        let mut rest = g.filter(|e| unknowns.iter().all(|&k| e[k] == 0)).times(&functions[0]);
        for (&k, numerator) in unknowns[place + 1..].iter().zip(&functions[1..]) {
            rest = rest.plus(&coefficient(g, k).times(numerator));
        }
        functions = functions.iter().map(|f| f.times(&coefficient(g, j))).collect();
        functions.insert(1, rest.negated());
    }
    functions
}

/// The length of the ideal at the points where an irreducible polynomial in T vanishes. Its powers cut out ever more of it.
fn multiplicity(ideal: &System, unknowns: &[usize], component: &Polynomial, t: usize) -> usize {
    let (mut power, mut length) = (component.clone(), 0);
    loop {
        let longer = degree_of(&generic_leads(&extended(ideal, [power.clone()]), unknowns));
        if longer == length {
            return length / component.exponent_range(t).1 as usize;
        }
        (power, length) = (power.times(component), longer);
    }
}

/// The variables are x, so many unknowns, and parameters; the exponents are natural, and the coefficients lie in the
/// field. The first `wanted` unknowns get a numerator, and the others must be functions of those.
pub fn by_elimination(
    ideal: &System,
    unknowns: usize,
    wanted: usize,
    field: &Domain,
) -> Result<PlaneModels, Inseparable> {
    // T is a new last variable.
    let (t, n) = (ideal.variables, ideal.variables + 1);
    let unknowns: Vec<usize> = (1..=unknowns).collect();
    let mut ideal = ideal.map(n, |f| f.embedded(n, &(0..t).collect::<Vec<_>>()));
    let mut found = PlaneModels::default();
    let degree = loop {
        let leads = generic_leads(&ideal, &unknowns);
        let is_free = |&k: &usize| !leads.iter().any(|lead| lead.iter().sum::<i64>() == lead[k]);
        let Some(free) = (0..unknowns.len()).find(is_free) else { break degree_of(&leads) };
        (ideal, found.has_surface) = (without_free(&ideal, &unknowns, unknowns[free]), true);
    };
    if degree == 0 {
        return Ok(found);
    }

    let (mut reduced, mut points, mut attempt, mut random) = (ideal.clone(), degree, 0, Seed::default().random());
    let (definition, basis, curve) = loop {
        let definition =
            Polynomial::variable(n, t).minus(&linear_form(n, &unknowns[..wanted], field, attempt, &mut random));
        let basis = block_basis(&extended(&reduced, [definition.clone()]), &[&unknowns, &[t]]);
        let curve = eliminant(&basis, &unknowns, t);
        if curve.exponent_range(t).1 == points as i64 && is_separable(&curve, t) {
            break (definition, basis, curve);
        } else if attempt == 0 {
            reduced = radical(&ideal, &unknowns)?;
            points = degree_of(&generic_leads(&reduced, &unknowns));
        }
        attempt += 1;
    };
    found.form_degree = definition.exponent_range(0).1;

    let kept: Vec<usize> = [0, t].into_iter().chain(unknowns.len() + 1..t).collect();
    let functions: Vec<Polynomial> =
        coordinates(&basis, &unknowns, &curve, t)[..=wanted].iter().map(|f| f.restricted(&kept)).collect();
    let model = |curve: &Polynomial, multiplicity| PlaneModel {
        multiplicity,
        curve: curve.restricted(&kept),
        functions: functions.clone(),
    };
    if points == degree {
        found.models.push(model(&curve, 1));
        return Ok(found);
    }
    let (with_form, all_unknowns) = (extended(&ideal, [definition]), [&unknowns[..], &[t]].concat());
    for (component, _) in factor(&curve, field) {
        found.models.push(model(&component, multiplicity(&with_form, &all_unknowns, &component, t)));
    }
    Ok(found)
}
