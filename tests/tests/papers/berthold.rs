//! Berthold (2022). Examples 9, 10 and 12 show steps within f_W, so their outcomes are tested.

use elp_forget::operators::{Construction, Operator};
use elp_syntax::{Rule, dual, normal_form};
use elp_tests::Desk;
use elp_tests::oracle::{self, set};

const P2: &str = "apq/apq aq/aq ap/ap /apq a/aq a/ap";

#[test]
fn examples_1_10_and_12_depend_on_the_order_only_when_iterated() {
    let mut desk = Desk::default();
    let rules = desk.rules("a :- p, q. q :- not p. p :- not not p.");
    let table = [
        (Operator::Sp, "p,q", ""),
        (Operator::Sp, "q,p", ""),
        (Operator::SpIterated, "q", "p :- not not p."),
        (Operator::SpIterated, "q,p", ""),
        (Operator::SpIterated, "p", "a :- q, not not a. q :- not not q."),
        (Operator::SpIterated, "p,q", "a :- not not a."),
    ];
    for (operator, atoms, expected) in table {
        let result = desk.apply(operator, &rules, atoms);
        desk.assert_rules(&result, expected);
    }
}

#[test]
fn example_2_satisfies_omega() {
    let mut desk = Desk::default();
    let rules = desk.program_with(P2, "apq");
    let omega = elp_solve::omega(&rules, &desk.atoms("p").into_iter().collect(), 100).unwrap().unwrap();
    assert_eq!(set(&omega.model), desk.set("aq"));
    let mut supports = omega.supports.map(|support| (set(&support.forgotten), set(&support.only_here)));
    supports.sort();
    assert_eq!(supports, [(0, desk.set("a")), (desk.set("p"), 0)]);
}

#[test]
fn examples_3_4_and_9_differ_between_one_step_and_two() {
    let mut desk = Desk::default();
    let rules = desk.program_with(P2, "apq");
    for (operator, after_one, after_both) in [(Operator::R, "aq/aq a/aq /aq", ""), (Operator::Sp, "aq/aq", "a/a")] {
        for (first, second) in [("p", "q"), ("q", "p")] {
            let half = desk.apply(operator, &rules, first);
            assert_eq!(
                oracle::ht_models(&half, desk.set(&format!("a{second}"))),
                desk.pairs(&after_one.replace('q', second))
            );
            assert_eq!(oracle::ht_models(&desk.apply(operator, &half, second), desk.set("a")), desk.pairs(after_both));
        }
        assert_eq!(oracle::ht_models(&desk.apply(operator, &rules, "p,q"), desk.set("a")), desk.pairs("a/a /a"));
    }
}

#[test]
fn examples_5_and_6_are_brought_to_normal_form() {
    let mut desk = Desk::default();
    let table = [
        ("a; b :- a. b :- a, not a. b :- not a, not not a.", ""),
        ("a; b :- not a.", "b :- not a."),
        ("b :- a, not not a.", "b :- a."),
        ("a :- not not b. a :- c, not not b. :- b, not a.", "a :- not not b."),
    ];
    for (text, expected) in table {
        let rules = normal_form(desk.rules(text));
        desk.assert_rules(&rules, expected);
    }
}

#[test]
fn examples_7_and_8_give_the_duals() {
    let mut desk = Desk::default();
    let q = desk.atoms("q")[0];
    let table = [
        ("a; q :- b. q :- c.", ":- not b, not c. :- not not a, not c."),
        (
            "a :- q, b. c :- d, not not q.",
            ":- not not a, not not c. :- not b, not not c. :- not not a, not d. :- not b, not d.",
        ),
    ];
    for (text, expected) in table {
        let rules: Vec<Rule> = desk.rules(text).iter().map(|rule| rule.without(q)).collect();
        desk.assert_rules(&dual(&rules, 100).unwrap(), expected);
    }
}

/// In Example 11, `b :- not a.` follows from the other two rules.
#[test]
fn examples_11_14_and_15_stay_close_to_the_original() {
    let mut desk = Desk::default();
    let table = [
        ("a :- q. b :- not q. q :- c.", "a :- c. b :- not c. b :- not a."),
        ("a :- q. q :- b, c, d.", "a :- b, c, d."),
        ("a :- b, not q. c :- d, not q. e :- f, not q.", "a :- b. c :- d. e :- f."),
    ];
    for (text, expected) in table {
        for operator in [Operator::R, Operator::Sp, Operator::SpIterated] {
            let rules = desk.rules(text);
            let result = desk.apply(operator, &rules, "q");
            desk.assert_strongly_equivalent(&result, expected);
            assert!(result.len() <= 3);
        }
    }
}

#[test]
fn example_13_is_exponential_and_example_15_long_by_countermodels() {
    let mut desk = Desk::default();
    let rules = desk.rules("a :- not q. q :- b, c. q :- d, e. q :- f, g.");
    assert_eq!(desk.apply(Operator::Sp, &rules, "q").len(), 8);
    let rules = desk.rules("a :- b, not q. c :- d, not q. e :- f, not q.");
    let result = Operator::Sp.apply(Construction::Countermodels, &rules, &desk.atoms("q"), &[], 1000).unwrap();
    desk.assert_strongly_equivalent(&result, "a :- b. c :- d. e :- f.");
    // The paper counts 127 rules. Proposition 1 adds a constraint for each of the 64 - 27 non-models.
    assert_eq!(
        [false, true].map(|is_constraint| result.iter().filter(|rule| rule.is_constraint() == is_constraint).count()),
        [127, 37]
    );
}

/// Definition 16 as printed gives `{d} :- not c.` here, and so the new answer set {d}.
#[test]
fn a_rule_that_joins_at_a_later_atom_keeps_the_earlier_conditions() {
    let mut desk = Desk::default();
    let rules = desk.rules("{a}. a :- d. b :- a. b; d :- not c.");
    for order in ["a,b", "b,a"] {
        let result = desk.apply(Operator::Sp, &rules, order);
        desk.assert_rules(&result, "");
    }
}
