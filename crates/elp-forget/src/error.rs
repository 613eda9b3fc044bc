//! Why atoms could not be forgotten.

use elp_core::Problem;
use elp_solve::{Omega, Undecided};
use elp_syntax::{Atom, Cost, Rule};

/// A limit that bounds the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The number of rules, or their total size.
    Rules,
    /// The size of decision diagrams, or the work on them.
    Diagram,
    /// The number of loop formulas.
    LoopFormulas,
    /// The work of all methods together, which grows with the limit on rules.
    Work,
    /// The work of a search, or the length of its list of models.
    Search,
    /// The same, in working out what the models cost.
    Prices,
}

impl From<elp_syntax::TooLarge> for Limit {
    fn from(_: elp_syntax::TooLarge) -> Limit {
        Limit::Rules
    }
}

/// The reason for a refusal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ForgetError {
    /// A limit was reached while this atom was being forgotten.
    #[error("a limit was reached")]
    Limit {
        /// The atom.
        atom: Atom,
        /// The limit.
        limit: Limit,
    },
    /// The strategy allows no move, and these modules share the atom.
    #[error("an atom is shared by modules")]
    Shared {
        /// The atom.
        atom: Atom,
        /// The names of the modules.
        modules: Vec<String>,
    },
    /// A cost or a directive depends on an atom whose value the remaining atoms do not give, or a
    /// directive is about an atom that is to go.
    #[error("a cost depends on a chosen atom")]
    Cost {
        /// The atom.
        atom: Atom,
        /// The cost.
        cost: Cost,
    },
    /// The costs that depend on an atom add up to a weight that does not fit in a solver's 32 bits.
    #[error("a cost would not fit in 32 bits")]
    Weight {
        /// The atom.
        atom: Atom,
        /// The weight that the result would need.
        weight: i64,
        /// One of the costs.
        cost: Cost,
    },
    /// Strong persistence was asked for, and no program has it.
    #[error("strong persistence is impossible here")]
    Omega(Box<Omega>),
    /// The strong result would have to derive this input, which no module may.
    #[error("the result would define an input")]
    DefinesInput(Atom),
    /// Whether Ω holds could not be decided.
    #[error(transparent)]
    Undecided(#[from] Undecided),
    /// The operator is not defined for a program with this rule.
    #[error("{reason}")]
    OutsideClass {
        /// The rule.
        rule: Rule,
        /// What the operator needs.
        reason: &'static str,
    },
    /// The operator's result has another well-founded model, which differs on this atom.
    #[error("the well-founded model would change")]
    ChangesWellFounded(Atom),
    /// The operator's results do not fit together.
    #[error("the join of the results is undefined")]
    JoinUndefined(Vec<Problem>),
}
