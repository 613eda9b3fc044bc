//! Wrong rewritings that look right are never proved, and the proof knows terms and aggregates as clingo does.

mod lemmas;
mod stand_ins;

use elp_core::Question;
use elp_encoding::{Encoding, Predicate};
use elp_io::{Input, Loader, Settings};
use elp_tests::language::{Instance, Query, Referee};
use elp_verify::{Bench, Compared, Declared, InstanceOptions, Occasion, Outcome, compare};
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;

/// The verdict on a result without `h`, and the warnings.
fn checked(texts: [&str; 2], obligations: Option<&Path>) -> (elp_verify::Result<Outcome>, String) {
    let mut settings = Settings::default();
    settings.clingo = Some(elp_tests::clingo::required().0.clone());
    settings.directives = true;
    let warnings = Mutex::new(String::new());
    let bench = Bench {
        settings: settings.clone(),
        prover: std::env::var("ELP_PROVER").ok(),
        max_refinements: elp_solve::DEFAULT_REFINEMENTS,
        declared: Declared::default(),
        on_stage: &|_| {},
        on_warning: &|warning| warnings.lock().unwrap().push_str(&warning),
    };
    let read =
        |text: &str| Loader::new(settings.clone()).read_project(vec![Input::from_bytes("a.lp", text.into()).unwrap()]);
    let projects = texts.map(|text| read(text).unwrap());
    let statements = Encoding::parse(texts[0]).unwrap().into_statements();
    let helpers: Vec<Predicate> =
        statements.iter().flat_map(|one| one.defines()).filter(|one| one.name == "h").collect();
    let mut question = Question::default();
    question.costs = true;
    let compared = Compared { ignored: &helpers, with_hidden: true, question, occasion: Occasion::Rewriting };
    let mut options = InstanceOptions::default();
    (options.prove, options.obligations) = (true, obligations.map(Path::to_path_buf));
    let outcome = compare(&bench, projects.each_ref(), &compared, &options);
    (outcome, warnings.into_inner().unwrap())
}

/// Whether the logic gives a proof, even one that clingo then overrules.
fn is_proved(texts: [&str; 2], obligations: Option<&Path>) -> bool {
    let (outcome, warnings) = checked(texts, obligations);
    warnings.contains("mean the same") || outcome.is_ok_and(|outcome| outcome.proof.is_proved())
}

