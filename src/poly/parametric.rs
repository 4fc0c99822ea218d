//! The elements of a field of parameters, as quotients of polynomials in lowest terms. Sums and products take gcds only of
//! the parts that can share a factor (Henrici's rules).

use super::{MonomialOrder, Polynomial};
use crate::job;
use crate::number::{Domain, Field, Number, ParameterField, RationalFunction, Style, dense};
use std::any::Any;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

/// `scale * numerator / denominator`, where the scale is a constant other than 0. The two polynomials are coprime and
/// standard: primitive with a positive lead over QQ, and monic over any other base. Products of such are standard too.
#[derive(Debug, Clone)]
pub struct LowestTerms {
    field: Arc<ParameterField>,
    scale: Number,
    numerator: Polynomial,
    denominator: Polynomial,
}

fn is_constant(f: &Polynomial) -> bool {
    f.len() == 1 && f.exponent(0).iter().all(|&e| e == 0)
}

/// The product of standard polynomials.
fn product(f: &Polynomial, g: &Polynomial) -> Polynomial {
    match (is_constant(f), is_constant(g)) {
        (true, _) => g.clone(),
        (_, true) => f.clone(),
        _ => f.times(g),
    }
}

impl ParameterField {
    /// A constant as an element of the base, so that an integer does not forget the characteristic.
    fn in_base(&self, c: &Number) -> Number {
        let promoted = c.simplified().promoted(self.base());
        promoted.unwrap_or_else(|| job::refuse(format!("{c} has no value in {self}"))).simplified()
    }

    pub(super) fn unit_polynomial(&self) -> Polynomial {
        Polynomial::constant(self.names().len(), self.in_base(&Number::one()))
    }

    /// A polynomial other than 0 as a constant times a standard one.
    fn split_scale(&self, f: &Polynomial) -> (Number, Polynomial) {
        let standard = if *self.base() == Domain::Rationals { f.normalized() } else { f.monic() };
        let scale = f.coefficients()[0].over(&standard.coefficients()[0]).expect("no term is zero");
        (scale.simplified(), standard)
    }

    /// The gcd of two standard polynomials, and what is left of each.
    pub(super) fn cancel(&self, f: &Polynomial, g: &Polynomial) -> [Polynomial; 3] {
        if is_constant(f) || is_constant(g) {
            return [self.unit_polynomial(), f.clone(), g.clone()];
        } else if f.equals(g) {
            return [f.clone(), self.unit_polynomial(), self.unit_polynomial()];
        }
        let common = self.split_scale(&f.gcd(g)).1;
        let rest = |h: &Polynomial| h.exact_quotient(&common).expect("the gcd divides");
        let (f, g) = (rest(f), rest(g));
        [common, f, g]
    }

    /// The parameter in this position.
    pub fn generator(self: &Arc<Self>, index: usize) -> Number {
        self.element(&Polynomial::variable(self.names().len(), index))
    }

    /// The element that a polynomial in the parameters is. It has natural exponents and coefficients in the base.
    pub fn element(self: &Arc<Self>, f: &Polynomial) -> Number {
        let f = f.map_coefficients(|c| self.in_base(c));
        if f.is_zero() {
            return self.in_base(&Number::zero());
        }
        let (scale, numerator) = self.split_scale(&f);
        LowestTerms { field: self.clone(), scale, numerator, denominator: self.unit_polynomial() }.into_number()
    }

    /// The coprime numerator and denominator of an element, as polynomials in the parameters. The denominator is primitive
    /// with a positive lead over QQ, and else monic.
    pub fn parts(self: &Arc<Self>, c: &Number) -> [Polynomial; 2] {
        match self.lowest_terms(&c.simplified()) {
            Some(q) => [q.numerator.scaled(&q.scale), q.denominator.clone()],
            None => [Polynomial::zero(self.names().len()), self.unit_polynomial()],
        }
    }

