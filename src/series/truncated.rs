//! The series type and its arithmetic.

use super::staggered::quotient;
use crate::job::limits;
use crate::number::{Domain, Exponent, Field, Number, Style, dense, power_by, power_text, sum_text};
use crate::poly::Polynomial;
use num_integer::Integer;

/// A Puiseux series in one variable, known up to an `O` term. No operation claims a term that its
/// operands do not determine.
#[derive(Debug, Clone)]
pub struct Series {
    /// The exponents below count in units of `1/ramification`.
    pub(super) ramification: i64,
    /// The exponent of the first coefficient, which is not zero; `order` if no term is known.
    pub(super) start: i64,
    pub(super) coefficients: Vec<Number>,
    pub(super) order: i64,
}

impl Series {
    /// `sum_k coefficients[k] * t^((start + k)/ramification) + O(t^(order/ramification))`.
    pub fn new(ramification: i64, start: i64, mut coefficients: Vec<Number>, order: i64) -> Series {
        coefficients.truncate((order - start).max(0) as usize);
        let mut coefficients = dense::trimmed(coefficients);
        let zeros = coefficients.iter().take_while(|c| c.is_zero()).count();
        coefficients.drain(..zeros);
        let start = if coefficients.is_empty() { order } else { start + zeros as i64 };
        let mut common = ramification.gcd(&order);
        if common > 1 {
            common = coefficients.iter().zip(start..).filter(|(c, _)| !c.is_zero()).fold(common, |g, (_, k)| g.gcd(&k));
            coefficients = coefficients.into_iter().step_by(common as usize).collect();
        }
        limits::DENOMINATOR.check((ramification / common) as f64);
        limits::EXPONENT.check((start.abs().max(order.abs()) / common) as f64);
        Series { ramification: ramification / common, start: start / common, coefficients, order: order / common }
    }

    /// `O(t^order)`.
    pub fn unknown(order: Exponent) -> Series {
        Series::new(*order.denom(), *order.numer(), Vec::new(), *order.numer())
    }

    /// `f + O(t^order)`, for `f` in one variable.
    pub fn from_polynomial(f: &Polynomial, order: Exponent) -> Series {
        let ramification = f.denominator().lcm(order.denom());
        limits::DENOMINATOR.check(ramification as f64);
        let (scale, order) = (ramification / f.denominator(), (order * ramification).to_integer());
        let terms = f.terms().map(|(e, c)| (e[0] * scale, c)).filter(|(e, _)| *e < order);
        let (end, start) =
            (terms.clone().next().map_or(order, |t| t.0), terms.clone().next_back().map_or(order, |t| t.0));
        limits::DENSE_TERMS.check((end - start) as f64);
        let mut coefficients = vec![Number::zero(); (end - start) as usize + 1];
        terms.for_each(|(e, c)| coefficients[(e - start) as usize] = c.clone());
        Series::new(ramification, start, coefficients, order)
    }

    /// A nonzero `f` with as many terms as a product or quotient with `self` can use.
    pub fn matching(&self, f: &Polynomial) -> Series {
        let valuation = Exponent::new(f.exponent_range(0).0, f.denominator());
        Series::from_polynomial(f, valuation + Exponent::new((self.order - self.start).max(1), self.ramification))
    }

    /// The known terms, as a polynomial in one variable.
    pub fn polynomial_part(&self) -> Polynomial {
        let terms = self.coefficients.iter().zip(self.start..).map(|(c, k)| ([k], c.simplified()));
        Polynomial::from_terms(1, self.ramification, terms)
    }

    /// The lowest exponent; the order, if no term is known.
    pub fn valuation(&self) -> Exponent {
        Exponent::new(self.start, self.ramification)
    }

    /// The exponent in the `O` term.
    pub fn order(&self) -> Exponent {
        Exponent::new(self.order, self.ramification)
    }

    /// From the leading one on.
    pub fn coefficients(&self) -> &[Number] {
        &self.coefficients
    }

    pub fn leading_coefficient(&self) -> Option<&Number> {
        self.coefficients.first()
    }

    /// `None` at or past the order.
    pub fn coefficient(&self, exponent: Exponent) -> Option<Number> {
        let position = exponent * self.ramification - self.start;
        let known = usize::try_from(position.to_integer()).ok().filter(|_| position.is_integer());
        let value = known.and_then(|k| self.coefficients.get(k));
        (exponent < self.order()).then(|| value.cloned().unwrap_or_else(Number::zero))
    }

