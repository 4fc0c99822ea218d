//! The jobs of exact arithmetic, beside FLINT, PARI/GP and msolve. Inputs that look random are powers modulo a number, which
//! each program computes alike.

use crate::programs::{flint, msolve, pari, puiseux, timed, written_out};
use crate::{Job, Row};

/// `c(b, n, k)` lists n + 1 coefficients of k bits, which depend on the base b; `p` makes them a polynomial in x.
const OURS: &str = "c = (b, n, k) -> apply(n + 1, i -> powermod(b, i*i + i + 1, 2^k + 7) - 2^(k - 1));
    p = (b, n, k) -> (L := c(b, n, k); sum(n + 1, i -> L#i*x^i));
    factors = P -> #select(toList P, f -> not isConstant(f#0))";
const FLINT: &str = "c = lambda b, n, k: [pow(b, i*i + i + 1, 2**k + 7) - 2**(k - 1) for i in range(n + 1)]";

fn row(name: &str, [setup, work, answer]: [&str; 3], peer: Job) -> Row {
    Row {
        name: format!("algebra, {name}"),
        ours: puiseux(&timed(&format!("{OURS}; {setup}"), work, answer)),
        peer: Some(peer),
    }
}

fn beside_flint(name: &str, ours: [&str; 3], [setup, work, answer]: [&str; 3]) -> Row {
    row(name, ours, flint(&format!("{FLINT}\n{setup}"), work, answer))
}

fn in_one_variable() -> Vec<Row> {
    let integers = "p = lambda *a: fmpz_poly(c(*a))";
    let residues = "p = lambda *a: nmod_poly(c(*a), 32003)";
    let swinnerton_dyer =
        "R = QQ[x,y]; f = x; scan({2,3,5,7,11,13}, q -> f = resultant(sub(f, x => x - y), y^2 - q, y))";
    let chebyshev = "R = QQ[x]; (g, f) = (1, x); scan(199, i -> (g, f) = (f, 2*x*f - g))";
    vec![
        beside_flint(
            "product of degree 40,000",
            ["R = QQ[x]; f = p(3, 20000, 60); g = p(5, 20000, 60)", "f*g", "lift(coefficient(x^20000, result), ZZ)"],
            [&format!("{integers}; f = p(3, 20000, 60); g = p(5, 20000, 60)"), "f*g", "result[20000]"],
        ),
        beside_flint(
            "gcd of degree 2000 over QQ",
            [
                "R = QQ[x]; h = p(7, 1000, 20); f = h*p(3, 1000, 20); g = h*p(5, 1000, 20)",
                "gcd(f, g)",
                "degree(x, result)",
            ],
            [
                &format!("{integers}; h = p(7, 1000, 20); f = h*p(3, 1000, 20); g = h*p(5, 1000, 20)"),
                "f.gcd(g)",
                "result.degree()",
            ],
        ),
        beside_flint(
            "gcd of degree 20,000 modulo 32003",
            [
                "R = ZZ/32003[x]; h = p(7, 5000, 20); f = h*p(3, 15000, 20); g = h*p(5, 15000, 20)",
                "gcd(f, g)",
                "degree(x, result)",
            ],
            [
                &format!("{residues}; h = p(7, 5000, 20); f = h*p(3, 15000, 20); g = h*p(5, 15000, 20)"),
                "f.gcd(g)",
                "result.degree()",
            ],
        ),
        beside_flint(
            "factoring degree 400 over QQ",
            ["R = QQ[x]; f = product({3, 5, 7, 11}, b -> p(b, 100, 20))", "factor f", "factors result"],
            [&format!("{integers}; f = prod(p(b, 100, 20) for b in (3, 5, 7, 11))"), "f.factor()", "len(result[1])"],
        ),
        beside_flint(
            "factoring degree 1000 modulo 32003",
            ["R = ZZ/32003[x]; f = p(7, 1000, 20)", "factor f", "factors result"],
            [&format!("{residues}; f = p(7, 1000, 20)"), "f.factor()", "len(result[1])"],
        ),
        beside_flint(
            "factoring Swinnerton-Dyer's of degree 64",
            [swinnerton_dyer, "factor f", "factors result"],
            ["f = fmpz_poly.swinnerton_dyer(6)", "f.factor()", "len(result[1])"],
        ),
        row(
            "factoring degree 24 over its own field",
            ["K = toField(QQ[w]/(w^24 - w^12 + 1)); R = K[x]; f = x^24 - x^12 + 1", "factor f", "factors result"],
            pari("f = x^24 - x^12 + 1", "F = nffactor(subst(f, x, y), f)", "#F~"),
        ),
        beside_flint(
            "resultant of degree 300",
            ["R = QQ[x]; f = p(3, 300, 60); g = p(5, 300, 60)", "resultant(f, g, x)", "lift(result, ZZ) % 1000003"],
            [&format!("{integers}; f = p(3, 300, 60); g = p(5, 300, 60)"), "f.resultant(g)", "result % 1000003"],
        ),
        beside_flint(
            "roots of Chebyshev's of degree 200",
            [chebyshev, "roots f", "#result"],
            ["f = fmpz_poly.chebyshev_t(200)", "f.complex_roots()", "len(result)"],
        ),
        beside_flint(
            "reversion of 300 terms over QQ",
            ["R = QQ[x]; f = exp(x + O(x^301))*x/(1 - x/3) + O(x^301)", "reversion f", "coefficient(300, result)"],
            ["ctx.cap = 301; x = fmpq_series([0, 1]); f = x.exp()*x/(1 - x/3)", "f.reversion()", "result[300]"],
        ),
    ]
}

fn in_several_variables() -> Vec<Row> {
    let ring = |n: usize| format!("X = fmpz_mpoly_ctx.get(('x', {n}), 'degrevlex').gens()");
    let sparse = "R = QQ[x_0..x_9]; s = b -> 1 + sum(30, i -> (i + b)*product(10, j -> x_j^(powermod(b, 10*i + j + 1, 10007) % 5)))";
    let flint_sparse = "s = lambda b: 1 + sum((i + b)*prod(X[j]**(pow(b, 10*i + j + 1, 10007) % 5) for j in range(10)) for i in range(30))";
    let pearce = "f = (1 + x + y + 2*z^2 + 3*t^3 + 5*u^5)^12; g = (1 + u + t + 2*z^2 + 3*y^3 + 5*x^5)^12";
    let (ours, theirs) = (
        format!("R = QQ[x,y,z,t,u]; {pearce}"),
        format!("{}; x, y, z, t, u = X; {}", ring(5), pearce.replace('^', "**")),
    );
    let fateman = "f = (1 + x + y + z + t)^20; h = f*(f + 1)";
    vec![
        beside_flint(
            "factoring x^120 - y^120",
            ["R = QQ[x,y]; f = x^120 - y^120", "factor f", "factors result"],
            [&format!("{}; f = X[0]**120 - X[1]**120", ring(2)), "f.factor()", "len(result[1])"],
        ),
        beside_flint(
            "sparse gcd in 10 variables",
            [&format!("{sparse}; f = s 3*s 5; g = s 3*s 7").replace("s 3*", "(s 3)*"), "gcd(f, g)", "size result"],
            [&format!("{}\n{flint_sparse}\nf = s(3)*s(5); g = s(3)*s(7)", ring(10)), "f.gcd(g)", "len(result)"],
        ),
        beside_flint(
            "sparse factoring in 10 variables",
            [&format!("{sparse}; f = (s 3)*(s 5)"), "factor f", "factors result"],
            [&format!("{}\n{flint_sparse}\nf = s(3)*s(5)", ring(10)), "f.factor()", "len(result[1])"],
        ),
        beside_flint(
            "factoring Vandermonde's determinant of 7",
            ["R = QQ[x_0..x_6]; f = product(7, i -> product(i, j -> x_i - x_j))", "factor f", "factors result"],
            [
                &format!("{}; f = prod(X[i] - X[j] for i in range(7) for j in range(i))", ring(7)),
                "f.factor()",
                "len(result[1])",
            ],
        ),
        beside_flint("sparse product in 5 variables", [&ours, "f*g", "size result"], [&theirs, "f*g", "len(result)"]),
        beside_flint(
            "sparse quotient in 5 variables",
            [&format!("{ours}; h = f*g"), "h // f", "size result"],
            [&format!("{theirs}; h = f*g"), "h / f", "len(result)"],
        ),
        beside_flint(
            "dense quotient in 4 variables",
            [&format!("R = QQ[x,y,z,t]; {fateman}"), "h // f", "size result"],
            [&format!("{}; x, y, z, t = X; {}", ring(4), fateman.replace('^', "**")), "h / f", "len(result)"],
        ),
        row(
            "resultant in 2 variables of degree 20",
            [
                "R = QQ[x,y]; s = b -> sum(21, i -> sum(21 - i, j -> (powermod(b, 21*i + j + 1, 10007) % 199 - 99)*x^i*y^j)); f = s 3; g = s 5",
                "resultant(f, g, x)",
                "lift(coefficient(y^200, result), ZZ)",
            ],
            pari(
                "s = (b -> sum(i = 0, 20, sum(j = 0, 20 - i, (b^(21*i + j + 1) % 10007 % 199 - 99)*x^i*y^j))); f = s(3); g = s(5)",
                "r = polresultant(f, g, x)",
                "polcoef(r, 200)",
            ),
        ),
    ]
}

fn of_numbers() -> Vec<Row> {
    let ours = |n: usize| {
        format!("M = matrix table({n}, {n}, (i, j) -> powermod(3, 211*i*i + j*j*j + i*j, 10007) % 199 - 99)")
    };
    let theirs = |n: usize| {
        format!("L = [[pow(3, 211*i*i + j*j*j + i*j, 10007) % 199 - 99 for j in range({n})] for i in range({n})]")
    };
    vec![
        beside_flint(
            "determinant of size 200 over ZZ",
            [&ours(200), "det M", "result % 1000003"],
            [&format!("{}; M = fmpz_mat(L)", theirs(200)), "M.det()", "result % 1000003"],
        ),
        beside_flint(
            "determinant of size 500 modulo 32003",
            [&format!("{}; M = sub(M, ZZ/32003)", ours(500)), "det M", "lift(result, ZZ) % 32003"],
            [&format!("{}; M = nmod_mat(L, 32003)", theirs(500)), "M.det()", "result"],
        ),
        beside_flint(
            "solving size 200 over QQ",
            [
                &format!("{}; b = matrix table(200, 1, (i, j) -> i/1)", ours(200)),
                "solve(M, b)",
                "numerator result_(0, 0) % 1000003",
            ],
            [
                &format!("{}; M = fmpq_mat(L); b = fmpq_mat(200, 1, list(range(200)))", theirs(200)),
                "M.solve(b)",
                "result[0, 0].p % 1000003",
            ],
        ),
        beside_flint(
            "gcd of integers of 500,000 digits",
            ["a = 3^1048000 + 1; b = 7^591600 + 5", "gcd(a, b)", "result"],
            ["a = fmpz(3)**1048000 + 1; b = fmpz(7)**591600 + 5", "a.gcd(b)", "result"],
        ),
    ]
}

/// The answer is the number of elements.
fn groebner_basis(system: &str, characteristic: u32) -> Row {
    let (variables, polynomials) = written_out(system);
    let field = if characteristic == 0 { "QQ".into() } else { format!("ZZ/{characteristic}") };
    let setup = format!("R = {field}[{variables}]; I = ideal({})", polynomials.join(","));
    let elements =
        |output: &str| output.lines().filter(|line| !line.starts_with('#') && line.len() > 2).count().to_string();
    let peer = msolve(system, characteristic, &["-g", "2"], elements);
    row(&format!("Gröbner basis of {system} over {field}"), [&setup, "gb I", "numColumns gens result"], peer)
}

/// Both write it out, and neither isolates real roots. The answer is the degree.
fn representation(system: &str) -> Row {
    let degree = |output: &str| output.split(',').nth(3).unwrap_or("").trim().into();
    let ours = [&format!("F = {system}"), "(r := rur F; toString r; r)", "degree result"];
    row(&format!("rur of {system}, printed"), ours, msolve(system, 0, &["-P", "2"], degree))
}

pub fn all() -> Vec<Row> {
    let mut rows: Vec<Row> = [in_one_variable(), in_several_variables(), of_numbers()].into_iter().flatten().collect();
    rows.extend([
        groebner_basis("katsura 10", 32003),
        groebner_basis("katsura 10", 1_073_741_827),
        groebner_basis("cyclic 7", 0),
    ]);
    rows.extend(["katsura 7", "katsura 9", "noon 6"].map(representation));
    rows
}
