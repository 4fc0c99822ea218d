//! Gröbner bases and the operations on ideals.

use crate::builtins::arguments::{Poly, Variable, Weight, no_vectors};
use crate::groebner::{self, Basis, Homogenized};
use crate::interp::coerce::{ScalarPair, pair, polynomial_in};
use crate::interp::{
    FromValue, Home, Ideal, Outcome, Ring, RingMap, SystemArgument, Value, ValueMatrix, conversions, fail,
    ideal::cleared,
};
use crate::number::{IBig, Number};
use crate::poly::{Fraction, MonomialOrder, Polynomial, System};
use std::rc::Rc;

builtins! { cx;
    /// The reduced Gröbner basis of an ideal in the order of its ring, over any exact field. `gens` lists it in
    /// ascending order, and `f % I` is the normal form. Over QQ it is found modulo random primes of 62 bits.
    "gb": "R = QQ[x, y, MonomialOrder => Lex]; gens gb ideal(x^2 + y^2 - 1, x - y)" => "matrix {{2*y^2 - 1, x - y}}", [] {
        (m: Rc<ValueMatrix>) => match m.entries.rows() {
            0 | 1 => with_basis(Generated::convert(&Value::Matrix(m))?.0)?,
            _ => return Err(no_vectors()),
        },
        (ideal: Generated) => with_basis(ideal.0)?,
    }
    /// The same ideal with no generator that the others give. For a homogeneous ideal their number is the least possible.
    "trim": "R = QQ[x, y]; trim ideal(x, x + y, y^2)" => "ideal(y, x)", [] {
        (ideal: Rc<Ideal>) => trimmed(&ideal)?,
    }
    /// The order that eliminates the first n variables, for `MonomialOrder`.
    "Eliminate": "R = QQ[x, y, MonomialOrder => Eliminate 1]; y^2 + x" => "x + y^2", [] {
        (n: crate::builtins::arguments::Length) => Value::rule(Value::symbol("Weights"), Value::list(vec![Value::Int(1); n.0])),
    }
    /// The elements of an ideal in which some variables do not occur.
    "eliminate": "R = QQ[t, x, y]; eliminate(t, ideal(x - t^2, y - t^3))" => "ideal(x^3 - y^2)", [] {
        (variables: Vec<Variable>, ideal: Generated) => eliminate(&ideal.0, &variables)?,
        (x: Variable, ideal: Generated) => eliminate(&ideal.0, &[x])?,
        (ideal: Generated, variables: Vec<Variable>) => eliminate(&ideal.0, &variables)?,
        (ideal: Generated, x: Variable) => eliminate(&ideal.0, &[x])?,
    }
    /// The kernel of a ring map, which is the ideal of the relations among its images; those may be rational functions.
    /// For a matrix of numbers it is `nullSpace`.
    "ker" | "kernel": "S = QQ[t]; R = QQ[x, y]; ker map(S, R, {t^2, t^3})" => "ideal(x^3 - y^2)", [] {
        (f: Rc<RingMap>) => preimage(&f, &[])?,
        (m: Rc<ValueMatrix>) => super::matrices::kernel(&m)?,
    }
    /// The ideal of the polynomials that a ring map sends into an ideal.
    "preimage": "S = QQ[t]; R = QQ[x]; preimage(map(S, R, {t^2}), ideal(t - 3))" => "ideal(x - 9)", [] {
        (f: Rc<RingMap>, ideal: Rc<Ideal>) => {
            if f.target != Home::Polynomials(ideal.ring.clone()) {
                return Err(fail("the ideal does not lie in the target of the map").argument(1));
            }
            preimage(&f, &ideal.system()?.equations)?
        },
    }
    /// The elements that a power of a polynomial or an ideal multiplies into an ideal. By default that is the ideal
    /// of all variables.
    "saturate": "R = QQ[x, y]; saturate(ideal(x^2*y - x^3), x)" => "ideal(x - y)", [] {
        (ideal: Rc<Ideal>, divisor: Value) => ideal.combined(&divisor, groebner::saturate)?,
        (ideal: Rc<Ideal>) => {
            let n = ideal.ring.len();
            let variables = Ideal::new(&ideal.ring, (0..n).map(|j| Polynomial::variable(n, j)).collect());
            ideal.combined(&Value::Ideal(variables), groebner::saturate)?
        },
    }
    /// The ideal quotient, also written `I : J`.
    "quotient": "R = QQ[x, y]; quotient(ideal(x^2*y), x)" => "ideal(x*y)", [] {
        (ideal: Rc<Ideal>, divisor: Value) => ideal.quotient(&divisor)?,
    }
    /// The intersection of ideals.
    "intersect": "R = QQ[x, y]; intersect(ideal x, ideal y)" => "ideal(x*y)", [] {
        (ideal: Rc<Ideal>) => ideal,
        (ideals: Vec<Rc<Ideal>>) => {
            let (first, others) = ideals.split_first().ok_or_else(|| fail("expected at least one ideal"))?;
            others.iter().try_fold(first.clone(), |all, next| all.combined(&Value::Ideal(next.clone()), groebner::intersect))?
        },
    }
    /// The codimension of an ideal; `infinity` for the unit ideal. Or that of a witness set.
    "codim": "R = QQ[x, y, z]; codim ideal(x*y, x*z)" => "1", [] {
        (ideal: Rc<Ideal>) => {
            dimension_and_degree(&ideal)?.map_or(Value::Infinity { negative: false }, |(d, _)| Value::Int((ideal.ring.len() - d) as i64))
        },
        (set: std::sync::Arc<crate::witness::WitnessSet>) => set.system.variables - set.dimension(),
    }
    /// The determinant of the Sylvester matrix of two polynomials in a variable.
    "resultant": "R = QQ[x, a]; resultant(x^2 - a, x - 2, x)" => "-a + 4", [] {
        (f: Value, g: Value, x: Variable) => {
            let zero = Value::polynomial(&x.ring, Polynomial::zero(x.ring.len()));
            match pair(&crate::interp::arithmetic::add(&f, &zero)?, &g)? {
                ScalarPair::Polynomials(ring, [f, g]) => Value::polynomial(&ring, resultant(&f, &g, x.position_in(&ring)?)?),
                _ => return Err(fail("expected two polynomials")),
            }
        },
    }
    /// As in Macaulay2, the resultant of a polynomial and its derivative: the usual discriminant times the leading coefficient, up to sign.
    "discriminant": "R = QQ[x, b, c]; discriminant(x^2 + b*x + c, x)" => "-b^2 + 4*c", [] {
        (f: Poly, x: Variable) => {
            let x = x.position_in(&f.ring)?;
            Value::polynomial(&f.ring, resultant(&f.value, &f.value.derivative(x), x)?)
        },
    }
    /// The ideal of the initial forms of all elements of an ideal, in the min convention.
    "initialIdeal": "R = QQ[x, y]; initialIdeal(ideal(x + y + 1, x - y + 1), {1, 1})" => "ideal(1)", [] {
        (ideal: Generated, weight: Weight) => {
            let (homogenized, weight) = weighted(&ideal, weight)?;
            Ideal::computed(&ideal.0.ring, &homogenized.initial_ideal(&weight))
        },
    }
    /// Whether a weight lies in the tropical variety of an ideal: its initial ideal holds no monomial.
    "isTropism": "R = QQ[x, y]; isTropism(ideal(y^2 - x^3 - x^4), {2, 3})" => "true", [] {
        (ideal: Generated, weight: Weight) => {
            let (homogenized, weight) = weighted(&ideal, weight)?;
            homogenized.is_tropism(&weight)
        },
    }
    /// An element of an ideal whose initial form is one term, which proves that the weight is no tropism.
    "witnessPolynomial": "R = QQ[x, y, z]; witnessPolynomial(ideal(x + y + z, x + y + 2*z^2), {0, 0, 1})" => "2*z^2 - z", [] {
        (ideal: Generated, weight: Weight) => {
            let (homogenized, weight) = weighted(&ideal, weight)?;
            let witness = homogenized.witness(&weight).ok_or_else(|| fail("the weight is a tropism, so it has no witness").argument(1))?;
            Value::polynomial(&ideal.0.ring, cleared(&witness, &ideal.0.ring))
        },
    }
}

