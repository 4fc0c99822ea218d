//! Plane curves by the method of Newton and Puiseux, with the substitutions of Duval, "Rational Puiseux
//! Expansions", which stay in the field of the branch. Conjugate branches are worked once. As soon
//! as an edge polynomial has a simple root, Newton's method takes over.

mod chart;
mod clusters;

use super::branch::term;
use super::{Branch, BranchDoubt, BranchOptions, tidy};
use crate::algebraic::{Simple, degree, transplanted};
use crate::job;
use crate::newton::{Expansion, NewtonError, Request, newton_series};
use crate::number::{Domain, Field, Number, NumberField, Uncertain, dense};
use crate::poly::factor::{factor_dense, small_factors, squarefree};
use crate::poly::{Polynomial, System, extension::isolating_bits, roots};
use chart::{Chart, Edge};

/// Floats are worked with this many bits more than they need.
const GUARD_BITS: usize = 64;

/// A term of a multiple branch in floats is a start for Newton's method if it has this many right bits.
const RELIABLE_BITS: f64 = 30.0;

type Found = Vec<Result<Branch, NewtonError>>;

struct PlaneSearch<'a> {
    curve: &'a Polynomial,
    /// The field of its coefficients.
    base: &'a Domain,
    options: &'a BranchOptions,
}

/// The branches over x = 0 of a nonzero polynomial with natural exponents, whose coefficients lie in `base`.
pub fn branches(curve: &Polynomial, base: &Domain, options: &BranchOptions) -> (Vec<Branch>, Vec<BranchDoubt>) {
    let (on_axis, curve) = (curve.exponent_range(1).0 as usize, curve.without_monomial_content());
    let base = if *base == Domain::Integers { &Domain::Rationals } else { base };
    let (mut found, exact) = (Found::new(), base.precision().is_none());
    if on_axis > 0 {
        let axis =
            Branch::new(Number::one(), 1, [Expansion::Whole(Polynomial::zero(1))], exact && options.max_degree() > 0);
        found.push(Ok(Branch { multiplicity: on_axis, ..axis }));
    }
    if let Some(bits) = base.precision() {
        let chart = Chart::new(&curve, |c| Uncertain::at_most(&c.to_float(bits + GUARD_BITS), bits));
        found.extend(PlaneSearch { curve: &curve, base, options }.in_floats(&chart, bits));
    } else {
        // With no repeated root in y at one x, there is no repeated factor, and no gcd need be taken.
        let parts = if is_plainly_squarefree(&curve) { vec![(curve, 1)] } else { squarefree(&curve) };
        for (part, multiplicity) in &parts {
            let branches =
                PlaneSearch { curve: part, base, options }.exactly(&Chart::new(part, Uncertain::from_number), base);
            found.extend(
                branches.into_iter().map(|branch| Ok(Branch { multiplicity: *multiplicity as usize, ..branch? })),
            );
        }
    }
    let merged = !exact && found.iter().skip(on_axis.min(1)).flatten().any(|branch| branch.multiplicity > 1);
    let failures = found.iter().filter_map(|result| result.as_ref().err()).cloned().map(BranchDoubt::NotLifted);
    let doubts = failures.chain(merged.then_some(BranchDoubt::Merged)).collect();
    (found.into_iter().flatten().collect(), doubts)
}

fn is_plainly_squarefree(curve: &Polynomial) -> bool {
    const PRIME: u64 = (1 << 61) - 1;
    let degree = curve.exponent_range(1).1;
    let residues: Option<Vec<_>> = curve.terms().map(|(e, c)| Some((e, c.promoted(&Domain::Prime(PRIME))?))).collect();
    let fibre = |terms| {
        Polynomial::from_terms(2, 1, terms).specialized(0, &Number::Modular { value: 0x1234_5677_9abc, modulus: PRIME })
    };
    degree == 1
        || residues
            .filter(|_| degree < 2000)
            .map(fibre)
            .is_some_and(|f| f.exponent_range(1).1 == degree && crate::poly::univariate::is_squarefree(&f.to_dense(1)))
}

