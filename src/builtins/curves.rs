//! The branches of curves.

use super::arguments::{Precision, Variable, Weight};
use crate::branches::{Branch, BranchOptions, branches};
use crate::homotopy::Root;
use crate::interp::{Named, Ring, SystemArgument, Value, fail};
use crate::newton::Expansion;
use crate::number::{Exponent, IBig};
use std::rc::Rc;

builtins! { cx;
    /// The branches over x = 0 of the curves on which x, the first variable, is not constant, sorted by
    /// tropism. Each is a series in a local parameter t for each variable, with float coefficients and
    /// x = t^e. Their winding numbers are checked against the number of points on a generic plane, and a
    /// warning says if any may be missing.
    "branches": "R = QQ[x, y]; branches(y^2 - x - x^2, Order => 4)" => "{{x => t^2, y => t + 0.5*t^3 + O(t^4)}}", [
        /// The series are right at least up to `O(t^Order)`.
        Order => order: Exponent = "8",
        /// The variable to take in the place of the first.
        Variable => variable: Option<Variable> = "null",
        /// Only the branches whose tropism points this way. The count is then not checked.
        Tropism => tropism: Option<Weight> = "null",
        /// Permutations of the variables that fix the system, for its prevariety. By default they are detected.
        Symmetry => symmetries: Option<Vec<Vec<usize>>> = "null",
        /// The bits of the coefficients.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument) => {
            let (system, n) = (f.numerical()?, f.system.variables);
            let parameter = variable.map_or(Ok(0), |x| x.position_in(&f.ring))?;
            let tropism = tropism.map(|v| v.of_length(n)).transpose()?;
            if n == 0 {
                return Err(fail("the ring has no variable").argument(0));
            } else if tropism.as_ref().is_some_and(|v| v[parameter] <= IBig::ZERO) {
                return Err(fail(format!("the entry of a tropism for {} must be positive", f.ring.names[parameter])));
            }
            let symmetric = super::symmetry::checked(symmetries, system)?.is_none_or(|group| !group.is_empty());
            let options = BranchOptions { parameter, symmetric, order, precision: precision.0, tropism, seed: cx.seed };
            let (found, doubts) = branches(system, &options);
            doubts.iter().for_each(|doubt| cx.warn(doubt.to_string()));
            found.into_iter().map(|value| Rc::new(Named { names: f.ring.names.clone(), value })).collect::<Vec<_>>()
        },
    }
    /// The series of a branch, one for each variable. Where the terms solve the system as they stand, there
    /// is no `O` term. Their `t` is also the `t` of any ring that has one.
    "series": "R = QQ[x, y]; series first branches(x*y - 2)" => "{t, 2*t^-1}", [] {
        (branch: Rc<Named<Branch>>) => coordinates(&branch.value),
    }
    /// The valuations of the series of a branch; `infinity` for a coordinate that is 0. For a path that diverged,
    /// those of its parameter and its coordinates.
    "tropism": "R = QQ[x, y]; tropism first branches(y^2 - x^3)" => "{2, 3}", [] {
        (branch: Rc<Named<Branch>>) => {
            branch.value.tropism.iter().map(|v| v.map_or(Value::Infinity { negative: false }, Value::Int)).collect::<Vec<_>>()
        },
        (point: Rc<Root>) => point.tropism.clone().ok_or_else(|| fail("no tropism is known for this point").argument(0))?,
    }
    /// The e in x = t^e of a branch, or how often the paths to a solution wind round it.
    "windingNumber": "R = QQ[x, y]; windingNumber first branches(y^2 - x^3)" => "2", [] {
        (branch: Rc<Named<Branch>>) => branch.value.winding_number,
        (point: Rc<Root>) => point.winding_number,
    }
}

pub fn coordinates(branch: &Branch) -> Vec<Value> {
    let value = |coordinate: &Expansion| match coordinate {
        Expansion::Whole(f) => Value::polynomial(&Ring::parameter(), f.clone()),
        Expansion::Truncated(series) => Value::series(&Ring::parameter(), 0, series.clone()),
    };
    branch.coordinates.iter().map(value).collect()
}
