//! What keeps a join from being defined, in words.

use super::{Citation, Codebase, Module};
use elp_core::ProblemKind;
use elp_encoding::{Predicate, Statement};
use elp_syntax::mention::{ELP_CHECK, SOURCE, as_flags};
use std::sync::LazyLock;

/// Something that keeps the join from being defined on the predicates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// Its sort.
    pub kind: ProblemKind,
    /// Whether it is a fault of the manifest. If not, only an instance can tell.
    pub is_certain: bool,
    /// The names of the modules concerned.
    pub modules: Vec<String>,
    /// The predicates concerned.
    pub predicates: Vec<Predicate>,
    /// Statements that show it.
    pub citations: Vec<Citation>,
}

impl Finding {
    /// One sentence that says what is wrong.
    pub fn message(&self) -> String {
        let predicates: Vec<String> = self.predicates.iter().map(|predicate| format!("`{predicate}`")).collect();
        let modules: Vec<String> = self.modules.iter().map(|name| format!("`{name}`")).collect();
        let (predicates, first, last) = (predicates.join(", "), &modules[0], &modules[modules.len() - 1]);
        match self.kind {
            ProblemKind::DuplicateName => format!("two modules are named {first}"),
            ProblemKind::OverlappingInterface => format!("{predicates} is in two lists of module {first}"),
            ProblemKind::InputDefined if !self.is_certain => {
                format!("module {first} may define an atom of {predicates} that is its input")
            }
            ProblemKind::HiddenUsedOutside if !self.is_certain => {
                format!("an atom of {predicates} may be hidden in module {first}, and module {last} may have it too")
            }
            ProblemKind::InputDefined => format!("module {first} defines its input {predicates}"),
            ProblemKind::HiddenUsedOutside => {
                format!("{predicates} is hidden in module {first}, but module {last} has it too")
            }
            ProblemKind::OutputDefinedTwice if self.is_certain => {
                format!("{predicates} is an output of both {first} and {last}")
            }
            ProblemKind::OutputDefinedTwice => {
                format!("an atom of {predicates} may be an output of both {first} and {last}")
            }
            _ => format!("a positive cycle of predicates runs through modules {}: {predicates}", modules.join(", ")),
        }
    }

    /// What to do about it.
    pub fn hint(&self) -> &'static str {
        match self.is_certain {
            true => self.kind.hint(),
            false => hint_to_try_an_instance(),
        }
    }
}

/// What to do where only an instance can tell.
pub fn hint_to_try_an_instance() -> &'static str {
    static HINT: LazyLock<String> = LazyLock::new(|| {
        as_flags(|| format!("its atoms may still fit together; run {ELP_CHECK} on an instance, without {SOURCE}"))
    });
    &HINT
}

impl Codebase {
    /// A finding that cites a statement of each module with the predicate.
    pub(super) fn finding(&self, kind: ProblemKind, modules: &[&Module], predicate: Option<&Predicate>) -> Finding {
        let example = |module: &&Module| {
            let predicate = predicate?;
            let with =
                |has: &dyn Fn(&Statement) -> bool| self.addresses(module).find(|&address| has(self.statement(address)));
            let defining = with(&|statement| statement.defines().contains(predicate));
            let address = defining.or_else(|| with(&|statement| statement.predicates(|_| true).contains(predicate)))?;
            Some(self.cite(module, address))
        };
        Finding {
            kind,
            is_certain: !modules
                .iter()
                .any(|module| predicate.is_some_and(|predicate| module.partial.contains(predicate))),
            modules: modules.iter().map(|module| module.name.clone()).collect(),
            predicates: predicate.into_iter().cloned().collect(),
            citations: modules.iter().filter_map(example).collect(),
        }
    }
}
