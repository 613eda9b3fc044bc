//! One small encoding for each method and each trap. Its result is a snapshot, which clingo confirms on all
//! instances over a few terms.

use crate::referee::{assert_gone, assert_same, meaning, predicates, rewritten};
use elp_forget::source::Reason;

struct Fixture {
    name: &'static str,
    forget: &'static str,
    /// Its statements, one to a line.
    text: &'static str,
    /// The atoms that an instance may have.
    inputs: &'static str,
}

const fn fixture(name: &'static str, forget: &'static str, text: &'static str, inputs: &'static str) -> Fixture {
    Fixture { name, forget, text, inputs }
}

#[rustfmt::skip]
const METHODS: &[Fixture] = &[
    fixture("projection", "has/1", "has(N) :- colour(N,C).\n:- node(N), not has(N).", "node(1..2); colour(1..2,(r;g))"),
    fixture("negation", "ok/1", "ok(P) :- cert(P,C), not lapsed(C).\nwarn(P) :- staff(P), not ok(P).", "staff(1..2); cert(1..2,(a;b)); lapsed(a;b)"),
    fixture("even-loop", "out/1", "in(X) :- d(X), not out(X).\nout(X) :- d(X), not in(X).", "d(1..3)"),
    fixture("disjunction", "out/1", "in(X) | out(X) :- d(X).", "d(1..3)"),
    fixture("count", "works/2", "works(P,D) :- assign(P,D,_).\nover(P) :- person(P), #count { D : works(P,D) } > 1.", "person(1..2); assign(1..2,1..2,(a;b))"),
    fixture("braces", "works/2", "works(P,D) :- assign(P,D,S).\n:- person(P), 2 { works(P,D) }.", "person(1..2); assign(1..2,1..2,(a;b))"),
    fixture("assignment", "load/1", "load(S) :- S = #sum { W,I : take(I), item(I,W) }.\n:- load(S), S > 4.", "take(a;b); item((a;b),(-1;2;3))"),
    fixture("negation-in-condition", "clash/2", "clash(X,Y) :- at(X,T), at(Y,T), X < Y.\nok :- not clash(X,Y) : rival(X,Y).", "at(1..2,1..2); rival(1..2,1..2)"),
    fixture("interval", "row/1", "row(1..3).\n{ q(X) : row(X) } = 1.", "other"),
    fixture("copy", "pick/1", "{ pick(X) } :- d(X).\nin(X) :- pick(X).\n:- pick(1), pick(2).", "d(1..3)"),
    fixture("nested-quantifier", "far/1", "far(X) :- e(X,Y), m(Y).\nall :- far(X) : v(X).", "v(1..2); e(1..2,1..2); m(1..2)"),
    fixture("witness", "out/1", "in(T) | out(T) :- time(T), steps(K), T < K.\n:- out(T), out(T+1).", "time(1..3); steps(2..4)"),
    fixture("unread", "reach/1", "reach(X) :- start(X).\nreach(Y) :- reach(X), e(X,Y).\no(X) :- start(X).", "start(1..2); e(1..2,1..2)"),
];

