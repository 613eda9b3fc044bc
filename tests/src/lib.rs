//! The brute-force oracle, random programs, and the tests that span crates.

pub mod clingo;
pub mod contexts;
pub mod encodings;
pub mod ht;
pub mod language;
pub mod multi_shot;
pub mod oracle;
pub mod random;
pub mod readers;
pub mod tree;

use elp_forget::operators::Operator;
use elp_syntax::{Atom, Literal, Rule, Sign, Symbols, parse_program, split_list};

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

/// The text without the hashes that keep the made-up tuples of two programs apart.
pub fn untagged(text: &str) -> String {
    let rest = text.split("cost_").skip(1).map(|part| part.trim_start_matches(|c: char| c.is_ascii_hexdigit()));
    text.split("cost_").take(1).chain(rest).collect::<Vec<&str>>().join("cost")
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

/// A table of atoms, with shorthands for examples.
#[derive(Default)]
pub struct Desk(pub Symbols);

impl Desk {
    /// The rules of a text.
    pub fn rules(&mut self, text: &str) -> Vec<Rule> {
        rules(text, &mut self.0)
    }

    /// The atoms of a list.
    pub fn atoms(&mut self, list: &str) -> Vec<Atom> {
        atoms(list, &mut self.0)
    }

    /// The set of one-letter atoms in a word, as the papers write it.
    pub fn set(&mut self, word: &str) -> oracle::Set {
        oracle::set(&word.chars().map(|name| self.0.intern(&name.to_string())).collect::<Vec<Atom>>())
    }

    /// HT-interpretations written as `a/ab /ab`.
    pub fn pairs(&mut self, text: &str) -> oracle::Pairs {
        text.split_whitespace()
            .filter_map(|pair| pair.split_once('/'))
            .map(|(here, there)| (self.set(here), self.set(there)))
            .collect()
    }

    /// A program with exactly these HT-models, of one rule for each countermodel.
    pub fn program_with(&mut self, models: &str, over: &str) -> Vec<Rule> {
        let (models, over) = (self.pairs(models), self.set(over));
        let literals =
            |set: oracle::Set, sign: Sign| oracle::members(set).into_iter().map(move |atom| Literal { atom, sign });
        let rule = |(x, y): (oracle::Set, oracle::Set)| {
            Rule::new(
                oracle::members(y & !x),
                literals(x, Sign::Positive)
                    .chain(literals(over & !y, Sign::Negative))
                    .chain(literals(y & !x, Sign::Double)),
            )
        };
        oracle::subsets(over)
            .flat_map(|y| oracle::subsets(y).map(move |x| (x, y)))
            .filter(|pair| !models.contains(pair))
            .map(rule)
            .collect()
    }

    /// The result of an operator, by its default construction.
    pub fn apply(&mut self, operator: Operator, rules: &[Rule], atoms: &str) -> Vec<Rule> {
        operator
            .apply(operator.constructions()[0], rules, &self.atoms(atoms), &[], 100_000)
            .unwrap_or_else(|error| panic!("{error:?}"))
    }

    /// The answer sets, as text.
    pub fn answer_sets(&self, rules: &[Rule]) -> String {
        shown(oracle::answer_sets(rules), &self.0)
    }

    /// Asserts that the rules are those of the text, in any order.
    pub fn assert_rules(&mut self, found: &[Rule], expected: &str) {
        let [mut found, mut expected] = [found.to_vec(), self.rules(expected)];
        found.sort();
        expected.sort();
        assert_eq!(self.0.rules_text(&found), self.0.rules_text(&expected));
    }

    /// Asserts that the rules have the HT-models of the text.
    pub fn assert_strongly_equivalent(&mut self, found: &[Rule], expected: &str) {
        let expected = self.rules(expected);
        let over = oracle::alphabet(found) | oracle::alphabet(&expected);
        assert_eq!(oracle::ht_models(found, over), oracle::ht_models(&expected, over), "{}", self.0.rules_text(found));
    }
}
