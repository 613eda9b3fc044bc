//! The scopes of variables.
//!
//! A variable that occurs outside all elements of a statement is global, and is the same variable
//! inside them. Any other is local to each element that has it.

use crate::{Element, Statement, Term, TermKind};
use indexmap::IndexSet;

/// Names of variables, in the order in which they were met.
pub type Variables = IndexSet<String, rustc_hash::FxBuildHasher>;

impl Term {
    /// The named variables of all these terms.
    pub fn variables_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Variables {
        let mut variables = Variables::default();
        for outermost in terms {
            outermost.walk(&mut |term| match &term.kind {
                TermKind::Variable(name) if !variables.contains(name) => _ = variables.insert(name.clone()),
                _ => {}
            });
        }
        variables
    }

    /// Its named variables.
    pub fn variables(&self) -> Variables {
        Term::variables_of([self])
    }
}

impl Element {
    /// Its variables that are not among the `global` ones.
    pub fn local_variables(&self, global: &Variables) -> Variables {
        let mut variables = Term::variables_of(self.terms());
        variables.retain(|name| !global.contains(name));
        variables
    }
}

impl Statement {
    /// The variables that occur outside its elements.
    pub fn global_variables(&self) -> Variables {
        Term::variables_of(self.outer_terms())
    }

    /// Its global variables, and then its local ones.
    pub fn variables(&self) -> Variables {
        Term::variables_of(self.terms())
    }
}
