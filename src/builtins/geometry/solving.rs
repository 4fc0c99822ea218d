//! Isolated solutions.

use super::equations::RationalSystem;
use super::paths::{Endgames, with_endgames};
use super::solutions::{as_typed, check_reachable, listed, named};
use crate::builtins::arguments::{Coordinates, Precision, Text, check_length, numbers};
use crate::builtins::language::floats::Norm;
use crate::builtins::language::long_runs::checkpointed;
use crate::homotopy::Path;
use crate::interp::substitute::Substitution;
use crate::interp::{Fault, FromValue, Interp, Outcome, SystemArgument, Value, conversions, count, fail};
use crate::number::{Field, Number};
use crate::solve::{Evidence, Root, SolveOptions, Status, count_solutions, refine_guess, solve};
use std::rc::Rc;

builtins! { cx;
    /// Each isolated complex solution once, as a sorted list of points, by homotopy continuation. There
    /// may be more equations than variables, and rational functions among them. For exact input the list is checked against a bound or an exact count, and
    /// `evidence` says how. A check that was not made brings a warning, and so do solutions that are not isolated.
    "solveSystem": "R = QQ[x, y]; solveSystem {x^2 - 1, y - 2*x}" => "{{-1, -2}, {1, 2}}", [
        /// Whether to keep only the solutions with no zero coordinate.
        Torus => torus: bool = "false",
        /// Whether to keep only the real solutions. For exact input that is decided by proof.
        Real => real: bool = "false",
        /// `Proved` or `Probable` works until that is reached, or stops with an error that says why it cannot be.
        /// `Numerical` waives the checks and the warning about them.
        Evidence => evidence: Option<Evidence> = "null",
        /// The bits of the result.
        Precision => precision: Precision = "53",
        /// Permutations of the variables that fix the system, each a list counted from 0. By default they are
        /// detected, and `{}` uses none. They save paths where the start system has them too.
        Symmetry => symmetries: Option<Vec<Vec<usize>>> = "null",
        /// A function from a path near its end to a point or null, or a list of them to try in turn.
        Endgame => endgames: Option<Endgames> = "null",
        /// A file in which to save the progress, and from which to resume.
        Checkpoint => checkpoint: Option<Text> = "null",
    ] {
        (f: RationalSystem) => {
            let system = &f.cleared()?;
            if f.has_fractions() && (endgames.is_some() || symmetries.as_ref().is_some_and(|given| !given.is_empty())) {
                return Err(fail("`Symmetry` and `Endgame` need polynomials").hint("`numerator` clears a denominator").argument(0));
            }
            let symmetries = super::symmetry::checked(symmetries, system)?;
            let exact = as_typed(system);
            let typed = (exact.precision() != system.precision()).then(|| system.clone());
            let options = SolveOptions { torus, real, symmetries, evidence, typed, ..SolveOptions::checked(precision.0, cx.seed) };
            check_reachable(&exact, evidence)?;
            let mut solutions = checkpointed(cx, checkpoint, "solveSystem", system, |cx| {
                with_endgames(cx, endgames, |endgame| solve(&exact, &options, endgame))
            })?;
            f.shorten(&mut solutions.roots);
            listed(cx, solutions, &f.numerators.ring.names, &options)?
        },
    }
    /// The number of isolated solutions of an exact system, with multiplicity, from a Gröbner basis modulo random primes.
    "countSolutions": "R = QQ[x, y]; countSolutions {x^2*(x - 1), y^2 - x}" => "6", [
        /// Whether to count only the solutions with no zero coordinate.
        Torus => torus: bool = "false",
    ] {
        (f: RationalSystem) => {
            let system = as_typed(&f.cleared()?);
            if system.precision().is_some() {
                let fault = fail("this needs exact coefficients, or decimals that are short");
                return Err(fault.hint("`lift(c, QQ)` makes a float a fraction").argument(0));
            }
            count_solutions(&system, torus)
        },
    }
    /// How it is known that the list that a point, a branch, a sheet or a component came in is right and complete: `Proved` by exact or ball arithmetic, `Probable` if a
    /// count was made modulo random primes, or `Numerical` if it rests on floats. For a list, the weakest.
    "evidence": "R = QQ[x, y]; (evidence solveSystem {x^2 - 2, y - x}, evidence solveSystem {x^2, y - x})" => "(Proved,Probable)", [] {
        (x: Value) => evidence_of(cx, &x).map_err(|fault| fault.argument(0))?,
    }
    /// The isolated solution near a point, to a precision: by Newton's method, or by deflation if it is singular. For a
    /// list of points, that of each; one that is near no solution becomes `Failed`, with a warning.
    "refine": "R = QQ[x]; refine({(x^2 - 2)^2}, {1.41421356}, Precision => 80)" => "{1.41421356237309504880169p80}", [
        /// The bits of the result.
        Precision => precision: Precision = "53",
        /// Macaulay2's name for `Precision`.
        Bits => bits: Option<Precision> = "null",
        /// The largest relative error, if that asks for more bits.
        ErrorTolerance => tolerance: Option<Tolerance> = "null",
    ] {
        (f: SystemArgument, points: Vec<Coordinates>) => {
            let (system, bits) = (as_typed(f.numerical()?), bits_for(bits.unwrap_or(precision), tolerance));
            let mut roots = Vec::new();
            for point in &points {
                // A path that diverged or failed has no coordinates.
                let start = (!point.0.is_empty()).then(|| start_point(point, &f)).transpose()?;
                let root = start.and_then(|start| refine_guess(&system, &start, bits, cx.seed));
                roots.push(root.unwrap_or_else(|| Root::without_point(Status::Failed)));
            }
            let failed = roots.iter().filter(|root| root.status == Status::Failed).count();
            if failed > 0 {
                cx.warn(format!("{failed} of {} could not be refined, being near no isolated solution", count(roots.len(), "point")));
            }
            named(cx, roots, &f.ring.names, bits).into_iter().map(Rc::new).collect::<Vec<_>>()
        },
        (f: SystemArgument, point: Coordinates) => {
            let bits = bits_for(bits.unwrap_or(precision), tolerance);
            let root = refine_guess(&as_typed(f.numerical()?), &start_point(&point, &f)?, bits, cx.seed);
            named(cx, vec![root.ok_or_else(|| fail("the point is near no isolated solution").argument(1))?], &f.ring.names, bits).pop().map(Rc::new)
        },
    }
    /// The coordinates of a point or a path, without the parameter. A path that diverged or failed has none. For a
    /// representation, the polynomials v.
    "coordinates": "R = QQ[x]; coordinates first solveSystem {x^2 + 1}" => "{-ii}", [] {
        (point: Rc<Root>) => point.coordinates.clone(),
        (path: Rc<Path>) => path.coordinates(),
        (r: Rc<crate::interp::Representation>) => r.coordinates(),
    }
    /// The multiplicity of a solution; after `trackPaths`, how many of the paths end there. That of a branch or a witness set is that of its component.
    "multiplicity": "R = QQ[x]; (solveSystem {x^2*(x - 1)}) / multiplicity" => "{2, 1}", [] {
        (point: Rc<Root>) => point.multiplicity,
        (branch: Rc<crate::interp::Named<crate::curves::Branch>>) => branch.value.multiplicity,
        (set: std::sync::Arc<crate::witness::WitnessSet>) => set.stratum.multiplicity,
    }
    /// `Regular` or `Singular`; for the end of a path also `AtInfinity` or `Failed`. That of a bare `point` is null.
    "status": "R = QQ[x]; (solveSystem {x^2*(x - 1)}) / status" => "{Singular, Regular}", [] {
        (point: Rc<Root>) => (!point.is_unexamined).then(|| Value::symbol(format!("{:?}", point.status))),
    }
    /// The largest value of an equation at a solution before it was rounded, relative to the sizes of its terms.
    /// With a system first, the norm of its values at any point.
    "residual": "all(solveSystem cyclic 3, p -> residual p < 1e-15)" => "true", [
        /// With a system: the p of the p-norm, by default 2.
        Norm => norm: Option<Norm> = "null",
    ] {
        (point: Rc<Root>) => match norm {
            None if !point.is_unexamined => point.residual,
            _ => return Err(fail("this needs the system too").hint("write `residual(F, p)`")),
        },
        (f: SystemArgument, point: Coordinates) => {
            check_length(point.0.len(), f.system.variables).map_err(|fault| fault.argument(1))?;
            let mut substitution = Substitution::new(&point.0);
            let values = f.system.equations.iter().map(|g| substitution.polynomial(g)).collect::<Outcome<_>>()?;
            norm.map_or_else(|| Norm::convert(&Value::Int(2)), Ok)?.of(&Value::list(values))?
        },
    }
    /// An estimate of how much a relative change of the coefficients moves a solution; `infinity` if it is singular. That of a bare `point` is null.
    "conditionNumber": "all(solveSystem cyclic 3, p -> conditionNumber p < 100)" => "true", [] {
        (point: Rc<Root>) => (!point.is_unexamined || point.condition.is_finite()).then_some(point.condition),
    }
    /// The real points: by proof where a checked solve gave them, and else those whose imaginary parts are at most
    /// 1e-8 of their coordinates.
    "realPoints": "#realPoints solveSystem cyclic 5" => "10", [
        /// The largest imaginary part, relative to its coordinate. With it, proofs are not asked.
        Tolerance => tolerance: Option<f64> = "null",
    ] {
        (points: Vec<Rc<Root>>) => {
            let is_real = |point: &Rc<Root>| tolerance.map_or_else(|| point.is_real(), |tolerance| point.looks_real(tolerance));
            points.into_iter().filter(is_real).collect::<Vec<_>>()
        },
    }
}

