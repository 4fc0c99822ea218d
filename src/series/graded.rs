//! Series in several variables, known up to a total degree.

use super::Series;
use crate::number::{Exponent, Field, Number, Style};
use crate::poly::{MonomialOrder, Polynomial};

#[derive(Debug, Clone)]
pub struct Graded {
    pub known: Polynomial,
    /// Every other term has at least this total degree. `None` if there is no other.
    pub order: Option<Exponent>,
}

impl From<Polynomial> for Graded {
    fn from(known: Polynomial) -> Self {
        Graded { known, order: None }
    }
}

fn degree_of(exponent: &[i64], f: &Polynomial) -> Exponent {
    Exponent::new(exponent.iter().sum(), f.denominator())
}

impl Graded {
    pub fn new(f: &Polynomial, order: Option<Exponent>) -> Graded {
        Graded { known: f.filter(|e| order.is_none_or(|order| degree_of(e, f) < order)), order }
    }

    /// The lowest total degree, or the order if no term is known. `None` for zero.
    pub fn valuation(&self) -> Option<Exponent> {
        self.known.terms().next_back().map(|(e, _)| degree_of(e, &self.known)).or(self.order)
    }

    /// The terms of the lowest degree.
    pub fn lowest_part(&self) -> Polynomial {
        let valuation = self.valuation();
        self.known.filter(|e| Some(degree_of(e, &self.known)) == valuation)
    }

    /// `None` at or past the order.
    pub fn coefficient(&self, monomial: &Polynomial) -> Option<Number> {
        self.order
            .is_none_or(|order| monomial.total_degree() < Some(order))
            .then(|| self.known.coefficient_of(monomial))
    }

    pub fn plus(&self, other: &Graded) -> Graded {
        Graded::new(&self.known.plus(&other.known), self.order.into_iter().chain(other.order).min())
    }

    pub fn times(&self, other: &Graded) -> Graded {
        let reach = |a: &Graded, b: &Graded| Some(a.order? + b.valuation()?);
        let order = reach(self, other).into_iter().chain(reach(other, self)).min();
        let needed = |a: &Graded, b: &Graded| {
            Graded::new(&a.known, order.zip(b.valuation()).map(|(order, low)| order - low)).known
        };
        Graded::new(&needed(self, other).times(&needed(other, self)), order)
    }

    /// How many terms of a power series it takes to put this, which tends to 0, in for its variable.
    pub fn terms_needed(&self) -> i64 {
        self.order.zip(self.valuation()).map_or(1, |(order, low)| (order / low).ceil().to_integer())
    }

    /// A power series with this in the place of its variable.
    pub fn inside(&self, outer: &Series) -> Graded {
        let constant = |k: i64| {
            Polynomial::constant(self.known.variables(), outer.coefficient(k.into()).unwrap_or_else(Number::zero))
        };
        let rest = Graded { known: Polynomial::zero(self.known.variables()), order: Some(0.into()) };
        (0..self.terms_needed()).rev().fold(rest, |sum, k| sum.times(self).plus(&constant(k).into()))
    }

    pub fn derivative(&self, variable: usize) -> Graded {
        Graded::new(&self.known.derivative(variable), self.order.map(|order| order - 1))
    }

    /// Such as `1 - 1/2*t_0^2 + O({t_0, t_1}, 4)`, with the degrees rising.
    pub fn text(&self, names: &[String], style: Style) -> String {
        let rising = MonomialOrder::Weighted(vec![vec![-1; names.len()]]);
        let known = (!self.known.is_zero() || self.order.is_none()).then(|| self.known.text(names, &rising, style));
        let rest = self.order.map(|order| format!("O({{{}}}, {order})", names.join(", ")));
        known.into_iter().chain(rest).collect::<Vec<_>>().join(" + ")
    }
}
