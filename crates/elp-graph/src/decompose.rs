//! The finest decomposition of a module (Gonçalves et al. 2019, Definitions 5 and 6).

use crate::Components;
use elp_syntax::{Atom, AtomTable, Rule};
use petgraph::unionfind::UnionFind;

/// Groups the numbers below `count` so that two which share an atom are in one group.
/// Groups and their members are in ascending order.
pub fn linked(count: usize, atoms: impl IntoIterator<Item = (usize, Atom)>) -> Vec<Vec<usize>> {
    let mut classes: UnionFind<u32> = UnionFind::new(count);
    let mut first = AtomTable::default();
    for (at, atom) in atoms {
        classes.union(at as u32, first.get_or_insert_with(atom, || at as u32));
    }
    let mut group_of: Vec<Option<usize>> = vec![None; count];
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (at, class) in classes.into_labeling().into_iter().enumerate() {
        let group = *group_of[class as usize].get_or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(at);
    }
    groups
}

/// Atoms that must be defined in one module, with their rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unit {
    /// The outputs and hidden atoms.
    pub atoms: Vec<Atom>,
    /// The positions of the rules that define them, and of the constraints on the hidden ones.
    /// A disjunctive rule may be in several units.
    pub rules: Vec<usize>,
}

/// A module's atoms and rules, partitioned.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decomposition {
    /// The components of the positive dependency graph, merged where they share a hidden atom.
    pub units: Vec<Unit>,
    /// The positions of the constraints that mention no hidden atom (Π₀).
    pub constraints: Vec<usize>,
}

impl Decomposition {
    /// Decomposes the module that has these rules and defines these atoms.
    pub fn new(rules: &[&Rule], outputs: &[Atom], hidden: &[Atom]) -> Decomposition {
        let own: Vec<Atom> = elp_syntax::distinct(outputs.iter().chain(hidden).copied());
        let position: AtomTable<u32> = own.iter().enumerate().map(|(at, &atom)| (atom, at as u32)).collect();
        let is_hidden: AtomTable<()> = hidden.iter().copied().collect();
        let first_hidden = |rule: &Rule| rule.atoms().find(|&atom| is_hidden.contains(atom));

        let components = Components::new(
            [],
            crate::positive_edges(rules.iter().copied())
                .filter(|&(body, head)| position.contains(body) && position.contains(head)),
        );
        let cycles = components.loops().flat_map(|atoms| atoms.iter().map(|&atom| (atom, atoms[0])));
        let private = rules.iter().filter_map(|&rule| Some((rule, first_hidden(rule)?))).flat_map(|(rule, anchor)| {
            rule.atoms()
                .filter(|&atom| is_hidden.contains(atom))
                .chain(rule.head().iter().copied())
                .map(move |atom| (atom, anchor))
        });
        let ties = own.iter().map(|&atom| (atom, atom)).chain(cycles).chain(private);
        let groups = linked(own.len(), ties.filter_map(|(atom, anchor)| Some((position.get(atom)? as usize, anchor))));

        let unit = |group: Vec<usize>| Unit { atoms: group.into_iter().map(|at| own[at]).collect(), rules: Vec::new() };
        let mut decomposition =
            Decomposition { units: groups.into_iter().map(unit).collect(), constraints: Vec::new() };
        let units = decomposition.units.iter().enumerate();
        let unit_of: AtomTable<u32> =
            units.flat_map(|(at, unit)| unit.atoms.iter().map(move |&atom| (atom, at as u32))).collect();
        for (at, rule) in rules.iter().enumerate() {
            let mut is_placed = false;
            for unit in rule.head().iter().copied().chain(first_hidden(rule)).filter_map(|atom| unit_of.get(atom)) {
                let placed = &mut decomposition.units[unit as usize].rules;
                if placed.last() != Some(&at) {
                    placed.push(at);
                }
                is_placed = true;
            }
            if !is_placed {
                decomposition.constraints.push(at);
            }
        }
        decomposition
    }
}