    /// `None` for zero.
    fn lowest_terms<'a>(self: &Arc<Self>, c: &'a Number) -> Option<Cow<'a, LowestTerms>> {
        if let Some(q) = LowestTerms::of(c).filter(|q| q.field == *self) {
            return Some(Cow::Borrowed(q));
        }
        let scale = Some(self.in_base(c)).filter(|scale| !scale.is_zero())?;
        let (numerator, denominator) = (self.unit_polynomial(), self.unit_polynomial());
        Some(Cow::Owned(LowestTerms { field: self.clone(), scale, numerator, denominator }))
    }
}

impl LowestTerms {
    fn of(c: &Number) -> Option<&LowestTerms> {
        let Number::Parametric(f) = c else { return None };
        (&**f as &dyn Any).downcast_ref()
    }

    fn into_number(self) -> Number {
        match is_constant(&self.numerator) && is_constant(&self.denominator) {
            true => self.scale.simplified(),
            false => Number::Parametric(Arc::new(self)),
        }
    }

    /// The sum over the least common denominator, and the gcd of the two denominators. If both are in lowest terms, only
    /// factors of that gcd can cancel. `None` for zero.
    fn uncancelled_sum(&self, other: &LowestTerms) -> Option<(LowestTerms, Polynomial)> {
        let field = &self.field;
        let [common, own_rest, other_rest] = field.cancel(&self.denominator, &other.denominator);
        // Over QQ the ratio of the scales is split, so that all coefficients stay integers.
        let ratio = self.scale.over(&other.scale).expect("no scale is zero").simplified();
        let (p, q) = match ratio.as_fraction() {
            Some((p, q)) => (Number::Integer(p.clone()), Number::Integer(q.clone().into())),
            None => (ratio, Number::one()),
        };
        let first = product(&self.numerator, &other_rest).scaled(&p);
        let sum = first.plus(&product(&other.numerator, &own_rest).scaled(&q));
        if sum.is_zero() {
            return None;
        }
        let (content, numerator) = field.split_scale(&sum);
        let scale = content.times(&other.scale).over(&q).expect("no denominator is zero").simplified();
        let denominator = product(&self.denominator, &other_rest);
        Some((LowestTerms { field: field.clone(), scale, numerator, denominator }, common))
    }

    /// Without the factors that the numerator shares with a divisor of the denominator.
    fn cancelled(self, divisor: &Polynomial) -> Number {
        let [common, numerator, _] = self.field.cancel(&self.numerator, divisor);
        let denominator = self.denominator.exact_quotient(&common).expect("the gcd divides");
        LowestTerms { numerator, denominator, ..self }.into_number()
    }

    fn uncancelled_product(&self, other: &LowestTerms) -> LowestTerms {
        LowestTerms {
            field: self.field.clone(),
            scale: self.scale.times(&other.scale).simplified(),
            numerator: product(&self.numerator, &other.numerator),
            denominator: product(&self.denominator, &other.denominator),
        }
    }
}

impl RationalFunction for LowestTerms {
    fn field(&self) -> &Arc<ParameterField> {
        &self.field
    }

    fn plus(&self, other: &Number) -> Number {
        let Some(other) = self.field.lowest_terms(other) else { return self.clone().into_number() };
        match self.uncancelled_sum(&other) {
            Some((sum, common)) => sum.cancelled(&common),
            None => self.field.in_base(&Number::zero()),
        }
    }

    fn times(&self, other: &Number) -> Number {
        let Some(other) = self.field.lowest_terms(other) else { return self.field.in_base(&Number::zero()) };
        let [_, own_top, other_bottom] = self.field.cancel(&self.numerator, &other.denominator);
        let [_, other_top, own_bottom] = self.field.cancel(&other.numerator, &self.denominator);
        let (numerator, denominator) = (product(&own_top, &other_top), product(&own_bottom, &other_bottom));
        let scale = self.scale.times(&other.scale).simplified();
        LowestTerms { field: self.field.clone(), scale, numerator, denominator }.into_number()
    }

