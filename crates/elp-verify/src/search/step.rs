//! One step of the search: both sides grounded with some input atoms open, and compared.

use super::coverage::Coverage;
use crate::error::{Error, Result};
use crate::question::side::Purpose;
use crate::question::task::{Task, Values, with_name};
use elp_core::{Difference, Module, Pairing, Totals};
use elp_io::Loader;
use elp_solve::{Contexts, Side, StableModels};
use elp_syntax::{Atom, AtomSet, Rule, SelectorSet, Symbols, distinct, predicate};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The instances of one step.
#[derive(Clone)]
pub(super) struct Instances {
    /// The input atoms. An instance is any subset, or with `are_fixed` all of them.
    pub(super) atoms: Vec<String>,
    pub(super) are_fixed: bool,
    /// Further atoms, which all of the instances have.
    pub(super) common: Vec<String>,
    pub(super) values: Values,
    /// What the quantifiers of assumptions range over.
    pub(super) terms: IndexSet<String>,
}

/// A difference, by name. It has not been replayed yet.
pub(super) struct Candidate {
    /// The facts of the instance.
    pub(super) facts: Vec<String>,
    /// The atoms of the answer set that are compared, with a term that is shown as [`Task::shown`] of it.
    pub(super) model: Vec<String>,
    pub(super) side: Side,
    pub(super) totals: Option<Totals>,
}

fn ground(loader: &mut Loader, texts: Vec<elp_io::Input>) -> Result<Module> {
    let mut modules = loader.load_inputs(texts)?.modules;
    // clingo's remarks are about the inputs being open, which the files know nothing of.
    loader.warnings.clear();
    let invalid = || Error::input("the texts are not one program in clingo's language", "give encodings as text");
    Module::new(modules.pop().filter(|_| modules.is_empty()).ok_or_else(invalid)?).map_err(|_| invalid())
}

impl Instances {
    pub(super) fn new(task: &Task, atoms: Vec<String>, are_fixed: bool, values: Values) -> Instances {
        Instances { terms: task.quantified_terms(&atoms, &values), atoms, are_fixed, common: Vec::new(), values }
    }

    pub(super) fn text(&self, task: &Task) -> String {
        task.instances_text(&self.atoms, self.are_fixed, &self.terms) + &task.atoms_text(&self.common, true)
    }

    /// Whether one of them obeys the assumptions.
    pub(super) fn exist(&self, task: &Task, loader: &mut Loader) -> Result<bool> {
        task.set_constants(loader, 0, &self.values);
        let text = elp_io::Input::from_bytes("the instances", self.text(task).into_bytes())?;
        let module = ground(loader, vec![text])?;
        Ok(StableModels::new(&module.program(), &module.inputs, &[]).next().is_some())
    }

    /// Grounds both sides, and notes which statements had a ground instance.
    pub(super) fn ground(&self, task: &Task, loader: &mut Loader, coverage: &mut Coverage) -> Result<Grounded> {
        let mut side = |at: usize| -> Result<Module> {
            let added = self.text(task) + &coverage.probes(task, at);
            let texts = task.texts(loader, at, Purpose::Search, &self.values, &added)?;
            let module = ground(loader, texts)?;
            Ok(coverage.without_probes(task, module, &loader.symbols))
        };
        Ok(Grounded([side(0)?, side(1)?]))
    }
}

/// The two sides with their instances.
pub(super) struct Grounded([Module; 2]);

impl Grounded {
    /// Whether the first side has an answer set on one of the instances.
    pub(super) fn has_answer_set(&self) -> bool {
        let [left, _] = &self.0;
        StableModels::new(&left.program_with_edges(), &left.inputs, &[]).next().is_some()
    }

