//! Files that clingo reads together, with all that they include.

use super::file::{File, Parser};
use super::include::find_included;
use crate::Error;
use crate::decode::{Source, identity};
use elp_encoding::{Directive, Head, Precedence, Predicate, Span, Statement, Term, Usage};
use elp_syntax::{Selector, Show};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A value for a constant.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) value: Term,
    pub(crate) is_override: bool,
    /// Its `#const` statement, unless a manifest or the settings give it.
    pub(crate) written: Option<(Arc<File>, Span)>,
}

/// What `#program name(parameters).` starts.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) parameters: Vec<String>,
    /// The byte at which that statement starts, in the file of the part's first stretch.
    pub(crate) start: usize,
}

impl Part {
    fn base() -> Part {
        Part { name: "base".to_string(), parameters: Vec::new(), start: 0 }
    }

    pub(crate) fn is_base(&self) -> bool {
        self.name == "base" && self.parameters.is_empty()
    }
}

/// Statements that follow each other in one file and one part.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub(crate) file: Arc<File>,
    pub(crate) part: Part,
    /// Its bytes. They reach from the end of one `#include` or `#program` to the start of the next.
    pub(crate) span: Span,
    positions: Range<usize>,
}

impl Stretch {
    /// Its statements, but of the file's plain facts only the first of each predicate.
    pub(crate) fn statements(&self) -> &[Statement] {
        &self.file.statements()[self.positions.clone()]
    }

