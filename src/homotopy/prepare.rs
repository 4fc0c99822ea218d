//! From the user's system to a square, well scaled one with natural exponents.

use super::Vector;
use super::evaluator::Shape;
use crate::job::{self, Seed};
use crate::number::{C64, ComplexDd, Field, Number};
use crate::poly::{Polynomial, Program, System};
use rand::RngExt;

pub struct Prepared {
    /// All equations, in the scaled variables and with exact coefficients.
    pub system: System,
    /// As many combinations of them as there are variables.
    pub square: System,
    /// Each variable of the user is its scaled one times 2 to this power.
    pub shifts: Vec<isize>,
    /// The variables that must not be zero.
    pub invertible: Vec<bool>,
    pub shape: Shape,
    /// The coefficients of the square system on the shape.
    pub target: Vec<ComplexDd>,
    pub checker: Checker,
}

fn power_of_two(exponent: i64) -> Number {
    Number::from_i64(2).signed_power(exponent).unwrap_or_else(Number::one)
}

/// `f` in the scaled variables, with a largest coefficient near 1.
fn balanced(f: &Polynomial, shifts: &[isize], exact: impl Fn(&Number) -> Number) -> Polynomial {
    let shift = |e: &[i64]| e.iter().zip(shifts).map(|(e, &s)| e.saturating_mul(s as i64)).fold(0, i64::saturating_add);
    let top = f.terms().map(|(e, c)| (c.magnitude().round() as i64).saturating_add(shift(e))).max().unwrap_or(0);
    Polynomial::from_terms(f.variables(), 1, f.terms().map(|(e, c)| (e, exact(c).times(&power_of_two(shift(e) - top)))))
}

impl Prepared {
    /// `system` has integer exponents, and at least as many equations as variables.
    pub fn new(system: &System, torus: bool, working_bits: usize, seed: Seed) -> Prepared {
        let n = system.variables;
        let invertible: Vec<bool> = (0..n).map(|j| torus || system.inverts(j)).collect();
        let cleared = system.map(n, |f| {
            let low: Vec<i64> = (0..n).map(|j| if invertible[j] { f.exponent_range(j).0 } else { 0 }).collect();
            f.map_exponents(n, |e| e.iter().zip(&low).map(|(e, low)| e - low).collect())
        });
        let shifts = cleared.balancing_shifts();
        let wide = |c: &Number| if c.as_fraction().is_some() { c.clone() } else { c.to_float(working_bits) };
        let mut system = cleared.map(n, |f| balanced(f, &shifts, wide));

        // Adding multiples of the equations of lowest degree to the others adds the fewest paths.
        system.equations.sort_by_key(|f| (f.total_degree(), f.len()));
        let (extra, kept) = system.equations.split_at(system.equations.len() - n);
        let mut random = seed.derive(3).random();
        let mut multiple = |g: &Polynomial| {
            g.scaled(&Number::complex(C64::cis(random.random_range(0.0..std::f64::consts::TAU))).to_float(working_bits))
        };
        let square = System::new(n, kept.iter().map(|f| extra.iter().fold(f.clone(), |sum, g| sum.plus(&multiple(g)))));

        // With the origin in each support, the paths reach the roots with zero coordinates too (Li and
        // Wang, "The BKK Root Count in C^n").
        let (mut supports, mut target) = (square.supports(), Vec::new());
        for (support, f) in supports.iter_mut().zip(&square.equations) {
            target.extend(f.coefficients().iter().map(ComplexDd::from_number));
            if invertible.contains(&false) && !support.contains(&vec![0; n]) {
                support.push(vec![0; n]);
                target.push(ComplexDd::zero());
            }
        }
        let checker = Checker::new(&system);
        Prepared { system, square, shifts, invertible, shape: Shape::new(supports), target, checker }
    }
}

/// Measures how well a point solves a system.
pub struct Checker {
    program: Program,
    rows: Vec<Vec<(u32, ComplexDd)>>,
}

impl Checker {
    fn new(system: &System) -> Checker {
        let monomials: Vec<&[i64]> = system.equations.iter().flat_map(|f| f.terms().map(|(e, _)| e)).collect();
        let (program, registers) = Program::new(system.variables, &monomials);
        let mut registers = registers.into_iter();
        let mut row = |f: &Polynomial| {
            f.coefficients()
                .iter()
                .zip(&mut registers)
                .map(|(c, register)| (register, ComplexDd::from_number(c)))
                .collect()
        };
        Checker { program, rows: system.equations.iter().map(&mut row).collect() }
    }

    /// The backward error: the largest value of an equation, relative to the sizes of its terms.
    pub fn residual(&self, x: &Vector) -> f64 {
        job::vectorized!({
            let monomials = self.program.run([&[ComplexDd::one()], &x[..]].concat(), ComplexDd::times);
            let mut worst: f64 = 0.0;
            for row in &self.rows {
                let (mut sum, mut size) = (ComplexDd::zero(), f64::MIN_POSITIVE);
                for (register, c) in row {
                    let term = c.times(&monomials[*register as usize]);
                    (sum, size) = (sum.plus(&term), size + term.to_c64().l1_norm());
                }
                worst = worst.max(if size.is_finite() { sum.to_c64().l1_norm() / size } else { 1.0 });
            }
            worst
        })
    }
}
