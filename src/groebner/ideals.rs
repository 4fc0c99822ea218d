//! Elimination, and what follows from it: intersections, quotients and saturations.

use super::Basis;
use crate::number::{Field, Number};
use crate::poly::{MonomialOrder, Polynomial, System};

/// Generators of the elements in which none of these variables occurs.
pub fn eliminate(ideal: &System, variables: &[usize]) -> System {
    let weights = (0..ideal.variables).map(|j| i64::from(variables.contains(&j))).collect();
    let basis = Basis::new(ideal, &MonomialOrder::Weighted(vec![weights])).system.equations;
    System::new(ideal.variables, basis.into_iter().filter(|g| !variables.iter().any(|&j| g.involves(j))))
}

/// The polynomials that land in an ideal when their variables go to these quotients, whose denominators count as units.
pub fn preimage(images: &[[&Polynomial; 2]], ideal: &System) -> System {
    let (m, n) = (ideal.variables, images.len());
    let (old, new): (Vec<usize>, Vec<usize>) = ((0..m).collect(), (m..m + n).collect());
    let widened = |f: &Polynomial| f.embedded(m + n, &old);
    let mut graph = ideal.map(m + n, widened);
    let mut denominators = Polynomial::constant(m + n, Number::one());
    for (&j, [top, bottom]) in new.iter().zip(images) {
        graph.equations.push(Polynomial::variable(m + n, j).times(&widened(bottom)).minus(&widened(top)));
        denominators = denominators.times(&widened(bottom));
    }
    if denominators.as_constant().is_none() {
        graph = saturate(&graph, &System::new(m + n, [denominators]));
    }
    eliminate(&graph, &old).map(n, |g| g.restricted(&new))
}

/// Eliminates a new variable from what `build` makes of it, of 1, and of a map into the larger ring.
fn with_new_variable(
    n: usize,
    build: impl FnOnce(Polynomial, Polynomial, &dyn Fn(&Polynomial) -> Polynomial) -> Vec<Polynomial>,
) -> System {
    let old: Vec<usize> = (0..n).collect();
    let (new, one) = (Polynomial::variable(n + 1, n), Polynomial::constant(n + 1, Number::one()));
    let generators = build(new, one, &|f| f.embedded(n + 1, &old));
    eliminate(&System::new(n + 1, generators), &[n]).map(n, |g| g.restricted(&old))
}

pub fn intersect(a: &System, b: &System) -> System {
    with_new_variable(a.variables, |t, one, widened| {
        let first = a.equations.iter().map(|f| widened(f).times(&t));
        first.chain(b.equations.iter().map(|g| widened(g).times(&one.minus(&t)))).collect()
    })
}

/// The intersection of one ideal for each nonzero generator of `divisor`.
fn for_all_generators(divisor: &System, part: impl Fn(&Polynomial) -> System) -> System {
    let n = divisor.variables;
    let parts = divisor.essential().equations.iter().map(part).reduce(|a, b| intersect(&a, &b));
    parts.unwrap_or_else(|| System::new(n, [Polynomial::constant(n, Number::one())]))
}

/// `ideal : divisor`.
pub fn quotient(ideal: &System, divisor: &System) -> System {
    let n = ideal.variables;
    for_all_generators(divisor, |g| {
        let multiples = intersect(ideal, &System::new(n, [g.clone()])).equations;
        Basis::graded(&System::new(n, multiples.iter().filter_map(|f| f.exact_quotient(g)))).system
    })
}

/// The elements that a power of `divisor` multiplies into `ideal`.
pub fn saturate(ideal: &System, divisor: &System) -> System {
    for_all_generators(divisor, |g| {
        with_new_variable(ideal.variables, |t, one, widened| {
            ideal.equations.iter().map(widened).chain([widened(g).times(&t).minus(&one)]).collect()
        })
    })
}
