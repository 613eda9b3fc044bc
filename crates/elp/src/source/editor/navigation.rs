//! Finding predicates: where they are defined and used, those of a file, and those that fit at the cursor.

use super::Editor;
use super::relations::Relations;
use super::shelf::Document;
use crate::error::Result;
use elp_encoding::{Directive, Predicate, Span};
use elp_refactor::index::{Occurrence, Use};
use indexmap::{IndexMap, IndexSet};
use std::path::Path;
use std::sync::Arc;

/// A search by name gives at most this many symbols.
const MOST_SYMBOLS: usize = 500;

/// Some bytes of a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spot {
    /// The document.
    pub document: Arc<Document>,
    /// The bytes.
    pub span: Span,
}

/// What a [`Symbol`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// A predicate that is defined or declared.
    Predicate,
    /// A `#const`.
    Constant,
    /// A `#program` part.
    Part,
}

/// Something that a file gives a name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// Such as `works/2`.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// Its name in its first statement.
    pub spot: Spot,
    /// That statement.
    pub statement: Span,
}

/// A predicate that may be typed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// Its name.
    pub name: String,
    /// A word for each argument, from its first rule.
    pub arguments: Vec<String>,
    /// The comment at that rule.
    pub comment: Option<String>,
}

fn symbols_of(document: &Arc<Document>) -> Vec<Symbol> {
    let (index, mut symbols) = (document.index(), IndexMap::new());
    let mut add = |name: String, kind: SymbolKind, span: Span, statement: Span| {
        let spot = Spot { document: document.clone(), span };
        symbols.entry((name.clone(), kind == SymbolKind::Part)).or_insert(Symbol { name, kind, spot, statement });
    };
    for one in index.occurrences.iter().filter(|one| one.usage != Use::Reads) {
        add(one.predicate.to_string(), SymbolKind::Predicate, one.name, index.statement_of(one).span);
    }
    for statement in index.encoding.statements() {
        let (name, kind) = match statement.directive() {
            Some(Directive::Const { name, .. }) => (name, SymbolKind::Constant),
            Some(Directive::Program { name, .. }) => (name, SymbolKind::Part),
            _ => continue,
        };
        add(
            name.clone(),
            kind,
            index.encoding.place_of_name(name, statement.span).unwrap_or(statement.span),
            statement.span,
        );
    }
    symbols.sort_by(|_, one, _, other| one.spot.span.cmp(&other.spot.span));
    symbols.into_values().collect()
}

fn completion(document: &Document, occurrence: &Occurrence) -> Completion {
    let (index, Predicate { name, arity }) = (document.index(), &occurrence.predicate);
    let atoms = index.statement_of(occurrence).mentions().into_iter().map(|mention| mention.atom);
    let written =
        atoms.filter(|atom| atom.span == occurrence.atom).flat_map(|atom| &atom.pool).find(|list| list.len() == *arity);
    let word =
        |at: usize| written.and_then(|list| list[at].as_variable()).map_or(format!("X{}", at + 1), str::to_string);
    let comment = (occurrence.usage != Use::Reads).then(|| index.comment_on(occurrence)).flatten();
    Completion { name: name.clone(), arguments: (0..*arity).map(word).collect(), comment }
}

impl Editor {
    /// Every place of the predicate that is written so in the file, whatever other modules call it.
    pub(super) fn occurrences(
        &self,
        relations: &Relations,
        written: &Predicate,
    ) -> Result<Vec<(Arc<Document>, Occurrence)>> {
        let read = self.read_if_listed(relations)?;
        let names_of = |document: &Document, predicate: &Predicate| match &read {
            Some(read) => read.names_of(document, predicate),
            None => IndexSet::from([predicate.clone()]),
        };
        let (wanted, mut found) = (names_of(&relations.own, written), Vec::new());
        for document in relations.documents() {
            let mut verdicts: IndexMap<&Predicate, bool> = IndexMap::new();
            for one in document.index().occurrences.iter().filter(|one| one.predicate.arity == written.arity) {
                if *verdicts
                    .entry(&one.predicate)
                    .or_insert_with(|| !names_of(document, &one.predicate).is_disjoint(&wanted))
                {
                    found.push((document.clone(), one.clone()));
                }
            }
        }
        Ok(found)
    }

    fn spots(&self, path: &Path, offset: usize, is_wanted: impl Fn(Use) -> bool) -> Result<Vec<Spot>> {
        let Some(relations) = self.shelf.relations(path) else { return Ok(Vec::new()) };
        let Some(here) = relations.own.index().at(offset) else { return Ok(Vec::new()) };
        let found = self.occurrences(&relations, &here.predicate)?.into_iter().filter(|(_, one)| is_wanted(one.usage));
        Ok(found.map(|(document, one)| Spot { document, span: one.name }).collect())
    }

    /// The heads and the declarations of the predicate at this byte. For an `#include`, it is the start of its file.
    pub fn definitions(&self, path: &Path, offset: usize) -> Result<Vec<Spot>> {
        let included = self.shelf.get(path).and_then(|own| {
            let (name, _) = own.index().includes().find(|(_, span)| span.range().contains(&offset))?;
            self.shelf.get(&elp_io::browsing::included_by(path, name)?.0)
        });
        match included {
            Some(document) => Ok(vec![Spot { document, span: Span::default() }]),
            None => self.spots(path, offset, |usage| usage != Use::Reads),
        }
    }

    /// The places that read the predicate at this byte, and if asked those that define it.
    pub fn references(&self, path: &Path, offset: usize, with_definitions: bool) -> Result<Vec<Spot>> {
        self.spots(path, offset, |usage| with_definitions || usage == Use::Reads)
    }

    /// The predicates, constants and parts of one file, in its order.
    pub fn symbols(&self, path: &Path) -> Vec<Symbol> {
        self.shelf.get(path).map_or(Vec::new(), |document| symbols_of(&document))
    }

    /// The symbols of all files whose names contain the text.
    pub fn search(&self, text: &str) -> Vec<Symbol> {
        let (documents, wanted) = (self.shelf.all(), text.to_lowercase());
        let symbols = documents.iter().take_while(|_| self.workbench.cancel.stopped().is_none()).flat_map(symbols_of);
        symbols.filter(|symbol| symbol.name.to_lowercase().contains(&wanted)).take(MOST_SYMBOLS).collect()
    }

    /// The predicates that the file can name. There is none in a comment or a script.
    pub fn completions(&self, path: &Path, offset: usize) -> Result<Vec<Completion>> {
        let Some(relations) = self.shelf.relations(path).filter(|one| !one.own.index().is_prose(offset)) else {
            return Ok(Vec::new());
        };
        let read = self.read_if_listed(&relations)?;
        let mut first: IndexMap<Predicate, (&Arc<Document>, &Occurrence)> = IndexMap::new();
        for document in relations.documents() {
            let is_own = document.path == path;
            let is_being_typed = |one: &&Occurrence| is_own && one.name.start <= offset && offset <= one.name.end;
            for one in document.index().occurrences.iter().filter(|one| !is_being_typed(one)) {
                let names = read.as_ref().filter(|_| !is_own).map(|read| read.names_of(document, &one.predicate));
                for name in names.unwrap_or_else(|| IndexSet::from([one.predicate.clone()])) {
                    let best = first.entry(name).or_insert((document, one));
                    if one.usage < best.1.usage {
                        *best = (document, one);
                    }
                }
            }
        }
        Ok(first
            .into_iter()
            .map(|(predicate, (document, one))| Completion { name: predicate.name, ..completion(document, one) })
            .collect())
    }
}
