//! What can be told of the value of a name.
//!
//! Three things are assumed. A constant whose `#const` is a number stays a number when it is overridden. A value
//! that is set later is one term. And a name that is no constant may be set to a number, but never to the value
//! of another name.

use super::Known;
use elp_encoding::{Term, TermKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the program says of names.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    declared: elp_core::Constants,
    /// The constants that stand for a number.
    numeric: FxHashSet<String>,
    /// The constants that may have no value, such as `m` in `#const m = 6/k.`
    partial: FxHashSet<String>,
    /// The constants whose value comes from an `@` function, which may give several.
    called: FxHashSet<String>,
    /// The names that are given a value, or stand in one.
    in_definitions: FxHashSet<String>,
    /// The numbers that constants have unless they are overridden.
    defaults: FxHashMap<String, i32>,
}

fn name_of(term: &Term) -> Option<&str> {
    match &term.kind {
        TermKind::Constant(name) => Some(name),
        _ => None,
    }
}

impl Constants {
    pub(crate) fn new(declared: elp_core::Constants) -> Constants {
        let values = declared.values.clone();
        let mut constants = Constants { partial: values.keys().cloned().collect(), declared, ..Constants::default() };
        for (name, terms) in &values {
            constants.in_definitions.insert(name.clone());
            for term in terms {
                term.walk(&mut |inner| constants.in_definitions.extend(name_of(inner).map(String::from)));
            }
        }
        // One constant may be defined by another, so this goes on until nothing more is learnt.
        while values.iter().filter(|(name, terms)| constants.learn(name, terms)).count() > 0 {}
        constants
    }

    /// Notes what the values of the constant show, and says whether that is new.
    fn learn(&mut self, name: &str, values: &[Term]) -> bool {
        let known = Known::nothing(self);
        let is_number = values.iter().all(|value| known.is_number(value)) && !self.declared.parameters.contains(name);
        let is_total = values.iter().all(|value| known.is_total(value));
        let is_call = |term: &Term| {
            matches!(term.kind, TermKind::Call(..)) || name_of(term).is_some_and(|other| self.calls_function(other))
        };
        let is_called = values.iter().any(|value| value.contains(is_call));
        let mut default = values[0].clone();
        default.replace(&mut |term| Some(Term::number(self.likely_number(name_of(term)?)?.into())));

        let mut is_new = is_number && self.numeric.insert(name.to_string());
        is_new |= is_total && self.partial.remove(name);
        is_new |= is_called && self.called.insert(name.to_string());
        is_new |= default.value().is_some_and(|value| self.defaults.insert(name.to_string(), value).is_none());
        is_new
    }

    /// Whether the name may stand for any value.
    pub fn is_replaceable(&self, name: &str) -> bool {
        self.declared.is_replaceable(name)
    }

    /// Whether the name stands for a number.
    pub fn is_number(&self, name: &str) -> bool {
        self.numeric.contains(name)
    }

    /// Whether the name has exactly one value.
    pub fn is_total(&self, name: &str) -> bool {
        !self.partial.contains(name)
    }

    /// Whether an `@` function gives the name its values.
    pub fn calls_function(&self, name: &str) -> bool {
        self.called.contains(name)
    }

    /// Whether a `#const` defines or uses the name. clingo replaces constants before a part's parameters.
    pub fn is_in_definition(&self, name: &str) -> bool {
        self.in_definitions.contains(name)
    }

    /// The number that clingo is likely to see for the name. It is a guess, and no rewriting may rest on it.
    pub fn likely_number(&self, name: &str) -> Option<i32> {
        self.defaults.get(name).copied().or(self.declared.placeholders.contains(name).then_some(1))
    }
}
