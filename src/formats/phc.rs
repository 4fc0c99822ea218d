//! Reading PHCpack's systems. The variables are in the order of their first use.

use super::SystemFile;
use super::expression::{Products, Scope, canonical};
use super::grammar::Rule;
use super::text::{Reading, Text, begins, names_in, parts};
use crate::job::limits;

pub fn starts(line: &str) -> bool {
    begins(Rule::phc_counts, line).is_some()
}

pub fn read(start: &str, text: Text) -> Reading<SystemFile> {
    let header = text.parse(Rule::phc_counts, text.from(start), "the number of equations")?;
    let counts = parts(&header, Rule::integer).map(|count| text.count(&count)).collect::<Reading<Vec<_>>>()?;
    let (mut sums, mut rest) = (Vec::new(), text.after(header.as_str()));
    while sums.len() < counts[0] {
        let subject = format!("polynomial {} of the {} announced", sums.len() + 1, counts[0]);
        let equation = text.parse(Rule::phc_equation, rest, &subject)?;
        rest = text.after(equation.as_str());
        sums.extend(parts(&equation, Rule::sum));
    }
    let mut scope = Scope::new(text, Products::Marked);
    scope.variables = sums.iter().flat_map(names_in).filter(|name| !["i", "I"].contains(name)).map(canonical).collect();
    let n = scope.variables.len();
    limits::VARIABLES.check(n as f64);
    scope.define_imaginary(&["i", "I"]);
    let equations = sums.iter().map(|sum| scope.equation(sum)).collect::<Reading<_>>()?;
    scope.check_notes(rest, true, &format!("there are more polynomials than the {} announced", counts[0]))?;
    match counts.get(1) {
        Some(&declared) if declared != n => {
            text.fail(start, format!("{declared} variables are announced, but {n} occur"))
        }
        _ => scope.finish(equations, start),
    }
}
