//! What the search cannot see, and so must not pass in silence.

use crate::bench::Bench;
use crate::error::{Error, Result};
use crate::question::side::Side;
use crate::question::task::Task;
use elp_core::{Dialect, InputKind};
use elp_encoding::{Conjunct, Directive, Head, Predicate, Statement, Term, TermKind};
use elp_syntax::mention::ALLOW_SCRIPTS;
use indexmap::IndexSet;

/// Refuses a language that only looks like clingo's.
pub(super) fn require_clingos_language(statements: &[&Statement]) -> Result<()> {
    let Some((dialect, at)) = Dialect::of(statements) else { return Ok(()) };
    let message =
        format!("undecided: `{}` is written for {}, whose meaning elp does not know", statements[at], dialect.name());
    Err(Error::undecided(message, "compare the programs that it translates to"))
}

/// The functions that are called, and that neither a script nor the caller has.
pub(super) fn missing_functions<'a>(side: &'a Side, bench: &Bench) -> IndexSet<&'a str> {
    if bench.settings.has_functions {
        return IndexSet::new();
    }
    let statements = || side.rules.statements().chain(side.data.statements());
    let is_in_script = |name: &str| {
        statements().any(|one| matches!(one.directive(), Some(Directive::Script { code, .. }) if code.contains(name)))
    };
    let mut called: IndexSet<&str> = IndexSet::new();
    for outermost in statements().flat_map(Statement::terms).chain(side.constants.values()) {
        outermost.walk(&mut |term| {
            if let TermKind::Call(name, _) = &term.kind {
                called.insert(name);
            }
        });
    }
    called.retain(|name| !is_in_script(name));
    called
}

/// Refuses a call of a function that no script has. clingo would drop its rule on both sides, and so find them alike.
pub(super) fn require_functions(side: &Side, bench: &Bench) -> Result<()> {
    let Some(name) = missing_functions(side, bench).into_iter().next() else { return Ok(()) };
    let message = format!("undecided: the encoding calls `@{name}`, and no script defines that function");
    Err(Error::undecided(message, format!("add a file with its `#script`, and pass {ALLOW_SCRIPTS}")))
}

/// The names in a script, whose language is not parsed.
pub(crate) fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// Whether there is a theory, a script that may not run, or a function that no script has.
pub(super) fn has_unknown_meaning(task: &Task, bench: &Bench) -> bool {
    let is_unknown = |one: &Statement| is_about_theory(one) || (is_script(one) && !bench.settings.allow_scripts);
    task.statements().any(is_unknown) || task.sides.iter().any(|side| !missing_functions(side, bench).is_empty())
}

pub(crate) fn is_script(statement: &Statement) -> bool {
    matches!(statement.directive(), Some(Directive::Script { .. }))
}

/// The meaning of a theory lies in the program that drives clingo.
pub(crate) fn is_about_theory(statement: &Statement) -> bool {
    statement.theory_atom().is_some() || matches!(statement.directive(), Some(Directive::Theory { .. }))
}

/// Whether a rule can stand for each external with a value, as the search needs. It can if nothing else declares or
/// defines the predicate, and the condition reads only facts of the instance.
pub(super) fn externals_are_like_rules(side: &Side) -> bool {
    let is_word = |term: &Term, words: &[&str]| matches!(&term.kind, TermKind::Constant(word) if words.contains(&word.as_str()) && !side.constants.contains_key(word));
    let givers = |predicate: &Predicate| -> Vec<&Statement> {
        let gives = |one: &&Statement| one.defines().contains(predicate) || one.declares().contains(predicate);
        side.rules.statements().filter(gives).collect()
    };
    let is_only_facts = |predicate: &Predicate| {
        let is_fact = |one: &&Statement| one.normal_head().is_some() && one.body.is_empty();
        side.account.inputs.get(predicate) != Some(&InputKind::External) && givers(predicate).iter().all(is_fact)
    };
    side.rules.statements().all(|statement| match &statement.head {
        Head::External(_, Some(value)) if !is_word(value, &["false"]) => {
            is_word(value, &["true", "free"])
                && statement.declares().iter().all(|declared| givers(declared).len() == 1)
                && statement.body.iter().all(|conjunct| matches!(conjunct, Conjunct::Literal(_)))
                && statement.reads().iter().all(is_only_facts)
        }
        _ => true,
    })
}
