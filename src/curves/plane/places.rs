//! The places of an exact squarefree curve over x = 0, up to conjugacy. The Newton polygons alone give their winding
//! numbers and conductors, so no simple root is adjoined until a series is asked for.

use super::branch_field::{adjoined, exponent_of, refuse_wild};
use super::chart::{Chart, Edge};
use crate::algebraic::degree;
use crate::curves::branch::term;
use crate::job;
use crate::newton::{Request, newton_series};
use crate::number::{Domain, Field, Number, Uncertain, dense};
use crate::poly::factor::{factor_dense, squarefree};
use crate::poly::{Polynomial, System};
use std::sync::Arc;

/// Places that part from each other at one step.
pub struct PlaceCluster {
    chart: Arc<Chart>,
    /// An edge of the chart, and the factor of its polynomial that has the simple roots. None for the place Y = 0.
    roots: Option<(Edge, Vec<Number>)>,
    field: Domain,
    pub winding: i64,
    /// Their number, over the algebraic closure.
    pub count: i64,
    /// The valuation in t of the derivative by y.
    different: i64,
}

/// One place for all its conjugates (Duval, "Rational Puiseux Expansions").
pub struct RationalExpansion {
    chart: Chart,
    /// The value of Y at t = 0, unless Y is 0 throughout.
    start: Option<Number>,
    pub field: Domain,
}

/// All places of a curve over this field.
pub fn places(curve: &Polynomial, field: &Domain) -> Vec<PlaceCluster> {
    descend(Chart::new(curve, Uncertain::from_number), 0, field, 1)
}

/// Those at which y tends to a value in the field.
pub fn places_through(curve: &Polynomial, y: &Number, field: &Domain) -> Vec<PlaceCluster> {
    let multiplicity = exponent_of(&[y.negated(), Number::one()], curve.filter(|e| e[0] == 0).to_dense(1));
    let chart = Chart::new(curve, Uncertain::from_number).moved_to(&Uncertain::from_number(y), multiplicity);
    descend(chart, 0, field, 1)
}

/// The curve is `T^level` times that of the chart, which stands for so many conjugate charts.
fn descend(chart: Chart, level: i64, field: &Domain, conjugates: i64) -> Vec<PlaceCluster> {
    let (chart, p, mut found) = (Arc::new(chart), field.characteristic(), Vec::new());
    let cluster = |roots, winding, count, different| PlaceCluster {
        chart: chart.clone(),
        roots,
        field: field.clone(),
        winding,
        count: conjugates * count,
        different,
    };
    if chart.vanishing_order() > 0 {
        let linear = chart.terms.iter().filter(|(e, _)| e[1] == 1).map(|(e, _)| e[0]).min();
        found.push(cluster(None, chart.winding, 1, level - chart.shift + linear.expect("the curve is squarefree")));
    }
    for edge in chart.edges() {
        let (m, q) = (*edge.slope().numer(), *edge.slope().denom());
        if p != 0 && q.unsigned_abs().is_multiple_of(p) {
            refuse_wild(p);
        }
        let lowest = chart.terms.iter().map(|(e, _)| q * e[0] + m * e[1]).min().expect("an edge has terms");
        let (level, shift) = (q * level + lowest, q * chart.shift + m);
        for (part, multiplicity) in squarefree(&Polynomial::from_dense(1, 0, &edge.values())) {
            let part = part.to_dense(0);
            if multiplicity == 1 {
                let count = part.len() as i64 - 1;
                found.push(cluster(Some((edge.clone(), part)), q * chart.winding, count, level - shift));
                continue;
            }
            for factor in factor_dense(&part, field) {
                let (larger, root) = adjoined(&factor, field);
                let (deeper, start) = chart.along(&edge, &Uncertain::from_number(&root));
                let conjugates = conjugates * (factor.len() as i64 - 1);
                found.extend(descend(deeper.moved_to(&start, multiplicity as usize), level, &larger, conjugates));
            }
        }
    }
    found
}

impl PlaceCluster {
    /// The least c for which the local ring of the plane curve has all series of order c here that are 0 on the other
    /// places. By Dedekind, the derivative by y generates the conductor times the different of x.
    pub fn conductor(&self) -> i64 {
        self.different - (self.winding - 1)
    }

    pub fn expansions(&self) -> Vec<RationalExpansion> {
        let Some((edge, polynomial)) = &self.roots else {
            return vec![RationalExpansion { chart: (*self.chart).clone(), start: None, field: self.field.clone() }];
        };
        let expansion = |factor: &Vec<Number>| {
            let (field, root) = adjoined(factor, &self.field);
            let (chart, start) = self.chart.along(edge, &Uncertain::from_number(&root));
            RationalExpansion { chart, start: Some(start.value), field }
        };
        factor_dense(polynomial, &self.field).iter().map(expansion).collect()
    }
}

impl RationalExpansion {
    pub fn winding(&self) -> usize {
        self.chart.winding as usize
    }

    /// The c in `x = c*t^e`.
    pub fn scale(&self) -> Number {
        self.chart.scale.value.simplified()
    }

    /// How many places it stands for over a smaller field.
    pub fn conjugates(&self, base: &Domain) -> usize {
        degree(&self.field) / degree(base)
    }

    /// The first terms of y, which has no pole.
    pub fn ordinate(&self, len: usize) -> Vec<Number> {
        let needed = len as i64 - self.chart.shift;
        let root = match &self.start {
            Some(start) if needed > 1 => {
                let system = System::new(2, [self.chart.curve().filter(|e| e[0] < needed)]);
                let request = Request { order: needed.into(), precision: None };
                newton_series(&system, &[term(1, Number::one()), term(0, start.clone())], &request)
                    .unwrap_or_else(|error| job::refuse(error.to_string()))
                    .series()[0]
                    .polynomial_part()
            }
            start => term(0, start.clone().unwrap_or_else(Number::zero)),
        };
        self.chart.ordinate(&root, Number::clone).filter(|e| e[0] < len as i64).to_dense(0)
    }

    /// The first terms of polynomials in x and y.
    pub fn values(&self, polynomials: &[Polynomial], len: usize) -> Vec<Vec<Number>> {
        let (y, e, scale) = (self.ordinate(len), self.chart.winding, self.scale());
        let value = |f: &Polynomial| {
            let (mut sum, mut rows) = (Vec::new(), f.filter(|k| k[0] * e < len as i64).coefficients_in(1));
            for power in (0..=f.exponent_range(1).1).rev() {
                sum = Number::convolve(&sum, &y, 0..len);
                let row = rows.remove(&power).unwrap_or_else(|| Polynomial::zero(2));
                let in_t = row.terms().map(|(k, c)| ([k[0] * e], c.times(&scale.power(k[0] as u64))));
                sum = dense::sum(&sum, &Polynomial::from_terms(1, 1, in_t).to_dense(0));
            }
            sum
        };
        polynomials.iter().map(value).collect()
    }
}
