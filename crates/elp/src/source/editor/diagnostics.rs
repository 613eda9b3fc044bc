//! What is wrong in a file, or likely to be. Only what clingo would refuse is an error.

use super::Editor;
use super::reading::Read;
use super::relations::Relations;
use super::shelf::Document;
use crate::error::Result;
use crate::findings::{Evidence, SourceProblem};
use elp_encoding::{Lines, Predicate, Span};
use elp_io::browsing::{included_by, true_path};
use elp_refactor::index::{self, Occurrence, Use};
use indexmap::IndexSet;
use std::path::Path;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// clingo refuses the file.
    Error,
    /// clingo takes it, and it is likely not what was meant.
    Warning,
    /// It may be wrong on some instance.
    Doubt,
}

/// One finding in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Where it is.
    pub span: Span,
    /// How bad it is.
    pub severity: Severity,
    /// Its sort in a word, such as `unsafe`.
    pub code: &'static str,
    /// What is wrong, and what to do.
    pub message: String,
}

/// The word or the character at this byte.
fn word_at(text: &str, offset: usize) -> Span {
    let rest = &text[offset..];
    let word = rest.find(|one: char| !one.is_alphanumeric() && one != '_' && one != '#').unwrap_or(rest.len());
    Span::new(
        offset,
        offset + word.max(rest.chars().next().filter(|one| !one.is_whitespace()).map_or(0, char::len_utf8)),
    )
}

fn of_text(document: &Document) -> Vec<Diagnostic> {
    let (index, mut found) = (document.index(), Vec::new());
    let mut add = |span, severity, code, message| found.push(Diagnostic { span, severity, code, message });
    for error in &index.errors {
        add(
            word_at(&document.text, error.offset),
            Severity::Error,
            "syntax",
            format!("{}; {}", error.message, error.hint),
        );
    }
    for variable in index.encoding.statements().iter().flat_map(index::unsafe_variables) {
        add(
            variable.span,
            Severity::Error,
            "unsafe",
            format!("`{variable}` is unsafe; give it values in a positive literal"),
        );
    }
    for (name, span) in index.includes().filter(|(name, _)| included_by(&document.path, name).is_none()) {
        add(span, Severity::Warning, "include", format!("there is no `{name}` in this folder or any above it"));
    }
    found
}

/// The first statement that starts on a line, or else the start of that line.
fn statement_on(document: &Document, line: usize) -> Span {
    let lines = Lines::new(&document.text);
    let mut spans = document.index().encoding.statements().iter().map(|statement| statement.span);
    let start: usize = document.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    spans.find(|span| lines.number(span.start) == line).unwrap_or(Span::new(start, start))
}

fn of_problem(document: &Document, problem: &SourceProblem, is_listed_here: bool) -> Vec<Diagnostic> {
    let is_here = |evidence: &Evidence| {
        evidence.citation.location.clone().filter(|at| true_path(Path::new(&at.file)) == document.path)
    };
    let mut spans: IndexSet<Span> =
        problem.evidence.iter().filter_map(is_here).map(|at| statement_on(document, at.line)).collect();
    spans.extend((problem.evidence.is_empty() && is_listed_here).then(Span::default));
    let severity = if problem.certain { Severity::Warning } else { Severity::Doubt };
    let message = format!("{}; {}", problem.message, problem.hint);
    spans
        .into_iter()
        .map(|span| Diagnostic { span, severity, code: problem.kind.name(), message: message.clone() })
        .collect()
}

impl Editor {
    /// What `check` says of the manifest, as far as that is about this file. clingo is not asked to confirm anything.
    fn of_modules(&self, relations: &Relations, read: &Read) -> Result<Vec<Diagnostic>> {
        let own = &relations.own;
        let workspace = match &read.workspace {
            Ok(workspace) => workspace,
            Err(_) if relations.members.values().any(|member| !member.index().errors.is_empty()) => {
                return Ok(Vec::new());
            }
            Err(error) => {
                let message = format!("{} cannot be read: {error}; {}", relations.top.name(), error.hint());
                return Ok(vec![Diagnostic {
                    span: Span::default(),
                    severity: Severity::Warning,
                    code: "manifest",
                    message,
                }]);
            }
        };
        let checked = self.quiet_workbench_for(relations).call(|_| Ok(workspace.checked(&workspace.findings())))?;
        let has_file = |files: &[usize]| {
            files.iter().any(|&at| workspace.project.files[at].path().is_some_and(|path| true_path(path) == own.path))
        };
        let is_listed_here = |problem: &SourceProblem| {
            workspace
                .project
                .modules
                .iter()
                .any(|module| problem.modules.contains(&module.name) && has_file(&module.files))
        };
        Ok(checked.problems.iter().flat_map(|problem| of_problem(own, problem, is_listed_here(problem))).collect())
    }

    /// The predicates that nothing gives, and that look like one which has rules. One that is read in several
    /// statements is taken for an input, since a slip is seldom repeated.
    fn of_names(&self, relations: &Relations, read: Option<&Read>) -> Vec<Diagnostic> {
        let occurrences = || relations.documents().flat_map(|document| &document.index().occurrences);
        let given: IndexSet<&Predicate> =
            occurrences().filter(|one| one.usage != Use::Reads).map(|one| &one.predicate).collect();
        let is_listed = |predicate: &Predicate| {
            read.is_some_and(|read| {
                let names = read.names_of(&relations.own, predicate);
                let Ok(workspace) = &read.workspace else { return true };
                let mut modules = workspace.codebase.modules.iter();
                modules.any(|module| !module.inputs.is_disjoint(&names) || !module.outputs.is_disjoint(&names))
            })
        };
        let is_given_far_away = |predicate: &Predicate| {
            let gives = |one: &Occurrence| one.usage != Use::Reads && one.predicate == *predicate;
            let documents = self.shelf.all().into_iter();
            documents
                .filter(|one| one.text.contains(&predicate.name))
                .any(|one| one.index().occurrences.iter().any(gives))
        };
        let is_read_once = |predicate: &Predicate| {
            let readers = |document: &Document| -> IndexSet<usize> {
                document
                    .index()
                    .occurrences
                    .iter()
                    .filter(|one| one.predicate == *predicate)
                    .map(|one| one.statement)
                    .collect()
            };
            relations.documents().map(|document| readers(document).len()).sum::<usize>() == 1
        };
        let mut found = Vec::new();
        for one in relations.own.index().occurrences.iter().filter(|one| !given.contains(&one.predicate)) {
            let predicate = &one.predicate;
            let Some(meant) = given.iter().find(|other| index::is_alike(predicate, other)) else { continue };
            if is_read_once(predicate)
                && !relations.own.index().may_hide(predicate)
                && !is_listed(predicate)
                && !is_given_far_away(predicate)
            {
                let message = format!(
                    "`{predicate}` is never defined; did you mean `{meant}`? If it is an input, write `#defined {predicate}.`"
                );
                found.push(Diagnostic { span: one.name, severity: Severity::Warning, code: "undefined", message });
            }
        }
        found
    }

    /// The findings in one file, in its order.
    pub fn diagnostics(&self, path: &Path) -> Result<Vec<Diagnostic>> {
        let Some(relations) = self.shelf.relations(path).filter(|one| !one.own.is_json()) else {
            return Ok(Vec::new());
        };
        let (mut found, read) = (of_text(&relations.own), self.read_if_listed(&relations)?);
        found.extend(self.of_names(&relations, read.as_deref()));
        if let Some(read) = &read {
            found.extend(self.of_modules(&relations, read)?);
        }
        found.sort_by_key(|one| one.span);
        Ok(found)
    }
}
