//! `rename` and `extract` on random encodings in the whole language, with clingo as the referee.

use crate::support::{text, workbench};
use elp::{Calls, ErrorKind, ExtractOptions, RenameOptions, SourceRegrouped, Workbench};
use elp_encoding::{Head, Predicate, Statement};
use elp_tests::for_cases;
use elp_tests::language::{Answer, Answers, Case, Query, Referee, Rewriter, Rewriting, Trial, Verdict};
use elp_tests::random::Random;
use std::collections::BTreeSet;

/// No encoding of the generator has this in a name.
const FRESH: &str = "fresh";
const MOST_ANSWERS: usize = 100;
/// Most cases have a result, so one among so many is all but certain.
const DRAWS: usize = 200;

fn workbench_for(case: &Case) -> Workbench {
    let mut workbench = workbench();
    let mentioned: BTreeSet<Predicate> = case.tree().iter().flat_map(|one| one.predicates(|_| true)).collect();
    workbench.inputs = case.declared.iter().filter(|one| mentioned.contains(one)).map(Predicate::to_string).collect();
    workbench.calls =
        (case.calls().len() > 1).then(|| Calls::Parts(case.calls().iter().map(ToString::to_string).collect()));
    workbench
}

fn text_of(result: &SourceRegrouped) -> String {
    result.revision.files()[0].text.clone()
}

/// Whether a call with `prove` got its proof. A difference is a failure.
fn is_proved<T>(outcome: elp::Result<T>, what: &str) -> bool {
    let Err(error) = outcome else { return true };
    assert_eq!(error.kind(), ErrorKind::Limit, "{error} {:?} for {what}", error.details());
    println!("not proved: {error} {:?} for {what}", error.details());
    false
}

/// The share, in percent, of the results that are proved. A trial gives nothing if the case has no result to judge.
fn proved_share(quick: u64, mut trial: impl FnMut(&mut Random) -> Option<bool>) -> usize {
    let mut proofs = Vec::new();
    for_cases(quick, |random| proofs.push((0..DRAWS).find_map(|_| trial(random)).expect("a case has a result")));
    let proved = proofs.iter().filter(|&&is_proved| is_proved).count();
    println!("{proved} of {} proved", proofs.len());
    100 * proved / proofs.len()
}

fn renaming(predicate: &Predicate, name: &str) -> RenameOptions {
    let mut options = RenameOptions::default();
    (options.predicate, options.name) = (predicate.to_string(), name.to_string());
    options
}

fn with_old_name(answers: Answers, old: &Predicate) -> Answers {
    let back = |texts: BTreeSet<String>| texts.iter().map(|text| text.replace(FRESH, &old.name)).collect();
    answers.into_iter().map(|one| Answer { atoms: back(one.atoms), shown: back(one.shown), ..one }).collect()
}

/// The number of instances on which clingo could compare the two.
fn compare_renamed(referee: &mut Referee, case: &Case, old: &Predicate, result: &str) -> usize {
    let (original, mut compared) = (case.text(), 0);
    for instance in case.admitted(&[]) {
        let mut followed = instance.clone();
        for fact in &mut followed.facts {
            if elp_syntax::predicate(fact.trim_start_matches('-')) == (old.name.as_str(), old.arity) {
                *fact = fact.replacen(&old.name, FRESH, 1);
            }
        }
        let (calls, options) = (case.calls(), &["--eq=0"]);
        let query = Query { text: &original, instance: &instance, calls, options, ignored: &[], most: MOST_ANSWERS };
        let Ok(before) = referee.answers(query) else { break };
        let after = referee.answers(Query { text: result, instance: &followed, ..query });
        let agrees = after.map(|answers| with_old_name(answers, old)) == Ok(before);
        assert!(agrees || referee.breach(query) != Ok(None), "{case} gives `{result}`");
        compared += 1;
    }
    compared
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_renamed_encoding_has_the_same_answers_and_can_be_renamed_back() {
    let mut referee = Referee::default();
    let share = proved_share(80, |random| {
        let case = random.case();
        let predicates: Vec<Predicate> = case.tree().iter().flat_map(|one| one.predicates(|_| true)).collect();
        let old = random.0.choice(predicates)?.positive();
        let (workbench, original) = (workbench_for(&case), case.text());
        let mut options = renaming(&old, FRESH);
        let result = match workbench.rename(text(&original), &options) {
            Ok(renamed) => text_of(&renamed.result),
            Err(error) => {
                assert!(!error.to_string().contains("fault"), "{error} for {case}");
                return None;
            }
        };
        let back = Workbench::new().rename(text(&result), &renaming(&Predicate::new(FRESH, old.arity), &old.name));
        assert_eq!(text_of(&back.unwrap().result), original);
        (compare_renamed(&mut referee, &case, &old, &result) > 0).then_some(())?;
        options.instances.prove = true;
        Some(is_proved(workbench.rename(text(&original), &options), &format!("{old} in {case}")))
    });
    assert!(share >= 95);
}

/// Some literals of one body, in any order.
fn draw_literals(random: &mut Random, case: &Case) -> Option<String> {
    let bodies: Vec<_> = case.tree().into_iter().map(|one| one.body).filter(|body| !body.is_empty()).collect();
    let mut body = random.0.choice(bodies)?;
    random.0.shuffle(&mut body);
    body.truncate(random.0.usize(1..=3));
    Some(Statement::new(Head::Constraint, body).to_string().strip_prefix(":- ")?.to_string())
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn an_encoding_with_a_new_helper_has_the_same_answers() {
    let mut trial = Trial::new(Rewriter::Library);
    let share = proved_share(80, |random| {
        let case = random.case();
        let mut options = ExtractOptions::default();
        (options.body, options.name) = (draw_literals(random, &case)?, FRESH.to_string());
        let (workbench, what) = (workbench_for(&case), format!("`{}` of {case}", options.body));
        let extracted = match workbench.extract(text(&case.text()), &options) {
            Ok(extracted) => extracted,
            Err(error) => {
                assert!(!error.to_string().contains("fault"), "{error} for {what}");
                return None;
            }
        };
        let arity = extracted.predicate.rsplit_once('/').unwrap().1.parse().unwrap();
        let result = Rewriting { text: text_of(&extracted.result), gone: vec![], waived: vec![], only_drops: false };
        match trial.judge_ignoring(&case, &result, &[Predicate::new(FRESH, arity)]) {
            Verdict::Same { .. } => options.instances.prove = true,
            Verdict::Skipped(_) => return None,
            Verdict::Failed(failure) => panic!("{what} {:?} {failure}", failure.fault),
        }
        Some(is_proved(workbench.extract(text(&case.text()), &options), &what))
    });
    assert!(share >= 90);
}
