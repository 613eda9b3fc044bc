//! Small encodings on which a rewriting or a verdict can easily go wrong. clingo judges the files themselves.

use crate::support::Folder;
use elp_tests::clingo::required;
use std::collections::BTreeSet;

/// What clingo prints with its default options, less the atoms of `h`.
fn answers(text: &str, instance: &str) -> BTreeSet<BTreeSet<String>> {
    let output = required().run(&["0", "--outf=2", "-Wnone"], &format!("{text}\n{instance}"));
    let report: serde_json::Value = serde_json::from_str(&output).unwrap();
    let witnesses = report["Call"][0]["Witnesses"].as_array().cloned().unwrap_or_default();
    let is_kept = |atom: &String| atom != "h" && !atom.starts_with("h(");
    let atoms = |witness: &serde_json::Value| serde_json::from_value::<Vec<String>>(witness["Value"].clone()).unwrap();
    witnesses.iter().map(|witness| atoms(witness).into_iter().filter(is_kept).collect()).collect()
}

#[needs::clingo]
#[test]
fn these_go_and_keep_their_answers() {
    let mut cases = vec![
        ("h/1", "h(X) :- -e(X,Y). o(X) :- d(X), not h(X).", "d(1..2). -e(1,a)."),
        ("h/2", "h(X,Y) :- d(X), Y = X+1. o(A) :- h(A,B), A = B-1.", "d(a;1)."),
        ("h/1", "h(X) :- e(X,Y), m(Y). #sum { W,X : p(X) : w(X,W), not h(X) } 3.", "w(1,a). w(2,-1). w(3,2)."),
        ("h/1", "#const n=10. h(n). a. #show N/2 : h(N).", ""),
        ("h/1", "#const n=1. h(n()). o :- h(1).", ""),
        ("h/1", "#const k=0. #const m=6/k. h(m). o :- h(_).", ""),
        ("h/1", "#const k=0. #const m=6/k. h(1). o :- not h(m). p :- not h(m) : d.", "d."),
        ("h/1", "h(m). size(n). o :- h(n). s(1..N) :- size(N). t(1..N) :- h(N).", "#const n=2. #const m=2."),
        ("h/0", "h :- mode = fast. o :- h.", "#const mode=fast."),
    ];
    // clingo 5.4 has neither chains nor ranges.
    if !required().run(&["--version"], "").contains("version 5.4") {
        cases.push(("h/1", "#theory t { t{}; &a/0 : t, head }. h(X) :- 0<X, X<3. &a{ X : h(X) }.", ""));
        cases.push(("h/2", "h(A,B) :- t(A), t(B), 0 > A < B. o :- h(A,B), A > B.", "t(-1;1)."));
    }
    for (predicate, text, instance) in cases {
        let result = Folder::new().write("a.lp", text).ok(&format!("forget a.lp --source -a {predicate}"));
        assert_eq!(answers(&result, instance), answers(text, instance), "{text}\ngave\n{result}");
    }
}

