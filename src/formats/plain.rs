//! Reading a plain list of polynomials, one a line. Its variables are sorted by name.

use super::SystemFile;
use super::expression::{Products, Scope, canonical};
use super::grammar::Rule;
use super::prose::{COMMENTS, body, is_word};
use super::text::{Pair, Reading, Text, names_in, parts};
use crate::job::limits;
use rustc_hash::{FxHashMap, FxHashSet};

const IMAGINARY: [&str; 3] = ["i", "I", "ii"];
const PI: [&str; 3] = ["pi", "Pi", "π"];

/// `1,5` may be one number or the ends of two polynomials.
pub fn check_commas(pair: &Pair, text: Text) -> Reading<()> {
    let is_split = |number: &Pair| {
        let after = text.after(number.as_str()).strip_prefix(',');
        number.as_rule() == Rule::number && after.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
    };
    match pair.clone().into_inner().flatten().find(is_split) {
        Some(number) => {
            text.fail(number.as_str(), "is this a decimal comma? Write a point, or a space after the comma")
        }
        None => Ok(()),
    }
}

/// The stretches of text that each hold whole entries: a line, and those that go on with it.
fn stretches<'a>(lines: &[&'a str], text: Text<'a>) -> Reading<Vec<&'a str>> {
    let has_terminators = lines.iter().any(|line| line.ends_with([',', ';']));
    let (mut stretches, mut depth, mut margin) = (Vec::<&str>::new(), 0, 0);
    let indent = |line: &str| text.0[..text.offset(line)].bytes().rev().take_while(|&c| c != b'\n').count();
    for &line in lines {
        let is_open = |last: &&mut &str| {
            !last.ends_with([',', ';'])
                && (depth > 0
                    || last.ends_with(['+', '-', '*', '/', '^', '='])
                    || line.starts_with(['*', '/', '^', '=', ',', ';'])
                    || has_terminators && line.starts_with(['+', '-']))
        };
        let is_first = stretches.is_empty();
        match stretches.last_mut().filter(is_open) {
            Some(last) => *last = &text.0[text.offset(last)..text.offset(line) + line.len()],
            None if !has_terminators
                && (line.starts_with("- ")
                    || !is_first && (line.starts_with('+') || line.starts_with('-') && indent(line) > margin)) =>
            {
                return text.fail(line, "does this sign go on with the line above? End each polynomial with `;`");
            }
            None => {
                stretches.push(line);
                margin = indent(line);
            }
        }
        depth += line.matches('(').count() as i64 - line.matches(')').count() as i64;
    }
    Ok(stretches)
}

/// The lines without the brackets round all of them, and any name that those are given.
fn unwrapped(mut lines: Vec<&str>) -> Vec<&str> {
    let Some((&first, &last)) = lines.first().zip(lines.last()) else { return lines };
    let opening =
        first.split_once('=').filter(|(name, _)| name.trim_end_matches([' ', ':']).chars().all(char::is_alphanumeric));
    let opening = opening.map_or(first, |(_, rest)| rest.trim_start());
    let closer = if opening.starts_with('{') { '}' } else { ']' };
    if let Some(inside) = opening.strip_prefix(['{', '[']).filter(|_| last.trim_end_matches(';').ends_with(closer)) {
        lines[0] = inside;
        lines
            .last_mut()
            .into_iter()
            .for_each(|last| *last = last.trim_end_matches(';').strip_suffix(closer).unwrap_or(last));
    }
    lines.into_iter().map(str::trim).filter(|line| !line.is_empty()).collect()
}

/// `x2` comes before `x10`.
fn natural_key(name: &str) -> Vec<(usize, String)> {
    let characters: Vec<char> = name.chars().collect();
    let key = |run: &[char]| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.iter().collect());
    characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect()
}

/// The sides of an entry. A name that stands alone on the left and nowhere else may be a label.
fn sides<'a>(entry: &Pair<'a>, uses: &FxHashMap<&str, usize>, text: Text) -> Reading<Vec<Pair<'a>>> {
    let mut sides: Vec<Pair> = parts(entry, Rule::sum).collect();
    let left = sides[0].as_str();
    if sides.len() == 2 && uses.get(left) == Some(&1) && sides[1].as_str() != "0" {
        match left.trim_end_matches(|c: char| !c.is_alphabetic()) {
            "f" | "g" | "F" | "eq" => drop(sides.remove(0)),
            "x" | "y" | "z" | "w" => {}
            _ => {
                return text
                    .fail(left, format!("is `{left}` a label or a variable? Write `{left}: ...` or `... - {left}`"));
            }
        }
    }
    Ok(sides)
}

