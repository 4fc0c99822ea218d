//! Loops of the parameters of a family.

use super::monodromy::{Covering, Monodromy};
use crate::homotopy::course::Course;
use crate::homotopy::passage::Scaling;
use crate::job::{Random, Seed};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};
use crate::solve::{ParametricSystem, random_direction};

pub const BITS: usize = 128;

/// A family, and the values at which its solutions are wanted.
pub struct PointedFamily<'a> {
    pub family: &'a ParametricSystem,
    pub square: ParametricSystem,
    /// In floats.
    pub values: Vec<Number>,
    pub scaling: Scaling,
    /// All equations at the values, if there are more than unknowns.
    surplus: Option<System>,
}

/// A random number of about the size of another, or of size 1 if that is small.
pub fn random_like(value: &Number, random: &mut Random) -> Number {
    random_direction(random).times(&Number::exp2(value.magnitude().max(0.0).round())).to_float(BITS)
}

/// Whether a point of the square system solves all equations. Its zero coordinates may be noise, so the terms are measured
/// at a point whose coordinates are not much smaller than the largest.
pub fn solves(system: &System, point: &[Number]) -> bool {
    const ZERO: f64 = -30.0;
    let floor = point.iter().map(Number::magnitude).fold(0.0, f64::max) + ZERO;
    let holds = |f: &Polynomial| {
        let size = |e: &[i64]| e.iter().zip(point).map(|(&e, x)| e as f64 * x.magnitude().max(floor)).sum::<f64>();
        let largest = f.terms().map(|(e, c)| c.magnitude() + size(e)).fold(f64::NEG_INFINITY, f64::max);
        f.value_at(point).magnitude() <= largest + ZERO
    };
    system.map(system.variables, Polynomial::without_poles).equations.iter().all(holds)
}

impl<'a> PointedFamily<'a> {
    pub fn new(family: &'a ParametricSystem, values: &[Number], seed: Seed) -> Self {
        PointedFamily {
            family,
            square: family.squared(seed),
            values: values.iter().map(|c| c.to_float(BITS)).collect(),
            scaling: family.scaling(values),
            surplus: (family.system.equations.len() > family.unknowns.len()).then(|| family.at(values)),
        }
    }

    pub fn has_surplus(&self) -> bool {
        self.surplus.is_some()
    }

    /// Loops whose first arcs leave the parameters before `first_moving` as they are.
    pub fn loops(&'a self, first_moving: usize, random: &mut Random) -> ParameterLoops<'a> {
        let other = |(k, c): (usize, &Number)| if k < first_moving { c.clone() } else { random_like(c, random) };
        ParameterLoops { base: self, other: self.values.iter().enumerate().map(other).collect() }
    }

    /// The first parameter such that loops of it and the later ones take a solution to `enough` of them. All do at 0.
    pub fn first_of_enough(&self, solution: &[Number], enough: usize, random: &mut Random) -> usize {
        let count = self.values.len();
        let mut suffice = |first: usize| {
            let loops = self.loops(first, random);
            let mut engine = Monodromy::new(&loops, self.scaling.clone());
            engine.seed(&[solution.to_vec()]);
            engine.explore(enough, random);
            engine.points.len() >= enough
        };
        let moving = std::iter::successors(Some(1), |moving| Some(2 * moving)).take_while(|&moving| moving < count);
        moving.map(|moving| count - moving).find(|&first| suffice(first)).unwrap_or(0)
    }
}

pub struct ParameterLoops<'a> {
    base: &'a PointedFamily<'a>,
    other: Vec<Number>,
}

impl Covering for ParameterLoops<'_> {
    fn arc(&self, course: &Course, random: &mut Random) -> System {
        self.base.square.arc([&self.base.values, &self.other], course, random)
    }

    fn pencil(&self) -> System {
        self.base.square.line([&self.base.values, &self.other])
    }

    fn admits(&self, point: &[Number]) -> bool {
        self.base.surplus.as_ref().is_none_or(|system| solves(system, point))
    }
}
