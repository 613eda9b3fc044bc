//! The files that were read, and the way back from a rule to its line.

use crate::decode::Source;
use crate::grounding::Stretch;
use crate::mirror::Mirror;
use crate::{Location, Unsaved};
use elp_encoding::{Head, Predicate};
use elp_syntax::{Atom, Origin, Rule, Symbols, predicate};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

#[derive(Debug, serde::Serialize, serde::Deserialize)]
enum Span {
    /// A file that has one origin for each line.
    Lines(String),
    /// Statements that were grounded together, whose rules all have one origin.
    Grounded(Grounded),
    /// One statement with variables.
    Statement(Location),
}

/// Statements, which are outlined when the first of their rules is looked for. Only the outlines are saved.
#[derive(Debug)]
struct Grounded(Vec<Stretch>, OnceLock<Vec<Outline>>);

impl Grounded {
    fn outlines(&self) -> &[Outline] {
        self.1.get_or_init(|| outlined(&self.0))
    }
}

impl serde::Serialize for Grounded {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.outlines())
    }
}

impl<'de> serde::Deserialize<'de> for Grounded {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Grounded, D::Error> {
        Vec::<Outline>::deserialize(deserializer).map(|outlines| Grounded(Vec::new(), outlines.into()))
    }
}

/// What a statement has in common with its ground instances.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
struct Outline {
    defines: IndexSet<Predicate>,
    reads: IndexSet<Predicate>,
    is_cost: bool,
    location: Location,
}