/// A positive bound, as the bits that meet it.
struct Tolerance(usize);

conversions! {
    Tolerance, "RR", "a positive number", |value| {
        let bound = value.as_number().filter(|x| x.domain().is_real() && x.compare(&Number::zero()).is_gt()).ok_or(None)?;
        let bits = (1.0 - bound.magnitude()).ceil().max(0.0);
        crate::job::limits::PRECISION.check(bits);
        Ok(Tolerance(bits as usize))
    };
}

fn bits_for(precision: Precision, tolerance: Option<Tolerance>) -> usize {
    precision.0.max(tolerance.map_or(0, |tolerance| tolerance.0))
}

fn start_point(point: &Coordinates, f: &SystemArgument) -> Outcome<Vec<Number>> {
    numbers(point, f.system.variables).map_err(|fault| fault.argument(1))
}

fn evidence_of(cx: &Interp, value: &Value) -> Outcome<Evidence> {
    crate::job::stack::check();
    match (value, value.as_items()) {
        (Value::Point(point), _) => Ok(point.evidence()),
        (Value::Branch(branch), _) => Ok(branch.value.evidence()),
        (Value::Sheet(sheet), _) => Ok(sheet.value.evidence),
        (Value::WitnessSet(set), _) => Ok(set.evidence),
        (Value::Decomposition(variety), _) => Ok(variety.evidence),
        (_, Some([])) => Ok(cx.provenance(value).map_or(Evidence::Numerical, |provenance| provenance.evidence)),
        (_, Some(items)) => {
            items.iter().try_fold(Evidence::Proved, |weakest, item| Ok(weakest.min(evidence_of(cx, item)?)))
        }
        (_, None) => Err(Fault::expected("a point, a branch, a sheet, a witness set or a list of them", value)),
    }
}
