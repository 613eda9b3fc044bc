//! The definitions of the papers, run by brute force. Nothing here calls the code under test,
//! except to read the parts of a rule.

use elp_core::Declaration;
use elp_syntax::{Aggregate, Atom, Literal, Rule, Sign};
use std::collections::{BTreeMap, BTreeSet};

/// A set of atoms: bit i stands for atom i.
pub type Set = u32;
/// A set of such sets.
pub type Sets = BTreeSet<Set>;
/// HT-interpretations ⟨X,Y⟩.
pub type Pairs = BTreeSet<(Set, Set)>;

/// The set of these atoms.
pub fn set<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Set {
    atoms.into_iter().fold(0, |set, atom| set | 1 << atom.index())
}

/// The atoms of a set.
pub fn members(set: Set) -> Vec<Atom> {
    (0..32).filter(|at| set >> at & 1 == 1).map(Atom::from_index).collect()
}

/// The atoms of the rules.
pub fn alphabet(rules: &[Rule]) -> Set {
    set(&rules.iter().flat_map(Rule::atoms).collect::<Vec<Atom>>())
}

/// Every subset, the set itself first.
pub fn subsets(set: Set) -> impl Iterator<Item = Set> + Clone {
    std::iter::successors(Some(set), move |&subset| (subset != 0).then(|| (subset - 1) & set))
}

fn literal(literal: Literal, x: Set, y: Set) -> bool {
    let bit = 1 << literal.atom.index();
    match literal.sign {
        Sign::Positive => x & bit != 0,
        Sign::Negative => y & bit == 0,
        Sign::Double => y & bit != 0,
    }
}

fn aggregate(aggregate: &Aggregate, x: Set, y: Set) -> bool {
    let accepted = |x: Set| {
        let mut sum = 0;
        for element in aggregate.elements() {
            if element.conditions.iter().any(|condition| condition.iter().all(|&part| literal(part, x, y))) {
                sum += element.weight;
            }
        }
        let guard = aggregate.guard();
        guard.lower().unwrap_or(sum) <= sum && sum <= guard.upper().unwrap_or(sum) && !guard.excluded().contains(&sum)
    };
    match aggregate.sign() {
        Sign::Positive => accepted(y) && accepted(x),
        Sign::Negative => !accepted(y),
        Sign::Double => accepted(y),
    }
}

/// Whether the body holds in ⟨X,Y⟩.
pub fn body(rule: &Rule, x: Set, y: Set) -> bool {
    rule.body().all(|part| literal(part, x, y)) && rule.aggregates().iter().all(|part| aggregate(part, x, y))
}

/// Whether ⟨X,Y⟩ is an HT-model.
pub fn is_model(rules: &[Rule], x: Set, y: Set) -> bool {
    rules.iter().all(|rule| [x, y].iter().all(|&world| set(rule.head()) & world != 0 || !body(rule, world, y)))
}

/// The HT-models over an alphabet.
pub fn ht_models(rules: &[Rule], over: Set) -> Pairs {
    subsets(over)
        .filter(|&y| is_model(rules, y, y))
        .flat_map(|y| subsets(y).map(move |x| (x, y)))
        .filter(|&(x, y)| is_model(rules, x, y))
        .collect()
}

/// The models of the reduct that are minimal among those with the same inputs.
pub fn stable_models(rules: &[Rule], inputs: Set) -> Sets {
    let is_stable =
        |&y: &Set| is_model(rules, y, y) && subsets(y & !inputs).skip(1).all(|x| !is_model(rules, x | y & inputs, y));
    subsets(alphabet(rules) | inputs).filter(is_stable).collect()
}

/// The answer sets.
pub fn answer_sets(rules: &[Rule]) -> Sets {
    stable_models(rules, 0)
}

/// The stable models of a module.
pub fn module_models(module: &Declaration) -> Sets {
    stable_models(&module.rules, set(&module.inputs))
}

/// Each set without these atoms.
pub fn without(sets: &Sets, removed: Set) -> Sets {
    sets.iter().map(|set| set & !removed).collect()
}

/// The natural join of the modules' stable models, each without `removed`.
pub fn natural_join<'a>(modules: impl IntoIterator<Item = &'a Declaration>, removed: Set) -> Sets {
    let (mut joined, mut seen) = (Sets::from([0]), 0);
    for module in modules {
        let own = set(module.inputs.iter().chain(&module.outputs).chain(&module.hidden)) & !removed;
        let models = without(&module_models(module), removed);
        joined = joined
            .iter()
            .flat_map(|one| {
                models.iter().filter(move |&other| (one ^ other) & seen & own == 0).map(move |other| one | other)
            })
            .collect();
        seen |= own;
    }
    joined
}

/// Each set of facts within `addable`, with each answer set that it gives, less `removed`.
pub fn under_facts(rules: &[Rule], over: Set, addable: Set, removed: Set) -> Pairs {
    let mut pairs = Pairs::new();
    for y in subsets(over).filter(|&y| is_model(rules, y, y)) {
        let smaller: Vec<Set> = subsets(y).skip(1).filter(|&x| is_model(rules, x, y)).collect();
        pairs.extend(
            subsets(y & addable & !removed)
                .filter(|facts| smaller.iter().all(|x| facts & !x != 0))
                .map(|facts| (facts, y & !removed)),
        );
    }
    pairs
}

