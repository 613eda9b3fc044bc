//! Calls that are stopped, and calls that run side by side.

use crate::support::{text, verified, workbench};
use elp::{Cancel, EquivOptions, ErrorKind, Event, Mode, Result, Selection, SolveOptions, Workbench};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Twenty pigeons in nineteen holes. No SAT solver shows in our lifetime that they do not fit.
fn pigeons() -> String {
    let list = |atoms: Vec<String>| atoms.join("; ");
    let mut program = String::new();
    for pigeon in 0..20 {
        program += &format!("1 {{ {} }}.\n", list((0..19).map(|hole| format!("in({pigeon},{hole})")).collect()));
    }
    for hole in 0..19 {
        program += &format!(":- 2 {{ {} }}.\n", list((0..20).map(|pigeon| format!("in({pigeon},{hole})")).collect()));
    }
    program
}

fn endless_proof(workbench: &Workbench) -> Result<()> {
    let mut options = EquivOptions::default();
    options.mode = Mode::Ordinary;
    workbench.equiv(text(&pigeons()), text("#false."), &options).map(drop)
}

/// Makes the call on another thread, and cancels it once `is_busy` has held for a while.
fn cancelled(workbench: &mut Workbench, is_busy: impl Fn() -> bool, call: fn(&Workbench) -> Result<()>) -> elp::Error {
    workbench.cancel = Cancel::new();
    let outcome = std::thread::scope(|scope| {
        let worker = scope.spawn(|| call(workbench));
        while !is_busy() && !worker.is_finished() {
            std::thread::sleep(Duration::from_millis(10));
        }
        std::thread::sleep(Duration::from_millis(300));
        workbench.cancel.cancel();
        worker.join().unwrap()
    });
    workbench.cancel = Cancel::new();
    outcome.unwrap_err()
}

fn assert_works(workbench: &Workbench) {
    let result = workbench.forget(text("{c}. a :- b. b :- not c."), &verified(Selection::of("b"))).unwrap();
    assert_eq!(workbench.program(&result.system).unwrap(), "{c}.\na :- not c.\n");
}

#[test]
fn a_long_proof_is_cancelled_from_another_thread() {
    let mut workbench = workbench();
    let stage = Arc::new(Mutex::new(""));
    let heard = stage.clone();
    workbench.on_event(move |event| {
        if let Event::Progress(progress) = event {
            *heard.lock().unwrap() = progress.stage;
        }
    });
    let error = cancelled(&mut workbench, || *stage.lock().unwrap() == "comparing", endless_proof);
    assert_eq!((error.kind(), error.message()), (ErrorKind::Cancelled, "cancelled while comparing"));
    assert_works(&workbench);
}

#[needs::clingo]
#[test]
fn an_endless_grounding_is_cancelled_and_leaves_no_clingo() {
    let folder = tempfile::tempdir().unwrap();
    let (wrapper, pid_file) = (folder.path().join("wrapper"), folder.path().join("pid"));
    let clingo = &elp_tests::clingo::required().0;
    std::fs::write(&wrapper, format!("#!/bin/sh\necho $$ > '{}'\nexec {clingo} \"$@\"\n", pid_file.display())).unwrap();
    std::fs::set_permissions(&wrapper, std::fs::Permissions::from_mode(0o755)).unwrap();
    let is_running = || {
        let pid = std::fs::read_to_string(&pid_file).unwrap_or_default();
        let probe = || Command::new("sh").args(["-c", &format!("kill -0 {pid}")]).output().unwrap().status.success();
        pid.ends_with('\n') && probe()
    };

    let mut workbench = workbench();
    workbench.clingo = Some(format!("sh '{}'", wrapper.display()));
    let error =
        cancelled(&mut workbench, is_running, |workbench| workbench.load(text("n(0). n(X+1) :- n(X).")).map(drop));
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert!(pid_file.exists() && !is_running());

    let solutions = workbench.solve(text("n(0). n(X+1) :- n(X), X < 2."), &SolveOptions::default()).unwrap();
    assert_eq!(solutions.models[0].names(), ["n(0)", "n(1)", "n(2)"]);
}

#[test]
fn a_deadline_stops_one_call_and_no_other() {
    let mut hurried = workbench();
    hurried.timeout = Some(Duration::from_millis(500));
    std::thread::scope(|scope| {
        let late = scope.spawn(|| endless_proof(&hurried));
        while !late.is_finished() {
            assert_works(&workbench());
        }
        assert_eq!(late.join().unwrap().unwrap_err().kind(), ErrorKind::Deadline);
    });
    hurried.timeout = Some(Duration::from_secs(600));
    assert_works(&hurried);
}

#[test]
fn a_token_that_has_stopped_lets_nothing_be_written() {
    let (workbench, folder) = (workbench(), tempfile::tempdir().unwrap());
    let system = workbench.load(text("a.")).unwrap();
    workbench.cancel.cancel();
    let destination = elp::Destination::new(folder.path().join("out.lp"), false).unwrap();
    assert_eq!(workbench.save(&system, None, &destination).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}
