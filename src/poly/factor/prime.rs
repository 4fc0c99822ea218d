//! Factoring in one variable modulo a prime: by degree with baby steps and giant steps (Kaltofen and Shoup,
//! "Subquadratic-time Factoring of Polynomials over Finite Fields"), and within a degree by random traces.

use crate::job::{Random, Seed};
use crate::number::words::{Prime, ResidueRing, trimmed};
use rand::RngExt;

/// The substitution of one element of a ring into others (Brent and Kung, "Fast Algorithms for Manipulating Formal
/// Power Series").
struct Composition<'a> {
    ring: &'a ResidueRing,
    /// The first powers of the element, padded with zeros, and the next.
    powers: Vec<Vec<u64>>,
    giant: Vec<u64>,
}

impl<'a> Composition<'a> {
    /// For about so many uses.
    fn new(ring: &'a ResidueRing, element: &[u64], uses: usize) -> Self {
        /// The table has at most so many words.
        const TABLE: usize = 1 << 24;
        let (n, mut powers, mut giant) = (ring.degree(), Vec::new(), vec![1]);
        for _ in 0..(n * uses).isqrt().min(n).min(TABLE / n).max(1) {
            let next = ring.times(&giant, element);
            giant.resize(n, 0);
            powers.push(std::mem::replace(&mut giant, next));
        }
        Composition { ring, powers, giant }
    }

    fn apply(&self, f: &[u64]) -> Vec<u64> {
        let prime = self.ring.prime;
        let step = |sum: Vec<u64>, block: &[u64]| {
            prime.sum(&self.ring.times(&sum, &self.giant), &prime.combination(block, &self.powers[..block.len()]))
        };
        f.chunks(self.powers.len()).rev().fold(Vec::new(), step)
    }
}

/// The map to the p-th power, for about so many uses: by squaring if p is small, and else by substituting `x^p`.
fn frobenius(ring: &ResidueRing, uses: usize) -> impl Fn(&[u64]) -> Vec<u64> {
    let p = ring.prime.value;
    let products = (p.ilog2() + p.count_ones() - 1) as usize;
    let by_squaring = products.pow(2) * uses <= 4 * ring.degree();
    let substitution = (!by_squaring).then(|| Composition::new(ring, &ring.power(&[0, 1], p), uses));
    move |a| substitution.as_ref().map_or_else(|| ring.power(a, p), |substitution| substitution.apply(a))
}

/// For each degree that occurs in a monic squarefree polynomial, the product of its factors of that degree.
pub fn by_degree(f: &[u64], prime: Prime) -> Vec<(Vec<u64>, usize)> {
    let (mut rest, mut parts) = (f.to_vec(), Vec::new());
    if f.len() > 2 {
        let (ring, stride) = (ResidueRing::new(prime, f), (f.len() / 2).isqrt());
        let (next, mut babies, mut giant) = (frobenius(&ring, stride), Vec::new(), vec![0, 1]);
        for _ in 0..stride {
            let power = next(&giant);
            babies.push(std::mem::replace(&mut giant, power));
        }
        let (leap, mut done) = (Composition::new(&ring, &giant, stride), 0);
        // The factors whose degree divides i - j are those of x^(p^i) - x^(p^j).
        while rest.len() > 2 * (done + 1) {
            let gaps: Vec<Vec<u64>> = babies.iter().rev().map(|baby| prime.difference(&giant, baby)).collect();
            let mut found = prime.gcd(&rest, &gaps.iter().fold(vec![1], |product, gap| ring.times(&product, gap)));
            rest = prime.divide(&rest, &found).0;
            for (gap, degree) in gaps.iter().zip(done + 1..) {
                let part = if found.len() > degree { prime.gcd(gap, &found) } else { Vec::new() };
                if part.len() > 1 {
                    found = prime.divide(&found, &part).0;
                    parts.push((part, degree));
                }
            }
            (giant, done) = (leap.apply(&giant), done + stride);
        }
    }
    let degree = rest.len() - 1;
    parts.extend((degree > 0).then_some((rest, degree)));
    parts
}

fn split(f: Vec<u64>, degree: usize, prime: Prime, random: &mut Random, factors: &mut Vec<Vec<u64>>) {
    if f.len() == degree + 1 {
        return factors.push(f);
    }
    let ring = ResidueRing::new(prime, &f);
    let next = (degree > 1).then(|| frobenius(&ring, degree));
    loop {
        // The trace is a constant modulo each factor, and zero or a square modulo about half of them.
        let a = trimmed((1..f.len()).map(|_| random.random_range(0..prime.value)).collect());
        let trace = next.iter().cycle().take(degree - 1).fold(a.clone(), |trace, next| prime.sum(&next(&trace), &a));
        let part = prime.gcd(&f, &prime.difference(&ring.power(&trace, prime.value / 2), &[1]));
        if part.len() > 1 && part.len() < f.len() {
            split(prime.divide(&f, &part).0, degree, prime, random, factors);
            return split(part, degree, prime, random, factors);
        }
    }
}

/// The monic irreducible factors, from the result of [`by_degree`].
pub fn irreducible(parts: Vec<(Vec<u64>, usize)>, prime: Prime) -> Vec<Vec<u64>> {
    let (mut random, mut factors) = (Seed::default().random(), Vec::new());
    parts.into_iter().for_each(|(part, degree)| split(part, degree, prime, &mut random, &mut factors));
    factors
}
