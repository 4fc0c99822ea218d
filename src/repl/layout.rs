//! Laying out a value for the screen. What is not abridged can still be pasted back.

use crate::interp::{Format, Interp, ListKind, Value};
use crate::solve::Members;

/// On a terminal, longer values show only their two ends.
const MAX_LINES: usize = 40;
const MAX_CHARACTERS: usize = 2000;
const DEFAULT_WIDTH: usize = 100;

fn abridged(text: String) -> String {
    let count = text.chars().count();
    if count <= MAX_CHARACTERS {
        return text;
    }
    let (head, tail) = (MAX_CHARACTERS * 2 / 5, MAX_CHARACTERS / 10);
    let part = |skip, take| text.chars().skip(skip).take(take).collect::<String>();
    format!("{} ... ({} more characters) ... {}", part(0, head), count - head - tail, part(count - tail, tail))
}

/// `open`, then the blocks below each other with commas between them, then `close`.
fn stacked(open: &str, count: usize, block: impl Fn(usize) -> Vec<String>, close: &str, abridge: bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for k in 0..count {
        if abridge && lines.len() >= MAX_LINES - 2 && k + 2 < count {
            lines.push(format!("... ({} more entries) ...,", count - k - 1));
            lines.extend(block(count - 1));
            break;
        }
        lines.extend(block(k));
        lines.last_mut().filter(|_| k + 1 < count).into_iter().for_each(|line| line.push(','));
    }
    lines.last_mut().into_iter().for_each(|line| line.push_str(close));
    lines
        .iter()
        .enumerate()
        .map(|(k, line)| format!("{:width$}{line}", if k == 0 { open } else { "" }, width = open.len()))
        .collect()
}

fn lines(value: &Value, format: Format, width: usize, abridge: bool) -> Vec<String> {
    crate::job::stack::check();
    let cut = |text: String| if abridge { abridged(text) } else { text };
    match value {
        Value::Matrix(m) if m.entries.rows() > 1 && m.entries.columns() > 0 => {
            let cells = m.entries.map(|entry| format.text(entry));
            let widths: Vec<usize> = (0..cells.columns())
                .map(|j| cells.column(j).iter().map(|c| c.chars().count()).max().unwrap_or(0))
                .collect();
            let aligned = widths.iter().map(|width| width + 2).sum::<usize>() <= 2 * width;
            let cell =
                |(text, &width): (&String, &usize)| if aligned { format!("{text:>width$}") } else { text.clone() };
            let row = |i| {
                vec![cut(format!("{{{}}}", cells.row(i).iter().zip(&widths).map(cell).collect::<Vec<_>>().join(", ")))]
            };
            stacked("matrix {", cells.rows(), row, "}", abridge)
        }
        Value::Branch(_) | Value::Sheet(_) => {
            let (line, parts) = (format.text(value), format.parts(value));
            if line.len() <= width {
                vec![line]
            } else {
                stacked("{", parts.len(), |k| vec![cut(parts[k].clone())], "}", abridge)
            }
        }
        Value::List(ListKind::List, items)
            if items.iter().any(is_long) && (items.len() > width || format.text(value).len() > width) =>
        {
            stacked(
                "{",
                items.len(),
                |k| lines(&items[k], format, width.saturating_sub(1).max(20), abridge),
                "}",
                abridge,
            )
        }
        Value::List(ListKind::List, items) if abridge && items.len() > MAX_CHARACTERS => {
            let part = |items: &[Value]| items.iter().map(|item| format.text(item)).collect::<Vec<_>>().join(", ");
            vec![format!(
                "{{{}, ... ({} more entries) ..., {}}}",
                cut(part(&items[..50])),
                items.len() - 55,
                cut(part(&items[items.len() - 5..]))
            )]
        }
        _ => cut(format.text(value)).split('\n').map(String::from).collect(),
    }
}

/// Whether it deserves a line of its own in a list that does not fit on one.
fn is_long(value: &Value) -> bool {
    match value {
        Value::Polynomial(f) => f.value.len() > 1,
        _ => matches!(
            value,
            Value::Series(_)
                | Value::Fraction(_)
                | Value::Point(_)
                | Value::Branch(_)
                | Value::Sheet(_)
                | Value::Graded(_)
                | Value::WitnessSet(_)
                | Value::Matrix(_)
        ),
    }
}

/// How many branches a list has of each tropism, if it has several or is a whole result; and how that is known.
fn summary(value: &Value, interp: &Interp) -> Option<String> {
    const MAX_TROPISMS: usize = 6;
    let (format, provenance) =
        (interp.format(), interp.provenance(value).filter(|known| known.members == Members::Branches));
    let standing = provenance.as_ref().map_or(String::new(), |known| format!("; {}", known.standing()));
    let branch = |item: &Value| if let Value::Branch(branch) = item { Some(branch.clone()) } else { None };
    let branches: Vec<_> = value.as_items()?.iter().map(branch).collect::<Option<_>>()?;
    if branches.len() <= 1 {
        return provenance
            .map(|_| format!("{}{standing}", if branches.is_empty() { "no branches" } else { "1 branch" }));
    }
    let mut counts = indexmap::IndexMap::<String, usize>::new();
    for branch in &branches {
        *counts.entry(format.text(&Value::valuations(&branch.value.tropism()))).or_default() += 1;
    }
    let tropisms = match counts.len() {
        ..=MAX_TROPISMS => {
            counts.iter().map(|(tropism, count)| format!("{count} along {tropism}")).collect::<Vec<_>>().join(", ")
        }
        many => format!("{many} tropisms"),
    };
    let exact = branches.iter().filter(|branch| branch.value.exact).count();
    Some(format!("{} branches, {exact} exact: {tropisms}{standing}", branches.len()))
}

/// The value after a prefix such as `o3 = `, abridged if the width of a terminal is given. Comments below it sum
/// up branches or solutions, and explain named roots.
pub fn layout(value: &Value, prefix: &str, interp: &Interp, terminal: Option<usize>) -> String {
    let format = interp.format();
    let width = terminal.unwrap_or(DEFAULT_WIDTH).saturating_sub(prefix.len());
    let mut lines = lines(value, format, width, terminal.is_some());
    let notes = format.notes(value, &lines.join("\n"));
    let summary = summary(value, interp).or_else(|| interp.solution_summary(value));
    lines.extend(summary.map(|summary| format!("-- {summary}")).into_iter().chain(notes));
    prefix.to_string() + &lines.join(&format!("\n{:1$}", "", prefix.len()))
}
