//! Help and the reference, both written from the declarations.

use super::arguments::Text;
use super::entry::{Entry, WIDTH, wrapped};
use super::library;
use super::topics::TOPICS;
use crate::interp::{Builtin, Class, Fault, Interp, Outcome, Stream, Value, closest, fail, folded_code};
use crate::job;
use std::fmt::Write;

const INTRODUCTION: &str =
    "Puiseux finds the Puiseux series of the curves that polynomials define. Its syntax is Macaulay2's.";
const FIRST_STEPS: [&str; 3] =
    ["R = QQ[x,y,z]", "B = branches({x^2+y^2+z^2-4, (x-1)^2+y^2-1}, Order => 8)", "series first B"];
const KEYS: &str = "`help branches` or `?branches` explains a builtin, an option or a type, and `apropos \"series\"` looks for one. \
    Tab completes names, Ctrl-R searches the history, Ctrl-C stops a computation, `restart` forgets all, and `exit` or Ctrl-D leaves.";

const EVIDENCE: [(&str, &str); 3] = [
    ("Proved", "the answer is right and complete, by exact or ball arithmetic throughout."),
    ("Probable", "as for `Proved`, but a count or an identity was checked modulo a random prime."),
    ("Numerical", "the answer is right and complete as far as floats can tell."),
];

builtins! { cx;
    /// Prints the signature, options and an example of a builtin, or where an option or a type is used. `?name` is the same.
    "help": "help help" => "null", [] {
        () => {
            let width = width(cx);
            let steps: Vec<String> = FIRST_STEPS.iter().flat_map(|step| folded_code(&format!("    {step}"), width)).collect();
            cx.write(&Stream::output(), &format!("{}\n{}\n\n{}", wrapped(INTRODUCTION, "", width), steps.join("\n"), wrapped(KEYS, "", width)))?
        },
        (name: Value) => {
            let text = about(cx, &name)?;
            cx.write(&Stream::output(), &text)?
        },
    }
    /// Prints a line for each builtin whose name or help matches a regular expression, in any case.
    "apropos": "apropos \"series\"" => "null", [] {
        (pattern: Text) => {
            let pattern = super::language::strings::regex(&format!("(?i){pattern}"))?;
            let mut found: Vec<Entry> = entries().filter(|entry| pattern.is_match(&entry.doc) || entry.is_named(&pattern)).collect();
            job::sort_by_key(&mut found, |entry| !entry.is_named(&pattern));
            let lines: String = found.iter().map(|entry| entry.summary(width(cx))).collect();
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

fn width(cx: &Interp) -> usize {
    cx.width.unwrap_or(WIDTH).min(WIDTH)
}

/// Each meaning of an option, after the builtins that take it so. The same for a symbol that is a value of options.
fn about_option(name: &str, width: usize) -> Option<String> {
    let (mut meanings, quoted) = (indexmap::IndexMap::<_, Vec<&str>>::new(), format!("`{name}`"));
    let is_option = entries().any(|entry| entry.options.iter().any(|option| option.name == name));
    for entry in entries() {
        let is_value = |doc: &str| name.starts_with(char::is_uppercase) && doc.contains(&quoted);
        for option in
            entry.options.iter().filter(|option| if is_option { option.name == name } else { is_value(option.doc) })
        {
            meanings.entry((option.name, option.default, option.doc)).or_default().push(entry.names[0]);
        }
    }
    let meaning = |((option, default, doc), takers): (&(&str, &str, &str), &Vec<&str>)| {
        wrapped(&format!("{option} => {default}, an option of {}", takers.join(", ")), "", width)
            + &wrapped(doc, "    ", width)
    };
    (!meanings.is_empty()).then(|| meanings.iter().map(meaning).collect::<Vec<_>>().join("\n"))
}

/// What a type is, and the builtins whose signatures name it.
fn about_type(class: Class, width: usize) -> String {
    let is_named =
        |signature: &String| signature.split(|c: char| !c.is_alphanumeric()).any(|word| word == class.name());
    let takers: Vec<&str> =
        entries().filter(|entry| entry.signatures.iter().any(is_named)).map(|entry| entry.names[0]).collect();
    let kind = class
        .parent()
        .filter(|&parent| parent != Class::Thing)
        .map(|parent| format!(" It is a kind of {}.", parent.name()));
    let meaning = format!("The type of {}.{}", class.meaning().unwrap_or(class.phrase()), kind.unwrap_or_default());
    let uses = if takers.is_empty() {
        String::new()
    } else {
        format!("\nTaken by:\n{}", wrapped(&takers.join(", "), "  ", width))
    };
    format!("{}\n\n{}{uses}", class.name(), wrapped(&meaning, "  ", width))
}

/// The help for a builtin, an option or a type, or for the name of one.
pub fn about(cx: &mut Interp, subject: &Value) -> Outcome<String> {
    let name = match subject {
        Value::Text(name) => Some(name.as_str()),
        Value::Class(class) => Some(class.name()),
        _ => subject.as_name(),
    };
    let width = width(cx);
    let class = Class::ALL.iter().find(|class| Some(class.name()) == name).map(|&class| about_type(class, width));
    let evidence = EVIDENCE
        .iter()
        .find(|(own, _)| Some(*own) == name)
        .map(|(name, meaning)| wrapped(&format!("{name}: {meaning}"), "", width));
    let others: Vec<String> =
        class.into_iter().chain(evidence).chain(name.and_then(|name| about_option(name, width))).collect();
    if !others.is_empty() {
        return Ok(others.join("\n"));
    }
    let is_subject = |entry: &Entry| match name {
        Some(name) => entry.names.contains(&name),
        None => {
            let place = cx.builtin(entry.names[0]);
            cx.value_at(place).is_some_and(|value| crate::interp::identity::same(value, subject))
        }
    };
    let mut is_subject = is_subject;
    entries().find(|entry| is_subject(entry)).map(|entry| entry.text(width)).ok_or_else(|| {
        let Some(name) = name else { return Fault::expected("a builtin or its name", subject).argument(0) };
        let names =
            entries().flat_map(|entry| entry.names.into_iter().chain(entry.options.iter().map(|option| option.name)));
        let names = names.chain(Class::ALL.iter().map(|class| class.name()));
        fail(format!("there is no help for `{name}`")).argument(0).hint(match closest(name, names) {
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
