//! The polynomials modulo an ideal and a prime, as a vector space on which the variables act.

use super::f4::F4;
use super::matrix::Row;
use super::monomials::Monomial;
use crate::job::{self, Budget, Exhausted};
use crate::linalg::Subspace;
use crate::number::words::{Accumulator, PRODUCT_WORK, Prime};
use indexmap::IndexSet;
use std::ops::Range;

/// Monomials that no leading one divides, starting with 1. Each but that is a variable times an earlier one.
pub struct Staircase {
    pub monomials: IndexSet<Monomial>,
    /// For each but the first, the position of that earlier monomial, and the variable.
    pub parents: Vec<(usize, usize)>,
    /// The product of each monomial with each variable.
    pub multiples: Vec<Monomial>,
}

impl Staircase {
    /// Those whose exponents are `wanted`, if they are at most `limit`. Variable j is written as its power `weights[j]`.
    pub fn new(
        basis: &mut F4,
        weights: &[i64],
        wanted: &dyn Fn(&[i64]) -> bool,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Staircase, Exhausted> {
        let (n, leads, table) = (weights.len(), basis.leads(), &mut basis.table);
        let power = |j: usize| (0..n).map(|k| if j == k { weights[j] } else { 0 }).collect::<Vec<_>>();
        let variables: Vec<Monomial> = (0..n).map(|j| table.insert(&power(j))).collect();
        let mut monomials = IndexSet::from([table.insert(&vec![0; n])]);
        let (mut parents, mut multiples, mut position) = (Vec::new(), Vec::new(), 0);
        while let Some(&monomial) = monomials.get_index(position) {
            job::poll();
            budget.afford((n * (60 + leads.len())) as f64)?;
            for (j, &variable) in variables.iter().enumerate() {
                let product = table.product(monomial, variable);
                multiples.push(product);
                if !monomials.contains(&product)
                    && wanted(table.exponent(product))
                    && !leads.iter().any(|&lead| table.divides(lead, product))
                {
                    monomials.insert(product);
                    parents.push((position, j));
                }
            }
            if monomials.len() > limit {
                return Err(Exhausted);
            }
            position += 1;
        }
        Ok(Staircase { monomials, parents, multiples })
    }
}

/// Points over a field that the first variable generates, or else over the prime field.
pub struct PointSet {
    /// A sum of common eigenvectors of all variables, one at each point.
    pub start: Vec<u64>,
    pub count: usize,
    /// That of the field.
    pub degree: usize,
}

/// Commuting matrices, one for each variable.
pub struct Multiplication {
    pub prime: Prime,
    pub variables: usize,
    /// The length of a product. It is above the dimension if products leave the space.
    pub width: usize,
    /// For each vector of the basis and each variable their product, with positions in the place of monomials.
    products: Vec<Row>,
}

impl Multiplication {
    pub fn on(staircase: &Staircase, basis: &mut F4, budget: &mut Budget) -> Result<Multiplication, Exhausted> {
        let distinct: IndexSet<Monomial> = staircase.multiples.iter().copied().collect();
        let mut forms = basis.normal_forms(&distinct.iter().copied().collect::<Vec<_>>(), budget)?;
        let mut positions = staircase.monomials.clone();
        for form in &mut forms {
            budget.afford(20.0 * form.monomials.len() as f64)?;
            form.monomials.iter_mut().for_each(|m| *m = positions.insert_full(*m).0 as Monomial);
        }
        let products = staircase.multiples.iter().filter_map(|m| Some(forms[distinct.get_index_of(m)?].clone()));
        let (prime, variables) = (basis.prime, basis.table.variables);
        Ok(Multiplication { prime, variables, width: positions.len(), products: products.collect() })
    }

    pub fn zero(variables: usize, prime: Prime) -> Multiplication {
        Multiplication { prime, variables, width: 0, products: Vec::new() }
    }

    pub fn dimension(&self) -> usize {
        self.products.len() / self.variables.max(1)
    }

