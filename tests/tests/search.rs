//! The search, the three ways with costs, and the proofs of both, on random systems against brute force.

use elp_core::{Declaration, Module, Pairing, Question, System};
use elp_forget::{Costs, ForgetError, Forgotten, Guarantee, Method, Options, SearchBy, Strategy, forget};
use elp_solve::Hints;
use elp_syntax::{Atom, Cost, Rule, distinct};
use elp_tests::for_cases;
use elp_tests::oracle::{self, Set, set};
use elp_tests::random::{self, Class, Random, describe};
use std::collections::{BTreeMap, BTreeSet};

/// The totals at the priorities 1 and 0.
type Price = [i64; 2];
/// For each answer set without the forgotten atoms, the prices at which it can be had.
type Prices = BTreeMap<Set, BTreeSet<Price>>;

fn price(costs: &[Cost], model: Set) -> Price {
    let paid = costs.iter().filter(|cost| oracle::body(&cost.body, model, model));
    let tuples: BTreeSet<(i64, i64, &str)> = paid.map(|cost| (cost.priority, cost.weight, &*cost.terms)).collect();
    [1, 0].map(|level| tuples.iter().filter(|tuple| tuple.0 == level).map(|tuple| tuple.1).sum())
}

/// Under any facts over the inputs, or with `any_facts` over all atoms that stay.
fn prices(module: &Module, removed: Set, any_facts: bool) -> Prices {
    let all = set(&module.atoms().collect::<Vec<Atom>>());
    let free = set(&module.inputs) | if any_facts { all & !removed } else { 0 };
    let mut prices = Prices::new();
    for model in oracle::stable_models(&module.program(), free) {
        prices.entry(model & !removed).or_default().insert(price(&module.costs, model));
    }
    prices
}

fn least(prices: &Prices) -> Prices {
    prices.iter().map(|(&model, all)| (model, all.iter().take(1).copied().collect())).collect()
}

/// A system with many choices and up to four costs, and atoms to forget.
struct Case {
    system: System,
    atoms: Vec<Atom>,
    before: Module,
    removed: Set,
}

impl Case {
    fn new(random: &mut Random, most_costs: usize) -> Case {
        let mut modules: Vec<Declaration> =
            random.system().into_modules().into_iter().map(Module::into_declaration).collect();
        let all = distinct(modules.iter().flat_map(|module| module.atoms()).chain([Atom::from_index(0)]));
        let atoms = random.some(&all, 4);
        for module in &mut modules {
            let chosen: Vec<Atom> = module.own_atoms().filter(|_| random.chance(30)).collect();
            module.rules.extend(chosen.into_iter().map(Rule::choice));
            module.costs.clear();
        }
        for _ in 0..random.0.usize(most_costs.min(1)..=most_costs) {
            let at = random.0.usize(..modules.len());
            let mut readable: Vec<Atom> = modules[at].atoms().collect();
            readable.extend(atoms.iter().filter(|atom| modules[at].roles().contains(**atom)));
            if !readable.is_empty() {
                let (weight, priority) = (random.pick(&[1, 1, 2, 5, -1]), random.pick(&[0, 0, 1]));
                let body = random.body(&readable, Class::Aggregates);
                modules[at].costs.push(Cost { weight, priority, terms: random.pick(&["", "x", "y"]).into(), body });
            }
        }
        let system = System::new(modules).unwrap();
        Case { before: system.join(), removed: set(&atoms), system, atoms }
    }

    fn story(&self, options: &Options) -> String {
        let Options { keep, costs, search_first, yields_to_costs, .. } = options;
        let modules = describe(self.system.modules().iter().map(|module| &**module));
        format!("forget {:?}, {keep:?} {costs:?} {search_first:?} {yields_to_costs}\n{modules}", self.atoms)
    }

    fn forget(&self, options: &Options) -> Result<Forgotten, ForgetError> {
        forget(self.system.clone(), &self.atoms, &random::symbols(), options)
    }

    /// Whether the remaining atoms give each answer set one price, in the contexts that the options ask for.
    fn has_determined_costs(&self, options: &Options) -> bool {
        let needs_all_contexts = options.keep > Some(Guarantee::Modular) && !options.yields_to_costs;
        prices(&self.before, self.removed, needs_all_contexts).values().all(|all| all.len() == 1)
    }

    /// The result has the answer sets that this guarantee promises.
    fn assert_keeps(&self, after: &Module, guarantee: Guarantee, story: &str) {
        let (before, removed) = (&self.before, self.removed);
        let over = set(&before.atoms().collect::<Vec<Atom>>());
        let original = before.program_choosing(|atom| self.atoms.contains(&atom));
        assert_eq!(oracle::module_models(after), oracle::without(&oracle::module_models(before), removed), "{story}");
        assert_eq!(set(&after.atoms().collect::<Vec<Atom>>()), over & !removed, "{story}");
        if guarantee >= Guarantee::Uniform {
            let [old, new] = [&original, &after.program()].map(|rules| oracle::under_facts(rules, over, over, removed));
            assert_eq!(old, new, "{story}");
        }
        if guarantee == Guarantee::Strong {
            let [old, new] = [&original, &after.program()].map(|rules| oracle::views(rules, over, removed));
            assert_eq!(old, new, "{story}");
        }
    }

