//! `extract`: a helper for some literals, wherever it means the same.

use crate::support::Folder;
use serde_json::{Value, json};

const BODY: &str = "--body 'assign(P,S), shift(S,D)' --as works";
const ROSTER: &str = "\
{ assign(P,S) : shift(S,_) } :- person(P).
:- assign(P,S), shift(S,D), away(P,D).
late(Q) :- shift(T,E), E > 5, assign(Q,T).
:- person(P), #count { D : assign(P,S), shift(S,D) } > 2.
#show assign/2.
#show late/1.
";

fn extracted(program: &str, options: &str) -> Value {
    Folder::new().pipe(program, &format!("extract - {options} --json")).exits(0).json()
}

fn text(object: &Value) -> &str {
    object["files"].as_object().unwrap().values().next().unwrap().as_str().unwrap()
}

#[test]
fn the_helper_has_the_variables_that_are_needed_and_stands_under_any_names_and_order() {
    let object = extracted(ROSTER, BODY);
    assert_eq!(object["rule"], "works(P,D) :- assign(P,S), shift(S,D).");
    for used in [":- works(P,D), away(P,D).", "late(Q) :- works(Q,E), E > 5.", "#count { D : works(P,D) } > 2."] {
        assert!(text(&object).contains(used), "{}", text(&object));
    }
}

#[test]
fn forgetting_the_helper_gives_the_original_back() {
    let original = "% Nobody works while away.\n:- assign(P,S), shift(S,D), away(P,D).\n#show.\n";
    let with_helper = extracted(original, BODY);
    assert_eq!(Folder::new().pipe(text(&with_helper), "forget - -a works/2 --source").exits(0).out, original);
}

#[test]
fn a_place_where_the_meaning_would_change_is_left_with_the_reason() {
    let places = [
        ("o :- p(X), q(X).\np(1) :- r(X) : p(X), q(X).\n", "--body 'p(X), q(X)'", "recursive-condition"),
        ("o :- p(X), q(X).\n#program later.\nr :- p(X), q(X).\n", "--body 'p(X), q(X)'", "other-part"),
    ];
    for (program, body, kind) in places {
        let object = extracted(program, &format!("{body} --as h"));
        assert_eq!(
            (&object["left"][0]["kind"], object["used"].as_array().unwrap().len()),
            (&json!(kind), 1),
            "{object}"
        );
    }
}

#[test]
fn what_cannot_be_a_helper_is_refused() {
    let folder = Folder::new();
    folder.write("a.lp", "o(X) :- p(X), not q(X), X > 1.\nh :- o(1).\n");
    folder.run("extract a.lp --body 'not q(X), X > 1' --as g").exits(1).says(&["unsafe", "`X`"]);
    folder.run("extract a.lp --body 'p(X), q(X)' --as g").exits(1).says(&["no body or condition has"]);
    folder.run("extract a.lp --body 'p(X), not q(X)' --as o").exits(1).says(&["`o/1` is taken"]);
    folder.run("extract a.lp --body 'p(X' --as g").exits(2).says(&["in the literals"]);
    folder.run("extract a.lp --body 'p(X). z :- o(1)' --as g").exits(2).says(&["not one body"]);
}

#[test]
fn a_helper_that_would_be_shown_gets_a_warning() {
    let ran = Folder::new().pipe("o(X) :- p(X), q(X).\n", "extract - --body 'p(X), q(X)' --as h");
    ran.exits(0).says(&["`h/1` will be in the output"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn it_is_proved_and_the_data_gives_the_ground_sizes() {
    let folder = Folder::new();
    folder.write("a.lp", "{ e(X,Y) : n(X), n(Y) }.\n{ m(X) : n(X) }.\n:- e(X,Y), m(X), m(Z), X < Z.\n#show m/1.\n");
    folder.write("data.lp", "n(1..9).");
    let object = folder.run("extract a.lp --body 'e(X,Y), m(X)' --as h --data data.lp --prove --json").exits(0).json();
    assert_eq!(object["proved"], true);
    assert!(object["ground_rules"]["after"].as_u64() < object["ground_rules"]["before"].as_u64(), "{object}");
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_helper_in_two_modules_passes_through_the_manifest() {
    let folder = Folder::new();
    folder.write("a.lp", "a(X) :- p(X), q(X).\n").write("b.lp", "b(X) :- q(X), p(X), not a(X+1).\n");
    let modules = json!([
        { "files": ["a.lp"], "input": ["p/1", "q/1"], "output": ["a/1"] },
        { "files": ["b.lp"], "input": ["p/1", "q/1", "a/1"], "output": ["b/1"] },
    ]);
    folder.write("m.json", json!({ "modules": modules }).to_string());
    folder.run("extract m.json --body 'p(X), q(X)' --as both --prove --in-place").exits(0);
    assert_eq!(folder.read("b.lp"), "b(X) :- both(X), not a(X+1).\n");
    folder.run("check m.json --source").exits(0);
}
