//! The names under which the calls derive and read their atoms in the one text.
//!
//! Each call derives copies of its own. It reads the copies of the calls up to itself, so that it
//! knows just what clingo would: their facts are facts, and the atoms of later calls are false. Mostly
//! the arguments leave one call to read from. Otherwise the atom is read from a view of several:
//!
//! ```text
//! on(X,2) :- on(X,1).    __elp_c2_on(X,2) :- __elp_c1_on(X,1).
//! :- on(a,T), T < 2.     :- __elp_v0_on(a,T), T < 2.
//!                        __elp_v0_on(a,X1) :- __elp_c0_on(a,X1).
//!                        __elp_v0_on(a,X1) :- __elp_c1_on(a,X1).
//! ```

use super::pattern::Pattern;
use crate::grounding::Listing;
use elp_encoding::{Atom, Term};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::fmt::Write;

const PREFIX: &str = "__elp_";
/// More patterns than these of one predicate in one call are widened to one.
const MAX_PATTERNS: usize = 8;

/// What an atom of the one text stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    /// It comes from the data or from another module, before any call.
    Given,
    /// This call derives or declares it.
    Call(usize),
    /// It is true if one of several copies is.
    View(usize),
    /// No call that may be read gives it.
    Nowhere,
    /// It is a true external, which marks the constraints of this call.
    Mark(usize),
    /// This probe has found it.
    Probe(usize),
}

impl Space {
    /// A `-` becomes a part of the name. The loader adds the constraints of classical negation.
    pub(super) fn name(self, predicate: &str) -> String {
        let (letter, number) = match self {
            Space::Given => ('g', 0),
            Space::Call(call) => ('c', call),
            Space::View(view) => ('v', view),
            Space::Nowhere => ('n', 0),
            Space::Mark(call) => ('m', call),
            Space::Probe(probe) => ('p', probe),
        };
        format!("{PREFIX}{letter}{number}_{}", predicate.replace('-', "0"))
    }

    /// The space of the name that the text starts with, whether that has a `-`, and the rest of the text.
    pub(super) fn of(text: &str) -> Option<(Space, bool, &str)> {
        let (tag, rest) = text.strip_prefix(PREFIX)?.split_once('_')?;
        let (letter, number) = tag.split_at_checked(1)?;
        let number = number.parse().ok()?;
        let space = match letter {
            "g" => Space::Given,
            "c" => Space::Call(number),
            "v" => Space::View(number),
            "n" => Space::Nowhere,
            "m" => Space::Mark(number),
            "p" => Space::Probe(number),
            _ => return None,
        };
        Some((space, rest.starts_with('0'), rest.strip_prefix('0').unwrap_or(rest)))
    }

    /// The call after which its atoms are there. Given ones are there from the start.
    pub(super) fn call(self) -> Option<usize> {
        match self {
            Space::Call(call) | Space::Mark(call) => Some(call),
            _ => None,
        }
    }
}

/// A message of clingo's with the user's names.
pub(super) fn with_true_names(mut message: &str) -> String {
    let mut text = String::new();
    while let Some(at) = message.find(PREFIX) {
        let (_, is_negated, rest) =
            Space::of(&message[at..]).unwrap_or((Space::Given, false, &message[at + PREFIX.len()..]));
        text.extend([&message[..at], if is_negated { "-" } else { "" }]);
        message = rest;
    }
    text + message
}

/// The copies that an atom is read from.
type Reading = Vec<(Space, Pattern)>;

#[derive(Default)]
pub(super) struct Views {
    /// For each predicate's name, the spaces that give it in order, each with its patterns.
    givers: FxHashMap<String, Vec<(Space, Vec<Pattern>)>>,
    views: IndexSet<Reading, FxBuildHasher>,
}

impl Views {
    /// Notes an atom that the space may give. The spaces come in order.
    pub(super) fn give(&mut self, space: Space, pattern: Pattern) {
        let (name, arguments) = pattern.parts();
        let (arity, givers) = (arguments.len(), self.givers.entry(name.to_string()).or_default());
        if givers.last().is_none_or(|last| last.0 != space) {
            givers.push((space, Vec::new()));
        }
        let Some((_, patterns)) = givers.last_mut() else { return };
        let is_full = patterns.len() >= MAX_PATTERNS;
        match patterns.iter_mut().rfind(|known| **known == pattern || is_full && known.parts().1.len() == arity) {
            Some(known) => known.widen(&pattern),
            None => patterns.push(pattern),
        }
    }

    /// The name under which atoms of these patterns are read from the spaces that are `seen`. There is
    /// none if those cannot give any.
    pub(super) fn name(&mut self, patterns: &[Pattern], seen: impl Fn(Space) -> bool) -> Option<String> {
        let name = patterns.first()?.parts().0;
        let mut reading = Reading::new();
        for (space, given) in self.givers.get(name)?.iter().filter(|giver| seen(giver.0)) {
            for pattern in patterns.iter().filter(|pattern| given.iter().any(|given| given.meets(pattern))) {
                reading.push((*space, pattern.clone()));
            }
        }
        let first = reading.first()?.0;
        let space = if reading.iter().all(|entry| entry.0 == first) {
            first
        } else {
            Space::View(self.views.insert_full(reading).0)
        };
        Some(space.name(name))
    }

    /// Adds the rules of the views, and returns for each the last call that it reads.
    pub(super) fn write(self, listing: &mut Listing) -> Vec<Option<usize>> {
        let mut last_calls = Vec::new();
        for (view, reading) in self.views.into_iter().enumerate() {
            for (space, pattern) in &reading {
                let ((name, arguments), mut variables) = (pattern.parts(), 0);
                let arguments: Vec<Term> = arguments.iter().map(|argument| argument.term(&mut variables)).collect();
                let [head, body] =
                    [Space::View(view), *space].map(|space| Atom::new(space.name(name), arguments.clone()));
                _ = writeln!(listing, "{head} :- {body}.");
            }
            last_calls.push(reading.iter().filter_map(|entry| entry.0.call()).max());
        }
        last_calls
    }
}

/// Whether this call knows the atoms of the space.
pub(super) fn is_known_at(call: usize, space: Space) -> bool {
    space.call().is_none_or(|giver| giver <= call)
}
