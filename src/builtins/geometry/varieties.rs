//! Tropical varieties, valuations and stable intersections.

use super::symmetry::check_permutation;
use crate::builtins::algebra::ideals::Generated;
use crate::builtins::arguments::Variable;
use crate::interp::{Ideal, IntoValue, Outcome, Ring, Value, conversions, fail};
use crate::number::{Domain, Field, Number, integer};
use crate::poly::System;
use crate::poly::symmetry::Permutation;
use crate::polyhedral::{Fan, PolyhedralComplex};
use crate::tropical::{TropicalCycle, Valuation, ValuedIdeal, detected_symmetries, tropical_variety};
use std::rc::Rc;

/// A variable, a parameter or a prime.
pub enum Uniformiser {
    Name(String),
    Prime(u64),
}

/// A fan or a complex with multiplicities.
struct Weighted(TropicalCycle, bool);

conversions! {
    Uniformiser, "Thing", "a variable, a parameter or a prime", |value| match Variable::from_value(value) {
        Ok(t) => Ok(Uniformiser::Name(t.ring.names[t.index].clone())),
        Err(_) => match usize::from_value(value).map_err(|_| None)? as u64 {
            p if p < 1 << 62 && integer::is_small_prime(p) => Ok(Uniformiser::Prime(p)),
            p => Err(Some(fail(format!("{p} is no prime below 2^62")))),
        },
    };
    Weighted, "Fan", "a fan or a polyhedral complex", |value| {
        let (fan, is_sliced) = match value {
            Value::Fan(fan) => (&**fan, false),
            Value::Complex(complex) => (&complex.fan, true),
            _ => return Err(None),
        };
        Ok(Weighted(TropicalCycle::new(fan, is_sliced).ok_or_else(without_multiplicities)?, is_sliced))
    };
}

pub fn without_multiplicities() -> crate::interp::Fault {
    fail("this has no multiplicities").hint("`tropicalVariety` gives them, and `tropicalPrevariety` does not")
}

builtins! { cx;
    /// The weights whose initial ideal has a solution with no zero coordinate, in the min convention: a subfan of the Gröbner fan of
    /// the saturated and homogenized ideal, with `multiplicities`. The ideal need not be prime. In characteristic 0 the work is done
    /// modulo a random prime, unless the valuation is p-adic, and the result is checked to be balanced.
    "tropicalVariety": "R = QQ[x, y, z, w]; fVector tropicalVariety ideal(x + y + z + w, x + 2*y + 3*z + 4*w)" => "{1, 4}", [
        /// As for `tropicalPrevariety`.
        Valuation => valuation: Option<Uniformiser> = "null",
        /// Permutations of the variables that fix the ideal, perhaps with changes of sign. By default they are detected, and `{}`
        /// uses none. The result is the same.
        Symmetry => symmetries: Option<Vec<Permutation>> = "null",
    ] {
        (ideal: Generated) => variety(&ideal, valuation, symmetries, cx.seed)?,
    }
    /// The limit of the intersections of two pure fans or complexes with multiplicities, as one is moved a little in a generic direction.
    "stableIntersection": "R = QQ[x, y]; multiplicities stableIntersection(tropicalVariety(x^2 + y^2 + 1), tropicalVariety(x + y + 1))" => "{2}", [] {
        (a: Weighted, b: Weighted) => {
            let is_sliced = a.1 || b.1;
            let [a, b] = [a.0, b.0].map(|cycle| if is_sliced { cycle.sliced() } else { cycle });
            if a.ambient != b.ambient {
                return Err(fail("the two lie in spaces of different dimensions"));
            } else if let Some(k) = [&a, &b].iter().position(|cycle| !cycle.is_pure()) {
                return Err(fail("its maximal cones have different dimensions").argument(k));
            }
            fan_or_complex(a.stable_intersection(&b, cx.seed), &[], is_sliced)
        },
    }
    /// Whether the primitive normals round each ridge of a fan or complex add up to 0, with their multiplicities. A ridge inside a
    /// cone of a higher dimension does not count.
    "isBalanced": "R = QQ[x, y]; isBalanced tropicalVariety(x^2 + y + 1)" => "true", [] {
        (weighted: Weighted) => weighted.0.is_balanced(None),
    }
}

