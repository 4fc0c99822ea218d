//! Reading other programs' files.

mod common;

use common::{Run, command_in, with_file};

fn read(bytes: impl AsRef<[u8]>) -> Run {
    with_file(bytes, &["-e", "F = readSystem \"f\"; (F, gens ring first F)"])
}

const SAMPLES: [&str; 25] = [
    "2019\n2\n x^2 + y/4 - 1;\n x*y - 3;\n",
    "2\n x**2 + 2.5E-01*y - 1;\n x*y/2 + x*y/2 - 3;\n",
    "2 2\n x^2 + 1/4*y\n  - 1.0E+00;\n x*y - 3;\n\nTITLE : a test; ((\nTHE SOLUTIONS :\n0 2\n=====\n",
    "CONFIG\nTrackType: 0;\nEND;\nINPUT\nvariable_group x, y; % unknowns\nfunction f, g;\nconstant c;\nc = 0.25;\nf = x^2 + c*y - 1;\ng = x*y - 3;\nEND;\n",
    "Q[x,y]\n{x2+1/4y-1,\n xy-3}\n",
    "x, y\n0\nx^2+1/4*y-1,\nx*y-3\n",
    "R = QQ[x,y];\n-- two curves\nI = ideal(x^2 + y/4 - 1, x*y - 3)\n",
    "R = QQ[x,y]\nf = x^2 + .25*y - 1\nF = {f, x*y - 3}\n",
    "x^2 + y/4 - 1\nx*y - 3\n",
    "Equation 1: x^2 + y/4 - 1 -- a parabola\nthe hyperbola: x*y - 3\n",
    "1. x^2 + y/4 - 1\n2. x*y - 3\n\n(0.5, 3)\nEND\n",
    "f(x, y) = x^2 + y/4 - 1\ng := x*y - 3:\n",
    "R = QQ[x,y]\nw = {1, 2}\nI = ideal(x^2 + y/4 - 1, x*y - 3)\n",
    "ring r = 0,(x,y),dp; // the plane\npoly f = x2+1/4y-1;\nideal i = f,\n  xy-3;\n",
    "restart;\nr := x^2:\nsys := {r + y/4 = 1, x*y = 3};\nsolve(sys, {x, y});\n",
    "(* two curves *)\nNSolve[{x^2 + 1/4 y == 1,\n  x y == 3}, {x, y}]\n",
    "R.<x,y> = PolynomialRing(QQ)\nI = R.ideal([x^2 + y/4 - 1, x*y - 3])\n",
    "Ideal (x^2 + 1/4*y - 1, x*y - 3) of Multivariate Polynomial Ring in x, y over Rational Field\n",
    "import sympy as sp\nx, y = sp.symbols('x y')\nF = [sp.Eq(x**2 + sp.Rational(1, 4)*y, 1), x*y - 3]\n",
    "using HomotopyContinuation\n@var x y\nf₁ = x^2 + 1//4*y - 1\nF = System([f₁, x*y - 3])\n",
    "\\begin{align}\nf_1 &= x^{2} + \\frac{1}{4}y \\\\\n&\\quad - 1 \\\\\nf_2 &= xy - 3\n\\end{align}\n",
    "x^2 + \\tfrac14 y = 1\nx \\cdot y = 3\n",
    "#field characteristic: 0\n#variable order: x, y\n[1*x^2+1/4*y^1-1,\n1*x^1*y^1-3]:\n",
    "Q[x,y]\n{x2+1/4y-1, xy-3}\n{(0,1)}\n(2,-1)\n",
    "f1: x² + y/4 = 1\nf2: x·y − 3 = 0\n",
];

