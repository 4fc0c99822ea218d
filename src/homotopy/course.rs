//! Arcs between two members of a linear family, which is taken as a projective space.

use crate::job::Random;
use crate::number::{C64, Field, Number};
use crate::poly::Polynomial;
use rand::RngExt;
use std::f64::consts::TAU;

/// `(1 - s) base + gamma s other + reach s (1 - s) bulge`. With no reach it is an arc of a circle in the pencil of the
/// two, which leaves the base at the angle of gamma.
pub struct Course {
    gamma: Number,
    reach: Number,
}

impl Course {
    /// The angle is in whole turns. Both numbers become exact, so that the arc keeps its ends.
    pub fn new(turn: f64, reach: f64) -> Course {
        let exact = |z: C64| Number::complex(z).to_float(24).to_exact().simplified();
        Course { gamma: exact(C64::cis(TAU * turn)), reach: exact(reach.into()) }
    }

    /// A random factor for one coefficient of the bulge. The further an arc reaches the more those differ in size, so that
    /// it comes near to the places where some coefficients are negligible. Branch points gather there.
    pub fn stretch(&self, random: &mut Random) -> Number {
        let spread = 2.0 * self.reach.magnitude().max(0.0);
        Number::exp2((spread * random.random_range(-1.0..1.0)).round()).to_exact()
    }

    /// Here s is the first variable.
    pub fn through(&self, [base, other, bulge]: [&Polynomial; 3]) -> Polynomial {
        let s = Polynomial::variable(base.variables(), 0);
        let rest = Polynomial::constant(base.variables(), Number::one()).minus(&s);
        let middle = bulge.times(&s).times(&rest).scaled(&self.reach);
        base.times(&rest).plus(&other.times(&s).scaled(&self.gamma)).plus(&middle)
    }
}
