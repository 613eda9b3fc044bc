//! The plan by which one predicate goes: its new statements, what they cost, and how they are put in.

use super::draft::{Attempt, Draft};
use super::obstacle::Failure;
use super::{Remark, Removal};
use elp_encoding::{Predicate, Statement};
use elp_refactor::limits::{Patience, size};
use elp_refactor::naming::named_predicates;
use elp_refactor::polish::polished;
use elp_refactor::program::Program;
use elp_refactor::tidy;
use std::collections::{BTreeMap, BTreeSet};

/// The statements that take the place of all that name one predicate.
pub(super) struct Plan {
    pub(super) removal: Removal,
    pub(super) remarks: Vec<Remark>,
    /// For each slot that names the predicate, the new statements.
    replacements: BTreeMap<usize, Vec<Statement>>,
    /// The predicate that takes over its rules, if one does.
    pub(super) heir: Option<Predicate>,
    /// The number of literals in the new statements, and in the old.
    pub(super) literals: [usize; 2],
}

/// A predicate that can go, and what that does to the length of the text.
pub(super) struct Measured {
    pub(super) removal: Removal,
    /// The tokens of the statements that it touches, before and after.
    pub(super) tokens: [usize; 2],
}

impl Plan {
    pub(super) fn new(program: &Program, predicate: &Predicate, patience: Patience) -> Result<Plan, Failure> {
        let old = program.naming(predicate);
        let draft = Draft::new(program, predicate, patience)?;
        let Attempt { statements, methods, heir } = draft.attempt(&old)?;

        let mut replacements: BTreeMap<usize, Vec<Statement>> =
            old.iter().map(|(slot, _)| (*slot, Vec::new())).collect();
        for placed in draft.finished.iter().cloned().chain(statements) {
            replacements.entry(placed.slot).or_default().push(placed.statement);
        }
        replacements.values_mut().for_each(tidy::remove_subsumed);
        let new = || replacements.values().flatten();
        let old_size: usize = old.iter().map(|(_, statement)| size(statement)).sum();
        if new().map(size).sum::<usize>() > program.limits.room(old_size, program.size(), patience) {
            return Err(draft.too_many_rules());
        }
        let literals =
            [new().map(|new| new.literals().len()).sum(), old.iter().map(|(_, old)| old.literals().len()).sum()];
        let lost = draft.steering.iter().filter(|placed| heir.is_none() || placed.statement.directive().is_some());
        let remarks =
            lost.map(|placed| Remark::SteeringDropped(predicate.clone(), program.position(placed.slot))).collect();
        let removal = Removal {
            predicate: predicate.clone(),
            methods: methods.into_iter().collect(),
            statements_before: old.len(),
            statements_after: new().count(),
        };
        Ok(Plan { removal, remarks, replacements, heir, literals })
    }

    /// What the slot holds after the change.
    pub(super) fn successors(&self, slot: usize, program: &Program) -> Vec<Statement> {
        let mut new = self.replacements.get(&slot);
        let mut statements = Vec::new();
        for old in program.slots[slot].statements.iter() {
            match named_predicates(old).contains(&self.removal.predicate) {
                true => statements.extend(new.take().into_iter().flatten().cloned()),
                false => statements.push(old.clone()),
            }
        }
        statements
    }

    /// The predicate that goes, with the length of the text that it touches, both as it will be written.
    pub(super) fn measured(&self, program: &Program) -> Measured {
        let mut measured = Measured { removal: self.removal.clone(), tokens: [0, 0] };
        for &slot in self.replacements.keys() {
            let successors = self.successors(slot, program);
            let [old, new] = [&program.slots[slot].statements[..], &successors].map(|all| polished(all, slot, program));
            measured.tokens[0] += old.iter().map(Statement::tokens).sum::<usize>();
            measured.tokens[1] += new.iter().map(Statement::tokens).sum::<usize>();
            let merged = (successors.len() - new.len()).min(self.replacements[&slot].len().saturating_sub(1));
            measured.removal.statements_after -= merged;
        }
        measured
    }

    /// Makes the change. Returns the predicates of the statements that came or went.
    pub(super) fn apply(self, program: &mut Program) -> BTreeSet<Predicate> {
        let predicate = &self.removal.predicate;
        let old = program.naming(predicate).into_iter().map(|(_, statement)| statement);
        let touched = old.chain(self.replacements.values().flatten()).flat_map(named_predicates).collect();
        for &slot in self.replacements.keys() {
            program.replace(slot, self.successors(slot, program));
        }
        if let Some(heir) = &self.heir {
            program.components.inherit(heir, predicate);
        }
        touched
    }
}
