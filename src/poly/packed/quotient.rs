//! The exact quotient of two sparse polynomials.

use super::layout::{Chunks, Extent, Layout, MAX_WINDOW};
use super::product::{balanced_residues, words};
use super::window::{ChunkHeap, ProductSum, SumTable, TripleWord, run};
use crate::job::{self, limits};
use crate::number::words::Prime;
use crate::number::{Domain, Field, IBig, Number, RBig, integer, integral, unboxed};
use crate::poly::Polynomial;
use dashu_base::DivRem;

/// Why there is no quotient.
#[derive(PartialEq)]
pub enum Indivisible {
    Remainder,
    /// The monomials or the coefficients do not fit the words that were to hold them.
    TooLong,
}

struct Division<'a> {
    layout: &'a Layout,
    dividend: Chunks,
    divisor: Chunks,
    /// That of the quotient.
    extent: &'a Extent,
}

/// The exponents of the quotient, term after term, and its coefficients.
type QuotientTerms<F> = Result<(Vec<i64>, Vec<F>), Indivisible>;

/// From the leading coefficient of what is left, that of the next term of the quotient, unless it is zero.
type Digit<'a, S> = &'a dyn Fn(S) -> Result<Option<<S as ProductSum>::Factor>, Indivisible>;

impl Division<'_> {
    /// It takes the coefficients of the dividend one by one, and those of the divisor with the other sign.
    fn by_heap<S: ProductSum>(
        &self,
        dividend: &dyn Fn(usize) -> Option<S>,
        negated: &[S::Factor],
        digit: Digit<S>,
    ) -> QuotientTerms<S::Factor> {
        let (f, g, mut decoder) = (&self.dividend, &self.divisor, self.layout.decoder(self.extent));
        let (mut quotient, mut exponents, mut coefficients) = (Chunks::default(), Vec::new(), Vec::new());
        let (mut heap, mut window, mut chunks) =
            (ChunkHeap::default(), SumTable::new(self.layout.window), f.chunks.iter().peekable());
        let lead = run(g, negated, 0);
        while let Some(high) = heap.highest().max(chunks.peek().map(|chunk| chunk.high)) {
            for k in chunks.next_if(|chunk| chunk.high == high).map_or(0..0, |chunk| chunk.terms.clone()) {
                window.set(f.lows[k], dividend(k).ok_or(Indivisible::TooLong)?);
            }
            while let Some((i, j)) = heap.next([&quotient.chunks, &g.chunks], high) {
                job::poll();
                window.add(run(&quotient, &coefficients, i), run(g, negated, j));
            }
            let known = quotient.chunks.len();
            while let Some((low, sum)) = window.pop() {
                job::poll();
                let Some(c) = digit(sum)? else { continue };
                let shift = high.checked_sub(g.chunks[0].high).zip(low.checked_sub(lead.0[0]));
                let (high, low) = shift.ok_or(Indivisible::Remainder)?;
                // A borrow between digits gives an exponent that no term of a quotient has.
                let exponent = Some(decoder.exponent(high, low)).filter(|exponent| self.extent.contains(exponent));
                exponents.extend_from_slice(exponent.ok_or(Indivisible::Remainder)?);
                window.add((&[low], std::slice::from_ref(&c)), (&lead.0[1..], &lead.1[1..]));
                quotient.push(high, low);
                coefficients.push(c);
            }
            limits::TERMS.check(coefficients.len() as f64);
            heap.push([&quotient.chunks, &g.chunks], known, 1);
        }
        Ok((exponents, coefficients))
    }

    fn in_numbers(&self, f: &[Number], g: &[Number], digit: Digit<Number>) -> QuotientTerms<Number> {
        self.by_heap(&|k| Some(f[k].clone()), &g.iter().map(Number::negated).collect::<Vec<_>>(), digit)
    }

    /// By a primitive divisor, so that by Gauss's lemma a fraction ends the division. Words are tried first.
    fn over_integers(&self, f: &[IBig], g: Vec<IBig>) -> QuotientTerms<IBig> {
        let exactly = |sum: IBig| match sum.div_rem(&g[0]) {
            (digit, rest) if rest.is_zero() => Ok(digit),
            _ => Err(Indivisible::Remainder),
        };
        if let Some(negated) = words(&g.iter().map(|c| -c).collect::<Vec<_>>()) {
            let digit =
                |sum: TripleWord| i64::try_from(exactly(sum.to_integer())?).map(Some).or(Err(Indivisible::TooLong));
            match self.by_heap(&|k| TripleWord::new(&f[k]), &negated, &digit) {
                Err(Indivisible::TooLong) => {}
                result => {
                    return result.map(|(exponents, digits)| (exponents, digits.into_iter().map(IBig::from).collect()));
                }
            }
        }
        // No coefficient of a factor is larger than this (Gelfond's inequality).
        let most_bits = integral::height(f) + f.len().ilog2() as usize + 1 + self.extent.degrees();
        let digit = |sum: Number| match exactly(sum.floor())? {
            digit if dashu_base::BitTest::bit_len(&digit) > most_bits => Err(Indivisible::Remainder),
            digit => Ok(Some(digit.into())),
        };
        let (exponents, digits) =
            self.in_numbers(&unboxed::from_integers(f.to_vec()), &unboxed::from_integers(g.clone()), &digit)?;
        Ok((exponents, digits.iter().map(Number::floor).collect()))
    }

    fn divide(&self, f: &[Number], g: &[Number]) -> QuotientTerms<Number> {
        if let Some(((f, p), (g, q))) = unboxed::numerators(f).zip(unboxed::numerators(g)) {
            let scale = RBig::from_parts(q.into(), p) / integer::content(&g);
            let (exponents, digits) = self.over_integers(&f, integer::primitive(g))?;
            let scaled = |c: IBig| if scale.is_one() { c.into() } else { unboxed::from_rational(&scale * c) };
            return Ok((exponents, digits.into_iter().map(scaled).collect()));
        } else if let Some(Domain::Prime(modulus)) = unboxed::domain(f.iter().chain(g))
            && let prime = Prime::new(modulus)
            && let [Some(f), Some(g)] = [f, g].map(|h| balanced_residues(h, prime))
            && g[0] != 0
        {
            let unit = prime.inv(prime.residue(&g[0].into()));
            let digit = |sum: TripleWord| Ok(Some(prime.mul(sum.residue(prime), unit) as i64).filter(|&c| c != 0));
            let negated: Vec<i64> = g.iter().map(|c| -c).collect();
            let (exponents, digits) =
                self.by_heap(&|k| Some(TripleWord { low: f[k].into(), carries: 0 }), &negated, &digit)?;
            return Ok((exponents, digits.into_iter().map(|c| Number::Modular { value: c as u64, modulus }).collect()));
        }
        // An inverse in a number field is dear, and a product with that of a float would round twice.
        let unit = g[0].inverse().filter(|_| matches!(g[0], Number::Algebraic(_)));
        let digit = |sum: Number| unit.as_ref().map_or_else(|| sum.over(&g[0]), |unit| Some(sum.times(unit)));
        self.in_numbers(f, g, &|sum| Ok(digit(sum).map(|c| c.simplified())))
    }
}

/// The quotient as a Laurent polynomial. Both have one denominator of exponents, and the divisor has several terms.
pub fn exact_quotient(f: &Polynomial, g: &Polynomial) -> Result<Polynomial, Indivisible> {
    let [whole, part] = [f, g].map(Extent::of);
    let extent = whole.over(&part).ok_or(Indivisible::Remainder)?;
    let layout = Layout::new(&whole, MAX_WINDOW.min(16 * f.len())).ok_or(Indivisible::TooLong)?;
    let (dividend, divisor) = (layout.pack(f, &whole), layout.pack(g, &part));
    let division = Division { layout: &layout, dividend, divisor, extent: &extent };
    let (exponents, coefficients) = division.divide(f.coefficients(), g.coefficients())?;
    Ok(Polynomial::from_sorted(f.variables(), f.denominator(), exponents, coefficients))
}
