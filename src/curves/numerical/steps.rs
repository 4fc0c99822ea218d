//! The method one step at a time: an initial system, its roots, the substitution that leads to the
//! next step, and the test for a second term.

use super::initial::{InitialSystem, Roots, exact_roots};
use crate::curves::{BranchDoubt, BranchOptions};
use crate::linalg::{Elimination, Matrix, lattice};
use crate::number::{Field, IBig, Number, Uncertain};
use crate::poly::{Polynomial, System};

/// The leading coefficients that the isolated roots of an initial system give, one list for each.
pub fn initial_roots(
    system: &System,
    direction: &[IBig],
    options: &BranchOptions,
) -> (Vec<Vec<Number>>, Vec<BranchDoubt>) {
    let initial = InitialSystem::along(system, direction);
    let (roots, doubts) = exact_roots(&initial.system, Roots::InTorus, options);
    (roots.iter().map(|root| initial.leading_coefficients(root)).collect(), doubts)
}

/// The system after `x_0 = c_0 t^(v_0)` and `x_j = t^(v_j) (c_j + x_j)`, with t as the first variable and its powers divided out.
pub fn substituted(system: &System, tropism: &[i64], leading: &[Number]) -> System {
    let n = system.variables;
    let mut rows = lattice::identity(n);
    rows.insert(0, tropism.iter().map(|&v| v.into()).collect());
    let kept: Vec<usize> = (0..=n).filter(|&j| j != 1).collect();
    let offsets = [&[Number::zero()], &leading[1..]].concat();
    system.map(n, |f| {
        let g = f
            .monomial_change(&rows, 1)
            .specialized(1, &leading[0])
            .restricted(&kept)
            .without_monomial_content()
            .translated(&offsets);
        let low = g.exponent_range(0).0;
        g.map_exponents(n, |e| [&[e[0] - low], &e[1..]].concat())
    })
}

pub enum SecondTerm {
    /// The leading terms solve the system.
    Unneeded,
    /// `x_j = t^(v_j) (c_j + k_j t^w + ...)`, with this `w` and `k`.
    Next(i64, Vec<Number>),
    /// No series starts with these terms.
    Impossible,
    NoRoot,
    SingularRoot,
}

/// Proposition 5.1 of Adrovic and Verschelde, "Polyhedral Methods for Space Curves Exploiting Symmetry
/// Applied to the Cyclic n-roots Problem": the least power of t that the leading terms leave is the
/// exponent of the second term, and a linear system gives its coefficients.
pub fn second_term(system: &System, tropism: &[i64], leading: &[Number]) -> SecondTerm {
    let n = system.variables;
    let mut rows = lattice::identity(n);
    rows.insert(0, tropism.iter().map(|&v| v.into()).collect());
    let lifted = system.essential().map(n + 1, |f| f.monomial_change(&rows, 1).without_monomial_content());
    // The coefficient of each power of t at the leading terms.
    let value = |f: &Polynomial| {
        let terms = f.terms().map(|(e, c)| Polynomial::from_terms(n, 1, [(&e[1..], c.clone())]).value_at(leading));
        let bits = |c: &Number| c.precision().unwrap_or(0) * 3 / 4;
        terms.fold(Uncertain::zero(), |sum, c| sum.plus(&Uncertain::at_most(&c, bits(&c))))
    };
    let at_power = |f: &Polynomial, k: i64| value(&f.filter(|e| e[0] == k));
    let left = |f: &Polynomial| f.coefficients_in(0).iter().find(|(_, c)| !value(c).is_zero()).map(|(&k, _)| k);
    let exponent = match lifted.equations.iter().filter_map(left).min() {
        None => return SecondTerm::Unneeded,
        Some(0) => return SecondTerm::NoRoot,
        Some(exponent) => exponent,
    };
    let jacobian =
        Matrix::from_fn(lifted.equations.len(), n - 1, |i, j| at_power(&lifted.equations[i].derivative(j + 2), 0));
    let elimination = Elimination::new(jacobian);
    let mut right: Vec<Uncertain> = lifted.equations.iter().map(|f| at_power(f, exponent).negated()).collect();
    let solution = elimination.solve(&mut right).into_iter().map(|k| k.value.simplified());
    match () {
        () if elimination.rank() < n - 1 => SecondTerm::SingularRoot,
        () if elimination.dependent_rows().iter().any(|&i| !right[i].is_zero()) => SecondTerm::Impossible,
        () => SecondTerm::Next(exponent, [Number::zero()].into_iter().chain(solution).collect()),
    }
}
