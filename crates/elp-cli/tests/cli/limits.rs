//! Each stated limit under a cap on memory, and runs that are stopped from outside.

use crate::support::{ELP, Folder, Ran};
use serde_json::{Value, json};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Runs `elp` with at most 1 GiB of address space, where the system can enforce that.
pub fn capped(folder: &Folder, arguments: &str) -> Ran {
    let mut command = folder.program("sh");
    // Threads and their heaps reserve address space that they never use, so their number is fixed.
    command.env("RAYON_NUM_THREADS", "2").env("MALLOC_ARENA_MAX", "2");
    command.args(["-c", &format!("ulimit -v 1048576 2>/dev/null; exec \"$0\" {arguments}"), ELP]);
    Ran::of(command, b"")
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}.", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_is_limited_to_500() {
    let folder = Folder::new();
    capped(folder.write("deep.lp", nested("f(", "a", ")", 500)), "forget deep.lp --mentioning a").exits(0);
    capped(folder.write("deep.fork", nested("(a -> ", "b", ")", 490)), "solve deep.fork").exits(0);
    for (name, text) in [
        ("deep.lp", nested("f(", "a", ")", 501)),
        ("deep.lp", nested("f(", "X", ")", 100_000)),
        ("deep.fork", nested("not ", "a", "", 100_000)),
        ("deep.fork", nested("(", "a", ")", 100_000)),
    ] {
        capped(folder.write(name, text), &format!("solve {name}")).exits(2).says(&["over 500 deep"]);
    }
    capped(folder.write("deep.json", nested("{\"modules\":[", "", "]}", 100_000)), "check deep.json")
        .exits(2)
        .says(&["recursion limit"]);
}

