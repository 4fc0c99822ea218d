//! A determinant of polynomials in few variables, from its values on a grid modulo primes (Collins, "The Calculation of
//! Multivariate Polynomial Resultants"). Bounds on its degrees and coefficients say how many are enough.

use super::Polynomial;
use crate::job;
use crate::number::words::Prime;
use crate::number::{Domain, Field, IBig, Number, UBig, integer, integral, multimodular, unboxed};

/// More points or variables than this are left to methods that keep polynomials sparse.
const MAX_POINTS: f64 = 2e6;
const MAX_VARIABLES: usize = 3;

/// Rows of polynomials, each of which stands so many times in the determinant, perhaps shifted.
pub struct RepeatedRow<'a> {
    pub entries: &'a [Polynomial],
    pub times: usize,
}

/// From the values of all entries, that of the determinant.
type DeterminantAt<'a> = &'a (dyn Fn(Prime, &[u64]) -> u64 + Sync);

struct Grid<'a> {
    /// The variables that occur, each with the number of its nodes.
    axes: Vec<(usize, usize)>,
    /// The terms of all entries: the number of the entry, and the exponent.
    terms: Vec<(usize, &'a [i64])>,
    entries: usize,
    value: DeterminantAt<'a>,
}

impl Grid<'_> {
    /// The dense coefficients in the variables from `axis` on, the first of which counts least. The terms have taken up
    /// the values of the earlier ones.
    fn coefficients(&self, prime: Prime, axis: usize, weights: &[u64]) -> Vec<u64> {
        let Some(&(variable, nodes)) = self.axes.get(axis) else {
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

/// `None` unless the exponents are natural, the coefficients rational or residues, and the grid small. The total degree is
/// at most `total_degree`.
pub fn determinant(rows: &[RepeatedRow], total_degree: usize, value: DeterminantAt) -> Option<Polynomial> {
    let entries: Vec<&Polynomial> = rows.iter().flat_map(|row| row.entries).collect();
    let (n, domain) = (entries.first()?.variables(), unboxed::domain(entries.iter().flat_map(|f| f.coefficients()))?);
    let degree = |j: usize| {
        let highest = |row: &RepeatedRow| row.entries.iter().map(|f| f.exponent_range(j).1 as usize).max().unwrap_or(0);
        rows.iter().map(|row| row.times.saturating_mul(highest(row))).fold(0, usize::saturating_add).min(total_degree)
    };
    let axes: Vec<(usize, usize)> =
        (0..n).filter(|&j| entries.iter().any(|f| f.involves(j))).map(|j| (j, degree(j))).collect();
    let points: f64 = axes.iter().map(|axis| axis.1 as f64 + 1.0).product();
    if !entries.iter().all(|f| f.is_ordinary()) || axes.len() > MAX_VARIABLES || points > MAX_POINTS {
        return None;
    }
    // Each row over the integers. On the torus it is no longer than the sums of the sizes of its terms make it, and
    // there Hadamard's bound holds for the values, and so for the coefficients.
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
    let terms = entries.iter().enumerate().flat_map(|(k, f)| f.terms().map(move |(e, _)| (k, e))).collect();
    let grid =
        Grid { axes: axes.iter().map(|&(j, degree)| (j, degree + 1)).collect(), terms, entries: entries.len(), value };
    let image =
        |prime: Prime| grid.coefficients(prime, 0, &integers.iter().map(|c| prime.residue(c)).collect::<Vec<_>>());
    let dense = match domain {
        Domain::Prime(p) if axes.iter().all(|axis| (axis.1 as u64) < p) => {
            unboxed::from_residues(&image(Prime::new(p)), Prime::new(p))
        }
        // A field with too few nodes takes the result over the integers.
        Domain::Prime(p) => {
            let lifted = multimodular::bounded(bits, &|prime| Some(image(prime)));
            unboxed::from_residues(&Prime::new(p).image(&lifted), Prime::new(p))
        }
        _ => unboxed::from_integers(multimodular::bounded(bits, &|prime| Some(image(prime)))),
    };
    let (scale, mut terms) = (Number::Integer(denominator.into()), Vec::new());
    for (mut place, c) in dense.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let mut exponent = vec![0; n];
        for &(j, nodes) in &grid.axes {
            (exponent[j], place) = ((place % nodes) as i64, place / nodes);
        }
        terms.push((exponent, c.over(&scale)?.simplified()));
    }
    Some(Polynomial::from_terms(n, 1, terms))
}