/// Each has an original, and a wrong result without `h`.
const WRONG: &[[&str; 2]] = &[
    ["h(X) :- m(X), n(X). o(X) :- d(X), not h(X+1).", "o(X) :- d(X), #false : m(X+1), n(X+1)."],
    ["h(X) :- m(X). o :- not h(1..2).", "o :- #false : m(1..2)."],
    ["h(X) :- m(X). o :- not h(1;2).", "o :- not m(1), not m(2)."],
    ["h(X) :- d(X), 6/X > 2. o(X) :- d(X), not h(X).", "o(X) :- d(X), 6/X <= 2."],
    ["h :- not a. a :- not h.", "a :- a."],
    ["{ e }. h :- r. h :- e. r : h :- e.", "{ e }. r : r; r : e :- e."],
    ["h(P,D) :- a(P,D,S). :- p(P), 2 { h(P,D) }.", ":- p(P), 2 { a(P,D,S) }."],
    ["h(X) :- e(X,Y). o(Y) :- m(Y), h(X).", "o(Y) :- m(Y), e(X,Y)."],
    ["h(R,0) :- d(R). t(1..horizon). o(R) :- h(R,horizon).", "t(1..horizon). #defined o/1."],
    ["h(X) :- d(X). -h(X) :- m(X). o(X) :- h(X).", "o(X) :- d(X)."],
    ["h(X) :- -e(X,Y). o(X) :- d(X), not h(X).", "o(X) :- d(X), not -e(X,_)."],
    ["h(X,Y) :- d(X), Y = X+1. o(A) :- h(A,B), A = B-1.", "o(A) :- d(A)."],
    ["#sum { W,X : p(X) : w(X,W) } 3.", "{ p(X) : w(X,W) }. :- #sum { W,X : p(X), w(X,W) } > 3."],
    ["#const n=10. h(n). a. #show N/2 : h(N).", "#const n=10. a. #show n/2."],
    ["#const n=1. h(n()). o :- h(1).", "#const n=1. #defined o/0."],
    ["#const k=0. #const m=6/k. h(m). o :- h(_).", "#const k=0. #const m=6/k. o."],
    ["{a}. #external e(X) : d(X). [true] h(X) :- e(X), a. e(X) :- h(X).", "{a}. #external e(X) : d(X). [true]"],
    [
        "h(X) :- e(X). #program step(t). #external e(t). [true] o(t) :- h(t).",
        "#program step(t). #external e(t). [true] o(t) :- e(t), d(t).",
    ],
    [
        "#theory t { t{}; &a/0 : t, any }. &a{} :- not not h. h :- q. q :- &a{}.",
        "#theory t { t{}; &a/0 : t, any }. &a{} :- q. q :- &a{}.",
    ],
    [
        "#theory t { t{}; &a/0 : t, head }. h(X) :- 0<X, X<3. &a{ X : h(X) }.",
        "#theory t { t{}; &a/0 : t, head }. &a{ X : 0<X, X<3 }.",
    ],
    [
        "{p(X)} :- s(X). h(X) :- f(X,Z), p(Z). p(Y) : e(X,Y) :- p(X), not h(X).",
        "{p(X)} :- s(X). p(Y) : e(X,Y) :- p(X), #false : f(X,Z), p(Z).",
    ],
    ["d. h :- a. d :- d, h. d : d :- d.", "d. d :- d, a. d : d :- d, d."],
    [
        "{c(X)} :- d(X). p(Y) :- c(Y). h :- d(Z), not p(Z). {p(Y) : d(Y); s} :- p(X), d(Y), not h.",
        "{c(X)} :- d(X). p(Y) :- c(Y). {p(Y) : d(Y); s} :- p(X), d(Y), #false : d(Z), not p(Z).",
    ],
    ["h(X) :- d(X), X>0. o(Y) :- h(X), Y = -X, Y > 0.", "o(Y) :- d(X), X>0, Y = -X, Y > 0."],
    ["b(0) :- #false. { p(X) } :- i(X). :- p(X), b(X).", "b(0) :- #false. { p(X) } :- i(X)."],
    ["e(Y,X) :- e(X,Y). { p(V) } :- v(V). :- e(A,B), p(A), p(B).", "e(Y,X) :- e(X,Y). { p(V) } :- v(V)."],
    ["#defined p/1. p(X) :- d(X). o(X) :- p(X).", "#defined p/1. p(X) :- d(X). o(X) :- d(X)."],
    ["#sum+ { 3 : a; -2 : b } 1 :- 9 { e(_) }.", "{ a; b } :- 9 { e(_) }. :- a, 9 { e(_) }."],
    [
        "h(X) :- d(X), r(X). {p(X); r(X)} :- d(X), h(X). p(X); r(X) :- d(X).",
        "{p(X); r(X)} :- d(X), r(X). p(X); r(X) :- d(X).",
    ],
    [
        "h(X) :- d(X), #sum { 0 : e(X,Y), r(X) } <= 1. p(1) :- d(X), q(1), h(X). {q(X); p(2)} :- d(X). q(Z) : e(X,Z) :- d(X), p(X).",
        "p(1) :- d(X), q(1), #sum { 0 : e(X,Y), r(X) } <= 1. {q(X); p(2)} :- d(X). q(Z) : e(X,Z) :- d(X), p(X).",
    ],
    [
        "h(X) :- p(X,_), X>0. h(X) :- p(_,X), X>0. o(X,-X) :- p(X,-X), h(X), h(-X).",
        "o(X,Y) :- p(X,Y), X>0, Y>0, X=-Z, Z=Y.",
    ],
    ["h. #count { 1 : o(1); 1-Y : o(0) : h } :- e(1,Y).", "#count { 1 : o(1); 1-Y : o(0) } :- e(1,Y)."],
    ["s(1..horizon).", "s(0..horizon+5)."],
    ["p(X) :- q(X). q(X) :- p(X). p(X) :- d(X).", "p(X) :- not not q(X). q(X) :- p(X). p(X) :- d(X)."],
    ["h(X) :- d(X). :~ h(X). [1,X]", ":~ d(X). [1]"],
    ["p(X) :- d(X). p(X+1) :- p(X), m(X). o(X) :- p(X), X+0 = X.", "p(X) :- d(X). p(X+1) :- p(X), m(X). o(X) :- p(X)."],
];

#[needs::clingo]
#[needs::z3]
#[test]
fn no_wrong_rewriting_is_proved() {
    let proved: Vec<_> = WRONG.iter().filter(|&&sides| is_proved(sides, None)).collect();
    assert!(proved.is_empty(), "{proved:#?}");
}

/// A plain name is missing, since in arithmetic it would be taken for a constant that the instance sets.
const VALUES: [&str; 10] = ["#inf", "-7", "0", "2", "\"s\"", "f(1)", "-f(1)", "(1,2)", "()", "#sup"];

/// The atoms of the one answer set.
fn answer(referee: &mut Referee, text: &str) -> Vec<String> {
    let query = Query { text, instance: &Instance::default(), calls: &["base"], options: &[], ignored: &[], most: 1 };
    Vec::from_iter(referee.answers(query).unwrap().pop_first().unwrap().atoms)
}