#[test]
fn manifests_may_not_include_themselves_nor_nest_without_end() {
    let folder = Folder::new();
    folder
        .write("one.json", r#"{ "modules": ["sub/two.json"] }"#)
        .write("sub/two.json", r#"{ "modules": ["../one.json"] }"#);
    capped(&folder, "check one.json").exits(2).says(&["includes itself"]);
    (0..101).for_each(|at| {
        _ = folder.write(&format!("m{at}.json"), json!({ "modules": [format!("m{}.json", at + 1)] }).to_string())
    });
    capped(&folder, "check m0.json").exits(2).says(&["over 100 deep"]);
}

#[test]
fn huge_files_and_counts_are_refused_without_allocating_them() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.lp")).unwrap().set_len((2 << 30) + 1).unwrap();
    capped(&folder, "check huge.lp").exits(2).says(&["2 GiB"]);
    for text in [
        "asp 1 0 0\n1 0 2000000000 1 0 0\n0\n",
        "asp 1 0 0\n4 4000000000 a 0\n0\n",
        "1 1 2000000000 0 2\n0\n0\nB+\n0\nB-\n0\n1\n",
    ] {
        capped(folder.write("lying", text), "check lying").exits(2).says(&["count"]);
    }
    capped(folder.write("sparse", "asp 1 0 0\n1 1 1 2147483647 0 0\n4 1 a 1 2147483647\n0\n"), "solve sparse").exits(0);
}

#[test]
fn work_that_would_explode_exits_3() {
    let folder = Folder::new();
    folder.write(
        "wide.lp",
        (0..60).map(|i| format!("a{i} :- b{i}, {} q. {{b{i}}}.\n", ["not", ""][i % 2])).collect::<String>() + "{q}.",
    );
    capped(&folder, "forget wide.lp -a q --max-rules 5000").exits(3).says(&[
        "decision diagrams",
        "`q`",
        "--keep modular",
    ]);
    capped(&folder, "forget wide.lp -a q --keep modular --max-rules 500").exits(3).says(&["--max-rules 500"]);
    capped(&folder, "forget wide.lp -a q --operator sp --max-rules 5000").exits(3);
    capped(&folder, "explain wide.lp -a q --tables").exits(3).says(&["10 atoms"]);
    capped(
        folder.write("long.lp", (0..200).map(|i| format!("a{i}.")).collect::<String>()),
        "graph long.lp --by atoms --format svg",
    )
    .exits(3)
    .says(&["150 nodes"]);
    let dense: String = (0..30).flat_map(|i| (0..i).map(move |j| format!("a{i} :- a{j}."))).collect();
    capped(folder.write("dense.lp", dense), "graph dense.lp --by atoms --format svg").exits(3).says(&["30 and 435"]);
}

#[needs::clingo]
#[test]
fn an_encoding_that_would_explode_exits_3_and_can_be_hidden() {
    let folder = Folder::new();
    folder.write("routes/map.lp", "town(1..30). road(X,Y) :- town(X), town(Y), X != Y.");
    capped(&folder, "forget routes/system.json -a visited/1").exits(3).says(&["`visited(", "elp hide"]);
    capped(&folder, "hide routes/system.json -a visited/1 -o hidden").exits(0);
}

#[test]
fn loop_formulas_are_limited() {
    let loops: String =
        (0..1001).map(|i| format!("a{i} :- q. a{i} :- c{i}. c{i} :- a{i}. a{i} :- b{i}. {{b{i}}}.\n")).collect();
    capped(Folder::new().write("loops.lp", loops + "{q}. z :- not q."), "forget loops.lp -a q --keep modular")
        .exits(3)
        .says(&["loop formulas", "`q`"]);
}

#[test]
fn a_proof_out_of_refinements_is_undecided() {
    let folder = Folder::new();
    folder
        .write("free.lp", "{a; b; c}.")
        .write("guessed.lp", "{d; e; f}. a :- d. b :- e. c :- f. {g}. :- d, e, f, not g.");
    let question = "equiv free.lp guessed.lp --mode ordinary --ignoring d,e,f,g";
    capped(&folder, question).exits(0);
    let answer = capped(&folder, &format!("{question} --max-refinements 1 --json")).exits(3).json();
    assert_eq!(answer["equivalent"], Value::Null);
}

#[test]
fn views_are_listed_for_up_to_7_atoms() {
    let folder = Folder::new();
    for (atoms, is_listed) in [(7, true), (8, false)] {
        folder.write("wide.fork", (0..atoms).map(|i| format!("a{i}.")).collect::<String>());
        assert_eq!(capped(&folder, "explain wide.fork --json").exits(0).json()["views"].is_array(), is_listed);
    }
}

#[test]
fn numbers_and_sums_have_32_bits() {
    let folder = Folder::new();
    capped(folder.write("number.lp", "p(2147483647, -2147483648)."), "join number.lp").exits(0);
    for text in [
        "p(2147483648).",
        "p(-2147483649).",
        "p(X) :- X = 2147483648.",
        "{a}. :~ a. [2147483648]",
        "{a}. #maximize { -2147483648 : a }.",
    ] {
        capped(folder.write("number.lp", text), "join number.lp").exits(2).says(&["32 bits"]);
    }
    folder.write("sum.lp", "{a; b}. c :- #sum { 2000000000,1 : a; 2000000000,2 : b } > 5.");
    capped(&folder, "join sum.lp --to aspif").exits(2).says(&["32 bits"]);
}

#[test]
fn a_deep_chain_overflows_no_stack() {
    let folder = Folder::new();
    folder.write(
        "chain.lp",
        (0..200_000).map(|i| format!("a({i}) :- a({}).\n", (i + 1) % 200_000)).collect::<String>()
            + "a(0) :- not b. c :- a(7).",
    );
    capped(&folder, "split chain.lp").exits(0);
    capped(&folder, "forget chain.lp -a a/1").exits(0).says(&["c :- not b."]);
}

/// A folder with a shell script that stands in for clingo.
pub fn with_grounder(name: &str, script: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, format!("#!/bin/sh\n{script}"));
    std::fs::set_permissions(folder.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

/// A folder with a grounder that writes its process number, and then runs a child that never ends.
fn with_endless_grounder() -> Folder {
    with_grounder("endless", "sleep 600 &\necho $! > pid.new; mv pid.new pid\nwait\n")
}

#[test]
fn a_grounders_output_is_cut_off_at_2_gib() {
    // Comments, since so many rules would not fit under the cap.
    let folder = with_grounder("flood", "echo 'asp 1 0 0'\nexec yes \"10 $(printf %01000d 0)\"\n");
    capped(&folder, "check routes/system.json --clingo ./flood").exits(3).says(&["2 GiB"]);
}

pub fn eventually(is_so: impl Fn() -> bool) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        is_so()
    })
}

