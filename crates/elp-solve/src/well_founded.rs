//! The well-founded model (Van Gelder, Ross and Schlipf 1991).
//!
//! Truth values spread along the rules with counters, and only components with a positive cycle
//! are searched for unfounded sets, in order of dependency. A stratified program takes linear time.
//! `not not c` has the truth value of `c` and is no positive dependency.

use elp_graph::{Components, Occurrences};
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, Sign, distinct};

/// A three-valued model. The atoms in neither list are false.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WellFounded {
    /// The true atoms, sorted.
    pub true_atoms: Vec<Atom>,
    /// The undefined atoms, sorted.
    pub undefined: Vec<Atom>,
}

impl WellFounded {
    /// The atoms whose values differ in the two models, sorted.
    pub fn differences(&self, other: &WellFounded) -> Vec<Atom> {
        let pairs = [(&self.true_atoms, &other.true_atoms), (&self.undefined, &other.undefined)];
        let both_ways = pairs.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
        distinct(
            both_ways.flat_map(|(one, other)| one.iter().copied().filter(|atom| other.binary_search(atom).is_err())),
        )
    }
}

struct State<'a> {
    rules: Vec<&'a Rule>,
    heads: Occurrences,
    /// For each atom, the rules that its truth helps, and those that it blocks.
    helps: Occurrences,
    blocks: Occurrences,
    value: AtomTable<bool>,
    /// For each rule, how many body atoms are not yet as it needs them. `None` once one is against it.
    waiting: Vec<Option<usize>>,
    /// For each atom, how many of its rules can still fire.
    alive: AtomTable<usize>,
}

/// The well-founded model, or the first rule with a disjunction or an aggregate.
/// Constraints derive nothing and so play no part.
pub fn well_founded(rules: &[Rule]) -> Result<WellFounded, &Rule> {
    let rules: Vec<&Rule> = rules.iter().filter(|rule| !rule.is_constraint()).collect();
    if let Some(rule) = rules.iter().find(|rule| rule.head().len() > 1 || !rule.aggregates().is_empty()) {
        return Err(rule);
    }
    let wanted = |rule: &Rule, value: bool| {
        distinct(rule.body().filter(|literal| (literal.sign != Sign::Negative) == value).map(|literal| literal.atom))
    };
    let atoms = elp_syntax::atoms_of(rules.iter().copied());
    let heads = Occurrences::in_heads(rules.iter().copied());
    let mut state = State {
        helps: Occurrences::in_rules(rules.iter().copied(), |rule| wanted(rule, true)),
        blocks: Occurrences::in_rules(rules.iter().copied(), |rule| wanted(rule, false)),
        value: AtomTable::default(),
        waiting: rules.iter().map(|rule| Some(wanted(rule, true).len() + rule.negative_body().len())).collect(),
        alive: atoms.iter().map(|&atom| (atom, heads.of(atom).len())).collect(),
        heads,
        rules,
    };
    let facts = state.rules.iter().filter(|rule| rule.is_unconditional()).map(|rule| (rule.head()[0], true));
    state.assign(
        facts.chain(atoms.iter().filter(|&&atom| state.heads.of(atom).len() == 0).map(|&atom| (atom, false))).collect(),
    );

    let edges = state.rules.iter().flat_map(|rule| rule.body_atoms().map(|body| (body, rule.head()[0])));
    for members in Components::new([], edges).loops() {
        loop {
            let unfounded = state.unfounded(members);
            if unfounded.is_empty() {
                break;
            }
            state.assign(unfounded.into_iter().map(|atom| (atom, false)).collect());
        }
    }
    let with = |value: Option<bool>| atoms.iter().copied().filter(|&atom| state.value.get(atom) == value).collect();
    Ok(WellFounded { true_atoms: with(Some(true)), undefined: with(None) })
}

impl State<'_> {
    fn assign(&mut self, mut pending: Vec<(Atom, bool)>) {
        while let Some((atom, value)) = pending.pop() {
            if self.value.contains(atom) {
                continue;
            }
            self.value.insert(atom, value);
            let (helped, blocked) = if value { (&self.helps, &self.blocks) } else { (&self.blocks, &self.helps) };
            for at in blocked.of(atom).filter(|&at| self.waiting[at].take().is_some()) {
                let head = self.rules[at].head()[0];
                let alive = self.alive.get(head).unwrap_or(1) - 1;
                self.alive.insert(head, alive);
                pending.extend((alive == 0).then_some((head, false)));
            }
            for at in helped.of(atom) {
                self.waiting[at] = self.waiting[at].map(|count| count - 1);
                pending.extend((self.waiting[at] == Some(0)).then_some((self.rules[at].head()[0], true)));
            }
        }
    }

    /// The greatest unfounded set among the undefined ones of `members`.
    fn unfounded(&self, members: &[Atom]) -> AtomSet {
        let mut unfounded: AtomSet = members.iter().copied().filter(|&atom| !self.value.contains(atom)).collect();
        let rules: Vec<&Rule> = unfounded
            .iter()
            .flat_map(|&atom| self.heads.of(atom))
            .filter(|&at| self.waiting[at].is_some())
            .map(|at| self.rules[at])
            .collect();
        let readers = Occurrences::in_rules(rules.iter().copied(), |rule| rule.positive_body().iter().copied());
        let mut missing: Vec<usize> = rules
            .iter()
            .map(|rule| rule.positive_body().iter().filter(|atom| unfounded.contains(atom)).count())
            .collect();
        let mut ready: Vec<usize> = (0..rules.len()).filter(|&at| missing[at] == 0).collect();
        while let Some(at) = ready.pop() {
            let head = rules[at].head()[0];
            if unfounded.remove(&head) {
                for reader in readers.of(head) {
                    missing[reader] -= 1;
                    ready.extend((missing[reader] == 0).then_some(reader));
                }
            }
        }
        unfounded
    }
}
