//! aspif, the intermediate format of clingo 5 (Kaminski, Schaub and Wanko 2017; libpotassco).
//!
//! Rules (1), minimize (2), output (4), external (5) and comment (10) statements are read.
//! Projection (3), heuristic (7) and edge (8) statements are read if directives are asked for. Assumption (6)
//! and theory (9) statements are refused.

use super::directives::{self, Nodes, SHOWN_EDGE};
use super::lower::{self, Lines, Lowering, Target, number};
use super::numeric::{Cursor, Names, Raw, at_least, raw_atom, raw_literal};
use super::tally::Tally;
use super::{Numbered, Presentation};
use crate::decode::Source;
use crate::grounding::Share;
use crate::{Error, Place};
use elp_core::Module;
use elp_syntax::{
    Atom, AtomTable, Cost, Directive, Element, Entry, External, Literal, Origin, Rule, Symbols, arguments, distinct,
    entry,
};
use indexmap::IndexMap;
use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

/// How `--rewrite-minimize` names a cost: its priority, weight and tuple follow.
const CRITERIA: &str = "_criteria(";
/// Starts the names of the facts that give our clingo its externals. They are no part of the program.
pub(crate) const OFFERED: &str = "__elp_offered";

/// Who wrote the aspif.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Writer {
    /// Anyone. Each line has its own origin.
    Unknown { directives: bool },
    /// clingo, run by us: every rule has one origin, and costs are in the symbol table.
    OurClingo { has_costs: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Header,
    Statements,
    Ended,
}

/// Reads aspif in pieces of whole lines, so that it can keep pace with a grounder.
pub(crate) struct Reader {
    writer: Writer,
    stage: Stage,
    raw: Raw,
    /// The names of the output statements end to end, and for each its place there and its condition.
    names: String,
    outputs: Vec<(Range<usize>, Rule)>,
    /// A released external has no value.
    externals: IndexMap<Atom, Option<External>, rustc_hash::FxBuildHasher>,
    head: Vec<Atom>,
    body: Vec<Literal>,
    tally: Tally,
}

#[inline]
fn literal(cursor: &mut Cursor) -> Result<Literal, Error> {
    let number = cursor.number(-i64::from(i32::MAX)..=i64::from(i32::MAX), "a literal")?;
    if number == 0 { Err(cursor.error("0 is no literal")) } else { Ok(raw_literal(number)) }
}

fn weighted(cursor: &mut Cursor, may_be_negative: bool, tally: &mut Tally) -> Result<Vec<(Literal, i64)>, Error> {
    let count = cursor.count()?;
    tally.add(count * (size_of::<Element>() + size_of::<(Literal, i64)>()))?;
    (0..count)
        .map(|_| Ok((literal(cursor)?, if may_be_negative { cursor.integer("a weight")? } else { cursor.weight()? })))
        .collect()
}

fn header(cursor: &mut Cursor) -> Result<(), Error> {
    let start = cursor.at;
    match cursor.rest_of_line().split_ascii_whitespace().collect::<Vec<&str>>()[..] {
        ["asp", "1", "0", _] | ["asp", "1", "0", _, "incremental"] => Ok(()),
        _ => Err(cursor.source.error(
            start,
            "only aspif version 1.0 without further tags is supported",
            "ground with clingo 5.4 to 5.8, or give the program as text",
        )),
    }
}

/// The cost that `--rewrite-minimize` gave this name. As clingo does, we leave out one whose weight
/// or priority is no number.
fn cost(name: &str, body: Rule) -> Option<Cost> {
    let mut parts = arguments(name);
    let (priority, weight, tuple) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?, parts.next()?);
    Some(Cost {
        priority,
        weight,
        terms: tuple.strip_prefix('(')?.strip_suffix(')')?.trim_end_matches(',').into(),
        body,
    })
}

