//! The method one step at a time: an initial system, its roots, the substitution that leads to the
//! next step, and the test for a second term.

use super::recognition::precisions;
use super::{BranchOptions, Doubt, tidy};
use crate::algebraic::{Conjugates, Handy, OverRationals, degree, recognize, transplanted};
use crate::homotopy::{SolveOptions, refine_root, solve};
use crate::job::limits;
use crate::linalg::{Elimination, Matrix, lattice};
use crate::number::{Domain, Field, IBig, Number, Uncertain, integer};
use crate::poly::{Polynomial, System};
use rayon::prelude::*;

fn small(entry: &IBig) -> i64 {
    i64::try_from(entry).unwrap_or_else(|_| limits::EXPONENT.refuse())
}

/// The initial forms along a direction, after the unimodular change that leaves one variable out of them.
pub(super) struct InitialSystem {
    /// Primitive.
    pub tropism: Vec<i64>,
    /// The other rows of the change.
    rows: lattice::Rows,
    pub system: System,
}

impl InitialSystem {
    /// The direction is not zero.
    pub fn new(system: &System, direction: &[IBig]) -> Self {
        let (n, v) = (system.variables, integer::primitive(direction.to_vec()));
        let rows = lattice::unimodular_completion(std::slice::from_ref(&v), n)
            .unwrap_or_else(|| lattice::identity(n))
            .split_off(1);
        let system = system.map(n - 1, |f| f.initial_form(&v).monomial_change(&rows, 1));
        InitialSystem { tropism: v.iter().map(small).collect(), rows, system }
    }

    /// The leading coefficient of each variable at a root.
    pub fn leading_coefficients(&self, root: &[Number]) -> Vec<Number> {
        let powers = |j: usize| {
            root.iter()
                .zip(&self.rows)
                .filter(move |(_, row)| !row[j].is_zero())
                .filter_map(move |(z, row)| z.signed_power(small(&row[j])))
        };
        (0..self.tropism.len()).map(|j| powers(j).fold(Number::one(), |c, z| c.times(&z)).simplified()).collect()
    }
}

/// The isolated roots in the torus: exact where their field is small, and else in floats.
pub(super) fn torus_roots(system: &System, options: &BranchOptions) -> (Vec<Vec<Number>>, Vec<Doubt>) {
    let (n, base) = (system.variables, system.domain());
    let exact = system.precision().is_none() && degree(&base) <= options.max_degree();
    let problem = if exact { OverRationals::new(system) } else { OverRationals::unchanged(system) };
    let (first, seed) = (options.working_precision().max(100), options.seed);
    let solutions = solve(
        &problem.system,
        &SolveOptions { torus: true, precision: first, singular: true, symmetries: None, seed },
        None,
    );
    let approximate = |chosen: &[usize], bits: usize| {
        let refined = |&k: &usize| {
            let known = &solutions.roots[k].coordinates;
            if bits <= first {
                Some(known.clone())
            } else {
                Some(refine_root(&problem.system, known, bits, seed)?.coordinates)
            }
        };
        chosen.par_iter().map(refined).collect()
    };
    let prove = |set: &Conjugates| {
        problem.system.equations.iter().all(|f| f.value_at(&set.coordinates).is_zero()).then_some(())
    };
    let count = if exact { solutions.roots.len() } else { 0 };
    let (sets, undecided) =
        recognize(count, precisions(first, count, options), options.max_degree(), approximate, prove);
    let rounded = |z: &Vec<Number>| z.iter().map(|c| tidy::rounded(c, options.precision, system.precision())).collect();
    let mut roots: Vec<Vec<Number>> = solutions.roots.iter().map(|root| rounded(&root.coordinates)).collect();
    let is_own = |k: usize| problem.is_own(solutions.roots[k].coordinates.last());
    for (set, ()) in &sets {
        for (k, copy) in set.members.iter().filter(|(k, _)| is_own(*k)) {
            roots[*k] = set.coordinates.iter().map(|c| transplanted(c, copy)).collect();
            if let Domain::Extension(field) = copy {
                let handy = Handy::new(field, &roots[*k], &base);
                roots[*k].iter_mut().for_each(|c| *c = handy.convert(c));
            }
        }
    }
    let doubts = [
        (solutions.positive_dimensional || solutions.underdetermined || solutions.undecided > 0)
            .then_some(Doubt::SingularRoots),
        (solutions.failed_paths > 0).then_some(Doubt::FailedPaths(solutions.failed_paths)),
        (1..=options.max_degree()).contains(&undecided).then_some(Doubt::NotRecognized),
    ];
    let own = roots.into_iter().enumerate().filter(|(k, _)| is_own(*k)).map(|(_, root)| root[..n].to_vec());
    (own.collect(), doubts.into_iter().flatten().collect())
}

/// The leading coefficients that the isolated roots of an initial system give, one list for each.
pub fn initial_roots(system: &System, direction: &[IBig], options: &BranchOptions) -> (Vec<Vec<Number>>, Vec<Doubt>) {
    let initial = InitialSystem::new(system, direction);
    let (roots, doubts) = torus_roots(&initial.system, options);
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
        let bits = |c: &Number| c.precision().unwrap_or(0).saturating_sub(4);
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
