//! What a search has tested. If no instance had an answer set, or a changed statement was never grounded, then to
//! find no difference shows nothing.

use crate::bench::Bench;
use crate::bound::Bound;
use crate::error::{Error, Result};
use crate::question::task::{Task, deriving};
use crate::verdict::Proof;
use elp_core::Module;
use elp_encoding::{Conjunct, Head, Literal, LiteralKind, Sign, Statement, Term};
use elp_syntax::mention::{DATA, SIZE};
use elp_syntax::{Atom, Symbols, arguments, predicate};
use indexmap::IndexMap;

/// At most this many statements are watched.
const MOST_WATCHED: usize = 200;

#[derive(Clone, Default)]
pub(super) struct Coverage {
    pub(super) has_answer_set: bool,
    /// The statements that are watched, each with its side, and whether it has had a ground instance.
    watched: IndexMap<(usize, Statement), bool>,
}

fn is_false(conjunct: &Conjunct) -> bool {
    matches!(conjunct, Conjunct::Literal(Literal { sign: Sign::Positive, kind: LiteralKind::Truth(false), .. }))
}

/// The statements that only this side has, but for those that the search does not ground.
pub(super) fn changed(task: &Task, side: usize) -> Vec<&Statement> {
    let is_grounded = |statement: &Statement| match &statement.head {
        Head::Directive(_) | Head::External(..) | Head::Heuristic(..) | Head::Project(_) => false,
        Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_) => task.question.costs,
        Head::Show(_) => task.interface.shown[side].contains(statement),
        _ => !statement.body.iter().any(is_false),
    };
    task.changed(side).into_iter().filter(|one| is_grounded(one)).collect()
}

/// The bodies under which the statement has a ground instance.
fn bodies(statement: &Statement) -> Vec<Vec<Conjunct>> {
    match &statement.head {
        Head::Minimize(elements) | Head::Maximize(elements) if !elements.is_empty() => {
            elements.iter().map(|element| element.condition.iter().cloned().map(Conjunct::Literal).collect()).collect()
        }
        _ => vec![statement.body.clone()],
    }
}

fn probe_name(task: &Task) -> String {
    format!("{}grounded", task.prefix)
}

impl Coverage {
    /// Watches the changed statements. Where the proof names some of them as open, only those.
    pub(super) fn watch(&mut self, task: &Task, proof: &Proof) {
        let open = proof.open_statements();
        let mut statements: Vec<(usize, &Statement)> =
            [0, 1].into_iter().flat_map(|side| changed(task, side).into_iter().map(move |one| (side, one))).collect();
        if statements.iter().any(|(_, statement)| open.contains(&statement.to_string())) {
            statements.retain(|(_, statement)| open.contains(&statement.to_string()));
        }
        for (side, statement) in statements.into_iter().take(MOST_WATCHED) {
            self.watched.entry((side, statement.clone())).or_insert(false);
        }
    }

    /// For each statement that has had no ground instance yet, a rule that has one where it does.
    pub(super) fn probes(&self, task: &Task, side: usize) -> String {
        let mut text = String::new();
        for (number, ((of_side, statement), is_grounded)) in self.watched.iter().enumerate() {
            for body in bodies(statement).into_iter().filter(|_| *of_side == side && !is_grounded) {
                text += &format!("{}\n", deriving(probe_name(task), vec![Term::number(number as i64)], body));
            }
        }
        text
    }

    /// Notes the probes that have a rule, and takes those rules out.
    pub(super) fn without_probes(&mut self, task: &Task, module: Module, symbols: &Symbols) -> Module {
        let name = probe_name(task);
        let number = |atom: &Atom| -> Option<usize> {
            let text = Some(symbols.name(*atom)).filter(|text| predicate(text).0 == name)?;
            arguments(text).next()?.parse().ok()
        };
        let mut declaration = module.into_declaration();
        declaration.rules.retain(|rule| {
            let probe = rule.head().first().and_then(number);
            probe.inspect(|&number| self.watched[number] = true).is_none()
        });
        Module::new(declaration).expect("a module stays one without some rules")
    }

    /// Refuses a search that has shown nothing, and warns of each statement that it has not tested. Whoever names a
    /// `size` asks only about that, where a statement may well have no instance.
    pub(super) fn require_tested(
        &self,
        bench: &Bench,
        bound: &Bound,
        proof: &Proof,
        size: Option<usize>,
    ) -> Result<()> {
        if bound.is_exhaustive || bound.samples.is_some() || proof.is_proved() {
            return Ok(());
        }
        let hint = format!("give a real instance with {DATA}, or raise {SIZE}");
        if !self.has_answer_set {
            return Err(Error::undecided("undecided: no instance that was tried has an answer set", hint));
        }
        let untested = self.watched.iter().filter(|(_, is_grounded)| !**is_grounded);
        let untested: Vec<String> = untested.map(|((_, statement), _)| statement.to_string()).collect();
        let Some(first) = untested.first() else { return Ok(()) };
        let open = proof.open_statements();
        let words = |text: &String| format!("`{text}` had no ground instance on any instance that was tried");
        let needed = untested
            .iter()
            .find(|text| open.contains(text))
            .or((untested.len() == self.watched.len()).then_some(first));
        if let Some(text) = needed.filter(|_| size.is_none()) {
            return Err(Error::undecided(format!("undecided: {}", words(text)), hint));
        }
        bench.warn(match untested.len() - 1 {
            0 => format!("{}, so it is not tested", words(first)),
            more => format!("{}, nor had {more} more of the changed statements, so they are not tested", words(first)),
        });
        Ok(())
    }
}
