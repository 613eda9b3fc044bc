//! `equiv --source --against`: files beside what they were.

use crate::support::{Folder, Ran};

const MAIN: &str = "#include \"lib/helpers.lp\".\n{ pick(X) } :- good(X).\n:~ pick(X). [1,X]\n#show pick/1.\n";
const HELPERS: &str = "good(X) :- item(X), not bad(X).\n";
const CHECK: &str = "equiv --source --against HEAD main.lp";

fn git(folder: &Folder, arguments: &str) -> Ran {
    let mut command = folder.program("git");
    command.args(["-c", "user.name=me", "-c", "user.email=me@example.org"]).args(arguments.split(' '));
    Ran::of(command, b"")
}

fn commit(folder: &Folder) {
    for arguments in ["init -q -b trunk", "add .", "commit -qm Change"] {
        git(folder, arguments).exits(0);
    }
}

fn repository() -> Folder {
    let folder = Folder::new();
    commit(folder.write("main.lp", MAIN).write("lib/helpers.lp", HELPERS));
    folder
}

#[needs::clingo]
#[needs::z3]
#[needs::git]
#[test]
fn a_change_in_an_included_file_or_in_a_cost_is_seen() {
    let folder = repository();
    folder.write("lib/helpers.lp", "fine(X) :- item(X), not bad(X).\ngood(X) :- fine(X).\n");
    folder.run(CHECK).exits(0).says(&["proved for every instance"]);
    folder.write("lib/helpers.lp", "good(X) :- item(X).\n").run(CHECK).exits(1).says(&["bad(1).", "item(1)."]);
    folder.write("lib/helpers.lp", HELPERS).write("main.lp", MAIN.replace("[1,X]", "[2,X]")).run(CHECK).exits(1);
    folder.write("main.lp", MAIN.replace("#show pick/1.", "#show pick/1. #show good/1.")).run(CHECK).exits(1);
    assert_eq!(git(&folder, "status --short").out, " M main.lp\n");
}

#[needs::clingo]
#[needs::z3]
#[needs::git]
#[test]
fn a_manifest_is_read_as_it_was() {
    let folder = repository();
    let manifest = r#"{ "files": ["rules.lp"], "const": { "n": 2 }, "input": ["d/1"], "output": ["o/1"] }"#;
    commit(folder.write("m/system.json", manifest).write("m/rules.lp", "o(X) :- d(X), X > n."));
    let check = "equiv --source --against HEAD m/system.json";
    folder.write("m/rules.lp", "o(X) :- d(X), n < X.").run(check).exits(0);
    folder.write("m/system.json", manifest.replace('2', "3")).run(check).exits(1).says(&["d(3)."]);
}

#[needs::clingo]
#[needs::z3]
#[needs::git]
#[test]
fn files_may_come_and_go() {
    let folder = repository();
    commit(folder.write("old.lp", ":- pick(X), banned(X).\n"));
    std::fs::rename(folder.path("old.lp"), folder.path("new.lp")).unwrap();
    folder.run(&format!("{CHECK} old.lp new.lp")).exits(0);
    folder.run(&format!("{CHECK} new.lp")).exits(0).says(&["counts among the earlier files"]);
    folder.run(CHECK).exits(0).says(&["old.lp is gone"]);
    folder.run(&format!("{CHECK} never.lp")).exits(2).says(&["never.lp"]);
    folder.write("new.lp", "").run(&format!("{CHECK} new.lp")).exits(1);
    folder.run("equiv --source --against HEAD new.lp").exits(2).says(&["none of the files was there before"]);
}

