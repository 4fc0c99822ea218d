//! The global Newton iteration modulo powers of a prime, on dense polynomials (Giusti, Lecerf and Salvy, "A Gröbner Free
//! Alternative for Polynomial System Solving"). Its oracle is the `Hensel` construction of `iteration`.
//!
//! If q and v are right modulo p^k, the Jacobian matrix modulo (q, p^k) never changes again. So one factorization of it
//! serves for several steps, each of which gains k digits.

use crate::job::{self, Random};
use crate::number::adic::{AdicRing, PrimePower, add_multiple, difference};
use crate::number::words::{Prime, Spectrum};
use crate::number::{IBig, Number, integral, unboxed};
use crate::poly::{Polynomial, Program, System};

/// The Jacobian matrix is factored anew when so many times its digits are known, and then to a third of those or more. Dearer
/// factorizations and more steps balance there.
const GROWTH: usize = 7;

/// A polynomial in T, the constant term first.
pub type Dense = Vec<IBig>;

/// Integer polynomials, as sums over the registers of one program.
struct SumsOfMonomials {
    program: Program,
    sums: Vec<Vec<(usize, IBig)>>,
}

impl SumsOfMonomials {
    fn new(variables: usize, polynomials: &[Polynomial]) -> SumsOfMonomials {
        let monomials: Vec<&[i64]> = polynomials.iter().flat_map(|f| f.terms().map(|(e, _)| e)).collect();
        let (program, registers) = Program::new(variables, &monomials);
        let mut registers = registers.into_iter().map(|register| register as usize);
        let sum = |f: &Polynomial| f.coefficients().iter().zip(&mut registers).map(|(c, r)| (r, c.floor())).collect();
        SumsOfMonomials { program, sums: polynomials.iter().map(sum).collect() }
    }

    /// The values, which are not yet reduced. Neither is any product that is no factor of another.
    fn values(&self, ring: &AdicRing, point: &[Dense]) -> Vec<Dense> {
        let mut registers: Vec<Dense> =
            [vec![IBig::ONE]].into_iter().chain(point.iter().map(|v| ring.power.reduced(v))).collect();
        let mut spectra: Vec<Option<Spectrum>> = (0..self.program.registers()).map(|_| None).collect();
        for step in &self.program.steps {
            for factor in step.map(|register| register as usize) {
                if spectra[factor].is_none() {
                    registers[factor] = ring.remainder(&registers[factor]);
                    spectra[factor] = Some(ring.spectrum(&registers[factor]));
                }
            }
            registers.push(
                ring.sum_of_products(
                    &[step.map(|factor| spectra[factor as usize].as_ref().expect("it was just made"))],
                ),
            );
        }
        job::parallel_map(&self.sums, |terms| combination(terms.iter().map(|(register, c)| (c, &registers[*register]))))
    }
}

fn combination<'a>(terms: impl Iterator<Item = (&'a IBig, &'a Dense)>) -> Dense {
    let mut sum = Vec::new();
    for (factor, f) in terms {
        job::poll();
        add_multiple(&mut sum, factor, f);
    }
    sum
}

/// What stays the same from some precision on.
struct Linearization {
    ring: AdicRing,
    exponent: usize,
    /// The rows of L before the diagonal, and of U after it, where U has ones on its diagonal.
    lower: Vec<Vec<Spectrum>>,
    upper: Vec<Vec<Spectrum>>,
    /// The inverses of the diagonal of L.
    units: Vec<(Dense, Spectrum)>,
    /// The derivatives of the v, and last that of q.
    slopes: Vec<Spectrum>,
}

