//! The shortcut past the grammar: a rule on one line, without aggregates, whose atoms are flat
//! and in normal spelling. For anything else it gives up, having changed nothing.

use crate::lex::is_word;
use crate::{Atom, Literal, Rule, Sign, Symbols};
use smallvec::SmallVec;
use std::ops::Range;

/// Any number of this many digits fits in clingo's 32 bits.
const SAFE_DIGITS: usize = 9;

#[derive(Default)]
pub(super) struct Reader {
    head: Vec<Range<usize>>,
    body: Vec<(Sign, Range<usize>)>,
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

    fn argument(&mut self) -> Option<()> {
        if self.eat(b'0') {
            return Some(());
        }
        self.eat(b'-');
        if !matches!(self.peek(), b'1'..=b'9') {
            return self.name();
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
        self.name()?;
        if self.eat(b'(') {
            self.argument()?;
            while self.eat(b',') {
                self.argument()?;
            }
            self.eat(b')').then_some(())?;
        }
        let end = self.at;
        self.spaces();
        Some(start..end)
    }
}

/// The length of the atom that `text` starts with, if it is flat and in normal spelling.
pub(super) fn atom_length(text: &str) -> Option<usize> {
    Cursor { bytes: text.as_bytes(), at: 0 }.atom().map(|range| range.len())
}

impl Reader {
    /// The rule that starts at `at`, and where it ends.
    pub(super) fn rule(&mut self, text: &str, at: usize, symbols: &mut Symbols) -> Option<(Rule, usize)> {
        let mut cursor = Cursor { bytes: text.as_bytes(), at };
        self.head.clear();
        self.body.clear();
        let is_choice = cursor.eat(b'{');
        if is_choice {
            self.head.push(cursor.atom()?);
            cursor.eat(b'}').then_some(())?;
            cursor.spaces();
        } else if cursor.peek() != b':' {
            self.head.push(cursor.atom()?);
            while cursor.eat(b';') {
                self.head.push(cursor.atom()?);
            }
        }
        let mut more = cursor.eat_all(b":-");
        while more {
            cursor.spaces();
            let sign = match (cursor.eat_all(b"not "), cursor.eat_all(b"not ")) {
                (false, _) => Sign::Positive,
                (true, false) => Sign::Negative,
                (true, true) => Sign::Double,
            };
            self.body.push((sign, cursor.atom()?));
            more = cursor.eat(b',');
        }
        (cursor.eat(b'.') && cursor.peek() != b'.').then_some(())?;
        let head: SmallVec<[Atom; 4]> = self.head.drain(..).map(|range| symbols.intern(&text[range])).collect();
        let body = self.body.drain(..).map(|(sign, range)| Literal { atom: symbols.intern(&text[range]), sign });
        Some((Rule::new(head.iter().copied(), body.chain(is_choice.then(|| Literal::double(head[0])))), cursor.at))
    }
}