    pub fn domain(&self) -> Domain {
        self.coefficients.iter().fold(Domain::Integers, |domain, c| domain.join(&c.domain()).unwrap_or(domain))
    }

    /// The number of coefficients from the valuation to the order, for an operation that fills them all.
    pub(super) fn dense_length(&self) -> usize {
        limits::DENSE_TERMS.check((self.order - self.start) as f64);
        (self.order - self.start) as usize
    }

    /// The same series, written over a multiple of its ramification.
    pub(super) fn refined(&self, ramification: i64) -> Series {
        let scale = ramification / self.ramification;
        if scale == 1 {
            return self.clone();
        }
        limits::DENOMINATOR.check(ramification as f64);
        limits::DENSE_TERMS.check(self.coefficients.len() as f64 * scale as f64);
        let spread = |c: &Number| std::iter::once(c.clone()).chain((1..scale).map(|_| Number::zero()));
        let coefficients = dense::trimmed(self.coefficients.iter().flat_map(spread).collect());
        Series { ramification, start: self.start * scale, coefficients, order: self.order * scale }
    }

    fn aligned(&self, other: &Series) -> (Series, Series) {
        let ramification = self.ramification.lcm(&other.ramification);
        (self.refined(ramification), other.refined(ramification))
    }

    pub fn map_coefficients(&self, map: impl FnMut(&Number) -> Number) -> Series {
        Series::new(self.ramification, self.start, self.coefficients.iter().map(map).collect(), self.order)
    }

    pub fn truncated(&self, order: Exponent) -> Series {
        self.plus(&Series::unknown(order))
    }

    pub fn negated(&self) -> Series {
        self.map_coefficients(Number::negated)
    }

    pub fn plus(&self, other: &Series) -> Series {
        let (a, b) = self.aligned(other);
        let (low, high) = if a.start <= b.start { (a, b) } else { (b, a) };
        let (order, mut sum) = (low.order.min(high.order), low.coefficients);
        for (c, k) in high.coefficients.iter().zip(high.start..order) {
            let position = (k - low.start) as usize;
            limits::DENSE_TERMS.check(position as f64);
            sum.resize(sum.len().max(position + 1), Number::zero());
            sum[position] = sum[position].plus(c);
        }
        Series::new(low.ramification, low.start, sum, order)
    }

    pub fn minus(&self, other: &Series) -> Series {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Series) -> Series {
        let (a, b) = self.aligned(other);
        let (start, len) = (a.start + b.start, (a.order - a.start).min(b.order - b.start));
        let product = Number::convolve(&a.coefficients, &b.coefficients, 0..len as usize);
        limits::DENSE_TERMS.check(product.len() as f64);
        Series::new(a.ramification, start, product, start + len)
    }

    /// `None` if no term of the divisor is known.
    pub fn over(&self, divisor: &Series) -> Option<Series> {
        let (a, b) = self.aligned(divisor);
        let (start, len) = (a.start - b.start, (a.order - a.start).min(b.order - b.start));
        let needed = if b.coefficients.len() == 1 { len.min(a.coefficients.len() as i64) } else { len };
        limits::DENSE_TERMS.check(needed as f64);
        let terms = quotient(&a.coefficients, &b.coefficients, needed as usize)?;
        Some(Series::new(a.ramification, start, terms, start + len))
    }

    /// `None` for a power below 1 of a series of which no term is known.
    pub fn integer_power(&self, n: i64) -> Option<Series> {
        let one = self.matching(&Polynomial::constant(1, Number::one()));
        let base = if n > 0 { self.clone() } else { one.over(self)? };
        Some(power_by(&base, n.unsigned_abs(), Series::times).unwrap_or(one))
    }

    pub fn derivative(&self) -> Series {
        let terms = self
            .coefficients
            .iter()
            .zip(self.start..)
            .map(|(c, k)| c.times(&Exponent::new(k, self.ramification).into()));
        Series::new(self.ramification, self.start - self.ramification, terms.collect(), self.order - self.ramification)
    }

    /// Such as `1 + t^(1/2) + O(t^2)`.
    pub fn text(&self, name: &str, style: Style) -> String {
        let power = |k| power_text(name, Exponent::new(k, self.ramification));
        let tail = if self.order == 0 { format!("O({name}^0)") } else { format!("O({})", power(self.order)) };
        if self.coefficients.is_empty() {
            return tail;
        }
        format!("{} + {tail}", sum_text(self.coefficients.iter().zip((self.start..).map(power)), style))
    }
}
