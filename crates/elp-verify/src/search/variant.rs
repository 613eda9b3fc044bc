//! The two sides with some statements replaced, and with the same question.

use super::horizons::Written;
use crate::bench::Bench;
use crate::error::Result;
use crate::question::side::Side;
use crate::question::task::{MakeTask, Task};
use elp_encoding::{Edits, Encoding, Statement};

/// What takes the place of a statement, unless it stays.
type Replacement<'a> = &'a dyn Fn(&Statement) -> Option<Vec<Statement>>;

pub(super) struct Variant<'a> {
    whole: &'a Task,
    make_task: MakeTask<'a>,
    /// For each side, the name and the new text of each file.
    files: [Vec<(&'a str, String)>; 2],
}

fn replaced(file: &Encoding, replacement: Replacement) -> String {
    let mut edits = Edits::default();
    for statement in file.statements() {
        if let Some(others) = replacement(statement) {
            edits.replace(statement.span, Vec::from_iter(others.iter().map(ToString::to_string)).join(" "));
        }
    }
    edits.apply(file.text())
}

impl<'a> Variant<'a> {
    pub(super) fn new(whole: &'a Task, make_task: MakeTask<'a>, replacement: Replacement) -> Variant<'a> {
        let of_side =
            |side: &'a Side| side.rules.files().map(|(name, file)| (name, replaced(file, replacement))).collect();
        Variant { whole, make_task, files: whole.sides.each_ref().map(of_side) }
    }

    pub(super) fn written<'b>(&'b self, sides: &[Written<'b>; 2]) -> [Written<'b>; 2] {
        [0, 1].map(|at| {
            let texts = self.files[at].iter().map(|(name, text)| (*name, text.as_str())).collect();
            Written { texts, ..sides[at] }
        })
    }

    /// The replacements must not change what an instance is, nor which predicates a side has.
    pub(super) fn task_for(&self, mut sides: [Side; 2]) -> Result<Task> {
        for (side, original) in sides.iter_mut().zip(&self.whole.sides) {
            side.account.inputs.retain(|input, _| original.account.inputs.contains_key(input));
            side.account.constants = original.account.constants.clone();
            side.former_predicates = original.predicates();
        }
        (self.make_task)(sides)
    }

    pub(super) fn task(&self, bench: &Bench, written: &[Written; 2]) -> Option<Task> {
        let side = |at: usize| written[at].whole(&bench.declared).ok();
        self.task_for([side(0)?, side(1)?]).ok()
    }
}
