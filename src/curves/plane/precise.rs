//! An exact plane model in floats of a chosen precision. What they cannot tell from zero counts as zero, so the result
//! needs a check.

use super::chart::Chart;
use super::floats::GUARD_BITS;
use super::{clusters, coordinates};
use crate::curves::{BasePoint, Branch, BranchOptions};
use crate::groebner::curve::PlaneModel;
use crate::job;
use crate::number::{Exponent, Field, Number, Uncertain};

struct PreciseSearch<'a> {
    /// No branch parts from the others later than at this power of x.
    depth: Exponent,
    /// The right bits of the result. The search has three times as many, and Newton's method is given twice as many.
    bits: usize,
    options: &'a BranchOptions,
}

/// The branches over the centre of a model that is not yet centred. `None` where the precision is plainly too low.
pub fn with_bits(model: &PlaneModel, depth: Exponent, bits: usize, options: &BranchOptions) -> Option<Vec<Branch>> {
    let float = |c: &Number| Uncertain::at_most(&c.to_float(3 * bits + GUARD_BITS), 3 * bits);
    let (centre, offset) = match &options.centre {
        BasePoint::Finite(a) => (BasePoint::Finite(Number::zero()), Some(float(a)).filter(|_| !a.is_zero())),
        BasePoint::Infinity => (BasePoint::Infinity, None),
    };
    let curve = centre.centred(std::slice::from_ref(&model.curve)).swap_remove(0);
    let model = PlaneModel { curve, functions: centre.centred(&model.functions), ..*model };
    let chart = Chart::of_model(&model).converted(|c| float(&c.value));
    let chart = offset.map_or(chart.clone(), |a| chart.over(&a));
    PreciseSearch { depth, bits, options }.search(&chart)
}

impl PreciseSearch<'_> {
    fn search(&self, chart: &Chart) -> Option<Vec<Branch>> {
        let mut found = match chart.vanishing_order() {
            0 => Vec::new(),
            1 => vec![self.expand(chart, None)?],
            _ => return None,
        };
        for edge in chart.edges() {
            let follow = |(root, multiplicity): &(Uncertain, usize)| match chart.along(&edge, root) {
                (chart, _) if chart.depth() > self.depth => None,
                (chart, start) if *multiplicity == 1 => Some(vec![self.expand(&chart, Some(&start.value))?]),
                (chart, start) => self.search(&chart.moved_to(&start, *multiplicity)),
            };
            let roots = clusters::clustered_roots(&edge.polynomial, 3 * self.bits + GUARD_BITS);
            found.extend(job::try_parallel_map(&roots, follow)?.into_iter().flatten());
        }
        Some(found)
    }

    fn expand(&self, chart: &Chart, start: Option<&Number>) -> Option<Branch> {
        let parting = chart.edges().iter().map(|edge| edge.slope().floor().to_integer()).fold(0, i64::max);
        let branch = match start {
            _ if chart.has_functions() => coordinates::branch(
                chart,
                start,
                if start.is_some() { 0 } else { parting },
                Some(self.bits),
                self.options,
            )
            .ok()?,
            Some(start) => chart
                .lifted(start, Some(2 * self.bits), &BranchOptions { precision: self.bits, ..self.options.clone() })
                .ok()?,
            None => chart.finite_branch(),
        };
        Some(Branch { multiplicity: chart.length, depth: chart.depth(), exact: false, ..branch })
    }
}
