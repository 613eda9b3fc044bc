//! Other names for predicates and constants, in a text that otherwise keeps every byte.

use crate::{Atom, Conjunct, Directive, Edits, Encoding, Head, ParseError, Predicate, Span, Statement};
use indexmap::IndexMap;

/// New names. All take effect at once, so two may be exchanged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renaming {
    /// The new name of each predicate. None has a `-`, since `-p` follows `p`. Terms of the same name stay.
    pub predicates: IndexMap<Predicate, String>,
    /// The new name of each constant, wherever it stands as a term.
    pub constants: IndexMap<String, String>,
}

impl Predicate {
    /// `p/1` for both `p/1` and `-p/1`.
    pub fn positive(&self) -> Predicate {
        Predicate::new(self.name.trim_start_matches('-'), self.arity)
    }
}

/// Whether the text can be the name of a predicate or of a constant.
pub fn is_name(text: &str) -> bool {
    text.bytes().all(is_word)
        && text.trim_start_matches(['_', '\'']).starts_with(|first: char| first.is_ascii_lowercase())
        && text != "not"
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

impl Renaming {
    /// Whether it changes no name.
    pub fn is_empty(&self) -> bool {
        self.predicates.is_empty() && self.constants.is_empty()
    }

    /// The predicate under its new name, or as it is.
    pub fn of(&self, predicate: &Predicate) -> Predicate {
        let sign = if predicate.name.starts_with('-') { "-" } else { "" };
        match self.predicates.get(&predicate.positive()) {
            Some(name) => Predicate::new([sign, name].concat(), predicate.arity),
            None => predicate.clone(),
        }
    }

    /// The way back. Where two names became one, it leads to the first.
    pub fn inverse(&self) -> Renaming {
        let back = |(old, new): (&Predicate, &String)| (Predicate::new(new, old.arity), old.name.clone());
        Renaming {
            predicates: self.predicates.iter().rev().map(back).collect(),
            constants: self.constants.iter().rev().map(|(old, new)| (new.clone(), old.clone())).collect(),
        }
    }

    /// The new name of an atom, unless it stays. A pool such as `p(1;2,3)` has one name for two predicates.
    fn of_atom(&self, atom: &Atom) -> Result<Option<&String>, ParseError> {
        let mut names = atom.predicates().map(|predicate| self.predicates.get(&predicate.positive()));
        let first = names.next().flatten();
        match names.all(|other| other == first) {
            true => Ok(first),
            false => Err(in_a_pool(atom.span, &atom.name)),
        }
    }
}

fn in_a_pool(span: Span, name: &str) -> ParseError {
    let message = format!("this `{name}` stands for two things, of which only one is to be renamed");
    ParseError::syntax(span.start, message, "write the members of the pool one by one")
}

/// Where the name of each theory atom starts. That is no term.
fn theory_names(statement: &Statement) -> Vec<usize> {
    let in_head = match &statement.head {
        Head::Theory(atom) => Some(atom),
        _ => None,
    };
    let in_body = statement.body.iter().filter_map(|conjunct| match conjunct {
        Conjunct::Theory(_, atom) => Some(atom),
        _ => None,
    });
    in_head.into_iter().chain(in_body).map(|atom| atom.name.span.start).collect()
}

impl Encoding {
    /// The first place in the span at which the name stands as a word, outside comments.
    pub fn place_of_name(&self, name: &str, within: Span) -> Option<Span> {
        let (bytes, mut at) = (self.text.as_bytes(), within.start);
        while at < within.end {
            if let Ok(comment) = self.comments.binary_search_by_key(&at, |comment| comment.start) {
                at = self.comments[comment].end;
            } else if is_word(bytes[at]) || bytes[at] == b'#' {
                let word = Span::new(at, at + 1 + bytes[at + 1..].iter().take_while(|&&byte| is_word(byte)).count());
                if self.slice(word) == name {
                    return Some(word);
                }
                at = word.end;
            } else {
                at += 1;
            }
        }
        None
    }

    /// The place of each name that changes, in order, with the new name.
    pub fn name_changes<'a>(&self, renaming: &'a Renaming) -> Result<Vec<(Span, &'a str)>, ParseError> {
        let mut changes: Vec<(Span, &str)> = Vec::new();
        let mut change = |old: &str, within: Span, new: Option<&'a String>| {
            let old = old.trim_start_matches('-');
            changes.extend(new.and_then(|new| Some((self.place_of_name(old, within)?, new.as_str()))));
        };
        for statement in &self.statements {
            match statement.directive() {
                Some(Directive::Show(listed) | Directive::Project(listed) | Directive::Defined(listed)) => {
                    change(&listed.name, statement.span, renaming.predicates.get(&listed.positive()))
                }
                Some(Directive::Const { name, .. }) => change(name, statement.span, renaming.constants.get(name)),
                _ => {}
            }
            for mention in statement.mentions() {
                change(&mention.atom.name, mention.atom.span, renaming.of_atom(mention.atom)?);
            }
            let constants = if renaming.constants.is_empty() { Vec::new() } else { statement.constants() };
            for (name, term) in constants.into_iter().filter(|(name, _)| renaming.constants.contains_key(*name)) {
                if self.slice(term.span).contains(';') {
                    return Err(in_a_pool(term.span, name));
                }
                if !theory_names(statement).contains(&term.span.start) {
                    change(name, term.span, renaming.constants.get(name));
                }
            }
        }
        changes.sort_unstable();
        changes.dedup();
        Ok(changes)
    }

    /// The text with the new names, in atoms and in directives. Comments and strings stay as they are.
    pub fn renamed(&self, renaming: &Renaming) -> Result<String, ParseError> {
        let mut edits = Edits::default();
        self.name_changes(renaming)?.into_iter().for_each(|(span, name)| edits.replace(span, name));
        Ok(edits.apply(&self.text))
    }
}