#[rustfmt::skip]
const TRAPS: &[Fixture] = &[
    fixture("undefined-arithmetic", "h/1", "h(X) :- m(X), n(X).\no(X) :- d(X), not h(X+1).", "d(1;k); m(1..2); n(1..2)"),
    fixture("interval-under-not", "h/1", "h(X) :- m(X).\no :- not h(1..2).", "m(1..3)"),
    fixture("pool-under-not", "h/1", "h(X) :- m(X), n(X).\no :- not h(1;2).", "m(1..2); n(1..2)"),
    fixture("comparison-without-value", "h/1", "h(X) :- d(X), 6/X > 2.\no :- #count { X : e(X), not h(X) } > 0.", "d(0;1;3); e(0;1;3)"),
    fixture("double-negation", "h/0", "h :- not a.\na :- not h.", "other"),
    fixture("braces-count-atoms", "works/2", "works(P,D) :- assign(P,D,S).\nbusy(P) :- person(P), 2 { works(P,D) }.", "person(1); assign(1,1..2,(a;b))"),
    fixture("capture", "h/1", "h(X) :- e(X,Y).\no(Y) :- m(Y), h(X).", "m(1..2); e(1..2,1..2)"),
    fixture("capture-of-a-local", "h/1", "h(X) :- e(X,Y), m(Y).\no(X) :- h(X), #count { Y : m(Y) } > 1.", "m(1..2); e(1..2,1..2)"),
    fixture("constant", "at/2", "#const horizon = 0.\nat(R,0) :- start(R).\ndone(R) :- at(R,horizon).", "start(1..2)"),
    fixture("strong-negation", "p/1", "p(X) :- d(X).\n-p(X) :- e(X).", "d(1..2); e(1..2)"),
    fixture("safety", "h/1", "h(X+1) :- d(X).\no(Y) :- h(2*Y), e(Z), not h(Z).", "d(1..3); e(1..3)"),
    fixture("lone-choice", "h/1", "h(X) :- d(X), #count { Y : e(Y) } > 0.\n{ a(X) : h(X); b(X) : d(X) } :- #count { X : e(X) } > 1.", "d(1..2); e(1..2)"),
];

#[rustfmt::skip]
const READERS: &[Fixture] = &[
    fixture("weak-constraint", "h/1", "{ a(X) } :- d(X).\nh(X) :- a(X), e(X,Y).\n:~ h(X). [X@1,X]", "d(1..2); e(1..2,1..2)"),
    fixture("minimize", "h/1", "{ a(X) } :- d(X).\nh(X) :- a(X), e(X,Y).\n#minimize { 1,X : d(X), not h(X) }.", "d(1..2); e(1..2,1..2)"),
    fixture("shown-term", "h/1", "h(X) :- e(X,Y).\n#show busy(X) : h(X).", "e(1..2,1..2)"),
    fixture("edge", "h/2", "h(X,Y) :- e(X,Y), not m(X).\n#edge (X,Y) : h(X,Y).", "e(1..2,1..2); m(1..2)"),
    fixture("heuristic", "h/1", "{ a(X) } :- d(X).\nh(X) :- d(X), m(X).\n#heuristic a(X) : h(X). [1,true]", "d(1..2); m(1..2)"),
    fixture("head-aggregate", "h/1", "h(X) :- e(X,Y).\n#sum { X : a(X) : h(X) } >= 2.", "e(1..2,1..2)"),
];

fn all() -> impl Iterator<Item = &'static Fixture> {
    METHODS.iter().chain(TRAPS).chain(READERS)
}

fn result(fixture: &Fixture) -> String {
    let gone = predicates(fixture.forget);
    let mut result = rewritten(&format!("{}\n", fixture.text), &gone);
    assert_eq!(result.kept, [], "{}", fixture.name);
    assert_gone(&result.texts[0], &gone);
    result.texts.remove(0)
}

fn listing(fixtures: &[Fixture]) -> String {
    let entry = |one: &Fixture| format!("%% {}\n{}\n% without {}:\n{}\n", one.name, one.text, one.forget, result(one));
    fixtures.iter().map(entry).collect()
}

#[test]
fn each_result_reads_as_its_snapshot() {
    insta::assert_snapshot!("methods", listing(METHODS));
    insta::assert_snapshot!("traps", listing(TRAPS));
    insta::assert_snapshot!("readers", listing(READERS));
}

#[needs::clingo]
#[test]
fn each_result_means_the_same_on_all_small_instances() {
    for fixture in all() {
        let (gone, instances) = (predicates(fixture.forget), format!("{{ {} }}.", fixture.inputs));
        let before = meaning(fixture.text, &instances, &gone, 5_000).unwrap();
        assert!(before.len() > 1, "{}", fixture.name);
        assert_same(&before, meaning(&result(fixture), &instances, &gone, 10_000), fixture.name);
    }
}