impl PlaneSearch<'_> {
    fn exactly(&self, chart: &Chart, field: &Domain) -> Found {
        let mut found = Found::new();
        if chart.vanishing_order() > 0 {
            let simple = Simple::new(field);
            found.extend(self.conjugates(&chart.map(|c| simple.convert(c)).finite_branch(), &simple));
        }
        for edge in chart.edges() {
            let polynomial: Vec<Number> = edge.polynomial.iter().map(Uncertain::to_number).collect();
            for (part, multiplicity) in squarefree(&Polynomial::from_dense(1, 0, &polynomial)) {
                let (part, room) = (part.to_dense(0), self.options.max_degree() / degree(field));
                let factors = match field {
                    _ if multiplicity > 1 => factor_dense(&part, field),
                    _ if room == 0 => Vec::new(),
                    Domain::Rationals => small_factors(&part, room).unwrap_or_default(),
                    _ => factor_dense(&part, field).into_iter().filter(|factor| factor.len() - 1 <= room).collect(),
                };
                let follow = |factor: &Vec<Number>| self.along(chart, &edge, factor, multiplicity as usize, field);
                found.extend(job::parallel_flat_map(&factors, follow));
                let rest = factors.iter().fold(part, |rest, factor| dense::divide(&rest, factor).0);
                if rest.len() > 1 {
                    found.extend(self.numerically(chart, &edge, &rest, field));
                }
            }
        }
        found
    }

    /// The branches through the roots of one irreducible factor of an edge polynomial.
    fn along(&self, chart: &Chart, edge: &Edge, factor: &[Number], multiplicity: usize, field: &Domain) -> Found {
        let (field, root) = match dense::monic(factor).as_slice() {
            [constant, _] => (field.clone(), constant.negated().simplified()),
            monic => {
                let bits = isolating_bits(monic);
                let larger =
                    NumberField::new("T", field.clone(), monic, roots(monic, bits).pop().map(|root| root.to_big(bits)));
                (Domain::Extension(larger.clone()), larger.generator())
            }
        };
        let (chart, start) = chart.along(edge, &Uncertain::from_number(&root));
        if multiplicity > 1 {
            return self.exactly(&chart.moved_to(&start, multiplicity), &field);
        }
        let simple = Simple::new(&field);
        match chart.map(|c| simple.convert(c)).lifted(&simple.convert(&start.value), None, self.options) {
            Ok(branch) => self.conjugates(&branch, &simple),
            Err(error) => vec![Err(error)],
        }
    }

    fn conjugates(&self, branch: &Branch, simple: &Simple) -> Found {
        let exact = degree(&simple.field) <= self.options.max_degree();
        let branch =
            Branch { exact, ..if exact { tidy::with_small_scale(branch, &simple.field) } else { branch.clone() } };
        simple.embeddings(self.base).iter().map(|copy| Ok(branch.map(|_, c| transplanted(c, copy)))).collect()
    }

    /// The branches through simple roots whose field is too large, in floats.
    fn numerically(&self, chart: &Chart, edge: &Edge, polynomial: &[Number], field: &Domain) -> Found {
        let (simple, bits) = (Simple::new(field), self.options.working_precision() + 2 * GUARD_BITS);
        let in_embedding = |copy: &Domain| {
            let embedded = |c: &Number| transplanted(&simple.convert(c), copy);
            let chart = chart.map(|c| embedded(c).to_float(bits));
            let lifted = |root: &Number| {
                let (chart, start) = chart.along(edge, &Uncertain::from_number(root));
                chart.lifted(&start.value, Some(bits - GUARD_BITS / 2), self.options)
            };
            job::parallel_map(&roots(&polynomial.iter().map(embedded).collect::<Vec<_>>(), bits), lifted)
        };
        simple.embeddings(self.base).iter().flat_map(in_embedding).collect()
    }

    /// For float coefficients with `bits` bits: roots that rounding could have split are one.
    fn in_floats(&self, chart: &Chart, bits: usize) -> Found {
        // Distinct branches part before this power of x, since it bounds the order of the discriminant.
        let contact = self.curve.exponent_range(0).1.saturating_mul(self.curve.exponent_range(1).1);
        if chart.depth() > contact.into() {
            return vec![self.repeated(chart, chart.multiplicity())];
        }
        let mut found: Found =
            Some(chart.vanishing_order()).filter(|&k| k > 0).map(|k| self.repeated(chart, k)).into_iter().collect();
        for edge in chart.edges() {
            for (root, multiplicity) in clusters::clustered_roots(&edge.polynomial, bits + GUARD_BITS) {
                let (chart, start) = chart.along(&edge, &root);
                match multiplicity {
                    1 => found.push(chart.lifted(&start.value, Some(bits), self.options)),
                    _ => found.extend(self.in_floats(&chart.moved_to(&start, multiplicity), bits)),
                }
            }
        }
        found
    }

    /// A branch in floats of which no further term splits the root. It is a simple one of a derivative.
    fn repeated(&self, chart: &Chart, multiplicity: usize) -> Result<Branch, NewtonError> {
        let derivative = (1..multiplicity).fold(self.curve.clone(), |f, _| f.derivative(1));
        let (scale, winding, prefix) = chart.reliable_terms(RELIABLE_BITS);
        let (order, length) = (self.options.order_in_t(winding), chart.characteristic_length());
        let wanted = order.max(prefix.exponent_range(0).0 + length as i64);
        let request = Request { order: wanted.into(), precision: Some(self.options.working_precision()) };
        let lifted = newton_series(&System::new(2, [derivative]), &[term(winding, scale.clone()), prefix], &request)?;
        Ok(Branch { multiplicity, ..Branch::from_lifted(scale, winding, &lifted, order, length, false) })
    }
}
