//! What depends on the degrees of the variables, or on the blocks of the monomial order.

use super::ideals::Generated;
use super::matrices::Mat;
use super::rings::row;
use crate::builtins::arguments::{Poly, Variable};
use crate::groebner;
use crate::interp::{FromValue, Home, Ideal, Interp, Outcome, Ring, SystemArgument, Value, fail, lift, matrix};
use crate::linalg::Matrix;
use crate::number::{Exponent, Field, IBig, Number};
use crate::poly::Polynomial;
use std::ops::RangeInclusive;
use std::rc::Rc;

const ALL_BLOCKS: usize = usize::MAX;

builtins! { cx;
    /// The largest term in the order of the ring, or with n first the terms that are largest by its first n blocks. For an
    /// ideal, those of its Gröbner basis, as a matrix of one row. For a matrix, that of each column, in its place.
    "leadTerm": "R = QQ[x, y]; leadTerm(3*x*y + x)" => "3*x*y", [] {
        (f: Poly) => Value::polynomial(&f.ring, leading_terms(&f.value, &f.ring, ALL_BLOCKS)),
        (m: Mat) => of_columns(&m, ALL_BLOCKS)?,
        (ideal: Generated) => of_basis(&ideal.0, ALL_BLOCKS)?,
        (n: usize, f: Poly) => Value::polynomial(&f.ring, leading_terms(&f.value, &f.ring, n)),
        (n: usize, m: Mat) => of_columns(&m, n)?,
        (n: usize, ideal: Generated) => of_basis(&ideal.0, n)?,
    }
    /// The columns of a matrix on which the first n blocks of the monomial order vanish. `Eliminate k` is one block, and so is `Lex`.
    "selectInSubring": "R = QQ[t, x, y, MonomialOrder => Eliminate 1]; selectInSubring(1, gens gb ideal(x - t^2, y - t^3))" => "matrix {{x^3 - y^2}}", [] {
        (n: usize, m: Mat) => {
            let (ring, entries) = polynomials(&m)?;
            let weights = ring.leading_weights(n);
            let is_inside = |f: &Polynomial| f.terms().all(|(e, _)| weights.iter().all(|w| weight(w, e) == 0));
            let columns: Vec<usize> = (0..entries.columns()).filter(|&j| entries.column(j).iter().all(is_inside)).collect();
            matrix::build(m.entries.submatrix(&Vec::from_iter(0..entries.rows()), &columns), &m.home)?
        },
    }
    /// The terms of one degree, or of those from one to another.
    "part": "R = QQ[x, y]; part(1, x^2 + x + y)" => "x + y", [] {
        (degree: Exponent, f: Poly) => part(&f, degree..=degree),
        (low: Exponent, high: Exponent, f: Poly) => part(&f, low..=high),
    }
    /// The monomials of a ring that have one degree, or those from one to another, as a matrix of one row.
    "basis": "R = QQ[x, y]; basis(2, R)" => "matrix {{x^2, x*y, y^2}}", [] {
        (degree: i64, ring: Rc<Ring>) => basis(&ring, degree..=degree)?,
        (low: i64, high: i64, ring: Rc<Ring>) => basis(&ring, low..=high)?,
    }
    /// Whether all terms of each polynomial have the same degree. For a matrix, whether its rows and columns can have
    /// degrees whose differences are those of its entries.
    "isHomogeneous": "R = QQ[x, y, Degrees => {2, 3}]; isHomogeneous(x^3 - y^2)" => "true", [] {
        (m: Mat) => match &m.home {
            Home::Numbers(_) => true,
            Home::Polynomials(_) => is_homogeneous(cx, &m)?,
        },
        (f: SystemArgument) => f.system.equations.iter().all(|g| f.ring.is_homogeneous(g)),
    }
    /// Fills up each term to the degree of its polynomial with a variable. For an ideal, that of the projective closure.
    "homogenize": "R = QQ[x, y, z]; homogenize(x^2 + y, z)" => "x^2 + y*z", [] {
        (ideal: Rc<Ideal>, x: Variable) => closure(cx, &ideal, x.position_in(&ideal.ring)?)?,
        (f: SystemArgument, x: Variable) => {
            let j = x.position_in(&f.ring)?;
            if f.has_vectors() {
                cx.warn("each entry is homogenized by itself, since the rows of a matrix have no degrees");
            }
            let homogenized = f.system.equations.iter().map(|g| Ok(Value::polynomial(&f.ring, homogenized(g, &f.ring, j)?)));
            f.like(homogenized.collect::<Outcome<_>>()?)?
        },
    }
}

fn polynomials(m: &Mat) -> Outcome<(Rc<Ring>, Matrix<Polynomial>)> {
    let f = SystemArgument::convert(&Value::Matrix(m.clone()))?;
    Ok((f.ring, Matrix::from_entries(m.entries.rows(), m.entries.columns(), f.system.equations)))
}

fn weight(weights: &[i64], exponents: &[i64]) -> i128 {
    weights.iter().zip(exponents).map(|(&w, &e)| i128::from(w) * i128::from(e)).sum()
}

/// The terms that the first blocks of the order cannot tell from the largest.
fn leading_terms(f: &Polynomial, ring: &Ring, blocks: usize) -> Polynomial {
    let Some(&lead) = f.positions_in(&ring.order).first() else { return f.clone() };
    if blocks == ALL_BLOCKS {
        return f.term(lead);
    }
    let weights = ring.leading_weights(blocks);
    f.filter(|e| weights.iter().all(|w| weight(w, e) == weight(w, f.exponent(lead))))
}

