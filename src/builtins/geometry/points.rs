//! Points and systems as Macaulay2's NumericalAlgebraicGeometry makes them.

use crate::builtins::arguments::{Coordinates, Symbol, numbers};
use crate::interp::{Fault, FromValue, Home, Outcome, SystemArgument, Value, closest, fail, matrix};
use crate::linalg::Matrix;
use crate::solve::{Root, Status};
use std::rc::Rc;

builtins! { cx;
    /// A point from a matrix of one row or column, or from a list that holds the list of its coordinates. That may be followed
    /// by `SolutionStatus`, `Multiplicity`, `WindingNumber`, `NumberOfSteps` and `ConditionNumber`, as rules.
    "point": "(point {{1, 2.5}}).Coordinates" => "{1, 2.5}", [] {
        (point: Rc<Root>) => point,
        (m: Rc<crate::interp::ValueMatrix>) => Rc::new(at(&Value::Matrix(m)).map_err(|fault| fault.argument(0))?),
        (parts: Vec<Value>) => Rc::new(from_parts(&parts).map_err(|fault| fault.argument(0))?),
    }
    /// A list, ideal or matrix of polynomials as a system, which every function takes in the place of a list. `evaluate`
    /// gives its values as a column, and `F.PolyMap` is the column of its equations.
    "polySystem": "R = QQ[x, y]; evaluate(polySystem {x*y, x + y}, point {{2, 3}})" => "matrix {{6}, {5}}", [] {
        (f: SystemArgument) => {
            let column = Matrix::from_entries(f.system.equations.len(), 1, equations(&f));
            matrix::as_system(matrix::build(column, &Home::Polynomials(f.ring.clone()))?)
        },
    }
    /// The polynomials of a system, as a list.
    "equations": "R = QQ[x, y]; equations polySystem ideal(x*y, x + y)" => "{x*y, x + y}", [] {
        (f: SystemArgument) => equations(&f),
    }
}

fn equations(f: &SystemArgument) -> Vec<Value> {
    f.system.equations.iter().map(|g| Value::polynomial(&f.ring, g.clone())).collect()
}

fn at(coordinates: &Value) -> Outcome<Root> {
    let coordinates = Coordinates::convert(coordinates)?;
    let coordinates = numbers(&coordinates, coordinates.0.len())?;
    Ok(Root { coordinates, is_unexamined: true, multiplicity: 1, ..Root::without_point(Status::Regular) })
}

fn from_parts(parts: &[Value]) -> Outcome<Root> {
    const KEYS: [&str; 5] = ["SolutionStatus", "Multiplicity", "WindingNumber", "NumberOfSteps", "ConditionNumber"];
    let Some((coordinates, rules)) = parts.split_first().filter(|(first, _)| !first.is_scalar()) else {
        return Err(fail("expected a list that holds the list of coordinates").hint("write `point {{1, 2}}`"));
    };
    let mut point = at(coordinates)?;
    for rule in rules {
        let (key, value) = rule.as_rule().ok_or_else(|| Fault::expected("`key => value`", rule))?;
        match key.as_name() {
            Some("SolutionStatus") => {
                point.status =
                    Symbol::convert(value)?.choose(&[("Regular", Status::Regular), ("Singular", Status::Singular)])?;
                point.is_unexamined = false;
            }
            Some("Multiplicity") => point.multiplicity = usize::convert(value)?,
            Some("WindingNumber") => point.winding_number = usize::convert(value)?,
            Some("NumberOfSteps") => point.steps = usize::convert(value)?,
            Some("ConditionNumber") => point.condition = f64::convert(value)?,
            _ => {
                let near = closest(&key.to_text(), KEYS).map(|near| format!("did you mean `{near}`?"));
                let hint = near.unwrap_or_else(|| format!("it keeps {}", KEYS.join(", ")));
                return Err(fail(format!("a point does not keep `{}`", key.to_text())).hint(hint));
            }
        }
    }
    Ok(point)
}
