//! Tropical prevarieties, fans and initial forms.

use super::polyhedra::{RationalPoint, columns, same_space};
use super::varieties::{Uniformiser, ValuedSystem, fan_or_complex};
use crate::builtins::arguments::{Symbol, Text, Weight};
use crate::builtins::language::long_runs::checkpointed;
use crate::interp::{Outcome, SystemArgument, fail};
use crate::number::{Field, IBig, Number};
use crate::poly::symmetry::Permutation;
use crate::poly::{Polynomial, System};
use crate::polyhedral::{
    Fan, PolyhedralComplex, Polyhedron, Support, cayley_prevariety, tropical_prevariety, valued_prevariety,
};
use crate::tropical::Valuation;
use std::rc::Rc;

builtins! { cx;
    /// The fan of the weights for which no initial form is a single term: the common refinement of the
    /// tropical hypersurfaces, in the min convention. A zero polynomial imposes nothing.
    "tropicalPrevariety": "fVector tropicalPrevariety cyclic 8" => "{1, 94, 108, 48}", [
        /// `Dynamic` enumeration, or the slower `Cayley` embedding as an independent check.
        Strategy => strategy: Symbol = "Dynamic",
        /// Permutations of the variables that fix the system. By default all that fix its supports are used, and
        /// `{}` uses none. The result is the same.
        Symmetry => symmetries: Option<Vec<Permutation>> = "null",
        /// A variable, the parameter of `frac(QQ[t])`, or a prime. Each coefficient then adds its order to the weight of its term, and
        /// the result is a polyhedral complex in the other variables.
        Valuation => valuation: Option<Uniformiser> = "null",
        /// Keeps only the cones on which the first coordinate is somewhere positive, and their faces.
        Positive => positive: bool = "false",
        /// A file in which to save the progress, and from which to resume.
        Checkpoint => checkpoint: Option<Text> = "null",
    ] {
        (f: SystemArgument) => {
            let is_sliced = valuation.is_some();
            let fan = checkpointed(cx, checkpoint, "tropicalPrevariety", &f.system, |_| match valuation {
                Some(t) => over_complex(&f, t, strategy, symmetries, positive),
                None => prevariety(&f, strategy, symmetries, positive),
            });
            fan_or_complex(fan?, &f.ring.names, is_sliced)
        },
    }
    /// The primitive rays of a fan, or of the prevariety of a system, as a sorted list of lists.
    "pretropisms": "R = QQ[x, y]; pretropisms(x + y + 1)" => "{{-1, -1}, {0, 1}, {1, 0}}", [
        /// `Dynamic` enumeration, or the slower `Cayley` embedding as an independent check.
        Strategy => strategy: Symbol = "Dynamic",
        /// Permutations of the variables that fix the system. By default all that fix its supports are used, and
        /// `{}` uses none. The result is the same.
        Symmetry => symmetries: Option<Vec<Permutation>> = "null",
        /// Keeps only the rays whose first coordinate is positive.
        Positive => positive: bool = "false",
        /// A file in which to save the progress, and from which to resume.
        Checkpoint => checkpoint: Option<Text> = "null",
    ] {
        (fan: Rc<Fan>) => rays(&fan, positive),
        (f: SystemArgument) => {
            let fan = checkpointed(cx, checkpoint, "tropicalPrevariety", &f.system, |_| prevariety(&f, strategy, symmetries, positive))?;
            rays(&fan, positive)
        },
    }
    /// The rays of a fan, complex or polyhedron as the columns of a matrix, in the order of `pretropisms`. They are orthogonal
    /// to the lineality space.
    "rays": "R = QQ[x, y]; rays tropicalPrevariety(x + y + 1)" => "matrix {{-1, 0, 1}, {-1, 1, 0}}", [] {
        (fan: Rc<Fan>) => columns(fan.rays(), fan.ambient_dimension())?,
        (complex: Rc<PolyhedralComplex>) => columns(&complex.rays(), complex.ambient_dimension())?,
        (p: Rc<Polyhedron>) => columns(&p.rays(), p.ambient_dimension())?,
    }
    /// A basis of the lineality space of a fan, complex or polyhedron, as the columns of a matrix.
    "linealitySpace" | "linSpace": "R = QQ[x, y]; linealitySpace tropicalPrevariety(y - x^2)" => "matrix {{1}, {2}}", [] {
        (fan: Rc<Fan>) => columns(fan.lineality(), fan.ambient_dimension())?,
        (complex: Rc<PolyhedralComplex>) => columns(&complex.lineality(), complex.ambient_dimension())?,
        (p: Rc<Polyhedron>) => columns(&p.lineality(), p.ambient_dimension())?,
    }
    /// The maximal cones of a fan, each as the positions of its rays. The cells of a complex have those of their `vertices`, and then
    /// those of their rays, numbered on after all vertices.
    "maxCones": "R = QQ[x, y]; maxCones tropicalPrevariety(x + y + 1)" => "{{0}, {1}, {2}}", [] {
        (fan: Rc<Fan>) => fan.maximal_cones().clone(),
        (complex: Rc<PolyhedralComplex>) => complex.maximal_cells(),
    }
    /// The cones or cells of one dimension, as for `maxCones`.
    "cones": "R = QQ[x, y, z]; #cones(2, tropicalPrevariety(x + y + z + 1))" => "6", [] {
        (dimension: usize, fan: Rc<Fan>) => {
            dimension.checked_sub(fan.lineality().len()).and_then(|k| fan.cones().get(k)).cloned().unwrap_or_default()
        },
        (dimension: usize, complex: Rc<PolyhedralComplex>) => {
            dimension.checked_sub(complex.lineality().len()).and_then(|k| complex.cells().into_iter().nth(k)).unwrap_or_default()
        },
    }
    /// The number of cones of each dimension, starting with 1 for the lineality space; or of the faces of a polyhedron or complex,
    /// starting with the vertices.
    "fVector": "R = QQ[x, y, z]; fVector tropicalPrevariety(x + y + z + 1)" => "{1, 4, 6}", [] {
        (fan: Rc<Fan>) => fan.f_vector(),
        (complex: Rc<PolyhedralComplex>) => complex.cells().iter().map(Vec::len).collect::<Vec<_>>(),
        (polytope: Rc<Polyhedron>) => polytope.faces().iter().map(Vec::len).collect::<Vec<_>>(),
    }
    /// The dimension of a fan, complex, polyhedron, ideal, sheet, witness set or decomposition, which is -1 if it is empty, or of a polynomial ring.
    "dim": "dim tropicalPrevariety cyclic 4" => "1", [] {
        (fan: Rc<Fan>) => fan.dimension().map_or(-1, |dimension| dimension as i64),
        (complex: Rc<PolyhedralComplex>) => complex.dimension().map_or(-1, |dimension| dimension as i64),
        (polytope: Rc<Polyhedron>) => polytope.dimension().map_or(-1, |dimension| dimension as i64),
        (ideal: Rc<crate::interp::Ideal>) => crate::builtins::algebra::ideals::dimension_and_degree(&ideal)?.map_or(-1, |(dimension, _)| dimension as i64),
        (sheet: Rc<crate::interp::Named<crate::surfaces::Sheet>>) => sheet.value.dimension,
        (set: std::sync::Arc<crate::witness::WitnessSet>) => set.dimension(),
        (variety: Rc<crate::witness::Decomposition>) => variety.dimension().map_or(-1, |dimension| dimension as i64),
        (ring: Rc<crate::interp::Ring>) => ring.len() + usize::from(ring.domain == crate::number::Domain::Integers),
    }
    /// The dimension of the space that a fan, complex or polyhedron lies in.
    "ambDim": "ambDim tropicalPrevariety cyclic 4" => "4", [] {
        (fan: Rc<Fan>) => fan.ambient_dimension(),
        (complex: Rc<PolyhedralComplex>) => complex.ambient_dimension(),
        (polytope: Rc<Polyhedron>) => polytope.ambient_dimension(),
    }
    /// Whether a point lies in a fan, complex or polyhedron, or one polyhedron in another.
    "contains": "contains(tropicalPrevariety cyclic 4, {2, -2, 2, -2})" => "true", [] {
        (fan: Rc<Fan>, weight: Weight) => fan.contains(&weight.of_length(fan.ambient_dimension()).map_err(|fault| fault.argument(1))?),
        (complex: Rc<PolyhedralComplex>, point: RationalPoint) => complex.contains(point.of_length(complex.ambient_dimension())?),
        (p: Rc<Polyhedron>, q: Rc<Polyhedron>) => same_space([p.ambient_dimension(), q.ambient_dimension()]).map(|_| p.contains(&q))?,
        (p: Rc<Polyhedron>, point: RationalPoint) => p.contains_point(point.of_length(p.ambient_dimension())?),
    }
    /// The terms of least weight. Several weights are applied from first to last. With a fan and the positions of the
    /// rays of a cone, the terms that are least inside that cone.
    "initialForm": "R = QQ[x, y]; initialForm(x^2 + y^2 - 2*x, {2, 1})" => "y^2 - 2*x", [] {
        (f: SystemArgument, weight: Weight) => initial_form(&f, vec![weight])?,
        (f: SystemArgument, weights: Vec<Weight>) => initial_form(&f, weights)?,
        (f: SystemArgument, fan: Rc<Fan>, cone: Vec<usize>) => {
            let cone = cone.iter().map(|&k| u32::try_from(k).ok().filter(|_| k < fan.rays().len())).collect::<Option<Vec<_>>>();
            initial_form(&f, vec![Weight(fan.interior(&cone.ok_or_else(|| fail("the fan has no such ray").argument(2))?))])?
        },
    }
}

