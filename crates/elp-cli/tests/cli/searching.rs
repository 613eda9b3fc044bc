//! Chosen and recursive predicates of whole encodings, which only a search removes.

use crate::support::Folder;
use elp_tests::clingo::required;

/// A Latin square with one entry given. Only its diagonal is shown.
const SQUARE: &str = "n(1..5).
1 { x(R,C,V) : n(V) } 1 :- n(R), n(C).
1 { x(R,C,V) : n(C) } 1 :- n(R), n(V).
1 { x(R,C,V) : n(R) } 1 :- n(C), n(V).
:- n(C), not x(1,C,C).
diagonal(R,V) :- x(R,R,V).
#show diagonal/2.";

/// Round trips over chosen edges.
const TOURS: &str = "town(1..9).
1 { go(X,Y) : town(Y), X != Y } 1 :- town(X).
1 { go(X,Y) : town(X), X != Y } 1 :- town(Y).
seen(1). seen(Y) :- seen(X), go(X,Y).
:- town(X), not seen(X).
first(Y) :- go(1,Y). last(X) :- go(X,1).
#show first/1. #show last/1.";

#[needs::clingo]
#[test]
fn a_chosen_grid_and_chosen_edges_go_and_clingo_finds_the_same() {
    let (folder, clingo) = (Folder::new(), required());
    for (text, predicates) in [(SQUARE, "x/3"), (TOURS, "go/2,seen/1")] {
        let result =
            folder.write("puzzle.lp", text).run(&format!("forget puzzle.lp -a {predicates} --keep modular --verify"));
        let result = result.exits(0).says(&["search", "verified"]);
        assert!(clingo.models(text).len() > 20);
        assert_eq!(clingo.models(&result.out), clingo.models(text));
    }
}

#[needs::clingo]
#[test]
fn a_guarantee_that_does_not_fit_names_the_flag_that_works() {
    let folder = Folder::new();
    folder.write("square.lp", SQUARE).run("forget square.lp -a x/3").exits(3).says(&["--keep modular works here"]);
    let wide: String = (0..60).map(|at| format!("q :- b{at}, c{at}.\n")).collect();
    folder.write("wide.lp", wide + "a :- not q.").run("forget wide.lp -a q").exits(3).says(&["--compact works here"]);
}

#[needs::clingo]
#[test]
fn atoms_that_derive_nothing_go_strongly() {
    let folder = Folder::new();
    let text = SQUARE.replace("diagonal(R,V) :- x(R,R,V).", "{ diagonal(2,1..5) }. :- diagonal(R,V), not x(R,R,V).");
    let result = folder.write("square.lp", &text).run("forget square.lp -a x/3 --keep strong --verify");
    let result = result.exits(0).says(&["search", "guarantee: strong", "verified"]);
    assert_eq!(required().models(&result.out), required().models(&text));
}
