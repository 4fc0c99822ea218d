//! Tropical prevarieties, initial forms, mixed volumes and monomial changes of coordinates.

use super::arguments::{Weight, integers};
use super::matrices::Mat;
use crate::interp::{Fault, Outcome, SystemArgument, Value, fail};
use crate::linalg::lattice;
use crate::number::{IBig, Number, integer};
use crate::polyhedral::{Fan, mixed_volume, tropical_prevariety};
use std::rc::Rc;

builtins! { cx;
    /// The fan of the weights for which no initial form is a single term: the common refinement of the
    /// tropical hypersurfaces, in the min convention. A zero polynomial imposes nothing.
    "tropicalPrevariety": "fVector tropicalPrevariety cyclic 8" => "{1, 94, 108, 48}", [] {
        (f: SystemArgument) => Rc::new(prevariety(&f)),
    }
    /// The primitive rays of a fan, or of the prevariety of a system, as a sorted list of lists.
    "pretropisms": "R = QQ[x, y]; pretropisms(x + y + 1)" => "{{-1, -1}, {0, 1}, {1, 0}}", [] {
        (fan: Rc<Fan>) => fan.rays().clone(),
        (f: SystemArgument) => prevariety(&f).rays().clone(),
    }
    /// The rays of a fan as the columns of a matrix, in the order of `pretropisms`. They are orthogonal
    /// to the lineality space.
    "rays": "R = QQ[x, y]; rays tropicalPrevariety(x + y + 1)" => "matrix {{-1, 0, 1}, {-1, 1, 0}}", [] {
        (fan: Rc<Fan>) => columns(fan.rays(), &fan)?,
    }
    /// A basis of the lineality space of a fan, as the columns of a matrix.
    "linealitySpace" | "linSpace": "R = QQ[x, y]; linealitySpace tropicalPrevariety(y - x^2)" => "matrix {{1}, {2}}", [] {
        (fan: Rc<Fan>) => columns(fan.lineality(), &fan)?,
    }
    /// The maximal cones of a fan, each as the positions of its rays.
    "maxCones": "R = QQ[x, y]; maxCones tropicalPrevariety(x + y + 1)" => "{{0}, {1}, {2}}", [] {
        (fan: Rc<Fan>) => fan.maximal_cones(),
    }
    /// The cones of one dimension, each as the positions of its rays.
    "cones": "R = QQ[x, y, z]; #cones(2, tropicalPrevariety(x + y + z + 1))" => "6", [] {
        (dimension: usize, fan: Rc<Fan>) => {
            dimension.checked_sub(fan.lineality().len()).and_then(|k| fan.cones().get(k)).cloned().unwrap_or_default()
        },
    }
    /// The number of cones of each dimension, starting with 1 for the lineality space.
    "fVector": "R = QQ[x, y, z]; fVector tropicalPrevariety(x + y + z + 1)" => "{1, 4, 6}", [] {
        (fan: Rc<Fan>) => fan.f_vector(),
    }
    /// The dimension of a fan, which is -1 if it is empty, or of a polynomial ring.
    "dim": "dim tropicalPrevariety cyclic 4" => "1", [] {
        (fan: Rc<Fan>) => fan.dimension().map_or(-1, |dimension| dimension as i64),
        (ring: Rc<crate::interp::Ring>) => ring.len() + usize::from(ring.domain == crate::number::Domain::Integers),
    }
    /// Whether a weight lies in a fan.
    "contains": "contains(tropicalPrevariety cyclic 4, {2, -2, 2, -2})" => "true", [] {
        (fan: Rc<Fan>, weight: Weight) => fan.contains(&weight.of_length(fan.ambient_dimension()).map_err(|fault| fault.argument(1))?),
    }
    /// The terms of least weight. Several weights are applied from first to last.
    "initialForm": "R = QQ[x, y]; initialForm(x^2 + y^2 - 2*x, {2, 1})" => "y^2 - 2*x", [] {
        (f: SystemArgument, weight: Weight) => initial_form(&f, vec![weight])?,
        (f: SystemArgument, weights: Vec<Weight>) => initial_form(&f, weights)?,
    }
    /// The mixed volume of the supports of a square system as they are, with no origin added: the
    /// number of its roots in the torus if the coefficients are generic.
    "mixedVolume": "mixedVolume cyclic 5" => "70", [] {
        (f: SystemArgument) => {
            f.require_square()?;
            let scale: IBig = f.system.equations.iter().map(|g| IBig::from(g.denominator())).product();
            let empty = f.system.equations.iter().any(|g| g.is_zero());
            let volume = if empty { IBig::ZERO } else { mixed_volume(&f.system.supports(), cx.seed) };
            Number::from(crate::number::RBig::from_parts_signed(volume, scale)).simplified()
        },
    }
    /// An integer matrix of determinant 1 or -1 whose first rows are the given vectors. It goes on with
    /// unit rows where that works.
    "unimodularTransform": "unimodularTransform {1, -1, 2}" => "matrix {{1, -1, 2}, {0, 1, 0}, {0, 0, 1}}", [] {
        (vector: Vec<IBig>) => unimodular(&[vector])?,
        (vectors: Vec<Vec<IBig>>) => unimodular(&vectors)?,
        (vectors: Mat) => unimodular(&vectors.entries.try_map(crate::interp::FromValue::convert)?.to_rows())?,
    }
    /// The substitution x = z^M, in the same ring: variable j becomes the product of the variables i to
    /// the powers `M_(i,j)`.
    "monomialChange": "R = QQ[x, y]; monomialChange({x, y}, matrix {{1, -1}, {0, 1}})" => "{x, x^-1*y}", [] {
        (f: SystemArgument, m: Mat) => {
            let n = f.system.variables;
            if (m.entries.rows(), m.entries.columns()) != (n, n) {
                return Err(fail(format!("expected a {n} by {n} matrix, one row and column for each variable")).argument(1));
            }
            let rational = |entry: &Value| entry.as_constant().and_then(|x| x.to_rational()).ok_or_else(|| Fault::expected("rational entries", entry));
            let entries = m.entries.try_map(rational).map_err(|fault| fault.argument(1))?;
            let (numerators, denominator) = integer::common_denominator(entries.entries().iter().map(|q| (q.numerator(), q.denominator())));
            crate::job::limits::DENOMINATOR.check(denominator.to_f64().value());
            let rows = crate::linalg::Matrix::from_entries(n, n, numerators).to_rows();
            f.map(|g| g.monomial_change(&rows, i64::try_from(&denominator).unwrap_or(1)))?
        },
    }
}

