//! Gröbner bases modulo a prime (Faugère, "A New Efficient Algorithm for Computing Gröbner Bases
//! (F4)"), with the criteria of Gebauer and Möller, "On an Installation of Buchberger's Algorithm".

use super::fglm;
use super::matrix::{Matrix, Row};
use super::monomials::{Monomial, Monomials};
use crate::job::{self, Progress};
use crate::poly::MonomialOrder;

/// Exponents with nonzero residues.
pub type Residues = Vec<(Vec<i64>, u64)>;

struct Pair {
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
    pairs: Vec<Pair>,
}

/// The reduced basis: monic, with the leading term of each element first, in ascending order.
pub fn reduced_basis(generators: &[Residues], variables: usize, order: &MonomialOrder, prime: u64) -> Vec<Residues> {
    if !order.is_graded(variables) && generators.len() >= variables {
        let mut graded = F4::run(generators, variables, &MonomialOrder::GRevLex, prime);
        if let Some(basis) = fglm::change_order(&mut graded, order) {
            return basis;
        }
    }
    F4::run(generators, variables, order, prime).reduced()
}

impl<'a> F4<'a> {
    pub fn run(generators: &[Residues], variables: usize, order: &'a MonomialOrder, prime: u64) -> Self {
        let (elements, excess, minimal, pairs) = Default::default();
        let mut this = F4 { table: Monomials::new(variables, order), prime, elements, excess, minimal, pairs };
        let degree = |f: &Residues| f.iter().map(|(e, _)| e.iter().sum::<i64>()).max().unwrap_or(0);
        let mut waiting: Vec<(i64, Row)> = generators.iter().map(|f| (degree(f), this.row(f))).collect();
        let (one, progress) = (this.table.insert(&vec![0; variables]), Progress::new("pairs", None));
        while let Some(sugar) = this.pairs.iter().map(|pair| pair.sugar).chain(waiting.iter().map(|f| f.0)).min() {
            let inputs: Vec<Row> = waiting.extract_if(.., |f| f.0 == sugar).map(|f| f.1).collect();
            let mut multiples = Vec::new();
            for pair in this.pairs.extract_if(.., |pair| pair.sugar == sugar) {
                multiples.extend(pair.members.map(|k| (pair.lcm, this.elements[k].monomials.len(), k)));
                progress.advance(1);
            }
            multiples.sort_unstable();
            multiples.dedup();
            let mut matrix = Matrix::new(prime);
            for (lcm, _, k) in multiples {
                let multiplier = this.table.combined(lcm, this.elements[k].monomials[0], |x, y| x - y);
                matrix.push(&mut this.table, multiplier, &this.elements[k], true);
            }
            inputs.iter().for_each(|f| matrix.push(&mut this.table, one, f, false));
            matrix.complete(&mut this.table, &reducers(&this.elements, &this.minimal));
            for row in matrix.new_rows() {
                if row.monomials[0] == one {
                    return F4 { elements: vec![row], minimal: vec![0], ..this };
                }
                this.insert(row, sugar);
            }
        }
        this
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
                pairs.extend(overlapping.then_some(Pair { members: [k, new], lcm, sugar }));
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

    pub fn normal_forms(&mut self, monomials: &[Monomial]) -> Vec<Row> {
        let one = Row { monomials: vec![self.table.insert(&vec![0; self.table.variables])], coefficients: vec![1] };
        let mut matrix = Matrix::new(self.prime);
        monomials.iter().for_each(|&m| matrix.push(&mut self.table, m, &one, false));
        matrix.complete(&mut self.table, &reducers(&self.elements, &self.minimal));
        matrix.normal_forms()
    }

    fn reduced(mut self) -> Vec<Residues> {
        let mut leads = self.leads();
        leads.sort_by(|&a, &b| self.table.compare(a, b));
        let tails = self.normal_forms(&leads);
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
