//! The predicates that an instance may have facts for.
//!
//! Most are those that no rule defines. But real projects also give facts for predicates that have rules, and
//! their files betray that in the ways that [`InputKind`] lists.

use super::constants::Constants;
use super::void::{compares_other_names, contradict_each_other, gives_nothing, head_atoms, needs_itself};
use elp_encoding::{Atom, Directive, Literal, Predicate, Statement};
use elp_graph::PredicateComponents;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// How we know that a predicate is an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// The data, a guide, a manifest or the user says so.
    Given,
    /// No rule defines it.
    Undefined,
    /// Its only rules never apply. `p(0) :- #false.` is the old way to write `#defined p/1.`
    Declared,
    /// An `#external` declares it.
    External,
    /// Its rules derive nothing without facts of its own, as with `edge(Y,X) :- edge(X,Y).`
    Unfounded,
    /// It has real rules, and a sign that it may get facts too: a `#defined`, a rule that says nothing, or a
    /// place on a cycle of several predicates that nothing sets off.
    Presumed,
}

/// One way to derive atoms of a predicate.
struct Derivation {
    head: Predicate,
    /// The predicates that must have an atom first.
    needs: IndexSet<Predicate>,
}

/// The inputs: those `given`, and then the others as the statements name them.
pub(super) fn find(
    statements: &[&Statement],
    given: impl IntoIterator<Item = Predicate>,
    constants: &Constants,
) -> IndexMap<Predicate, InputKind> {
    let mut named: IndexSet<Predicate> = IndexSet::new();
    let (mut derivations, mut echoed) = (Vec::new(), Vec::new());
    let (mut external, mut declared, mut defined_directly) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    for statement in statements {
        named.extend(statement.predicates(|_| true));
        external.extend(statement.declares());
        if let Some(Directive::Defined(predicate)) = statement.directive() {
            named.insert(predicate.clone());
            defined_directly.push(predicate);
        }
        for (atom, literals) in head_atoms(statement) {
            let is_void = gives_nothing(statement, atom, &literals);
            let looks_void = contradict_each_other(&literals)
                || literals.iter().any(|literal| compares_other_names(literal, constants));
            if is_void || looks_void {
                declared.extend(atom.predicates());
            }
            if literals.len() == 1 && needs_itself(atom, &literals) {
                echoed.extend(atom.predicates());
            }
            if !is_void {
                let needs = needed_by(&literals);
                derivations.extend(atom.predicates().map(|head| Derivation { head, needs: needs.clone() }));
            }
        }
    }

    let derived: FxHashSet<&Predicate> = derivations.iter().map(|derivation| &derivation.head).collect();
    let mut inputs: IndexMap<Predicate, InputKind> = given.into_iter().map(|one| (one, InputKind::Given)).collect();
    for predicate in &named {
        let kind = match (derived.contains(predicate), external.contains(predicate)) {
            (_, true) => InputKind::External,
            (true, false) => continue,
            (false, false) if declared.contains(predicate) => InputKind::Declared,
            (false, false) => InputKind::Undefined,
        };
        inputs.entry(predicate.clone()).or_insert(kind);
    }
    let defined_directly: FxHashSet<&Predicate> = defined_directly.into_iter().collect();
    let mut presumed: IndexSet<&Predicate> =
        named.iter().filter(|&one| declared.contains(one) || defined_directly.contains(one)).collect();
    presumed.retain(|&one| !inputs.contains_key(one));

    let cycles = unfounded_cycles(&derivations, inputs.keys().chain(presumed.iter().copied()));
    inputs.extend(presumed.into_iter().map(|one| (one.clone(), InputKind::Presumed)));
    for cycle in cycles {
        let kind = if cycle.len() == 1 { InputKind::Unfounded } else { InputKind::Presumed };
        inputs.extend(cycle.into_iter().map(|member| (member.clone(), kind)));
    }
    for predicate in echoed {
        inputs.entry(predicate).or_insert(InputKind::Presumed);
    }
    inputs
}

fn needed_by(literals: &[&Literal]) -> IndexSet<Predicate> {
    let atoms = literals.iter().filter_map(|literal| literal.positive_atom());
    atoms.filter(|atom| atom.pool.len() == 1).flat_map(Atom::predicates).collect()
}

/// The predicates that can have atoms, as far as their names tell.
struct Reach<'a> {
    derivations: &'a [Derivation],
    reached: FxHashSet<&'a Predicate>,
    /// For each derivation, how many of its needs are not reached yet.
    missing: Vec<usize>,
    waiting: FxHashMap<&'a Predicate, Vec<usize>>,
}

