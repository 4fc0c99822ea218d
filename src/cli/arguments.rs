//! What the command line takes.

use crate::job::{Seed, limits::Limit};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  puiseux                                          start the REPL
  puiseux viviani.ps                               run a script
  puiseux -e 'R = QQ[x,y]; branches(y^2 - x^3)'    print one result
  puiseux solve cyclic5.phc --json                 solve the system in a file
  echo 'y^2 - x^3 - x^4' | puiseux branches        expand a curve
  puiseux kernel install                           make it a kernel of Jupyter
  puiseux completions bash > puiseux.bash          write completions for a shell";

/// Puiseux series of the solution curves of polynomial systems.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, disable_help_subcommand = true)]
pub struct Arguments {
    /// A script and its arguments. Without one, the REPL starts, or standard input is run if it is no terminal
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    pub script: Vec<String>,
    /// Run CODE and print its last value, unless it ends in `;`
    #[arg(short = 'e', long = "eval", value_name = "CODE", conflicts_with = "script", allow_hyphen_values = true)]
    pub code: Option<String>,
    /// Show each statement and its value, as the REPL would
    #[arg(long)]
    pub echo: bool,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", global = true, default_value_t = Seed::default().0)]
    pub seed: u64,
    /// Save the progress of a script or a job in FILE, and resume from it
    #[arg(long, value_name = "FILE", global = true)]
    pub checkpoint: Option<String>,
    /// Change a limit on sizes, as in `--limit paths=1e8`
    #[arg(long, value_name = "NAME=N", global = true, value_parser = limit)]
    pub limit: Vec<(String, u64)>,
    /// Show no warnings, progress or banner
    #[arg(short, long, global = true)]
    pub quiet: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

fn limit(setting: &str) -> Result<(String, u64), String> {
    let (name, max) = setting.split_once('=').ok_or("expected NAME=N")?;
    let max = max.parse().ok().filter(|max: &f64| max.fract() == 0.0).ok_or(format!("`{max}` is no integer"))? as u64;
    Limit::named(name, max).map(|_| (name.into(), max))
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Job(Job),
    /// Use Puiseux in Jupyter notebooks
    #[command(subcommand)]
    Kernel(KernelCommand),
    /// Check the syntax of scripts, and run nothing
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Check a checkpoint, and say what work it holds
    Inspect {
        #[arg(value_name = "CHECKPOINT")]
        file: PathBuf,
    },
    /// Print the reference of all builtins, in Markdown
    Reference,
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub enum KernelCommand {
    /// Put the kernel `puiseux` where Jupyter looks
    Install {
        /// Install under DIR/share/jupyter, as for a virtual environment [default: for this user]
        #[arg(long, value_name = "DIR")]
        prefix: Option<PathBuf>,
    },
    /// Serve a notebook; Jupyter runs this itself
    Run {
        #[arg(value_name = "CONNECTION_FILE")]
        file: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum Job {
    /// Find the isolated solutions of a system
    #[command(after_help = "Example:\n  printf 'x^2 + y^2 - 5\\nx*y - 2\\n' | puiseux solve")]
    Solve {
        #[command(flatten)]
        input: Input,
        /// Keep only the solutions with no zero coordinate
        #[arg(long)]
        torus: bool,
        /// The bits of the solutions
        #[arg(long, value_name = "BITS", default_value_t = 53, value_parser = clap::value_parser!(u32).range(2..))]
        precision: u32,
        /// Work until the list has this evidence, or stop with an error; `numerical` waives the checks
        #[arg(long, value_name = "EVIDENCE", ignore_case = true)]
        evidence: Option<WantedEvidence>,
    },
    /// Expand the curves of a system where its first variable is 0
    #[command(after_help = "Example:\n  echo 'y^2 - x^3 - x^4' | puiseux branches --order 12")]
    Branches {
        #[command(flatten)]
        input: Input,
        /// The series are right at least up to O(t^N)
        #[arg(long, value_name = "N", default_value_t = 8)]
        order: u32,
        /// Work until the list has this evidence, or stop with an error; `numerical` waives the checks
        #[arg(long, value_name = "EVIDENCE", ignore_case = true)]
        evidence: Option<WantedEvidence>,
    },
    /// Compute the tropical prevariety of a system, in the min convention
    #[command(after_help = "Example:\n  echo 'x + y + 1' | puiseux prevariety --json")]
    Prevariety(Input),
    /// Compute the mixed volume of a square system
    #[command(after_help = "Example:\n  printf 'x^2 + y^2 - 5\\nx*y - 2\\n' | puiseux mixed-volume")]
    MixedVolume(Input),
}

#[derive(Args)]
pub struct Input {
    /// A file for a solver or a computer algebra system, one in LaTeX, or one with a polynomial on each line [default: standard input]
    #[arg(value_name = "SYSTEM")]
    pub file: Option<PathBuf>,
    /// The format of the file [default: told from its text]
    #[arg(long, ignore_case = true, value_parser = crate::formats::FileFormat::ALL.map(|known| known.0))]
    pub format: Option<String>,
    /// Print JSON in the place of a summary
    #[arg(long)]
    pub json: bool,
}

/// Each has the name of its symbol in the language.
#[derive(Debug, Clone, Copy, clap::ValueEnum)]
pub enum WantedEvidence {
    Numerical,
    Probable,
    Proved,
}
