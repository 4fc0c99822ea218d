//! Refining a singular root to any precision, by deflation.
//!
//! The equations that are regular are solved for some variables, as power series in the others. What
//! is left has a zero Jacobian matrix, so its derivatives vanish too and join it, which lowers the
//! multiplicity. Repeating that gives a regular system, and no variable is ever added (Giusti and
//! Yakoubsohn, "Numerical approximation of multiple isolated roots of analytical systems").

use crate::job;
use crate::linalg::{Elimination, Matrix};
use crate::number::{C64, Field, Number};
use crate::numeric::estimate::Estimate;
use crate::poly::{Polynomial, System};

/// The most terms that a truncated series may have.
const MAX_TERMS: f64 = 3000.0;
const MAX_ITERATIONS: usize = 40;

/// The polynomials with series in the place of their variables, up to a total degree.
fn compose(equations: &[Polynomial], images: &[Polynomial], variables: usize, degree: i64) -> Vec<Polynomial> {
    System::new(images.len(), equations.to_vec()).composed(images, variables, |e| e.iter().sum::<i64>() <= degree)
}

struct DeflatedStep {
    point: Vec<Number>,
    /// log2 of the largest value of an equation or of a derivative that joined them, before the step.
    residual: f64,
}

/// One Newton step on the deflated system, with series up to `degree`. Pivots below `2^threshold` are
/// zero. `None` if that degree does not reach a regular system. The derivatives that join have this `order`.
fn step(equations: &[Polynomial], point: &[Number], degree: i64, threshold: f64, order: u32) -> Option<DeflatedStep> {
    job::poll();
    let n = point.len();
    let constant = |f: &Polynomial| f.coefficient_of(&Polynomial::constant(f.variables(), Number::one()));
    let moved: Vec<Polynomial> =
        (0..n).map(|j| Polynomial::variable(n, j).plus(&Polynomial::constant(n, point[j].clone()))).collect();
    let linear = compose(equations, &moved, n, 1);
    let jacobian = Matrix::from_fn(linear.len(), n, |i, j| linear[i].coefficient_of(&Polynomial::variable(n, j)));
    let pivots = Elimination::above(jacobian.map(C64::from_number), threshold).pivots().to_vec();
    let (elimination, free) =
        (Elimination::with_pivots(jacobian, &pivots), (0..n).filter(|&j| pivots.iter().all(|p| p.1 != j)));
    let free: Vec<usize> = free.collect();
    let c = free.len();
    let terms: f64 = (1..=c).map(|k| (degree as f64 + k as f64) / k as f64).product();
    if c > 0 && (degree < 2 || terms > MAX_TERMS) {
        return None;
    }

    // The variables as series in the free ones. Each round with the fixed matrix makes one more degree right.
    let image = |j: usize| {
        free.iter().position(|&k| k == j).map_or_else(|| Polynomial::zero(c), |k| Polynomial::variable(c, k))
    };
    let mut images: Vec<Polynomial> =
        (0..n).map(|j| image(j).plus(&Polynomial::constant(c, point[j].clone()))).collect();
    let unit = |i: usize| {
        elimination.solve(&mut (0..linear.len()).map(|k| Number::from_i64((k == i).into())).collect::<Vec<_>>())
    };
    let inverse: Vec<(usize, Vec<Number>)> = pivots.iter().map(|&(row, _)| (row, unit(row))).collect();
    for round in 0..if c == 0 { 1 } else { (degree + 1) * i64::from(c < n) } {
        let values = compose(equations, &images, c, degree.min(round + 1));
        for (j, image) in images.iter_mut().enumerate() {
            *image =
                image.minus(&Polynomial::sum(c, inverse.iter().map(|(row, column)| values[*row].scaled(&column[j]))));
        }
    }
    let mut residual = linear.iter().map(|f| constant(f).magnitude()).fold(f64::NEG_INFINITY, f64::max);
    if c > 0 {
        let values = compose(equations, &images, c, degree);
        let reduced = elimination.dependent_rows().into_iter().map(|row| &values[row]);
        // Cut alike, the derivatives that joined earlier are seen to be the same, and do not pile up.
        let cut = |f: &Polynomial| f.filter(|e| e.iter().sum::<i64>() < degree);
        // Factorials would lift the errors of high derivatives above the threshold.
        let share = Number::fraction(1, 1 << f64::from(order).log2().round() as u32);
        let mut deflated: Vec<Polynomial> =
            reduced.flat_map(|f| (0..c).map(|k| f.derivative(k).scaled(&share)).chain([cut(f)])).collect();
        deflated = System::new(c, deflated).essential().equations;
        let inner = step(&deflated, &vec![Number::zero(); c], degree - 1, threshold, order + 1)?;
        residual = residual.max(inner.residual);
        images =
            compose(&images, &inner.point.into_iter().map(|u| Polynomial::constant(0, u)).collect::<Vec<_>>(), 0, 0);
    }
    Some(DeflatedStep { point: images.iter().map(constant).collect(), residual })
}

