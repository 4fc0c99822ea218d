//! Products of discs that hold exactly one root, and how they lie to each other.

use super::ball::{Bound, LogBound};
use crate::number::{DOUBLE, Field, Number, Shadow, touching};
use serde::{Deserialize, Serialize};

/// More than the error of the logarithm of a difference of two floats.
const SLACK: f64 = 1e-6;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Reality {
    Real,
    NotReal,
    #[default]
    Unknown,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Enclosure {
    pub centre: Vec<Number>,
    /// In log2.
    pub radii: Vec<f64>,
    pub reality: Reality,
    /// An estimate of how much a relative change of the coefficients moves the root.
    pub condition: f64,
}

/// log2 of the distance of two floats.
pub fn log_distance(a: &Number, b: &Number) -> f64 {
    let bits = a.precision().max(b.precision()).unwrap_or(DOUBLE).max(DOUBLE);
    a.to_float(bits).minus(&b.to_float(bits)).magnitude()
}

/// At least log2 of `2^a + 2^b`.
pub fn log_sum(a: f64, b: f64) -> f64 {
    (LogBound::exp2(a) + LogBound::exp2(b)).log2() + SLACK
}

impl Enclosure {
    pub fn is_apart_from(&self, other: &Enclosure) -> bool {
        (0..self.radii.len())
            .any(|j| log_distance(&self.centre[j], &other.centre[j]) > log_sum(self.radii[j], other.radii[j]))
    }

    /// The other may have more coordinates.
    pub fn contains(&self, other: &Enclosure) -> bool {
        (0..self.radii.len())
            .all(|j| log_sum(log_distance(&self.centre[j], &other.centre[j]), other.radii[j]) < self.radii[j])
    }

    pub fn excludes_zero(&self, coordinate: usize) -> bool {
        self.centre[coordinate].magnitude() > self.radii[coordinate] + SLACK
    }

    pub fn excludes_real_points(&self) -> bool {
        self.centre.iter().zip(&self.radii).any(|(x, radius)| x.parts().1.magnitude() > radius + SLACK)
    }

    fn shadow(&self, direction: &[crate::number::C64]) -> Shadow {
        let mut shadow = Shadow { middle: 0.0, radius: f64::MIN_POSITIVE };
        for ((x, radius), turn) in self.centre.iter().map(Number::to_c64).zip(&self.radii).zip(direction) {
            shadow.middle += (x * turn).re;
            shadow.radius += 2.0 * radius.exp2() + 8.0 * f64::EPSILON * direction.len() as f64 * x.l1_norm();
        }
        shadow
    }
}

/// Their numbers in groups. The roots of different groups are proved to be distinct.
pub fn overlapping(enclosures: &[&Enclosure]) -> Vec<Vec<usize>> {
    let direction: Vec<_> =
        (0..enclosures.first().map_or(0, |first| first.radii.len())).map(Shadow::direction).collect();
    let shadows: Vec<Shadow> = enclosures.iter().map(|enclosure| enclosure.shadow(&direction)).collect();
    touching(&shadows, &|a, b| !enclosures[a].is_apart_from(enclosures[b]))
}
