//! Adding up what a reader keeps of clingo's output, for the limit on memory.

use crate::Error;
use crate::grounding::Share;
use elp_syntax::{Atom, Rule};
use std::sync::Arc;

/// The share is told in steps of this many bytes, since other threads use it too.
const STEP: usize = 1 << 16;
/// A rule holds this many atoms in itself.
const INLINE_ATOMS: usize = 4;
/// What the allocator adds to a block.
const BLOCK_OVERHEAD: usize = 16;

/// The default one has no limit.
#[derive(Default)]
pub(super) struct Tally {
    memory: Option<Arc<Share>>,
    untold: usize,
}

impl Tally {
    pub(super) fn of(memory: &Arc<Share>) -> Tally {
        Tally { memory: Some(memory.clone()), untold: 0 }
    }

    /// Call this before the bytes are allocated.
    #[inline]
    pub(super) fn add(&mut self, bytes: usize) -> Result<(), Error> {
        self.untold = self.untold.saturating_add(bytes);
        if self.untold < STEP {
            return Ok(());
        }
        let bytes = std::mem::take(&mut self.untold) as u64;
        match &self.memory {
            Some(memory) if !memory.keep(bytes) => memory.require_fit(),
            _ => Ok(()),
        }
    }

    /// Adds `count` rules of this many atoms each.
    #[inline]
    pub(super) fn rules(&mut self, count: usize, atoms: usize) -> Result<(), Error> {
        let outside = if atoms > INLINE_ATOMS { atoms * size_of::<Atom>() + BLOCK_OVERHEAD } else { 0 };
        self.add(count.saturating_mul(size_of::<Rule>() + outside))
    }
}