impl Reader {
    pub(crate) fn new(first: Origin, writer: Writer) -> Reader {
        let raw = Raw { first, ..Raw::default() };
        Reader {
            writer,
            stage: Stage::Header,
            raw,
            names: String::new(),
            outputs: Vec::new(),
            externals: IndexMap::default(),
            head: Vec::new(),
            body: Vec::new(),
            tally: Tally::default(),
        }
    }

    /// The reader counts what it keeps towards this share, for as long as it lives.
    pub(crate) fn counted_in(self, memory: &Arc<Share>) -> Reader {
        Reader { tally: Tally::of(memory), ..self }
    }

    pub(crate) fn feed(&mut self, piece: &Source) -> Result<(), Error> {
        let mut cursor = Cursor::new(piece, "aspif");
        while cursor.peek().is_some() {
            match self.stage {
                Stage::Header => self.stage = header(&mut cursor).map(|()| Stage::Statements)?,
                Stage::Statements => self.statement(&mut cursor)?,
                Stage::Ended => return Err(cursor.unsupported(cursor.at, "a second step of a multi-shot program is")),
            }
        }
        Ok(())
    }

    fn literals(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        self.body.clear();
        (0..cursor.count()?).try_for_each(|_| literal(cursor).map(|literal| self.body.push(literal)))
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let start = cursor.at;
        let (origin, reads_directives) = match self.writer {
            Writer::Unknown { directives } => (cursor.origin(self.raw.first), directives),
            // What is not allowed was refused before it reached clingo.
            Writer::OurClingo { .. } => (self.raw.first, true),
        };
        match cursor.number(0..=10, "a statement type, or 0 at the end")? {
            0 => self.stage = Stage::Ended,
            1 => {
                let is_choice = cursor.number(0..=1, "a head type")? == 1;
                self.head.clear();
                (0..cursor.count()?).try_for_each(|_| cursor.atom().map(|number| self.head.push(raw_atom(number))))?;
                if cursor.number(0..=1, "a body type")? == 0 {
                    self.literals(cursor)?;
                    match is_choice {
                        true => self.tally.rules(self.head.len(), self.body.len() + 2)?,
                        false => self.tally.rules(1, self.head.len() + self.body.len())?,
                    }
                    self.raw.rule(is_choice, &self.head, &self.body, None, origin);
                } else {
                    let sum = at_least(cursor.integer("a bound")?, weighted(cursor, false, &mut self.tally)?);
                    self.tally.rules(self.head.len() + 3, 0)?;
                    self.raw.rule(is_choice, &self.head, &[], Some(sum), origin);
                }
            }
            2 => self.raw.minimize(cursor.integer("a priority")?, weighted(cursor, true, &mut self.tally)?, origin),
            4 => self.output(cursor, origin)?,
            5 => {
                let atom = raw_atom(cursor.atom()?);
                let value = [Some(External::Free), Some(External::True), Some(External::False), None]
                    [cursor.number(0..=3, "an external's value")? as usize];
                self.tally.add(4 * size_of::<u64>())?;
                self.externals.entry(atom).and_modify(|earlier| *earlier = earlier.and(value)).or_insert(value);
            }
            10 => return Ok(_ = cursor.rest_of_line()),
            kind @ (3 | 7 | 8) if reads_directives => {
                let before = self.raw.program.costs.len();
                self.directive(kind, cursor, origin)?;
                self.tally.rules(3 * (self.raw.program.costs.len() - before), 0)?;
                self.tally.add(2 * (cursor.at - start))?;
            }
            3 => return Err(cursor.unsupported(start, "projection statements (`#project`) are")),
            6 => return Err(cursor.unsupported(start, "assumption statements are")),
            7 => return Err(cursor.unsupported(start, "heuristic statements (`#heuristic`) are")),
            8 => return Err(cursor.unsupported(start, "edge statements (`#edge`) are")),
            _ => return Err(cursor.unsupported(start, "theory statements (theory atoms) are")),
        }
        cursor.end_line()
    }

