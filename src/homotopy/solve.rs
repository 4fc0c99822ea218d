//! The isolated solutions of a system.

use super::Vector;
use super::multiplicity::{Locally, local_structure};
use super::paths::{Cluster, follow_all};
use super::polish::{Regular, refine};
use super::prepare::Prepared;
use crate::job::Seed;
use crate::number::{BigComplex, C64, ComplexDd, DOUBLE, Dd, Field, Number};
use crate::poly::System;
use rayon::prelude::*;

/// Double-double precision gives this many bits of a root with a modest condition number.
const POLISHED_BITS: usize = 64;
/// How often the whole homotopy is run, with new random choices, while it loses paths.
const ATTEMPTS: u64 = 3;

#[derive(Clone)]
pub struct SolveOptions {
    /// Only the roots with no zero coordinate.
    pub torus: bool,
    pub precision: usize,
    /// Whether singular points are examined. If not, they are only counted as `undecided`.
    pub singular: bool,
    pub seed: Seed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Status {
    Regular,
    Singular,
}

#[derive(Debug, Clone)]
pub struct Root {
    pub coordinates: Vec<Number>,
    pub status: Status,
    pub multiplicity: usize,
    pub winding_number: usize,
    /// The largest value of an equation, relative to the sizes of its terms.
    pub residual: f64,
    /// An estimate; infinite for a singular root.
    pub condition: f64,
}

/// The roots, and all the reasons why there may be more to the solution set.
#[derive(Default)]
pub struct Solutions {
    pub roots: Vec<Root>,
    pub paths: usize,
    pub failed_paths: usize,
    /// A path ended on a curve or something larger.
    pub positive_dimensional: bool,
    /// The equations are too few to leave any solution isolated.
    pub underdetermined: bool,
    /// Singular points of which it is not known whether they are isolated.
    pub undecided: usize,
    /// Roots that have fewer right bits than were asked for.
    pub imprecise: usize,
}

/// Solves a system with integer exponents and coefficients of characteristic 0.
pub fn solve(system: &System, options: &SolveOptions) -> Solutions {
    let (system, n) = (system.essential(), system.variables);
    let never_zero =
        |f: &crate::poly::Polynomial| f.len() == 1 && f.occurring().iter().all(|&j| options.torus || system.inverts(j));
    if system.equations.iter().any(never_zero) {
        return Solutions::default();
    } else if system.equations.len() < n || (0..n).any(|j| !system.equations.iter().any(|f| f.involves(j))) {
        return Solutions { underdetermined: true, ..Solutions::default() };
    } else if n == 0 {
        let root = Root::regular(Vec::new(), 0.0, 1.0);
        return Solutions { roots: vec![root], ..Solutions::default() };
    }
    let mut best = attempt(&system, options, options.seed);
    for round in 1..ATTEMPTS {
        if best.failed_paths > 0 {
            let next = attempt(&system, options, options.seed.derive(100 + round));
            let merit = |solutions: &Solutions| (solutions.roots.len(), std::cmp::Reverse(solutions.failed_paths));
            best = if merit(&next) > merit(&best) { next } else { best };
        }
    }
    best
}

fn attempt(system: &System, options: &SolveOptions, seed: Seed) -> Solutions {
    let prepared = Prepared::new(system, options.torus, options.precision + 320, seed);
    let ends = follow_all(&prepared, seed);
    let judge = Judge { prepared: &prepared, options, given: system.precision() };
    let mut solutions = Solutions { paths: ends.total, failed_paths: ends.lost, ..Solutions::default() };
    let regular = ends.regular.par_iter().map(|end| judge.regular(end));
    for verdict in regular.chain(ends.singular.par_iter().map(|end| judge.singular(end))).collect::<Vec<_>>() {
        match verdict {
            Verdict::Root { root, precise } => {
                solutions.roots.push(root);
                solutions.imprecise += usize::from(!precise);
            }
            Verdict::Elsewhere => {}
            Verdict::NotIsolated => solutions.positive_dimensional = true,
            Verdict::Undecided => solutions.undecided += 1,
            Verdict::Failed(paths) => solutions.failed_paths += paths,
        }
    }
    // Rounded, so that coordinates that differ only by their errors do not decide the order.
    let rounded = |x: f64| (x as f32).to_bits() as i32 ^ if x < 0.0 { i32::MAX } else { 0 };
    let key = |x: &Number| [x.to_c64().re, x.to_c64().im].map(|part| rounded(part + 0.0));
    solutions.roots.sort_by(|a, b| {
        let (a, b) = (&a.coordinates, &b.coordinates);
        let exactly = || a.iter().zip(b).map(|(x, y)| x.compare(y)).find(|order| order.is_ne());
        a.iter().map(key).cmp(b.iter().map(key)).then_with(|| exactly().unwrap_or(std::cmp::Ordering::Equal))
    });
    solutions
}

impl Root {
    fn regular(coordinates: Vec<Number>, residual: f64, condition: f64) -> Root {
        Root { coordinates, status: Status::Regular, multiplicity: 1, winding_number: 1, residual, condition }
    }
}

enum Verdict {
    Root {
        root: Root,
        precise: bool,
    },
    /// It solves only the square system, or has a zero where none may be.
    Elsewhere,
    NotIsolated,
    Undecided,
    Failed(usize),
}

struct Judge<'a> {
    prepared: &'a Prepared,
    options: &'a SolveOptions,
    /// The bits of the floats in the system, if it has any.
    given: Option<usize>,
}