/// A fan keeps the names of the variables, for its pictures.
pub fn fan_or_complex(mut fan: Fan, names: &[String], is_sliced: bool) -> Value {
    fan.names = if is_sliced { Vec::new() } else { names.to_vec() };
    if is_sliced { Rc::new(PolyhedralComplex::new(fan)).into_value() } else { Rc::new(fan).into_value() }
}

/// A system with the variable of its valuation first.
pub struct ValuedSystem {
    pub system: System,
    pub valuation: Valuation,
    /// The place of each variable of the ring.
    places: Vec<usize>,
}

impl ValuedSystem {
    pub fn new(ring: &Ring, system: &System, uniformiser: Option<Uniformiser>) -> Outcome<ValuedSystem> {
        let n = system.variables;
        let as_given = |valuation| Ok(ValuedSystem { system: system.clone(), valuation, places: (0..n).collect() });
        let name = match uniformiser {
            None => return as_given(Valuation::Trivial),
            Some(Uniformiser::Name(name)) => name,
            Some(Uniformiser::Prime(p)) => {
                let system = system.map(n, |f| f.map_coefficients(Number::simplified));
                if !Domain::Rationals.extends(&system.domain()) || ring.domain.characteristic() != 0 {
                    return Err(fail("a p-adic valuation needs rational coefficients").argument(0));
                }
                return Ok(ValuedSystem { system, valuation: Valuation::Adic(p), places: (0..n).collect() });
            }
        };
        if let Some(t) = ring.position(&name) {
            let places: Vec<usize> = (0..n).map(|j| if j == t { 0 } else { j + usize::from(j < t) }).collect();
            return Ok(ValuedSystem {
                system: system.map(n, |f| f.embedded(n, &places)),
                valuation: Valuation::Order,
                places,
            });
        }
        let unknown = || fail(format!("`{name}` is neither a variable of this ring nor its only parameter"));
        let (Domain::Parameters(field), Some(own)) = (&ring.domain, ring.domain.join(&system.domain())) else {
            return Err(unknown());
        };
        if field.names() != [name.clone()] || own != ring.domain {
            return Err(unknown());
        }
        let places: Vec<usize> = (1..=n).collect();
        let widened =
            system.map(n + 1, |f| f.with_parameters_as_variables(field).embedded(n + 1, &[&places[..], &[0]].concat()));
        Ok(ValuedSystem { system: widened, valuation: Valuation::Order, places })
    }

    /// A permutation of the variables of the ring, as one of those here.
    pub fn permutation(&self, given: &Permutation) -> Outcome<Permutation> {
        check_permutation(given, self.places.len())?;
        let mut permutation: Permutation = (0..self.system.variables).collect();
        self.places.iter().zip(given).for_each(|(&place, &image)| permutation[place] = self.places[image]);
        if self.valuation == Valuation::Order && permutation[0] != 0 {
            return Err(fail("a symmetry must fix the variable of the valuation"));
        }
        Ok(permutation)
    }
}

fn variety(
    ideal: &Generated,
    uniformiser: Option<Uniformiser>,
    given: Option<Vec<Permutation>>,
    seed: crate::job::Seed,
) -> Outcome {
    let Ideal { ring, .. } = &*ideal.0;
    let valued = ValuedSystem::new(ring, &ideal.in_torus()?, uniformiser)?;
    // An integer would forget the characteristic.
    let one =
        Number::one().promoted(&ring.domain).filter(|_| ring.domain.characteristic() != 0).unwrap_or_else(Number::one);
    let generators = valued.system.map(valued.system.variables, |f| f.scaled(&one)).essential();
    let ideal = ValuedIdeal::new(&generators, valued.valuation);
    let symmetries = match given {
        None => detected_symmetries(&generators, &ideal),
        Some(given) => given.iter().map(|g| valued.permutation(g)).collect::<Outcome<Vec<_>>>().and_then(|all| {
            match all.iter().position(|g| !ideal.is_fixed_by(g)) {
                Some(k) => Err(fail(format!(
                    "permutation {k} of `Symmetry` does not fix the ideal, even with changes of sign"
                ))),
                None => Ok(all),
            }
        })?,
    };
    let fan = tropical_variety(&generators, &ideal, &symmetries, seed).map_err(|error| fail(error.to_string()))?;
    Ok(fan_or_complex(fan, &ring.names, valued.valuation != Valuation::Trivial))
}
