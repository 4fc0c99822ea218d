//! A system in the coordinates of one start: `x_j = t^(v_j) u_j`, with power series `u_j`.

use super::NewtonError;
use crate::job::limits;
use crate::linalg::Matrix;
use crate::number::{Field, IBig, Number, dense};
use crate::poly::{Polynomial, Program, System};
use crate::series::OneDenominator;
use num_integer::Integer;

/// One dense power series for each unknown or equation.
pub type Terms<C> = Vec<Vec<C>>;

#[derive(Clone)]
pub struct Local {
    /// Polynomials in t, the fixed `u_0`, and the unknowns. None is divisible by t.
    pub system: System,
    /// The exponents of t count in units of `1/ramification` of the user's parameter.
    pub ramification: i64,
    /// `v_j`, for the fixed entry too.
    pub valuations: Vec<i64>,
    pub fixed: Vec<Number>,
    /// The least power of t in a term that has `u_0`.
    pub fixed_shift: i64,
    pub start: Terms<Number>,
}

impl Local {
    /// `start` has a polynomial in the parameter for each variable. With `leading`, each `v_j` is
    /// the valuation of its entry; without, only poles are taken out, and all terms may change.
    pub fn new(system: &System, start: &[Polynomial], leading: bool) -> Result<Local, NewtonError> {
        let n = system.variables;
        if system.has_fractional_exponents() {
            return Err(NewtonError::FractionalExponents);
        } else if (0..n).any(|j| start[j].is_zero() && system.inverts(j)) {
            return Err(NewtonError::DivisionByZero);
        }
        let ramification = start.iter().fold(1, |common: i64, z| {
            limits::DENOMINATOR.check(common as f64);
            common.lcm(&z.denominator())
        });
        let (mut valuations, mut units) = (Vec::new(), Vec::new());
        for (j, z) in start.iter().enumerate() {
            let z = z.monomial_change(&[vec![ramification.into()]], 1);
            let lowest = z.exponent_range(0).0;
            let valuation = if leading || j == 0 || system.inverts(j) { lowest } else { lowest.min(0) };
            units.push(z.map_exponents(1, |e| vec![e[0] - valuation]).to_dense(0));
            valuations.push(valuation);
        }
        let mut rows = crate::linalg::lattice::identity(n);
        rows.insert(0, valuations.iter().map(|&v| IBig::from(v)).collect());
        let fixed = units.remove(0);
        let mut fixed_shift = limits::EXPONENT.max() as i64;
        let transform = |f: &Polynomial| {
            let g = f.monomial_change(&rows, 1);
            let moving = g.terms().filter(|(e, _)| e[1] != 0).map(|(e, _)| e[0]).min();
            let g = if fixed.len() > 1 { g } else { g.specialized(1, fixed.first().unwrap_or(&Number::zero())) };
            // Multiplying by t, or by a unit that has negative exponents, changes no solution.
            let low: Vec<i64> = (0..=n).map(|j| g.exponent_range(j).0).collect();
            fixed_shift = moving.map_or(fixed_shift, |shift| fixed_shift.min(shift - low[0]));
            g.map_exponents(n + 1, |e| (0..=n).map(|j| e[j] - if j == 0 { low[0] } else { low[j].min(0) }).collect())
        };
        let system = system.map(n + 1, transform).essential();
        Ok(Local { system, ramification, valuations, fixed, fixed_shift, start: units })
    }

    pub fn unknowns(&self) -> usize {
        self.system.variables - 2
    }

    pub fn is_overdetermined(&self) -> bool {
        self.system.equations.len() > self.unknowns()
    }

    /// For each equation, a bound on its degree in t when `u` is put in.
    pub fn degrees<C>(&self, u: &Terms<C>) -> impl Iterator<Item = f64> {
        let lengths = [2, self.fixed.len()].into_iter().chain(u.iter().map(Vec::len));
        let weights: Vec<f64> = lengths.map(|len| len.saturating_sub(1) as f64).collect();
        let degree = move |e: &[i64]| e.iter().zip(&weights).map(|(&e, w)| e as f64 * w).sum::<f64>();
        self.system.equations.iter().map(move |f| f.terms().map(|(e, _)| degree(e)).fold(0.0, f64::max))
    }
}

/// Polynomials in t and the `u_j`, compiled for series with coefficients in `C`.
struct CompiledPolynomials<C> {
    program: Program,
    /// For each polynomial, its terms: the power of t, the register and the coefficient.
    rows: Vec<Vec<(usize, u32, C)>>,
}

