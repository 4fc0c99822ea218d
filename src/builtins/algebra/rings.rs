//! Rings, ideals and the maps between rings.

use crate::builtins::arguments::{Coordinates, Scalar, Variable, check_length, coefficients_of};
use crate::interp::ring_change::convert;
use crate::interp::substitute::{Substitution, each_scalar};
use crate::interp::{
    Callable, Fault, FromValue, Home, Ideal, Items, Outcome, Ring, RingMap, Value, ValueMatrix, arithmetic, fail, lift,
    matrix,
};
use crate::linalg::Matrix;
use crate::number::{Domain, Field};
use std::rc::Rc;

/// A Gröbner basis, as the generators of an ideal.
struct Computed(Rc<Ideal>);

crate::interp::conversions! {
    Computed, "GroebnerBasis", "a Gröbner basis", |value| match value {
        Value::Basis(ideal) => Ok(Computed(Ideal::computed(&ideal.ring, &ideal.basis()?.system))),
        _ => Err(None),
    };
}

type Module = Rc<(Home, usize)>;

builtins! { cx;
    /// The ring of a value.
    "ring": "R = QQ[x]; ring(x + 1)" => "R", [] {
        (value: Value) => value.home().ok_or_else(|| Fault::expected("an element of a ring", &value).argument(0))?,
    }
    /// Makes the names of the variables of a ring stand for them again.
    "use": "R = QQ[x]; S = QQ[x]; use R; ring x" => "R", [] {
        (ring: Rc<Home>) => cx.use_ring(&ring).map(|()| ring)?,
    }
    /// The variables of a ring as a list, or the generators of an ideal or a Gröbner basis as a matrix.
    "gens" | "generators": "R = QQ[x_1..x_3]; gens R" => "{x_1, x_2, x_3}", [] {
        (ring: Rc<Home>) => ring.generators(),
        (ideal: Rc<Ideal>) => row(arithmetic::generators(&Value::Ideal(ideal.clone())).unwrap_or_default(), &Home::Polynomials(ideal.ring.clone()))?,
        (basis: Computed) => row(arithmetic::generators(&Value::Ideal(basis.0.clone())).unwrap_or_default(), &Home::Polynomials(basis.0.ring.clone()))?,
    }
    /// The variables of a ring as a matrix of one row, or the letters with these numbers as symbols.
    "vars": "R = QQ[vars(0..2)]; vars R" => "matrix {{a, b, c}}", [] {
        (ring: Rc<Home>) => row(ring.generators(), &ring)?,
        (number: usize) => letter(number),
        (numbers: Vec<usize>) => Value::sequence(numbers.into_iter().map(letter).collect()),
    }
    /// The number of variables or generators.
    "numgens": "numgens(QQ[x, y])" => "2", [] {
        (ring: Rc<Home>) => ring.generators().len(),
        (ideal: Rc<Ideal>) => ideal.value.len(),
        (module: Module) => module.1,
    }
    /// The position of a variable in its ring.
    "index": "R = QQ[x, y]; index y" => "1", [] {
        (x: Variable) => x.index,
    }
    /// The ring of coefficients.
    "coefficientRing": "coefficientRing(ZZ/7[x])" => "ZZ/7", [] {
        (ring: Rc<Ring>) => coefficients_of(&ring),
    }
    /// The characteristic.
    "char": "char(ZZ/7[x])" => "7", [] {
        (ring: Rc<Home>) => ring.domain().characteristic(),
    }
    /// Whether a ring is a field.
    "isField": "isField ZZ" => "false", [] {
        (ring: Rc<Home>) => matches!(&*ring, Home::Numbers(domain) if *domain != Domain::Integers),
    }
    /// The field that a quotient by an irreducible polynomial is. As a complex number, its generator is
    /// the largest real root, or if there is none the root with the largest real and then imaginary part.
    "toField": "K = toField(QQ[w]/(w^2 - 2)); 1/(1 + w)" => "-1 + w", [] {
        (ring: Rc<Home>) => match &*ring {
            Home::Numbers(domain) if *domain != Domain::Integers => ring,
            _ => return Err(fail("this ring is no field").hint("write `toField(QQ[w]/(w^2 - 2))`").argument(0)),
        },
    }
    /// QQ for ZZ. Any other ring holds its fractions already.
    "frac": "frac ZZ" => "QQ", [] {
        (ring: Rc<Home>) => if *ring == Home::Numbers(Domain::Integers) { Rc::new(Home::Numbers(Domain::Rationals)) } else { ring },
    }
    /// The ideal that polynomials generate. `I_*` lists them.
    "ideal": "R = QQ[x, y]; ideal(x^2, x*y)" => "ideal(x^2, x*y)", [] {
        (basis: Computed) => basis.0,
        (generators: Value) => {
            let mut all = Vec::new();
            // The entries of a matrix go column by column.
            let transposed = if let Value::Matrix(m) = &generators { Some(matrix::build(m.entries.transposed(), &m.home)?) } else { None };
            each_scalar(&transposed.unwrap_or(generators), &mut |scalar| {
                all.push(scalar.clone());
                Ok(scalar.clone())
            })?;
            arithmetic::ideal(&all)?
        },
    }
    /// The ring map with these images of the variables, by default those of the same name; or a matrix
    /// between free modules, from a function of the row and column, its rows, or a scalar.
    "map": "R = QQ[x, y]; S = QQ[u]; (map(S, R, {u, u^2}))(x*y)" => "u^3", [] {
        (target: Rc<Home>, source: Rc<Ring>, images: Coordinates) => ring_map(&target, &source, images.0)?,
        (target: Rc<Home>, source: Rc<Ring>, rules: Items) => {
            let images = substitute(&Value::list(Home::Polynomials(source.clone()).generators()), &rules).map_err(|fault| fault.argument(2))?;
            ring_map(&target, &source, Items::convert(&images)?.to_vec())?
        },
        (target: Rc<Home>, source: Rc<Ring>) => {
            let variables = Home::Polynomials(source.clone()).generators();
            ring_map(&target, &source, variables.iter().map(|x| convert(x, &target).unwrap_or(Value::Int(0))).collect())?
        },
        (rows: Module, columns: Module, entry: Callable) => {
            let places = Matrix::from_fn(rows.1, columns.1, |i, j| [i, j].map(|k| Value::Int(k as i64)));
            matrix::build(places.try_map(|[i, j]| cx.call_with(&entry, i, j))?, &rows.0)?
        },
        (rows: Module, columns: Module, scalar: Scalar) => {
            matrix::build(Matrix::from_fn(rows.1, columns.1, |i, j| if i == j { scalar.0.clone() } else { Value::Int(0) }), &rows.0)?
        },
    }
    /// Puts values in for variables, or moves a value to another ring, where variables go by their names
    /// and those that it lacks become 0.
    "sub" | "substitute": "R = QQ[x, y]; sub(x^2 + y, {x => 2*y})" => "4*y^2 + y", [] {
        (value: Value, ring: Rc<Home>) => moved(&without_foreign_variables(&value, &ring)?, &ring)?,
        (value: Value, row: Rc<ValueMatrix>) => evaluate(&value, row.entries.entries())?,
        (value: Value, rules: Value) => substitute(&value, rules.as_items().unwrap_or(std::slice::from_ref(&rules)))?,
    }
    /// A value in a larger ring.
    "promote": "R = QQ[x]; ring promote(2, R)" => "R", [] {
        (value: Value, ring: Rc<Home>) => moved(&value, &ring)?,
    }
    /// A value in a smaller ring that holds it. A float becomes the simplest fraction that rounds to it.
    "lift": "lift(0.1, QQ)" => "1/10", [] {
        (value: Value, ring: Rc<Home>) => moved(&value, &ring)?,
    }
    /// Whether `lift` works.
    "liftable": "liftable(1/2, ZZ)" => "false", [] {
        (value: Value, ring: Rc<Home>) => moved(&value, &ring).is_ok(),
    }
    /// A polynomial, rational function or series, or a list, matrix or ideal of them, with a value put in
    /// for each variable of the ring. The values may be numbers, polynomials or series, a point or a branch.
    "evaluate": "R = QQ[x, y]; evaluate({x + y, x*y}, {2, 1/2})" => "{5/2, 1}", [] {
        (f: Value, z: Coordinates) => match arithmetic::generators(&f).filter(|_| !f.is_scalar()) {
            Some(generators) => evaluate(&Value::list(generators), &z.0)?,
            None => evaluate(&f, &z.0)?,
        },
    }
}

