//! The singular value decomposition in any precision, by Hestenes' one-sided Jacobi method, and what it gives:
//! least squares and eigenvectors.

use super::Matrix;
use crate::job;
use crate::number::{C64, DOUBLE, Elementary, Field, Number};

/// The convergence is quadratic, so about ten are usual.
const MAX_SWEEPS: usize = 100;
/// Beyond doubles, more bits cost little.
const GUARD_BITS: usize = 32;
/// log2 of the entries whose squares, and those of what is negligible beside them, are still doubles.
const MODERATE: f64 = 200.0;

type Column = Vec<Number>;

/// A matrix as `left * diagonal(values) * adjoint(right)`.
pub struct SingularValues {
    /// In falling order, as many as the shorter side.
    pub values: Vec<Number>,
    /// Square and unitary, like `right`.
    pub left: Matrix<Number>,
    pub right: Matrix<Number>,
}

/// The floats in which columns are rotated: machine doubles where they will do, and else any.
trait Conjugate: Field {
    fn conjugated(&self) -> Self;
}

impl Conjugate for C64 {
    fn conjugated(&self) -> C64 {
        self.conj()
    }
}

impl Conjugate for Number {
    fn conjugated(&self) -> Number {
        if let Number::Complex(z) = self { Number::Complex(z.conj()) } else { self.conjugate() }
    }
}

fn adjoint(a: &Matrix<Number>) -> Matrix<Number> {
    a.transposed().map(Number::conjugated)
}

fn inner_product<T: Conjugate>(u: &[T], v: &[T]) -> T {
    let mut sum = T::zero();
    u.iter().zip(v).for_each(|(x, y)| sum.add_product(&x.conjugated(), y));
    sum
}

fn squared_length<T: Conjugate>(u: &[T]) -> Number {
    inner_product(u, u).to_number().parts().0
}

fn largest_entry(a: &Matrix<Number>) -> f64 {
    a.entries().iter().map(Number::magnitude).fold(f64::NEG_INFINITY, f64::max)
}

fn root(x: &Number) -> Option<Number> {
    Elementary::Sqrt.at(x)
}

fn unit_columns(n: usize, bits: usize) -> Vec<Column> {
    Matrix::from_fn(n, n, |i, j| Number::from_i64((i == j).into()).to_float(bits)).to_rows()
}

/// The cosine and the complex sine of the rotation that makes two columns orthogonal, from their squared lengths and
/// their inner product.
fn rotation(first: &Number, second: &Number, product: &Number) -> Option<(Number, Number)> {
    let (size, one) = (product.abs(), Number::one());
    let cotangent = second.minus(first).over(&size.plus(&size))?;
    // The smaller of the two angles, without cancellation.
    let tangent = cotangent.abs().plus(&root(&one.plus(&cotangent.times(&cotangent)))?).inverse()?;
    let tangent = if cotangent.compare(&Number::zero()).is_lt() { tangent.negated() } else { tangent };
    let cosine = root(&one.plus(&tangent.times(&tangent)))?.inverse()?;
    let sine = cosine.times(&tangent).times(&product.over(&size)?);
    Some((cosine, sine))
}

fn rotate<T: Conjugate>(columns: &mut [Vec<T>], [p, q]: [usize; 2], (cosine, sine): &(Number, Number)) {
    let (before, after) = columns.split_at_mut(q);
    let [cosine, sine] = [cosine, sine].map(T::from_number);
    let conjugate_sine = sine.conjugated();
    for (x, y) in before[p].iter_mut().zip(&mut after[0]) {
        (*x, *y) = (cosine.times(x).minus(&conjugate_sine.times(y)), sine.times(x).plus(&cosine.times(y)));
    }
}

/// Rotates pairs of columns until all are orthogonal. Returns them, and those of the product of the rotations.
fn orthogonalized<T: Conjugate>(a: &Matrix<Number>, bits: usize) -> Option<[Vec<Column>; 2]> {
    let n = a.columns();
    let mut columns = a.transposed().map(|c| T::from_number(&c.to_float(bits))).to_rows();
    let mut rotations = Matrix::from_rows(n, &unit_columns(n, bits)).map(T::from_number).to_rows();
    let rounding = (a.rows() as f64).log2() / 2.0 + 2.0 - bits as f64;
    // What is left of a dependent column may shrink for ever, so it is dropped far below the rounding errors.
    let negligible = 2.0 * (largest_entry(a) - 4.0 * bits as f64);
    let is_real = a.entries().iter().all(|c| c.domain().is_real());
    let number = |c: &T| if is_real { c.to_number().parts().0 } else { c.to_number() };
    for _ in 0..MAX_SWEEPS {
        let mut is_orthogonal = true;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            job::poll();
            let (first, second) = (squared_length(&columns[p]), squared_length(&columns[q]));
            let product = number(&inner_product(&columns[p], &columns[q]));
            let (sizes, size) = ([first.magnitude(), second.magnitude()], product.magnitude());
            if sizes[0].min(sizes[1]) > negligible && size > rounding + (sizes[0] + sizes[1]) / 2.0 {
                let rotation = rotation(&first, &second, &product)?;
                rotate(&mut columns, [p, q], &rotation);
                rotate(&mut rotations, [p, q], &rotation);
                is_orthogonal = false;
            }
        }
        if is_orthogonal {
            return Some(
                [columns, rotations].map(|all| all.iter().map(|column| column.iter().map(number).collect()).collect()),
            );
        }
    }
    None
}

