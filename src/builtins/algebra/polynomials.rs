//! The parts of a polynomial, and derivatives.

use crate::builtins::arguments::{Coordinates, Poly, Rational, Truncated, Variable, no_vectors};
use crate::interp::coefficients::map_coefficients;
use crate::interp::coerce::polynomial_in;
use crate::interp::substitute::each_scalar;
use crate::interp::{
    Fault, Home, Ideal, IntoValue, Outcome, SystemArgument, Value, ValueMatrix, arithmetic, fail, matrix,
};
use crate::linalg::Matrix;
use crate::number::{Exponent, Field, Number};
use crate::poly::{Fraction, Polynomial};
use crate::series::{Graded, Series};
use std::rc::Rc;

builtins! { cx;
    /// The total degree, by the `Degrees` of the ring and in a list as in Macaulay2, or the degree in one variable. That of 0 is `-infinity`.
    /// Also the degree of an ideal, a tropical curve, a representation, a witness set or a monomial sheet; of a decomposition, that of its largest dimension.
    "degree": "R = QQ[x, y]; (degree(x^2*y), degree(x, x^2*y))" => "({3},2)", [] {
        (f: Poly) => f.ring.degree(&f.value).map_or(Value::Infinity { negative: true }, |degree| vec![degree].into_value()),
        (f: Rational) => {
            let [top, bottom] = f.value.polynomials().map(|g| f.ring.degree(g).unwrap_or_default());
            vec![top - bottom]
        },
        (ideal: Rc<Ideal>) => super::ideals::dimension_and_degree(&ideal)?.map(|(_, degree)| degree).unwrap_or_default(),
        (curve: Rc<crate::tropical::curve::TropicalCurve>) => curve.degree(),
        (r: Rc<crate::interp::Representation>) => r.rur.degree(),
        (set: std::sync::Arc<crate::witness::WitnessSet>) => set.degree(),
        (variety: Rc<crate::witness::Decomposition>) => {
            variety.components.iter().filter(|set| Some(set.dimension()) == variety.dimension()).map(|set| set.degree()).sum::<usize>()
        },
        (sheet: Rc<crate::interp::Named<crate::surfaces::Sheet>>) => sheet.value.degree().ok_or_else(|| {
            fail("the first term of the sheet is not the whole solution").hint("take that of `witnessSet(F, sheet)`").argument(0)
        })?,
        (x: Variable, f: Poly) => match f.value.exponent_range(x.position_in(&f.ring)?).1 {
            _ if f.value.is_zero() => Value::Infinity { negative: true },
            degree => Exponent::new(degree, f.value.denominator()).into_value(),
        },
    }
    /// The terms, from the leading one down.
    "terms": "R = QQ[x]; terms(x^2 - 3)" => "{x^2, -3}", [] {
        (f: Poly) => ordered(&f).map(|k| Value::polynomial(&f.ring, f.value.term(k))).collect::<Vec<_>>(),
    }
    /// The number of terms.
    "size": "R = QQ[x]; size((x + 1)^5)" => "6", [] {
        (f: Poly) => f.value.len(),
    }
    /// The exponents of the terms.
    "exponents": "R = QQ[x, y]; exponents(x^2*y + 1)" => "{{2, 1}, {0, 0}}", [] {
        (f: Poly) => ordered(&f).map(|k| exponents(&f.value, k)).collect::<Vec<_>>(),
    }
    /// The exponents and the coefficient of each term.
    "listForm": "R = QQ[x]; listForm(3*x^2)" => "{({2},3)}", [] {
        (f: Poly) => ordered(&f).map(|k| (exponents(&f.value, k), f.ring.show(&f.value.coefficients()[k]))).collect::<Vec<_>>(),
    }
    /// The variables that occur.
    "support": "R = QQ[x, y, z]; support(x*z)" => "{x, z}", [] {
        (f: SystemArgument) => occurring(&f).map(|j| f.ring.variable(j)).collect::<Vec<_>>(),
    }
    /// The positions of the variables that occur.
    "indices": "R = QQ[x, y, z]; indices(x*z)" => "{0, 2}", [] {
        (f: SystemArgument) => occurring(&f).collect::<Vec<_>>(),
    }
    /// The monomial of the leading term.
    "leadMonomial": "R = QQ[x, y]; leadMonomial(3*x*y + x)" => "x*y", [] {
        (f: Poly) => Value::polynomial(&f.ring, lead(&f).monic()),
    }
    /// The coefficient of the leading term; for a series, of the lowest.
    "leadCoefficient": "R = QQ[x, y]; leadCoefficient(3*x*y + x)" => "3", [] {
        (f: Poly) => f.ring.show(&lead(&f).coefficients().first().cloned().unwrap_or_else(Number::zero)),
        (s: Truncated) => s.ring.show(s.value.1.leading_coefficient().ok_or_else(|| fail("no term of the series is known").argument(0))?),
    }
    /// The monomials that occur, as a matrix of one row.
    "monomials": "R = QQ[x, y]; monomials(x^2 + 2*y)" => "matrix {{x^2, y}}", [
        /// The variables; the others count as coefficients.
        Variables => variables: Option<Vec<Variable>> = "null",
    ] {
        (f: SystemArgument) => coefficients(&f, variables, None)?.0,
    }
    /// The monomials as a row, and their coefficients as a column for each polynomial.
    "coefficients": "R = QQ[x, y]; coefficients(x^2*y + 2*x, Variables => {x})" => "(matrix {{x^2, x}},matrix {{y}, {2}})", [
        /// The variables; the others count as coefficients.
        Variables => variables: Option<Vec<Variable>> = "null",
        /// The monomials whose coefficients are wanted, as a list or a row; by default all that occur.
        Monomials => monomials: Option<Coordinates> = "null",
    ] {
        (f: SystemArgument) => coefficients(&f, variables, monomials.map(|row| row.0))?,
    }
    /// Whether no variable occurs.
    "isConstant": "R = QQ[x]; isConstant(x - x + 1)" => "true", [] {
        (f: crate::builtins::arguments::Scalar) => f.0.as_constant().is_some(),
    }
    /// The derivative by a variable or a parameter, or as a polynomial in the derivatives says; by each entry of a matrix.
    "diff": "R = QQ[x, y]; diff(x, x^2*y)" => "2*x*y", [] {
        (x: Variable, f: Value) => each_scalar(&f, &mut |scalar| derivative(&x, scalar)).map_err(|fault| fault.argument(1))?,
        (operator: Poly, f: Value) => each_scalar(&f, &mut |scalar| differentiate(&operator, scalar))?,
        (operators: Rc<ValueMatrix>, f: Value) => {
            let (x, y) = (&operators.entries, if let Value::Matrix(m) = &f { m.entries.clone() } else { Matrix::from_entries(1, 1, vec![f]) });
            let pair = |i: usize, j: usize| (&x[(i / y.rows(), j / y.columns())], &y[(i % y.rows(), j % y.columns())]);
            let pairs = Matrix::from_fn(x.rows() * y.rows(), x.columns() * y.columns(), pair);
            matrix::build(pairs.try_map(|(operator, g)| differentiate(&crate::interp::FromValue::convert(operator)?, g))?, &operators.home)?
        },
    }
    /// The matrix of partial derivatives. A list or a `PolySystem` gives a row for each equation; an ideal or one
    /// polynomial gives a column for each, as in Macaulay2. A matrix gives its derivatives one above the other.
    "jacobian": "R = QQ[x, y]; jacobian {x*y, x^2}" => "matrix {{y, x}, {2*x, 0}}", [] {
        (f: Rc<Ideal>) => jacobian(&f.ring, &f.value, true)?,
        (f: Poly) => jacobian(&f.ring, std::slice::from_ref(&f.value), true)?,
        (m: Rc<ValueMatrix>) => {
            let Home::Polynomials(ring) = &m.home else { return Err(fail("the matrix has no variables").argument(0)) };
            let rows = m.entries.rows();
            let places = Matrix::from_fn(ring.len() * rows, m.entries.columns(), |i, j| (i / rows, &m.entries[(i % rows, j)]));
            matrix::build(places.try_map(|&(index, entry)| derivative(&Variable { ring: ring.clone(), index }, entry))?, &m.home)?
        },
        (f: SystemArgument) => jacobian(&f.ring, &f.system.equations, false)?,
    }
}

