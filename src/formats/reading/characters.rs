//! ASCII for the signs that come from word processors and PDFs.

/// The digit or sign that is set above or below the line, and the mark that says so in ASCII.
fn shifted(c: char) -> Option<(char, char)> {
    let find = |row: &str, plain: &str| row.chars().zip(plain.chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
    let raised = find("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-").map(|digit| ('^', digit));
    // Julia joins two indices by a small minus sign.
    raised.or_else(|| find("₀₁₂₃₄₅₆₇₈₉₋", "0123456789_").map(|digit| ('_', digit)))
}

/// The letter for one of the mathematical italics, in which a PDF has its variables.
fn upright(c: char) -> char {
    let from = |first: char, start: char| char::from_u32(first as u32 + (c as u32 - start as u32)).unwrap_or(c);
    match c {
        '𝐴'..='𝑍' => from('A', '𝐴'),
        '𝑎'..='𝑧' => from('a', '𝑎'),
        '𝛼'..='𝜔' => from('α', '𝛼'),
        'ℎ' => 'h',
        _ => c,
    }
}

/// With `\n` at the ends of lines, and no colours.
pub fn normalized(text: &str) -> String {
    let (mut plain, mut last_mark) = (String::with_capacity(text.len()), None);
    let mut text = text.replace("\r\n", "\n");
    if text.contains('\x1b') {
        // The colours of a terminal.
        text =
            regex_lite::Regex::new(r"\x1b\[[\d;]*[mK]").map_or(text.clone(), |code| code.replace_all(&text, "").into());
    }
    for c in text.chars() {
        let shift = if c.is_ascii() { None } else { shifted(c) };
        let mark = shift.map(|(mark, _)| mark);
        if mark != last_mark {
            plain.extend(mark);
        }
        last_mark = mark;
        match shift.map_or(c, |(_, digit)| digit) {
            '\u{feff}' | '\u{200b}' | '\u{2061}' | '\x1a' => {}
            '\r' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}' | '\n' => plain.push('\n'),
            '−' | '–' | '‐' | '‑' => plain.push('-'),
            '·' | '×' | '⋅' | '∗' | '\u{2062}' => plain.push('*'),
            'ˆ' => plain.push('^'),
            '⟨' => plain.push('<'),
            '⟩' => plain.push('>'),
            '’' | '′' => plain.push('\''),
            '≔' => plain.push_str(":="),
            // A tab parts columns, as a wide gap does.
            '\t' => plain.push_str("  "),
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(upright(c)),
        }
    }
    plain
}

/// Whether a text was set in type, where letters side by side are a product.
pub fn is_typeset(text: &str) -> bool {
    let is_sign = |c: char| !c.is_ascii() && (c == '−' || shifted(c).is_some() || upright(c) != c);
    !text.contains('*') && (text.contains("^{") || text.contains("_{") || text.contains(is_sign))
}
