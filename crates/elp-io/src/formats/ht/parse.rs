//! Reading the lines of a list of HT-models, and refusing a set that no program has.

use super::cover::{MAX_ATOMS, Model};
use crate::decode::Source;
use crate::{Error, nearest};
use elp_syntax::{Atom, Symbols, parse_atom};
use rustc_hash::FxHashSet;

const HOW_TO_START: &str = "the first line lists the atoms, such as `atoms: a, b, p(1)`";
const HOW_TO_WRITE: &str = "write one model a line, such as `<{a}, {a, b}>`: first X, then Y";

/// The atoms, numbered from zero, and a set of models that some program has.
pub(super) struct Table {
    pub(super) symbols: Symbols,
    pub(super) models: Vec<Model>,
    /// The line of the atoms, from 1.
    pub(super) line: usize,
}

struct Cursor<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// Passes spaces and a comment, but no line end.
    fn skip_blanks(&mut self) {
        let rest = self.rest().trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
        let comment = if rest.starts_with('%') { rest.find('\n').unwrap_or(rest.len()) } else { 0 };
        self.at = self.source.text.len() - rest.len() + comment;
    }

    /// Passes the first of the words that stands here, if one does.
    fn eat(&mut self, words: &[&str]) -> bool {
        self.skip_blanks();
        let found = words.iter().find(|word| self.rest().starts_with(**word));
        self.at += found.map_or(0, |word| word.len());
        found.is_some()
    }

    fn is_at_line_end(&mut self) -> bool {
        self.skip_blanks();
        self.rest().is_empty() || self.rest().starts_with('\n')
    }

    /// Moves to the next word, and says whether there is one.
    fn skip_empty_lines(&mut self) -> Result<bool, Error> {
        loop {
            // In clingo this would open a block, whose lines must not be taken for models.
            if self.rest().trim_start_matches([' ', '\t']).starts_with("%*") {
                return Err(self.source.error(
                    self.at,
                    "a list of models has no block comments",
                    "start each line with `% `",
                ));
            }
            if !self.eat(&["\n"]) {
                return Ok(!self.rest().is_empty());
            }
        }
    }

    fn expected(&self, what: &str, hint: &str) -> Error {
        let refusal =
            self.source.require_decoded(self.at..self.at + self.rest().chars().next().map_or(0, char::len_utf8));
        refusal.err().unwrap_or_else(|| self.source.error(self.at, format!("expected {what}"), hint))
    }

    /// The normal spelling of the atom that starts here. It ends at a separator outside parentheses and strings.
    fn atom(&mut self, hint: &str) -> Result<String, Error> {
        let (mut depth, mut is_quoted, mut is_escaped) = (0usize, false, false);
        let is_end = |c: char| {
            match c {
                '\n' => return true,
                _ if is_escaped => is_escaped = false,
                '\\' if is_quoted => is_escaped = true,
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '%' | '{' | '}' | '<' | '>' => return true,
                '(' => depth += 1,
                ')' => depth = depth.saturating_sub(1),
                _ => return depth == 0 && (c == ',' || c.is_whitespace()),
            }
            false
        };
        let (start, rest) = (self.at, self.rest());
        let word = &rest[..rest.find(is_end).unwrap_or(rest.len())];
        if word.is_empty() {
            return Err(self.expected("an atom", hint));
        }
        self.at += word.len();
        self.source.require_decoded(start..self.at)?;
        match parse_atom(word) {
            Ok(name) => Ok(name.into_owned()),
            Err(_) => Err(self.source.error(start, "this is not a ground atom", hint)),
        }
    }

    fn atoms(&mut self) -> Result<Symbols, Error> {
        if !self.eat(&["atoms"]) || !self.eat(&[":"]) {
            return Err(self.expected("`atoms:`", HOW_TO_START));
        }
        let mut symbols = Symbols::new();
        while !self.is_at_line_end() {
            let start = self.at;
            symbols.intern(&self.atom(HOW_TO_START)?);
            if symbols.len() > MAX_ATOMS {
                let error = Error::limit(format!("there are over {MAX_ATOMS} atoms"), "give the program as rules");
                return Err(error.at(self.source.place(start)));
            }
            self.eat(&[","]);
        }
        Ok(symbols)
    }

    /// `{a, b}` as one bit for each atom.
    fn set(&mut self, symbols: &Symbols) -> Result<u64, Error> {
        if self.eat(&["∅"]) {
            return Ok(0);
        }
        if !self.eat(&["{"]) {
            return Err(self.expected("`{`", HOW_TO_WRITE));
        }
        let mut set = 0;
        while !self.eat(&["}"]) {
            if self.is_at_line_end() {
                return Err(self.expected("`}`", HOW_TO_WRITE));
            }
            let start = self.at;
            let name = self.atom(HOW_TO_WRITE)?;
            let Some(atom) = symbols.get(&name) else {
                let hint = match nearest(&name, symbols.atoms().map(|atom| symbols.name(atom)), 1)[..] {
                    [other] => format!("add it after `atoms:`; the nearest name there is `{other}`"),
                    _ => "add it after `atoms:`".to_string(),
                };
                return Err(self.source.error(start, format!("`{name}` is not among the atoms"), hint));
            };
            set |= 1 << atom.index();
            self.eat(&[","]);
        }
        Ok(set)
    }

    fn model(&mut self, symbols: &Symbols) -> Result<Model, Error> {
        let is_bracketed = self.eat(&["<", "⟨"]);
        let here = self.set(symbols)?;
        self.eat(&[","]);
        let there = self.set(symbols)?;
        if is_bracketed && !self.eat(&[">", "⟩"]) {
            return Err(self.expected("`>`", HOW_TO_WRITE));
        }
        if !self.is_at_line_end() {
            return Err(self.expected("the end of the line", HOW_TO_WRITE));
        }
        Ok(Model { here, there })
    }
}

