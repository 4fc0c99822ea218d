//! Rational functions of one variable from their values modulo a prime, with no bound on their degrees (Khodadad and
//! Monagan, "Fast Rational Function Reconstruction").

use super::pencil::Node;
use crate::job::{self, limits};
use crate::number::words::{self, Prime};

/// Distinct nodes of one degree.
pub struct Nodes {
    prime: Prime,
    degree: usize,
    /// The product of their polynomials.
    vanishing: Vec<u64>,
    /// Lagrange's: each is a power of the variable at its node, and 0 at the others.
    basis: Vec<Vec<u64>>,
}

/// Rational functions over their least common denominator, which is monic.
pub struct Numerators {
    /// The coefficients of one after the other.
    pub values: Vec<u64>,
    /// The terms of each, and of the denominator.
    pub lengths: [usize; 2],
}

impl Nodes {
    pub fn new(nodes: &[Node], prime: Prime) -> Self {
        let degree = nodes[0].len() - 1;
        limits::MATRIX_ENTRIES.check(((nodes.len() * degree) as f64).powi(2));
        let (vanishing, mut basis) =
            (nodes.iter().fold(vec![1], |product, node| prime.product(&product, node)), Vec::new());
        for node in nodes {
            job::poll();
            let others = prime.divide(&vanishing, node).0;
            let mut factor =
                prime.inverse_modulo(&prime.remainder(&others, node), node).expect("the nodes are distinct");
            for _ in 0..degree {
                let mut row = prime.product(&others, &factor);
                row.resize(vanishing.len() - 1, 0);
                basis.push(row);
                factor = prime.remainder(&[&[0], &factor[..]].concat(), node);
            }
        }
        Nodes { prime, degree, vanishing, basis }
    }

    /// The denominator of a fraction with this residue that `spare` values fewer would determine. Euclid's algorithm shows it
    /// by a quotient of a higher degree than that.
    fn denominator(&self, residue: Vec<u64>, spare: usize) -> Option<Vec<u64>> {
        let prime = self.prime;
        let (mut earlier, mut later) = ([self.vanishing.clone(), Vec::new()], [residue, vec![1]]);
        while !later[0].is_empty() {
            if earlier[0].len() - later[0].len() > spare {
                return Some(prime.monic(&later[1]));
            }
            job::poll();
            let (quotient, remainder) = prime.divide(&earlier[0], &later[0]);
            let cofactor = prime.difference(&earlier[1], &prime.product(&quotient, &later[1]));
            earlier = std::mem::replace(&mut later, [remainder, cofactor]);
        }
        None
    }

    /// The functions of which each sample has the values at one node. `None` unless `spare` nodes only confirm them.
    pub fn numerators(&self, samples: &[&[u64]], spare: usize) -> Option<Numerators> {
        let (prime, spare, count) = (self.prime, spare * self.degree, samples[0].len() / self.degree);
        let (mut common, mut numerators) = (vec![1], Vec::<Vec<u64>>::new());
        while numerators.len() < count {
            let first = numerators.len() * self.degree;
            let values: Vec<u64> =
                samples.iter().flat_map(|sample| &sample[first..first + self.degree]).copied().collect();
            let mut numerator = words::trimmed(prime.combination(&values, &self.basis));
            if common.len() > 1 {
                numerator = prime.remainder(&prime.product(&numerator, &common), &self.vanishing);
            }
            if numerator.len() + common.len() + spare <= self.vanishing.len() {
                numerators.push(numerator);
                continue;
            }
            let factor = self.denominator(numerator, spare).filter(|factor| factor.len() > 1)?;
            common =
                Some(prime.product(&common, &factor)).filter(|common| common.len() + spare < self.vanishing.len())?;
            numerators.clear();
        }
        let length = numerators.iter().map(Vec::len).max()?;
        numerators.iter_mut().for_each(|numerator| numerator.resize(length, 0));
        Some(Numerators { values: numerators.concat(), lengths: [length, common.len()] })
    }
}
