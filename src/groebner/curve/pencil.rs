//! The fibres of an ideal over the values of its first variable, modulo a prime.

use crate::groebner::f4::Residues;
use crate::groebner::isolated::GENERIC_PRIME;
use crate::job::Random;
use crate::number::words::{Prime, ResidueRing};
use std::collections::BTreeMap;

/// A small prime field has too few values, so they are taken from an extension with so many bits.
const NODE_BITS: f64 = 20.0;

/// A value of a variable, as its monic minimal polynomial.
pub type Node = Vec<u64>;

/// The degree of all nodes modulo this prime.
pub fn node_degree(prime: Prime) -> usize {
    if prime.value < GENERIC_PRIME { (NODE_BITS / (prime.value as f64).log2()).ceil() as usize } else { 1 }
}

/// Ben-Or's test: it shares no factor with the product of all irreducible polynomials of a low degree.
fn is_irreducible(f: &[u64], prime: Prime) -> bool {
    let (ring, mut power) = (ResidueRing::new(prime, f), vec![0, 1]);
    (0..ring.degree() / 2).all(|_| {
        power = ring.power(&power, prime.value);
        prime.gcd(f, &prime.difference(&power, &[0, 1])).len() == 1
    })
}

pub fn random_node(prime: Prime, random: &mut Random) -> Node {
    loop {
        let node = [prime.random_vector(node_degree(prime), random), vec![1]].concat();
        if node.len() == 2 || is_irreducible(&node, prime) {
            return node;
        }
    }
}

/// With a value for one variable, which is left out. So are the generators that vanish.
pub fn specialized(generators: &[Residues], variable: usize, value: u64, prime: Prime) -> Vec<Residues> {
    let mut fibre = Vec::new();
    for generator in generators {
        let mut terms = BTreeMap::<Vec<i64>, u64>::new();
        for (e, c) in generator {
            let sum = terms.entry([&e[..variable], &e[variable + 1..]].concat()).or_default();
            *sum = prime.multiply_add(*c, prime.pow(value, e[variable] as u64), *sum);
        }
        terms.retain(|_, c| *c != 0);
        fibre.extend((!terms.is_empty()).then(|| terms.into_iter().collect()));
    }
    fibre
}

/// The fibre over a node, of an ideal in x and so many unknowns. Unless the node has degree 1, x stays as a variable.
pub fn fibre_over(generators: &[Residues], unknowns: usize, node: &Node, prime: Prime) -> Vec<Residues> {
    if let [constant, _] = node[..] {
        return specialized(generators, 0, prime.neg(constant), prime);
    }
    let term = |(&c, k): (&u64, i64)| (c != 0).then(|| ([vec![k], vec![0; unknowns]].concat(), c));
    [generators, &[node.iter().zip(0..).filter_map(term).collect()]].concat()
}
