//! `--source`: files in, and the same files out.

use crate::support::{Folder, Ran};
use elp_tests::clingo::required;
use serde_json::json;

const COLOURS: &str = "% Colours.\nhas(N) :- colour(N,C).\n\n% Each needs one.\n:- node(N), not has(N).\n";
const WITHOUT_HAS: &str = "% Each needs one.\n:- node(N), not colour(N,_).\n";

fn manifest(modules: serde_json::Value) -> String {
    json!({ "version": 1, "modules": modules }).to_string()
}

/// What clingo finds in the files together, with free inputs and less `available/2`.
fn rosters(folder: &Folder, place: &str, roster: &str) -> usize {
    let files = ["personnel", "planning", "payroll"].map(|name| folder.read(&format!("{place}/{name}.lp")));
    let free = "{ sick(P,D) } :- person(P), day(D). { certified(P) } :- person(P).";
    required()
        .models(&format!(
            "{}\n{roster}\n{free}\n#show sick/2. #show certified/1. #show overtime/1.",
            files.join("\n").replace("#minimize", "%")
        ))
        .len()
}

#[test]
fn one_file_gives_its_new_text_and_needs_no_clingo() {
    let folder = Folder::new();
    folder.write("a.lp", COLOURS);
    assert_eq!(folder.ok("forget a.lp -a has/1 --source --clingo /nonexistent"), WITHOUT_HAS);
    assert_eq!(folder.pipe(COLOURS, "forget - -a has/1 --source").exits(0).out, WITHOUT_HAS);
    let answer = folder.run("forget a.lp -a has/1 --source --json").exits(0).json();
    assert_eq!(answer["files"], json!({ "a.lp": WITHOUT_HAS }));
    assert_eq!([&answer["forgotten"], &answer["guarantee"]], [&json!(["has/1"]), &json!("modular")]);
    folder.run("forget a.lp -a has/1 --source -o a.lp --force").exits(2);
    assert_eq!(folder.read("a.lp"), COLOURS);
}

#[needs::git]
#[test]
fn git_applies_the_diff_and_gets_the_written_bytes() {
    let saved: [Vec<u8>; 4] = [
        COLOURS.into(),
        COLOURS.trim_end().into(),
        format!("\u{FEFF}a.\n{COLOURS}").replace('\n', "\r\n").into(),
        [b"% caf\xE9\na.\n\n", COLOURS.as_bytes()].concat(),
    ];
    for bytes in saved {
        let folder = Folder::new();
        folder.write("my files/a.lp", &bytes);
        folder.ok("forget 'my files/a.lp' -a has/1 --source -o new.lp");
        folder.ok("forget 'my files/a.lp' -a has/1 --source --diff -o change.diff");
        let mut git = folder.program("git");
        git.args(["-c", "core.autocrlf=false", "apply", "change.diff"]);
        Ran::of(git, b"").exits(0);
        let [applied, written] = ["my files/a.lp", "new.lp"].map(|name| std::fs::read(folder.path(name)).unwrap());
        assert_eq!(applied, written);
        assert_eq!(written.contains(&b'\r'), bytes.contains(&b'\r'));
        assert_eq!(written[..2], bytes[..2]);
    }
}

#[test]
fn several_files_and_their_includes_keep_their_names() {
    let folder = Folder::new();
    folder.write("p/main.lp", "#include \"lib/h.lp\".\no(X) :- h(X).\n").write("p/lib/h.lp", "h(X) :- d(X).\na.\n");
    folder.write("p/more.lp", ":- h(1).\n");
    folder.run("forget p/main.lp p/more.lp -a h/1 --source").exits(2).says(&["-o FOLDER"]);
    folder.ok("forget p/main.lp p/more.lp -a h/1 --source -o out");
    let written = ["main.lp", "lib/h.lp", "more.lp"].map(|name| folder.read(&format!("out/{name}")));
    assert_eq!(written, ["#include \"lib/h.lp\".\no(X) :- d(X).\n", "a.\n", ":- d(1).\n"]);
}

#[test]
fn a_refusal_cites_the_rule_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("a.lp", "h(X) :- d(X).\nt(X) :- h(X).\nt(Y) :- t(X), e(X,Y).\no(X) :- t(X), m(X).\n#show o/1.\n");
    folder.run("forget a.lp -a h/1,t/1 --source -o out").exits(1).says(&["a.lp:3", "recursive", "hide --source"]);
    let reads: Vec<String> = (0..30).map(|at| format!("h({at})")).collect();
    folder.write("wide.lp", format!("h(X) :- a(X). h(X) :- b(X). o :- {}.", reads.join(", ")));
    folder.run("forget wide.lp -a h/1 --source -o out").exits(3).says(&["--max-rules"]);
    for misuse in ["-a 'h(1)'", "-a g/1", "--mentioning ada", "-a h/1 --keep strong", "-a h/1 --to aspif"] {
        folder.run(&format!("forget a.lp --source -o out {misuse}")).exits(2);
    }
    assert!(!folder.path("out").exists());

    let answer = folder.run("forget a.lp --all-hidden --source --json").exits(0).json();
    assert_eq!([&answer["forgotten"], &answer["kept"][0]["predicate"]], [&json!(["h/1"]), &json!("t/1")]);
    let explained = folder.run("explain a.lp --source --json").exits(0).json();
    let verdicts: Vec<_> = explained["predicates"].as_array().unwrap().iter().map(|one| &one["can_go"]).collect();
    assert_eq!(verdicts, [true, false, true]);
}

