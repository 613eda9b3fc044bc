//! Internal to `elp`, and no promise to other programs: reach it through that crate.
//!
//! Whether two encodings are equivalent. `question` says which predicates an instance gives and which are compared.
//! `proof` tries to show that they agree on every instance, and `search` looks for one on which they differ.
//! `decision` takes the two in turn.
//!
//! This crate sees only the two texts. It knows nothing of how one was made from the other, so it can referee that.

mod assumed;
mod bench;
mod bound;
mod call_doubts;
mod decision;
mod error;
mod graph;
mod idle;
mod obligations;
mod proof;
mod question;
mod search;
mod verdict;

pub use assumed::{Assumed, ConstantValues, listed};
pub use bench::{Bench, Declared, InstanceOptions};
pub use bound::{Bound, DataCoverage};
pub use error::{Error, Result};
pub use question::interface::{Compared, Occasion};
pub use verdict::{Counterexample, Outcome, Proof, Unproved};

use elp_encoding::{Encoding, Head, Predicate};
use elp_io::Project;
use elp_syntax::mention::COMPARE_COSTS;
use question::given::Given;
use question::task::Task;
use search::horizons::{self, Written};

/// Proves that the two projects agree, or searches for an instance on which they differ.
pub fn compare(
    bench: &Bench,
    projects: [&Project; 2],
    compared: &Compared,
    options: &InstanceOptions,
) -> Result<Outcome> {
    let sides = [Written::of(projects[0], "the first program"), Written::of(projects[1], "the second program")];
    let is_cost = |head: &Head| matches!(head, Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_));
    let encodings =
        sides.iter().flat_map(|side| &side.texts).filter_map(|(_, text)| Encoding::parse_abridged(*text).ok());
    if !compared.question.costs && encodings.flat_map(Encoding::into_statements).any(|one| is_cost(&one.head)) {
        bench.warn(format!("costs (`#minimize`) are not compared; {COMPARE_COSTS} compares them"));
    }
    let given = Given::read(bench, options)?;
    decision::decide(bench, &sides, options, &|sides| Task::new(sides, projects, compared, &given))
}

/// Checks the result of forgetting predicates in an encoding: every other predicate, what is shown, the
/// edges and the costs. `result` has the name and the text of every file of its modules, but not of the data.
pub fn verify(
    bench: &Bench,
    original: &Project,
    result: &[(String, String)],
    gone: &[Predicate],
    options: &InstanceOptions,
) -> Result<Outcome> {
    let texts = result.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    let sides = [Written::of(original, "the original"), Written { project: original, texts, title: "the result" }];
    let (compared, given) = (Compared::after_rewriting(gone), Given::read(bench, options)?);
    decision::decide(bench, &sides, options, &|sides| Task::new(sides, [original; 2], &compared, &given))
}

/// Checks the result of renaming the first predicate to the second. `result` has the new text of each file of the
/// project. The outcome speaks of the original's names.
pub fn verify_renaming(
    bench: &Bench,
    original: &Project,
    result: &[String],
    names: [&Predicate; 2],
    options: &InstanceOptions,
) -> Result<Outcome> {
    let positions = original.modules.iter().flat_map(|module| module.files.iter().chain(&module.included));
    let mut texts = Vec::new();
    for at in positions.copied().collect::<indexmap::IndexSet<usize>>() {
        let file = &original.files[at];
        texts.push((file.name().to_string(), question::exchange::exchanged(file, &result[at], names)?));
    }
    verify(bench, original, &texts, &[], options)
}

/// The empty instance and a small full one, each as a text of data. There is none without parts.
pub fn small_instances(bench: &Bench, project: &Project, calls: &elp_io::Calls) -> Result<Vec<String>> {
    let (compared, given) = (Compared::after_rewriting(&[]), Given::read(bench, &InstanceOptions::default())?);
    let task = |sides| Task::new(sides, [project; 2], &compared, &given);
    horizons::small_instances(bench, &Written::of(project, "the encoding"), calls, &task)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ORIGINAL: &str = "{ in(X) } :- d(X). h(X) :- in(X), e(X). k(X) :- h(X). :~ h(X). [1,X] #show in/1.";

    fn verified(result: &str) -> Outcome {
        let mut settings = elp_io::Settings::default();
        settings.clingo = Some(elp_tests::clingo::required().0.clone());
        let max_refinements = elp_solve::DEFAULT_REFINEMENTS;
        let prover = std::env::var("ELP_PROVER").ok();
        let bench = Bench {
            settings,
            prover,
            max_refinements,
            declared: Declared::default(),
            on_stage: &|_| {},
            on_warning: &|_| {},
        };
        let project = bench.loader().read_project(vec![elp_io::Input::from_bytes("a.lp", ORIGINAL.into()).unwrap()]);
        let result = [("a.lp".to_string(), format!("{{ in(X) }} :- d(X). {result} #show in/1."))];
        let options = InstanceOptions { size: Some(2), ..InstanceOptions::default() };
        verify(&bench, &project.unwrap(), &result, &[Predicate::new("h", 1)], &options).unwrap()
    }

    #[needs::clingo]
    #[test]
    fn a_result_is_refuted_by_a_hidden_predicate_a_cost_or_a_reader_that_was_left() {
        let right = verified("k(X) :- in(X), e(X). :~ in(X), e(X). [1,X]");
        assert_eq!((right.counterexample.is_none(), right.bound.size), (true, 2));
        for wrong in [
            "k(X) :- in(X). :~ in(X), e(X). [1,X]",
            "k(X) :- in(X), e(X). :~ in(X), e(X). [1]",
            "k(X) :- h(X). :~ in(X), e(X). [1,X]",
        ] {
            assert!(verified(wrong).counterexample.is_some(), "{wrong}");
        }
    }
}
