//! Newton's method at the ends of paths, to refine regular roots and to tell them from singular ones.

use super::end::End;
use super::prepare::Prepared;
use crate::homotopy::track::batches::batch_length;
use crate::job::{self, Progress, Work};
use crate::number::lanes::pack::{DoubleDoubles, LANES, Pack, Reals, lanes, larger};
use crate::number::{ComplexDd, Field, Number};
use crate::numeric::compiled::Compiled;
use crate::numeric::estimate::{Estimate, Nearness, Vector};
use crate::numeric::evaluator::{Evaluator, Supports};
use crate::numeric::newton::Newton;
use crate::poly::System;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::sync::OnceLock;

/// They say which ends are taken for regular roots. Of exact input, each such root is proved afterwards.
pub struct PolishOptions {
    /// Double-double precision settles a root up to this condition number.
    pub settled_condition: f64,
    /// Up to this one it may be regular still, and big floats of so many bits decide.
    pub max_condition: f64,
    arbiter_bits: usize,
    /// The most that refining may move the end of a path.
    pub max_move: Nearness,
    iterations: usize,
    /// An update that ends the iteration, and one from which big floats can go on.
    converged: f64,
    converging: f64,
    /// The error of a settled root, for each unit of its condition number.
    pub error: f64,
    /// log2 of a coordinate whose digits that error would hide.
    tiny: f64,
}

pub const POLISH: PolishOptions = PolishOptions {
    settled_condition: 1e10,
    max_condition: 1e26,
    arbiter_bits: 320,
    max_move: Nearness { relative: 0.02, floor: 1.0 },
    iterations: 7,
    converged: 1e-20,
    converging: 1e-6,
    error: 1e-29,
    tiny: -50.0,
};

/// What polishing needs of a system.
#[derive(Serialize, Deserialize)]
pub struct Polishing<'a> {
    square: Cow<'a, System>,
    shape: Cow<'a, Supports>,
    coefficients: Cow<'a, [ComplexDd]>,
    #[serde(skip)]
    differentiated: OnceLock<Compiled>,
}

impl Work for Polishing<'_> {
    type Unit = Vec<Estimate>;
    type Output = Vec<Option<End>>;

    fn name() -> String {
        "polishing".into()
    }

    fn run(&self, points: Vec<Estimate>) -> (Self::Output, Vec<Self::Unit>) {
        let mut evaluator = Evaluator::<DoubleDoubles>::new(&self.shape, 0);
        evaluator.coefficients[0] = self.coefficients.iter().map(|&c| DoubleDoubles::splat(c)).collect();
        (points.chunks(LANES).flat_map(|points| polish_lanes(self, &mut evaluator, points)).collect(), Vec::new())
    }

    fn count(ends: &Self::Output) -> usize {
        ends.len()
    }
}

/// Each point refined to about 30 digits less its condition, or `None` if it is no regular root.
pub fn polish(prepared: &Prepared, points: &[&Estimate]) -> Vec<Option<End>> {
    let (square, shape) = (Cow::Borrowed(&prepared.square), Cow::Borrowed(&prepared.shape));
    let polishing = Polishing {
        square,
        shape,
        coefficients: Cow::Borrowed(&prepared.coefficients),
        differentiated: OnceLock::new(),
    };
    let batches =
        points.chunks(batch_length(points.len(), LANES)).map(|batch| batch.iter().copied().cloned().collect());
    job::share(&polishing, batches.collect(), &Progress::new("roots", Some(points.len())))
        .into_iter()
        .flatten()
        .collect()
}

fn polish_lanes(
    prepared: &Polishing,
    evaluator: &mut Evaluator<DoubleDoubles>,
    points: &[Estimate],
) -> Vec<Option<End>> {
    let mut x = vec![DoubleDoubles::default(); prepared.shape.variables()];
    for l in 0..LANES {
        x.iter_mut().zip(&points[l.min(points.len() - 1)].x).for_each(|(pack, &value)| pack.set(l, value));
    }
    let scales: Vec<Reals> = x.iter().map(|x| larger(&x.size(), &[1.0; LANES])).collect();
    let weights: Vec<Reals> = scales.iter().map(|scale| lanes(|l| 1.0 / scale[l])).collect();
    // Each lane keeps what it had when it first converged, whatever the others still need.
    let mut results: Vec<Option<(Vector, f64, f64)>> = vec![None; points.len()];
    for iteration in 0..POLISH.iterations {
        job::poll();
        let before = x.clone();
        let update = evaluator.newton(&mut x, &weights, true);
        let done = |l: usize| update[l] < POLISH.converged || iteration + 1 == POLISH.iterations;
        if (0..points.len()).any(|l| results[l].is_none() && done(l)) {
            // Either every coordinate is accurate relative to itself, or the point is as a whole.
            let sizes: Vec<Reals> = x.iter().map(Pack::size).collect();
            let (relative, absolute) = (evaluator.condition(&sizes), evaluator.condition(&scales));
            for (l, result) in results.iter_mut().enumerate().filter(|(l, result)| result.is_none() && done(*l)) {
                let steady = (0..x.len()).all(|j| x[j].minus(&before[j]).size()[l] <= POLISH.converging * sizes[j][l]);
                let condition = if steady { absolute[l].min(relative[l]) } else { absolute[l] };
                *result = Some((x.iter().map(|x| x.get(l)).collect(), update[l], condition));
            }
        }
        if results.iter().all(Option::is_some) {
            break;
        }
    }
    let judge = |(result, start): (Option<(Vector, f64, f64)>, &Estimate)| {
        let (x, update, condition) = result?;
        let near = POLISH.max_move.holds(&start.x, &x);
        // The error of double-doubles would hide how roots with tiny coordinates differ.
        let tiny = start.fine.is_some() && x.iter().any(|z| z.magnitude() < POLISH.tiny);
        if near && update < POLISH.converged && condition < POLISH.settled_condition && !tiny {
            return Some(End::Regular { point: Estimate::new(&x, POLISH.error * condition.max(1.0)), condition });
        }
        // A point from big floats may be too ill-conditioned for double-doubles to say anything.
        let (first, bits) = match &start.fine {
            Some(fine) => (fine.clone(), 2 * fine.iter().filter_map(Number::precision).max().unwrap_or(0) + 128),
            None if near && update < POLISH.converging && condition < POLISH.max_condition => {
                (x.iter().map(Field::to_number).collect(), POLISH.arbiter_bits)
            }
            None => return None,
        };
        let system = prepared.differentiated.get_or_init(|| Compiled::with_jacobian(&prepared.square));
        let point =
            Estimate::new(&Newton::new(system, &first, bits).refine().ok()?, (-(bits.min(1900) as f64) / 2.0).exp2());
        Some(End::Regular { point, condition: condition.min(POLISH.max_condition) })
    };
    results.into_iter().zip(points).map(judge).collect()
}
