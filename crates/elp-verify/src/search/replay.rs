//! Having clingo confirm a difference on the texts themselves, with the instance as facts.
//!
//! Each side gets constraints that admit only the claimed answer set at the claimed cost. One must then be
//! satisfiable, and the other not.

use super::step::Candidate;
use crate::error::{Error, Result};
use crate::question::interface::most_general;
use crate::question::side::Purpose;
use crate::question::task::{Task, Values, deriving};
use crate::verdict::Counterexample;
use elp_encoding::{Binary, Conjunct, Head, Statement, Term, TermKind, Unary};
use elp_io::Loader;
use elp_solve::{Side, StableModels};
use elp_syntax::{Selector, arguments, predicate};

/// The name, after the task's prefix, of the predicate that holds of each priority, weight and tuple that is paid.
pub(super) const PAID: &str = "paid";

/// The instance as a text to add to both sides.
pub(super) fn instance_text(facts: &[String], values: &Values) -> String {
    let settings = values.iter().map(|(name, value)| format!("#const {name} = {value}. [override]\n"));
    settings.chain(facts.iter().map(|fact| format!("{fact}.\n"))).collect()
}

/// Whether this side has the answer set, at its cost.
pub(super) fn has_answer_set(
    task: &Task,
    loader: &mut Loader,
    side: usize,
    found: &Candidate,
    values: &Values,
) -> Result<bool> {
    let added = [instance_text(&found.facts, &Values::new()), only_model(task, found), only_cost(task, side, found)];
    let texts = task.texts(loader, side, Purpose::Replay, values, &added.concat())?;
    is_satisfiable(loader, texts)
}

pub(super) fn replay(task: &Task, loader: &mut Loader, found: Candidate, values: &Values) -> Result<Counterexample> {
    for (at, side) in [Side::Left, Side::Right].into_iter().enumerate() {
        if has_answer_set(task, loader, at, &found, values)? != (side == found.side) {
            let instance = instance_text(&found.facts, values).trim_end().replace('\n', " ");
            return Err(Error::undecided(
                format!(
                    "undecided: the sides differ with their inputs open, but not on the instance `{instance}` itself"
                ),
                "an `#external` with a value, or a script, may depend on what is grounded; compare on one instance",
            ));
        }
    }
    Ok(counterexample(task, found, values))
}

/// A difference that clingo has confirmed.
pub(super) fn counterexample(task: &Task, found: Candidate, values: &Values) -> Counterexample {
    let (shown, atoms): (Vec<String>, Vec<String>) =
        found.model.into_iter().partition(|atom| predicate(atom).0 == task.shown());
    let mut terms: Vec<String> = shown.iter().flat_map(|atom| arguments(atom)).map(String::from).collect();
    terms.retain(|term| !atoms.contains(term));
    Counterexample {
        instance: instance_text(&found.facts, values),
        atoms,
        terms,
        side: found.side,
        costs: found.totals,
    }
}

fn is_satisfiable(loader: &mut Loader, texts: Vec<elp_io::Input>) -> Result<bool> {
    let whole = loader.whole_text(texts.clone())?;
    if let Some(answer) = loader.clingo()?.is_satisfiable(&whole)? {
        return Ok(answer);
    }
    // gringo only grounds, so our solver takes what it made.
    let loaded = loader.load_inputs(texts)?;
    let module = elp_core::System::new(loaded.modules).expect("one program is a valid module").into_join();
    let values = loaded.presentation.unwrap_or_default().rules_for_inputs(&module);
    Ok(StableModels::new(&[&module.program_with_edges()[..], &values].concat(), &[], &[]).next().is_some())
}

/// The selector as an atom with variables.
pub(super) fn pattern(selector: &Selector) -> String {
    let (Selector::Atom(text) | Selector::Pattern(text)) = selector else {
        let (name, arity) = selector.predicate();
        return most_general(name, arity);
    };
    let (mut atom, mut count): (Term, usize) = (text.parse().expect("a selector is a term"), 0);
    atom.replace(&mut |term| {
        count += 1;
        (term.kind == TermKind::Anonymous).then(|| Term::variable(format!("X{count}")))
    });
    atom.to_string()
}

fn only_model(task: &Task, found: &Candidate) -> String {
    let claimed = format!("{}claimed", task.prefix);
    let mut text = String::new();
    for atom in &found.model {
        text += &format!("{claimed}({atom}). :- not {atom}.\n");
    }
    for atom in task.interface.observed.iter().map(pattern).chain([most_general(&task.shown(), 1)]) {
        text += &format!(":- {atom}, not {claimed}({atom}).\n");
    }
    text
}

fn only_cost(task: &Task, side: usize, found: &Candidate) -> String {
    let Some(totals) = &found.totals else { return String::new() };
    let mut text = paid_rules(task, side);
    for (priority, total) in totals {
        text += &format!(":- #sum {{ W,T : {}{PAID}({priority},W,T) }} != {total}.\n", task.prefix);
    }
    text
}

/// The rules for the predicate [`PAID`].
pub(super) fn paid_rules(task: &Task, side: usize) -> String {
    let paid = format!("{}{PAID}", task.prefix);
    let mut text = String::new();
    for (tuple, is_gain, body) in task.sides[side].rules.statements().flat_map(costs) {
        let (weight, priority) = match &tuple[0].kind {
            TermKind::Binary(Binary::At, weight, priority) => (Term::clone(weight), Term::clone(priority)),
            _ => (tuple[0].clone(), Term::number(0)),
        };
        let weight = if is_gain { TermKind::Unary(Unary::Minus, Box::new(weight)).into() } else { weight };
        let rest = TermKind::Tuple(tuple[1..].to_vec()).into();
        text += &format!("{}\n", deriving(paid.clone(), vec![priority, weight, rest], body));
    }
    text
}

/// Each tuple of a statement, whether it is maximised, and the body under which it is paid.
fn costs(statement: &Statement) -> Vec<(&[Term], bool, Vec<Conjunct>)> {
    match &statement.head {
        Head::Weak(tuple) => vec![(tuple, false, statement.body.clone())],
        Head::Minimize(elements) | Head::Maximize(elements) => {
            let is_gain = matches!(statement.head, Head::Maximize(_));
            let body = |condition: &[elp_encoding::Literal]| condition.iter().cloned().map(Conjunct::Literal).collect();
            elements.iter().map(|element| (&element.terms[..], is_gain, body(&element.condition))).collect()
        }
        _ => Vec::new(),
    }
}
