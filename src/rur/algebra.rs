//! Polynomials in T modulo the eliminant, with coefficients in a field, modulo a power of a prime, or modulo a power of t.

use super::RurError;
use super::polynomials::{constant, remainder, unknown};
use crate::algebraic::interpolation_sums;
use crate::job::{self, Seed};
use crate::linalg::{Elimination, Matrix};
use crate::number::{Field, IBig, Number, UBig, dense, primes};
use crate::poly::{Polynomial, System, roots};
use dashu_base::RemEuclid;
use rand::RngExt;
use rayon::prelude::*;

/// A column counts as singular if this many random combinations of its entries are no units.
const PIVOT_ATTEMPTS: usize = 200;

#[derive(Clone)]
pub enum Modulus {
    None,
    /// A prime below 2^63, and its exponent.
    Power(UBig, usize),
    /// The exponent of t.
    Series(i64),
}

pub struct Algebra {
    q: Polynomial,
    modulus: Modulus,
    /// The power of the prime.
    integer: Option<IBig>,
    /// For floats: the roots of q, at which linear systems are solved.
    roots: Option<Vec<Number>>,
}

impl Algebra {
    pub fn new(q: &Polynomial, modulus: &Modulus) -> Result<Algebra, RurError> {
        let integer =
            if let Modulus::Power(prime, exponent) = modulus { Some(prime.pow(*exponent).into()) } else { None };
        let mut algebra = Algebra { q: q.clone(), modulus: modulus.clone(), integer, roots: None };
        algebra.q = algebra.coefficients(q)?;
        algebra.roots = q
            .domain()
            .precision()
            .filter(|_| !q.involves(1) && matches!(modulus, Modulus::None))
            .map(|bits| roots(&q.to_dense(0), bits));
        Ok(algebra)
    }

    pub fn eliminant(&self) -> &Polynomial {
        &self.q
    }

    fn degree(&self) -> usize {
        self.q.exponent_range(0).1 as usize
    }

    /// With integers from 0 up, or without the high powers of t.
    fn truncated(&self, f: &Polynomial) -> Polynomial {
        match (&self.modulus, &self.integer) {
            (Modulus::Series(order), _) => f.filter(|e| e[1] < *order),
            (_, Some(modulus)) => f.map_coefficients(|c| Number::Integer(c.floor().rem_euclid(modulus).into())),
            _ => f.clone(),
        }
    }

    /// The polynomial with its coefficients reduced, but not its degree. It may have any variables.
    pub fn coefficients(&self, f: &Polynomial) -> Result<Polynomial, RurError> {
        let Some(modulus) = &self.integer else {
            return Ok(if f.variables() == 2 { self.truncated(f) } else { f.clone() });
        };
        let balanced = f.map_coefficients(Number::balanced);
        let fractions: Option<Vec<_>> = balanced.coefficients().iter().map(Number::as_fraction).collect();
        let denominator = IBig::from(
            crate::number::integer::common_denominator(fractions.ok_or(RurError::NotInvertible)?.into_iter()).1,
        );
        let unit = primes::power_mod(&denominator, &IBig::NEG_ONE, &dashu_base::UnsignedAbs::unsigned_abs(modulus))
            .ok_or(RurError::NotInvertible)?;
        Ok(self.truncated(&balanced.scaled(&denominator.into()).scaled(&Number::Integer(unit.into()))))
    }

    pub fn element(&self, f: &Polynomial) -> Result<Polynomial, RurError> {
        Ok(self.reduced(&self.coefficients(f)?))
    }

    /// For a polynomial whose coefficients are integers if there is a prime.
    pub fn reduced(&self, f: &Polynomial) -> Polynomial {
        job::poll();
        let Some(modulus) = &self.integer else { return self.truncated(&remainder(&self.truncated(f), &self.q)) };
        let (mut rest, q) = (f.to_dense(0), self.q.to_dense(0));
        while let Some(top) = (rest.len() >= q.len()).then(|| rest.pop()).flatten() {
            let (digit, shift) = (Number::Integer(top.floor().rem_euclid(modulus).into()), rest.len() + 1 - q.len());
            rest[shift..].iter_mut().zip(&q).for_each(|(c, m)| c.subtract_product(&digit, m));
        }
        self.truncated(&Polynomial::from_dense(2, 0, &rest))
    }

