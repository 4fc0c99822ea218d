//! Numbered inputs and outputs.

use super::layout::layout;
use crate::interp::{Interp, Outcome, Signal, Stream, Value, guarded};
use crate::syntax::Mode;

#[derive(Default)]
pub struct Transcript {
    /// How many statements have been run.
    count: usize,
    /// Of the terminal. With one, huge values are abridged.
    pub width: Option<usize>,
}

impl Transcript {
    pub fn input_name(&self) -> String {
        format!("i{}", self.count + 1)
    }

    pub fn prompt(&self) -> String {
        format!("{} : ", self.input_name())
    }

    /// Runs each statement and shows its value. With `echo` it shows the statement first.
    pub fn run(&mut self, interp: &mut Interp, name: &str, text: &str, echo: bool) -> Outcome<()> {
        let script = interp.parse(name, text, Mode::Interactive)?;
        for statement in &script.program.statements {
            if echo {
                let (prompt, span) = (self.prompt(), statement.expr.span);
                let code = interp.source(span).text[span.range()].replace('\n', &format!("\n{:1$}", "", prompt.len()));
                interp.write(
                    &Stream::output(),
                    &format!("{prompt}{code}{}\n", if statement.silent { ";" } else { "" }),
                )?;
            }
            self.count += 1;
            let value = match interp.execute(&script, statement) {
                Err(fault) if matches!(*fault.0, Signal::End) => {
                    return if echo { Ok(()) } else { Err(Signal::Exit(0).into()) };
                }
                // These two need no argument.
                Ok(action @ Value::Builtin(builtin)) if matches!(builtin.names[0], "exit" | "help") => {
                    interp.call(&action, Value::sequence(Vec::new()))?
                }
                result => result?,
            };
            let mut shown = String::new();
            if !matches!(value, Value::Null | Value::Stream(_)) {
                self.remember(interp, &value);
                if !statement.silent {
                    shown = guarded(|| Ok(layout(&value, &format!("o{} = ", self.count), interp, self.width)))? + "\n";
                }
            }
            let last = script.program.statements.last().is_some_and(|last| std::ptr::eq(last, statement));
            interp.write(&Stream::output(), &(shown + if echo || last { "\n" } else { "" }))?;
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
