//! The field of a branch, which grows with the roots of its edge polynomials.

use crate::job;
use crate::number::{Domain, Field, Number, NumberField, dense};
use crate::poly::{extension::isolating_bits, roots};

pub fn refuse_wild(characteristic: u64) -> ! {
    job::refuse(format!(
        "the characteristic {characteristic} divides the winding number of a branch, so no Puiseux series need exist"
    ))
}

/// The field with a root of an irreducible polynomial, and that root.
pub fn adjoined(factor: &[Number], field: &Domain) -> (Domain, Number) {
    match dense::monic(factor).as_slice() {
        [constant, _] => (field.clone(), constant.negated().simplified()),
        monic if dense::derivative(monic).is_empty() => job::refuse(format!(
            "the coefficients of a branch are inseparable in characteristic {}, so no Puiseux series need exist",
            field.characteristic()
        )),
        monic => {
            let root = || Some(roots(monic, isolating_bits(monic)).pop()?.to_big(isolating_bits(monic)));
            let larger = NumberField::new("T", field.clone(), monic, field.is_complex().then(root).flatten());
            (Domain::Extension(larger.clone()), larger.generator())
        }
    }
}

/// How often a factor divides a polynomial.
pub fn exponent_of(factor: &[Number], mut f: Vec<Number>) -> usize {
    let mut exponent = 0;
    while let (quotient, rest) = dense::divide(&f, factor)
        && rest.is_empty()
    {
        (f, exponent) = (quotient, exponent + 1);
    }
    exponent
}
