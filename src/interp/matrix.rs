//! Matrices of values: their construction and arithmetic.

use super::scalars::{self, divide, subtract};
use super::value::position;
use super::{Fault, Home, Outcome, Value, ValueMatrix, common_home, fail, lift};
use crate::linalg::{Elimination, Matrix, exact};
use crate::number::{Domain, Field, Number, Uncertain};
use crate::poly::Polynomial;
use std::rc::Rc;

/// A matrix over the smallest ring that holds its entries and `at_least`.
pub fn build(entries: Matrix<Value>, at_least: &Home) -> Outcome {
    let home = common_home([&lift(&Value::Int(0), at_least)?].into_iter().chain(entries.entries()))?;
    Ok(Value::Matrix(Rc::new(ValueMatrix { entries: entries.try_map(|entry| lift(entry, &home))?, home })))
}

pub fn from_entries(entries: Matrix<Value>) -> Outcome {
    build(entries, &Home::Numbers(Domain::Integers))
}

pub fn map(m: &ValueMatrix, map: impl FnMut(&Value) -> Outcome) -> Outcome {
    let entries = m.entries.try_map(map)?;
    if entries.entries().is_empty() { build(entries, &m.home) } else { from_entries(entries) }
}

/// A column of polynomials as a `PolySystem`. Anything else stays as it is.
pub fn as_system(value: Value) -> Value {
    let is_polynomial = |entry: &Value| matches!(entry, Value::Polynomial(_));
    match &value {
        Value::Matrix(column)
            if let Home::Polynomials(ring) = &column.home
                && column.entries.entries().iter().all(is_polynomial) =>
        {
            Value::poly_system(column.clone(), ring.len())
        }
        _ => value,
    }
}

pub fn identity(n: usize) -> Matrix<Value> {
    Matrix::from_fn(n, n, |i, j| Value::Int((i == j).into()))
}

fn shapes(verb: &str, a: &Matrix<Value>, b: &Matrix<Value>) -> Fault {
    fail(format!("cannot {verb} a {} by {} matrix and a {} by {} matrix", a.rows(), a.columns(), b.rows(), b.columns()))
}

pub fn square_size(m: &ValueMatrix) -> Outcome<usize> {
    let (rows, columns) = (m.entries.rows(), m.entries.columns());
    if rows == columns {
        Ok(rows)
    } else {
        Err(fail(format!("expected a square matrix, found a {rows} by {columns} matrix")))
    }
}

/// The entries, if all are constants of one ring.
pub fn numbers(m: &Matrix<Value>) -> Option<Matrix<Number>> {
    let numbers = m.try_map(|entry| entry.as_constant().ok_or(())).ok()?;
    numbers.entries().iter().try_fold(Domain::Integers, |domain, x| domain.join(&x.domain())).map(|_| numbers)
}

fn places(rows: usize, columns: usize) -> Matrix<(usize, usize)> {
    Matrix::from_fn(rows, columns, |i, j| (i, j))
}

pub fn add(a: &ValueMatrix, b: &ValueMatrix) -> Outcome {
    let (x, y) = (&a.entries, &b.entries);
    if (x.rows(), x.columns()) != (y.rows(), y.columns()) {
        return Err(shapes("add", x, y));
    }
    build(places(x.rows(), x.columns()).try_map(|&place| scalars::add(&x[place], &y[place]))?, &a.home)
}

/// A scalar stands for that multiple of the identity.
pub fn add_scalar(m: &ValueMatrix, c: &Value) -> Outcome {
    let (rows, columns) =
        if c.is_zero() { (m.entries.rows(), m.entries.columns()) } else { (square_size(m)?, square_size(m)?) };
    let entries = Matrix::from_fn(rows, columns, |i, j| if i == j { c.clone() } else { Value::Int(0) });
    add(m, &ValueMatrix { home: m.home.clone(), entries })
}

