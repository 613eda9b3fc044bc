//! `rename`: one predicate, everywhere, and nothing else.

use crate::support::Folder;
use serde_json::json;

fn renamed(program: &str, predicate: &str) -> String {
    Folder::new().pipe(program, &format!("rename - -a {predicate} --as new")).exits(0).out
}

#[test]
fn atoms_and_directives_follow_and_terms_stay() {
    let program = "p(1). -p(2). q(p(1),p) :- p(X), not p(X,X).\n#show p/1. #show -p/1. #show p(X) : p(X).\n\
        #defined p/1. #external p(3). #project p/1. #heuristic p(1) : p(2). [1,true]\n:~ p(X). [1,p(X)]\n";
    let expected = "new(1). -new(2). q(p(1),p) :- new(X), not p(X,X).\n#show new/1. #show -new/1. #show p(X) : new(X).\n\
        #defined new/1. #external new(3). #project new/1. #heuristic new(1) : new(2). [1,true]\n:~ new(X). [1,p(X)]\n";
    assert_eq!(renamed(program, "p/1"), expected);
}

#[test]
fn strings_and_comments_stay_and_a_comment_gets_a_warning() {
    let ran = Folder::new().pipe("% p/1 is a pick\np(\"p(1)\").\n#show.\n", "rename - -a p/1 --as new").exits(0);
    assert_eq!(ran.says(&["still named in 1 comment"]).out, "% p/1 is a pick\nnew(\"p(1)\").\n#show.\n");
}

#[test]
fn a_pool_of_two_arities_is_never_renamed_as_a_whole() {
    let ran = Folder::new().pipe("p(1;2,3).\n", "rename - -a p/1 --as new");
    assert_eq!(ran.exits(1).out, "");
}

#[test]
fn includes_and_manifests_follow_and_renaming_back_gives_the_same_bytes() {
    let files = [
        ("a.lp", "#include \"sub/i.lp\".\r\no(X) :- p (X). % é\r\n"),
        ("sub/i.lp", "{ p(1..2) }.\n"),
        ("b.lp", "r :- p(1).\n"),
        (
            "m.json",
            r#"{ // p/1 stays in a comment
  "modules": [ {"files": ["a.lp"], "output": ["p/1", "o/1"]}, {"files": ["b.lp"], "input": ["p(1)"], "output": ["r"]} ] }"#,
        ),
    ];
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| _ = folder.write(name, text));
    folder.run("rename m.json -a p/1 --as pick --in-place").exits(0);
    assert_eq!(folder.read("sub/i.lp"), "{ pick(1..2) }.\n");
    assert!(["// p/1 stays", "\"pick/1\"", "\"pick(1)\""].iter().all(|text| folder.read("m.json").contains(text)));
    folder.run("rename m.json -a pick/1 --as p --in-place").exits(0);
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
}

#[test]
fn a_name_that_is_taken_or_no_name_is_refused() {
    let folder = Folder::new();
    folder.write("a.lp", "p(1).\n-q(2). r(1,2).\n");
    folder.run("rename a.lp -a p/1 --as q").exits(1).says(&["`q/1` is taken", "a.lp:2"]);
    folder.run("rename a.lp -a p/1 --as r").exits(0);
    for name in ["Q", "not", "'a b'", "q/1", "''", "__aux"] {
        folder.run(&format!("rename a.lp -a p/1 --as {name}")).exits(2).says(&["is no name"]);
    }
    folder.run("rename a.lp -a pp/1 --as s").exits(2).says(&["no predicate `pp/1`", "p/1"]);
}

#[test]
fn a_predicate_that_a_script_names_is_refused() {
    let program = "p(1).\n#script (python)\ndef main(c): c.symbolic_atoms.by_signature(\"p\", 1)\n#end.\n";
    Folder::new().pipe(program, "rename - -a p/1 --as q").exits(1).says(&["a script names it"]);
}

#[test]
fn an_input_and_a_shown_predicate_get_a_warning_and_a_helper_none() {
    let folder = Folder::new();
    let rename = |predicate: &str| folder.run(&format!("rename shifts/shifts.lp -a {predicate} --as new")).exits(0);
    rename("person/1").says(&["instances must use the new name"]);
    rename("assign/2").says(&["whatever reads the output"]);
    assert!(!rename("works/2").err.contains("warning"));
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_renaming_is_proved() {
    for predicate in ["person/1", "assign/2", "works/2"] {
        let ran = Folder::new().run(&format!("rename shifts/shifts.lp -a {predicate} --as new --prove --json"));
        let object = ran.exits(0).json();
        assert_eq!([&object["proved"], &object["from"]], [&json!(true), &json!(predicate)]);
    }
}
