//! The statements of both sides, with those that they share listed once.
//!
//! Two statements are the same if they differ only in spacing and in the names of variables.

use super::constants::Constants;
use super::reading::rigid;
use crate::question::task::Task;
use crate::verdict::Unproved;
use elp_encoding::{Atom, Conjunct, Directive, Encoding, Head, Literal, LiteralKind, Sign, Statement, Term, TermKind};
use indexmap::{IndexMap, IndexSet};

/// A statement as the user wrote it.
#[derive(Clone, Copy)]
struct Source<'a> {
    /// Its file's name and text, unless the question has added it.
    file: Option<(&'a str, &'a Encoding)>,
    file_number: usize,
    statement: &'a Statement,
}

/// A `#program` part: its name and its parameters.
type Part<'a> = Option<(&'a str, &'a [String])>;

#[derive(Default)]
pub(super) struct Listing<'a> {
    /// Each statement without its part and its pinned constants, and where it stands on either side.
    entries: IndexMap<Statement, [Option<Source<'a>>; 2]>,
    /// For each side, the numbers of its entries in their order.
    pub(super) sides: [IndexSet<usize>; 2],
    /// For each side, the number of the file and of the entry of each statement, also of one that is repeated.
    pub(super) sequences: [Vec<(usize, usize)>; 2],
    pub(super) has_parts: bool,
}

impl Source<'_> {
    fn unproved(&self, reason: String) -> Unproved {
        let place = self.file.map(|(name, file)| elp_io::Place::new(name, file.text(), self.statement.span.start));
        let (file, line) = place.map(|place| (place.file, place.line)).unzip();
        Unproved { file, line, rule: Some(self.statement.to_string()), reason }
    }
}

/// A statement of `step(t)` is the same statement with a variable for `t`, which holds where `step(t)` is called.
fn as_called(mut statement: Statement, (name, parameters): (&str, &[String])) -> Statement {
    let variable = |parameter: &String| Term::variable(format!("#{parameter}"));
    statement.replace_terms(|term| match &term.kind {
        TermKind::Constant(name) if parameters.contains(name) => Some(variable(name)),
        _ => None,
    });
    let called = Atom::new(rigid(&format!("part {name}"), 0).name, parameters.iter().map(variable).collect());
    statement.body.push(Conjunct::Literal(Literal::new(Sign::Positive, LiteralKind::Atom(called))));
    statement
}

fn with_numbered_variables(mut statement: Statement) -> Statement {
    let names = statement.variables();
    statement.replace_terms(|term| Some(Term::variable(format!("V{}", names.get_index_of(term.as_variable()?)?))));
    statement
}

/// Whether a `#const` defines or uses the name. clingo replaces constants before a part's parameters.
fn is_in_definition(task: &Task, name: &String) -> bool {
    let is_named = |term: &Term| matches!(&term.kind, TermKind::Constant(other) if other == name);
    let mut definitions = task.sides.iter().flat_map(|side| &side.constants);
    definitions.any(|(defined, value)| defined == name || value.contains(is_named))
}

impl<'a> Listing<'a> {
    pub(super) fn new(task: &'a Task, constants: &Constants) -> Result<Listing<'a>, Unproved> {
        let mut listing = Listing::default();
        for side in [0, 1] {
            let mut shown: Vec<&Statement> = task.interface.shown[side].iter().collect();
            for (file_number, (name, encoding)) in task.sides[side].rules.files().enumerate() {
                let mut part: Part = None;
                for statement in encoding.statements() {
                    let source = Source { file: Some((name, encoding)), file_number, statement };
                    let refusal = |reason: &str| Err(source.unproved(reason.to_string()));
                    match &statement.head {
                        Head::Directive(Directive::Program { name, parameters }) => {
                            if parameters.iter().any(|parameter| is_in_definition(task, parameter)) {
                                return refusal("a parameter of this part is also a constant");
                            }
                            part = (name != "base" || !parameters.is_empty()).then_some((name, parameters));
                            listing.has_parts |= part.is_some();
                        }
                        Head::Directive(Directive::Include(_) | Directive::IncludeLibrary(_)) if part.is_some() => {
                            return refusal("the logic does not cover an `#include` inside a part");
                        }
                        Head::Directive(
                            Directive::Script { .. } | Directive::Theory { .. } | Directive::IncludeLibrary(_),
                        ) => listing.add(side, source, None, constants)?,
                        Head::Directive(_) => {}
                        Head::Show(_) => {
                            if let Some(at) = shown.iter().position(|wanted| *wanted == statement) {
                                shown.remove(at);
                                listing.add(side, source, part, constants)?;
                            }
                        }
                        _ => listing.add(side, source, part, constants)?,
                    }
                }
            }
            for statement in shown {
                listing.add(side, Source { file: None, file_number: 0, statement }, None, constants)?;
            }
        }
        Ok(listing)
    }

    fn add(&mut self, side: usize, source: Source<'a>, part: Part, constants: &Constants) -> Result<(), Unproved> {
        let Some(mut statement) = constants.with_pinned_values(side, source.statement) else {
            return Err(source.unproved("one of its constants is defined through itself".to_string()));
        };
        if let Some(part) = part {
            statement = as_called(statement, part);
        }
        let entry = self.entries.entry(with_numbered_variables(statement));
        self.sides[side].insert(entry.index());
        self.sequences[side].push((source.file_number, entry.index()));
        entry.or_default()[side].get_or_insert(source);
        Ok(())
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.entries.keys()
    }

    pub(super) fn statement(&self, entry: usize) -> &Statement {
        self.entries.get_index(entry).expect("the number is that of an entry").0
    }

    pub(super) fn of_side(&self, side: usize) -> impl Iterator<Item = (usize, &Statement)> {
        self.sides[side].iter().map(|&entry| (entry, self.statement(entry)))
    }

    /// The first of the wanted entries that stands elsewhere on the other side, or more or less often, with its side.
    pub(super) fn first_moved(&self, is_wanted: impl Fn(usize) -> bool) -> Option<(usize, usize)> {
        let [left, right] =
            self.sequences.each_ref().map(|all| Vec::from_iter(all.iter().filter(|one| is_wanted(one.1))));
        let at = (0..left.len().max(right.len())).find(|&at| left.get(at) != right.get(at))?;
        Some(right.get(at).map_or_else(|| (left[at].1, 0), |(_, entry)| (*entry, 1)))
    }

    pub(super) fn is_shared(&self, entry: usize) -> bool {
        self.sides.iter().all(|side| side.contains(&entry))
    }

    /// The entry as a statement that is left open, as it stands on this side if it does.
    pub(super) fn unproved(&self, entry: Option<usize>, side: usize, reason: String) -> Unproved {
        match entry.and_then(|entry| self.entries[entry][side].or(self.entries[entry][1 - side])) {
            Some(source) => source.unproved(reason),
            None => Unproved::because(reason),
        }
    }
}
