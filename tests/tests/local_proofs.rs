//! Proving unfoldings case by case, without the SAT solver, against brute force.

use elp_core::{Declaration, System};
use elp_forget::{Guarantee, Method, Options, forget};
use elp_solve::{Comparison, Contexts, Means};
use elp_syntax::{Atom, Literal, Rule, Sign, distinct};
use elp_tests::oracle::{self, set};
use elp_tests::random::{self, Class, Random};
use elp_tests::{Desk, for_cases};

/// A program, and what is said to be that program without its defined atoms.
#[derive(Clone)]
struct Unfolding {
    original: Vec<Rule>,
    result: Vec<Rule>,
    kept: Vec<Atom>,
    defined: Vec<Atom>,
}

impl Unfolding {
    /// The engine's result for a random program, if it goes by unfolding alone.
    fn draw(random: &mut Random) -> Option<Unfolding> {
        let atoms = random.alphabet(6..=7);
        let (kept, defined) = atoms.split_at(random.0.usize(4..=5));
        let original = program(random, &atoms, kept.len());
        let module =
            Declaration { name: "m".into(), rules: original.clone(), outputs: atoms.clone(), ..Declaration::default() };
        let mut options = Options::default();
        options.compact = random.chance(20);
        let forgotten = forget(System::new(vec![module]).unwrap(), defined, &random::symbols(), &options).ok()?;
        let is_unfolded = forgotten.methods.iter().all(|&(_, method)| method == Method::Unfold);
        let result = forgotten.system.join().rules.clone();
        let unfolding = Unfolding { original, result, kept: kept.to_vec(), defined: defined.to_vec() };
        (is_unfolded && forgotten.guarantee == Guarantee::Strong).then_some(unfolding)
    }

    /// The same with one rule wrong. In the original, that can make a defined atom chosen or recursive.
    fn damaged(&self, random: &mut Random) -> Unfolding {
        let mut damaged = self.clone();
        if random.chance(70) {
            damage(random, &mut damaged.result, &self.kept);
        } else {
            damage(random, &mut damaged.original, &self.atoms());
        }
        damaged
    }

    fn atoms(&self) -> Vec<Atom> {
        distinct(self.kept.iter().chain(&self.defined).copied())
    }

    fn comparison(&self) -> Comparison<'_> {
        Comparison::new(&self.original, &self.result).ignoring(self.defined.iter().copied())
    }

    /// Whether brute force finds the two strongly equivalent on the kept atoms.
    fn is_right(&self) -> bool {
        let views = |rules: &[Rule]| oracle::views(rules, set(&self.atoms()), set(&self.defined));
        views(&self.original) == views(&self.result)
    }

    fn story(&self) -> String {
        let symbols = random::symbols();
        let [original, result] = [&self.original, &self.result].map(|rules| symbols.rules_text(rules));
        format!("{original}less {:?} is said to be\n{result}", symbols.sorted_labels(self.defined.iter().copied()))
    }
}

/// The first `kept` atoms have rules that read the others. Each of those is defined from the atoms before it.
fn program(random: &mut Random, atoms: &[Atom], kept: usize) -> Vec<Rule> {
    let class = random.pick(&[Class::Normal, Class::Nested, Class::Extended, Class::Aggregates]);
    let mut rules = Vec::new();
    for at in kept..atoms.len() {
        for _ in 0..random.0.usize(2..=3) {
            let body = random.body(&atoms[..at], class).with_literals([literal(random, &atoms[..at])]);
            rules.push(body.with_head([atoms[at]]));
        }
    }
    for _ in 0..random.0.usize(1..=3) {
        let reader = random.rule(&atoms[..kept], &atoms[..kept], class);
        let read = random.body(&atoms[kept..], class).with_literals([literal(random, &atoms[kept..])]);
        rules.push(reader.product(&read));
    }
    rules.extend(random.chance(30).then(|| random.rule(&atoms[..kept], &atoms[..kept], class)));
    rules
}

fn literal(random: &mut Random, atoms: &[Atom]) -> Literal {
    let sign = random.pick(&[Sign::Positive, Sign::Positive, Sign::Negative, Sign::Negative, Sign::Double]);
    Literal { atom: random.pick(atoms), sign }
}

