//! Numbered inputs and outputs.

use super::layout::layout;
use crate::builtins;
use crate::interp::{Interp, Outcome, Signal, Stream, Value, guarded};
use crate::syntax::Mode;

/// Shows a value, which may be that of the last statement of its input.
type Show<'a> = &'a dyn Fn(&mut Interp, &Value, bool) -> Outcome<()>;

#[derive(Clone, Copy)]
enum Front<'a> {
    Terminal,
    /// A script that shows each statement before its value.
    Echo,
    /// All statements of a cell have its number.
    Notebook(Show<'a>),
}

#[derive(Default)]
pub struct Transcript {
    /// How many statements have been run.
    count: usize,
}

impl Transcript {
    fn input_name(&self) -> String {
        format!("i{}", self.count + 1)
    }

    pub fn prompt(&self) -> String {
        format!("{} : ", self.input_name())
    }

    /// Runs each statement of an input and shows its value.
    pub fn run_input(&mut self, interp: &mut Interp, text: &str) -> Outcome<()> {
        self.run(interp, &self.input_name(), text, Front::Terminal)
    }

    /// The same for a script, with each statement shown first.
    pub fn echo(interp: &mut Interp, name: &str, text: &str) -> Outcome<()> {
        Transcript::default().run(interp, name, text, Front::Echo)
    }

    pub fn run_cell(interp: &mut Interp, number: usize, text: &str, show: Show) -> Outcome<()> {
        Transcript { count: number }.run(interp, &format!("cell {number}"), text, Front::Notebook(show))
    }

    fn run(&mut self, interp: &mut Interp, name: &str, text: &str, front: Front) -> Outcome<()> {
        let script = interp.parse(name, text, Mode::Interactive)?;
        let statements = &script.program.statements;
        for (k, statement) in statements.iter().enumerate() {
            if let Front::Echo = front {
                let (prompt, span) = (self.prompt(), statement.expr.span);
                let code = interp.source(span).text[span.range()].replace('\n', &format!("\n{:1$}", "", prompt.len()));
                interp.write(
                    &Stream::output(),
                    &format!("{prompt}{code}{}\n", if statement.silent { ";" } else { "" }),
                )?;
            }
            self.count += usize::from(!matches!(front, Front::Notebook(_)));
            let value = match interp.execute(&script, statement) {
                Err(fault) if matches!(*fault.0, Signal::End) => {
                    return if let Front::Terminal = front { Err(Signal::Exit(0).into()) } else { Ok(()) };
                }
                // These need no argument.
                Ok(action @ Value::Builtin(builtin)) if matches!(builtin.names[0], "exit" | "help") => {
                    interp.call(&action, Value::sequence(Vec::new()))?
                }
                Ok(Value::Builtin(builtin)) if builtin.names[0] == "restart" && !matches!(front, Front::Echo) => {
                    let span = statement.expr.span;
                    let rest = interp.source(span).text[span.range().end..].trim_start_matches([' ', ';']).to_string();
                    builtins::restart(interp)?;
                    self.count = if let Front::Terminal = front { 0 } else { self.count };
                    return self.run(interp, name, &rest, front);
                }
                result => result?,
            };
            let has_value = !matches!(value, Value::Null | Value::Stream(_));
            if has_value {
                self.remember(interp, &value);
            }
            let (is_shown, is_last) = (has_value && !statement.silent, k + 1 == statements.len());
            match front {
                Front::Notebook(show) if is_shown => show(interp, &value, is_last)?,
                Front::Notebook(_) => {}
                _ => {
                    let lay_out = || Ok(layout(&value, &format!("o{} = ", self.count), interp) + "\n");
                    let shown = if is_shown { guarded(lay_out)? } else { String::new() };
                    interp.write(
                        &Stream::output(),
                        &(shown + if is_last || matches!(front, Front::Echo) { "\n" } else { "" }),
                    )?;
                }
            }
        }
        Ok(())
    }

    /// As builtins, so that they replace no variable of the user.
    fn remember(&self, interp: &mut Interp, value: &Value) {
        for (older, newer) in [("oooo", "ooo"), ("ooo", "oo")] {
            let (older, newer) = (interp.builtin(older), interp.builtin(newer));
            if let Some(previous) = interp.value_at(newer).cloned() {
                interp.store(older, previous);
            }
        }
        for name in ["oo", &format!("o{}", self.count)] {
            let place = interp.builtin(name);
            interp.store(place, value.clone());
        }
    }
}
