//! A point with its error, and sets of such points.

use crate::number::{C64, ComplexDd, Field, Number, Shadow, touching};
use serde::{Deserialize, Serialize};

/// A point in double-double precision.
pub type Vector = Vec<ComplexDd>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Estimate {
    pub x: Vector,
    /// The same point in big floats, where it is known better than `x` can hold.
    pub fine: Option<Vec<Number>>,
    /// Relative to the coordinates that are not small.
    pub error: f64,
}

impl Estimate {
    pub fn new<C: Field>(x: &[C], error: f64) -> Estimate {
        let fine = x.iter().any(|c| c.precision().is_some_and(|bits| bits > ComplexDd::BITS + 2));
        Estimate {
            x: x.iter().map(C::to_double_double).collect(),
            fine: fine.then(|| x.iter().map(C::to_number).collect()),
            error,
        }
    }

    pub fn numbers(&self) -> Vec<Number> {
        self.fine.clone().unwrap_or_else(|| self.x.iter().map(Field::to_number).collect())
    }

    /// Whether two points that agree in double-double precision also do within their errors.
    pub fn agrees_finely(&self, other: &Estimate) -> bool {
        let tolerance = self.error.max(other.error).log2() + 10.0;
        let close = |(a, b): (&Number, &Number)| a.minus(b).magnitude() <= tolerance + a.magnitude().max(0.0);
        self.numbers().iter().zip(&other.numbers()).all(close)
    }
}

/// When two points count as one.
#[derive(Clone, Copy)]
pub struct Nearness {
    /// The difference that each coordinate may have, relative to its size.
    pub relative: f64,
    /// Sizes count as at least this.
    pub floor: f64,
}

impl Nearness {
    pub fn holds(self, a: &Vector, b: &Vector) -> bool {
        let size = |z: &ComplexDd| z.to_c64().l1_norm();
        a.iter().zip(b).all(|(x, y)| size(&x.minus(y)) <= self.relative * size(x).max(self.floor))
    }

    /// Shrinking the coordinates makes the width of a shadow the same everywhere.
    fn shadow(self, x: &Vector, direction: &[C64]) -> Shadow {
        let term = |(z, turn): (&ComplexDd, &C64)| (z.to_c64() / (1.0 + z.to_c64().l1_norm()) * turn).re;
        let middle = x.iter().zip(direction).map(term).sum::<f64>() / x.len().max(1) as f64;
        Shadow { middle, radius: 2.0 * self.relative * self.floor.max(1.0) + 2.0 * f64::EPSILON }
    }

    /// The numbers of the points, in groups of those that are near and pass a further test.
    pub fn groups(self, points: &[(usize, &Vector)], further: &dyn Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
        let direction: Vec<C64> = (0..points.first().map_or(0, |point| point.1.len())).map(Shadow::direction).collect();
        let shadows: Vec<Shadow> = points.iter().map(|point| self.shadow(point.1, &direction)).collect();
        let same = |a: usize, b: usize| self.holds(points[a].1, points[b].1) && further(points[a].0, points[b].0);
        let mut groups = touching(&shadows, &same);
        groups.iter_mut().flatten().for_each(|member| *member = points[*member].0);
        groups
    }
}