fn ordered(f: &Poly) -> impl Iterator<Item = usize> {
    f.value.positions_in(&f.ring.order).into_iter()
}

fn lead(f: &Poly) -> Polynomial {
    ordered(f).next().map_or_else(|| f.value.clone(), |k| f.value.term(k))
}

fn exponents(f: &Polynomial, k: usize) -> Vec<Exponent> {
    f.exponent(k).iter().map(|&e| Exponent::new(e, f.denominator())).collect()
}

fn occurring(f: &SystemArgument) -> impl Iterator<Item = usize> {
    (0..f.system.variables).filter(|&j| f.system.equations.iter().any(|g| g.involves(j)))
}

fn coefficients(
    f: &SystemArgument,
    variables: Option<Vec<Variable>>,
    wanted: Option<Vec<Value>>,
) -> Outcome<(Value, Value)> {
    if f.has_vectors() {
        return Err(no_vectors());
    }
    let (ring, n) = (&f.ring, f.ring.len());
    let chosen = variables
        .map_or(Ok((0..n).collect()), |list| list.iter().map(|x| x.position_in(ring)).collect::<Outcome<Vec<_>>>())?;
    let part = |e: &[i64], inside: bool| {
        (0..n).map(|j| if chosen.contains(&j) == inside { e[j] } else { 0 }).collect::<Vec<_>>()
    };
    let shape = |g: &Polynomial| g.map_coefficients(|_| Number::one()).map_exponents(n, |e| part(e, true));
    let all = Polynomial::sum(n, f.system.equations.iter().map(shape));
    let monomials: Vec<Polynomial> = match wanted {
        Some(wanted) => wanted.iter().map(|m| monomial_in(m, ring, &chosen)).collect::<Outcome<_>>()?,
        None => all.positions_in(&ring.order).into_iter().map(|k| all.term(k).monic()).collect(),
    };
    let entry = |i: usize, j: usize| {
        let (g, monomial) = (&f.system.equations[j], &monomials[i]);
        let matches = |e: &[i64]| {
            chosen.iter().all(|&k| e[k] * monomial.denominator() == monomial.exponent(0)[k] * g.denominator())
        };
        Value::polynomial(ring, g.filter(matches).map_exponents(n, |e| part(e, false)))
    };
    let home = Home::Polynomials(ring.clone());
    Ok((
        super::rings::row(monomials.iter().map(|m| Value::polynomial(ring, m.clone())).collect(), &home)?,
        matrix::build(Matrix::from_fn(monomials.len(), f.system.equations.len(), entry), &home)?,
    ))
}

