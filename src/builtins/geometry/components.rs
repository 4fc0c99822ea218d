//! Witness sets and the irreducible decomposition.

use super::curves::warned;
use super::solutions::{as_typed, check_reachable, unreached};
use crate::builtins::arguments::{Coordinates, Precision, check_length, complex_numbers, numbers};
use crate::interp::{Named, Outcome, Representation, SystemArgument, Value, conversions, fail};
use crate::number::{DOUBLE, Number};
use crate::series::Graded;
use crate::solve::{Evidence, Root, Status};
use crate::surfaces::Sheet;
use crate::witness::{Decomposition, WitnessSet, decompose, through_series};
use std::rc::Rc;
use std::sync::Arc;

/// The coordinates of a branch or a sheet.
struct Parametrization(Vec<Graded>);

conversions! {
    Parametrization, "Sheet", "a branch or a sheet", |value| match value {
        Value::Sheet(sheet) => Ok(Parametrization(sheet.value.coordinates.clone())),
        Value::Branch(branch) => Ok(Parametrization(branch.value.coordinates.iter().map(|x| Graded::new(&x.known(), x.order())).collect())),
        _ => Err(None),
    };
}

builtins! { cx;
    /// The irreducible components of all dimensions, by monodromy and the trace test. Isolated points are
    /// components of dimension 0. For exact input their degrees are checked modulo a prime.
    "numericalIrreducibleDecomposition": "R = QQ[x, y]; numericalIrreducibleDecomposition {x*(x^2 - y), (y - 1)*(x^2 - y)}"
        => "NumericalVariety{dim 1 => degree 2, dim 0 => 1 point}", [
        /// The bits of the points of the witness sets.
        Precision => precision: Precision = "53",
        /// `Probable` works until the degrees are checked modulo a prime, and `Numerical` waives the checks.
        Evidence => evidence: Option<Evidence> = "null",
    ] {
        (f: SystemArgument) => {
            check_reachable(&as_typed(f.numerical()?), evidence)?;
            if evidence == Some(Evidence::Proved) {
                return Err(unreached(Evidence::Proved, "components are checked only modulo random primes"));
            }
            let (variety, doubts) = decompose(f.numerical()?, precision.0, evidence, cx.seed);
            if let Some((wanted, doubt)) = evidence.filter(|&wanted| wanted > variety.evidence).zip(doubts.first()) {
                return Err(unreached(wanted, doubt));
            }
            Rc::new(warned(cx, (variety, doubts)))
        },
    }
    /// The witness set of each component, by falling dimension; or those of one dimension. For an exact representation, its
    /// components over the field of its coefficients.
    "components": "R = QQ[x, y]; components numericalIrreducibleDecomposition (x - y)^2"
        => "{WitnessSet{dim => 1, degree => 1, multiplicity => 2}}", [] {
        (variety: Rc<Decomposition>) => variety.components.clone(),
        (r: Rc<Representation>) => match super::exact::without_parameter(&r)? {
            rur if rur.parts().precision().is_some() => return Err(fail("this needs exact coefficients, but some are floats").argument(0)),
            rur => rur.components().into_iter().map(|component| r.with(component)).collect::<Vec<_>>(),
        },
        (variety: Rc<Decomposition>, dimension: i64) => {
            if !(0..=variety.variables as i64).contains(&dimension) {
                return Err(fail(format!("the dimension must be between 0 and {}, the number of variables", variety.variables)).argument(1));
            }
            variety.components.iter().filter(|set| set.dimension() as i64 == dimension).cloned().collect::<Vec<_>>()
        },
    }
    /// The witness set of the component that a branch or a sheet lies on: the series give one point, and monodromy the others.
    "witnessSet": "R = QQ[x, y]; f = (y^2 - x^3 - x)*(y - 1); witnessSet(f, last branches f)" => "WitnessSet{dim => 1, degree => 3, multiplicity => 1}", [
        /// The bits of its points.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument, series: Parametrization) => {
            check_length(series.0.len(), f.system.variables).map_err(|fault| fault.argument(1))?;
            let found = through_series(f.numerical()?, &series.0, precision.0, cx.seed).ok_or_else(off_the_variety)?;
            Arc::new(warned(cx, found))
        },
    }
    /// The one of the `components` that a branch or a sheet lies on.
    "componentOf": "R = QQ[x, y]; f = (y^2 - x)*(y - 1); degree componentOf(last branches f, numericalIrreducibleDecomposition f)" => "2", [] {
        (series: Parametrization, variety: Rc<Decomposition>) => {
            check_length(series.0.len(), variety.variables).map_err(|fault| fault.argument(0))?;
            let found = variety.components.first().and_then(|set| variety.component_through(&set.system, &series.0, cx.seed));
            found.ok_or_else(off_the_variety)?
        },
    }
    /// The points of a witness set: those of its component on a generic plane. Or those of a representation, sorted.
    "points": "R = QQ[x, y]; #points first components numericalIrreducibleDecomposition(x^3 + y^3 - 1)" => "3", [
        /// The bits of the points; by default those of the witness set, or 53.
        Precision => precision: Option<Precision> = "null",
    ] {
        (r: Rc<Representation>) => super::exact::points(&r, &precision.unwrap_or(Precision(DOUBLE)))?,
        (set: Arc<WitnessSet>) => set.stratum.points.iter().map(|point| point_of(&set, &set.placed(point), true, &precision)).collect::<Outcome<Vec<_>>>()?,
    }
    /// A random point of the component of a witness set.
    "sample": "R = QQ[x, y]; f = x^3 + y^3 - 1; abs evaluate(f, sample first components numericalIrreducibleDecomposition f) < 1e-9" => "true", [
        /// The bits of the point; by default those of the witness set.
        Precision => precision: Option<Precision> = "null",
    ] {
        (set: Arc<WitnessSet>) => point_of(&set, &set.sample(&mut cx.random).ok_or_else(|| fail("every path to a new point failed"))?, false, &precision)?,
    }
    /// Whether a point lies on the component of a witness set, on any of a decomposition, or on a monomial sheet. For a
    /// sheet, exact coordinates are compared exactly, and only those may be 0 that are on the whole sheet.
    "isOn": "R = QQ[x, y]; isOn({4, 8}, numericalIrreducibleDecomposition(y^2 - x^3))" => "true", [
        /// The largest distance, relative to the coordinates that are above 1.
        Tolerance => tolerance: f64 = "1e-6",
    ] {
        (point: Coordinates, set: Arc<WitnessSet>) => is_on(&point, &[set], tolerance, cx.seed)?,
        (point: Coordinates, variety: Rc<Decomposition>) => {
            check_length(point.0.len(), variety.variables).map_err(|fault| fault.argument(0))?;
            is_on(&point, &variety.components, tolerance, cx.seed)?
        },
        (point: Coordinates, sheet: Rc<Named<Sheet>>) => {
            let point = complex_numbers(&numbers(&point, sheet.names.len()).map_err(|fault| fault.argument(0))?)?;
            let no_monomial = || fail("the first term of the sheet is not the whole solution").hint("test against `witnessSet(F, sheet)`").argument(1);
            sheet.value.contains(&point, tolerance).ok_or_else(no_monomial)?
        },
    }
}

