//! Prevarieties, mixed volumes and tropical varieties, beside Gfan.

use crate::programs::{last_line, puiseux, timed, written_out};
use crate::{Job, Row};

pub fn gfan(command: &'static str, system: &str, answer: fn(&str) -> String) -> Job {
    let (variables, polynomials) = written_out(system);
    Job {
        program: "gfan",
        arguments: vec![command],
        input: format!("Q[{variables}]\n{{{}}}\n", polynomials.join(",\n")),
        answer,
    }
}

fn f_vector(output: &str) -> String {
    output.lines().skip_while(|line| !line.starts_with("F_VECTOR")).nth(1).unwrap_or("").trim().into()
}

fn prevariety(system: &str) -> Row {
    Row {
        name: format!("prevariety, {system}"),
        ours: puiseux(&format!("print demark(\" \", fVector tropicalPrevariety({system}, Symmetry => {{}}))")),
        peer: Some(gfan("_tropicalintersection", system, f_vector)),
    }
}

/// One that Gfan 0.6.2 takes too long for, so that it is held against its known f-vector after the first entry.
fn alone(name: &str, setup: &str, symmetry: &str, f_vector: &str) -> Row {
    let work = format!("fVector tropicalPrevariety(F, Symmetry => {symmetry})");
    let ours = puiseux(&timed(setup, &work, &format!("result == {{1, {f_vector}}}")));
    Row { name: format!("prevariety, {name}"), ours, peer: None }
}

/// The equations of Albouy and Chenciner in the ten distances of five bodies, with the power 3, or of five vortices, with 2, as F.
fn albouy_chenciner(power: usize) -> String {
    format!(
        "P = subsets(5, 2); R = QQ[r_0..r_9]; m = {{1, 3, 7, 13, 29}};
         d = (i, j) -> if i == j then 0 else R_(position(P, p -> p == sort {{i, j}}));
         S = (i, j) -> if i == j then 0 else (d(i, j))^-{power} - 1;
         g = (i, j) -> sum(5, k -> m#k*S(i, k)*((d(j, k))^2 - (d(i, k))^2 - (d(i, j))^2));
         F = apply(P, p -> g(p#0, p#1) + g(p#1, p#0))"
    )
}

/// The Plücker relations of the Grassmannian of k-planes in n-space, as F.
fn pluecker(k: usize, n: usize) -> String {
    format!(
        "S = subsets({n}, {k}); R = QQ[p_0..p_(#S - 1)];
         P = L -> if #unique L < {k} then 0 else product(subsets({k}, 2), s -> if L#(s#0) > L#(s#1) then -1 else 1)*R_(position(S, U -> U == sort L));
         F = flatten table(subsets({n}, {k} - 1), subsets({n}, {k} + 1), (A, B) -> sum({k} + 1, i -> (-1)^i*P(append(A, B#i))*P(delete(B#i, B))));
         F = unique apply(select(F, f -> f != 0), f -> f/leadCoefficient f)"
    )
}

/// With the symmetric group, which Gfan is given with its signs, and without. Gfan's time leaves out its search for a first cone.
fn grassmannian((k, n): (usize, usize)) -> [Row; 2] {
    let group = format!(
        "G = {{{{1, 0}} | toList(2..{n} - 1), append(toList(1..{n} - 1), 0)}};
         images = apply(G, g -> apply(S, L -> P apply(L, i -> g#i)));
         tuples = rows -> \"{{\" | demark(\",\", apply(rows, row -> toString toSequence row)) | \"}}\";
         print tuples apply(images, row -> apply(row, v -> index(v/leadCoefficient v)));
         print tuples apply(images, row -> apply(row, leadCoefficient))"
    );
    let printed = |code: &str| crate::run_once(&puiseux(&format!("{};\n{code}", pluecker(k, n)))).unwrap_or_default().1;
    let system = printed(
        "T = QQ[take(characters \"abcdefghijklmnopqrstu\", #S)]; print(\"Q\" | toString new Array from gens T); print toString apply(F, f -> sub(f, vars T))",
    );
    let start = Job { program: "gfan", arguments: vec!["_tropicalstartingcone"], input: system, answer: last_line };
    let first = crate::run_once(&start).unwrap_or_default().1;
    [("with symmetry", "null", printed(&group)), ("without", "{}", String::new())].map(|(name, symmetry, group)| {
        let flags: &[&str] = if group.is_empty() { &[] } else { &["--symmetry", "--symsigns"] };
        let arguments = [&["_tropicaltraverse"], flags].concat();
        let work = format!("tropicalVariety(F, Symmetry => {symmetry})");
        Row {
            name: format!("tropical variety, G({k},{n}), {name}"),
            ours: puiseux(&timed(&pluecker(k, n), &work, "demark(\" \", fVector result)")),
            peer: Some(Job { program: "gfan", arguments, input: format!("{first}\n{group}\n"), answer: f_vector }),
        }
    })
}

fn mixed_volume(system: &str) -> Row {
    let ours = puiseux(&format!("print mixedVolume {system}"));
    Row { name: format!("mixed volume, {system}"), ours, peer: Some(gfan("_mixedvolume", system, last_line)) }
}

pub fn all() -> Vec<Row> {
    let mut rows = Vec::from(["cyclic 8", "cyclic 9", "katsura 6"].map(prevariety));
    rows.extend(["cyclic 12", "cyclic 13"].map(mixed_volume));
    rows.extend([(2, 7), (3, 6)].into_iter().flat_map(grassmannian));
    let three_terms = format!("{}; F = select(F, f -> size f == 3)", pluecker(3, 7));
    let minors = "R = QQ[x_0..x_24]; M = matrix table(5, 5, (i, j) -> x_(5*i + j));
        F = flatten table(subsets(5, 4), subsets(5, 4), (I, J) -> det submatrix(M, I, J))";
    rows.extend([
        alone("cyclic 10", "F = cyclic 10", "{}", "712, 1930, 1480, 400"),
        alone("cyclic 11", "F = cyclic 11", "{}", "2244, 4862"),
        alone("five bodies", &albouy_chenciner(3), "{}", "2908, 18697, 36510, 25385, 5130, 120"),
        alone("five vortices", &albouy_chenciner(2), "{}", "643, 5992, 18795, 24585, 14290, 4050, 300"),
        alone("Dressian Dr(3,7), with symmetry", &three_terms, "null", "616, 13860, 101185, 315070, 431025, 211365, 30"),
        alone(
            "4 by 4 minors of 5 by 5, with symmetry",
            minors,
            "null",
            "1450, 28450, 257300, 1418450, 5309320, 14197000, 27724300, 39608950, 40645950, 28590990, 12424200, 2521800",
        ),
    ]);
    rows
}
