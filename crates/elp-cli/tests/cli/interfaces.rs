//! What an encoding takes and gives, on which all commands must agree.

use crate::support::Folder;
use serde_json::{Value, json};

const BANNED: &str = "banned(0) :- #false. { pick(X) } :- item(X). :- pick(X), banned(X). #show pick/1.";
const SYMMETRIC: &str = "edge(Y,X) :- edge(X,Y). { in(V) } :- v(V). :- edge(A,B), in(A), in(B). #show in/1.";
const OPTIONAL: &str = "#defined opt/1. opt(X) :- old(X). o(X) :- opt(X). #show o/1.";
const EXTENDED: &str = "blocked(1). { go(X) } :- at(X), not blocked(X). #show go/1.";

/// Each encoding with its input that has rules, the flags that it needs, and the same with that input ignored.
const INPUTS_WITH_RULES: [(&str, &str, &str, &str); 4] = [
    (BANNED, "banned/1", "", "{ pick(X) } :- item(X). #show pick/1."),
    (SYMMETRIC, "edge/2", "", "edge(Y,X) :- edge(X,Y). { in(V) } :- v(V). #show in/1."),
    (OPTIONAL, "opt/1", "", "o(X) :- old(X). #show o/1."),
    (EXTENDED, "blocked/1", "--inputs blocked/1", "{ go(X) } :- at(X), X != 1. #show go/1."),
];

fn explained(folder: &Folder, arguments: &str, predicate: &str) -> Value {
    let all = folder.run(&format!("explain --source --json {arguments}")).exits(0).json();
    all["predicates"].as_array().unwrap().iter().find(|one| one["predicate"] == predicate).unwrap().clone()
}

#[test]
fn an_input_with_rules_stays_in_forget_explain_and_init() {
    for (text, input, flags, _) in INPUTS_WITH_RULES {
        let folder = Folder::new();
        folder.write("a.lp", text);
        assert_eq!(folder.ok(&format!("forget a.lp --source --all-hidden {flags}")), text);
        let entry = explained(&folder, &format!("a.lp {flags}"), input);
        assert_eq!(
            (&entry["role"], &entry["kind"], &entry["can_go"]),
            (&json!("input"), &json!("input"), &json!(false))
        );

        let manifest = folder.run(&format!("init a.lp -o s.json --json {flags}")).exits(0).json();
        assert_eq!(manifest["manifest"]["modules"][0]["hidden"], json!([]), "{text}");
        folder.ok("check s.json --source");
        assert_eq!(folder.ok("forget s.json --source --all-hidden --diff"), "");
    }
}

#[needs::clingo]
#[test]
fn equiv_gives_facts_to_an_input_with_rules() {
    for (text, input, flags, without) in INPUTS_WITH_RULES {
        let folder = Folder::new();
        folder.write("a.lp", text).write("b.lp", without);
        let found = folder.run(&format!("equiv --source a.lp b.lp --size 1 --json {flags}")).exits(1).json();
        let name = input.split('/').next().unwrap();
        assert!(found["counterexample"]["context"].as_str().unwrap().contains(name), "{found}");
    }
}

#[needs::clingo]
#[test]
fn a_manifest_from_init_takes_facts_for_an_input_with_rules() {
    let folder = Folder::new();
    folder.write("a.lp", BANNED).write("b.lp", SYMMETRIC);
    folder.write("items.lp", "item(1..2). banned(2).").write("graph.lp", "v(1..2). edge(1,2).");
    folder.ok("init a.lp items.lp -o a.json");
    folder.ok("init b.lp graph.lp -o b.json");
    for (input, models) in [("a.json", 2), ("b.json", 3)] {
        assert_eq!(folder.models(input).split(' ').count(), models, "{input}");
    }
}

#[needs::clingo]
#[test]
fn a_presumed_input_goes_with_a_warning_if_it_is_named() {
    let folder = Folder::new();
    folder.write("a.lp", OPTIONAL).write("banned.lp", BANNED);
    let ran =
        folder.run("forget a.lp --source -a opt/1 --verify --size 1").exits(0).says(&["warning: `opt/1`", "verified"]);
    assert_eq!(ran.out, "o(X) :- old(X). #show o/1.");
    assert_eq!(explained(&folder, "a.lp -a opt/1", "opt/1")["can_go"], true);
    folder.run("forget a.lp --source -a opt/1 --inputs opt/1").exits(1).says(&["is an input"]);
    folder.run("forget banned.lp --source -a banned/1").exits(1).says(&["is an input"]);
}

#[needs::clingo]
#[test]
fn a_name_in_arithmetic_is_a_placeholder_and_a_verdict_names_its_constants() {
    let folder = Folder::new();
    folder.write("a.lp", "step(1..horizon).").write("b.lp", "step(0..horizon+5).");
    folder.run("equiv --source a.lp b.lp").exits(1).says(&["#const horizon"]);

    folder.write("a.lp", "#const n=1. step(1..n).").write("b.lp", "#const n=1. step(n).");
    folder.run("equiv --source a.lp b.lp").exits(0).says(&["n = 1"]);
    folder.run("equiv --source a.lp b.lp -c n=2").exits(1);
}

#[needs::clingo]
#[test]
fn outputs_stay_and_are_compared() {
    let folder = Folder::new();
    folder.write("a.lp", "late(X) :- d(X). o(X) :- d(X). #show o/1.").write("b.lp", "o(X) :- d(X). #show o/1.");
    assert!(folder.ok("forget a.lp --source --all-hidden --outputs late/1").contains("late(X)"));
    assert_eq!(explained(&folder, "a.lp --outputs late/1", "late/1")["role"], "output");
    folder.ok("equiv --source a.lp b.lp --size 1");
    folder.run("equiv --source a.lp b.lp --size 1 --outputs late/1").exits(1).says(&["late(1)"]);
    folder.run("forget a.lp --source --all-hidden --outputs lat/1").exits(2).says(&["late/1"]);
    folder.run("forget a.lp --all-hidden --outputs late/1").exits(2).says(&["--source"]);
}

#[test]
fn whoever_may_miss_a_predicate_is_named() {
    let folder = Folder::new();
    folder.write("p/a.lp", "error(X) :- d(X), X > 9. h(X) :- d(X). #show error/1.");
    folder.write("p/other.lp", ":- h(1).").write("p/unrelated.lp", "% h(1)\nq(h(1)). h(1,2).");
    folder.run("forget p/a.lp --source -a error/1").exits(0).says(&["warning: `error/1`", "output changes"]);
    let ran = folder.run("forget p/a.lp --source --all-hidden").exits(0);
    let ran = ran.says(&["other.lp mentions `h/1`", "assumed: an instance has facts only for d/1"]);
    assert!(!ran.err.contains("unrelated") && !ran.err.contains("output changes"), "{}", ran.err);
}
