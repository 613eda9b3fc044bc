//! Picking atoms by name: `a`, `-a`, `p(1,"x")`, `p/2` and `p(_,ada)`.

use crate::terms::{arguments, name_and_rest, predicate};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

fn fits(pattern: &str, term: &str) -> bool {
    pattern == "_"
        || pattern == term
        || pattern.ends_with(')')
            && predicate(pattern) == predicate(term)
            && arguments(pattern).zip(arguments(term)).all(|(pattern, term)| fits(pattern, term))
}

/// A way to name atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Selector {
    /// One atom, in normal spelling.
    Atom(String),
    /// An atom with `_` for any term.
    Pattern(String),
    /// A name and an arity.
    Predicate(String, usize),
}

impl Selector {
    /// Whether it picks the atom of this name.
    pub fn matches(&self, atom: &str) -> bool {
        match self {
            Selector::Atom(name) => name == atom,
            Selector::Pattern(pattern) => fits(pattern, atom),
            Selector::Predicate(name, arity) => atom.starts_with(name.as_str()) && predicate(atom) == (name, *arity),
        }
    }

    /// The name and arity of the atoms that it picks.
    pub fn predicate(&self) -> (&str, usize) {
        match self {
            Selector::Atom(text) | Selector::Pattern(text) => predicate(text),
            Selector::Predicate(name, arity) => (name, *arity),
        }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Selector::Atom(text) | Selector::Pattern(text) => f.write_str(text),
            Selector::Predicate(name, arity) => write!(f, "{name}/{arity}"),
        }
    }
}

/// Selectors, indexed so that matching an atom does not try them all.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct SelectorSet {
    atoms: FxHashSet<String>,
    by_name: FxHashMap<String, Vec<Selector>>,
}

impl SelectorSet {
    /// An index of these selectors.
    pub fn new<'a>(selectors: impl IntoIterator<Item = &'a Selector>) -> SelectorSet {
        let mut set = SelectorSet::default();
        for selector in selectors {
            match selector {
                Selector::Atom(name) => drop(set.atoms.insert(name.clone())),
                _ => set.by_name.entry(selector.predicate().0.to_string()).or_default().push(selector.clone()),
            }
        }
        set
    }

    /// How narrowly the best match names the atom: 3 for the atom itself, 2 for a pattern, 1 for
    /// its predicate and 0 if nothing matches.
    pub fn precision(&self, atom: &str) -> u8 {
        if !self.atoms.is_empty() && self.atoms.contains(atom) {
            return 3;
        }
        if self.by_name.is_empty() {
            return 0;
        }
        let matching =
            self.by_name.get(name_and_rest(atom).0).into_iter().flatten().filter(|selector| selector.matches(atom));
        matching.map(|selector| if matches!(selector, Selector::Pattern(_)) { 2 } else { 1 }).max().unwrap_or(0)
    }

    /// Whether some selector picks the atom of this name.
    pub fn matches(&self, atom: &str) -> bool {
        self.precision(atom) > 0
    }
}