impl Linearization {
    /// The remainder of `entry` less a sum of products.
    fn less<'a>(&self, entry: &[IBig], pairs: impl Iterator<Item = (&'a Spectrum, &'a Spectrum)>) -> Dense {
        let pairs: Vec<[&Spectrum; 2]> = pairs.map(Into::into).collect();
        self.ring.remainder(&difference(entry, &self.ring.sum_of_products(&pairs)))
    }

    fn over_pivot(&self, entry: &[IBig], k: usize) -> Spectrum {
        self.ring.spectrum(&self.ring.times(&self.ring.spectrum(entry), &self.units[k].1))
    }

    /// Adds column k of L and row k of U, by Crout's method. `start` gives the inverse of the pivot to so many digits.
    fn eliminate(&mut self, matrix: &[Vec<Dense>], start: &dyn Fn(&Dense) -> Option<(Dense, usize)>) -> Option<()> {
        let (n, k) = (matrix.len(), self.units.len());
        let entry = |this: &Self, i: usize, j: usize| {
            let column = this.upper.iter().enumerate().map(|(m, row)| &row[j - m - 1]);
            this.less(&matrix[i][j], this.lower[i].iter().zip(column))
        };
        let (pivot, ring) = (entry(self, k, k), &self.ring);
        let ((mut unit, mut digits), pivot) = (start(&pivot)?, ring.spectrum(&pivot));
        while digits < self.exponent {
            let known = ring.spectrum(&unit);
            let correction = ring.power.reduced(&difference(&[IBig::from(2)], &ring.times(&pivot, &known)));
            (unit, digits) = (ring.times(&known, &ring.spectrum(&correction)), 2 * digits);
        }
        let spectrum = ring.spectrum(&unit);
        self.units.push((unit, spectrum));
        let row = job::parallel_range(n - k - 1, |j| self.over_pivot(&entry(self, k, k + 1 + j), k));
        let column = job::parallel_range(n - k - 1, |i| self.ring.spectrum(&entry(self, k + 1 + i, k)));
        self.upper.push(row);
        self.lower[k + 1..].iter_mut().zip(column).for_each(|(row, entry)| row.push(entry));
        Some(())
    }

    fn solve(&self, right: &[Dense]) -> Vec<Dense> {
        let (mut forward, mut backward, mut solution) = (Vec::new(), Vec::new(), Vec::new());
        let mut values = Vec::new();
        for (i, entry) in right.iter().enumerate() {
            let rest = self.ring.spectrum(&self.less(entry, self.lower[i].iter().zip(&forward)));
            values.push(self.ring.times(&rest, &self.units[i].1));
            forward.push(self.ring.spectrum(&values[i]));
        }
        for (value, row) in values.iter().zip(&self.upper).rev() {
            solution.insert(0, self.less(value, row.iter().zip(&backward)));
            backward.insert(0, self.ring.spectrum(&solution[0]));
        }
        solution
    }
}

/// Regular points of a rational system modulo a power of a prime: `x_j = v_j(T)` at the roots of q, where T is a linear form.
pub struct AdicPoints {
    prime: Prime,
    pub exponent: usize,
    pub q: Dense,
    pub v: Vec<Dense>,
    form: Vec<Number>,
    equations: SumsOfMonomials,
    jacobian: SumsOfMonomials,
    /// Random combinations of the equations, one for each unknown. They make the system square, and its pivots units.
    mixture: Vec<Vec<IBig>>,
    linearization: Option<Linearization>,
}

impl AdicPoints {
    /// From q and the v modulo the prime.
    pub fn new(system: &System, form: &[Number], prime: Prime, start: &[Vec<u64>], random: &mut Random) -> AdicPoints {
        let (n, equations) = (system.variables, system.map(system.variables, Polynomial::normalized).equations);
        let derivatives: Vec<Polynomial> = equations.iter().flat_map(|f| (0..n).map(|j| f.derivative(j))).collect();
        let integers = |f: &Vec<u64>| f.iter().map(|&c| IBig::from(c)).collect::<Dense>();
        AdicPoints {
            prime,
            exponent: 1,
            q: integers(&start[0]),
            v: start[1..].iter().map(integers).collect(),
            form: form.to_vec(),
            mixture: (0..n).map(|_| integers(&prime.random_vector(equations.len(), random))).collect(),
            equations: SumsOfMonomials::new(n, &equations),
            jacobian: SumsOfMonomials::new(n, &derivatives),
            linearization: None,
        }
    }