#[needs::clingo]
#[test]
fn modules_that_share_a_predicate_keep_their_variables_and_their_models() {
    let folder = Folder::new();
    let second_roster = "person(eve;ian). day(1..3). shift(night).";
    for (number, command) in
        ["forget --verify --size 2", "forget --strategy merge", "hide", "reconfigure"].iter().enumerate()
    {
        let out = format!("out{number}");
        folder.ok(&format!("{command} staffing/system.json -a available/2 --source -o {out}"));
        folder.ok(&format!("check {out}/system.json --source"));
        assert_eq!(rosters(&folder, &out, &folder.read("staffing/roster.lp")), 144, "{command}");
        assert_eq!(rosters(&folder, &out, second_roster), rosters(&folder, "staffing", second_roster), "{command}");
        assert_eq!(
            folder.run(&format!("solve {out}/system.json -n 0 --json")).json()["models"].as_array().unwrap().len(),
            144
        );
        assert_eq!(folder.read(&format!("{out}/payroll.lp")), folder.read("staffing/payroll.lp"));
    }
    assert!(!folder.read("out0/system.json").contains("available"));
    folder.run("forget staffing/system.json -a available/2 --source --strategy none --diff").exits(1);
}

#[test]
fn check_tells_a_fault_from_what_only_an_instance_decides() {
    let folder = Folder::new();
    let module = |name: &str, program: &str, input: &str, output: &str| json!({ "name": name, "program": program, "input": [input], "output": [output] });
    let check = |second| {
        folder.write("s.json", manifest(json!([module("one", "p(T) :- q(T).", "q/1", "p/1"), second])));
        folder.run("check s.json --source --json")
    };
    assert_eq!(check(module("two", "q(T) :- d(T), not p(T).", "p/1", "q/1")).exits(0).json()["ok"], true);
    let undecided = check(module("two", "q(T*T+1) :- p(T), T < 3.", "p/1", "q/1")).exits(3).json();
    assert_eq!([&undecided["ok"], &undecided["problems"][0]["kind"]], [&json!(null), &json!("positive-cycle")]);
    assert_eq!(
        check(module("two", "p(T) :- d(T).", "d/1", "p/1")).exits(1).json()["problems"][0]["kind"],
        "output-defined-twice"
    );
}

#[test]
fn a_rule_does_not_move_to_where_it_would_mean_something_else() {
    let folder = Folder::new();
    let system = |first: &str, second: &str| {
        let modules = json!([
            { "name": "a", "program": first, "output": ["p/1", "z/1"] },
            { "name": "b", "program": second, "input": ["p/1"], "output": ["r/1"] },
        ]);
        folder.write("s.json", json!({ "data": ["data.lp"], "modules": modules }).to_string());
        ["check s.json --source", "forget s.json -a p/1 --source --diff"].map(|command| folder.run(command).exit)
    };
    folder.write("data.lp", "d(1..3).").write("both.lp", "u(X) :- d(X), w(X).");
    assert_eq!(system("p(X) :- d(X).", "r(X) :- p(X)."), [0, 0]);
    assert_eq!(system("d(7). p(X) :- d(X).", "r(X) :- p(X), not d(X)."), [3, 1]);
    assert_eq!(system("#const n=1. p(n).", "#const n=2. r(X) :- p(X), X < n."), [0, 1]);
    assert_eq!(system("z(1). p(X) :- d(X).", "r(X) :- p(X), not z(X)."), [1, 1]);
    assert_eq!(
        system("#include \"both.lp\". w(1). p(X) :- u(X).", "#include \"both.lp\". r(X) :- u(X), p(X)."),
        [2, 2]
    );
}

#[test]
fn the_constraint_of_strong_negation_gets_its_input() {
    let folder = Folder::new();
    let modules = json!([
        { "name": "a", "program": "{ p }.", "output": ["p"] },
        { "name": "b", "program": "{ d }. -p :- d.", "output": ["d", "-p"] },
    ]);
    folder.write("s.json", manifest(modules)).ok("forget s.json -a -p --source -o out");
    assert_eq!(folder.models("out/system.json"), "{} {d} {p}");
}

#[cfg(unix)]
#[test]
fn no_result_leans_on_an_old_file_or_replaces_an_option() {
    let folder = Folder::new();
    let main = format!("#include {:?}.\no(X) :- h(X).\n", folder.path("lib.lp"));
    folder
        .write("lib.lp", "h(X) :- d(X).\n")
        .write("main.lp", main)
        .write("a.lp", COLOURS)
        .write("as.lp", ":- node(0).");
    folder.run("forget main.lp -a h/1 --source -o out").exits(2).says(&["main.lp:1", "--diff"]);
    folder.run("forget a.lp -a has/1 --source --assume as.lp -o as.lp --force").exits(2);
    assert_eq!(folder.read("as.lp"), ":- node(0).");
}

