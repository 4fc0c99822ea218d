//! Products and quotients of long integers, by the transforms of `words`. Those of `dashu` use no vector instructions unless
//! the whole program is built for one kind of processor.

use super::words::Spectrum;
use super::{IBig, UBig};
use dashu_base::{BitTest, DivRem, DivRemEuclid, Sign};

/// From so many words in each factor on, transforms are quicker.
const PRODUCT_CUTOFF: usize = 110;
/// The same for the quotient and the divisor, in Newton's method.
const QUOTIENT_CUTOFF: usize = 64 * 700;
/// Bits that are carried beyond those that are needed.
const GUARD: usize = 16;

#[inline]
pub fn product(a: &IBig, b: &IBig) -> IBig {
    let ((first, x), (second, y)) = (a.as_sign_words(), b.as_sign_words());
    if x.len().min(y.len()) < PRODUCT_CUTOFF { a * b } else { IBig::from_parts(first * second, by_transforms(x, y)) }
}

fn by_transforms(x: &[u64], y: &[u64]) -> UBig {
    let (long, short) = if x.len() < y.len() { (y, x) } else { (x, y) };
    // The long factor is cut into pieces, for which the short one is transformed once.
    let cost = |length: usize| length * (1 + 2 * long.len().div_ceil(length - short.len() + 1));
    let least = Spectrum::length(short.len() + 1);
    let length = (0..4).map(|doublings| least << doublings).min_by_key(|&length| cost(length)).unwrap_or(least);
    let (bits, step) = (128.0 + (short.len() as f64).log2(), length - short.len());
    let (fixed, mut words) = (Spectrum::new(short, length, bits), vec![0u64; x.len() + y.len()]);
    for (k, piece) in long.chunks(step).enumerate() {
        let own = (!std::ptr::eq(piece, short)).then(|| Spectrum::new(piece, length, bits));
        let part =
            Spectrum::sum_of_products(&[[&fixed, own.as_ref().unwrap_or(&fixed)]]).carried(piece.len() + short.len());
        let mut carry = false;
        for (word, term) in words[k * step..].iter_mut().zip(part) {
            (*word, carry) = word.carrying_add(term, carry);
        }
    }
    UBig::from_words(&words)
}

/// About `2^(n + bits)/b` for a positive number of n bits.
fn reciprocal(b: &IBig, bits: usize) -> IBig {
    let kept = b.bit_len().min(bits + GUARD);
    let head = b >> (b.bit_len() - kept);
    if bits < QUOTIENT_CUTOFF / 2 {
        return (IBig::ONE << (kept + bits)) / head;
    }
    let known = bits / 2 + GUARD;
    let rough = reciprocal(&head, known);
    let defect = (IBig::ONE << (kept + known)) - product(&head, &rough);
    let dropped = (kept + known).saturating_sub(bits + GUARD);
    (&rough << (bits - known)) + (product(&rough, &(defect >> dropped)) >> (kept + 2 * known - bits - dropped))
}

/// The quotient, if there is no remainder.
pub fn exact_quotient(a: &IBig, b: &IBig) -> Option<IBig> {
    let (n, bits) = (b.bit_len(), a.bit_len().saturating_sub(b.bit_len()) + GUARD);
    if n.min(bits) < QUOTIENT_CUTOFF {
        let (quotient, rest) = a.div_rem(b);
        return rest.is_zero().then_some(quotient);
    } else if b.sign() == Sign::Negative {
        return exact_quotient(&-a, &-b);
    }
    let estimate = product(&(a >> (n - GUARD)), &reciprocal(b, bits)) >> (bits + GUARD);
    // The estimate is off by a unit or two.
    let (correction, rest) = (a - product(&estimate, b)).div_rem_euclid(b);
    rest.is_zero().then(|| estimate + correction)
}
