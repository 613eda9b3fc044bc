//! A bound on work that is counted, and not timed, so that a result does not depend on the machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// The work that is left. A million units take about a thirtieth of a second. Clones share it.
#[derive(Clone, Debug)]
pub struct Effort(Arc<AtomicI64>);

/// The [`Effort`] was used up before an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Effort {
    /// This many units.
    pub fn new(units: usize) -> Effort {
        Effort(Arc::new(AtomicI64::new(i64::try_from(units).unwrap_or(i64::MAX))))
    }

    /// More than can ever be used.
    pub fn unlimited() -> Effort {
        Effort::new(usize::MAX)
    }

    /// The units that are left.
    pub fn left(&self) -> usize {
        usize::try_from(self.0.load(Relaxed)).unwrap_or(0)
    }

    /// Counts work that was done.
    pub fn charge(&self, units: usize) {
        self.0.fetch_sub(units.min(self.left()) as i64, Relaxed);
    }

    /// Fails if nothing is left.
    pub fn check(&self) -> Result<(), Exhausted> {
        if self.left() == 0 { Err(Exhausted) } else { Ok(()) }
    }

    /// Runs `work` on at most this many of the units.
    pub fn spend_at_most<T>(&self, units: usize, work: impl FnOnce() -> T) -> T {
        let reserve = self.left().saturating_sub(units);
        self.charge(reserve);
        let outcome = work();
        self.0.fetch_add(reserve as i64, Relaxed);
        outcome
    }
}
