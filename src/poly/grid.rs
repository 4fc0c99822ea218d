//! A determinant of polynomials in few variables, from its values on a grid modulo primes (Collins, "The Calculation of
//! Multivariate Polynomial Resultants"). Bounds on its degrees and coefficients say how many are enough.
//!
//! Its cost is known beforehand, and that of the methods that keep polynomials sparse is not. So those start, and hand over
//! as soon as their next step shows that they will cost more.

use super::Polynomial;
use crate::job;
use crate::number::words::Prime;
use crate::number::{Domain, Field, IBig, Number, UBig, integer, integral, multimodular, unboxed};

/// More points than this would take too much memory.
const MAX_POINTS: f64 = 2e6;

/// Rows of polynomials, each of which stands so many times in the determinant, perhaps shifted.
pub struct RepeatedRow<'a> {
    pub entries: &'a [Polynomial],
    pub times: usize,
}

/// From the values of all entries, that of the determinant.
type DeterminantAt = Box<dyn Fn(Prime, &[u64]) -> u64 + Sync>;

pub struct Grid {
    /// What it will cost, in the units of `job::Budget`.
    pub work: f64,
    variables: usize,
    /// The variables that occur, each with the number of its nodes.
    axes: Vec<(usize, usize)>,
    /// The terms of all entries: the number of the entry, and the exponent.
    terms: Vec<(usize, Vec<i64>)>,
    entries: usize,
    /// The coefficients of the terms times the denominators of their rows, and the factor that this brings.
    integers: Vec<IBig>,
    denominator: UBig,
    /// A bound on log2 of the coefficients of the result over the integers.
    bits: f64,
    field: Option<Prime>,
    value: DeterminantAt,
}

impl Grid {
    /// `None` unless the exponents are natural, the coefficients rational or residues, and the grid not too large. The
    /// total degree is at most `total_degree`, and each call of `value` takes so much `work`.
    pub(super) fn new(rows: &[RepeatedRow], total_degree: usize, work: f64, value: DeterminantAt) -> Option<Grid> {
        let entries: Vec<&Polynomial> = rows.iter().flat_map(|row| row.entries).collect();
        let (variables, domain) =
            (entries.first()?.variables(), unboxed::domain(entries.iter().flat_map(|f| f.coefficients()))?);
        entries.iter().all(|f| f.is_ordinary()).then_some(())?;
        let nodes = |j: usize| {
            let highest =
                |row: &RepeatedRow| row.entries.iter().map(|f| f.exponent_range(j).1 as usize).max().unwrap_or(0);
            rows.iter()
                .map(|row| row.times.saturating_mul(highest(row)))
                .fold(0, usize::saturating_add)
                .min(total_degree)
                + 1
        };
        let axes: Vec<_> =
            (0..variables).filter(|&j| entries.iter().any(|f| f.involves(j))).map(|j| (j, nodes(j))).collect();
        let points: f64 =
            Some(axes.iter().map(|axis| axis.1 as f64).product()).filter(|&points| points <= MAX_POINTS)?;

        // On the torus no entry is larger than the sum of the sizes of its coefficients. So Hadamard's bound holds for the
        // values there, and with them for the coefficients of the result.
        let (mut integers, mut denominator, mut bits) = (Vec::new(), UBig::ONE, 0.0);
        for row in rows {
            let coefficients: Vec<Number> =
                row.entries.iter().flat_map(|f| f.coefficients()).map(Number::balanced).collect();
            let (numerators, common) = unboxed::numerators(&coefficients)?;
            let mut rest = numerators.iter();
            let sizes: Vec<IBig> =
                row.entries.iter().map(|f| rest.by_ref().take(f.len()).map(|c| c.clone() * c.sign()).sum()).collect();
            bits += row.times as f64 * integral::log_norm(sizes.iter()).max(0.0);
            job::limits::INTEGER_BITS.check(row.times as f64 * integer::log2(&common.clone().into()));
            denominator *= common.pow(row.times);
            integers.extend(numerators);
        }
        let terms: Vec<_> =
            entries.iter().enumerate().flat_map(|(k, f)| f.terms().map(move |(e, _)| (k, e.to_vec()))).collect();
        let field = if let Domain::Prime(p) = domain { Some(Prime::new(p)) } else { None };
        let mut grid =
            Grid { work, variables, axes, terms, entries: entries.len(), integers, denominator, bits, field, value };
        let primes = if grid.own_field().is_some() { 1.0 } else { 1.0 + bits / 31.0 };
        let words: usize = grid.integers.iter().map(|c| c.as_sign_words().1.len()).sum();
        let per_point =
            work + 200.0 + (5 * grid.terms.len() + 3 * grid.axes.iter().map(|axis| axis.1).sum::<usize>()) as f64;
        grid.work = primes * (points * per_point + 4.0 * words as f64);
        Some(grid)
    }

    /// A prime field with too few nodes takes the result over the integers.
    fn own_field(&self) -> Option<Prime> {
        self.field.filter(|prime| self.axes.iter().all(|axis| axis.1 as u64 <= prime.value))
    }

    pub fn determinant(&self) -> Polynomial {
        let image = |prime: Prime| {
            self.coefficients(prime, 0, &self.integers.iter().map(|c| prime.residue(c)).collect::<Vec<_>>())
        };
        let lifted = || multimodular::bounded(self.bits, &|prime| Some(image(prime)));
        let dense = match self.field {
            Some(prime) => {
                unboxed::from_residues(&self.own_field().map_or_else(|| prime.image(&lifted()), image), prime)
            }
            None => unboxed::from_integers(lifted()),
        };
        let mut terms = Vec::new();
        for (mut place, c) in dense.into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let mut exponent = vec![0; self.variables];
            for &(j, nodes) in &self.axes {
                (exponent[j], place) = ((place % nodes) as i64, place / nodes);
            }
            terms.push((exponent, c));
        }
        Polynomial::from_terms(self.variables, 1, terms).scaled(&unboxed::fraction(IBig::ONE, &self.denominator))
    }

    /// The dense coefficients in the variables from `axis` on, the first of which counts least. The terms have taken up
    /// the values of the earlier ones.
    fn coefficients(&self, prime: Prime, axis: usize, weights: &[u64]) -> Vec<u64> {
        let Some(&(variable, nodes)) = self.axes.get(axis) else {
            job::poll();
            let mut entries = vec![0; self.entries];
            self.terms.iter().zip(weights).for_each(|(term, &w)| entries[term.0] = prime.add(entries[term.0], w));
            return vec![(self.value)(prime, &entries)];
        };
        let degree = self.terms.iter().map(|term| term.1[variable] as usize).max().unwrap_or(0);
        let at = |node: u64| {
            job::poll();
            let powers: Vec<u64> =
                std::iter::successors(Some(1), |&power| Some(prime.mul(power, node))).take(degree + 1).collect();
            let scaled =
                self.terms.iter().zip(weights).map(|(term, &w)| prime.mul(w, powers[term.1[variable] as usize]));
            self.coefficients(prime, axis + 1, &scaled.collect::<Vec<_>>())
        };
        let values: Vec<Vec<u64>> = (0..nodes as u64).map(at).collect();
        (0..values[0].len()).flat_map(|k| prime.interpolate(&values.iter().map(|v| v[k]).collect::<Vec<_>>())).collect()
    }
}
