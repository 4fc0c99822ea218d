//! The product of two sparse polynomials.

use super::layout::{Chunks, Extent, Layout, MAX_WINDOW};
use super::window::{ChunkHeap, ProductSum, SumTable, TripleWord, run};
use crate::job::{self, limits};
use crate::number::words::Prime;
use crate::number::{Domain, Field, IBig, Number, integral, unboxed};
use crate::poly::Polynomial;

/// One place of a dense product costs as much as so many products of words, or of longer coefficients.
const DENSE_WORK: [u128; 2] = [150, 8];

/// Receives the terms of the result in descending order, by their high and low digits.
type Output<'a> = &'a mut dyn FnMut(u128, u32, Number);

struct PackedPair<'a> {
    layout: &'a Layout,
    monomials: [Chunks; 2],
}

impl PackedPair<'_> {
    fn by_heap<S: ProductSum>(&self, [x, y]: [&[S::Factor]; 2], finish: &dyn Fn(S) -> Number, output: Output) {
        let ([a, b], mut heap, mut window) = (&self.monomials, ChunkHeap::default(), SumTable::new(self.layout.window));
        let chunks = [&a.chunks[..], &b.chunks[..]];
        heap.push(chunks, 0, 0);
        while let Some(high) = heap.highest() {
            while let Some((i, j)) = heap.next(chunks, high) {
                job::poll();
                window.add(run(a, x, i), run(b, y, j));
                if j == 0 {
                    heap.push(chunks, i + 1, 0);
                }
            }
            while let Some((low, sum)) = window.pop() {
                output(high, low, finish(sum));
            }
        }
    }

    /// As a product of dense polynomials in one variable, whose exponents are the keys.
    fn by_kronecker(&self, [x, y]: [&[Number]; 2], output: Output) {
        let window = self.layout.window;
        let spread = |monomials: &Chunks, coefficients: &[Number]| {
            let mut dense =
                vec![Number::zero(); monomials.chunks[0].high as usize * window + monomials.lows[0] as usize + 1];
            for chunk in &monomials.chunks {
                for k in chunk.terms.clone() {
                    dense[chunk.high as usize * window + monomials.lows[k] as usize] = coefficients[k].clone();
                }
            }
            dense
        };
        let product = Number::convolve(&spread(&self.monomials[0], x), &spread(&self.monomials[1], y), 0..usize::MAX);
        for (key, c) in product.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            output((key / window) as u128, (key % window) as u32, c.simplified());
        }
    }

    fn multiply(&self, coefficients: [&[Number]; 2], output: Output) {
        let ([x, y], size) = (coefficients, self.layout.size);
        let is_dense =
            |work: u128| size <= limits::DENSE_TERMS.max().into() && work * size < (x.len() * y.len()) as u128;
        let domain = unboxed::domain(x.iter().chain(y));
        if let Some(Domain::Prime(modulus)) = domain
            && !is_dense(DENSE_WORK[0])
            && let prime = Prime::new(modulus)
            && let [Some(x), Some(y)] = coefficients.map(|f| balanced_residues(f, prime))
        {
            let finish = |sum: TripleWord| Number::Modular { value: sum.residue(prime), modulus };
            return self.by_heap([&x, &y], &finish, output);
        }
        let [Some((x, p)), Some((y, q))] = coefficients.map(unboxed::numerators) else {
            // Floats are summed in the order of their terms, since transforms would lose the small ones.
            return match domain.is_some_and(|domain| domain.precision().is_none()) && is_dense(DENSE_WORK[1]) {
                true => self.by_kronecker(coefficients, output),
                false => self.by_heap(coefficients, &|sum: Number| sum, output),
            };
        };
        let (bits, denominator) = (integral::log_norm(x.iter()) + integral::log_norm(y.iter()), p * q);
        limits::INTEGER_BITS.check(bits);
        let finish = |sum: IBig| unboxed::fraction(sum, &denominator);
        match words(&x).zip(words(&y)) {
            Some((x, y)) if !is_dense(DENSE_WORK[0]) => match bits < 126.0 {
                true => self.by_heap([&x, &y], &|sum: i128| finish(sum.into()), output),
                false => self.by_heap([&x, &y], &|sum: TripleWord| finish(sum.to_integer()), output),
            },
            _ if is_dense(DENSE_WORK[1]) => self.by_kronecker(coefficients, output),
            _ => {
                let [x, y] = [x, y].map(unboxed::from_integers);
                self.by_heap([&x, &y], &|sum: Number| finish(sum.floor()), output);
            }
        }
    }
}

pub fn words(integers: &[IBig]) -> Option<Vec<i64>> {
    integers.iter().map(|c| c.try_into().ok()).collect()
}

pub fn balanced_residues(f: &[Number], prime: Prime) -> Option<Vec<i64>> {
    f.iter().map(|c| Some(prime.balanced(unboxed::residue(c, prime)?))).collect()
}

/// For polynomials with several terms and one denominator of exponents. `None` if their monomials cannot be packed.
pub fn product(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    let extents = [a, b].map(Extent::of);
    let whole = extents[0].times(&extents[1]);
    let layout = Layout::new(&whole, MAX_WINDOW.min(4 * a.len() * b.len()))?;
    let factors = PackedPair { layout: &layout, monomials: [layout.pack(a, &extents[0]), layout.pack(b, &extents[1])] };
    let (mut decoder, mut exponents, mut coefficients) = (layout.decoder(&whole), Vec::new(), Vec::new());
    factors.multiply([a.coefficients(), b.coefficients()], &mut |high, low, c| {
        if coefficients.len() % 64 == 63 {
            limits::TERMS.check(coefficients.len() as f64);
        }
        exponents.extend_from_slice(decoder.exponent(high, low));
        coefficients.push(c);
    });
    Some(Polynomial::from_sorted(a.variables(), a.denominator(), exponents, coefficients))
}
