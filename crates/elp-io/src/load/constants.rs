//! The `#const` statements of modules. As in clingo, each holds for the whole system.
//!
//! Unlike there, modules may define one name differently. Each then keeps its own value, and any
//! other text that uses the name is refused.

use crate::Error;
use crate::decode::Source;
use crate::grounding::Prepared;
use elp_syntax::lex::{Kind, Tokens};
use indexmap::IndexMap;

/// For each name its statement, or `None` if it has no single value.
#[derive(Debug, Default)]
pub(super) struct Constants(IndexMap<String, Option<String>>);

/// The first use of one of the names as a constant, and the byte at which it is.
pub(super) fn first_use<'a>(text: &'a str, names: &[&str]) -> Option<(&'a str, usize)> {
    names.iter().any(|name| text.contains(name)).then_some(())?;
    let mut tokens = Tokens::new(text, 0).peekable();
    while let Some(token) = tokens.next() {
        if token.kind == Kind::Name && names.contains(&token.text) && tokens.peek().is_none_or(|next| next.text != "(")
        {
            return Some((token.text, token.start));
        }
    }
    None
}

/// Whether two statements differ only in spacing and comments.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    Tokens::new(one, 0).map(|token| token.text).eq(Tokens::new(other, 0).map(|token| token.text))
}

impl Constants {
    pub(super) fn new<'a>(statements: impl Iterator<Item = &'a (String, String)>) -> Constants {
        let mut table: IndexMap<String, Option<String>> = IndexMap::new();
        for (name, statement) in statements {
            let known = table.entry(name.clone()).or_insert_with(|| Some(statement.clone()));
            known.take_if(|known| !are_alike(known, statement));
        }
        let mut constants = Constants(table);
        // A constant that is defined by a disputed one is disputed too.
        loop {
            let disputed = constants.disputed();
            let is_derived = |known: &Option<String>| known.iter().any(|text| first_use(text, &disputed).is_some());
            let Some(at) = constants.0.values().position(is_derived) else { return constants };
            constants.0[at] = None;
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    fn disputed(&self) -> Vec<&str> {
        self.0.iter().filter(|entry| entry.1.is_none()).map(|entry| entry.0.as_str()).collect()
    }

    /// The statements that a text needs, if it has a value for the `given` names from elsewhere.
    pub(super) fn lent_to(&self, text: &Prepared, given: &[&str]) -> Result<String, Error> {
        let is_open = |name: &str| !given.contains(&name) && text.constants.iter().all(|own| own.0 != name);
        let disputed: Vec<&str> = self.disputed().into_iter().filter(|name| is_open(name)).collect();
        for source in &text.sources {
            if let Some((name, at)) = first_use(&source.text, &disputed) {
                return Err(source.error(
                    at,
                    format!("`{name}` has no single value, since the `#const` statements of other modules disagree"),
                    "give it a value under `const` in the manifest, or a `#const` here",
                ));
            }
        }
        let lent = self.0.iter().filter(|entry| is_open(entry.0)).filter_map(|entry| entry.1.as_deref());
        Ok(lent.flat_map(|statement| [statement, "\n"]).collect())
    }
}

/// Refuses a `#const` to which the data gives another value, unless one is marked to give way.
pub(super) fn require_agreement(text: &Prepared, data: &[(String, String)]) -> Result<(), Error> {
    for (name, statement) in &text.constants {
        let disputes = |theirs: &&(String, String)| {
            theirs.0 == *name
                && !are_alike(&theirs.1, statement)
                && !theirs.1.ends_with(']')
                && !statement.ends_with(']')
        };
        let place = |source: &Source| source.text.find(statement).map(|at| source.place(at));
        if let Some(theirs) = data.iter().find(disputes) {
            let error = Error::new(
                format!("`{name}` is defined here, and in the data as `{}`", theirs.1),
                "remove one of the two, and use `const` in the manifest to override the other",
            );
            return Err(Error { place: text.sources.iter().find_map(place).map(Box::new), ..error });
        }
    }
    Ok(())
}
