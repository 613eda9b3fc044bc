//! What the readers of aspif and smodels share: lines of numbers, and atoms from numbers.
//!
//! No count in a file is trusted for an allocation: items are read one by one until the line ends.

use super::Numbered;
use crate::Error;
use crate::decode::Source;
use elp_syntax::{
    Aggregate, Atom, AtomTable, Cost, Element, Guard, Literal, Origin, Program, Rule, Sign, Symbols, parse_atom,
    parse_term,
};
use smallvec::SmallVec;

pub(super) type Literals = SmallVec<[Literal; 8]>;

/// A position in a text of numbers.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) source: &'a Source,
    pub(super) at: usize,
    /// The lines passed so far.
    pub(super) line: u32,
    format: &'static str,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source, format: &'static str) -> Cursor<'a> {
        let mut cursor = Cursor { source, at: 0, line: 0, format };
        cursor.skip_empty_lines();
        cursor
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<u8> {
        self.source.text.as_bytes().get(self.at).copied()
    }

    #[cold]
    pub(super) fn error(&self, message: impl std::fmt::Display) -> Error {
        self.source.error(
            self.at,
            format!("invalid {}: {message}", self.format),
            "the file may be cut off or edited; make it again with the grounder",
        )
    }

    pub(super) fn unsupported(&self, start: usize, what: &str) -> Error {
        self.source.error(
            start,
            format!("{what} not supported"),
            "no guarantee could cover it; take it out of the encoding and ground again",
        )
    }

    #[inline]
    fn skip_spaces(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t')) {
            self.at += 1;
        }
    }

    fn skip_empty_lines(&mut self) {
        while let Some(byte @ (b' ' | b'\t' | b'\n')) = self.peek() {
            self.line += u32::from(byte == b'\n');
            self.at += 1;
        }
    }

    /// A number within `range`, which is `what`.
    #[inline]
    pub(super) fn number(&mut self, range: std::ops::RangeInclusive<i64>, what: &str) -> Result<i64, Error> {
        self.skip_spaces();
        let start = self.at;
        let is_negative = self.peek() == Some(b'-');
        self.at += usize::from(is_negative);
        let (digits, mut value) = (self.at, 0i64);
        while let Some(digit @ b'0'..=b'9') = self.peek().filter(|_| value <= i64::from(u32::MAX)) {
            value = value * 10 + i64::from(digit - b'0');
            self.at += 1;
        }
        let value = if is_negative { -value } else { value };
        if self.at > digits && range.contains(&value) && self.peek().is_none_or(|next| next <= b' ') {
            return Ok(value);
        }
        self.at = start;
        Err(self.error(format_args!("expected {what}")))
    }

    /// A number of items that the rest of the text has room for.
    #[inline]
    pub(super) fn count(&mut self) -> Result<usize, Error> {
        let room = (self.source.text.len() - self.at) as i64;
        self.number(0..=room, "a count that the rest of the file can hold").map(|count| count as usize)
    }

    #[inline]
    pub(super) fn atom(&mut self) -> Result<i64, Error> {
        self.number(1..=i64::from(i32::MAX), "an atom's number")
    }

    pub(super) fn integer(&mut self, what: &str) -> Result<i64, Error> {
        self.number(i64::from(i32::MIN)..=i64::from(i32::MAX), what)
    }

    pub(super) fn weight(&mut self) -> Result<i64, Error> {
        self.number(0..=i64::from(i32::MAX), "a weight that is not negative")
    }

    /// The rest of the line, trimmed. The cursor moves to the next line that is not empty.
    #[inline]
    pub(super) fn rest_of_line(&mut self) -> &'a str {
        let rest = &self.source.text[self.at..];
        let line = &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
        self.at += line.len();
        self.skip_empty_lines();
        line.trim_ascii()
    }

    #[inline]
    pub(super) fn end_line(&mut self) -> Result<(), Error> {
        self.skip_spaces();
        if self.peek().is_some_and(|byte| byte != b'\n') {
            return Err(self.error("expected the end of the line"));
        }
        self.skip_empty_lines();
        Ok(())
    }
}

