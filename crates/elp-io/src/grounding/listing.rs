//! The one text that clingo gets, and the way back from its lines to the files.

use super::bundle::{Bundle, Definition};
use super::file::File;
use super::printing;
use crate::Place;
use elp_encoding::{Directive, Span, Statement};
use std::fmt::{self, Write};
use std::sync::Arc;

#[derive(Debug, Default)]
pub(crate) struct Listing {
    text: String,
    pieces: Vec<Piece>,
    scripts: Vec<Script>,
}

/// A `#script` of the user's.
#[derive(Debug)]
pub(super) struct Script {
    /// The line of the listing at which it starts, from 1.
    pub(super) line: usize,
    pub(super) code: String,
}

/// A piece of the listing that stands for a span of a file.
#[derive(Debug)]
struct Piece {
    listed: Span,
    file: Arc<File>,
    start: usize,
    /// Whether each byte is where it is in the file.
    is_copy: bool,
}

/// Text that stands for no file.
impl Write for Listing {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.write_str(text)
    }
}

fn is_script(statement: &Statement) -> bool {
    matches!(statement.directive(), Some(Directive::Script { .. }))
}

impl Listing {
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn scripts(&self) -> &[Script] {
        &self.scripts
    }

    /// Adds the statements of the bundle. `rewrite` may add others in the place of one, and says
    /// whether the statement is to stay.
    pub(crate) fn add_bundle(
        &mut self,
        bundle: &Bundle,
        mut rewrite: impl FnMut(&Statement, &mut Vec<Statement>) -> bool,
    ) {
        let mut added = Vec::new();
        for stretch in &bundle.stretches {
            let mut copied = stretch.span.start;
            for statement in stretch.statements() {
                let stays = rewrite(statement, &mut added);
                if stays && is_script(statement) {
                    self.copy(&stretch.file, Span::new(copied, statement.span.start));
                    self.add_script(&stretch.file, statement);
                    copied = statement.span.end;
                    continue;
                }
                if stays && added.is_empty() {
                    continue;
                }
                self.copy(
                    &stretch.file,
                    Span::new(copied, if stays { statement.span.end } else { statement.span.start }),
                );
                copied = statement.span.end;
                for new in added.drain(..) {
                    self.print(&stretch.file, statement.span, new);
                }
            }
            self.copy(&stretch.file, Span::new(copied, stretch.span.end));
        }
    }

    /// Adds a span of whole statements of the file.
    pub(crate) fn copy(&mut self, file: &Arc<File>, span: Span) {
        let from = self.text.len();
        file.copy(span, &mut self.text);
        self.end_piece(from, file, span, true);
    }

    /// Adds a statement that stands for this span of the file.
    pub(crate) fn print(&mut self, file: &Arc<File>, span: Span, statement: impl fmt::Display) {
        let from = self.text.len();
        _ = write!(self.text, "{statement}");
        self.end_piece(from, file, span, false);
    }

    fn end_piece(&mut self, from: usize, file: &Arc<File>, span: Span, is_copy: bool) {
        self.text.push('\n');
        let listed = Span::new(from, self.text.len());
        self.pieces.push(Piece { listed, file: file.clone(), start: span.start, is_copy });
    }

    /// Adds the bundle's scripts, if it has a term that they evaluate.
    pub(crate) fn add_called_scripts(&mut self, bundle: &Bundle) {
        for (file, script) in
            bundle.statements().filter(|(_, statement)| is_script(statement) && bundle.calls_functions())
        {
            self.add_script(file, script);
        }
    }

    fn add_script(&mut self, file: &Arc<File>, script: &Statement) {
        let Some(Directive::Script { language, code }) = script.directive() else { return };
        if let Some(prelude) = printing::prelude(language) {
            self.print(file, script.span, prelude);
        }
        let line = memchr::memchr_iter(b'\n', self.text.as_bytes()).count() + 1;
        self.scripts.push(Script { line, code: code.clone() });
        self.copy(file, script.span);
    }

    /// Adds a `#const` for each.
    pub(crate) fn add_constants(&mut self, definitions: &[Definition]) {
        for Definition { name, value, written, .. } in definitions {
            let statement = format!("#const {name} = {value}.");
            match written {
                Some((file, span)) => self.print(file, *span, statement),
                None => self.text.extend([&statement, "\n"]),
            }
        }
    }

    /// The place in a file of the first word in a line of the listing, from 1.
    pub(super) fn place_of_line(&self, line: usize) -> Option<Place> {
        let text = self.text.lines().nth(line.checked_sub(1)?)?;
        self.place(line, text.len() - text.trim_ascii_start().len() + 1)
    }

    /// The place in a file of a line of the listing and a byte within it, both from 1.
    pub(super) fn place(&self, line: usize, byte: usize) -> Option<Place> {
        let mut line_starts =
            std::iter::once(0).chain(memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1));
        let offset = line_starts.nth(line.checked_sub(1)?)? + byte.saturating_sub(1);
        let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.listed.end <= offset))?;
        let within = offset.checked_sub(piece.listed.start)?;
        Some(piece.file.source.place(if piece.is_copy { piece.start + within } else { piece.start }))
    }
}
