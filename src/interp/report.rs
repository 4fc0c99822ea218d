//! Drawing diagnostics with ariadne.

use crate::syntax::{Diagnostic, Source, Span};
use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};
use std::rc::Rc;

/// Longer lines are cut down to this many bytes round the guilty place.
const MAX_LINE: usize = 240;
/// A longer chain of calls shows only its two ends.
const MAX_CALLS: usize = 10;

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&k| text.is_char_boundary(k)).unwrap_or(0)
}

fn location(sources: &[Rc<Source>], span: Span) -> String {
    let source = &sources[span.source as usize];
    let (line, column) = source.position(span.start);
    format!("{}:{line}:{column}", source.name)
}

/// One line for each call, with runs of the same call counted.
fn call_lines(sources: &[Rc<Source>], calls: &[Span]) -> Vec<String> {
    let runs: Vec<&[Span]> = calls.chunk_by(|a, b| a == b).collect();
    let line = |run: &&[Span]| {
        let code = sources[run[0].source as usize].text[run[0].range()].lines().next().unwrap_or("");
        let shown = &code[..boundary(code, 60)];
        let (more, times) = (if shown.len() < run[0].range().len() { "..." } else { "" }, run.len());
        let repeated = if times > 1 { format!(" ({times} times)") } else { String::new() };
        format!("  called from {}: {shown}{more}{repeated}\n", location(sources, run[0]))
    };
    if runs.len() <= MAX_CALLS {
        return runs.iter().map(line).collect();
    }
    let skipped = format!("  ... {} more calls\n", runs.len() - MAX_CALLS);
    runs[..MAX_CALLS / 2]
        .iter()
        .map(line)
        .chain([skipped])
        .chain(runs[runs.len() - MAX_CALLS / 2..].iter().map(line))
        .collect()
}

pub fn render(diagnostic: &Diagnostic, sources: &[Rc<Source>], warning: bool, colour: bool) -> String {
    let (mut labels, mut calls) = (diagnostic.labels.clone(), diagnostic.calls.as_slice());
    let mut inner = Vec::new();
    // An error inside the standard library is shown at the user's call.
    let in_library = |span: &Span| sources[span.source as usize].library;
    if let Some(k) = calls
        .iter()
        .position(|span| !in_library(span))
        .filter(|_| labels.first().is_some_and(|label| in_library(&label.0)))
    {
        inner.push(format!("  raised at {}\n", location(sources, labels[0].0)));
        inner.extend(call_lines(sources, &calls[..k]));
        (labels, calls) = (vec![(calls[k], "in this call".into())], &calls[k + 1..]);
    }
    let (kind, tint) = if warning { (ReportKind::Warning, Color::Yellow) } else { (ReportKind::Error, Color::Red) };
    let Some(&(primary, _)) = labels.first() else {
        let hint = diagnostic.hint.as_ref().map_or(String::new(), |hint| format!("  Help: {hint}\n"));
        return format!("{kind}: {}\n{hint}", diagnostic.message);
    };

    let source = &sources[primary.source as usize];
    let (mut name, mut window) = (source.name.clone(), 0..source.text.len());
    let line_start = source.text[..primary.start as usize].rfind('\n').map_or(0, |k| k + 1);
    let last = labels.iter().map(|label| label.0.end as usize).max().unwrap_or(0);
    let line_end = source.text[last..].find('\n').map_or(source.text.len(), |k| last + k);
    if source.text[line_start..line_end].lines().any(|line| line.len() > MAX_LINE) {
        let start = boundary(&source.text, (primary.start as usize).saturating_sub(MAX_LINE / 4).max(line_start));
        (name, window) =
            (format!("{}, excerpt", location(sources, primary)), start..boundary(&source.text, start + MAX_LINE / 2));
    }
    let place = |span: Span| {
        let [start, end] =
            [span.start, span.end].map(|offset| (offset as usize).clamp(window.start, window.end) - window.start);
        (name.clone(), start..end)
    };
    let config = Config::default().with_color(colour).with_index_type(IndexType::Byte);
    let mut report = Report::build(kind, place(primary)).with_config(config).with_message(&diagnostic.message);
    for (span, text) in labels.iter().filter(|(span, _)| *span == primary || window.contains(&(span.start as usize))) {
        report.add_label(Label::new(place(*span)).with_message(text).with_color(tint));
    }
    report.with_helps(&diagnostic.hint);
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.finish().write((name.clone(), ariadne::Source::from(&source.text[window.clone()])), &mut drawn);
    let lines =
        String::from_utf8_lossy(&drawn).lines().map(|line| format!("{}\n", line.trim_end())).collect::<Vec<_>>();
    [lines, inner, call_lines(sources, calls)].concat().concat()
}
