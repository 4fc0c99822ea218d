//! What other systems have and Puiseux lacks, and what to use instead.

/// Names, and the advice for each of them.
const LACKING: &[(&str, &str)] = &[
    (
        "coker cokernel image coimage module subquotient comodule presentation prune Hom Ext Tor HH annihilator ann \
         res resolution freeResolution betti chainComplex koszul modulo inducedMap directSum dual symmetricPower \
         regularity pdim depth gradedModule",
        "it has no modules; for matrices there are `nullSpace`, `solve`, `rank` and `minors`",
    ),
    (
        "Proj Spec variety sheaf OO genus Grassmannian Schubert singularLocus tangentCone",
        "it has no schemes; work with the ideal, by `dim`, `degree`, `jacobian` and `minors`, and for a curve by \
         `geometricGenus` and `singularPoints`",
    ),
    (
        "radical decompose minimalPrimes primaryDecomposition associatedPrimes isPrimary topComponents \
         irreducibleCharacteristicSeries",
        "use `numericalIrreducibleDecomposition`; `components rur F` for points, or `factor` for one polynomial",
    ),
    ("hilbertSeries hilbertPolynomial poincare reduceHilbert", "use `hilbertFunction`, `dim` and `degree`"),
    ("independentSets", "use `dim`, and `eliminate` to test a set of variables"),
    ("pfaffians permanents", "use `minors`, `det` and `permutations`"),
    (
        "contract content someTerms topCoefficients standardForm parts",
        "use `coefficients`, `terms`, `listForm` and `part`",
    ),
    ("isUnit isRing isIdeal isPolynomialRing", "ask `instance` or `isConstant`"),
    ("colReduce columnRankProfile rowRankProfile", "use `reducedRowEchelonForm` or `numericalImage`"),
    ("monomialIdeal", "use `ideal`, and `ideal leadTerm I` for an initial ideal"),
    ("monomialCurveIdeal toricIdeal graphIdeal graphRing", "use `ker` of a ring map"),
    ("forceGB getChangeMatrix gbTrace", "use `gb`, which takes no options"),
    ("GF", "write a finite field as `ZZ/2[a]/(a^2 + a + 1)`"),
    (
        "monoid flattenRing newRing tensor symmetricAlgebra ambient selectVariables",
        "write the ring out, as in `QQ[a, x]`, and move values there with `sub`",
    ),
    ("vector", "use a list, or a `matrix` with one column"),
    ("mutableMatrix mutableIdentity fillMatrix", "build a `matrix` from `table(m, n, f)` or from mutable lists"),
    (
        "method installMethod lookup parent ancestor newClass",
        "it has no classes or methods; write a function that asks `instance`",
    ),
    (
        "newPackage export exportMutable beginDocumentation document doc TEST installPackage importFrom debug",
        "it has no packages of one's own; put the functions in a file, and `load` it",
    ),
    ("throw catch", "use `error` and `try`, or `break` and `return`"),
    ("iterator next", "use a list and `for`"),
    (
        "run fork schedule createTask",
        "a script starts no programs or threads; `writeSystem` writes the input of other programs",
    ),
    ("viewHelp about examples code methods options", "use `help` and `apropos`"),
    ("expression hold width wrap VerticalList", "values print on one line; `netList` and `stack` lay them out"),
    (
        "sec csc cot sech csch coth acot asinh acosh atanh acoth log1p expm1",
        "write it with `exp`, `log`, `sin` and the like",
    ),
    (
        "Gamma lngamma Digamma Beta zeta erf erfc eint agm BesselJ BesselY integrate",
        "it has only the elementary functions",
    ),
    ("interval RRi", "`certify` proves where a solution lies"),
    (
        "setDefault getDefault NAGtrace",
        "the solver chooses its own steps and tolerances; give `Precision` or `gamma` in the call",
    ),
    (
        "regeneration numericalVariety numericalAffineSpace projectiveWitnessSet slice sliceEquations moveSlice",
        "witness sets come from `numericalIrreducibleDecomposition`, and `points`, `sample` and `isOn` use them",
    ),
    (
        "gateSystem gateHomotopy gateMatrix inputGate declareVariable segmentHomotopy trackHomotopy",
        "write the homotopy as polynomials, for `trackPaths` or `track`",
    ),
    ("deflate liftPointToDeflation endGameCauchy", "`refine` and `solveSystem` deflate and run endgames by themselves"),
    ("squareUp generalEquations", "`solveSystem`, `refine` and `trackPaths` take more equations than unknowns"),
    ("goodInitialPair randomInitialPair randomSd", "use `totalDegreeStartSystem`, and `random(d, R)` for a form"),
    ("isSolution evaluateJacobian", "use `evaluate` on the system, or on its `jacobian`"),
    (
        "numericalIntersection hypersurfaceSection removeRedundantComponents",
        "give all the equations to `numericalIrreducibleDecomposition`",
    ),
    ("pseudoRemainder", "use `%` over a field of fractions, or `resultant`"),
    (
        "reshape rowSwap columnSwap rowAdd columnAdd rowMult columnMult",
        "build a new `matrix` from the lists that `entries` gives",
    ),
    ("hermite LLL", "for integer matrices there are `hermiteNormalForm` and `smithNormalForm`"),
    ("dualSpace polySpace", "`multiplicity` gives that of a solution"),
];

/// The hint for a name that has no value here, but means something elsewhere.
pub fn advice(name: &str) -> Option<String> {
    let spelling = match name {
        "i" => "assign a value to it; the imaginary unit is `ii`",
        "Q" | "Z" | "C" => "the rings of numbers are ZZ, QQ, RR and CC",
        "ln" => "the natural logarithm is `log`",
        _ => {
            let (_, advice) = LACKING.iter().find(|(names, _)| names.split(' ').any(|lacking| lacking == name))?;
            return Some(format!("Puiseux lacks Macaulay2's `{name}`: {advice}"));
        }
    };
    Some(spelling.into())
}

/// What to use in the place of a package that is not built in.
pub fn package_advice(name: &str) -> &'static str {
    match name {
        "PHCpack" | "Bertini" | "MonodromySolver" | "EigenSolver" | "Msolve" => {
            "`solveSystem`, `trackPaths`, `parameterHomotopy` and `numericalIrreducibleDecomposition` are built in"
        }
        "gfanInterface" => "`tropicalPrevariety`, `tropicalBasis` and `initialIdeal` are built in",
        "NumericalCertification" => "`certify` is built in",
        "PrimaryDecomposition" | "MinimalPrimes" => "`numericalIrreducibleDecomposition` is built in",
        _ => "`apropos` looks for a builtin, and `load` runs a file of your own",
    }
}

/// Whether an option only tunes Macaulay2's path tracker. A call with one still means the same solutions.
pub fn is_tuning(function: &str, option: &str) -> bool {
    const FUNCTIONS: [&str; 4] = ["solveSystem", "track", "refine", "numericalIrreducibleDecomposition"];
    const OPTIONS: &str = "Software Predictor CorrectorTolerance EndZoneFactor ErrorTolerance InfinityThreshold Iterations \
        ResidualTolerance SingularConditionNumber gamma maxCorrSteps numberSuccessesBeforeIncrease stepIncreaseFactor \
        tDegree tStep tStepMin";
    FUNCTIONS.contains(&function) && OPTIONS.split(' ').any(|tuning| tuning == option)
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_lacking_name_has_a_value() {
        let mut session = crate::Session::quiet();
        for name in super::LACKING.iter().flat_map(|(names, _)| names.split(' ')) {
            assert_eq!(session.eval(&format!("class {name}")).unwrap(), "Symbol", "{name}");
        }
    }
}