impl<C: Field> CompiledPolynomials<C> {
    fn new(variables: usize, polynomials: &[Polynomial], convert: &dyn Fn(&Number) -> C) -> Self {
        let monomials: Vec<&[i64]> = polynomials.iter().flat_map(|f| f.terms().map(|(e, _)| &e[1..])).collect();
        let (program, registers) = Program::new(variables - 1, &monomials);
        let mut registers = registers.into_iter();
        let mut row = |f: &Polynomial| {
            f.terms().zip(&mut registers).map(|((e, c), register)| (e[0] as usize, register, convert(c))).collect()
        };
        CompiledPolynomials { program, rows: polynomials.iter().map(&mut row).collect() }
    }

    /// The same as `evaluate`, if all is rational and the series are long.
    fn over_rationals(&self, inputs: &Terms<C>, from: usize, to: usize) -> Option<Terms<C>> {
        const SHORT: usize = 16;
        let rational =
            |c: &C| Some(c.to_number()).filter(|n| to > SHORT && c.precision().is_none() && n.as_fraction().is_some());
        let factors = |row: &Vec<(usize, u32, C)>| row.iter().map(|term| rational(&term.2)).collect::<Option<Vec<_>>>();
        let factors: Vec<Vec<Number>> = self.rows.iter().map(factors).collect::<Option<_>>()?;
        let registers = self
            .program
            .run(inputs.iter().map(|x| OneDenominator::new(x)).collect::<Option<_>>()?, |a, b| a.times(b, to));
        let sum = |(row, factors): (&Vec<(usize, u32, C)>, &Vec<Number>)| {
            let terms: Vec<_> =
                row.iter().zip(factors).map(|(term, c)| (c, term.0, &registers[term.1 as usize])).collect();
            OneDenominator::combination(&terms, from..to).into_numbers().iter().map(C::from_number).collect()
        };
        Some(self.rows.iter().zip(&factors).map(sum).collect())
    }

    /// The terms `from..to` of each polynomial.
    fn evaluate(&self, fixed: &[C], u: &Terms<C>, from: usize, to: usize) -> Terms<C> {
        let one = [C::one()];
        let inputs = [&one, fixed].into_iter().chain(u.iter().map(Vec::as_slice));
        let inputs: Terms<C> = inputs.map(|x| dense::trimmed(x[..x.len().min(to)].to_vec())).collect();
        if let Some(values) = self.over_rationals(&inputs, from, to) {
            return values;
        }
        let registers = self.program.run(inputs, |a, b| C::convolve(a, b, 0..to));
        let sum = |terms: &Vec<(usize, u32, C)>| {
            let mut sum: Vec<C> = Vec::new();
            for (shift, register, c) in terms.iter().filter(|term| term.0 < to) {
                let monomial = &registers[*register as usize];
                let end = to.min(shift + monomial.len());
                sum.resize(sum.len().max(end.saturating_sub(from)), C::zero());
                (from.max(*shift)..end).for_each(|k| sum[k - from].add_product(c, &monomial[k - shift]));
            }
            sum
        };
        self.rows.iter().map(sum).collect()
    }
}

/// A local system and its Jacobian matrix, ready to take series.
pub struct SeriesEvaluator<C> {
    fixed: Vec<C>,
    values: CompiledPolynomials<C>,
    derivatives: CompiledPolynomials<C>,
}

impl<C: Field> SeriesEvaluator<C> {
    pub fn new(local: &Local, convert: &dyn Fn(&Number) -> C) -> Self {
        let System { variables, equations } = &local.system;
        let derivatives: Vec<_> = equations.iter().flat_map(|f| (2..*variables).map(|j| f.derivative(j))).collect();
        SeriesEvaluator {
            fixed: local.fixed.iter().map(convert).collect(),
            values: CompiledPolynomials::new(*variables, equations, convert),
            derivatives: CompiledPolynomials::new(*variables, &derivatives, convert),
        }
    }

    /// The terms `from..to` of the residual.
    pub fn residual(&self, u: &Terms<C>, from: usize, to: usize) -> Terms<C> {
        self.values.evaluate(&self.fixed, u, from, to)
    }

    pub fn jacobian(&self, u: &Terms<C>, len: usize) -> Matrix<Vec<C>> {
        Matrix::from_entries(self.values.rows.len(), u.len(), self.derivatives.evaluate(&self.fixed, u, 0, len))
    }
}

pub fn convert<A, B>(terms: &Terms<A>, convert: impl Fn(&A) -> B) -> Terms<B> {
    terms.iter().map(|series| series.iter().map(&convert).collect()).collect()
}

/// The least power of t that occurs.
pub fn valuation<C: Field>(terms: &Terms<C>) -> Option<usize> {
    terms.iter().filter_map(|series| series.iter().position(|c| !c.is_zero())).min()
}
