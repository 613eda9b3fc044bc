//! An anthem user guide: the inputs and outputs of a program, and what is assumed of the inputs.

use crate::decode::Source;
use crate::{Error, Place};
use elp_encoding::Predicate;
use elp_syntax::Selector;

/// The entries of a user guide. Specifications, lemmas and definitions are passed over.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Guide {
    /// The predicates of `input: p/n.`
    pub inputs: Vec<Predicate>,
    /// The predicates of `output: p/n.`
    pub outputs: Vec<Predicate>,
    /// The constants of `input: n -> integer.`
    pub placeholders: Vec<Placeholder>,
    /// The entries `assumption: formula.`
    pub assumptions: Vec<Assumption>,
}

/// A constant whose value is part of the instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placeholder {
    /// Its name.
    pub name: String,
    /// The values that it can have.
    pub sort: Sort,
}

/// A sort of anthem's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Any term.
    General,
    /// A whole number.
    Integer,
    /// A name.
    Symbol,
}

/// A first-order formula that every instance satisfies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assumption {
    /// Its text, without comments and without its period.
    pub formula: String,
    /// Where it starts.
    pub place: Place,
}

/// The text with spaces for its comments. Every `%` starts one, which ends with its line.
pub(crate) fn without_comments(source: &Source) -> Result<String, Error> {
    let mut text = String::with_capacity(source.text.len());
    for line in source.text.split_inclusive('\n') {
        let (content, comment) = line.split_at(line.find('%').unwrap_or(line.len()));
        source.require_decoded(text.len()..text.len() + content.len())?;
        text.push_str(content);
        text.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    Ok(text)
}

fn predicate(text: &str) -> Option<Predicate> {
    match text.parse() {
        Ok(Selector::Predicate(name, arity)) => Some(Predicate::new(name, arity)),
        _ => None,
    }
}

fn placeholder(text: &str) -> Option<Placeholder> {
    let (name, sort) = text.split_once("->").unwrap_or((text, "general"));
    let sort = match sort.trim() {
        "g" | "general" => Sort::General,
        "i" | "integer" => Sort::Integer,
        "s" | "symbol" => Sort::Symbol,
        _ => return None,
    };
    Some(Placeholder { name: predicate(&format!("{name}/0"))?.name, sort })
}

impl Guide {
    pub(crate) fn parse(source: &Source) -> Result<Guide, Error> {
        let text = without_comments(source)?;
        let (mut guide, mut end) = (Guide::default(), 0);
        for entry in text.split_inclusive('.') {
            end += entry.len();
            let entry = entry.trim_start();
            if !entry.is_empty() {
                guide.add(entry, end - entry.len(), source)?;
            }
        }
        Ok(guide)
    }

    /// Adds the entry that starts at this byte of the source.
    fn add(&mut self, entry: &str, start: usize, source: &Source) -> Result<(), Error> {
        let role = entry.split([':', '(', '[', '.', ' ', '\t', '\n']).next().unwrap_or(entry);
        if !["input", "output", "assumption", "spec", "lemma", "definition", "inductive-lemma"].contains(&role) {
            let message = format!("unexpected `{}` in a user guide", role.escape_debug());
            return Err(source.error(start, message, "an entry starts with `input:`, `output:` or `assumption:`"));
        }
        let Some((_, content)) = entry.strip_suffix('.').and_then(|entry| entry.split_once(':')) else {
            let message = format!("this `{role}` entry is not complete");
            return Err(source.error(start, message, format!("write `{role}:`, what it says, and a period")));
        };
        match (role, predicate(content), placeholder(content)) {
            ("input", Some(predicate), _) => self.inputs.push(predicate),
            ("output", Some(predicate), _) => self.outputs.push(predicate),
            ("input", None, Some(placeholder)) => self.placeholders.push(placeholder),
            ("input" | "output", ..) => {
                let hint = format!("write one predicate an entry, such as `{role}: edge/2.`");
                return Err(source.error(start, format!("this `{role}:` entry names no predicate"), hint));
            }
            ("assumption", ..) => {
                let place = source.place(start + entry.len() - 1 - content.trim_start().len());
                self.assumptions.push(Assumption { formula: content.trim().to_string(), place });
            }
            _ => {}
        }
        Ok(())
    }
}
