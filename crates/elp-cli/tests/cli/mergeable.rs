//! Results as a person would have written them. Each is proved, and is a snapshot with its warnings.

use crate::support::Folder;

/// A name, the predicate to forget, and the encoding.
#[rustfmt::skip]
const FIXTURES: &[(&str, &str, &str)] = &[
    ("one literal a line", "ready/1",
     "ready(J) :- job(J), not blocked(J), machine(M), fits(J,M).\n\nstart(J) :-\n    slot(S), % any will do\n    ready(J),\n    free( S ).\n"),
    ("a line that grows past the width", "eligible/2",
     "eligible(Person,Shift) :- qualified(Person,Skill),\n                          requires(Shift,Skill), available(Person,Shift).\n\noffer(Person,Shift) :- eligible(Person,Shift), understaffed(Shift).\n"),
    ("a reader that only passes its definitions on", "bad/1",
     "{ run(J) } :- job(J).\n\n% No job is idle.\nbad(idle) :- idle(_).\n\n% No job is late.\nbad(late(Job)) :- run(Job),\n                  late(Job).\n\n:- bad(_).\n"),
    ("one commented definition that is passed on", "bad/1",
     "{ run(J) } :- job(J).\n\n% No job is idle.\nbad(idle) :- idle(_).\n\n:- bad(_).\n"),
    ("a reader with a comment of its own", "h/1", "h(a) :- p(_).\nh(b) :- q(_).\n\n% Nothing bad may happen.\n:- h(_).\n"),
    ("a reader between markers", "h/1", "h(a) :- p(_).\nh(b) :- q(_).\n\n% fmt: off\no(X) :- h(X).\n% fmt: on\n"),
    ("a marker for one statement", "h/1", "%!trace_rule {\"h holds\"}\nh(X) :- p(X).\no(X) :- h(X), g(X).\n"),
    ("a marker in a statement that shares its line", "h/1", "h(X) :- % fmt: off\n  p(X). o(X) :- h(X), g(X).\n% fmt: on\n"),
    ("a marker", "h/1", "a.\n% fmt: off\nh(X) :- d(X),    e(X).\n% fmt: on\no(X) :- h(X), g(X).\n"),
    ("a reader that would be copied", "n/1", "n(X) :- at(real,X).\nn(X) :- at(virtual,X).\no(X) :- n(X), g(X).\n"),
    ("an element that would be copied", "n/1", "n(X) :- at(real,X).\nn(X) :- at(virtual,X).\n:- #count { X : n(X), g(X) } > 2.\n"),
    ("copies that a pool must not merge", "n/1", "n(X) :- d(X), not at(real,X).\nn(X) :- d(X), not at(virtual,X).\no(X) :- n(X), g(X).\n"),
    ("a needless denial", "ok/1", "ok(a;b;c;d).\nbad(C) :- use(C), not ok(C).\n"),
    ("a needless denial of a pool", "split/0", "split :- channel(_,(row;column)).\nplain :- chart, not split.\n"),
    ("a double negation", "c/0", "c :- p(X), q(X).\n:- not c.\n"),
    ("a second prime", "two/2", "two(X,Y) :- e(X,Y'), e(Y',Y).\nthree(X,Y) :- two(X,Y'), e(Y',Y).\n"),
    ("a pool in a pool", "ok/1", "ok(red;blue).\ncol(C) :- ok(C).\n"),
    ("it can go, but should not", "busy/1",
     "busy(P) :- meets(P,Q), day(Q,D), open(D).\nbusy(P) :- travels(P,T), far(T), booked(T).\nbusy(P) :- ill(P,D), open(D), noted(P).\n{ call(P) } :- person(P), not busy(P).\n{ mail(P) } :- person(P), not busy(P).\n:- urgent(P), not busy(P), not call(P).\n"),
    ("a plain word", "build/1", "% How to build a package.\nroot(a).\n\nbuild(P) :- root(P).\n\n% We build it from source.\nslow(P) :- build(P), large(P).\n"),
    ("comments that name it", "build/1", "% See build/1.\nroot(a).\n\nbuild(P) :- root(P).\n\n% If build(P) holds.\nslow(P) :- build(P), large(P).\n"),
];

#[needs::clingo]
#[needs::z3]
#[test]
fn each_result_is_proved_and_reads_as_its_snapshot() {
    let folder = Folder::new();
    let mut listing = String::new();
    for (name, predicate, text) in FIXTURES {
        let ran = folder.write("a.lp", text).run(&format!("forget a.lp -a {predicate} --source --prove -q")).exits(0);
        listing += &format!("==== {name}\n{text}---- without {predicate}\n{}{}\n", ran.out, ran.err);
    }
    insta::assert_snapshot!(listing);
}

/// What is tested is the result and the report of the times. When a time is worth a warning is tested where that is
/// decided, without a clock.
#[needs::clingo]
#[needs::z3]
#[test]
fn a_result_with_fewer_ground_rules_reports_its_grounding_time_too() {
    let text = "dir((1,0);(-1,0);(0,1);(0,-1)).\n\
                cand((X,Y),(DX,DY),(X+DX,Y+DY)) :- cell((X,Y)), dir((DX,DY)).\n\
                adj(A,D,B) :- cand(A,D,B), cell(B).\n";
    let folder = Folder::new();
    folder.write("a.lp", text).write("grid.lp", "cell((1..5,1..5)).");
    let result = folder.run("forget a.lp -a cand/3 --source --prove --data grid.lp --json").exits(0).json();
    assert!(result["ground_rules"]["after"].as_u64() < result["ground_rules"]["before"].as_u64());
    assert!(["before", "after"].iter().all(|side| result["grounding_seconds"][side].is_f64()));
    insta::assert_snapshot!(result["files"]["a.lp"].as_str().unwrap());
}
