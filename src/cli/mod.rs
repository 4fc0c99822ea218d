//! The command line.

mod arguments;
mod input;
mod inspect;
mod jobs;
mod process;

use crate::interp::{Interp, Outcome, Signal, Stream, Value, guarded, read_script};
use crate::job::{self, Seed};
use crate::syntax::Mode;
use crate::{builtins, kernel, repl};
use arguments::{Arguments, Command, KernelCommand};
use clap::{CommandFactory, Parser, error::ErrorKind};
use std::io::{IsTerminal, stderr, stdin, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let has_script = arguments.code.is_some() || !arguments.script.is_empty() || !stdin().is_terminal();
    if arguments.checkpoint.is_some()
        && !arguments.command.as_ref().map_or(has_script, |command| matches!(command, Command::Job(_)))
    {
        Arguments::command().error(ErrorKind::ArgumentConflict, "`--checkpoint` needs a script or a job").exit();
    }
    ExitCode::from(process::run(&arguments, || run(&arguments)).unwrap_or_else(|error| {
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
    if outcome.as_ref().is_err_and(|fault| !matches!(*fault.0, Signal::Exit(0) | Signal::End)) {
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
        (Some(Command::Job(job)), ..) => jobs::run(interp, job, arguments.checkpoint.as_deref())?,
        (Some(Command::Kernel(KernelCommand::Run { file })), ..) => kernel::run(interp, file)?,
        (Some(Command::Kernel(KernelCommand::Install { prefix })), ..) => {
            let folder = kernel::install(prefix.as_deref())?;
            interp.write(&Stream::output(), &format!("installed the kernel `puiseux` in {}\n", folder.display()))?;
        }
        (Some(Command::Inspect { file }), ..) => interp.write(&Stream::output(), &inspect::describe(file)?)?,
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
        (_, Some(code), _) => script(interp, arguments, "-e", code)?,
        (_, _, Some(path)) if path != Path::new("-") => {
            let text = read_script(path)?;
            interp.loaded.extend(path.canonicalize());
            interp.running.push(path.into());
            script(interp, arguments, &path.to_string_lossy(), &text)?;
        }
        (_, _, None) if stdin().is_terminal() => return repl::run(interp),
        _ => script(interp, arguments, "stdin", &input::standard_input()?)?,
    }
    Ok(0)
}

fn script(interp: &mut Interp, arguments: &Arguments, name: &str, text: &str) -> Outcome<()> {
    let run = |interp: &mut Interp| match (arguments.echo, &arguments.code) {
        (true, _) => repl::Transcript::echo(interp, name, text),
        (_, None) => interp.run(name, text, Mode::File).map(drop),
        (_, Some(_)) => match interp.run(name, text, Mode::Interactive)? {
            Value::Null | Value::Stream(_) => Ok(()),
            value => interp.write(&Stream::output(), &(interp.explained(&value) + "\n")),
        },
    };
    let Some(path) = &arguments.checkpoint else { return run(interp) };
    let input: Vec<&[u8]> =
        [text].into_iter().chain(arguments.script.iter().skip(1).map(String::as_str)).map(str::as_bytes).collect();
    builtins::with_checkpoint(interp, path, "a script", job::checkpoint::hash(&input), run)
}
