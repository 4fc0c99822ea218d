//! From points in floats to the exact representation: Newton's method doubles their precision until
//! fractions fit the coefficients, and exact substitution proves the result.

use super::{Rur, RurError};
use crate::algebraic::rational_sums;
use crate::job::Seed;
use crate::linalg::{Elimination, Matrix};
use crate::number::{BigComplex, ComplexDd, Field, Number, labels};
use crate::poly::{Polynomial, Program, System};
use crate::solve::points::{is_small, isolated_points};
use crate::solve::refine_root;
use rand::RngExt;
use rayon::prelude::*;

const FIRST_BITS: usize = 192;

/// Up to this precision, the Jacobian matrix is factored in double-doubles.
const MIXED_BITS: usize = 500;

/// The search for fractions that fit so many points ends at this precision.
pub fn most_bits(system: &System, points: usize) -> usize {
    (64 * points * (system.height() + 8)).clamp(4096, 1 << 18)
}

/// Polynomials with natural exponents, compiled for any kind of float.
pub struct Compiled {
    pub program: Program,
    /// For each polynomial, the register and the coefficient of each term.
    pub rows: Vec<Vec<(usize, Number)>>,
}

impl Compiled {
    pub fn new(variables: usize, polynomials: &[Polynomial]) -> Compiled {
        let (program, registers) =
            Program::new(variables, &polynomials.iter().flat_map(|f| f.terms().map(|(e, _)| e)).collect::<Vec<_>>());
        let mut registers = registers.into_iter().map(|register| register as usize);
        let rows = polynomials
            .iter()
            .map(|f| f.coefficients().iter().zip(&mut registers).map(|(c, r)| (r, c.clone())).collect())
            .collect();
        Compiled { program, rows }
    }

    /// A system and its Jacobian matrix, row after row.
    pub fn with_jacobian(system: &System) -> [Compiled; 2] {
        let (n, equations): (_, Vec<_>) =
            (system.variables, system.equations.iter().map(Polynomial::without_poles).collect());
        let derivatives: Vec<Polynomial> = equations.iter().flat_map(|f| (0..n).map(|j| f.derivative(j))).collect();
        [Compiled::new(n, &equations), Compiled::new(n, &derivatives)]
    }

    fn at<C: Field>(&self, point: &[Number], convert: impl Fn(&Number) -> C) -> Vec<C> {
        let registers = self.program.run([C::one()].into_iter().chain(point.iter().map(&convert)).collect(), C::times);
        let sum = |row: &Vec<(usize, Number)>| {
            row.iter().fold(C::zero(), |sum, (register, c)| sum.plus(&registers[*register].times(&convert(c))))
        };
        self.rows.iter().map(sum).collect()
    }
}

/// A regular root to `bits` bits, relative to its largest coordinate or 1. `None` if Newton's method is slow to converge.
fn newton([values, jacobian]: &[Compiled; 2], start: &[Number], bits: usize) -> Option<Vec<Number>> {
    let (n, m, working) = (start.len(), values.rows.len(), bits + 64);
    let mut x: Vec<Number> = start.iter().map(|x| x.to_float(working)).collect();
    let (size, mut previous, mut fine) = (x.iter().map(Number::magnitude).fold(0.0, f64::max), 0.0, None);
    for round in 0..40 {
        let mut residual: Vec<BigComplex> = values.at(&x, |c| c.to_big(working));
        let update: Vec<BigComplex> = if bits <= MIXED_BITS {
            let elimination =
                Some(Elimination::new(Matrix::from_entries(m, n, jacobian.at(&x, ComplexDd::from_number))))
                    .filter(|e| e.rank() == n)?;
            let update = elimination.solve(&mut residual.iter().map(Field::to_double_double).collect::<Vec<_>>());
            update
                .iter()
                .map(|c| c.to_c64().is_finite().then(|| c.to_number().to_big(working)))
                .collect::<Option<_>>()?
        } else {
            let elimination = fine.get_or_insert_with(|| {
                Elimination::new(Matrix::from_entries(m, n, jacobian.at(&x, |c| c.to_big(bits / 2 + 64))))
            });
            (elimination.rank() == n).then(|| elimination.solve(&mut residual))?
        };
        x.iter_mut().zip(&update).for_each(|(x, update)| *x = x.minus(&update.to_number().to_float(working)));
        let step = update.iter().map(Field::magnitude).fold(f64::MIN, f64::max) - size;
        if step < -(bits as f64) {
            // The rows without a pivot must vanish too.
            let is_solved =
                m == n || values.at(&x, |c| c.to_big(working)).iter().all(|r| r.magnitude() < -(bits as f64) / 2.0);
            return is_solved.then_some(x);
        } else if step > previous - 4.0 && round > 2 || step > -2.0 {
            return None;
        }
        previous = step;
    }
    None
}

/// Each point with `bits` right bits, relative to its largest coordinate or 1; by deflation if it is singular.
pub fn refined(system: &System, points: &[Vec<Number>], bits: usize, seed: Seed) -> Result<Vec<Vec<Number>>, RurError> {
    let compiled = Compiled::with_jacobian(system);
    let refine = |(k, point): (usize, &Vec<Number>)| {
        newton(&compiled, point, bits)
            .or_else(|| Some(refine_root(system, point, bits, seed)?.coordinates))
            .ok_or(RurError::NoRoot(k))
    };
    points.par_iter().enumerate().map(refine).collect::<Vec<_>>().into_iter().collect()
}

