//! Proofs that points are near distinct regular roots (Krawczyk, "Newton-Algorithmen zur Bestimmung von
//! Nullstellen mit Fehlerschranken").
//!
//! Let Y be any matrix, and X a product of discs round x. If `|Y F(x)| + |I - Y J(X)| r < r` in each entry, where r
//! lists the radii, then `z - Y F(z)` is a contraction of X. So X holds exactly one root, and that is regular.

use super::reconstruct::{Compiled, refined};
use super::{all_roots, through_points};
use crate::certify::ball::{Ball, Centre, Rounding, up};
use crate::job::Seed;
use crate::linalg::{Elimination, Matrix};
use crate::number::{BigComplex, C64, DOUBLE, Field, Number};
use crate::poly::{Polynomial, System};
use rand::RngExt;
use rayon::prelude::*;

/// A point is near its root only within this distance, relative to a coordinate that is above 1.
const NEAR: f64 = 0.01;

/// Radii are machine floats, and their floor makes more bits than this useless.
const MAX_BITS: usize = 480;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Unproved,
    /// With whether the root is real, if that is proved either way.
    Proved(Option<bool>),
}

/// A product of discs that holds exactly one root.
struct Enclosure {
    centre: Vec<Number>,
    radii: Vec<f64>,
}

impl Enclosure {
    /// A lower and an upper bound on the distance between the centres in one coordinate.
    fn gap(&self, other: &Enclosure, j: usize) -> (f64, f64) {
        let bits = self.centre[j].precision().max(other.centre[j].precision()).unwrap_or(DOUBLE);
        let distance = self.centre[j].to_float(bits).minus(&other.centre[j].to_float(bits)).to_c64().norm();
        (distance * (1.0 - 1e-12), up(distance * (1.0 + 1e-12)))
    }

    fn is_apart_from(&self, other: &Enclosure) -> bool {
        (0..self.radii.len()).any(|j| self.gap(other, j).0 > up(self.radii[j] + other.radii[j]))
    }

    fn contains(&self, other: &Enclosure) -> bool {
        (0..self.radii.len()).all(|j| up(self.gap(other, j).1 + other.radii[j]) < self.radii[j])
    }
}

/// A square system and its Jacobian matrix with coefficients in discs.
struct Prover<'a, C> {
    system: &'a System,
    compiled: &'a [Compiled; 2],
    coefficients: [Vec<Vec<Ball<C>>>; 2],
    rounding: Rounding,
}

impl<'a, C: Centre> Prover<'a, C> {
    fn new(system: &'a System, compiled: &'a [Compiled; 2], bits: usize) -> Self {
        let rounding = Rounding::new(bits);
        let coefficients = compiled
            .each_ref()
            .map(|c| c.rows.iter().map(|row| row.iter().map(|term| rounding.enclosing(&term.1)).collect()).collect());
        Prover { system, compiled, coefficients, rounding }
    }

