//! How many points have each multiplicity, and their coordinates as functions of a linear form, modulo a prime.
//!
//! A random linear form t takes another value at each point. So the characteristic polynomial of its matrix has one
//! root for each point, with the multiplicity of that point. The minimal polynomial without one factor for each of
//! some points maps a random vector into the socles of their local rings, on which the variables act as numbers.

use super::quotient::Multiplication;
use super::vectors::{PRODUCT_WORK, Subspace, combination, random_vector};
use crate::job::Random;
use crate::number::{Field, Number, dense};
use crate::poly::{Polynomial, factor::squarefree};

/// The points of one multiplicity.
pub struct Cohort {
    pub multiplicity: usize,
    /// The polynomial whose roots are the values of t there.
    values: Vec<Number>,
}

impl Cohort {
    pub fn points(&self) -> usize {
        self.values.len() - 1
    }
}

pub struct Census {
    pub multiplication: Multiplication,
    /// The matrix of t.
    matrix: Vec<Vec<u64>>,
    minimal_polynomial: Vec<Number>,
    /// By rising multiplicity.
    pub cohorts: Vec<Cohort>,
}

fn numbers(residues: &[u64], modulus: u64) -> Vec<Number> {
    dense::trimmed(residues.iter().map(|&value| Number::Modular { value, modulus }).collect())
}

/// The residues of a polynomial modulo a prime, with zeros up to this length.
fn residues(f: &[Number], length: usize, prime: u64) -> Vec<u64> {
    let residue = |c: &Number| crate::number::integer::residue(&c.balanced().floor(), prime);
    (0..length).map(|k| f.get(k).map_or(0, residue)).collect()
}

/// The factors of the characteristic polynomial that Krylov sequences of random vectors give, each modulo the
/// earlier ones. The first is the minimal polynomial.
fn krylov_factors(matrix: &[Vec<u64>], prime: u64, random: &mut Random) -> Vec<Vec<Number>> {
    let (mut span, mut factors) = (Subspace::new(matrix.len(), prime), Vec::new());
    while span.dimension() < matrix.len() {
        let mut power = random_vector(matrix.len(), prime, random);
        for degree in 0.. {
            if let Some(relation) = span.insert(&[power.clone(), vec![0; degree], vec![1]].concat()) {
                factors.push(numbers(&relation, prime));
                break;
            }
            power = combination(&power, matrix, prime);
        }
        span.forget_records();
    }
    factors
}

impl Census {
    /// The work of [`Census::new`], and about that of [`Census::parametrization`] for all points.
    pub fn work(dimension: usize, variables: usize) -> f64 {
        let size = dimension as f64;
        2.0 * PRODUCT_WORK * size.powi(3) + (200.0 + 40.0 * variables as f64) * size * size + 2e4
    }

    pub fn new(multiplication: Multiplication, random: &mut Random) -> Census {
        let prime = multiplication.prime;
        let matrix = multiplication.matrix_of(&random_vector(multiplication.variables, prime, random));
        let (factors, one) = (krylov_factors(&matrix, prime, random), numbers(&[1], prime));
        let characteristic = factors.iter().fold(one.clone(), |product, factor| dense::product(&product, factor));
        let mut cohorts = Vec::new();
        for (part, multiplicity) in squarefree(&Polynomial::from_dense(1, 0, &characteristic)) {
            cohorts.push(Cohort { multiplicity: multiplicity as usize, values: dense::monic(&part.to_dense(0)) });
        }
        crate::job::sort_by_key(&mut cohorts, |cohort| cohort.multiplicity);
        Census { multiplication, matrix, minimal_polynomial: factors.into_iter().next().unwrap_or(one), cohorts }
    }

    pub fn points(&self) -> usize {
        self.cohorts.iter().map(Cohort::points).sum()
    }

    pub fn simple_points(&self) -> usize {
        self.cohorts.iter().filter(|cohort| cohort.multiplicity == 1).map(Cohort::points).sum()
    }

    /// Whether t generates the local ring of each of these points, so that its Jacobian matrix has corank 1 at most.
    pub fn is_curvilinear(&self, cohort: &Cohort) -> bool {
        let mut rest = self.minimal_polynomial.clone();
        (0..cohort.multiplicity).all(|_| {
            let remainder;
            (rest, remainder) = dense::divide(&rest, &cohort.values);
            remainder.is_empty()
        })
    }

    /// A random sum of common eigenvectors of all variables, one at each of these points.
    fn eigenvectors(&self, cohort: &Cohort, random: &mut Random) -> Vec<u64> {
        let prime = self.multiplication.prime;
        let cofactor = dense::divide(&self.minimal_polynomial, &cohort.values).0;
        let mut powers = vec![random_vector(self.matrix.len(), prime, random)];
        while powers.len() < cofactor.len() {
            powers.push(combination(&powers[powers.len() - 1], &self.matrix, prime));
        }
        combination(&residues(&cofactor, cofactor.len(), prime), &powers, prime)
    }

    /// The monic polynomial q whose roots are the values of a form u at these points, and for each variable the
    /// polynomial w with `x = w(u)/q'(u)`. The constant terms come first. `None` if u does not separate the points.
    pub fn parametrization(&self, cohort: &Cohort, form: &[u64], random: &mut Random) -> Option<Vec<Vec<u64>>> {
        let Multiplication { prime, variables, width, .. } = self.multiplication;
        let (matrix, count) = (self.multiplication.matrix_of(form), cohort.points());
        let start = self.eigenvectors(cohort, random);
        // In the span of these points the powers of u are a basis, in which each variable is a polynomial v(u).
        let (mut span, mut power) = (Subspace::new(width, prime), start.clone());
        for degree in 0..count {
            if span.insert(&[power.clone(), vec![0; degree], vec![1]].concat()).is_some() {
                return None;
            }
            power = combination(&power, &matrix, prime);
        }
        let q = span.insert(&[power, vec![0; count], vec![1]].concat())?;
        let eliminant = numbers(&q, prime);
        let minus_slope = dense::scaled(&dense::derivative(&eliminant), &Number::from_i64(-1));
        let mut polynomials = vec![q];
        for j in 0..variables {
            let minus_v = span.insert(&[self.multiplication.times_variable(&start, j), vec![0; count]].concat())?;
            let w = dense::remainder(&dense::product(&numbers(&minus_v, prime), &minus_slope), &eliminant);
            polynomials.push(residues(&w, count, prime));
        }
        Some(polynomials)
    }
}