/// For each vector, the first that agrees with it to `bits` bits of the largest entry of all.
fn coinciding(vectors: &[Vec<Number>], bits: usize) -> Vec<usize> {
    let offset = Number::exp2(vectors.iter().flatten().map(Number::magnitude).fold(0.0, f64::max).ceil() + 1.0)
        .to_float(bits + 64);
    labels(
        &vectors
            .iter()
            .map(|vector| vector.iter().map(|x| x.to_float(bits + 64).plus(&offset)).collect())
            .collect::<Vec<_>>(),
        bits,
    )
}

fn values_of(form: &[Number], points: &[Vec<Number>]) -> Vec<Number> {
    points
        .iter()
        .map(|point| point.iter().zip(form).fold(Number::zero(), |sum, (x, c)| sum.plus(&x.times(c))))
        .collect()
}

fn separates(form: &[Number], points: &[Vec<Number>], bits: usize) -> bool {
    coinciding(&values_of(form, points).into_iter().map(|u| vec![u]).collect::<Vec<_>>(), bits)
        .into_iter()
        .eq(0..points.len())
}

/// A variable if one separates the points, the last first, and else a form with small coefficients.
fn separating_form(points: &[Vec<Number>], n: usize, bits: usize) -> Vec<Number> {
    let (units, mut random) =
        ((0..n).rev().map(|j| (0..n).map(|k| i64::from(j == k)).collect()), Seed::default().random());
    let others = (2..).map(|k: i64| (0..n).map(|_| random.random_range(-k * k / 4..=k * k / 4)).collect::<Vec<i64>>());
    let mut forms = units.chain(others).map(|form| form.into_iter().map(Number::from_i64).collect::<Vec<_>>());
    forms.find(|form| separates(form, points, bits)).unwrap_or_default()
}

fn reconstruct(
    system: &System,
    points: &[Vec<Number>],
    form: Option<Vec<Number>>,
    most: usize,
    seed: Seed,
) -> Result<Rur, RurError> {
    let given = points.iter().flatten().filter_map(Number::precision).max().unwrap_or(0);
    let (n, mut bits) = (system.variables, (FIRST_BITS + 4 * system.height()).max(given));
    let mut points = refined(system, points, bits, seed)?;
    if let Some((second, &first)) = coinciding(&points, bits - 32).iter().enumerate().find(|(k, first)| k != *first) {
        return Err(RurError::SameRoot(first, second));
    }
    let conjugates = points.iter().map(|point| point.iter().map(Number::conjugate).collect());
    if coinciding(&points.iter().cloned().chain(conjugates).collect::<Vec<_>>(), bits - 32)
        .iter()
        .any(|&first| first >= points.len())
    {
        return Err(RurError::NotConjugate);
    }
    let form = form.unwrap_or_else(|| separating_form(&points, n, bits - 40));
    separates(&form, &points, bits - 40).then_some(()).ok_or(RurError::NotSeparating)?;
    let weight = form.iter().map(Number::magnitude).fold(0.0, f64::max) + (n as f64 + 1.0).log2();
    loop {
        let sizes: Vec<f64> =
            points.iter().map(|point| point.iter().map(Number::magnitude).fold(0.0, f64::max) + weight).collect();
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        if let Some((q, numerators)) =
            rational_sums(&values_of(&form, &points), &sizes, &points, &vec![largest; n], bits)
        {
            let (q, numerators) = (
                Polynomial::from_dense(2, 0, &q),
                numerators.iter().map(|w| Polynomial::from_dense(2, 0, w)).collect::<Vec<_>>(),
            );
            let slope = q.derivative(0);
            let u = Polynomial::sum(2, numerators.iter().zip(&form).map(|(w, c)| w.scaled(c)));
            let is_primitive = u.equals(
                &slope.times(&Polynomial::variable(2, 0)).minus(&q.scaled(&Number::from_i64(points.len() as i64))),
            );
            let rur = Rur::with_denominator(form.clone(), q.clone(), numerators, slope.clone());
            let with_t = system.map(n + 1, |f| f.embedded(n + 1, &(0..n).collect::<Vec<_>>()));
            if is_primitive && q.gcd(&slope).as_constant().is_some() && rur.satisfies(&with_t) {
                return Ok(rur);
            }
        }
        if bits >= most {
            return Err(RurError::NotRational(bits));
        }
        bits *= 2;
        points = refined(system, &points, bits, seed)?;
    }
}

/// The rational component that consists of the roots near these points. The system and the form are rational.
pub fn through_points(
    system: &System,
    points: &[Vec<Number>],
    form: Option<Vec<Number>>,
    seed: Seed,
) -> Result<Rur, RurError> {
    reconstruct(&system.essential(), points, form, most_bits(system, points.len()), seed)
}

/// All roots of a rational system, each once.
pub fn all_roots(system: &System, form: Option<Vec<Number>>, seed: Seed) -> Result<Rur, RurError> {
    let system = system.essential();
    let mut bits = 64;
    loop {
        let found = isolated_points(&system, is_small(&system, system.variables), None, false, bits, seed);
        if found.larger {
            return Err(RurError::Infinite);
        } else if found.failed_paths + found.undecided > 0 {
            return Err(RurError::Incomplete);
        }
        let points: Vec<Vec<Number>> = found.points.into_iter().map(|point| point.0).collect();
        let most = 8 * most_bits(&system, points.len());
        match reconstruct(&system, &points, form.clone(), most, seed) {
            // Roots that are very close need more bits to start from.
            Err(RurError::SameRoot(..) | RurError::NoRoot(_)) if bits < 4096 => bits *= 4,
            Err(RurError::SameRoot(..) | RurError::NoRoot(_)) => return Err(RurError::Incomplete),
            result => return result,
        }
    }
}
