//! The branches through all roots of one polynomial, in floats.
//!
//! For a curve in space, the valuations of the coordinates are decided exactly, with no root adjoined. Let the curve be F(t, Y), with `F(0, Y) = g h`. If a function
//! W has `W(0, Y) = g k`, then `h W - k F` is a multiple of t, and equals `h W` on the branches. So W loses one power of t
//! after the other, until it vanishes at no root of g; g is split if it does at some.

use super::chart::{Chart, Edge};
use super::floats::GUARD_BITS;
use crate::curves::branch::term;
use crate::curves::{Branch, BranchOptions};
use crate::job;
use crate::newton::{Expansion, NewtonError, Request, newton_series};
use crate::number::{Field, Number, Uncertain, dense};
use crate::poly::{Polynomial, System, roots, univariate};
use crate::series::Series;
use std::cmp::Ordering;

/// `t^valuation * numerator / divisor`, with polynomials in t and Y.
#[derive(Clone)]
struct Quotient {
    valuation: i64,
    numerator: Polynomial,
    divisor: Polynomial,
}

pub struct Bundle {
    chart: Chart,
    /// Y tends to the roots of this polynomial in `Y^step`.
    limits: Vec<Number>,
    step: usize,
    /// The denominator and the numerators. Each is 0, or else a power of t times a unit.
    functions: Vec<Quotient>,
}

fn at_zero(f: &Polynomial) -> Vec<Number> {
    f.filter(|e| e[0] == 0).to_dense(1)
}

impl Quotient {
    /// For a numerator that vanishes at all roots of g.
    fn lower(&mut self, curve: &Polynomial, g: &[Number]) {
        let [h, k] = [curve, &self.numerator].map(|f| Polynomial::from_dense(2, 1, &dense::divide(&at_zero(f), g).0));
        let multiple = self.numerator.times(&h).minus(&curve.times(&k));
        let low = multiple.exponent_range(0).0;
        self.valuation += low;
        self.numerator = multiple.map_exponents(2, |e| vec![e[0] - low, e[1]]);
        self.divisor = self.divisor.times(&h);
    }
}

/// For simple roots of the polynomial of an edge.
pub fn bundles(
    chart: &Chart,
    edge: &Edge,
    polynomial: &[Number],
    options: &BranchOptions,
) -> Result<Vec<Bundle>, NewtonError> {
    let (chart, step) = (chart.along(edge, &Uncertain::one()).0, *edge.slope().denom() as usize);
    chart.require(1)?;
    if !chart.has_functions() {
        return Ok(vec![Bundle { chart, limits: polynomial.to_vec(), step, functions: Vec::new() }]);
    }
    let (curve, one) = (chart.curve(), Polynomial::constant(2, Number::one()));
    let functions = chart.functions.iter().map(|f| Quotient {
        valuation: f.level,
        numerator: f.polynomial(),
        divisor: one.clone(),
    });
    let spread = Polynomial::from_dense(1, 0, polynomial).map_exponents(1, |e| vec![e[0] * step as i64]).to_dense(0);
    let (mut pending, mut done) = (vec![(spread, functions.collect::<Vec<_>>(), 0)], Vec::new());
    while let Some((g, mut functions, next)) = pending.pop() {
        job::poll();
        let Some(function) = functions.get_mut(next) else {
            let lost =
                functions.iter().zip(&chart.functions).map(|(f, given)| f.valuation - given.level).fold(0, i64::max);
            let bundle =
                Bundle { chart: chart.clone(), limits: g.into_iter().step_by(step).collect(), step, functions };
            chart.require(lost + bundle.length(options) + 1)?;
            done.push(bundle);
            continue;
        };
        let common = if function.numerator.is_zero() {
            vec![Number::one()]
        } else {
            univariate::gcd(&g, &at_zero(&function.numerator))
        };
        if common.len() == 1 {
            pending.push((g, functions, next + 1));
        } else if common.len() == g.len() {
            function.lower(&curve, &g);
            chart.require(if function.numerator.is_zero() {
                i64::MAX
            } else {
                function.valuation - chart.functions[next].level + 1
            })?;
            pending.push((g, functions, next));
        } else {
            pending.push((dense::divide(&g, &common).0, functions.clone(), next + 1));
            pending.push((common, functions, next));
        }
    }
    Ok(done)
}

impl Bundle {
    /// The numerators that are not 0.
    fn nonzero(&self) -> Vec<&Quotient> {
        self.functions[1..].iter().filter(|f| !f.numerator.is_zero()).collect()
    }

    fn valuation(&self, f: &Quotient) -> i64 {
        f.valuation - self.functions[0].valuation
    }

