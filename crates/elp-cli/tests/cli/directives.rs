//! `#heuristic`, `#project` and `#edge`, and what else the formats of numbers can say.

use crate::support::Folder;
use elp_tests::clingo::{Referee, required};

const EDGES: &str = "{a;b}. #edge (1,2) : a. #edge (2,1) : b.";

fn ground(clingo: &Referee, text: &str, format: &str) -> String {
    clingo.run(&["--mode=gringo", &format!("--output={format}")], text)
}

fn count(folder: &Folder, text: &str) -> usize {
    folder.pipe(text, "solve - -n 0").exits(0).out.lines().count()
}

#[test]
fn solve_and_equiv_respect_edges_without_clingo() {
    let folder = Folder::new();
    folder.write("edges.lp", EDGES).write("free.lp", "{a;b}.").write("constraint.lp", "{a;b}. :- a, b.");
    assert_eq!(folder.models("edges.lp --clingo ./none"), "{} {a} {b}");
    folder.ok("equiv edges.lp constraint.lp");
    folder.run("equiv edges.lp free.lp").exits(1).says(&["free.lp has the answer set\n    {a, b}"]);
    for command in ["theorem edges.lp", "resolve edges.lp", "properties edges.lp free.lp -a a"] {
        folder.run(command).exits(2).says(&["does not cover `#edge`"]);
    }
}

#[needs::clingo]
#[test]
fn edges_hold_in_whatever_the_grounder_writes() {
    let (clingo, folder) = (required(), Folder::new());
    for format in ["intermediate", "smodels"] {
        assert_eq!(count(&folder, &ground(clingo, EDGES, format)), 3, "{format}");
    }
    assert_eq!(folder.write("edges.lp", EDGES).models("edges.lp --solver clingo"), "{} {a} {b}");
    let orders = "n(1..3). { e(X,Y) } :- n(X), n(Y). #edge (X,Y) : e(X,Y). #edge (1,2;2,3) : not e(1,3).";
    assert_eq!(count(&folder, orders), clingo.models(orders).len());
}

#[needs::clingo]
#[test]
fn the_edges_of_two_modules_meet_at_nodes_of_one_name() {
    let folder = Folder::new();
    let module = |atom: &str, edge: &str| {
        let program = format!("{{ {atom}(1..1) }}. #edge ({edge}) : {atom}(X).");
        serde_json::json!({ "name": atom, "program": program, "output": [format!("{atom}/1")] })
    };
    let system = |other: &str| serde_json::json!({ "modules": [module("a", "x,y"), module("b", other)] }).to_string();
    assert_eq!(count(&folder, &system("y,x")), 3);
    assert_eq!(count(&folder, &system("z,x")), 4);
    folder.write("s.json", system("y,x")).ok("split s.json -o out");
    assert_eq!(folder.models("out/system.json --clingo ./none"), "{} {a(1)} {b(1)}");
}

#[test]
fn forgetting_rewrites_the_condition_of_an_edge_or_refuses() {
    let folder = Folder::new();
    folder.write("e.lp", "{a;b}. h(ada) :- a. h(ada) :- not b. #edge (ada,2) : h(ada). #edge (2,ada) : b.");
    let result = folder.ok("forget e.lp --mentioning ada --verify");
    assert!(!result.contains("ada") && result.matches("#edge").count() == 3, "{result}");
    assert_eq!(folder.write("result.lp", result).models("result.lp"), "{} {a} {b}");
    folder.run("forget e.lp -a b").exits(1).says(&["a directive depends on `b`", "#edge ("]);
    folder.run("forget e.lp -a h/1 --operator up").exits(1).says(&["do not rewrite directives"]);
    assert!(folder.ok("hide e.lp -a b --verify").contains("#edge (2,ada) : b."));
}

#[test]
fn a_heuristic_is_rewritten_or_goes_with_a_warning() {
    let folder = Folder::new();
    folder.write(
        "h.lp",
        "{a;b;c}. h :- b. h :- not c. #heuristic a : h. [2@1,level] #heuristic b. [-1,sign] #project b.",
    );
    let unfolded = folder.run("forget h.lp -a h --verify").exits(0);
    assert!(
        unfolded.out.contains("#heuristic a : b. [2@1,level]\n#heuristic a : not c. [2@1,level]\n"),
        "{unfolded:?}"
    );
    assert!(!unfolded.err.contains("warning"));

    let on_forgotten = folder.run("forget h.lp -a a --verify").exits(0).says(&["warning: the `#heuristic` on a goes"]);
    assert!(on_forgotten.out.contains("#heuristic b. [-1,sign]") && !on_forgotten.out.contains("level"));
    let on_choice = folder.run("forget h.lp -a b,h --verify").exits(0);
    let on_choice =
        on_choice.says(&["on a goes, since its condition depends on the choice of `b`", "`#project` on b goes"]);
    assert!(!on_choice.out.contains('#'), "{}", on_choice.out);
}

