//! Modules with variables, and the clingo process.

use crate::support::{Folder, Ran};
use serde_json::json;

#[test]
fn ground_modules_need_no_clingo_and_others_say_how_to_get_one() {
    let folder = Folder::new();
    let alone = |arguments: &str| {
        let mut command = folder.command(arguments);
        command.env("PATH", "").env_remove("ELP_CLINGO");
        Ran::of(command, b"")
    };
    alone("forget papers/chain.json -a b --verify").exits(0).says(&["a :- not c."]);
    alone("check routes/system.json").exits(2).says(&["map.lp:1:", "pip install clingo"]);
    folder.run("check routes/system.json --clingo false").exits(2).says(&["`false` failed"]);
}

#[needs::clingo]
#[test]
fn inputs_get_their_atoms_from_outputs_data_and_externals() {
    let folder = Folder::new();
    folder.write("data.lp", "#const last = 3. n(1..last). maybe(1).");
    let table = [
        // Modules that feed each other, step by step.
        (
            json!([{ "program": "even(0). even(X+1) :- odd(X), n(X+1).", "input": ["odd/1"], "output": ["even/1"] }, { "program": "odd(X+1) :- even(X), n(X+1).", "input": ["even/1"], "output": ["odd/1"] }]),
            "{even(0),even(2),odd(1),odd(3)}",
        ),
        (json!([{ "program": "a(X) :- maybe(X).", "input": ["maybe/1"], "output": ["a/1"] }]), "{} {a(1),maybe(1)}"),
        (
            json!([{ "program": "#external e(last). a(X) :- e(X). #show. #show t(X) : a(X).", "input": ["e/1"], "output": ["a/1"] }]),
            "{} {a(3),e(3)}",
        ),
        (
            json!([{ "program": "{ -p(1); q }.", "output": ["-p/1", "q"] }, { "program": "p(X) :- maybe(X), not -p(X). :- not q.", "input": ["-p/1", "q/0"], "output": ["p/1"] }]),
            "{-p(1),q} {p(1),q}",
        ),
        (json!([{ "program": "a :- n(2), not n(9). p(k).", "output": ["a", "p/1"] }]), "{a,p(7)}"),
        (json!([{ "program": "a(X) v b(X) :- maybe(X).", "output": ["a/1", "b/1"] }]), "{a(1)} {b(1)}"),
    ];
    for (modules, expected) in table {
        assert_eq!(
            folder
                .write("s.json", json!({ "data": ["data.lp"], "const": { "k": 7 }, "modules": modules }).to_string())
                .models("s.json"),
            expected
        );
    }
    folder
        .pipe(json!({ "program": "a(X) :- b(X).", "input": ["b/1"] }).to_string(), "check -")
        .exits(0)
        .says(&["`b/1`", "no possible atom"]);
}

#[needs::clingo]
#[test]
fn a_read_that_is_not_declared_is_a_problem_and_not_a_dropped_rule() {
    let folder = Folder::new();
    folder.write("one.lp", "{ p(1..2) }.").write("two.lp", "% reads p\nq(X) :- p(X).");
    for (output, input) in [(json!(["p/1"]), json!([])), (json!([]), json!(["p/1"]))] {
        let modules = json!([{ "files": ["one.lp"], "output": output }, { "files": ["two.lp"], "input": input, "output": ["q/1"] }]);
        folder.pipe(json!({ "modules": modules }).to_string(), "check -").exits(1).says(&[
            "hidden-used-outside",
            "two.lp:2",
            "q(X) :- p(X).",
        ]);
    }
}

#[needs::clingo]
#[test]
fn show_never_reaches_the_grounder_and_picks_a_programs_outputs() {
    let folder = Folder::new();
    folder.write("lib/shown.lp", "#show p/1. #include \"./main.lp\".").write(
        "main.lp",
        "#include \"lib/shown.lp\".\n{ p(1..1) }. h(X) :- p(X). r(X) :- h(X). #show r(X) : r(X). #show (X,a) : h(X).",
    );
    assert_eq!(
        [folder.models("main.lp"), folder.models("main.lp --hidden")],
        ["{} {(1,a),p(1),r(1)}", "{} {(1,a),h(1),p(1),r(1)}"]
    );
    assert_eq!(
        folder.write("result.lp", folder.ok("forget main.lp -a h/1 --verify")).models("result.lp"),
        "{} {(1,a),p(1),r(1)}"
    );
}

#[needs::clingo]
#[test]
fn a_helper_of_the_grounder_goes_with_the_atom_that_it_reads() {
    let folder = Folder::new();
    folder.write("m.lp", "{ p(1..7); r(1..7) }. q(X) :- p(X). all :- q(X) : r(X). :- not all. :- 2 { p(X) }.");
    assert!(folder.ok("convert m.lp").contains("__aux"));
    assert!(!folder.ok("forget m.lp -a q/1 --verify").contains("__aux"));
}

#[needs::clingo]
#[test]
fn clingos_errors_come_with_our_places_and_no_traceback() {
    let folder = Folder::new();
    folder
        .write("bad.lp", "p(1..2).\n\nq(X) :- not p(X).")
        .write("main.lp", "a.\n#include \"bad.lp\".")
        .write("typo.lp", "p(X) :- q(X) r(X).");
    let unsafe_rule = folder.run("check main.lp").exits(2).says(&["bad.lp:3:1", "q(X) :- not p(X).", "'X' is unsafe"]);
    assert!(!unsafe_rule.err.contains("Traceback"));
    folder.run("check typo.lp").exits(2).says(&["typo.lp:1:14", "syntax error"]);
    folder
        .pipe(json!({ "data": ["papers/example1.lp"], "program": "a." }).to_string(), "check -")
        .exits(2)
        .says(&["not a fact"]);
}

#[needs::clingo]
#[test]
fn init_proposes_a_manifest_that_checks() {
    let folder = Folder::new();
    folder.ok("init staffing/roster.lp staffing/personnel.lp staffing/planning.lp staffing/payroll.lp -o proposed/system.json");
    folder.ok("check proposed/system.json");
    let manifest: serde_json::Value = serde_json::from_str(&folder.read("proposed/system.json")).unwrap();
    assert_eq!(
        (&manifest["data"], &manifest["modules"][0]["input"], &manifest["modules"][0]["output"]),
        (&json!(["../staffing/roster.lp"]), &json!(["sick/2", "certified/1"]), &json!(["available/2"]))
    );
    folder.ok("equiv proposed/system.json staffing/system.json --mode modular --ignoring badge/1,overtime/1");
}
