//! The command line.

mod arguments;
mod jobs;
pub mod session;

use crate::interp::{Interp, Outcome, Signal, Stream, Value, fail, guarded, read_script};
use crate::job::{self, Seed};
use crate::syntax::{self, Mode};
use crate::{builtins, repl};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::io::{IsTerminal, Read, stderr, stdin, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // Panics are caught, and shown as errors at the guilty expression.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    // A second Ctrl-C ends work that did not heed the first.
    let _ = ctrlc::set_handler(|| {
        if job::interrupt() {
            std::process::exit(130);
        }
    });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0).into()).stack_size(16 << 20);
    let started = pool.build_global().map_err(std::io::Error::other);
    ExitCode::from(started.and_then(|()| job::stack::with_large_stack(|| run(&arguments))).unwrap_or_else(|error| {
        eprintln!("Error: cannot start a thread: {error}");
        1
    }))
}

fn run(arguments: &Arguments) -> u8 {
    let mut interp = builtins::interpreter(Box::new(stdout()), Box::new(stderr()));
    interp.set_seed(Seed(arguments.seed));
    interp.quiet = arguments.quiet;
    interp.colour = repl::wants_colour() && stderr().is_terminal();
    job::show_progress(!arguments.quiet && stderr().is_terminal());
    let place = interp.builtin("scriptCommandLine");
    interp.store(place, Value::list(arguments.script.iter().map(Value::text).collect()));
    let outcome = guarded(|| perform(&mut interp, arguments));
    if outcome.as_ref().is_err_and(|fault| !matches!(*fault.0, Signal::Exit(_) | Signal::End)) {
        interp.abandon_drafts(true);
    }
    let status = interp.publish_all().and(outcome).unwrap_or_else(|fault| interp.handle(fault));
    // The process is about to end, and freeing large values one by one would only delay that.
    std::mem::forget(interp);
    status
}

fn perform(interp: &mut Interp, arguments: &Arguments) -> Outcome<u8> {
    match (&arguments.command, &arguments.code, arguments.script.first().map(Path::new)) {
        (Some(Command::Reference), ..) => interp.write(&Stream::output(), &builtins::help::reference())?,
        (Some(Command::Job(job)), ..) => jobs::run(interp, job)?,
        (Some(Command::Completions { shell }), ..) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "puiseux", &mut script);
            interp.write(&Stream::output(), &String::from_utf8_lossy(&script))?;
        }
        (Some(Command::Check { files }), ..) => {
            let mut check = |path: &PathBuf| {
                let parsed =
                    read_script(path).and_then(|text| interp.parse(&path.to_string_lossy(), &text, Mode::File));
                parsed.map_or_else(|fault| interp.handle(fault), |_| 0)
            };
            return Ok(files.iter().map(&mut check).max().unwrap_or(0));
        }
        (_, Some(code), _) if arguments.echo => repl::Transcript::default().run(interp, "-e", code, true)?,
        (_, Some(code), _) => {
            let value = interp.run("-e", code, Mode::Interactive)?;
            if !matches!(value, Value::Null | Value::Stream(_)) {
                interp.write(&Stream::output(), &(interp.explained(&value) + "\n"))?;
            }
        }
        (_, _, Some(path)) if path != Path::new("-") && arguments.echo => {
            interp.running.push(path.into());
            repl::Transcript::default().run(interp, &path.to_string_lossy(), &read_script(path)?, true)?;
        }
        (_, _, Some(path)) if path != Path::new("-") => interp.run_file(path)?,
        (_, _, None) if stdin().is_terminal() => return repl::run(interp),
        _ if arguments.echo => repl::Transcript::default().run(interp, "stdin", &standard_input()?, true)?,
        _ => drop(interp.run("stdin", &standard_input()?, Mode::File)?),
    }
    Ok(0)
}

fn standard_input() -> Outcome<String> {
    let mut bytes = Vec::new();
    stdin().read_to_end(&mut bytes).map_err(|error| fail(format!("cannot read standard input: {error}")))?;
    Ok(syntax::decode(&bytes))
}
