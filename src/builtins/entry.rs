//! The help for one builtin, as text and as Markdown.

use crate::interp::{Setting, folded_code, folded_words};
use std::fmt::Write;

/// Of the reference, and of help at most.
pub const WIDTH: usize = 96;

/// The help for one builtin or function of the standard library.
pub struct Entry {
    pub topic: &'static str,
    pub names: Vec<&'static str>,
    pub signatures: Vec<String>,
    pub doc: String,
    pub options: &'static [Setting],
    pub example: (&'static str, &'static str),
}

pub fn wrapped(text: &str, indent: &str, width: usize) -> String {
    folded_words(text, width, indent).join("\n") + "\n"
}

fn code(lines: &[String], width: usize) -> String {
    lines.iter().flat_map(|line| folded_code(line, width)).map(|line| line + "\n").collect()
}

impl Entry {
    pub(super) fn is_named(&self, pattern: &regex_lite::Regex) -> bool {
        self.names.iter().any(|name| pattern.is_match(name))
    }

    fn description(&self) -> String {
        self.names[1..].iter().fold(self.doc.clone(), |doc, name| format!("{doc} Also named `{name}`."))
    }

    pub(super) fn summary(&self, width: usize) -> String {
        let sentence = self.doc.split(". ").next().unwrap_or("").trim_end_matches('.');
        let heading = self.signatures.first().map_or(self.names[0], String::as_str);
        code(&[heading.into()], width) + &wrapped(&format!("{sentence}."), "    ", width)
    }

    pub(super) fn text(&self, width: usize) -> String {
        let heading = if self.signatures.is_empty() { &[self.names[0].into()] } else { &self.signatures[..] };
        let mut text = format!("{}\n{}", code(heading, width), wrapped(&self.description(), "  ", width));
        text += if self.options.is_empty() { "" } else { "\nOptions:\n" };
        for option in self.options {
            let _ = write!(text, "  {} => {}\n{}", option.name, option.default, wrapped(option.doc, "      ", width));
        }
        format!(
            "{text}\nExample:\n{}",
            code(&[format!("  {}", self.example.0), format!("  = {}", self.example.1)], width)
        )
    }

    pub(super) fn markdown(&self) -> String {
        let mut text = format!("### {}\n\n", self.names[0]);
        self.signatures.iter().for_each(|signature| text += &format!("- `{signature}`\n"));
        text += &format!(
            "{}{}\n",
            if self.signatures.is_empty() { "" } else { "\n" },
            wrapped(&self.description(), "", WIDTH)
        );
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