#[test]
fn every_format_reads_as_people_save_it() {
    for sample in SAMPLES {
        let utf16 = format!("\u{feff}{sample}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let mut variants: Vec<Vec<u8>> = vec![utf16];
        let texts = [
            sample.into(),
            format!("\u{feff}{sample}"),
            sample.replace('\n', "\r\n"),
            sample.replace('\n', " \r"),
            sample.replace('\n', "\n\n"),
            sample.trim_end().into(),
        ];
        variants.extend(texts.map(String::into_bytes));
        // Of the samples, these have a line that is not read.
        let is_whole = !["2019", "(0.5, 3)", "w = "].iter().any(|part| sample.contains(part));
        let untitled = variants.len();
        variants.push(format!("Two plane curves, from a lecture\n\n{sample}").into());
        variants.extend(sample.is_ascii().then(|| [b"Pad\xe9 and B\xe9zout\n", sample.as_bytes()].concat()));
        let titled = variants.len();
        variants.push(format!("{sample}\nThese meet in three points.\n").into());
        for (k, bytes) in variants.iter().enumerate() {
            let (run, text) = (read(bytes), String::from_utf8_lossy(bytes));
            assert_eq!(run.output, "({x^2 + 1/4*y - 1, x*y - 3},{x, y})\n", "{text}{}", run.errors);
            if k < untitled {
                assert_eq!(run.errors.is_empty(), is_whole, "{text}{}", run.errors);
            } else if k < titled {
                assert!(run.errors.contains("taken for text"), "{text}{}", run.errors);
            }
        }
    }
}

/// Checks the system that each text gives, and a part of its warnings; an empty part stands for none.
fn check(cases: &[(&str, &str, &str)]) {
    for (text, system, warning) in cases {
        let run = with_file(text, &["-e", "F = readSystem \"f\"; print F; ring first F"]);
        let is_told = if warning.is_empty() { run.errors.is_empty() } else { run.errors.contains(warning) };
        assert!(run.output.replace('\n', " ").trim_end() == *system && is_told, "{text}: {}{}", run.output, run.errors);
    }
}

#[test]
fn complex_coefficients_and_long_decimals_are_exact() {
    let run = read("2 2\n 1.5E-01*y**2 - (1 + 2*i)*x1\n + -x1/4;\n y^(-1) - 0.12345678901234567890123*I*i;");
    assert_eq!(
        run.output,
        "({3/20*y^2 + (-5/4 - 2*ii)*x1, 12345678901234567890123/100000000000000000000000 + y^-1},{y, x1})\n"
    );
}

#[test]
fn what_is_broken_or_ambiguous_is_refused_with_its_line() {
    for (text, line, cause) in [
        ("2\nx + 1;\ny 2;", 3, "operator"),
        ("2\nx;", 2, "cut short"),
        ("1\nx;\ny + 1;", 3, "more polynomials"),
        ("1 2\nx;", 1, "2 variables"),
        ("x + 1\n(y - 1", 2, "cut short"),
        ("x - 1,5\ny + 1", 1, "decimal comma"),
        ("x + y\nxy + 1", 2, "product"),
        ("x + y\nx/0", 2, "zero"),
        ("ring r = 0, (x,y), dp;\nideal i = x2/y + x - 1, y - 1;", 2, "remainder"),
        ("Q[x,y]\n{x+z}", 2, "z"),
        ("x,y\n0\nx+y\nx*y-1", 4, "comma"),
        ("x,y\n15\nx+y", 2, "prime"),
        ("INPUT\nvariable_group x;\nfunction f, g;\nf = x;\nEND;", 3, "not defined"),
        ("x^2 + y^2\n  - x*y - 5\nx*y - 2", 2, "go on"),
        ("x^2 + y^2 - 5\nx*y - 2\n\nx = 1, y = 2", 4, "a solution"),
        ("x, y\nx^2 - 1\ny - 2", 1, "variables"),
        ("x^2 + y - 1\n\\sin x - y", 2, "no part of a polynomial"),
        ("x+y x-y", 1, "operator"),
        ("f = (x + y)^2\n  = x^2 + 2*x*y + y^2", 2, "cannot go on"),
        ("Mod(1, 7)*x + 1", 1, "neither"),
        ("\\frac{dx}{dt} = x", 1, "derivative"),
        ("$$x^{(1)} + x^{(2)} = 1$$", 1, "index"),
        ("$$f(x) = x^2, \\quad g(x,y) = f(x) + y$$", 1, "function"),
        ("$$\\begin{vmatrix} x & y \\\\ y & x \\end{vmatrix} = 0$$", 1, "determinant"),
        ("x + 1/2y", 1, "fraction bar"),
        ("R = QQ[x,y,SkewCommutative=>true]\nI = ideal(y*x)", 1, "commute"),
        ("R = QQ[x,y]/(x^2)\nI = ideal(y)", 1, "quotient"),
        ("R = QQ[x,y]\nI = ideal(x)\nJ = ideal(y)", 3, "second system"),
        ("ring r = 0,(x,y),dp;\nideal I = x2-1;\nI[2] = y;", 3, "changes the system"),
        ("var('x y')\nF = [x - 1]\nF.append(y)", 3, "changes the system"),
        ("restart\nerrorDepth = 0\nneedsPackage \"Demo\"", 1, "no polynomial"),
        ("Q[x]\n{{x},{x+1}}", 2, "list of lists"),
        ("x^2 + y - 1 --circle\nx - y", 1, "remark"),
        ("x + y\n0.5\nx*y - 1", 2, "a note"),
        ("2 x + y; x - y - 1;", 1, "count"),
        ("R = QQ[x,y]\nI = ideal(x^2 - 1)\nI += ideal(y)", 3, "statement"),
        ("R = QQ[x,y]\nf = x^2 - 1\ng = y\n(f, g) = (g + 1, f)", 4, "statement"),
        ("", 1, "no polynomial"),
    ] {
        let run = read(text);
        let is_told =
            run.errors.contains(&format!("line {line}:")) && run.errors.lines().next().unwrap().contains(cause);
        assert!(run.status == 1 && is_told, "{text}: {}{}", run.output, run.errors);
    }
}

#[test]
fn each_format_has_its_own_rules() {
    check(&[
        ("Q[p12,p13]\n{2p12p13-3p13}", "{2*p12*p13 - 3*p13} QQ[p12, p13]", ""),
        ("Q[a,e]\n{2e+1,a-e}", "{2*e + 1, a - e} QQ[a, e]", ""),
        ("p1^2 - 3p2\np2 - p1", "{p1^2 - 3*p2, -p1 + p2} QQ[p1, p2]", ""),
        ("x + y - 3//4\nx - 1 // a line", "{x + y - 3/4, x - 1} QQ[x, y]", ""),
        ("x - y\nx^2 - 1\nlambda - 2", "{x - y, x^2 - 1, lambda - 2} QQ[lambda, x, y]", ""),
        ("r := x^2 + y;\nf := r^2 - x;", "{x^4 + 2*x^2*y + y^2 - x} QQ[x, y]", ""),
        ("x_{1}^{2} - x_{1}x_{2}", "{x_1^2 - x_1*x_2} QQ[x_1, x_2]", ""),
        ("INPUT\nvariable x;\nfunction f;\nconstant n;\nn = 3;\nf = x^n;\nEND;", "{x^3} QQ[x]", ""),
        ("_u[1], _u[2]\n7\n_u[1]-1,3*_u[2]", "{u_1 - 1, 3*u_2} ZZ/7[u_1, u_2]", ""),
        ("ring r = 7,x(1..2),dp;\nideal i = x(1)^2-8*x(2);", "{x_1^2 - x_2} ZZ/7[x_1, x_2]", ""),
        ("n = 2\nk = ZZ/5\nR = k[x_1..x_n]\nI = ideal(x_1^n - 6x_2)", "{x_1^2 - x_2} ZZ/5[x_1, x_2]", ""),
        ("R = QQ[x,y]\nI = ideal\"x2+2y,xy2\"", "{x^2 + 2*y, x*y^2} QQ[x, y]", ""),
        ("GroebnerBasis[{x y - 8}, {y, x}, Modulus -> 7]", "{y*x - 1} ZZ/7[y, x]", ""),
        ("from sympy import *\nf = x**2 - S(1)/2\ng = x - y", "{x^2 - 1/2, x - y} QQ[x, y]", ""),
        ("F := [x^2 - y]:\nRootFinding[Isolate](F, [x, y]);", "{x^2 - y} QQ[x, y]", ""),
        ("\\\\ my system\nx^2 - 1\nx - y \\\\ the line", "{x^2 - 1, x - y} QQ[x, y]", ""),
        (
            "\\begin{pmatrix} x \\\\ -y \\end{pmatrix} = \\begin{pmatrix} 1 \\\\ 2 \\end{pmatrix}",
            "{x - 1, -y - 2} QQ[x, y]",
            "",
        ),
        ("@polyvar x[1:2]\nF = [x[1] - 2.0im*x[2]]", "{x_1 - 2*ii*x_2} QQ[x_1, x_2]", ""),
        ("$$x^{2}_{1} - \\alpha x_2$$", "{x_1^2 - alpha*x_2} QQ[alpha, x_1, x_2]", ""),
    ]);
}

#[test]
fn a_doubtful_reading_brings_a_warning() {
    check(&[
        ("S + I - 1\nS*I", "{S - 1 + ii, ii*S} QQ[S]", "imaginary unit"),
        ("x - y\nand also x^2 + y = 1", "{x - y} QQ[x, y]", "line 2 is taken for text"),
        ("x_1^2 - x_1x_2", "{x_1^2 - x_1*x_2} QQ[x_1, x_2]", "the product x_1*x_2"),
        ("𝑥𝑦² − 1 = 0   (1)", "{x*y^2 - 1} QQ[x, y]", "taken for a label"),
        ("x*y + 2.0im", "{x*y + 2*ii} QQ[x, y]", "imaginary unit"),
        ("x^2 - 2e1\ne1 - x", "{x^2 - 20, e1 - x} QQ[e1, x]", "taken for a number"),
        ("{2 x == 1e-3}", "{-e + 2*x + 3} QQ[e, x]", "no part of a number"),
        ("x2+y2-1,\nx3-y", "{x2 + y2 - 1, x3 - y} QQ[x2, x3, y, y2]", "it is a power"),
        ("(a) x + y = 1\n(b) x = y", "{x + y - 1, x - y} QQ[x, y]", "taken for a label"),
        ("x + 1.0 E-1*y", "{x + 1/10*y} QQ[x, y]", "PARI/GP"),
        ("{1/2 x + y}", "{1/2*x + y} QQ[x, y]", "above the fraction bar"),
        ("x2y-1/2y3", "{x^2*y - 1/2*y^3} QQ[x, y]", "no ring"),
        ("(ab-c,bc-a}\n((1,2,0))", "{a*b - c, b*c - a} QQ[a, b, c]", "no ring"),
        ("Q[x,y]\n{x}\n{x+y}", "{x + y} QQ[x, y]", "two lists"),
        ("1\n x - 1;\n\n x^2 + 1;\nTITLE : one", "{x - 1} QQ[x]", "more polynomials"),
        ("INPUT\nvariable x;\nparameter a;\nfunction f;\nf = x - a;\nEND;", "{x - a} QQ[x, a]", "parameters"),
        ("R = QQ[x,y]\nf = x\n - 1\nI = ideal(f)", "{x} QQ[x, y]", "ends with its line"),
        ("ring r = (0,a),x,dp;\nminpoly = a2+1;\nideal i = x-a;", "{x - a, a^2 + 1} QQ[x, a]", "last equation"),
        (MSOLVE, "{y^2 - 2, 2*x*y - 6*y} QQ[x, y]", "parametrisation"),
    ]);
}

#[test]
fn a_named_format_settles_the_doubt() {
    for (format, text, system) in [
        ("singular", "x2+y2-1,\nx3-y", "{x^2 + y^2 - 1, x^3 - y}"),
        ("plain", "x2+y2-1,\nx3-y", "{x2 + y2 - 1, x3 - y}"),
        ("gfan", "{a2-b3}", "{-b^3 + a^2}"),
        ("latex", "x + y\nxy - 1", "{x + y, x*y - 1}"),
        ("plain", "x + y\nxy - 1", "{x + y, xy - 1}"),
        ("maple", "g*h - i", "{g*h - i}"),
        ("phc", "2 x + y; x - y;", "{x + y, x - y}"),
    ] {
        let run = with_file(text, &["-e", &format!("readSystem(\"f\", Format => \"{format}\")")]);
        assert_eq!((run.output.trim_end(), &*run.errors), (system, ""), "{format}: {text}");
    }
    assert_eq!(
        with_file("x2-4", &["mixed-volume", "f", "--format", "singular"]).output,
        "1 equation in x\nmixed volume 2\n"
    );
    assert_eq!(with_file("x", &["solve", "f", "--format", "word"]).status, 2);
}

/// No digit of a system is lost without a word, whatever is wrong with the file round it.
#[test]
fn a_changed_digit_changes_the_system_or_is_told() {
    for sample in SAMPLES.iter().filter(|sample| !sample.contains("TITLE") && !sample.contains("(0,1)")) {
        let before = read(sample);
        for (at, _) in sample.match_indices(['3', '4']) {
            let after = read(format!("{}9{}", &sample[..at], &sample[at + 1..]));
            assert!(after.output != before.output || !after.errors.is_empty(), "{sample} at {at}");
        }
    }
}

const MSOLVE: &str = "[0, [0, 2, 2, ['x', 'y'], [0, 1], [1, [[2, [-2, 0, 1]], [1, [0, 2]], [[[1, [0, -6]], 1]]]]],
    [1, [[[3, 3], [-23 / 2^4, -22 / 2^4]], [[3, 3], [22 / 2^4, 23 / 2^4]]]]]:";

