//! Right results of `forget --source` on random encodings are proved, and damaged ones are refuted and never proved.
//! clingo says which are which.

use elp_encoding::{Encoding, Statement};
use elp_io::{Calls, Input, Settings};
use elp_tests::for_cases;
use elp_tests::language::{Case, Fault, Rewriter, Rewriting, Trial, Verdict};
use elp_tests::random::Random;
use elp_verify::{Bench, Declared, Error, InstanceOptions, verify};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

/// A result is damaged this often at most, until clingo tells it from the original.
const SLIPS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    Proved,
    /// It was proved, and then clingo found a difference.
    ProvedAndRefuted,
    Refuted,
    /// It was refuted, with a fact for a predicate that the rewriter was told no instance has.
    RefutedByNamedFact,
    Undecided,
}

/// The rewriter is given each selected predicate by name, which says that no instance has facts for it. The checker
/// hears that only of those that went.
fn gives_named_predicate(instance: &str, case: &Case) -> bool {
    let facts = Encoding::parse(instance).unwrap().into_statements();
    facts
        .iter()
        .flat_map(Statement::defines)
        .any(|given| case.selected().contains(&given) && !case.declared.contains(&given))
}

/// What the checker finds, and why there is no proof.
fn checked(case: &Case, rewriting: &Rewriting) -> (Finding, String) {
    let mut settings = Settings::default();
    settings.clingo = Some(elp_tests::clingo::required().0.clone());
    settings.directives = true;
    settings.calls =
        (case.calls().len() > 1).then(|| Calls::Parts(case.calls().iter().map(ToString::to_string).collect()));
    let inputs = case.declared.iter().filter(|input| !rewriting.waived.contains(input)).cloned().collect();
    let is_overruled = AtomicBool::new(false);
    let bench = Bench {
        settings: settings.clone(),
        prover: std::env::var("ELP_PROVER").ok(),
        max_refinements: elp_solve::DEFAULT_REFINEMENTS,
        declared: Declared { inputs, outputs: Vec::new() },
        on_stage: &|_| {},
        on_warning: &|warning| _ = is_overruled.fetch_or(warning.contains("mean the same"), Ordering::Relaxed),
    };
    let input = Input::from_bytes("case.lp", case.text().into_bytes()).unwrap();
    let project = elp_io::Loader::new(settings).read_project(vec![input]).unwrap();
    let mut options = InstanceOptions::default();
    options.prove = true;
    match verify(&bench, &project, &[("case.lp".into(), rewriting.text.clone())], &rewriting.gone, &options) {
        Ok(_) if is_overruled.load(Ordering::Relaxed) => (Finding::ProvedAndRefuted, String::new()),
        Ok(outcome) => match outcome.counterexample {
            Some(found) if gives_named_predicate(&found.instance, case) => {
                (Finding::RefutedByNamedFact, found.instance)
            }
            Some(found) => (Finding::Refuted, found.instance),
            None => (Finding::Proved, String::new()),
        },
        Err(Error::Unproved { proof, searched }) => (Finding::Undecided, format!("{}; {searched}", proof.unproved[0])),
        Err(error) => (Finding::Undecided, format!("{error:?}")),
    }
}

/// Draws cases until one has a result that clingo confirms.
fn right_result(trial: &mut Trial, random: &mut Random) -> (Case, Rewriting) {
    let drawn = std::iter::repeat_with(|| random.case()).take(100).find_map(|case| {
        let rewriting = Rewriter::Library.rewrite(&case).ok()?;
        matches!(trial.judge(&case, &rewriting), Verdict::Same { .. }).then_some((case, rewriting))
    });
    drawn.expect("one of a hundred cases has a result")
}

fn wrong_result(trial: &mut Trial, random: &mut Random) -> (Case, Rewriting) {
    let drawn = (0..100).find_map(|_| {
        let (case, right) = right_result(trial, random);
        let mut damaged =
            (0..SLIPS).map(|_| Rewriting { text: random.damaged(&right.text, &case.text()), ..right.clone() });
        let wrong = damaged
            .find(|one| matches!(trial.judge(&case, one), Verdict::Failed(failure) if failure.fault == Fault::Differs));
        Some((case, wrong?))
    });
    drawn.expect("one of a hundred results can be damaged")
}

/// The share of the cases, in percent, with the finding that is `wanted`. Any other but "undecided" is a failure.
fn share(quick: u64, draw: fn(&mut Trial, &mut Random) -> (Case, Rewriting), wanted: Finding) -> usize {
    let (mut trial, mut totals) = (Trial::new(Rewriter::Library), BTreeMap::<Finding, usize>::new());
    for_cases(quick, |random| {
        let seed = random.0.get_seed();
        let (case, rewriting) = draw(&mut trial, random);
        let (finding, detail) = checked(&case, &rewriting);
        // The referee admits such facts, so they tell a damaged result apart. The rewriter is not to blame for them.
        let finding = match (finding, wanted) {
            (Finding::RefutedByNamedFact, Finding::Refuted) => Finding::Refuted,
            (Finding::RefutedByNamedFact, _) => Finding::Undecided,
            _ => finding,
        };
        *totals.entry(finding).or_default() += 1;
        if finding != wanted {
            let [result, detail] = [&rewriting.text, &detail].map(|text| text.replace('\n', " "));
            println!("ELP_SEED={seed} {finding:?} ({detail}): {case} gives `{result}`");
        }
    });
    println!("{totals:?}");
    assert!(totals.keys().all(|finding| [wanted, Finding::Undecided].contains(finding)), "{totals:?}");
    100 * totals.get(&wanted).unwrap_or(&0) / totals.values().sum::<usize>().max(1)
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn right_results_are_proved_and_none_is_refuted() {
    assert!(share(80, right_result, Finding::Proved) >= 88);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn damaged_results_are_refuted_and_none_is_proved() {
    assert!(share(50, wrong_result, Finding::Refuted) >= 95);
}
