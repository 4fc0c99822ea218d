//! Rational functions of one variable from their values modulo a prime, with no bound on their degrees (Khodadad and
//! Monagan, "Fast Rational Function Reconstruction").

use crate::job::{self, Random, limits};
use crate::number::words::{self, Prime};

/// Distinct values of the variable.
pub struct Nodes<'a> {
    prime: Prime,
    nodes: &'a [u64],
    /// The monic polynomial with these roots.
    vanishing: Vec<u64>,
    /// Lagrange's: each is 1 at its node and 0 at the others.
    basis: Vec<Vec<u64>>,
}

/// Rational functions over their least common denominator, which is monic.
pub struct Numerators {
    pub polynomials: Vec<Vec<u64>>,
    /// How many nodes determine them.
    pub nodes: usize,
}

fn value(prime: Prime, f: &[u64], x: u64) -> u64 {
    f.iter().rev().fold(0, |value, &c| prime.multiply_add(value, x, c))
}

impl<'a> Nodes<'a> {
    pub fn new(nodes: &'a [u64], prime: Prime) -> Self {
        limits::MATRIX_ENTRIES.check((nodes.len() as f64).powi(2));
        let vanishing = nodes.iter().fold(vec![1], |product, &x| prime.product(&product, &[prime.neg(x), 1]));
        let lagrange = |&x: &u64| {
            job::poll();
            let others = prime.divide(&vanishing, &[prime.neg(x), 1]).0;
            prime.scaled(&others, prime.inv(value(prime, &others, x)))
        };
        Nodes { prime, nodes, basis: nodes.iter().map(lagrange).collect(), vanishing }
    }

    fn interpolant(&self, values: &[u64]) -> Vec<u64> {
        words::trimmed(self.prime.combination(values, &self.basis))
    }

    /// The numerator and denominator of a function with these values that `spare` nodes fewer would determine. Euclid's
    /// algorithm shows it by a quotient of a higher degree than that.
    fn fraction(&self, values: &[u64], spare: usize) -> Option<[Vec<u64>; 2]> {
        let prime = self.prime;
        let (mut earlier, mut later) = ([self.vanishing.clone(), Vec::new()], [self.interpolant(values), vec![1]]);
        while !later[0].is_empty() {
            if earlier[0].len() - later[0].len() > spare {
                return Some(later);
            }
            job::poll();
            let (quotient, remainder) = prime.divide(&earlier[0], &later[0]);
            let cofactor = prime.difference(&earlier[1], &prime.product(&quotient, &later[1]));
            earlier = std::mem::replace(&mut later, [remainder, cofactor]);
        }
        None
    }

    /// The functions of which each sample has the values at one node. `None` unless `spare` nodes only confirm them.
    pub fn numerators(&self, samples: &[Vec<u64>], spare: usize, random: &mut Random) -> Option<Numerators> {
        let prime = self.prime;
        // A random combination has the poles of all, and the highest degree.
        let weights = prime.random_vector(samples[0].len(), random);
        let mixed =
            |sample: &Vec<u64>| sample.iter().zip(&weights).fold(0, |sum, (&a, &b)| prime.multiply_add(a, b, sum));
        let [top, bottom] = self.fraction(&samples.iter().map(mixed).collect::<Vec<_>>(), spare)?;
        let bottom = prime.monic(&bottom);
        let scales: Vec<u64> = self.nodes.iter().map(|&x| value(prime, &bottom, x)).collect();
        let mut polynomials = Vec::new();
        for k in 0..weights.len() {
            let values: Vec<u64> =
                samples.iter().zip(&scales).map(|(sample, &scale)| prime.mul(sample[k], scale)).collect();
            polynomials.push(Some(self.interpolant(&values)).filter(|f| f.len() <= top.len())?);
        }
        Some(Numerators { polynomials, nodes: top.len() + bottom.len() - 1 })
    }
}