#[needs::clingo]
#[test]
fn the_referee_tells_the_tempting_results_from_the_right_ones() {
    let tempting = [
        ("undefined-arithmetic", "o(X) :- d(X), #false : m(X+1), n(X+1)."),
        ("interval-under-not", "o :- #false : m(1..2)."),
        ("comparison-without-value", "o :- #count { X : e(X), not d(X); X : e(X), 6/X <= 2 } > 0."),
        ("double-negation", "a :- a."),
        ("braces-count-atoms", "busy(P) :- person(P), 2 { assign(P,D,S) }."),
        ("capture", "o(Y) :- m(Y), e(X,Y)."),
        ("constant", "#const horizon = 0."),
        ("strong-negation", "-p(X) :- e(X)."),
    ];
    for (name, wrong) in tempting {
        let fixture = all().find(|fixture| fixture.name == name).unwrap();
        let (gone, instances) = (predicates(fixture.forget), format!("{{ {} }}.", fixture.inputs));
        assert_ne!(meaning(fixture.text, &instances, &gone, 5_000), meaning(wrong, &instances, &gone, 5_000), "{name}");
    }
}

#[test]
fn what_cannot_go_stays_as_it_was_and_names_the_statement_in_the_way() {
    let refused = [
        ("h/0", "{ e }. h :- r. h :- e. r : h :- e.", Reason::ConditionOnCycle, "r : h :- e."),
        (
            "t/2",
            "t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). :- t(X,X).",
            Reason::Recursion,
            "t(X,Z) :- t(X,Y), e(Y,Z).",
        ),
        ("g/1", "{ g(X) } :- d(X). a :- g(1), g(2). b :- g(3).", Reason::Guess, "{ g(X) } :- d(X)."),
        ("h/1", "h(X) :- d(X), 2 { e(X,Y) }. :- 2 { h(X) }.", Reason::AggregateInCondition, ":- 2 { h(X) }."),
        ("h/1", "h(X) :- d(X). { p(X) : h(X); q(k-1) } :- 2 { e(X) }.", Reason::TiedVariables, "{ p(X) : h(X);"),
        ("h/0", "h :- 1 { e(Z) }. p(X) : f; s :- e(X), h, p(X).", Reason::RecursiveDisjunction, "p(X) : f; s"),
        (
            "q/1",
            "q(X) :- e(X). q(X) | r(X;0) :- p(X). p(Y) :- d(Y), q(W), 1 { d(Y) }.",
            Reason::RecursiveDisjunction,
            "q(X) | r",
        ),
        ("d/1", "a(X) :- d(X).", Reason::Input, "a(X) :- d(X)."),
        ("h/1", "h(X) :- d(X). { p(X) : h(X) } :- 2 { e(X) }.", Reason::TiedVariables, "{ p(X) : h(X) }"),
        ("h/1", "h(1). a :- h(X).\n#script (python)\nfind('h')\n#end.", Reason::Script, "#script"),
        ("h/1", "#program step(t). h(t) :- go(t). { go(t) }. a(t) :- h(t-1).", Reason::OtherCall, "a(t) :- h(t-1)."),
        ("h/0", "#program step(t). h :- go(t). { go(t) }. a(t) :- h.", Reason::OtherCall, "a(t) :- h."),
    ];
    for (forget, text, reason, in_the_way) in refused {
        let result = rewritten(text, &predicates(forget));
        let obstacle = &result.kept.first().unwrap_or_else(|| panic!("{text} gave {:?}", result.texts)).1;
        assert_eq!(obstacle.reason, reason, "{text}");
        assert!(text[obstacle.position.offset..].starts_with(in_the_way), "{text}: {obstacle:?}");
        assert_eq!(result.texts, [text]);
    }
}
