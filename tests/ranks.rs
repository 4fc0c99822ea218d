//! The same script on 1, 2 and 4 ranks of this machine. These tests need Open MPI.

#![cfg(feature = "mpi")]

mod common;

use common::{Run, command_in, shell, units_in, wait_for_units};
use std::path::Path;
use std::process::{Command, Stdio};

/// Each rank runs `wrapper` in a shell first. The ranks talk through shared memory and the loopback interface only.
fn mpirun(folder: &Path, ranks: usize, wrapper: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new("mpirun");
    command.current_dir(folder).stdin(Stdio::null()).env("TMPDIR", folder);
    command.envs([("OMPI_ALLOW_RUN_AS_ROOT", "1"), ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")]);
    command.envs([("OMPI_MCA_btl", "self,vader"), ("OMPI_MCA_pml", "ob1"), ("OMPI_MCA_oob_tcp_if_include", "lo")]);
    command.args(["--oversubscribe", "--bind-to", "none", "-n", &ranks.to_string(), "sh", "-c"]);
    command
        .arg(format!("{wrapper}\nexec \"$0\" --threads 1 \"$@\""))
        .arg(env!("CARGO_BIN_EXE_puiseux"))
        .args(arguments);
    command
}

#[test]
fn the_output_is_that_of_one_process() {
    let folder = tempfile::tempdir().unwrap();
    let code = "print maxCones tropicalPrevariety cyclic 9; print mixedCells cyclic 8; print solveSystem cyclic 7
                print branches(cyclic 8, Order => 2); R = QQ[x,y]; print solveSystem {(x - 1)^6 - 10^-90, y^2 - ii*x}
                R = QQ[x,y,a,b]; F = {x^3 + a*y - 1, y^4 + b*x*y + 2}; print(start = monodromySolve(F, {a, b}))
                print parameterHomotopy(F, {a, b}, {{1, 2}, {3, 4}}, Start => start)
                F = cyclic 8; use ring first F; print mixedVolume apply(F, f -> sub(f, x_0 => x_0^(2^35)))
                openOutAppend \"log\" << \"once\" << close";
    let alone = Run::from(command_in(folder.path()).args(["-e", code]).output().unwrap());
    assert!(alone.status == 0 && alone.output.len() > 100_000, "{}", alone.errors);
    for ranks in [1, 2, 4] {
        let run = Run::from(mpirun(folder.path(), ranks, "", &["-e", code]).output().unwrap());
        assert!(run.status == 0 && run.output == alone.output, "{ranks} ranks: {}", run.errors);
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("log")).unwrap(), "once".repeat(4));
}

#[test]
fn an_error_on_any_rank_ends_all_with_one_message() {
    let folder = tempfile::tempdir().unwrap();
    let run = Run::from(mpirun(folder.path(), 4, "", &["-e", "mixedVolume cyclic 9; 1/0"]).output().unwrap());
    assert_eq!((run.status, run.errors.matches("Error:").count()), (1, 1), "{}", run.errors);

    // Only rank 2 has too little memory, so this also shows that it is given work.
    let wrapper = "[ $OMPI_COMM_WORLD_RANK = 2 ] && set -- --limit memory=1 \"$@\"";
    let run =
        Run::from(mpirun(folder.path(), 4, wrapper, &["-e", "for k to 20 do solveSystem cyclic 8"]).output().unwrap());
    assert_eq!((run.status, run.errors.matches("Error: the memory").count()), (1, 1), "{}", run.errors);
}

#[test]
fn a_run_that_lost_a_rank_resumes_on_any_number_of_ranks() {
    let (whole, parted) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let arguments = ["--checkpoint", "c", "-e", "print mixedVolume cyclic 12; while fileExists \"hold\" do sleep 1"];
    assert_eq!(Run::from(command_in(whole.path()).args(arguments).output().unwrap()).output, "500352\n");
    let folder = parted.path();
    std::fs::write(folder.join("hold"), "").unwrap();
    let mut run = mpirun(folder, 4, "echo $$ > rank$OMPI_COMM_WORLD_RANK", &arguments);
    let mut run = run.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_for_units(folder, 1);
    shell(folder, "kill -KILL $(cat rank3)");
    assert!(!run.wait().unwrap().success());
    std::fs::remove_file(folder.join("hold")).unwrap();
    let resumed = Run::from(mpirun(folder, 2, "", &arguments).output().unwrap());
    assert_eq!((&*resumed.output, units_in(folder)), ("500352\n", units_in(whole.path())), "{}", resumed.errors);
}
