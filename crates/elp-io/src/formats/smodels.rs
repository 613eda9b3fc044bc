//! The format of lparse and smodels (Syrjänen 2000), with clasp's additions.
//!
//! Rules come first: basic (1), cardinality (2), choice (3), weight (5), minimize (6), disjunctive
//! (8), and clasp's externals (91, 92). Then come the symbol table, the atoms that must be true
//! (`B+`) and false (`B-`), the input atoms (`E`, optional) and a number of models, which we ignore.
//!
//! If directives are asked for, so are the names that clasp takes for them, and a `90 0` in the first line,
//! which starts the only step.

use super::directives::{Nodes, Spelled};
use super::lower::{self, Lines, Lowering, Target, number};
use super::numeric::{Cursor, Names, Raw, at_least, raw_atom, raw_literal};
use super::{Numbered, Presentation};
use crate::Error;
use crate::decode::Source;
use elp_core::Module;
use elp_syntax::entry::{Entry, Heuristic};
use elp_syntax::{Atom, AtomTable, Cost, Directive, External, Literal, Origin, Rule, Symbols};
use std::io::Write;

/// The head that we give constraints.
const FALSE: i64 = 1;

/// A section's atoms, one a line, up to a 0.
fn section<'a>(
    cursor: &mut Cursor<'a>,
    mut each: impl FnMut(&mut Cursor<'a>, i64) -> Result<(), Error>,
) -> Result<(), Error> {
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

/// What follows the rules.
struct Tables<'a> {
    names: Names<'a>,
    true_atoms: Vec<i64>,
    false_atoms: Vec<i64>,
    inputs: Vec<i64>,
    directives: Vec<Cost>,
}

fn tables<'a>(
    mut cursor: Cursor,
    symbols: &'a mut Symbols,
    first: Origin,
    reads_directives: bool,
) -> Result<Tables<'a>, Error> {
    // No rule starts with a 0.
    let text = cursor.source.text.as_bytes();
    let starts_line = |&at: &usize| {
        text[..at].iter().rev().find(|&&byte| byte != b' ' && byte != b'\t').is_none_or(|&byte| byte == b'\n')
    };
    cursor.at = memchr::memchr_iter(b'0', text).find(starts_line).unwrap_or(text.len());
    cursor.number(0..=0, "0 at the end of the rules")?;
    cursor.end_line()?;
    let (mut names, mut numbers) =
        (Names::new(symbols, memchr::memchr_iter(b'\n', &text[cursor.at..]).count()), AtomTable::default());
    let mut spelled = Vec::new();
    section(&mut cursor, |cursor, number| {
        let (start, name) = (cursor.at, cursor.rest_of_line());
        if let Some(directive) = Spelled::of(name) {
            if !reads_directives {
                return Err(cursor.unsupported(start, "names that stand for `#edge` or `#heuristic` are"));
            }
            spelled.push((directive, Rule::constraint([raw_literal(number)]).at(first)));
            return Ok(());
        }
        let atom = names.show(name).map_err(|error| error.at(cursor.source.place(start)))?;
        if numbers.insert(atom, number as u32).is_some_and(|earlier| earlier != number as u32) {
            return Err(cursor.source.error(
                start,
                format!("two atoms are named `{name}`"),
                "ground the program to aspif, which can show a name under several conditions",
            ));
        }
        if !names.assign(number, atom) {
            names.aliases.push((atom, Rule::constraint([raw_literal(number)])));
        }
        Ok(())
    })?;
    let (true_atoms, false_atoms) = (titled(&mut cursor, "B+")?, titled(&mut cursor, "B-")?);
    let inputs = if cursor.peek() == Some(b'E') { titled(&mut cursor, "E")? } else { Vec::new() };
    cursor.number(0..=i64::from(u32::MAX), "the number of models")?;
    cursor.end_line()?;
    if cursor.peek().is_some() {
        return Err(cursor.unsupported(cursor.at, "a second program in one file is"));
    }
    let mut directives = Vec::new();
    for (directive, condition) in spelled {
        match directive {
            Spelled::Edge(edge) => directives.push(edge.under(condition)),
            Spelled::Heuristic { target, bias, priority, modifier } => {
                // As clasp does, we pass over a heuristic on a name that no atom has.
                let Some(number) = names.symbols.get(target).and_then(|atom| numbers.get(atom)) else { continue };
                let atom = raw_atom(i64::from(number));
                directives.push(Directive::Heuristic { atom, bias, priority, modifier }.under(condition));
            }
        }
    }
    Ok(Tables { names, true_atoms, false_atoms, inputs, directives })
}