fn dot<'a>(a: impl Iterator<Item = &'a Value>, b: impl Iterator<Item = &'a Value>) -> Outcome {
    let products = a.zip(b).map(|(x, y)| scalars::multiply(x, y)).collect::<Outcome<Vec<_>>>()?;
    Ok(scalars::reduce(&products, scalars::add)?.unwrap_or(Value::Int(0)))
}

pub fn product(x: &Matrix<Value>, y: &Matrix<Value>) -> Outcome<Matrix<Value>> {
    if x.columns() != y.rows() {
        return Err(shapes("multiply", x, y));
    }
    let domain =
        |m: &Matrix<Number>| m.entries().iter().fold(Domain::Integers, |d, c| d.join(&c.domain()).unwrap_or(d));
    if let Some((x, y)) = numbers(x).zip(numbers(y)).filter(|(x, y)| domain(x).join(&domain(y)).is_some()) {
        return Ok(x.times(&y).map(|c| c.clone().into()));
    }
    places(x.rows(), y.columns()).try_map(|&(i, j)| dot(x.row(i).iter(), (0..y.rows()).map(|k| &y[(k, j)])))
}

/// A ring that holds the entries of both.
pub fn shared_home(a: &ValueMatrix, b: &ValueMatrix) -> Outcome<Home> {
    common_home(&[lift(&Value::Int(0), &a.home)?, lift(&Value::Int(0), &b.home)?])
}

pub fn multiply(a: &ValueMatrix, b: &ValueMatrix) -> Outcome {
    build(product(&a.entries, &b.entries)?, &shared_home(a, b)?)
}

pub fn power(m: &ValueMatrix, exponent: i64) -> Outcome {
    let n = square_size(m)?;
    let mut base = m.entries.clone();
    if exponent < 0 {
        let solved = solve(&base, &identity(n))?;
        base =
            solved.solution.filter(|_| solved.pivots.len() == n).ok_or_else(|| fail("the matrix is not invertible"))?;
    }
    let (mut result, mut remaining) = (identity(n), exponent.unsigned_abs());
    while remaining > 0 {
        if remaining & 1 == 1 {
            result = product(&result, &base)?;
        }
        remaining >>= 1;
        if remaining > 0 {
            base = product(&base, &base)?;
            // Once integers are this large they grow geometrically, so the size of the result can be foreseen.
            let integers = base.entries().iter().filter_map(Value::as_number).filter(|x| x.as_fraction().is_some());
            let bits = integers.map(|x| x.magnitude()).fold(0.0, f64::max);
            crate::job::limits::INTEGER_BITS.check(if bits > 1e4 { bits * remaining as f64 } else { 0.0 });
        }
    }
    build(result, &m.home)
}

/// Side by side, or with `vertical` one above the other.
pub fn concatenate(a: &ValueMatrix, b: &ValueMatrix, vertical: bool) -> Outcome {
    let (x, y) = if vertical {
        (a.entries.clone(), b.entries.clone())
    } else {
        (a.entries.transposed(), b.entries.transposed())
    };
    if x.columns() != y.columns() {
        return Err(shapes("join", &a.entries, &b.entries));
    }
    let stacked = Matrix::from_entries(x.rows() + y.rows(), x.columns(), [x.entries(), y.entries()].concat());
    build(if vertical { stacked } else { stacked.transposed() }, &shared_home(a, b)?)
}

/// The Kronecker product.
pub fn tensor(a: &ValueMatrix, b: &ValueMatrix) -> Outcome {
    let (x, y) = (&a.entries, &b.entries);
    let entry = |&(i, j): &(usize, usize)| {
        scalars::multiply(&x[(i / y.rows(), j / y.columns())], &y[(i % y.rows(), j % y.columns())])
    };
    build(places(x.rows() * y.rows(), x.columns() * y.columns()).try_map(entry)?, &shared_home(a, b)?)
}

/// The block diagonal matrix.
pub fn direct_sum(a: &ValueMatrix, b: &ValueMatrix) -> Outcome {
    let (x, y) = (&a.entries, &b.entries);
    let entry = |i: usize, j: usize| match (i.checked_sub(x.rows()), j.checked_sub(x.columns())) {
        (None, None) => x[(i, j)].clone(),
        (Some(i), Some(j)) => y[(i, j)].clone(),
        _ => Value::Int(0),
    };
    build(Matrix::from_fn(x.rows() + y.rows(), x.columns() + y.columns(), entry), &shared_home(a, b)?)
}

