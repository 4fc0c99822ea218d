//! Homotopies that users write, and the parts from which they write endgames.

use super::solutions::{as_typed, failures, named};
use super::starts::{Start, all_starts, follow};
use crate::builtins::arguments::{
    Coordinates, Length, Precision, check_length, complex_numbers, numbers, with_numbers,
};
use crate::homotopy::Path;
use crate::interp::{Callable, Conversion, Fault, FromValue, Interp, Outcome, Ring, SystemArgument, Value, fail};
use crate::number::{Field, Number};
use crate::poly::{Polynomial, System};
use crate::solve::{CustomEndgame, Root, Status, TrackOptions};
use std::rc::Rc;

/// A function, or a list of them to be tried in turn.
pub struct Endgames(Vec<Callable>);

impl FromValue for Endgames {
    const TYPE: &'static str = "Function";
    fn expected() -> String {
        "a function or a list of functions".into()
    }
    fn from_value(value: &Value) -> Conversion<Self> {
        Callable::from_value(value).map(|f| vec![f]).or_else(|_| Vec::from_value(value)).map(Endgames)
    }
}

/// Runs `work` with the user's endgames, if there are any. The first error in one ends them all.
pub fn with_endgames<T>(
    cx: &mut Interp,
    endgames: Option<Endgames>,
    work: impl FnOnce(Option<CustomEndgame>) -> T,
) -> Outcome<T> {
    let Some(Endgames(functions)) = endgames else { return Ok(work(None)) };
    let (mut failure, site) = (None, cx.call_site);
    let mut answer = |path: Path| -> Outcome<Option<Root>> {
        let path = Value::Path(Rc::new(path));
        for function in &functions {
            match cx.call(function, path.clone())? {
                Value::Null => {}
                Value::Point(point) => return Ok(Some(Root::clone(&point))),
                other => {
                    let fault =
                        fail(format!("expected the endgame to give a point or null, but it gave {}", other.describe()));
                    return Err(fault.hint("make the point with `endpoint` or `diverged`"));
                }
            }
        }
        Ok(None)
    };
    let result = work(Some(&mut |path| {
        if failure.is_some() { None } else { answer(path).unwrap_or_else(|fault| failure.replace(fault).and(None)) }
    }));
    cx.call_site = site;
    failure.map_or(Ok(result), Err)
}

