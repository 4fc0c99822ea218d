//! Reading a plain list of polynomials, one a line. Its variables are sorted by name.

use super::expression::{Products, Scope, canonical, names_in};
use super::text::{Pair, Reading, Text, begins, parts};
use super::{Rule, SystemFile};
use crate::job::limits;
use rustc_hash::FxHashMap;

const IMAGINARY: [&str; 3] = ["i", "I", "ii"];
const PI: [&str; 3] = ["pi", "Pi", "π"];
const COMMENTS: [&str; 3] = ["#", "%", "//"];

fn is_word(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic()).count() >= 3 && !text.contains(['^', '*', '+', '=', '_'])
}

/// Whether a line is surely no polynomial, whole or broken: a comment, a rule, or one that begins with words.
fn is_prose(line: &str) -> bool {
    let head: Vec<&str> = line.split(['^', '*', '+', '=', '(']).next().unwrap_or("").split_whitespace().collect();
    let is_operand = |word: &&str| {
        word.contains(char::is_alphanumeric) && !word.starts_with(['-', '/']) && !word.ends_with(['-', '/'])
    };
    let in_a_row = |pair: &[&str]| pair.iter().all(is_operand) && pair.iter().any(|word| is_word(word));
    let is_entry = || {
        line.contains(['^', '*', '+'])
            && begins(Rule::plain_entry, line).is_some_and(|entry| {
                parts(&entry, Rule::plain_label).count() > 0 && names_in(&entry).skip(1).all(|name| !is_word(name))
            })
    };
    let is_heading = line.split_once(':').is_some_and(|(head, _)| is_word(head));
    line.starts_with("--")
        || COMMENTS.iter().any(|mark| line.starts_with(mark))
        || line.len() > 2 && !line.contains(char::is_alphanumeric)
        || (is_heading || head.windows(2).any(in_a_row)) && !is_entry()
}

/// Whether a line is arithmetic and no title.
pub fn calculates(line: &str) -> bool {
    (line.contains(['^', '*', '+']) || line.contains(" - ") && !line.split(' ').any(is_word)) && !is_prose(line)
}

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

/// The lines of the polynomials, without the title above them and the notes below.
fn body(text: Text<'_>) -> Vec<&str> {
    let formulas: Vec<&str> = text.lines().filter(|line| calculates(line)).collect();
    // A line such as `Katsura-3` reads as a polynomial, but in a long name that no formula has.
    let is_name = |line: &str| {
        let long = |word: &&str| word.chars().count() >= 4 && !formulas.iter().any(|formula| formula.contains(word));
        !line.contains(['^', '*', '+', '='])
            && !formulas.is_empty()
            && line.split(|c: char| !c.is_alphabetic()).any(|word| long(&word))
    };
    let is_text = |line: &&str| is_prose(line) || is_name(line);
    text.lines().skip_while(is_text).filter(|line| !line.starts_with("--")).take_while(|line| !is_text(line)).collect()
}

/// The stretches of text that each hold whole entries: a line, and those that go on with it.
fn stretches<'a>(lines: &[&'a str], text: Text<'a>) -> Reading<Vec<&'a str>> {
    let has_terminators = lines.iter().any(|line| line.ends_with([',', ';']));
    let (mut stretches, mut depth) = (Vec::<&str>::new(), 0);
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
            None if line.starts_with('+') && !is_first && !has_terminators => {
                return text.fail(line, "does this go on with the line above? End each polynomial with `;`");
            }
            None => stretches.push(line),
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
    let mut uses = FxHashMap::default();
    entries.iter().flat_map(names_in).for_each(|name| *uses.entry(name).or_default() += 1);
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
    let doubtful = Text(title).lines().chain(Text(notes).lines()).find(|line| {
        line.contains(['^', '*', '+', '-'])
            && line.contains(char::is_alphanumeric)
            && !line.starts_with("--")
            && begins(Rule::plain_entry, line).is_some()
    });
    let mut file = scope.finish(equations, &clean[first..])?;
    file.notes.extend(doubtful.map(|line| format!("line {} is taken for text: `{line:.40}`", text.line_of(line))));
    Ok(file)
}
