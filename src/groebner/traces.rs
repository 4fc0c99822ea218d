//! The solutions of a rational system that has finitely many, exactly and with their multiplicities, from the
//! traces of multiplication modulo its ideal (Rouillier, "Solving Zero-dimensional Systems through the Rational
//! Univariate Representation").

use super::f4::{F4, Residues};
use super::fglm::Quotient;
use super::modular::{lifted, primes};
use super::monomials::Monomial;
use crate::algebraic::values_at_roots;
use crate::job::{self, Seed};
use crate::number::Number;
use crate::number::integer::{inverse_mod, multiply_mod};
use crate::poly::{MonomialOrder, Polynomial, System};
use indexmap::IndexSet;
use rand::RngExt;

/// What one random prime shows of the solutions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Count {
    Finite { distinct: usize, with_multiplicity: usize },
    Infinite,
    TooMany,
}

struct Traces {
    quotient: Quotient,
    /// Of each monomial of the staircase.
    traces: Vec<u64>,
}

/// The monic polynomial of least degree that a sequence satisfies as a recurrence (Massey, "Shift-register
/// Synthesis and BCH Decoding"), with its top coefficient first.
fn recurrence(sequence: &[u64], prime: u64) -> Vec<u64> {
    let (mut current, mut previous, mut length, mut gap, mut unit) = (vec![1], vec![1], 0, 1, 1);
    for k in 0..sequence.len() {
        let error = current
            .iter()
            .zip(sequence[..=k].iter().rev())
            .fold(0, |sum, (&c, &s)| (sum + multiply_mod(c, s, prime)) % prime);
        if error != 0 {
            let (before, factor) = (current.clone(), prime - multiply_mod(error, unit, prime));
            current.resize(current.len().max(previous.len() + gap), 0);
            current[gap..]
                .iter_mut()
                .zip(&previous)
                .for_each(|(c, &p)| *c = (*c + multiply_mod(factor, p, prime)) % prime);
            if 2 * length <= k {
                (previous, length, gap, unit) = (before, k + 1 - length, 0, inverse_mod(error, prime).unwrap_or(0));
            }
        }
        gap += 1;
    }
    current.resize(length + 1, 0);
    current
}

impl Traces {
    fn new(generators: &[Residues], variables: usize, prime: u64, limit: usize) -> Result<Traces, Count> {
        let mut basis = F4::run(generators, variables, &MonomialOrder::GRevLex, prime);
        if basis.leads().iter().any(|&lead| basis.table.degree(lead) == 0) {
            return Err(Count::Finite { distinct: 0, with_multiplicity: 0 });
        }
        let quotient =
            Quotient::new(&mut basis, limit).ok_or(if basis.is_finite() { Count::TooMany } else { Count::Infinite })?;
        let (staircase, mut products) = (&quotient.staircase, IndexSet::<Monomial>::new());
        let mut place = |k: usize| {
            products.insert_full(basis.table.product(staircase[k / staircase.len()], staircase[k % staircase.len()])).0
        };
        let places: Vec<usize> = (0..staircase.len().pow(2)).map(&mut place).collect();
        let forms = basis.normal_forms(&products.into_iter().collect::<Vec<_>>());
        let trace = |places: &[usize]| {
            let diagonal = places.iter().zip(staircase).filter_map(|(&k, m)| {
                Some(forms[k].coefficients[forms[k].monomials.iter().position(|other| other == m)?])
            });
            diagonal.fold(0, |sum, c| (sum + c) % prime)
        };
        Ok(Traces { traces: places.chunks(staircase.len()).map(trace).collect(), quotient })
    }

