//! Looking for an instance on which the two sides differ.
//!
//! A `step` opens some input atoms, has clingo ground both sides once, and asks the ground checker. `growing` takes
//! steps with ever more terms, and `aiming` takes steps with just the atoms that the changed statements need,
//! of which `witness` guesses a few. `drawing` takes steps with fixed facts. `horizons` does all that for each horizon
//! of a multi-shot program, whose `calls` must add up.
//!
//! `replay` has clingo confirm a difference on the texts themselves, and `samples` has it solve a few instances by
//! itself. `coverage` notes what was tested, and `blind` knows what the search cannot see. `avoiding` looks for
//! an instance that needs none of that, and after a rewriting `stand_ins` gives it a made-up meaning. Both search a
//! `variant` of the texts.

mod aiming;
pub(crate) mod avoiding;
pub(crate) mod blind;
mod calls;
mod coverage;
mod drawing;
mod growing;
pub(crate) mod horizons;
mod replay;
mod samples;
mod searcher;
mod spot_check;
pub(crate) mod stand_ins;
mod step;
mod variant;
mod witness;

use crate::assumed::ConstantValues;
use crate::bound::Bound;
use crate::question::domains::Telling;
use crate::verdict::{Counterexample, Proof};

/// What the try at a proof can tell the search.
#[derive(Clone, Copy)]
pub(crate) struct Leads<'a> {
    pub(crate) proof: &'a Proof,
    /// Numbers at which the goals that were left open may fail.
    pub(crate) numbers: &'a [Telling],
}

/// How much is searched.
#[derive(Clone, Copy)]
pub(crate) enum Depth<'a> {
    /// There is a proof, so clingo only solves a few instances. A brief check gives up on those that take long.
    SpotCheck { is_brief: bool },
    /// All instances up to the size. Without one, as far as the work allows.
    Search { size: Option<usize>, leads: Leads<'a> },
}

/// What a search found, and how far it went.
pub(crate) struct Found {
    pub(crate) counterexample: Option<Counterexample>,
    pub(crate) bound: Bound,
    /// The values that the constants had.
    pub(crate) constants: ConstantValues,
}
