//! aspif, the intermediate format of clingo 5 (Kaminski, Schaub and Wanko 2017; libpotassco).
//!
//! Rules (1), minimize (2), output (4), external (5) and comment (10) statements are read.
//! Projection (3), assumption (6), heuristic (7), edge (8) and theory (9) statements are refused.

use super::lower::{self, Lines, Lowering, Target, number};
use super::numeric::{Builder, Cursor, Literals, at_least};
use super::{Numbered, Presentation};
use crate::Error;
use crate::decode::Source;
use elp_core::Module;
use elp_syntax::{Atom, AtomTable, Cost, External, Literal, Origin, Rule, Symbols, arguments};
use smallvec::SmallVec;
use std::io::Write;

/// How `--rewrite-minimize` names a cost: its priority, weight and tuple follow.
const CRITERIA: &str = "_criteria(";

/// Who wrote the aspif.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Writer {
    /// Anyone. Each line has its own origin, and a name may be shown under any condition.
    Unknown,
    /// clingo, run by us: every rule has one origin, and costs are in the symbol table.
    OurClingo,
}

type Numbers = SmallVec<[i64; 2]>;

fn signed(cursor: &mut Cursor) -> Result<i64, Error> {
    let number = cursor.number(-i64::from(i32::MAX)..=i64::from(i32::MAX), "a literal")?;
    if number == 0 { Err(cursor.error("0 is no literal")) } else { Ok(number) }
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

/// One output statement.
struct Output<'a> {
    name: &'a str,
    start: usize,
    condition: Numbers,
    origin: Origin,
}

/// The output statements, which come last and are needed first.
fn outputs<'a>(mut cursor: Cursor<'a>, origin: impl Fn(&Cursor) -> Origin) -> Result<Vec<Output<'a>>, Error> {
    let mut outputs = Vec::new();
    while let Some(first) = cursor.peek() {
        if first != b'4' {
            cursor.rest_of_line();
            continue;
        }
        cursor.number(4..=4, "a statement type")?;
        let length = cursor.count()?;
        let start = cursor.at + 1;
        let name = cursor
            .source
            .text
            .get(start..start + length)
            .filter(|name| !name.contains('\n') && cursor.peek() != Some(b'\n'));
        let name = name.ok_or_else(|| cursor.error("the name is not as long as its count says"))?;
        cursor.at = start + length;
        let condition = (0..cursor.count()?).map(|_| signed(&mut cursor)).collect::<Result<Numbers, Error>>()?;
        outputs.push(Output { name, start, condition, origin: origin(&cursor) });
        cursor.end_line()?;
    }
    Ok(outputs)
}

/// A name that is shown exactly when one atom is true is that atom's. Any other gets rules.
fn name_atoms(
    outputs: Vec<Output>,
    builder: &mut Builder,
    cursor: &Cursor,
    writer: Writer,
) -> Result<(Vec<Rule>, Vec<Cost>), Error> {
    let (costs, outputs): (Vec<Output>, Vec<Output>) =
        outputs.into_iter().partition(|output| writer == Writer::OurClingo && output.name.starts_with(CRITERIA));
    builder.symbols.reserve(outputs.len());
    let atoms = outputs
        .iter()
        .map(|output| builder.named(output.name, cursor, output.start))
        .collect::<Result<Vec<Atom>, Error>>()?;
    let mut times_shown: AtomTable<u32> = AtomTable::default();
    atoms.iter().for_each(|&atom| _ = times_shown.insert(atom, times_shown.get(atom).unwrap_or(0) + 1));
    let is_own = |(output, &atom): (&Output, &Atom)| matches!(output.condition[..], [number] if number > 0 && times_shown.get(atom) == Some(1) && builder.assign(number, atom));
    let is_own: Vec<bool> = outputs.iter().zip(&atoms).map(is_own).collect();
    let mut body = |output: &Output| {
        Rule::constraint(output.condition.iter().map(|&number| builder.literal(number))).at(output.origin)
    };
    let rules =
        (0..outputs.len()).filter(|&at| !is_own[at]).map(|at| body(&outputs[at]).with_head([atoms[at]])).collect();
    let cost = |output: &Output| {
        let [priority, weight, tuple] = arguments(output.name).collect::<Vec<&str>>()[..] else { return None };
        Some(Cost {
            priority: priority.parse().ok()?,
            weight: weight.parse().ok()?,
            terms: arguments(tuple).collect::<Vec<&str>>().join(",").into(),
            body: body(output),
        })
    };
    // As clingo does, costs whose weight or priority is no number are left out.
    let costs = costs.iter().filter_map(cost).collect();
    builder.program.show.atoms = atoms;
    Ok((rules, costs))
}

