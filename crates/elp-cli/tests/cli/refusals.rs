//! A result that cannot be given is refused with one message, and no summary before it.

use crate::support::{Folder, Ran};

const HEAVY: &str = "{ a }. { q; r }. :- a, not q. :- a, not r. :~ q. [2000000000,q] :~ r. [2000000000,r]";

#[track_caller]
fn only_refuses(ran: Ran) {
    assert!(ran.exit != 0 && ran.out.is_empty() && ran.err.starts_with("error"), "{ran:?}");
}

#[test]
fn a_total_past_32_bits_is_refused_as_it_is_worked_out() {
    let folder = Folder::new();
    let linked = "{ a }. { q; r }. :- q, not r. :- r, not q. :- a, not q. :~ q. [2000000000,q] :~ r. [2000000000,r]";
    for text in [HEAVY, linked] {
        folder.write("a.lp", text);
        for output in ["", "-o out.lp", "--to aspif", "--verify"] {
            let ran = folder.run(&format!("forget a.lp -a q,r --costs best {output}"));
            only_refuses(ran.exits(1).says(&["4000000000", "32 bits", "a.lp:1", "scale the weights down"]));
        }
        assert!(!folder.path("out.lp").exists());
        folder.run("explain a.lp -a q,r --costs best").says(&["would be refused", "32 bits"]);
        assert!(!folder.run("forget a.lp -a q,r").err.contains("works here"));
    }
    folder.write("a.lp", HEAVY.replace("2000000000", "1000000000"));
    folder.run("forget a.lp -a q,r --costs best --verify").exits(0).says(&["1000000000"]);
}

#[test]
fn what_a_format_cannot_say_is_refused_before_the_summary() {
    let folder = Folder::new();
    folder.write("loop.lp", "{ a; b }. h :- a. p :- #sum { 1 : p; -1 : b } >= 0, h.");
    folder.write("sum.lp", "{ a; b }. h :- a. p :- h, #sum { 2000000000,1 : a; 2000000000,2 : b } >= 5.");
    for command in ["forget -a h", "hide -a h", "reconfigure -a h", "split"] {
        for rest in ["loop.lp --to aspif", "loop.lp --to smodels -o out.sm", "sum.lp"] {
            only_refuses(folder.run(&format!("{command} {rest}")));
        }
    }
}
