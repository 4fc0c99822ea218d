//! The Macaulay matrices of F4, and their reduction modulo a prime below 2^63.

use super::monomials::{Monomial, Monomials};
use super::vectors::{Accumulator, SMALL_PRIMES};
use crate::job::{self, Budget, Exhausted, Random, limits};
use crate::number::integer::{inverse_mod, multiply_mod};
use rand::RngExt;
use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Rows are reduced this many at a time, which shares the cost of reading each reducer.
const BLOCK: usize = 4;

/// Random combinations are taken of this many rows.
const GROUP: usize = 96;

/// The work of finding the column of one entry, and of sorting one column.
const ENTRY_WORK: usize = 12;
const COLUMN_WORK: usize = 400;

const UNSEEN: u32 = u32::MAX;

/// A polynomial with its terms in descending order.
#[derive(Clone, Default)]
pub struct Row {
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<u64>,
}

struct Sparse<'a> {
    columns: Vec<u32>,
    coefficients: Cow<'a, [u64]>,
}

pub struct Macaulay<'a> {
    prime: u64,
    /// The monomial of each column, and the column of each monomial.
    monomials: Vec<Monomial>,
    columns: Vec<u32>,
    /// For each column, the monic row that starts there.
    pivots: Vec<Option<Sparse<'a>>>,
    rows: Vec<Sparse<'a>>,
    /// The work that is not yet paid for.
    work: AtomicUsize,
}

impl<'a> Macaulay<'a> {
    pub fn new(prime: u64) -> Self {
        let (monomials, columns, pivots, rows, work) = Default::default();
        Macaulay { prime, monomials, columns, pivots, rows, work }
    }

    fn pay(&self, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.charge(self.work.swap(0, Relaxed) as f64)
    }

    fn multiple(&mut self, table: &mut Monomials, multiplier: Monomial, row: &'a Row) -> Sparse<'a> {
        job::poll();
        *self.work.get_mut() += ENTRY_WORK * row.monomials.len();
        let mut column = |&m: &Monomial| {
            let product = table.product(multiplier, m) as usize;
            if product >= self.columns.len() {
                self.columns.resize(2 * table.len(), UNSEEN);
            }
            if self.columns[product] == UNSEEN {
                self.columns[product] = self.monomials.len() as u32;
                self.monomials.push(product as Monomial);
                self.pivots.push(None);
            }
            self.columns[product]
        };
        Sparse {
            columns: row.monomials.iter().map(&mut column).collect(),
            coefficients: Cow::Borrowed(&row.coefficients),
        }
    }

    /// Adds a multiple of a polynomial. One that `may_reduce` is monic, and becomes a pivot if its column has none.
    pub fn push(&mut self, table: &mut Monomials, multiplier: Monomial, row: &'a Row, may_reduce: bool) {
        let row = self.multiple(table, multiplier, row);
        match row.columns.first().map(|&lead| &mut self.pivots[lead as usize]) {
            Some(slot @ None) if may_reduce => *slot = Some(row),
            _ => self.rows.push(row),
        }
    }

    /// Symbolic preprocessing: gives a pivot to each column that a leading monomial divides, and sorts the columns.
    pub fn complete(
        &mut self,
        table: &mut Monomials,
        reducers: &[&'a Row],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (mut next, mut entries) = (0, 0);
        while let Some(&m) = self.monomials.get(next) {
            if self.pivots[next].is_none()
                && let Some(reducer) = reducers.iter().find(|g| table.divides(g.monomials[0], m))
            {
                entries += reducer.monomials.len();
                limits::MATRIX_ENTRIES.check(entries as f64);
                let multiplier = table.combined(m, reducer.monomials[0], |x, y| x - y);
                self.pivots[next] = Some(self.multiple(table, multiplier, reducer));
            }
            next += 1;
            *self.work.get_mut() += COLUMN_WORK + reducers.len() / 2;
            self.pay(budget)?;
        }
        let mut sorted: Vec<usize> = (0..self.monomials.len()).collect();
        sorted.sort_unstable_by(|&a, &b| table.compare(self.monomials[b], self.monomials[a]));
        let mut places = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(&old, new)| places[old] = new);
        for row in self.pivots.iter_mut().flatten().chain(&mut self.rows) {
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        self.monomials = sorted.iter().map(|&old| self.monomials[old]).collect();
        self.pivots = sorted.iter().map(|&old| self.pivots[old].take()).collect();
        Ok(())
    }

    /// At most `N` rows, reduced by the pivots in all but their first `kept` terms.
    fn reduced<const N: usize>(&self, rows: &[Sparse], kept: usize) -> Vec<Sparse<'a>> {
        match self.prime {
            ..SMALL_PRIMES => self.reduced_in::<u64, N>(rows, kept),
            _ => self.reduced_in::<u128, N>(rows, kept),
        }
    }

    fn reduced_in<A: Accumulator, const N: usize>(&self, rows: &[Sparse], kept: usize) -> Vec<Sparse<'a>> {
        job::poll();
        let (prime, width) = (self.prime, self.pivots.len());
        let start = rows.iter().filter_map(|row| row.columns.get(kept)).min().map_or(width, |&c| c as usize);
        let (mut dense, ceiling) = (vec![[A::default(); N]; width - start], A::ceiling(prime));
        let mut results: Vec<(Vec<u32>, Vec<u64>)> = Vec::new();
        for (lane, row) in rows.iter().enumerate() {
            results.push((row.columns[..kept].to_vec(), row.coefficients[..kept].to_vec()));
            let terms = row.columns.iter().zip(&*row.coefficients).skip(kept);
            terms.for_each(|(&column, &c)| dense[column as usize - start][lane] = c.into());
        }
        let mut work = 2 * dense.len();
        job::vectorized!(for column in start..width {
            if dense[column - start] == [A::default(); N] {
                continue;
            }
            let values = dense[column - start].map(|sum| sum.residue(prime));
            let Some(pivot) = &self.pivots[column] else {
                for (result, value) in results.iter_mut().zip(values).filter(|(_, value)| *value != 0) {
                    result.0.push(column as u32);
                    result.1.push(value);
                }
                continue;
            };
            if values != [0; N] {
                work += 20 + pivot.columns.len();
                let factors = values.map(|value| prime - value);
                for (&target, &c) in pivot.columns[1..].iter().zip(&pivot.coefficients[1..]) {
                    let sums = &mut dense[target as usize - start];
                    for lane in 0..N {
                        sums[lane] = sums[lane].plus_product(factors[lane], c, ceiling);
                    }
                }
            }
        });
        self.work.fetch_add(work, Relaxed);
        results
            .into_iter()
            .map(|(columns, coefficients)| Sparse { columns, coefficients: coefficients.into() })
            .collect()
    }

