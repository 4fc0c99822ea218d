//! The coefficient rings, and which contains which.

use super::{Domain, ParameterField, UBig};
use std::fmt;
use std::sync::Arc;

impl Domain {
    pub fn characteristic(&self) -> u64 {
        match self {
            Domain::Prime(p) => *p,
            Domain::Extension(field) => field.base().characteristic(),
            Domain::Parameters(field) => field.base().characteristic(),
            _ => 0,
        }
    }

    /// The field of parameters that this is, or on which it is built.
    pub fn parameters(&self) -> Option<&Arc<ParameterField>> {
        match self {
            Domain::Parameters(field) => Some(field),
            Domain::Extension(field) => field.base().parameters(),
            _ => None,
        }
    }

    /// Whether it lies in the complex numbers, so that its elements have numerical values.
    pub fn is_complex(&self) -> bool {
        match self {
            Domain::Prime(_) | Domain::Parameters(_) => false,
            Domain::Extension(field) => field.base().is_complex(),
            _ => true,
        }
    }

    /// The number of elements, if finite.
    pub fn cardinality(&self) -> Option<UBig> {
        match self {
            Domain::Prime(p) => Some(UBig::from(*p)),
            Domain::Extension(field) => Some(field.base().cardinality()?.pow(field.degree())),
            _ => None,
        }
    }

    /// The bits of a float, or `None` for an exact ring.
    pub fn precision(&self) -> Option<usize> {
        match self {
            Domain::Real(bits) | Domain::Complex(bits) => Some(*bits),
            _ => None,
        }
    }

    pub fn is_real(&self) -> bool {
        match self {
            Domain::Integers | Domain::Rationals | Domain::Real(_) => true,
            Domain::Extension(field) => field.is_real(),
            Domain::Prime(_) | Domain::Complex(_) | Domain::Parameters(_) => false,
        }
    }

    /// Whether this exact ring was built on top of `other`, or is `other`.
    pub fn extends(&self, other: &Domain) -> bool {
        match (self, other) {
            (_, Domain::Integers) => true,
            (Domain::Extension(field), _) => self == other || field.base().extends(other),
            (Domain::Parameters(field), _) => self == other || field.base().extends(other),
            _ => self == other,
        }
    }

    /// Where the sum of elements of the two rings lies. Floats keep the lower precision.
    /// `None` across characteristics, for floats and parameters, and for extensions of which neither is built on the other.
    pub fn join(&self, other: &Domain) -> Option<Domain> {
        let bits = self.precision().into_iter().chain(other.precision()).min();
        if let Some(bits) = bits {
            let real = self.is_real() && other.is_real();
            let joined = if real { Domain::Real(bits) } else { Domain::Complex(bits) };
            return (self.is_complex() && other.is_complex()).then_some(joined);
        }
        let absorbs = |a: &Domain, b: &Domain| a.extends(b) || (*b == Domain::Rationals && *a != Domain::Integers);
        if absorbs(self, other) { Some(self.clone()) } else { absorbs(other, self).then(|| other.clone()) }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Domain::Integers => write!(out, "ZZ"),
            Domain::Rationals => write!(out, "QQ"),
            Domain::Prime(p) => write!(out, "ZZ/{p}"),
            Domain::Extension(field) => write!(out, "{field}"),
            Domain::Parameters(field) => write!(out, "{field}"),
            Domain::Real(bits) => write!(out, "RR_{bits}"),
            Domain::Complex(bits) => write!(out, "CC_{bits}"),
        }
    }
}
