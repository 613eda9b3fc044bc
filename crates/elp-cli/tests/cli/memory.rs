//! The limit on the memory of grounding.

use crate::limits::{capped, eventually, has_ended, with_grounder};
use crate::support::Folder;
use elp_tests::clingo::referee;

const ENDLESS: &str = "{p(0)}. {p(X+1)} :- p(X).";
/// clingo collects ten billion elements before it prints the rule.
const SILENT: &str = "{a}. :- #count { X,Y : X = 1..100000, Y = 1..100000, a } < 7.";

#[needs::clingo]
#[test]
fn an_endless_grounding_exits_3_and_leaves_nothing_behind() {
    let clingo = &referee().expect("a clingo").0;
    for text in [ENDLESS, SILENT] {
        // The wrapper does not `exec`, so the memory is that of a child of the child.
        let folder = with_grounder("wrapper", &format!("exec 3<&0\n{clingo} \"$@\" <&3 &\necho $! > pid\nwait\n"));
        let before = folder.write("work/endless.lp", text).list("work");
        folder
            .run("join work/endless.lp -o work/out.lp --clingo ./wrapper --max-memory 64M --timeout 100")
            .exits(3)
            .says(&["--max-memory 64M", "finite"]);
        assert!(eventually(|| has_ended(&folder)));
        assert_eq!(folder.list("work"), before);
    }
}

#[needs::clingo]
#[test]
fn a_grounding_that_needs_more_memory_can_be_given_it() {
    let folder = Folder::new();
    folder.write("large.lp", "{p(1..100000)}.");
    folder.run("check large.lp --max-memory 8M").exits(3).says(&["--max-memory 8M"]);
    folder.run("check large.lp --max-memory 0.5GiB").exits(0);
}

#[test]
fn what_is_kept_of_the_output_counts() {
    let many = |count: usize| format!("{count} $(seq -s ' ' {count})");
    for flood in [
        "yes '1 0 1 1 0 1 2'".to_string(),
        "yes '4 1 a 0'".to_string(),
        "yes '1 0 1 1 1 1 2 2 1 3 1'".to_string(),
        "yes '2 0 2 2 1 3 1'".to_string(),
        "yes '3 2 1 2'".to_string(),
        // One line without an end, and one that stands for 40,000 long rules.
        "yes 1 | tr -d '\\n'".to_string(),
        format!("echo \"1 1 {} 0 {}\"; yes 10", many(40_000), many(40_000)),
    ] {
        let folder = with_grounder("flood", &format!("echo 'asp 1 0 0'\n{flood}\n"));
        capped(&folder, "check routes/system.json --clingo ./flood --max-memory 32M").exits(3).says(&["--max-memory"]);
    }
}

#[test]
fn the_systems_own_cap_is_not_run_into() {
    let folder = with_grounder("flood", "echo 'asp 1 0 0'\nexec yes '1 0 1 1 0 1 2'\n");
    capped(&folder, "check routes/system.json --clingo ./flood").exits(3).says(&["ulimit -v"]);
    let folder = with_grounder("starved", "echo '*** ERROR: (clingo): std::bad_alloc' >&2\nexit 33\n");
    folder.run("check routes/system.json --clingo ./starved").exits(3).says(&["more memory than the system allows"]);
}

#[test]
fn a_size_needs_a_unit() {
    for size in ["4096", "0G", "G", "1X", "nanG"] {
        Folder::new().run(&format!("check routes/system.json --max-memory {size}")).exits(2).says(&["512M"]);
    }
}