/// The rules, once for each of some values of `$`. They must be proved to derive what clingo says, and nothing else.
fn assert_known_as_in_clingo(referee: &mut Referee, rule: &str, values: &[&str]) {
    let text: String = values.iter().map(|value| rule.replace('$', &format!("({value})")) + "\n").collect();
    let facts: Vec<String> = answer(referee, &text).iter().map(|atom| format!("{atom}.\n")).collect();
    assert!(is_proved([&text, &facts.concat()], None), "{text}\ngives\n{}", facts.concat());
    for wrong in [facts[1..].concat(), facts.concat() + "o(3,3)."] {
        assert!(!is_proved([&text, &wrong], None), "{text}\ndoes not give\n{wrong}");
    }
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn each_operation_has_clingos_values_on_terms_of_every_kind() {
    let mut referee = Referee::default();
    for term in
        ["-$", "|$|", "~$", "$+1", "1-$", "$*3", "$/2", "9/$", "$\\4", "-9\\$", "$**2", "$&6", "$?1", "$^3", "$..1"]
    {
        assert_known_as_in_clingo(&mut referee, &format!("o($,{term})."), &VALUES);
    }
    for comparison in ["$ < 1", "$ >= -7", "$ = -f(1)", "$ != f(1)", "$ < #sup", "#inf < $"] {
        assert_known_as_in_clingo(&mut referee, &format!("o($,0) :- {comparison}."), &VALUES);
    }
}

/// The solver computes here, since the value of `X` comes from two bounds and not from an equation.
#[needs::python_clingo]
#[needs::z3]
#[test]
fn the_solver_has_clingos_arithmetic() {
    let mut referee = Referee::default();
    let sums = ["1-(1-X)", "2*(X+1)-X", "(3-X)*-2", "X-X", "X*X-2*X*X", "X/2+X/2-X"];
    for term in ["-X", "|X|", "~X", "X*3", "X/2", "X/-2", "X\\4", "X\\-4", "9/X"].into_iter().chain(sums) {
        assert_known_as_in_clingo(&mut referee, &format!("o($,{term}) :- X = $..$."), &["-7", "0", "5"]);
    }
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn each_aggregate_has_clingos_value_on_terms_of_every_kind() {
    let mut referee = Referee::default();
    for aggregate in [
        "#count { $; $ }",
        "#count { $; 2 }",
        "#sum { $ }",
        "#sum+ { $,x; 1,y }",
        "#min { $; 1 }",
        "#max { $; 1 }",
        "#min { $ : 1 = 2 }",
        "#max { $ : 1 = 2 }",
    ] {
        assert_known_as_in_clingo(&mut referee, &format!("o($,N) :- N = {aggregate}."), &VALUES);
    }
}

#[needs::clingo]
#[needs::z3]
#[test]
fn the_assumptions_of_a_goal_do_not_prove_falsity() {
    let right = [
        ["p(X) :- d(X). q(X) :- p(X).", "p(X) :- d(X). q(X) :- d(X)."],
        ["h(X) :- d(X), X > 1. o(X) :- h(X), X+1 > 0.", "o(X) :- d(X), X+0 >= 2."],
        ["h(P,D) :- a(P,D,S). :- p(P), 2 { h(P,D) }.", ":- p(P), #count { D : a(P,D,_) } > 1."],
        ["o(N) :- N = #min { X : d(X) }, N < #sup.", "o(N) :- d(N), N < #sup, N <= X : d(X)."],
        ["h(Y) :- r(X), e(X,Y). r(X) :- h(X). r(X) :- s(X).", "r(Y) :- r(X), e(X,Y). r(X) :- s(X)."],
    ];
    for sides in right {
        let folder = tempfile::tempdir().unwrap();
        let goals = folder.path().join("goals");
        assert!(is_proved(sides, Some(&goals)), "{sides:?}");
        assert_ne!(goals.read_dir().unwrap().count(), 0);
        for goal in goals.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let script = std::fs::read_to_string(&goal).unwrap();
            let (assumptions, _) = script.split_once("; The denial.").unwrap();
            std::fs::write(&goal, format!("{assumptions}(check-sat)")).unwrap();
            let words = shlex::split(&std::env::var("ELP_PROVER").unwrap_or("z3".into())).unwrap();
            let output = Command::new(&words[0]).args(&words[1..]).arg("rlimit=300000").arg(&goal).output().unwrap();
            assert!(
                ["sat", "unknown"].contains(&String::from_utf8_lossy(&output.stdout).trim()),
                "{output:?}\n{script}"
            );
        }
    }
}
