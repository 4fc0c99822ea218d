//! Errors, classes, and running code.

use crate::builtins::arguments::Text;
use crate::interp::{Callable, Function, Home, Interp, Outcome, Signal, Table, TableKind, Value, arithmetic, fail};
use crate::interp::{ListKind, closest, compare, package_advice};
use crate::job::{self, stack};
use crate::number::{Field, Number};
use crate::syntax::Mode;
use std::rc::Rc;
use std::time::{Duration, Instant, SystemTime};

const PACKAGES: [&str; 8] = [
    "NumericalAlgebraicGeometry",
    "NAGtypes",
    "NumericalLinearAlgebra",
    "Elimination",
    "Saturation",
    "Classic",
    "Polyhedra",
    "Tropical",
];

builtins! { cx;
    /// Stops with an error unless the condition is true.
    "assert": "try assert(1 == 2) else \"failed\"" => "failed", [] {
        (condition: bool) => if !condition { return Err(fail("assertion failed").argument(0)) },
    }
    /// Stops with an error. Several arguments are joined into one message.
    "error": "try error(\"bad value \", 3) else \"caught\"" => "caught", [] {
        (message: Value) => Err::<(), _>(fail(message.as_arguments().iter().map(|part| cx.show(part)).collect::<String>()))?,
    }
    /// Ends the program with an exit status. In the REPL, `exit` or `quit` alone does too.
    "exit" | "quit": "instance(exit, Function)" => "true", [] {
        () => Err::<(), _>(Signal::Exit(0))?,
        (status: usize) => {
            Err::<(), _>(Signal::Exit(u8::try_from(status).map_err(|_| fail("an exit status is at most 255").argument(0))?))?
        },
    }
    /// By itself in the REPL or a notebook, forgets all variables and starts afresh. In a script it does nothing.
    "restart": "instance(restart, Function)" => "true", [] {
        () => Err::<(), _>(fail("`restart` takes no brackets").hint("write it by itself, in the REPL or a notebook"))?,
    }
    /// Checks that a package of Macaulay2 is among those whose main functions are built in: NumericalAlgebraicGeometry,
    /// NAGtypes, NumericalLinearAlgebra, Elimination, Saturation, Classic, Polyhedra and Tropical. None needs loading.
    "needsPackage" | "loadPackage": "needsPackage \"NumericalAlgebraicGeometry\"" => "null", [] {
        (name: Text) => if !PACKAGES.contains(&name.as_str()) {
            let near = closest(&name, PACKAGES).map(|near| format!("did you mean \"{near}\"?"));
            let hint = near.unwrap_or_else(|| package_advice(&name).into());
            return Err(fail(format!("Puiseux lacks the package {name}")).hint(hint).argument(0));
        },
    }
    /// The class of a value. That of a number or polynomial is its ring.
    "class": "class {1, 2}" => "List", [] {
        (value: Value) => value.class(),
    }
    /// Whether a value belongs to a class or a ring.
    "instance": "instance(1/2, Number)" => "true", [] {
        (value: Value, class: Value) => match class {
            Value::Class(_) | Value::Ring(_) => value.is_instance(&class),
            _ => return Err(crate::interp::Fault::expected("a class or a ring", &class).argument(1)),
        },
    }
    /// Runs a string as code, looks up a symbol, or multiplies out a factorization.
    "value": "value \"1 + 2\"" => "3", [] {
        (code: Text) => cx.run("value", &code, Mode::Interactive)?,
        (value: Value) => evaluated(cx, &value)?,
    }
    /// The symbol with this name.
    "getSymbol": "getSymbol \"x\"" => "x", [] {
        (name: Text) => Value::Symbol(name),
    }
    /// Its argument.
    "identity": "identity 3" => "3", [] {
        (value: Value) => value,
    }
    /// A function that remembers its results.
    "memoize": "f = memoize(n -> if n < 2 then n else f(n-1) + f(n-2)); f 80" => "23416728348467685", [] {
        (f: Callable) => Value::Function(Rc::new(Function::Memoized(f.0, Table::new(TableKind::Mutable, [])))),
    }
    /// Whether two values agree to a tolerance, relative to their size if that is above 1. It takes
    /// numbers, polynomials, series, points, branches, and lists and matrices of them.
    "areEqual": "areEqual({sqrt 2, 1e-9}, {1.414213562, 0})" => "true", [
        /// The largest relative difference.
        Tolerance => tolerance: Number = "1e-8",
    ] {
        (a: Value, b: Value) => are_close(&a, &b, tolerance.magnitude())?,
    }
    /// Seconds by the clock since the first call.
    "cpuTime": "cpuTime() >= 0" => "true", [] {
        () => {
            static START: std::sync::OnceLock<Instant> = std::sync::OnceLock::new();
            START.get_or_init(Instant::now).elapsed().as_secs_f64()
        },
    }
    /// Seconds since 1970.
    "currentTime": "currentTime() > 10^9" => "true", [] {
        () => SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
    }
    /// Waits for some seconds.
    "sleep": "sleep 0" => "null", [] {
        (seconds: f64) => {
            let start = Instant::now();
            while start.elapsed().as_secs_f64() < seconds {
                job::poll();
                std::thread::sleep(Duration::from_millis(10));
            }
        },
    }
}

