//! The format of lparse and smodels (Syrjänen 2000), with clasp's additions.
//!
//! Rules come first: basic (1), cardinality (2), choice (3), weight (5), minimize (6), disjunctive
//! (8), and clasp's externals (91, 92). Then come the symbol table, the atoms that must be true
//! (`B+`) and false (`B-`), the input atoms (`E`, optional) and a number of models, which we ignore.

use super::lower::{self, Lines, Lowering, Target, number};
use super::numeric::{Builder, Cursor, Literals, at_least};
use super::{Numbered, Presentation};
use crate::Error;
use crate::decode::Source;
use elp_core::Module;
use elp_syntax::{Atom, AtomTable, External, Literal, Origin, Rule, Symbols};
use smallvec::SmallVec;
use std::io::Write;

/// The head that we give constraints.
const FALSE: i64 = 1;

/// A section's atoms, one a line, up to a 0.
fn section(cursor: &mut Cursor, mut each: impl FnMut(&mut Cursor, i64) -> Result<(), Error>) -> Result<(), Error> {
    loop {
        match cursor.number(0..=i64::from(i32::MAX), "an atom's number, or 0 at the end of the section")? {
            0 => return cursor.end_line(),
            number => each(cursor, number)?,
        }
    }
}

fn titled(cursor: &mut Cursor, title: &str) -> Result<Vec<i64>, Error> {
    let before = cursor.clone();
    if cursor.rest_of_line() != title {
        return Err(before.error(format_args!("expected `{title}`")));
    }
    let mut numbers = Vec::new();
    section(cursor, |cursor, number| cursor.end_line().map(|()| numbers.push(number)))?;
    Ok(numbers)
}

/// Reads what follows the rules. Returns the rules that it amounts to, and the atoms without a name
/// that must be false, which are the heads of constraints.
fn tables(mut cursor: Cursor, builder: &mut Builder) -> Result<(Vec<Rule>, AtomTable<()>), Error> {
    while cursor.peek().is_some_and(|first| first != b'0') {
        cursor.rest_of_line();
    }
    cursor.number(0..=0, "0 at the end of the rules")?;
    cursor.end_line()?;
    let origin = builder.origin(&cursor);
    let (mut aliases, mut is_named) = (Vec::new(), AtomTable::default());
    builder.symbols.reserve(memchr::memchr_iter(b'\n', &cursor.source.text.as_bytes()[cursor.at..]).count());
    section(&mut cursor, |cursor, number| {
        let (start, name) = (cursor.at, cursor.rest_of_line());
        let atom = builder.named(name, cursor, start)?;
        if is_named.insert(atom, number).is_some_and(|earlier| earlier != number) {
            return Err(cursor.source.error(
                start,
                format!("two atoms are named `{name}`"),
                "ground the program to aspif, which can show a name under several conditions",
            ));
        }
        aliases.extend((!builder.assign(number, atom)).then_some((atom, number)));
        builder.program.show.atoms.push(atom);
        Ok(())
    })?;
    let mut rules: Vec<Rule> =
        aliases.into_iter().map(|(atom, number)| Rule::new([atom], [builder.literal(number)]).at(origin)).collect();
    let (true_atoms, false_atoms) = (titled(&mut cursor, "B+")?, titled(&mut cursor, "B-")?);
    let inputs = if cursor.peek() == Some(b'E') { titled(&mut cursor, "E")? } else { Vec::new() };
    cursor.number(0..=i64::from(u32::MAX), "the number of models")?;
    cursor.end_line()?;
    if cursor.peek().is_some() {
        return Err(cursor.unsupported(cursor.at, "a second program in one file is"));
    }
    let externals: Vec<(Atom, External)> =
        inputs.into_iter().map(|number| (builder.atom(number), External::Free)).collect();
    builder.program.externals = externals;
    let (named, unnamed): (Vec<i64>, Vec<i64>) = false_atoms.into_iter().partition(|&number| builder.has_atom(number));
    rules.extend(
        true_atoms
            .into_iter()
            .map(|number| -number)
            .chain(named)
            .map(|number| Rule::constraint([builder.literal(number)]).at(origin)),
    );
    Ok((rules, unnamed.into_iter().map(|number| Atom::from_index(number as usize)).collect()))
}

fn counts(cursor: &mut Cursor) -> Result<(usize, usize), Error> {
    let all = cursor.count()?;
    Ok((all, cursor.number(0..=all as i64, "the number of negative literals")? as usize))
}

/// The negative literals come first.
fn literals(
    cursor: &mut Cursor,
    builder: &mut Builder,
    (all, negative): (usize, usize),
    into: &mut Literals,
) -> Result<(), Error> {
    into.clear();
    for at in 0..all {
        let number = cursor.atom()?;
        into.push(builder.literal(if at < negative { -number } else { number }));
    }
    Ok(())
}

