//! Lists of HT-models against the oracle.

use elp_syntax::{Rule, Symbols};
use elp_tests::ht::{any_bytes, read, written};
use elp_tests::oracle::{self, Pairs};
use elp_tests::random::{Random, symbols};
use elp_tests::{Desk, for_cases};

/// Any set of pairs that has ⟨Y,Y⟩ for each of its ⟨X,Y⟩.
fn closed_set(random: &mut Random, over: oracle::Set) -> Pairs {
    let (totals, others) = (random.pick(&[10, 50, 90, 100]), random.pick(&[0, 10, 50, 90]));
    let mut models = Pairs::new();
    for there in oracle::subsets(over) {
        if random.chance(totals) {
            models.extend(
                oracle::subsets(there).filter(|&here| here == there || random.chance(others)).map(|x| (x, there)),
            );
        }
    }
    models
}

#[test]
fn a_list_reads_as_a_program_with_exactly_its_models_and_no_needless_rule() {
    for_cases(300, |random| {
        let atoms = random.alphabet(1..=5);
        let (over, class) = (oracle::set(&atoms), random.class());
        let models = match random.chance(50) {
            true => closed_set(random, over),
            false => oracle::ht_models(&random.program(&atoms, 6, class), over),
        };
        let text = written(&models, over, &symbols());
        let (rules, listed) = read(text.as_bytes(), &mut symbols()).unwrap();
        assert_eq!(listed, atoms, "{text}");
        assert_eq!(oracle::ht_models(&rules, over), models, "{text}");
        let at = random.0.usize(..=rules.len());
        if at < rules.len() {
            let others: Vec<Rule> = [&rules[..at], &rules[at + 1..]].concat();
            assert_ne!(oracle::ht_models(&others, over), models, "{}", symbols().rules_text(&rules));
        }
    });
}

#[test]
fn a_set_that_no_program_has_is_refused_at_its_line() {
    for_cases(200, |random| {
        let over = oracle::set(&random.alphabet(1..=4));
        let mut models = closed_set(random, over);
        let there = random.0.u32(1..=over);
        models.remove(&(there, there));
        models.insert((0, there));
        let text = written(&models, over, &symbols());
        let place = read(text.as_bytes(), &mut symbols()).unwrap_err().place.unwrap();
        let line = written(&Pairs::from([(0, there)]), over, &symbols());
        assert_eq!(text.lines().nth(place.line - 1), line.lines().nth(1));
    });
}

#[test]
fn usual_programs_come_back_as_they_were_written() {
    for text in
        ["a :- b. b :- not c.", "a; b.", "a :- not b. b :- not a.", "{a}. b :- a, not c. :- b, d.", "#false.", ""]
    {
        let mut desk = Desk::default();
        let rules = desk.rules(text);
        let over = oracle::alphabet(&rules);
        let list = written(&oracle::ht_models(&rules, over), over, &desk.0);
        let (again, _) = read(list.as_bytes(), &mut desk.0).unwrap();
        assert_eq!(again.len(), rules.len(), "{}", desk.0.rules_text(&again));
        assert!(again.iter().map(Rule::size).sum::<usize>() <= rules.iter().map(Rule::size).sum());
    }
}

#[test]
fn few_models_over_many_atoms_are_read_without_listing_the_others() {
    let names: Vec<String> = (0..64).map(|at| format!("p({at})")).collect();
    let (all, half) = (names.join(", "), names[..32].join(", "));
    let text = format!("atoms: {all}\n<{{{half}}}, {{{half}}}>\n<{{{all}}}, {{{all}}}>\n");
    let mut symbols = Symbols::new();
    let (rules, atoms) = read(text.as_bytes(), &mut symbols).unwrap();
    let mut sizes: Vec<usize> = elp_solve::StableModels::new(&rules, &[], &atoms).map(|model| model.len()).collect();
    sizes.sort_unstable();
    assert_eq!(sizes, [32, 64]);
    let error = read(format!("atoms: {all}, one_more\n").as_bytes(), &mut symbols).unwrap_err();
    assert_eq!(error.kind, elp_io::ErrorKind::Limit);
}

#[test]
fn damaged_lists_are_read_or_refused() {
    let seed = include_bytes!("../fuzz/seeds/ht/all.ht");
    assert!(read(seed, &mut Symbols::new()).is_ok());
    for_cases(1000, |random| {
        let mut bytes = seed.to_vec();
        for _ in 0..random.0.usize(..4) {
            let at = random.0.usize(..bytes.len());
            match random.0.u8(..3) {
                0 => _ = bytes.remove(at),
                1 => bytes.insert(at, random.pick(seed)),
                _ => bytes[at] = random.0.u8(..),
            }
        }
        any_bytes(&bytes);
    });
}