fn evaluated(cx: &mut Interp, value: &Value) -> Outcome {
    match value {
        Value::Symbol(name) => cx.run("value", name, Mode::Interactive),
        Value::List(ListKind::Power, pair) => arithmetic::power(&pair[0], &pair[1]),
        Value::List(ListKind::Product, factors) => factors
            .iter()
            .try_fold(Value::Int(1), |product, factor| arithmetic::multiply(&product, &evaluated(cx, factor)?)),
        _ => Ok(value.clone()),
    }
}

/// The polynomial that a scalar is, or that holds the known terms of a series.
fn terms_of(value: &Value) -> Option<crate::poly::Polynomial> {
    match value {
        Value::Polynomial(f) => Some(f.value.clone()),
        Value::Series(s) => Some(s.value.1.polynomial_part()),
        Value::Graded(s) => Some(s.value.known.clone()),
        _ => None,
    }
}

/// `tolerance` is a log2.
fn are_close(a: &Value, b: &Value, tolerance: f64) -> Outcome<bool> {
    stack::check();
    let all_close = |a: &[Value], b: &[Value]| -> Outcome<bool> {
        let mut verdicts = a.iter().zip(b).map(|(x, y)| are_close(x, y, tolerance));
        Ok(a.len() == b.len() && verdicts.find(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))?)
    };
    let small = |difference: &Number, size: f64| match difference.domain().is_complex() {
        true => difference.magnitude() <= tolerance + size.max(0.0),
        false => difference.is_zero(),
    };
    let spread = |value: &Value| match value {
        Value::Point(_) | Value::Branch(_) | Value::Sheet(_) => {
            <crate::builtins::arguments::Coordinates as crate::interp::FromValue>::convert(value).ok().map(|c| c.0)
        }
        _ => value.as_items().map(<[Value]>::to_vec),
    };
    if let (Some(x), Some(y)) = (spread(a), spread(b)) {
        return all_close(&x, &y);
    }
    match (a, b) {
        (Value::Matrix(x), Value::Matrix(y)) => {
            Ok(x.entries.rows() == y.entries.rows() && all_close(x.entries.entries(), y.entries.entries())?)
        }
        (Value::Fraction(f), other) | (other, Value::Fraction(f))
            if other.is_scalar() && !matches!(other, Value::Series(_) | Value::Graded(_)) =>
        {
            // Compared as p*s and q*r, with monic denominators.
            let monic = |value: &Value| match value {
                Value::Fraction(f) => {
                    let [p, q] = f.value.polynomials();
                    let unit = q.coefficients()[0].inverse().unwrap_or_else(Number::one);
                    [p, q].map(|g| Value::polynomial(&f.ring, g.scaled(&unit)))
                }
                _ => [value.clone(), Value::Int(1)],
            };
            let ([p, q], [r, s]) = (monic(&Value::Fraction(f.clone())), monic(other));
            are_close(&arithmetic::multiply(&p, &s)?, &arithmetic::multiply(&r, &q)?, tolerance)
        }
        _ if a.is_scalar() && b.is_scalar() => {
            // Term by term, each relative to its own size.
            let (difference, total) = (arithmetic::subtract(a, b)?, arithmetic::add(a, b)?);
            Ok(match (difference.home(), terms_of(&difference).zip(terms_of(&total))) {
                (Some(Home::Polynomials(_)), Some((f, g))) => (0..f.len()).all(|k| {
                    small(&f.coefficients()[k], f64::NEG_INFINITY)
                        || small(&f.coefficients()[k], g.coefficient_of(&f.term(k)).magnitude() - 1.0)
                }),
                _ => difference
                    .as_number()
                    .zip(total.as_number())
                    .is_some_and(|(d, total)| small(&d, total.magnitude() - 1.0)),
            })
        }
        _ => compare::equal(a, b),
    }
}