fn of_basis(ideal: &Ideal, blocks: usize) -> Outcome {
    let (ring, basis) = (&ideal.ring, Ideal::computed(&ideal.ring, &ideal.basis()?.system));
    let leads = basis.value.iter().map(|g| Value::polynomial(ring, leading_terms(g, ring, blocks)));
    row(leads.collect(), &Home::Polynomials(ring.clone()))
}

/// Monomials decide first, and between equal ones the later row wins.
fn of_columns(m: &Mat, blocks: usize) -> Outcome {
    let (ring, entries) = polynomials(m)?;
    let mut leads = entries.map(|f| Polynomial::zero(f.variables()));
    for j in 0..entries.columns() {
        let monomial =
            |i: usize| leading_terms(&entries[(i, j)], &ring, ALL_BLOCKS).map_coefficients(|_| Number::one());
        let nonzero = (0..entries.rows()).filter(|&i| !entries[(i, j)].is_zero());
        if let Some(i) = nonzero.max_by(|&a, &b| monomial(a).compare(&monomial(b), &ring.order)) {
            leads[(i, j)] = leading_terms(&entries[(i, j)], &ring, blocks);
        }
    }
    matrix::build(leads.map(|f| Value::polynomial(&ring, f.clone())), &m.home)
}

fn part(f: &Poly, degrees: RangeInclusive<Exponent>) -> Value {
    let degree = |e: &[i64]| Exponent::new(f.ring.weight(e), f.value.denominator());
    Value::polynomial(&f.ring, f.value.filter(|e| degrees.contains(&degree(e))))
}

fn basis(ring: &Rc<Ring>, degrees: RangeInclusive<i64>) -> Outcome {
    if ring.options.has_inverses {
        return Err(fail("a ring with inverses of its variables has no finite basis"));
    }
    crate::job::limits::EXPONENT.check(*degrees.end() as f64);
    let home = Home::Polynomials(ring.clone());
    let one = lift(&Value::Int(1), &home)?.as_constant().unwrap_or_else(Number::one);
    let monomial = |e: Vec<i64>| Value::polynomial(ring, Polynomial::from_terms(ring.len(), 1, [(e, one.clone())]));
    row(ring.monomials(degrees).into_iter().map(monomial).collect(), &home)
}

fn is_homogeneous(cx: &mut Interp, m: &Mat) -> Outcome<bool> {
    let (ring, entries) = polynomials(m)?;
    if !entries.entries().iter().all(|f| ring.is_homogeneous(f)) {
        return Ok(false);
    }
    let Some(row_degrees) = row_degrees(&entries.map(|f| ring.degree(f).map(Number::from))) else { return Ok(false) };
    if !row_degrees.iter().all(Number::is_zero) {
        cx.warn("the matrix is homogeneous only if its rows have different degrees; in Macaulay2 that depends on how it was made");
    }
    Ok(true)
}

/// Degrees of the rows with which each column has one degree, if there are any. A zero entry has none, and fits all.
fn row_degrees(degrees: &Matrix<Option<Number>>) -> Option<Vec<Number>> {
    let mut rows: Vec<Option<Number>> = vec![None; degrees.rows()];
    for first in 0..degrees.rows() {
        if rows[first].is_some() {
            continue;
        }
        // One row fixes all those that are linked to it by columns.
        let mut pending = vec![(first, Number::zero())];
        rows[first] = Some(Number::zero());
        while let Some((i, own)) = pending.pop() {
            for j in 0..degrees.columns() {
                let Some(column) = degrees[(i, j)].as_ref().map(|degree| degree.plus(&own)) else { continue };
                for (k, known) in rows.iter_mut().enumerate() {
                    let Some(needed) = degrees[(k, j)].as_ref().map(|degree| column.minus(degree)) else { continue };
                    match known {
                        Some(known) if !known.equals(&needed) => return None,
                        Some(_) => {}
                        None => {
                            *known = Some(needed.clone());
                            pending.push((k, needed));
                        }
                    }
                }
            }
        }
    }
    rows.into_iter().collect()
}

fn homogenized(f: &Polynomial, ring: &Ring, variable: usize) -> Outcome<Polynomial> {
    let top = f.terms().map(|(e, _)| ring.weight(e)).max().unwrap_or(0);
    let step = ring.degree_of_variable(variable);
    if f.terms().any(|(e, _)| (IBig::from(top) - ring.weight(e)) % step != 0) {
        return Err(fail(format!("a variable of degree {step} cannot fill up these terms")).argument(1));
    }
    Ok(f.map_exponents(f.variables(), |e| {
        let mut raised = e.to_vec();
        raised[variable] = raised[variable].saturating_add(top.saturating_sub(ring.weight(e)) / step);
        raised
    }))
}

/// The homogenized generators may also cut out components at infinity, which saturation removes.
fn closure(cx: &mut Interp, ideal: &Ideal, variable: usize) -> Outcome<Rc<Ideal>> {
    let generators = ideal.value.iter().map(|f| homogenized(f, &ideal.ring, variable));
    let homogenized = Ideal::new(&ideal.ring, generators.collect::<Outcome<_>>()?);
    if ideal.value.len() <= 1 {
        return Ok(homogenized);
    } else if homogenized.system().is_err() {
        cx.warn("only the generators are homogenized, since this ideal has no Gröbner basis; there may be components at infinity");
        return Ok(homogenized);
    }
    homogenized.combined(&ideal.ring.variable(variable), groebner::saturate)
}
