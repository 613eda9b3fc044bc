//! Knorr and Alferes (2014).

use elp_forget::ForgetError;
use elp_forget::operators::{Construction, Operator};
use elp_syntax::{Rule, normal_form};
use elp_tests::{Desk, oracle, shown};

const STAFF: [&str; 3] = ["mary", "peter", "john"];

fn for_each_person(text: &str) -> String {
    STAFF.map(|name| text.replace('X', name)).join(" ")
}

fn example_1(desk: &mut Desk) -> Vec<Rule> {
    let rules = "person(X) :- ustaff(X). ustaff(X) :- professor(X). flexible(X) :- ustaff(X), not punchClock(X). punchClock(X) :- ustaff(X), not professor(X).";
    desk.rules(&(for_each_person(rules) + " professor(mary). ustaff(peter). person(john)."))
}

/// The true and the undefined atoms with the text added.
fn well_founded(desk: &mut Desk, rules: &[Rule], added: &str) -> [String; 2] {
    let model = elp_solve::well_founded(&[rules, &desk.rules(added)].concat()).unwrap();
    [model.true_atoms, model.undefined].map(|atoms| shown([oracle::set(&atoms)], &desk.0))
}

#[test]
fn example_1_keeps_professors_persons() {
    let mut desk = Desk::default();
    let rules = example_1(&mut desk);
    let result = desk.apply(Operator::Wf, &rules, &STAFF.map(|name| format!("ustaff({name})")).join(","));
    assert!(well_founded(&mut desk, &result, "")[0].contains("person(mary)"));
}

#[test]
fn example_2_is_as_printed() {
    let mut desk = Desk::default();
    let rules = desk.rules("r :- p. q :- not p. p :- not p, t. p :- not s.");
    let published = desk.apply(Operator::WfNormal, &rules, "p");
    desk.assert_rules(&published, "r :- not r, t. r :- not s. q :- not q, s. q :- not t, s.");
    let repaired = desk.apply(Operator::Wf, &rules, "p");
    desk.assert_rules(&repaired, "r :- not r, t. r :- not s. q :- not q, not not s. q :- not t, not not s.");
    for result in [published, repaired] {
        assert_eq!(well_founded(&mut desk, &result, ""), ["{r}", "{}"]);
        assert_eq!(well_founded(&mut desk, &result, "s :- r."), ["{}", "{q,r,s}"]);
    }
}

#[test]
fn examples_3_and_6_keep_professors_flexible() {
    let mut desk = Desk::default();
    let rules = example_1(&mut desk);
    let atoms = STAFF.map(|name| format!("punchClock({name})")).join(",");
    // Under three truth values, `ustaff(X), not ustaff(X)` is no contradiction, and Algorithm 1 keeps it.
    let table = [
        (Operator::WfNormal, "flexible(X) :- ustaff(X), professor(X). flexible(X) :- ustaff(X), not ustaff(X)."),
        (Operator::As, "flexible(X) :- ustaff(X), not not professor(X)."),
    ];
    for (operator, expected) in table {
        let result = desk.apply(operator, &rules, &atoms);
        let new: Vec<Rule> = result.iter().filter(|rule| !rules.contains(rule)).cloned().collect();
        desk.assert_rules(&new, &for_each_person(expected));
        let [now, later] = ["", "professor(john)."].map(|added| well_founded(&mut desk, &result, added)[0].clone());
        assert_eq!(
            [now, later].map(|model| STAFF.map(|name| model.contains(&format!("flexible({name})")))),
            [[true, false, false], [true, false, true]]
        );
    }
}

#[test]
fn example_4_is_not_forgettable() {
    let mut desk = Desk::default();
    let rules = desk.rules("p :- not not p. q :- p. r :- not p.");
    let p = desk.atoms("p");
    assert!(
        matches!(Operator::As.apply(Construction::Syntactic, &rules, &p, &[], 100), Err(ForgetError::OutsideClass { rule, .. }) if rule == rules[0])
    );
    assert!(elp_solve::omega(&rules, &p.into_iter().collect(), 100).unwrap().is_some());
}

#[test]
fn example_5_is_as_printed() {
    let mut desk = Desk::default();
    let rules =
        desk.rules("q :- not p. p :- not t. p :- r, not not r. s :- not not p. p :- not not p, not r, not not r.");
    desk.assert_rules(&normal_form(rules.clone()), "q :- not p. p :- not t. p :- r. s :- not not p.");
    let result = desk.apply(Operator::As, &rules, "p");
    desk.assert_rules(&result, "q :- not not t, not r. s :- not t. s :- not not r.");
    let with_choice = [result.clone(), desk.rules("t :- not not t.")].concat();
    assert_eq!([desk.answer_sets(&result), desk.answer_sets(&with_choice)], ["{s}", "{q,t} {s}"]);
}

#[test]
fn an_even_loop_becomes_a_choice_and_a_choice_waits_for_a_fact() {
    let mut desk = Desk::default();
    for (text, atoms, expected) in [("p :- not q. q :- not p.", "q", "{p}."), ("{p}. p :- q. q. a :- p.", "p,q", "a.")]
    {
        let rules = desk.rules(text);
        let result = desk.apply(Operator::As, &rules, atoms);
        desk.assert_rules(&result, expected);
    }
}

#[test]
fn theorem_1_fails_as_published_and_holds_repaired() {
    let mut desk = Desk::default();
    let rules = desk.rules("q :- not p. p :- not r. r :- q.");
    assert!(matches!(
        Operator::WfNormal.apply(Construction::Syntactic, &rules, &desk.atoms("p"), &[], 100),
        Err(ForgetError::ChangesWellFounded(_))
    ));
    let result = desk.apply(Operator::Wf, &rules, "p");
    assert_eq!(well_founded(&mut desk, &result, ""), ["{}", "{q,r}"]);
}

#[test]
fn section_6_compares_with_zhang_and_foo() {
    let mut desk = Desk::default();
    let rules =
        desk.rules("flx(m) :- not pC(m). pC(m) :- not prof(m). prof(m). flx(j) :- not pC(j). pC(j) :- not prof(j).");
    for (operator, expected) in [(Operator::ZfStrong, "prof(m)."), (Operator::ZfWeak, "prof(m). flx(m). flx(j).")] {
        let result = desk.apply(operator, &rules, "pC(m),pC(j)");
        desk.assert_rules(&result, expected);
    }
}