#[needs::git]
#[test]
fn what_names_no_earlier_version_is_refused() {
    let folder = repository();
    for version in ["nowhere", "--help", "HEAD~5"] {
        folder.run(&format!("equiv --source --against={version} main.lp")).exits(2).says(&["neither a folder nor"]);
    }
    folder.write("trunk/main.lp", MAIN).run("equiv --source --against trunk main.lp").exits(2).says(&["both a folder"]);
    folder.run("equiv --source --against . main.lp").exits(2).says(&["with itself"]);
    let absolute = format!("#include {:?}.", folder.path("lib/helpers.lp"));
    commit(folder.write("main.lp", absolute));
    folder.run(CHECK).exits(2).says(&["which is today's"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_folder_has_the_earlier_files_and_what_they_include() {
    let folder = Folder::new();
    folder.write("main.lp", MAIN).write("lib/helpers.lp", HELPERS).write("before/main.lp", MAIN);
    let check = "equiv --source --against before main.lp";
    folder.run(check).exits(2).says(&["cannot read"]);
    folder.write("before/lib/helpers.lp", HELPERS).run(check).exits(0);
    folder.write("before/lib/helpers.lp", "good(X) :- item(X).").run(check).exits(1);
    folder.run("equiv --source before/main.lp main.lp").exits(0).says(&["the very same lib/helpers.lp"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn the_shown_predicates_that_are_left_out_are_named() {
    let folder = Folder::new();
    folder.write("before/a.lp", "total(X) :- d(X).").write("a.lp", "total(X,eur) :- d(X).");
    folder.run("equiv --source --against before a.lp").exits(0).says(&["not compared", "total/1, total/2"]);
    folder.run("equiv --source --against before a.lp --outputs total/1").exits(1);
}

#[needs::clingo]
#[needs::z3]
#[needs::git]
#[test]
fn a_difference_counts_only_where_no_script_or_theory_is_needed() {
    let script = "#script (python)\ndef f(x): raise SystemExit\n#end.\n";
    let cases = [
        // The facts that show the change call no function.
        ("label(@f(X)) :- named(X). o(X) :- d(X).", 1),
        ("&sum { X } <= 3 :- named(X). o(X) :- d(X).", 1),
        ("label(@f(X)) :- d(X), X = name(Y). o(X) :- d(X).", 1),
        ("q :- named(_), not p. p :- named(X), not q, @f(X) = 1. o(X) :- d(X).", 1),
        // The function or the theory may make up for the change.
        ("o(@f(X)) :- d(X). o(X) :- d(X).", 3),
        ("&sum { X } <= 3 :- d(X), m(X). o(X) :- d(X).", 3),
        // Without its call, the rule for `p` seems never to apply.
        ("q :- not p. g :- not q. p :- g, @f(1) = 1. o(X) :- d(X).", 3),
    ];
    for (rules, exit) in cases {
        let folder = Folder::new();
        commit(folder.write("main.lp", format!("{script}#defined m/1. {rules}")));
        let changed = format!("{script}#defined m/1. {}, not m(X).", rules.trim_end_matches('.'));
        folder.write("main.lp", changed).run(CHECK).exits(exit);
    }
}

#[needs::clingo]
#[needs::z3]
#[needs::git]
#[test]
fn no_difference_is_claimed_beside_a_script_that_drives_clingo() {
    let (folder, script) = (Folder::new(), "#script (python)\ndef main(control): pass\n#end.\n");
    commit(folder.write("main.lp", format!("{script}o(X) :- d(X).")));
    folder.write("main.lp", format!("{script}o(X) :- d(X), X > 1.")).run(CHECK).exits(3).says(&["--allow-scripts"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_slip_in_a_show_is_a_difference_between_versions_and_a_warning_between_encodings() {
    let folder = Folder::new();
    folder.write("old/a.lp", "{ p(X) } :- d(X). #show p/1.").write("a.lp", "{ p(X) } :- d(X). #show p/2.");
    folder.run("equiv --source --against old a.lp").exits(1).says(&["{p(1)}"]);
    folder.run("equiv --source old/a.lp a.lp").exits(0).says(&["only one side shows p/1"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn new_comments_in_parts_need_no_calls() {
    let (folder, rules) = (Folder::new(), "#program move(t).\nat(X) :- go(X,t).\n");
    folder.write("old/a.lp", rules).write("a.lp", format!("% Moves.\n{rules}"));
    folder.run("equiv --source --against old a.lp").exits(0).says(&["proved for every instance"]);
    folder
        .write("a.lp", rules.replace("move", "turn"))
        .run("equiv --source --against old a.lp")
        .exits(2)
        .says(&["--part"]);
}

/// With open inputs, `size` may have any value at every step, so only fixed facts get this far.
#[needs::clingo]
#[needs::z3]
#[test]
fn a_slip_is_found_on_drawn_facts_where_open_inputs_are_too_much_work() {
    let rules = "size(N) :- N = #count { X,Y : edge(X,Y) }. load(N*N*N*N) :- size(N).
        load(N+M) :- load(N), size(M), edge(X,X), not size(_). long :- size(N), N > 4, not edge(X,X) : edge(X,_).
        #show long/0.";
    let folder = Folder::new();
    folder.write("old/a.lp", rules).write("a.lp", rules.replace("N > 4", "N > 5"));
    folder.run("equiv --source --against old a.lp").exits(1).says(&["{long}"]);
}

/// If `@f` gives 1, each pair has the same answer sets. Without its call, the rule with `@f` seems never to apply.
#[needs::clingo]
#[needs::z3]
#[test]
fn no_difference_is_claimed_where_a_call_may_make_its_own_body_hold() {
    for cycle in ["q :- not not p.", "q :- #false : not p.", "q :- p : not p.", "q :- #count { 1 : not p } = 0."] {
        let folder = Folder::new();
        folder.write("old/a.lp", format!("{cycle} p :- q, @f() = 1. #show q/0."));
        folder.write("a.lp", "{ p }. q :- p. #show q/0.").run("equiv --source --against old a.lp").exits(3);
    }
}

/// In `base`, the constraint is grounded before `a/1` has an atom. Only instances with two terms show that.
#[needs::clingo]
#[needs::z3]
#[test]
fn a_rule_that_moves_to_an_earlier_call_is_not_proved() {
    let in_step = "#program step(t). { a(t) }. :- a(t), e(X,Y), X != Y. #show a/1.";
    let in_base = ":- a(T), e(X,Y), X != Y. #program step(t). { a(t) }. #show a/1.";
    for (old, new) in [(in_step, in_base), (in_base, in_step)] {
        let folder = Folder::new();
        folder.write("old/a.lp", old).write("a.lp", new);
        for horizon in [0, 1] {
            let run = folder.run(&format!("equiv --source --against old a.lp --steps {horizon}"));
            run.exits(3).says(&["may not add up", "`a/1`"]);
        }
    }
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_change_to_a_rule_that_never_applies_gets_a_warning() {
    let (folder, check) = (Folder::new(), "equiv --source --against old a.lp");
    let rules = "at(start(X)) :- d(X). at(busy(X)) :- at(order(X)). late(X) :- at(busy(X)), d(X).";
    folder.write("old/a.lp", rules).write("a.lp", rules.replace(", d(X)", ", not d(X)"));
    folder.run(check).exits(0).says(&["never applies", "`at(busy(X))`"]);
    folder.run(&format!("{check} --inputs at/1")).exits(1);
    let renamed = folder.write("a.lp", rules.replace("start(X)) :- d(X)", "start(Y)) :- d(Y)")).run(check).exits(0);
    assert!(!renamed.err.contains("never applies"), "{renamed:?}");
}
