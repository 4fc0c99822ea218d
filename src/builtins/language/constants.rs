//! Names that stand for values.

use crate::interp::{Home, Stream, Value};
use crate::number::{DOUBLE, Domain, Number};

constants! {
    /// The integers.
    "ZZ": "ZZ/7" => "ZZ/7", Home::Numbers(Domain::Integers);
    /// The rational numbers.
    "QQ": "class(1/2)" => "QQ", Home::Numbers(Domain::Rationals);
    /// The real floats of `defaultPrecision` bits; `RR_n` has n bits.
    "RR": "precision 1_(RR_100)" => "100", Home::Numbers(Domain::Real(DOUBLE));
    /// The complex floats of `defaultPrecision` bits; `CC_n` has n bits.
    "CC": "class(0.5*ii)" => "CC", Home::Numbers(Domain::Complex(DOUBLE));
    /// The imaginary unit. It stays exact until it meets a float.
    "ii": "1/(1 + ii)" => "(1-ii)/2", Number::i();
    /// The number pi, with the precision of whatever it meets.
    "pi": "2*pi" => "6.283185307179586", Value::Pi;
    /// Larger than every real number.
    "infinity": "min {3, infinity}" => "3", Value::Infinity { negative: false };
    /// Truth.
    "true": "1 < 2" => "true", true;
    /// Falsehood.
    "false": "not true" => "false", false;
    /// No value.
    "null": "(if false then 1) === null" => "true", ();
    /// A line break.
    "newline": "#newline" => "1", "\n";
    /// Standard output, for `<<`.
    "stdio": "stdio << \"\"" => "stdio", Stream::output();
    /// Standard error, for `<<`.
    "stderr": "stderr << \"\"" => "stderr", Stream::errors();
    /// Assign to this the number of significant digits that floats are printed with. With 0 they have
    /// as many as it takes to read the same float back.
    "printingPrecision": "printingPrecision = 4; sqrt 2" => "1.414", 0i64;
    /// Assign to this the bits of `RR`, of `CC`, of decimals without a mark, and of the floats that come from exact
    /// numbers. The solvers have the option `Precision` instead.
    "defaultPrecision": "defaultPrecision = 70; sqrt 2" => "1.414213562373095048801p70", DOUBLE;
    /// Macaulay2's name for the status `AtInfinity`.
    "Infinity": "status diverged() == Infinity" => "true", Value::symbol("AtInfinity");
    /// One of Macaulay2's names for the status `Failed`.
    "MinStepFailure": "MinStepFailure" => "Failed", Value::symbol("Failed");
    /// One of Macaulay2's names for the status `Failed`.
    "RefinementFailure": "RefinementFailure" => "Failed", Value::symbol("Failed");
    /// The name of the script and its arguments, as strings.
    "scriptCommandLine": "instance(scriptCommandLine, List)" => "true", Value::list(Vec::new());
}