pub(crate) fn read(source: &Source, symbols: &mut Symbols, first: Origin) -> Result<Numbered, Error> {
    source.require_decoded(0..source.text.len())?;
    let mut cursor = Cursor::new(source, "smodels");
    let mut builder = Builder::new(symbols, first);
    let (implied, is_false) = tables(cursor.clone(), &mut builder)?;
    let (mut head, mut body): (SmallVec<[Atom; 4]>, Literals) = Default::default();
    let (mut priority, mut released, mut assigned) = (0, AtomTable::default(), Vec::new());
    loop {
        let (start, origin) = (cursor.at, builder.origin(&cursor));
        let kind = cursor.number(0..=92, "a rule type, or 0 at the end of the rules")?;
        let heads = match kind {
            0 => break,
            1 | 2 | 5 | 91 | 92 => 1,
            3 | 8 => cursor.count()?,
            6 => cursor.number(0..=0, "0 after the type of a minimize rule")? as usize,
            4 => return Err(cursor.unsupported(start, "generate rules (type 4) are")),
            90 => return Err(cursor.unsupported(start, "steps of a multi-shot program (type 90) are")),
            _ => return Err(cursor.unsupported(start, &format!("rule type {kind} is"))),
        };
        head.clear();
        for _ in 0..heads {
            let number = cursor.atom()?;
            head.extend((!is_false.contains(Atom::from_index(number as usize))).then(|| builder.atom(number)));
        }
        match kind {
            91 => {
                let value = [External::False, External::True, External::Free]
                    [cursor.number(0..=2, "an external's value")? as usize];
                if head.is_empty() && value == External::True {
                    builder.rule(false, &[], &[], None, origin);
                }
                assigned.extend(head.first().map(|&atom| (atom, value)));
            }
            92 => released.extend(head.first().map(|&atom| (atom, ()))),
            1 | 3 | 8 => {
                let counts = counts(&mut cursor)?;
                literals(&mut cursor, &mut builder, counts, &mut body)?;
                builder.rule(kind == 3, &head, &body, None, origin);
            }
            _ => {
                let bound = if kind == 5 { cursor.weight()? } else { 0 };
                let counts = counts(&mut cursor)?;
                let bound = if kind == 2 { cursor.weight()? } else { bound };
                literals(&mut cursor, &mut builder, counts, &mut body)?;
                let terms = body
                    .iter()
                    .map(|&literal| Ok((literal, if kind == 2 { 1 } else { cursor.weight()? })))
                    .collect::<Result<Vec<(Literal, i64)>, Error>>()?;
                if kind == 6 {
                    builder.minimize(priority, terms, origin);
                    priority += 1;
                } else {
                    builder.rule(false, &head, &[], Some(at_least(bound, terms)), origin);
                }
            }
        }
        cursor.end_line()?;
    }
    builder.program.rules.extend(implied);
    builder.program.externals.splice(..0, assigned);
    builder.program.externals.retain(|external| !released.contains(external.0));
    Ok(builder.finish())
}

struct Smodels;

/// The counts and the atoms of literals, negative ones first. `between` goes after the counts.
fn body(lines: &mut Lines, literals: impl Iterator<Item = i64> + Clone, between: Option<i64>) {
    let (negative, positive) =
        (literals.clone().filter(|&literal| literal < 0), literals.clone().filter(|&literal| literal > 0));
    lines
        .numbers([literals.count() as i64, negative.clone().count() as i64])
        .numbers(between)
        .numbers(negative.map(i64::abs))
        .numbers(positive);
}

fn weighted(lines: &mut Lines, terms: &[(i64, i64)]) {
    body(lines, terms.iter().map(|term| term.0), None);
    lines
        .numbers(
            [true, false].into_iter().flat_map(|is_negative| {
                terms.iter().filter(move |term| (term.0 < 0) == is_negative).map(|term| term.1)
            }),
        )
        .end();
}

impl Target for Smodels {
    fn rule(lines: &mut Lines, is_choice: bool, head: &[i64], literals: &[i64]) {
        match *head {
            _ if is_choice => lines.word("3").list(head),
            [] => lines.numbers([1, FALSE]),
            [atom] => lines.word("1").numbers([atom]),
            _ => lines.word("8").list(head),
        };
        body(lines, literals.iter().copied(), None);
        lines.end();
    }

    fn sum(lines: &mut Lines, head: i64, bound: i64, terms: &[(i64, i64)]) {
        if terms.iter().all(|term| term.1 == 1) {
            body(lines.numbers([2, head]), terms.iter().map(|term| term.0), Some(bound));
            lines.end();
        } else {
            weighted(lines.numbers([5, head, bound]), terms);
        }
    }
}

pub(super) fn write(
    out: &mut dyn Write,
    module: &Module,
    presentation: &Presentation,
    symbols: &Symbols,
) -> Result<Vec<String>, Error> {
    lower::check(module, symbols)?;
    let mut lines = Lines::new(out);
    let mut lowering = Lowering::<Smodels>::new(&mut lines, symbols);
    lowering.rules(&module.program());
    let mut warnings = Vec::new();
    let mut levels = lowering.costs(module);
    for (priority, terms) in &mut levels {
        let shift: i64 = terms.iter().map(|term| -term.1.min(0)).sum();
        warnings.extend((shift > 0).then(|| {
            format!("smodels has no negative weights, so every model costs {shift} more at priority {priority}")
        }));
        terms.iter_mut().filter(|term| term.1 < 0).for_each(|term| *term = (lowering.negated(term.0), -term.1));
    }
    levels.values().for_each(|terms| weighted(lines.word("6 0"), terms));
    let (free, fixed): (Vec<Atom>, Vec<Atom>) =
        module.inputs.iter().partition(|&&input| presentation.value(input) == External::Free);
    fixed.into_iter().for_each(|input| {
        lines.numbers([91, number(input), i64::from(presentation.value(input) == External::True)]).end()
    });
    lines.word("0").end();
    presentation
        .shown(module, symbols)
        .into_iter()
        .for_each(|atom| lines.numbers([number(atom)]).word(symbols.label(atom)).end());
    lines.word("0\nB+\n0\nB-").end();
    lines.numbers([FALSE]).end();
    if !free.is_empty() {
        lines.word("0\nE").end();
        free.into_iter().for_each(|input| lines.numbers([number(input)]).end());
    }
    lines.word("0\n1").end();
    lines.finish().map(|()| warnings)
}
