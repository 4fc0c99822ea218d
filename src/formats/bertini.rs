//! Reading Bertini's input files. The settings under CONFIG are passed over.

use super::SystemFile;
use super::expression::{Products, Scope, canonical};
use super::grammar::Rule;
use super::text::{Pair, Reading, Text, begins, names_in, parts};

pub fn starts(rest: &str) -> bool {
    let line = rest.lines().next().unwrap_or("");
    line.split('%').next().is_some_and(|word| word.trim() == "INPUT")
        || begins(Rule::bertini_kind, line).is_some() && begins(Rule::bertini_declaration, rest).is_some()
}

/// Up to `END;`, or to the end of the file.
fn statements<'a>(mut rest: &'a str, text: Text<'a>) -> Reading<Vec<Pair<'a>>> {
    let mut statements = Vec::new();
    loop {
        rest = rest.trim_start();
        if rest.split([';', '\n']).next().is_some_and(|word| word.trim().eq_ignore_ascii_case("END")) || rest.is_empty()
        {
            return Ok(statements);
        }
        let statement = text.parse(Rule::bertini_statement, rest, "Bertini's statement")?;
        rest = text.after(statement.as_str());
        statements.push(statement);
    }
}

pub fn read(start: &str, text: Text) -> Reading<SystemFile> {
    let (offset, clean) = (text.offset(start), text.without_comments(&["%", "#"]));
    let (text, start) = (Text(&clean), &clean[offset..]);
    let statements = statements(start.strip_prefix("INPUT").unwrap_or(start), text)?;
    let declared = |kinds: &'static [&str]| {
        let is_wanted = |kind: Pair| kinds.iter().any(|wanted| kind.as_str().eq_ignore_ascii_case(wanted));
        statements
            .iter()
            .filter(move |statement| parts(statement, Rule::bertini_kind).any(is_wanted))
            .flat_map(names_in)
    };
    if let Some(name) = declared(&["random", "random_real"]).next() {
        return text.fail(name, format!("`{name}` is random, so the file fixes no one system; give it a value"));
    }
    let mut scope = Scope::new(text, Products::Marked);
    for name in declared(&["pathvariable"]).chain(declared(&["variable_group", "hom_variable_group", "variable"])) {
        scope.declare(name, name)?;
    }
    scope.define_imaginary(&["I", "i"]);
    scope.define_pi(&["Pi"]);
    let mut defined = rustc_hash::FxHashSet::default();
    for definition in statements.iter().filter(|statement| statement.as_rule() == Rule::bertini_definition) {
        for (name, sum) in parts(definition, Rule::name).zip(parts(definition, Rule::sum)) {
            let (place, name) = (name.as_str(), canonical(name.as_str()));
            if scope.variables.contains(&name) || !defined.insert(name.clone()) {
                return text.fail(place, format!("`{name}` has a meaning already"));
            }
            scope.definitions.insert(name, scope.value(sum)?);
        }
    }
    let function = |name: &str| {
        let value = scope.definitions.get(&canonical(name)).filter(|_| defined.contains(&canonical(name)));
        value.cloned().ok_or_else(|| text.error(name, format!("the function `{name}` is not defined")))
    };
    let equations = declared(&["function"]).map(function).collect::<Reading<_>>()?;
    let mut file = scope.finish(equations, start)?;
    let projective = declared(&["hom_variable_group"]).next();
    file.notes.extend(projective.map(|_| "the homogeneous variables are taken as affine ones".into()));
    Ok(file)
}
