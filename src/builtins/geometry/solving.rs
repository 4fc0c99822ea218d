//! Isolated solutions.

use super::paths::{Endgames, with_endgames};
use crate::builtins::arguments::numbers;
use crate::builtins::arguments::{Coordinates, Precision, Text};
use crate::builtins::language::long_runs::checkpointed;
use crate::homotopy::Path;
use crate::interp::{Interp, SystemArgument, Value, count, fail};
use crate::number::Field;
use crate::solve::{Root, SolveOptions, Status, refine_root, solve};
use std::rc::Rc;

builtins! { cx;
    /// Each isolated complex solution once, as a sorted list of points, by homotopy continuation. There
    /// may be more equations than variables. Failed paths and solutions that are not isolated bring a warning.
    "solveSystem": "R = QQ[x, y]; solveSystem {x^2 - 1, y - 2*x}" => "{{-1, -2}, {1, 2}}", [
        /// Whether to keep only the solutions with no zero coordinate.
        Torus => torus: bool = "false",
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
        (f: SystemArgument) => {
            let system = f.numerical()?;
            let symmetries = super::symmetry::checked(symmetries, system)?;
            let options = SolveOptions { torus, precision: precision.0, singular: true, symmetries, seed: cx.seed };
            let solutions = checkpointed(cx, checkpoint, "solveSystem", system, |cx| {
                with_endgames(cx, endgames, |endgame| solve(system, &options, endgame))
            })?;
            if solutions.underdetermined {
                cx.warn("no solution is isolated, since the equations are too few or leave out a variable");
            }
            if solutions.positive_dimensional {
                cx.warn("the system also has curves or surfaces of solutions, whose points are not listed");
            }
            if solutions.failed_paths > 0 {
                cx.warn(format!("{} of {} failed, so solutions may be missing", solutions.failed_paths, count(solutions.paths, "path")));
            }
            if solutions.undecided > 0 {
                cx.warn(format!("{} could not be shown to be isolated, and may be missing", count(solutions.undecided, "singular point")));
            }
            points(cx, solutions.roots, &f.ring.names, precision.0)
        },
    }
    /// The isolated solution near a point, to a precision: by Newton's method, or by deflation if it is singular.
    "refine": "R = QQ[x]; refine({(x^2 - 2)^2}, {1.41421356}, Precision => 80)" => "{1.41421356237309504880169p80}", [
        /// The bits of the result.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument, point: Coordinates) => {
            let point = numbers(&point, f.system.variables).map_err(|fault| fault.argument(1))?;
            let root = refine_root(f.numerical()?, &point, precision.0, cx.seed);
            points(cx, vec![root.ok_or_else(|| fail("the point is near no isolated solution").argument(1))?], &f.ring.names, precision.0).pop()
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
    /// `Regular` or `Singular`; for the end of a path also `AtInfinity` or `Failed`.
    "status": "R = QQ[x]; (solveSystem {x^2*(x - 1)}) / status" => "{Singular, Regular}", [] {
        (point: Rc<Root>) => Value::symbol(format!("{:?}", point.status)),
    }
    /// The largest value of an equation at a solution before it was rounded, relative to the sizes of its terms.
    "residual": "all(solveSystem cyclic 3, p -> residual p < 1e-15)" => "true", [] {
        (point: Rc<Root>) => point.residual,
    }
    /// An estimate of how much a relative change of the coefficients moves a solution; `infinity` if it is singular.
    "conditionNumber": "all(solveSystem cyclic 3, p -> conditionNumber p < 100)" => "true", [] {
        (point: Rc<Root>) => point.condition,
    }
    /// The points whose imaginary parts are small, each relative to the size of its coordinate.
    "realPoints": "#realPoints solveSystem cyclic 5" => "10", [
        /// The largest imaginary part.
        Tolerance => tolerance: f64 = "1e-8",
    ] {
        (points: Vec<Rc<Root>>) => {
            let is_real = |point: &Rc<Root>| point.coordinates.iter().all(|z| z.parts().1.magnitude() <= tolerance.log2() + z.magnitude());
            points.into_iter().filter(|point| matches!(point.status, Status::Regular | Status::Singular) && is_real(point)).collect::<Vec<_>>()
        },
    }
}

/// The roots as values, with a warning if some are less precise than was asked.
pub fn points(cx: &mut Interp, roots: Vec<Root>, names: &[String], bits: usize) -> Vec<Rc<Root>> {
    let imprecise = roots.iter().filter(|root| root.imprecise).count();
    if imprecise > 0 {
        cx.warn(format!("precision ran out: {} did not reach {bits} bits", count(imprecise, "point")));
    }
    let names: std::sync::Arc<[String]> = names.into();
    roots.into_iter().map(|root| Rc::new(Root { names: names.clone(), ..root })).collect()
}