    pub fn times(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        if a.involves(1) || b.involves(1) {
            return self.reduced(&a.times(b));
        }
        self.reduced(&Polynomial::from_dense(2, 0, &dense::product(&a.to_dense(0), &b.to_dense(0))))
    }

    /// By Euclid's algorithm over the residue field, which is the quickest way, and Newton's method from there.
    pub fn inverse(&self, a: &Polynomial) -> Option<Polynomial> {
        let residue = |f: &Polynomial| match &self.modulus {
            Modulus::Power(prime, _) => {
                Some(f.scaled(&Number::Modular { value: 1, modulus: prime.try_into().ok()? }).to_dense(0))
            }
            _ => Some(f.filter(|e| e[1] == 0).to_dense(0)),
        };
        let first = dense::inverse_modulo(&residue(a)?, &residue(&self.q)?)?;
        let (mut inverse, mut right) = (
            Polynomial::from_dense(
                2,
                0,
                &first
                    .iter()
                    .map(|c| if self.integer.is_some() { c.balanced() } else { c.clone() })
                    .collect::<Vec<_>>(),
            ),
            1,
        );
        loop {
            let coarser = match &self.modulus {
                Modulus::Power(prime, exponent) if right < *exponent => {
                    Modulus::Power(prime.clone(), (2 * right).min(*exponent))
                }
                Modulus::Series(order) if (right as i64) < *order => Modulus::Series((2 * right as i64).min(*order)),
                _ => return Some(self.truncated(&inverse)),
            };
            let algebra = Algebra::new(&self.q, &coarser).ok()?;
            let defect = constant(Number::from_i64(2)).minus(&algebra.times(&algebra.truncated(a), &inverse));
            (inverse, right) = (algebra.times(&inverse, &defect), 2 * right);
        }
    }

    /// The values of polynomials in the unknowns and then t.
    pub fn values(&self, system: &System, point: &[Polynomial]) -> Result<Vec<Polynomial>, RurError> {
        system.equations.iter().for_each(Polynomial::check_degree);
        let equations =
            system.equations.iter().map(|f| if self.integer.is_some() { self.coefficients(f) } else { Ok(f.clone()) });
        let system = System::new(system.variables, equations.collect::<Result<Vec<_>, _>>()?);
        let images = [point, &[Polynomial::variable(2, 1)]].concat();
        Ok(system.composed_with(&images, 2, |a, b| self.times(a, b)).iter().map(|f| self.reduced(f)).collect())
    }

    /// The solutions of a square system for several right sides, which are its last columns. `None` if it is singular.
    pub fn solve(&self, mut rows: Vec<Vec<Polynomial>>) -> Option<Vec<Vec<Polynomial>>> {
        if let Some(roots) = &self.roots {
            return self.solve_at(roots, &rows);
        }
        let (n, mut random) = (rows.len(), Seed::default().random());
        for k in 0..n {
            // An entry may vanish at some roots and not at others, and then only a combination of rows is a pivot.
            let mut pivot = (k..n).find_map(|i| Some((i, self.inverse(&rows[i][k])?)));
            for _ in 0..PIVOT_ATTEMPTS {
                if pivot.is_some() || rows[k + 1..].iter().all(|row| row[k].is_zero()) {
                    break;
                }
                let mut combined = rows[k].clone();
                for row in &rows[k + 1..] {
                    let factor = unknown()
                        .scaled(&Number::from_i64(random.random_range(0..3)))
                        .plus(&constant(Number::from_i64(random.random_range(0..7))));
                    combined.iter_mut().zip(row).for_each(|(sum, x)| *sum = self.reduced(&sum.plus(&factor.times(x))));
                }
                pivot = self.inverse(&combined[k]).map(|unit| (k, unit));
                rows[k] = if pivot.is_some() { combined } else { std::mem::take(&mut rows[k]) };
            }
            let (i, unit) = pivot?;
            rows.swap(k, i);
            let source: Vec<Polynomial> = rows[k].iter().map(|x| self.times(x, &unit)).collect();
            rows.par_iter_mut().for_each(job::carried(|row: &mut Vec<Polynomial>| {
                let factor = row[k].clone();
                let pairs = row.iter_mut().zip(&source).skip(k).filter(|(_, y)| !factor.is_zero() && !y.is_zero());
                pairs.for_each(|(x, y)| *x = self.truncated(&x.minus(&self.times(&factor, y))));
            }));
            rows[k] = source;
        }
        Some((n..rows.first().map_or(0, Vec::len)).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect())
    }