/// Refuses what reads as polynomials, but is as likely a header, a solution or a remark.
fn check_intent(entries: &[Pair], text: Text) -> Reading<()> {
    let doubt =
        |place: &str, other: &str| text.fail(place, format!("is this an equation or {other}? Mark comments with `#`"));
    let sums: Vec<Vec<Pair>> = entries.iter().map(|entry| parts(entry, Rule::sum).collect()).collect();
    let is_variable = |name: &&str| !IMAGINARY.contains(name) && !PI.contains(name);
    let is_constant = |sum: &Pair| !names_in(sum).any(|name| is_variable(&name));
    let is_bare = |sum: &Pair| names_in(sum).next() == Some(sum.as_str());
    for sum in sums.iter().flatten() {
        let remark = sum
            .as_str()
            .split("--")
            .skip(1)
            .find(|rest| is_word(rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or("")));
        remark.map_or(Ok(()), |remark| doubt(remark, "a remark"))?;
    }
    if let Some(sides) = sums.iter().find(|sides| sides.iter().all(is_constant) && sides[0].as_str() != "0") {
        return doubt(sides[0].as_str(), "a note");
    }
    let Some(first) = sums.first().map(|sides| sides[0].as_str()) else { return Ok(()) };
    let line = text.from(first).lines().next().unwrap_or("");
    let header: Vec<_> =
        sums.iter().take_while(|sides| text.offset(sides[0].as_str()) < text.offset(line) + line.len()).collect();
    if (2..sums.len()).contains(&header.len()) && header.iter().all(|sides| sides.len() == 1 && is_bare(&sides[0])) {
        return doubt(first, "a list of the variables");
    } else if first.starts_with(&format!("{} ", sums.len()))
        && line.contains(';')
        && !first.split_whitespace().nth(1).is_some_and(|next| next.starts_with(['*', '+', '-', '/', '^']))
    {
        return text.fail(first, "is this number a coefficient or a count? Write `*`, or give it a line of its own");
    }
    let variables: FxHashSet<&str> = sums.iter().flatten().flat_map(names_in).filter(is_variable).collect();
    let values =
        sums.iter().rev().take_while(|sides| sides.len() == 2 && is_bare(&sides[0]) && is_constant(&sides[1])).count();
    match values >= variables.len().max(1) && sums.len() > variables.len() {
        true => doubt(sums[sums.len() - values][0].as_str(), "a solution"),
        false => Ok(()),
    }
}

pub fn read(text: Text) -> Reading<SystemFile> {
    let clean = text.without_comments(&COMMENTS);
    let text = Text(&clean);
    let (lines, mut entries) = (body(text), Vec::new());
    let notes = lines.last().map_or(&clean[..0], |last| text.after(last));
    for mut rest in stretches(&unwrapped(lines), text)? {
        while !rest.trim().is_empty() {
            let entry = text.parse(Rule::plain_entry, rest, "the polynomial")?;
            check_commas(&entry, text)?;
            rest = &rest[entry.as_str().len()..];
            entries.push(entry);
        }
    }
    check_intent(&entries, text)?;
    let mut uses = FxHashMap::default();
    entries
        .iter()
        .flat_map(|entry| parts(entry, Rule::sum))
        .flat_map(|sum| names_in(&sum))
        .for_each(|name| *uses.entry(name).or_default() += 1);
    let entries = entries.iter().map(|entry| sides(entry, &uses, text)).collect::<Reading<Vec<_>>>()?;
    let names =
        || entries.iter().flatten().flat_map(names_in).filter(|name| !IMAGINARY.contains(name) && !PI.contains(name));
    let mut scope = Scope::new(text, Products::Marked);
    scope.variables = names().map(canonical).collect();
    limits::VARIABLES.check(scope.variables.len() as f64);
    scope.variables.sort_by_cached_key(|name| natural_key(name));
    let is_glued =
        |name: &&str| name.chars().count() > 1 && name.chars().all(|c| scope.variables.contains(&c.to_string()));
    if let Some(name) = names().find(is_glued) {
        return text.fail(name, format!("is `{name}` a variable or a product? Write `*`, or choose another name"));
    }
    scope.define_imaginary(&IMAGINARY);
    scope.define_pi(&PI);
    let equation = |sides: &Vec<Pair>| match sides.get(1) {
        Some(right) => Ok(scope.equation(&sides[0])?.minus(&scope.equation(right)?)),
        None => scope.equation(&sides[0]),
    };
    let equations = entries.iter().map(equation).collect::<Reading<_>>()?;
    scope.check_notes(notes, false, "this polynomial stands among the notes; mark comments with `#`")?;
    let first = entries.first().map_or(0, |sides| text.offset(sides[0].as_str()));
    // Lines that were taken for text in spite of their arithmetic are worth a word.
    let title = &clean[..clean[..first].rfind('\n').unwrap_or(0)];
    let has_variable =
        |line: &str| line.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| scope.variables.contains(word));
    let is_doubtful =
        |line: &&str| line.contains(['^', '*', '+', '-', '=']) && !line.starts_with("--") && has_variable(line);
    let doubtful = Text(title).lines().chain(Text(notes).lines()).find(is_doubtful);
    let mut unit = entries.iter().flatten().flat_map(names_in).filter(|name| ["i", "I"].contains(name));
    let unit = unit.find(|name| entries.len() == scope.variables.len() + 1 || text.after(name).starts_with('^'));
    let mut file = scope.finish(equations, &clean[first..])?;
    file.notes.extend(doubtful.map(|line| format!("line {} is taken for text: `{line:.40}`", text.line_of(line))));
    file.notes
        .extend(unit.map(|name| format!("`{name}` is taken for the imaginary unit; if it is a variable, rename it")));
    Ok(file)
}