    fn dot<'b>(&self, pairs: impl Iterator<Item = (&'b Ball<C>, &'b Ball<C>)>) -> Ball<C> {
        pairs
            .map(|(a, b)| self.rounding.product(a, b))
            .reduce(|a, b| self.rounding.sum(&a, &b))
            .unwrap_or_else(|| Ball::point(C::zero()))
    }

    /// The system for `which` 0, and the Jacobian matrix for 1.
    fn values(&self, which: usize, centre: &[C], radii: &[f64]) -> Vec<Ball<C>> {
        let one = Ball::point(C::rounded(&Number::one(), self.rounding.bits));
        let inputs =
            [one].into_iter().chain(centre.iter().zip(radii).map(|(c, &radius)| Ball { centre: c.clone(), radius }));
        let registers = self.compiled[which].program.run(inputs.collect(), |a, b| self.rounding.product(a, b));
        let rows = self.compiled[which].rows.iter().zip(&self.coefficients[which]);
        rows.map(|(terms, coefficients)| self.dot(terms.iter().map(|term| &registers[term.0]).zip(coefficients)))
            .collect()
    }

    /// An enclosure round a point with at least these radii.
    fn enclose(&self, point: &[Number], least: &[f64]) -> Option<Enclosure> {
        crate::job::poll();
        let (n, centre): (_, Vec<C>) = (point.len(), point.iter().map(|x| C::rounded(x, self.rounding.bits)).collect());
        let is_finite = |balls: &[Ball<C>]| balls.iter().all(|ball| ball.bound().is_finite());
        let [residual, slopes] = [0, 1].map(|which| self.values(which, &centre, &vec![0.0; n]));
        (is_finite(&residual) && is_finite(&slopes)).then_some(())?;
        let elimination =
            Elimination::new(Matrix::from_entries(n, n, slopes.into_iter().map(|ball| ball.centre).collect()));
        let column = |k: usize| {
            elimination.solve(
                &mut (0..n)
                    .map(|i| C::rounded(&Number::from_i64((i == k).into()), self.rounding.bits))
                    .collect::<Vec<_>>(),
            )
        };
        let inverse =
            Matrix::from_rows(n, &(0..n).map(column).collect::<Vec<_>>()).transposed().map(|y| Ball::point(y.clone()));
        let steps: Vec<f64> = (0..n).map(|i| self.dot(inverse.row(i).iter().zip(&residual)).bound()).collect();
        let mut radii: Vec<f64> = steps.iter().zip(least).map(|(step, &least)| least.max(3.0 * step)).collect();
        for _ in 0..6 {
            let jacobian = self.values(1, &centre, &radii);
            let reach = |i: usize| {
                let entry = |j: usize| {
                    let product = self.dot(inverse.row(i).iter().zip(jacobian[j..].iter().step_by(n)));
                    self.rounding.sum(&product, &Ball::point(C::from_i64(-i64::from(i == j)))).bound()
                };
                (0..n).fold(steps[i], |sum, j| up(sum + entry(j) * radii[j]))
            };
            let reaches: Vec<f64> = (0..n).map(reach).collect();
            if reaches.iter().zip(&radii).all(|(reach, radius)| reach < radius) {
                let size = |j: usize| centre[j].approximate().norm();
                let fits = |j: usize| {
                    reaches[j] < NEAR * size(j).max(1.0) && (!self.system.inverts(j) || up(radii[j]) < 0.999 * size(j))
                };
                return (0..n)
                    .all(fits)
                    .then(|| Enclosure { centre: centre.iter().map(Field::to_number).collect(), radii });
            }
            radii.iter_mut().zip(reaches).for_each(|(radius, reach)| *radius = radius.max(2.0 * reach));
        }
        None
    }
}

/// Enclosures with at least these radii: in machine floats where they do, and else in more bits.
fn enclosures(system: &System, points: &[(Vec<Number>, Vec<f64>)]) -> Vec<Option<Enclosure>> {
    let compiled = Compiled::with_jacobian(system);
    let bits =
        points.iter().flat_map(|point| &point.0).map(|x| x.precision().unwrap_or(MAX_BITS)).max().unwrap_or(DOUBLE);
    let (quick, slow) = (Prover::<C64>::new(system, &compiled, DOUBLE), std::sync::OnceLock::new());
    let enclose = |(point, least): &(Vec<Number>, Vec<f64>)| {
        let first = (bits <= DOUBLE).then(|| quick.enclose(point, least)).flatten();
        first.or_else(|| {
            slow.get_or_init(|| Prover::<BigComplex>::new(system, &compiled, (2 * bits + 32).min(MAX_BITS)))
                .enclose(point, least)
        })
    };
    points.par_iter().map(enclose).collect()
}

/// For each point of an overdetermined system, whether an exact root lies in its enclosure.
fn hold_exact_roots(system: &System, points: &[Vec<Number>], found: &[Option<Enclosure>], seed: Seed) -> Vec<bool> {
    const BITS: usize = 220;
    let rational = system.equations.iter().flat_map(Polynomial::coefficients).all(|c| c.as_fraction().is_some());
    let plausible = rational && found.iter().all(Option::is_some) && refined(system, points, BITS, seed).is_ok();
    let rur = plausible
        .then(|| through_points(system, points, None, seed).or_else(|_| all_roots(system, None, seed)).ok())
        .flatten();
    let roots = rur.map_or_else(Vec::new, |rur| {
        let with_value = |mut point: Vec<Number>| {
            point.push(point.iter().zip(&rur.form).fold(Number::zero(), |sum, (x, c)| sum.plus(&x.times(c))));
            (point, vec![0.0; system.variables + 1])
        };
        enclosures(&rur.as_system(), &rur.points(BITS).into_iter().map(with_value).collect::<Vec<_>>())
    });
    found
        .iter()
        .map(|outer| outer.as_ref().is_some_and(|outer| roots.iter().flatten().any(|root| outer.contains(root))))
        .collect()
}

