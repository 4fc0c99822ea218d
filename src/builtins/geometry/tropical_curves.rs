//! Tropical curves and tropical bases.

use super::curves::warned;
use super::varieties::without_multiplicities;
use crate::builtins::algebra::ideals::Generated;
use crate::builtins::arguments::Symbol;
use crate::curves::BranchOptions;
use crate::interp::{Ideal, SystemArgument, Value, fail, ideal::cleared};
use crate::polyhedral::{Fan, PolyhedralComplex};
use crate::tropical::curve::{self, TropicalCurve};
use std::rc::Rc;

builtins! { cx;
    /// The tropical variety of the curves outside the coordinate hyperplanes: its `tropisms`, `multiplicities`
    /// and `degree`. A warning says if it is not balanced.
    "tropicalCurve": "R = QQ[x, y]; tropicalCurve(x^2 + y + 1)"
        => "TropicalCurve{tropisms => {{-1, -2}, {0, 1}, {1, 0}}, multiplicities => {1, 2, 1}, degree => 2}", [
        /// `Branches` takes those over 0 and infinity of each variable. `Groebner` is exact, by a tropical basis.
        Strategy => strategy: Symbol = "Branches",
        /// Permutations of the variables that fix the system. By default they are detected, and `{}` uses none.
        Symmetry => symmetries: Option<Vec<Vec<usize>>> = "null",
    ] {
        (f: SystemArgument) => {
            let symmetric = super::symmetry::checked(symmetries, &f.system)?.is_none_or(|group| !group.is_empty());
            Rc::new(if strategy.choose(&[("Branches", false), ("Groebner", true)])? {
                let ideal = Generated(Ideal::new(&f.ring, f.system.equations)).in_torus()?;
                curve::from_basis(&ideal, cx.seed).map_err(|error| fail(error.to_string()).argument(0))?
            } else {
                let options = BranchOptions { symmetric, ..BranchOptions::new(cx.seed) };
                warned(cx, curve::from_branches(f.numerical()?, &options))
            })
        },
    }
    /// The primitive rays of a tropical curve, sorted. For a sheet, the exponents of each parameter in the leading monomials.
    "tropisms": "R = QQ[x, y]; tropisms tropicalCurve(y^2 - x^3)" => "{{-2, -3}, {2, 3}}", [] {
        (sheet: Rc<crate::interp::Named<crate::surfaces::Sheet>>) => sheet.value.tropisms().iter().map(|v| Value::valuations(v)).collect::<Vec<_>>(),
        (curve: Rc<TropicalCurve>) => curve.0.keys().cloned().collect::<Vec<_>>(),
    }
    /// The multiplicities of the rays of a tropical curve, in the order of `tropisms`; or of a tropical variety, in the
    /// order of `maxCones`.
    "multiplicities": "R = QQ[x, y]; multiplicities tropicalCurve(y^2 - 2*x^2)" => "{2, 2}", [] {
        (curve: Rc<TropicalCurve>) => curve.0.values().cloned().collect::<Vec<_>>(),
        (fan: Rc<Fan>) => fan.multiplicities().ok_or_else(without_multiplicities)?,
        (complex: Rc<PolyhedralComplex>) => complex.multiplicities().ok_or_else(without_multiplicities)?,
    }
    /// The generators of the ideal of a curve, and as many witness polynomials as it takes to make their
    /// prevariety the tropical variety.
    "tropicalBasis": "R = QQ[x, y, z]; pretropisms tropicalBasis ideal(x + y + z + 1, x + y + 2*z)"
        => "{{-1, -1, 0}, {0, 1, 0}, {1, 0, 0}}", [] {
        (ideal: Generated) => {
            let (ring, generators) = (&ideal.0.ring, ideal.in_torus()?);
            let basis = curve::tropical_basis(&generators, cx.seed).map_err(|error| fail(error.to_string()).argument(0))?;
            let given = generators.essential().equations.len();
            let element = |(k, g): (usize, &_)| Value::polynomial(ring, if k < given { Clone::clone(g) } else { cleared(g, ring) });
            basis.equations.iter().enumerate().map(element).collect::<Vec<_>>()
        },
    }
}
