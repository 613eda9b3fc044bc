//! Each lemma proves what it should, and not its near miss, which clingo tells from the original.

use super::is_proved;
use elp_encoding::Predicate;
use elp_tests::language::{Instance, Query, Referee};

/// The referee makes `&b` true where one of its elements holds, and leaves `&a` as clingo does.
const THEORY: &str = "#theory y { u { + : 1, binary, left }; &a/0 : u, any; &b/0 : u, body; &b/1 : u, body; \
                      &c/0 : u, {<=}, u, head }.";

/// An original, and results without `h`.
struct Lemma {
    original: &'static str,
    right: &'static str,
    /// Each with the facts that show it.
    wrong: &'static [(&'static str, &'static [&'static str])],
}

fn with_theory(text: &str) -> String {
    if text.contains('&') { format!("{THEORY} {text}") } else { text.to_string() }
}

fn clingo_agrees(referee: &mut Referee, texts: [&str; 2], facts: &[&str]) -> bool {
    let instance = Instance { facts: facts.iter().map(ToString::to_string).collect(), constants: Vec::new() };
    let ignored = [0, 1, 2].map(|arity| Predicate::new("h", arity));
    let calls: &[&str] = if texts[0].contains("#program") { &["base", "step(1)"] } else { &["base"] };
    let [one, other] = texts.map(|text| {
        referee.answers(Query { text, instance: &instance, calls, options: &[], ignored: &ignored, most: 200 }).unwrap()
    });
    one == other
}

fn assert_refused(referee: &mut Referee, original: &str, wrong: &str, facts: &[&str]) {
    let [original, wrong] = [original, wrong].map(with_theory);
    assert!(!clingo_agrees(referee, [&original, &wrong], facts), "clingo agrees on {wrong}");
    assert!(!is_proved([&original, &wrong], None), "proved: {wrong}");
}

