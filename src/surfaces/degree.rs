//! The degree of all components of one dimension: the isolated points on a random plane, counted modulo a prime.

use super::Sheet;
use super::section::LineSection;
use crate::groebner::Counter;
use crate::job::{Budget, Seed};
use crate::number::{Field, IBig, Number};
use crate::poly::{Polynomial, System};
use crate::solve::ideal_of;
use crate::witness::strata::is_regular_on;
use rand::RngExt;

/// With multiplicity, for an exact system. `None` if that takes more than this work.
pub fn total_degree(system: &System, dimension: usize, work: f64) -> Option<IBig> {
    let (n, mut random) = (system.variables, Seed::for_input(system).derive(1).random());
    let mut equations = system.equations.clone();
    for _ in 0..dimension {
        let monomials = (0..n).map(|j| Polynomial::variable(n, j)).chain([Polynomial::constant(n, Number::one())]);
        let terms: Vec<_> = monomials.map(|x| x.scaled(&Number::from_i64(random.random_range(1..1 << 60)))).collect();
        equations.push(Polynomial::sum(n, terms));
    }
    let ideal = ideal_of(&System::new(n, equations), false);
    Counter::new(&ideal, 0).count(0, &mut Budget::new(work)).ok().map(|count| count.isolated)
}

/// Whether a monomial set of solutions is a reduced component, and so lies in no larger one.
pub fn is_component(system: &System, sheet: &Sheet) -> bool {
    match sheet.coefficients() {
        Some(_) if sheet.is_exact() && system.precision().is_none() => {
            LineSection::new(system, sheet).rank(system) + sheet.dimension == system.variables
        }
        Some(point) => sheet.kept().len() == system.variables && is_regular_on(system, &point, sheet.dimension),
        None => false,
    }
}
