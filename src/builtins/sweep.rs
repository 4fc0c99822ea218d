//! Calls every builtin and operator with every kind of value. None may panic or hang.

use super::help::entries;
use crate::interp::{Builtin, Interp, Outcome, Value, guarded};
use crate::job::Seed;
use crate::syntax::Mode;
use rand::RngExt;
use std::collections::BTreeSet;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};

/// These end, stall or change the process.
const SKIPPED: [&str; 3] = ["exit", "sleep", "setLimit"];
/// The calls of one form or function. Where there are more combinations, these are drawn at random.
const CALLS: usize = 15_000;

/// Its strings name files in a temporary folder, since some builtins write to them.
const VALUES: &str = r#"
K = frac(QQ[q]); L = toField(K[w]/(w^2 - q)); Q = K[r,s];
G = QQ[g,h, Degrees => {2, 3}]; E = QQ[]; P = ZZ/7[u,v]; C = CC[c]; S = QQ[t]; R = QQ[x,y]; f = y^2 - x^3 - x^2; F = {x^2 - 2, y - x};
trackPaths(y - x, {{1}}, Endgame => (p -> (path = p; endpoint {0})));
V = numericalIrreducibleDecomposition(x*y);
{null, true, 0, 1, 2, -1, 10^30, -2^63, 1/2, 0.0, -1.5, 1e300, 1p100, ii, 0.5*ii, 3_(ZZ/7), rootOfUnity 5, pi, infinity,
 "", folder | "/(file", aSymbol, {}, (), {0}, {1, 0}, {-1, 1/2}, {0.5, ii}, {{}}, {{1, 0}, {0, 1}}, {{0, 0}, {1}}, (1, 2), [x], 1 => 2,
 {null}, new MutableList from {1}, new MutableHashTable, hashTable {1 => 2}, set {}, tally {1}, identity, z -> z, ZZ, List, stdio,
 QQ, CC, E, P, R, R^2, map(R, R, {y, 0}), 0_R, 1_R, 1_E, x, f, x^-1 + y, x^(1/2) - y, u^7 - v, c^2 - 0.5, t, t^2 - 1, 1/(x + y),
 O(t^0), t + O(t^3), t^(-1/2) + O(t), 1.5 + c + O(c^3), F, {0_R, 0_R}, {1_R, x}, {x, x}, {x^-1 - y, y - 2}, {u, v^2}, {t, 1 + O(t^2)}, {x => 1},
 K, L, Q, q, 1/(q + 1), w, r, s^2 - q*r^3 - r^2, r^2 - w, q + r/q + O(r^3), {r^2 - q, s - r/q}, {q, w}, {q => 0}, ideal(r*s - q), matrix {{w}},
 ideal F, ideal 0_R, ideal 1_R, gb ideal f, ideal(u*v), matrix {{1, 2}, {2, 4}}, matrix {{x, 1}}, matrix {{0.0}}, map(ZZ^0, ZZ^2, 0),
 tropicalPrevariety f, tropicalPrevariety x, tropicalPrevariety 0_R, tropicalCurve f, newtonPolytope f, newtonPolytope 0_R, newtonPolytope 1_E,
 first solveSystem F, solveSystem F, diverged(), endpoint {}, path, first branches f, first branches y, first sheets(x*y - 1, 1),
 first series first sheets(x + y - 1, 1), rur F, rur {1_R, x}, V, first components V, numericalIrreducibleDecomposition 1_R, factor 12,
 tropicalVariety f, tropicalVariety(f, Valuation => 2), tropicalPrevariety(f, Valuation => x), coneFromVData matrix {{1, 1}, {0, 1}},
 polySystem F, point {{1, 2}}, G, g^3 - h, ideal(g*h)}
"#;

const OPERATORS: &str = "+ - * / // % ^ ** ++ | || & ^^ _ # #? .. ..< == != === < ? : \\ @@ << >> and";

struct Sweep {
    interp: Interp,
    values: Vec<Value>,
    /// Each call is announced to a thread that watches for one that never ends.
    watch: Sender<(String, Vec<usize>)>,
    crashes: BTreeSet<String>,
    successes: usize,
}

impl Sweep {
    fn attempt(&mut self, name: &str, chosen: &[usize], call: impl FnOnce(&mut Interp, Vec<Value>) -> Outcome) -> bool {
        self.watch.send((name.into(), chosen.to_vec())).unwrap();
        let arguments: Vec<Value> = chosen.iter().map(|&k| self.values[k].clone()).collect();
        let shown = guarded(|| call(&mut self.interp, arguments.clone()).map(|value| value.to_text()));
        let Err(fault) = shown else {
            self.successes += 1;
            return true;
        };
        if let Some(reason) = fault
            .message()
            .and_then(|text| text.strip_prefix("internal error: "))
            .filter(|reason| !self.crashes.iter().any(|known| known.starts_with(&format!("{name}: {reason:.20}"))))
        {
            self.crashes.insert(format!("{name}: {reason} for {}", Value::sequence(arguments).to_code()));
        }
        false
    }