#[inline]
fn counts(cursor: &mut Cursor) -> Result<(usize, usize), Error> {
    let all = cursor.count()?;
    Ok((all, cursor.number(0..=all as i64, "the number of negative literals")? as usize))
}

/// The negative literals come first.
#[inline]
fn literals(cursor: &mut Cursor, (all, negative): (usize, usize), into: &mut Vec<Literal>) -> Result<(), Error> {
    into.clear();
    (0..all).try_for_each(|at| {
        cursor.atom().map(|number| into.push(raw_literal(if at < negative { -number } else { number })))
    })
}

/// The rules, and the externals that they release.
fn rules(mut cursor: Cursor, first: Origin, may_start_step: bool) -> Result<(Raw, AtomTable<()>), Error> {
    if may_start_step && cursor.clone().rest_of_line() == "90 0" {
        cursor.rest_of_line();
    }
    let mut raw = Raw { first, ..Raw::default() };
    let (mut head, mut body, mut priority, mut released) = (Vec::new(), Vec::new(), 0, AtomTable::default());
    loop {
        let (start, origin) = (cursor.at, cursor.origin(first));
        let kind = cursor.number(0..=92, "a rule type, or 0 at the end of the rules")?;
        let heads = match kind {
            0 => return Ok((raw, released)),
            1 | 2 | 5 | 91 | 92 => 1,
            3 | 8 => cursor.count()?,
            6 => cursor.number(0..=0, "0 after the type of a minimize rule")? as usize,
            4 => return Err(cursor.unsupported(start, "generate rules (type 4) are")),
            90 => return Err(cursor.unsupported(start, "steps of a multi-shot program (type 90) are")),
            _ => return Err(cursor.unsupported(start, &format!("rule type {kind} is"))),
        };
        head.clear();
        (0..heads).try_for_each(|_| cursor.atom().map(|number| head.push(raw_atom(number))))?;
        match kind {
            91 => raw.program.externals.push((
                head[0],
                [External::False, External::True, External::Free]
                    [cursor.number(0..=2, "an external's value")? as usize],
            )),
            92 => _ = released.insert(head[0], ()),
            1 | 3 | 8 => {
                let counts = counts(&mut cursor)?;
                literals(&mut cursor, counts, &mut body)?;
                raw.rule(kind == 3, &head, &body, None, origin);
            }
            _ => {
                let bound = if kind == 5 { cursor.weight()? } else { 0 };
                let counts = counts(&mut cursor)?;
                let bound = if kind == 2 { cursor.weight()? } else { bound };
                literals(&mut cursor, counts, &mut body)?;
                let terms = body
                    .iter()
                    .map(|&literal| Ok((literal, if kind == 2 { 1 } else { cursor.weight()? })))
                    .collect::<Result<Vec<(Literal, i64)>, Error>>()?;
                if kind == 6 {
                    raw.minimize(priority, terms, origin);
                    priority += 1;
                } else {
                    raw.rule(false, &head, &[], Some(at_least(bound, terms)), origin);
                }
            }
        }
        cursor.end_line()?;
    }
}

