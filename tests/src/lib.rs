//! The brute-force oracle, random programs, and the tests that span crates.

pub mod clingo;
pub mod oracle;
pub mod random;

use elp_syntax::{Atom, Rule, Symbols, parse_program, split_list};

/// Runs `check` on seeded cases: `quick` of them, or as many as `ELP_CASES` says, from the seed
/// `ELP_SEED`. A failure names its seed.
pub fn for_cases(quick: u64, mut check: impl FnMut(&mut random::Random)) {
    let setting = |name: &str| std::env::var(name).ok().and_then(|value| value.parse::<u64>().ok());
    let first = setting("ELP_SEED").unwrap_or(0);
    for seed in first..first + setting("ELP_CASES").unwrap_or(quick) {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&mut random::Random::new(seed))));
        assert!(outcome.is_ok(), "failed; repeat with ELP_SEED={seed} ELP_CASES=1");
    }
}

/// The rules of a text that is known to be right.
pub fn rules(text: &str, symbols: &mut Symbols) -> Vec<Rule> {
    parse_program(text, symbols).unwrap_or_else(|error| panic!("{error} in {text}")).rules
}

/// The atoms of a list such as `a,p(1,2)`.
pub fn atoms(list: &str, symbols: &mut Symbols) -> Vec<Atom> {
    split_list(list).filter(|name| !name.is_empty()).map(|name| symbols.intern(name)).collect()
}

/// Sets of atoms as text, such as `{a,b} {c}`, in alphabetical order.
pub fn shown(sets: impl IntoIterator<Item = oracle::Set>, symbols: &Symbols) -> String {
    let mut texts: Vec<String> =
        sets.into_iter().map(|set| symbols.sorted_labels(oracle::members(set)).join(",")).collect();
    texts.sort();
    texts.iter().map(|text| format!("{{{text}}}")).collect::<Vec<String>>().join(" ")
}
