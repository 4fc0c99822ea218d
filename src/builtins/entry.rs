//! The help for one builtin, as text and as Markdown.

use crate::interp::Setting;
use std::fmt::Write;

const WIDTH: usize = 96;

/// The help for one builtin or function of the standard library.
pub struct Entry {
    pub topic: &'static str,
    pub names: Vec<&'static str>,
    pub signatures: Vec<String>,
    pub doc: String,
    pub options: &'static [Setting],
    pub example: (&'static str, &'static str),
}

fn wrapped(text: &str, indent: &str) -> String {
    let mut lines = vec![indent.to_string()];
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() <= WIDTH => line.extend([word, " "]),
            _ => lines.push(format!("{indent}{word} ")),
        }
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

impl Entry {
    pub(super) fn is_named(&self, pattern: &regex_lite::Regex) -> bool {
        self.names.iter().any(|name| pattern.is_match(name))
    }

    fn heading(&self) -> String {
        if self.signatures.is_empty() { self.names[0].into() } else { self.signatures.join("\n") }
    }

    fn description(&self) -> String {
        self.names[1..].iter().fold(self.doc.clone(), |doc, name| format!("{doc} Also named `{name}`."))
    }

    pub(super) fn summary(&self) -> String {
        let sentence = self.doc.split(". ").next().unwrap_or("").trim_end_matches('.');
        format!(
            "{}\n{}",
            self.signatures.first().map_or(self.names[0], String::as_str),
            wrapped(&format!("{sentence}."), "    ")
        )
    }

    pub(super) fn text(&self) -> String {
        let mut text = format!("{}\n\n{}", self.heading(), wrapped(&self.description(), "  "));
        text += if self.options.is_empty() { "" } else { "\nOptions:\n" };
        for option in self.options {
            let _ = write!(text, "  {} => {}\n{}", option.name, option.default, wrapped(option.doc, "      "));
        }
        format!("{text}\nExample:\n  {}\n  = {}\n", self.example.0, self.example.1)
    }

    pub(super) fn markdown(&self) -> String {
        let mut text = format!("### {}\n\n", self.names[0]);
        self.signatures.iter().for_each(|signature| text += &format!("- `{signature}`\n"));
        text +=
            &format!("{}{}\n", if self.signatures.is_empty() { "" } else { "\n" }, wrapped(&self.description(), ""));
        if !self.options.is_empty() {
            text += "| option | default | meaning |\n|---|---|---|\n";
            self.options
                .iter()
                .for_each(|o| text += &format!("| `{}` | `{}` | {} |\n", o.name, o.default, o.doc.trim()));
            text += "\n";
        }
        format!("{text}```\n{}\n-- {}\n```\n", self.example.0, self.example.1)
    }
}
