//! Gröbner bases modulo a prime (Faugère, "A New Efficient Algorithm for Computing Gröbner Bases
//! (F4)"), with the criteria of Gebauer and Möller, "On an Installation of Buchberger's Algorithm".

use super::matrix::{Macaulay, Row};
use super::monomials::{Monomial, Monomials};
use crate::job::{self, Budget, Exhausted, Progress, Random};
use crate::number::words::Prime;
use crate::poly::MonomialOrder;

/// Exponents with nonzero residues.
pub type Residues = Vec<(Vec<i64>, u64)>;

/// The work of trying the criteria on one pair, and the least work of a step.
const CANDIDATE_WORK: usize = 200;
const STEP_WORK: f64 = 5e3;

#[derive(Clone)]
struct CriticalPair {
    members: [usize; 2],
    lcm: Monomial,
    /// The degree that the pair would have if the input were homogeneous.
    sugar: i64,
}

/// How the rows of each matrix are reduced.
pub enum RowChoice<'a> {
    /// By random combinations, where that is quicker.
    Combined(&'a mut Random),
    /// One by one. The matrices are kept, with the rows that were new.
    Recorded(&'a mut Vec<Macaulay>),
}

#[derive(Clone)]
pub struct F4<'a> {
    pub table: Monomials<'a>,
    pub prime: Prime,
    /// The generators, and then the monic elements in the order in which they were found.
    pub elements: Vec<Row>,
    /// For each element, its sugar less the degree of its leading monomial.
    excess: Vec<i64>,
    /// The elements whose leading monomial no later one divides.
    minimal: Vec<usize>,
    pairs: Vec<CriticalPair>,
    /// The generators that are still to be reduced, after their degrees.
    waiting: Vec<(i64, usize)>,
}

impl<'a> F4<'a> {
    /// A basis that has yet to be completed by [`F4::step`].
    pub fn new(generators: &[Residues], variables: usize, order: &'a MonomialOrder, prime: Prime) -> Self {
        let degree = |f: &Residues| f.iter().map(|(e, _)| e.iter().sum::<i64>()).max().unwrap_or(0);
        let (waiting, excess) = (generators.iter().map(degree).zip(0..).collect(), vec![0; generators.len()]);
        let (elements, minimal, pairs) = Default::default();
        let mut this = F4 { table: Monomials::new(variables, order), prime, elements, excess, minimal, pairs, waiting };
        this.elements = generators.iter().map(|f| this.row(f)).collect();
        this
    }

    pub fn completed(mut self, choice: &mut RowChoice) -> Self {
        let progress = Progress::new("pairs", None);
        while !self.is_complete() {
            progress.advance(Budget::without(|budget| self.step(choice, budget)));
        }
        self
    }

    pub fn is_complete(&self) -> bool {
        self.pairs.is_empty() && self.waiting.is_empty()
    }

    /// Reduces the pairs and generators of least sugar, and gives the number of those pairs. If the budget runs out,
    /// the step can be taken again.
    pub fn step(&mut self, choice: &mut RowChoice, budget: &mut Budget) -> Result<usize, Exhausted> {
        let sugars = self.pairs.iter().map(|pair| pair.sugar).chain(self.waiting.iter().map(|f| f.0));
        let Some(sugar) = sugars.min() else { return Ok(0) };
        let (one, mut multiples) = (self.table.insert(&vec![0; self.table.variables]), Vec::new());
        for pair in self.pairs.iter().filter(|pair| pair.sugar == sugar) {
            multiples.extend(pair.members.map(|k| (pair.lcm, self.elements[k].monomials.len(), k)));
        }
        let pairs = multiples.len() / 2;
        multiples.sort_unstable();
        multiples.dedup();
        let mut matrix = Macaulay::default();
        for (lcm, _, k) in multiples {
            let multiplier = self.table.combined(lcm, self.elements[k].monomials[0], |x, y| x - y);
            matrix.push(&mut self.table, multiplier, &self.elements, k, true);
        }
        for &(_, generator) in self.waiting.iter().filter(|f| f.0 == sugar) {
            matrix.push(&mut self.table, one, &self.elements, generator, false);
        }
        matrix.complete(&mut self.table, &self.elements, &self.minimal, budget)?;
        let rows = self.new_rows(matrix, choice, budget)?;
        let candidates = rows.len() * (self.minimal.len() + rows.len() / 2);
        budget.afford((CANDIDATE_WORK * candidates + 4 * rows.len() * self.pairs.len()) as f64 + STEP_WORK)?;

        self.pairs.retain(|pair| pair.sugar != sugar);
        self.waiting.retain(|f| f.0 != sugar);
        for row in rows {
            if row.monomials[0] == one {
                (self.minimal, self.pairs, self.waiting) = Default::default();
            }
            self.insert(row, sugar);
        }
        Ok(pairs)
    }

