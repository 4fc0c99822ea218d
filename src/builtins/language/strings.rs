//! Strings.

use crate::builtins::arguments::{Length, Symbol, Text};
use crate::interp::{Fault, Format, Interp, Items, Outcome, Value, fail, quoted};
use crate::job::{limits, stack};
use regex_lite::Regex;

builtins! { cx;
    /// A value as text, on one line.
    "toString" | "net": "R = QQ[x,y]; toString(x^2 - y/2)" => "x^2 - 1/2*y", [] {
        (value: Value) => cx.show(&value),
    }
    /// A value as code: like `toString`, with quotes round strings, marks on floats and residues, and rings written out.
    "toExternalString" | "describe": "toExternalString {\"a\", 1}" => "{\"a\", 1}", [] {
        (value: Value) => match &value {
            Value::Ring(home) => home.description(),
            _ => Format { quoted: true, style: crate::number::Style { digits: None, marked: true } }.text(&value),
        },
    }
    /// A string in quotes, or a number with this many significant digits.
    "format": "format(3, pi)" => "3.14", [] {
        (text: Text) => quoted(&text),
        (digits: usize, x: crate::number::Number) => {
            let float = x.to_float(crate::number::Field::precision(&x).unwrap_or(4 * digits.min(1 << 20) + 53));
            float.text(crate::number::Style { digits: Some(digits.max(1)), marked: false })
        },
    }
    /// Joins strings, also in nested lists. An integer stands for that many spaces.
    "concatenate" | "horizontalJoin": "concatenate {\"a\", 2, {\"b\", \"c\"}}" => "a  bc", [] {
        (parts: Value) => {
            let mut text = String::new();
            concatenate(&parts, &mut text).map(|()| text)?
        },
    }
    /// Joins the entries of a list as text, with a separator between them.
    "demark": "demark(\", \", {\"a\", \"b\"})" => "a, b", [] {
        (separator: Text, list: Items) => list.iter().map(|item| cx.show(item)).collect::<Vec<_>>().join(&separator),
    }
    /// The entries of a list, one above the other.
    "stack": "#lines stack {\"a\", \"b\"}" => "2", [] {
        (list: Items) => list.iter().map(|item| cx.show(item)).collect::<Vec<_>>().join("\n"),
    }
    /// The lines of a string.
    "lines": "lines \"a\\nb\"" => "{a, b}", [] {
        (text: Text) => text.lines().map(Value::text).collect::<Vec<_>>(),
    }
    /// Splits a string at a character, or where a longer regular expression matches.
    "separate": "separate(\", *\", \"a, b,c\")" => "{a, b, c}", [] {
        (pattern: Text, text: Text) => match pattern.parse::<char>() {
            Ok(character) => text.split(character).map(Value::text).collect::<Vec<_>>(),
            Err(_) => regex(&pattern)?.split(&text).map(Value::text).collect(),
        },
        (text: Text) => text.split('\n').map(Value::text).collect::<Vec<_>>(),
    }
    /// Whether a regular expression matches somewhere in a string.
    "match": "match(\"^a.c\", \"abcd\")" => "true", [] {
        (pattern: Text, text: Text) => regex(&pattern)?.is_match(&text),
    }
    /// The start and length of the first match of a regular expression and of its groups, or null.
    "regex": "regex(\"b(c)\", \"abc\")" => "{(1,2), (2,1)}", [] {
        (pattern: Text, text: Text) => regex(&pattern)?.captures(&text).map(|groups| {
            let place = |found: regex_lite::Match| (text[..found.start()].chars().count(), found.as_str().chars().count());
            groups.iter().map(|group| group.map_or((0, 0), place)).collect::<Vec<_>>()
        }),
    }
    /// The characters from a position on, or so many of them.
    "substring": "substring(1, 2, \"abcd\")" => "bc", [] {
        (start: i64, text: Text) => substring(&text, start, usize::MAX),
        (text: Text, start: i64) => substring(&text, start, usize::MAX),
        (start: i64, length: usize, text: Text) => substring(&text, start, length),
        (text: Text, start: i64, length: usize) => substring(&text, start, length),
    }
    /// The characters of a string.
    "characters": "characters \"ab\"" => "{a, b}", [] {
        (text: Text) => text.chars().map(Value::text).collect::<Vec<_>>(),
    }
    /// The code points of a string, or the string with these code points.
    "ascii" | "utf8": "ascii \"AB\"" => "{65, 66}", [] {
        (text: Text) => text.chars().map(u32::from).collect::<Vec<_>>(),
        (codes: Vec<usize>) => {
            let characters = codes.iter().map(|&code| char::from_u32(u32::try_from(code).ok()?));
            characters.collect::<Option<String>>().ok_or_else(|| fail("not a code point").argument(0))?
        },
    }
    /// In upper case.
    "toUpper": "toUpper \"ab\"" => "AB", [] {
        (text: Text) => text.to_uppercase(),
    }
    /// In lower case.
    "toLower": "toLower \"AB\"" => "ab", [] {
        (text: Text) => text.to_lowercase(),
    }
    /// Pads a string to a width with spaces, on the side where the width is given.
    "pad": "pad(4, \"ab\") | pad(\"cd\", 3) | \".\"" => "  abcd .", [] {
        (width: Length, text: Text) => padding(&text, width.0) + &text,
        (text: Text, width: Length) => text.to_string() + &padding(&text, width.0),
    }
    /// A list, or a list of rows, drawn as a table.
    "netList": "(lines netList {{1, 2}, {3, 44}})#3" => "|3|44|", [
        /// Whether lines are drawn.
        Boxes => boxes: bool = "true",
        /// Spaces between the columns.
        HorizontalSpace => space: Length = "0",
        /// `Left` or `Right`.
        Alignment => alignment: Symbol = "Left",
    ] {
        (rows: Items) => net_list(cx, &rows, boxes, space.0, alignment.choose(&[("Left", false), ("Right", true)])?),
    }
}

