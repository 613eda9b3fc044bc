//! What an encoding takes and gives: its inputs, what it shows, and its constants.
//!
//! Every command on encodings asks here, so that all of them mean the same by "every instance".
//!
//! ```
//! use elp_core::{Account, InputKind};
//! use elp_encoding::{Encoding, Predicate};
//!
//! let encoding = Encoding::parse("banned(0) :- #false. { pick(1..n) }. :- pick(X), banned(X).")?;
//! let account = Account::new(encoding.statements(), [], []);
//! assert_eq!(account.inputs[&Predicate::new("banned", 1)], InputKind::Declared);
//! assert!(account.constants.placeholders.contains("n"));
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

mod constants;
mod dialect;
mod inputs;
mod placeholders;
mod void;

pub use constants::Constants;
pub use dialect::Dialect;
pub use inputs::InputKind;
pub use void::never_applies;

use elp_encoding::{Directive, Predicate, Statement, Term};
use indexmap::{IndexMap, IndexSet};

/// The inputs, the shown predicates and the constants of some statements.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Account {
    /// The predicates that an instance may have facts for, each with how we know.
    pub inputs: IndexMap<Predicate, InputKind>,
    /// The predicates that a `#show p/n.` lists.
    pub shown: IndexSet<Predicate>,
    /// The names that stand for a value.
    pub constants: Constants,
}

impl Account {
    /// Reads the statements. The data, a guide or the user may name `inputs` and set `constants` besides.
    pub fn new<'a>(
        statements: impl IntoIterator<Item = &'a Statement>,
        inputs: impl IntoIterator<Item = Predicate>,
        constants: impl IntoIterator<Item = (String, Term)>,
    ) -> Account {
        let statements: Vec<&Statement> = statements.into_iter().collect();
        let mut shown = IndexSet::new();
        for statement in &statements {
            if let Some(Directive::Show(predicate)) = statement.directive() {
                shown.insert(predicate.clone());
            }
        }
        let constants = Constants::new(&statements, constants);
        Account { inputs: inputs::find(&statements, inputs, &constants), shown, constants }
    }

    /// Whether the predicate is taken for an input only to be safe. A user who names it knows better.
    pub fn is_presumed_input(&self, predicate: &Predicate) -> bool {
        self.inputs.get(predicate) == Some(&InputKind::Presumed)
    }
}