    fn new_rows(
        &self,
        mut matrix: Macaulay,
        choice: &mut RowChoice,
        budget: &mut Budget,
    ) -> Result<Vec<Row>, Exhausted> {
        let (mut reducer, rows) = matrix.modulo(self.prime, &self.elements);
        let are_new = match choice {
            RowChoice::Combined(random) => reducer.insert_span(&rows, random, budget).map(|()| Vec::new())?,
            RowChoice::Recorded(_) => reducer.insert(&rows, budget)?,
        };
        let new = matrix.polynomials(reducer.new_rows(budget)?);
        if let RowChoice::Recorded(matrices) = choice
            && !new.is_empty()
        {
            let mut are_new = are_new.into_iter();
            matrix.rows.retain(|_| are_new.next() == Some(true));
            matrices.push(matrix);
        }
        Ok(new)
    }

    pub fn row(&mut self, f: &Residues) -> Row {
        let mut terms: Vec<(Monomial, u64)> = f.iter().map(|(e, c)| (self.table.insert(e), *c)).collect();
        terms.sort_by(|a, b| self.table.compare(b.0, a.0));
        let (monomials, coefficients) = terms.into_iter().unzip();
        Row { monomials, coefficients }
    }

    /// Adds an element with the pairs that the criteria do not rule out.
    fn insert(&mut self, row: Row, sugar: i64) {
        job::poll();
        let F4 { table, elements, excess, minimal, pairs, .. } = self;
        let (lead, new) = (row.monomials[0], elements.len());
        // In a graded order the true degree is the better guide.
        excess.push(if table.order.is_graded(table.variables) { 0 } else { (sugar - table.degree(lead)).max(0) });
        pairs.retain(|pair| {
            let reaches = |k: usize| {
                let exponents = table.exponent(elements[k].monomials[0]).iter().zip(table.exponent(lead));
                exponents.map(|(x, y)| x.max(y)).eq(table.exponent(pair.lcm))
            };
            !table.divides(lead, pair.lcm) || pair.members.into_iter().any(reaches)
        });
        let mut candidate = |&k: &usize| {
            let lcm = table.combined(lead, elements[k].monomials[0], i64::max);
            (table.degree(lcm), table.degree(lcm) < table.degree(lead) + table.degree(elements[k].monomials[0]), lcm, k)
        };
        let mut candidates: Vec<_> = minimal.iter().map(&mut candidate).collect();
        candidates.sort_unstable();
        let mut kept: Vec<Monomial> = Vec::new();
        for (degree, overlapping, lcm, k) in candidates {
            if !kept.iter().any(|&smaller| table.divides(smaller, lcm)) {
                kept.push(lcm);
                let sugar = degree + excess[k].max(excess[new]);
                pairs.extend(overlapping.then_some(CriticalPair { members: [k, new], lcm, sugar }));
            }
        }
        minimal.retain(|&k| !table.divides(lead, elements[k].monomials[0]));
        minimal.push(new);
        elements.push(row);
    }

    pub fn leads(&self) -> Vec<Monomial> {
        self.minimal.iter().map(|&k| self.elements[k].monomials[0]).collect()
    }

    /// Whether a power of each variable is a leading monomial.
    pub fn is_finite(&self) -> bool {
        let (table, leads) = (&self.table, self.leads());
        (0..table.variables)
            .all(|j| leads.iter().any(|&lead| table.degree(lead) > 0 && table.exponent(lead)[j] == table.degree(lead)))
    }

    /// Whether the ideal holds 1.
    pub fn is_whole(&self) -> bool {
        self.leads().iter().any(|&lead| self.table.degree(lead) == 0)
    }

    pub fn normal_forms(&mut self, monomials: &[Monomial], budget: &mut Budget) -> Result<Vec<Row>, Exhausted> {
        // The polynomial 1 stands after the elements for as long as its multiples are reduced.
        let (one, mut matrix) = (self.elements.len(), Macaulay::default());
        self.elements
            .push(Row { monomials: vec![self.table.insert(&vec![0; self.table.variables])], coefficients: vec![1] });
        monomials.iter().for_each(|&m| matrix.push(&mut self.table, m, &self.elements, one, false));
        let forms = matrix.complete(&mut self.table, &self.elements, &self.minimal, budget).and_then(|()| {
            let (reducer, rows) = matrix.modulo(self.prime, &self.elements);
            Ok(matrix.polynomials(reducer.normal_forms(&rows, budget)?))
        });
        self.elements.pop();
        forms
    }

    /// The reduced basis: monic, with the leading term of each element first, in ascending order.
    pub fn reduced(mut self) -> Vec<Residues> {
        let mut leads = self.leads();
        leads.sort_by(|&a, &b| self.table.compare(a, b));
        let tails = Budget::without(|budget| self.normal_forms(&leads, budget));
        let element = |(tail, lead): (Row, Monomial)| {
            let tail = tail.monomials.into_iter().zip(tail.coefficients).map(|(m, c)| (m, self.prime.neg(c)));
            [(lead, 1)].into_iter().chain(tail).map(|(m, c)| (self.table.exponent(m).to_vec(), c)).collect()
        };
        tails.into_iter().zip(leads).map(element).collect()
    }
}