#[test]
fn these_are_refused_with_their_cause() {
    for (selection, text, cause) in [
        ("-a h/1", "{a}. #external e(X) : d(X). [true] h(X) :- e(X), a. e(X) :- h(X).", "externals"),
        ("-a h/0", "{a}. #external e. [true] h :- not a. k :- h, a. e :- k.", "externals"),
        ("-a h/1", "h(X) :- e(X). #program step(t). #external e(t). [true] o(t) :- h(t).", "different calls"),
        ("-a h/0", "#theory t { t{}; &a/0 : t, any }. &a{} :- not not h. h :- q. q :- &a{}.", "theory atom"),
        ("-a h/1", "#const m=@f(). h(m). o :- h(X), not h(X).", "`@` function"),
        (
            "--all-hidden",
            "#program always. {press}. lit :- press. #program dynamic. :- 'lit, press. #show press/0.",
            "telingo",
        ),
        ("--all-hidden", "{a}. h :- a. o :- &k { h }. #show o/0.", "eclingo"),
        ("-a h/1", "h(X) :- val(X,t). #program step(t). { off(X,t) } :- h(X).", "captured"),
        ("-a h/1", "{p(X)} :- s(X). h(X) :- f(X,Z), p(Z). p(Y) : e(X,Y) :- p(X), not h(X).", "recursive disjunction"),
        ("-a h/0", "h. #count { 1 : o(1); 1-Y : o(0) : h } :- e(1,Y).", "no value"),
        ("-a h/0", "d. h :- a. d :- d, h. d : d :- d.", "recursive disjunction"),
        (
            "-a h/1",
            "h(X) :- d(X), #sum { 0 : e(X,Y), r(X) } <= 1. p(1) :- d(X), q(1), h(X). {q(X); p(2)} :- d(X). q(Z) : e(X,Z) :- d(X), p(X).",
            "recursive disjunction",
        ),
        ("-a h/1", "h(X) :- d(X), r(X). {p(X); r(X)} :- d(X), h(X). p(X); r(X) :- d(X).", "recursive choice"),
        ("-a h/1", "h(I) :- item(I,_), 2 { likes(_,I) }. #sum+ { W,I : take(I) : item(I,W), h(I) } 100.", "negative"),
        (
            "-a h/0",
            "{c(X)} :- d(X). p(Y) :- c(Y). h :- d(Z), not p(Z). {p(Y) : d(Y); s} :- p(X), d(Y), not h.",
            "recursive choice",
        ),
        (
            "-a h/0",
            "{c(X)} :- d(X). p(Y) :- c(Y). h :- d(Z), not p(Z). {p(Y) : e(Y)} :- p(X), not h.",
            "recursive choice",
        ),
        ("-a h/0", "{c}. p :- c. h :- d(Z), not p. {p; s} :- 1 {p}, not h.", "recursive choice"),
        ("-a h/0", "#theory t { t{}; &a/0 : t, head }. #const c=1/n. h :- p(c). &a { 1; 2 : h }.", "the whole rule"),
        ("-a h/0", "#theory t { t{}; &a/0 : t, head }. h :- p(X), p(X+n). &a { 1; 2 : h }.", "the whole rule"),
        ("-a h/0", "h. #sum+ { t : p : h; 1 : q }.", "may be no number"),
        ("-a h/0", "h. o :- x, 2 = 1, h. #external x : not not o. [free]", "externals"),
        ("-a h/0", "#const false=true. {a}. #external e. [false] h :- e, a. e :- h.", "externals"),
        ("-a h/1", "{h(X)} :- d(X). -p(X) :- h(X). o :- not h(_).", "is a guess"),
        ("-a h/1", "h(X) :- d(X), X>0. o(X) :- h(X), -X > (1;2).", "comparisons"),
        ("-a h/1", "h(X) :- d(X), X>0. o(X) :- h(X), not 0 >= -X >= 1.", "comparisons"),
        ("-a h/1", "h(X) :- d(X), X>0. -X <= 0 :- h(X).", "comparisons"),
        ("-a h/1", "h(X) :- d(X), X>0. o(Y) :- h(X), Y = -X, Y > 0.", "comparisons"),
        ("-a h/2", "h(A,B) :- t(A), t(B), 0 < A, 2*A < 2*B. o :- h(A,B), 2*A > 2*B+1.", "comparisons"),
    ] {
        let ran = Folder::new().write("a.lp", text).run(&format!("forget a.lp --source {selection}"));
        assert_eq!(ran.exits(1).says(&[cause, "a.lp:1"]).out, "");
    }
}

#[needs::clingo]
#[test]
fn a_verdict_claims_no_more_than_was_shown() {
    let compared = |left: &str, right: &str, flags: &str| {
        Folder::new().write("a.lp", left).write("b.lp", right).run(&format!("equiv --source a.lp b.lp {flags}"))
    };
    compared("{b}. #external a. [true] a :- b.", "{b}. a.", "").exits(1).says(&["with nothing added"]);
    compared("{a}. #external e : a. [true]", "{a}. e :- a. #external e.", "").exits(1).says(&["with nothing added"]);
    compared("{b}. #external a(X) : d(X). [true] a(X) :- d(X), b.", "{b}. a(X) :- d(X).", "").exits(1).says(&["d(1)"]);
    compared("#show (a;b) : q. #show.", "a :- q. b :- q. #show a/0. #show b/0.", "").exits(0);
    compared("#show X : X = a, q. #show.", "a :- q. #show a/0.", "").exits(0);
    compared("o(X) :- d(X), @f(X) = 1.", "o(X) :- d(X), @f(X) != 1.", "").exits(3).says(&["undecided", "`@f`"]);
    compared("size(n). step(1..N) :- size(N).", "size(n). step(0..N+5) :- size(N).", "").exits(1);
    compared("a :- n = 1.", "a :- n = 4.", "").exits(1);
    compared("a :- 'b. b.", "b.", "").exits(3).says(&["telingo"]);
}

