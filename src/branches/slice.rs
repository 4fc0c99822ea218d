//! The points of a curve on a generic plane x = c. Each branch over x = 0 accounts for as many of
//! them as its winding number, so they tell whether a list of branches is complete.

use super::Doubt;
use crate::homotopy::{SolveOptions, solve};
use crate::job::Seed;
use crate::number::{C64, DOUBLE, Field, Number};
use crate::poly::System;
use rand::RngExt;
use std::collections::BTreeMap;

pub struct Slice {
    /// How many regular points there are, by the variables that are zero at them.
    pub points_by_zeros: BTreeMap<Vec<usize>, usize>,
    pub doubts: Vec<Doubt>,
}

pub fn generic_slice(system: &System, seed: Seed) -> Slice {
    let n = system.variables;
    // The size of c suits the coefficients. A float in the system limits how well extra equations hold.
    let angle = Number::real(seed.derive(4).random().random_range(0.3..1.3));
    let bits = system.precision().unwrap_or(400);
    let turn = angle.to_float(bits).times(&Number::complex(C64::I).to_float(bits));
    let c = crate::number::Elementary::Exp.at(&turn).unwrap_or_else(Number::one);
    let c = c.times(&Number::exp2(system.balancing_shifts()[0] as f64).to_float(bits));
    let others: Vec<usize> = (1..n).collect();
    let sliced = system.map(n - 1, |f| f.specialized(0, &c).restricted(&others));
    let solutions = solve(
        &sliced,
        &SolveOptions { torus: false, precision: DOUBLE, singular: false, symmetries: None, seed },
        None,
    );

    let mut doubts = Vec::new();
    if solutions.undecided > 0 || solutions.underdetermined {
        doubts.push(Doubt::Degenerate);
    }
    if solutions.failed_paths > 0 {
        doubts.push(Doubt::FailedPaths(solutions.failed_paths));
    }
    let mut points_by_zeros = BTreeMap::new();
    if !doubts.is_empty() {
        // The count may be short, so the torus is searched whatever it says.
        points_by_zeros.insert(Vec::new(), 0);
    }
    for root in &solutions.roots {
        let zeros = (1..n).filter(|&j| root.coordinates[j - 1].is_zero()).collect();
        *points_by_zeros.entry(zeros).or_default() += 1;
    }
    Slice { points_by_zeros, doubts }
}