    /// For sums of so many products.
    pub fn ring(&self, exponent: usize, products: usize) -> AdicRing {
        AdicRing::new(PrimePower::new(self.prime.value, exponent), &self.q, products)
    }

    fn linearize(&self) -> Option<Linearization> {
        let (n, prime, bits) = (self.v.len(), self.prime, self.prime.bits() as usize);
        let filled = AdicRing::free_bits(self.exponent * bits / 3, self.q.len() - 1, n) / bits;
        let exponent = filled.clamp(1, self.exponent);
        let ring = self.ring(exponent, n);
        let entries = self.jacobian.values(&ring, &self.v);
        let row = |factors: &Vec<IBig>| {
            (0..n).map(|j| combination(factors.iter().zip(entries[j..].iter().step_by(n)))).collect()
        };
        let matrix: Vec<Vec<Dense>> = job::parallel_map(&self.mixture, row);
        let slopes = self
            .v
            .iter()
            .chain([&self.q])
            .map(|f| ring.spectrum(&ring.power.reduced(&integral::derivative(f))))
            .collect();
        let (lower, upper, units) = ((0..n).map(|_| Vec::new()).collect(), Vec::new(), Vec::new());
        let mut next = Linearization { ring, exponent, lower, upper, units, slopes };
        for k in 0..n {
            next.eliminate(&matrix, &|pivot| match &self.linearization {
                Some(earlier) => Some((earlier.units[k].0.clone(), earlier.exponent)),
                None => Some((
                    prime
                        .inverse_modulo(&prime.image(pivot), &prime.image(&self.q))?
                        .into_iter()
                        .map(IBig::from)
                        .collect(),
                    1,
                )),
            })?;
        }
        Some(next)
    }

    /// Gains more digits, and gives the new modulus. `None` if a pivot is no unit, or the form has no residue.
    pub fn step(&mut self) -> Option<PrimePower> {
        if self.linearization.as_ref().is_none_or(|known| self.exponent >= GROWTH * known.exponent) {
            self.linearization = Some(self.linearize()?);
        }
        let linear = self.linearization.as_ref()?;
        let (small, known) = (&linear.ring, PrimePower::new(self.prime.value, self.exponent).value);
        let ring = self.ring(self.exponent + linear.exponent, 1);
        let next_digits = |f: &Dense| ring.remainder(f).iter().map(|c| c / &known).collect::<Dense>();
        let residuals = job::parallel_map(&self.equations.values(&ring, &self.v), next_digits);
        let moves =
            linear.solve(&self.mixture.iter().map(|row| combination(row.iter().zip(&residuals))).collect::<Vec<_>>());

        // At the moved points the form falls short of T by the drift. To first order the derivatives undo that.
        let (numerators, denominator) =
            unboxed::numerators(&self.form).map(|(top, bottom)| (top, IBig::from(bottom)))?;
        let excess = difference(&combination(numerators.iter().zip(&self.v)), &[IBig::ZERO, denominator.clone()]);
        let drift = difference(&combination(numerators.iter().zip(&moves)), &next_digits(&excess));
        let drift = small.spectrum(&small.power.scaled(&drift, &small.power.inverse(&denominator)?));
        let corrections = job::parallel_range(moves.len() + 1, |j| {
            let undone = small.sum_of_products(&[[&drift, &linear.slopes[j]]]);
            small.remainder(&difference(&undone, moves.get(j).map_or(&[], Vec::as_slice)))
        });
        for (f, correction) in self.v.iter_mut().chain([&mut self.q]).zip(corrections) {
            add_multiple(f, &known, &correction);
        }
        self.exponent += linear.exponent;
        Some(ring.power)
    }
}