    /// In floats: at each root of q in parallel, and then by interpolation.
    fn solve_at(&self, roots: &[Number], rows: &[Vec<Polynomial>]) -> Option<Vec<Vec<Polynomial>>> {
        let (n, bits) = (rows.len(), self.q.domain().precision()?);
        let at = |root: &Number| {
            let values =
                Matrix::from_rows(rows[0].len(), rows).map(|f| dense::evaluate(&f.to_dense(0), root).to_float(bits));
            let square = Matrix::from_fn(n, n, |i, j| values[(i, j)].clone());
            let size = square.entries().iter().map(Number::magnitude).fold(0.0, f64::max);
            let elimination = Some(Elimination::above(square, size - 0.75 * bits as f64))
                .filter(|elimination| elimination.rank() == n)?;
            Some((n..values.columns()).flat_map(|j| elimination.solve(&mut values.column(j))).collect())
        };
        let solutions = interpolated(roots, &job::try_parallel_map(roots, at)?)?.1;
        Some(solutions.chunks(n).map(<[Polynomial]>::to_vec).collect())
    }

    /// The polynomial of `u`, and each of `values` as a polynomial in `u`: the same points with another primitive element.
    pub fn in_powers_of(&self, u: &Polynomial, values: &[Polynomial]) -> Option<(Polynomial, Vec<Polynomial>)> {
        if let Some(roots) = &self.roots {
            let at = |f: &Polynomial, root: &Number| dense::evaluate(&f.to_dense(0), root);
            let points: Vec<Vec<Number>> =
                job::parallel_map(roots, |root| values.iter().map(|f| at(f, root)).collect());
            return interpolated(&roots.iter().map(|root| at(u, root)).collect::<Vec<_>>(), &points);
        }
        let (d, one) = (self.degree(), self.reduced(&constant(Number::one())));
        let powers: Vec<Polynomial> =
            std::iter::successors(Some(one), |power| Some(self.times(power, u))).take(d + 1).collect();
        let columns: Vec<_> = powers.iter().chain(values).map(|f| f.coefficients_in(0)).collect();
        let row = |k: i64| {
            columns.iter().map(|column| column.get(&k).cloned().unwrap_or_else(|| Polynomial::zero(2))).collect()
        };
        let combined =
            |c: Vec<Polynomial>| Polynomial::sum(2, c.iter().zip(0..).map(|(c, k)| c.times(&unknown().power(k))));
        let mut all: Vec<Polynomial> =
            self.solve((0..d as i64).map(row).collect())?.into_iter().map(combined).collect();
        let lower = all.remove(0);
        Some((self.truncated(&unknown().power(d as u64).minus(&lower)), all))
    }
}

/// The monic polynomial with these roots, and for each coordinate the one with these values there. `None` if two roots coincide.
pub fn interpolated(nodes: &[Number], values: &[Vec<Number>]) -> Option<(Polynomial, Vec<Polynomial>)> {
    let weighted = |i: usize| {
        let gaps = nodes.iter().enumerate().filter(|(k, _)| *k != i).map(|(_, other)| nodes[i].minus(other));
        let is_noise = |gap: &Number| {
            gap.precision().is_some_and(|bits| gap.magnitude() < nodes[i].magnitude().max(0.0) - 0.75 * bits as f64)
        };
        let weight = gaps
            .map(|gap| (!is_noise(&gap)).then_some(gap))
            .try_fold(Number::one(), |product, gap| Some(product.times(&gap?)))?
            .inverse()?;
        Some(values[i].iter().map(|z| z.times(&weight)).collect())
    };
    let (q, sums) =
        interpolation_sums(nodes, &job::parallel_range(nodes.len(), weighted).into_iter().collect::<Option<Vec<_>>>()?);
    Some((Polynomial::from_dense(2, 0, &q), sums.iter().map(|sum| Polynomial::from_dense(2, 0, sum)).collect()))
}
