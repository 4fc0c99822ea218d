//! How each program is run and timed.

use crate::Job;

pub fn last_line(output: &str) -> String {
    output.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("").trim().into()
}

/// On one thread, like the peers.
pub fn puiseux(code: &str) -> Job {
    Job {
        program: env!("CARGO_BIN_EXE_puiseux"),
        arguments: vec!["--threads", "1", "INPUT"],
        input: code.into(),
        answer: last_line,
    }
}

/// Code that times `work` alone, and then prints `answer`, in which `result` is the value of the work.
pub fn timed(setup: &str, work: &str, answer: &str) -> String {
    format!(
        "{setup};\nT = elapsedTiming({work});\nresult = T#1;\nprint(\"seconds \" | toString T#0);\nprint({answer});\n"
    )
}

pub fn macaulay2(code: &str) -> Job {
    Job { program: "M2", arguments: vec!["--script", "INPUT"], input: code.into(), answer: last_line }
}

pub fn singular(setup: &str, work: &str, answer: &str) -> Job {
    let input = format!(
        "{setup}; int start = rtimer; {work}; print(\"seconds \" + string(rtimer - start) + \"e-3\"); {answer}; quit;\n"
    );
    Job { program: "Singular", arguments: vec!["-q", "--ticks-per-sec=1000", "INPUT"], input, answer: last_line }
}

pub fn pari(setup: &str, work: &str, answer: &str) -> Job {
    let input = format!(
        "{setup};\nstart = getabstime(); {work};\nprint(\"seconds \", getabstime() - start, \"e-3\"); print({answer});\n"
    );
    Job { program: "gp", arguments: vec!["-q", "-s", "256M"], input, answer: last_line }
}

/// The variables and the polynomials of a system, with names that Gfan and PHCpack both read.
pub fn written_out(system: &str) -> (String, Vec<String>) {
    let code = format!(
        "F = {system}; R = ring first F; S = QQ[take(characters \"abcdfghjklmnopqrs\", numgens R)];
         print demark(\",\", gens S); scan(F, f -> print sub(f, vars S))"
    );
    let (_, output) = crate::run_once(&puiseux(&code)).expect("Puiseux runs");
    let mut lines = output.lines().map(String::from);
    (lines.next().unwrap_or_default(), lines.collect())
}

/// Through `python-flint`. `result` is the value of the work.
pub fn flint(setup: &str, work: &str, answer: &str) -> Job {
    let input = format!(
        "from flint import *\nfrom math import prod\nfrom time import perf_counter\n{setup}\nstart = perf_counter()\n\
         result = {work}\nprint('seconds', perf_counter() - start)\nprint({answer})\n"
    );
    Job { program: "python3", arguments: vec!["INPUT"], input, answer: last_line }
}

/// Bertini 2 in machine floats, which is its quickest, on one thread. It then loses a root or two, so the answer is whether it has
/// nearly so many finite solutions.
pub fn bertini(variables: &str, polynomials: &[String], count: usize) -> Job {
    let input = format!(
        "import os\nos.environ['OMP_NUM_THREADS'] = '1'\nimport bertini as B\nfrom time import perf_counter\nB.recording(False)\n\
         X = [{variables}] = [B.Variable(name) for name in '{variables}'.split(',')]\n\
         S = B.System()\nS.add_variable_group(B.VariableGroup(X))\n\
         import re\nfrom fractions import Fraction\n\
         for F in eval(re.sub(r'\\d+/\\d+', r'B.coefficient(Fraction(\"\\g<0>\"))', '[{}]')): S.add_function(F)\n\
         solver = B.ZeroDimSolver(S, mptype='double', num_threads=1)\nstart = perf_counter()\nsolver.solve()\n\
         print('seconds', perf_counter() - start)\nprint(str(0.98 < len(solver.finite_solutions()) / {count} <= 1).lower())\n",
        polynomials.join(", ").replace('^', "**")
    );
    Job { program: "python3", arguments: vec!["INPUT"], input, answer: last_line }
}

/// With its quickest linear algebra, which is probabilistic.
pub fn msolve(system: &str, characteristic: u32, options: &[&'static str], answer: fn(&str) -> String) -> Job {
    let (variables, polynomials) = written_out(system);
    let input = format!("{variables}\n{characteristic}\n{}\n", polynomials.join(",\n").replace(' ', ""));
    let arguments = [&["-t", "1", "-l", "44", "-f", "INPUT", "-o", "OUTPUT"], options].concat();
    Job { program: "msolve", arguments, input, answer }
}