fn prevariety(f: &SystemArgument) -> Fan {
    tropical_prevariety(f.system.variables, &f.system.supports())
}

fn columns(vectors: &[Vec<IBig>], fan: &Fan) -> Outcome {
    integers(&lattice::transposed(vectors, fan.ambient_dimension()), vectors.len())
}

fn initial_form(f: &SystemArgument, weights: Vec<Weight>) -> Outcome {
    let weights = weights.into_iter().map(|weight| weight.of_length(f.system.variables)).collect::<Outcome<Vec<_>>>();
    let weights = weights.map_err(|fault| fault.argument(1))?;
    f.map(|g| weights.iter().fold(g.clone(), |form, weight| form.initial_form(weight)))
}

fn unimodular(vectors: &[Vec<IBig>]) -> Outcome {
    let n = vectors.first().map_or(0, Vec::len);
    let problem = match lattice::unimodular_completion(vectors, n.min(vectors.iter().map(Vec::len).min().unwrap_or(0)))
    {
        _ if vectors.iter().any(|vector| vector.len() != n) => "the vectors have different lengths",
        Some(rows) => return integers(&rows, n),
        None if vectors.len() == 1 => "the vector is not primitive: its entries must have the gcd 1",
        None => "the vectors are not part of a basis of the integer lattice",
    };
    Err(fail(problem).argument(0))
}
