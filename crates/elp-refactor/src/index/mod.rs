//! What an editor needs to know of one text, which may have syntax errors: where each predicate stands, and what is
//! said of it.

mod selection;
mod slips;

pub use slips::{is_alike, unsafe_variables};

use crate::prose::Names;
use elp_encoding::{Directive, Encoding, ParseError, Predicate, Span, Statement, Usage, script};

/// What a statement does with a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// It has a rule or a fact for it.
    Defines,
    /// It says that it comes from outside, with `#external` or `#defined`.
    Declares,
    /// It reads it, shows it or steers the solver on it.
    Reads,
}

/// One place of a predicate.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The predicate.
    pub predicate: Predicate,
    /// Its name there, without any `-`.
    pub name: Span,
    /// The atom, or the directive that lists it.
    pub atom: Span,
    /// The position of the statement.
    pub statement: usize,
    /// What that does with it.
    pub usage: Use,
}

/// A text with its tree, its errors and its predicates.
#[derive(Debug)]
pub struct Index {
    /// The statements that can be read.
    pub encoding: Encoding,
    /// Why the others cannot.
    pub errors: Vec<ParseError>,
    /// The predicates, in the order of the statements.
    pub occurrences: Vec<Occurrence>,
}

fn uses(statement: &Statement) -> Vec<(Predicate, Span, Use)> {
    match statement.directive() {
        Some(Directive::Show(listed) | Directive::Project(listed)) => {
            vec![(listed.clone(), statement.span, Use::Reads)]
        }
        Some(Directive::Defined(listed)) => vec![(listed.clone(), statement.span, Use::Declares)],
        _ => {
            let mut found = Vec::new();
            for mention in statement.mentions() {
                let usage = match mention.usage {
                    Usage::Defines => Use::Defines,
                    Usage::Declares => Use::Declares,
                    Usage::Reads(_) | Usage::Steers => Use::Reads,
                };
                found.extend(mention.atom.predicates().map(|predicate| (predicate, mention.atom.span, usage)));
            }
            found.dedup();
            found
        }
    }
}

impl Index {
    /// Reads as much of the text as it can. Each span is one of the text as it was given.
    pub fn new(text: &str) -> Index {
        const MARK: &str = "\u{FEFF}";
        let unmarked = text.strip_prefix(MARK).map_or(text.to_string(), |rest| " ".repeat(MARK.len()) + rest);
        let (encoding, errors) = Encoding::parse_leniently(unmarked);
        let mut occurrences = Vec::new();
        for (at, statement) in encoding.statements().iter().enumerate() {
            for (predicate, atom, usage) in uses(statement) {
                let name = encoding.place_of_name(predicate.name.trim_start_matches('-'), atom);
                occurrences.extend(name.map(|name| Occurrence { predicate, name, atom, statement: at, usage }));
            }
        }
        Index { encoding, errors, occurrences }
    }

    /// The predicate whose name has this byte, or ends there.
    pub fn at(&self, offset: usize) -> Option<&Occurrence> {
        self.occurrences.iter().find(|one| one.name.start <= offset && offset <= one.name.end)
    }

    /// The statement of an occurrence.
    pub fn statement_of(&self, occurrence: &Occurrence) -> &Statement {
        &self.encoding.statements()[occurrence.statement]
    }

    /// Each name after `#include`, with its statement.
    pub fn includes(&self) -> impl Iterator<Item = (&str, Span)> {
        self.encoding.statements().iter().filter_map(|statement| match statement.directive()? {
            Directive::Include(name) => Some((name.as_str(), statement.span)),
            _ => None,
        })
    }

    /// Whether a statement that cannot be read has the predicate's name.
    pub fn may_hide(&self, predicate: &Predicate) -> bool {
        let spans = || self.encoding.statements().iter().map(|statement| statement.span);
        let (starts, ends) = ([0].into_iter().chain(spans().map(|span| span.end)), spans().map(|span| span.start));
        let mut gaps = starts.zip(ends.chain([self.encoding.text().len()])).map(|(start, end)| Span::new(start, end));
        !self.errors.is_empty()
            && gaps.any(|gap| self.encoding.place_of_name(&predicate.positive().name, gap).is_some())
    }

    /// Whether a script names the predicate.
    pub fn has_script_with(&self, predicate: &Predicate) -> bool {
        self.encoding.statements().iter().any(|statement| match statement.directive() {
            Some(Directive::Script { language, code }) => script::names(&script::strings(language, code), predicate),
            _ => false,
        })
    }

    /// Whether the byte is in a comment or in a script.
    pub fn is_prose(&self, offset: usize) -> bool {
        let is_script = |statement: &&Statement| matches!(statement.directive(), Some(Directive::Script { .. }));
        let scripts = self.encoding.statements().iter().filter(is_script).map(|script| &script.span);
        self.encoding.comments().iter().chain(scripts).any(|span| span.start < offset && offset <= span.end)
    }

    /// The comments at the statement of an occurrence, without their signs. Where there are none, it is the first
    /// comment that starts with the predicate.
    pub fn comment_on(&self, occurrence: &Occurrence) -> Option<String> {
        let words = |comment: Span| {
            let text = self.encoding.slice(comment);
            let inside = text.strip_prefix("%*").map_or(text, |rest| rest.strip_suffix("*%").unwrap_or(rest));
            inside.trim_start_matches('%').trim()
        };
        let own: Vec<&str> = self.encoding.explanations_of(self.statement_of(occurrence).span).map(words).collect();
        let names = Names::new([&occurrence.predicate]);
        let is_entry = |text: &&str| {
            text.starts_with(&occurrence.predicate.name) && names.is_subject_of(text) && !text.contains(":-")
        };
        let entry = || self.encoding.comments().iter().copied().map(words).find(is_entry).map(str::to_string);
        Some(own.join("\n")).filter(|text| !text.trim().is_empty()).or_else(entry)
    }
}
