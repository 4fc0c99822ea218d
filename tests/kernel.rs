//! The kernel, through Jupyter's own clients. `PUISEUX_PYTHON` names a Python that has them, and then they are required.

mod common;

use std::io::Write;
use std::process::Command;

#[test]
fn jupyter_finds_the_kernel_and_its_clients_pass() {
    let named = std::env::var("PUISEUX_PYTHON").ok();
    let python = || Command::new(named.as_deref().unwrap_or("python3"));
    let found = python().args(["-c", "import jupyter_client, jupyter_kernel_test, nbclient"]).output();
    if named.is_none() && !found.is_ok_and(|found| found.status.success()) {
        // Written so that the harness does not hide it.
        let notice = "skipped the tests of the kernel: they need `pip install jupyter_kernel_test nbclient`";
        return writeln!(std::io::stderr(), "{notice}").unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("data");
    let installed =
        common::command_in(folder.path()).env("JUPYTER_DATA_DIR", &data).args(["kernel", "install"]).output();
    assert!(installed.unwrap().status.success() && data.join("kernels/puiseux/kernel.json").exists());
    let mut clients = python();
    clients
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kernel.py"))
        .current_dir(&folder)
        .env("JUPYTER_DATA_DIR", &data);
    let run = common::Run::from(clients.output().unwrap());
    assert!(run.status == 0, "{}{}", run.output, run.errors);
}

#[test]
fn a_bad_connection_file_is_an_error() {
    let (folder, taken) = (tempfile::tempdir().unwrap(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let ports = ["shell", "iopub", "stdin", "control", "hb"]
        .map(|name| format!(r#""{name}_port": {}"#, taken.local_addr().unwrap().port()));
    let file = |scheme: &str| {
        format!(
            r#"{{"ip": "127.0.0.1", "transport": "tcp", "key": "k", "signature_scheme": "{scheme}", {}}}"#,
            ports.join(", ")
        )
    };
    for (text, reason) in
        [("{}".into(), "missing field"), (file("hmac-md5"), "hmac-sha256"), (file("hmac-sha256"), "cannot listen")]
    {
        std::fs::write(folder.path().join("c.json"), text).unwrap();
        let run =
            common::Run::from(common::command_in(folder.path()).args(["kernel", "run", "c.json"]).output().unwrap());
        assert!(run.status == 1 && run.errors.contains(reason), "{}", run.errors);
    }
}
