//! How large a rewriting may get. Every limit is checked before what it counts is built.

mod pools;

use elp_encoding::{Statement, Term};

/// This many literals and terms count as one more rule.
pub const PARTS_OF_A_RULE: usize = 32;
/// The limit on rules is this, plus ten times the input's.
const DEFAULT_RULES: usize = 100_000;
/// Under the default limit, a body or a condition may have this many more members than it was made from. Tidying
/// compares each with all the others.
const EXTRA_WIDTH: usize = 128;
/// A quick try may make this many rules of those that it touches, plus ten for each of them.
const QUICK_RULES: usize = 200;

/// A result would pass its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// How much work a predicate is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// As much as the limit on rules allows. The user has asked for this predicate.
    Full,
    /// Work in proportion to the statements that it touches, unless the user has set a limit.
    Quick,
}

/// The limits on one program.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The limit on the size of the whole program.
    pub rules: usize,
    is_default: bool,
    size_at_start: usize,
}

pub(crate) fn term_size(term: &Term) -> usize {
    let mut count = 0;
    term.walk(&mut |_| count += 1);
    count
}

/// What a statement counts for against the limit: one, or the number of its elements, and more if it is long.
/// Each copy that clingo makes for its pools counts too, since a few short pools can stand for millions of rules.
pub fn size(statement: &Statement) -> usize {
    let parts = statement.literals().len() + statement.terms().into_iter().map(term_size).sum::<usize>();
    let elements: usize = statement.elements().into_iter().map(pools::copies_of_element).sum();
    pools::product([pools::copies_of_statement(statement), elements.max(1)]) + parts / PARTS_OF_A_RULE
}

/// The number of members of its longest conjunction.
pub fn width(statement: &Statement) -> usize {
    statement.elements().iter().map(|element| element.condition.len()).fold(statement.body.len(), usize::max)
}

impl Limits {
    pub(crate) fn new(max_rules: Option<usize>, size_at_start: usize) -> Limits {
        let rules = max_rules.unwrap_or(DEFAULT_RULES + 10 * size_at_start);
        Limits { rules, is_default: max_rules.is_none(), size_at_start }
    }

    /// Whether the user has left the limit to us.
    pub fn is_default(&self) -> bool {
        self.is_default
    }

    /// The size that statements of size `old` may grow to, in a program of size `whole`.
    pub fn room(&self, old: usize, whole: usize, patience: Patience) -> usize {
        let below = |limit: usize| (limit + old).saturating_sub(whole).max(old);
        match patience {
            Patience::Quick if self.is_default => {
                below(3 * self.size_at_start + 5 * QUICK_RULES).min(QUICK_RULES + 10 * old)
            }
            _ => below(self.rules),
        }
    }

    /// The width that a statement may grow to, if it is made from this many literals.
    pub fn width(&self, literals: usize) -> usize {
        literals + EXTRA_WIDTH.saturating_mul((self.rules / DEFAULT_RULES).max(1))
    }
}
