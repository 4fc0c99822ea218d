//! The classes of values.

macro_rules! classes {
    ($($name:ident $(: $parent:ident)? = $phrase:literal,)*) => {
        /// The class of a value that is no element of a ring.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[allow(clippy::upper_case_acronyms, reason = "these are the names that users see")]
        pub enum Class { $($name,)* }

        impl Class {
            pub const ALL: &[Class] = &[$(Class::$name,)*];

            pub fn name(self) -> &'static str {
                match self { $(Class::$name => stringify!($name),)* }
            }

            pub(super) fn parent(self) -> Option<Class> {
                match self { $(Class::$name => None$(.or(Some(Class::$parent)))?,)* }
            }

            pub fn phrase(self) -> &'static str {
                match self { $(Class::$name => $phrase,)* }
            }
        }
    };
}

classes! {
    Thing = "any value",
    Nothing: Thing = "null",
    Boolean: Thing = "a boolean",
    Number: Thing = "a number",
    Constant: Number = "a number",
    InfiniteNumber: Number = "infinity",
    String: Thing = "a string",
    Symbol: Thing = "a symbol",
    BasicList: Thing = "a list",
    VisibleList: BasicList = "a list",
    List: VisibleList = "a list",
    Sequence: VisibleList = "a sequence",
    Array: VisibleList = "an array",
    Option: BasicList = "an option",
    Product: BasicList = "a factorization",
    Power: BasicList = "a factor",
    MutableList: BasicList = "a mutable list",
    HashTable: Thing = "a hash table",
    MutableHashTable: HashTable = "a mutable hash table",
    OptionTable: HashTable = "a table of options",
    PolySystem: HashTable = "a polynomial system",
    Tally: HashTable = "a tally",
    Set: Tally = "a set",
    IndexedVariableTable: MutableHashTable = "a table of indexed variables",
    Function: Thing = "a function",
    FunctionClosure: Function = "a function",
    Type: Thing = "a class",
    File: Thing = "a file",
    Ring: Type = "a ring",
    PolynomialRing: Ring = "a ring",
    Module: Thing = "a free module",
    RingMap: Thing = "a ring map",
    RingElement: Thing = "a polynomial",
    RationalFunction: RingElement = "a rational function",
    Series: RingElement = "a series",
    Ideal: Thing = "an ideal",
    GroebnerBasis: Thing = "a Gröbner basis",
    Matrix: Thing = "a matrix",
    Polyhedron: Thing = "a polyhedron",
    Cone: Thing = "a cone",
    PolyhedralComplex: Thing = "a polyhedral complex",
    Fan: Thing = "a fan",
    TropicalCurve: Thing = "a tropical curve",
    Point: Thing = "a point",
    Path: Thing = "a path",
    Branch: Thing = "a branch",
    RUR: Thing = "a rational univariate representation",
    Sheet: Thing = "a sheet",
    WitnessSet: Thing = "a witness set",
    NumericalVariety: Thing = "a decomposition",
}