/// Adds to orthonormal columns the direction of a vector, if enough of it lies outside their span.
fn extend(basis: &mut Vec<Column>, mut vector: Column) -> bool {
    job::poll();
    // The squares of what is left of the n unit vectors add up to at least 1, so one of them always has this share.
    let least = squared_length(&vector).magnitude() - (4.0 * vector.len() as f64).log2();
    // Twice, since the first pass leaves rounding errors in the span.
    for column in basis.iter().chain(basis.iter()) {
        let share = inner_product(column, &vector);
        vector.iter_mut().zip(column).for_each(|(x, y)| x.subtract_product(&share, y));
    }
    let left = squared_length(&vector);
    let scale = (left.magnitude() >= least).then(|| root(&left)?.inverse()).flatten();
    basis.extend(scale.as_ref().map(|scale| vector.iter().map(|x| x.times(scale)).collect()));
    scale.is_some()
}

impl SingularValues {
    /// `None` if the rotations do not converge.
    pub fn new(a: &Matrix<Number>, bits: usize) -> Option<SingularValues> {
        let (m, n) = (a.rows(), a.columns());
        if m < n {
            let SingularValues { values, left, right } = SingularValues::new(&adjoint(a), bits)?;
            return Some(SingularValues { values, left: right, right: left });
        }
        let working = if bits == DOUBLE { bits } else { bits + GUARD_BITS };
        let [columns, rotations] = match bits == DOUBLE && largest_entry(a).abs() < MODERATE {
            true => orthogonalized::<C64>(a, working)?,
            false => orthogonalized::<Number>(a, working)?,
        };
        let lengths: Vec<Number> = columns.iter().map(|column| root(&squared_length(column))).collect::<Option<_>>()?;
        let mut order: Vec<usize> = (0..n).collect();
        job::sort_by(&mut order, |&i, &j| lengths[j].compare(&lengths[i]));

        // Unit vectors stand in for the columns that have vanished, and fill up the square.
        let (mut left, mut units) = (Vec::new(), unit_columns(m, working).into_iter());
        for k in 0..m {
            let mut is_placed = k < n && extend(&mut left, columns[order[k]].clone());
            while !is_placed {
                is_placed = extend(&mut left, units.next()?);
            }
        }
        Some(SingularValues {
            values: order.iter().map(|&k| lengths[k].to_float(bits)).collect(),
            left: Matrix::from_fn(m, m, |i, k| left[k][i].to_float(bits)),
            right: Matrix::from_fn(n, n, |i, k| rotations[order[k]][i].to_float(bits)),
        })
    }

    /// The shortest x that makes `a*x - b` shortest. Values within the rounding errors of the largest count as zero.
    pub fn least_squares(&self, b: &Matrix<Number>, bits: usize) -> Matrix<Number> {
        let size = self.left.rows().max(self.right.rows()) as f64;
        let noise = self.values.first().map_or(0.0, Number::magnitude) + size.log2() + 2.0 - bits as f64;
        let turned = adjoint(&self.left).times(&b.map(|c| c.to_float(bits)));
        let scaled = Matrix::from_fn(self.right.rows(), b.columns(), |k, j| {
            let value = self.values.get(k).filter(|value| value.magnitude() > noise);
            value.and_then(|value| turned[(k, j)].over(value)).unwrap_or_else(Number::zero)
        });
        self.right.times(&scaled)
    }
}

/// For each eigenvalue of a matrix a column of length 1: a right singular vector of the shifted matrix, for one of its
/// least singular values. Equal eigenvalues get orthogonal vectors while there are any.
pub fn eigenvectors(a: &Matrix<Number>, eigenvalues: &[Number], bits: usize) -> Option<Matrix<Number>> {
    let n = a.rows();
    let tolerance = largest_entry(a) - 0.75 * bits as f64;
    let mut vectors: Vec<Option<Column>> = vec![None; n];
    for (first, value) in eigenvalues.iter().enumerate() {
        let is_open = |&k: &usize| vectors[k].is_none() && eigenvalues[k].minus(value).magnitude() <= tolerance;
        let cluster: Vec<usize> = (first..n).filter(is_open).collect();
        if cluster.is_empty() {
            continue;
        }
        let entry = |i: usize, j: usize| a[(i, j)].to_float(bits);
        let shifted = Matrix::from_fn(n, n, |i, j| if i == j { entry(i, j).minus(value) } else { entry(i, j) });
        let SingularValues { values, right, .. } = SingularValues::new(&shifted, bits)?;
        let nullity =
            values.iter().filter(|value| value.magnitude() <= tolerance + 1.0).count().clamp(1, cluster.len());
        for (count, k) in cluster.into_iter().enumerate() {
            vectors[k] = Some(right.column(n - nullity + count.min(nullity - 1)));
        }
    }
    Some(Matrix::from_rows(n, &vectors.into_iter().collect::<Option<Vec<_>>>()?).transposed())
}