/// A program under construction, and the atom of each number.
pub(super) struct Builder<'a> {
    pub(super) symbols: &'a mut Symbols,
    pub(super) program: Program,
    atoms: AtomTable<Atom>,
    helpers: Vec<Atom>,
    /// Tells this file's costs from those of any other, as the formats have no tuples.
    first: Origin,
}

impl<'a> Builder<'a> {
    pub(super) fn new(symbols: &'a mut Symbols, first: Origin) -> Builder<'a> {
        let mut program = Program::default();
        program.show.hides_rest = true;
        Builder { symbols, program, atoms: AtomTable::default(), helpers: Vec::new(), first }
    }

    pub(super) fn origin(&self, cursor: &Cursor) -> Origin {
        Origin(self.first.0.saturating_add(cursor.line))
    }

    /// The atom for a name in the symbol table, which may also be a term that is no atom.
    #[inline]
    pub(super) fn named(&mut self, name: &str, cursor: &Cursor, start: usize) -> Result<Atom, Error> {
        if let Ok(name) = parse_atom(name) {
            return Ok(self.symbols.intern(&name));
        }
        let hint = "a name in the symbol table must be a ground term, such as `p(1,a)`";
        let term = parse_term(name)
            .map_err(|error| cursor.source.error(start, format!("invalid name: {}", error.message), hint))?;
        Ok(self.symbols.shown_term(&term))
    }

    /// Gives the number this atom, unless it has one.
    #[inline]
    pub(super) fn assign(&mut self, number: i64, atom: Atom) -> bool {
        self.atoms.get_or_insert_with(Atom::from_index(number as usize), || atom) == atom
    }

    pub(super) fn has_atom(&self, number: i64) -> bool {
        self.atoms.contains(Atom::from_index(number as usize))
    }

    #[inline]
    pub(super) fn atom(&mut self, number: i64) -> Atom {
        self.atoms.get_or_insert_with(Atom::from_index(number as usize), || {
            self.helpers.push(self.symbols.helper());
            self.helpers[self.helpers.len() - 1]
        })
    }

    #[inline]
    pub(super) fn literal(&mut self, number: i64) -> Literal {
        Literal { atom: self.atom(number.abs()), sign: if number < 0 { Sign::Negative } else { Sign::Positive } }
    }

    /// Adds `head :- literals.` with a lower bound on a sum if there is one.
    #[inline]
    pub(super) fn rule(
        &mut self,
        is_choice: bool,
        head: &[Atom],
        literals: &[Literal],
        sum: Option<Aggregate>,
        origin: Origin,
    ) {
        let mut rule =
            Rule::new(if is_choice { &[] } else { head }.iter().copied(), literals.iter().copied()).at(origin);
        if sum.is_some() {
            rule = rule.with_aggregates(sum);
        }
        if is_choice {
            self.program.rules.extend(head.iter().map(|&atom| rule.product(&Rule::choice(atom))));
        } else {
            self.program.rules.push(rule);
        }
    }

    pub(super) fn minimize(&mut self, priority: i64, terms: Vec<(Literal, i64)>, origin: Origin) {
        for (literal, weight) in terms {
            let number = self.program.costs.len() + 1;
            let terms = if self.first.0 > 1 { format!("{},{number}", self.first.0) } else { number.to_string() };
            self.program.costs.push(Cost {
                weight,
                priority,
                terms: terms.into(),
                body: Rule::constraint([literal]).at(origin),
            });
        }
    }

    pub(super) fn finish(self) -> Numbered {
        Numbered { program: self.program, helpers: self.helpers }
    }
}

pub(super) fn at_least(bound: i64, terms: Vec<(Literal, i64)>) -> Aggregate {
    Aggregate::new(
        Sign::Positive,
        Guard::at_least(bound),
        terms.into_iter().map(|(literal, weight)| Element::new(weight, [[literal]])),
    )
}