#[test]
fn a_guide_names_inputs_and_placeholders() {
    let folder = Folder::new();
    folder.write("a.lp", "d(1). h(X,0) :- d(X). o(X) :- h(X,n).").write("a.ug", "input: d/1. input: n -> integer.");
    assert_eq!(folder.ok("forget a.lp -a h/2 --source --guide a.ug"), "d(1). o(X) :- d(X), n = 0.");
    folder.write("out.ug", "input: d/1. input: n. output: o/1.");
    assert_eq!(folder.ok("forget a.lp --all-hidden --source --guide out.ug"), "d(1). o(X) :- d(X), n = 0.");
    folder.run("forget a.lp -a d/1 --source --guide a.ug").exits(1);
    folder.run("forget a.lp -a h/2 --source --guide missing.ug").exits(2);
}

#[test]
fn hiding_says_so_where_a_predicate_would_still_show() {
    let folder = Folder::new();
    folder.write("a.lp", "#external i(1). h(X) :- i(X). #show t(X) : h(X).").write("data.lp", "#show h/1.");
    folder.run("hide a.lp -a h/1 --source").exits(0).says(&["still shows"]);
    folder.run("hide a.lp -a h/1 --source --data data.lp").exits(1);
    folder.run("hide a.lp -a i/1 --source --verify").exits(3);
}

#[test]
fn what_may_not_be_meant_gets_a_warning() {
    let folder = Folder::new();
    folder.pipe("#defined e/1. e(1). o(X) :- e(X).", "forget - -a e/1 --source").exits(0).says(&["`#defined`"]);
    folder.pipe("a.\np(X) :- not q(X).", "check - --source").says(&[":2: ", "`X` is unsafe"]);
}

#[needs::clingo]
#[test]
fn a_readers_external_goes_with_the_output_that_it_announces() {
    let folder = Folder::new();
    let system = |declarations: &str| {
        let reader = format!("{declarations} r(X) :- X = 1..3, not p(X).");
        let modules = json!([
            { "name": "a", "program": "{ c(1..2) }. p(X) :- c(X).", "output": ["p/1", "c/1"] },
            { "name": "b", "program": reader, "input": ["p/1"], "output": ["r/1"] },
        ]);
        folder.write("s.json", manifest(modules)).run("forget s.json -a p/1 --source --verify --size 1 -o out --force")
    };
    system("#external p(1..3). [free]").exits(1);
    system("#external p(1..3). #external e(X) : p(X). [true]").exits(1);
    system("#external p(1..3).").exits(0);
    folder.ok("forget s.json -a p/1 -o ground");
    assert_eq!(folder.models("out/system.json"), folder.models("ground/system.json"));
}

#[test]
fn hiding_in_a_plain_file_leaves_the_other_predicates_shown() {
    let folder = Folder::new();
    folder.write("a.lp", "{ a; b }.\nc :- a.\n").write("hidden.lp", folder.ok("hide a.lp -a a/0 --source"));
    assert_eq!(folder.models("hidden.lp"), "{} {b} {b,c} {c}");
}

#[needs::clingo]
#[test]
fn data_gives_the_ground_sizes_and_a_warning_when_they_grow() {
    let folder = Folder::new();
    folder.write("a.lp", "{ e(X,Y) } :- n(X), n(Y).\nused(X) :- e(X,Y), X != Y.\npair(X,Y) :- used(X), used(Y).\n");
    folder.write("data.lp", "n(1..8).");
    let ran = folder.run("forget a.lp -a used/1 --source --data data.lp --json").exits(0).says(&["grows"]);
    assert!(ran.json()["ground_rules"]["after"].as_u64().unwrap() > 2_000);
}

#[needs::clingo]
#[test]
fn a_predicate_of_one_step_goes_and_is_verified_at_each_horizon() {
    let folder = Folder::new();
    let planner = "#program step(t).\n{ go(X,t) } :- d(X).\nmoved(t) :- go(X,t).\n:- not moved(t).\n";
    folder.write("a.lp", planner).write("late.lp", format!("{planner}twice(t) :- moved(t), moved(t-1).\n"));
    let result = folder.ok("forget a.lp -a moved/1 --source --verify --steps 2 --size 2");
    assert_eq!(result, "#program step(t).\n{ go(X,t) } :- d(X).\n:- not go(_,t).\n");
    folder.run("forget late.lp -a moved/1 --source").exits(1).says(&["different calls", "late.lp:5"]);
}

#[needs::clingo]
#[test]
fn the_graph_has_the_predicates_and_the_report_keeps_text_as_text() {
    let folder = Folder::new();
    folder.write("a.lp", COLOURS.replace("Each", "<script>Each"));
    folder.run("graph a.lp --source").exits(0).says(&["has/1", "colour/2"]);
    let page = folder.ok("report a.lp -a has/1 --source --size 1");
    assert!(
        page.contains("not colour(N,_)") && page.contains("&#60;script&#62;Each") && !page.contains("<script>Each")
    );
}
