//! The last check of a rewriting, which knows nothing of how that was made.
//!
//! The new text is read again, as clingo will read it. It must give the statements that were meant, and each new
//! one must be safe. Any failure here is a fault of ours.

pub(crate) mod safety;

use elp_encoding::{Encoding, Statement};

/// An old statement, and those that are meant to stand in its place.
pub(super) struct Meant<'a> {
    pub(super) old: &'a Statement,
    pub(super) new: &'a [Statement],
}

/// What is wrong with a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// The byte at which the old statement starts whose successor shows it.
    pub offset: usize,
    /// What is wrong.
    pub description: String,
}

/// Checks the new text of one file against all that is meant to stand in it, and gives its tree.
pub(super) fn check(text: &str, meant: &[Meant]) -> Result<Encoding, Flaw> {
    let is_changed = |one: &Meant| one.new != std::slice::from_ref(one.old);
    let first_change = meant.iter().find(|one| is_changed(one)).map_or(0, |one| one.old.span.start);
    let read = Encoding::parse(text).map_err(|error| Flaw {
        offset: first_change,
        description: format!("the new text cannot be read: {}", error.message),
    })?;
    let mut found = read.statements().iter();
    for one in meant {
        for statement in one.new {
            let flaw =
                |what: &str| Err(Flaw { offset: one.old.span.start, description: format!("`{statement}` {what}") });
            if found.next() != Some(statement) {
                return flaw("does not read back as it was meant");
            }
            if is_changed(one) && !safety::is_safe(statement) && safety::is_safe(one.old) {
                return flaw("is unsafe");
            }
        }
    }
    match found.next() {
        Some(extra) => Err(Flaw { offset: first_change, description: format!("`{extra}` was not meant to be there") }),
        None => Ok(read),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flaw(meant: &str, text: &str) -> Option<String> {
        let (old, new) = (Encoding::parse("old.").unwrap(), Encoding::parse(meant).unwrap());
        check(text, &[Meant { old: &old.statements()[0], new: new.statements() }]).err().map(|flaw| flaw.description)
    }

    #[test]
    fn a_text_must_read_as_it_was_meant_and_be_safe() {
        assert_eq!(flaw("a :- b. c.", "a:-b. % and\nc."), None);
        for (meant, text, words) in [
            ("#show (n/2).", "#show n/2.", "does not read back"),
            ("a. b.", "a. % b.", "does not read back"),
            ("a.", "a. b.", "was not meant"),
            ("a :- b.", "a :- b", "cannot be read"),
            ("o(X) :- d(X), not -e(X,_).", "o(X) :- d(X), not -e(X,_).", "unsafe"),
            ("&a { X : 0 < X, X < 3 }.", "&a { X : 0 < X, X < 3 }.", "unsafe"),
        ] {
            assert!(flaw(meant, text).is_some_and(|found| found.contains(words)), "{text}");
        }
    }

    #[test]
    fn safety_is_clingos() {
        for safe in ["p(X) :- q(2*X+1).", "p(X) :- 0 < X < 3.", "p(S) :- S = #sum { X : q(X) }.", ":- not p(f(_))."] {
            assert_eq!(flaw(safe, safe), None);
        }
        for wrong in ["p(X) :- q(X*X).", "p(X) :- 0 < X.", "p(X) :- q(X;1).", ":- not p(_+1).", "{ p(X) }."] {
            assert!(flaw(wrong, wrong).is_some(), "{wrong}");
        }
    }
}