pub fn regex(pattern: &str) -> Outcome<Regex> {
    Regex::new(&format!("(?m){pattern}"))
        .map_err(|error| fail(format!("not a regular expression: {error}")).argument(0))
}

/// Replaces each match; `\1` or `$1` in the replacement stands for the first group, and `$&` for the match.
pub fn replace(pattern: &str, replacement: &str, text: &str) -> Outcome<String> {
    if regex(r"\\[LUE]")?.is_match(replacement) {
        return Err(fail("a replacement cannot change the case").hint("use `toUpper` or `toLower`").argument(1));
    }
    let groups = regex(r"[\\$](\d)")?.replace_all(&replacement.replace("$&", "$0"), "$${$1}").into_owned();
    Ok(regex(pattern)?.replace_all(text, groups).into_owned())
}

fn concatenate(part: &Value, text: &mut String) -> Outcome<()> {
    stack::check();
    limits::TEXT.check(text.len() as f64 + if let Value::Int(n) = part { *n as f64 } else { 0.0 });
    match part {
        Value::Null => {}
        Value::Text(piece) | Value::Symbol(piece) => text.push_str(piece),
        &Value::Int(spaces) => text.push_str(&" ".repeat(spaces.max(0) as usize)),
        Value::List(_, items) => items.iter().try_for_each(|item| concatenate(item, text))?,
        _ => return Err(Fault::expected("a string", part).hint("turn the value into a string with `toString`")),
    }
    Ok(())
}

fn substring(text: &str, start: i64, length: usize) -> String {
    let start = if start < 0 { start.saturating_add(text.chars().count() as i64).max(0) } else { start };
    text.chars().skip(start as usize).take(length).collect()
}

fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.chars().count()))
}

fn net_list(cx: &Interp, rows: &[Value], boxes: bool, space: usize, right: bool) -> String {
    let cells = |row: &Value| match row {
        Value::List(crate::interp::ListKind::List, cells) => cells.iter().map(|cell| cx.show(cell)).collect(),
        _ => vec![cx.show(row)],
    };
    let rows: Vec<Vec<String>> = rows.iter().map(cells).collect();
    let width = |j: usize| {
        rows.iter().filter_map(|row| row.get(j)).flat_map(|cell| cell.lines()).map(|line| line.chars().count()).max()
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(|j| width(j).unwrap_or(0)).collect();
    let margin = " ".repeat(space);
    let rule = format!("+{}+", widths.iter().map(|w| "-".repeat(w + 2 * space)).collect::<Vec<_>>().join("+"));
    let mut lines: Vec<String> = boxes.then(|| rule.clone()).into_iter().collect();
    for row in &rows {
        for k in 0..row.iter().map(|cell| cell.lines().count()).max().unwrap_or(0).max(1) {
            let cell = |(j, &width): (usize, &usize)| {
                let line = row.get(j).and_then(|cell| cell.lines().nth(k)).unwrap_or("");
                if right { padding(line, width) + line } else { line.to_string() + &padding(line, width) }
            };
            let cells: Vec<String> = widths.iter().enumerate().map(cell).collect();
            let boxed = || format!("|{margin}{}{margin}|", cells.join(&format!("{margin}|{margin}")));
            lines.push(if boxes { boxed() } else { cells.join(&margin).trim_end().into() });
        }
        lines.extend(boxes.then(|| rule.clone()));
    }
    lines.join("\n")
}