impl<'a> Reach<'a> {
    fn new(derivations: &'a [Derivation]) -> Reach<'a> {
        let mut waiting: FxHashMap<&Predicate, Vec<usize>> = FxHashMap::default();
        for (at, derivation) in derivations.iter().enumerate() {
            derivation.needs.iter().for_each(|need| waiting.entry(need).or_default().push(at));
        }
        let missing = derivations.iter().map(|derivation| derivation.needs.len()).collect();
        let mut reach = Reach { derivations, reached: FxHashSet::default(), missing, waiting };
        let unconditional = derivations.iter().filter(|derivation| derivation.needs.is_empty());
        reach.add(unconditional.map(|derivation| &derivation.head).collect());
        reach
    }

    /// Adds the predicates, and all that then follows.
    fn add(&mut self, mut pending: Vec<&'a Predicate>) {
        while let Some(predicate) = pending.pop() {
            if !self.reached.insert(predicate) {
                continue;
            }
            for at in self.waiting.remove(predicate).unwrap_or_default() {
                self.missing[at] -= 1;
                if self.missing[at] == 0 {
                    pending.push(&self.derivations[at].head);
                }
            }
        }
    }
}

/// The cycles of predicates that stay empty whatever facts the `inputs` have. A cycle that only waits for another
/// one is not among them.
fn unfounded_cycles<'a, 'b>(
    derivations: &'a [Derivation],
    inputs: impl Iterator<Item = &'b Predicate>,
) -> Vec<Vec<&'a Predicate>> {
    let inputs: FxHashSet<&Predicate> = inputs.collect();
    let mut reach = Reach::new(derivations);
    let all = derivations.iter().flat_map(|derivation| derivation.needs.iter().chain([&derivation.head]));
    reach.add(all.filter(|predicate| inputs.contains(predicate)).collect());

    let stuck: Vec<&Derivation> = derivations.iter().filter(|one| !reach.reached.contains(&one.head)).collect();
    let edges = stuck.iter().flat_map(|one| one.needs.iter().map(|need| (need.clone(), one.head.clone())));
    let components = PredicateComponents::new(edges);
    let mut cycles: IndexMap<usize, IndexSet<&Predicate>> = IndexMap::new();
    for derivation in stuck {
        if let Some(number) = components.cycle_of(&derivation.head) {
            cycles.entry(number).or_default().insert(&derivation.head);
        }
    }
    // A component has a higher number than those that it needs.
    cycles.sort_keys();
    let mut unfounded = Vec::new();
    for members in cycles.into_values() {
        let empty: Vec<&Predicate> = members.into_iter().filter(|member| !reach.reached.contains(member)).collect();
        reach.add(empty.clone());
        unfounded.extend((!empty.is_empty()).then_some(empty));
    }
    unfounded
}

#[cfg(test)]
mod tests {
    use super::InputKind::*;
    use super::*;
    use elp_encoding::Encoding;

    #[track_caller]
    fn assert_inputs(text: &str, expected: &[(&str, InputKind)]) {
        let encoding = Encoding::parse(text).unwrap();
        let found = crate::Account::new(encoding.statements(), [], []).inputs;
        let found: Vec<(&str, InputKind)> = found.iter().map(|(input, kind)| (input.name.as_str(), *kind)).collect();
        assert_eq!(found, expected, "{text}");
    }

    #[test]
    fn a_rule_that_never_applies_declares_an_input() {
        for rule in ["p(0) :- #false.", "p(0) :- 0 = 1.", "p(1..0).", "{ p(0) : not #true }."] {
            assert_inputs(rule, &[("p", Declared)]);
            assert_inputs(&format!("{rule} p(1)."), &[("p", Presumed)]);
        }
        for body in ["\"a\" = \"b\"", "not 0 < 1", "0 < 1 < 0", "1 {}", "#false : #true", "n != n", "1/0 = 1"] {
            assert_inputs(&format!("p(0) :- {body}."), &[("p", Declared)]);
        }
        assert_inputs("p(X) :- q(X), not q(X).", &[("q", Undefined), ("p", Presumed)]);
        assert_inputs("p(X) :- p(X).", &[("p", Unfounded)]);
        assert_inputs("p(X) :- p(X). p(1).", &[("p", Presumed)]);
        assert_inputs("p(0) :- a = b.", &[("p", Presumed)]);
        assert_inputs("#const a = c. p(0) :- a = b.", &[]);
        assert_inputs("#defined p/1. p(X) :- q(X).", &[("q", Undefined), ("p", Presumed)]);
        assert_inputs("p(1). p(1;2) :- p(1;2).", &[]);
    }

    #[test]
    fn only_the_lowest_cycles_that_nothing_sets_off_are_inputs() {
        let upper = "r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z).";
        assert_inputs(&format!("{upper} e(Y,X) :- e(X,Y)."), &[("e", Unfounded)]);
        assert_inputs(&format!("e(Y,X) :- e(X,Y). {upper}"), &[("e", Unfounded)]);
        assert_inputs("h(X,Y) :- e(X,Y). e(Y,X) :- h(X,Y). o :- h(_,_).", &[("h", Presumed), ("e", Presumed)]);
        assert_inputs("r(X) :- s(X). r(X+1) :- r(X), s(X+1).", &[("s", Undefined)]);
    }
}