    fn function(&mut self, name: &str, function: &Value, arity: usize) {
        for chosen in combinations(&vec![(0..self.values.len()).collect(); arity]) {
            self.attempt(name, &chosen, |interp, arguments| interp.call(function, joined(arguments)));
        }
    }

    /// Each form with all that it takes, and then each option with every value.
    fn builtin(&mut self, builtin: &'static Builtin) {
        let (name, all) = (builtin.names[0], 0..self.values.len());
        for form in builtin.forms {
            let fitting = |accepts: fn(&Value) -> bool| {
                all.clone().filter(|&k| guarded(|| Ok(accepts(&self.values[k]))).unwrap_or(true)).collect()
            };
            let mut good =
                combinations(&form.parameters.iter().map(|parameter| fitting(parameter.accepts)).collect::<Vec<_>>());
            good.retain(|chosen| {
                self.attempt(name, chosen, |interp, arguments| builtin.call(interp, &joined(arguments)))
            });
            for (option, chosen) in builtin.options.iter().flat_map(|option| {
                good.iter().step_by(good.len().div_ceil(4).max(1)).map(move |chosen| (option, chosen))
            }) {
                for k in all.clone() {
                    self.attempt(
                        &format!("{name} with {}", option.name),
                        &[&chosen[..], &[k]].concat(),
                        |interp, mut arguments| {
                            let setting = Value::rule(Value::symbol(option.name), arguments.pop().unwrap());
                            builtin.call(interp, &joined([arguments, vec![setting]].concat()))
                        },
                    );
                }
            }
        }
    }
}

fn joined(mut arguments: Vec<Value>) -> Value {
    if arguments.len() == 1 { arguments.remove(0) } else { Value::sequence(arguments) }
}

fn combinations(choices: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (total, mut random) = (choices.iter().map(Vec::len).product::<usize>(), Seed(1).random());
    let combination = |k: usize| {
        let mut index = if total <= CALLS { k } else { random.random_range(0..total) };
        let digit = |choice: &Vec<usize>| {
            let chosen = choice[index % choice.len()];
            index /= choice.len();
            chosen
        };
        choices.iter().map(digit).collect()
    };
    (0..total.min(CALLS)).map(combination).collect()
}

#[test]
fn no_value_makes_a_builtin_panic_or_hang() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = || {
        let mut interp = super::interpreter(Box::new(std::io::sink()), Box::new(std::io::sink()));
        interp.quiet = true;
        let run = |interp: &mut Interp, code: &str| {
            interp.run("sweep", code, Mode::Interactive).unwrap_or_else(|fault| panic!("{}", interp.explain(fault).1))
        };
        let values = run(&mut interp, &format!("folder = {:?};{VALUES}", folder.path())).as_items().unwrap().to_vec();
        let (texts, (watch, calls)) =
            (values.iter().map(Value::to_code).collect::<Vec<_>>(), channel::<(String, Vec<usize>)>());
        std::thread::spawn(move || {
            let mut last = Default::default();
            loop {
                match calls.recv_timeout(std::time::Duration::from_secs(120)) {
                    Ok(call) => last = call,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => break,
                }
            }
            let arguments: Vec<&String> = last.1.iter().map(|&k| &texts[k]).collect();
            // Printing would be captured, and lost with the process.
            std::io::Write::write_all(
                &mut std::io::stderr(),
                format!("{} hangs for {arguments:?}\n", last.0).as_bytes(),
            )
            .unwrap();
            std::process::exit(1);
        });
        let mut sweep = Sweep { interp, values, watch, crashes: BTreeSet::new(), successes: 0 };
        for entry in entries().filter(|entry| !SKIPPED.contains(&entry.names[0])) {
            let place = sweep.interp.builtin(entry.names[0]);
            match sweep.interp.value_at(place).cloned() {
                Some(Value::Builtin(builtin)) => sweep.builtin(builtin),
                Some(function @ Value::Function(_)) => {
                    (1..=3).for_each(|arity| sweep.function(entry.names[0], &function, arity))
                }
                _ => {}
            }
        }
        let binary = OPERATORS.split(' ').chain([" "]).map(|operator| (format!("(a, b) -> a {operator} b"), 2));
        for (code, arity) in
            binary.chain(["-a", "#a", "a!", "not a", "a[z]", "a/(x^2 + 1)"].map(|code| (format!("a -> {code}"), 1)))
        {
            let function = run(&mut sweep.interp, &code);
            sweep.function(&code, &function, arity);
        }
        assert!(sweep.successes > 30_000, "only {} calls gave a value", sweep.successes);
        sweep.crashes
    };
    let crashes = crate::job::stack::with_large_stack(sweep).unwrap();
    assert!(crashes.is_empty(), "{crashes:#?}");
}
