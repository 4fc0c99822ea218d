//! Between points and polynomials: the sums that describe a set of points, their fractions, and the way back.

use crate::job;
use crate::number::{BigComplex, Field, IBig, Number, RBig, UBig, dense};
use crate::poly::horner::{Evaluation, evaluations};
use crate::poly::{Polynomial, isolated_roots};

/// A float passes for a fraction by chance about once in two to this power.
const SPARE_BITS: f64 = 24.0;

/// The simplest fraction within `2^error` of a float, if it is much simpler than chance would have it.
pub fn fraction(z: &Number, error: f64) -> Option<RBig> {
    let (re, im) = z.parts();
    if error > -SPARE_BITS || im.magnitude() > error {
        return None;
    } else if re.magnitude() <= error {
        return Some(RBig::ZERO);
    }
    let (centre, radius) = (re.to_exact().to_rational()?, RBig::from_parts(IBig::ONE, UBig::ONE << -error as usize));
    let simplest = RBig::simplest_in(&centre - &radius, centre + radius);
    (2.0 * Number::Integer(simplest.denominator().clone().into()).magnitude() + error < -SPARE_BITS).then_some(simplest)
}

/// Rational coefficients from floats with their errors, from the top down. They share most of their denominator.
fn fractions(coefficients: &[Number], error: impl Fn(usize) -> f64) -> Option<Vec<Number>> {
    let (mut denominator, mut exact) = (Number::one(), Vec::new());
    for (k, c) in coefficients.iter().enumerate().rev() {
        job::poll();
        let scaled = fraction(&c.times(&denominator), error(k) + denominator.magnitude())?;
        exact.push(Number::from(scaled.clone()).over(&denominator)?.simplified());
        denominator = denominator.times(&Number::Integer(scaled.denominator().clone().into()));
    }
    exact.reverse();
    Some(dense::trimmed(exact))
}

/// `q = prod (T - u_i)`, and for each coordinate `sum z_i q/(T - u_i)`, by a product tree.
pub fn interpolation_sums(nodes: &[Number], points: &[Vec<Number>]) -> (Vec<Number>, Vec<Vec<Number>>) {
    match nodes {
        [] => (vec![Number::one()], Vec::new()),
        [u] => (vec![u.negated(), Number::one()], points[0].iter().map(|z| vec![z.clone()]).collect()),
        _ => {
            let half = nodes.len() / 2;
            let ((p, left), (q, right)) = crate::job::join(
                || interpolation_sums(&nodes[..half], &points[..half]),
                || interpolation_sums(&nodes[half..], &points[half..]),
            );
            (
                dense::product(&p, &q),
                job::parallel_range(left.len(), |j| {
                    dense::sum(&dense::product(&left[j], &q), &dense::product(&right[j], &p))
                }),
            )
        }
    }
}

/// Those polynomials exactly, if they are rational and `bits` bits show it. The error of each node and of each
/// coordinate is `2^-bits` times two to the power of its size.
pub fn rational_sums(
    nodes: &[Number],
    sizes: &[f64],
    points: &[Vec<Number>],
    heights: &[f64],
    bits: usize,
) -> Option<(Vec<Number>, Vec<Vec<Number>>)> {
    // log2 of the coefficients of the product with the sizes as its roots.
    let bounds = sizes.iter().fold(vec![0.0], |bounds: Vec<f64>, size| {
        let (lower, shifted) =
            (bounds.iter().map(|b| b + size.max(-1e6)).chain([f64::MIN]), [f64::MIN].iter().chain(&bounds));
        lower.zip(shifted).map(|(a, &b): (f64, _)| a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2()).collect()
    });
    let lost = 2.0 * (nodes.len() as f64 + 1.0).log2() + 2.0 - bits as f64;
    let floats = |values: &[Number]| values.iter().map(|z| z.to_float(bits + 16)).collect::<Vec<_>>();
    let nodes = floats(nodes);
    let q = fractions(&interpolation_sums(&nodes, &vec![Vec::new(); nodes.len()]).0, |k| bounds[k] + lost)?;
    let mut sums = interpolation_sums(&nodes, &points.iter().map(|point| floats(point)).collect::<Vec<_>>()).1;
    sums.resize(heights.len(), Vec::new());
    let exact = |i: usize| fractions(&sums[i], |k| bounds[k + 1] + heights[i].max(-1e6) + lost);
    Some((q, crate::job::parallel_range(sums.len(), exact).into_iter().collect::<Option<_>>()?))
}

/// The values of some quotients at each root of q, with `bits` right bits or exactly 0. All are exact polynomials in their first
/// variable, and no denominator shares a root with q.
pub fn values_at_roots(q: &Polynomial, quotients: &[[&Polynomial; 2]], bits: usize) -> Vec<Vec<Number>> {
    // A value is zero exactly at the roots that its numerator shares with q, so those are split off first.
    let mut parts: Vec<(Polynomial, Vec<bool>)> =
        crate::poly::factor::squarefree(q).into_iter().map(|(part, _)| (part, Vec::new())).collect();
    for [numerator, _] in quotients {
        let split = |(part, zeros): (Polynomial, Vec<bool>)| {
            let common = part.gcd(numerator);
            let rest = part.exact_quotient(&common).unwrap_or(part);
            [(common, true), (rest, false)].map(|(part, zero)| (part, [&zeros[..], &[zero]].concat()))
        };
        parts = parts.into_iter().flat_map(split).filter(|(part, _)| part.as_constant().is_none()).collect();
    }
    parts.iter().flat_map(|(part, zeros)| values_on_part(&part.to_dense(0), quotients, zeros, bits)).collect()
}

/// The same at the roots of a squarefree polynomial, at all of which just the marked quotients are 0.
fn values_on_part(q: &[Number], quotients: &[[&Polynomial; 2]], zeros: &[bool], bits: usize) -> Vec<Vec<Number>> {
    /// More than the bits that the roundings in one value add up to.
    const GUARD: usize = 24;
    let mut working = bits + 64;
    let mut nodes = isolated_roots(q, None, working);
    loop {
        let points: Vec<BigComplex> = nodes.iter().map(|u| u.to_big(working)).collect();
        let at_roots = |f: &Polynomial| {
            evaluations(&f.to_dense(0).iter().map(|c| c.to_big(working)).collect::<Vec<_>>(), &points, false, working)
        };
        let columns =
            job::parallel_range(quotients.len(), |j| if zeros[j] { None } else { Some(quotients[j].map(at_roots)) });
        let all = columns.iter().flatten().flatten().flatten();
        let lost = all.map(|at| at.largest - at.value.magnitude()).fold(0.0, f64::max).min(working as f64) as usize;
        if bits + lost + GUARD < working {
            let quotient = |k: usize, column: &Option<[Vec<Evaluation>; 2]>| {
                let Some([top, bottom]) = column else { return Number::zero() };
                top[k]
                    .value
                    .over(&bottom[k].value)
                    .expect("a value with right bits is not 0")
                    .to_number()
                    .to_float(bits)
            };
            return (0..points.len()).map(|k| columns.iter().map(|column| quotient(k, column)).collect()).collect();
        }
        // Where all bits were lost, it is not known how many more it takes.
        working = if lost + GUARD < working { bits + lost + 2 * GUARD } else { 2 * working };
        nodes = isolated_roots(q, Some(&nodes), working);
    }
}
