//! The singularities of one coordinate of a branch that are nearest to its centre.
//!
//! The coordinate is a root of a plane curve. Its sheets are carried to one critical value after the other, in the order of
//! their distances. So far they were analytic, and so the way there does not matter.

use super::continuation::{Continuation, LabelledFibre, argument};
use crate::certify::{log_distance, log_sum};
use crate::curves::identity::DOUBTFUL_BITS;
use crate::curves::invariants::CurveError;
use crate::curves::tidy::root_of_unity;
use crate::curves::{BasePoint, Branch, BranchOptions, branches};
use crate::job::{self, Seed, limits};
use crate::newton::Expansion;
use crate::number::{Domain, Exponent, Field, Number};
use crate::poly::{Polynomial, System};
use std::f64::consts::TAU;

/// In log2, how near to a critical value a series is summed, relative to the distance of the nearest other.
const NEARNESS: f64 = -2.5;

/// The angles by which a segment may leave and arrive aside of the straight line.
const DETOURS: [f64; 4] = [0.4, -0.5, 0.8, -0.9];

/// Distances that agree to so many bits more than were asked for count as the same.
const TIE_BITS: usize = 1024;

/// Where the coordinate is an analytic function plus about `coefficient * (1 - x/offset)^exponent`, with x from the centre on.
pub struct Singularity {
    pub offset: Number,
    pub term: Option<(Number, Exponent)>,
}

/// A series in t near a critical value, where `x = value + scale * t^winding`.
struct LocalSeries<'a> {
    y: &'a Expansion,
    winding: i64,
    scale: Number,
}

impl LocalSeries<'_> {
    /// At infinity the variable of the curve is 1/x.
    fn of(branch: &Branch, x: usize, y: usize) -> LocalSeries<'_> {
        let (_, e, scale) = branch.moving(x);
        let scale = if e < 0 { scale.inverse().expect("a term is not 0") } else { scale };
        LocalSeries { y: &branch.coordinates[y], winding: e.abs(), scale }
    }
}

pub struct SingularitySearch {
    paths: Continuation,
    /// Those of the result.
    bits: usize,
}

impl SingularitySearch {
    pub fn new(curve: Polynomial, field: &Domain, centre: &Number, bits: usize) -> Self {
        SingularitySearch { paths: Continuation::new(curve, field, Some(centre)), bits }
    }

    fn working_bits(&self) -> usize {
        self.paths.critical.bits + self.bits
    }

    /// Each value of t over a fibre near a critical value, with its sheet, unless the fibre lacks that or the series is too short
    /// or too rough to tell. Cauchy's estimate on a larger circle bounds its unknown terms.
    fn sheets_of(
        &mut self,
        series: &LocalSeries,
        k: usize,
        value: &Number,
        fibre: &LabelledFibre,
    ) -> Vec<(Number, Option<usize>)> {
        let (known, e) = (series.y.known(), series.winding);
        let right_bits = known.domain().precision().map(|bits| bits.saturating_sub(DOUBTFUL_BITS));
        let bits = value.precision().unwrap_or(0);
        let (known, way) = (known.map_coefficients(|c| c.to_float(bits)), fibre.x.to_float(bits).minus(value));
        let first = way.over(&series.scale.to_float(bits)).and_then(|power| power.float_power(&Number::fraction(1, e)));
        let first = first.expect("x is not constant");
        let (radius, size) = self.paths.bound_round(k);
        let ratio = (way.magnitude() - radius) / e as f64;
        let tail = series
            .y
            .order()
            .map_or(f64::NEG_INFINITY, |order| size + order.to_integer() as f64 * ratio - (1.0 - ratio.exp2()).log2());
        let sizes = known.terms().map(|(power, c)| c.magnitude() + power[0] as f64 * first.magnitude());
        // The way has lost the bits that tell the critical values apart, which are at most half.
        let rounding = sizes.fold(f64::NEG_INFINITY, log_sum)
            - right_bits.unwrap_or(bits).min(bits - self.paths.critical.bits / 2) as f64;
        let sheet = |turn: i64| {
            let t = first.times(&root_of_unity(turn, e, bits));
            let sum = known.value_at(std::slice::from_ref(&t)).to_float(bits);
            (t, fibre.sheets.iter().position(|disk| disk.holds(&sum, log_sum(tail, rounding))))
        };
        (0..e).map(sheet).collect()
    }

