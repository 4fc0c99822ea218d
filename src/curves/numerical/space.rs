//! Curves in any number of variables: finds germs until they account for a generic plane, and expands them.

use super::germ::{Orbit, distinct, expanded};
use super::slice::{Curves, MODEST_HEIGHT, generic_slice};
use super::{endgame, polyhedral, recognition};
use crate::algebraic::{OverRationals, degree};
use crate::curves::{Branch, BranchDoubt, BranchList, BranchOptions, Strategy, depart};
use crate::job::{self, Budget, SECOND};
use crate::newton::{Expansion, ExtraEquations, Isolated, NewtonError};
use crate::number::{Field, IBig, Number, representatives};
use crate::poly::symmetry::permuted;
use crate::poly::{Polynomial, System};
use crate::solve::Evidence;
use crate::witness::strata::Stratum;

/// One tropism is looked for by way of a generic plane only if its Bézout number is at most this.
const AFFORDABLE_PATHS: f64 = 1e6;

/// The work of checking the extra equations on all branches with one tropism.
const CHECKING: f64 = 5.0 * SECOND;

/// A germ that takes more terms than this loses so many bits that it is slow.
const QUICK_TERMS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Persistence {
    /// Only the endgame in double-double precision, for germs that few terms single out. If that leaves any, none is expanded.
    Quick,
    Thorough,
}

struct SpaceSearch<'a> {
    persistence: Persistence,
    problem: OverRationals,
    exact: bool,
    options: &'a BranchOptions,
    doubts: Vec<BranchDoubt>,
    evidence: Evidence,
}

pub fn branches(system: &System, options: &BranchOptions, persistence: Persistence) -> BranchList {
    let exact = system.precision().is_none() && degree(&system.domain()) <= options.max_degree();
    let problem = if exact { OverRationals::new(system) } else { OverRationals::unchanged(system) };
    let mut search =
        SpaceSearch { persistence, problem, exact, options, doubts: Vec::new(), evidence: Evidence::Numerical };
    let direct = options.tropism.as_ref().filter(|_| options.strategy != Strategy::Endgame && system.variables > 1);
    let mut found = direct.and_then(|direction| search.along(direction)).unwrap_or_else(|| search.everywhere());
    if search.problem.is_widened() {
        found.retain_mut(|branch| {
            search
                .problem
                .is_own(branch.coordinates.pop().and_then(|x| x.known().coefficients().last().cloned()).as_ref())
        });
    }
    BranchList { branches: found, doubts: search.doubts, evidence: search.evidence }
}

/// The points on a generic plane that the orbits account for.
fn points_of(orbits: &[Orbit]) -> usize {
    orbits.iter().map(|orbit| orbit.germ.winding() as usize * orbit.images.len()).sum()
}

/// Whether the branch of a germ goes through points of the stratum.
fn leads_to(stratum: &Stratum, level: &Number, orbit: &Orbit, options: &BranchOptions) -> bool {
    let options = BranchOptions { order: 0.into(), precision: 2 * orbit.germ.bits, ..options.clone() };
    let Ok(branch) = expanded(&orbit.germ.isolated, Number::one(), false, &options) else { return false };
    let end = depart(&stratum.system, &branch, &Number::zero(), level, 0, options.seed).swap_remove(0);
    end.is_some_and(|end| {
        representatives(&[&stratum.points[..], &[end]].concat(), 40).last() != Some(&stratum.points.len())
    })
}

