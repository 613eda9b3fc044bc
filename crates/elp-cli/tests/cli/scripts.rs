//! Scripts that print, or that fail.

use crate::support::{Folder, Ran};
use elp_tests::clingo::required;

/// Runs the command with a clingo that has Python. The module's own needs a flag for that in its latest releases.
fn run(folder: &Folder, arguments: &str) -> Ran {
    let flag = if required().run(&["--help"], "").contains("enable-python") { " --enable-python" } else { "" };
    let mut command = folder.command(&format!("{arguments} --allow-scripts"));
    command.env("ELP_CLINGO", format!("{}{flag}", required().0));
    Ran::of(command, b"")
}

const PRINTS: &str = r#"#script (python)
import sys
print("loaded")
def f(x):
    print("1 0 1 1 0 0", end="")
    sys.stdout.write(" for %s\n" % x)
    print("-:1:1: error: not clingo's", file=sys.stderr)
    return x
#end.
"#;

#[needs::clingo]
#[test]
fn what_a_script_prints_is_passed_on_and_is_no_part_of_the_program() {
    let folder = Folder::new();
    folder.write("a.lp", format!("{PRINTS}{{ p(@f(1)) }}."));
    folder.write("steps.lp", format!("{PRINTS}#program step(t). {{ p(@f(t)) }}."));
    for input in ["a.lp", "steps.lp --steps 1"] {
        let ran = run(&folder, &format!("solve {input} -n 0 --json")).exits(0);
        assert_eq!(ran.json()["models"].as_array().unwrap().len(), 2, "{ran:?}");
        assert_eq!(ran.err.matches("loaded").count(), 1, "{ran:?}");
        ran.says(&["1 0 1 1 0 0 for 1", "not clingo's"]);
    }
}

#[needs::clingo]
#[test]
fn an_exception_is_told_with_its_line() {
    let folder = Folder::new();
    for (code, words) in [
        ("def g(x):\n    raise ValueError('no ' + str(x))\ndef h(x):\n    return g(x)", ["ValueError: no 1", "b.lp:4"]),
        ("def h(x):\n    print('x' * 3000000)\n    return 1 // 0", ["ZeroDivisionError", "b.lp:5"]),
        ("import no_such_module", ["no_such_module", "b.lp:3"]),
        ("\ndef h(:\n    pass", ["SyntaxError", "b.lp:4"]),
        ("def h(x):\n    return object()", ["'object' object", "returns one"]),
    ] {
        folder.write("a.lp", format!("{PRINTS}#include \"b.lp\".\np(@h(1))."));
        folder.write("b.lp", format!("% a comment\n#script (python)\n{code}\n#end.\n"));
        let ran = run(&folder, "solve a.lp").exits(2).says(&words).says(&["loaded"]);
        assert!(!ran.err.contains("exit status") && !ran.err.contains("Traceback"), "{ran:?}");
    }
}

#[needs::clingo]
#[test]
fn lua_is_heard_too_or_said_to_be_missing() {
    let folder = Folder::new();
    let script = "a.\n#script (lua)\nfunction f(x)\n  print('at', x)\n  io.write('0\\n')\n  return x\nend\n\
                  function g(x)\n  error('boom')\nend\n#end.\n";
    let ran = run(folder.write("a.lp", format!("{script}p(@f(1)).")), "solve a.lp");
    if !required().run(&["--version"], "").contains("with Lua") {
        ran.exits(2).says(&["cannot run a `#script` in Lua", "a.lp:2"]);
        return;
    }
    ran.exits(0).says(&["p(1)", "at\t1"]);
    run(folder.write("a.lp", format!("{script}p(@g(1)).")), "solve a.lp").exits(2).says(&["failed: boom", "a.lp:9"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_function_that_fails_on_made_up_facts_does_not_stop_a_proof() {
    let folder = Folder::new();
    let script = "#script (python)\nimport clingo\ndef size(x): return clingo.Number(len(x.string))\n#end.\n";
    folder.write("a.lp", format!("{script}long(@size(X)) :- name(X). h(X) :- d(X). o(X) :- h(X)."));
    let forget = "forget --source a.lp -a h/1 --prove";
    run(&folder, forget).exits(0).says(&["proved for every instance", "on a made-up instance"]);
    run(folder.write("d.lp", "name(1)."), &format!("{forget} --data d.lp")).exits(2).says(&["a.lp:3"]);
}