    fn pairing<'a>(&self, before: &'a Module, after: &'a Module) -> Pairing<'a> {
        Pairing::new(before, after, self.atoms.iter().copied().collect(), 10_000)
    }
}

fn options(random: &mut Random, costs: Costs) -> Options {
    let mut options = Options::default();
    let modular = Some(Guarantee::Modular);
    options.keep = random.pick(&[modular, modular, None, Some(Guarantee::Uniform), Some(Guarantee::Strong)]);
    options.search_first = random.pick(&[None, None, Some(SearchBy::Cores), Some(SearchBy::Listing)]);
    options.strategy = random.pick(&[Strategy::Split, Strategy::Merge]);
    (options.costs, options.hints, options.yields_to_costs) = (Some(costs), true, random.chance(30));
    options
}

fn is_refusal_of_strong(error: &ForgetError, options: &Options) -> bool {
    options.keep == Some(Guarantee::Strong) && matches!(error, ForgetError::Omega(_) | ForgetError::DefinesInput(_))
}

fn result_story(story: &str, result: &Forgotten) -> String {
    let modules = describe(result.system.modules().iter().map(|module| &**module));
    format!("{story}gives, {:?},\n{modules}", result.guarantee)
}

#[test]
fn a_search_keeps_what_it_promises() {
    let (mut cases, mut searched, mut listed) = (0, 0, 0);
    for_cases(1500, |random| {
        let case = Case::new(random, 0);
        let mut options = options(random, Costs::Keep);
        options.search_first = Some(random.pick(&[SearchBy::Cores, SearchBy::Listing]));
        let story = case.story(&options);
        let result = match case.forget(&options) {
            Ok(result) => result,
            Err(error) => return assert!(is_refusal_of_strong(&error, &options), "{error:?}\n{story}"),
        };
        let (after, story) = (result.system.join(), result_story(&story, &result));
        assert!(Some(result.guarantee) >= options.keep, "{story}");
        case.assert_keeps(&after, result.guarantee, &story);
        let joined = oracle::natural_join(result.system.modules().iter().map(|module| &**module), 0);
        assert_eq!(joined, oracle::module_models(&after), "{story}");
        cases += 1;
        searched += usize::from(result.methods.iter().any(|&(_, method)| method == Method::Search));
        listed += usize::from(result.spells_out);
    });
    assert!(cases < 500 || (3 * searched > cases && 6 * listed > cases), "{searched} and {listed} of {cases}");
}

#[test]
fn costs_are_kept_exactly_where_the_remaining_atoms_determine_them() {
    let (mut cases, mut refused, mut tabled) = (0, 0, 0);
    for_cases(1500, |random| {
        let case = Case::new(random, 4);
        let options = options(random, Costs::Keep);
        let story = case.story(&options);
        cases += 1;
        let result = match case.forget(&options) {
            Ok(result) => result,
            Err(ForgetError::Cost { .. }) => {
                refused += 1;
                return assert!(!case.has_determined_costs(&options), "{story}");
            }
            Err(error) => return assert!(is_refusal_of_strong(&error, &options), "{error:?}\n{story}"),
        };
        let (after, story) = (result.system.join(), result_story(&story, &result));
        tabled += usize::from(after.costs.iter().any(|cost| cost.terms.starts_with("cost_")));
        assert!(options.yields_to_costs || Some(result.guarantee) >= options.keep, "{story}");
        case.assert_keeps(&after, result.guarantee.max(options.keep.unwrap_or(Guarantee::Modular)), &story);
        for any_facts in [false, result.guarantee > Guarantee::Modular] {
            assert_eq!(prices(&after, 0, any_facts), prices(&case.before, case.removed, any_facts), "{story}");
        }
    });
    assert!(cases < 500 || (20 * refused > cases && 50 * tabled > cases), "{refused} and {tabled} of {cases}");
}

#[test]
fn each_model_costs_the_least_that_it_stands_for() {
    for_cases(1500, |random| {
        let case = Case::new(random, 4);
        let options = options(random, Costs::Best);
        let story = case.story(&options);
        let result = match case.forget(&options) {
            Ok(result) => result,
            Err(error) => return assert!(is_refusal_of_strong(&error, &options), "{error:?}\n{story}"),
        };
        let (after, story) = (result.system.join(), result_story(&story, &result));
        assert!(Some(result.guarantee) >= options.keep, "{story}");
        case.assert_keeps(&after, result.guarantee, &story);
        let all = prices(&case.before, case.removed, false);
        assert_eq!(prices(&after, 0, false), least(&all), "{story}");
        assert!(result.has_least_costs || all == least(&all), "{story}");
    });
}