fn prevariety(
    f: &SystemArgument,
    strategy: Symbol,
    symmetries: Option<Vec<Permutation>>,
    positive: bool,
) -> Outcome<Fan> {
    let (system, symmetries) = (&f.system, super::symmetry::checked(symmetries, &f.system)?);
    if positive && system.variables == 0 {
        return Err(fail("the ring has no variable").argument(0));
    }
    Ok(match strategy.choose(&[("Dynamic", false), ("Cayley", true)])? {
        true if positive => cayley_prevariety(system.variables, &system.supports()).positive_part(),
        true => cayley_prevariety(system.variables, &system.supports()),
        false => {
            let symmetries = symmetries.unwrap_or_else(|| system.support_symmetries());
            tropical_prevariety(system.variables, &system.supports(), &symmetries, positive)
        }
    })
}

fn rays(fan: &Fan, positive: bool) -> Vec<Vec<IBig>> {
    fan.rays().iter().filter(|ray| !positive || ray[0] > IBig::ZERO).cloned().collect()
}

/// The fan over the prevariety for a valuation.
fn over_complex(
    f: &SystemArgument,
    t: Uniformiser,
    strategy: Symbol,
    given: Option<Vec<Permutation>>,
    positive: bool,
) -> Outcome<Fan> {
    if positive || strategy.choose(&[("Dynamic", false), ("Cayley", true)])? {
        return Err(fail("`Valuation` goes with neither `Positive` nor `Strategy => Cayley`"));
    }
    let valued = ValuedSystem::new(&f.ring, &f.system, Some(t))?;
    let supports: Vec<Support> = valued.system.equations.iter().map(|g| valued.valuation.support(g)).collect();
    let shift = usize::from(valued.valuation != Valuation::Order);
    let n = valued.system.variables + shift;
    let symmetries = match super::symmetry::checked(given, &f.system)? {
        Some(given) => {
            let shifted = |g: Permutation| (0..shift).chain(g.iter().map(|j| j + shift)).collect();
            given.iter().map(|g| valued.permutation(g).map(shifted)).collect::<Outcome<_>>()?
        }
        None => {
            // A last polynomial keeps the height in its place.
            let height = vec![(0..n).map(|j| i64::from(j == 0)).collect()];
            let polynomial =
                |support: &Support| Polynomial::from_terms(n, 1, support.iter().map(|e| (e, Number::one())));
            let mut all = System::new(n, supports.iter().chain([&height]).map(polynomial)).symmetries();
            all.retain(|g| g[0] == 0);
            all
        }
    };
    Ok(valued_prevariety(n, &supports, &symmetries))
}

fn initial_form(f: &SystemArgument, weights: Vec<Weight>) -> Outcome {
    let weights = weights.into_iter().map(|weight| weight.of_length(f.system.variables)).collect::<Outcome<Vec<_>>>();
    let weights = weights.map_err(|fault| fault.argument(1))?;
    f.map(|g| weights.iter().fold(g.clone(), |form, weight| form.initial_form(weight)))
}
