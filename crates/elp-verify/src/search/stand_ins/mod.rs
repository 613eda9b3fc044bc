//! Searching where the meaning of a theory atom or of an `@` function is known only to the program that drives clingo.
//!
//! A rewriting knows no more of them than we do, so it must be right whatever they mean. One meaning under which the
//! sides differ refutes it. That is not so for an edit by a person, who may rely on the true meaning.

mod theory;
mod theory_terms;

use super::horizons::{self, Written};
use super::variant::Variant;
use super::{Depth, Found, blind};
use crate::bench::Bench;
use crate::question::task::{MakeTask, Task};
use elp_encoding::{Binary, Directive, Statement, Term, TermKind};
use elp_io::Calls;
use indexmap::IndexSet;
use theory::Theory;

/// The meanings that are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Plain,
    Contrary,
}

struct StandIns<'a> {
    meaning: Meaning,
    /// The functions that no script defines.
    functions: IndexSet<&'a str>,
    theory: Theory,
}

impl StandIns<'_> {
    /// The first argument, or the numbers from 1 up to that. A constant can have only one value.
    fn call(&self, term: &Term, is_in_constant: bool) -> Option<Term> {
        let TermKind::Call(name, arguments) = &term.kind else { return None };
        if !self.functions.contains(name.as_str()) {
            return None;
        }
        let mut first = arguments.first().cloned().unwrap_or(Term::number(1));
        first.replace(&mut |inner| self.call(inner, is_in_constant));
        let has_one_value = self.meaning == Meaning::Plain || is_in_constant;
        Some(if has_one_value { first } else { Term::binary(Binary::Interval, Term::number(1), first) })
    }

    /// What takes the place of the statement, unless it stays.
    fn statements(&self, statement: &Statement) -> Option<Vec<Statement>> {
        if matches!(statement.directive(), Some(Directive::Theory { .. })) {
            return Some(Vec::new());
        }
        if statement.theory_atom().is_none() && !statement.calls_function() {
            return None;
        }
        let (mut statement, is_constant) = (statement.clone(), statement.directive().is_some());
        statement.replace_terms(|term| self.call(term, is_constant));
        Some(self.theory.without_atoms(statement, self.meaning))
    }

    fn in_words(&self, has_theory: bool) -> String {
        let (of_theory, of_function) = match self.meaning {
            Meaning::Plain => (
                "a theory atom in a body is true where one of its elements holds, or for a plain one that heads \
                 have too, where a rule derives it",
                "gives its first argument",
            ),
            Meaning::Contrary => (
                "a theory atom in a body is true where none of its elements holds",
                "gives the numbers from 1 to its first argument, and in a `#const` that argument",
            ),
        };
        let mut meanings = Vec::from_iter(self.functions.iter().map(|name| format!("`@{name}` {of_function}")));
        meanings.extend(has_theory.then(|| format!("{of_theory}, and one in a head is shown as `theory(...)`")));
        format!("the difference was found with a made-up meaning, in which {}", meanings.join("; "))
    }
}

/// A difference under one of the meanings, which a warning then names. `None` also if nothing needs a stand-in.
pub(crate) fn search(
    bench: &Bench,
    sides: &[Written; 2],
    calls: Option<&Calls>,
    depth: Depth,
    whole: &Task,
    make_task: MakeTask,
) -> Option<Found> {
    let functions: IndexSet<&str> = whole.sides.iter().flat_map(|side| blind::missing_functions(side, bench)).collect();
    let has_theory = whole.statements().any(blind::is_about_theory);
    if functions.is_empty() && !has_theory {
        return None;
    }
    let search_with = |meaning: Meaning| {
        let stand_ins = StandIns { meaning, functions: functions.clone(), theory: Theory::of(whole) };
        let variant = Variant::new(whole, make_task, &|statement| stand_ins.statements(statement));
        let written = variant.written(sides);
        let task = variant.task(bench, &written)?;
        let found =
            horizons::run(bench, &written, calls.cloned(), depth, &task, &|sides| variant.task_for(sides)).ok()?;
        found.counterexample.as_ref()?;
        bench.warn(stand_ins.in_words(has_theory));
        Some(found)
    };
    let meanings_differ = !functions.is_empty() || whole.statements().any(theory::reads_theory);
    search_with(Meaning::Plain).or_else(|| meanings_differ.then(|| search_with(Meaning::Contrary))?)
}
