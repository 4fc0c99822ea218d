//! Isolated solutions.

use super::arguments::Precision;
use crate::homotopy::{Root, SolveOptions, solve};
use crate::interp::{SystemArgument, Value, count};
use std::rc::Rc;

builtins! { cx;
    /// Each isolated complex solution once, as a sorted list of points, by the polyhedral homotopy. There
    /// may be more equations than variables. Failed paths and solutions that are not isolated bring a warning.
    "solveSystem": "R = QQ[x, y]; solveSystem {x^2 - 1, y - 2*x}" => "{{-1, -2}, {1, 2}}", [
        /// Whether to keep only the solutions with no zero coordinate.
        Torus => torus: bool = "false",
        /// The bits of the result.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument) => {
            let solutions = solve(f.numerical()?, &SolveOptions { torus, precision: precision.0, singular: true, seed: cx.seed });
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
            if solutions.imprecise > 0 {
                cx.warn(format!("precision ran out: {} did not reach {} bits", count(solutions.imprecise, "solution"), precision.0));
            }
            solutions.roots.into_iter().map(Rc::new).collect::<Vec<_>>()
        },
    }
    /// The coordinates of a point.
    "coordinates": "R = QQ[x]; coordinates first solveSystem {x^2 + 1}" => "{-ii}", [] {
        (point: Rc<Root>) => point.coordinates.clone(),
    }
    /// The multiplicity of a solution. That of a branch is 1, since only reduced curves are found.
    "multiplicity": "R = QQ[x]; (solveSystem {x^2*(x - 1)}) / multiplicity" => "{2, 1}", [] {
        (point: Rc<Root>) => point.multiplicity,
        (_branch: Rc<crate::interp::Named<crate::branches::Branch>>) => 1usize,
    }
    /// `Regular` or `Singular`.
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
    /// The points whose imaginary parts are small, relative to their size if that is above 1.
    "realPoints": "#realPoints solveSystem cyclic 5" => "10", [
        /// The largest imaginary part.
        Tolerance => tolerance: f64 = "1e-8",
    ] {
        (points: Vec<Rc<Root>>) => {
            use crate::number::Field;
            let is_real = |point: &Rc<Root>| point.coordinates.iter().all(|z| z.parts().1.magnitude() <= tolerance.log2() + z.magnitude().max(0.0));
            points.into_iter().filter(is_real).collect::<Vec<_>>()
        },
    }
}