    fn directive(&mut self, kind: i64, cursor: &mut Cursor, origin: Origin) -> Result<(), Error> {
        if kind == 3 {
            for _ in 0..cursor.count()? {
                let projection = Directive::Project(raw_atom(cursor.atom()?));
                self.raw.program.costs.push(projection.under(Rule::default().at(origin)));
            }
            return Ok(());
        }
        let natural = |cursor: &mut Cursor, what: &str| cursor.number(0..=i64::from(i32::MAX), what);
        let (from, to);
        let directive = if kind == 7 {
            let modifier = Directive::MODIFIERS[cursor.number(0..=5, "a heuristic's modifier")? as usize];
            let (atom, bias) = (raw_atom(cursor.atom()?), cursor.integer("a bias")?);
            Directive::Heuristic { atom, bias, priority: natural(cursor, "a priority")?, modifier }
        } else {
            from = natural(cursor, "a node")?.to_string();
            to = natural(cursor, "a node")?.to_string();
            Directive::Edge { from: &from, to: &to }
        };
        self.literals(cursor)?;
        self.raw.program.costs.push(directive.under(Rule::constraint(self.body.iter().copied()).at(origin)));
        Ok(())
    }

    fn output(&mut self, cursor: &mut Cursor, origin: Origin) -> Result<(), Error> {
        let (length, start) = (cursor.count()?, cursor.at + 1);
        let name = cursor
            .source
            .text
            .get(start..start + length)
            .filter(|name| cursor.peek() != Some(b'\n') && !name.as_bytes().contains(&b'\n'));
        let name = name.ok_or_else(|| cursor.error("the name is not as long as its count says"))?;
        cursor.at = start + length;
        self.literals(cursor)?;
        self.tally.rules(1, self.body.len())?;
        self.tally.add(size_of::<Cost>() - size_of::<Rule>() + length)?;
        let condition = Rule::constraint(self.body.iter().copied()).at(origin);
        match self.writer {
            Writer::OurClingo { .. } if name.starts_with(OFFERED) => {}
            Writer::OurClingo { .. } if name.starts_with(SHOWN_EDGE) => {
                self.raw.program.costs.extend(directives::edge(name, SHOWN_EDGE).map(|edge| edge.under(condition)))
            }
            Writer::OurClingo { has_costs: true } if name.starts_with(CRITERIA) && arguments(name).count() == 3 => {
                self.raw.program.costs.extend(cost(name, condition))
            }
            _ => {
                self.outputs.push((self.names.len()..self.names.len() + length, condition));
                self.names.push_str(name);
            }
        }
        Ok(())
    }

    /// A name that is shown exactly when one atom is true is that atom's. Any other gets rules.
    /// `place` gives the place of a line.
    pub(crate) fn finish(mut self, symbols: &mut Symbols, place: impl Fn(Origin) -> Place) -> Result<Numbered, Error> {
        if self.stage != Stage::Ended {
            return Err(Error::new(
                "invalid aspif: the 0 at the end is missing",
                "the file may be cut off; make it again with the grounder",
            )
            .at(place(Origin(u32::MAX))));
        }
        let (mut names, mut is_repeated) = (Names::new(symbols, self.outputs.len()), AtomTable::default());
        for (range, condition) in &self.outputs {
            let atom = names.show(&self.names[range.clone()]).map_err(|error| error.at(place(condition.origin())))?;
            is_repeated.insert(atom, is_repeated.contains(atom));
        }
        for (at, (_, condition)) in self.outputs.into_iter().enumerate() {
            let atom = names.shown[at];
            let is_own = matches!(*condition.positive_body(), [number] if condition.size() == 1 && is_repeated.get(atom) == Some(false) && names.assign(number.index() as i64, atom));
            names.aliases.extend((!is_own).then_some((atom, condition)));
        }
        self.raw.program.externals =
            self.externals.into_iter().filter_map(|(atom, value)| Some((atom, value?))).collect();
        Ok(self.raw.named(names))
    }
}

