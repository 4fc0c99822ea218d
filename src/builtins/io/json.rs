//! Values as JSON and back. `docs/files.md` has the schema, to which keys may only be added.

use crate::builtins::arguments::Text;
use crate::interp::{Format, Home, IntoValue, ListKind, Outcome, Table, TableKind, Value, fail};
use crate::job::{self, stack};
use crate::newton::Expansion;
use crate::number::{DOUBLE, Exponent, Field, IBig, Number};
use crate::poly::Polynomial;
use crate::polyhedral::Fan;
use crate::series::Graded;
use crate::solve::Root;
use serde::{Serialize, Serializer};
use serde_json::{Value as Json, json};

builtins! { cx;
    /// A value as JSON. An exact number that a machine float cannot hold is a string, so that no reader rounds it.
    "toJSON": "toJSON {1, 1/2, 2^64, 0.5}" => "[1,\"1/2\",\"18446744073709551616\",0.5]", [] {
        (value: Value) => to_json(&value).map_err(|fault| fault.argument(0))?.to_string(),
    }
    /// The lists, hash tables, strings and numbers that a text in JSON spells. `value` reads a string such as `"1/2"`.
    "fromJSON": "(fromJSON toJSON tropicalPrevariety cyclic 4)#\"rays\"" => "{{-1, 1, -1, 1}, {1, -1, 1, -1}}", [] {
        (text: Text) => from_json(&serde_json::from_str(&text).map_err(|error| fail(format!("this is no JSON: {error}")).argument(0))?)?,
    }
}

fn from_json(json: &Json) -> Outcome {
    Ok(match json {
        Json::Null => Value::Null,
        Json::Bool(truth) => Value::Bool(*truth),
        Json::Number(number) => match number.as_str().parse::<IBig>() {
            Ok(integer) => integer.into_value(),
            Err(_) => crate::formats::float(number.as_str())
                .ok_or_else(|| fail("the exponent of a number is too large"))?
                .into(),
        },
        Json::String(text) => Value::text(text),
        Json::Array(items) => Value::list(items.iter().map(from_json).collect::<Outcome<_>>()?),
        Json::Object(pairs) => {
            let pairs = pairs.iter().map(|(key, value)| Ok((Value::text(key), from_json(value)?)));
            Value::Table(Table::new(TableKind::Hash, pairs.collect::<Outcome<Vec<_>>>()?))
        }
    })
}

/// With all its digits, and with a point or an exponent, so that it does not read as an integer.
fn real(x: &Number) -> Json {
    let text = x.to_string();
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let digits = digits.split('p').next().unwrap_or(digits);
    let point = if digits.contains('.') { "" } else { ".0" };
    format!("{digits}{point}{exponent}").parse().map_or(Json::Null, Json::Number)
}

fn complex(z: &Number) -> Json {
    let (re, im) = z.to_float(z.precision().unwrap_or(DOUBLE)).parts();
    json!({"re": real(&re), "im": real(&im)})
}

fn vertices(points: Vec<Vec<crate::number::RBig>>) -> Json {
    points.into_iter().map(|point| point.into_iter().map(|x| number(&Number::from(x))).collect::<Json>()).collect()
}

fn with_multiplicities(mut object: Json, multiplicities: Option<Vec<IBig>>) -> Json {
    if let Some(all) = multiplicities {
        object["multiplicities"] = all.into_iter().map(|m| number(&m.into())).collect();
    }
    object
}

/// A fan, which can be written without a copy of its cones.
#[derive(Serialize)]
#[serde(tag = "type", rename = "Fan", rename_all = "camelCase")]
pub struct FanObject<'a> {
    amb_dim: usize,
    dim: i64,
    #[serde(serialize_with = "integer_rows")]
    rays: &'a [Vec<IBig>],
    #[serde(serialize_with = "integer_rows")]
    lineality_space: &'a [Vec<IBig>],
    max_cones: &'a [Vec<u32>],
    f_vector: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    multiplicities: Option<Json>,
}

impl<'a> FanObject<'a> {
    pub fn of(fan: &'a Fan) -> Self {
        FanObject {
            amb_dim: fan.ambient_dimension(),
            dim: fan.dimension().map_or(-1, |d| d as i64),
            rays: fan.rays(),
            lineality_space: fan.lineality(),
            max_cones: fan.maximal_cones(),
            f_vector: fan.f_vector(),
            multiplicities: fan.multiplicities().map(plain),
        }
    }
}

