//! Polynomials as text.

use super::{MonomialOrder, Polynomial};
use crate::number::{Exponent, Style, power_text, sum_text};

impl Polynomial {
    /// The terms from the largest in `order` down, such as `x^2 - 1/2*y`.
    pub fn text(&self, names: &[String], order: &MonomialOrder, style: Style) -> String {
        let monomial = |k| {
            let powers = self.exponent(k).iter().zip(names).filter(|(e, _)| **e != 0);
            powers
                .map(|(&e, name)| power_text(name, Exponent::new(e, self.denominator())))
                .collect::<Vec<_>>()
                .join("*")
        };
        sum_text(self.positions_in(order).into_iter().map(|k| (&self.coefficients()[k], monomial(k))), style)
    }

    /// For one variable: the terms from the lowest power up, as in a series.
    pub fn rising_text(&self, name: &str, style: Style) -> String {
        sum_text(self.terms().rev().map(|(e, c)| (c, power_text(name, Exponent::new(e[0], self.denominator())))), style)
    }
}