fn has(set: u64, atom: Atom) -> bool {
    set >> atom.index() & 1 == 1
}

fn set_text(set: u64, symbols: &Symbols) -> String {
    let names: Vec<&str> = symbols.atoms().filter(|&atom| has(set, atom)).map(|atom| symbols.name(atom)).collect();
    format!("{{{}}}", names.join(", "))
}

pub(super) fn table(source: &Source) -> Result<Table, Error> {
    let mut cursor = Cursor { source, at: 0 };
    cursor.skip_empty_lines()?;
    let line = source.place(cursor.at).line;
    let symbols = cursor.atoms()?;
    let complements = symbols.complementary_pairs();

    let mut placed: Vec<(usize, Model)> = Vec::new();
    while cursor.skip_empty_lines()? {
        let start = cursor.at;
        let model = cursor.model(&symbols)?;
        if model.here & !model.there != 0 {
            let message = format!("X has {}, which Y lacks", set_text(model.here & !model.there, &symbols));
            return Err(source.error(start, message, "in a model <X, Y>, X comes first and is a subset of Y"));
        }
        if let Some(&(atom, _)) = complements.iter().find(|pair| has(model.there, pair.0) && has(model.there, pair.1)) {
            let message = format!("no program has a model with both `{0}` and `-{0}`", symbols.name(atom));
            return Err(source.error(start, message, "remove this line, or give one of the two another name"));
        }
        placed.push((start, model));
        if placed.len().is_multiple_of(4096) {
            elp_syntax::cancel::checkpoint();
        }
    }

    let totals: FxHashSet<u64> =
        placed.iter().filter(|(_, model)| model.here == model.there).map(|(_, model)| model.there).collect();
    if let Some(&(start, model)) = placed.iter().find(|(_, model)| !totals.contains(&model.there)) {
        let total = format!("<{0}, {0}>", set_text(model.there, &symbols));
        let message = format!("no program has this model without {total}");
        return Err(source.error(start, message, format!("add the line {total}, or remove this one")));
    }
    Ok(Table { symbols, models: placed.into_iter().map(|(_, model)| model).collect(), line })
}