    /// The work of multiplying one vector by every variable.
    pub fn work(&self) -> f64 {
        let entries: usize = self.products.iter().map(|product| product.monomials.len()).sum();
        5.0 * PRODUCT_WORK * entries as f64 + (10 * self.variables * self.width) as f64
    }

    /// The sum of some products, each times its factor.
    fn sum<'a>(&self, terms: impl Iterator<Item = (u64, &'a Row)>) -> Vec<u64> {
        job::poll();
        let (mut sums, ceiling) = (vec![0u128; self.width], u128::ceiling(self.prime));
        for (factor, product) in terms.filter(|term| term.0 != 0) {
            for (&position, &entry) in product.monomials.iter().zip(&product.coefficients) {
                sums[position as usize] = sums[position as usize].plus_product(factor, entry, ceiling);
            }
        }
        sums.into_iter().map(|sum| sum.residue(self.prime)).collect()
    }

    pub fn times_variable(&self, vector: &[u64], variable: usize) -> Vec<u64> {
        self.sum(vector.iter().copied().zip(self.products.iter().skip(variable).step_by(self.variables)))
    }

    /// The product of each vector of the basis with a linear form.
    pub fn matrix_of(&self, form: &[u64]) -> Vec<Vec<u64>> {
        self.products.chunks(self.variables).map(|products| self.sum(form.iter().copied().zip(products))).collect()
    }

    /// The monic polynomial q whose roots are the values at some points of the form u with this matrix, and for some variables
    /// the polynomial w with `x = w(u)/q'(u)`. Each lists its coefficients from the constant term on, and each of those has
    /// its coordinates in the field. All is modulo an invariant subspace. `None` if u does not separate the points.
    pub fn parametrization(
        &self,
        points: &PointSet,
        matrix: &[Vec<u64>],
        variables: Range<usize>,
        mut span: Subspace,
    ) -> Option<Vec<Vec<u64>>> {
        let (prime, size) = (self.prime, points.count * points.degree);
        // In the span of these points the powers of u are a basis over the field.
        let (mut basis, mut power) = (Vec::<Vec<u64>>::new(), points.start.clone());
        for k in 0..size {
            let vector = if k % points.degree == 0 { power.clone() } else { self.times_variable(&basis[k - 1], 0) };
            if span.insert(&[vector.clone(), vec![0; k], vec![1]].concat()).is_some() {
                return None;
            }
            basis.push(vector);
            if (k + 1) % points.degree == 0 {
                power = prime.combination(&power, matrix);
            }
        }
        let mut q = span.insert(&[power, vec![0; size], vec![1]].concat())?;
        q.resize(size + points.degree, 0);
        let minus_slope =
            |k: usize| prime.neg(prime.mul(q[k + points.degree], prime.reduce((k / points.degree) as u64 + 1)));
        let scaled = prime.combination(&(0..size).map(minus_slope).collect::<Vec<_>>(), &basis);
        let numerators = variables.map(|j| span.insert(&[self.times_variable(&scaled, j), vec![0; size]].concat()));
        [Some(q)].into_iter().chain(numerators).collect()
    }

    /// On a subspace that the variables keep, with a basis that is the identity at some positions.
    pub fn restricted(
        &self,
        basis: &[Vec<u64>],
        positions: &[usize],
        budget: &mut Budget,
    ) -> Result<Multiplication, Exhausted> {
        budget.afford(basis.len() as f64 * self.work())?;
        let mut products = Vec::new();
        for vector in basis {
            for variable in 0..self.variables {
                let product = self.times_variable(vector, variable);
                let entries = (0..).zip(positions.iter().map(|&position| product[position]));
                let (monomials, coefficients) = entries.filter(|entry: &(Monomial, u64)| entry.1 != 0).unzip();
                products.push(Row { monomials, coefficients });
            }
        }
        Ok(Multiplication { width: basis.len(), products, ..*self })
    }
}