fn monomial_in(value: &Value, ring: &Rc<crate::interp::Ring>, variables: &[usize]) -> Outcome<Polynomial> {
    let m = polynomial_in(value, ring)?.into_owned();
    let is_monomial =
        matches!(m.coefficients(), [c] if c.is_one()) && m.occurring().iter().all(|j| variables.contains(j));
    if is_monomial { Ok(m) } else { Err(fail(format!("{} is no monomial in the chosen variables", value.to_text()))) }
}

fn derivative(x: &Variable, scalar: &Value) -> Outcome {
    let by_parameter = scalar.home().is_some_and(|home| x.ring.gives_coefficients_in(&home));
    Ok(match scalar {
        _ if by_parameter => derivative_by_parameter(x, scalar)?,
        _ if scalar.is_coefficient_in(&Home::Polynomials(x.ring.clone())) => {
            Value::polynomial(&x.ring, Polynomial::zero(x.ring.len()))
        }
        Value::Polynomial(f) => Value::polynomial(&f.ring, f.value.derivative(x.position_in(&f.ring)?)),
        Value::Fraction(f) => Value::fraction(
            &f.ring,
            f.value.derivative(x.position_in(&f.ring)?).ok_or_else(arithmetic::division_by_zero)?,
        ),
        Value::Graded(s) => Value::graded(&s.ring, s.value.derivative(x.position_in(&s.ring)?)),
        Value::Series(s) if x.position_in(&s.ring)? == s.value.0 => {
            Value::series(&s.ring, s.value.0, s.value.1.derivative())
        }
        _ => Value::polynomial(&x.ring, polynomial_in(&Value::Int(0), &x.ring)?.into_owned()),
    })
}

fn derivative_by_parameter(a: &Variable, scalar: &Value) -> Outcome {
    let coefficient = |c: &Number| match c.domain().parameters() == a.ring.field.get() {
        true => c.derivative(a.index).ok_or_else(|| fail("a root of an inseparable polynomial has no derivative")),
        false => Ok(Number::zero()),
    };
    let polynomial = |f: &Polynomial| map_coefficients(f, coefficient);
    Ok(match scalar {
        Value::Polynomial(f) => Value::polynomial(&f.ring, polynomial(&f.value)?),
        Value::Fraction(f) => {
            let [p, q] = f.value.polynomials();
            let top = polynomial(p)?.times(q).minus(&p.times(&polynomial(q)?));
            Value::fraction(&f.ring, Fraction::new(&top, &q.times(q)).ok_or_else(arithmetic::division_by_zero)?)
        }
        Value::Series(s) => {
            let (variable, series) = &s.value;
            Value::series(
                &s.ring,
                *variable,
                Series::from_polynomial(&polynomial(&series.polynomial_part())?, series.order()),
            )
        }
        Value::Graded(s) => Value::graded(&s.ring, Graded { known: polynomial(&s.value.known)?, order: s.value.order }),
        _ => coefficient(&scalar.as_number().unwrap_or_else(Number::zero))?.into(),
    })
}

fn differentiate(operator: &Poly, scalar: &Value) -> Outcome {
    if !operator.value.is_ordinary() {
        return Err(Fault::expected("natural exponents", &Value::Polynomial(operator.clone())).argument(0));
    }
    let term = |(e, c): (&[i64], &Number)| {
        let mut value = arithmetic::multiply(&c.clone().into(), scalar)?;
        for index in (0..e.len()).flat_map(|j| std::iter::repeat_n(j, e[j] as usize)) {
            crate::job::poll();
            if value.is_zero() {
                break;
            }
            value = derivative(&Variable { ring: operator.ring.clone(), index }, &value)?;
        }
        Ok(value)
    };
    arithmetic::sum(&operator.value.terms().map(term).collect::<Outcome<Vec<_>>>()?)
}

fn jacobian(ring: &Rc<crate::interp::Ring>, equations: &[Polynomial], transposed: bool) -> Outcome {
    let rows = Matrix::from_fn(equations.len(), ring.len(), |i, j| Value::polynomial(ring, equations[i].derivative(j)));
    matrix::build(if transposed { rows.transposed() } else { rows }, &Home::Polynomials(ring.clone()))
}
