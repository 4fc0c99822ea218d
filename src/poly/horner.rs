//! A polynomial in one variable at many points, by Horner's rule in vector lanes of long floats.

use crate::job;
use crate::number::lanes::pack::Pack;
use crate::number::lanes::precision::{Floats, Kernel, Multiprecision};
use crate::number::{BigComplex, Field};

/// The value at a point, and the derivative if it was asked for.
pub struct Evaluation {
    pub value: BigComplex,
    pub slope: BigComplex,
    /// log2 of the largest term, to which the rounding errors are relative.
    pub largest: f64,
}

struct Horner<'a> {
    f: &'a [BigComplex],
    points: &'a [BigComplex],
    with_slopes: bool,
    results: &'a mut Vec<Evaluation>,
}

impl Kernel<BigComplex> for Horner<'_> {
    fn width(&self) -> usize {
        self.points.len()
    }

    fn run<P: Pack<Scalar = BigComplex>>(self) {
        let coefficients: Vec<(P, f64)> = self.f.iter().map(|c| (P::splat(c.clone()), c.magnitude())).collect();
        for points in self.points.chunks(P::WIDTH) {
            job::poll();
            let (mut z, mut value, mut slope) = (P::default(), P::default(), P::default());
            points.iter().enumerate().for_each(|(lane, point)| z.set(lane, point.clone()));
            for (c, _) in coefficients.iter().rev() {
                if self.with_slopes {
                    slope = value.plus_product(&slope, &z);
                }
                value = c.plus_product(&value, &z);
            }
            for (lane, size) in points.iter().map(Field::magnitude).enumerate() {
                let largest = coefficients.iter().rev().fold(f64::NEG_INFINITY, |largest, c| (largest + size).max(c.1));
                self.results.push(Evaluation { value: value.get(lane), slope: slope.get(lane), largest });
            }
        }
    }
}

/// The coefficients, of which the constant term comes first, and the points have `bits` bits.
pub fn evaluations(f: &[BigComplex], points: &[BigComplex], with_slopes: bool, bits: usize) -> Vec<Evaluation> {
    let mut results = Vec::new();
    Multiprecision::run(bits, Horner { f, points, with_slopes, results: &mut results });
    results
}
