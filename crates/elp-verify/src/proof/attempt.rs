//! One try at a proof, with one choice of the predicates that are taken out first.

use super::grounder::Context;
use super::listing::Listing;
use super::logic::{Fresh, Meaning, Part};
use super::private;
use super::program::Program;
use super::solving::Solver;
use super::splitting::{Direction, Goal, LEVELS};
use crate::obligations::Obligation;
use crate::question::domains::Telling;
use crate::verdict::Unproved;
use elp_encoding::Predicate;
use elp_io::ProverFailure;
use indexmap::IndexSet;

/// Once this many goals are left open, the others get only the nearest assumptions.
const FULL_TRIES: usize = 2;
/// Once this many are, the others are not tried.
const MOST_TRIES: usize = 12;
/// For this many, the solver is asked for numbers at which they may fail.
const ASKED_FOR_NUMBERS: usize = 4;
/// A later attempt is not made if its changed rules have more terms and formulas than this.
const LARGEST_LATER_CHANGE: usize = 10_000;
/// The work for taking the private predicates out of one side, in the first attempt and in a later one.
const FIRST_ELIMINATION: u64 = 2_000_000;
const LATER_ELIMINATION: u64 = 50_000;

fn size_of_change([left, right]: &[Program; 2]) -> usize {
    let changed = [left.own_rules(right), right.own_rules(left)].concat();
    changed.iter().filter_map(|rule| rule.sentence()).map(|sentence| Part::Formula(&sentence.body).size()).sum()
}

/// What is left open, and the goals that were tried.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) unproved: Vec<Unproved>,
    pub(super) obligations: Vec<Obligation>,
    pub(super) numbers: Vec<Telling>,
}

pub(super) struct Attempt<'a> {
    pub(super) listing: &'a Listing<'a>,
    pub(super) inputs: &'a IndexSet<Predicate>,
    pub(super) context: Context,
    /// The sides whose answer sets must be found on the other.
    pub(super) directions: &'a [usize],
    pub(super) fresh: &'a Fresh,
    /// Whether it ends at the first goal that is left open.
    pub(super) gives_up_early: bool,
}

impl Findings {
    fn leave_open(&mut self, open: Unproved) {
        let is_same = |other: &Unproved| (&other.file, other.line, &other.rule) == (&open.file, open.line, &open.rule);
        if !self.unproved.iter().any(is_same) {
            self.unproved.push(open);
        }
    }
}

impl Attempt<'_> {
    pub(super) fn run(
        &self,
        mut programs: [Program; 2],
        private: &IndexSet<Predicate>,
        solver: &mut Solver,
    ) -> Result<Findings, ProverFailure> {
        let most_work = if self.gives_up_early { LATER_ELIMINATION } else { FIRST_ELIMINATION };
        for program in &mut programs {
            private::eliminate(program, private, self.inputs, most_work, self.fresh);
        }
        private::pair_by_shape(&mut programs, private, self.fresh);

        let mut findings = Findings::default();
        for side in [0, 1] {
            for rule in programs[side].own_rules(&programs[1 - side]) {
                if let Meaning::Opaque(reason) = rule.meaning {
                    findings.leave_open(self.listing.unproved(rule.origin, side, reason.to_string()));
                }
            }
        }
        if self.gives_up_early && size_of_change(&programs) > LARGEST_LATER_CHANGE {
            findings.leave_open(Unproved::because("the change is too large"));
        }
        if !findings.unproved.is_empty() {
            return Ok(findings);
        }
        let mut failures = 0;
        for &known in self.directions {
            let direction =
                Direction::new([&programs[known], &programs[1 - known]], self.inputs, self.context, self.fresh);
            for goal in direction.goals() {
                let levels = match failures {
                    ..FULL_TRIES => LEVELS,
                    FULL_TRIES..MOST_TRIES => 1,
                    _ => 0,
                };
                let tried = solver.close(&direction, &goal, levels, self.fresh)?;
                let cited = || self.cited(&goal, known, levels > 0);
                if let Some(script) = tried.script.filter(|_| solver.keeps_all) {
                    findings.obligations.push(Obligation { about: cited(), is_closed: tried.is_closed, script });
                }
                if !tried.is_closed {
                    failures += 1;
                    findings.leave_open(cited());
                    if self.gives_up_early {
                        return Ok(findings);
                    }
                    if failures <= ASKED_FOR_NUMBERS {
                        findings.numbers.extend(solver.telling_numbers(&direction, &goal, self.fresh)?);
                    }
                }
            }
        }
        Ok(findings)
    }

    /// The statement that the goal is about, with what it means if the goal stays open.
    fn cited(&self, goal: &Goal, known: usize, was_tried: bool) -> Unproved {
        let (side, reason) = match goal.component {
            None => (1 - known, "the other side was not shown to obey it"),
            Some(_) => (known, "the other side was not shown to derive what it does"),
        };
        let reason = match goal.origin {
            _ if !was_tried => "it was not tried, since many others were left open",
            None => "the other side was not shown to keep an atom and its classical negation apart",
            Some(_) => reason,
        };
        self.listing.unproved(goal.origin, side, reason.to_string())
    }
}
