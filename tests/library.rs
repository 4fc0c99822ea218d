//! Puiseux as a library.

use puiseux::{Evidence, PolynomialSystem, Session};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::channel;

#[test]
fn a_limit_follows_its_session_to_other_threads_and_no_further() {
    let (mut strict, mut other) = (Session::new(), Session::new());
    let code = "#maxCones tropicalPrevariety(cyclic 8, Symmetry => {})";
    strict.eval("F = cyclic 9; setLimit(\"paths\", 10); setLimit(\"length\", 90)").unwrap();
    assert!(strict.eval(code).unwrap_err().to_string().contains("limit of 90"));
    assert!(strict.eval("solveSystem cyclic 5").is_err());
    assert_eq!([code, "#solveSystem cyclic 5"].map(|code| other.eval(code).unwrap()), ["96", "70"]);
}

#[test]
fn an_interrupt_stops_one_session_and_keeps_its_variables() {
    let ((sender, receiver), is_done) = (channel(), &AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut session = Session::new();
            session.eval("a = 42").unwrap();
            sender.send(session.interrupter()).unwrap();
            let errors =
                ["while true do 1", "tropicalPrevariety cyclic 18"].map(|code| session.eval(code).unwrap_err());
            is_done.store(true, Relaxed);
            // An interrupt that was on its way may still arrive.
            let value = (0..1000).find_map(|_| session.eval("a").ok());
            assert!(errors.iter().all(|error| error.to_string().contains("interrupted")) && value.unwrap() == "42");
        });
        let (interrupter, mut other) = (receiver.recv().unwrap(), Session::new());
        while !is_done.load(Relaxed) {
            interrupter.interrupt();
            assert_eq!(other.eval("sum(1..20000)").unwrap(), "200010000");
        }
    });
}

#[test]
fn answers_carry_their_evidence_and_errors_their_reason() {
    let double = PolynomialSystem::parse("x^2\ny - 1").unwrap().solve().unwrap();
    assert!(double.evidence > Evidence::Numerical && double.value.len() == 1 && double.value[0].multiplicity == 2);
    let curve = PolynomialSystem::parse("x*y - 1").unwrap();
    assert_eq!(curve.branches(3).unwrap().value[0].coordinates[1].terms[0].exponent, -1);
    assert_eq!(curve.prevariety().unwrap().value.lineality, [[1, -1]]);
    assert!(curve.mixed_volume().is_err());
    let huge = PolynomialSystem::parse("x - 10^400").unwrap().solve();
    assert!(huge.unwrap_err().to_string().contains("does not fit"));
}
