//! Passing over the bulk of an instance, which the grammar would take long to read.

use super::scan::is_word;
use rustc_hash::FxHashSet;

/// Any number of this many digits fits in 32 bits.
const SAFE_DIGITS: usize = 9;
/// A fact that is nested deeper is left to the grammar.
const MAX_DEPTH: usize = 20;

/// The predicates of the plain facts so far. A plain fact has only names, numbers and strings, in
/// any functions, and its text has been scanned.
#[derive(Default)]
pub(super) struct Facts<'a>(FxHashSet<(&'a str, usize)>);

impl<'a> Facts<'a> {
    /// The length of the plain fact that the text starts with, unless it is its predicate's first.
    pub(super) fn repetition(&mut self, text: &'a str) -> Option<usize> {
        let mut cursor = Cursor(text.as_bytes());
        cursor.eat(b'-');
        cursor.name()?;
        let name = &text[..text.len() - cursor.0.len()];
        let arity = if cursor.eat(b'(') { cursor.arguments(1)? } else { 0 };
        let is_whole = cursor.eat(b'.') && cursor.0.first() != Some(&b'.');
        (is_whole && !self.0.insert((name, arity))).then(|| text.len() - cursor.0.len())
    }
}

/// The bytes that are left.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn take_while(&mut self, is_taken: impl Fn(u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(self.0.iter().take_while(|&&byte| is_taken(byte)).count());
        self.0 = rest;
        taken
    }

    fn eat(&mut self, wanted: u8) -> bool {
        let rest = self.0.strip_prefix(&[wanted]);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn name(&mut self) -> Option<()> {
        let word = self.take_while(is_word);
        (word.first()?.is_ascii_lowercase() && word != b"not").then_some(())
    }

    /// Passes the terms and the `)` after them, and counts the terms.
    fn arguments(&mut self, depth: usize) -> Option<usize> {
        let mut count = 0;
        loop {
            self.take_while(|byte| byte == b' ');
            self.term(depth)?;
            count += 1;
            if !self.eat(b',') {
                return self.eat(b')').then_some(count);
            }
        }
    }

    fn term(&mut self, depth: usize) -> Option<()> {
        if self.eat(b'"') {
            self.take_while(|byte| byte != b'"' && byte != b'\\');
            return self.eat(b'"').then_some(());
        }
        self.eat(b'-');
        match self.take_while(|byte| byte.is_ascii_digit()) {
            [] if self.0.first() == Some(&b'(') => {}
            [] => self.name()?,
            [b'0', _, ..] => return None,
            digits => return (digits.len() <= SAFE_DIGITS).then_some(()),
        }
        if depth < MAX_DEPTH && self.eat(b'(') {
            self.arguments(depth + 1)?;
        }
        (self.0.first() != Some(&b'(')).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use crate::Encoding;

    #[test]
    fn only_repeated_plain_facts_are_passed_over() {
        let kept = ["p(1).", "p(1,2).", "-p(1).", "p(1..2).", "p(X).", "p(2) :- q.", "p(1;2).", "p(9999999999).", "q."];
        let passed = "p(a). p(-3).\np(f(g(0), \"%.\")). p((1,b)). p(3,4). -p(2). q.";
        let encoding = Encoding::parse_abridged(format!("{} {passed}", kept.join(" "))).unwrap();
        let read: Vec<&str> = encoding.statements().iter().map(|statement| encoding.slice(statement.span)).collect();
        assert_eq!(read, kept);
        for mistake in ["p(01).", "p(1a).", "p(not).", "p(1)", "p(1,).", "p(a(1)(2)).", "p(1)..", "p(-\"a\" b)."] {
            let text = format!("p(1). {mistake}");
            assert_eq!(Encoding::parse_abridged(&text).err(), Encoding::parse(&text).err(), "{text}");
        }
    }
}
