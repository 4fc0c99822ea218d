//! Polytopes and mixed cells.

use super::polyhedra::{compact, rational_columns, same_space};
use crate::builtins::arguments::{Poly, Text};
use crate::builtins::language::long_runs::checkpointed;
use crate::interp::{IntoValue, Outcome, SystemArgument, Table, TableKind, Value, arithmetic, fail};
use crate::number::{Exponent, IBig, Number, RBig};
use crate::polyhedral::{
    MixedCell, PolyhedralComplex, Polyhedron, Support, cayley_embedding, mixed_subdivision, mixed_volume, outer_points,
};
use std::rc::Rc;

builtins! { cx;
    /// The convex hull of the exponents of a polynomial. `P + Q` is the Minkowski sum.
    "newtonPolytope": "R = QQ[x, y]; fVector newtonPolytope(1 + x + y + x*y)" => "{4, 4, 1}", [] {
        (f: Poly) => {
            let mut polytope = Polyhedron::new(f.ring.len(), &f.value.support(), f.value.denominator());
            polytope.names = f.ring.names.to_vec();
            Rc::new(polytope)
        },
    }
    /// The Minkowski sum of two polytopes.
    "minkowskiSum": "R = QQ[x, y]; volume minkowskiSum(newtonPolytope(1 + x), newtonPolytope(1 + y^3))" => "3", [] {
        (p: Rc<Polyhedron>, q: Rc<Polyhedron>) => arithmetic::add(&p.into_value(), &q.into_value())?,
    }
    /// The Cayley polytope: the Newton polytopes over the vertices of a simplex, the first over the origin.
    "cayleyEmbedding": "R = QQ[x]; vertices cayleyEmbedding {1 + x, 1 + x^2}" => "matrix {{0, 0, 1, 2}, {0, 1, 0, 1}}", [] {
        (f: SystemArgument) => {
            let (supports, denominator) = supports(&f);
            let ambient = f.system.variables + supports.len().saturating_sub(1);
            Rc::new(Polyhedron::new(ambient, &cayley_embedding(&supports, denominator), denominator))
        },
    }
    /// The vertices of a polyhedron or complex as the columns of a matrix, sorted.
    "vertices": "R = QQ[x, y]; vertices newtonPolytope((1 + x)^2 + y)" => "matrix {{0, 0, 2}, {0, 1, 0}}", [] {
        (p: Rc<Polyhedron>) => rational_columns(&p.vertices(), p.ambient_dimension())?,
        (complex: Rc<PolyhedralComplex>) => rational_columns(&complex.vertices(), complex.ambient_dimension())?,
    }
    /// The faces of a polyhedron of one codimension, as in Macaulay2, each as the positions of its vertices, and of its rays, numbered
    /// on after those.
    "faces": "R = QQ[x, y]; faces(1, newtonPolytope(1 + x + y))" => "{{0, 1}, {0, 2}, {1, 2}}", [] {
        (codimension: usize, p: Rc<Polyhedron>) => p.faces().into_iter().nth_back(codimension).unwrap_or_default(),
    }
    /// The Euclidean volume of a polytope, or the volume of a mixed cell. A flat polytope is measured in the
    /// lattice of its own subspace.
    "volume": "R = QQ[x, y, z]; volume newtonPolytope(1 + x + y + z)" => "1/6", [] {
        (p: Rc<Polyhedron>) => Number::from(compact(&p)?.volume()),
        (cell: Rc<Table>) => crate::interp::index::entry(&Value::Table(cell), &Value::symbol("volume")).map_err(|fault| fault.argument(0))?,
    }
    /// The fan of the inner normals of a polytope.
    "normalFan": "R = QQ[x, y]; fVector normalFan newtonPolytope(1 + x + y)" => "{1, 3, 3}", [] {
        (p: Rc<Polyhedron>) => Rc::new(compact(&p)?.normal_fan()),
    }
    /// The mixed volume of the supports of a square system as they are, with no origin added: the
    /// number of its roots in the torus if the coefficients are generic. Or that of n polytopes in n dimensions.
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
        (polytopes: Vec<Rc<Polyhedron>>) => of_polytopes(&polytopes, cx.seed)?,
    }
    /// The mixed cells of a square system for random heights. Each is a hash table with `edges`, two exponents
    /// of each polynomial, and its `volume`. The volumes add up to the mixed volume.
    "mixedCells": "R = QQ[x, y]; (first mixedCells {1 + x^2, x + y^3}).edges" => "{{{0, 0}, {2, 0}}, {{0, 3}, {1, 0}}}", [] {
        (f: SystemArgument) => mixed_cells(&f, cx.seed)?,
    }
}

fn of_polytopes(polytopes: &[Rc<Polyhedron>], seed: crate::job::Seed) -> Outcome<Number> {
    let n = same_space(polytopes.iter().map(|p| p.ambient_dimension()))?;
    if polytopes.len() != n {
        return Err(
            fail(format!("expected as many polytopes as dimensions, found {} in {n}", polytopes.len())).argument(0)
        );
    }
    let (mut supports, mut scale) = (Vec::<Support>::new(), IBig::ONE);
    for p in polytopes {
        let (vertices, denominator) = compact(p)?.integer_vertices();
        let word = |x: &IBig| {
            crate::job::limits::EXPONENT.check(x.to_f64().value().abs());
            i64::try_from(x).unwrap_or_default()
        };
        supports.push(vertices.iter().map(|vertex| vertex.iter().map(word).collect()).collect());
        scale *= denominator;
    }
    let volume = if supports.iter().any(Vec::is_empty) { IBig::ZERO } else { mixed_volume(&supports, seed) };
    Ok(Number::from(RBig::from_parts_signed(volume, scale)).simplified())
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
