//! Polyhedra and cones by themselves, as in Macaulay2's Polyhedra.

use crate::builtins::arguments::{check_length, integers};
use crate::interp::{Fault, Outcome, Value, conversions, fail, matrix};
use crate::linalg::Matrix;
use crate::linalg::lattice::{self, Rows};
use crate::number::{IBig, Number, RBig, integer};
use crate::polyhedral::Polyhedron;
use std::rc::Rc;

/// A matrix of rational numbers.
pub struct Rationals(Matrix<RBig>);

/// A list of rational numbers, or a matrix of one column or row.
pub struct RationalPoint(pub Vec<RBig>);

fn rational(value: &Value) -> Result<RBig, Option<Fault>> {
    value.as_number().and_then(|x| x.to_rational()).ok_or_else(|| Some(Fault::expected("a rational number", value)))
}

conversions! {
    Rationals, "Matrix", "a matrix of rational numbers", |value| match value {
        Value::Matrix(m) => m.entries.try_map(rational).map(Rationals),
        _ => Err(None),
    };
    RationalPoint, "List", "a list of rational numbers", |value| {
        let entries = match value {
            Value::Matrix(m) if m.entries.rows() == 1 || m.entries.columns() == 1 => m.entries.entries(),
            _ => value.as_items().ok_or(None)?,
        };
        entries.iter().map(rational).collect::<Result<_, _>>().map(RationalPoint)
    };
}

impl RationalPoint {
    /// For a second argument.
    pub fn of_length(&self, n: usize) -> Outcome<&[RBig]> {
        check_length(self.0.len(), n).map(|()| &self.0[..]).map_err(|fault| fault.argument(1))
    }
}

builtins! { cx;
    /// The convex hull of the columns of a matrix, plus the cone of the columns of a second and the span of those of a third. Or the
    /// hull of some polyhedra.
    "convexHull": "vertices convexHull matrix {{0, 2, 1, 0}, {0, 0, 1/2, 2}}" => "matrix {{0, 0, 2}, {0, 2, 0}}", [] {
        (points: Rationals) => hull(&points, &[])?,
        (all: Vec<Rc<Polyhedron>>) => joint_hull(&all)?,
        (points: Rationals, rays: Rationals) => hull(&points, &[rays])?,
        (p: Rc<Polyhedron>, q: Rc<Polyhedron>) => joint_hull(&[p, q])?,
        (points: Rationals, rays: Rationals, lines: Rationals) => hull(&points, &[rays, lines])?,
    }
    /// The cone of the columns of a matrix, plus the span of those of a second.
    "coneFromVData": "rays coneFromVData matrix {{1, 1, 0}, {0, 1, 1}}" => "matrix {{0, 1}, {1, 0}}", [] {
        (rays: Rationals) => cone(&[rays])?,
        (rays: Rationals, lines: Rationals) => cone(&[rays, lines])?,
    }
    /// The cone on which the rows of a matrix are not negative, and those of a second are 0.
    "coneFromHData": "rays coneFromHData matrix {{1, 0}, {-1, 1}}" => "matrix {{0, 1}, {1, 1}}", [] {
        (normals: Rationals) => Rc::new(Polyhedron::from_inequalities(normals.0.columns(), &[], &homogeneous_rows(&normals)).into_cone()),
        (normals: Rationals, equations: Rationals) => {
            same_space([normals.0.columns(), equations.0.columns()])?;
            Rc::new(Polyhedron::from_inequalities(normals.0.columns(), &homogeneous_rows(&equations), &homogeneous_rows(&normals)).into_cone())
        },
    }
    /// The points x with `A x <= b`, and with `E x = f`.
    "polyhedronFromHData": "vertices polyhedronFromHData(matrix {{-1}, {2}}, matrix {{0}, {3}})" => "matrix {{0, 3/2}}", [] {
        (a: Rationals, b: Rationals) => Rc::new(Polyhedron::from_inequalities(a.0.columns(), &[], &slack_rows(&a, &b)?)),
        (a: Rationals, b: Rationals, e: Rationals, f: Rationals) => {
            same_space([a.0.columns(), e.0.columns()])?;
            Rc::new(Polyhedron::from_inequalities(a.0.columns(), &slack_rows(&e, &f)?, &slack_rows(&a, &b)?))
        },
    }
    /// `(A, b)`, with a row `A x <= b` for each facet of a polyhedron. For a cone it is the matrix A, with `A x >= 0`.
    "facets" | "halfspaces": "facets convexHull matrix {{0, 2}}" => "(matrix {{-1}, {1}},matrix {{0}, {2}})", [] {
        (p: Rc<Polyhedron>) => as_matrices(&p, p.inequalities(), -1)?,
    }
    /// `(E, f)`, with independent equations `E x = f` of a polyhedron. For a cone it is the matrix E.
    "hyperplanes": "hyperplanes convexHull matrix {{0, 2}, {1, 1}}" => "(matrix {{0, 1}},matrix {{1}})", [] {
        (p: Rc<Polyhedron>) => as_matrices(&p, p.equations(), 1)?,
    }
    /// The intersection of polyhedra or cones.
    "intersection": "dim intersection(convexHull matrix {{0, 1}}, convexHull matrix {{1, 2}})" => "0", [] {
        (all: Vec<Rc<Polyhedron>>) => intersection(&all)?,
        (p: Rc<Polyhedron>, q: Rc<Polyhedron>) => intersection(&[p, q])?,
    }
    /// The integer points of a compact polyhedron, sorted, each as a matrix of one column.
    "latticePoints": "#latticePoints convexHull matrix {{0, 2, 0}, {0, 0, 2}}" => "6", [] {
        (p: Rc<Polyhedron>) => {
            let points = compact(&p)?.lattice_points();
            points.into_iter().map(|point| columns(&[point], p.ambient_dimension())).collect::<Outcome<Vec<_>>>()?
        },
    }
    /// Whether a polyhedron is bounded.
    "isCompact": "isCompact coneFromVData matrix {{1}}" => "false", [] {
        (p: Rc<Polyhedron>) => p.is_compact(),
    }
}

