//! The files that were read, and the way back from a rule to its line.

use crate::decode::Source;
use crate::grounding::{Outline, Predicate};
use elp_syntax::lex::Tokens;
use elp_syntax::{Atom, Origin, Rule, Symbols, predicate};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Where a rule was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// For a rule that clingo grounded, the statement that it is most likely an instance of.
    pub statement: Option<String>,
}

#[derive(Debug)]
enum Span {
    /// A file that has one origin for each line.
    Lines(String),
    /// Files that were grounded together, whose rules all have one origin.
    Grounded(Vec<Source>, OnceLock<Vec<(Outline, Location)>>),
}

/// What a [`crate::Loader`] has read.
#[derive(Debug, Default)]
pub struct Sources {
    spans: Vec<(Origin, Span)>,
    last: u32,
    files: FxHashSet<PathBuf>,
}

impl Sources {
    fn add(&mut self, span: Span, origins: usize) -> Origin {
        let first = Origin(self.last.saturating_add(1));
        self.last = self.last.saturating_add(origins as u32);
        self.spans.push((first, span));
        first
    }

    /// The origin of the file's first line.
    pub(crate) fn add_lines(&mut self, source: &Source) -> Origin {
        self.add(Span::Lines(source.name.clone()), memchr::memchr_iter(b'\n', source.text.as_bytes()).count() + 1)
    }

    /// The origin of all rules grounded from these files.
    pub(crate) fn add_grounded(&mut self, sources: Vec<Source>) -> Origin {
        self.add(Span::Grounded(sources, OnceLock::new()), 1)
    }

    /// Whether clingo grounded any of the files, and so simplified its rules.
    pub fn has_grounded(&self) -> bool {
        self.spans.iter().any(|span| matches!(span.1, Span::Grounded(..)))
    }

    pub(crate) fn read(&mut self, path: &Path) -> Result<Source, crate::Error> {
        self.files.extend(path.canonicalize());
        Source::read(path)
    }

    pub(crate) fn was_read(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.files.contains(&path))
    }

    /// Where the rule came from. clingo does not tell, so for its rules this is the first statement
    /// that defines the head's predicate and reads the most predicates of the body.
    pub fn locate(&self, rule: &Rule, symbols: &Symbols) -> Option<Location> {
        let (first, span) = &self.spans[self.spans.partition_point(|span| span.0 <= rule.origin()).checked_sub(1)?];
        let (sources, statements) = match span {
            Span::Lines(file) => {
                return Some(Location {
                    file: file.clone(),
                    line: (rule.origin().0 - first.0) as usize + 1,
                    statement: None,
                });
            }
            Span::Grounded(sources, statements) => (sources, statements),
        };
        let predicates = |atoms: &mut dyn Iterator<Item = Atom>| -> FxHashSet<Predicate> {
            atoms
                .filter(|&atom| !symbols.is_helper(atom))
                .map(|atom| predicate(symbols.name(atom)))
                .map(|(name, arity)| (name.to_string(), arity))
                .collect()
        };
        let (head, body) = (predicates(&mut rule.head().iter().copied()), predicates(&mut rule.body_atoms()));
        let fit = |outline: &Outline| {
            let is_read = |wanted: &&Predicate| {
                outline.reads.contains(wanted) || rule.is_constraint() && outline.defines.contains(wanted)
            };
            (body.iter().filter(is_read).count(), rule.is_constraint() == outline.defines.is_empty())
        };
        let candidates = statements.get_or_init(|| sources.iter().flat_map(outlined).collect()).iter();
        let candidates = candidates.filter(|(outline, _)| head.iter().all(|wanted| outline.defines.contains(wanted)));
        candidates.rev().max_by_key(|(outline, _)| fit(outline)).map(|entry| entry.1.clone())
    }
}

fn outlined(source: &Source) -> impl Iterator<Item = (Outline, Location)> + '_ {
    let (mut line, mut counted) = (1, 0);
    Tokens::new(&source.text, 0).statements().map(move |tokens| {
        let (start, end) = (tokens[0].start, tokens[tokens.len() - 1].range().end);
        line += source.text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        let statement = source.text[start..end].split_whitespace().collect::<Vec<&str>>().join(" ");
        (Outline::new(&tokens), Location { file: source.name.clone(), line, statement: Some(statement) })
    })
}
