//! Another name for a predicate.
//!
//! ```text
//! near(X) :- edge(a,X).  #show near(X) : near(X).    becomes    next(X) :- edge(a,X).  #show near(X) : next(X).
//! ```
//!
//! It is safe if the new name is free, and nothing reaches the predicate by a name that is not in the syntax tree.
//! `-p` follows `p`, since clingo keeps the two from being true together.

use crate::file::Position;
use crate::naming::named_predicates;
use crate::script;
use elp_core::Dialect;
use elp_encoding::{Directive, Encoding, ParseError, Predicate, Renaming, Statement};

/// Why a predicate cannot have a name.
#[derive(Clone, Debug)]
pub enum Unnameable {
    /// This statement has a predicate of that name.
    Taken(Position),
    /// This script names the predicate.
    Script(Position, Predicate),
    /// clingo's incremental mode gives a meaning to `query/1`.
    Query,
    /// This statement is in a language in which names have a meaning.
    Dialect(Position, Dialect),
    /// A pool in this file has the predicate together with another.
    Pool(usize, ParseError),
}

fn placed<'a>(texts: &[&'a Encoding]) -> Vec<(Position, &'a Statement)> {
    let in_file = |(file, text): (usize, &&'a Encoding)| {
        text.statements().iter().map(move |statement| (Position { file, offset: statement.span.start }, statement))
    };
    texts.iter().enumerate().flat_map(in_file).collect()
}

/// Refuses a predicate that something outside the rules may know by its name.
fn require_unknown_outside(texts: &[&Encoding], predicate: &Predicate, has_steps: bool) -> Result<(), Unnameable> {
    let mut is_incremental = has_steps;
    for (position, statement) in placed(texts) {
        match statement.directive() {
            Some(Directive::Script { language, code })
                if script::names(&script::strings(language, code), predicate) =>
            {
                return Err(Unnameable::Script(position, predicate.clone()));
            }
            Some(Directive::IncludeLibrary(name)) => is_incremental |= name == "incmode",
            _ => {}
        }
    }
    if is_incremental && *predicate == Predicate::new("query", 1) { Err(Unnameable::Query) } else { Ok(()) }
}

/// Refuses a name for a new predicate unless nothing has it. `has_steps` says that the incremental mode runs the texts.
pub fn require_free(texts: &[&Encoding], new: &Predicate, has_steps: bool) -> Result<(), Unnameable> {
    let (positions, statements): (Vec<Position>, Vec<&Statement>) = placed(texts).into_iter().unzip();
    if let Some((dialect, at)) = Dialect::of(&statements) {
        return Err(Unnameable::Dialect(positions[at], dialect));
    }
    let has_it = |statement: &&Statement| named_predicates(statement).iter().any(|named| named.positive() == *new);
    match statements.iter().position(has_it) {
        Some(at) => Err(Unnameable::Taken(positions[at])),
        None => require_unknown_outside(texts, new, has_steps),
    }
}

/// The texts with the new name. Every other byte stays.
pub fn rename(texts: &[&Encoding], old: &Predicate, name: &str, has_steps: bool) -> Result<Vec<String>, Unnameable> {
    require_free(texts, &Predicate::new(name, old.arity), has_steps)?;
    require_unknown_outside(texts, old, has_steps)?;
    let mut renaming = Renaming::default();
    renaming.predicates.insert(old.clone(), name.to_string());
    let renamed =
        |(file, text): (usize, &&Encoding)| text.renamed(&renaming).map_err(|why| Unnameable::Pool(file, why));
    texts.iter().enumerate().map(renamed).collect()
}