/// For each Y, the sets R^{Y,A} of Berthold (2022, section 2).
pub fn supports(rules: &[Rule], over: Set, removed: Set) -> BTreeMap<Set, Vec<Sets>> {
    let mut all: BTreeMap<Set, Vec<Sets>> = BTreeMap::new();
    for y in subsets(over).filter(|&y| is_model(rules, y, y)) {
        if subsets(y & removed).skip(1).all(|a| !is_model(rules, y & !removed | a, y)) {
            all.entry(y & !removed)
                .or_default()
                .push(subsets(y).filter(|&x| is_model(rules, x, y)).map(|x| x & !removed).collect());
        }
    }
    all
}

/// The sets that have no proper subset among them.
pub fn minimal(family: &[Sets]) -> BTreeSet<Sets> {
    family.iter().filter(|&one| family.iter().all(|other| other == one || !other.is_subset(one))).cloned().collect()
}

/// For each Y, the least supports. Two programs are strongly equivalent but for `removed` exactly
/// if these agree (Aguado et al. 2017, Theorem 1).
pub fn views(rules: &[Rule], over: Set, removed: Set) -> BTreeMap<Set, BTreeSet<Sets>> {
    supports(rules, over, removed).into_iter().map(|(y, family)| (y, minimal(&family))).collect()
}

/// Whether the criterion Ω holds.
pub fn omega(rules: &[Rule], over: Set, removed: Set) -> bool {
    views(rules, over, removed).values().any(|least| least.len() > 1)
}

/// The HT-models that an operator must give, if it makes one support of each Y's by `combine`.
pub fn combined(rules: &[Rule], over: Set, removed: Set, combine: impl Fn(&[Sets]) -> Sets) -> Pairs {
    supports(rules, over, removed)
        .into_iter()
        .flat_map(|(y, family)| combine(&family).into_iter().map(move |x| (x, y)))
        .collect()
}

/// The union of supports, for F_R.
pub fn union(family: &[Sets]) -> Sets {
    family.iter().flatten().copied().collect()
}

/// The intersection of supports, for F_SP.
pub fn intersection(family: &[Sets]) -> Sets {
    family[0].iter().copied().filter(|x| family.iter().all(|support| support.contains(x))).collect()
}

/// The HT-models of F_UP (Gonçalves et al. 2019, Definition 2).
pub fn uniform_persistence(rules: &[Rule], over: Set, removed: Set) -> Pairs {
    let mut pairs = Pairs::new();
    for y in supports(rules, over, removed).into_keys() {
        let mut intersections = Sets::from([y]);
        for total in subsets(removed & over).map(|a| y | a).filter(|&total| is_model(rules, total, total)) {
            let non_total: Sets = subsets(total).skip(1).filter(|&x| is_model(rules, x, total)).collect();
            intersections =
                intersections.iter().flat_map(|one| non_total.iter().map(move |other| one & other)).collect();
        }
        pairs.extend(intersections.into_iter().chain([y]).map(|x| (x, y)));
    }
    pairs
}

/// The true and the undefined atoms of the well-founded model, by the alternating fixpoint.
pub fn well_founded(rules: &[Rule]) -> (Set, Set) {
    // `not` is read in `opposite` and `not not` in `same`, both from the round before.
    let least = |opposite: Set, same: Set| {
        let fires = |rule: &&Rule, derived: Set| {
            set(rule.positive_body()) & !derived == 0
                && set(rule.negative_body()) & opposite == 0
                && set(rule.double_body()) & !same == 0
        };
        (0..32).fold(0, |derived, _| {
            rules.iter().filter(|rule| fires(rule, derived)).fold(derived, |derived, rule| derived | set(rule.head()))
        })
    };
    let (mut certain, mut possible) = (0, Set::MAX);
    loop {
        let next = (least(possible, certain), least(certain, possible));
        if next == (certain, possible) {
            return (certain, possible & !certain);
        }
        (certain, possible) = next;
    }
}

/// Whether the rules meet Berthold's Definition 2.
pub fn is_normal_form(rules: &[Rule]) -> bool {
    let parts = |rule: &Rule| [rule.head(), rule.positive_body(), rule.negative_body(), rule.double_body()].map(set);
    let subsumes = |s: &Rule, r: &Rule| {
        let ([hs, ps, ns, ds], [hr, pr, nr, dr]) = (parts(s), parts(r));
        let within = hs & !(hr | nr) == 0 && (ps | ds) & !(pr | dr) == 0 && ns & !nr == 0;
        within
            && (ps & dr == 0 || hs & hr == 0)
            && s.aggregates().iter().all(|aggregate| r.aggregates().contains(aggregate))
    };
    rules.iter().all(|rule| {
        let [head, positive, negative, double] = parts(rule);
        head & (positive | negative) == 0
            && positive & (negative | double) == 0
            && negative & double == 0
            && rules.iter().all(|other| !subsumes(other, rule) || subsumes(rule, other))
    })
}
