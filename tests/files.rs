//! Other programs' files, JSON, pictures, and the jobs of the command line.

mod common;

use common::{Run, command_in};
use serde_json::{Value as Json, json};
use std::path::Path;

fn eval(folder: &Path, code: &str) -> Run {
    command_in(folder).args(["-e", code]).output().unwrap().into()
}

fn with_file(bytes: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("f"), bytes).unwrap();
    command_in(folder.path()).args(arguments).output().unwrap().into()
}

fn read(bytes: impl AsRef<[u8]>) -> Run {
    with_file(bytes, &["-e", "F = readSystem \"f\"; (F, gens ring first F)"])
}

const SAMPLES: [&str; 14] = [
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
            format!("Two plane curves, from a lecture\n\n{sample}"),
            format!("{sample}\nThese meet in three points.\n"),
        ];
        variants.extend(texts.map(String::into_bytes));
        variants.extend(sample.is_ascii().then(|| [b"Pad\xe9 and B\xe9zout\n", sample.as_bytes()].concat()));
        for bytes in variants {
            let run = read(&bytes);
            let expected = ("({x^2 + 1/4*y - 1, x*y - 3},{x, y})\n", "");
            assert_eq!((&*run.output, &*run.errors), expected, "{}", String::from_utf8_lossy(&bytes));
        }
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
        ("Q[x,y]\n{x+z}", 2, "z"),
        ("x,y\n0\nx+y\nx*y-1", 4, "comma"),
        ("x,y\n15\nx+y", 2, "prime"),
        ("INPUT\nvariable_group x;\nfunction f, g;\nf = x;\nEND;", 3, "not defined"),
        ("x^2 + y^2\n  - x*y - 5\nx*y - 2", 2, "go on"),
        ("x^2 + y^2 - 5\nx*y - 2\n\nx = 1, y = 2", 4, "a solution"),
        ("x, y\nx^2 - 1\ny - 2", 1, "variables"),
        ("x^2 + y - 1\n\\frac{1}{2}x - y", 2, "cannot go on"),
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
fn a_doubtful_reading_brings_a_warning() {
    assert!(read("S + I + R - 1\nS*I - 2*I\nI - 3*R").errors.contains("imaginary unit"));
    assert!(read("x - y\nand also x^2 + y = 1").errors.contains("line 2 is taken for text"));
    let unfinished = with_file("START SOLUTIONS :\n\n0 2\n=====\n", &["-e", "readSolutions \"f\""]);
    assert!(unfinished.errors.contains("did not finish"));
}

#[test]
fn a_failure_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("f"));
    let after = |code: &str| {
        std::fs::write(&file, "old").unwrap();
        let status = eval(folder, code).status;
        assert_eq!(folder.read_dir().unwrap().count(), 1, "{code} left a draft");
        (status, std::fs::read_to_string(&file).unwrap())
    };
    for code in [
        "\"f\" << 1 << 1/0 << close",
        "g = openOut \"f\"; g << 1; error \"stop\"",
        "R = QQ[x]; writeSystem(x + ii, \"f\", Format => \"gfan\")",
        "plot(tropicalPrevariety cyclic 5, \"f\")",
    ] {
        assert_eq!(after(code), (1, "old".into()), "{code}");
    }
    assert_eq!(after("\"f\" << 1; 1/0"), (1, "1".into()));
    assert_eq!(after("g = openOut \"f\"; g << 1; assert(get \"f\" == \"1\"); g << 2"), (0, "12".into()));
    assert_eq!(after("for k to 3 do \"f\" << k"), (0, "3".into()));
    assert_eq!(after("g = \"f\" << 1; exit 3"), (3, "old".into()));
    assert_eq!(after("try (\"f\" << 1 << 1/0 << close)"), (0, "old".into()));
    assert_eq!(after("(\"f\" << 1; try 1/0)"), (0, "1".into()));
    // With no room for the new contents.
    std::fs::write(&file, "old").unwrap();
    let full = common::shell(folder, "ulimit -f 1; exec \"$0\" -e 'writeSystem(cyclic 20, \"f\")'");
    assert!(full.errors.contains("cannot write `f`"));
    assert_eq!((std::fs::read_to_string(&file).unwrap(), folder.read_dir().unwrap().count()), ("old".into(), 1));
}

#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["f", "link"].map(|name| folder.path().join(name));
    std::fs::write(&file, "old").unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("f", &link).unwrap();
    assert_eq!(
        eval(folder.path(), "R = QQ[x]; writeSystem(x, \"link\"); writeSystem(x, \"/dev/stdout\")").output,
        "1\n x;\n"
    );
    assert!(link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o777 == 0o640);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "1\n x;\n");
}

fn job(text: &str, arguments: &[&str]) -> Json {
    let run = with_file(text, &[arguments, &["f", "--json"]].concat());
    serde_json::from_str(&run.output).unwrap_or_else(|_| panic!("{}", run.errors))
}

