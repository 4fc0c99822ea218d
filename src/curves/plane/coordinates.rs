//! The coordinates of a curve in space along one branch of its plane model: exactly, or in floats with so many right `bits`.

use super::chart::{Chart, ChartFunction};
use crate::curves::branch::term;
use crate::curves::{Branch, BranchOptions};
use crate::job::limits;
use crate::newton::{Expansion, NewtonError, Request, newton_series};
use crate::number::{Field, Number, Uncertain, dense};
use crate::poly::{Polynomial, Program, System};
use crate::series::Series;

/// Coordinates are not tested for being polynomials if that takes more terms than this.
const MAX_WHOLE_TERMS: i64 = 100_000;

/// The first terms of the root Y of a chart.
struct RootTerms {
    terms: Vec<Uncertain>,
    /// Whether there are no others.
    is_whole: bool,
}

/// The one that starts with this term, or else 0.
fn root_of(chart: &Chart, start: Option<&Number>, len: i64, bits: Option<usize>) -> Result<RootTerms, NewtonError> {
    let Some(start) = start else { return Ok(RootTerms { terms: Vec::new(), is_whole: true }) };
    let number = |c: &Number| bits.map_or_else(|| c.simplified(), |bits| c.to_float(2 * bits));
    let (system, request) =
        (System::new(2, [chart.curve().map_coefficients(number)]), Request { order: len.into(), precision: bits });
    let lifted = newton_series(&system, &[term(1, Number::one()), term(0, number(start))], &request)?;
    let terms = lifted.series()[0].polynomial_part().to_dense(0).iter().map(Uncertain::from_number).collect();
    Ok(RootTerms { terms, is_whole: lifted.terminates() })
}

/// Each function with the root in the place of Y, to `len` terms from its level on.
fn values_along(functions: &[ChartFunction], root: &[Uncertain], len: i64) -> Vec<Series> {
    let terms = || functions.iter().flat_map(|f| &f.terms).filter(|(e, _)| e[0] < len);
    let (program, registers) = Program::new(1, &terms().map(|(e, _)| &e[1..]).collect::<Vec<_>>());
    let powers =
        program.run(vec![vec![Uncertain::one()], root.to_vec()], |a, b| Uncertain::convolve(a, b, 0..len as usize));
    let (mut registers, mut all) = (registers.into_iter(), Vec::new());
    limits::DENSE_TERMS.check(len as f64);
    for f in functions {
        let mut sum = vec![Uncertain::zero(); len as usize];
        for ((e, c), register) in f.terms.iter().filter(|(e, _)| e[0] < len).zip(&mut registers) {
            for (total, x) in
                sum[e[0] as usize..].iter_mut().zip(&powers[register as usize]).filter(|(_, x)| !x.is_zero())
            {
                total.add_product(c, x);
            }
        }
        all.push(Series::new(1, f.level, sum.iter().map(|c| c.value.simplified()).collect(), f.level + len));
    }
    all
}

/// The divisor has a first term. Floats that cancel down to their rounding errors are dropped.
fn quotient(a: &Series, b: &Series) -> Series {
    if a.domain().precision().is_none() {
        return a.over(b).expect("the divisor has a first term");
    }
    let length = |s: &Series| (s.order() - s.valuation()).to_integer();
    let (start, len) = ((a.valuation() - b.valuation()).to_integer(), length(a).min(length(b)));
    let [top, bottom] = [a, b].map(|s| {
        s.coefficients().iter().map(|c| Uncertain::at_most(c, c.precision().unwrap_or(0) * 3 / 4)).collect::<Vec<_>>()
    });
    let inverse = dense::reciprocal(&bottom, len as usize).expect("the divisor has a first term");
    Series::new(
        1,
        start,
        Uncertain::convolve(&top, &inverse, 0..len as usize).iter().map(Uncertain::to_number).collect(),
        start + len,
    )
}

