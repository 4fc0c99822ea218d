//! The genus and the integral basis beside Singular, and the jobs that have no peer there.

use crate::Row;
use crate::programs::{puiseux, singular, timed};

/// Curves that Singular's `normal.lib` and `integralbasis.lib` give as examples. Each is monic in y.
const CURVES: [(&str, &str); 7] = [
    ("a quintic", "y^5-y^4*x+4*y^2*x^2-x^4"),
    ("a ninth root", "y^9-x^2*(x-1)^9"),
    ("the astroid", "(x^2+y^2-1)^3+27*x^2*y^2"),
    (
        "four multiple points",
        "y^7+1/11*(7*y^6*x+8*y^5*x^2-3*y^4*x^3-10*y^3*x^4-10*y^2*x^5-x^7-33*y^6-29*y^5*x-13*y^4*x^2+26*y^3*x^3+30*y^2*x^4\
         +10*y*x^5+3*x^6+33*y^5+37*y^4*x-8*y^3*x^2-33*y^2*x^3-20*y*x^4-3*x^5-11*y^4-15*y^3*x+13*y^2*x^2+10*y*x^3+x^4)",
    ),
    ("van Hoeij's of degree 20", "y^20+x*y^13+x^4*y^5+x^3*(x+1)^2"),
    ("van Hoeij's of degree 30", "y^30+x*y^13+x^4*y^5+x^3*(x+1)^2"),
    ("a rational sextic", "(x^2+y^2)^3-4*x^4-34*x^3*y-7*x^2*y^2+12*x*y^3+6*y^4+9*(2*x+y)^2"),
];

/// The answer for a basis is the degree of its common denominator.
fn beside_singular((name, curve): (&str, &str)) -> [Row; 2] {
    let ours = |work: &str, answer: &str| puiseux(&timed(&format!("R = QQ[x,y]; f = {curve}"), work, answer));
    let setup = format!("LIB \"normal.lib\"; LIB \"integralbasis.lib\"; ring R = 0, (x,y), dp; poly f = {curve}");
    [
        Row {
            name: format!("invariants, genus, {name}"),
            ours: ours("geometricGenus f", "result"),
            peer: Some(singular(&setup, "int g = genus(ideal(f))", "g")),
        },
        Row {
            name: format!("invariants, basis, {name}"),
            ours: ours("integralBasis f", "degree(x, denominator last result)"),
            peer: Some(singular(&setup, "list L = integralBasis(f, 2)", "deg(L[2])")),
        },
    ]
}

const DENSE: &str = "R = QQ[x,y,t]; c = k -> powermod(3, k + 1, 101) % 19 - 9;
    dense = (low, n) -> sum(low..n, d -> sum(d + 1, i -> (2*c(31*d + i) + 1)*x^i*y^(d - i)));
    inPlane = f -> sub(f, QQ[x,y])";

/// Each with its curve, its work, and the check of the answer.
const ALONE: [(&str, &str, &str, &str); 5] = [
    ("genus, degree 20 with a ninefold point", "inPlane dense(9, 20)", "geometricGenus f", "result == 171 - 36"),
    (
        "genus, degree 20 with 171 nodes",
        "(p = k -> sum(21, i -> c(k + i)*t^i); inPlane resultant(p(0)*x - p(30), p(0)*y - p(60), t))",
        "geometricGenus f",
        "result == 0",
    ),
    ("monodromy, degree 10", "inPlane dense(0, 10)", "monodromy f", "#result == 90"),
    ("monodromy, degree 20", "inPlane dense(0, 20)", "monodromy f", "#result == 380"),
    ("radius of convergence, degree 10", "first branches inPlane dense(0, 10)", "radiusOfConvergence f", "result < 2"),
];

pub fn all() -> Vec<Row> {
    let alone = ALONE.map(|(name, curve, work, answer)| Row {
        name: format!("invariants, {name}"),
        ours: puiseux(&timed(&format!("{DENSE}; f = {curve}"), work, answer)),
        peer: None,
    });
    CURVES.into_iter().flat_map(beside_singular).chain(alone).collect()
}