pub fn compact(p: &Polyhedron) -> Outcome<&Polyhedron> {
    if p.is_compact() { Ok(p) } else { Err(fail("the polyhedron is not compact").argument(0)) }
}

/// The one dimension of some spaces.
pub fn same_space(dimensions: impl IntoIterator<Item = usize>) -> Outcome<usize> {
    let mut dimensions = dimensions.into_iter();
    let first = dimensions.next().ok_or_else(|| fail("the list is empty").argument(0))?;
    match dimensions.find(|&other| other != first) {
        Some(other) => Err(fail(format!("these lie in spaces of different dimensions, {first} and {other}"))),
        None => Ok(first),
    }
}

pub fn columns(vectors: &[Vec<IBig>], n: usize) -> Outcome {
    integers(&lattice::transposed(vectors, n), vectors.len())
}

pub fn rational_columns(points: &[Vec<RBig>], n: usize) -> Outcome {
    matrix::from_entries(Matrix::from_rows(n, points).transposed().map(|x| Number::from(x.clone()).into()))
}

/// The rays and the lines in the columns of up to two matrices.
fn directions(matrices: &[Rationals]) -> [Rows; 2] {
    let of = |m: &Rationals| m.0.transposed().to_rows().iter().map(|column| integer::direction(column)).collect();
    [0, 1].map(|k| matrices.get(k).map(of).unwrap_or_default())
}

fn hull(points: &Rationals, others: &[Rationals]) -> Outcome<Rc<Polyhedron>> {
    let (n, [rays, lines]) = (same_space([points].into_iter().chain(others).map(|m| m.0.rows()))?, directions(others));
    Ok(Rc::new(Polyhedron::hull(n, &points.0.transposed().to_rows(), &rays, &lines)))
}

fn cone(generators: &[Rationals]) -> Outcome<Rc<Polyhedron>> {
    let (n, [rays, lines]) = (same_space(generators.iter().map(|m| m.0.rows()))?, directions(generators));
    Ok(Rc::new(Polyhedron::hull(n, &[vec![RBig::ZERO; n]], &rays, &lines).into_cone()))
}

fn joint_hull(all: &[Rc<Polyhedron>]) -> Outcome<Rc<Polyhedron>> {
    let n = same_space(all.iter().map(|p| p.ambient_dimension()))?;
    let points: Vec<Vec<RBig>> = all.iter().flat_map(|p| p.vertices()).collect();
    let (rays, lines): (Rows, Rows) =
        (all.iter().flat_map(|p| p.rays()).collect(), all.iter().flat_map(|p| p.lineality()).collect());
    Ok(Rc::new(Polyhedron::hull(n, &points, &rays, &lines)))
}

fn intersection(all: &[Rc<Polyhedron>]) -> Outcome<Rc<Polyhedron>> {
    same_space(all.iter().map(|p| p.ambient_dimension()))?;
    Ok(all[1..].iter().fold(all[0].clone(), |common, p| Rc::new(common.intersection(p))))
}

fn homogeneous_rows(forms: &Rationals) -> Rows {
    forms.0.to_rows().iter().map(|row| integer::direction(&[&[RBig::ZERO], &row[..]].concat())).collect()
}

/// The rows of `b - A x`.
fn slack_rows(a: &Rationals, b: &Rationals) -> Outcome<Rows> {
    if (b.0.rows(), b.0.columns()) != (a.0.rows(), 1) {
        return Err(fail(format!("the right side must be one column of {} entries", a.0.rows())));
    }
    let row = |i: usize| [b.0[(i, 0)].clone()].into_iter().chain(a.0.row(i).iter().map(|x| -x)).collect::<Vec<_>>();
    Ok((0..a.0.rows()).map(|i| integer::direction(&row(i))).collect())
}

/// From the rows `(b, a)` of `b + a . x`. For a polyhedron, `a` is given this sign.
fn as_matrices(p: &Polyhedron, rows: Rows, sign: i8) -> Outcome {
    let sign = if p.is_cone { 1 } else { sign };
    let split = |row: Vec<IBig>| (row[1..].iter().map(|x| x * sign).collect(), vec![&row[0] * -sign]);
    let mut rows: Vec<(Vec<IBig>, Vec<IBig>)> = rows.into_iter().map(split).collect();
    crate::job::sort(&mut rows);
    let (left, right): (Rows, Rows) = rows.into_iter().unzip();
    let left = integers(&left, p.ambient_dimension())?;
    Ok(if p.is_cone { left } else { Value::sequence(vec![left, integers(&right, 1)?]) })
}
