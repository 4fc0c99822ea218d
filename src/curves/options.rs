//! What is asked of the branches of a curve.

use crate::job::Seed;
use crate::number::{DOUBLE, Domain, Exponent, Field, IBig, Number};
use crate::poly::{Polynomial, System};
use crate::solve::Evidence;

/// Coefficients are exact by default if their field has at most this degree.
pub(super) const MAX_EXACT_DEGREE: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    /// The exact route or the numerical one, whichever costs less. The others are the two ways of the numerical one.
    Automatic,
    Polyhedral,
    Endgame,
}

#[derive(Clone)]
pub enum BasePoint {
    Finite(Number),
    Infinity,
}

impl BasePoint {
    /// The polynomials with x, their first variable, moved so that this point is 0. One power of x divides them all.
    pub(super) fn centred(&self, polynomials: &[Polynomial]) -> Vec<Polynomial> {
        let sign = if let BasePoint::Infinity = self { -1 } else { 1 };
        let low = polynomials.iter().flat_map(Polynomial::terms).map(|(e, _)| sign * e[0]).min().unwrap_or(0);
        let centred = |f: &Polynomial| {
            let f = f.map_exponents(f.variables(), |e| [&[sign * e[0] - low], &e[1..]].concat());
            match self {
                BasePoint::Finite(a) if !a.is_zero() => f.translated(std::slice::from_ref(a)),
                _ => f,
            }
        };
        polynomials.iter().map(centred).collect()
    }

    pub(super) fn centred_system(&self, system: &System) -> System {
        system.map(system.variables, |f| self.centred(std::slice::from_ref(f)).swap_remove(0)).essential()
    }

    pub(super) fn domain(&self) -> Domain {
        if let BasePoint::Finite(a) = self { a.domain() } else { Domain::Integers }
    }
}

#[derive(Clone)]
pub struct BranchOptions {
    /// The position of the variable x.
    pub parameter: usize,
    pub centre: BasePoint,
    /// Only the branches through this point, in the place of a centre. Those on which x is constant count too.
    pub through: Option<Vec<Number>>,
    pub order: Exponent,
    /// Whether the order counts powers of x and not of the local parameter.
    pub order_in_x: bool,
    pub precision: usize,
    /// Whether coefficients are exact; by default, where their field is small.
    pub exact: Option<bool>,
    /// Only the branches whose tropism is a positive multiple of this vector.
    pub tropism: Option<Vec<IBig>>,
    /// With a tropism, the coordinates that are 0. Its entries for them are 0 too.
    pub zeros: Vec<usize>,
    /// Only the branches with no coordinate that is 0.
    pub torus: bool,
    pub strategy: Strategy,
    /// Whether to look for symmetries.
    pub symmetric: bool,
    /// A polynomial that must not vanish on a curve.
    pub denominator: Option<Polynomial>,
    /// The field over which branches are conjugate, if it is not inside the complex numbers.
    pub field: Option<Domain>,
    /// As for solving: `Numerical` waives the count, and the others insist on it.
    pub evidence: Option<Evidence>,
    pub seed: Seed,
}

impl BranchOptions {
    pub fn new(seed: Seed) -> Self {
        BranchOptions {
            parameter: 0,
            centre: BasePoint::Finite(Number::zero()),
            through: None,
            order: 0.into(),
            order_in_x: false,
            precision: DOUBLE,
            exact: None,
            tropism: None,
            zeros: Vec::new(),
            torus: false,
            strategy: Strategy::Automatic,
            symmetric: true,
            denominator: None,
            field: None,
            evidence: None,
            seed,
        }
    }

    /// The largest degree of a field of exact coefficients; 0 for none.
    pub fn max_degree(&self) -> usize {
        self.exact.map_or(MAX_EXACT_DEGREE, |exact| if exact { usize::MAX } else { 0 })
    }

    /// The field that holds the coefficients and the centre.
    pub(super) fn base(&self, system: &System) -> Domain {
        let own = self.field.clone().unwrap_or(Domain::Rationals);
        [system.domain(), self.centre.domain()].iter().fold(own, |all, domain| all.join(domain).unwrap_or(all))
    }

    /// The positions of so many variables, x first.
    pub(super) fn variable_order(&self, variables: usize) -> Vec<usize> {
        [self.parameter].into_iter().chain((0..variables).filter(|&j| j != self.parameter)).collect()
    }

    /// The system with natural exponents, and all that must not vanish on a curve.
    pub(super) fn cleared(&self, system: &System) -> (System, Option<Polynomial>) {
        let n = system.variables;
        let units = (0..n).filter(|&j| system.inverts(j)).map(|j| Polynomial::variable(n, j));
        let denominator =
            self.denominator.iter().map(Polynomial::without_poles).chain(units).reduce(|a, b| a.times(&b));
        (system.map(n, Polynomial::without_poles).essential(), denominator)
    }

    /// The order in the local parameter of a branch with this winding number.
    pub(super) fn order_in_t(&self, winding: i64) -> i64 {
        (self.order * if self.order_in_x { winding } else { 1 }).ceil().to_integer()
    }

    /// Floats are computed with more bits than asked, since their parameter is still to be scaled.
    pub(super) fn working_precision(&self) -> usize {
        self.precision + 20
    }
}
