//! A rational univariate representation with the rings that its parts are shown in.

use super::{Representation, Value};
use crate::poly::{Fraction, Polynomial};
use crate::rur::Rur;
use std::rc::Rc;

impl Representation {
    /// One of its polynomials as the user sees it.
    pub fn value(&self, f: &Polynomial) -> Value {
        Value::polynomial(&self.ring, self.embedded(f))
    }

    fn embedded(&self, f: &Polynomial) -> Polynomial {
        let t = self.parameter.as_ref().and_then(|name| self.ring.position(name));
        f.embedded(self.ring.len(), &[self.unknown, t.unwrap_or(self.unknown)])
    }

    pub fn coordinates(&self) -> Value {
        Value::list(self.rur.coordinates().iter().map(|v| self.value(v)).collect())
    }

    /// The primitive element, q and v. A large representation has rational functions for v.
    pub fn parts(&self) -> [Value; 3] {
        let quotient = |f: &Fraction| {
            let [top, bottom] = f.polynomials().map(|part| self.embedded(part));
            Value::fraction(&self.ring, Fraction::from_reduced(top, bottom))
        };
        let v = if self.rur.is_large() {
            Value::list(self.rur.quotients().iter().map(quotient).collect())
        } else {
            self.coordinates()
        };
        [Value::Polynomial(self.primitive.clone()), self.value(&self.rur.eliminant), v]
    }

    /// The parts by which it is compared with another. If one is large, the last only says whether the coordinates agree.
    pub fn compared_with(&self, other: &Representation) -> [[Value; 3]; 2] {
        if !self.rur.is_large() && !other.rur.is_large() {
            return [self.parts(), other.parts()];
        }
        let is_rational = [self, other].iter().all(|r| r.rur.parts().domain().characteristic() == 0);
        let agree = is_rational && self.rur.has_coordinates_of(&other.rur);
        [(self, true), (other, agree)]
            .map(|(r, agree)| [Value::Polynomial(r.primitive.clone()), r.value(&r.rur.eliminant), Value::Bool(agree)])
    }

    /// Another in the same rings.
    pub fn with(&self, rur: Rur) -> Rc<Representation> {
        let (primitive, ring, parameter) = (self.primitive.clone(), self.ring.clone(), self.parameter.clone());
        Rc::new(Representation { primitive, ring, unknown: self.unknown, parameter, rur })
    }
}