/// The listed rows and columns; `None` stands for all.
pub fn select(m: &ValueMatrix, rows: Option<&Value>, columns: Option<&Value>) -> Outcome {
    let positions = |list: Option<&Value>, len: usize| match list.map(|list| list.as_items().ok_or(list)) {
        None => Ok((0..len).collect()),
        Some(Ok(items)) => {
            items.iter().flat_map(Value::as_arguments).map(|item| position(item, len)).collect::<Outcome<Vec<_>>>()
        }
        Some(Err(other)) => Err(Fault::expected("a list of positions", other)),
    };
    build(m.entries.submatrix(&positions(rows, m.entries.rows())?, &positions(columns, m.entries.columns())?), &m.home)
}

pub struct Solved {
    /// The columns that have a pivot; as many as the rank.
    pub pivots: Vec<usize>,
    /// One solution, if there is any.
    pub solution: Option<Matrix<Value>>,
}

/// Floats choose their pivots with error estimates, so that rounding errors add nothing to the rank.
fn solve_numbers(a: Matrix<Number>, b: &Matrix<Number>) -> Solved {
    let columns = a.columns();
    let floating = a.entries().iter().chain(b.entries()).any(|c| c.precision().is_some());
    let careful = floating.then(|| Elimination::new(a.map(Uncertain::from_number)));
    let plain = match &careful {
        Some(careful) => Elimination::with_pivots(a, careful.pivots()),
        None => Elimination::new(a),
    };
    let dependent = plain.dependent_rows();
    let column = |j: usize| {
        let mut right = b.column(j);
        let mut uncertain: Vec<Uncertain> = right.iter().map(Uncertain::from_number).collect();
        let x = plain.solve(&mut right);
        let consistent =
            match careful.as_ref().filter(|_| !dependent.is_empty()).map(|careful| careful.solve(&mut uncertain)) {
                Some(_) => dependent.iter().all(|&i| uncertain[i].is_zero()),
                None => dependent.iter().all(|&i| right[i].is_zero()),
            };
        consistent.then(|| x.iter().map(|c| c.simplified().into()).collect())
    };
    let solution: Option<Vec<Vec<Value>>> = (0..b.columns()).map(column).collect();
    Solved {
        pivots: plain.pivots().iter().map(|pivot| pivot.1).collect(),
        solution: solution.map(|rows| Matrix::from_rows(columns, &rows).transposed()),
    }
}

/// From the relations among the columns of both sides. There is a solution if all those on the right are dependent.
fn from_relations(relations: &exact::Relations, unknowns: usize, right: usize) -> Solved {
    let free = relations.dependent.partition_point(|&j| j < unknowns);
    let entry = |i: usize, k: usize| relations.kernel[free + k][i].negated().into();
    Solved {
        pivots: (0..unknowns).filter(|j| !relations.dependent.contains(j)).collect(),
        solution: (relations.dependent.len() == free + right).then(|| Matrix::from_fn(unknowns, right, entry)),
    }
}

pub fn rank(m: &Matrix<Value>) -> Outcome<usize> {
    let by_pivots = || Ok(solve(m, &Matrix::from_entries(m.rows(), 0, Vec::new()))?.pivots.len());
    numbers(m).as_ref().and_then(exact::rank).map_or_else(by_pivots, Ok)
}

