//! A system with parameters, solved once at random values and followed from there to others (Morgan and Sommese,
//! "Coefficient-Parameter Polynomial Continuation").
//!
//! No values have more isolated solutions than generic ones have. So where as many paths end at proved roots, the list
//! is complete; any other list is held against its own count, or solved afresh.

use super::audit::{Audit, Standing};
use super::evidence::Evidence;
use super::exact::ideal_of;
use super::listing::audited;
use super::paths::Pass;
use super::policy::solve;
use super::report::{Gap, Solutions, SolveOptions};
use super::root::{Root, Status};
use super::rounding::{Firmness, RoundingTest};
use super::user::{TrackOptions, track_paths};
use crate::groebner::Counter;
use crate::job::{Budget, SECOND};
use crate::number::{DOUBLE, Field, Number, short_fraction};
use crate::poly::{Polynomial, System};
use rand::RngExt;

/// A solve afresh scales the system to fit values above 2 to this power, which are far from the random ones.
const FAR: f64 = 20.0;

/// The work that the count at generic values may take.
const GENERIC_COUNT: f64 = 5.0 * SECOND;

#[derive(Debug, thiserror::Error)]
#[error("the system has singular solutions for all values of the parameters")]
pub struct SingularFamily;

pub struct ParametricSystem<'a> {
    system: &'a System,
    parameters: &'a [usize],
    pub unknowns: Vec<usize>,
    options: &'a SolveOptions,
    /// Random values, and the solutions there.
    start: Option<(Vec<Number>, Solutions)>,
    /// The number of solutions at generic values, and how it is known.
    bound: Option<(usize, Evidence)>,
}

/// The fraction that a float stands for, or else the simplest one that rounds to it.
fn exact(value: &Number) -> Number {
    let Some(bits) = value.precision() else { return value.clone() };
    short_fraction(value, bits).unwrap_or_else(|| {
        let (re, im) = value.parts();
        let part = |x: Number| x.simplest_rational().unwrap_or_else(|| x.to_exact());
        part(re).plus(&part(im).times(&Number::i())).simplified()
    })
}

impl<'a> ParametricSystem<'a> {
    /// The parameters are distinct variables.
    pub fn new(system: &'a System, parameters: &'a [usize], options: &'a SolveOptions) -> Self {
        let unknowns = (0..system.variables).filter(|j| !parameters.contains(j)).collect();
        ParametricSystem { system, parameters, unknowns, options, start: None, bound: None }
    }

    /// Whether paths from generic values reach all isolated solutions. With extra equations they do not.
    pub fn has_paths(&self) -> bool {
        let has_poles = self.parameters.iter().any(|&j| self.system.inverts(j));
        self.system.equations.len() == self.unknowns.len() && !self.unknowns.is_empty() && !has_poles
    }

    fn at(&self, values: &[Number]) -> System {
        let specialized =
            |f: &Polynomial| self.parameters.iter().zip(values).fold(f.clone(), |f, (&j, c)| f.specialized(j, c));
        self.system.map(self.unknowns.len(), |f| specialized(f).restricted(&self.unknowns))
    }

    /// The system on the line from `to` at 0 to `from` at 1, whose parameter is the first variable.
    fn homotopy(&self, from: &[Number], to: &[Number]) -> System {
        let n = self.unknowns.len() + 1;
        let line = |(from, to): (&Number, &Number)| {
            Polynomial::constant(n, to.clone()).plus(&Polynomial::variable(n, 0).scaled(&from.minus(to)))
        };
        let lines: Vec<Polynomial> = from.iter().zip(to).map(line).collect();
        let term = |(e, c): (&[i64], &Number)| {
            let exponent: Vec<i64> = [0].into_iter().chain(self.unknowns.iter().map(|&j| e[j])).collect();
            let monomial = Polynomial::from_terms(n, 1, [(exponent, c.clone())]);
            self.parameters
                .iter()
                .zip(&lines)
                .fold(monomial, |product, (&j, line)| product.times(&line.power(e[j] as u64)))
        };
        self.system.map(n, |f| Polynomial::sum(n, f.terms().map(term)))
    }