    fn all_reduced(&self, rows: &[Sparse]) -> Vec<Sparse<'a>> {
        job::parallel_flat_map(&rows.chunks(BLOCK).collect::<Vec<_>>(), |block| self.reduced::<BLOCK>(block, 0))
    }

    fn polynomial(&self, row: &Sparse) -> Row {
        let monomials = row.columns.iter().map(|&column| self.monomials[column as usize]).collect();
        Row { monomials, coefficients: row.coefficients.to_vec() }
    }

    /// The normal form of each row that is no pivot.
    pub fn normal_forms(self, budget: &mut Budget) -> Result<Vec<Row>, Exhausted> {
        let mut forms = Vec::new();
        for batch in self.rows.chunks(64 * BLOCK) {
            forms.extend(self.all_reduced(batch).iter().map(|row| self.polynomial(row)));
            self.pay(budget)?;
        }
        Ok(forms)
    }

    /// Makes pivots of reduced rows, and adds their columns to `leads`. Says for each whether it was new.
    fn admit(&mut self, rows: Vec<Sparse<'a>>, leads: &mut Vec<usize>) -> Vec<bool> {
        let (known, mut are_new) = (leads.len(), Vec::new());
        for mut row in rows {
            if leads.len() > known && !row.columns.is_empty() {
                row = self.reduced::<1>(&[row], 0).swap_remove(0);
            }
            are_new.push(!row.columns.is_empty());
            if let Some(unit) = row.coefficients.first().and_then(|&c| inverse_mod(c, self.prime)) {
                row.coefficients.to_mut().iter_mut().for_each(|c| *c = multiply_mod(*c, unit, self.prime));
                let lead = row.columns[0] as usize;
                leads.push(lead);
                self.pivots[lead] = Some(row);
            }
        }
        are_new
    }

    /// A block of random combinations of some rows, for a small prime.
    fn combinations(&self, rows: &[Sparse], random: &mut Random) -> Vec<Sparse<'a>> {
        let (mut sums, ceiling) = (vec![[0u64; BLOCK]; self.pivots.len()], u64::ceiling(self.prime));
        for row in rows {
            let factors: [u64; BLOCK] = std::array::from_fn(|_| random.random_range(1..self.prime));
            job::vectorized!(for (&column, &c) in row.columns.iter().zip(&*row.coefficients) {
                let sums = &mut sums[column as usize];
                for lane in 0..BLOCK {
                    sums[lane] = sums[lane].plus_product(factors[lane], c, ceiling);
                }
            });
        }
        self.work.fetch_add(8 * sums.len() + rows.iter().map(|row| row.columns.len()).sum::<usize>(), Relaxed);
        let combination = |lane: usize| {
            let terms = (0..).zip(&sums).filter(|(_, sums)| sums[lane] != 0);
            let (columns, coefficients): (_, Vec<u64>) =
                terms.map(|(column, sums)| (column, sums[lane].residue(self.prime))).unzip();
            Sparse { columns, coefficients: coefficients.into() }
        };
        (0..BLOCK).map(combination).collect()
    }

    /// The rows of the reduced echelon form that start in new columns, the largest first.
    ///
    /// Most rows reduce to zero. With `random`, for a small prime, random combinations stand for each group of them until one of
    /// those does; that misses a new row about once in as many times as the prime is large.
    pub fn new_rows(mut self, random: Option<&mut Random>, budget: &mut Budget) -> Result<Vec<Row>, Exhausted> {
        let (mut leads, rows) = (Vec::new(), std::mem::take(&mut self.rows));
        if let Some(random) = random.filter(|_| rows.len() > GROUP) {
            for groups in rows.chunks(2 * GROUP) {
                let mut open: Vec<&[Sparse]> = groups.chunks(GROUP).collect();
                while !open.is_empty() {
                    let blocks: Vec<Sparse> = open.iter().flat_map(|group| self.combinations(group, random)).collect();
                    let are_new = self.admit(self.all_reduced(&blocks), &mut leads);
                    let mut blocks = are_new.chunks(BLOCK);
                    open.retain(|_| blocks.next().is_some_and(|block| !block.contains(&false)));
                    self.pay(budget)?;
                }
            }
        } else {
            for batch in rows.chunks(16 * BLOCK) {
                self.admit(self.all_reduced(batch), &mut leads);
                self.pay(budget)?;
            }
        }
        leads.sort_unstable();
        for &lead in leads.iter().rev() {
            let row = self.pivots[lead].take();
            self.pivots[lead] = self.reduced::<1>(row.as_slice(), 1).pop();
        }
        self.pay(budget)?;
        Ok(leads.iter().filter_map(|&lead| self.pivots[lead].as_ref()).map(|row| self.polynomial(row)).collect())
    }
}
