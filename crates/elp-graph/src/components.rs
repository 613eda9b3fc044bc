//! Strongly connected components. The part of a graph that no cycle leads to is peeled off in
//! linear time and little memory, and petgraph's Kosaraju search takes the rest.

use crate::Occurrences;
use elp_syntax::{Atom, AtomTable, Rule};
use petgraph::graph::{DiGraph, NodeIndex};

/// The edges of the positive dependency graph, each from a body atom to a head atom.
pub fn positive_edges<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> impl Iterator<Item = (Atom, Atom)> {
    rules.into_iter().flat_map(|rule| {
        rule.head().iter().flat_map(move |&head| rule.positive_dependencies().map(move |body| (body, head)))
    })
}

/// The strongly connected components of a graph on atoms, sources first.
#[derive(Clone, Debug, Default)]
pub struct Components {
    component: AtomTable<u32>,
    atoms: Vec<Atom>,
    /// Where each component ends in `atoms`, and whether it has a cycle.
    ends: Vec<(u32, bool)>,
}

impl Components {
    /// The components of the positive dependency graph. Atoms on no edge are left out.
    pub fn positive<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Components {
        Components::new([], positive_edges(rules))
    }

    /// The components of the graph with these edges, and these atoms besides theirs.
    pub fn new(atoms: impl IntoIterator<Item = Atom>, edges: impl IntoIterator<Item = (Atom, Atom)>) -> Components {
        let (mut number, mut nodes) = (AtomTable::default(), Vec::new());
        let mut node = |atom: Atom| {
            number.get_or_insert_with(atom, || {
                nodes.push(atom);
                nodes.len() as u32 - 1
            }) as usize
        };
        atoms.into_iter().for_each(|atom| _ = node(atom));
        let successors = Occurrences::new(edges.into_iter().map(|(from, to)| {
            node(from);
            (from, node(to))
        }));
        let mut waiting = vec![0u32; nodes.len()];
        nodes.iter().flat_map(|&atom| successors.of(atom)).for_each(|to| waiting[to] += 1);

        let mut components = Components::default();
        let mut ready: std::collections::VecDeque<usize> = (0..nodes.len()).filter(|&at| waiting[at] == 0).collect();
        while let Some(at) = ready.pop_front() {
            components.push([nodes[at]], false);
            for to in successors.of(nodes[at]) {
                waiting[to] -= 1;
                if waiting[to] == 0 {
                    ready.push_back(to);
                }
            }
        }

        let mut core: DiGraph<Atom, ()> = DiGraph::new();
        let in_core: Vec<NodeIndex> = (0..nodes.len())
            .map(|at| if waiting[at] > 0 { core.add_node(nodes[at]) } else { NodeIndex::end() })
            .collect();
        for from in core.node_indices() {
            successors.of(core[from]).for_each(|to| _ = core.add_edge(from, in_core[to], ()));
        }
        for members in petgraph::algo::kosaraju_scc(&core).into_iter().rev() {
            let is_cyclic = members.len() > 1 || core.contains_edge(members[0], members[0]);
            components.push(members.into_iter().map(|member| core[member]), is_cyclic);
        }
        components
    }

    fn push(&mut self, atoms: impl IntoIterator<Item = Atom>, is_cyclic: bool) {
        let start = self.atoms.len();
        self.atoms.extend(atoms);
        self.atoms[start..].sort_unstable();
        self.component.extend(self.atoms[start..].iter().map(|&atom| (atom, self.ends.len() as u32)));
        self.ends.push((self.atoms.len() as u32, is_cyclic));
    }

    fn members(&self, component: usize) -> (&[Atom], bool) {
        let start = component.checked_sub(1).map_or(0, |before| self.ends[before].0);
        let (end, is_cyclic) = self.ends[component];
        (&self.atoms[start as usize..end as usize], is_cyclic)
    }

    /// Each component's sorted atoms and whether it has a cycle. No edge leads to an earlier one.
    pub fn in_order(&self) -> impl Iterator<Item = (&[Atom], bool)> {
        (0..self.ends.len()).map(|component| self.members(component))
    }

    /// The components that have a cycle.
    pub fn loops(&self) -> impl Iterator<Item = &[Atom]> {
        self.in_order().filter_map(|(atoms, is_cyclic)| is_cyclic.then_some(atoms))
    }

    /// The atom's component, if that has a cycle.
    pub fn loop_of(&self, atom: Atom) -> Option<&[Atom]> {
        let (atoms, is_cyclic) = self.members(self.component.get(atom)? as usize);
        is_cyclic.then_some(atoms)
    }

    /// Whether the atoms are the same, or on one cycle.
    pub fn together(&self, one: Atom, other: Atom) -> bool {
        one == other || self.component.get(one).is_some_and(|component| Some(component) == self.component.get(other))
    }
}
