//! Several inputs, and verdicts that mean something.

use crate::support::Folder;
use elp_tests::clingo::required;
use serde_json::{Value, json};

#[test]
fn text_files_are_one_program_and_ground_files_are_modules() {
    let folder = Folder::new();
    folder.write("one.lp", "a :- b. {c}.").write("two.lp", "b :- a. b :- c.");
    assert_eq!(folder.models("one.lp two.lp"), "{} {a,b,c}");
    assert_eq!(folder.ok("forget one.lp two.lp -a b --verify"), "a :- c.\n{c}.\n");
    folder.write("gen.aspif", "asp 1 0 0\n1 1 1 1 0 0\n4 4 rain 1 1\n0\n");
    folder.write("use.aspif", "asp 1 0 0\n5 1 2\n1 0 1 2 0 1 1\n4 4 rain 1 1\n4 3 wet 1 2\n0\n");
    assert_eq!(folder.write("linked.lp", folder.ok("join gen.aspif use.aspif")).models("linked.lp"), "{} {rain,wet}");
    folder.run("solve - -").exits(2).says(&["only once"]);
    folder.run("solve one.lp inheritance/parents.fork").exits(2).says(&["is a fork"]);
}

#[needs::clingo]
#[test]
fn a_program_without_variables_is_compared_as_it_is_written() {
    let folder = Folder::new();
    folder.write("pool.lp", "lamp(1;2) :- power.").write("plain.lp", "lamp(1) :- power. lamp(2) :- power.");
    assert_eq!(folder.run("equiv pool.lp plain.lp").exits(0).err, "");
    folder.write("wider.lp", "lamp(1..3) :- power.");
    folder.run("equiv pool.lp wider.lp").exits(1).says(&["power."]);
    folder.write("blocked.lp", "p(1..2) :- not q.").write("facts.lp", "p(1..2).");
    folder.run("equiv blocked.lp facts.lp").exits(1).says(&["q."]);
}

#[needs::clingo]
#[test]
fn a_counterexample_holds_on_the_files_or_is_not_given() {
    let (clingo, folder) = (required(), Folder::new());
    let with_variable = "n(1). lamp(X) :- n(X), power.";
    folder.write("a.lp", with_variable).write("same.lp", "n(1). lamp(1) :- power.");
    let undecided = folder.run("equiv a.lp same.lp --json").exits(3).says(&["--source"]).json();
    assert_eq!(undecided["equivalent"], Value::Null);

    let other = "n(1). lamp(2) :- power.";
    let found = folder.write("other.lp", other).run("equiv a.lp other.lp --json").exits(1).json();
    let model: Vec<String> = serde_json::from_value(found["counterexample"]["model"].clone()).unwrap();
    let context = found["counterexample"]["context"].as_str().unwrap();
    let has = [with_variable, other].map(|text| clingo.models(&format!("{text} {context}")).contains(&model));
    assert_eq!(has, ["left", "right"].map(|side| found["counterexample"]["side"] == side), "{found}");
}

#[needs::clingo]
#[test]
fn an_encoding_without_an_instance_gets_no_verdict() {
    let folder = Folder::new();
    for prefix in ["", "{fan}. "] {
        folder.write("a.lp", format!("{prefix}hot(X) :- temp(X), X > 3."));
        folder.write("b.lp", format!("{prefix}hot(X) :- temp(X), X > 4."));
        assert_eq!(folder.run("equiv a.lp b.lp --json").exits(2).json()["missing"], json!(["temp/1"]));
    }
    folder.write("day.lp", "temp(4).").run("equiv a.lp b.lp --data day.lp").exits(1).says(&["hot(4)"]);

    let pack =
        "{ take(I) } :- item(I,_). load(S) :- S = #sum { W,I : take(I), item(I,W) }. :- load(S), S > 4. #show take/1.";
    folder.write("pack.lp", pack).write("items.lp", "item(1,3). item(2,2).");
    for command in ["forget pack.lp -a load/1 --verify", "forget pack.lp -a take/1", "hide pack.lp -a load/1"] {
        assert_eq!(folder.run(command).exits(2).says(&["`item/2`", "--data", "--source"]).out, "");
    }
    folder.ok("forget pack.lp -a load/1 --verify --data items.lp");
    // A predicate that only takes away may well be meant to be empty.
    folder.write("whole.lp", "p(1..3). q(X) :- p(X), not blocked(X). r(X) :- q(X).").ok("forget whole.lp -a q/1");
}

#[test]
fn costs_are_compared_on_request_by_their_totals() {
    let folder = Folder::new();
    folder.write("a.lp", "{ buy }. #minimize { 3 : buy }.").write("b.lp", "{ buy }. #minimize { 3 : not buy }.");
    assert_eq!(folder.run("equiv a.lp b.lp --json").exits(0).says(&["--costs"]).json()["costs_compared"], false);
    let answer = folder.run("equiv a.lp b.lp --costs --json").exits(1).json();
    let found = &answer["counterexample"];
    let is_paid = (found["model"] == json!(["buy"])) == (found["side"] == "left");
    assert_eq!(
        (&answer["costs_compared"], &found["costs"]),
        (&json!(true), &json!({ "0": if is_paid { 3 } else { 0 } }))
    );
    folder.run("equiv a.lp b.lp --costs").exits(1).says(&["at cost "]);

    folder.write("parts.lp", "{ buy }. #minimize { 4,x : buy; -1,y : buy }.").ok("equiv a.lp parts.lp --costs");
    folder.write("level.lp", "{ buy }. #minimize { 3@1 : buy }.").run("equiv a.lp level.lp --costs").exits(1);
    // The same words on a hidden atom are another cost.
    folder.write("h1.lp", "{a}. h :- a. :~ h. [1] #show a/0.").write("h2.lp", "{a}. h :- not a. :~ h. [1] #show a/0.");
    folder.run("equiv h1.lp h2.lp --costs").exits(1);
}
