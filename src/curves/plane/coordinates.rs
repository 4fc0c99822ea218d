//! The coordinates of a curve in space, exactly, along one branch of its plane model.

use super::chart::{Chart, ChartFunction};
use crate::curves::branch::term;
use crate::curves::{Branch, BranchOptions};
use crate::job::limits;
use crate::newton::{Expansion, NewtonError, Request, newton_series};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, Program, System};
use crate::series::Series;

/// Coordinates are not tested for being polynomials if that takes more terms than this.
const MAX_WHOLE_TERMS: i64 = 100_000;

/// The first terms of the root Y of a chart.
struct RootTerms {
    terms: Vec<Number>,
    /// Whether there are no others.
    is_whole: bool,
}

/// The one that starts with this term, or else 0.
fn root_of(chart: &Chart, start: Option<&Number>, len: i64) -> Result<RootTerms, NewtonError> {
    let Some(start) = start else { return Ok(RootTerms { terms: Vec::new(), is_whole: true }) };
    let (system, request) = (System::new(2, [chart.curve()]), Request { order: len.into(), precision: None });
    let lifted = newton_series(&system, &[term(1, Number::one()), term(0, start.simplified())], &request)?;
    Ok(RootTerms { terms: lifted.series()[0].polynomial_part().to_dense(0), is_whole: lifted.terminates() })
}

/// Each function with the root in the place of Y, to `len` terms from its level on.
fn values(functions: &[ChartFunction], root: &[Number], len: i64) -> Vec<Series> {
    let terms = || functions.iter().flat_map(|f| &f.terms).filter(|(e, _)| e[0] < len);
    let (program, registers) = Program::new(1, &terms().map(|(e, _)| &e[1..]).collect::<Vec<_>>());
    let powers = program.run(vec![vec![Number::one()], root.to_vec()], |a, b| Number::convolve(a, b, 0..len as usize));
    let (mut registers, mut all) = (registers.into_iter(), Vec::new());
    limits::DENSE_TERMS.check(len as f64);
    for f in functions {
        let mut sum = vec![Number::zero(); len as usize];
        for ((e, c), register) in f.terms.iter().filter(|(e, _)| e[0] < len).zip(&mut registers) {
            for (total, x) in
                sum[e[0] as usize..].iter_mut().zip(&powers[register as usize]).filter(|(_, x)| !x.is_zero())
            {
                total.add_product(&c.value, x);
            }
        }
        all.push(Series::new(1, f.level, sum.iter().map(Number::simplified).collect(), f.level + len));
    }
    all
}

/// The coordinates, if they are Laurent polynomials.
fn whole_coordinates(functions: &[ChartFunction], root: &[Number]) -> Option<Vec<Expansion>> {
    let degree = root.len().saturating_sub(1) as i64;
    let highest =
        functions.iter().flat_map(|f| &f.terms).map(|(e, _)| e[0].saturating_add(e[1].saturating_mul(degree))).max()?;
    let polynomials: Vec<Polynomial> = (highest < MAX_WHOLE_TERMS)
        .then(|| values(functions, root, highest + 1))?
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
    let mut len = needed(&|j| functions[j].level);
    let (mut root, values) = loop {
        let root = root_of(chart, start, len)?;
        let values = values(functions, &root.terms, len);
        let longer = needed(&|j| values[j].valuation().to_integer());
        if longer <= len {
            break (root, values);
        }
        let is_unseen = [0].iter().chain(&nonzero).any(|&j| values[j].coefficients().is_empty());
        len = if is_unseen { longer.max(2 * len) } else { longer };
    };

    let mut coordinates = vec![Expansion::Whole(Polynomial::zero(1)); functions.len() - 1];
    let (mut may_end, mut longest) = (true, chart.shift);
    for &j in &nonzero {
        let series = values[j].over(&values[0]).expect("the denominator has a first term");
        let order = order(series.valuation().to_integer());
        may_end &= series.coefficient(order.into()).is_some_and(|c| c.is_zero());
        longest = longest.max(order);
        coordinates[j - 1] = Expansion::Truncated(series.truncated(order.into()).map_coefficients(Number::simplified));
    }
    if may_end && !root.is_whole && longest - chart.shift > len {
        root = root_of(chart, start, longest - chart.shift)?;
    }
    let whole = (may_end && root.is_whole).then(|| whole_coordinates(functions, &root.terms)).flatten();
    Ok(Branch::new(chart.scale.value.simplified(), chart.winding, whole.unwrap_or(coordinates), true))
}

/// The first coefficient of the denominator along that branch.
pub fn leading_denominator(chart: &Chart, start: Option<&Number>) -> Option<Number> {
    for len in (0..).map(|doublings| 1 << doublings) {
        let value = values(&chart.functions[..1], &root_of(chart, start, len).ok()?.terms, len).swap_remove(0);
        if let Some(lead) = value.leading_coefficient() {
            return Some(lead.clone());
        }
    }
    None
}
