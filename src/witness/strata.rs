//! Generic points of components, sorted by the variables that vanish there and by multiplicity, each
//! kind with a system on which they are regular. For a multiple component, minors of the Jacobian matrix
//! join the equations (Hauenstein and Wampler, "Isosingular Sets and Deflation").

use crate::linalg::{Elimination, Matrix, Pivot};
use crate::number::{C64, Field, Number};
use crate::poly::{Polynomial, System, factor::squarefree};
use std::collections::BTreeMap;

/// log2 of the size, relative to the terms of an equation, below which its value or a pivot is zero.
const ZERO: f64 = -30.0;

/// Minors with more rows than this would take too long.
const MAX_MINOR: usize = 14;

#[derive(Clone)]
pub struct Stratum {
    /// The variables that are not zero. The system and the points are in these alone.
    pub kept: Vec<usize>,
    pub system: System,
    pub multiplicity: usize,
    pub points: Vec<Vec<Number>>,
}

/// The system where the other variables are zero, without monomial factors.
pub fn in_subspace(system: &System, kept: &[usize]) -> System {
    system.map(kept.len(), |f| f.in_subspace(kept).without_monomial_content()).essential()
}

/// The terms of `f` at a point in the torus, relative to the largest.
fn terms_at(f: &Polynomial, point: &[Number]) -> Vec<C64> {
    let point: Vec<Number> = point.iter().map(|x| x.to_float(64)).collect();
    let terms: Vec<Number> = (0..f.len()).map(|k| f.term(k).value_at(&point).to_float(64)).collect();
    let scale = Number::exp2(-terms.iter().map(Number::magnitude).reduce(f64::max).unwrap_or(0.0));
    terms.iter().map(|term| term.times(&scale).to_c64()).collect()
}

/// The value of `f` at a point in the torus, relative to its largest term.
pub fn residual(f: &Polynomial, point: &[Number]) -> f64 {
    terms_at(f, point).iter().sum::<C64>().norm()
}

fn vanishes(f: &Polynomial, point: &[Number]) -> bool {
    residual(f, point).log2() < ZERO
}

/// The Jacobian matrix by the logarithms of the variables, with rows of size about 1.
pub fn scaled_jacobian(system: &System, point: &[Number]) -> Matrix<C64> {
    let terms: Vec<Vec<C64>> = system.equations.iter().map(|f| terms_at(f, point)).collect();
    let entry =
        |i: usize, j: usize| system.equations[i].terms().zip(&terms[i]).map(|((e, _), term)| term * e[j] as f64).sum();
    Matrix::from_fn(terms.len(), point.len(), entry)
}

fn pivots(system: &System, point: &[Number]) -> Vec<Pivot> {
    Elimination::above(scaled_jacobian(system, point), ZERO).pivots().to_vec()
}

pub fn solves(system: &System, point: &[Number]) -> bool {
    system.equations.iter().all(|f| vanishes(f, point))
}

/// Whether a point in the torus is a regular one of a component of this dimension.
pub fn is_regular_on(system: &System, point: &[Number], dimension: usize) -> bool {
    solves(system, point) && pivots(system, point).len() + dimension == point.len()
}

/// The product of the distinct factors that are no monomials. Floats keep their repeated factors.
pub fn radical(f: &Polynomial) -> Polynomial {
    match f.without_monomial_content() {
        f if f.is_zero() || f.domain().precision().is_some() => f,
        f => squarefree(&f)
            .iter()
            .fold(Polynomial::constant(f.variables(), Number::one()), |product, factor| product.times(&factor.0)),
    }
}

/// A system on which a generic point of a component in the torus is regular.
fn reduced(system: &System, point: &[Number], dimension: usize, multiplicity: usize) -> Option<System> {
    let n = system.variables;
    let mut system = system.map(n, radical).essential();
    for _ in 0..multiplicity {
        let (rows, columns): (Vec<usize>, Vec<usize>) = pivots(&system, point).into_iter().unzip();
        if rows.len() + dimension >= n || rows.len() >= MAX_MINOR {
            return (rows.len() + dimension == n).then_some(system);
        }
        let jacobian = Matrix::from_fn(system.equations.len(), n, |i, j| system.equations[i].derivative(j));
        let others = |count: usize, taken: &[usize]| (0..count).filter(|k| !taken.contains(k)).collect::<Vec<_>>();
        for i in others(jacobian.rows(), &rows) {
            for j in others(n, &columns) {
                let bordered = jacobian.submatrix(&[&rows[..], &[i]].concat(), &[&columns[..], &[j]].concat());
                // In floats, a minor that should be zero is noise that does not vanish.
                system.equations.extend(
                    Some(radical(&Polynomial::determinant(n, &bordered))).filter(|minor| vanishes(minor, point)),
                );
            }
        }
        system = system.essential();
    }
    None
}

/// The strata of points with their multiplicities, on components of one dimension; and how many found no regular system.
pub fn stratify(system: &System, points: Vec<(Vec<Number>, usize)>, dimension: usize) -> (Vec<Stratum>, usize) {
    let mut groups: BTreeMap<(Vec<usize>, usize), Vec<Vec<Number>>> = BTreeMap::new();
    for (mut point, multiplicity) in points {
        let kept = (0..point.len()).filter(|&j| !point[j].is_zero()).collect();
        point.retain(|x| !x.is_zero());
        groups.entry((kept, multiplicity)).or_default().push(point);
    }
    let (mut strata, mut undecided) = (Vec::new(), 0);
    for ((kept, multiplicity), mut points) in groups {
        let restricted = in_subspace(system, &kept);
        if multiplicity == 1 || dimension == 0 {
            strata.push(Stratum { kept, system: restricted, multiplicity, points });
            continue;
        }
        while let Some(point) = points.pop() {
            let Some(system) = reduced(&restricted, &point, dimension, multiplicity) else {
                undecided += 1;
                continue;
            };
            let points =
                points.extract_if(.., |other| is_regular_on(&system, other, dimension)).chain([point]).collect();
            strata.push(Stratum { kept: kept.clone(), system, multiplicity, points });
        }
    }
    (strata, undecided)
}
