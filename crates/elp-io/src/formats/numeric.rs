//! What the readers of aspif and smodels share: lines of numbers, and atoms from numbers.
//!
//! No count in a file is trusted for an allocation: items are read one by one until the line ends.

use super::Numbered;
use crate::Error;
use crate::decode::Source;
use elp_syntax::{
    Aggregate, Atom, AtomTable, Cost, Element, External, Guard, Literal, Origin, Program, Rule, Sign, Symbols,
    parse_atom, parse_term,
};
use rayon::prelude::*;

const BATCH: usize = 4096;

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

    /// The origin of this line, in a file that starts at `first`.
    pub(super) fn origin(&self, first: Origin) -> Origin {
        Origin(first.0.saturating_add(self.line))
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

/// The number of an atom in the file, as a provisional atom.
#[inline]
pub(super) fn raw_atom(number: i64) -> Atom {
    Atom::from_index(number as usize)
}

#[inline]
pub(super) fn raw_literal(number: i64) -> Literal {
    Literal { atom: raw_atom(number.abs()), sign: if number < 0 { Sign::Negative } else { Sign::Positive } }
}

/// A program over the file's own numbers. It needs no table of names, so it can be read on any thread.
#[derive(Default)]
pub(super) struct Raw {
    pub(super) program: Program,
    /// Tells this file's costs from those of any other, as the formats have no tuples.
    pub(super) first: Origin,
}

impl Raw {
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
            self.program
                .rules
                .extend(head.iter().map(|&atom| rule.rebuilt([atom], rule.body().chain([Literal::double(atom)]))));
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

    /// The program over named atoms. A number without a name gets a helper, unless it is a fact that
    /// nothing reads: that is all that aspif has of a fact beside its name.
    pub(super) fn named(self, names: Names) -> Numbered {
        let (mut program, Names { symbols, mut atoms, shown, mut aliases }) = (self.program, names);
        let has_unnamed_externals = program.externals.iter().any(|external| !atoms.contains(external.0));
        super::directives::drop_idle_heuristics(&mut program);
        settle_unnamed_externals(&mut program, &atoms);
        let is_fact = |rule: &Rule| rule.head().len() == 1 && rule.is_unconditional();
        let mut helpers = Vec::new();
        let bodies = program.costs.iter().map(|cost| &cost.body).chain(aliases.iter().map(|alias| &alias.1));
        let mut name = |number: Atom| {
            atoms.get_or_insert_with(number, || {
                helpers.push(symbols.helper());
                helpers[helpers.len() - 1]
            });
        };
        program
            .rules
            .iter()
            .filter(|rule| !is_fact(rule))
            .chain(bodies)
            .for_each(|rule| rule.atoms().for_each(&mut name));
        program.rules.retain(|rule| !is_fact(rule) || atoms.contains(rule.head()[0]));

        let rename = |number: Atom| atoms.get(number).unwrap_or(number);
        let mut rules = std::mem::take(&mut program.rules);
        rules.par_iter_mut().with_min_len(BATCH).for_each(|rule| rule.rename(rename));
        program.rename(rename);
        aliases.iter_mut().for_each(|(atom, body)| *body = body.renamed(rename).with_head([*atom]));
        // Facts come first, as in the source.
        let (facts, derived): (Vec<Rule>, Vec<Rule>) =
            aliases.into_iter().map(|alias| alias.1).partition(Rule::is_unconditional);
        rules.splice(..0, facts);
        rules.extend(derived);
        (program.rules, program.show.hides_rest, program.show.atoms) = (rules, true, shown);
        Numbered { program, helpers, has_unnamed_externals }
    }
}

/// Nothing can refer to an external without a name, so it becomes the rule that gives it its value.
fn settle_unnamed_externals(program: &mut Program, names: &AtomTable<Atom>) {
    let unnamed: Vec<(Atom, External)> =
        program.externals.extract_if(.., |external| !names.contains(external.0)).collect();
    if unnamed.iter().all(|external| external.1 == External::False) {
        return;
    }
    let effective = program.rules.iter().filter(|&rule| rule.clone().normalised().is_some());
    let is_defined: AtomTable<()> = effective.flat_map(Rule::head).copied().collect();
    let undefined = unnamed.into_iter().filter(|external| !is_defined.contains(external.0));
    program.rules.extend(undefined.filter_map(|(atom, value)| value.rule_for(atom)));
}

/// The symbol table of a file.
pub(super) struct Names<'a> {
    pub(super) symbols: &'a mut Symbols,
    /// The atom of each number.
    pub(super) atoms: AtomTable<Atom>,
    pub(super) shown: Vec<Atom>,
    /// Names that no number has to itself, each with the condition under which it is shown.
    pub(super) aliases: Vec<(Atom, Rule)>,
}

impl<'a> Names<'a> {
    pub(super) fn new(symbols: &'a mut Symbols, expected: usize) -> Names<'a> {
        symbols.reserve(expected);
        Names { symbols, atoms: AtomTable::default(), shown: Vec::with_capacity(expected), aliases: Vec::new() }
    }

    /// Adds the atom for a name, which may also be a term that is no atom.
    #[inline]
    pub(super) fn show(&mut self, name: &str) -> Result<Atom, Error> {
        let atom = match parse_atom(name) {
            Ok(name) => self.symbols.intern(&name),
            Err(_) => {
                let hint = "a name in the symbol table must be a ground term, such as `p(1,a)`";
                let term =
                    parse_term(name).map_err(|error| Error::new(format!("invalid name: {}", error.message), hint))?;
                // Its normal spelling may be an atom, as that of `(a)` is.
                match parse_atom(&term) {
                    Ok(name) => self.symbols.intern(&name),
                    Err(_) => self.symbols.shown_term(&term),
                }
            }
        };
        self.shown.push(atom);
        Ok(atom)
    }

    /// Gives the number this atom and says so, unless it has another.
    #[inline]
    pub(super) fn assign(&mut self, number: i64, atom: Atom) -> bool {
        self.atoms.get_or_insert_with(raw_atom(number), || atom) == atom
    }
}

pub(super) fn at_least(bound: i64, terms: Vec<(Literal, i64)>) -> Aggregate {
    Aggregate::new(
        Sign::Positive,
        Guard::at_least(bound),
        terms.into_iter().map(|(literal, weight)| Element::new(weight, [[literal]])),
    )
}