    /// Its statements with all facts, which may take long to parse.
    pub(crate) fn all_statements(&self) -> &[Statement] {
        let all = self.file.all_statements();
        let before = |offset: usize| all.partition_point(|statement| statement.span.start < offset);
        &all[before(self.span.start)..before(self.span.end)]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Bundle {
    /// Each file whose rules it has, once.
    pub(crate) files: Vec<Arc<File>>,
    /// The statements in the order in which clingo reads them.
    pub(crate) stretches: Vec<Stretch>,
    /// The `#show.` and `#show p/n.` statements.
    pub(crate) show: Show,
    pub(crate) constants: Vec<Definition>,
    pub(crate) defines: IndexSet<Predicate>,
    pub(crate) reads: IndexSet<Predicate>,
    pub(crate) externals: IndexSet<Predicate>,
}

/// Gives the file at a path, which the second argument includes.
pub(crate) type Reader<'a> = &'a mut dyn FnMut(&Path, &Source) -> Result<Source, Error>;

/// A file that is being read.
struct Frame {
    file: Arc<File>,
    /// The next statement, and the byte after the one before it.
    position: usize,
    offset: usize,
    is_borrowed: bool,
}

impl Frame {
    fn new(file: Arc<File>, is_borrowed: bool) -> Frame {
        Frame { file, position: 0, offset: 0, is_borrowed }
    }

    /// Passes the statements up to and with the next `#include "file".` or `#program`, if there is one.
    fn advance(&mut self, part: &Part) -> (Stretch, Option<Statement>) {
        let rest = &self.file.statements()[self.position..];
        let is_break = |statement: &Statement| {
            matches!(statement.directive(), Some(Directive::Include(_) | Directive::Program { .. }))
        };
        let count = rest.iter().position(is_break).unwrap_or(rest.len());
        let last = rest.get(count).cloned();
        let end = last.as_ref().map_or(self.file.source.text.len(), |last| last.span.start);
        let stretch = Stretch {
            file: self.file.clone(),
            part: part.clone(),
            span: Span::new(self.offset, end),
            positions: self.position..self.position + count,
        };
        self.position += count + 1;
        self.offset = last.as_ref().map_or(end, |last| last.span.end);
        (stretch, last)
    }
}

impl Bundle {
    /// As in clingo, a file counts once however often it is included. An included file for which
    /// `is_elsewhere` holds has its rules in another module, and gives only its `#const` and `#show p/n.`
    pub(crate) fn new(
        sources: Vec<Source>,
        read: Reader,
        is_elsewhere: &dyn Fn(&Path) -> bool,
    ) -> Result<Bundle, Error> {
        let files = sources.into_iter().map(|source| File::parse(source, Parser::Abridging));
        Bundle::of_files(Parser::Abridging, files.collect::<Result<_, _>>()?, read, is_elsewhere)
    }

    /// The same for texts that are parsed already. The `parser` is for those that they include.
    pub(crate) fn of_files(
        parser: Parser,
        files: Vec<Arc<File>>,
        read: Reader,
        is_elsewhere: &dyn Fn(&Path) -> bool,
    ) -> Result<Bundle, Error> {
        let mut bundle = Bundle::default();
        let named = files.iter().filter_map(|file| Some((file.source.identity()?.to_path_buf(), file.source.viewer())));
        let mut seen: FxHashSet<(PathBuf, Option<usize>)> = named.collect();
        let mut frames: Vec<Frame> = files.into_iter().rev().map(|file| Frame::new(file, false)).collect();
        let mut part = Part::base();
        while let Some(frame) = frames.last_mut() {
            if frame.position == 0 && !frame.is_borrowed {
                bundle.files.push(frame.file.clone());
            }
            let (file, is_borrowed) = (frame.file.clone(), frame.is_borrowed);
            let (stretch, last) = frame.advance(&part);
            bundle.add(stretch, is_borrowed);
            match last.map(|last| (last.head, last.span)) {
                Some((Head::Directive(Directive::Program { name, parameters }), span)) => {
                    part = Part { name, parameters, start: span.start }
                }
                Some((Head::Directive(Directive::Include(name)), span)) => {
                    let path = find_included(&name, &file.source);
                    let identity = identity(&path);
                    if seen.insert((identity.clone(), file.source.viewer())) {
                        let source = read(&path, &file.source).map_err(|error| match error.place {
                            Some(_) => error,
                            None => error.at(file.source.place(span.start)),
                        })?;
                        frames.push(Frame::new(File::parse(source, parser)?, is_borrowed || is_elsewhere(&identity)));
                    }
                }
                // An included file starts in the part of its `#include`, and after any file comes `base`.
                _ => {
                    frames.pop();
                    part = Part::base();
                }
            }
        }
        Ok(bundle)
    }

    fn add(&mut self, stretch: Stretch, is_borrowed: bool) {
        for statement in stretch.statements() {
            match statement.directive() {
                Some(Directive::ShowNothing) => self.show.hides_rest = true,
                Some(Directive::Show(predicate)) => {
                    self.show.hides_rest = true;
                    self.show.predicates.push(Selector::Predicate(predicate.name.clone(), predicate.arity));
                }
                Some(Directive::Const { name, value, precedence }) => self.constants.push(Definition {
                    name: name.clone(),
                    value: value.clone(),
                    is_override: *precedence == Some(Precedence::Override),
                    written: Some((stretch.file.clone(), statement.span)),
                }),
                _ if is_borrowed => {}
                Some(Directive::Project(predicate)) => _ = self.reads.insert(predicate.clone()),
                _ => self.add_predicates(statement),
            }
        }
        if !is_borrowed {
            self.stretches.push(stretch);
        }
    }

    fn add_predicates(&mut self, statement: &Statement) {
        for mention in statement.mentions() {
            let predicates = match mention.usage {
                Usage::Defines => &mut self.defines,
                Usage::Declares => &mut self.externals,
                Usage::Reads(_) | Usage::Steers => &mut self.reads,
            };
            predicates.extend(mention.atom.predicates());
        }
    }

    /// Drops what only `#show term : body.` reads, for a module whose lists decide what is shown.
    pub(crate) fn ignore_shown_terms(&mut self) {
        let mut reads = IndexSet::new();
        for (_, statement) in self.statements() {
            match &statement.head {
                Head::Show(_) => {}
                Head::Directive(Directive::Project(predicate)) => _ = reads.insert(predicate.clone()),
                _ => reads.extend(statement.reads()),
            }
        }
        self.reads = reads;
    }

    /// The [`Stretch::statements`] with their files. `#include "file".` and `#program` are not among them.
    pub(crate) fn statements(&self) -> impl Iterator<Item = (&Arc<File>, &Statement)> {
        self.stretches
            .iter()
            .flat_map(|stretch| stretch.statements().iter().map(|statement| (&stretch.file, statement)))
    }

    /// Whether it has a rule or an `#external` for the predicate.
    pub(crate) fn gives(&self, predicate: &Predicate) -> bool {
        self.defines.contains(predicate) || self.externals.contains(predicate)
    }

    pub(crate) fn shows_terms(&self) -> bool {
        self.statements().any(|(_, statement)| matches!(statement.head, Head::Show(_)))
    }

    /// Where it first has a part other than `base`, or else asks for the incremental mode.
    pub(crate) fn first_multi_shot(&self) -> Option<crate::Place> {
        if let Some(stretch) = self.stretches.iter().find(|stretch| !stretch.part.is_base()) {
            return Some(stretch.file.source.place(stretch.part.start));
        }
        let is_incremental = |statement: &Statement| matches!(statement.directive(), Some(Directive::IncludeLibrary(name)) if name == "incmode");
        let (file, statement) = self.statements().find(|(_, statement)| is_incremental(statement))?;
        Some(file.source.place(statement.span.start))
    }

    /// Whether it has a term `@f(...)`, which a script evaluates.
    pub(crate) fn calls_functions(&self) -> bool {
        let is_call = |term: &Term| matches!(term.kind, elp_encoding::TermKind::Call(..));
        self.statements().any(|(_, statement)| statement.terms().into_iter().any(|term| term.contains(is_call)))
    }

    pub(crate) fn has_variables(&self) -> bool {
        let is_variable = |term: &Term| term.as_variable().is_some() || term.kind == elp_encoding::TermKind::Anonymous;
        self.statements().any(|(_, statement)| statement.terms().into_iter().any(|term| term.contains(is_variable)))
    }

    /// The first place at which one of the names stands as a term, outside the `#const` statements.
    pub(crate) fn first_use(&self, is_wanted: impl Fn(&str) -> bool) -> Option<(&str, crate::Place)> {
        for stretch in &self.stretches {
            for statement in stretch.all_statements().iter().filter(|statement| statement.directive().is_none()) {
                if let Some((name, term)) = statement.constants().into_iter().find(|(name, _)| is_wanted(name)) {
                    return Some((name, stretch.file.source.place(term.span.start)));
                }
            }
        }
        None
    }
}
