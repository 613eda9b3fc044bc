//! A statement for another system is named as such.

use crate::support::Folder;
use elp_tests::clingo::required;

#[test]
fn the_syntax_error_names_the_dialect() {
    let folder = Folder::new();
    for (statement, dialect) in [
        ("h(1)?", "ASP-Core-2 query"),
        ("h(X)?\nq :- a.", "ASP-Core-2 query"),
        ("a, not -b ?\n#show a/0.", "ASP-Core-2 query"),
        ("?- h(1).", "Prolog"),
        ("q :- \\+ a.", "Prolog"),
        (":~ h(X). [1:2]", "DLV's weights"),
        (":~ a. [:2]", "DLV's weights"),
        (":~ a. [1:]\nq.", "DLV's weights"),
        ("#maxint = 5.", "DLV"),
        ("n(X) :- #int(X).", "DLV"),
        ("#preference(p,subset){a}.", "asprin"),
        ("#preference(p,less(weight)){ 1 :: a }.", "asprin"),
        ("#optimize(p).", "asprin"),
        ("#include <asprin_lib.lp>.", "asprin"),
        ("#minimize [ a = 1 ].", "gringo 3"),
    ] {
        folder.write("a.lp", format!("{{ a }}.\n{statement}"));
        for command in ["solve a.lp", "explain a.lp --source"] {
            folder.run(command).exits(2).says(&["syntax error", dialect, "a.lp:2"]);
        }
    }
}

#[test]
fn a_typo_is_no_dialect() {
    let folder = Folder::new();
    for text in ["p(1?2) :- q r.", "p :- X = 1?2, q(X) r.", "1?2 = 3 :- q r.", "#optimize { 1 : a }.", "a b. h(1)?"] {
        let ran = folder.pipe(text, "solve -").exits(2);
        assert!(!ran.err.contains("does not read"), "{ran:?}");
    }
}

#[needs::clingo]
#[test]
fn the_operator_that_looks_like_a_query_is_read() {
    let text = "p(1?2). 1?2 { a; b; c }.";
    assert_eq!(crate::support::as_text(required().models(text)), Folder::new().write("a.lp", text).models("a.lp"));
}
