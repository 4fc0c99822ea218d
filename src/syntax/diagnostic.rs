//! An error or warning, before it is drawn.

use super::Span;

#[derive(Debug, Clone, Default)]
pub struct Diagnostic {
    pub message: String,
    /// The guilty expression first, and then any that explain it.
    pub labels: Vec<(Span, String)>,
    pub hint: Option<String>,
    /// The calls that led there, from the innermost out.
    pub calls: Vec<Span>,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic { message: message.into(), ..Diagnostic::default() }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}