    /// For a linear form u with roots `u_i` of multiplicity `m_i`: `q = prod (T - u_i)`, and then `sum m_i z_i q/(T - u_i)` for `z = 1` and for
    /// each variable. The top coefficients come first.
    fn polynomials(&self, form: &[u64], expected: usize) -> Vec<Vec<u64>> {
        let (prime, n) = (self.quotient.prime, form.len());
        let dot = |a: &[u64], b: &mut dyn Iterator<Item = &u64>| {
            a.iter().zip(b).fold(0, |sum, (&x, &y)| (sum + multiply_mod(x, y, prime)) % prime)
        };
        let (mut power, mut sequences) = (vec![0; self.traces.len()], vec![Vec::new(); n + 1]);
        power[0] = 1;
        for _ in 0..2 * expected {
            job::poll();
            let multiples: Vec<Vec<u64>> = (0..n).map(|j| self.quotient.times_variable(&power, j)).collect();
            sequences
                .iter_mut()
                .zip([&power].into_iter().chain(&multiples))
                .for_each(|(sequence, z)| sequence.push(dot(z, &mut self.traces.iter())));
            power = (0..power.len()).map(|k| dot(form, &mut multiples.iter().map(|multiple| &multiple[k]))).collect();
        }
        let q = recurrence(&sequences[0], prime);
        let numerator =
            |sequence: &Vec<u64>| (0..q.len() - 1).map(|k| dot(&q, &mut sequence[..=k].iter().rev())).collect();
        [q.clone()].into_iter().chain(sequences.iter().map(numerator)).collect()
    }

    fn distinct(&self, variables: usize) -> usize {
        let form: Vec<u64> = (0..variables).map(|j| Seed(1).derive(j as u64).0 % self.quotient.prime).collect();
        self.polynomials(&form, self.traces.len())[0].len() - 1
    }
}

/// The count for rational equations with natural exponents, unless it is above `limit` with multiplicity.
pub fn count_solutions(system: &System, limit: usize) -> Count {
    let Some((prime, generators)) = primes(&system.essential()).next() else { return Count::TooMany };
    Traces::new(&generators, system.variables, prime, limit).map_or_else(
        |count| count,
        |traces| Count::Finite { distinct: traces.distinct(system.variables), with_multiplicity: traces.traces.len() },
    )
}

/// The solutions that `count_solutions` counts, each with its multiplicity. Each coordinate has `bits` right bits, or is exactly 0.
pub fn exact_solutions(system: &System, bits: usize, seed: Seed) -> Vec<(Vec<Number>, usize)> {
    let (n, system, mut random) = (system.variables, system.essential(), seed.random());
    let Some(Ok(first)) =
        primes(&system).next().map(|(prime, generators)| Traces::new(&generators, n, prime, usize::MAX))
    else {
        return Vec::new();
    };
    let distinct = first.distinct(n);
    let mut forms = (1u64..).map(|size| (0..n).map(|_| random.random_range(0..=size * size)).collect::<Vec<u64>>());
    let form = forms.find(|form| first.polynomials(form, distinct)[0].len() == distinct + 1).unwrap_or_default();
    // Each image starts with a term that tells an unlucky prime from the others.
    let image = |generators: &[Residues], prime: u64| {
        let polynomials = Traces::new(generators, n, prime, usize::MAX)
            .map(|traces| traces.polynomials(&form, distinct))
            .unwrap_or_default();
        let terms = |f: Vec<u64>| f.iter().zip((0..f.len() as i64).rev()).map(|(&c, k)| (vec![k], c)).collect();
        polynomials.into_iter().map(terms).collect()
    };
    let all: Vec<Polynomial> = lifted(&system, 1, image);
    let (q, slope) = (&all[0], all[0].derivative(0));
    let quotients: Vec<[&Polynomial; 2]> =
        all[2..].iter().map(|numerator| [numerator, &all[1]]).chain([[&all[1], &slope]]).collect();
    let solution = |mut values: Vec<Number>| {
        let multiplicity = values.pop().map_or(1, |m| m.to_c64().re.round() as usize);
        (values, multiplicity)
    };
    values_at_roots(q, &quotients, bits).into_iter().map(solution).collect()
}
