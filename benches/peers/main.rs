//! Times Puiseux beside the peers that are installed, checks that the answers agree, and prints ratios.
//!
//! `cargo bench` runs all rows, and `cargo bench -- WORD` those whose name has that word.

mod algebra;
mod invariants;
mod programs;
mod rows;
mod tropical;

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

/// A program is run again while all its runs together have taken less than this, but at most five times.
const BUDGET_SECONDS: f64 = 3.0;

/// One run of a program. If it prints a line `seconds X`, that is its time, and else the whole run counts.
pub struct Job {
    program: &'static str,
    /// `INPUT` stands for a file with the input, which is also standard input; `OUTPUT` for a file that it may write.
    arguments: Vec<&'static str>,
    input: String,
    /// Finds the answer in the output.
    answer: fn(&str) -> String,
}

impl Job {
    fn name(&self) -> &'static str {
        match self.program {
            "python3" if self.input.contains("import bertini") => "Bertini 2",
            "python3" => "FLINT",
            program => program,
        }
    }
}

pub struct Row {
    name: String,
    ours: Job,
    peer: Option<Job>,
}

/// The seconds and the output; `None` if the program is not installed.
fn run_once(job: &Job) -> Option<(f64, String)> {
    let folder = tempfile::tempdir().ok()?;
    std::fs::File::create(folder.path().join("INPUT")).ok()?.write_all(job.input.as_bytes()).ok()?;
    let input = std::fs::File::open(folder.path().join("INPUT")).ok()?;
    let start = Instant::now();
    let result = Command::new(job.program)
        .args(&job.arguments)
        .current_dir(&folder)
        .stdin(input)
        .stderr(Stdio::null())
        .output()
        .ok()?;
    // Python without the module.
    if !result.status.success() && job.program == "python3" {
        return None;
    }
    let whole = start.elapsed().as_secs_f64();
    let text = String::from_utf8_lossy(&result.stdout).into_owned()
        + &std::fs::read_to_string(folder.path().join("OUTPUT")).unwrap_or_default();
    let own = text.lines().find_map(|line| line.strip_prefix("seconds ")?.trim().parse().ok());
    Some((
        own.unwrap_or(whole),
        text.lines().filter(|line| !line.starts_with("seconds ")).collect::<Vec<_>>().join("\n"),
    ))
}

/// The best time, and the answer.
fn measure(job: &Job) -> Option<(f64, String)> {
    let (start, (mut best, output)) = (Instant::now(), run_once(job)?);
    for _ in (1..5).take_while(|_| start.elapsed().as_secs_f64() < BUDGET_SECONDS) {
        best = best.min(run_once(job)?.0);
    }
    Some((best, (job.answer)(&output)))
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut agree = true;
    println!("| job | Puiseux (s) | peer | peer (s) | ratio |\n|---|---|---|---|---|");
    let all = [rows::all(), tropical::all(), algebra::all(), invariants::all()];
    for row in all.iter().flatten().filter(|row| words.iter().all(|word| row.name.contains(word))) {
        let (time, answer) = measure(&row.ours).expect("Puiseux runs");
        let comparison = match row.peer.as_ref().map(|peer| (peer.name(), measure(peer))) {
            _ if answer.is_empty() || answer == "false" => Err("failed".into()),
            None => Ok("| | ".into()),
            Some((program, None)) => Ok(format!("{program} | not installed | ")),
            Some((program, Some((theirs, other)))) if other == answer => {
                Ok(format!("{program} | {theirs:.3} | {:.1} ", theirs / time))
            }
            Some((program, Some((_, other)))) => Err(format!("{program} answers `{other}`, not `{answer}`")),
        };
        agree &= comparison.is_ok();
        println!(
            "| {} | {time:.4} | {}|",
            row.name,
            comparison.unwrap_or_else(|problem: String| format!("{problem} | | "))
        );
    }
    if agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
