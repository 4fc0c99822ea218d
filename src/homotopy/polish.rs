//! Newton's method at the ends of paths, to refine regular roots and to tell them from singular ones.

use super::Vector;
use super::end::{End, Estimate};
use super::prepare::Prepared;
use super::track::batches::batch_length;
use crate::job::{self, Progress, Work};
use crate::linalg::{Elimination, Matrix};
use crate::number::{ComplexDd, Field, Number};
use crate::numeric::evaluator::{Evaluator, Shape};
use crate::numeric::pack::{DoubleDoubles, LANES, Pack, Reals, lanes, larger};
use crate::poly::{Polynomial, System};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// Double-double precision settles a root with a condition number up to the first of these. Up to
/// the second, it may be regular still, and big floats decide.
pub const CONDITIONS: [f64; 2] = [1e10, 1e26];
const ARBITER_BITS: usize = 320;
/// The most that refining may move the end of a path.
pub const MAX_MOVE: f64 = 0.02;

/// What polishing needs of a system.
#[derive(Serialize, Deserialize)]
pub struct Polishing<'a> {
    square: Cow<'a, System>,
    shape: Cow<'a, Shape>,
    coefficients: Cow<'a, [ComplexDd]>,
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
    let polishing = Polishing { square, shape, coefficients: Cow::Borrowed(&prepared.coefficients) };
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
    for iteration in 0..7 {
        job::poll();
        let before = x.clone();
        let update = evaluator.newton(&mut x, &weights, true);
        let done = |l: usize| update[l] < 1e-20 || iteration == 6;
        if (0..points.len()).any(|l| results[l].is_none() && done(l)) {
            // Either every coordinate is accurate relative to itself, or the point is as a whole.
            let sizes: Vec<Reals> = x.iter().map(Pack::size).collect();
            let (absolute, relative) = (evaluator.condition(&scales), evaluator.condition(&sizes));
            for (l, result) in results.iter_mut().enumerate().filter(|(l, result)| result.is_none() && done(*l)) {
                let steady = (0..x.len()).all(|j| x[j].minus(&before[j]).size()[l] <= 1e-6 * sizes[j][l]);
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
        let near = super::clusters::coincide(&start.x, &x, MAX_MOVE, 1.0);
        // The error of double-doubles would hide how roots with tiny coordinates differ.
        let tiny = start.fine.is_some() && x.iter().any(|z| z.magnitude() < -50.0);
        if near && update < 1e-20 && condition < CONDITIONS[0] && !tiny {
            return Some(End::Regular { point: Estimate::new(&x, 1e-29 * condition.max(1.0)), condition });
        }
        // A point from big floats may be too ill-conditioned for double-doubles to say anything.
        let (first, bits) = match &start.fine {
            Some(fine) => (fine.clone(), 2 * fine.iter().filter_map(Number::precision).max().unwrap_or(0) + 128),
            None if near && update < 1e-6 && condition < CONDITIONS[1] => {
                (x.iter().map(Field::to_number).collect(), ARBITER_BITS)
            }
            None => return None,
        };
        let point = Estimate::new(&refine(&prepared.square, &first, bits)?, (-(bits.min(1900) as f64) / 2.0).exp2());
        Some(End::Regular { point, condition: if condition < CONDITIONS[1] { condition } else { CONDITIONS[1] } })
    };
    results.into_iter().zip(points).map(judge).collect()
}

/// The value and the gradient of a polynomial with natural exponents.
fn value_and_gradient(f: &Polynomial, x: &[Number], bits: usize) -> (Number, Vec<Number>) {
    let (mut value, mut gradient) = (Number::zero(), vec![Number::zero(); x.len()]);
    for (e, c) in f.terms() {
        job::poll();
        let support: Vec<usize> = (0..x.len()).filter(|&j| e[j] > 0).collect();
        let lowered = support.iter().fold(c.to_float(bits), |product, &j| product.times(&x[j].power(e[j] as u64 - 1)));
        let without = |skipped| support.iter().filter(|&&j| j != skipped).fold(lowered.clone(), |p, &j| p.times(&x[j]));
        value = value.plus(&without(usize::MAX));
        support.iter().for_each(|&j| gradient[j].add_product(&without(j), &Number::from_i64(e[j])));
    }
    (value, gradient)
}

/// log2 of the largest value of an equation, relative to its terms at coordinates of size 1 or more.
pub fn fine_residual(system: &System, x: &[Number], bits: usize) -> f64 {
    let size = |(e, c): (&[i64], &Number)| {
        e.iter().zip(x).fold(c.magnitude(), |size, (&e, x)| size + e as f64 * x.magnitude().max(0.0))
    };
    let residual = |f: &Polynomial| {
        value_and_gradient(f, x, bits).0.magnitude() - f.terms().map(size).fold(f64::NEG_INFINITY, f64::max)
    };
    system.equations.iter().map(residual).fold(f64::NEG_INFINITY, f64::max)
}

/// In log2: the largest update, relative to its coordinate if that is above 1, and the determinant before it.
pub struct NewtonStep {
    pub size: f64,
    volume: f64,
}

/// One step in floats of `bits` bits. `None` if the Jacobian matrix is singular.
pub fn newton_step(square: &System, x: &mut [Number], bits: usize) -> Option<NewtonStep> {
    let (mut values, rows): (Vec<_>, Vec<_>) = square.equations.iter().map(|f| value_and_gradient(f, x, bits)).unzip();
    let elimination = Elimination::new(Matrix::from_rows(x.len(), &rows));
    if elimination.rank() < x.len() {
        return None;
    }
    let mut size = f64::NEG_INFINITY;
    for (x, update) in x.iter_mut().zip(elimination.solve(&mut values)) {
        size = size.max(update.magnitude() - x.magnitude().max(0.0));
        *x = x.minus(&update);
    }
    Some(NewtonStep { size, volume: elimination.determinant().magnitude() })
}

/// Newton's method in floats of `bits` bits. `None` unless it converges quadratically to a point
/// where the Jacobian matrix is well away from singular.
pub fn refine(square: &System, start: &[Number], bits: usize) -> Option<Vec<Number>> {
    let mut x: Vec<Number> = start.iter().map(|x| x.to_float(bits)).collect();
    let (mut previous, mut first_volume) = (0.0, None);
    loop {
        let NewtonStep { size, volume } = newton_step(square, &mut x, bits)?;
        // On the way to a singular point the determinant shrinks with the distance.
        if volume < *first_volume.get_or_insert(volume) - 1.0 {
            return None;
        } else if previous < -0.55 * bits as f64 {
            return Some(x);
        } else if size > previous - 4.0 {
            return None;
        }
        previous = size;
    }
}