    /// The generic number of solutions, if it is that of the start. The start has short values, which may be special.
    fn generic_count(&self, values: &[Number], start: &Solutions) -> Option<(usize, Evidence)> {
        let mut random = self.options.seed.derive(8).random();
        let generic: Vec<Number> =
            values.iter().map(|_| Number::from_i64(random.random_range(1 << 40..1 << 62))).collect();
        let (system, found) = (self.at(&generic), start.roots.len());
        if start.evidence == Evidence::Proved
            && self.options.evidence.is_none()
            && system.supports() == self.at(values).supports()
        {
            return Some((found, Evidence::Proved));
        } else if self.system.precision().is_some() {
            return (start.gap == Some(Gap::Floats) && !start.is_doubtful()).then_some((found, Evidence::Numerical));
        }
        let count = Counter::new(&ideal_of(&system, false), 0).count(found, &mut Budget::new(GENERIC_COUNT)).ok()?;
        (count.isolated == found.into()).then_some((found, Evidence::Probable))
    }

    /// Solves at these random values. Gives what was found there.
    pub fn start_at(&mut self, values: Vec<Number>) -> Result<&Solutions, SingularFamily> {
        let start = solve(&self.at(&values), self.options, None);
        if start.roots.iter().any(|root| root.status != Status::Regular) {
            return Err(SingularFamily);
        }
        let is_counted = !self.options.is_waived() && start.gap != Some(Gap::Uncounted);
        self.bound = is_counted.then(|| self.generic_count(&values, &start)).flatten();
        Ok(&self.start.insert((values, start)).1)
    }

    /// The ends of the paths from the start, if they are all the solutions of `target`.
    fn by_paths(&self, target: &System, values: &[Number]) -> Option<Solutions> {
        let (from, start) = self.start.as_ref().filter(|_| values.iter().all(|c| c.magnitude() <= FAR))?;
        let homotopy = self.homotopy(from, values);
        if target.essential().equations.len() < self.unknowns.len() {
            return None;
        }
        let starts: Vec<Vec<Number>> = start.roots.iter().map(|root| root.coordinates.clone()).collect();
        let tracking = TrackOptions {
            from: Number::one(),
            to: Number::zero(),
            precision: DOUBLE,
            samples: 0,
            seed: self.options.seed,
        };
        let mut ends: Vec<Root> = track_paths(&homotopy, &starts, &tracking, None).0;
        let is_plain = ends.iter().all(|end| matches!(end.status, Status::Regular | Status::AtInfinity));
        ends.retain(|end| end.status == Status::Regular);
        // A count that was out of reach at the start is so here too.
        if self.options.is_waived() || start.gap == Some(Gap::Uncounted) {
            return is_plain.then(|| Solutions::known(ends, Evidence::Numerical));
        }
        let terms = target.equations.iter().map(Polynomial::len).sum();
        let mut audit = Audit::new(target, self.options, Pass::FIRST.work(starts.len(), terms, target.variables));
        audit.bound = self.bound;
        audit.regular.offer(&ends);
        match audit.standing(0, if is_plain { f64::INFINITY } else { 0.0 }) {
            Standing::Complete(evidence) => Some(audited(&mut audit, evidence, None)),
            Standing::Short | Standing::Unknown => None,
        }
    }

    /// The isolated solutions at some values of the parameters.
    pub fn solve_at(&self, values: &[Number]) -> Solutions {
        // Floats would round the homotopy, and so move its end.
        let fractions: Vec<Number> = values.iter().map(exact).collect();
        let target = self.at(&fractions);
        let mut solutions = self.by_paths(&target, &fractions).unwrap_or_else(|| solve(&target, self.options, None));
        let is_long = |c: &Number| c.precision().is_some_and(|bits| short_fraction(c, bits).is_none());
        if values.iter().any(is_long) || self.system.precision().is_some() {
            solutions.evidence = Evidence::Numerical;
            solutions.gap.get_or_insert(Gap::Floats);
        }
        if values.iter().any(is_long)
            && !self.options.is_waived()
            && let Some(test) = RoundingTest::new(&self.at(values), false)
        {
            solutions.fragile = solutions
                .roots
                .iter()
                .filter(|root| root.status == Status::Regular && test.firmness(root) == Firmness::Fragile)
                .count();
        }
        solutions
    }
}