#[needs::clingo]
#[test]
fn heuristics_reach_the_solver_in_every_format() {
    let (clingo, folder) = (required(), Folder::new());
    folder.write("a.lp", "{ pick(1..2) }.\n#heuristic pick(1). [1,true]\n");
    folder.ok("check a.lp");
    assert!(folder.ok("join a.lp").contains("#heuristic pick(1). [1,true]"));
    for (format, mode) in [("lp", "--mode=clingo"), ("aspif", "--mode=clasp"), ("smodels", "--mode=clasp")] {
        let written = folder.ok(&format!("join a.lp --to {format}"));
        let first = clingo.run(&[mode, "--parse-ext", "--heuristic=Domain", "-V0"], &written);
        assert!(first.split_whitespace().any(|atom| atom == "pick(1)"), "{written}");
        assert!(folder.pipe(written, "convert -").exits(0).out.contains("#heuristic pick(1). [1,true]"));
    }
    let on_a_fact = "a. {b}. #heuristic a. [1,true] #heuristic b : a. [1,false]";
    let read = folder.pipe(ground(clingo, on_a_fact, "intermediate"), "convert -").exits(0).out;
    assert_eq!(read, "a.\n{b}.\n#heuristic b. [1,false]\n");
}

#[needs::clingo]
#[test]
fn a_projection_is_kept() {
    let (clingo, folder) = (required(), Folder::new());
    folder.write("enc.lp", "{ use(X) } :- part(X).\n#show use/1.").write("inst.lp", "part(1..2). main(1).");
    let projected = |mode: &str, text: &str| clingo.run(&["0", "--project", "-V0", mode], text).lines().count() - 1;
    for (statement, models) in [("#project use(X) : main(X).", 2), ("#project use/1.", 4)] {
        folder.write("proj.lp", statement);
        assert_eq!(projected("--mode=clingo", &folder.ok("join enc.lp proj.lp --data inst.lp")), models);
        assert_eq!(projected("--mode=clasp", &folder.ok("join enc.lp proj.lp --data inst.lp --to aspif")), models);
    }
    folder.run("join enc.lp proj.lp --data inst.lp --to smodels").exits(0).says(&["smodels has no `#project`"]);
}

#[needs::clingo]
#[test]
fn shown_terms_that_look_like_complements_may_be_true_together() {
    let (clingo, folder) = (required(), Folder::new());
    for format in ["intermediate", "smodels"] {
        let terms = ground(clingo, "{p;q}. #show. #show a : p. #show -a : q.", format);
        assert_eq!(count(&folder, &terms), 4, "{format}");
        assert_eq!(clingo.models(&folder.pipe(terms, "convert -").exits(0).out).len(), 4);
        assert_eq!(folder.pipe(ground(clingo, "{a; -a}.", format), "convert -").exits(0).out.matches("__").count(), 0);
        assert_eq!(count(&folder, &ground(clingo, "{a; -a}.", format)), 3);
    }
}

#[test]
fn one_step_of_smodels_is_a_program_and_two_are_not() {
    let folder = Folder::new();
    let step = "90 0\n3 1 2 0 0\n1 3 1 0 2\n0\n2 a\n3 b\n0\nB+\n0\nB-\n1\n0\n1\n";
    assert_eq!(folder.write("a.sm", step).models("a.sm"), "{} {a,b}");
    folder.pipe(step.repeat(2), "solve -").exits(2).says(&["a second program"]);
}

#[test]
fn an_atom_that_aspif_does_not_name_cannot_be_selected() {
    let unshown = "asp 1 0 0\n1 1 1 1 0 0\n1 0 1 2 0 1 1\n1 0 1 3 0 1 2\n4 4 door 1 3\n0\n";
    Folder::new().pipe(unshown, "forget - -a helper").exits(2).says(&["aspif and smodels name only shown atoms"]);
}
