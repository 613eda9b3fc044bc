//! Running a command while Python goes on.
//!
//! The work gets a thread of its own, which never touches the interpreter. The caller lets go of the GIL and
//! waits, and wakes now and then to run Python's signal handlers. So Ctrl-C and the timeout end a call even
//! where the work cannot stop, as when it reads a pipe that nobody writes to.

use crate::failure;
use crate::keywords::Keywords;
use crate::reply::Reply;
use elp::mention::with_spelling;
use elp::{Event, Progress, Workbench};
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How often signals are looked at.
const TICK: Duration = Duration::from_millis(50);
/// How long stopped work may take to end clingo and remove its files, before it is left to itself.
const GRACE: Duration = Duration::from_secs(1);

/// The work of a command, once its arguments have been read.
pub type Job = Box<dyn FnOnce(&Workbench) -> elp::Result<Reply> + Send>;

pub fn job(work: impl FnOnce(&Workbench) -> elp::Result<Reply> + Send + 'static) -> PyResult<Job> {
    Ok(Box::new(work))
}

/// What the work has said so far.
#[derive(Default)]
struct Said {
    warnings: Vec<String>,
    progress: Progress,
}

fn lock(said: &Mutex<Said>) -> MutexGuard<'_, Said> {
    said.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn run(
    mut workbench: Workbench,
    job: Job,
    warnings: &Bound<'_, PyList>,
    meanwhile: Option<&Py<PyAny>>,
) -> PyResult<Reply> {
    let said = Arc::new(Mutex::new(Said::default()));
    let heard = said.clone();
    workbench.on_event(move |event| match event {
        Event::Warning(warning) => lock(&heard).warnings.push(warning),
        Event::Progress(progress) => lock(&heard).progress = progress,
        _ => {}
    });
    // A job of several calls has the time once.
    if let Some(timeout) = workbench.timeout {
        workbench.cancel = workbench.cancel.with_timeout(timeout);
    }

    let (sender, receiver) = channel();
    let own = workbench.clone();
    let work = move || _ = sender.send(with_spelling(&Keywords, || job(&own)));
    let started = std::thread::Builder::new().name("elp".to_string()).spawn(work);
    started.map_err(|error| failure::exhausted(format!("cannot start a thread: {error}")))?;

    let outcome = warnings.py().detach(|| wait(receiver, &workbench, &said, meanwhile))?;
    let new_warnings = std::mem::take(&mut lock(&said).warnings);
    for warning in new_warnings {
        warnings.append(warning)?;
    }
    outcome.map_err(|error| failure::of_library(&error))
}

/// The outcome of the work, or the exception that a signal handler or `meanwhile` raised.
fn wait(
    receiver: Receiver<elp::Result<Reply>>,
    workbench: &Workbench,
    said: &Mutex<Said>,
    meanwhile: Option<&Py<PyAny>>,
) -> PyResult<elp::Result<Reply>> {
    let start = Instant::now();
    // `meanwhile` does its own waiting.
    let pause = if meanwhile.is_some() { Duration::ZERO } else { TICK };
    let attend =
        |py: Python| py.check_signals().and_then(|()| meanwhile.map(|function| function.call0(py)).transpose());
    loop {
        match receiver.recv_timeout(pause) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Disconnected) => return Err(failure::fault()),
            Err(RecvTimeoutError::Timeout) => {}
        }
        // While the interpreter shuts down, there are no handlers to run.
        if let Some(Err(raised)) = Python::try_attach(attend) {
            workbench.cancel.cancel();
            _ = receiver.recv_timeout(GRACE);
            return Err(raised);
        }
        if workbench.timeout.is_some_and(|timeout| start.elapsed() > timeout.saturating_add(GRACE)) {
            return Ok(Err(elp::Error::out_of_time(workbench.timeout, &lock(said).progress)));
        }
    }
}
