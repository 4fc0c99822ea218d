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

            pub fn parent(self) -> Option<Class> {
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

impl Class {
    /// For the types of results: what one is, and what makes it.
    pub fn meaning(self) -> Option<&'static str> {
        Some(match self {
            Class::Series => "a series in one variable, known up to a term O(t^k); `series` gives those of a branch",
            Class::Branch => "one branch of a curve, with a series in t for each coordinate; `branches` makes them",
            Class::Sheet => {
                "a piece of a surface or a larger component, as series in several parameters; `sheets` makes them"
            }
            Class::Point => {
                "a solution in floats, with its multiplicity and status; `solveSystem` and `trackPaths` make them"
            }
            Class::Path => "a place on a path of a homotopy, which an endgame can move",
            Class::Fan => "cones that meet in faces; `tropicalPrevariety` and `tropicalVariety` make them",
            Class::PolyhedralComplex => "polyhedra that meet in faces; `Valuation` makes a tropical variety one",
            Class::Polyhedron => "a convex polyhedron, as from `newtonPolytope` or `convexHull`",
            Class::TropicalCurve => "the tropisms of a curve with their multiplicities; `tropicalCurve` makes one",
            Class::RUR => {
                "finitely many solutions, exactly, as functions of the roots of one polynomial; `rur` makes one"
            }
            Class::WitnessSet => "the points in which a general linear space meets one component",
            Class::NumericalVariety => {
                "a witness set for each component; `numericalIrreducibleDecomposition` makes one"
            }
            _ => return None,
        })
    }
}
