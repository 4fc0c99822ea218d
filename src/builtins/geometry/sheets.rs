//! Series of surfaces and larger components.

use super::curve_problem::options;
use super::curves::warned;
use super::solutions::{check_reachable, unreached};
use crate::builtins::arguments::{Coordinates, Precision, Weight, complex_numbers};
use crate::curves::BranchOptions;
use crate::interp::{Interp, Named, Outcome, Ring, SystemArgument, Value, fail};
use crate::number::Exponent;
use crate::solve::{Evidence, Members, Provenance};
use crate::surfaces::{Sheet, SheetDoubt, SheetList, sheets};
use std::rc::Rc;

builtins! { cx;
    /// Series in d parameters of the components of dimension d: each monomial component once, each expansion
    /// as power series in the first d variables, and those along the other cones of the prevariety. A component that has none of
    /// these is expanded from its singular roots. `evidence` says how it is known that each has a sheet, and a warning says if one may not.
    "sheets": "R = QQ[x, y, z]; first sheets(z*(1 - x) - 1 - y, 2, Order => 2)"
        => "{x => t_0, y => t_1, z => 1 + t_0 + t_1 + O({t_0, t_1}, 2)}", [
        /// The terms of total degree below this are given, once the leading monomial is taken out.
        Order => order: Exponent = "4",
        /// As for `branches`.
        Exact => exact: Option<bool> = "null",
        /// As for `solveSystem`.
        Evidence => evidence: Option<Evidence> = "null",
        /// Permutations of the variables that fix the system. By default they are detected, and `{}` uses none.
        Symmetry => symmetries: Option<Vec<Vec<usize>>> = "null",
        /// The bits of float coefficients.
        Precision => precision: Precision = "53",
    ] {
        (f: SystemArgument, dimension: i64) => {
            let n = f.system.variables;
            let dimension = usize::try_from(dimension).ok().filter(|&d| d <= n);
            let dimension = dimension.ok_or_else(|| fail(format!("the dimension must be between 0 and {n}, the number of variables")).argument(1))?;
            if order < 1.into() {
                return Err(fail("the order must be at least 1"));
            }
            let symmetric = super::symmetry::checked(symmetries, &f.system)?.is_none_or(|group| !group.is_empty());
            let options = BranchOptions { order, symmetric, evidence, precision: precision.0, ..options(cx, &f, exact)? };
            check_reachable(f.numerical()?, evidence)?;
            let list = sheets(f.numerical()?, dimension, &options);
            if let Some(wanted) = evidence.filter(|&wanted| wanted > list.evidence) {
                return Err(unreached(wanted, shortfall(&list)));
            }
            listed(cx, list, &f.ring)
        },
    }
    /// The set `x_j = c_j * prod t_i^(V_(i,j))` as a sheet in standard form, so that equal sets are `==`.
    "monomialSheet": "monomialSheet({2, 12}, {{2, 4}})" => "{x_0 => t_0, x_1 => 3*t_0^2}", [] {
        (c: Coordinates, directions: Vec<Weight>) => {
            let c = crate::builtins::arguments::numbers(&c, c.0.len()).map_err(|fault| fault.argument(0))?;
            let directions = directions.into_iter().map(|v| v.of_length(c.len())).collect::<Outcome<Vec<_>>>().map_err(|fault| fault.argument(1))?;
            let mut value = Sheet::monomial(&complex_numbers(&c)?, &directions);
            value.evidence = if value.is_exact() { Evidence::Proved } else { Evidence::Numerical };
            Rc::new(Named { names: (0..c.len()).map(|j| format!("x_{j}")).collect(), value })
        },
    }
    /// The distinct images of a sheet under the group that some permutations generate, starting with itself.
    "orbit": "#orbit(backelin 9, symmetryGroup cyclic 9)" => "6", [] {
        (sheet: Rc<Named<Sheet>>, group: Vec<Vec<usize>>) => {
            group.iter().try_for_each(|g| super::symmetry::check_permutation(g, sheet.names.len())).map_err(|fault| fault.argument(1))?;
            let (mut found, mut next) = (vec![sheet.value.clone()], 0);
            while let Some(current) = found.get(next).cloned() {
                for image in group.iter().map(|g| current.permuted(g)) {
                    crate::job::poll();
                    if !found.iter().any(|known| known.equals(&image)) {
                        found.push(image);
                    }
                }
                next += 1;
            }
            found.into_iter().map(|value| Rc::new(Named { names: sheet.names.clone(), value })).collect::<Vec<_>>()
        },
    }
}

/// The list, after a warning for each doubt about it.
pub fn listed(cx: &mut Interp, list: SheetList, ring: &Ring) -> Value {
    let is_doubtful = list.doubts.iter().any(SheetDoubt::concerns_the_list);
    let provenance =
        Provenance { evidence: list.evidence, is_doubtful, members: Members::Sheets, length: list.sheets.len() };
    let sheets = warned(cx, (list.sheets, list.doubts));
    cx.sheet_list(sheets, &ring.names, provenance)
}

/// Why a list has no better evidence than it has.
fn shortfall(list: &SheetList) -> String {
    match list.doubts.iter().find(|doubt| doubt.concerns_the_list()) {
        Some(doubt) => doubt.to_string(),
        None if list.evidence == Evidence::Probable => "the components are found modulo random primes".into(),
        None if list.sheets.iter().all(Sheet::is_exact) => "the components are known only from floats".into(),
        None => "some coefficients are floats, which `Exact => true` avoids".into(),
    }
}