pub fn row(entries: Vec<Value>, home: &Home) -> Outcome {
    matrix::build(Matrix::from_entries(1, entries.len(), entries), home)
}

fn letter(number: usize) -> Value {
    ('a'..='z').chain('A'..='Z').nth(number).map_or_else(|| Value::symbol(format!("x{}", number - 52)), Value::symbol)
}

fn ring_map(target: &Home, source: &Rc<Ring>, images: Vec<Value>) -> Outcome<Rc<RingMap>> {
    check_length(images.len(), source.len()).map_err(|fault| fault.argument(2))?;
    let images =
        images.iter().map(|image| lift(image, target)).collect::<Outcome<_>>().map_err(|fault| fault.argument(2))?;
    Ok(Rc::new(RingMap { source: source.clone(), target: target.clone(), images }))
}

fn moved(value: &Value, home: &Home) -> Outcome {
    match value {
        Value::Matrix(m) => matrix::build(m.entries.try_map(|entry| convert(entry, home))?, home),
        _ => each_scalar(value, &mut |scalar| convert(scalar, home)),
    }
}

fn without_foreign_variables(value: &Value, target: &Home) -> Outcome {
    let is_foreign = |name: &String| !matches!(target, Home::Polynomials(ring) if ring.position(name).is_some());
    each_scalar(value, &mut |scalar| match scalar.home() {
        Some(Home::Polynomials(ring)) if ring.names.iter().any(is_foreign) && !matches!(scalar, Value::Series(_)) => {
            let image = |j: usize| if is_foreign(&ring.names[j]) { Value::Int(0) } else { ring.variable(j) };
            Substitution::new(&(0..ring.len()).map(image).collect::<Vec<_>>()).scalar(scalar)
        }
        _ => Ok(scalar.clone()),
    })
}