fn integer_rows<S: Serializer>(rows: &[Vec<IBig>], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rows.iter().map(|row| plain(row.clone())))
}

fn numbers(numbers: &[Number]) -> Json {
    numbers.iter().map(number).collect()
}

fn number(x: &Number) -> Json {
    match &x.simplified() {
        x @ (Number::Integer(_) | Number::Rational(_)) => {
            match x.to_i64().filter(|n| n.unsigned_abs() <= 1 << DOUBLE) {
                Some(small) => small.into(),
                None => x.to_string().into(),
            }
        }
        Number::Modular { value, modulus } => {
            let [value, modulus] = [value, modulus].map(|&n| number(&IBig::from(n).into()));
            json!({"type": "Residue", "value": value, "modulus": modulus})
        }
        x @ Number::Algebraic(a) => {
            let value = |x: &Number| x.domain().is_complex().then(|| complex(x));
            let generator = json!({
                "name": a.field.name(), "polynomial": numbers(a.field.modulus()), "value": value(&a.field.generator()),
            });
            json!({
                "type": "Algebraic", "text": x.to_string(), "value": value(x),
                "coefficients": numbers(&a.coefficients), "generator": generator,
            })
        }
        x @ Number::Parametric(_) => plain(x.clone()),
        x if x.domain().is_real() => real(x),
        z => complex(z),
    }
}

/// For the parts of a result, which all have a form in JSON.
fn plain(value: impl IntoValue) -> Json {
    to_json(&value.into_value()).unwrap_or_default()
}

/// A polynomial, or a series that is known below a total degree.
fn terms(known: &Polynomial, order: Option<Exponent>, names: &[String], text: String) -> Json {
    let term = |(e, c): (&[i64], &Number)| {
        let exponents: Vec<Exponent> = e.iter().map(|&e| Exponent::new(e, known.denominator())).collect();
        json!({"coefficient": number(c), "exponents": plain(exponents)})
    };
    let terms: Json = known.terms().rev().map(term).collect();
    match order {
        Some(order) => {
            json!({"type": "Series", "text": text, "variables": names, "terms": terms, "order": plain(order)})
        }
        None => json!({"type": "Polynomial", "text": text, "variables": names, "terms": terms}),
    }
}

fn graded(x: &Graded, names: &[String]) -> Json {
    terms(&x.known, x.order, names, x.text(names, Default::default()))
}

fn point(root: &Root) -> Json {
    let finite = |x: f64| x.is_finite().then_some(x);
    json!({
        "type": "Point", "variables": *root.names, "coordinates": root.coordinates.iter().map(complex).collect::<Json>(),
        "status": (!root.is_unexamined).then(|| format!("{:?}", root.status)),
        "multiplicity": root.multiplicity, "windingNumber": root.winding_number,
        "residual": finite(root.residual), "conditionNumber": finite(root.condition), "tropism": root.tropism,
        "evidence": format!("{:?}", root.evidence()),
    })
}

fn all<'a>(values: impl IntoIterator<Item = &'a Value>) -> Outcome<Json> {
    values.into_iter().map(to_json).collect()
}

fn object(pairs: &[(Value, Value)]) -> Outcome<Json> {
    let entry = |(key, value): &(Value, Value)| Ok((key.to_text(), to_json(value)?));
    let entries = pairs.iter().map(entry).collect::<Outcome<serde_json::Map<_, _>>>()?;
    match entries.len() == pairs.len() {
        true => Ok(entries.into()),
        false => Err(fail("two keys of a table have the same text, so JSON cannot tell them apart")),
    }
}

