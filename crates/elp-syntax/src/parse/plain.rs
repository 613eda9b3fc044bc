//! The shortcut past the grammar: a rule on one line, without aggregates, whose atoms are in
//! normal spelling and have no strings or tuples. For anything else it gives up, having changed nothing.

use crate::lex::is_word;
use crate::symbols::BATCH;
use crate::{Atom, Literal, Origin, Rule, Sign, Symbols};
use std::ops::Range;

/// Any number of this many digits fits in clingo's 32 bits.
const SAFE_DIGITS: usize = 9;
/// Deeper terms are left to the grammar, which knows the limit on nesting.
const SAFE_DEPTH: usize = 8;

/// Holds rules back, so that their names are looked up together.
#[derive(Default)]
pub(super) struct Reader<'a> {
    /// The atoms of the waiting rules, each rule's head first, and the sign of each.
    names: Vec<&'a str>,
    signs: Vec<Sign>,
    waiting: Vec<Waiting>,
    atoms: Vec<Atom>,
}

/// A rule as positions in [`Reader::names`].
struct Waiting {
    head: Range<usize>,
    end: usize,
    is_choice: bool,
    origin: Origin,
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    fn eat_all(&mut self, text: &[u8]) -> bool {
        let found = self.bytes[self.at..].starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn spaces(&mut self) {
        while self.eat(b' ') {}
    }

    fn name(&mut self) -> Option<()> {
        let start = self.at;
        while self.eat(b'_') {}
        self.peek().is_ascii_lowercase().then_some(())?;
        while is_word(self.peek()) {
            self.at += 1;
        }
        (&self.bytes[start..self.at] != b"not").then_some(())
    }

    /// A name and its arguments, if it has any.
    fn function(&mut self, depth: usize) -> Option<()> {
        self.name()?;
        if self.eat(b'(') {
            (depth < SAFE_DEPTH).then_some(())?;
            self.argument(depth + 1)?;
            while self.eat(b',') {
                self.argument(depth + 1)?;
            }
            self.eat(b')').then_some(())?;
        }
        Some(())
    }

    fn argument(&mut self, depth: usize) -> Option<()> {
        if self.eat(b'0') {
            return Some(());
        }
        self.eat(b'-');
        if !matches!(self.peek(), b'1'..=b'9') {
            return self.function(depth);
        }
        let start = self.at;
        while self.peek().is_ascii_digit() {
            self.at += 1;
        }
        (self.at - start <= SAFE_DIGITS).then_some(())
    }

    /// An atom and the spaces around it.
    fn atom(&mut self) -> Option<Range<usize>> {
        self.spaces();
        let start = self.at;
        self.eat(b'-');
        self.function(0)?;
        let end = self.at;
        self.spaces();
        Some(start..end)
    }
}

/// The length of the atom that `text` starts with, if it is one that the shortcut takes.
pub(super) fn atom_length(text: &str) -> Option<usize> {
    Cursor { bytes: text.as_bytes(), at: 0 }.atom().map(|range| range.len())
}

impl<'a> Reader<'a> {
    /// Takes the rule that starts at `at`, and says where it ends.
    pub(super) fn rule(&mut self, text: &'a str, at: usize, origin: Origin) -> Option<usize> {
        let before = self.names.len();
        let end = self.scan(text, at, origin);
        if end.is_none() {
            self.names.truncate(before);
            self.signs.truncate(before);
        }
        end
    }

    fn push(&mut self, sign: Sign, name: &'a str) {
        self.names.push(name);
        self.signs.push(sign);
    }

    fn scan(&mut self, text: &'a str, at: usize, origin: Origin) -> Option<usize> {
        let (mut cursor, start) = (Cursor { bytes: text.as_bytes(), at }, self.names.len());
        let is_choice = cursor.eat(b'{');
        if is_choice {
            self.push(Sign::Positive, &text[cursor.atom()?]);
            cursor.eat(b'}').then_some(())?;
            cursor.spaces();
        } else if cursor.peek() != b':' {
            self.push(Sign::Positive, &text[cursor.atom()?]);
            while cursor.eat(b';') {
                self.push(Sign::Positive, &text[cursor.atom()?]);
            }
        }
        let head = start..self.names.len();
        let mut more = cursor.eat_all(b":-");
        while more {
            cursor.spaces();
            let sign = match (cursor.eat_all(b"not "), cursor.eat_all(b"not ")) {
                (false, _) => Sign::Positive,
                (true, false) => Sign::Negative,
                (true, true) => Sign::Double,
            };
            self.push(sign, &text[cursor.atom()?]);
            more = cursor.eat(b',');
        }
        (cursor.eat(b'.') && cursor.peek() != b'.').then_some(())?;
        self.waiting.push(Waiting { head, end: self.names.len(), is_choice, origin });
        Some(cursor.at)
    }

    pub(super) fn is_full(&self) -> bool {
        self.waiting.len() >= BATCH
    }

    /// Appends the rules taken so far.
    pub(super) fn flush(&mut self, symbols: &mut Symbols, rules: &mut Vec<Rule>) {
        symbols.intern_all(&self.names, &mut self.atoms);
        rules.extend(self.waiting.drain(..).map(|Waiting { head, end, is_choice, origin }| {
            let body = (head.end..end).map(|at| Literal { atom: self.atoms[at], sign: self.signs[at] });
            let head = &self.atoms[head];
            Rule::new(head.iter().copied(), body.chain(is_choice.then(|| Literal::double(head[0])))).at(origin)
        }));
        self.names.clear();
        self.signs.clear();
        self.atoms.clear();
    }
}
