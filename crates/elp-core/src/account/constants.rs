//! The names that stand for a value.

use super::placeholders::{self, names_at_top};
use elp_encoding::{Directive, Head, Statement, Term};
use indexmap::{IndexMap, IndexSet};

/// The constants of an encoding. Any other name stands for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Constants {
    /// The names that are set, each with all the values that it is given. Those from outside the files come first.
    pub values: IndexMap<String, Vec<Term>>,
    /// The names that nothing sets, and that stand where only a number makes sense, as `n` does in `step(1..n).`
    /// The instance is meant to set them.
    pub placeholders: IndexSet<String>,
    /// The parameters of `#program` parts.
    pub parameters: IndexSet<String>,
    /// Whether some name is none of these.
    pub has_other_names: bool,
}

impl Constants {
    pub(super) fn new(statements: &[&Statement], given: impl IntoIterator<Item = (String, Term)>) -> Constants {
        let mut constants = Constants::default();
        for (name, value) in given {
            constants.values.entry(name).or_default().push(value);
        }
        for statement in statements {
            match statement.directive() {
                Some(Directive::Const { name, value, .. }) => {
                    constants.values.entry(name.clone()).or_default().push(value.clone())
                }
                Some(Directive::Program { parameters, .. }) => constants.parameters.extend(parameters.iter().cloned()),
                _ => {}
            }
        }
        let mut computed = placeholders::meant_to_be_set(statements, &constants.values);
        // With `#const last = n.`, the `n` stands wherever `last` does.
        let mut next = 0;
        while let Some(name) = computed.get_index(next) {
            let values = constants.values.get(name).into_iter().flatten();
            computed.extend(values.flat_map(names_at_top));
            next += 1;
        }
        computed.retain(|name| !constants.values.contains_key(name) && !constants.parameters.contains(name));
        constants.placeholders = computed;
        let mut names = statements.iter().flat_map(|statement| {
            let word = keyword(statement);
            statement.constants().into_iter().filter(move |(_, term)| word.is_none_or(|word| word.span != term.span))
        });
        constants.has_other_names = names.any(|(name, _)| !constants.is_replaceable(name));
        constants
    }

    /// Whether the name may stand for something other than itself.
    pub fn is_replaceable(&self, name: &str) -> bool {
        self.values.contains_key(name) || self.placeholders.contains(name) || self.parameters.contains(name)
    }
}

/// The term that is a word of clingo's language, as `true` is in `#external e. [true]`.
fn keyword(statement: &Statement) -> Option<&Term> {
    match &statement.head {
        Head::External(_, value) => value.as_ref(),
        Head::Heuristic(_, terms) => terms.last(),
        _ => None,
    }
}