/// For each point, whether it is proved to be near a regular root that no other of them is near. With `reality`, also whether that is real.
pub fn certify_points(system: &System, points: &[Vec<Number>], reality: bool, seed: Seed) -> Vec<Verdict> {
    // Radii are machine floats, so equations are scaled to keep them in range. That also makes them real if they can be.
    let scaled = |f: &Polynomial| {
        let f = f.map_coefficients(Number::to_exact);
        let largest = f.coefficients().iter().max_by(|a, b| a.magnitude().total_cmp(&b.magnitude()));
        let unit = largest.filter(|c| c.magnitude().abs() > 64.0 || !c.domain().is_real()).and_then(Number::inverse);
        unit.map_or_else(|| f.clone(), |unit| f.scaled(&unit).map_coefficients(Number::simplified))
    };
    let (n, system, mut random) = (system.variables, system.map(system.variables, scaled).essential(), seed.random());
    let Some((square, extra)) = system.equations.split_at_checked(n) else {
        return vec![Verdict::Unproved; points.len()];
    };
    let mut combined = |f: &Polynomial| {
        extra
            .iter()
            .fold(f.clone(), |sum, g| sum.plus(&g.scaled(&Number::fraction(random.random_range(500..1500), 1024))))
    };
    let square = System::new(n, square.iter().map(&mut combined));
    // The exact roots are known far better than this, so they fit inside.
    let least = |x: &Number| if extra.is_empty() { 0.0 } else { 1e-50 * (1.0 + x.to_c64().norm()) };
    let found = enclosures(
        &square,
        &points.iter().map(|point| (point.clone(), point.iter().map(least).collect())).collect::<Vec<_>>(),
    );
    let mut proved: Vec<bool> = if extra.is_empty() {
        found.iter().map(Option::is_some).collect()
    } else {
        hold_exact_roots(&system, points, &found, seed)
    };

    // Only enclosures whose shadows on a line with no pattern overlap can meet.
    let shadow = |e: &Enclosure| {
        let terms = e.centre.iter().zip(&e.radii).zip(1..).map(|((x, radius), j)| {
            ((x.to_c64() * C64::cis(f64::from(j * j))).re, 2.0 * radius + 1e-12 * x.to_c64().norm())
        });
        let (middle, width) = terms.fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
        (middle - width, middle + width)
    };
    let mut sorted: Vec<((f64, f64), usize, &Enclosure)> =
        found.iter().enumerate().filter_map(|(k, e)| e.as_ref().map(|e| (shadow(e), k, e))).collect();
    sorted.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    for (place, &((_, end), k, first)) in sorted.iter().enumerate() {
        for (_, other, _) in
            sorted[place + 1..].iter().take_while(|next| next.0.0 <= end).filter(|next| !first.is_apart_from(next.2))
        {
            (proved[k], proved[*other]) = (false, false);
        }
    }

    // A root of a real system that is alone in a larger enclosure with a real centre is its own conjugate.
    let is_real = |e: &Enclosure| {
        let heights: Vec<f64> = e.centre.iter().map(|x| x.to_c64().im.abs()).collect();
        if heights.iter().zip(&e.radii).any(|(height, &radius)| height * (1.0 - 1e-12) > radius) {
            return Some(false);
        }
        let wider = (
            e.centre.iter().map(|x| x.parts().0).collect(),
            heights.iter().zip(&e.radii).map(|(height, radius)| 1.01 * (height + radius) + 1e-140).collect(),
        );
        (square.domain().is_real() && enclosures(&square, &[wider])[0].as_ref().is_some_and(|wider| wider.contains(e)))
            .then_some(true)
    };
    let verdict = |(e, proved): (&Option<Enclosure>, bool)| match e {
        Some(e) if proved => Verdict::Proved(reality.then(|| is_real(e)).flatten()),
        _ => Verdict::Unproved,
    };
    found.par_iter().zip(proved).map(verdict).collect()
}