#[test]
fn dropping_leaves_the_other_costs_as_they_were() {
    for_cases(1500, |random| {
        let case = Case::new(random, 4);
        let options = options(random, Costs::Drop);
        let story = case.story(&options);
        let result = match case.forget(&options) {
            Ok(result) => result,
            Err(error) => return assert!(is_refusal_of_strong(&error, &options), "{error:?}\n{story}"),
        };
        let (after, story) = (result.system.join(), result_story(&story, &result));
        case.assert_keeps(&after, result.guarantee, &story);
        let same_tuple = |one: &Cost, other: &Cost| {
            (one.weight, one.priority, &one.terms) == (other.weight, other.priority, &other.terms)
        };
        for dropped in &result.dropped_costs {
            let mut bodies = case.before.costs.iter().filter(|cost| same_tuple(cost, dropped));
            assert!(bodies.any(|cost| set(&cost.body.atoms().collect::<Vec<Atom>>()) & case.removed != 0), "{story}");
        }
        let mut rest = case.before.clone().into_declaration();
        rest.costs.retain(|cost| !result.dropped_costs.contains(cost));
        let rest = Module::new(rest).unwrap();
        for any_facts in [false, result.guarantee > Guarantee::Modular] {
            assert_eq!(prices(&after, 0, any_facts), prices(&rest, case.removed, any_facts), "{story}");
        }
    });
}

/// The module with one rule or cost changed or gone, and the hints with the same damage.
fn damaged(random: &mut Random, module: &Module, hints: &Hints) -> (Module, Hints) {
    let (mut module, mut hints) = (module.clone().into_declaration(), hints.clone());
    if !module.costs.is_empty() && random.chance(40) {
        let at = random.0.usize(..module.costs.len());
        module.costs[at].weight += random.pick(&[1, -1]);
    } else if !module.rules.is_empty() {
        let rule = module.rules.swap_remove(random.0.usize(..module.rules.len()));
        let atoms: Vec<Atom> = module.atoms().collect();
        let weaker =
            (!atoms.is_empty() && random.chance(50)).then(|| rule.product(&random.body(&atoms, Class::Nested)));
        module.rules.extend(weaker.clone());
        for step in hints.steps.iter_mut().filter(|step| step.added.contains(&rule)) {
            step.added.retain(|other| *other != rule);
            step.added.extend(weaker.clone());
        }
    }
    for step in &mut hints.steps {
        step.is_strong ^= random.chance(10);
    }
    (Module::new(module).unwrap(), hints)
}

#[test]
fn hints_prove_right_results_and_no_wrong_ones() {
    let (mut hinted, mut proved, mut wrong) = (0, 0, 0);
    for_cases(1500, |random| {
        let case = Case::new(random, 2);
        let costs = random.pick(&[Costs::Keep, Costs::Best]);
        let options = options(random, costs);
        let story = case.story(&options);
        let result = match case.forget(&options) {
            Ok(result) => result,
            Err(ForgetError::Cost { .. }) if costs == Costs::Keep => {
                return assert!(!case.has_determined_costs(&options), "{story}");
            }
            Err(error) => return assert!(is_refusal_of_strong(&error, &options), "{error:?}\n{story}"),
        };
        let (after, story) = (result.system.join(), result_story(&story, &result));
        let mode = result.guarantee.mode();
        let pairing = case.pairing(&case.before, &after);
        assert_eq!(pairing.decide_least(&result.hints, pairing.contexts(mode)), Ok(None), "{story}");
        if !result.has_least_costs && !result.hints.steps.is_empty() {
            hinted += 1;
            proved += usize::from(pairing.is_proved_by(&result.hints, pairing.contexts(mode)));
        }

        let (other, hints) = damaged(random, &after, &result.hints);
        let story = format!("{story}damaged to\n{}", describe([&*other]));
        let pairing = case.pairing(&case.before, &other);
        let contexts = pairing.contexts(mode);
        if pairing.is_proved_by(&hints, contexts) {
            case.assert_keeps(&other, result.guarantee, &story);
            let any_facts = result.guarantee > Guarantee::Modular;
            assert_eq!(prices(&other, 0, any_facts), prices(&case.before, case.removed, any_facts), "{story}");
        }
        let has_answer_sets = pairing.decide(contexts, Question::default()) == Ok(None);
        let is_least = prices(&other, 0, false) == least(&prices(&case.before, case.removed, false));
        let difference = pairing.decide_least(&hints, contexts).unwrap();
        assert_eq!(difference.is_none(), has_answer_sets && is_least, "{story}");
        if let Some(difference) = difference {
            wrong += 1;
            for side in [elp_solve::Side::Left, elp_solve::Side::Right] {
                assert_eq!(pairing.has(side, &difference), side == difference.found.side, "{story}");
            }
        }
    });
    assert!(hinted < 200 || (10 * proved > 9 * hinted && 2 * wrong > hinted), "{proved} of {hinted}, {wrong} wrong");
}
