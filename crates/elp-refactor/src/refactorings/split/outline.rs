//! The statements of one module, each with the predicates that it gives and that it has, as numbers.

use crate::codebase::{Address, Codebase, Module, derives};
use crate::naming::named_predicates;
use elp_encoding::{Conjunct, Head, Predicate, Statement};
use indexmap::IndexSet;

/// Theory atoms in heads and in bodies can depend on each other. They count as one predicate of this name.
const THEORY: &str = "&";

pub(super) struct Entry<'a> {
    pub(super) address: Address,
    pub(super) statement: &'a Statement,
    /// What it derives, or declares for the module itself. A constraint and a directive have none.
    pub(super) heads: Vec<usize>,
    /// The predicates of its atoms, or the one that it names if it is a directive.
    pub(super) named: Vec<usize>,
}

pub(super) struct Outline<'a> {
    pub(super) module: &'a Module,
    pub(super) predicates: IndexSet<Predicate>,
    pub(super) entries: Vec<Entry<'a>>,
    /// For each predicate, the first entry that has it among its heads.
    pub(super) first_rule: Vec<Option<usize>>,
}

fn reads_theory(statement: &Statement) -> bool {
    statement.body.iter().any(|conjunct| matches!(conjunct, Conjunct::Theory(..)))
}

impl<'a> Outline<'a> {
    pub(super) fn new(codebase: &'a Codebase, module: &'a Module) -> Outline<'a> {
        let is_theory_read = codebase.statements(module).any(reads_theory);
        let mut predicates = IndexSet::new();
        let mut entries = Vec::new();
        for address in codebase.addresses(module) {
            let statement = codebase.statement(address);
            let (mut heads, mut named) = (derives(statement), named_predicates(statement));
            if matches!(statement.head, Head::External(..)) {
                heads.extend(statement.declares().into_iter().filter(|declared| !module.inputs.contains(declared)));
            }
            if is_theory_read && statement.theory_atom().is_some() {
                named.insert(Predicate::new(THEORY, 0));
                heads.extend(matches!(statement.head, Head::Theory(_)).then(|| Predicate::new(THEORY, 0)));
            }
            let [heads, named] =
                [heads, named].map(|all| all.into_iter().map(|one| predicates.insert_full(one).0).collect());
            entries.push(Entry { address, statement, heads, named });
        }
        let mut first_rule = vec![None; predicates.len()];
        for (at, entry) in entries.iter().enumerate().rev() {
            entry.heads.iter().for_each(|&head| first_rule[head] = Some(at));
        }
        Outline { module, predicates, entries, first_rule }
    }

    /// Whether it is a predicate of the text, and does not stand for theory atoms.
    pub(super) fn is_real(&self, predicate: usize) -> bool {
        self.predicates[predicate].name != THEORY
    }

    /// Whether the module has rules for it, and keeps it to itself.
    pub(super) fn is_hidden(&self, predicate: usize) -> bool {
        let (module, own) = (self.module, &self.predicates[predicate]);
        self.first_rule[predicate].is_some() && !module.outputs.contains(own) && !module.inputs.contains(own)
    }

    /// `-p` for `p`, if the module has it.
    pub(super) fn complement(&self, predicate: usize) -> Option<usize> {
        self.predicates.get_index_of(&self.predicates[predicate].complement())
    }
}
