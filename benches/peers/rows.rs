//! The jobs, each written for Puiseux and for a peer.

use crate::programs::{bertini, last_line, macaulay2, pari, puiseux, singular, timed, written_out};
use crate::tropical::gfan;
use crate::{Job, Row};

/// PHCpack counts the roots with no zero coordinate, and Bertini all.
fn solving((system, count): (&str, usize)) -> [Row; 2] {
    let (variables, polynomials) = written_out(system);
    let regular = |output: &str| {
        let line = output.lines().rfind(|line| line.starts_with("Number of regular solutions"));
        line.unwrap_or("").chars().filter(char::is_ascii_digit).collect()
    };
    let input = format!("{}\n{};\n", polynomials.len(), polynomials.join(";\n"));
    let phc = Job { program: "phc", arguments: vec!["-b", "-0", "INPUT", "OUTPUT"], input, answer: regular };
    let work = "solveSystem(F, Symmetry => {}, Evidence => Numerical)";
    let in_torus = "number(result, p -> all(coordinates p, z -> z != 0))".to_string();
    [(in_torus, phc), (format!("#result == {count}"), bertini(&variables, &polynomials, count))].map(
        |(answer, peer)| Row {
            name: format!("solving, {system}"),
            ours: puiseux(&format!("F = {system}; result = {work}; print({answer})")),
            peer: Some(peer),
        },
    )
}

/// The paragraphs of a test script that decompose an ideal. Each is named by its comment, and asserts its answer.
fn decompositions() -> impl Iterator<Item = Row> {
    let paragraphs = include_str!("../../tests/scripts/hard-components.ps").split("\n\n");
    paragraphs.filter(|code| code.contains("QQ") && code.contains("numericalIrreducibleDecomposition")).map(|code| {
        Row {
            name: format!("decomposition, {}", code[3..].split('.').next().unwrap_or_default()),
            ours: puiseux(&format!("{code}\nprint true")),
            peer: None,
        }
    })
}

fn conics() -> [Row; 2] {
    let script = include_str!("../../examples/families/3264-conics.ps");
    let (setup, rest) = script.split_once(";\n\n-- Loops").unwrap_or_default();
    let five = rest.lines().find(|line| line.starts_with("five = ")).unwrap_or_default().trim_end_matches(';');
    let started = format!("{setup}; start = monodromySolve(F, parameters, Count => 3264); {five}");
    let sweep = "first parameterHomotopy(F, parameters, {five}, Start => start)";
    [("from nothing", setup, "last monodromySolve(F, parameters)"), ("a new instance", &started, sweep)].map(
        |(name, setup, work)| Row {
            name: format!("monodromy, 3264 conics, {name}"),
            ours: puiseux(&timed(setup, work, "#result == 3264")),
            peer: None,
        },
    )
}

/// A solve as it is by default, and with its checks waived. The answer is whether the count is right.
fn checks((name, setup, count): (&str, &str, usize)) -> [Row; 2] {
    [("checked", "null"), ("unchecked", "Numerical")].map(|(kind, evidence)| {
        let work = format!("solveSystem(F, Symmetry => {{}}, Evidence => {evidence})");
        let ours = puiseux(&timed(setup, &work, &format!("#result == {count}")));
        Row { name: format!("evidence, {name}, {kind}"), ours, peer: None }
    })
}

const CHECKED: [(&str, &str, usize); 7] = [
    ("cyclic 7", "F = cyclic 7", 924),
    ("katsura 10", "F = katsura 10", 1024),
    ("noon 6", "F = noon 6", 717),
    ("cyclic 10", "F = cyclic 10", 34940),
    ("cyclic 7 in the shifted variables", "F = cyclic 7; F = evaluate(F, apply(gens ring first F, x -> x + 1))", 924),
    ("two coupled oscillators", OSCILLATORS, 9),
    ("cyclic 8", "F = cyclic 8", 1152),
];

const OSCILLATORS: &str = "R = QQ[x,y,z,u]; A = x^2 + y^2 - 1; B = z^2 + u^2 - 2;
    F = {x*A + y/10 + z/7 - 1, y*A - x/10 + u/7, z*B + u/10 + x/7, u*B - z/10 + y/7}";