    /// The orders and precisions with which a series is tried.
    fn attempts(&self) -> impl Iterator<Item = (i64, usize)> + use<> {
        let bits = self.bits + 32;
        (0..).map(move |k| {
            limits::DENSE_TERMS.check((4i64 << k) as f64);
            (4 << k, bits + (32 << k))
        })
    }

    /// The sheets of the branch near the centre.
    fn start(&mut self, branch: &Branch, x: usize, y: usize) -> Result<LabelledFibre, CurveError> {
        let fibre = self.paths.start(self.paths.beside(0, self.paths.clearance(0) + NEARNESS, 1.0));
        let (centre, mut longer) = (self.paths.critical.exact(0), branch.clone());
        for (order, bits) in self.attempts() {
            let value = centre.to_float(self.paths.critical.bits + bits);
            let found = self.sheets_of(&LocalSeries::of(&longer, x, y), 0, &value, &fibre);
            if let Some(mut sheets) = found.into_iter().map(|(_, sheet)| sheet).collect::<Option<Vec<usize>>>() {
                job::sort(&mut sheets);
                sheets.dedup();
                return Ok(LabelledFibre {
                    sheets: sheets.iter().map(|&k| fibre.sheets[k].clone()).collect(),
                    ..fibre
                });
            }
            longer = branch.again(2 * order * branch.winding_number as i64, Some(bits))?;
        }
        unreachable!("a limit ends the attempts")
    }

    /// From near the centre to near another critical value, inside the circle through that. Of a few segments it takes the one
    /// that stays farthest from the critical values.
    fn approach(&mut self, start: &LabelledFibre, k: usize) -> LabelledFibre {
        let paths = &self.paths;
        let direction = argument(&paths.value(k).minus(paths.value(0)));
        let ends = |detour: f64| {
            let from = paths.beside(0, paths.clearance(0) + NEARNESS, direction + detour);
            (from, paths.beside(k, paths.clearance(k) + NEARNESS, direction + TAU / 2.0 - detour))
        };
        let clearance = |&detour: &f64| {
            let (from, to) = ends(detour);
            let aside = |j: usize| {
                let (along, across) = paths.value(j).minus(&from).over(&to.minus(&from))?.parts();
                (0.0..=1.0).contains(&along.to_c64().re).then(|| across.magnitude())
            };
            (1..paths.critical.all.len()).filter_map(aside).fold(0.0, f64::min)
        };
        let detour = DETOURS.into_iter().max_by(|a, b| clearance(a).total_cmp(&clearance(b))).unwrap_or_default();
        let ((from, to), angle) = (ends(detour), direction + detour - argument(&start.x.minus(paths.value(0))));
        let fibre = self.paths.turn(start.clone(), 0, angle, &from);
        self.paths.follow(fibre, &to)
    }

