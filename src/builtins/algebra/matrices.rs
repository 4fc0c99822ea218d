//! Matrices.

use crate::builtins::arguments::{Scalar, Text};
use crate::interp::{
    Fault, Home, Ideal, Items, ListKind, Outcome, RingMap, Value, ValueMatrix, arithmetic, fail, matrix,
};
use crate::linalg::Matrix;
use crate::number::{Domain, Number};
use crate::solve::Root;
use std::ops::Deref;
use std::rc::Rc;

pub type Mat = Rc<ValueMatrix>;

builtins! { cx;
    /// A matrix from its rows, whose entries may be blocks. `M_(i,j)` is an entry, `M_{j}` and `M^{i}`
    /// take columns and rows, and `|` and `||` join matrices. A point gives its coordinates as a row, and a ring map its
    /// images. A string holds entries in the short form of `poly`, with semicolons between the rows.
    "matrix": "matrix {{1, 2}, {3, 4}} * matrix {{1}, {1/2}}" => "matrix {{2}, {5}}", [] {
        (ring: Rc<Home>, rows: Vec<Items>) => {
            let m = <Mat as crate::interp::FromValue>::convert(&from_rows(&spliced(&rows))?)?;
            matrix::build(m.entries.try_map(|entry| crate::interp::ring_change::convert(entry, &ring))?, &ring)?
        },
        (m: Mat) => m,
        (point: Rc<Root>) => match point.coordinates.as_slice() {
            [] => return Err(fail("the point has no coordinates").argument(0)),
            coordinates => from_rows(&[coordinates.iter().cloned().map(Value::from).collect()])?,
        },
        (f: Rc<RingMap>) => matrix::build(Matrix::from_entries(1, f.images.len(), f.images.clone()), &f.target)?,
        (text: Text) => from_rows(&super::classic::rows(cx, &text)?).map_err(|fault| fault.argument(0))?,
        (rows: Vec<Items>) => from_rows(&spliced(&rows)).map_err(|fault| fault.argument(0))?,
    }
    /// `id_(QQ^n)` is the identity matrix.
    "id": "id_(ZZ^2)" => "matrix {{1, 0}, {0, 1}}", [] {
        (module: Rc<(Home, usize)>) => matrix::build(matrix::identity(module.1), &module.0)?,
    }
    /// The matrix with these entries on its diagonal.
    "diagonalMatrix": "diagonalMatrix {1, 2}" => "matrix {{1, 0}, {0, 2}}", [] {
        (entries: Vec<Scalar>) => {
            matrix::from_entries(Matrix::from_fn(entries.len(), entries.len(), |i, j| if i == j { entries[i].0.clone() } else { Value::Int(0) }))?
        },
    }
    /// The rows, as lists.
    "entries": "entries matrix {{1, 2}}" => "{{1, 2}}", [] {
        (m: Mat) => m.entries.to_rows(),
    }
    /// The number of rows.
    "numRows" | "numrows": "numRows matrix {{1, 2}}" => "1", [] {
        (m: Mat) => m.entries.rows(),
    }
    /// The number of columns.
    "numColumns" | "numcols": "numColumns matrix {{1, 2}}" => "2", [] {
        (m: Mat) => m.entries.columns(),
    }
    /// A matrix, or a list of lists, with rows and columns exchanged.
    "transpose": "transpose {{1, 2}, {3, 4}}" => "{{1, 3}, {2, 4}}", [] {
        (m: Mat) => matrix::build(m.entries.transposed(), &m.home)?,
        (rows: Vec<Items>) => rectangle(&rows).map_err(|fault| fault.argument(0))?.transposed().to_rows(),
    }
    /// The listed rows and columns.
    "submatrix": "submatrix(matrix {{1, 2}, {3, 4}}, {1}, {0})" => "matrix {{3}}", [] {
        (m: Mat, rows: Option<Value>, columns: Option<Value>) => matrix::select(&m, rows.as_ref(), columns.as_ref())?,
        (m: Mat, columns: Value) => matrix::select(&m, None, Some(&columns))?,
    }
    /// The determinant.
    "det" | "determinant": "R = QQ[x, y]; det matrix {{x, y}, {y, x}}" => "x^2 - y^2", [] {
        (m: Mat) => matrix::determinant(&m).map_err(|fault| fault.argument(0))?,
    }
    /// The sum of the diagonal.
    "trace": "trace matrix {{1, 2}, {3, 4}}" => "5", [] {
        (m: Mat) => arithmetic::sum(&(0..matrix::square_size(&m)?).map(|k| m.entries[(k, k)].clone()).collect::<Vec<_>>())?,
    }
    /// The rank. In floats, what is no larger than its rounding errors counts as zero.
    "rank": "rank matrix {{1, 2}, {2, 4}}" => "1", [] {
        (m: Mat) => matrix::rank(&m.entries)?,
        (module: Rc<(Home, usize)>) => module.1,
    }
    /// The inverse, over the field of fractions if need be.
    "inverse": "inverse matrix {{1, 2}, {3, 4}}" => "matrix {{-2, 1}, {3/2, -1/2}}", [] {
        (m: Mat) => matrix::power(&m, -1).map_err(|fault| fault.argument(0))?,
    }
    /// A matrix whose columns are a basis of the null space over the field of fractions; over the integers, of
    /// the lattice.
    "nullSpace": "nullSpace matrix {{1, 2}}" => "matrix {{2}, {-1}}", [] {
        (m: Mat) => null_space(&m)?,
    }
    /// The ideal of the minors of a size.
    "minors": "R = QQ[x, y]; minors(2, matrix {{x, y, 1}, {1, x, y}})" => "ideal(x^2 - y, x*y - 1, y^2 - x)", [] {
        (size: usize, m: Mat) => minors(&m, size)?,
    }
}

