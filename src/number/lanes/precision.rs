//! The working precisions, and the pack that goes with each.

use super::big::Big;
use super::pack::{DoubleDoubles, Doubles, LANES, Pack};
use super::scalar::LaneValue;
use super::wide::Wide;
use crate::number::{BigComplex, ComplexDd, DOUBLE, Number};

/// Double, double-double, quad-double, and twice and four times that.
pub const PRECISIONS: [usize; 5] = [DOUBLE, ComplexDd::BITS, 212, 424, 848];

/// The most bits that vector lanes hold.
const WIDEST: usize = PRECISIONS[PRECISIONS.len() - 1];

/// The relative size of a rounding error. Step control is in machine floats, which bounds it.
pub fn epsilon(bits: usize) -> f64 {
    (-(bits.min(960) as f64)).exp2() * if bits == DOUBLE { 2.0 } else { 1.0 }
}

/// A coefficient that is not rational, as a float with enough bits for every precision.
pub fn widened(c: &Number, bits: usize) -> Number {
    if c.as_fraction().is_some() { c.clone() } else { c.to_float(bits + 2 * WIDEST + 256) }
}

/// A computation that can run in any pack of these scalars.
pub trait Kernel<S> {
    /// How many lanes it can fill.
    fn width(&self) -> usize;
    fn run<P: Pack<Scalar = S>>(self);
}

/// A range of precisions with one kind of scalar. Only kernels are compiled for each of its packs.
pub trait Floats: 'static {
    type Scalar: LaneValue;
    /// Tells them apart in the names of work.
    const NAME: &'static str;

    fn run(bits: usize, kernel: impl Kernel<Self::Scalar>);

    /// How many numbers a pack of these bits holds.
    fn lanes(bits: usize) -> usize {
        if bits <= WIDEST { LANES } else { 1 }
    }
}

impl Floats for Doubles {
    type Scalar = ComplexDd;
    const NAME: &'static str = "doubles";

    fn run(_: usize, kernel: impl Kernel<ComplexDd>) {
        kernel.run::<Doubles>();
    }
}

impl Floats for DoubleDoubles {
    type Scalar = ComplexDd;
    const NAME: &'static str = "double-doubles";

    fn run(_: usize, kernel: impl Kernel<ComplexDd>) {
        kernel.run::<DoubleDoubles>();
    }
}

/// All precisions above double-double.
pub struct Multiprecision;

impl Floats for Multiprecision {
    type Scalar = BigComplex;
    const NAME: &'static str = "big floats";

    fn run(bits: usize, kernel: impl Kernel<BigComplex>) {
        match bits {
            ..=212 => kernel.run::<Wide<10>>(),
            // Seven idle lanes of this length cost more than the heap does.
            _ if kernel.width() == 1 => kernel.run::<Big>(),
            213..=424 => kernel.run::<Wide<19>>(),
            425..=WIDEST => kernel.run::<Wide<37>>(),
            _ => kernel.run::<Big>(),
        }
    }
}

/// Evaluates an expression with `$F` as the floats for a number of bits.
macro_rules! with_floats {
    ($bits:expr, $F:ident => $body:expr) => {
        match $bits {
            ..=$crate::number::DOUBLE => {
                type $F = $crate::number::lanes::pack::Doubles;
                $body
            }
            ..=$crate::number::ComplexDd::BITS => {
                type $F = $crate::number::lanes::pack::DoubleDoubles;
                $body
            }
            _ => {
                type $F = $crate::number::lanes::precision::Multiprecision;
                $body
            }
        }
    };
}
pub(crate) use with_floats;
