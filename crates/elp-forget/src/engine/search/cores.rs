//! Constraints from the reasons why the old rules reject a model of the new ones.
//!
//! Each model of the new rules is put to the old. If they accept it with some values for the group's atoms,
//! all models that they accept with those values are set aside at once. If not, the literals to blame become
//! a constraint. So the models may be many, as long as few values and few reasons cover them.

use super::group::Group;
use crate::engine::work::Work;
use elp_solve::{Exhausted, Incremental};
use elp_syntax::{AtomTable, Literal, Rule, Sign};

/// The search, which can go on when it is given more effort.
pub(super) struct Cores<'a> {
    group: &'a Group,
    old: Incremental<'a>,
    new: Incremental<'a>,
    constraints: Vec<Rule>,
}

impl<'a> Cores<'a> {
    /// `relaxed` has the choices that replace the group's rules, and `unchanged` what holds on both sides.
    pub(super) fn new(work: &Work, group: &'a Group, relaxed: &'a [Rule], unchanged: &'a [Rule]) -> Cores<'a> {
        let is_free = |atom| !group.is_in_window(atom);
        let new = Incremental::new(relaxed.iter().chain(unchanged), &group.boundary, is_free, &work.effort);
        Cores { group, old: group.solver(&[], work), new, constraints: Vec::new() }
    }

    /// The constraints under which the new rules have just the models of the old.
    pub(super) fn complete(&mut self) -> Result<Vec<Rule>, Exhausted> {
        let Group { atoms, rules, window, boundary } = self.group;
        while self.new.solve(&[])? {
            let assignment = self.new.assignment(boundary);
            if self.old.solve_with(&assignment)? {
                let values: AtomTable<bool> = atoms.iter().map(|&atom| (atom, self.old.is_true(atom))).collect();
                self.new.forbid_stable(rules, window, &values);
            } else {
                let reason = self.least_reason(assignment)?;
                self.new.forbid(&reason);
                self.constraints.push(Rule::constraint(reason));
            }
        }
        Ok(std::mem::take(&mut self.constraints))
    }

    /// A part of the rejected assignment that is rejected too, and from which no literal can be spared.
    fn least_reason(&mut self, mut untried: Vec<Literal>) -> Result<Vec<Literal>, Exhausted> {
        untried.retain(|&literal| self.old.is_to_blame(self.old.literal(literal)));
        // Negative literals are tried first, from the end, since a choice has many and they say little.
        untried.sort_by_key(|literal| literal.sign != Sign::Positive);
        let mut needed = Vec::new();
        while let Some(literal) = untried.pop() {
            if self.old.solve_with(&[&needed[..], &untried].concat())? {
                needed.push(literal);
            } else {
                untried.retain(|&other| self.old.is_to_blame(self.old.literal(other)));
            }
        }
        Ok(needed)
    }
}