/// What [`deflate`] makes of an estimate.
pub fn deflated(system: &System, point: &Estimate, multiplicity: usize, bits: usize) -> Option<Estimate> {
    let x = deflate(system, &point.numbers(), point.error, multiplicity, bits)?;
    Some(Estimate::new(&x, (64.0 - bits as f64).max(-1000.0).exp2()))
}

/// The root, regular or singular, that a point with this error approximates, in floats of `bits` bits of
/// which all but 64 are right. `None` if there is none to that precision, as between roots that are
/// only close. The exponents are natural, and `multiplicity` bounds that of the root.
fn deflate(system: &System, start: &[Number], error: f64, multiplicity: usize, bits: usize) -> Option<Vec<Number>> {
    // In variables and equations of size 1, so that one threshold fits all pivots.
    let n = start.len();
    let scales: Vec<Number> =
        start.iter().map(|x| Number::exp2(x.magnitude().max(0.0).round()).to_float(bits)).collect();
    let scaled = |f: &Polynomial| {
        let term = |(e, c): (&[i64], &Number)| {
            e.iter().zip(&scales).fold(c.to_float(bits), |c, (&e, scale)| c.times(&scale.power(e as u64)))
        };
        let g = Polynomial::from_terms(n, 1, f.terms().map(|t| (t.0, term(t))));
        g.scaled(
            &Number::exp2(-g.coefficients().iter().map(Number::magnitude).fold(f64::NEG_INFINITY, f64::max).round())
                .to_float(bits),
        )
    };
    let equations: Vec<Polynomial> = system.essential().equations.iter().map(scaled).collect();
    let start: Vec<Number> =
        start.iter().zip(&scales).map(|(x, scale)| x.to_float(bits).over(scale)).collect::<Option<_>>()?;
    let threshold = (0.7 * error.log2()).max(-45.0);
    let degrees = std::iter::successors(Some(2), |&degree| {
        (degree < multiplicity as i64).then(|| (degree * 3 / 2).min(multiplicity as i64))
    });
    let (degree, mut current) =
        degrees.into_iter().find_map(|degree| Some((degree, step(&equations, &start, degree, threshold, 1)?)))?;
    for _ in 0..MAX_ITERATIONS {
        let point: Vec<Number> = current.point.iter().map(|x| x.to_float(bits)).collect();
        let next = step(&equations, &point, degree, threshold, 1)?;
        if next.residual < 48.0 - bits as f64 {
            let near =
                next.point.iter().zip(&start).all(|(x, first)| x.minus(first).magnitude() < threshold.max(-20.0));
            return near.then(|| next.point.iter().zip(&scales).map(|(x, scale)| x.times(scale)).collect());
        } else if next.residual > current.residual - 2.0 {
            return None;
        }
        current = next;
    }
    None
}