fn assert_all_hold(lemmas: &[Lemma]) {
    let mut referee = Referee::default();
    for Lemma { original, right, wrong } in lemmas {
        let texts = [with_theory(original), with_theory(right)];
        assert!(is_proved([&texts[0], &texts[1]], None), "not proved: {right}");
        for (wrong, facts) in *wrong {
            assert!(clingo_agrees(&mut referee, [&texts[0], &texts[1]], facts), "clingo refutes {right}");
            assert_refused(&mut referee, original, wrong, facts);
        }
    }
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_theory_atom_in_a_head_is_its_name_its_guard_and_its_tuples() {
    assert_all_hold(&[
        Lemma {
            original: "h(X) :- d(X), m(X). &c { X+1 : h(X) } <= Y :- n(Y).",
            right: "&c { X+1 : d(X), m(X) } <= Y :- n(Y).",
            wrong: &[
                ("&c { X+1 : d(X) } <= Y :- n(Y).", &["d(1)", "n(1)"]),
                ("&c { 1+X : d(X), m(X) } <= Y :- n(Y).", &["d(2)", "m(2)", "n(1)"]),
                ("&c { X+1 : d(X), m(X) } <= 1 :- n(Y).", &["n(2)"]),
                ("&c { X+1 } <= Y :- n(Y), d(X), m(X).", &["n(2)"]),
            ],
        },
        Lemma {
            original: "#const n = 6/0. h :- d. &c { n } :- h.",
            right: "#const n = 6/0. &c { n } :- d.",
            wrong: &[("#const n = 6/0. &c { n } :- d, n = n.", &["d"])],
        },
    ]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_theory_atom_in_a_body_is_an_input() {
    assert_all_hold(&[
        Lemma {
            original: "h(X) :- d(X), m(X). o(Y) :- h(Y), not &b { X : h(X), X < Y }.",
            right: "o(Y) :- d(Y), m(Y), not &b { X : d(X), m(X), X < Y }.",
            wrong: &[
                ("o(Y) :- d(Y), m(Y), not &b { X : d(X), X < Y }.", &["d(1)", "d(2)", "m(2)"]),
                ("o(Y) :- d(Y), m(Y), &b { X : d(X), m(X), X < Y }.", &["d(2)", "m(2)"]),
            ],
        },
        Lemma {
            original: "h :- d. p :- h, &a { }. #program step(t). o(t) :- h, &a { }.",
            right: "p :- d, &a { }. #program step(t). o(t) :- d, &a { }.",
            wrong: &[("p :- d, &a { }. #program step(t). o(t) :- p.", &["d"])],
        },
    ]);
    let mut referee = Referee::default();
    assert_refused(&mut referee, "o :- d(X), not &b(X+1) { }.", "o :- d(X), Y = X+1, not &b(Y) { }.", &["d(a)"]);
    assert_refused(&mut referee, "o :- &b { 1 }.", "o :- &b { 1; 2 : q(1/0) }.", &[]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_theory_atom_that_is_derived_and_read_must_keep_its_ground_rules() {
    assert_all_hold(&[
        Lemma {
            original: "{ p(X) } :- d(X). h(X) :- p(X), not m(X). &a { X } :- h(X). o(X) :- d(X), &a { X }.",
            right: "{ p(X) } :- d(X). &a { X } :- p(X), not m(X). o(X) :- d(X), &a { X }.",
            wrong: &[("{ p(X) } :- d(X). &a { X } :- p(X). o(X) :- d(X), &a { X }.", &["d(1)", "m(1)"])],
        },
        // The rule never fires. Without it, or with a fact in its way, the atom is free.
        Lemma {
            original: "{ p }. h :- p. &a { } :- h, not p. o :- &a { }.",
            right: "{ p }. &a { } :- p, not p. o :- &a { }.",
            wrong: &[("{ p }. o :- &a { }.", &[])],
        },
        Lemma {
            original: "{ p }. q :- p. q :- not p. h :- d. &a { } :- h, not q. o :- &a { }.",
            right: "{ p }. q :- p. q :- not p. &a { } :- d, not q. o :- &a { }.",
            wrong: &[("{ p }. q. &a { } :- d, not q. o :- &a { }.", &["d"])],
        },
        Lemma {
            original: "h :- q. &a { } :- h. &a { } :- d. q :- &a { }.",
            right: "&a { } :- q. &a { } :- d. q :- &a { }.",
            wrong: &[("&a { } :- not not q. &a { } :- d. q :- &a { }.", &[])],
        },
    ]);
    let derived = "{ p }. q :- p. &a { 1 : p } :- d.";
    let [original, wrong] = ["p", "q"].map(|condition| format!("{derived} o :- &a {{ 1 : {condition} }}."));
    assert_refused(&mut Referee::default(), &original, &wrong, &["d"]);
    // The two theory atoms are one, so they form a cycle.
    let [original, wrong] = ["&a { 1; 2 } :- p. p :- &a { 2; 1 }.", "&a { 1; 2 } :- not not p. p :- &a { 2; 1 }."];
    assert_refused(&mut Referee::default(), original, wrong, &[]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_disjunct_needs_all_atoms_that_its_terms_stand_for() {
    assert_all_hold(&[
        Lemma {
            original: "h(X) :- d(X). q; p(X+1) : h(X).",
            right: "q; p(X+1) : d(X).",
            wrong: &[("q; p(Y) : d(X), Y = X+1.", &["d(a)"])],
        },
        Lemma {
            original: "h :- c. q; p(1..X) : h :- d(X).",
            right: "q; p(1..X) : c :- d(X).",
            wrong: &[("q; p(Y) : c, Y = 1..X :- d(X).", &["c", "d(2)"]), ("q; p(Y) : c :- d(X), Y = 1..X.", &["d(0)"])],
        },
        Lemma {
            original: "h :- c. q; p(1;2) :- h.",
            right: "q; p(1) :- c. q; p(2) :- c.",
            wrong: &[("q; p(1); p(2) :- c.", &["c"])],
        },
    ]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn an_unfounded_helper_is_false() {
    assert_all_hold(&[Lemma {
        original: "h :- h(X). h :- h, d(1). { h(X) } :- h, d(X). h(Y) :- h(X), e(X,Y). o(X) :- d(X), not h(X).",
        right: "o(X) :- d(X).",
        wrong: &[("o(X) :- d(X), e(X,X).", &["d(1)"])],
    }]);
    let guessed = "h(Y) :- h(X), e(X,Y). h(X) :- d(X), not not h(X). o(X) :- d(X), not h(X).";
    assert_refused(&mut Referee::default(), guessed, "o(X) :- d(X).", &["d(1)"]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_helper_under_an_upper_bound_is_unfolded_on_a_cycle() {
    assert_all_hold(&[Lemma {
        original: "{ p(X) } :- d(X). h(X) :- p(X), m(X). p(0) :- 1 <= #count { X : h(X) } <= 2.",
        right: "{ p(X) } :- d(X). p(0) :- 1 <= #count { X : p(X), m(X) } <= 2.",
        wrong: &[("{ p(X) } :- d(X). p(0) :- not not 1 <= #count { X : p(X), m(X) } <= 2.", &["m(0)"])],
    }]);
    // The sum may rise or fall with `h`, so a smaller set with `h` and without `p` matters.
    let original = "h :- p. p :- #sum { 1 : p; -1 : h } >= 0.";
    assert_refused(&mut Referee::default(), original, "p.", &[]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_count_of_fewer_tuples_is_no_higher() {
    assert_all_hold(&[Lemma {
        original: "o :- 5 <= #count { X : d(X), m(X) }, 5 <= #count { X : d(X) }.",
        right: "o :- 5 <= #count { X : d(X), m(X) }.",
        wrong: &[("o :- 5 <= #count { X : d(X) }.", &["d(1..5)"])],
    }]);
    let original = "o :- 5 <= #sum { X : d(X), m(X) }, 5 <= #sum { X : d(X) }.";
    assert_refused(&mut Referee::default(), original, "o :- 5 <= #sum { X : d(X), m(X) }.", &["d(5;-1)", "m(5)"]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn an_opposite_of_a_number_has_the_bounds_that_clingo_infers() {
    assert_all_hold(&[Lemma {
        original: "h(X) :- d(X), X > 0. o(Y) :- h(X), Y = -X, Y < 5, Z = X+1.",
        right: "o(Y) :- d(X), X > 0, Y = -X, Y < 5, Z = X+1.",
        wrong: &[("o(Y) :- d(X), X > 1, Y = -X, Y < 5, Z = X+1.", &["d(1)", "d(a)"])],
    }]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn shorter_ways_to_write_rules_are_proved() {
    assert_all_hold(&[
        Lemma {
            original: "o(X) :- d(X), not at(real,X). o(X) :- d(X), not at(virtual,X).",
            right: "o(X) :- d(X), not at((real;virtual),X).",
            wrong: &[("o(X) :- d(X), not at(real,X), not at(virtual,X).", &["d(1)", "at(real,1)"])],
        },
        Lemma {
            original: "1 { at(real,X); at(virtual,X) } 1 :- d(X). :- 3 { at(real,X); at(virtual,X) }.",
            right: "1 { at((real;virtual),X) } 1 :- d(X). :- 3 { at((real;virtual),X) }.",
            wrong: &[(
                "1 { at((real;virtual),X) } 1 :- d(X). :- K = (real;virtual), 3 { at(K,X) }.",
                &["d(1)", "d(2)", "d(3)"],
            )],
        },
        Lemma {
            original: "h(a;b;c;1;\"s\";f(1);g;i). o(C) :- d(C), not h(C).",
            right: "o(C) :- d(C), C != a, C != b, C != c, C != 1, C != \"s\", C != f(1), C != g, C != i.",
            wrong: &[("o(C) :- d(C), C != (a;b;c;1;\"s\";f(1);g;i).", &["d(a)"])],
        },
        Lemma {
            original: "{ p(X) } :- d(X). h :- p(X), q(X). :- not h.",
            right: "{ p(X) } :- d(X). :- #count { X : p(X), q(X) } = 0.",
            wrong: &[("{ p(X) } :- d(X). :- #count { X : p(X), q(X) } != 1.", &["d(1)", "d(2)", "q(1)", "q(2)"])],
        },
    ]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn nothing_is_proved_around_an_external_with_a_rule_or_a_second_value() {
    let with_rule = "{p}. :- p, r. e :- p. #external e. [true]";
    let twice = "#external e : i(17). [true] #external e : i(17). [false]";
    let pairs = [
        (format!("r :- i(17). {with_rule}"), format!("{{r}} :- i(17). :- not r, i(17). {with_rule}")),
        (format!("{twice} h :- e."), twice.to_string()),
        (format!("{twice} x :- e."), format!("{twice} #external e : i(17). [true] x :- e.")),
    ];
    let mut referee = Referee::default();
    pairs.iter().for_each(|(original, wrong)| assert_refused(&mut referee, original, wrong, &["i(17)"]));
    let apart = "#external e(a). [true] #external e(b).";
    assert!(is_proved([&format!("{apart} h :- e(a). o :- h."), &format!("{apart} o :- e(a).")], None));
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_disjunct_with_an_anonymous_variable_is_not_read_as_all_its_atoms() {
    let original = "h(_); q :- i(X), X*X = 289. x :- h(1).";
    let wrong = "{q} :- i(X), X*X = 289. x :- i(X), X*X = 289, not q.";
    assert_refused(&mut Referee::default(), original, wrong, &["i(17)"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn scripts_that_define_one_name_keep_their_order() {
    let [one, other] = [1, 2].map(|value| format!("#script (python)\ndef f(x): return {value}\n#end.\n"));
    let text = |first: &str, second: &str| format!("{first}{second}x(@f(X)) :- i(X).");
    assert!(is_proved([&text(&one, &other), &text(&one, &other)], None));
    assert!(!is_proved([&text(&one, &other), &text(&other, &one)], None));
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn aggregates_with_the_same_tuples_are_one_under_arithmetic_and_between_two_bounds() {
    assert_all_hold(&[
        Lemma {
            original: "h(B+A) :- b(B), A = #sum { N : c(N) }. :- h(N), #count { R : t(R) } != N.",
            right: ":- b(B), A = #sum { N : c(N) }, #count { R : t(R) } != B+A.",
            wrong: &[(":- b(B), A = #sum { N : c(N), N != 17 }, #count { R : t(R) } != B+A.", &["b(-17)", "c(17)"])],
        },
        Lemma {
            original: "h(2+A*A+C-D) :- a(A), c(C), D = #count { X : e(X) }. :- h(N), N+1 { p(_) }.",
            right: ":- a(A), c(C), D = #count { X : e(X) }, 2+A*A+C-D+1 { p(_) }.",
            wrong: &[(":- a(A), c(C), D = #count { X : e(X) }, 2+A*A-(C-D)+1 { p(_) }.", &["a(0)", "c(17)"])],
        },
        Lemma {
            original: "h((D,0)) :- d(D), e(D). h((f(I),N)) :- d(f(I)), m(I,N). 1 { w(D,N) : h((D,N)) } 1 :- d(D).",
            right: "1 { w(D,0) : e(D); w(D,N) : m(I,N), D = f(I) } 1 :- d(D).",
            wrong: &[("1 { w(D,0) : e(D); w(D,N) : m(I,N) } 1 :- d(D).", &["d(1)", "m(1,2)"])],
        },
    ]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_conditional_disjunction_that_is_recursive_twice_is_not_covered() {
    assert!(!is_proved(["o :- i(17). h :- o. o : q :- h, o.", "o :- i(17). o : q :- o."], None));
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_sum_that_cancels_still_needs_its_numbers() {
    assert_all_hold(&[
        Lemma {
            original: "h(1-(X-1),Y) :- d(X+0), Y = X-1+1-1. o(X+1,X) :- h(Z+1,X), e(X).",
            right: "o(X,X-1) :- d(X), e(X-1).",
            wrong: &[("o(X,X-1) :- d(X), e(X).", &["d(1)", "e(1)"])],
        },
        Lemma {
            original: "h(X,1-X) :- d(X). o(X) :- h(X,Y), 1-Y = X.",
            right: "o(X+0) :- d(X).",
            wrong: &[("o(X) :- d(X).", &["d(a)"])],
        },
        Lemma {
            original: "h(X-X) :- d(X). o :- h(0).",
            right: "o :- d(X), X < X+1.",
            wrong: &[("o :- d(X).", &["d(a)"]), ("o :- d(X), X+1 < X.", &["d(1)"])],
        },
        Lemma {
            original: "h(X) :- d(X), Y = 1..2. o(-X/1) :- h(X).",
            right: "o(-X/1) :- d(X).",
            wrong: &[("o(-X/1) :- d(X), Y = 2..1.", &["d(1)"])],
        },
    ]);
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_helper_is_unfolded_if_it_reads_only_the_atom_that_it_derives() {
    assert_all_hold(&[Lemma {
        original: "h(X) :- d(X). h(X) :- h(Y), m(X), X = Y. o(X) :- m(X), not h(X).",
        right: "o(X) :- m(X), not d(X).",
        wrong: &[("o(X) :- m(X).", &["d(1)", "m(1)"])],
    }]);
    let (mut referee, result) = (Referee::default(), "o(X) :- m(X), not d(X).");
    for rule in
        ["h(X) :- h(Y), m(X).", "h(X) :- not not h(X), m(X).", "h(X) :- m(X), h(X) : e(X).", "h(X) :- h(X-1), m(X)."]
    {
        let original = format!("h(X) :- d(X). {rule} o(X) :- m(X), not h(X).");
        assert_refused(&mut referee, &original, result, &["d(1)", "m(2)"]);
    }
}

#[needs::python_clingo]
#[needs::z3]
#[test]
fn a_rule_whose_head_cannot_hold_is_a_constraint() {
    assert_all_hold(&[Lemma {
        original: "h(X) :- d(X). q(X) : not h(X) :- h(X).",
        right: ":- d(_).",
        wrong: &[(":- d(_), m(_).", &["d(1)"])],
    }]);
}
