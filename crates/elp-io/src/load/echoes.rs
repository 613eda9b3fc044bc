//! The rules with which clingo puts an atom in a head that the text only reads.
//!
//! clingo translates a recursive aggregate or condition that is not monotone by saturation (Alviano, Faber and
//! Gebser 2015). That takes two kinds of rule, here with helpers `x`, `n` and `h`:
//!
//! ```text
//! x ; a :- not n.    beside    x :- not a.
//! a :- h.            beside    h :- a, b.
//! a ; b :- h.        beside    h :- a.  h :- b.
//! ```
//!
//! Such an *echo* only says again what other rules derive. It matters for an atom on the loop, but it does not
//! define an input, and no other module needs a copy of it.

use elp_syntax::{Atom, AtomMap, AtomTable, Rule};

/// The positions of the echoes among the rules, each with the helper that it belongs to.
pub(super) fn find(rules: &[Rule], is_helper: impl Fn(Atom) -> bool) -> Vec<(usize, Atom)> {
    if rules.iter().all(|rule| rule.head().len() < 2 && !is_relay(rule, &is_helper)) {
        return Vec::new();
    }
    let mut deriving: AtomMap<Vec<usize>> = AtomMap::default();
    for (at, rule) in rules.iter().enumerate() {
        for &helper in rule.head().iter().filter(|&&head| is_helper(head)) {
            deriving.entry(helper).or_default().push(at);
        }
    }
    let rules_for = |helper: Atom| deriving.get(&helper).into_iter().flatten().map(|&at| (at, &rules[at]));

    let saturated = |rule: &Rule| {
        let (&[one, other], &[guard]) = (rule.head(), rule.negative_body()) else { return None };
        let is_complement = |&(helper, atom): &(Atom, Atom)| {
            rules_for(helper).any(|(_, rule)| rule.size() == 2 && rule.negative_body() == [atom])
        };
        let pair = [(one, other), (other, one)].into_iter().find(is_complement);
        pair.filter(|_| rule.size() == 3 && is_helper(guard)).map(|(helper, _)| helper)
    };
    let relayed = |rule: &Rule| {
        let &helper = rule.positive_body().first().filter(|_| is_relay(rule, &is_helper))?;
        let is_source = |atom: &Atom| {
            rules_for(helper).any(|(_, rule)| rule.head().len() == 1 && rule.positive_body().contains(atom))
        };
        rule.head().iter().all(is_source).then_some(helper)
    };
    let mut owners: Vec<Option<Atom>> = rules.iter().map(|rule| saturated(rule).or_else(|| relayed(rule))).collect();

    // A helper that can be true without the head, as that of a conditional disjunction can, does derive it.
    let mut relays: Vec<usize> =
        (0..rules.len()).filter(|&at| owners[at].is_some() && !rules[at].positive_body().is_empty()).collect();
    loop {
        let derives = |at: &mut usize| {
            let relay = &rules[*at];
            let is_covered = |source: &Rule| match source.positive_body() {
                [] => !relay.negative_body().is_empty(),
                atoms => atoms.iter().any(|atom| relay.head().contains(atom)),
            };
            let mut sources = rules_for(relay.positive_body()[0]).filter(|&(other, _)| owners[other].is_none());
            sources.any(|(_, source)| source.head().len() > 1 || source.chosen().is_some() || !is_covered(source))
        };
        let genuine: Vec<usize> = relays.extract_if(.., derives).collect();
        if genuine.is_empty() {
            return owners.into_iter().enumerate().filter_map(|(at, helper)| Some((at, helper?))).collect();
        }
        genuine.into_iter().for_each(|at| owners[at] = None);
    }
}

/// Whether the rule derives its head from one helper, and from no other atom.
fn is_relay(rule: &Rule, is_helper: impl Fn(Atom) -> bool) -> bool {
    matches!(*rule.positive_body(), [source] if is_helper(source))
        && !rule.is_constraint()
        && rule.chosen().is_none()
        && rule.aggregates().is_empty()
}

/// Shifts each atom that `may_be_input` out of the heads, if only echoes could derive it.
/// The rules then mean what they did with any of them added as facts.
pub(super) fn shift_inputs(rules: &mut [Rule], is_helper: impl Fn(Atom) -> bool, may_be_input: impl Fn(Atom) -> bool) {
    let echoes = find(rules, &is_helper);
    let echoed = echoes.iter().flat_map(|&(at, _)| rules[at].head()).copied();
    let echoed: Vec<Atom> = echoed.filter(|&atom| !is_helper(atom) && may_be_input(atom)).collect();
    if echoed.is_empty() {
        return;
    }
    let is_echo = |at: usize| echoes.binary_search_by_key(&at, |echo| echo.0).is_ok();
    let mut is_defined = AtomTable::default();
    for rule in (0..rules.len()).filter(|&at| !is_echo(at)).filter_map(|at| rules[at].clone().normalised()) {
        is_defined.extend(rule.head().iter().map(|&head| (head, ())));
    }
    let inputs: AtomTable<()> = echoed.into_iter().filter(|&atom| !is_defined.contains(atom)).collect();
    for (at, _) in echoes {
        rules[at] = rules[at].shifted(|atom| inputs.contains(atom));
    }
}