/// The two are the same in logic. Only clasp's preprocessing gives the second an unfounded atom.
#[needs::clingo]
#[test]
fn the_verdict_is_what_clingo_gives_with_its_default_options() {
    let common = "{c(X)} :- d(X). p(Y) :- c(Y). #show p/1. #show c/1. #show s/0. {p(Y) : d(Y); s} :- p(X), d(Y),";
    let (left, right) = (format!("{common} not h. h :- d(Z), not p(Z)."), format!("{common} #false : d(Z), not p(Z)."));
    let differs = answers(&left, "d(1).") != answers(&right, "d(1).");
    Folder::new()
        .write("a.lp", left)
        .write("b.lp", right)
        .run("equiv --source a.lp b.lp --size 1")
        .exits(differs.into());
}

#[needs::clingo]
#[test]
fn check_looks_at_the_calls_that_it_is_given() {
    let checked = |text: &str| Folder::new().write("a.lp", text).run("check --source --steps 2 a.lp");
    checked("#program step(t). { go(t) }. moved :- go(t).").exits(1).says(&["`moved/0` is defined twice"]);
    checked("#program step(t). { go(X,t) } :- d(X). moved(X) :- go(X,t).")
        .exits(1)
        .says(&["`moved/1` is defined twice"]);
    checked("free :- not taken(1). #program step(t). taken(t).").exits(1).says(&["`taken/1` is read"]);
    checked("q :- p(1). #program step(t). #external p(t).").exits(1).says(&["`p/1` is read"]);
    checked("#const n=0. {p(n)}. #program step(t). {p(t)}.").exits(0).says(&["n = 0"]);
    checked("#program step(t). at(T) :- T = t.").exits(3).says(&["may be defined twice"]);
    checked("at(0). #program step(t). { at(t) } :- at(t-1). #program check(t). :- query(t), not at(t).").exits(0);
}

#[test]
fn many_rules_in_a_condition_are_counted_and_not_multiplied() {
    let rules: String =
        (0..7).map(|at| format!("h(X,Y) :- a{at}(X,Y), b{at}(X), c{at}(Y), not d{at}(X,Y).\n")).collect();
    let folder = Folder::new();
    folder.write("a.lp", format!("{rules}o(Y) :- v(Y), h(X,Y) : e(X,Y).\n"));
    folder.run("explain a.lp --source").exits(0).says(&["goes by unfold, count"]);
    assert!(folder.ok("forget a.lp --source -a h/2").len() < 3 * rules.len());
}

#[test]
fn limits_count_literals_and_terms() {
    let chain = |link: &str| {
        (1..=20)
            .map(|at| link.replace("new", &format!("h{}", at + 1)).replace("old", &format!("h{at}")))
            .collect::<String>()
    };
    let all: Vec<String> = (2..=20).map(|at| format!("h{at}/2")).collect();
    let folder = Folder::new();
    folder.write("long.lp", chain("new(X,Z) :- old(X,Y), old(Y,Z).\n") + "#show h21/2.");
    folder.write("deep.lp", chain("new(f(X,X),Y) :- old(X,Y).\n") + "#show h21/2.");
    folder.run(&format!("forget long.lp --source -a {}", all.join(","))).exits(3).says(&["--max-rules"]);
    let hidden = folder.run("forget long.lp --source --all-hidden --json").exits(0).json();
    assert_eq!(hidden["kept"][0]["kind"], "limit");
    assert!(folder.ok("forget deep.lp --source --all-hidden").len() < 20_000);
}