#[test]
fn jobs_give_the_documented_json() {
    let solved = job("x^2 + 4\n(y - 1)^2", &["solve"]);
    assert_eq!(
        [&solved["format"], &solved["variables"], &solved["warnings"]],
        [&json!(1), &json!(["x", "y"]), &json!([])]
    );
    assert_eq!(solved["solutions"][0]["coordinates"], json!([{"re": 0.0, "im": -2.0}, {"re": 1.0, "im": 0.0}]));
    assert_eq!(solved["solutions"][1]["multiplicity"], 2);
    assert_eq!([&solved["evidence"], &solved["solutions"][0]["evidence"]], ["Probable", "Probable"]);
    let none = job("x + y\nx + y - 1", &["solve"]);
    assert_eq!([&none["solutions"], &none["evidence"]], [&json!([]), &json!("Probable")]);
    assert_eq!(job("x^2 - 2", &["solve", "--evidence", "numerical"])["evidence"], "Numerical");
    assert!(job("x*y\nx*(x - 1)", &["solve", "--quiet"])["warnings"][0].as_str().unwrap().contains("curves"));

    let branch = &job("y^2 - 2 - x/3^40", &["branches", "--order", "2"])["branches"][1];
    let term = &branch["series"][1]["terms"][1];
    assert_eq!(term["coefficient"]["coefficients"], json!([0, "1/48630661836227715204"]));
    assert_eq!(term["coefficient"]["generator"]["polynomial"], json!([-2, 0, 1]));
    assert_eq!(
        [&term["exponents"], &branch["series"][1]["order"], &branch["tropism"]],
        [&json!([1]), &json!(2), &json!([1, 0])]
    );

    assert_eq!(job("x + y + 1", &["prevariety"])["prevariety"]["rays"], json!([[-1, -1], [0, 1], [1, 0]]));
    assert_eq!(job("x^4000000000 - 1\ny^4000000000 - 1", &["mixed-volume"])["mixedVolume"], "16000000000000000000");
    assert_eq!(with_file("x + y", &["mixed-volume", "f", "--json"]).status, 1);
}

/// The sample was written by the first release. Later ones must read it, and write all that it has.
#[test]
fn json_of_format_1_stays_valid() {
    fn holds(new: &Json, old: &Json) -> bool {
        match (new, old) {
            (Json::Object(new), Json::Object(old)) => {
                old.iter().all(|(key, old)| key == "version" || new.get(key).is_some_and(|new| holds(new, old)))
            }
            (Json::Array(new), Json::Array(old)) => {
                new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
            }
            _ => new == old,
        }
    }
    let old = include_str!("data/branches-format-1.json");
    assert!(holds(&job("y^2 - 2 - x/3", &["branches", "--order", "2"]), &serde_json::from_str(old).unwrap()));
    assert_eq!(with_file(old, &["-e", "(last (fromJSON get \"f\")#\"branches\")#\"tropism\""]).output, "{1, 0}\n");
}

#[test]
fn pictures_are_well_formed_with_any_label() {
    let folder = tempfile::tempdir().unwrap();
    let code = "R = QQ[x,y]; plot(\"a <b> & \\\"c\\\" \u{1}\" => (x^2 + y^2 - 1)^2, \"f.svg\", Title => \"</svg>\")";
    assert_eq!(eval(folder.path(), code).errors, "");
    let text = std::fs::read_to_string(folder.path().join("f.svg")).unwrap();
    let picture = roxmltree::Document::parse(&text).unwrap();
    let texts: Vec<&str> = picture.descendants().filter_map(|node| node.text()).map(str::trim).collect();
    assert!(["a <b> & \"c\"", "</svg>", "x", "y", "0.5"].iter().all(|label| texts.contains(label)), "{texts:?}");

    // The longest line is round.
    let line =
        picture.descendants().filter_map(|node| node.attribute("points")).max_by_key(|points| points.len()).unwrap();
    let pixels: Vec<f64> = line.split([' ', ',']).filter_map(|x| x.parse().ok()).collect();
    let middle = |j: usize| {
        let values = pixels.iter().skip(j).step_by(2).copied();
        values.clone().fold(f64::MAX, f64::min).midpoint(values.fold(0.0, f64::max))
    };
    let radii: Vec<f64> = pixels.chunks(2).map(|p| (p[0] - middle(0)).hypot(p[1] - middle(1))).collect();
    assert!(radii.len() > 100 && radii.iter().all(|radius| (radius / radii[0] - 1.0).abs() < 0.01));
    for circle in ["(x - 100)^2 + (y - 100)^2 - 1", "x^2 + y^2 - 1/10^6"] {
        assert_eq!(eval(folder.path(), &format!("R = QQ[x,y]; plot({circle}, \"f.svg\")")).errors, "");
    }
    assert!(eval(folder.path(), "R = QQ[x,y]; plot(x^2 + y^2 + 1, \"f.svg\")").errors.contains("no real part"));
}
