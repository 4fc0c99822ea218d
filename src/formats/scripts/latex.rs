//! Systems in LaTeX. They are put into plain words, line for line, and read as a list.

use super::body::stretches;
use super::list;
use crate::formats::file::{FileFormat, Noted, SystemFile};
use crate::formats::reading::dialect::Dialect;
use crate::formats::reading::names::is_greek;
use crate::formats::reading::prose::{calculates, is_prose};
use crate::formats::reading::text::{Reading, Text, Unread, lines, pattern};
use crate::job::stack;

/// In the plain words, these part rows and columns.
const ROW: char = ';';
const COLUMN: char = '&';

const SPACES: [&str; 19] = [
    ",",
    ";",
    ":",
    "!",
    " ",
    "\n",
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "displaystyle",
    "textstyle",
    "nonumber",
    "notag",
    "limits",
];

fn without_comments(text: &Text) -> Text {
    let code = |line: &'_ str| {
        line.match_indices('%').map(|found| found.0).find(|&at| !line[..at].ends_with('\\')).unwrap_or(line.len())
    };
    text.rewritten(text.all().split('\n').flat_map(|line| [&line[..code(line)], "\n"]).collect())
}

/// The formulas that are displayed; else those in the running text that calculate; else the lines that are no sentences.
fn formulas(text: &Text) -> (Vec<&str>, bool) {
    let displayed = pattern!(
        r"(?s)\$\$.*?\$\$|(?:^|[^\\])(\\\[.*?\\\])|\\begin\{(?:equation|align|alignat|flalign|eqnarray|gather|multline|displaymath)\*?\}.*?\\end\{(?:equation|align|alignat|flalign|eqnarray|gather|multline|displaymath)\*?\}"
    );
    let inline = pattern!(r"(?s)\$.*?\$|\\\(.*?\\\)");
    let displayed: Vec<&str> = displayed
        .captures_iter(text.all())
        .filter_map(|found| found.get(1).or(found.get(0)))
        .map(|found| found.as_str())
        .collect();
    let inline = || {
        inline
            .find_iter(text.all())
            .map(|found| found.as_str())
            .filter(|formula| formula.contains(['^', '+', '-', '=']))
            .collect()
    };
    let marked: Vec<&str> = if displayed.is_empty() { inline() } else { displayed };
    if !marked.is_empty() {
        return (marked, true);
    }
    let is_text = |line: &&str| {
        !line.contains(['\\', '&', '=', '_'])
            && (is_prose(line) || !calculates(line) && line.matches(char::is_alphabetic).count() > 3)
    };
    (lines(text.all()).filter(|line| !is_text(line)).collect(), text.all().contains("\\\\"))
}

struct Translation<'a> {
    text: &'a Text,
    plain: String,
    /// Where the latest name ends in the plain words, if an index may still follow.
    name_end: Option<usize>,
    /// Whether a brace only holds the system together.
    has_open_brace: bool,
}

/// The argument with which a text starts, without its braces, and what follows it.
fn argument<'a>(rest: &'a str, text: &Text) -> Reading<(&'a str, &'a str)> {
    let rest = rest.trim_start_matches(' ');
    if !rest.starts_with('{') {
        let token =
            pattern!(r"^(\\[a-zA-Z]+|.)").find(rest).ok_or_else(|| text.error(rest, "an argument is missing"))?;
        return Ok(rest.split_at(token.end()));
    }
    let mut depth = 0;
    let end = rest.find(|c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    });
    end.map(|end| (&rest[1..end], &rest[end + 1..])).ok_or_else(|| text.error(rest, "this brace is never closed"))
}

impl<'a> Translation<'a> {
    fn put(&mut self, words: &str) {
        self.plain.push_str(words);
        self.name_end = None;
    }

    fn name(&mut self, name: &str) {
        self.plain.extend([" ", name]);
        self.name_end = Some(self.plain.len());
    }

