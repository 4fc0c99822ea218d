//! Breaking lines to a width, never inside a number or a name.

/// Whether a sign and an imaginary part are on the two sides of a space.
fn is_inside_number(before: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(|c: char| c.is_ascii_digit() || "./ep-*".contains(c));
    before.ends_with(['+', '-']) && rest.strip_prefix("ii").is_some_and(|rest| !rest.starts_with('*'))
}

/// Where a line of code may end and still go on: after a comma, or after an operator between spaces.
fn code_pieces(line: &str) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (k, c) in line.char_indices() {
        let (before, after) = (&line[start..k], &line[k + c.len_utf8()..]);
        let is_break = match c {
            ',' | ';' => !after.starts_with(' '),
            ' ' => {
                [",", ";", " +", " -", " =>"].iter().any(|end| before.ends_with(end))
                    && !before.trim().is_empty()
                    && !is_inside_number(before, after)
            }
            _ => false,
        };
        if is_break {
            pieces.push(&line[start..=k]);
            start = k + 1;
        }
    }
    pieces.push(&line[start..]);
    pieces
}

fn filled<'a>(pieces: impl IntoIterator<Item = &'a str>, width: usize, hanging: &str) -> Vec<String> {
    let (mut lines, mut line, mut length) = (Vec::new(), String::new(), 0);
    for piece in pieces {
        if length > hanging.len() && length + piece.trim_end().chars().count() > width {
            lines.push(std::mem::replace(&mut line, hanging.into()).trim_end().into());
            length = hanging.len();
        }
        let piece = if length == hanging.len() && !lines.is_empty() { piece.trim_start() } else { piece };
        line += piece;
        length += piece.chars().count();
    }
    lines.push(line.trim_end().into());
    lines
}

/// The lines still read as the same code. Those after the first start inside its opening braces.
pub fn folded_code(line: &str, width: usize) -> Vec<String> {
    let code = line.trim_start();
    let opening = code.len() - code.trim_start_matches("matrix ").trim_start_matches('{').len();
    filled(
        code_pieces(line),
        width,
        &" ".repeat(line.len() - code.len() + if opening == 0 { 2 } else { opening.min(width / 2) }),
    )
}

/// Each line begins with the `margin`.
pub fn folded_words(text: &str, width: usize, margin: &str) -> Vec<String> {
    let words: Vec<String> = text.split_whitespace().map(|word| format!("{word} ")).collect();
    filled([margin].into_iter().chain(words.iter().map(String::as_str)), width, margin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_after_commas_and_signs() {
        assert_eq!(
            folded_code("{1, 1.5 - 2e-9*ii, 12 - x^2 + y}", 12),
            ["{1,", " 1.5 - 2e-9*ii,", " 12 - x^2 +", " y}"]
        );
        assert_eq!(folded_code("123456789", 4), ["123456789"]);
        assert_eq!(folded_words("one two three", 10, "-- "), ["-- one two", "-- three"]);
    }
}
