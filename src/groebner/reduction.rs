//! The reduction of a sparse matrix modulo a prime below 2^63, by rows that are already in echelon form.

use crate::job::{self, Budget, Exhausted, Random};
use crate::number::words::{Accumulator, Prime};
use rand::RngExt;
use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Rows are reduced this many at a time, which shares the cost of reading each reducer.
const BLOCK: usize = 8;

/// The least and the most rows of a group. Only those above the least are combined at random.
const GROUPS: [usize; 2] = [4 * BLOCK, 1024];

/// A new row is missed with a chance of 2 to minus this power.
const CERTAINTY_BITS: u32 = 64;

#[derive(Clone, Default)]
pub struct Sparse<'a> {
    pub columns: Cow<'a, [u32]>,
    pub coefficients: Cow<'a, [u64]>,
}

pub struct Reducer<'a> {
    prime: Prime,
    /// For each column, the monic row that starts there.
    pivots: Vec<Option<Sparse<'a>>>,
    /// The columns that have got their pivots from other rows.
    leads: Vec<usize>,
    /// The work that is not yet paid for.
    work: AtomicUsize,
}

impl<'a> Reducer<'a> {
    pub fn new(prime: Prime, pivots: Vec<Option<Sparse<'a>>>) -> Self {
        Reducer { prime, pivots, leads: Vec::new(), work: AtomicUsize::new(0) }
    }

    fn pay(&self, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.charge(self.work.swap(0, Relaxed) as f64)
    }

    /// `N` sums of multiples of rows, reduced by the pivots. Each row has a factor for each sum.
    fn reduced<const N: usize>(&self, terms: &[(&Sparse, [u64; N])]) -> [Sparse<'a>; N] {
        if self.prime.is_small() { self.reduced_in::<u64, N>(terms) } else { self.reduced_in::<u128, N>(terms) }
    }

    fn reduced_in<A: Accumulator, const N: usize>(&self, terms: &[(&Sparse, [u64; N])]) -> [Sparse<'a>; N] {
        #[inline(always)]
        fn add<A: Accumulator, const N: usize>(
            dense: &mut [[A; N]],
            start: usize,
            row: &Sparse,
            factors: [u64; N],
            ceiling: A,
        ) {
            for (&column, &c) in row.columns.iter().zip(&*row.coefficients) {
                let sums = &mut dense[(column as usize).wrapping_sub(start)];
                for lane in 0..N {
                    sums[lane] = sums[lane].plus_product(factors[lane], c, ceiling);
                }
            }
        }
        job::poll();
        let (prime, width) = (self.prime, self.pivots.len());
        let start = terms.iter().filter_map(|(row, _)| row.columns.first()).min().map_or(width, |&c| c as usize);
        let (mut dense, ceiling) = (vec![[A::default(); N]; width - start], A::ceiling(prime));
        let (mut results, mut work): ([Sparse; N], _) = (std::array::from_fn(|_| Sparse::default()), 2 * dense.len());
        job::vectorized!([prime, ceiling, start] => {
            for &(row, factors) in terms {
                work += row.columns.len();
                add(&mut dense, start, row, factors, ceiling);
            }
            for column in start..width {
                if dense[column - start] == [A::default(); N] {
                    continue;
                }
                let values = dense[column - start].map(|sum| sum.residue(prime));
                let Some(pivot) = &self.pivots[column] else {
                    for (result, value) in results.iter_mut().zip(values).filter(|(_, value)| *value != 0) {
                        result.columns.to_mut().push(column as u32);
                        result.coefficients.to_mut().push(value);
                    }
                    continue;
                };
                if values != [0; N] {
                    work += 20 + pivot.columns.len();
                    add(&mut dense, start, pivot, values.map(|value| prime.value - value), ceiling);
                }
            }
        });
        self.work.fetch_add(work * (4 + N) / 8, Relaxed);
        results
    }

