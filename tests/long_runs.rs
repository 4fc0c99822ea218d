//! Checkpoints, signals and limits.

mod common;

use common::{Run, command_in, shell, units_in, wait_for_units};
use std::path::Path;
use std::process::Stdio;

fn eval(folder: &Path, flags: &[&str], code: &str) -> Run {
    command_in(folder).args(flags).args(["-e", code]).output().unwrap().into()
}

#[test]
fn a_rerun_recalls_every_unit_on_any_number_of_threads() {
    for job in [
        "maxCones tropicalPrevariety(cyclic 8#)",
        "mixedVolume(cyclic 9#)",
        "solveSystem(cyclic 5#)",
        "R = QQ[x,y]; solveSystem({(x - 1)^6 - 10^-90, y^2 - ii*x}, Precision => 100#)",
        "branches(cyclic 8, Order => 2#)",
        "R = QQ[x,y,a,b]; monodromySolve({x^3 + a*y - 1, y^4 + b*x*y + 2}, {a, b}, Evidence => Numerical#)",
        "R = QQ[x,y,a]; parameterHomotopy({x^3 + a*y - 1, y^2 + x*y + 2}, {a}, apply(9, k -> {k})#)",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (folder, saving) = (folder.path(), job.replace('#', ", Checkpoint => \"c\""));
        let plain = eval(folder, &[], &job.replace('#', ""));
        let first = eval(folder, &["--threads", "1"], &saving);
        let saved = std::fs::read(folder.join("c")).unwrap();
        let second = eval(folder, &["--threads", "3"], &saving);
        assert!(
            plain.status == 0 && first.output == plain.output && second.output == plain.output,
            "{job}: {}",
            second.errors
        );
        assert!(units_in(folder) > 1 && std::fs::read(folder.join("c")).unwrap() == saved, "{job}");
    }
}

#[test]
fn a_run_that_is_stopped_resumes_and_repeats_nothing_that_was_saved() {
    let (whole, parted) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    // The last statement keeps a quick machine from finishing before the signal.
    let code = "print mixedVolume cyclic 12; print(#solveSystem cyclic 7); while fileExists \"hold\" do sleep 1";
    let expected = eval(whole.path(), &["--checkpoint", "c"], code);
    assert_eq!(expected.output, "500352\n924\n");
    let (folder, total) = (parted.path(), units_in(whole.path()));
    std::fs::write(folder.join("hold"), "").unwrap();
    for (signal, status) in [("KILL", None), ("INT", Some(130)), ("TERM", None)] {
        let before = units_in(folder);
        let mut child = command_in(folder);
        let child =
            child.args(["--threads", "1", "--checkpoint", "c", "-e", code]).stdout(Stdio::null()).stderr(Stdio::null());
        let mut child = child.spawn().unwrap();
        wait_for_units(folder, total.min(before + 1));
        if before < total {
            assert!(eval(folder, &["--checkpoint", "c"], code).errors.contains("another run is using it"));
        }
        shell(folder, &format!("kill -{signal} {}", child.id()));
        assert!([status, None].contains(&child.wait().unwrap().code()));
    }
    std::fs::remove_file(folder.join("hold")).unwrap();
    assert_eq!(eval(folder, &["--checkpoint", "c"], code).output, expected.output);
    assert_eq!(units_in(folder), total);
}

#[test]
fn signals_save_what_no_interval_has_saved() {
    use std::io::BufRead;
    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let mut child = command_in(folder.path());
        child.args(["--checkpoint", "c", "-e", "print mixedVolume cyclic 5; while true do sleep 1"]);
        let mut child = child.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        assert_eq!(std::io::BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(), "70");
        shell(folder.path(), &format!("kill -{signal} {}", child.id()));
        assert!(!child.wait().unwrap().success() && units_in(folder.path()) > 0);
    }
}

const SAMPLE: &[u8] = include_bytes!("data/format-1.checkpoint");
const SAMPLE_JOB: &str = "mixedVolume(cyclic 7, Checkpoint => \"c\")";

fn with_checkpoint(bytes: &[u8], flags: &[&str], code: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("c"), bytes).unwrap();
    let run = eval(folder.path(), flags, code);
    assert!(std::fs::read(folder.path().join("c")).unwrap() == bytes, "the checkpoint was changed: {}", run.errors);
    run
}

/// The samples were written by the first release, and must never be written again.
#[test]
fn format_1_is_recalled_whole() {
    assert_eq!(with_checkpoint(SAMPLE, &[], SAMPLE_JOB).output, "924\n");
    let code = "(fVector tropicalPrevariety cyclic 6, #solveSystem cyclic 3)";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("c"), include_bytes!("data/format-1-script.checkpoint")).unwrap();
    assert_eq!(eval(folder.path(), &["--checkpoint", "c"], code).output, "({1, 8, 6},6)\n");
    // Here each path in long floats is a unit of its own.
    let code = "R = QQ[s,x]; trackPaths((x - 1)^3 - s, {{2}, {1 + exp(2*pi*ii/3)}}, To => 1/10^60) / status";
    let run = with_checkpoint(include_bytes!("data/format-1-long-floats.checkpoint"), &["--checkpoint", "c"], code);
    assert_eq!(run.output, "{Regular, Regular}\n");
}