#[test]
fn a_predicate_that_several_modules_define_stops_no_other() {
    let folder = Folder::new();
    folder.write("a.lp", "robot(R) :- init(R,_). pos(R,C,0) :- init(R,C).");
    folder.write("b.lp", "{ go(R) } :- robot(R). pos(R,C+1,1) :- go(R), pos(R,C,0).");
    folder.ok("init a.lp b.lp -o s.json");
    folder.ok("forget s.json --source -a robot/1 -o out");
    assert_eq!(folder.read("out/b.lp").trim_end(), "{ go(R) } :- init(R,_). pos(R,C+1,1) :- go(R), pos(R,C,0).");
}

#[test]
fn a_script_names_a_predicate_only_in_a_string() {
    let forgotten = |code: &str| {
        let text = format!("number(1). o(X) :- number(X).\n#script (python)\n{code}\n#end.");
        Folder::new().write("a.lp", text).run("forget a.lp --source -a number/1")
    };
    forgotten("def number(x): return x.number").exits(0).says(&["warning", "script"]);
    forgotten("def f(x): return x.name == 'number'").exits(1).says(&["named in a script"]);
}

#[test]
fn a_cycle_through_a_theory_atom_leaves_the_join_undecided() {
    let folder = Folder::new();
    folder.write("x.lp", "a :- b.").write("y.lp", "#theory t { t{}; &c/0 : t, any }. &c{} :- a. b :- &c{}.");
    folder.ok("init x.lp y.lp -o s.json");
    folder.run("check --source s.json").exits(3).says(&["positive cycle"]);
}

/// clingo copies a rule for each choice from its pools, and would never finish grounding 16 to the power of 6.
#[needs::clingo]
#[test]
fn pools_count_as_the_rules_that_they_stand_for() {
    let facts: String = (0..16).map(|at| format!("h(r{at}). ")).collect();
    let text = format!("{facts}o :- e(A,B,C,D,E,F), h(A), h(B), h(C), h(D), h(E), h(F). #show o/0.");
    let folder = Folder::new();
    folder.write("a.lp", text).run("forget a.lp --source -a h/1").exits(3).says(&["limit"]);
    assert!(folder.ok("explain a.lp --source --json").contains("limit"));

    let text = format!("{facts}o :- e(A,B), h(A), h(B). #show o/0.");
    let result = folder.write("a.lp", &text).ok("forget a.lp --source -a h/1");
    assert_eq!(answers(&result, "e(r1,r2)."), answers(&text, "e(r1,r2)."));
}

/// With a counter for `@fresh`, `a/1` and `b/1` have the same key only while one rule draws it.
#[test]
fn a_predicate_beside_a_function_call_goes_only_if_it_is_named() {
    let folder = Folder::new();
    folder
        .write("a.lp", "h(@fresh()). a(K) :- h(K). b(K) :- h(K). k :- a(1). o :- k. #show a/1. #show b/1. #show o/0.");
    let result = folder.ok("forget a.lp --source --all-hidden");
    assert!(result.contains("h(@fresh()).") && result.contains("o :- a(1)."), "{result}");
    folder.run("forget a.lp --source -a h/1").exits(0).says(&["same value for the same arguments"]);
}

#[test]
fn a_conditional_disjunction_that_is_recursive_twice_stays() {
    let ran = Folder::new().pipe("o :- i. h :- o. o : q :- h, o.", "explain - --source -a h/0 --json");
    assert_eq!(ran.json()["predicates"][0]["kind"], "recursive-disjunction");
}

/// With `p` for `h`, clingo would take another `Z` first.
#[test]
fn a_disjunct_with_a_local_variable_in_an_interval_stays() {
    let explained = |rule: &str| {
        let ran = Folder::new().pipe(format!("h(X) :- p(X). {rule}"), "explain - --source -a h/1 --json");
        ran.json()["predicates"][0].clone()
    };
    assert_eq!(explained("q(1..Z) : h(Z).")["kind"], "disjunct-interval");
    assert_eq!(explained("q(1..X,Z) : h(Z) :- d(X).")["can_go"], true);
}