    fn all_reduced(&self, rows: &[Sparse]) -> Vec<Sparse<'a>> {
        job::parallel_flat_map(&rows.chunks(BLOCK).collect::<Vec<_>>(), |block| {
            let terms: Vec<_> =
                block.iter().zip(0..).map(|(row, k)| (row, std::array::from_fn(|lane| u64::from(lane == k)))).collect();
            self.reduced::<BLOCK>(&terms).into_iter().take(block.len())
        })
    }

    pub fn normal_forms(&self, rows: &[Sparse], budget: &mut Budget) -> Result<Vec<Sparse<'a>>, Exhausted> {
        let mut forms = Vec::new();
        for batch in rows.chunks(32 * BLOCK) {
            forms.extend(self.all_reduced(batch));
            self.pay(budget)?;
        }
        Ok(forms)
    }

    /// Makes pivots of reduced rows. Says for each whether it was new.
    fn admit(&mut self, rows: Vec<Sparse<'a>>) -> Vec<bool> {
        let (known, mut are_new) = (self.leads.len(), Vec::new());
        for mut row in rows {
            if self.leads.len() > known && row.columns.iter().any(|&column| self.pivots[column as usize].is_some()) {
                [row] = self.reduced(&[(&row, [1])]);
            }
            are_new.push(!row.columns.is_empty());
            if let Some(&lead) = row.columns.first() {
                row.coefficients = self.prime.scaled(&row.coefficients, self.prime.inv(row.coefficients[0])).into();
                self.leads.push(lead as usize);
                self.pivots[lead as usize] = Some(row);
            }
        }
        are_new
    }

    /// Takes in rows. Says for each whether it was independent of the pivots and the rows before it.
    pub fn insert(&mut self, rows: &[Sparse], budget: &mut Budget) -> Result<Vec<bool>, Exhausted> {
        let mut are_new = Vec::new();
        for batch in rows.chunks(GROUPS[0]) {
            are_new.extend(self.admit(self.all_reduced(batch)));
            self.pay(budget)?;
        }
        Ok(are_new)
    }

    /// Takes in random combinations of rows, until so many in a row reduce to zero that none can be expected not to.
    fn insert_combinations(
        &mut self,
        rows: &[Sparse],
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (known, mut zeros) = (self.leads.len(), 0);
        while zeros * (self.prime.bits() - 1) < CERTAINTY_BITS {
            let mut factors = || std::array::from_fn(|_| random.random_range(0..self.prime.value));
            let blocks: Vec<Vec<_>> = (0..=(self.leads.len() - known) / (3 * BLOCK))
                .map(|_| rows.iter().map(|row| (row, factors())).collect())
                .collect();
            for is_new in self.admit(job::parallel_flat_map(&blocks, |terms| self.reduced::<BLOCK>(terms))) {
                zeros = if is_new { 0 } else { zeros + 1 };
            }
            self.pay(budget)?;
        }
        Ok(())
    }

    /// Takes in the span of rows. Where most of them reduce to zero, ever larger groups are combined at random.
    pub fn insert_span(
        &mut self,
        mut rows: &[Sparse],
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (mut size, needed) = (GROUPS[0], CERTAINTY_BITS.div_ceil(self.prime.bits() - 1) as usize);
        while !rows.is_empty() {
            let (known, group);
            ((group, rows), known) = (rows.split_at(size.min(rows.len())), self.leads.len());
            if group.len() > GROUPS[0].max(2 * needed) {
                self.insert_combinations(group, random, budget)?;
            } else {
                self.insert(group, budget)?;
            }
            size = if 2 * (self.leads.len() - known) < size { GROUPS[1].min(2 * size) } else { GROUPS[0] };
        }
        Ok(())
    }

    /// The rows of the reduced echelon form that start in new columns, the largest first.
    pub fn new_rows(mut self, budget: &mut Budget) -> Result<Vec<Sparse<'a>>, Exhausted> {
        let mut leads = std::mem::take(&mut self.leads);
        leads.sort_unstable();
        for block in leads.rchunks(BLOCK) {
            let tail = |&lead: &usize| {
                let row = self.pivots[lead].as_ref().expect("it is a lead");
                Sparse { columns: row.columns[1..].into(), coefficients: row.coefficients[1..].into() }
            };
            let tails = self.all_reduced(&block.iter().map(tail).collect::<Vec<_>>());
            for (&lead, tail) in block.iter().zip(tails) {
                let (columns, coefficients) =
                    ([&[lead as u32], &*tail.columns].concat(), [&[1], &*tail.coefficients].concat());
                self.pivots[lead] = Some(Sparse { columns: columns.into(), coefficients: coefficients.into() });
            }
        }
        self.pay(budget)?;
        Ok(leads.iter().filter_map(|&lead| self.pivots[lead].take()).collect())
    }
}
