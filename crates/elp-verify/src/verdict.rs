//! What a comparison found.

use crate::assumed::{Assumed, ConstantValues};
use crate::bound::Bound;
use elp_core::Totals;
use elp_solve::Side;

/// An instance on which one side has an answer set that the other lacks. clingo has confirmed it.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// Its constants and facts, a statement a line.
    pub instance: String,
    /// The atoms of the answer set that are compared.
    pub atoms: Vec<String>,
    /// The terms that it shows.
    pub terms: Vec<String>,
    /// The side that has it.
    pub side: Side,
    /// What it costs there, if costs were compared.
    pub costs: Option<Totals>,
}

/// What a search found, and how far it went.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// A difference, if one was found.
    pub counterexample: Option<Counterexample>,
    /// The instances that were searched.
    pub bound: Bound,
    /// What was taken for an instance.
    pub assumed: Assumed,
    /// The values that the constants had.
    pub constants: ConstantValues,
}
