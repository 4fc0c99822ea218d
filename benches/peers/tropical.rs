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
    let dressian = timed(
        &three_terms,
        "fVector tropicalPrevariety F",
        "result == {1, 616, 13860, 101185, 315070, 431025, 211365, 30}",
    );
    rows.push(Row { name: "prevariety, Dressian Dr(3,7)".into(), ours: puiseux(&dressian), peer: None });
    rows
}