/// An ideal, or the one that a system generates.
pub struct Generated(pub Rc<Ideal>);

conversions! {
    Generated, "Ideal", "an ideal", |value| match value {
        Value::Ideal(ideal) | Value::Basis(ideal) => Ok(Generated(ideal.clone())),
        _ => SystemArgument::from_value(value).map(|f| Generated(Ideal::new(&f.ring, f.system.equations))),
    };
}

impl Generated {
    /// The generators without negative exponents, which changes nothing in the torus.
    pub fn in_torus(&self) -> Outcome<System> {
        let Ring { domain, names, order, .. } = &*self.0.ring;
        let without_inverses = Ring::new(domain.clone(), names.clone(), order.clone());
        Ideal::new(&without_inverses, self.0.value.iter().map(Polynomial::without_poles).collect()).system()
    }
}

fn with_basis(ideal: Rc<Ideal>) -> Outcome {
    ideal.basis()?;
    Ok(Value::Basis(ideal))
}

fn trimmed(ideal: &Ideal) -> Outcome<Rc<Ideal>> {
    let (ring, generators) = (&ideal.ring, ideal.system()?.essential());
    let kept = if generators.equations.iter().all(|f| ring.is_homogeneous(f)) && ring.order.is_global(ring.len()) {
        groebner::minimal_generators(&generators, &ring.order, |e| ring.weight(e))
    } else {
        groebner::irredundant_generators(&generators)
    };
    Ok(Ideal::computed(ring, &kept))
}