impl SpaceSearch<'_> {
    /// The branches with one tropism. `None` if singular initial roots make the generic plane the better way.
    fn along(&mut self, direction: &[IBig]) -> Option<Vec<Branch>> {
        let (system, n) = (&self.problem.system, self.problem.system.variables);
        let mut direction = direction.to_vec();
        direction.resize(n, IBig::ZERO);
        let affordable = system.bezout_number(n - 1) <= AFFORDABLE_PATHS && endgame::applies(system);
        let polyhedral = self.options.strategy == Strategy::Polyhedral;
        let wanted = if system.precision().is_some() { Some(Evidence::Numerical) } else { self.options.evidence };
        let found =
            polyhedral::along(system, &direction, polyhedral, wanted.min(Some(Evidence::Probable)), self.options.seed);
        if found.singular && affordable && !polyhedral {
            return None;
        }
        self.doubts.extend(found.singular.then_some(BranchDoubt::SingularRoots));
        self.doubts.extend((found.failed_paths > 0).then_some(BranchDoubt::FailedPaths(found.failed_paths)));
        let orbits =
            distinct(found.germs.into_iter().map(|germ| Orbit { germ, images: vec![(0..n).collect()] }).collect());
        let torus = Stratum { kept: (0..n).collect(), system: system.clone(), multiplicity: 1, points: Vec::new() };
        let mut branches = self.expand(&torus, &orbits);
        self.check_extra_equations(&mut branches);
        // Each branch starts at a root of the initial system, and a regular root starts at most one.
        if self.doubts.iter().all(|doubt| !doubt.concerns_the_list()) && wanted != Some(Evidence::Numerical) {
            self.evidence = found.evidence.min(Evidence::Probable);
            self.doubts.extend((self.evidence == Evidence::Numerical).then_some(BranchDoubt::Uncounted));
        }
        Some(branches)
    }

    /// No point on a plane stands behind a branch from an initial system, so equations beyond the number of unknowns must be
    /// shown to hold on it. One that terminates was substituted already.
    fn check_extra_equations(&mut self, branches: &mut Vec<Branch>) {
        let (system, mut budget, mut undecided) = (&self.problem.system, Budget::new(CHECKING), 0);
        branches.retain(|branch| {
            if system.equations.len() < system.variables || branch.coordinates.iter().all(|x| x.order().is_none()) {
                return true;
            }
            let start: Vec<Polynomial> = branch.coordinates.iter().map(Expansion::known).collect();
            let accuracy = if branch.exact { usize::MAX } else { self.options.precision };
            let verdict = Isolated::new(system, &start, accuracy).map(|isolated| isolated.verify(&mut budget));
            let fails = matches!(verdict, Ok(Err(NewtonError::OnNoCurve)));
            undecided += usize::from(!fails && verdict != Ok(Ok(ExtraEquations::Hold)));
            !fails
        });
        self.doubts.extend((undecided > 0).then_some(BranchDoubt::Unverified(undecided)));
    }

    fn everywhere(&mut self) -> Vec<Branch> {
        let options = self.options;
        let slice = generic_slice(
            &self.problem.system,
            &BranchOptions { torus: options.torus || options.tropism.is_some(), ..options.clone() },
        );
        let (mut branches, mut found, mut expected) = (Vec::new(), 0, 0);
        let certain = slice.doubts.iter().all(|doubt| matches!(doubt, BranchDoubt::Surface | BranchDoubt::Merged));
        self.doubts.extend(slice.doubts);
        for curves @ Curves { stratum, .. } in &slice.strata {
            let orbits = self.orbits_in(curves, &slice.level);
            let is_short = stratum.kept.len() > 1 && points_of(&orbits) < stratum.points.len();
            if is_short && self.persistence == Persistence::Quick {
                self.doubts.push(BranchDoubt::Missing { found, expected: stratum.points.len(), polyhedral: false });
                return Vec::new();
            }
            let new = self.expand(stratum, &orbits);
            let is_own = |branch: &&Branch| {
                self.problem.is_own(
                    branch
                        .coordinates
                        .last()
                        .map(Expansion::known)
                        .unwrap_or_else(|| Polynomial::zero(1))
                        .coefficients()
                        .last(),
                )
            };
            found += new.iter().filter(is_own).map(|branch| branch.winding_number).sum::<usize>();
            expected += stratum.points.iter().filter(|point| self.problem.is_own(point.last())).count();
            branches.extend(new);
        }
        if found < expected {
            self.doubts.push(BranchDoubt::Missing {
                found,
                expected,
                polyhedral: options.strategy == Strategy::Polyhedral,
            });
        } else if found > expected && certain {
            self.doubts.push(BranchDoubt::Surplus { found, expected });
        }
        branches
    }

    /// Tries one way after the other, the quick ones first, until the germs account for all points.
    fn orbits_in(&self, curves @ Curves { stratum, exclusive, symmetries }: &Curves, level: &Number) -> Vec<Orbit> {
        let (options, mut orbits, mut open) = (self.options, Vec::new(), vec![true; stratum.points.len()]);
        let mut ways = vec![Some(endgame::THOROUGH), None, Some(endgame::QUICK)];
        let mut max_terms = usize::MAX;
        if self.persistence == Persistence::Quick {
            (ways, max_terms) = (vec![Some(endgame::QUICK)], QUICK_TERMS);
        }
        // Extra equations may hold to a high order along a germ that is on no curve, so it must lead to the points.
        let is_plain = *exclusive && stratum.system.equations.len() < stratum.kept.len();
        while let Some(ladder) = ways.pop() {
            orbits.extend(match ladder {
                _ if stratum.kept.len() == 1 || points_of(&orbits) >= stratum.points.len() => break,
                Some(ladder) if options.strategy != Strategy::Polyhedral && endgame::applies(&stratum.system) => {
                    let (found, promising) = endgame::search(curves, level, &mut open, ladder, max_terms, options.seed);
                    // Long coefficients put singular points so near 0 that circles hardly get inside them.
                    if promising && stratum.system.height() <= MODEST_HEIGHT {
                        ways.reverse();
                    }
                    found
                }
                None if options.strategy != Strategy::Endgame => {
                    let mut found = polyhedral::search(&stratum.system, symmetries, options.symmetric, options.seed);
                    found.retain(|orbit| is_plain || leads_to(stratum, level, orbit, options));
                    found
                }
                _ => continue,
            });
            orbits = distinct(orbits);
        }
        orbits
    }

    /// All branches of the orbits, in all variables.
    fn expand(&mut self, stratum: &Stratum, orbits: &[Orbit]) -> Vec<Branch> {
        let (n, options) = (self.problem.system.variables, self.options);
        let placed = |branch: &Branch, permutation: &[usize]| {
            let mut coordinates = vec![Expansion::Whole(Polynomial::zero(1)); n];
            stratum.kept.iter().zip(permuted(&branch.coordinates, permutation)).for_each(|(&j, x)| coordinates[j] = x);
            Branch { multiplicity: stratum.multiplicity, ..branch.with_coordinates(coordinates) }
        };
        if stratum.kept.len() == 1 {
            return vec![placed(&Branch::new(Number::one(), 1, [], self.exact), &[0])];
        }
        let (exact, decided) = match self.exact {
            true => recognition::exact_branches(&stratum.system, orbits, options),
            false => (vec![None; orbits.len()], true),
        };
        self.doubts.extend((!decided).then_some(BranchDoubt::NotRecognized));
        let first = |k: usize| {
            exact[k].clone().map_or_else(|| expanded(&orbits[k].germ.isolated, Number::one(), false, options), Ok)
        };
        let mut branches = Vec::new();
        for (first, orbit) in job::parallel_range(orbits.len(), first).into_iter().zip(orbits) {
            match first {
                Ok(branch) => branches.extend(orbit.images.iter().map(|image| placed(&branch, image))),
                Err(error) => self.doubts.push(BranchDoubt::NotLifted(error)),
            }
        }
        branches
    }
}