/// Solves `a * x = b` over the field of fractions of the entries.
pub fn solve(a: &Matrix<Value>, b: &Matrix<Value>) -> Outcome<Solved> {
    if a.rows() != b.rows() {
        return Err(shapes("solve with", a, b));
    }
    let n = a.columns();
    let mut rows: Vec<Vec<Value>> = (0..a.rows()).map(|i| [a.row(i), b.row(i)].concat()).collect();
    if let Some(((a, b), both)) = numbers(a).zip(numbers(b)).zip(numbers(&Matrix::from_rows(n + b.columns(), &rows))) {
        return Ok(exact::relations(&both)
            .map_or_else(|| solve_numbers(a, &b), |relations| from_relations(&relations, n, b.columns())));
    }
    // A series of low valuation loses the fewest terms as a pivot, and a short polynomial swells least.
    let cost = |value: &Value| match value {
        Value::Series(s) => s.value.1.leading_coefficient().map(|_| s.value.1.valuation()),
        Value::Polynomial(f) => (!f.value.is_zero()).then(|| (f.value.len() as i64 - 1).into()),
        _ => (!value.is_zero()).then(|| 8.into()),
    };
    let mut pivots = Vec::new();
    for j in 0..n {
        let rank = pivots.len();
        let Some((_, best)) = (rank..rows.len()).filter_map(|i| Some((cost(&rows[i][j])?, i))).min() else { continue };
        rows.swap(rank, best);
        let source = rows[rank].iter().map(|x| divide(x, &rows[rank][j])).collect::<Outcome<Vec<_>>>()?;
        for row in rows.iter_mut().enumerate().filter(|(i, row)| *i != rank && !row[j].is_zero()).map(|(_, row)| row) {
            let reduced = row.iter().zip(&source).map(|(x, y)| subtract(x, &scalars::multiply(&row[j], y)?));
            *row = reduced.collect::<Outcome<_>>()?;
        }
        rows[rank] = source;
        pivots.push(j);
    }
    let consistent = rows[pivots.len()..].iter().all(|row| row[n..].iter().all(|x| cost(x).is_none()));
    let entry =
        |j: usize, k: usize| pivots.iter().position(|&p| p == j).map_or(Value::Int(0), |i| rows[i][n + k].clone());
    Ok(Solved { solution: consistent.then(|| Matrix::from_fn(n, b.columns(), entry)), pivots })
}

/// By elimination for numbers, from values for polynomials in few variables, and else without division (Bird, "A Simple Division-Free Algorithm
/// for Computing Determinants").
pub fn determinant(m: &ValueMatrix) -> Outcome {
    let (n, a) = (square_size(m)?, &m.entries);
    if let Some(numbers) = numbers(a) {
        return lift(&exact::determinant(numbers).simplified().into(), &m.home);
    }
    let grid = match &m.home {
        Home::Polynomials(ring) if n > 3 => {
            let entries = a.try_map(|entry| super::coerce::polynomial_in(entry, ring).map(|f| f.into_owned()));
            entries.ok().as_ref().and_then(Polynomial::grid_for_determinant).map(|grid| (ring, grid))
        }
        _ => None,
    };
    let bulk = |m: &Matrix<Value>| -> f64 {
        m.entries().iter().map(|entry| if let Value::Polynomial(f) = entry { f.value.bulk() } else { 0.0 }).sum()
    };
    let mut x = a.clone();
    for round in 1..n {
        // Each round multiplies half of the entries by a row of the matrix.
        let work = || 100.0 * (n * n * n) as f64 + bulk(&x) * (20.0 * n as f64 + bulk(a) / n as f64);
        if let Some((ring, grid)) = grid.as_ref().filter(|(_, grid)| grid.work < work() * (n - round) as f64) {
            return Ok(Value::polynomial(ring, grid.determinant()));
        }
        let mut trace = Value::Int(0);
        for i in (0..n).rev() {
            let next = subtract(&trace, &x[(i, i)])?;
            x[(i, i)] = std::mem::replace(&mut trace, next);
        }
        let upper = |&(i, j): &(usize, usize)| {
            if j < i { Ok(Value::Int(0)) } else { dot(x.row(i)[i..].iter(), (i..n).map(|k| &a[(k, j)])) }
        };
        x = places(n, n).try_map(upper)?;
    }
    if n % 2 == 1 { Ok(x[(0, 0)].clone()) } else { scalars::negate(&x[(0, 0)]) }
}
