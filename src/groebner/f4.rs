//! Gröbner bases modulo a prime (Faugère, "A New Efficient Algorithm for Computing Gröbner Bases
//! (F4)"), with the criteria of Gebauer and Möller, "On an Installation of Buchberger's Algorithm".

use super::matrix::{Macaulay, Row};
use super::monomials::{Monomial, Monomials};
use crate::job::{self, Budget, Exhausted, Progress, Random};
use crate::poly::MonomialOrder;

/// Exponents with nonzero residues.
pub type Residues = Vec<(Vec<i64>, u64)>;

/// The work of trying the criteria on one pair, and the least work of a step.
const CANDIDATE_WORK: usize = 200;
const STEP_WORK: f64 = 5e3;

struct CriticalPair {
    members: [usize; 2],
    lcm: Monomial,
    /// The degree that the pair would have if the input were homogeneous.
    sugar: i64,
}

pub struct F4<'a> {
    pub table: Monomials<'a>,
    pub prime: u64,
    elements: Vec<Row>,
    /// For each element, its sugar less the degree of its leading monomial.
    excess: Vec<i64>,
    /// The elements whose leading monomial no later one divides.
    minimal: Vec<usize>,
    pairs: Vec<CriticalPair>,
    /// The generators that are still to be reduced, with their degrees.
    waiting: Vec<(i64, Row)>,
    /// With this, matrices are reduced by random combinations of their rows. The prime must then be small and random.
    pub random: Option<Random>,
}

impl<'a> F4<'a> {
    /// A basis that has yet to be completed by [`F4::step`].
    pub fn new(generators: &[Residues], variables: usize, order: &'a MonomialOrder, prime: u64) -> Self {
        let (elements, excess, minimal, pairs, waiting) = Default::default();
        let mut this = F4 {
            table: Monomials::new(variables, order),
            prime,
            elements,
            excess,
            minimal,
            pairs,
            waiting,
            random: None,
        };
        let degree = |f: &Residues| f.iter().map(|(e, _)| e.iter().sum::<i64>()).max().unwrap_or(0);
        this.waiting = generators.iter().map(|f| (degree(f), this.row(f))).collect();
        this
    }

    pub fn run(generators: &[Residues], variables: usize, order: &'a MonomialOrder, prime: u64) -> Self {
        let (mut this, progress) = (F4::new(generators, variables, order, prime), Progress::new("pairs", None));
        while !this.is_complete() {
            progress.advance(Budget::without(|budget| this.step(budget)));
        }
        this
    }

    pub fn is_complete(&self) -> bool {
        self.pairs.is_empty() && self.waiting.is_empty()
    }

    /// Reduces the pairs and generators of least sugar, and gives the number of those pairs. If the budget runs out,
    /// the step can be taken again.
    pub fn step(&mut self, budget: &mut Budget) -> Result<usize, Exhausted> {
        let sugars = self.pairs.iter().map(|pair| pair.sugar).chain(self.waiting.iter().map(|f| f.0));
        let Some(sugar) = sugars.min() else { return Ok(0) };
        let (one, mut multiples) = (self.table.insert(&vec![0; self.table.variables]), Vec::new());
        for pair in self.pairs.iter().filter(|pair| pair.sugar == sugar) {
            multiples.extend(pair.members.map(|k| (pair.lcm, self.elements[k].monomials.len(), k)));
        }
        let pairs = multiples.len() / 2;
        multiples.sort_unstable();
        multiples.dedup();
        let mut matrix = Macaulay::new(self.prime);
        for (lcm, _, k) in multiples {
            let multiplier = self.table.combined(lcm, self.elements[k].monomials[0], |x, y| x - y);
            matrix.push(&mut self.table, multiplier, &self.elements[k], true);
        }
        for (_, generator) in self.waiting.iter().filter(|f| f.0 == sugar) {
            matrix.push(&mut self.table, one, generator, false);
        }
        matrix.complete(&mut self.table, &reducers(&self.elements, &self.minimal), budget)?;
        let rows = matrix.new_rows(self.random.as_mut(), budget)?;
        let candidates = rows.len() * (self.minimal.len() + rows.len() / 2);
        budget.afford((CANDIDATE_WORK * candidates + 4 * rows.len() * self.pairs.len()) as f64 + STEP_WORK)?;

        self.pairs.retain(|pair| pair.sugar != sugar);
        self.waiting.retain(|f| f.0 != sugar);
        for row in rows {
            if row.monomials[0] == one {
                (self.elements, self.minimal) = (vec![row], vec![0]);
                (self.pairs, self.waiting) = Default::default();
                break;
            }
            self.insert(row, sugar);
        }
        Ok(pairs)
    }

    fn row(&mut self, f: &Residues) -> Row {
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
        let one = Row { monomials: vec![self.table.insert(&vec![0; self.table.variables])], coefficients: vec![1] };
        let mut matrix = Macaulay::new(self.prime);
        monomials.iter().for_each(|&m| matrix.push(&mut self.table, m, &one, false));
        matrix.complete(&mut self.table, &reducers(&self.elements, &self.minimal), budget)?;
        matrix.normal_forms(budget)
    }

    /// The reduced basis: monic, with the leading term of each element first, in ascending order.
    pub fn reduced(mut self) -> Vec<Residues> {
        let mut leads = self.leads();
        leads.sort_by(|&a, &b| self.table.compare(a, b));
        let tails = Budget::without(|budget| self.normal_forms(&leads, budget));
        let element = |(tail, lead): (Row, Monomial)| {
            let tail = tail.monomials.into_iter().zip(tail.coefficients).map(|(m, c)| (m, self.prime - c));
            [(lead, 1)].into_iter().chain(tail).map(|(m, c)| (self.table.exponent(m).to_vec(), c)).collect()
        };
        tails.into_iter().zip(leads).map(element).collect()
    }
}

/// The short ones first, since they make the least fill.
fn reducers<'r>(elements: &'r [Row], minimal: &[usize]) -> Vec<&'r Row> {
    let mut reducers: Vec<&Row> = minimal.iter().map(|&k| &elements[k]).collect();
    reducers.sort_by_key(|row| row.monomials.len());
    reducers
}
