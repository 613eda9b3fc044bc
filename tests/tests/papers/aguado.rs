//! Aguado, Cabalar, Fandinno, Pearce, Pérez and Vidal (2017).

use elp_fork::{Expression, Theory, forget_from_program};
use elp_solve::{Comparison, Contexts, Side, StableModels};
use elp_tests::oracle::set;
use elp_tests::{Desk, shown};

const MOTHER: &str = "ma; mb. a :- ma. b :- mb.";
const FATHER: &str = "fa; fb. a :- fa. b :- fb.";
const P1: &str = "{a}. {b}. :- not a, not b.";

fn fork(desk: &mut Desk, text: &str) -> Theory {
    Theory::parse(text, &mut desk.0).unwrap()
}

fn forgotten(desk: &mut Desk, text: &str, atoms: &str) -> Expression {
    forget_from_program(&desk.rules(text), &desk.atoms(atoms), &desk.0, &Default::default()).unwrap()
}

/// The views as the paper's tables give them.
fn views(desk: &mut Desk, text: &str, forgotten: &str) -> Vec<String> {
    let views = fork(desk, text).views(&desk.atoms(forgotten).into_iter().collect()).unwrap();
    let support = |worlds: &Vec<Vec<_>>| format!("[{}]", shown(worlds.iter().map(set), &desk.0));
    views.iter().map(|view| view.supports.iter().map(support).collect::<Vec<_>>().join(" ")).collect()
}

fn entails(desk: &mut Desk, left: &str, right: &str) -> bool {
    let [left, right] = [left, right].map(|text| fork(desk, text).translate(&mut desk.0));
    Comparison::new(&left.rules, &right.rules)
        .ignoring([left.helpers.as_slice(), &right.helpers].concat())
        .only_in(Side::Left, Contexts::Programs)
        .unwrap()
        .is_none()
}

#[test]
fn the_mother_forgets_to_a_fork() {
    let mut desk = Desk::default();
    assert_eq!(forgotten(&mut desk, MOTHER, "ma,mb"), Expression::Fork(fork(&mut desk, "a | b.")));
}

#[test]
fn the_two_parents_forget_to_the_plain_program_p1() {
    let mut desk = Desk::default();
    let Expression::Program(rules) = forgotten(&mut desk, &format!("{MOTHER} {FATHER}"), "ma,mb,fa,fb") else {
        panic!("a fork")
    };
    desk.assert_strongly_equivalent(&rules, P1);
}

#[test]
fn section_3_tabulates_two_formulas() {
    let mut desk = Desk::default();
    assert_eq!(views(&mut desk, "not a -> b.", ""), ["[{} {a}]", "[{b}]", "[{} {a} {a,b} {b}]"]);
    assert_eq!(views(&mut desk, "a ; b.", ""), ["[{a}]", "[{b}]", "[{a} {a,b} {b}]"]);
    assert!(entails(&mut desk, "not a -> b.", "a ; b.") && !entails(&mut desk, "a ; b.", "not a -> b."));
    assert!(entails(&mut desk, "not a -> b | a ; b.", "a ; b."));
}

#[test]
fn conjunction_of_forks_is_not_idempotent() {
    let mut desk = Desk::default();
    for (text, expected) in [("a | b.", "{a} {b}"), ("a | b. a | b.", "{a} {a,b} {b}")] {
        let rules = fork(&mut desk, text).translate(&mut desk.0).rules;
        assert_eq!(
            shown(StableModels::new(&rules, &[], &desk.atoms("a,b")).map(|model| set(&model)), &desk.0),
            expected
        );
    }
    assert!(
        entails(&mut desk, "(a | b) & (a | b).", "a | a & b | b.")
            && entails(&mut desk, "a | a & b | b.", "(a | b) & (a | b).")
    );
}

/// The paper's row for {a,b} of the two parents has two supports. There is one.
#[test]
fn figure_1_and_the_table_for_p2() {
    let mut desk = Desk::default();
    desk.atoms("a,b");
    assert_eq!(views(&mut desk, "ma ; mb. a <- ma. b <- mb.", "ma,mb"), ["[{a}]", "[{b}]", "[{a} {a,b}] [{a,b} {b}]"]);
    assert_eq!(views(&mut desk, "a | b. a | b.", ""), ["[{a}]", "[{b}]", "[{a,b}]"]);
}

#[test]
fn a_vacuous_support_is_dropped() {
    let mut desk = Desk::default();
    let text = "not p -> q. not q -> p.";
    assert_eq!(views(&mut desk, text, "q"), ["[{}]", "[{p}]"]);
    let result = fork(&mut desk, text).forget(&desk.atoms("q"), &mut desk.0, &Default::default()).unwrap();
    assert_eq!(result, Expression::Program(desk.rules("{p}.")));
}
