//! Comparing two encodings on all small instances.
//!
//! Equivalence on every instance is undecidable, so this searches. [`interface`] says which predicates an
//! instance gives and which are compared, and [`domains`] which terms can matter in each argument.
//! [`search`] opens every input atom over a few terms, has clingo ground both sides once, and asks the
//! ground checker. [`replay`] has clingo confirm a difference on the texts themselves. [`horizons`] does
//! all that for each horizon of a multi-shot program. [`samples`] has clingo solve a few instances by itself, and
//! [`blind`] knows what the search cannot see.
//!
//! Nothing here knows how forgetting rewrites an encoding, so it can referee that.

mod assumptions;
mod blind;
mod bound;
mod domains;
mod formula;
mod horizons;
mod interface;
mod replay;
mod samples;
mod search;
mod side;
mod step;
mod task;

pub use bound::{Bound, DataCoverage};
pub(crate) use search::Outcome;

use crate::assumed::ConstantValues;
use crate::call::Call;
use crate::declared::Declared;
use crate::error::{Cause, Error, Result};
use elp_encoding::{Encoding, Head, Predicate};
use elp_io::Project;
use horizons::Written;
use interface::Compared;
use std::path::PathBuf;
use task::Task;

/// Which instances are searched.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstanceOptions {
    /// How many terms they have, beside the programs' own constants. With `None`, the search grows to six,
    /// or for as long as it stays quick.
    pub size: Option<usize>,
    /// An anthem user guide, with the inputs, the outputs and what is assumed of the inputs.
    pub guide: Option<PathBuf>,
    /// Files of constraints that the instances obey.
    pub assume: Vec<PathBuf>,
}

/// Searches for an instance on which the two projects differ.
pub(crate) fn compare(
    call: &Call,
    projects: [&Project; 2],
    ignored: &[Predicate],
    with_hidden: bool,
    question: elp_core::Question,
    options: &InstanceOptions,
) -> Result<Outcome> {
    let sides = [Written::of(projects[0], "the first program"), Written::of(projects[1], "the second program")];
    let compared =
        Compared { ignored, declared: Declared::of(call.workbench)?, with_hidden, inputs_of_left_only: false };
    let is_cost = |head: &Head| matches!(head, Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_));
    let encodings =
        sides.iter().flat_map(|side| &side.texts).filter_map(|(_, text)| Encoding::parse_abridged(*text).ok());
    if !question.costs && encodings.flat_map(Encoding::into_statements).any(|one| is_cost(&one.head)) {
        call.warn("costs (`#minimize`) are not compared; --costs compares them");
    }
    horizons::run(call, sides, options.size, |sides| Task::new(call, sides, projects, &compared, question, options))
}

/// Checks the result of forgetting predicates in an encoding: every other predicate, the shown terms, the
/// edges and the costs. `result` has the name and the text of every file of its modules, but not of the data.
pub(crate) fn verify(
    call: &Call,
    original: &Project,
    result: &[(String, String)],
    gone: &[Predicate],
    options: &InstanceOptions,
) -> Result<(Bound, ConstantValues)> {
    let texts = result.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    let sides = [Written::of(original, "the original"), Written { project: original, texts, title: "the result" }];
    let compared = Compared {
        ignored: gone,
        declared: Declared::of(call.workbench)?,
        with_hidden: true,
        inputs_of_left_only: true,
    };
    let mut question = elp_core::Question::default();
    question.costs = true;
    let task = |sides| Task::new(call, sides, [original; 2], &compared, question, options);
    match horizons::run(call, sides, options.size, task)? {
        Outcome { counterexample: None, bound, constants, .. } => Ok((bound, constants)),
        Outcome { counterexample: Some(found), .. } => Err(Error::refused(
            "verification refutes the modular guarantee, so nothing was written",
            "this is a fault in elp; please report it with the input",
        )
        .because(Cause::Refuted(found))),
    }
}

/// The problems that these calls show on some small instances, each with a predicate that has it.
pub(crate) fn breaches(
    call: &Call,
    project: &Project,
    calls: &elp_io::Calls,
) -> Result<Vec<(elp_core::ProblemKind, Predicate)>> {
    let declared = Declared::of(call.workbench)?;
    let compared = Compared { ignored: &[], declared, with_hidden: true, inputs_of_left_only: true };
    let task = |sides| Task::new(call, sides, [project; 2], &compared, Default::default(), &InstanceOptions::default());
    horizons::breaches(call, &Written::of(project, "the encoding"), calls, task)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workbench::Workbench;

    const ORIGINAL: &str = "{ in(X) } :- d(X). h(X) :- in(X), e(X). k(X) :- h(X). :~ h(X). [1,X] #show in/1.";

    fn verified(result: &str) -> Result<Bound> {
        let mut workbench = Workbench::new();
        workbench.clingo = Some(elp_tests::clingo::required().0.clone());
        workbench.call(|call| {
            let project = call.loader().read_project(vec![elp_io::Input::from_bytes("a.lp", ORIGINAL.into())?])?;
            let result = [("a.lp".to_string(), format!("{{ in(X) }} :- d(X). {result} #show in/1."))];
            let options = InstanceOptions { size: Some(2), ..InstanceOptions::default() };
            verify(call, &project, &result, &[Predicate::new("h", 1)], &options).map(|(bound, _)| bound)
        })
    }

    #[needs::clingo]
    #[test]
    fn a_result_is_refuted_by_a_hidden_predicate_a_cost_or_a_reader_that_was_left() {
        assert_eq!(verified("k(X) :- in(X), e(X). :~ in(X), e(X). [1,X]").unwrap().size, 2);
        for wrong in [
            "k(X) :- in(X). :~ in(X), e(X). [1,X]",
            "k(X) :- in(X), e(X). :~ in(X), e(X). [1]",
            "k(X) :- h(X). :~ in(X), e(X). [1,X]",
        ] {
            assert!(matches!(verified(wrong).unwrap_err().cause(), Some(Cause::Refuted(_))), "{wrong}");
        }
    }
}