    /// The most terms that a coordinate is to show.
    fn length(&self, options: &BranchOptions) -> i64 {
        let length = |f: &&Quotient| self.chart.order_for(self.valuation(f), 0, options) - self.valuation(f);
        self.nonzero().iter().map(length).fold(1, i64::max)
    }

    /// A regular system in t, Y, the numerator of the denominator, and the unit of each coordinate. It is right to `len` terms.
    fn system(&self, len: i64) -> System {
        let (denominator, nonzero) = (&self.functions[0], self.nonzero());
        let n = 3 + nonzero.len();
        let cut = |f: &Polynomial| f.filter(|e| e[0] <= len).embedded(n, &[0, 1]);
        let mut equations =
            vec![cut(&self.chart.curve()), Polynomial::variable(n, 2).minus(&cut(&denominator.numerator))];
        for (f, j) in nonzero.iter().zip(3..) {
            let product = Polynomial::variable(n, 2).times(&Polynomial::variable(n, j)).times(&cut(&f.divisor));
            equations.push(product.minus(&cut(&f.numerator).times(&cut(&denominator.divisor))));
        }
        System::new(n, equations)
    }

    /// The series of the unknowns of such a system, with this first term of Y.
    fn units(system: &System, first: &Number, len: i64, bits: usize) -> Result<Vec<Polynomial>, NewtonError> {
        let mut point = vec![Number::zero(); system.variables];
        point[1] = first.clone();
        for (f, j) in system.equations[1..].iter().zip(2..) {
            let f = f.filter(|e| e[0] == 0);
            let value = |f: &Polynomial| f.value_at(&point).to_float(first.precision().unwrap_or(bits));
            point[j] = value(&f).negated().over(&value(&f.derivative(j))).ok_or(NewtonError::Precision(bits))?;
        }
        let start: Vec<Polynomial> =
            [term(1, Number::one())].into_iter().chain(point[1..].iter().map(|c| term(0, c.clone()))).collect();
        let series = newton_series(system, &start, &Request { order: len.into(), precision: Some(bits) })?.series();
        let are_units = series.iter().all(|unit| unit.valuation() == 0.into());
        if are_units {
            Ok(series.iter().map(Series::polynomial_part).collect())
        } else {
            Err(NewtonError::Precision(bits))
        }
    }

    /// With so many bits, and one term more than is to be shown. The coefficients of the chart are in one embedding of their
    /// field, and stay exact, so that Newton's method can choose its precision. If that field `is_real`, half the
    /// branches are the conjugates of the others.
    pub fn branches(
        &self,
        embedded: &(dyn Fn(&Number) -> Number + Sync),
        is_real: bool,
        bits: usize,
        options: &BranchOptions,
    ) -> Result<Vec<Branch>, NewtonError> {
        let (chart, is_plane) = (&self.chart, self.functions.is_empty());
        let plane_order = options.order_in_t(chart.winding).max(chart.shift + 1);
        let len = if is_plane { plane_order - chart.shift } else { self.length(options) };
        let system = if is_plane { System::new(2, [chart.curve()]) } else { self.system(len) };
        let system = system.map(system.variables, |f| f.map_coefficients(embedded));
        let branch = |root: &Number| {
            let first = root.float_power(&Number::fraction(1, self.step as i64)).ok_or(NewtonError::Precision(bits))?;
            let units = Bundle::units(&system, &first, len, bits)?;
            let mut coordinates = Vec::new();
            if is_plane {
                coordinates.push(Expansion::new(chart.ordinate(&units[0], embedded), Some((plane_order + 1).into())));
            }
            let mut units = units.iter().skip(2);
            for f in self.functions.iter().skip(1) {
                let (valuation, unit) = (self.valuation(f), (!f.numerator.is_zero()).then(|| units.next()).flatten());
                coordinates.push(unit.map_or(Expansion::Whole(Polynomial::zero(1)), |unit| {
                    let order = chart.order_for(valuation, 0, options) + 1;
                    Expansion::new(unit.times(&term(valuation, Number::one())), Some(order.into()))
                }));
            }
            Ok(Branch {
                depth: chart.depth(),
                ..Branch::new(embedded(&chart.scale.value), chart.winding, coordinates, false)
            })
        };
        let limits: Vec<Number> = self.limits.iter().map(embedded).collect();
        let side = |root: &Number| if is_real { root.parts().1.compare(&Number::zero()) } else { Ordering::Equal };
        let mut roots = roots(&limits, bits + 2 * GUARD_BITS);
        roots.retain(|root| side(root).is_ge());
        let mut branches = Vec::new();
        for (branch, root) in job::parallel_map(&roots, branch).into_iter().zip(&roots) {
            let branch = branch?;
            branches.extend(side(root).is_gt().then(|| branch.map(|_, c| c.conjugate())));
            branches.push(branch);
        }
        Ok(branches)
    }
}
