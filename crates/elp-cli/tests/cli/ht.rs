//! Lists of HT-models, as input and as output.

use crate::support::Folder;
use serde_json::json;

const LIST: &str = "atoms: a, b\n<{a}, {a}>\n<{b}, {b}>\n<{}, {a, b}>\n<{a, b}, {a, b}>\n";

#[test]
fn a_list_is_read_wherever_a_program_is() {
    let folder = Folder::new();
    let manifest = json!({ "modules": [{ "files": ["p.ht"], "output": ["a", "b"] }] });
    folder.write("p.ht", LIST).write("more.lp", "a. b.").write("s.json", manifest.to_string());
    assert_eq!(folder.models("p.ht"), "{a} {b}");
    assert_eq!(folder.models("s.json"), "{a} {b}");
    assert_eq!(folder.models("p.ht more.lp"), "{a,b}");
    assert_eq!(folder.pipe(LIST, "convert - --to ht").exits(0).out, LIST);
    for command in
        ["check", "theorem", "join", "split", "graph", "report", "init", "equiv p.ht", "properties -a a p.ht"]
    {
        folder.run(&format!("{command} p.ht")).exits(0);
    }
    for command in ["forget", "hide", "reconfigure", "explain"] {
        folder.run(&format!("{command} p.ht -a a")).exits(0);
        folder.run(&format!("{command} p.ht -a a --source")).exits(2).says(&["no encoding"]);
    }
}

#[test]
fn a_rule_that_starts_as_a_list_does_is_a_rule() {
    assert_eq!(Folder::new().pipe("atoms:-\n{b} < 1.", "join -").exits(0).out.lines().count(), 1);
}

#[test]
fn a_list_is_written_for_up_to_10_atoms() {
    let folder = Folder::new();
    folder.write("p.lp", "#external i. [free] a :- i. idle :- idle.");
    folder.run("convert p.lp -o p.ht").exits(0).says(&["no interface"]);
    assert_eq!(folder.models("p.ht"), folder.models("p.lp"));
    assert_eq!(folder.ok("convert p.ht --to ht"), folder.read("p.ht"));
    assert_eq!(
        folder.run("forget p.lp -a i,idle --to ht --json").json()["program"],
        "atoms: a\n<{}, {}>\n<{a}, {a}>\n"
    );

    let facts = |count: usize| (0..count).map(|at| format!("p({at}).")).collect::<String>();
    assert_eq!(folder.pipe(facts(10), "convert - --to ht").exits(0).out.lines().count(), 2);
    folder.pipe(facts(11), "convert - --to ht -o big.ht").exits(3).says(&["10 atoms"]);
    assert!(!folder.path("big.ht").exists());
    folder.pipe("{a}. #edge (1,1) : a.", "convert - --to ht").exits(2).says(&["#edge"]);
    folder.pipe("{a}. :~ a. [1]", "convert - --to ht").exits(0).says(&["no costs"]);
}

#[test]
fn a_mistake_is_shown_at_its_place() {
    for (text, place, words) in [
        ("% note\natoms: a, b\n{a} {a}\n{a} {a, b}\n", "p.ht:4:1", "without <{a, b}, {a, b}>"),
        ("atoms: a, b\n<{a, b}, {a}>\n", "p.ht:2:1", "X has {b}"),
        ("atoms: ab\n<{}, {ba}>\n", "p.ht:2:7", "`ab`"),
        ("atoms: a, -a\n<{a, -a}, {a, -a}>\n", "p.ht:2:1", "both `a` and `-a`"),
        ("atoms: a, X\n", "p.ht:1:11", "not a ground atom"),
        ("atoms: a\n<{a}, {a}> <{}, {}>\n", "p.ht:2:12", "one model a line"),
        ("atoms: a\n<{a}, {a\n", "p.ht:2:9", "`}`"),
        ("atoms: a\n%*\n<{a}, {a}>\n*%\n", "p.ht:2:1", "block comments"),
        ("a :- b.\n", "p.ht:1:1", "`atoms:`"),
        ("", "p.ht:1:1", "`atoms:`"),
    ] {
        Folder::new().write("p.ht", text).run("solve p.ht").exits(2).says(&[place, words]);
    }
}