const ILL_CONDITIONED: [(&str, &str, usize); 4] = [
    ("Wilkinson 30", "R = QQ[x]; F = {product(1..30, i -> x - i)}", 30),
    ("a twentyfold root", "R = QQ[x,y]; F = {(x - 1)^20, y - 1}", 1),
    (
        "Gauss quadrature, 5 nodes",
        "R = QQ[x_1..x_5, w_1..w_5]; F = apply(10, k -> sum(1..5, i -> w_i*x_i^k) - 1/(k + 1))",
        120,
    ),
    ("a common factor in decimals", "R = QQ[x,y]; F = (x^2 + y^2 - 1.1)*{x - 0.7, y - 2.3}", 1),
];

/// Singular counts modulo one prime, and Puiseux modulo two.
fn counting(system: &str) -> Row {
    let (variables, polynomials) = written_out(system);
    let setup = format!("ring R = 536870909, ({variables}), dp; ideal I = {}", polynomials.join(","));
    let ours = puiseux(&timed(&format!("F = {system}"), "countSolutions F", "result"));
    Row { name: format!("counting, {system}"), ours, peer: Some(singular(&setup, "int d = vdim(std(I))", "d")) }
}

/// Sixteen coupled quadratic equations. The answer is whether the series solves them at a small t.
fn float_series(terms: usize) -> Row {
    let setup = "R = CC[t, x_0..x_15]; X = drop(gens R, 1); y = sum(16, j -> (j + 1)*X#j)/136;
                 F = apply(16, i -> X#i*X#((i + 1)%16) + X#i + t*y*(i + 1)/16 - 2)";
    let work = format!("newtonSeries(F, prepend(t, toList(16:1)), Order => {terms})");
    let answer = "norm evaluate(F, apply(result, s -> sub(s, t => 0.01))) < 1e-12";
    Row {
        name: format!("float series, 16 unknowns, {terms} terms"),
        ours: puiseux(&timed(setup, &work, answer)),
        peer: None,
    }
}

/// System (2.7) of Bliss, "Computing Series Expansions of Algebraic Space Curves".
fn hidden_cones(n: usize) -> String {
    format!("(X := gens(QQ[u_1..u_{n}]); prepend(X#0^2 - 2*X#0 + sum X, apply(toList(1..{n}-2), i -> X#i^2 + sum X)))")
}

/// All their points over x = 0 are at the origin, which is where `hnoether.lib` expands.
const PLANE_CURVES: [(&str, &str); 3] = [
    ("four characteristic exponents", "(((y^2-x^3)^2-x^5*y)^2-x^10*(y^2-x^3))^2-x^20*((y^2-x^3)^2-x^5*y)"),
    (
        "six branches in contact",
        "((y^2-x^3)^2-4*x^5*y-x^7)*(y^2-x^3)*(y^2-x^3-x^9)*(y^7+x^4)*(y^7+x*y^6+x^4)*(y^3-x^5)",
    ),
    ("irrational tangents", "((y^2-2*x^2)^2-x^5)*((y^3-3*x^3)^2-x^9)+x^20"),
];

/// The answer is the multiplicity of the curve at the origin. Singular only separates the branches, and so does order 0.
fn plane_curve((name, curve): (&str, &str)) -> Row {
    let ours =
        timed(&format!("R = QQ[x,y]; f = {curve}"), "branches(f, Order => 0)", "sum(result, b -> min tropism b)");
    let setup = format!("LIB \"hnoether.lib\"; ring R = 0, (x,y), ds; poly f = {curve}; int m = ord(f)");
    Row {
        name: format!("plane curve, {name}"),
        ours: puiseux(&ours),
        peer: Some(singular(&setup, "list L = hnexpansion(f)", "m")),
    }
}

/// Two surfaces of this degree, with all terms from the quadratic ones on. The answer is whether all points are accounted for.
fn singular_intersection(degree: usize) -> Row {
    let setup = format!(
        "R = QQ[x,y,z]; s = b -> sum(2..{degree}, d -> sum(d + 1, i -> sum(d + 1 - i, j ->
             (powermod(b, 900*d + 30*i + j, 10007) % 6 - 5/2)*2*x^(d - i - j)*y^i*z^j))); F = {{s 5, s 7}}"
    );
    let answer = format!("sum(result, windingNumber) == {degree}^2 and evidence result === Probable");
    Row {
        name: format!("curves, two surfaces of degree {degree}"),
        ours: puiseux(&timed(&setup, "branches F", &answer)),
        peer: None,
    }
}

