//! What can be wrong with a module or a join.

use elp_syntax::mention::{ELP_JOIN_RENAMING, ELP_THEOREM, as_flags};
use elp_syntax::{Atom, Cost, Rule, Symbols};
use std::sync::LazyLock;

/// The sort of a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum ProblemKind {
    /// An atom is in two of a module's lists.
    OverlappingInterface,
    /// An atom of a rule is in none of its module's lists.
    UndeclaredAtom,
    /// A rule's head has only inputs.
    InputDefined,
    /// Two modules have one name.
    DuplicateName,
    /// A module mentions an atom that another hides (conditions 1 and 2).
    HiddenUsedOutside,
    /// Two modules have the same output (condition 3).
    OutputDefinedTwice,
    /// A disjunction defines an output of a module that does not hold it (conditions 4 and 5).
    RuleNotShared,
    /// A positive cycle runs through two modules.
    PositiveCycle,
    /// A call of a multi-shot program reads an atom that only a later call defines.
    ReadBeforeDefined,
    /// A module uses a constant to which other modules give different values.
    ConstantConflict,
}

static SHARE_OR_RENAME: LazyLock<String> = LazyLock::new(|| {
    let share = "make it an output of one module and an input of the other";
    as_flags(|| format!("{share}; if they only share a name, use {ELP_JOIN_RENAMING}"))
});

static MERGE_THE_CYCLE: LazyLock<String> = LazyLock::new(|| {
    let merge = "put the rules of the cycle in one module";
    as_flags(|| format!("{merge}; {ELP_THEOREM} shows whether it changes the models"))
});

impl ProblemKind {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            ProblemKind::OverlappingInterface => "overlapping-interface",
            ProblemKind::UndeclaredAtom => "undeclared-atom",
            ProblemKind::InputDefined => "input-defined",
            ProblemKind::DuplicateName => "duplicate-name",
            ProblemKind::HiddenUsedOutside => "hidden-used-outside",
            ProblemKind::OutputDefinedTwice => "output-defined-twice",
            ProblemKind::RuleNotShared => "rule-not-shared",
            ProblemKind::PositiveCycle => "positive-cycle",
            ProblemKind::ReadBeforeDefined => "read-before-defined",
            ProblemKind::ConstantConflict => "constant-conflict",
        }
    }

    /// What to do about it.
    pub fn hint(self) -> &'static str {
        match self {
            ProblemKind::OverlappingInterface => "keep the atom in one list",
            ProblemKind::UndeclaredAtom => "add the atom to `input`, `output` or `hidden`",
            ProblemKind::InputDefined => "make the atom an output, or move the rule to the module that defines it",
            ProblemKind::DuplicateName => "rename one of them",
            ProblemKind::ConstantConflict => {
                "give it a value under `const` in the manifest, or a `#const` in that module"
            }
            ProblemKind::HiddenUsedOutside => &SHARE_OR_RENAME,
            ProblemKind::OutputDefinedTwice => {
                "let one module define it and the other take it as input, or merge the two"
            }
            ProblemKind::RuleNotShared => {
                "a disjunction over the outputs of two modules must stand in both; copy the rule"
            }
            ProblemKind::PositiveCycle => &MERGE_THE_CYCLE,
            ProblemKind::ReadBeforeDefined => {
                "declare the atom with `#external` by the call that reads it, or move the rule that reads it to a later part"
            }
        }
    }
}

/// One reason that a module is invalid or a join is undefined.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Problem {
    /// Its sort.
    pub kind: ProblemKind,
    /// The names of the modules concerned.
    pub modules: Vec<String>,
    /// The atoms concerned. For a cycle, each depends on the next and the last on the first.
    pub atoms: Vec<Atom>,
    /// Rules that show it, each with its module's name. For a cycle, the rule of each atom.
    pub rules: Vec<(String, Rule)>,
    /// Costs that show it, each with its module's name.
    pub costs: Vec<(String, Cost)>,
}

/// A cycle's message names at most this many atoms.
const SHOWN_ATOMS: usize = 8;

impl Problem {
    /// One sentence that says what is wrong.
    pub fn message(&self, symbols: &Symbols) -> String {
        let mut atoms: Vec<String> =
            self.atoms.iter().take(SHOWN_ATOMS).map(|&atom| format!("`{}`", symbols.label(atom))).collect();
        atoms.extend((self.atoms.len() > SHOWN_ATOMS).then(|| format!("{} more", self.atoms.len() - SHOWN_ATOMS)));
        let module = |at: usize| format!("`{}`", self.modules.get(at).map_or("", String::as_str));
        let (atom, first, second) = (atoms.join(", "), module(0), module(1));
        match self.kind {
            ProblemKind::OverlappingInterface => format!("{atom} is in two lists of module {first}"),
            ProblemKind::UndeclaredAtom => format!("{atom} is in no list of module {first}"),
            ProblemKind::InputDefined => format!("module {first} defines its input {atom}"),
            ProblemKind::DuplicateName => format!("two modules are named {first}"),
            ProblemKind::ConstantConflict => format!("{first} and {second} give a constant different values"),
            ProblemKind::HiddenUsedOutside => {
                format!(
                    "{atom} is hidden in module {first}, which lists it as no input or output, but module {second} has it too"
                )
            }
            ProblemKind::OutputDefinedTwice => format!("{atom} is an output of both {first} and {second}"),
            ProblemKind::RuleNotShared => {
                format!("a rule of module {first} defines {atom}, an output of {second}, which lacks that rule")
            }
            ProblemKind::ReadBeforeDefined => {
                format!("{first} reads {atom} before {second} defines it, so clingo takes it as false there")
            }
            ProblemKind::PositiveCycle => {
                let modules: Vec<String> = (0..self.modules.len().min(SHOWN_ATOMS)).map(module).collect();
                format!(
                    "a positive cycle runs through modules {}: {} <- {}",
                    modules.join(", "),
                    atoms.join(" <- "),
                    atoms[0]
                )
            }
        }
    }
}
