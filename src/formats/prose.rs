//! Telling the titles and notes of a file from its polynomials.

use super::grammar::Rule;
use super::text::{Text, begins, names_in, parts};

pub const COMMENTS: [&str; 4] = ["#", "%", "//", "-- "];

pub fn is_word(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic()).count() >= 3 && !text.contains(['^', '*', '+', '=', '_'])
}

/// Whether a line is surely no polynomial, whole or broken: a comment, a rule, or one that begins with words.
fn is_prose(line: &str) -> bool {
    let head: Vec<&str> = line.split(['^', '*', '+', '=', '(']).next().unwrap_or("").split_whitespace().collect();
    let is_operand = |word: &&str| {
        word.contains(char::is_alphanumeric)
            && !word.starts_with(['-', '/'])
            && !word.ends_with(['-', '/'])
            && !word.contains('\\')
    };
    let in_a_row = |pair: &[&str]| pair.iter().all(is_operand) && pair.iter().any(|word| is_word(word));
    let is_entry = || {
        let is_formula = |entry: &super::text::Pair| {
            let names: Vec<&str> = parts(entry, Rule::sum).flat_map(|sum| names_in(&sum)).collect();
            let is_value = entry.as_str().contains('=') && names.len() == 1 && !line.contains(['^', '*']);
            !names.is_empty() && !names.iter().any(|name| is_word(name)) && !is_value
        };
        line.contains(['^', '*', '+', '-'])
            && begins(Rule::plain_entry, line)
                .is_some_and(|entry| parts(&entry, Rule::plain_label).count() > 0 && is_formula(&entry))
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

/// The lines of the polynomials, without the title above them and the notes below.
pub fn body(text: Text<'_>) -> Vec<&str> {
    let formulas: Vec<&str> = text.lines().filter(|line| calculates(line)).collect();
    // A line such as `Katsura-3` reads as a polynomial, but in a long name that no formula has.
    let is_name = |line: &str| {
        let long = |word: &&str| word.chars().count() >= 4 && !formulas.iter().any(|formula| formula.contains(word));
        !line.contains(['^', '*', '+', '=', '\\', ':'])
            && !formulas.is_empty()
            && (line.split(|c: char| !c.is_alphabetic()).any(|word| long(&word))
                || line.trim_end_matches([';', '.']).eq_ignore_ascii_case("end"))
    };
    let is_symbolic = |word: &str| {
        word.starts_with(char::is_alphabetic) || word.replace(['e', 'E'], "").contains(char::is_alphabetic)
    };
    // Figures that stand apart, such as a date or a solution.
    let is_figures = |line: &str| {
        let before = &text.0[..text.offset(line)];
        let is_apart = before.trim().is_empty()
            || before[before.trim_end().len()..].matches('\n').count() > 1
                && !before.trim_end().ends_with(['+', '-', '*', '/', '^', '=', '(']);
        let goes_on = line.ends_with(['+', '-', '*', '/', '^', '=', '(', ';'])
            || line.starts_with(['+', '*', '/', '^'])
            || line.starts_with("- ");
        line.contains(char::is_numeric)
            && !line.split(|c: char| !c.is_alphanumeric()).any(is_symbolic)
            && is_apart
            && !goes_on
    };
    let is_text = |line: &&str| is_prose(line) || is_name(line) || is_figures(line);
    text.lines().skip_while(is_text).filter(|line| !line.starts_with("--")).take_while(|line| !is_text(line)).collect()
}