pub fn has_ended(folder: &Folder) -> bool {
    let state =
        Command::new("ps").args(["-o", "stat=", "-p", folder.read("pid").trim()]).output().map(|output| output.stdout);
    let state =
        state.or_else(|_| std::fs::read(format!("/proc/{}/cmdline", folder.read("pid").trim()))).unwrap_or_default();
    state.is_empty() || state.starts_with(b"Z")
}

#[test]
fn an_interrupt_leaves_no_clingo_and_no_output() {
    let folder = with_endless_grounder();
    let before = folder.list("routes");
    let child = folder
        .command("forget routes/system.json -a skip/2 -o routes/out --clingo ./endless")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert!(eventually(|| folder.path("pid").exists()));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    assert!(eventually(|| has_ended(&folder)));
    assert_eq!(folder.list("routes"), before);
}

#[test]
fn the_timeout_bounds_clingo_and_the_solver() {
    let folder = with_endless_grounder();
    capped(&folder, "check routes/system.json --clingo ./endless --timeout 3")
        .exits(3)
        .says(&["--timeout", "grounding"]);
    assert!(folder.path("pid").exists(), "the grounder never started");
    assert!(eventually(|| has_ended(&folder)));
    let places = |pigeon: usize| (0..19).map(|hole| format!("in({pigeon},{hole})")).collect::<Vec<_>>().join("; ");
    let crowds = |hole: usize| (0..20).map(|pigeon| format!("in({pigeon},{hole})")).collect::<Vec<_>>().join("; ");
    folder.write(
        "pigeons.lp",
        (0..20)
            .map(|pigeon| format!("1 {{ {} }}.\n", places(pigeon)))
            .chain((0..19).map(|hole| format!(":- 2 {{ {} }}.\n", crowds(hole))))
            .collect::<String>(),
    );
    capped(&folder, "solve pigeons.lp --timeout 0.3").exits(3).says(&["--timeout"]);
}

#[test]
fn modules_that_feed_each_other_without_end_are_stopped() {
    // A stand-in for clingo that derives one more atom each time, as `p(X+1) :- q(X).` does.
    let script = "case $(cat) in *'q(X+1) :-'*) atom=q ;; *) atom=p ;; esac\natom=\"$atom($$)\"\nprintf 'asp 1 0 0\\n4 %s %s 0\\n0\\n' ${#atom} $atom\n";
    let folder = with_grounder("growing", script);
    let module = |own: &str, other: &str| json!({ "program": format!("{own}(0). {own}(X+1) :- {other}(X)."), "input": [format!("{other}/1")], "output": [format!("{own}/1")] });
    capped(
        folder.write("s.json", json!({ "modules": [module("p", "q"), module("q", "p")] }).to_string()),
        "check s.json --clingo ./growing",
    )
    .exits(3)
    .says(&["500 rounds"]);
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let folder = Folder::new();
    folder.write("many.lp", (0..50_000).map(|i| format!("{{a({i})}}.\n")).collect::<String>());
    for arguments in ["join many.lp", "join many.lp --to aspif", "join many.lp --json", "solve many.lp -n 0"] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 1]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr)), (Some(0), "".into()));
    }
}