fn weighted(cursor: &mut Cursor, builder: &mut Builder, may_be_negative: bool) -> Result<Vec<(Literal, i64)>, Error> {
    let count = cursor.count()?;
    (0..count)
        .map(|_| {
            Ok((
                builder.literal(signed(cursor)?),
                if may_be_negative { cursor.integer("a weight")? } else { cursor.weight()? },
            ))
        })
        .collect()
}

pub(crate) fn read(source: &Source, symbols: &mut Symbols, first: Origin, writer: Writer) -> Result<Numbered, Error> {
    source.require_decoded(0..source.text.len())?;
    let mut cursor = Cursor::new(source, "aspif");
    header(&mut cursor)?;
    let origin =
        |cursor: &Cursor| Origin(first.0.saturating_add(if writer == Writer::Unknown { cursor.line } else { 0 }));
    let mut builder = Builder::new(symbols, first);
    let (shown, costs) = name_atoms(outputs(cursor.clone(), origin)?, &mut builder, &cursor, writer)?;
    // Facts have no number in the symbol table, and are listed first as in the source.
    let (facts, shown): (Vec<Rule>, Vec<Rule>) = shown.into_iter().partition(Rule::is_unconditional);
    (builder.program.rules, builder.program.costs) = (facts, costs);
    let mut externals: indexmap::IndexMap<Atom, Option<External>, rustc_hash::FxBuildHasher> = Default::default();
    loop {
        let (start, origin) = (cursor.at, origin(&cursor));
        match cursor.number(0..=10, "a statement type, or 0 at the end")? {
            0 => break,
            1 => {
                let is_choice = cursor.number(0..=1, "a head type")? == 1;
                let head = (0..cursor.count()?)
                    .map(|_| Ok(builder.atom(cursor.atom()?)))
                    .collect::<Result<SmallVec<[Atom; 4]>, Error>>()?;
                if cursor.number(0..=1, "a body type")? == 0 {
                    let body = (0..cursor.count()?)
                        .map(|_| Ok(builder.literal(signed(&mut cursor)?)))
                        .collect::<Result<Literals, Error>>()?;
                    builder.rule(is_choice, &head, &body, None, origin);
                } else {
                    let sum = at_least(cursor.integer("a bound")?, weighted(&mut cursor, &mut builder, false)?);
                    builder.rule(is_choice, &head, &[], Some(sum), origin);
                }
            }
            2 => {
                let (priority, terms) = (cursor.integer("a priority")?, weighted(&mut cursor, &mut builder, true)?);
                builder.minimize(priority, terms, origin);
            }
            5 => {
                let atom = builder.atom(cursor.atom()?);
                let value = [Some(External::Free), Some(External::True), Some(External::False), None]
                    [cursor.number(0..=3, "an external's value")? as usize];
                // A released atom stays released.
                externals.entry(atom).and_modify(|earlier| *earlier = earlier.and(value)).or_insert(value);
            }
            4 | 10 => {
                cursor.rest_of_line();
                continue;
            }
            3 => return Err(cursor.unsupported(start, "projection statements (`#project`) are")),
            6 => return Err(cursor.unsupported(start, "assumption statements are")),
            7 => return Err(cursor.unsupported(start, "heuristic statements (`#heuristic`) are")),
            8 => return Err(cursor.unsupported(start, "edge statements (`#edge`) are")),
            _ => return Err(cursor.unsupported(start, "theory statements (theory atoms) are")),
        }
        cursor.end_line()?;
    }
    cursor.end_line()?;
    if cursor.peek().is_some() {
        return Err(cursor.unsupported(cursor.at, "a second step of a multi-shot program is"));
    }
    builder.program.rules.extend(shown);
    builder.program.externals = externals.into_iter().filter_map(|(atom, value)| Some((atom, value?))).collect();
    Ok(builder.finish())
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
    for (priority, terms) in lowering.costs(module) {
        pairs(lines.numbers([2, priority]), &terms);
    }
    for atom in presentation.shown(module, symbols) {
        let label = symbols.label(atom);
        lines.numbers([4, label.len() as i64]).word(label).numbers([1, number(atom)]).end();
    }
    lines.word("0").end();
    lines.finish()
}
