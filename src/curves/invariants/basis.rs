//! An integral basis of a plane curve over the polynomials in x, from those at each factor of the discriminant.

use super::discriminant::{CriticalFactor, discriminant_parts, multiple_factors};
use super::local_basis::local_basis;
use super::{Cover, CurveError, CurveIdeal};
use crate::job;
use crate::number::{Domain, Field, Number, dense};
use crate::poly::factor::factor;
use crate::poly::{Fraction, Polynomial, univariate};

/// A numerator that is monic in y, as the polynomials in x at its lower powers, and its monic denominator.
struct Element {
    lower: Vec<Vec<Number>>,
    denominator: Vec<Number>,
}

/// The polynomial over the base, of a lower degree than `g^len`, with so many given terms at a root of g.
fn descended(terms: &[Number], g: &[Number], root: &Number, len: usize) -> Vec<Number> {
    let (Number::Algebraic(a), 3..) = (root, g.len()) else { return univariate::shifted(terms, &root.negated()) };
    let (mut sum, mut power) = (Vec::new(), vec![Number::one()]);
    let (mut unit, mut ratio) = (Number::one(), None);
    for k in 0..len {
        let known = univariate::taylor(&sum, root, k + 1);
        let [wanted, known] = [terms, &known].map(|f| f.get(k).cloned().unwrap_or_else(Number::zero));
        if k > 0 {
            let slope = || dense::evaluate(&dense::derivative(g), root).inverse().expect("the root is simple");
            unit = unit.times(ratio.get_or_insert_with(slope));
        }
        let digit = dense::trimmed(a.field.coordinates(&wanted.minus(&known).times(&unit)));
        sum = dense::sum(&sum, &dense::product(&digit, &power));
        power = dense::product(&power, g);
    }
    sum
}

/// The elements of the highest degrees, whose denominators are powers of one factor.
fn at_factor(curve: &Polynomial, factor: &CriticalFactor, base: &Domain) -> Vec<Element> {
    let ((field, root), g) = (factor.root(base), dense::monic(&factor.polynomial));
    let mut elements = Vec::new();
    for local in local_basis(&factor.local_curve(curve, &root), factor.order, &field) {
        let mut lower = vec![Vec::new(); local.numerator.exponent_range(1).1 as usize + 1];
        for (power, coefficient) in local.numerator.coefficients_in(1) {
            lower[power as usize] = descended(&coefficient.to_dense(0), &g, &root, local.exponent);
        }
        lower.pop();
        let denominator = Polynomial::from_dense(1, 0, &g).power(local.exponent as u64).to_dense(0);
        elements.push(Element { lower, denominator });
    }
    elements
}

impl Element {
    /// By the Chinese remainder theorem, with another of the same degree.
    fn join(&mut self, other: &Element) {
        let modulus = &other.denominator;
        let inverse = dense::inverse_modulo(&self.denominator, modulus).expect("the factors are coprime");
        for (own, theirs) in self.lower.iter_mut().zip(&other.lower) {
            let gap = dense::remainder(&dense::difference(theirs, own), modulus);
            let digit = dense::remainder(&dense::product(&gap, &inverse), modulus);
            *own = dense::sum(own, &dense::product(&digit, &self.denominator));
        }
        self.denominator = dense::product(&self.denominator, modulus);
    }

    /// Subtracts multiples of the elements of lower degrees, which gives Hermite's normal form.
    fn reduce(&mut self, earlier: &[Element]) {
        for (degree, other) in earlier.iter().enumerate().rev() {
            let ratio = dense::divide(&self.denominator, &other.denominator).0;
            let rest = dense::remainder(&self.lower[degree], &ratio);
            let multiple = dense::difference(&self.lower[degree], &rest);
            for (own, theirs) in self.lower.iter_mut().zip(&other.lower) {
                *own = dense::difference(own, &dense::product(&multiple, theirs));
            }
            self.lower[degree] = rest;
        }
    }
}

/// The curve in x and `lead * y`, which is monic, and the factors of its discriminant that may be singular.
fn monic_curve(curve: &Polynomial, field: &Domain) -> (Polynomial, Vec<CriticalFactor>) {
    let (n, lead) = (curve.exponent_range(1).1, curve.lead_in(1));
    let parts = discriminant_parts(curve, field);
    let mut factors = multiple_factors(&parts, field);
    if let Some(unit) = lead.as_constant().and_then(|c| c.inverse()) {
        return (curve.scaled(&unit), factors);
    }
    // The discriminant gains the power (n - 1)(n - 2) of the leading coefficient.
    for (pole, order) in factor(&lead, field).into_iter().filter(|_| n > 2) {
        let polynomial = pole.to_dense(0);
        let has_it = |known: &CriticalFactor| dense::remainder(&known.polynomial, &polynomial).is_empty();
        let own = parts.iter().find(|part| has_it(part)).map_or(0, |part| part.order);
        factors.retain(|known| !has_it(known));
        factors.push(CriticalFactor { polynomial, order: own + ((n - 1) * (n - 2)) as usize * order as usize });
    }
    let y = Polynomial::variable(2, 1);
    let term = |(k, c): (i64, Polynomial)| match k == n {
        true => y.power(n as u64),
        false => c.times(&lead.power((n - 1 - k) as u64)).times(&y.power(k as u64)),
    };
    (Polynomial::sum(2, curve.coefficients_in(1).into_iter().map(term)), factors)
}

/// Of the reduced curve. Element k has the degree k in y.
pub fn integral_basis(ideal: &CurveIdeal) -> Result<Vec<Fraction>, CurveError> {
    if !ideal.is_plane() {
        return Err(CurveError::NotPlane(ideal.system.variables));
    } else if ideal.system.equations.iter().any(|f| f.content_in(1).as_constant().is_none()) {
        return Err(CurveError::Vertical);
    }
    let Cover { curve, field, .. } = Cover::new(ideal)?;
    let (monic, factors) = monic_curve(&curve, &field);
    let power_of_y = |k: usize| Element { lower: vec![Vec::new(); k], denominator: vec![Number::one()] };
    let mut basis: Vec<Element> = (0..curve.exponent_range(1).1 as usize).map(power_of_y).collect();
    for element in job::parallel_flat_map(&factors, |factor| at_factor(&monic, factor, &field)) {
        basis[element.lower.len()].join(&element);
    }
    for k in 1..basis.len() {
        let (earlier, later) = basis.split_at_mut(k);
        later[0].reduce(earlier);
    }
    let lead = Some(curve.lead_in(1)).filter(|lead| lead.involves(0));
    let y = Polynomial::variable(2, 1);
    let y = lead.map_or_else(|| y.clone(), |lead| lead.times(&y));
    let fraction = |element: &Element| {
        let term = |(c, k): (&Vec<Number>, u64)| Polynomial::from_dense(2, 0, c).times(&y.power(k));
        let numerator = Polynomial::sum(2, element.lower.iter().chain([&vec![Number::one()]]).zip(0..).map(term));
        Fraction::new(&numerator, &Polynomial::from_dense(2, 0, &element.denominator)).expect("no denominator is 0")
    };
    Ok(basis.iter().map(fraction).collect())
}