/// Drops or adds a rule, or changes its head or one of its literals.
fn damage(random: &mut Random, rules: &mut Vec<Rule>, atoms: &[Atom]) {
    if rules.is_empty() || random.chance(15) {
        return rules.push(random.rule(atoms, atoms, Class::Extended));
    }
    let rule = rules.swap_remove(random.0.usize(..rules.len()));
    let mut body: Vec<Literal> = rule.body().collect();
    random.0.shuffle(&mut body);
    let taken = body.pop();
    let shorter = rule.rebuilt(rule.head().iter().copied(), body);
    rules.extend(match random.0.u8(..6) {
        0 => None,
        1 => Some(rule.with_literals([literal(random, atoms)])),
        2 => Some(rule.with_head(random.some(atoms, 2))),
        3 => Some(shorter.with_literals(taken.map(Literal::negated))),
        4 => Some(shorter.with_literals(taken.map(Literal::classical))),
        _ => Some(shorter),
    });
}

#[test]
fn cases_prove_unfoldings_and_no_damaged_ones() {
    let (mut drawn, mut proved, mut needed_cases, mut wrong) = (0, 0, 0, 0);
    for_cases(1000, |random| {
        let Some(unfolding) = Unfolding::draw(random) else { return };
        assert!(unfolding.is_right(), "{}", unfolding.story());
        let [by_propagation, by_cases] =
            [Means::Propagation, Means::Cases].map(|means| unfolding.comparison().is_proved_rule_by_rule(means));
        drawn += 1;
        proved += usize::from(by_cases);
        needed_cases += usize::from(by_cases && !by_propagation);

        for _ in 0..4 {
            let damaged = unfolding.damaged(random);
            let (comparison, is_right) = (damaged.comparison(), damaged.is_right());
            assert!(is_right || !comparison.is_proved_rule_by_rule(Means::Cases), "{}", damaged.story());
            let difference = comparison.difference(Contexts::Programs).unwrap();
            assert_eq!(difference.is_none(), is_right, "{}", damaged.story());
            wrong += usize::from(!is_right && by_cases && !by_propagation);
        }
    });
    let counts = format!("{proved} of {drawn} proved, {needed_cases} only by cases, {wrong} wrong copies of those");
    eprintln!("{counts}");
    assert!(drawn < 200 || (10 * proved > 9 * drawn && 15 * needed_cases > drawn && wrong > needed_cases), "{counts}");
}

#[test]
fn every_case_of_nested_definitions_needs_its_rule() {
    let mut desk = Desk::default();
    let original = desk.rules("p :- b, c. p :- d, e. q :- p, f. q :- g, h. r :- i, j. r :- k, l. a :- q, not r.");
    let with_q = ["b, c, f", "d, e, f", "g, h"];
    let without_r = ["not i, not k", "not i, not l", "not j, not k", "not j, not l"];
    let text: String = with_q.iter().flat_map(|one| without_r.map(|other| format!("a :- {one}, {other}."))).collect();
    let (result, defined) = (desk.rules(&text), desk.atoms("p,q,r"));
    let is_proved = |result: &[Rule], means: Means| {
        Comparison::new(&original, result).ignoring(defined.iter().copied()).is_proved_rule_by_rule(means)
    };
    assert!(is_proved(&result, Means::Cases) && !is_proved(&result, Means::Propagation));
    for missing in 0..result.len() {
        let others = [&result[..missing], &result[missing + 1..]].concat();
        assert!(!is_proved(&others, Means::Cases), "without rule {missing}");
    }
}

#[test]
fn the_solver_gets_a_rule_with_too_many_cases() {
    let mut desk = Desk::default();
    let bodies: Vec<String> = (0..40).map(|at| format!("b{at}, c{at}")).collect();
    let definition: String = bodies.iter().map(|body| format!("p :- {body}.")).collect();
    let conditions: Vec<String> = bodies.iter().map(|body| format!("1 : {body}, d")).collect();
    let original = desk.rules(&format!("{definition} q :- p, d. a :- not q."));
    let result = desk.rules(&format!("a :- not 1 <= #count {{ {} }}.", conditions.join("; ")));
    let comparison = Comparison::new(&original, &result).ignoring(desk.atoms("p,q"));
    assert!(!comparison.is_proved_rule_by_rule(Means::Cases));
    assert!(comparison.is_proved_rule_by_rule(Means::Solver));
}
