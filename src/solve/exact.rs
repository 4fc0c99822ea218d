//! The exact side of a solve: the count modulo a prime, and the exact route to the roots.

use super::root::{Root, Status};
use crate::algebraic::{OverRationals, values_at_roots};
use crate::certify::Reality;
use crate::groebner::{Count, Counter, ExactPoints, ExactSolver};
use crate::job::{Budget, Exhausted};
use crate::number::{Field, IBig, Number, representatives};
use crate::numeric::compiled::Compiled;
use crate::poly::{Polynomial, System};

/// The exact route gives at least this many bits of each coordinate.
pub const LEAST_BITS: usize = 96;

/// The same roots for natural exponents and exact coefficients. Where variables must not be zero, a new last one is
/// the inverse of their product.
pub fn ideal_of(system: &System, torus: bool) -> System {
    let n = system.variables;
    let exact = system.map(n, |f| f.map_coefficients(|c| c.to_exact().simplified()));
    let units: Vec<i64> = (0..n).map(|j| i64::from(torus || system.inverts(j))).collect();
    if !units.contains(&1) {
        return exact;
    }
    let terms = [([units, vec![1]].concat(), Number::one()), (vec![0; n + 1], Number::from_i64(-1))];
    let cleared = exact.equations.iter().map(|f| if torus { f.without_monomial_content() } else { f.without_poles() });
    let widened = cleared.map(|f| f.embedded(n + 1, &(0..n).collect::<Vec<_>>()));
    System::new(n + 1, widened.chain([Polynomial::from_terms(n + 1, 1, terms)]))
}

/// The number of isolated solutions with multiplicity, on which two random primes agree.
pub fn count_modulo_primes(system: &System, torus: bool) -> IBig {
    let (ideal, mut counts) = (ideal_of(system, torus), Vec::<Count>::new());
    loop {
        let count = Budget::without(|budget| Counter::new(&ideal, counts.len() as u64).count(0, budget));
        if counts.contains(&count) {
            return count.isolated;
        }
        counts.push(count);
    }
}

/// Whether an exact system with too few equations to leave a root isolated has no root at all, modulo a random prime.
pub fn is_inconsistent(system: &System, torus: bool) -> bool {
    let mut counter = Counter::new(&ideal_of(system, torus), 0);
    !Budget::without(|budget| counter.count(0, budget)).positive_dimensional
}

#[derive(Clone, Copy, PartialEq)]
pub enum Multiplicities {
    One,
    Higher,
}

/// Roots from their rational univariate representations. It can be taken up again when its budget has run out.
pub struct ExactRoute {
    system: System,
    over_rationals: OverRationals,
    /// For the system over the rationals, where that is another.
    counter: Option<Counter>,
    solvers: [Option<ExactSolver>; 2],
}

impl ExactRoute {
    pub fn new(system: &System, ideal: &System) -> ExactRoute {
        let over_rationals = OverRationals::new(ideal);
        let counter = over_rationals.is_widened().then(|| Counter::new(&over_rationals.system, 0));
        let system = system.map(system.variables, Polynomial::without_poles);
        ExactRoute { system, over_rationals, counter, solvers: [None, None] }
    }

    /// About the work of finding the digits of so many points.
    pub fn work_of_digits(points: usize, variables: usize) -> f64 {
        let points = points as f64;
        points * points * (1e4 + 200.0 * points + 2e3 * variables as f64)
    }

    /// The representations of the points with these multiplicities. The counter is that of the ideal.
    pub fn represent(
        &mut self,
        wanted: Multiplicities,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<Vec<ExactPoints>, Exhausted> {
        let solver = match &mut self.solvers[wanted as usize] {
            Some(solver) => solver,
            slot => {
                let range = if wanted == Multiplicities::One { 1..=1 } else { 2..=usize::MAX };
                let counter = self.counter.as_mut().unwrap_or(counter);
                slot.insert(ExactSolver::new(&self.over_rationals.system, counter, range, budget)?)
            }
        };
        solver.finish(budget)
    }

    /// The points of a representation, with at least `bits` right bits and with as many as tell them apart.
    fn points(&self, exact: &ExactPoints, mut bits: usize) -> (Vec<Vec<Number>>, usize) {
        let slope = exact.eliminant.derivative(0);
        let quotients: Vec<[&Polynomial; 2]> = exact.numerators.iter().map(|numerator| [numerator, &slope]).collect();
        if self.over_rationals.is_widened() {
            bits = bits.max(OverRationals::BITS);
        }
        loop {
            let mut points = values_at_roots(&exact.eliminant, &quotients, bits);
            points.retain(|point| self.over_rationals.is_own(point.last()));
            points.iter_mut().for_each(|point| point.truncate(self.system.variables));
            if representatives(&points, bits / 2).into_iter().eq(0..points.len()) {
                return (points, bits);
            }
            bits *= 2;
        }
    }

    /// The roots of a representation with `precision` bits, which keep `bits` or more for themselves.
    pub fn roots(&self, exact: &ExactPoints, precision: usize, bits: usize) -> Vec<Root> {
        let (points, bits) = self.points(exact, bits.max(precision + 32));
        let (compiled, is_real) = (Compiled::new(&self.system), self.system.domain().is_real());
        let root = |point: &Vec<Number>| {
            let shown = |z: &Number| {
                let part =
                    |x: Number| if x.magnitude() < z.magnitude() + 8.0 - bits as f64 { Number::zero() } else { x };
                let (re, im) = z.parts();
                Number::from_parts(&part(re), &part(im), precision)
            };
            // The real roots of a real eliminant are exactly real, and so are the values there.
            let reality = match point.iter().all(|z| z.parts().1.is_zero()) {
                true if is_real => Reality::Real,
                false if is_real || point.iter().any(|z| !shown(z).parts().1.is_zero()) => Reality::NotReal,
                _ => Reality::Unknown,
            };
            Root {
                coordinates: point.iter().map(shown).collect(),
                status: if exact.multiplicity == 1 { Status::Regular } else { Status::Singular },
                multiplicity: exact.multiplicity,
                // Where the Jacobian matrix has corank 1, all paths of a random homotopy to the point are one cycle.
                winding_number: if exact.curvilinear { exact.multiplicity } else { 0 },
                residual: compiled.log_residual(point, f64::NEG_INFINITY, bits).exp2(),
                condition: f64::INFINITY,
                fine: Some(point.clone()),
                reality,
                ..Root::default()
            }
        };
        crate::job::parallel_map(&points, root)
    }
}