fn phc_list(headings: [&str; 2]) -> String {
    let block = |heading, x| format!("{heading}\nt : 1.0 0.0\nm : 1\nthe solution for t :\n x : {x} 0.0E+00\n");
    format!("THE SOLUTIONS :\n2 1\n=====\n{}{}", block(headings[0], "2.0"), block(headings[1], "-2.0"))
}

#[test]
fn solutions_are_read_with_their_status() {
    let regular = "{({2},Regular), ({-2},Regular)}";
    for (text, expected) in [
        (&*phc_list(["solution 1 :", "solution : 2 :  start residual : 2.2E-16"]), regular),
        (
            &phc_list(["== 1 = #step : 12 = regular solution ==", "== 2 = #step : 9 = failure =="]),
            "{({2},Regular), ({},Failed)}",
        ),
        (
            &(phc_list(["solution 1 :"; 2]).replace("2.0", "3.0")
                + "TIMING INFORMATION for stable continuation\n"
                + &phc_list(["solution 1 :"; 2])),
            "{({2},Regular), ({-2},Regular), ({3},Regular), ({-3},Regular)}",
        ),
        ("2\n\n2 0\n\n-2 0\n% two points\n", regular),
        ("2\n\n0\n2.0e+00 0.0e+00\n\n1\n-2.0e+00 0.0e+00\n", regular),
        ("3\n\n1 0\n\n1 0\n\n2 0\n", "{({1},Singular), ({1},Singular), ({2},Regular)}"),
        (MSOLVE, "{({3, -1.40625},Regular), ({3, 1.40625},Regular)}"),
    ] {
        let run = with_file(text, &["-e", "apply(readSolutions \"f\", p -> (coordinates p, status p))"]);
        assert_eq!(run.output.trim_end(), expected, "{text}{}", run.errors);
    }
    for (text, cause) in [
        ("START SOLUTIONS :\n\n0 2\n=====\n", "did not finish"),
        (&phc_list(["solution 1 :"; 2]).replace("2 1", "3 1"), "cut short"),
        (&phc_list(["solution 1 :"; 2]).replace("2 1", "1 1"), "more solutions"),
        ("2\n\n1 0\n2 0\n\n3 0\n", "do not make up"),
        ("[1, 2, -1, []]:", "infinitely many"),
    ] {
        assert!(with_file(text, &["-e", "readSolutions \"f\""]).errors.contains(cause), "{text}");
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("finite_solutions"), "2\n\n1 0\n\n2 0\n").unwrap();
    std::fs::write(folder.path().join("singular_solutions"), "1\n\n2 0\n").unwrap();
    let code = "apply({\"finite\", \"singular\"}, name -> readSolutions(name | \"_solutions\") / status)";
    let run = Run::from(command_in(folder.path()).args(["-e", code]).output().unwrap());
    assert_eq!(run.output, "{{Regular, Singular}, {Singular}}\n");
}

#[test]
fn fans_are_read_by_orbits_and_from_xml() {
    let orbits = "AMBIENT_DIM\n3\nRAYS\n-2 1 1\n1 -2 1\n1 1 -2\nLINEALITY_SPACE\n1 1 1\nSYMMETRY_GENERATORS\n1 2 0\nMAXIMAL_CONES_ORBITS\n{0}";
    let xml = "<object>\n<property name=\"AMBIENT_DIM\" value=\"3\"/>\n<property name=\"RAYS\">\n<v>-1 0 0</v>\n<v>0 -1 0</v>\n<v>0 0 -1</v>
        </property>\n<property name=\"LINEALITY_SPACE\">\n<v>1 1 1</v>\n</property>\n<property name=\"PURE\" value=\"true\"/>
        <property name=\"MAXIMAL_CONES\">\n<v>0</v>\n<v>1</v>\n<v>2</v>\n</property>\n</object>";
    for text in [orbits, xml] {
        let run = with_file(text, &["-e", "R = QQ[x,y,z]; readFan \"f\" == tropicalPrevariety(x + y + z)"]);
        assert_eq!((&*run.output, &*run.errors), ("true\n", ""));
    }
}
