//! What a name stands for.
//!
//! A constant that both sides define alike is an unknown, so the proof holds however it is overridden. Any other is
//! *pinned*: each side has its own value in its place, and the verdict names that value.

use crate::assumed::ConstantValues;
use crate::question::interface::Occasion;
use crate::question::task::Task;
use elp_encoding::{Binary, Statement, Term, TermKind, Unary};
use elp_io::Sort;
use indexmap::{IndexMap, IndexSet};

/// A constant may be defined through this many others.
const LONGEST_CHAIN: usize = 100;

/// Which constants are pinned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pinning {
    /// Those that the sides define differently.
    Differing,
    All,
}

/// What is known of a constant that may be set.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Unknown {
    /// Its `#const` is a number, and it is taken to stay one.
    pub(super) is_number: bool,
    /// Its `#const` is a term such as `6/k`.
    pub(super) may_lack_value: bool,
    /// Its `#const` calls an `@` function.
    pub(super) is_computed: bool,
}

pub(super) struct Constants {
    unknowns: IndexMap<String, Unknown>,
    /// For each side, the values of its pinned constants.
    pinned: [IndexMap<String, Term>; 2],
}

impl Constants {
    pub(super) fn new(task: &Task, pinning: Pinning) -> Constants {
        let definitions = [&task.sides[0].constants, &task.sides[1].constants];
        let is_of_guide = |name: &String| task.placeholders.iter().any(|placeholder| placeholder.name == *name);
        let names: IndexSet<&String> = definitions.iter().flat_map(|side| side.keys()).collect();
        let differs = |name: &String| definitions[0].get(name) != definitions[1].get(name);
        let mut pinned: IndexSet<&String> = names.clone();
        pinned.retain(|name| !is_of_guide(name) && (pinning == Pinning::All || differs(name)));
        let uses_pinned = |value: &Term, pinned: &IndexSet<&String>| {
            value.contains(|term| matches!(&term.kind, TermKind::Constant(name) if pinned.contains(name)))
        };
        while let Some((name, _)) = definitions[0]
            .iter()
            .find(|(name, value)| !pinned.contains(name) && !is_of_guide(name) && uses_pinned(value, &pinned))
        {
            pinned.insert(name);
        }

        let values = |side: &IndexMap<String, Term>| {
            side.iter()
                .filter(|(name, _)| pinned.contains(name))
                .map(|(name, value)| (name.clone(), value.clone()))
                .collect()
        };
        let mut constants = Constants { unknowns: IndexMap::new(), pinned: definitions.map(values) };
        let taking_instances = if task.occasion == Occasion::Rewriting { &task.sides[..1] } else { &task.sides };
        for name in taking_instances.iter().flat_map(|side| &side.account.constants.placeholders) {
            constants.unknowns.insert(name.clone(), Unknown::default());
        }
        for placeholder in &task.placeholders {
            let is_number = placeholder.sort == Sort::Integer;
            constants.unknowns.insert(placeholder.name.clone(), Unknown { is_number, ..Unknown::default() });
        }
        let shared = definitions[0].iter().filter(|(name, _)| !pinned.contains(name) && !is_of_guide(name));
        constants.learn(shared.collect());
        constants
    }

    /// Starts from the worst of each definition, and improves on it until nothing changes.
    fn learn(&mut self, definitions: Vec<(&String, &Term)>) {
        let worst = Unknown { is_number: false, may_lack_value: true, is_computed: true };
        self.unknowns.extend(definitions.iter().map(|(name, _)| (name.to_string(), worst)));
        for _ in 0..=definitions.len().min(LONGEST_CHAIN) {
            let before = self.unknowns.clone();
            for (name, value) in &definitions {
                self.unknowns[*name] = self.described(value);
            }
            if self.unknowns == before {
                break;
            }
        }
    }

    fn described(&self, value: &Term) -> Unknown {
        let mut parts = Vec::new();
        value.for_each_child(|child| parts.push(self.described(child)));
        let is_total_arithmetic = match &value.kind {
            TermKind::Constant(name) => return self.unknown(name).unwrap_or_default(),
            TermKind::Number(_) | TermKind::Unary(Unary::Minus | Unary::Absolute | Unary::Complement, _) => true,
            TermKind::Binary(Binary::Divide | Binary::Modulo, _, divisor) => divisor.value().is_some_and(|by| by != 0),
            TermKind::Binary(Binary::Power, _, exponent) => exponent.value().is_some_and(|power| power >= 0),
            TermKind::Binary(..) => true,
            _ => false,
        };
        let is_number = is_total_arithmetic && parts.iter().all(|part| part.is_number);
        let is_arithmetic = matches!(value.kind, TermKind::Unary(..) | TermKind::Binary(..));
        Unknown {
            is_number,
            may_lack_value: (is_arithmetic && !is_number) || parts.iter().any(|part| part.may_lack_value),
            is_computed: matches!(value.kind, TermKind::Call(..)) || parts.iter().any(|part| part.is_computed),
        }
    }

    /// `None` if the name stands for itself.
    pub(super) fn unknown(&self, name: &str) -> Option<Unknown> {
        self.unknowns.get(name).copied()
    }

    /// The statement of a side, with values in the place of pinned constants. `None` if their definitions never end.
    pub(super) fn with_pinned_values(&self, side: usize, statement: &Statement) -> Option<Statement> {
        let (mut statement, pinned) = (statement.clone(), &self.pinned[side]);
        for _ in 0..=pinned.len().min(LONGEST_CHAIN) {
            if !statement.constants().iter().any(|(name, _)| pinned.contains_key(*name)) {
                return Some(statement);
            }
            statement.replace_terms(|term| match &term.kind {
                TermKind::Constant(name) => pinned.get(name).cloned(),
                _ => None,
            });
        }
        None
    }

    /// The pinned constants with their values.
    pub(super) fn pinned_values(&self) -> ConstantValues {
        let mut values: IndexMap<String, IndexSet<String>> = IndexMap::new();
        for (name, value) in self.pinned.iter().flatten() {
            values.entry(name.clone()).or_default().insert(value.to_string());
        }
        ConstantValues::joined(values)
    }

    /// The constants that are taken to stay numbers.
    pub(super) fn numbers(&self) -> Vec<String> {
        self.unknowns.iter().filter(|(_, unknown)| unknown.is_number).map(|(name, _)| name.clone()).collect()
    }
}