/// Without such a checkpoint, the polytope of the third equation would come second.
#[test]
fn a_prevariety_resumes_in_the_order_of_its_checkpoint() {
    let code = "R = QQ[a,b,c,d,e,f]; fVector tropicalPrevariety({e + f + 1, c + d + 1, a + a*e + 1}, Symmetry => {})";
    let run = with_checkpoint(include_bytes!("data/format-1-order.checkpoint"), &["--checkpoint", "c"], code);
    assert_eq!(run.output, "{1, 7, 13, 3}\n");
}

/// The sample was stopped after three units, which left half-open cones of another search.
#[test]
fn a_stopped_prevariety_of_format_1_goes_on_from_its_pending_cones() {
    let (folder, sample) = (tempfile::tempdir().unwrap(), include_bytes!("data/format-1-stopped.checkpoint"));
    let (folder, code) =
        (folder.path(), "tropicalPrevariety(cyclic 8, Checkpoint => \"c\") == tropicalPrevariety cyclic 8");
    std::fs::write(folder.join("c"), sample).unwrap();
    assert_eq!(eval(folder, &[], code).output, "true\n");
    let resumed = std::fs::read(folder.join("c")).unwrap();
    assert!(units_in(folder) > 3 && resumed[96..].starts_with(&sample[96..]));
    assert_eq!(with_checkpoint(&resumed, &[], code).output, "true\n");
}

#[test]
fn a_foreign_or_damaged_file_is_refused_and_left_untouched() {
    let refused = |bytes: &[u8], flags: &[&str], code: &str, reason: &str| {
        let run = with_checkpoint(bytes, flags, code);
        assert!(run.status == 1 && run.errors.contains(reason), "{reason}: {}", run.errors);
    };
    refused(SAMPLE, &["--seed", "2"], SAMPLE_JOB, "another seed");
    refused(SAMPLE, &[], &SAMPLE_JOB.replace('7', "6"), "another input");
    refused(SAMPLE, &[], &SAMPLE_JOB.replace("mixedVolume", "solveSystem"), "another job");
    refused(b"notes\n", &[], SAMPLE_JOB, "not a checkpoint");
    refused(b"", &[], SAMPLE_JOB, "not a checkpoint");
    refused(&[SAMPLE, b"x"].concat(), &[], SAMPLE_JOB, "damaged");
    for place in (24..200).step_by(7).chain((200..SAMPLE.len()).step_by(SAMPLE.len() / 20)) {
        let mut bytes = SAMPLE.to_vec();
        bytes[place] ^= 0x80;
        refused(&bytes, &[], SAMPLE_JOB, "damaged");
        refused(&SAMPLE[..place], &[], SAMPLE_JOB, "cut short");
    }
    refused(&[&SAMPLE[..20], &[2], &SAMPLE[21..]].concat(), &[], SAMPLE_JOB, "format 2");
}

#[test]
fn a_full_disk_is_reported_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, job) =
        (folder.path(), |torus: bool| format!("#solveSystem(cyclic 5, Torus => {torus}, Checkpoint => \"c\")"));
    assert_eq!(eval(folder, &[], &job(false)).output, "70\n");
    let (units, size) = (units_in(folder), folder.join("c").metadata().unwrap().len());
    // The limit cuts the next save in the middle.
    let full = shell(folder, &format!("ulimit -f {}; exec \"$0\" -q -e '{}'", size / 512 + 2, job(true)));
    assert!(full.errors.contains("cannot write the checkpoint `c`"), "{}", full.errors);
    assert_eq!(units_in(folder), units);
    assert_eq!(eval(folder, &[], &job(true)).output, "70\n");
}

#[test]
fn a_refusal_says_how_to_raise_its_limit() {
    let folder = Path::new(".");
    let deep = "f = n -> if n == 0 then 0 else 1 + f(n - 1); f 150000";
    assert!(eval(folder, &[], deep).errors.contains("--limit calls=N"));
    assert!(eval(folder, &["--limit", "calls=1e6", "--limit", "stack=32"], deep).errors.contains("--limit stack=N"));
    assert_eq!(eval(folder, &["--limit", "calls=1e6", "--limit", "stack=1024"], deep).output, "150000\n");
    assert!(eval(folder, &["--limit", "paths=69"], "solveSystem cyclic 5").errors.contains("setLimit(\"paths\", N)"));
    assert_eq!(eval(folder, &["--limit", "paths=69"], "setLimit(\"paths\", 70); #solveSystem cyclic 5").output, "70\n");
    assert_eq!(eval(folder, &["--limit", "exponent=1e15"], "1").status, 2);
    assert_eq!(eval(folder, &["--limit", "path=5"], "1").status, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error() {
    let growing = "L = {}; while true do L = {L, toList(1..100000)}";
    assert!(eval(Path::new("."), &["--limit", "memory=200"], growing).errors.contains("--limit memory=N"));
    for code in [
        growing,
        "toList(1..9*10^7)",
        "R = QQ[x_1..x_1000]; (sum gens R)^2",
        "R = QQ[x_1..x_9000]; jacobian gens R",
        "R = QQ[x]; roots(x^9000000 - 2)",
        "R = QQ[x]; 1/(3 - x) + O(x^9000000)",
        "s = \"ab\"; while true do s = s | s",
    ] {
        let run = shell(Path::new("."), &format!("ulimit -v 1000000; exec \"$0\" --threads 2 -e '{code}'"));
        assert!(run.status == 1 && run.errors.contains("limit"), "{code}: {}", run.errors);
    }
}
