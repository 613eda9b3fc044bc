//! Which predicates are worth removing, and `--max-growth`.

use crate::support::Folder;
use serde_json::{Value, json};

/// `has/1` is worth removing, and `busy/1` would make the text longer.
const ENCODING: &str = "\
busy(P) :- meets(P,Q), day(Q,D), open(D).
busy(P) :- travels(P,T), far(T), booked(T).
{ call(P) } :- person(P), not busy(P).
{ mail(P) } :- person(P), not busy(P).
has(P) :- phone(P,N).
:- call(P), not has(P).
#show call/1. #show mail/1.
";

fn explained(folder: &Folder, input: &str, predicate: &str) -> Value {
    let all = folder.run(&format!("explain {input} --source --json")).exits(0).json();
    all["predicates"].as_array().unwrap().iter().find(|one| one["predicate"] == predicate).unwrap().clone()
}

#[test]
fn the_best_come_first_and_what_would_grow_is_marked() {
    let folder = Folder::new();
    let words = folder.write("a.lp", ENCODING).ok("explain a.lp --source");
    let rows: Vec<&str> = words.lines().skip(1).take(2).collect();
    assert!(rows[0].starts_with("has/1") && !rows[0].contains("but"), "{words}");
    assert!(rows[1].starts_with("busy/1") && rows[1].ends_with("but the text grows"), "{words}");
    let has = explained(&folder, "a.lp", "has/1");
    assert_eq!(
        [&has["tokens_before"], &has["tokens_after"], &has["recommended"]],
        [&json!(24), &json!(14), &json!(true)]
    );
}

#[cfg(unix)]
#[test]
fn the_last_line_is_a_command_that_removes_what_is_worth_it() {
    let with_data = format!("{ENCODING}weekday(mon;tue).\n:- open(D), not weekday(D).\n");
    // Without `has/1` the table would have one reader left, and go too.
    let with_table = "k(a;b;c).\no(X) :- g(X), k(X).\nhas(X) :- d(X), not k(X).\n#show o/1.\n";
    for (text, flag) in [(ENCODING, "--max-growth 0"), (&with_data, "-a has/1"), (with_table, "-a has/1")] {
        let folder = Folder::new();
        folder.write("it's $(a).lp", text);
        let mut explain = folder.command("explain --source -c n=f(1)");
        let words = crate::support::Ran::of(
            {
                explain.arg("it's $(a).lp");
                explain
            },
            b"",
        )
        .exits(0)
        .out;
        let last = words.lines().last().unwrap().trim().strip_prefix("elp").unwrap();
        assert!(last.contains(flag), "{words}");
        let mut shell = folder.program("sh");
        shell.args(["-c", &format!("\"$0\"{last} --json"), crate::support::ELP]);
        assert_eq!(crate::support::Ran::of(shell, b"").exits(0).json()["forgotten"], json!(["has/1"]));
    }
}

#[test]
fn each_drawback_keeps_a_predicate_from_being_recommended() {
    let table = [
        ("h(1;2;3).\no(X) :- h(X), d(X).", "data"),
        ("h(X) :- a(X).\no(X) :- h(X,X).", "namesake"),
        ("h(X) :- e(X,Y), d(Y).\no(X) :- d(X), not h(X).", "obscure"),
        ("h(X) :- a(X), b(X).\no(X) :- h(X), c(X).\no(X) :- h(X), d(X).", "repetition"),
        ("h(X) :- a(X).\n#include \"reader.lp\".", "other-file"),
        ("h(X) :- a(X).\nh_too(X) :- b(X).\no(X) :- h(X), h_too(X).", "family"),
        ("h(X) :- a(X), b(X), c(X).\no(X) :- h(X), d(X).", "concept"),
        ("h(X) :- init(robot(X)).\no(X) :- h(X), d(X).", "vocabulary"),
        ("k(X) :- a(X).\nh(X) :- k(X), b(X).\no(X) :- d(X).", "orphan"),
        ("b.\n% Why.\nh(X) :- a(X).\n\no(X) :- h(X), d(X).", "comment"),
        ("h(X) :- a(X).\n\n% Needs h/1.\no(X) :- h(X), d(X).", "comment"),
    ];
    let folder = Folder::new();
    folder.write("reader.lp", "o(X) :- h(X), d(X).");
    for (text, drawback) in table {
        let found = explained(folder.write("a.lp", format!("{text}\n#show o/1.")), "a.lp", "h/1");
        assert_eq!([&found["drawback"], &found["recommended"]], [&json!(drawback), &json!(false)], "{text}");
    }
}

#[test]
fn max_growth_keeps_what_would_grow_by_more_unless_it_is_named() {
    let folder = Folder::new();
    let busy = explained(folder.write("a.lp", ENCODING), "a.lp", "busy/1");
    let [before, after] = ["tokens_before", "tokens_after"].map(|key| busy[key].as_u64().unwrap());
    let needed = (100 * (after - before)).div_ceil(before);
    let result = |flags: &str| folder.run(&format!("forget a.lp --source --all-hidden --json {flags}")).exits(0).json();
    let strict = result(&format!("--max-growth {}", needed - 1));
    assert_eq!([&strict["forgotten"], &strict["kept"][0]["kind"]], [&json!(["has/1"]), &json!("growth")]);
    assert_eq!(result(&format!("--max-growth {needed}"))["kept"], json!([]));
    assert_eq!(result("--max-growth 0 -a busy/1")["kept"], json!([]));
    folder.run("forget a.lp --source -a has/1 --max-growth 0").exits(2).says(&["--all-hidden"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn the_report_has_the_advice_and_says_beside_each_diff_whether_it_is_proved() {
    let folder = Folder::new();
    let page = folder.write("a.lp", ENCODING).ok("report a.lp --source -a has/1");
    assert!(page.contains("Worth removing: 1 predicate") && page.contains("but the text grows"));
    let summary = |page: &str| page.lines().find(|line| line.contains("<code>a.lp</code>")).unwrap().to_string();
    assert!(summary(&page).contains("proved for every instance"));
    let without_prover = folder.ok("report a.lp --source -a has/1 --prover no-such-prover --size 1");
    assert!(summary(&without_prover).contains("not proved"));
}