/// The rows, in which ranges such as `x_1..x_3` are spelt out.
fn spliced(rows: &[Items]) -> Vec<Vec<Value>> {
    let entries = |item: &Value| match item {
        Value::List(ListKind::Sequence, range) => range.to_vec(),
        _ => vec![item.clone()],
    };
    rows.iter().map(|row| row.iter().flat_map(entries).collect()).collect()
}

fn rectangle(rows: &[impl Deref<Target = [Value]>]) -> Outcome<Matrix<Value>> {
    let columns = rows.first().map_or(0, |row| row.len());
    match rows.iter().position(|row| row.len() != columns) {
        Some(i) => Err(fail(format!("row {i} has length {}, but row 0 has length {columns}", rows[i].len()))),
        None => Ok(Matrix::from_fn(rows.len(), columns, |i, j| rows[i][j].clone())),
    }
}

fn from_rows(rows: &[Vec<Value>]) -> Outcome {
    if !rows.iter().flat_map(|row| row.iter()).any(|entry| matches!(entry, Value::Matrix(_))) {
        return matrix::from_entries(rectangle(rows)?);
    }
    // A scalar among blocks stands for that multiple of the identity, of the size that its neighbours give.
    let size = |entries: Vec<&Value>, size: fn(&Matrix<Value>) -> usize| {
        entries
            .into_iter()
            .find_map(|entry| if let Value::Matrix(m) = entry { Some(size(&m.entries)) } else { None })
            .unwrap_or(1)
    };
    let block =
        |i: usize, j: usize| match &rows[i][j] {
            Value::Matrix(_) => Ok(rows[i][j].clone()),
            scalar => {
                let height = size(rows[i].iter().collect(), Matrix::rows);
                let width = size(rows.iter().filter_map(|row| row.get(j)).collect(), Matrix::columns);
                matrix::from_entries(Matrix::from_fn(height, width, |i, j| {
                    if i == j { scalar.clone() } else { Value::Int(0) }
                }))
            }
        };
    let joined = |blocks: Vec<Value>, vertical: bool| {
        let mut blocks = blocks.into_iter();
        let first = blocks.next().ok_or_else(|| fail("a row of blocks is empty"))?;
        blocks.try_fold(first, |a, b| match (&a, &b) {
            (Value::Matrix(a), Value::Matrix(b)) => matrix::concatenate(a, b, vertical),
            _ => Err(Fault::expected("a matrix", &b)),
        })
    };
    let row = |i: usize| joined((0..rows[i].len()).map(|j| block(i, j)).collect::<Outcome<_>>()?, false);
    joined((0..rows.len()).map(row).collect::<Outcome<_>>()?, true)
}

/// Over a ring of polynomials the kernel is a module, which only constant entries keep free.
pub fn kernel(m: &ValueMatrix) -> Outcome {
    if matrix::numbers(&m.entries).is_none() {
        let fault = fail("the kernel of a matrix of polynomials is a module, and Puiseux has no modules");
        return Err(fault.hint("`nullSpace` gives a basis over the field of fractions").argument(0));
    }
    null_space(m)
}

fn null_space(m: &ValueMatrix) -> Outcome {
    let n = m.entries.columns();
    if let (Home::Numbers(Domain::Integers), Some(numbers)) = (&m.home, matrix::numbers(&m.entries)) {
        let basis = crate::linalg::lattice::kernel(&numbers.map(Number::floor).to_rows(), n);
        return crate::builtins::arguments::integers(&crate::linalg::lattice::transposed(&basis, n), basis.len());
    }
    // Each column that has no pivot is a combination of those that have.
    let solved = matrix::solve(&m.entries, &m.entries)?;
    let combinations = solved.solution.ok_or_else(|| fail("precision ran out: the rank of the matrix is in doubt"))?;
    let free: Vec<usize> = (0..n).filter(|j| !solved.pivots.contains(j)).collect();
    let entry =
        |&(i, j): &(usize, usize)| if i == j { Ok(Value::Int(1)) } else { arithmetic::negate(&combinations[(i, j)]) };
    matrix::build(Matrix::from_fn(n, free.len(), |i, k| (i, free[k])).try_map(entry)?, &m.home)
}

fn minors(m: &ValueMatrix, size: usize) -> Outcome<Rc<Ideal>> {
    let choices = |n: usize| crate::builtins::language::combinatorics::choices(n, size);
    let mut minors = Vec::new();
    for columns in choices(m.entries.columns()) {
        for rows in choices(m.entries.rows()) {
            minors.push(matrix::determinant(&ValueMatrix {
                home: m.home.clone(),
                entries: m.entries.submatrix(&rows, &columns),
            })?);
        }
    }
    minors.retain(|minor| !minor.is_zero());
    minors.extend(minors.is_empty().then(|| crate::interp::lift(&Value::Int(0), &m.home)).transpose()?);
    crate::interp::FromValue::convert(&arithmetic::ideal(&minors)?)
}