    /// Translates the next argument between two marks, and gives what follows it.
    fn wrapped(&mut self, open: &str, rest: &'a str, close: &str) -> Reading<&'a str> {
        let (inside, after) = argument(rest, self.text)?;
        self.plain.push_str(open);
        self.formula(inside)?;
        self.plain.push_str(close);
        Ok(after)
    }

    /// An index joins its name, even if an exponent was written first.
    fn index(&mut self, rest: &'a str) -> Reading<&'a str> {
        let (index, after) = argument(rest, self.text)?;
        let spelt: String = index.chars().filter(|c| !" \\".contains(*c)).collect();
        let is_numbers = spelt.chars().all(|c| c.is_ascii_digit() || c == ',');
        match self.name_end.take().filter(|_| is_numbers || spelt.chars().all(char::is_alphanumeric)) {
            Some(end) => {
                self.plain.insert_str(end, &if is_numbers { format!("_{{{spelt}}}") } else { format!("_{spelt}") })
            }
            None => {
                return self
                    .text
                    .fail(rest, "this index is not read: it must follow a name, and be numbers or letters");
            }
        }
        self.plain.push(' ');
        Ok(after)
    }

    fn command(&mut self, name: &'a str, mut rest: &'a str) -> Reading<&'a str> {
        match name {
            "frac" | "dfrac" | "tfrac" => {
                rest = self.wrapped(" ((", rest, ")/")?;
                rest = self.wrapped("(", rest, "))")?;
                self.name_end = None;
            }
            "sqrt" if !rest.starts_with('[') => rest = self.wrapped(" sqrt(", rest, ")")?,
            "cdot" | "times" | "ast" => self.put("*"),
            "right" | "left" if rest.starts_with('.') => rest = &rest[1..],
            "{" | "}" | "lbrace" | "rbrace" if self.has_open_brace => {}
            "{" | "lbrace" | "langle" => self.put(" ("),
            "}" | "rbrace" | "rangle" => self.put(")"),
            "\\" | "cr" | "[" | "]" | "(" | ")" => {
                rest = pattern!(r"^\*?\[[\d.]+[a-z]{2}\]").find(rest).map_or(rest, |gap| &rest[gap.end()..]);
                self.put(&ROW.to_string());
            }
            "quad" | "qquad" => self.put(&COLUMN.to_string()),
            "begin" | "end" => {
                let (environment, after) = argument(rest, self.text)?;
                let has_columns =
                    name == "begin" && ["array", "alignat", "alignat*", "alignedat"].contains(&environment);
                rest = if has_columns { argument(after, self.text)?.1 } else { after };
                self.put(&ROW.to_string());
            }
            "label" | "tag" => rest = argument(rest, self.text)?.1,
            "text" | "textrm" | "mbox" | "intertext" => {
                let (words, after) = argument(rest, self.text)?;
                self.text.pass_over(words, Unread::Prose);
                self.put(&COLUMN.to_string());
                rest = after;
            }
            "mathit" | "mathrm" | "mathbf" | "textit" | "operatorname" => {
                let (word, after) = argument(rest, self.text)?;
                if !word.chars().all(char::is_alphanumeric) {
                    return self.wrapped(" (", rest, ")");
                }
                self.name(if word == "i" && name != "mathit" { "ii" } else { word });
                rest = after;
            }
            _ if is_greek(name) => self.name(name),
            _ if SPACES.contains(&name) => self.plain.push(' '),
            _ => return self.text.fail(name, format!("`\\{name}` is no part of a polynomial")),
        }
        Ok(rest)
    }

    /// Starts as many lines as bring the plain words level with a place.
    fn level(&mut self, place: &str) {
        let missing = self.text.line_of(place).saturating_sub(self.plain.matches('\n').count() + 1);
        self.plain.push_str(&"\n".repeat(missing));
    }

    fn formula(&mut self, mut rest: &'a str) -> Reading<()> {
        stack::check();
        while let Some(c) = rest.chars().next() {
            let (token, after) = rest.split_at(c.len_utf8());
            rest = match c {
                '\\' => {
                    let length = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
                    let (name, after) = after.split_at(length.max(after.chars().next().map_or(0, char::len_utf8)));
                    self.plain.extend(name.matches('\n'));
                    self.command(name, after)?
                }
                '{' => self.wrapped(" (", rest, ")")?,
                '_' => self.index(after)?,
                '^' => {
                    let (name_end, after) = (self.name_end, self.wrapped("^(", after, ")")?);
                    self.name_end = name_end;
                    after
                }
                _ if c.is_alphabetic() => {
                    let after = after.trim_start_matches(|c: char| c.is_ascii_digit() || c == '\'');
                    self.name(&rest[..rest.len() - after.len()]);
                    after
                }
                ' ' | '~' | '\n' => {
                    self.plain.push(if c == '\n' { c } else { ' ' });
                    after
                }
                _ => {
                    self.put(match c {
                        '$' => ";",
                        '[' => " (",
                        ']' => ")",
                        _ => token,
                    });
                    after
                }
            };
        }
        Ok(())
    }
}

/// The parts between marks, with those joined that go on with one another, as the rows of a long equation do.
fn joined<'a>(whole: &'a str, mark: char, text: &'a Text) -> Vec<&'a str> {
    let mut parts: Vec<&str> = Vec::new();
    for part in whole.split(mark).map(|part| part.trim_matches([' ', '\n', COLUMN])).filter(|part| !part.is_empty()) {
        let goes_on = |last: &&mut &str| {
            let is_open =
                last.ends_with(['+', '-', '*', '/', '=', '(']) || last.matches('(').count() > last.matches(')').count();
            let is_signed =
                part.starts_with(['+', '-']) && !last.ends_with(',') && !(last.contains('=') && part.contains('='));
            if is_signed && !is_open && part.starts_with('-') && !last.contains('=') && !text.all().contains('=') {
                text.note("row", part, || {
                    "this is taken to go on with the polynomial before it; if not, end that with a comma".into()
                });
            }
            is_open
                || is_signed
                || part.starts_with(['=', '*', '/', ')', ',', '.'])
                    && !part[1..].starts_with(|c: char| c.is_ascii_digit() && part.starts_with('.'))
        };
        match parts.last_mut().filter(goes_on) {
            Some(last) => *last = text.between(last, text.after(part)),
            None => parts.push(part),
        }
    }
    parts
}

pub fn read(text: &Text) -> Reading<Noted<SystemFile>> {
    let source = &without_comments(text);
    let (formulas, has_rows) = formulas(source);
    let has_open_brace = pattern!(r"\\(right|left)\.").is_match(source.all());
    let mut translation = Translation { text: source, plain: String::new(), name_end: None, has_open_brace };
    let mut done = &source.all()[..0];
    for formula in formulas {
        source.pass_over(
            source.between(source.after(done), formula).trim_matches([',', '.', ';', ' ', '\n']),
            Unread::Prose,
        );
        translation.level(formula);
        translation.formula(formula)?;
        done = formula;
    }
    source.pass_over(source.after(done).trim_matches([',', '.', ';', ' ', '\n']), Unread::Prose);

    let marked = &source.rewritten(translation.plain);
    let rows = match has_rows {
        true => joined(marked.all(), ROW, marked),
        false => stretches(&lines(marked.all()).collect::<Vec<_>>(), marked)?,
    };
    let cells: Vec<&str> = rows.into_iter().flat_map(|row| joined(row, COLUMN, marked)).collect();
    // Within an entry, the marks and the line breaks are spaces. Each keeps its offset.
    let text = &marked.rewritten(marked.all().replace([ROW, COLUMN], " "));
    let cells: Vec<&str> = cells.iter().map(|cell| &text.all()[marked.offset(cell)..][..cell.len()]).collect();
    list::system(&cells, &text.all()[text.all().len()..], Dialect::of(FileFormat::Latex), text)
}