pub(crate) fn read(
    source: &Source,
    symbols: &mut Symbols,
    first: Origin,
    reads_directives: bool,
) -> Result<Numbered, Error> {
    source.require_decoded(0..source.text.len())?;
    let cursor = || Cursor::new(source, "smodels");
    let (rules, tables) =
        rayon::join(|| rules(cursor(), first, reads_directives), || tables(cursor(), symbols, first, reads_directives));
    let ((mut raw, released), Tables { names, true_atoms, false_atoms, inputs, directives }) = (rules?, tables?);
    let program = &mut raw.program;
    program.costs.extend(directives);
    program.externals.extend(inputs.into_iter().map(|number| (raw_atom(number), External::Free)));
    program.externals.retain(|external| !released.contains(external.0));

    // An atom that must be false, and that nothing else speaks of, is the head of constraints.
    let is_external: AtomTable<()> =
        program.externals.iter().filter(|_| !false_atoms.is_empty()).map(|external| external.0).collect();
    let (known, only_false): (Vec<i64>, Vec<i64>) = false_atoms
        .into_iter()
        .partition(|&number| names.atoms.contains(raw_atom(number)) || is_external.contains(raw_atom(number)));
    let is_false: AtomTable<()> = only_false.into_iter().map(raw_atom).collect();
    for rule in program.rules.iter_mut().filter(|rule| rule.head().iter().any(|&head| is_false.contains(head))) {
        *rule = rule.with_head(rule.head().iter().copied().filter(|&head| !is_false.contains(head)));
    }
    program.rules.extend(
        true_atoms
            .into_iter()
            .map(|number| -number)
            .chain(known)
            .map(|number| Rule::constraint([raw_literal(number)]).at(first)),
    );
    Ok(raw.named(names).with_free_complements(symbols))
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

/// For each directive that the format can hold, the atom for its condition and the name that says it.
fn spelled_directives(
    lowering: &mut Lowering<Smodels>,
    module: &Module,
    presentation: &Presentation,
    symbols: &Symbols,
    warnings: &mut Vec<String>,
) -> Vec<(i64, String)> {
    let (mut spelled, mut nodes) = (Vec::new(), Nodes::default());
    let is_named = |atom: Atom| module.role(atom) != Some(elp_core::Role::Hidden) && presentation.shows(atom, symbols);
    let (mut lost_heuristic, mut lost_projection) = (false, false);
    for stored in &module.costs {
        let (name, condition) = match stored.entry() {
            Entry::Cost(_) => continue,
            Entry::Edge(edge) => {
                (format!("_edge({},{})", nodes.number(edge.from), nodes.number(edge.to)), edge.condition())
            }
            Entry::Heuristic(heuristic) if is_named(heuristic.atom) => {
                let Heuristic { atom, bias, priority, modifier, .. } = heuristic;
                (format!("_heuristic({},{modifier},{bias},{priority})", symbols.label(atom)), heuristic.condition())
            }
            Entry::Heuristic(_) => {
                lost_heuristic = true;
                continue;
            }
            Entry::Project(_) => {
                lost_projection = true;
                continue;
            }
        };
        spelled.push((lowering.condition_atom(&condition), name));
    }
    if !spelled.is_empty() {
        warnings.push("smodels has `#edge` and `#heuristic` only as names, which clasp obeys with --parse-ext".into());
    }
    if lost_heuristic {
        warnings.push("smodels steers only atoms that are shown, so a `#heuristic` on any other is left out".into());
    }
    if lost_projection {
        warnings.push("smodels has no `#project`, so it is left out".into());
    }
    spelled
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
    let directives = spelled_directives(&mut lowering, module, presentation, symbols, &mut warnings);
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
    directives.iter().for_each(|(atom, name)| lines.numbers([*atom]).word(name).end());
    lines.word("0\nB+\n0\nB-").end();
    lines.numbers([FALSE]).end();
    if !free.is_empty() {
        lines.word("0\nE").end();
        free.into_iter().for_each(|input| lines.numbers([number(input)]).end());
    }
    lines.word("0\n1").end();
    lines.finish().map(|()| warnings)
}