pub fn to_json(value: &Value) -> Outcome<Json> {
    stack::check();
    job::poll();
    let text = || Format::default().text(value);
    Ok(match value {
        Value::Null => Json::Null,
        Value::Bool(truth) => (*truth).into(),
        Value::Int(_) | Value::Number(_) => value.as_number().map_or(Json::Null, |x| number(&x)),
        Value::Pi | Value::Infinity { .. } | Value::Text(_) | Value::Symbol(_) => text().into(),
        Value::List(ListKind::Rule, pair) => object(&[(pair[0].clone(), pair[1].clone())])?,
        Value::List(_, items) => all(items.iter())?,
        Value::MutableList(items) => all(items.borrow().iter())?,
        Value::Table(set) if set.kind == TableKind::Set => all(&set.keys())?,
        Value::Table(table) => object(&table.pairs())?,
        Value::Matrix(m) => m.entries.to_rows().iter().map(all).collect::<Outcome<_>>()?,
        Value::Ring(home) => {
            let names = if let Home::Polynomials(ring) = &**home { ring.names.clone() } else { Vec::new() };
            json!({"type": "Ring", "text": home.description(), "variables": names})
        }
        Value::Polynomial(f) => terms(&f.value, None, &f.ring.names, text()),
        Value::Series(s) => {
            let (variable, series) = &s.value;
            terms(&series.polynomial_part(), Some(series.order()), &s.ring.names[*variable..=*variable], text())
        }
        Value::Graded(s) => graded(&s.value, &s.ring.names),
        Value::Fraction(f) => {
            let [top, bottom] = <[_; 2]>::from(f.value.parts()).map(|part| plain(Value::polynomial(&f.ring, part)));
            json!({"type": "RationalFunction", "text": text(), "numerator": top, "denominator": bottom})
        }
        Value::Ideal(_) => json!({"type": "Ideal", "generators": plain(crate::interp::ideal::generators(value))}),
        Value::Point(root) => point(root),
        Value::Branch(branch) => {
            let b = &branch.value;
            let is_whole = b.coordinates.iter().all(|x| matches!(x, Expansion::Whole(_)));
            json!({
                "type": "Branch", "variables": branch.names, "series": plain(crate::builtins::arguments::branch_coordinates(b)),
                "tropism": plain(Value::valuations(&b.tropism())), "windingNumber": b.winding_number,
                "multiplicity": b.multiplicity, "exact": b.exact, "terminates": is_whole,
                "residueDegree": b.residue_degree, "assumptions": plain(b.assumptions.clone()), "evidence": format!("{:?}", b.evidence()),
            })
        }
        Value::Sheet(sheet) => json!({
            "type": "Sheet", "variables": sheet.names, "series": plain(crate::builtins::arguments::sheet_coordinates(&sheet.value)),
            "dim": sheet.value.dimension, "exact": sheet.value.is_exact(), "evidence": format!("{:?}", sheet.value.evidence),
        }),
        Value::Fan(fan) => serde_json::to_value(FanObject::of(fan)).unwrap_or_default(),
        Value::Complex(c) => {
            let object = json!({
                "type": "PolyhedralComplex", "ambDim": c.ambient_dimension(), "dim": c.dimension().map_or(-1, |d| d as i64),
                "vertices": vertices(c.vertices()), "rays": plain(c.rays()), "linealitySpace": plain(c.lineality()),
                "maxCones": c.maximal_cells(), "fVector": c.cells().iter().map(Vec::len).collect::<Vec<_>>(),
            });
            with_multiplicities(object, c.multiplicities())
        }
        Value::TropicalCurve(curve) => {
            let (rays, multiplicities): (Vec<_>, Vec<_>) = curve.0.clone().into_iter().unzip();
            json!({"type": "TropicalCurve", "tropisms": plain(rays), "multiplicities": plain(multiplicities), "degree": plain(curve.degree())})
        }
        Value::Polyhedron(p) => {
            let class = if p.is_cone { "Cone" } else { "Polyhedron" };
            let mut object =
                json!({"type": class, "ambDim": p.ambient_dimension(), "vertices": vertices(p.vertices())});
            if p.is_cone || !p.is_compact() {
                (object["rays"], object["linealitySpace"]) = (plain(p.rays()), plain(p.lineality()));
            }
            object
        }
        Value::Rur(r) => {
            let [primitive, q, v] = r.parts().map(plain);
            json!({"type": "RUR", "primitiveElement": primitive, "q": q, "v": v})
        }
        Value::WitnessSet(set) => {
            let point = |x: &Vec<Number>| set.placed(x).iter().map(complex).collect::<Json>();
            let row = |f: &Polynomial| {
                let monomials = (0..f.variables()).map(|j| Polynomial::variable(f.variables(), j));
                let one = Polynomial::constant(f.variables(), Number::one());
                monomials.chain([one]).map(|monomial| complex(&f.coefficient_of(&monomial))).collect::<Json>()
            };
            json!({
                "type": "WitnessSet", "dim": set.dimension(), "degree": set.degree(), "multiplicity": set.stratum.multiplicity,
                "points": set.stratum.points.iter().map(point).collect::<Json>(), "plane": set.plane.iter().map(row).collect::<Json>(),
            })
        }
        Value::Decomposition(variety) => {
            json!({"type": "NumericalVariety", "components": plain(variety.components.clone())})
        }
        _ => return Err(fail(format!("JSON cannot hold {}", value.describe()))),
    })
}
