//! Telling the titles and notes of a file from its polynomials. A wrong guess here brings an error or a warning, since
//! text is named in one.

use super::dialect::{Dialect, Products};
use super::parser::TextCursor;
use super::scope::Scope;
use super::text::lines;

pub fn is_wordy(text: &str) -> bool {
    let is_greek = super::names::is_greek(text.trim_matches(|c: char| !c.is_alphabetic()));
    text.chars().filter(|c| c.is_alphabetic()).count() >= 3 && !text.contains(['^', '*', '+', '=', '_']) && !is_greek
}

/// Whether a line starts as a sentence or a heading does, or is a rule.
pub fn is_prose(line: &str) -> bool {
    let head: Vec<&str> =
        line.split(['^', '*', '+', '=', '(', '[', '{']).next().unwrap_or("").split_whitespace().collect();
    let is_operand = |word: &&str| {
        word.contains(char::is_alphanumeric)
            && !word.starts_with(['-', '/'])
            && !word.ends_with(['-', '/'])
            && !word.contains('\\')
    };
    // `2 mass` is a term, and `x, mass` a list.
    let is_term = |pair: &[&str]| {
        pair[0].parse::<f64>().is_ok() && line.contains(['^', '*', '+'])
            || pair[0].ends_with([',', ';']) && !is_wordy(pair[0])
    };
    let in_a_row =
        |pair: &[&str]| pair.iter().all(is_operand) && pair.iter().any(|word| is_wordy(word)) && !is_term(pair);
    let is_heading = line.split_once(':').is_some_and(|(head, rest)| is_wordy(head) && !rest.starts_with(['=', '-']));
    let is_rule = line.len() > 2 && !line.contains(|c: char| c.is_alphanumeric() || "()[]{}".contains(c));
    is_rule || is_heading || head.windows(2).any(in_a_row)
}

/// Where a comment of PARI/GP starts in a line. In LaTeX its mark ends a row, and no mere words follow that.
pub fn gp_comment(line: &str) -> Option<usize> {
    let at = line.find("\\\\")?;
    let remark = line[at + 2..].trim();
    let is_words = remark.split(' ').any(is_wordy) && !remark.contains(['\\', '&', '{']);
    (is_words && (line[..at].trim().is_empty() || !remark.contains(['=', '^', '+', '-']))).then_some(at)
}

/// Whether a line is arithmetic and no title.
pub fn calculates(line: &str) -> bool {
    (line.contains(['^', '*', '+']) || line.contains(" - ") && !line.split(' ').any(is_wordy)) && !is_prose(line)
}

/// Whether a line is a polynomial that could belong to the system.
pub fn is_polynomial(line: &str, scope: &Scope) -> bool {
    // Letters with spaces between them are more likely a sketch of a matrix.
    let dialect = Dialect { products: Products::Coefficients, ..scope.dialect };
    let mut cursor =
        TextCursor::new(scope.text, dialect, scope.text.from(line).trim_start_matches([',', ';', '{', ' ']));
    let Ok(tree) = cursor.expression() else { return false };
    let is_ended = cursor.ahead_in_line().starts_with(';');
    let is_whole = is_ended || cursor.is_at_line_end() || cursor.ahead_in_line().starts_with([',', '}']);
    let has_variable =
        tree.names().any(|(name, _)| super::names::monomial(name, &|piece| scope.variables.contains(piece)).is_some());
    is_whole && (has_variable && scope.meaning(&tree).is_ok() || calculates(line) && is_ended)
}

/// Passes over the notes below a system, unless a polynomial is among the first `looked_at` lines of them.
pub fn pass_over_notes(notes: &str, scope: &Scope, looked_at: usize, cause: &str) -> super::text::Reading<()> {
    if let Some(line) = lines(notes).take(looked_at).find(|line| is_polynomial(line, scope)) {
        return scope.text.fail(line, cause);
    }
    scope.text.pass_over(notes, super::text::Unread::Prose);
    Ok(())
}
