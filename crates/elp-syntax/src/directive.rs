//! How `#heuristic`, `#project` and `#edge` are stored.
//!
//! The public structs for programs and modules have one list, `costs`, for the conditions that derive nothing. So a
//! directive is stored there as a [`Cost`], at a priority that no solver has. The atom that it is about stands in the
//! body as an aggregate without bounds, which always holds. Only this file knows that. Others make a directive with
//! [`Directive::under`], and read it as an [`Entry`](crate::Entry).
//!
//! No reader makes a directive unless it is asked to, so code that knows only costs never meets one.

use crate::{Aggregate, Atom, Cost, Element, Guard, Literal, Rule, Sign, split_list};
use std::borrow::Cow;

const HEURISTIC: i64 = 1 << 40;
const PROJECT: i64 = HEURISTIC + 1;
const EDGE: i64 = HEURISTIC + 2;

/// What a statement for the solver says where its condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Directive<'a> {
    /// `#heuristic atom : condition. [bias@priority, modifier]`
    Heuristic {
        /// The atom.
        atom: Atom,
        /// How strongly it is steered.
        bias: i64,
        /// Of two heuristics for one atom, the higher holds.
        priority: i64,
        /// One of [`Directive::MODIFIERS`].
        modifier: &'a str,
    },
    /// `#project atom.`, which has no condition once it is ground.
    Project(Atom),
    /// `#edge (from,to) : condition.` No answer set has a cycle of edges whose conditions hold.
    Edge {
        /// A ground term in normal spelling.
        from: &'a str,
        /// Another.
        to: &'a str,
    },
}

impl Directive<'_> {
    /// The modifiers of a heuristic, in the order of their numbers in aspif.
    pub const MODIFIERS: [&'static str; 6] = ["level", "sign", "factor", "init", "true", "false"];

    /// The atom that it is about. An edge has none.
    pub fn target(&self) -> Option<Atom> {
        match *self {
            Directive::Heuristic { atom, .. } | Directive::Project(atom) => Some(atom),
            Directive::Edge { .. } => None,
        }
    }

    /// The directive under a condition, which is a rule without a head, as an entry for a list of costs.
    pub fn under(self, condition: Rule) -> Cost {
        let (priority, terms) = match self {
            Directive::Heuristic { bias, priority, modifier, .. } => {
                (HEURISTIC, format!("{bias},{priority},{modifier}"))
            }
            Directive::Project(_) => (PROJECT, String::new()),
            Directive::Edge { from, to } => (EDGE, format!("{from},{to}")),
        };
        Cost { weight: 0, priority, terms: terms.into(), body: marked(condition, self.target()) }
    }
}

fn is_marker(aggregate: &Aggregate) -> bool {
    aggregate.sign() == Sign::Positive && *aggregate.guard() == Guard::default()
}

/// The condition with this target, and with nothing else that looks like one.
fn marked(condition: Rule, target: Option<Atom>) -> Rule {
    let marker = |atom| Aggregate::new(Sign::Positive, Guard::default(), [Element::new(1, [[Literal::double(atom)]])]);
    let others = condition.aggregates().iter().filter(|aggregate| !is_marker(aggregate)).cloned();
    let aggregates: Vec<Aggregate> = others.chain(target.map(marker)).collect();
    condition.with_aggregates(aggregates)
}

/// Whether the entry stores a directive.
pub(crate) fn is_encoded(stored: &Cost) -> bool {
    (HEURISTIC..=EDGE).contains(&stored.priority)
}

/// The directive that the entry stores.
pub(crate) fn decode(stored: &Cost) -> Option<Directive<'_>> {
    let mut parts = split_list(&stored.terms);
    match stored.priority {
        HEURISTIC => Some(Directive::Heuristic {
            atom: stored.target()?,
            bias: parts.next()?.parse().ok()?,
            priority: parts.next()?.parse().ok()?,
            modifier: parts.next()?,
        }),
        PROJECT => stored.target().map(Directive::Project),
        EDGE => Some(Directive::Edge { from: parts.next()?, to: parts.next()? }),
        _ => None,
    }
}

impl Cost {
    /// Whether it stands for a directive, and so costs nothing.
    #[deprecated(note = "match on `Cost::entry`, or take a list's costs with `entry::costs`")]
    pub fn is_directive(&self) -> bool {
        is_encoded(self)
    }

    /// Whether it stands for an `#edge`.
    #[deprecated(note = "match on `Cost::entry`, or take a list's edges with `entry::edges`")]
    pub fn is_edge(&self) -> bool {
        self.priority == EDGE
    }

    /// The atom of its `#heuristic` or `#project`, if it stands for one.
    pub fn target(&self) -> Option<Atom> {
        let aggregates = if is_encoded(self) { self.body.aggregates() } else { &[] };
        aggregates.iter().find(|aggregate| is_marker(aggregate))?.atoms().next()
    }

    /// The directive that it stands for.
    #[deprecated(note = "`Cost::entry` gives a directive together with its condition")]
    pub fn directive(&self) -> Option<Directive<'_>> {
        decode(self)
    }

    /// Its body, without the target of a directive.
    pub fn condition(&self) -> Cow<'_, Rule> {
        if is_encoded(self) { Cow::Owned(marked(self.body.clone(), None)) } else { Cow::Borrowed(&self.body) }
    }

    /// The same under another condition.
    pub fn with_condition(&self, condition: Rule) -> Cost {
        let body = if is_encoded(self) { marked(condition, self.target()) } else { condition };
        Cost { weight: self.weight, priority: self.priority, terms: self.terms.clone(), body }
    }
}
