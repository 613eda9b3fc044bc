//! All modules as one text that plain clingo runs.
//!
//! The files follow each other as they are, with each `#include` replaced by its file. What clingo takes only once
//! is written once: a constant, a script, a theory and a library. The modules have their names in the system already,
//! so nothing is renamed here.

use crate::codebase::{Codebase, Module};
use crate::file::{Part, Position};
use crate::naming::hides_atoms;
use elp_encoding::{Directive, Edits, Encoding, Head, Precedence, Span, Statement, Term};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the text needs besides the codebase.
pub struct Surroundings<'a> {
    /// The tree of each file. One that several modules have is here even if the codebase has none.
    pub trees: Vec<&'a Encoding>,
    /// The file that each `#include` names, by the file and the offset of that statement.
    pub includes: &'a FxHashMap<(usize, usize), usize>,
    /// The constants of the manifests and of the user.
    pub given: IndexMap<String, Term>,
    /// The constants that the data defines.
    pub of_data: IndexSet<String>,
    /// The statements that show the outputs, for where no file says what is shown.
    pub shows: Vec<Statement>,
}

struct Writer<'a> {
    around: &'a Surroundings<'a>,
    text: String,
    part: Part,
    /// The files that are written, and those that the present module has asked for.
    written: FxHashSet<usize>,
    asked_for: FxHashSet<usize>,
    directives: FxHashSet<&'a Directive>,
    /// For each constant whose value is settled by rank, the `#const` that stays.
    winners: FxHashMap<&'a str, Position>,
}

fn directive(directive: Directive) -> Statement {
    Statement::new(Head::Directive(directive), Vec::new())
}

impl Surroundings<'_> {
    fn definition(&self, name: &str) -> Option<Statement> {
        let precedence = self.of_data.contains(name).then_some(Precedence::Override);
        Some(directive(Directive::Const { name: name.to_string(), value: self.given.get(name)?.clone(), precedence }))
    }
}

impl<'a> Writer<'a> {
    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches([' ', '\t']).len());
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    fn end_paragraph(&mut self) {
        self.text.truncate(self.text.trim_end().len());
        self.text.push_str(if self.text.is_empty() { "" } else { "\n\n" });
    }

    fn return_to_base(&mut self) {
        self.end_line();
        if !std::mem::take(&mut self.part).is_base() {
            self.text.push_str("\n#program base.\n");
        }
    }

    /// Copies a span, with `;` for each `v` of DLV.
    fn copy(&mut self, tree: &Encoding, mut span: Span) {
        let letters = tree.dlv_disjunctions();
        for letter in &letters[letters.partition_point(|letter| letter.start < span.start)..] {
            if letter.end > span.end {
                break;
            }
            self.text.extend([tree.slice(Span::new(span.start, letter.start)), ";"]);
            span.start = letter.end;
        }
        self.text.push_str(tree.slice(span));
    }

    /// What stands in the place of a directive, unless it stays as it is.
    fn successor(&mut self, own: &'a Directive, place: Position) -> Option<Option<Statement>> {
        match own {
            Directive::Const { name, .. } if self.winners.contains_key(name.as_str()) => {
                let is_winner = self.winners[name.as_str()] == place;
                let given = self.around.definition(name).filter(|given| given.directive() != Some(own));
                if is_winner { given.map(Some) } else { Some(None) }
            }
            Directive::Const { .. }
            | Directive::Script { .. }
            | Directive::Theory { .. }
            | Directive::IncludeLibrary(_) => (!self.directives.insert(own)).then_some(None),
            Directive::Include(_) => Some(None),
            Directive::Program { name, parameters } => {
                self.part = Part { name: name.clone(), parameters: parameters.clone() };
                None
            }
            _ => None,
        }
    }

    fn file(&mut self, file: usize, module: &Module) {
        let is_own = module.files.contains(&file) || module.included.contains(&file);
        if !is_own || !self.written.insert(file) {
            return self.return_to_base();
        }
        let (tree, mut copied) = (self.around.trees[file], 0);
        for statement in tree.statements() {
            let (span, offset) = (statement.span, statement.span.start);
            let Some(successor) = statement.directive().and_then(|own| self.successor(own, Position { file, offset }))
            else {
                continue;
            };
            self.copy(tree, Span::new(copied, span.start));
            for &comment in tree.comments_in(span) {
                self.text.extend([tree.slice(comment), "\n"]);
            }
            let leaves_line_empty = successor.is_none() && (self.text.is_empty() || self.text.ends_with('\n'));
            copied = span.end + usize::from(leaves_line_empty && tree.text()[span.end..].starts_with('\n'));
            self.text.extend(successor.map(|new| new.to_string()));
            if let Some(&included) = self.around.includes.get(&(file, offset)).filter(|&&at| self.asked_for.insert(at))
            {
                self.end_line();
                self.file(included, module);
            }
        }
        self.copy(tree, Span::new(copied, tree.text().len()));
        self.return_to_base();
    }
}

