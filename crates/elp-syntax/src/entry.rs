//! Costs, `#heuristic`, `#project` and `#edge`, each with a type of its own.
//!
//! A program keeps all four in one list, its public field `costs`, in the order of its text. Code that only moves
//! or rewrites their conditions treats them alike. Code that cares what they say reads the list through this module.
//!
//! ```
//! use elp_syntax::{Origin, Symbols, entry, parse_program_with_directives};
//!
//! let text = "#minimize { 2 : a }. #edge (x,y) : a. #project a.";
//! let program = parse_program_with_directives(text, &mut Symbols::new(), Origin(0))?;
//! assert_eq!(entry::costs(&program.costs).map(|cost| cost.weight).collect::<Vec<_>>(), [2]);
//! assert_eq!(entry::edges(&program.costs).map(|edge| edge.to).collect::<Vec<_>>(), ["y"]);
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

use crate::directive::{self, Directive};
use crate::{Atom, Cost, Rule};
use std::borrow::Cow;

/// What one entry of a list `costs` says.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'a> {
    /// One element of a `#minimize`, or a weak constraint.
    Cost(&'a Cost),
    /// A `#heuristic`, which changes only the order in which answer sets are found.
    Heuristic(Heuristic<'a>),
    /// `#project atom.`
    Project(Atom),
    /// An `#edge`, which can rule answer sets out.
    Edge(Edge<'a>),
}

/// `#heuristic atom : condition. [bias@priority, modifier]`
#[derive(Clone, Copy, Debug)]
pub struct Heuristic<'a> {
    /// The atom that is steered.
    pub atom: Atom,
    /// How strongly.
    pub bias: i64,
    /// Of two heuristics for one atom, the higher holds.
    pub priority: i64,
    /// One of [`Directive::MODIFIERS`].
    pub modifier: &'a str,
    stored: &'a Cost,
}

impl<'a> Heuristic<'a> {
    /// Where it holds, as a rule without a head.
    pub fn condition(&self) -> Cow<'a, Rule> {
        self.stored.condition()
    }
}

/// `#edge (from,to) : condition.` No answer set has a cycle of edges whose conditions hold.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'a> {
    /// The node where it starts, as a ground term in normal spelling.
    pub from: &'a str,
    /// The node where it ends.
    pub to: &'a str,
    stored: &'a Cost,
}

impl<'a> Edge<'a> {
    /// Both nodes as one text, `from,to`.
    pub fn nodes(&self) -> &'a str {
        &self.stored.terms
    }

    /// Where it is present, as a rule without a head.
    pub fn body(&self) -> &'a Rule {
        &self.stored.body
    }

    /// The body as it is written out: without any aggregate that has no bounds, and so always holds.
    pub fn condition(&self) -> Cow<'a, Rule> {
        self.stored.condition()
    }
}

impl Cost {
    /// What this entry of a list `costs` says.
    pub fn entry(&self) -> Entry<'_> {
        match directive::decode(self) {
            None => Entry::Cost(self),
            Some(Directive::Heuristic { atom, bias, priority, modifier }) => {
                Entry::Heuristic(Heuristic { atom, bias, priority, modifier, stored: self })
            }
            Some(Directive::Project(atom)) => Entry::Project(atom),
            Some(Directive::Edge { from, to }) => Entry::Edge(Edge { from, to, stored: self }),
        }
    }
}

impl Entry<'_> {
    /// Whether it is a cost, and no directive.
    pub fn is_cost(&self) -> bool {
        matches!(self, Entry::Cost(_))
    }
}

/// The costs of the list, without the directives.
pub fn costs<'a>(list: impl IntoIterator<Item = &'a Cost>) -> impl Iterator<Item = &'a Cost> {
    list.into_iter().filter(|stored| !directive::is_encoded(stored))
}

/// The same, to change them.
pub fn costs_mut(list: &mut [Cost]) -> impl Iterator<Item = &mut Cost> {
    list.iter_mut().filter(|stored| !directive::is_encoded(stored))
}

/// The heuristics of the list.
pub fn heuristics<'a>(list: impl IntoIterator<Item = &'a Cost>) -> impl Iterator<Item = Heuristic<'a>> {
    list.into_iter().filter_map(|stored| match stored.entry() {
        Entry::Heuristic(heuristic) => Some(heuristic),
        _ => None,
    })
}

/// The atom of each `#project` of the list.
pub fn projected<'a>(list: impl IntoIterator<Item = &'a Cost>) -> impl Iterator<Item = Atom> {
    list.into_iter().filter_map(|stored| match stored.entry() {
        Entry::Project(atom) => Some(atom),
        _ => None,
    })
}

/// The edges of the list.
pub fn edges<'a>(list: impl IntoIterator<Item = &'a Cost>) -> impl Iterator<Item = Edge<'a>> {
    list.into_iter().filter_map(|stored| match stored.entry() {
        Entry::Edge(edge) => Some(edge),
        _ => None,
    })
}

/// Gives both nodes of each edge the name that `rename` returns.
pub fn rename_nodes(list: &mut [Cost], rename: impl Fn(&str) -> String) {
    for stored in list {
        if let Entry::Edge(edge) = stored.entry() {
            let (from, to) = (rename(edge.from), rename(edge.to));
            *stored = Directive::Edge { from: &from, to: &to }.under(edge.body().clone());
        }
    }
}
