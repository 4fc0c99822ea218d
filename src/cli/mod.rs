//! The command line.

pub mod session;

use crate::interp::{Interp, Outcome, Stream, Value, fail, guarded, read_script};
use crate::job::{self, Seed};
use crate::syntax::{self, Mode};
use crate::{builtins, repl};
use clap::{Parser, Subcommand};
use std::io::{IsTerminal, Read, stderr, stdin, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  puiseux                                          start the REPL
  puiseux viviani.ps                               run a script
  puiseux -e 'R = QQ[x,y]; branches(y^2 - x^3)'    print one result";

/// Puiseux series of the solution curves of polynomial systems.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, disable_help_subcommand = true)]
struct Arguments {
    /// A script and its arguments. Without one, the REPL starts, or standard input is run if it is no terminal
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    script: Vec<String>,
    /// Run CODE and print its last value, unless it ends in `;`
    #[arg(short = 'e', long = "eval", value_name = "CODE", conflicts_with = "script", allow_hyphen_values = true)]
    code: Option<String>,
    /// Show each statement and its value, as the REPL would
    #[arg(long)]
    echo: bool,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", global = true, default_value_t = Seed::default().0)]
    seed: u64,
    /// Show no warnings, progress or banner
    #[arg(short, long, global = true)]
    quiet: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Check the syntax of scripts, and run nothing
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Print the reference of all builtins, in Markdown
    Reference,
}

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
    let status = guarded(|| perform(&mut interp, arguments)).unwrap_or_else(|fault| interp.handle(fault));
    // The process is about to end, and freeing large values one by one would only delay that.
    std::mem::forget(interp);
    status
}

fn perform(interp: &mut Interp, arguments: &Arguments) -> Outcome<u8> {
    match (&arguments.command, &arguments.code, arguments.script.first().map(Path::new)) {
        (Some(Command::Reference), ..) => interp.write(&Stream::output(), &builtins::help::reference())?,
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
        _ => {
            let mut bytes = Vec::new();
            stdin().read_to_end(&mut bytes).map_err(|error| fail(format!("cannot read standard input: {error}")))?;
            match arguments.echo {
                true => repl::Transcript::default().run(interp, "stdin", &syntax::decode(&bytes), true)?,
                false => drop(interp.run("stdin", &syntax::decode(&bytes), Mode::File)?),
            }
        }
    }
    Ok(0)
}
