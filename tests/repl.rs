//! The REPL, through a pseudo-terminal.
#![cfg(unix)]

use rexpect::session::{Options, PtySession, spawn_with_options};
use std::path::Path;
use std::process::Command;

struct Terminal(PtySession);

impl Terminal {
    /// With 60 columns.
    fn start(folder: &Path, colour: bool) -> Terminal {
        let mut command = Command::new("sh");
        command.args(["-c", "stty cols 60 rows 24; exec \"$0\"", env!("CARGO_BIN_EXE_puiseux")]);
        command.current_dir(folder).env("TERM", "xterm").env("PUISEUX_HISTORY", folder.join("history"));
        command.env("NO_COLOR", if colour { "" } else { "1" });
        let mut terminal = Terminal(spawn_with_options(command, Options::new().timeout_ms(Some(60_000))).unwrap());
        terminal.expect("i1 : ");
        terminal
    }

    /// What was shown before the text.
    fn expect(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap_or_else(|error| panic!("{error}"))
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types keys, waits for the answer, and then for the next prompt.
    fn ask(&mut self, keys: &str, answer: &str) -> String {
        self.press(keys);
        // The editor turns on bracketed paste when it is ready for more.
        self.expect(answer) + &self.expect("\x1b[?2004h")
    }
}

#[test]
fn numbers_inputs_and_keeps_variables_after_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), false);
    terminal.ask("a = 6*7\r", "o1 = 42");
    terminal.ask("1/0\r", "division by zero");
    terminal.ask("a + oo + o1\r", "o3 = 126");
    terminal.ask("{1,\r2} +\r{3, 4}\r", "o4 = {4, 6}");
    terminal.ask("\x1b[200~b = 2;\nb^10\x1b[201~\r", "o6 = 1024");
    terminal.ask("matrix {{1, 200}, {-30, 4}}\r", "o7 = matrix {{  1, 200},\r\n             {-30,   4}}");
    terminal.ask("toList(1..10^6)\r", "more entries");
    terminal.ask("?cyclic\r", "The cyclic n-roots system");
    terminal.ask("help branches\r", "Order => 8");
    terminal.ask("apropos \"series\"\r", "newtonSeries");
    terminal.press("exit\r");
    terminal.0.exp_eof().unwrap();
}

#[test]
fn keeps_what_is_typed_ahead_and_restarts() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), false);
    terminal.press("print(6*7); sleep 1\r");
    terminal.expect("42");
    terminal.ask("a = 10\rb = a + 1\ra*b\r", "= 110");
    terminal.press("{a,\r");
    terminal.expect(" ... ");
    terminal.ask("b}\r", "{10, 11}");
    terminal.ask("restart\ra\r", "o1 = a");
}

#[test]
fn values_and_help_fit_the_width() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), false);
    terminal.ask("R = QQ[x,y]\r", "o1 = R");
    for (input, first, last) in [
        ("(x + 1000)^12", "o2 = x^12", "1000000000000000000000000000000000000\r"),
        ("solveSystem {x^3 - 2, y^2 - x}", "o3 = #", "shown to 6 digits"),
        ("help branches", "Options:", "Example:"),
        ("help Order", "an option of", "newtonSeries"),
        ("help Branch", "The type of", "windingNumber"),
    ] {
        terminal.press(&format!("{input}\r"));
        terminal.expect(first);
        let shown = terminal.expect(last);
        assert!(shown.lines().all(|line| line.chars().count() <= 60), "{shown}");
        terminal.expect("\x1b[?2004h");
    }
}

#[test]
fn completes_names_options_and_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("notes.ps"), "print(6*7)").unwrap();
    let mut terminal = Terminal::start(folder.path(), false);
    terminal.ask("mixedVol\t cycl\t 5\r", "o1 = 70");
    terminal.ask("areEqual(1, 1.01, Tol\t0.1)\r", "o2 = true");
    terminal.ask("load \"not\t\"\r", "42");
}

#[test]
fn saves_and_searches_the_history() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Terminal::start(folder.path(), false);
    first.ask("111*111\r", "12321");
    first.ask("2 + 2\r", "o2 = 4");
    Terminal::start(folder.path(), false).ask("\x12111\r", "o1 = 12321");
}

#[test]
fn an_interrupt_stops_any_work_and_keeps_the_variables() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), false);
    terminal.ask("a = 6*7\r", "42");
    // Long work shows its progress first.
    for (work, sign) in
        [("while true do try 1", "5050"), ("factor(2^1277 - 1)", "5050"), ("tropicalPrevariety cyclic 16", "cones")]
    {
        terminal.press(&format!("(print sum(1..100); {work})\r"));
        terminal.expect(sign);
        terminal.ask("\x03", "interrupted");
    }
    terminal.ask("a + 1\r", "= 43");
}

#[test]
fn colours_unless_told_not_to() {
    let folder = tempfile::tempdir().unwrap();
    let shown = |colour| Terminal::start(folder.path(), colour).ask("if (12) then 3\r", "found an integer");
    let (coloured, plain) = (shown(true), shown(false));
    assert!(coloured.contains("\x1b[35mif") && coloured.contains("\x1b[1;7m("));
    assert!(!plain.contains("m\x1b[0m") && !plain.contains("\x1b[3"), "{plain:?}");
}
