//! A rational univariate representation with the rings that its parts are shown in.

use super::{Representation, Value};
use crate::poly::Polynomial;
use crate::rur::Rur;
use std::rc::Rc;

impl Representation {
    /// One of its polynomials as the user sees it.
    pub fn value(&self, f: &Polynomial) -> Value {
        let t = self.parameter.as_ref().and_then(|name| self.ring.position(name));
        Value::polynomial(&self.ring, f.embedded(self.ring.len(), &[self.unknown, t.unwrap_or(self.unknown)]))
    }

    pub fn coordinates(&self) -> Value {
        Value::list(self.rur.coordinates().iter().map(|v| self.value(v)).collect())
    }

    /// The primitive element, q and v.
    pub fn parts(&self) -> [Value; 3] {
        [Value::Polynomial(self.primitive.clone()), self.value(&self.rur.eliminant), self.coordinates()]
    }

    /// Another in the same rings.
    pub fn with(&self, rur: Rur) -> Rc<Representation> {
        let (primitive, ring, parameter) = (self.primitive.clone(), self.ring.clone(), self.parameter.clone());
        Rc::new(Representation { primitive, ring, unknown: self.unknown, parameter, rur })
    }
}