builtins! { cx;
    /// Follows the paths of a homotopy, whose first variable is its parameter, along a straight line. Each
    /// start lists the other variables, or is a branch at `From`, which starts as many paths as its winding number and
    /// may begin at a singular point. There is one point for each path, whatever became of it; failed paths bring a warning.
    "trackPaths": "R = QQ[t, x]; trackPaths(x^2 - 4 + 3*t, {{1}, {-1}})" => "{{2}, {-2}}", [
        /// Where the parameter starts.
        From => from: Number = "1",
        /// Where it ends.
        To => to: Number = "0",
        /// A function from a path near its end to a point or null, or a list of them to try in turn.
        Endgame => endgames: Option<Endgames> = "null",
        /// How many points of each path to keep for `samples`.
        Samples => samples: Length = "0",
        /// The bits of the result.
        Precision => precision: Precision = "53",
    ] {
        (h: SystemArgument, starts: Vec<Value>) => {
            let (system, unknowns) = (&as_typed(h.numerical()?), h.system.variables.saturating_sub(1));
            if unknowns == 0 || system.essential().equations.len() < unknowns {
                return Err(fail("expected a parameter, at least one unknown, and a distinct equation for each unknown").argument(0));
            } else if from.minus(&to).is_zero() {
                return Err(fail("`From` and `To` are the same"));
            }
            let options = TrackOptions { from, to, precision: precision.0, samples: samples.0, most_bits: usize::MAX, seed: cx.seed };
            let starts = all_starts(&starts, system, &options).map_err(|fault| fault.argument(1))?;
            ends(cx, system, starts, &options, endgames, &h.ring.names[1..])?
        },
    }
    /// Follows solutions of a start system S to the target T, along `gamma*(1 - t)^d*S + t^d*T` as t goes from 0 to 1. There is
    /// one point for each path, as for `trackPaths`.
    "track": "R = QQ[x]; track({x^2 - 1}, {x^2 - 4}, {{1}, {-1}})" => "{{2}, {-2}}", [
        /// Unless this is a generic complex number, paths may meet on the way, and fail.
        gamma => gamma: Number = "1",
        /// The exponent d.
        tDegree => degree: Length = "1",
        /// A function from a path near its end to a point or null, or a list of them to try in turn.
        Endgame => endgames: Option<Endgames> = "null",
        /// The bits of the result.
        Precision => precision: Precision = "53",
    ] {
        (start: SystemArgument, target: SystemArgument, solutions: Vec<Coordinates>) => {
            let homotopy = segment(&start, &target, &gamma, degree.0)?;
            let options = TrackOptions { from: Number::one(), to: Number::zero(), precision: precision.0, samples: 0, most_bits: usize::MAX, seed: cx.seed };
            let start_value = |point: Coordinates| check_length(point.0.len(), start.ring.len()).map(|()| Value::list(point.0));
            let solutions = solutions.into_iter().map(start_value).collect::<Outcome<Vec<_>>>();
            let starts = solutions.and_then(|solutions| all_starts(&solutions, &homotopy, &options)).map_err(|fault| fault.argument(2))?;
            ends(cx, &homotopy, starts, &options, endgames, &target.ring.names)?
        },
    }
    /// The points that `Samples => n` kept of the path to a point, at equal steps from its start. Each has the parameter first.
    "samples": "R = QQ[t, x]; samples first trackPaths(x - 2*t, {{2}}, Samples => 2)" => "{{1, 2}, {0.5, 1}}", [] {
        (point: Rc<Root>) => point.samples.clone(),
    }
    /// How many steps the tracker has tried on a path, or tried on the path to a point.
    "steps": "all(solveSystem cyclic 3, p -> steps p < 200)" => "true", [] {
        (point: Rc<Root>) => point.steps,
        (path: Rc<Path>) => path.steps(),
    }
    /// The parameter of a path. It is 1 at the start and 0 at the end, whatever `From` and `To` are.
    "parameter": "R = QQ[t, x]; trackPaths(x - t, {{1}}, Endgame => (p -> (s = parameter p; endpoint {0}))); s" => "0.01", [] {
        (path: Rc<Path>) => path.parameter(),
    }
    /// The derivative of each coordinate of a path by its parameter.
    "velocity": "R = QQ[t, x]; trackPaths(x - 3*t, {{3}}, Endgame => (p -> (v = velocity p; endpoint {0}))); v" => "{3}", [] {
        (path: Rc<Path>) => path.taylor(1).ok_or_else(singular)?.iter().map(|series| series.coefficient(1.into())).collect::<Vec<_>>(),
    }
    /// Each coordinate of a path at `parameter p + t`, as a series up to `t^n`.
    "taylor": "R = QQ[s, x]; trackPaths(x - s^2, {{1}}, Endgame => (p -> (z = taylor(p, 2); endpoint {0}))); z" => "{0.0001 + 0.02*t + t^2 + O(t^3)}", [] {
        (path: Rc<Path>, n: Length) => {
            path.taylor(n.0).ok_or_else(singular)?.into_iter().map(|series| Value::series(&Ring::parameter(), 0, series)).collect::<Vec<_>>()
        },
    }
    /// The path at another value of its parameter, reached along the straight line. The old one stays as it is.
    "advance": "R = QQ[t, x]; trackPaths(x^2 - t, {{1}}, Endgame => (p -> (q = advance(p, 1/4); endpoint {0}))); coordinates q" => "{0.5}", [] {
        (path: Rc<Path>, s: Number) => Rc::new(path.advance(&s).ok_or_else(singular)?),
    }
    /// The n paths at equal steps once round 0, the last one back at `parameter p`.
    "circle": "R = QQ[t, x]; trackPaths(x^2 - t, {{1}}, Endgame => (p -> (q = last circle(p, 4); endpoint {0}))); areEqual(coordinates q, {-0.1})" => "true", [] {
        (path: Rc<Path>, n: Length) => match n.0 {
            0 => return Err(fail("expected a positive integer, found 0").argument(1)),
            n => path.circle(n).ok_or_else(singular)?.into_iter().map(Rc::new).collect::<Vec<_>>(),
        },
    }
    /// The same place on a path, with this many right bits from now on.
    "withPrecision": "R = QQ[t, x]; trackPaths(x - t, {{1}}, Endgame => (p -> (q = withPrecision(p, 200); endpoint {0}))); precision q" => "200", [] {
        (path: Rc<Path>, bits: Precision) => Rc::new(path.with_precision(bits.0).ok_or_else(singular)?),
    }
    /// What an endgame returns for a path that ends at a point.
    "endpoint": "status endpoint({1, 2}, WindingNumber => 2)" => "Singular", [
        /// How often the path winds round its end. More than once makes the point `Singular`.
        WindingNumber => winding: usize = "1",
    ] {
        (z: Coordinates) => {
            let coordinates = numbers(&z, z.0.len()).map_err(|fault| fault.argument(0))?;
            let status = [Status::Regular, Status::Singular][usize::from(positive(winding)? > 1)];
            Rc::new(Root { coordinates, multiplicity: 1, winding_number: winding, ..Root::without_point(status) })
        },
    }
    /// What an endgame returns for a path to infinity.
    "diverged": "windingNumber diverged(Tropism => {2, -1})" => "2", [
        /// The valuations along the path, with that of the parameter, which is the winding number, first.
        Tropism => tropism: Option<Vec<i64>> = "null",
    ] {
        () => {
            let winding = tropism.as_ref().map_or(1, |v| v.first().map_or(0, |&e| e.max(0) as usize));
            Rc::new(Root { winding_number: positive(winding)?, tropism, ..Root::without_point(Status::AtInfinity) })
        },
    }
}

