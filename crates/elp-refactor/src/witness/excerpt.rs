//! The files with only the statements that bear on some predicates.
//!
//! Those predicates have the same ground rules there as in the whole files. So the ground check can be run on a project
//! that is too large for it, or that needs a script elsewhere.

use crate::codebase::Codebase;
use crate::naming::named_predicates;
use elp_encoding::{Directive, Encoding, Head, Predicate, Statement};
use indexmap::{IndexMap, IndexSet};

/// A text without variables is read as it stands, while the grounder drops rules such as those for a fact. What is left
/// out may have sent a file to the grounder, so this rule, which never applies, does that in its place.
const FOR_THE_GROUNDER: &str = ":- X = 0, X = 1.\n";

/// What is kept of each file.
pub struct Excerpt<'a> {
    codebase: &'a Codebase,
    /// The predicates, and all that their rules have.
    needed: IndexSet<Predicate>,
    calls_functions: bool,
}

impl<'a> Excerpt<'a> {
    /// Without `calls_functions`, the scripts are left out, and so is each rule with an `@` function.
    pub fn new(codebase: &'a Codebase, predicates: &[Predicate], calls_functions: bool) -> Excerpt<'a> {
        let mut sources: IndexMap<Predicate, Vec<&Statement>> = IndexMap::new();
        for statement in codebase.files.iter().flat_map(|(encoding, _)| encoding.statements()) {
            let given = &statement.defines() | &statement.declares();
            if calls_functions || !statement.calls_function() {
                given.into_iter().for_each(|one| sources.entry(one).or_default().push(statement));
            }
        }
        let mut needed: IndexSet<Predicate> = predicates.iter().cloned().collect();
        let mut next = 0;
        while let Some(predicate) = needed.get_index(next) {
            let rules = sources.swap_remove(predicate).into_iter().flatten();
            needed.extend(rules.flat_map(|rule| rule.predicates(|_| true)));
            next += 1;
        }
        Excerpt { codebase, needed, calls_functions }
    }

    fn keeps(&self, statement: &Statement) -> bool {
        match statement.directive() {
            Some(Directive::Script { .. }) => self.calls_functions,
            Some(Directive::Theory { .. }) => false,
            Some(_) => true,
            None if statement.calls_function() && !self.calls_functions => false,
            None => statement.defines().iter().chain(&statement.declares()).any(|one| self.needed.contains(one)),
        }
    }

    /// Whether a module that has the file keeps a rule.
    fn has_rule_beside(&self, file: usize) -> bool {
        let modules =
            self.codebase.modules.iter().filter(|one| one.files.contains(&file) || one.included.contains(&file));
        modules
            .flat_map(|module| self.codebase.statements(module))
            .any(|one| one.directive().is_none() && self.keeps(one))
    }

    /// The excerpt of a file, which is `written` with its own names. What is left out is still named by a `#defined`,
    /// so that the manifest's `rename` and `private` do as they did.
    pub fn text(&self, file: usize, written: &Encoding) -> String {
        let (mut text, mut left_out, mut is_whole) = (String::new(), IndexSet::new(), true);
        for (statement, as_written) in self.codebase.files[file].0.statements().iter().zip(written.statements()) {
            if self.keeps(statement) {
                text.extend([written.slice(as_written.span), "\n"]);
            } else {
                left_out.extend(named_predicates(as_written));
                is_whole = false;
            }
        }
        if !is_whole && self.has_rule_beside(file) {
            text += FOR_THE_GROUNDER;
        }
        let declaring = |predicate| Statement::new(Head::Directive(Directive::Defined(predicate)), Vec::new());
        text.extend(left_out.into_iter().map(|predicate| format!("{}\n", declaring(predicate))));
        text
    }
}