    fn inverse(&self) -> Number {
        let scale = self.scale.inverse().expect("no scale is zero").simplified();
        let (numerator, denominator) = (self.denominator.clone(), self.numerator.clone());
        LowestTerms { field: self.field.clone(), scale, numerator, denominator }.into_number()
    }

    fn power(&self, n: u64) -> Number {
        let (numerator, denominator) = (self.numerator.power(n), self.denominator.power(n));
        LowestTerms { field: self.field.clone(), scale: self.scale.power(n), numerator, denominator }.into_number()
    }

    /// Each coefficient has its own common denominator and is cancelled once. One denominator for a whole series would give
    /// its first terms the size of the last.
    fn convolve(&self, a: &[Number], b: &[Number], range: Range<usize>) -> Vec<Number> {
        let [a, b] = [a, b].map(|f| f.iter().map(|c| self.field.lowest_terms(c)).collect::<Vec<_>>());
        let coefficient = |k: usize| {
            let mut sum: Option<LowestTerms> = None;
            for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
                let (Some(x), Some(y)) = (&a[i], &b[k - i]) else { continue };
                job::poll();
                let term = x.uncancelled_product(y);
                sum = match sum {
                    Some(sum) => sum.uncancelled_sum(&term).map(|(sum, _)| sum),
                    None => Some(term),
                };
            }
            let Some(sum) = sum else { return Number::zero() };
            let [_, numerator, denominator] = self.field.cancel(&sum.numerator, &sum.denominator);
            LowestTerms { numerator, denominator, ..sum }.into_number()
        };
        range.map(coefficient).collect()
    }

    fn compare(&self, other: &dyn RationalFunction) -> Ordering {
        let other: &LowestTerms = (other as &dyn Any).downcast_ref().expect("there is no other kind");
        let order = &MonomialOrder::GRevLex;
        (self.denominator.compare(&other.denominator, order))
            .then_with(|| self.numerator.compare(&other.numerator, order))
            .then_with(|| self.scale.compare(&other.scale))
    }

    fn text(&self, style: Style) -> String {
        let text =
            |f: &Polynomial, scale: &Number| f.scaled(scale).text(self.field.names(), &MonomialOrder::GRevLex, style);
        if is_constant(&self.denominator) {
            return text(&self.numerator, &self.scale);
        }
        let (p, q) = match self.scale.as_fraction() {
            Some((p, q)) => (Number::Integer(p.clone()), Number::Integer(q.clone().into())),
            None => (self.scale.clone(), Number::one()),
        };
        let (top, bottom) = (text(&self.numerator, &p), text(&self.denominator, &q));
        let top = if top.contains(' ') { format!("({top})") } else { top };
        if bottom.contains([' ', '*']) { format!("{top}/({bottom})") } else { format!("{top}/{bottom}") }
    }
}

impl Number {
    /// The derivative by a parameter, on which a root of a polynomial depends through the coefficients. `None` if that
    /// polynomial is inseparable.
    pub fn derivative(&self, parameter: usize) -> Option<Number> {
        if let Some(q) = LowestTerms::of(self) {
            let (f, g) = (&q.numerator, &q.denominator);
            let top = f.derivative(parameter).times(g).minus(&f.times(&g.derivative(parameter)));
            return q.field.element(&top.scaled(&q.scale)).over(&q.field.element(g).power(2));
        }
        let (Number::Algebraic(a), Some(_)) = (self, self.domain().parameters()) else { return Some(Number::zero()) };
        let root = a.field.generator();
        // The partial derivatives of a polynomial at the root: by the parameter, and by its variable.
        let slopes = |f: &[Number]| {
            let varied: Vec<Number> = f.iter().map(|c| c.derivative(parameter)).collect::<Option<_>>()?;
            Some([varied, dense::derivative(f)].map(|g| dense::evaluate(&g, &root)))
        };
        let ([by_parameter, by_root], [top, bottom]) = (slopes(&a.coefficients)?, slopes(a.field.modulus())?);
        Some(by_parameter.minus(&by_root.times(&top.over(&bottom)?)).simplified())
    }
}
