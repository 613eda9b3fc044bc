//! What lies outside the files: the data, the manifest and the user's settings.

use crate::values::Constants;
use elp_core::Account;
use elp_encoding::{Head, Predicate, Statement, Term};
use indexmap::IndexSet;

/// What the files do not say themselves.
#[derive(Clone, Debug, Default)]
pub struct Outside {
    /// The predicates that an instance may give facts for, besides those that no rule defines.
    pub data: IndexSet<Predicate>,
    /// The predicates that are grounded as externals, besides those of an `#external`.
    pub externals: IndexSet<Predicate>,
    /// The predicates that a module speaks for. An `#external` without a value only says that another reads one.
    pub outputs: IndexSet<Predicate>,
    /// The constants that get their values elsewhere.
    pub constants: Vec<(String, Term)>,
    /// The limit on statements and elements, of which a long one counts as several. The default is 100,000 plus
    /// ten times the input's.
    pub max_rules: Option<usize>,
}

impl Outside {
    /// What the statements take and give. An `#external` without a value for a module's output makes no input,
    /// since it only says that another module reads that.
    pub fn account<'a>(&self, statements: impl IntoIterator<Item = &'a Statement>) -> Account {
        let is_notice = |statement: &Statement| {
            let declared = statement.declares();
            matches!(statement.head, Head::External(_, None))
                && declared.len() == 1
                && self.outputs.contains(&declared[0])
        };
        let inputs = self.externals.iter().chain(&self.data).cloned();
        Account::new(statements.into_iter().filter(|one| !is_notice(one)), inputs, self.constants.clone())
    }
}

/// The constants that a refactoring takes to stay numbers when they are overridden.
pub fn numeric_constants(account: &Account) -> Vec<String> {
    let constants = Constants::new(account.constants.clone());
    account.constants.values.keys().filter(|name| constants.is_number(name)).cloned().collect()
}
