//! One call: its threads, its token and its progress.
//!
//! Each call gets a pool of threads of its own, all of which watch its token and spell options as the
//! caller does. So stopping one call cannot disturb another, and the caller's stack need not be deep. The
//! caller's thread only waits and reports progress.

use crate::error::{Error, ErrorKind, Result};
use crate::event::{Event, Progress};
use crate::workbench::Workbench;
use elp_syntax::Symbols;
use elp_syntax::cancel::{self, Cancel, Stop};
use elp_syntax::mention;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Enough stack for the deepest terms and formulas that the readers accept.
const STACK: usize = 64 << 20;
const TICK: Duration = Duration::from_millis(100);
/// At most this many warnings of one input are passed on.
const MAX_WARNINGS: usize = 20;

/// A call that is running.
pub(crate) struct Call<'a> {
    pub(crate) workbench: &'a Workbench,
    pub(crate) cancel: Cancel,
    status: Mutex<Status>,
}

struct Status {
    stage: &'static str,
    forgetting: Option<Forgetting>,
}

struct Forgetting {
    progress: Arc<elp_forget::Progress>,
    total: usize,
    symbols: Arc<Symbols>,
}

impl Workbench {
    /// Runs the work as one call. Every public call goes through here once.
    pub(crate) fn call<T: Send>(&self, work: impl FnOnce(&Call) -> Result<T> + Send) -> Result<T> {
        let cancel = self.timeout.map_or(self.cancel.clone(), |timeout| self.cancel.with_timeout(timeout));
        let pool = thread_pool(self.threads, cancel.clone())?;
        let call = Call { workbench: self, cancel, status: Mutex::new(Status { stage: "starting", forgetting: None }) };

        let mut outcome = Err(Stop::Cancelled);
        pool.in_place_scope(|scope| {
            let (running, ended) = channel::<()>();
            scope.spawn(|_| {
                let _running = running;
                outcome = cancel::catch(|| {
                    cancel::checkpoint();
                    work(&call)
                });
            });
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                self.tell(Event::Progress(call.progress()));
            }
        });
        match (outcome, call.cancel.stopped()) {
            // A clingo that was killed looks like any other failure.
            (Err(stop), _) | (Ok(Err(_)), Some(stop)) => Err(call.stopped(stop)),
            (Ok(result), _) => result,
        }
    }
}

fn thread_pool(threads: Option<usize>, cancel: Cancel) -> Result<rayon::ThreadPool> {
    let spelling = mention::current_spelling();
    let start = move |_| {
        cancel.clone().watch();
        mention::set_spelling(spelling);
    };
    let builder =
        rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK).start_handler(start);
    builder.build().map_err(|error| {
        let hint = "raise the limit on memory or processes, or set RAYON_NUM_THREADS=1";
        Error::new(ErrorKind::Limit, format!("cannot start threads: {error}"), hint)
    })
}

impl Call<'_> {
    fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn enter(&self, status: Status) {
        cancel::checkpoint();
        *self.status() = status;
        self.workbench.tell(Event::Progress(self.progress()));
    }

    /// Says what the work is at, in words that follow "while", such as "verifying".
    pub(crate) fn stage(&self, stage: &'static str) {
        self.enter(Status { stage, forgetting: None });
    }

    /// Reports the progress of forgetting this many atoms, until the next stage.
    pub(crate) fn stage_forgetting(&self, options: &elp_forget::Options, total: usize, symbols: &Arc<Symbols>) {
        let forgetting = Forgetting { progress: options.progress.clone(), total, symbols: symbols.clone() };
        self.enter(Status { stage: "forgetting", forgetting: Some(forgetting) });
    }

    fn progress(&self) -> Progress {
        let status = self.status();
        let mut progress = Progress { stage: status.stage, ..Progress::default() };
        if let Some(Forgetting { progress: engine, total, symbols }) = &status.forgetting {
            let named = engine.current().filter(|&atom| atom.index() < symbols.len() && !symbols.is_helper(atom));
            progress.atom = named.map(|atom| symbols.label(atom).to_string());
            progress.counts = Some((engine.done().min(*total), *total));
        }
        progress
    }

    fn stopped(&self, stop: Stop) -> Error {
        let progress = self.progress();
        match stop {
            Stop::Deadline => Error::out_of_time(self.workbench.timeout, &progress),
            _ => Error::new(ErrorKind::Cancelled, format!("cancelled while {progress}"), ""),
        }
    }

    pub(crate) fn warn(&self, warning: impl Into<String>) {
        self.workbench.tell(Event::Warning(warning.into()));
    }

    /// Passes on the first few of the warnings, each once.
    pub(crate) fn warn_of(&self, warnings: impl IntoIterator<Item = String>) {
        let distinct: indexmap::IndexSet<String> = warnings.into_iter().collect();
        let left_out = distinct.len().saturating_sub(MAX_WARNINGS);
        for warning in distinct.into_iter().take(MAX_WARNINGS) {
            self.warn(warning);
        }
        if left_out > 0 {
            self.warn(format!("and {left_out} more"));
        }
    }

    /// The engine's options with the workbench's limits.
    pub(crate) fn limits(&self) -> elp_forget::Options {
        let mut options = elp_forget::Options::default();
        options.max_rules = self.workbench.rule_limit();
        options.refinements = self.workbench.max_refinements;
        options
    }

    /// Frees the value without making the caller wait, which takes a while for a million rules.
    pub(crate) fn discard(&self, value: impl Send + 'static) {
        rayon::spawn(move || drop(value));
    }
}