/// Each with its points over a generic x, and its centre.
const CURVES: [(&str, &str, usize, &str); 6] = [
    (
        "a toric curve by nine binomials",
        "R = QQ[x,y,z,u]; F = {x*z-u^2, x*u^2-y^2, x*y*u-z^2, y^3-z^2*u, x^2*y-z*u, u^4-y^2*z, y*u^3-z^3, x^3*u-y*z, x^4-y*u}",
        4,
        "0",
    ),
    (
        "three lines with contact 20",
        "R = QQ[x,y,z]; F = intersect(ideal(y-x, z-x), ideal(y-x-x^20, z-x), ideal(y-x, z-x-x^20))",
        3,
        "0",
    ),
    ("a cusp of order 20 off the origin", "R = QQ[x,y,z]; F = {(y-1)^20-x^21, z-y}", 20, "0"),
    (
        "a branch point of degree 110",
        "R = QQ[x,y]; F = sum(12, i -> sum(12 - i, j -> (powermod(3, 12*i + j + 1, 101) % 19 - 9)*x^i*y^j));
         D = resultant(F, diff(y, F), y); S = QQ[w]; toField(S/sub(D, x => w))",
        11,
        "w",
    ),
    (
        "two cubics with two parameters",
        "K = frac(QQ[a,b]); R = K[x,y,z]; F = {x + b*x*y - y*z^2, a*x*y + (a + 1)*y^3 + 2*y*z + a*x^2}",
        6,
        "0",
    ),
    ("two cubics over ZZ/7", "R = ZZ/7[x,y,z]; F = {y^3 - 3*z^3 + 3*x*z^2, 3*x^3 - 3*y^2*z + 2*z^2 + y*z}", 9, "0"),
];

fn curve((name, setup, points, centre): (&str, &str, usize, &str)) -> Row {
    let answer = format!("sum(result, b -> windingNumber b*residueDegree b) == {points}");
    Row {
        name: format!("curves, {name}"),
        ours: puiseux(&timed(setup, &format!("branches(F, At => {centre})"), &answer)),
        peer: None,
    }
}

fn basis_of_cyclic_7() -> Row {
    let (variables, polynomials) = written_out("cyclic 7");
    let (setup, ideal) = (format!("R = ZZ/32003[{variables}]"), polynomials.join(","));
    let peer =
        singular(&format!("ring R = 32003, ({variables}), dp; ideal I = {ideal}"), "ideal G = std(I)", "size(G)");
    let ours = timed(&format!("{setup}; I = ideal({ideal})"), "gb I", "numColumns gens result");
    Row { name: "Gröbner basis, cyclic 7 modulo 32003".into(), ours: puiseux(&ours), peer: Some(peer) }
}

/// The answer is the number of rays in the prevariety of the basis.
fn tropical_basis() -> Row {
    let rays = |output: &str| {
        let (variables, polynomials) = output.trim().split_once('\n').unwrap_or_default();
        let code = format!("R = Q{variables}; print(#pretropisms {})", polynomials.replace('\n', " "));
        crate::run_once(&puiseux(&code)).map_or_else(String::new, |run| last_line(&run.1))
    };
    let mut peer = gfan("_tropicalbasis", &hidden_cones(6), rays);
    peer.arguments.push("-h");
    let ours = timed(&format!("F = {}", hidden_cones(6)), "tropicalBasis F", "#pretropisms result");
    Row { name: "tropical basis, hidden cones, n = 6".into(), ours: puiseux(&ours), peer: Some(peer) }
}