/// `gamma*s^d*start + (1 - s)^d*target`, with s as a new first variable.
fn segment(start: &SystemArgument, target: &SystemArgument, gamma: &Number, degree: usize) -> Outcome<System> {
    let (n, count) = (start.ring.len(), start.system.equations.len());
    if start.ring.names != target.ring.names || count != target.system.equations.len() {
        return Err(fail("the two systems must have the same variables, and equally many equations"));
    } else if gamma.is_zero() || degree == 0 {
        return Err(fail("`gamma` and `tDegree` must not be 0"));
    }
    let typed = [as_typed(start.numerical()?), as_typed(target.numerical().map_err(|fault| fault.argument(1))?)];
    let both = System::new(n, typed.into_iter().flat_map(|system| system.equations));
    // An exact gamma leaves exact systems exact.
    let gamma = complex_numbers(std::slice::from_ref(gamma))?[0].to_exact();
    let places: Vec<usize> = (1..=n).collect();
    let (widened, gamma) = with_numbers(&both.map(n + 1, |f| f.embedded(n + 1, &places)), &[gamma])?;
    let (s, one) = (Polynomial::variable(n + 1, 0), Polynomial::constant(n + 1, Number::one()));
    let (fading, rising) = (s.power(degree as u64).scaled(&gamma[0]), one.minus(&s).power(degree as u64));
    let (starts, targets) = widened.equations.split_at(count);
    let homotopy =
        System::new(n + 1, starts.iter().zip(targets).map(|(f, g)| f.times(&fading).plus(&g.times(&rising))));
    if n == 0 || homotopy.essential().equations.len() < n {
        return Err(fail("expected at least one unknown, and a distinct equation for each")
            .hint("for a homogeneous system, add the equation of an affine chart"));
    }
    Ok(homotopy)
}

/// The end of each path, after a warning if some failed.
fn ends(
    cx: &mut Interp,
    homotopy: &System,
    (handover, starts): (i64, Vec<Start>),
    options: &TrackOptions,
    endgames: Option<Endgames>,
    names: &[String],
) -> Outcome<Vec<Rc<Root>>> {
    let (roots, rejections) =
        with_endgames(cx, endgames, |endgame| follow(homotopy, &starts, handover, options, endgame))?;
    let failed = roots.iter().filter(|root| root.status == Status::Failed).count();
    if failed > 0 {
        cx.warn(failures(failed, roots.len(), "", &rejections));
    }
    Ok(named(cx, roots, names, options.precision).into_iter().map(Rc::new).collect())
}

fn singular() -> Fault {
    fail("the path cannot be followed there: it meets a singular point or leaves for infinity")
}

fn positive(winding: usize) -> Outcome<usize> {
    if winding > 0 { Ok(winding) } else { Err(fail("the winding number must be positive")) }
}
