//! `forget --source` keeps the answers of random encodings in clingo's whole language.
//!
//! Besides `ELP_CASES` and `ELP_SEED`, it takes `ELP_KEEP_GOING=1` to list every distinct failure, and
//! `ELP_BINARY` to test that binary in place of the library.

use elp_encoding::Encoding;
use elp_tests::for_cases;
use elp_tests::language::{Case, Census, Failure, Rewriter, Skip, Trial, Verdict, shrunk};
use elp_tests::random::Random;
use std::collections::{BTreeMap, BTreeSet};

/// A case and its verdict. One in which nothing can go is drawn again, twice at most.
fn judged(trial: &mut Trial, random: &mut Random) -> (Case, Verdict) {
    let mut redraws = 0;
    loop {
        let case = random.case();
        match trial.verdict(&case) {
            Verdict::Skipped(Skip::Kept) if redraws < 2 => redraws += 1,
            verdict => return (case, verdict),
        }
    }
}

/// The smallest case with a failure of the same sort, on one line.
fn story(trial: &mut Trial, case: Case, mut failure: Failure) -> String {
    let small = shrunk(case, |candidate| match trial.verdict(candidate) {
        Verdict::Failed(found) if found.fault == failure.fault => {
            failure = found;
            true
        }
        _ => false,
    });
    format!("{:?}: {small} {failure}", failure.fault)
}

fn label(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Same { has_answers: false, .. } => "same, without answers".to_string(),
        Verdict::Same { only_drops: true, .. } => "same, by dropping".to_string(),
        Verdict::Same { .. } => "same".to_string(),
        Verdict::Skipped(reason) => format!("skipped: {reason:?}"),
        Verdict::Failed(failure) => format!("failed: {:?}", failure.fault),
    }
}

#[needs::clingo]
#[test]
fn a_result_has_the_answers_of_the_original() {
    let keeps_going = std::env::var_os("ELP_KEEP_GOING").is_some();
    let mut trial = Trial::new(Rewriter::from_environment());
    let mut totals: BTreeMap<String, usize> = BTreeMap::new();
    let mut stories = BTreeSet::new();
    for_cases(300, |random| {
        let seed = random.0.get_seed();
        let (case, verdict) = judged(&mut trial, random);
        *totals.entry(label(&verdict)).or_default() += 1;
        if let Verdict::Failed(failure) = verdict {
            let story = story(&mut trial, case, failure);
            assert!(keeps_going, "{story}");
            if stories.insert(story.clone()) {
                println!("ELP_SEED={seed} {story}");
            }
        }
    });
    let cases: usize = totals.values().sum();
    println!("{cases} cases: {totals:#?}");
    assert!(stories.is_empty(), "{} distinct failures", stories.len());
    if cases >= 200 {
        let count = |label: &str| totals.get(label).copied().unwrap_or(0);
        assert!(count("same") + count("same, by dropping") > cases * 3 / 4, "too few cases are compared");
        assert!(count("same") > cases * 2 / 3, "too few cases need more than `drop`");
    }
}

/// The texts of many cases, with the statements too that the referee cannot run.
fn texts() -> impl Iterator<Item = String> {
    (0..1_500).map(Random::new).map(|mut random| random.case().text() + &random.unrunnable_statement())
}

fn parsed(text: &str) -> Encoding {
    Encoding::parse(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

#[test]
fn every_kind_of_node_is_drawn() {
    let mut census = Census::default();
    for text in texts() {
        parsed(&text).statements().iter().for_each(|statement| census.add(statement));
    }
    assert_eq!(census.missing(), Vec::<String>::new());
}

#[test]
fn a_printed_statement_is_read_as_the_same_tree() {
    for text in texts() {
        for statement in parsed(&text).into_statements() {
            let printed = statement.to_string();
            assert!(parsed(&printed).statements() == [statement], "{printed} from\n{text}");
        }
    }
}
