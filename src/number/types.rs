//! The kinds of numbers and their rings. They are defined together because each refers to the others: a number lies in a
//! field, whose modulus has numbers as coefficients. Their operations are in the files above.

use super::{C64, IBig, RBig};
use dashu_float::{FBig, round::mode::HalfEven};
use serde::{Deserialize, Serialize};
use std::any::Any;
use std::cmp::Ordering;
use std::fmt::Debug;
use std::ops::Range;
use std::sync::Arc;

/// An element of any coefficient ring. Arithmetic promotes to the join of the two domains.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Number {
    Integer(IBig),
    Rational(Box<RBig>),
    Modular {
        value: u64,
        modulus: u64,
    },
    Algebraic(Arc<Algebraic>),
    /// Always finite: what overflows a machine float becomes `Big`, with 53 bits.
    Real(f64),
    Complex(C64),
    Big {
        value: Box<BigComplex>,
        real: bool,
    },
    /// Never a constant: that is an element of the base. No checkpoint holds one.
    #[serde(skip_deserializing)]
    Parametric(Arc<dyn RationalFunction>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Domain {
    Integers,
    Rationals,
    /// The integers modulo a prime below 2^63.
    Prime(u64),
    /// A finite extension of the rationals, of a prime field or of a field of parameters.
    Extension(Arc<NumberField>),
    /// Floats with this many bits.
    Real(usize),
    Complex(usize),
    /// The rational functions in some symbolic parameters.
    #[serde(skip_deserializing)]
    Parameters(Arc<ParameterField>),
}

/// `base[name]/(modulus)`. If the base lies in the complex numbers, so does this field, in one fixed way.
#[derive(Debug, Serialize, Deserialize)]
pub struct NumberField {
    pub(super) name: String,
    pub(super) base: Domain,
    pub(super) modulus: Vec<Number>,
    /// The complex root that the generator stands for, close enough for Newton's method.
    pub(super) root: Option<BigComplex>,
    /// `n`, if the generator is exp(2 pi i/n).
    pub(super) unity: Option<u64>,
}

/// An element of a [`NumberField`].
#[derive(Debug, Serialize, Deserialize)]
pub struct Algebraic {
    pub field: Arc<NumberField>,
    /// In the powers of the generator, reduced, with no trailing zero.
    pub coefficients: Vec<Number>,
}

/// `frac(base[names])`.
#[derive(Debug, Serialize)]
pub struct ParameterField {
    pub(super) base: Domain,
    pub(super) names: Vec<String>,
}

/// An element of a [`ParameterField`] that is no constant. Its arithmetic needs gcds in several variables, so `poly` supplies
/// it. All other operands lie in the same field.
pub trait RationalFunction: Any + Debug + Send + Sync {
    fn field(&self) -> &Arc<ParameterField>;
    fn plus(&self, other: &Number) -> Number;
    fn times(&self, other: &Number) -> Number;
    fn inverse(&self) -> Number;
    fn power(&self, n: u64) -> Number;
    /// These coefficients of the product of two dense polynomials over the field of this element.
    fn convolve(&self, a: &[Number], b: &[Number], range: Range<usize>) -> Vec<Number>;
    /// A total order with no meaning in the field.
    fn compare(&self, other: &dyn RationalFunction) -> Ordering;
    fn text(&self, style: Style) -> String;
}

/// How floats are written.
#[derive(Debug, Clone, Copy, Default)]
pub struct Style {
    /// Significant digits; `None` for as many as it takes to read the same float back.
    pub digits: Option<usize>,
    /// Whether machine floats and residues are marked, so that they read back as such.
    pub marked: bool,
}

pub type BigFloat = FBig<HalfEven, 2>;

/// Both parts have the same precision. An operation on two precisions gives the higher.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct BigComplex {
    pub re: BigFloat,
    pub im: BigFloat,
}

/// The unevaluated sum `hi + lo`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Dd {
    pub hi: f64,
    pub lo: f64,
}

/// A complex number in double-double precision.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct ComplexDd {
    pub re: Dd,
    pub im: Dd,
}
