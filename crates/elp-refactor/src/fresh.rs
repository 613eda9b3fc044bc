//! Fresh variables, and the mark of new literals.
//!
//! While a statement is rewritten, a variable from a definition is called `C#7`, which no text can
//! hold, so nothing is captured. `tidy::names` then gives it the name before the `#` if that is free.

use elp_encoding::{Literal, Span, Statement, Term, TermKind, Variables};
use std::cell::Cell;

/// A source of variables that no text has.
#[derive(Default)]
pub struct Fresh(Cell<usize>);

/// The name that a fresh variable would like to have, which may be empty. `None` for any other.
pub fn wish(variable: &str) -> Option<&str> {
    variable.split_once('#').map(|(wish, _)| wish)
}

/// Whether the literal came from a definition or was made. Only such a one is simplified freely.
pub fn is_new(literal: &Literal) -> bool {
    literal.span == Span::default()
}

impl Fresh {
    fn next(&self) -> usize {
        self.0.replace(self.0.get() + 1)
    }

    /// A fresh variable that would like this name.
    pub fn variable(&self, wish: &str) -> Term {
        Term::variable(format!("{wish}#{}", self.next()))
    }

    /// A replacement that gives each variable but those `outside` a fresh name.
    pub fn renaming(&self, outside: &Variables) -> impl Fn(&Term) -> Option<Term> {
        let number = self.next();
        move |term| {
            let name = term.as_variable().filter(|name| !outside.contains(*name))?;
            Some(Term::variable(format!("{name}#{number}")))
        }
    }

    /// The rule with fresh variables and new literals.
    pub fn copy(&self, rule: &Statement) -> Statement {
        let mut copy = rule.clone();
        copy.replace_terms(self.renaming(&Variables::default()));
        copy.literals_mut().into_iter().for_each(|literal| literal.span = Span::default());
        copy
    }

    /// Puts a fresh variable in the place of each `_`.
    pub fn name_anonymous(&self, term: &mut Term) {
        term.replace(&mut |inner| (inner.kind == TermKind::Anonymous).then(|| self.variable("")));
    }
}