/// One file of the join, in which each statement is on the line that it has in the file.
pub struct Piece {
    /// The file's position.
    pub file: usize,
    /// The part that it starts in.
    pub part: Part,
    /// Its text, with no `#include` of a file.
    pub text: String,
    /// Whether it differs from the file by more than that.
    pub is_edited: bool,
}

impl Writer<'_> {
    /// Adds the file, and then those that it includes.
    fn pieces(&mut self, file: usize, module: &Module, pieces: &mut Vec<Piece>) {
        let is_own = module.files.contains(&file) || module.included.contains(&file);
        if is_own && self.written.insert(file) {
            let (tree, at, mut edits) = (self.around.trees[file], pieces.len(), Edits::default());
            let is_edited = !tree.dlv_disjunctions().is_empty();
            pieces.push(Piece { file, part: self.part.clone(), text: String::new(), is_edited });
            tree.dlv_disjunctions().iter().for_each(|&letter| edits.replace(letter, ";"));
            for statement in tree.statements() {
                let (Some(own), offset) = (statement.directive(), statement.span.start) else { continue };
                let Some(successor) = self.successor(own, Position { file, offset }) else { continue };
                let mut text = successor.map_or(String::new(), |new| new.to_string());
                pieces[at].is_edited |= !matches!(own, Directive::Include(_));
                if let Some(&included) =
                    self.around.includes.get(&(file, offset)).filter(|&&at| self.asked_for.insert(at))
                {
                    self.pieces(included, module, pieces);
                    text = "#program base.".to_string();
                }
                edits.replace(statement.span, text + &"\n".repeat(tree.slice(statement.span).matches('\n').count()));
            }
            pieces[at].text = edits.apply(tree.text());
        }
        self.part = Part::default();
    }
}

/// The first `#const` of each constant that is given a value, and the first with `[override]` of any other.
fn winners<'a>(codebase: &Codebase, around: &'a Surroundings) -> FxHashMap<&'a str, Position> {
    let mut winners = FxHashMap::default();
    for &file in codebase.modules.iter().flat_map(|module| module.files.iter().chain(&module.included)) {
        for statement in around.trees[file].statements() {
            if let Some(Directive::Const { name, precedence, .. }) = statement.directive()
                && (around.given.contains_key(name) || *precedence == Some(Precedence::Override))
            {
                winners.entry(name.as_str()).or_insert(Position { file, offset: statement.span.start });
            }
        }
    }
    winners
}

impl<'a> Writer<'a> {
    /// It starts with the constants that are given a value and have no `#const`.
    fn new(codebase: &Codebase, around: &'a Surroundings<'a>) -> Writer<'a> {
        let winners = winners(codebase, around);
        let undeclared = around.given.keys().filter(|name| !winners.contains_key(name.as_str()));
        let text = undeclared.filter_map(|name| around.definition(name)).map(|one| format!("{one}\n")).collect();
        let (part, written, asked_for, directives) = Default::default();
        Writer { around, text, part, written, asked_for, directives, winners }
    }

    /// Ends with the statements that show the outputs, unless a file says what is shown.
    fn finish(mut self) -> String {
        let says_what_is_shown =
            self.written.iter().any(|&file| self.around.trees[file].statements().iter().any(hides_atoms));
        self.end_paragraph();
        self.text.extend(self.around.shows.iter().filter(|_| !says_what_is_shown).map(|show| format!("{show}\n")));
        self.text.truncate(self.text.trim_end().len());
        self.end_line();
        self.text
    }
}

/// The same statements as [`join`] gives, file by file, and the text of those that are in no file.
pub fn join_in_pieces(codebase: &Codebase, around: &Surroundings) -> (Vec<Piece>, String) {
    let (mut writer, mut pieces) = (Writer::new(codebase, around), Vec::new());
    for module in &codebase.modules {
        writer.asked_for = module.files.iter().copied().collect();
        module.files.iter().for_each(|&file| writer.pieces(file, module, &mut pieces));
    }
    (pieces, writer.finish())
}

/// The text. Each of several modules stands under a comment with its name.
pub fn join(codebase: &Codebase, around: &Surroundings) -> String {
    let mut writer = Writer::new(codebase, around);
    for module in &codebase.modules {
        writer.end_paragraph();
        if codebase.modules.len() > 1 {
            writer.text.push_str(&format!("% ===== {} =====\n", module.name));
        }
        writer.asked_for = module.files.iter().copied().collect();
        for (at, &file) in module.files.iter().enumerate() {
            if at > 0 {
                writer.end_paragraph();
            }
            writer.file(file, module);
        }
    }
    writer.finish()
}
