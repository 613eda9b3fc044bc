//! Methods that change a codebase in place. Programs written against them keep working.

use crate::codebase::{Codebase, Move};
use crate::refactorings::hide::hide;
use crate::refactorings::reconfigure::{Unmovable, reconfigure};
use elp_core::Strategy;
use elp_encoding::Predicate;
use indexmap::IndexSet;

impl Codebase {
    /// Brings each of the predicates into the interface of only one module.
    #[deprecated(note = "use `refactorings::reconfigure`, which gives a `Change`")]
    pub fn reconfigure(&mut self, selected: &IndexSet<Predicate>, strategy: Strategy) -> Result<Vec<Move>, Unmovable> {
        let change = reconfigure(self, selected, strategy)?;
        *self = change.result().clone();
        Ok(change.moves)
    }

    /// Hides the predicates, after bringing each into one module.
    #[deprecated(note = "use `refactorings::hide`, which gives a `Change`")]
    pub fn hide(&mut self, selected: &IndexSet<Predicate>, strategy: Strategy) -> Result<Vec<Move>, Unmovable> {
        let change = hide(self, selected, strategy)?;
        *self = change.result().clone();
        Ok(change.moves)
    }

    /// Takes the texts of the files after forgetting, and lists what the modules now have.
    #[deprecated(note = "use `Change::remove_predicates`")]
    pub fn take_result(&mut self, texts: Vec<String>, gone: &IndexSet<Predicate>) {
        let before = self.all_mentioned();
        texts.into_iter().enumerate().for_each(|(file, text)| self.set_text(file, text));
        self.relist(&before, gone);
    }
}