fn evaluate(value: &Value, coordinates: &[Value]) -> Outcome {
    let mut substitution = Substitution::new(coordinates);
    each_scalar(value, &mut |scalar| match (scalar.home(), scalar) {
        // What involves one variable only may be given just that one.
        (Some(Home::Polynomials(ring)), Value::Series(_) | Value::Fraction(_))
            if coordinates.len() == 1 && single_variable(scalar) =>
        {
            Substitution::new(&vec![coordinates[0].clone(); ring.len()]).scalar(scalar)
        }
        (Some(Home::Polynomials(ring)), _) => {
            check_length(coordinates.len(), ring.len()).map_err(|fault| fault.argument(1))?;
            let result = substitution.scalar(scalar)?;
            Ok(result.as_number().filter(|x| x.precision().is_none()).map_or(result, |x| ring.show(&x.simplified())))
        }
        _ => Ok(scalar.clone()),
    })
}

fn single_variable(scalar: &Value) -> bool {
    let Value::Fraction(f) = scalar else { return true };
    (0..f.ring.len()).filter(|&j| f.value.polynomials().iter().any(|g| g.involves(j))).count() == 1
}

fn substitute(value: &Value, rules: &[Value]) -> Outcome {
    let rule = |rule: &Value| {
        let (key, image) =
            rule.as_rule().ok_or_else(|| Fault::expected("`variable => value`, a ring or a matrix", rule))?;
        Ok((Variable::convert(key)?, Scalar::convert(image)?.0))
    };
    let rules = Items::convert(&Value::list(rules.to_vec()))?
        .iter()
        .map(rule)
        .collect::<Outcome<Vec<_>>>()
        .map_err(|fault| fault.argument(1))?;
    each_scalar(value, &mut |scalar| {
        let Some(Home::Polynomials(ring)) = scalar.home() else { return Ok(scalar.clone()) };
        let mut images = Home::Polynomials(ring.clone()).generators();
        for (variable, image) in &rules {
            images[variable.position_in(&ring).map_err(|fault| fault.argument(1))?] = image.clone();
        }
        let result = Substitution::new(&images).scalar(scalar)?;
        // As in Macaulay2, the result is a number only if all variables were given numbers.
        match (result.as_number(), crate::interp::common_home(&images)) {
            (Some(_), Ok(home @ Home::Polynomials(_))) if !matches!(scalar, Value::Series(_)) => lift(&result, &home),
            (Some(number), _) => Ok(ring.show(&number)),
            _ => Ok(result),
        }
    })
}
