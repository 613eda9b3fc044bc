//! What a comparison found.

use crate::assumed::{Assumed, ConstantValues};
use crate::bound::Bound;
use elp_core::Totals;
use elp_solve::Side;
use indexmap::IndexSet;
use serde::Serialize;
use std::fmt;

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

/// What a comparison found, and how far it went.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// A difference, if one was found.
    pub counterexample: Option<Counterexample>,
    /// Whether the sides are proved to agree on every instance.
    pub proof: Proof,
    /// The instances that were searched, or that the proof covers.
    pub bound: Bound,
    /// What was taken for an instance.
    pub assumed: Assumed,
    /// The values of the constants for which the verdict holds. A constant that is not listed may have any.
    pub constants: ConstantValues,
}

/// A statement that the proof has left open.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unproved {
    /// Its file. There is none where the reason is about no statement, as when the prover is missing.
    pub file: Option<String>,
    /// Its line, from 1.
    pub line: Option<usize>,
    /// The statement.
    pub rule: Option<String>,
    /// Why it is open.
    pub reason: String,
}

impl Unproved {
    pub(crate) fn because(reason: impl Into<String>) -> Unproved {
        Unproved { file: None, line: None, rule: None, reason: reason.into() }
    }
}

/// "a.lp:3: `p :- q.`: the reason"
impl fmt::Display for Unproved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(file), Some(line)) = (&self.file, self.line) {
            write!(f, "{file}:{line}: ")?;
        }
        if let Some(rule) = &self.rule {
            write!(f, "`{rule}`: ")?;
        }
        f.write_str(&self.reason)
    }
}

/// What came of the try at a proof for every instance. It shows as "proved for every instance" or "not proved".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// What is left open. The proof is whole if nothing is.
    pub unproved: Vec<Unproved>,
    /// Whether there are `#program` parts. The proof then holds wherever `base` is called first and the calls add up.
    pub is_for_parts: bool,
}

impl Proof {
    pub(crate) fn failed(open: Unproved) -> Proof {
        Proof { unproved: vec![open], is_for_parts: false }
    }

    /// The texts of the statements that are left open.
    pub(crate) fn open_statements(&self) -> IndexSet<&String> {
        self.unproved.iter().filter_map(|open| open.rule.as_ref()).collect()
    }

    /// Whether the sides are proved to agree on every instance.
    pub fn is_proved(&self) -> bool {
        self.unproved.is_empty()
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match (self.is_proved(), self.is_for_parts) {
            (true, false) => "proved for every instance",
            (true, true) => "proved for every instance, at every horizon at which the calls add up",
            (false, _) => "not proved",
        })
    }
}
