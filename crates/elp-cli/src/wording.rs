//! Words for the findings that several commands have.

use crate::terminal::{BAD, CAUTION, GOOD, NOTE, paint};
use elp::words::{abridged, claim, indented, relative};
use elp::{Atoms, Guarantee, Mode, Move, Problem, ProblemKind};
use indexmap::IndexMap;

/// Of problems that differ only in their atoms' arguments, this many are spelled out.
const SHOWN_ALIKE: usize = 5;
/// At most this many rules are listed for one problem or one move.
pub const SHOWN_RULES: usize = 12;

fn problem_text(problem: &Problem) -> String {
    let most = if problem.kind() == ProblemKind::PositiveCycle { 4 * SHOWN_RULES } else { SHOWN_RULES };
    let rules = abridged(problem.evidence().map(|evidence| evidence.citation.to_string()), most);
    let text = format!("{}: {}\n{}", paint(BAD, problem.kind().name()), problem.message(), indented(rules));
    text.trim_end().to_string()
}

/// The problems in groups of those that are alike, each group with its hint.
pub fn problems_text(problems: &[Problem]) -> String {
    let mut groups: IndexMap<_, Vec<&Problem>> = IndexMap::new();
    for problem in problems {
        let modules = if problem.is_between_calls() { &[] } else { problem.modules() };
        groups.entry((problem.kind(), problem.hint(), modules, problem.predicate())).or_default().push(problem);
    }
    let mut lines = Vec::new();
    for ((_, hint, _, _), alike) in groups {
        lines.extend(abridged(alike.into_iter().map(problem_text), SHOWN_ALIKE));
        lines.push(format!("    {}: {}", paint(NOTE, "hint"), hint));
    }
    lines.join("\n")
}

/// A line for each move of rules, which starts with `verb`.
pub fn move_lines(verb: &str, moves: &[Move], lists_rules: bool) -> Vec<String> {
    let line = |moved: &Move| match lists_rules {
        true => format!("{verb} {moved}:\n{}", indented(abridged(moved.rules.short_texts(), SHOWN_RULES))),
        false => format!("{verb} {moved}"),
    };
    let with_rules: Vec<&Move> = moves.iter().filter(|moved| !moved.rules.is_empty()).collect();
    abridged(with_rules.into_iter().map(line), SHOWN_RULES)
}

pub fn guarantee_lines(
    guarantee: Guarantee,
    context: Option<&Atoms>,
    is_verified: bool,
    caveat: Option<&str>,
) -> Vec<String> {
    let verified = if is_verified { format!(", {}", paint(GOOD, "verified")) } else { String::new() };
    let name = relative(guarantee.name(), context.filter(|_| guarantee.mode() > Some(Mode::Modular)));
    let mut lines = vec![format!("guarantee: {name} ({}){verified}", claim(guarantee, context))];
    lines.extend(caveat.map(String::from));
    lines
}

/// A table with its columns lined up. Each row is as long as the header.
pub fn aligned(header: &[&str], mut rows: Vec<Vec<String>>) -> String {
    rows.insert(0, header.iter().map(|title| title.to_string()).collect());
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let mut lines = Vec::new();
    for row in &rows {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}")).collect();
        lines.push(cells.join("  ").trim_end().to_string());
    }
    lines.join("\n")
}

pub fn source_problems_text(problems: &[elp::SourceProblem]) -> String {
    let text = |problem: &elp::SourceProblem| {
        let kind = paint(if problem.certain { BAD } else { CAUTION }, problem.kind.name());
        let mut details = abridged(problem.evidence.iter().map(|evidence| evidence.citation.to_string()), SHOWN_RULES);
        details.extend(problem.instance.as_deref().map(|facts| match facts {
            "" => "clingo confirms it without any further fact".to_string(),
            _ => format!("clingo confirms it on this instance: {}", facts.lines().collect::<Vec<&str>>().join(" ")),
        }));
        details.push(format!("{}: {}", paint(NOTE, "hint"), problem.hint));
        format!("{kind}: {}\n{}", problem.message, indented(details))
    };
    problems.iter().map(text).collect::<Vec<String>>().join("\n")
}
