//! A made-up meaning for theory atoms and functions refutes a wrong rewriting, and no right one.

use super::checked;

fn is_refuted(texts: [&str; 2]) -> bool {
    let (outcome, warnings) = checked(texts, None);
    let is_refuted = outcome.is_ok_and(|outcome| outcome.counterexample.is_some());
    assert_eq!(warnings.contains("made-up meaning"), is_refuted, "{warnings}");
    is_refuted
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_wrong_result_is_refuted_and_the_meaning_is_named() {
    for texts in [
        ["h(X) :- d(X), m(X). &c { X+1 : h(X) } <= 2.", "&c { X+1 : d(X) } <= 2."],
        ["h :- d. o :- h, &b { }.", "o :- &b { }."],
        ["h :- d. &a { } :- h. o :- &a { }.", "&a { } :- d. o :- not &a { }."],
        ["h(@f(X)) :- d(X). o(X) :- h(X).", "o(X) :- d(X)."],
    ] {
        assert!(is_refuted(texts), "{texts:?}");
    }
}

/// The external keeps each of these from being proved.
#[needs::clingo]
#[needs::z3]
#[test]
fn a_right_result_without_a_proof_is_not_refuted() {
    for [original, result] in [
        ["&c { 1 : h }.", "&c { 1 } :- x. &c { } :- not x."],
        ["&c { 1; 2 } :- h.", "&c { 2; (1) } :- x."],
        ["p(@f(1)) :- h.", "p(Y) :- x, Y = @f(1)."],
    ] {
        let original = format!("h :- x. o :- h. #external o. [true] {original}");
        let result = format!("o :- x. #external o. [true] {result}");
        assert!(!super::is_proved([&original, &result], None) && !is_refuted([&original, &result]), "{result}");
    }
}
