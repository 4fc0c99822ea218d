//! A system and its Jacobian matrix as a straight-line program, for one point in any arithmetic. It is the plain twin of
//! the evaluator in vector lanes.

use crate::job;
use crate::number::{ComplexDd, Field, Number};
use crate::poly::{Polynomial, Program, System};

/// What evaluating needs: floats have it, and so have balls.
pub trait Arithmetic: Clone {
    fn product(&self, other: &Self) -> Self;
    /// Adds `a * b`.
    fn accumulate(&mut self, a: &Self, b: &Self);
}

impl<C: Field> Arithmetic for C {
    #[inline(always)]
    fn product(&self, other: &C) -> C {
        self.times(other)
    }

    #[inline(always)]
    fn accumulate(&mut self, a: &C, b: &C) {
        self.add_product(a, b);
    }
}

/// The positions of a coefficient and of the register of a monomial.
type Sum = Vec<(usize, usize)>;

#[derive(Clone)]
pub struct Compiled {
    program: Program,
    /// Of all equations, in their order.
    coefficients: Vec<Number>,
    /// Those of the derivatives follow them. Each is one of the first times an exponent.
    multiples: Vec<(usize, i64)>,
    equations: Vec<Sum>,
    /// Row after row.
    derivatives: Vec<Sum>,
}

/// The coefficients of a compiled system in one arithmetic.
#[derive(Clone)]
pub struct Coefficients<T> {
    zero: T,
    one: T,
    all: Vec<T>,
}

impl Compiled {
    /// The exponents are natural.
    pub fn new(system: &System) -> Compiled {
        Compiled::differentiated(system, 0)
    }

    pub fn with_jacobian(system: &System) -> Compiled {
        Compiled::differentiated(system, system.variables)
    }

    fn differentiated(system: &System, columns: usize) -> Compiled {
        let coefficients: Vec<Number> = system.equations.iter().flat_map(Polynomial::coefficients).cloned().collect();
        let mut monomials: Vec<Vec<i64>> = system.equations.iter().flat_map(Polynomial::support).collect();
        let (mut equations, mut derivatives, mut multiples) = (Vec::new(), Vec::new(), Vec::new());
        let mut first = 0;
        for f in &system.equations {
            equations.push(first..first + f.len());
            for j in 0..columns {
                let start = monomials.len();
                for (term, (exponent, _)) in (first..).zip(f.terms()).filter(|(_, (e, _))| e[j] > 0) {
                    let mut lowered = exponent.to_vec();
                    lowered[j] -= 1;
                    monomials.push(lowered);
                    multiples.push((term, exponent[j]));
                }
                derivatives.push(start..monomials.len());
            }
            first += f.len();
        }
        let (program, registers) =
            Program::new(system.variables, &monomials.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let sum = |terms: std::ops::Range<usize>| terms.map(|k| (k, registers[k] as usize)).collect();
        let (equations, derivatives) =
            (equations.into_iter().map(sum).collect(), derivatives.into_iter().map(sum).collect());
        Compiled { program, coefficients, multiples, equations, derivatives }
    }

    pub fn equations(&self) -> usize {
        self.equations.len()
    }

    /// `convert` gets each number, and its position if it is a coefficient of an equation.
    pub fn coefficients<T: Arithmetic>(&self, convert: impl Fn(&Number, Option<usize>) -> T) -> Coefficients<T> {
        let integer = |n: i64| convert(&Number::from_i64(n), None);
        let mut all: Vec<T> = self.coefficients.iter().enumerate().map(|(k, c)| convert(c, Some(k))).collect();
        for &(term, exponent) in &self.multiples {
            all.push(if exponent == 1 { all[term].clone() } else { all[term].product(&integer(exponent)) });
        }
        Coefficients { zero: integer(0), one: integer(1), all }
    }

    /// The monomials at a point.
    #[inline(always)]
    pub fn monomials<T: Arithmetic>(&self, coefficients: &Coefficients<T>, point: &[T]) -> Vec<T> {
        job::poll();
        let mut inputs = Vec::with_capacity(self.program.registers());
        inputs.push(coefficients.one.clone());
        inputs.extend_from_slice(point);
        self.program.run(inputs, T::product)
    }

    fn sums<T: Arithmetic>(sums: &[Sum], coefficients: &Coefficients<T>, monomials: &[T]) -> Vec<T> {
        let mut values = vec![coefficients.zero.clone(); sums.len()];
        for (value, terms) in values.iter_mut().zip(sums) {
            for &(coefficient, register) in terms {
                value.accumulate(&monomials[register], &coefficients.all[coefficient]);
            }
        }
        values
    }

    pub fn values<T: Arithmetic>(&self, coefficients: &Coefficients<T>, monomials: &[T]) -> Vec<T> {
        Compiled::sums(&self.equations, coefficients, monomials)
    }

    /// Row after row.
    pub fn jacobian<T: Arithmetic>(&self, coefficients: &Coefficients<T>, monomials: &[T]) -> Vec<T> {
        Compiled::sums(&self.derivatives, coefficients, monomials)
    }

    /// The backward error: the largest value of an equation, relative to the sizes of its terms.
    pub fn residual(&self, coefficients: &Coefficients<ComplexDd>, point: &[ComplexDd]) -> f64 {
        job::vectorized!({
            let (monomials, mut worst) = (self.monomials(coefficients, point), 0.0f64);
            for terms in &self.equations {
                let (mut sum, mut size) = (ComplexDd::zero(), f64::MIN_POSITIVE);
                for &(coefficient, register) in terms {
                    let term = coefficients.all[coefficient].times(&monomials[register]);
                    (sum, size) = (sum.plus(&term), size + term.to_c64().l1_norm());
                }
                worst = worst.max(if size.is_finite() { sum.to_c64().l1_norm() / size } else { 1.0 });
            }
            worst
        })
    }

    /// log2 of the same in floats of `bits` bits and of any size, where coordinates count as at least `2^floor`.
    pub fn log_residual(&self, point: &[Number], floor: f64, bits: usize) -> f64 {
        let coefficients = self.coefficients(|c, _| c.to_big(bits));
        let monomials = self.monomials(&coefficients, &point.iter().map(|x| x.to_big(bits)).collect::<Vec<_>>());
        let sizes = [0.0].into_iter().chain(point.iter().map(|x| x.magnitude().max(floor)));
        let sizes = self.program.run(sizes.collect(), |a, b| a + b);
        let mut worst = f64::NEG_INFINITY;
        for (value, terms) in self.values(&coefficients, &monomials).iter().zip(&self.equations) {
            let size =
                |&(coefficient, register): &(usize, usize)| coefficients.all[coefficient].magnitude() + sizes[register];
            worst = worst.max(value.magnitude() - terms.iter().map(size).fold(f64::MIN, f64::max));
        }
        worst
    }
}
