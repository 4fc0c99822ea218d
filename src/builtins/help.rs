//! Help and the reference, both written from the declarations.

use super::arguments::Text;
use super::entry::Entry;
use super::library;
use super::topics::TOPICS;
use crate::interp::{Builtin, Fault, Interp, Outcome, Stream, Value, closest, fail};
use crate::job;
use std::fmt::Write;

const OVERVIEW: &str = "\
Puiseux finds the Puiseux series of the curves that polynomials define. Its syntax is Macaulay2's.

    R = QQ[x,y,z]
    B = branches({x^2+y^2+z^2-4, (x-1)^2+y^2-1}, Order => 8)
    series first B

`help branches` or `?branches` explains a builtin, and `apropos \"series\"` looks for one.
Tab completes names, Ctrl-R searches the history, Ctrl-C stops a computation, and `exit` or Ctrl-D leaves.
";

builtins! { cx;
    /// Prints the signature, options and an example of a builtin. `?name` is the same.
    "help": "help help" => "null", [] {
        () => cx.write(&Stream::output(), OVERVIEW)?,
        (name: Value) => {
            let text = entry_for(cx, &name)?.text();
            cx.write(&Stream::output(), &text)?
        },
    }
    /// Prints a line for each builtin whose name or help matches a regular expression, in any case.
    "apropos": "apropos \"series\"" => "null", [] {
        (pattern: Text) => {
            let pattern = super::language::strings::regex(&format!("(?i){pattern}"))?;
            let mut found: Vec<Entry> = entries().filter(|entry| pattern.is_match(&entry.doc) || entry.is_named(&pattern)).collect();
            job::sort_by_key(&mut found, |entry| !entry.is_named(&pattern));
            let lines: String = found.iter().map(Entry::summary).collect();
            cx.write(&Stream::output(), if lines.is_empty() { "nothing matches\n" } else { &lines })?
        },
    }
}

/// Each topic with its builtins.
pub fn topics() -> impl Iterator<Item = (&'static str, &'static [Builtin])> {
    TOPICS.iter().copied().chain([("Help", BUILTINS), ("Constants", super::language::constants::BUILTINS)])
}

pub fn entries() -> impl Iterator<Item = Entry> {
    let native = topics().flat_map(|(topic, builtins)| {
        builtins.iter().map(move |builtin| Entry {
            topic,
            names: builtin.names.to_vec(),
            signatures: builtin.signatures(),
            doc: builtin.doc.trim().into(),
            options: builtin.options,
            example: builtin.example,
        })
    });
    native.chain(library::entries())
}

fn entry_for(cx: &mut Interp, subject: &Value) -> Outcome<Entry> {
    let name = if let Value::Text(name) = subject { Some(name.as_str()) } else { subject.as_name() };
    let is_subject = |entry: &Entry| match name {
        Some(name) => entry.names.contains(&name),
        None => {
            let place = cx.builtin(entry.names[0]);
            cx.value_at(place).is_some_and(|value| crate::interp::identity::same(value, subject))
        }
    };
    let mut is_subject = is_subject;
    entries().find(|entry| is_subject(entry)).ok_or_else(|| {
        let Some(name) = name else { return Fault::expected("a builtin or its name", subject).argument(0) };
        let names: Vec<&str> = entries().flat_map(|entry| entry.names).collect();
        let takers: Vec<&str> = entries()
            .filter(|entry| entry.options.iter().any(|o| o.name == name))
            .map(|entry| entry.names[0])
            .collect();
        fail(format!("there is no help for `{name}`")).argument(0).hint(match closest(name, names) {
            _ if !takers.is_empty() => format!("it is an option of {}", takers.join(", ")),
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("try `apropos \"{name}\"`"),
        })
    })
}

/// The whole reference, as `docs/reference.md` holds it.
pub fn reference() -> String {
    let entries: Vec<Entry> = entries().collect();
    let topics: Vec<&[Entry]> = entries.chunk_by(|a, b| a.topic == b.topic).collect();
    let mut text = String::from(
        "# Reference\n\nEvery builtin, as `help` shows it. `puiseux reference` writes this page from the declarations.\n\
         Each example is followed by its value.\n\n",
    );
    for topic in &topics {
        let links: Vec<String> =
            topic.iter().map(|entry| format!("[{}](#{})", entry.names[0], entry.names[0].to_lowercase())).collect();
        let _ = writeln!(text, "- **{}:** {}", topic[0].topic, links.join(", "));
    }
    for topic in topics {
        let _ = write!(
            text,
            "\n## {}\n\n{}",
            topic[0].topic,
            topic.iter().map(Entry::markdown).collect::<Vec<_>>().join("\n")
        );
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_gives_the_value_shown() {
        let wrong = |entry: Entry| {
            let shown = crate::Session::quiet().eval(entry.example.0).unwrap_or_else(|error| error.to_string());
            (shown != entry.example.1).then(|| format!("{}: {shown}", entry.names[0]))
        };
        assert_eq!(entries().filter_map(wrong).collect::<Vec<_>>(), Vec::<String>::new());
    }

    #[test]
    fn every_name_has_one_entry() {
        let mut documented: Vec<&str> = entries().flat_map(|entry| entry.names).collect();
        documented.extend(crate::interp::Class::ALL.iter().map(|class| class.name()));
        let interp = crate::builtins::interpreter(Box::new(std::io::sink()), Box::new(std::io::sink()));
        let mut defined: Vec<&str> = interp.visible_names().collect();
        documented.sort_unstable();
        defined.sort_unstable();
        assert_eq!(documented, defined);
    }
}
