//! The limit on the memory of grounding.
//!
//! It counts what clingo holds, which is measured from outside, and what we keep of its output, which
//! the readers add up. Runs that share a [`Limit`] are counted together. No limit is set on any process,
//! so a library that runs inside another program leaves that program alone.

use crate::Error;
use elp_syntax::mention::MAX_MEMORY;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// How many bytes grounding may take, unless the settings say otherwise.
pub const DEFAULT_MAX_MEMORY: u64 = 2 << 30;

/// How much the runs of one loader may hold, and how much they do.
#[derive(Debug)]
pub(crate) struct Limit {
    /// What the user asked for.
    bytes: u64,
    /// The system's own limit on the address space of a process, as `ulimit -v` sets it.
    system_cap: Option<u64>,
    in_clingo: AtomicU64,
    kept: AtomicU64,
}

/// Which bound a run has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bound {
    Asked,
    System,
}

impl Limit {
    pub(crate) fn new(bytes: u64) -> Arc<Limit> {
        Arc::new(Limit { bytes, system_cap: system_cap(), in_clingo: AtomicU64::new(0), kept: AtomicU64::new(0) })
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.bytes
    }

    /// We stay well under the system's cap, since an allocation that fails there would abort the process.
    /// A list that grows reserves twice what it holds, and threads reserve more.
    fn passed(&self) -> Option<Bound> {
        let kept = self.kept.load(Relaxed);
        let total = kept.saturating_add(self.in_clingo.load(Relaxed));
        if total > self.bytes {
            Some(Bound::Asked)
        } else if self.system_cap.is_some_and(|cap| total > cap / 4 * 3 || kept > cap / 4) {
            Some(Bound::System)
        } else {
            None
        }
    }
}

/// One run's part of a limit. It is given back when this is dropped.
#[derive(Debug)]
pub(crate) struct Share {
    limit: Arc<Limit>,
    in_clingo: AtomicU64,
    kept: AtomicU64,
    passed_asked: AtomicBool,
    passed_system: AtomicBool,
}

impl Share {
    pub(crate) fn of(limit: &Arc<Limit>) -> Arc<Share> {
        Arc::new(Share {
            limit: limit.clone(),
            in_clingo: AtomicU64::new(0),
            kept: AtomicU64::new(0),
            passed_asked: AtomicBool::new(false),
            passed_system: AtomicBool::new(false),
        })
    }

    /// Notes what clingo holds now, and says whether the run may go on.
    pub(crate) fn measure(&self, bytes: u64) -> bool {
        let before = self.in_clingo.swap(bytes, Relaxed);
        self.limit.in_clingo.fetch_add(bytes.wrapping_sub(before), Relaxed);
        bytes == 0 || self.fits()
    }

    /// Notes that we are about to keep this much more, and says whether we may.
    pub(crate) fn keep(&self, bytes: u64) -> bool {
        self.kept.fetch_add(bytes, Relaxed);
        self.limit.kept.fetch_add(bytes, Relaxed);
        self.fits()
    }

    fn fits(&self) -> bool {
        match self.limit.passed() {
            Some(Bound::Asked) => self.passed_asked.store(true, Relaxed),
            Some(Bound::System) => self.passed_system.store(true, Relaxed),
            None => {}
        }
        !self.is_exceeded()
    }

    pub(crate) fn is_exceeded(&self) -> bool {
        self.passed_asked.load(Relaxed) || self.passed_system.load(Relaxed)
    }

    /// An error if the limit was passed at any time of the run.
    pub(crate) fn require_fit(&self) -> Result<(), Error> {
        if self.passed_system.load(Relaxed) {
            return Err(out_of_system_memory());
        }
        if self.passed_asked.load(Relaxed) {
            return Err(Error::limit(
                format!("clingo and its output need more memory than {}", MAX_MEMORY.with(as_flag(self.limit.bytes))),
                format!("check that the grounding is finite; then raise {MAX_MEMORY}, or use a smaller instance"),
            ));
        }
        Ok(())
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.limit.in_clingo.fetch_sub(*self.in_clingo.get_mut(), Relaxed);
        self.limit.kept.fetch_sub(*self.kept.get_mut(), Relaxed);
    }
}

pub(super) fn out_of_system_memory() -> Error {
    Error::limit(
        "clingo and its output need more memory than the system allows",
        "check that the grounding is finite; then raise `ulimit -v` or free some memory, or use a smaller instance",
    )
}

/// Whether clingo's messages say that an allocation failed. Its other messages can quote the user's atoms.
pub(super) fn reports_exhaustion(messages: &str) -> bool {
    let is_fatal = |line: &&str| ["*** ERROR", "MemoryError", "terminate called"].iter().any(|it| line.starts_with(it));
    messages.lines().filter(is_fatal).any(|line| line.contains("bad_alloc") || line.starts_with("MemoryError"))
}

/// The size in the largest unit that divides it.
fn as_flag(bytes: u64) -> String {
    for (unit, shift) in [("G", 30), ("M", 20), ("K", 10)] {
        if bytes.trailing_zeros() >= shift {
            return format!("{}{unit}", bytes >> shift);
        }
    }
    format!("{bytes}B")
}

#[cfg(unix)]
fn system_cap() -> Option<u64> {
    let mut caps = Vec::new();
    for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: `getrlimit` only writes to `limit`, which outlives the call.
        unsafe { libc::getrlimit(resource, &mut limit) };
        if limit.rlim_cur != libc::RLIM_INFINITY {
            #[allow(clippy::unnecessary_cast, reason = "its type differs between systems")]
            let bytes = limit.rlim_cur as u64;
            caps.push(bytes);
        }
    }
    caps.into_iter().min()
}

#[cfg(not(unix))]
fn system_cap() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_counted_together_until_they_are_dropped() {
        let limit = Limit::new(1000);
        let (first, second) = (Share::of(&limit), Share::of(&limit));
        assert!(first.measure(500) && first.keep(100) && first.measure(300));
        assert!(second.keep(600));
        assert!(!second.measure(1));
        assert!(first.require_fit().is_ok());
        drop(first);
        assert!(second.require_fit().is_err(), "a run that was stopped stays stopped");
        assert!(Share::of(&limit).keep(399));
    }

    #[test]
    fn only_a_fatal_message_reports_exhaustion() {
        assert!(reports_exhaustion("*** ERROR: (clingo): std::bad_alloc\n"));
        assert!(!reports_exhaustion("-:1:6-15: info: atom does not occur in any rule head:\n  bad_alloc\n"));
    }
}
