//! Stopping long work from another thread, or at a deadline.
//!
//! Most of the work, such as the search for the next stable model, has no way to fail, and "no
//! model" must never stand for "I was stopped". So stopping unwinds: a thread is told to
//! [`Cancel::watch`] a token, long loops call [`checkpoint`], and [`catch`] turns the unwinding into
//! a value. On a thread that watches no token, a checkpoint does nothing.
//!
//! ```
//! use elp_syntax::cancel::{Cancel, Stop, catch, checkpoint};
//!
//! let cancel = Cancel::new();
//! let watched = cancel.clone();
//! let worker = std::thread::spawn(move || {
//!     watched.watch();
//!     catch(|| loop { checkpoint() })
//! });
//! cancel.cancel();
//! assert_eq!(worker.join().unwrap(), Err(Stop::Cancelled));
//! ```

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::time::{Duration, Instant};

/// Why work was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Cancel::cancel`] was called.
    #[error("cancelled")]
    Cancelled,
    /// The deadline has passed.
    #[error("the time limit was reached")]
    Deadline,
    /// The work of [`Cancel::with_budget`] is used up.
    #[error("the limit on the work was reached")]
    Budget,
}

/// A token that stops work. Its clones stop together, and a stopped token stays stopped.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    is_cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
    /// The work that is left, if it is counted.
    budget: Option<Arc<AtomicI64>>,
}

thread_local! {
    static WATCHED: RefCell<Option<Cancel>> = const { RefCell::new(None) };
}

impl Cancel {
    /// A token with no deadline.
    pub fn new() -> Cancel {
        Cancel::default()
    }

    /// A clone that also stops at this moment, if it would not stop earlier.
    pub fn with_deadline(&self, deadline: Instant) -> Cancel {
        let earliest = self.deadline.map_or(deadline, |other| other.min(deadline));
        Cancel { deadline: Some(earliest), ..self.clone() }
    }

    /// A clone that also stops once this much work is [spent](Cancel::spend). Unlike a deadline, that happens alike on
    /// every machine. A unit takes about a microsecond.
    pub fn with_budget(&self, units: u64) -> Cancel {
        let units = i64::try_from(units).unwrap_or(i64::MAX);
        Cancel { budget: Some(Arc::new(AtomicI64::new(units))), ..self.clone() }
    }

    /// Counts work against the budget, if there is one.
    pub fn spend(&self, units: u64) {
        if let Some(left) = &self.budget {
            left.fetch_sub(units as i64, Ordering::Relaxed);
        }
    }

    /// A clone that also stops this long from now.
    pub fn with_timeout(&self, timeout: Duration) -> Cancel {
        match Instant::now().checked_add(timeout) {
            Some(deadline) => self.with_deadline(deadline),
            None => self.clone(),
        }
    }

    /// Stops the work. This returns at once, and the work ends at its next checkpoint.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Why the work must stop, if it must.
    pub fn stopped(&self) -> Option<Stop> {
        if self.is_cancelled.load(Ordering::Relaxed) {
            return Some(Stop::Cancelled);
        }
        if self.budget.as_ref().is_some_and(|left| left.load(Ordering::Relaxed) < 0) {
            return Some(Stop::Budget);
        }
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        is_late.then_some(Stop::Deadline)
    }

    /// Makes every later [`checkpoint`] on this thread obey the token. Use it on threads that were
    /// started for one piece of work.
    pub fn watch(self) {
        WATCHED.set(Some(self));
    }
}

/// The token that this thread watches, for a thread that it starts. Without one, a new token.
pub fn watched() -> Cancel {
    WATCHED.with_borrow(|watched| watched.clone().unwrap_or_default())
}

/// Why this thread's work must stop, if it must.
pub fn stopped() -> Option<Stop> {
    WATCHED.with_borrow(|watched| watched.as_ref().and_then(Cancel::stopped))
}

/// Counts work against the budget of the token that this thread watches.
pub fn spend(units: u64) {
    WATCHED.with_borrow(|watched| watched.iter().for_each(|token| token.spend(units)));
}

/// Unwinds to [`catch`] if this thread's work must stop. The panic hook does not run.
pub fn checkpoint() {
    if let Some(stop) = stopped() {
        resume_unwind(Box::new(stop));
    }
}

/// The result of the work, or why it stopped. What it was changing may be left half changed.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Stop>() {
        Ok(stop) => *stop,
        Err(panic) => resume_unwind(panic),
    })
}