/// What a [`crate::Loader`] has read.
#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Sources {
    spans: Vec<(Origin, Span)>,
    last: u32,
    has_numbered: bool,
    files: FxHashSet<PathBuf>,
    /// The origins that stand for calls of `ground`.
    calls: FxHashSet<Origin>,
    /// Set if the files are those of an earlier version.
    #[serde(skip)]
    pub(crate) mirror: Option<Mirror>,
    #[serde(skip)]
    pub(crate) unsaved: Unsaved,
    /// The files beside which a change in place had been cut short, and was undone before they were read.
    rolled_back: Vec<PathBuf>,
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

    /// The origin of all rules grounded from these statements.
    pub(crate) fn add_grounded(&mut self, stretches: Vec<Stretch>) -> Origin {
        self.add(Span::Grounded(Grounded(stretches, OnceLock::new())), 1)
    }

    /// The origin of the first line of a file in aspif or smodels.
    pub(crate) fn add_numbered(&mut self, source: &Source) -> Origin {
        self.has_numbered = true;
        self.add_lines(source)
    }

    /// Whether any file was in aspif or smodels, which name only the atoms that are shown.
    pub fn has_numbered(&self) -> bool {
        self.has_numbered
    }

    /// The origin of the first of several calls of `ground`, each with its statements. The others follow.
    pub(crate) fn add_calls(&mut self, calls: impl Iterator<Item = Vec<Stretch>>) -> Origin {
        let origins: Vec<Origin> = calls.map(|stretches| self.add_grounded(stretches)).collect();
        self.calls.extend(&origins);
        origins[0]
    }

    pub(crate) fn is_call(&self, origin: Origin) -> bool {
        self.calls.contains(&origin)
    }

    /// Whether a rule of this origin only stands in for a statement, of which clingo left no ground rule.
    pub fn is_statement(&self, origin: Origin) -> bool {
        self.spans
            .binary_search_by_key(&origin, |span| span.0)
            .is_ok_and(|at| matches!(self.spans[at].1, Span::Statement(_)))
    }

    pub(crate) fn add_statement(&mut self, location: Location) -> Origin {
        self.add(Span::Statement(location), 1)
    }

    /// Whether clingo grounded any of the files, and so simplified its rules.
    pub fn has_grounded(&self) -> bool {
        self.spans.iter().any(|span| matches!(span.1, Span::Grounded(..)))
    }

    pub(crate) fn read(&mut self, path: &Path) -> Result<Source, crate::Error> {
        if path != Path::new("-") && crate::in_place::roll_back_beside(&crate::decode::identity(path))? {
            self.rolled_back.push(path.to_path_buf());
        }
        let mut source = self.unsaved.read(path)?;
        if let Some(mirror) = &self.mirror {
            mirror.adopt(&mut source);
        }
        self.files.extend(source.identity().map(Path::to_path_buf));
        Ok(source)
    }

    /// An included file has the names of the one that includes it.
    pub(crate) fn read_included(&mut self, path: &Path, includer: &Source) -> Result<Source, crate::Error> {
        let mut source = self.read(path)?;
        if let Some(view) = &includer.view {
            source.rename(&view.renaming)?;
        }
        Ok(source)
    }

    /// The warnings that reading has given since they were last taken.
    pub fn take_warnings(&mut self) -> Vec<String> {
        let warning = |path: PathBuf| {
            format!(
                "a change of the files beside {} had been cut short; they are as they were before it",
                path.display()
            )
        };
        self.rolled_back.drain(..).map(warning).collect()
    }

    pub(crate) fn was_read(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.files.contains(&path))
    }

    /// Where the rule came from. clingo does not tell, so for its rules this is the first statement
    /// that defines the head's predicate and reads the most predicates of the body.
    pub fn locate(&self, rule: &Rule, symbols: &Symbols) -> Option<Location> {
        self.locate_among(rule, symbols, |_| true)
    }

    /// The same for the body of a cost.
    pub fn locate_cost(&self, body: &Rule, symbols: &Symbols) -> Option<Location> {
        self.locate_among(body, symbols, |outline| outline.is_cost)
    }

    fn locate_among(&self, rule: &Rule, symbols: &Symbols, is_candidate: fn(&Outline) -> bool) -> Option<Location> {
        let (first, span) = &self.spans[self.spans.partition_point(|span| span.0 <= rule.origin()).checked_sub(1)?];
        let outlines = match span {
            Span::Lines(file) => {
                let line = (rule.origin().0 - first.0) as usize + 1;
                return Some(Location { file: file.clone(), line, statement: None });
            }
            Span::Statement(location) => return Some(location.clone()),
            Span::Grounded(grounded) => grounded.outlines(),
        };
        let head = predicates(rule.head().iter().copied(), symbols);
        let body = predicates(rule.body_atoms(), symbols);
        let fit = |outline: &&Outline| {
            let is_read = |wanted: &&Predicate| {
                outline.reads.contains(*wanted) || rule.is_constraint() && outline.defines.contains(*wanted)
            };
            (body.iter().filter(is_read).count(), rule.is_constraint() == outline.defines.is_empty())
        };
        let candidates = outlines.iter().filter(|outline| head.iter().all(|wanted| outline.defines.contains(wanted)));
        candidates.filter(|outline| is_candidate(outline)).rev().max_by_key(fit).map(|outline| outline.location.clone())
    }
}

fn predicates(atoms: impl Iterator<Item = Atom>, symbols: &Symbols) -> FxHashSet<Predicate> {
    let named = atoms.filter(|&atom| !symbols.is_helper(atom)).map(|atom| predicate(symbols.name(atom)));
    named.map(|(name, arity)| Predicate::new(name, arity)).collect()
}

fn outlined(stretches: &[Stretch]) -> Vec<Outline> {
    let mut outlines = Vec::new();
    for stretch in stretches {
        for statement in stretch.statements().iter().filter(|statement| statement.directive().is_none()) {
            let mut defines = statement.defines();
            defines.extend(matches!(statement.head, Head::Show(_)).then(|| Predicate::new("__show", 1)));
            let is_cost = matches!(statement.head, Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_));
            let location = stretch.file.location(statement);
            outlines.push(Outline { defines, reads: statement.reads(), is_cost, location });
        }
    }
    outlines
}
