//! Ground text to programs, with no simplification.
//!
//! The pest grammar defines the language and is fed one statement at a time. Plain rules, the
//! bulk of any large file, take a shortcut that must agree with it.

mod error;
mod plain;
mod tree;

pub use error::{MAX_NESTING, ParseError, ParseErrorKind};
pub use tree::{parse_atom, parse_term};

use crate::lex::{self, Tokens};
use crate::symbols::BATCH;
use crate::{Origin, Program, Symbols};

/// Texts from this size on are read in two halves at once.
const PARALLEL_FROM: usize = 1 << 18;
/// Enough stack for terms nested [`MAX_NESTING`] deep.
const STACK: usize = 16 << 20;

/// Reads a ground program. Each rule's origin is its line.
pub fn parse_program(text: &str, symbols: &mut Symbols) -> Result<Program, ParseError> {
    parse_program_from(text, symbols, Origin(1))
}

/// Reads a ground program whose first line has the origin `first`.
pub fn parse_program_from(text: &str, symbols: &mut Symbols, first: Origin) -> Result<Program, ParseError> {
    program(text, symbols, first, false)
}

/// As [`parse_program_from`], but `#heuristic`, `#project` and `#edge` are not refused. Each becomes a
/// [`crate::Directive`] among the costs.
pub fn parse_program_with_directives(text: &str, symbols: &mut Symbols, first: Origin) -> Result<Program, ParseError> {
    program(text, symbols, first, true)
}

fn program(text: &str, symbols: &mut Symbols, first: Origin, directives: bool) -> Result<Program, ParseError> {
    let halves = if text.len() >= PARALLEL_FROM { in_halves(text, symbols, first, directives) } else { None };
    halves.map_or_else(|| statements(text, symbols, first, directives), Ok).map_err(|error| error.diagnosed(text))
}

/// Guesses that a period at a line's end closes a statement. If the guess is wrong, or the text
/// has an error, a half fails and the answer is `None`.
fn in_halves(text: &str, symbols: &mut Symbols, first: Origin, directives: bool) -> Option<Program> {
    let from = text.len() / 2;
    let cut = from + memchr::memmem::find(&text.as_bytes()[from..], b".\n")? + 2;
    let (front, back) = text.split_at(cut);
    let (front, back) = std::thread::scope(|scope| {
        let read_back = move || {
            let mut own = Symbols::new();
            let program = statements(back, &mut own, later(first, front.as_bytes()), directives);
            program.ok().map(|program| (program, own))
        };
        let worker = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, read_back);
        (
            statements(front, symbols, first, directives).ok(),
            worker.ok().and_then(|worker| worker.join().ok()).flatten(),
        )
    });
    let (mut program, (mut rest, own)) = (front?, back?);
    symbols.reserve(own.len());
    let (mut names, mut renamed) = (own.atoms().map(|atom| own.name(atom)), Vec::with_capacity(own.len()));
    while renamed.len() < own.len() {
        symbols.intern_all(&names.by_ref().take(BATCH).collect::<Vec<&str>>(), &mut renamed);
    }
    rest.rename(|atom| renamed[atom.index()]);
    program.append(rest);
    Some(program)
}

fn later(origin: Origin, passed: &[u8]) -> Origin {
    Origin(origin.0.saturating_add(memchr::memchr_iter(b'\n', passed).count() as u32))
}

fn statements(text: &str, symbols: &mut Symbols, first: Origin, directives: bool) -> Result<Program, ParseError> {
    let bytes = text.as_bytes();
    let mut program = Program::default();
    let mut shortcut = plain::Reader::default();
    let (mut at, mut counted, mut origin) = (0, 0, first);
    loop {
        at = lex::skip_blanks(bytes, at);
        if at == bytes.len() {
            shortcut.flush(symbols, &mut program.rules);
            return Ok(program);
        }
        // A statement that took the shortcut has no line end inside.
        origin = if at == counted + 1 && bytes[counted] == b'\n' {
            Origin(origin.0.saturating_add(1))
        } else {
            later(origin, &bytes[counted..at])
        };
        counted = at;
        let end = shortcut.rule(text, at, origin);
        if end.is_none() || shortcut.is_full() {
            shortcut.flush(symbols, &mut program.rules);
        }
        if let Some(end) = end {
            (at, counted) = (end, end);
        } else {
            let tokens = Tokens::new(text, at).statement();
            tree::statement(&tokens, origin, symbols, &mut program, directives)?;
            at = tokens.last().map_or(bytes.len(), |token| token.range().end);
        }
    }
}
