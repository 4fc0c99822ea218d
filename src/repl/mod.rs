//! The REPL.

mod completion;
mod editor;
mod layout;
mod table;
mod transcript;

pub use completion::{completions, open_call};
pub use layout::{comments, layout};
pub use table::SolutionTable;
pub use transcript::Transcript;

use crate::interp::{Interp, Outcome, Signal, Stream, fail};
use crate::job;
use crate::syntax::{self, Mode, Names, is_unfinished};
use editor::Assistant;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::path::PathBuf;

const HISTORY_LENGTH: usize = 10_000;

/// Unless `NO_COLOR` is set to something, as no-color.org asks.
pub fn wants_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

fn history_path() -> Option<PathBuf> {
    std::env::var_os("PUISEUX_HISTORY")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".puiseux_history")))
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .color_mode(if wants_colour() { ColorMode::Enabled } else { ColorMode::Disabled });
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant::default()));
    Ok(editor)
}

/// Whether a text has a syntax error.
pub fn is_invalid(text: &str) -> bool {
    syntax::parse(text, 0, Mode::Interactive, &mut Names::default()).is_err()
}

/// Lines until they are a whole input. Ctrl-D ends an unfinished one, so that its error shows what it lacks.
fn read_input(editor: &mut Editor<Assistant, FileHistory>, prompt: &str) -> rustyline::Result<String> {
    let (mut input, going_on) = (editor.readline(prompt)?, format!("{:>1$}", "... ", prompt.len()));
    while is_unfinished(&input) {
        match editor.readline(&going_on) {
            Err(ReadlineError::Eof) => break,
            line => input = format!("{input}\n{}", line?),
        }
    }
    Ok(input)
}

/// Reads, evaluates and prints until the user leaves. Returns the exit status.
pub fn run(interp: &mut Interp) -> Outcome<u8> {
    let terminal = |error: ReadlineError| fail(format!("cannot use the terminal: {error}"));
    let (mut editor, history) = (editor().map_err(terminal)?, history_path());
    if let Some(path) = &history {
        // There is none at first.
        let _ = editor.load_history(path);
    }
    if !interp.quiet {
        let banner = format!("Puiseux {}. Type `help` for help, and `exit` to leave.\n\n", env!("CARGO_PKG_VERSION"));
        interp.write(&Stream::output(), &banner)?;
    }
    let mut transcript = Transcript::default();
    loop {
        if let Some(assistant) = editor.helper_mut() {
            assistant.names = interp.visible_names().map(String::from).collect();
        }
        let input = match read_input(&mut editor, &transcript.prompt()) {
            Ok(input) => input,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                interp.handle(fail("the input is not UTF-8"));
                continue;
            }
            Err(error) => return Err(terminal(error)),
        };
        // Saved at once, so that a killed session loses nothing. A history that cannot be written is no reason to stop.
        if let (Ok(true), Some(path)) = (editor.add_history_entry(input.trim_end()), &history) {
            let _ = editor.append_history(path);
        }
        interp.width = editor.dimensions().map(|(columns, _)| usize::from(columns)).filter(|&columns| columns > 20);
        job::clear_interrupt();
        match transcript.run_input(interp, &input).map_err(|fault| *fault.0) {
            Ok(()) => {}
            Err(Signal::Exit(status)) => return Ok(status),
            Err(signal) => {
                job::clear_interrupt();
                interp.handle(signal.into());
                interp.write(&Stream::output(), "\n")?;
            }
        }
    }
}
