//! `#heuristic`, `#project` and `#edge`.
//!
//! Like a cost, a directive is a condition that derives nothing, so it is moved, renamed and rewritten as
//! one. It travels among a program's costs, at a priority that no solver has. The atom that it is about
//! stands in the body as an aggregate without bounds, which always holds. Only this file knows that.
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

impl Cost {
    /// Whether it stands for a directive, and so costs nothing.
    pub fn is_directive(&self) -> bool {
        (HEURISTIC..=EDGE).contains(&self.priority)
    }

    /// Whether it stands for an `#edge`.
    pub fn is_edge(&self) -> bool {
        self.priority == EDGE
    }

    /// The atom of its `#heuristic` or `#project`, if it stands for one.
    pub fn target(&self) -> Option<Atom> {
        let aggregates = if self.is_directive() { self.body.aggregates() } else { &[] };
        aggregates.iter().find(|aggregate| is_marker(aggregate))?.atoms().next()
    }

    /// The directive that it stands for.
    pub fn directive(&self) -> Option<Directive<'_>> {
        let mut parts = split_list(&self.terms);
        match self.priority {
            HEURISTIC => Some(Directive::Heuristic {
                atom: self.target()?,
                bias: parts.next()?.parse().ok()?,
                priority: parts.next()?.parse().ok()?,
                modifier: parts.next()?,
            }),
            PROJECT => self.target().map(Directive::Project),
            EDGE => Some(Directive::Edge { from: parts.next()?, to: parts.next()? }),
            _ => None,
        }
    }

    /// Its body, without the target of a directive.
    pub fn condition(&self) -> Cow<'_, Rule> {
        if self.is_directive() { Cow::Owned(marked(self.body.clone(), None)) } else { Cow::Borrowed(&self.body) }
    }

    /// The same under another condition.
    pub fn with_condition(&self, condition: Rule) -> Cost {
        let body = if self.is_directive() { marked(condition, self.target()) } else { condition };
        Cost { weight: self.weight, priority: self.priority, terms: self.terms.clone(), body }
    }
}