fn off_the_variety() -> crate::interp::Fault {
    fail("the series lead to no component of their dimension")
        .hint("they may belong to another system, or need a higher `Order`")
}

fn point_of(set: &WitnessSet, point: &[Number], is_witness: bool, precision: &Option<Precision>) -> Outcome<Rc<Root>> {
    let bits = precision.as_ref().map_or(set.precision, |bits| bits.0);
    let coordinates = set
        .refined(point, is_witness, bits)
        .ok_or_else(|| fail(format!("precision ran out: a point did not reach {bits} bits")))?;
    let multiplicity = set.stratum.multiplicity;
    let status = if multiplicity > 1 { Status::Singular } else { Status::Regular };
    let (residual, condition) = set.quality(&coordinates);
    let coordinates = coordinates.iter().map(|x| Number::big(x.to_big(bits), false)).collect();
    Ok(Rc::new(Root { coordinates, multiplicity, residual, condition, ..Root::without_point(status) }))
}

fn is_on(point: &Coordinates, sets: &[Arc<WitnessSet>], tolerance: f64, seed: crate::job::Seed) -> Outcome<bool> {
    let mut decided = true;
    for set in sets {
        let point = complex_numbers(&numbers(point, set.system.variables).map_err(|fault| fault.argument(0))?)?;
        match set.contains(&point, tolerance, seed) {
            Some(true) => return Ok(true),
            verdict => decided &= verdict.is_some(),
        }
    }
    if decided { Ok(false) } else { Err(fail("paths failed, so it is not known whether the point lies there")) }
}