pub(crate) fn read(source: &Source, symbols: &mut Symbols, first: Origin, directives: bool) -> Result<Numbered, Error> {
    source.require_decoded(0..source.text.len())?;
    let mut reader = Reader::new(first, Writer::Unknown { directives });
    reader.feed(source)?;
    let place = |origin: Origin| Place::at_line(&source.name, &source.text, (origin.0 - first.0) as usize + 1, 1);
    Ok(reader.finish(symbols, place)?.with_free_complements(symbols))
}

struct Aspif;

fn pairs(lines: &mut Lines, terms: &[(i64, i64)]) {
    lines.numbers([terms.len() as i64]).numbers(terms.iter().flat_map(|&(literal, weight)| [literal, weight])).end();
}

impl Target for Aspif {
    fn rule(lines: &mut Lines, is_choice: bool, head: &[i64], body: &[i64]) {
        lines.word(if is_choice { "1 1" } else { "1 0" }).list(head).word("0").list(body).end();
    }

    fn sum(lines: &mut Lines, head: i64, bound: i64, terms: &[(i64, i64)]) {
        pairs(lines.numbers([1, 0, 1, head, 1, bound]), terms);
    }
}

/// The numbers that open the statement of a heuristic or an edge, and the literals of its condition.
type Conditional = (Vec<i64>, Vec<i64>);

/// The module's heuristics and edges. Any rules that their conditions need are written now.
fn lower_conditionals(lowering: &mut Lowering<Aspif>, module: &Module) -> Vec<Conditional> {
    let (mut conditionals, mut nodes) = (Vec::new(), Nodes::default());
    for stored in &module.costs {
        let (opening, condition) = match stored.entry() {
            Entry::Heuristic(heuristic) => {
                let modifier = Directive::MODIFIERS.iter().position(|&known| known == heuristic.modifier).unwrap_or(0);
                let opening = vec![7, modifier as i64, number(heuristic.atom), heuristic.bias, heuristic.priority];
                (opening, heuristic.condition())
            }
            Entry::Edge(edge) => (vec![8, nodes.number(edge.from), nodes.number(edge.to)], edge.condition()),
            Entry::Cost(_) | Entry::Project(_) => continue,
        };
        conditionals.push((opening, lowering.condition(&condition)));
    }
    conditionals
}

fn write_directives(lines: &mut Lines, module: &Module, conditionals: Vec<Conditional>) {
    let projected: Vec<i64> = distinct(entry::projected(&module.costs)).into_iter().map(number).collect();
    if !projected.is_empty() {
        lines.word("3").list(&projected).end();
    }
    for (opening, condition) in conditionals {
        lines.numbers(opening).list(&condition).end();
    }
}

pub(super) fn write(
    out: &mut dyn Write,
    module: &Module,
    presentation: &Presentation,
    symbols: &Symbols,
) -> Result<(), Error> {
    lower::check(module, symbols)?;
    let mut lines = Lines::new(out);
    lines.word("asp 1 0 0").end();
    for &input in &module.inputs {
        let value = match presentation.value(input) {
            External::Free => 0,
            External::True => 1,
            External::False => 2,
        };
        lines.numbers([5, number(input), value]).end();
    }
    let mut lowering = Lowering::<Aspif>::new(&mut lines, symbols);
    lowering.rules(&module.program());
    let conditionals = lower_conditionals(&mut lowering, module);
    for (priority, terms) in lowering.costs(module) {
        pairs(lines.numbers([2, priority]), &terms);
    }
    write_directives(&mut lines, module, conditionals);
    for atom in presentation.shown(module, symbols) {
        let label = symbols.label(atom);
        lines.numbers([4, label.len() as i64]).word(label).numbers([1, number(atom)]).end();
    }
    lines.word("0").end();
    lines.finish()
}