pub fn all() -> Vec<Row> {
    let row = |name: &str, ours: &str, peer| Row { name: name.into(), ours: puiseux(ours), peer };
    let fibonacci = timed("fib = n -> if n < 2 then n else fib(n-1) + fib(n-2)", "fib 30", "result");
    let quintic = "y^5+3*x*y^3-2*x^2*y^2+2*y-x-x^3";
    let newton =
        "s = O(x); n = 1; while(n < 1024, n *= 2; s = truncate(s) + O(x^n); s -= subst(f, y, s)/subst(g, y, s))";
    let mut rows = vec![
        row("start-up", "print 1", Some(macaulay2("print 1"))),
        row("recursive fib 30", &fibonacci, Some(macaulay2(&fibonacci))),
        row(
            "f*(f+1) for f = (1+x+y+z+t)^15",
            &timed("R = QQ[x,y,z,t]; f = (1+x+y+z+t)^15", "f*(f+1)", "size result"),
            Some(singular("ring R = 0, (x,y,z,t), dp; poly f = (1+x+y+z+t)^15", "poly g = f*(f+1)", "size(g)")),
        ),
        row(
            "exact series, 1024 terms",
            &timed(
                "R = QQ[x,y]",
                &format!("newtonSeries({quintic}, {{x, 0}}, Order => 1024)"),
                "coefficient(1023, last result)",
            ),
            Some(pari(&format!("f = {quintic}; g = deriv(f, y)"), newton, "polcoef(s, 1023)")),
        ),
    ];
    rows.extend([512, 1024, 2048, 4096].map(float_series));
    rows.extend([("cyclic 7", 924), ("katsura 8", 256), ("noon 6", 717)].into_iter().flat_map(solving));
    rows.extend(decompositions().chain(conics()));
    rows.extend(CHECKED.into_iter().flat_map(checks));
    rows.extend(ILL_CONDITIONED.map(|(name, setup, count)| {
        row(&format!("ill-conditioned, {name}"), &timed(setup, "solveSystem F", &format!("#result == {count}")), None)
    }));
    rows.extend(["katsura 9", "noon 6"].map(counting));
    rows.push(row("branches, cyclic 8", "print(#branches cyclic 8 == 40)", None));
    rows.push(row("branches, hidden cones, n = 12", &format!("print(#branches({}) == 512)", hidden_cones(12)), None));
    rows.extend(CURVES.map(curve));
    rows.extend([4, 8, 12, 16].map(singular_intersection));
    let along = "branches(cyclic 12, Tropism => flatten toList(6:{1,-1}))";
    rows.extend([
        row("sheets, cyclic 9", "print(#sheets(cyclic 9, 2) == 6)", None),
        row("decomposition, cyclic 8", "print(#components numericalIrreducibleDecomposition cyclic 8 == 1168)", None),
        row("conics, cyclic 12", &format!("print(#{along} == 72)"), None),
    ]);
    let linkage = include_str!("../../examples/twelve-bar.ps")
        .split("\n-- From 8 digits")
        .next()
        .unwrap_or_default()
        .trim_end_matches([';', '\n']);
    let inverse = |how: &str| {
        let setup = "R = QQ[x]; q = x^16 + sum(16, k -> (k^3 % 17 - 8)*x^k); p = diff(x, q)";
        row(
            &format!("inverse modulo degree 16, {how}"),
            &timed(setup, &format!("inverseModulo(p, q, Strategy => {how})"), "(result*p) % q == 1"),
            None,
        )
    };
    rows.extend([
        row(
            "linkage, from 8 digits to the proof",
            &timed(linkage, "certify(G, rur(F, rough, PrimitiveElement => u))", "result"),
            None,
        ),
        row("certifying, cyclic 7", &timed("F = cyclic 7; L = solveSystem F", "certify(F, L)", "result"), None),
        row("the polynomials v of katsura 7", &timed("r = rur katsura 7", "coordinates r", "#result == 8"), None),
        inverse("Euclid"),
        inverse("Sylvester"),
    ]);
    rows.extend(PLANE_CURVES.map(plane_curve));
    rows.extend([basis_of_cyclic_7(), tropical_basis()]);
    rows
}