/// The coordinates, if they are Laurent polynomials.
fn whole_coordinates(functions: &[ChartFunction], root: &[Uncertain]) -> Option<Vec<Expansion>> {
    let degree = root.len().saturating_sub(1) as i64;
    let highest =
        functions.iter().flat_map(|f| &f.terms).map(|(e, _)| e[0].saturating_add(e[1].saturating_mul(degree))).max()?;
    let polynomials: Vec<Polynomial> = (highest < MAX_WHOLE_TERMS)
        .then(|| values_along(functions, root, highest + 1))?
        .iter()
        .map(Series::polynomial_part)
        .collect();
    polynomials[1..].iter().map(|f| f.exact_quotient(&polynomials[0]).map(Expansion::Whole)).collect()
}

/// The branch through a simple root of the chart, or else along Y = 0. Its series go `parting` terms past the chart's own.
pub fn branch(
    chart: &Chart,
    start: Option<&Number>,
    parting: i64,
    bits: Option<usize>,
    options: &BranchOptions,
) -> Result<Branch, NewtonError> {
    let functions = &chart.functions;
    let nonzero: Vec<usize> = (1..functions.len()).filter(|&j| !functions[j].terms.is_empty()).collect();
    let order = |valuation: i64| chart.order_for(valuation, parting, options);
    // The terms that one more than is shown of each coordinate takes, if the functions have these valuations.
    let needed = |valuation: &dyn Fn(usize) -> i64| {
        let cancelled = |j: usize| valuation(j) - functions[j].level;
        let length = |j: usize| order(valuation(j) - valuation(0)) + 1 - (valuation(j) - valuation(0));
        nonzero.iter().map(|&j| length(j) + cancelled(j).max(cancelled(0))).fold(cancelled(0) + 1, i64::max)
    };
    let first_len = needed(&|j| functions[j].level);
    let mut len = first_len;
    let (mut root, values) = loop {
        chart.require(len)?;
        let root = root_of(chart, start, len, bits)?;
        let values = values_along(functions, &root.terms, len);
        let longer = needed(&|j| values[j].valuation().to_integer());
        if longer <= len {
            break (root, values);
        }
        if let Some(bits) = bits.filter(|&bits| len > first_len + bits as i64) {
            // Floats may never see a first term that is too small for them.
            return Err(NewtonError::Precision(bits));
        }
        let is_unseen = [0].iter().chain(&nonzero).any(|&j| values[j].coefficients().is_empty());
        len = if is_unseen { longer.max(2 * len) } else { longer };
    };

    let mut coordinates = vec![Expansion::Whole(Polynomial::zero(1)); functions.len() - 1];
    let (mut may_end, mut longest) = (bits.is_none(), chart.shift);
    for &j in &nonzero {
        let series = quotient(&values[j], &values[0]);
        let order = order(series.valuation().to_integer());
        may_end &= series.coefficient(order.into()).is_some_and(|c| c.is_zero());
        longest = longest.max(order);
        coordinates[j - 1] = Expansion::Truncated(series.truncated(order.into()).map_coefficients(Number::simplified));
    }
    if let Some(known) = chart.known {
        // Only all terms can show that the root is a polynomial, so they are asked for if the known ones do not deny it.
        let curve = [ChartFunction { level: 0, terms: chart.terms.clone() }];
        may_end = may_end && values_along(&curve, &root.terms, known)[0].coefficients().is_empty();
        chart.require(if may_end { i64::MAX } else { 0 })?;
    }
    if may_end && !root.is_whole && longest - chart.shift > len {
        root = root_of(chart, start, longest - chart.shift, bits)?;
    }
    let whole = (may_end && root.is_whole).then(|| whole_coordinates(functions, &root.terms)).flatten();
    Ok(Branch::new(chart.scale.value.simplified(), chart.winding, whole.unwrap_or(coordinates), true))
}

/// The first coefficient of the denominator along that branch.
pub fn leading_denominator(chart: &Chart, start: Option<&Number>) -> Option<Number> {
    for len in (0..).map(|doublings| 1 << doublings) {
        let value =
            values_along(&chart.functions[..1], &root_of(chart, start, len, None).ok()?.terms, len).swap_remove(0);
        if let Some(lead) = value.leading_coefficient() {
            return Some(lead.clone());
        }
    }
    None
}