    /// A difference on one of the instances. With `is_minimal`, no part of that instance shows any.
    pub(super) fn difference(
        &self,
        task: &Task,
        loader: &Loader,
        refinements: usize,
        is_minimal: bool,
    ) -> Result<Option<Candidate>> {
        let [left, right] = &self.0;
        let roles = Roles::new(task, &loader.symbols);
        let mut open = distinct(left.inputs.iter().chain(&right.inputs).copied());
        let is_private =
            |atom: &Atom| !roles.is_compared(*atom) && roles.fact(*atom).is_none() && open.binary_search(atom).is_err();
        let ignored: AtomSet = left.atoms().chain(right.atoms()).filter(is_private).collect();
        let pairing = Pairing::new(left, right, ignored, refinements);

        let decide = |open: &[Atom]| {
            pairing.decide(Contexts::Facts(open), task.question).map_err(|limit| {
                let guessed = limit.atom.filter(|atom| atom.index() < loader.symbols.len());
                let guessed = guessed.map(|atom| loader.symbols.label(atom).to_string());
                Error::OutOfRefinements { limit: limit.refinements, guessed }
            })
        };
        let Some(mut found) = decide(&open)? else { return Ok(None) };
        let chosen = |found: &Difference| distinct(found.found.context.iter().flat_map(Rule::atoms));
        if is_minimal {
            open = chosen(&found);
            for atom in open.clone() {
                let fewer: Vec<Atom> = open.iter().copied().filter(|&other| other != atom).collect();
                if fewer.len() < open.len()
                    && let Some(smaller) = decide(&fewer)?
                {
                    open = chosen(&smaller);
                    found = smaller;
                }
            }
        }
        let model = &found.found.model;
        let compared = model.iter().filter(|&&atom| roles.is_compared(atom));
        Ok(Some(Candidate {
            facts: model.iter().filter_map(|&atom| roles.fact(atom)).collect(),
            model: compared.map(|&atom| loader.symbols.name(atom).to_string()).collect(),
            side: found.found.side,
            totals: found.totals,
        }))
    }
}

/// What the ground atoms stand for.
struct Roles<'a> {
    symbols: &'a Symbols,
    observed: SelectorSet,
    shown: String,
    /// For the name and arity under which an input is given, its own name.
    given: FxHashMap<(&'a str, usize), &'a str>,
}

impl<'a> Roles<'a> {
    fn new(task: &'a Task, symbols: &'a Symbols) -> Roles<'a> {
        let inputs = task.assumptions.inputs.iter();
        let given = inputs.map(|(input, layers)| ((layers.given.as_str(), input.arity), input.name.as_str())).collect();
        Roles { symbols, observed: SelectorSet::new(&task.interface.observed), shown: task.shown(), given }
    }

    fn is_compared(&self, atom: Atom) -> bool {
        let name = self.symbols.name(atom);
        self.observed.matches(name) || predicate(name).0 == self.shown
    }

    /// The fact of the instance that the atom stands for, if any.
    fn fact(&self, atom: Atom) -> Option<String> {
        let name = self.symbols.name(atom);
        self.given.get(&predicate(name)).map(|input| with_name(name, input))
    }
}

/// The facts that the data of both sides ground to.
pub(super) fn data_facts(task: &Task, loader: &mut Loader, values: &Values) -> Result<Vec<String>> {
    let mut facts = IndexSet::new();
    for (at, side) in task.sides.iter().enumerate().filter(|(_, side)| side.data.statements().next().is_some()) {
        task.set_constants(loader, at, values);
        let data = ground(loader, side.data.for_clingo(Purpose::Search)?)?;
        for rule in data.rules.iter().filter(|rule| !rule.is_constraint()) {
            let (&[atom], true) = (rule.head(), rule.is_unconditional()) else {
                let message = format!("the data has a rule that is no fact: {}", loader.symbols.rule_text(rule));
                return Err(Error::input(message, "data must ground to facts; give rules with the encoding"));
            };
            if !loader.symbols.is_helper(atom) {
                facts.insert(loader.symbols.name(atom).to_string());
            }
        }
    }
    Ok(facts.into_iter().collect())
}
