//! Seeded inputs for the benchmarks.

use fastrand::Rng;
use serde_json::json;

fn lines(numbers: impl Iterator<Item = usize>, line: impl FnMut(usize) -> String) -> String {
    numbers.map(line).map(|line| line + "\n").collect()
}

/// `rules` ground rules. A tenth as many atoms `h(i)` have two rules each, and are read once as true
/// and once as false. A tenth of the rules are choices, and half do not mention `h`.
pub fn defined_atoms(rules: usize) -> String {
    let (mut random, tenth) = (Rng::with_seed(1), rules / 10);
    let mut any = move || random.usize(..tenth);
    let block = |i: usize| {
        let definitions = format!("h({i}) :- e({}), not e({}).\nh({i}) :- e({}).", any(), any(), any());
        let readers = format!("p({i}) :- h({i}), e({}).\nq({i}) :- e({}), not h({i}).", any(), any());
        format!("{{e({i})}}.\n{definitions}\n{readers}\n")
            + &lines(0..5, |k| format!("r({i},{k}) :- p({}), not q({}).", any(), any()))
    };
    (0..tenth).map(block).collect()
}

/// `a(1)` to `a(length)`, each defined by the one before.
pub fn chain(length: usize) -> String {
    lines(1..=length, |i| format!("a({i}) :- a({}).", i - 1))
}

/// The same without arguments, with a side condition on every tenth link.
pub fn flat_chain(length: usize) -> String {
    lines(0..=length, |i| {
        if i % 10 == 0 { format!("a{} :- a{i}, not b{i}.", i + 1) } else { format!("a{} :- a{i}.", i + 1) }
    })
}

/// Separate definitions `h<i>`, each with two rules and two readers.
pub fn scattered(count: usize) -> String {
    lines(0..count, |i| format!("h{i} :- b{i}, not c{i}.\nh{i} :- d{i}.\np{i} :- h{i}.\nq{i} :- not h{i}."))
}

/// `{q}.` read by `readers` rules, every second one under `not`.
pub fn one_choice(readers: usize, declares_inputs: bool) -> String {
    let inputs = lines(1..=if declares_inputs { readers } else { 0 }, |i| format!("#external b{i}."));
    inputs
        + "q :- not not q.\n"
        + &lines(1..=readers, |i| format!("a{i} :- b{i}, {}q.", if i % 2 == 0 { "not " } else { "" }))
}

/// Example 13 of Berthold (2022), whose plain result has 2^n rules.
pub fn blow_up(n: usize) -> String {
    "a :- not q.\n".to_string() + &lines(1..=n, |i| format!("q :- b{i}, c{i}."))
}

/// That result: a rule for each way to pick one atom from every definition.
pub fn blown_up(n: usize) -> String {
    lines(0..1 << n, |picks| {
        let literal = |i: usize| format!("not {}{}", if picks >> i & 1 == 0 { 'b' } else { 'c' }, i + 1);
        format!("a :- {}.", (0..n).map(literal).collect::<Vec<String>>().join(", "))
    })
}

/// A manifest of modules in a row, each with a private atom and a part that reads nothing shared.
pub fn many_modules(count: usize) -> String {
    let module = |i: usize| {
        let program = format!(
            "h({i}) :- link({i}), not off({i}). link({}) :- h({i}). own({i}) :- off({i}). :- own({i}), on({i}).",
            i + 1
        );
        json!({ "name": format!("m{i}"), "program": program, "input": [format!("link({i})"), "off/1", "on/1"], "output": [format!("link({})", i + 1), format!("own({i})")] })
    };
    json!({ "modules": (0..count).map(module).collect::<Vec<_>>() }).to_string()
}

/// Ten smodels files with `rules` rules in all, two for each atom. Each file reads the one before,
/// and has positive loops of its own.
pub fn smodels_modules(rules: usize) -> Vec<String> {
    let (mut random, atoms) = (Rng::with_seed(2), rules / 20);
    let inputs = atoms / 10;
    let mut module = |number: usize| {
        let mut any = || 1 + random.usize(..atoms + inputs);
        let rules = lines(0..2 * atoms, |at| format!("1 {} 3 1 {} {} {}", 1 + at / 2, any(), any(), any()));
        let names = lines(1..=atoms, |i| format!("{i} a({},{i})", number + 1))
            + &lines(1..=inputs, |i| format!("{} a({number},{i})", atoms + i));
        format!("{rules}0\n{names}0\nB+\n0\nB-\n0\nE\n{}0\n1\n", lines(1..=inputs, |i| (atoms + i).to_string()))
    };
    (0..10).map(&mut module).collect()
}

/// A graph near the threshold of four colours, with the encoding of the colouring example.
pub fn hard_colouring(nodes: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let edges = lines(0..nodes * 42 / 10, |_| {
        let from = random.usize(..nodes);
        format!("edge({from},{}).", (from + random.usize(1..nodes)) % nodes)
    });
    format!("node(0..{}). colour(1..4).\n{edges}", nodes - 1)
        + "{ paint(X,C) : colour(C) } = 1 :- node(X).\nclash(X,Y) :- edge(X,Y), paint(X,C), paint(Y,C).\n:- clash(X,Y).\n#show paint/2.\n"
}

/// Rules with variables. A tenth of them define the hidden predicates, and the others read those.
pub fn helpers_with_variables(rules: usize) -> String {
    let group = |at: usize| {
        let readers = (0..9).map(|reader| match reader % 3 {
            0 => format!("out{at}({reader},X) :- node(X), help{at}(X).\n"),
            1 => format!("out{at}({reader},X) :- node(X), not help{at}(X).\n"),
            _ => format!("out{at}({reader},X) :- node(X), #count {{ Y : help{at}(Y), edge(X,Y) }} > 1.\n"),
        });
        format!("help{at}(X) :- edge(X,Y), mark(Y,{at}).\n{}#show out{at}/2.\n", readers.collect::<String>())
    };
    (0..rules / 10).map(group).collect()
}
