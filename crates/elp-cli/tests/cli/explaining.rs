//! `explain` names the methods that `forget` uses.

use crate::support::Folder;
use serde_json::{Map, Value, json};

const SQUARE: &str = "n(1..5).
1 { x(R,C,V) : n(V) } 1 :- n(R), n(C).
1 { x(R,C,V) : n(C) } 1 :- n(R), n(V).
1 { x(R,C,V) : n(R) } 1 :- n(C), n(V).
:- n(C), not x(1,C,C).
diagonal(R,V) :- x(R,R,V).
#show diagonal/2.";

/// What both commands say of the methods, which must be the same.
#[track_caller]
fn methods(folder: &Folder, arguments: &str) -> Value {
    let mut counts = Map::new();
    for atom in folder.run(&format!("explain {arguments} --json")).json()["atoms"].as_array().unwrap() {
        let count = counts.entry(atom["method"].as_str().unwrap()).or_insert(json!(0));
        *count = json!(count.as_u64().unwrap() + 1);
    }
    assert_eq!(folder.run(&format!("forget {arguments} --json")).exits(0).json()["methods"], json!(counts));
    json!(counts)
}

#[test]
fn a_chosen_atom_has_the_method_that_the_guarantee_leads_to() {
    let folder = Folder::new();
    folder.write("a.lp", "{ q }. a :- q. b :- not q.").write("b.lp", "{ q } :- c. a :- q. { c }.");
    for arguments in ["a.lp -a q", "a.lp -a q --keep modular", "b.lp -a q --keep strong"] {
        methods(&folder, arguments);
    }
}

#[needs::clingo]
#[test]
fn a_search_is_named() {
    let folder = Folder::new();
    let arguments = "square.lp -a x/3 --keep modular --max-refinements 10";
    assert!(methods(folder.write("square.lp", SQUARE), arguments)["search"].is_u64());
    folder.run(&format!("explain {arguments}")).says(&["methods: ", "search ("]);
}
