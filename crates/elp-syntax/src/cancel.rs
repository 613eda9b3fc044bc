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
use std::sync::atomic::{AtomicBool, Ordering};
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
}

/// A token that stops work. Its clones stop together, and a stopped token stays stopped.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    is_cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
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
        Cancel { is_cancelled: self.is_cancelled.clone(), deadline: Some(earliest) }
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
