//! The text of a file, and errors at places in it.

use super::grammar::{FileGrammar, Rule};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Reading<T> = Result<T, FormatError>;

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct FormatError {
    line: usize,
    cause: String,
}

/// With `\n` at the ends of lines, and ASCII for the signs that come from word processors and PDFs.
pub fn normalized(text: &str) -> Reading<String> {
    const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    let (mut plain, mut raised) = (String::with_capacity(text.len()), false);
    for c in text.replace("\r\n", "\n").chars() {
        let exponent = SUPERSCRIPTS.chars().zip("0123456789-".chars()).find(|pair| pair.0 == c);
        plain.extend((exponent.is_some() && !raised).then_some('^'));
        raised = exponent.is_some();
        match c {
            '\0' => return Text(&plain).fail(&plain[plain.len()..], "this is not a text file"),
            '\u{feff}' | '\u{200b}' | '\x1a' => {}
            '\r' | '\x0c' | '\u{85}' | '\u{2028}' => plain.push('\n'),
            '−' | '–' => plain.push('-'),
            '·' | '×' | '⋅' | '∗' => plain.push('*'),
            _ if c.is_whitespace() && c != '\n' => plain.push(' '),
            _ => plain.push(exponent.map_or(c, |pair| pair.1)),
        }
    }
    Ok(plain)
}

/// Whether a text begins with a rule. A failure costs the length of the text, so a search line by line needs a quicker test first.
pub fn begins(rule: Rule, text: &str) -> Option<Pair<'_>> {
    FileGrammar::parse(rule, text).ok()?.next()
}

/// The parts of a pair that follow one rule.
pub fn parts<'a>(pair: &Pair<'a>, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    pair.clone().into_inner().filter(move |part| part.as_rule() == rule)
}

/// A whole file. Places in it are given as slices of it.
#[derive(Clone, Copy)]
pub struct Text<'a>(pub &'a str);

impl<'a> Text<'a> {
    pub fn offset(self, place: &str) -> usize {
        place.as_ptr().addr() - self.0.as_ptr().addr()
    }

    pub fn from(self, place: &str) -> &'a str {
        &self.0[self.offset(place)..]
    }

    pub fn after(self, place: &str) -> &'a str {
        &self.from(place)[place.len()..]
    }

    /// The lines that are not blank, without the space round them.
    pub fn lines(self) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        self.0.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    pub fn line_of(self, place: &str) -> usize {
        self.0[..self.offset(place)].matches('\n').count() + 1
    }

    pub fn error(self, place: &str, cause: impl Into<String>) -> FormatError {
        FormatError { line: self.line_of(place), cause: cause.into() }
    }

    pub fn fail<T>(self, place: &str, cause: impl Into<String>) -> Reading<T> {
        Err(self.error(place, cause))
    }

    /// The same text with spaces in the place of comments, which run from one of the marks to the end of their line.
    pub fn without_comments(self, marks: &[&str]) -> String {
        let blanked = |line: &str| {
            let (body, end) = line.split_at(line.trim_end_matches('\n').len());
            let start = marks.iter().filter_map(|mark| body.find(mark)).min().unwrap_or(body.len());
            [&body[..start], &" ".repeat(body.len() - start), end].concat()
        };
        self.0.split_inclusive('\n').map(blanked).collect()
    }

    /// Parses the beginning of `part`, which an error calls `subject`.
    pub fn parse(self, rule: Rule, part: &'a str, subject: &str) -> Reading<Pair<'a>> {
        let failure = match FileGrammar::parse(rule, part) {
            Ok(mut pairs) => return pairs.next().ok_or_else(|| self.error(part, format!("expected {subject}"))),
            Err(failure) => failure,
        };
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
        let ErrorVariant::ParsingError { positives, .. } = failure.variant else {
            return self.fail(part, format!("{subject} is nested too deeply"));
        };
        let marks = [(Rule::close, ")"), (Rule::close_brace, "}"), (Rule::semicolon, ";")];
        let hint = marks.iter().find(|mark| positives.contains(&mark.0));
        let hint = hint.map_or(String::new(), |mark| format!("; is an operator or a `{}` missing?", mark.1));
        match part[at..].split_whitespace().next() {
            Some(word) => self.fail(word, format!("{subject} cannot go on with `{word:.20}`{hint}")),
            None => self.fail(&part[part.trim_end().len()..], format!("{subject} is cut short{hint}")),
        }
    }

    /// The value of an integer that counts something.
    pub fn count(self, integer: &Pair) -> Reading<usize> {
        let digits = integer.as_str();
        digits.parse().map_err(|_| self.error(digits, format!("`{digits:.30}` is no count")))
    }
}

/// The names that stand in an expression, in their order.
pub fn names_in<'a>(pair: &Pair<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    pair.clone().into_inner().flatten().filter(|part| part.as_rule() == Rule::name).map(|name| name.as_str())
}
