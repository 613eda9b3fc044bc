//! What a result keeps of the text: comments, spacing, order and parts.

use crate::referee::{predicates, rewritten};
use elp_encoding::Encoding;
use elp_forget::source::{File, Outside, Remark, forget};

fn without(gone: &str, text: &str) -> String {
    let mut result = rewritten(text, &predicates(gone));
    assert_eq!(result.kept, []);
    result.texts.remove(0)
}

#[test]
fn statements_that_do_not_change_keep_every_byte() {
    let (before, after) = ("%* about *%\na( X ):-b(X)  ;c.   % why\n\n", "\n{x;y}=1 .\t#show a/1 . % end");
    let text = format!("{before}h(X) :- m(X).\no(X) :- d(X), h(X).\n{after}");
    assert_eq!(without("h/1", &text), format!("{before}o(X) :- d(X), m(X).\n{after}"));
}

#[test]
fn a_changed_statement_keeps_its_spacing_and_names() {
    let text = "h(A, B):-e(A, C), e(C, B).\nfar(From, To):-node(From), h(From, To).\n";
    assert_eq!(without("h/2", text), "far(From, To):-node(From), e(From, C), e(C, To).\n");
}

#[test]
fn the_comments_of_a_removed_rule_go_with_it() {
    let text = "a.\n\n% Nodes with a colour.\nhas(N) :- colour(N,C). % any\n\n% Each needs one.\n:- node(N), not has(N). % all\n";
    assert_eq!(without("has/1", text), "a.\n\n% Each needs one.\n:- node(N), not colour(N,_). % all\n");
}

#[test]
fn a_comment_that_still_names_the_predicate_is_remarked_on() {
    let result =
        rewritten("has(N) :- colour(N,C).\n\n% Uses has/1, and hash.\n:- node(N), not has(N).\n", &predicates("has/1"));
    assert!(matches!(&result.remarks[..], [Remark::Comment(predicate, _)] if predicate.name == "has"));
}

#[test]
fn markers_and_headings_stay_when_the_statement_below_them_goes() {
    let table = [
        ("b.\n% fmt: off\n% Any.\nh :- a.\n% fmt: on\no :- h, b.\n", "b.\n% fmt: off\n% fmt: on\no :- a, b.\n"),
        ("b.\nh :- a. % noqa: long\no :- h, b.\n", "b.\n% noqa: long\no :- a, b.\n"),
        ("b.\n\n%!trace \"h\"\nh :- a.\n\no :- h, b.\n", "b.\n\n%!trace \"h\"\n\no :- a, b.\n"),
        ("b.\n\n% ----- Rules -----\n% Any.\nh :- a.\n\no :- h, b.\n", "b.\n\n% ----- Rules -----\n\no :- a, b.\n"),
        ("b.\n\n% h/0 is a helper.\n\nh :- a.\n\no :- h, b.\n", "b.\n\no :- a, b.\n"),
        ("b.\n\n% The rules.\n\nh :- a.\n\no :- h, b.\n", "b.\n\n% The rules.\n\no :- a, b.\n"),
    ];
    for (before, after) in table {
        assert_eq!(without("h/0", before), after);
    }
}

#[test]
fn the_last_show_leaves_the_other_atoms_hidden() {
    assert_eq!(without("h/1", "h(X) :- d(X).\n#show h/1.\n"), "#show.\n");
}

#[test]
fn a_predicate_of_one_call_is_unfolded_in_its_part() {
    let text = "#program step(t).\n{ go(X,t) } :- d(X).\nmoved(t) :- go(X,t).\n:- not moved(t).\n";
    assert_eq!(without("moved/1", text), "#program step(t).\n{ go(X,t) } :- d(X).\n:- not go(_,t).\n");
}

#[test]
fn a_definition_reaches_readers_in_other_files() {
    let texts = ["h(X) :- d(X).\na.\n", "o(X) :- h(X).\n"].map(|text| Encoding::parse(text).unwrap());
    let result = forget(&texts.each_ref().map(File::new), &predicates("h/1"), &Outside::default()).unwrap();
    assert_eq!(result.texts, ["a.\n", "o(X) :- d(X).\n"]);
}

#[test]
fn a_result_that_would_be_too_large_is_not_built() {
    let reads: Vec<String> = (0..40).map(|at| format!("h({at},X)")).collect();
    let encoding =
        Encoding::parse(format!("h(N,X) :- a(N,X). h(N,X) :- b(N,X). o(X) :- {}.", reads.join(", "))).unwrap();
    let outside = Outside { max_rules: Some(1_000), ..Outside::default() };
    assert_eq!(forget(&[File::new(&encoding)], &predicates("h/2"), &outside).unwrap_err().limit, 1_000);
}