/// The preimage of the ideal with these generators.
fn preimage(f: &RingMap, generators: &[Polynomial]) -> Outcome<Rc<Ideal>> {
    let target = match &f.target {
        Home::Polynomials(ring) => ring.clone(),
        Home::Numbers(domain) => Ring::new(domain.clone(), Vec::new(), Default::default()),
    };
    let mut parts = Vec::new();
    for image in &f.images {
        let (top, bottom) = match image {
            Value::Fraction(image) => image.value.parts(),
            _ => Fraction::from(polynomial_in(image, &target)?.into_owned()).parts(),
        };
        parts.extend([top, bottom]);
    }
    // The source is asked too, since the result must be an ideal of it.
    Ideal::new(&f.source, Vec::new()).system()?;
    let over_source = Ring::new(f.source.domain.clone(), target.names.clone(), Default::default());
    let field = &f.source.domain;
    let is_inside =
        |g: &Polynomial| field.join(&g.map_coefficients(Number::simplified).domain()).as_ref() == Some(field);
    if target.domain.characteristic() != field.characteristic() || !parts.iter().chain(generators).all(is_inside) {
        return Err(fail(format!("this needs exact coefficients that lie in {field}, the field of the source")));
    }
    let mut parts = Ideal::new(&over_source, [&parts, generators].concat()).system()?;
    let ideal = System::new(target.len(), parts.equations.split_off(2 * f.images.len()));
    let images: Vec<[&Polynomial; 2]> = parts.equations.chunks(2).map(|pair| [&pair[0], &pair[1]]).collect();
    Ok(Ideal::computed(&f.source, &groebner::preimage(&images, &ideal)))
}

fn weighted(ideal: &Generated, weight: Weight) -> Outcome<(Homogenized, Vec<IBig>)> {
    let weight = weight.of_length(ideal.0.ring.len()).map_err(|fault| fault.argument(1))?;
    Ok((Homogenized::new(&ideal.in_torus()?), weight))
}

fn eliminate(ideal: &Ideal, variables: &[Variable]) -> Outcome<Rc<Ideal>> {
    let positions = variables.iter().map(|x| x.position_in(&ideal.ring)).collect::<Outcome<Vec<_>>>()?;
    Ok(Ideal::computed(&ideal.ring, &groebner::eliminate(&ideal.system()?, &positions)))
}

/// `None` for the unit ideal.
pub fn dimension_and_degree(ideal: &Ideal) -> Outcome<Option<(usize, IBig)>> {
    if let Some(degrees) = &ideal.ring.options.degrees {
        let basis = Basis::new(&ideal.system()?, &MonomialOrder::Weighted(vec![degrees.clone()]));
        return Ok(basis.weighted_dimension_and_degree(degrees));
    }
    Ok(match ideal.ring.order.is_graded(ideal.ring.len()) {
        true => ideal.basis()?.dimension_and_degree(),
        false => Basis::graded(&ideal.system()?).dimension_and_degree(),
    })
}

/// Floats count as the exact numbers that they are, and the result is rounded once.
fn resultant(f: &Polynomial, g: &Polynomial, x: usize) -> Outcome<Polynomial> {
    if !f.is_ordinary() || !g.is_ordinary() {
        return Err(fail("this needs natural exponents"));
    }
    let Some(bits) = System::new(f.variables(), [f.clone(), g.clone()]).precision() else {
        return Ok(f.resultant(g, x));
    };
    let exact = |h: &Polynomial| h.map_coefficients(|c| c.to_float(bits).to_exact());
    Ok(exact(f).resultant(&exact(g), x).map_coefficients(|c| c.to_float(bits)))
}