    /// The first term of a sheet at a critical value that is not analytic, if there is any. The exact route to branches
    /// says for sure which terms are 0.
    fn singular_term(
        &mut self,
        k: usize,
        fibre: &LabelledFibre,
        sheet: usize,
    ) -> Result<Option<(Number, Exponent)>, CurveError> {
        let exact = self.paths.critical.exact(k);
        let system = System::new(2, [self.paths.curve.clone()]);
        for (order, precision) in self.attempts() {
            let (centre, seed) = (BasePoint::Finite(exact.clone()), Seed::default());
            let options = BranchOptions {
                centre,
                order: order.into(),
                order_in_x: true,
                precision,
                exact: Some(false),
                ..BranchOptions::new(seed)
            };
            let (list, bits) = (branches(&system, &options), self.working_bits() + precision);
            if list.is_doubtful() {
                return Err(CurveError::Lost);
            }
            let value = exact.to_float(bits);
            for series in list.branches.iter().map(|branch| LocalSeries::of(branch, 0, 1)) {
                let found = self.sheets_of(&series, k, &value, fibre);
                let Some((t, _)) = found.into_iter().find(|found| found.1 == Some(sheet)) else { continue };
                let known = series.y.known();
                match known.terms().rev().find(|(power, _)| power[0] < 0 || power[0] % series.winding != 0) {
                    None if series.winding == 1 => return Ok(None),
                    None => break,
                    Some((power, c)) => {
                        // Here `1 - x/offset` has a positive real part, so its power is the principal one.
                        let offset = value.minus(&self.paths.critical.exact(0).to_float(bits));
                        let (exponent, way) =
                            (Exponent::new(power[0], series.winding), value.minus(&fibre.x.to_float(bits)));
                        let unit = way.over(&offset).and_then(|w| w.float_power(&(-exponent).into()));
                        let term =
                            unit.zip(t.signed_power(power[0])).map(|(unit, t)| c.to_float(bits).times(&t).times(&unit));
                        return Ok(Some((term.expect("the point is no critical value"), exponent)));
                    }
                }
            }
        }
        unreachable!("a limit ends the attempts")
    }

    /// The nearest singularities of the variable y of a branch, with their first terms if those are `wanted`. None are sought
    /// beyond a distance `limit`.
    pub fn dominant(
        &mut self,
        branch: &Branch,
        [x, y]: [usize; 2],
        wanted: bool,
        limit: Option<&Number>,
    ) -> Result<Vec<Singularity>, CurveError> {
        let distance = |k: usize| (self.paths.value(k).minus(self.paths.value(0)).abs(), k);
        let mut order: Vec<(Number, usize)> = (1..self.paths.critical.all.len()).map(distance).collect();
        let bits = self.paths.critical.bits as f64;
        let is_beyond = |distance: &Number, least: &Number| {
            distance.compare(least).is_gt() && log_distance(distance, least) > least.magnitude() - bits / 2.0
        };
        order.retain(|(distance, _)| !limit.is_some_and(|limit| is_beyond(distance, limit)));
        job::sort_by(&mut order, |a, b| a.0.compare(&b.0));
        if order.is_empty() && !wanted {
            return Ok(Vec::new());
        }
        let start = self.start(branch, x, y)?;
        if wanted && start.sheets.len() > 1 {
            return Err(CurveError::Ramified);
        }
        let (mut found, mut least) = (Vec::new(), None::<Number>);
        for (distance, k) in order {
            if least.as_ref().is_some_and(|least| is_beyond(&distance, least)) {
                break;
            }
            let fibre = self.approach(&start, k);
            let end = self.paths.turn(fibre.clone(), k, TAU, &fibre.x);
            let ramifies = end.sheets.iter().zip(&fibre.sheets).any(|(after, before)| !after.has_the_root_of(before));
            let mut term = None;
            if ramifies && wanted || !ramifies && self.paths.critical.all[k].pole_order > 0 {
                for sheet in 0..fibre.sheets.len() {
                    term = term.or(self.singular_term(k, &fibre, sheet)?);
                }
            }
            if ramifies || term.is_some() {
                found.push((k, term));
                least.get_or_insert(distance);
            }
        }
        Ok(self.nearest(found))
    }

    /// Those of the least distance, to all bits that count.
    fn nearest(&self, found: Vec<(usize, Option<(Number, Exponent)>)>) -> Vec<Singularity> {
        let tie_bits = self.bits + if found.len() > 1 { TIE_BITS } else { 0 };
        let offset = |k: usize| {
            let [value, centre] = [k, 0].map(|k| self.paths.critical.exact(k).to_float(self.working_bits() + tie_bits));
            value.minus(&centre)
        };
        let mut all: Vec<Singularity> =
            found.into_iter().map(|(k, term)| Singularity { offset: offset(k), term }).collect();
        if let Some(least) = all.iter().map(|found| found.offset.abs()).min_by(Number::compare) {
            all.retain(|found| log_distance(&found.offset.abs(), &least) < least.magnitude() - tie_bits as f64);
        }
        all
    }
}