impl Judge<'_> {
    /// The point with the parts below its error set to zero, unless the equations show that they are
    /// not. Also its residual.
    fn cleaned(&self, x: &Vector, error: f64, tolerance: f64) -> (Vector, f64) {
        let clean = |z: &ComplexDd, floor: f64| {
            let part =
                |part: Dd| if part.hi.abs() <= error * z.to_c64().l1_norm().max(floor) { Dd::default() } else { part };
            ComplexDd { re: part(z.re), im: part(z.im) }
        };
        let measured = |floor: f64| {
            let x: Vector = x.iter().map(|z| clean(z, floor)).collect();
            (self.prepared.checker.residual(&x), x)
        };
        let (residual, x) = Some(measured(1.0)).filter(|clean| clean.0 <= tolerance).unwrap_or_else(|| measured(0.0));
        (x, residual)
    }

    fn is_excluded(&self, x: &Vector) -> bool {
        x.iter().zip(&self.prepared.invertible).any(|(z, &invertible)| invertible && z.is_zero())
    }

    /// In the variables of the user.
    fn unscaled(&self, x: impl Iterator<Item = BigComplex>) -> Vec<Number> {
        x.zip(&self.prepared.shifts).map(|(z, &shift)| Number::big(z.shifted(shift), false)).collect()
    }

    fn coordinates(&self, x: &Vector) -> Vec<Number> {
        if self.options.precision == DOUBLE && self.prepared.shifts.iter().all(|shift| shift.abs() < 500) {
            let unscale = |(z, &shift): (&ComplexDd, &isize)| Number::complex(z.to_c64() * (shift as f64).exp2());
            return x.iter().zip(&self.prepared.shifts).map(unscale).collect();
        }
        self.unscaled(x.iter().map(|z| z.to_number().to_big(self.options.precision)))
    }

    /// The residual up to which a point with this error solves the equations that were mixed in.
    fn tolerance(&self, error: f64) -> f64 {
        self.given.map_or(0.0, |bits| (16.0 - bits as f64).exp2()).max(1e4 * error)
    }

    fn regular(&self, Regular { x, condition }: &Regular) -> Verdict {
        let error = 1e-29 * condition.clamp(1.0, 1e8);
        let (x, residual) = self.cleaned(x, error, self.tolerance(error));
        let overdetermined = self.prepared.system.equations.len() > x.len();
        if self.is_excluded(&x) || overdetermined && residual > self.tolerance(error) {
            return Verdict::Elsewhere;
        }
        let bits = self.options.precision;
        let start = || x.iter().map(Field::to_number).collect::<Vec<_>>();
        let refined = (bits > POLISHED_BITS).then(|| refine(&self.prepared.square, &start(), bits + 200)).flatten();
        let precise = bits <= POLISHED_BITS || refined.is_some();
        let clean = |(z, rough): (&Number, &ComplexDd)| {
            let (re, im) = z.parts();
            let part = |part: Number, rough: Dd| match rough.hi == 0.0 && part.magnitude() < -(bits as f64) - 64.0 {
                true => Number::zero(),
                false => part,
            };
            Number::from_parts(&part(re, rough.re), &part(im, rough.im), bits).to_big(bits)
        };
        let coordinates = refined.map_or_else(|| self.coordinates(&x), |z| self.unscaled(z.iter().zip(&x).map(clean)));
        Verdict::Root { root: Root::regular(coordinates, residual, condition.max(1.0)), precise }
    }

    fn singular(&self, cluster: &Cluster) -> Verdict {
        let error = 10.0 * cluster.error;
        let (x, residual) = self.cleaned(&cluster.x, error, self.tolerance(error));
        let solves = residual <= self.tolerance(error);
        if self.is_excluded(&x) || !solves && self.prepared.system.equations.len() > x.len() {
            return Verdict::Elsewhere;
        } else if !solves || cluster.paths < cluster.winding {
            return Verdict::Failed(cluster.paths);
        } else if !self.options.singular {
            return Verdict::Undecided;
        }
        let point: Vec<C64> = x.iter().map(|z| z.to_c64()).collect();
        let square = self.prepared.system.equations.len() == x.len();
        match local_structure(&self.prepared.system, &point, cluster.error, cluster.paths) {
            Locally::Unbounded => Verdict::NotIsolated,
            // An isolated root of a square system draws as many paths as its multiplicity.
            Locally::Isolated(multiplicity) if multiplicity > 1 && (!square || multiplicity == cluster.paths) => {
                let (coordinates, winding_number, condition) = (self.coordinates(&x), cluster.winding, f64::INFINITY);
                let root =
                    Root { coordinates, status: Status::Singular, multiplicity, winding_number, residual, condition };
                Verdict::Root { root, precise: cluster.error.log2() < -(self.options.precision as f64) }
            }
            Locally::Isolated(_) | Locally::Undecided => Verdict::Undecided,
        }
    }
}
