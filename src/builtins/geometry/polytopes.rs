//! Polytopes and mixed cells.

use crate::builtins::arguments::Poly;
use crate::builtins::arguments::Text;
use crate::builtins::language::long_runs::checkpointed;
use crate::interp::{IntoValue, Outcome, SystemArgument, Table, TableKind, Value, arithmetic, fail, matrix};
use crate::linalg::Matrix;
use crate::number::{Exponent, IBig, Number, RBig};
use crate::polyhedral::{
    MixedCell, Polytope, Support, cayley_embedding, mixed_subdivision, mixed_volume, outer_points,
};
use std::rc::Rc;

builtins! { cx;
    /// The convex hull of the exponents of a polynomial. `P + Q` is the Minkowski sum.
    "newtonPolytope": "R = QQ[x, y]; fVector newtonPolytope(1 + x + y + x*y)" => "{4, 4, 1}", [] {
        (f: Poly) => Rc::new(Polytope::new(f.ring.len(), &f.value.support(), f.value.denominator())),
    }
    /// The Minkowski sum of two polytopes.
    "minkowskiSum": "R = QQ[x, y]; volume minkowskiSum(newtonPolytope(1 + x), newtonPolytope(1 + y^3))" => "3", [] {
        (p: Rc<Polytope>, q: Rc<Polytope>) => arithmetic::add(&p.into_value(), &q.into_value())?,
    }
    /// The Cayley polytope: the Newton polytopes over the vertices of a simplex, the first over the origin.
    "cayleyEmbedding": "R = QQ[x]; vertices cayleyEmbedding {1 + x, 1 + x^2}" => "matrix {{0, 0, 1, 2}, {0, 1, 0, 1}}", [] {
        (f: SystemArgument) => {
            let (supports, denominator) = supports(&f);
            let ambient = f.system.variables + supports.len().saturating_sub(1);
            Rc::new(Polytope::new(ambient, &cayley_embedding(&supports, denominator), denominator))
        },
    }
    /// The vertices of a polytope as the columns of a matrix, sorted.
    "vertices": "R = QQ[x, y]; vertices newtonPolytope((1 + x)^2 + y)" => "matrix {{0, 0, 2}, {0, 1, 0}}", [] {
        (p: Rc<Polytope>) => {
            let columns = Matrix::from_rows(p.ambient_dimension(), &p.vertices());
            matrix::from_entries(columns.transposed().map(|x| Number::from(x.clone()).into()))?
        },
    }
    /// The faces of a polytope of one codimension, as in Macaulay2, each as the positions of its vertices.
    "faces": "R = QQ[x, y]; faces(1, newtonPolytope(1 + x + y))" => "{{0, 1}, {0, 2}, {1, 2}}", [] {
        (codimension: usize, p: Rc<Polytope>) => p.faces().into_iter().nth_back(codimension).unwrap_or_default(),
    }
    /// The Euclidean volume of a polytope, or the volume of a mixed cell. A flat polytope is measured in the
    /// lattice of its own subspace.
    "volume": "R = QQ[x, y, z]; volume newtonPolytope(1 + x + y + z)" => "1/6", [] {
        (p: Rc<Polytope>) => Number::from(p.volume()),
        (cell: Rc<Table>) => crate::interp::index::entry(&Value::Table(cell), &Value::symbol("volume")).map_err(|fault| fault.argument(0))?,
    }
    /// The fan of the inner normals of a polytope.
    "normalFan": "R = QQ[x, y]; fVector normalFan newtonPolytope(1 + x + y)" => "{1, 3, 3}", [] {
        (p: Rc<Polytope>) => Rc::new(p.normal_fan()),
    }
    /// The mixed volume of the supports of a square system as they are, with no origin added: the
    /// number of its roots in the torus if the coefficients are generic.
    "mixedVolume": "mixedVolume cyclic 5" => "70", [
        /// A file in which to save the progress, and from which to resume.
        Checkpoint => checkpoint: Option<Text> = "null",
    ] {
        (f: SystemArgument) => {
            f.require_square()?;
            let (supports, denominator) = supports(&f);
            let volume = |cx: &mut crate::interp::Interp| Ok(if supports.iter().any(Vec::is_empty) { IBig::ZERO } else { mixed_volume(&supports, cx.seed) });
            scaled(checkpointed(cx, checkpoint, "mixedVolume", &f.system, volume)?, denominator, &f)
        },
    }
    /// The mixed cells of a square system for random heights. Each is a hash table with `edges`, two exponents
    /// of each polynomial, and its `volume`. The volumes add up to the mixed volume.
    "mixedCells": "R = QQ[x, y]; (first mixedCells {1 + x^2, x + y^3}).edges" => "{{{0, 0}, {2, 0}}, {{0, 3}, {1, 0}}}", [] {
        (f: SystemArgument) => mixed_cells(&f, cx.seed)?,
    }
}

/// The supports over one denominator.
fn supports(f: &SystemArgument) -> (Vec<Support>, i64) {
    let lcm = |common: i64, g: &crate::poly::Polynomial| {
        let common = num_integer::lcm(common, g.denominator());
        crate::job::limits::DENOMINATOR.check(common as f64);
        common
    };
    let denominator = f.system.equations.iter().fold(1, lcm);
    let support = |g: &crate::poly::Polynomial| {
        g.terms().map(|(e, _)| e.iter().map(|x| x * (denominator / g.denominator())).collect()).collect()
    };
    (f.system.equations.iter().map(support).collect(), denominator)
}

fn scaled(volume: IBig, denominator: i64, f: &SystemArgument) -> Number {
    Number::from(RBig::from_parts_signed(volume, IBig::from(denominator).pow(f.system.variables))).simplified()
}

fn mixed_cells(f: &SystemArgument, seed: crate::job::Seed) -> Outcome<Vec<Rc<Table>>> {
    f.require_square()?;
    let (supports, denominator) = supports(f);
    if let Some(k) = supports.iter().position(Vec::is_empty) {
        return Err(fail(format!("equation {k} is zero, and has no Newton polytope")).argument(0));
    }
    let supports: Vec<Support> = supports.iter().map(|support| outer_points(support)).collect();
    let table = |cell: MixedCell| {
        let point =
            |i: usize, k: usize| supports[i][k].iter().map(|&e| Exponent::new(e, denominator)).collect::<Vec<_>>();
        let edges: Vec<_> =
            cell.edges.iter().enumerate().map(|(i, &[a, b])| vec![point(i, a.min(b)), point(i, a.max(b))]).collect();
        let volume = scaled(cell.volume, denominator, f);
        Table::new(
            TableKind::Hash,
            [(Value::symbol("edges"), edges.into_value()), (Value::symbol("volume"), volume.into())],
        )
    };
    Ok(mixed_subdivision(&supports, seed).cells.into_iter().map(table).collect())
}
