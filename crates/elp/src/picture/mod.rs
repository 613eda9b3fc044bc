//! Graphs of a system, as nodes and edges that any of the formats can draw.

mod formats;
mod layout;
pub(crate) mod source;
mod svg;

pub(crate) use formats::xml_escaped;

use crate::names::Names;
use elp_core::Declaration;
use elp_graph::{Components, positive_edges};
use elp_syntax::{Atom, AtomSet, AtomTable, predicate};
use indexmap::IndexMap;

/// The label of an edge that is not positive. Among many edges, only a dashed line tells whose label it is.
const NEGATIVE: &str = "not";

/// What a node or an edge stands out for. A later one hides an earlier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    #[default]
    Plain,
    /// It is outside all modules: an input or an output of the system.
    Outside,
    /// It is what the picture was asked for.
    Centre,
    /// It is on a positive loop within one module.
    Loop,
    /// It is on a positive cycle across modules.
    Offending,
}

#[derive(Clone, Debug)]
struct Node {
    lines: Vec<String>,
    mark: Mark,
    /// The number of its component, if that has a cycle.
    component: Option<usize>,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    to: usize,
    lines: Vec<String>,
    mark: Mark,
}

/// A graph. In JSON it has `nodes`, each with `label`, `mark` and `component`, and `edges`, each with `from`,
/// `to`, `label` and `mark`.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// For some nodes, more lines that a finished drawing has in their box. They make the labels of edges needless.
    details: IndexMap<usize, Vec<String>>,
}

/// Who defines each atom, and the positive cycles.
struct Structure {
    owner: AtomTable<usize>,
    components: Components,
    /// The atoms on a cycle across modules.
    offending: AtomSet,
}

impl Structure {
    fn new(modules: &[&Declaration]) -> Structure {
        let owner: AtomTable<usize> = modules
            .iter()
            .enumerate()
            .rev()
            .flat_map(|(at, module)| module.own_atoms().map(move |atom| (atom, at)))
            .collect();
        let components = Components::new(
            [],
            positive_edges(modules.iter().flat_map(|module| &module.rules)).filter(|&(_, head)| owner.contains(head)),
        );
        let offending = components
            .loops()
            .filter(|atoms| atoms.iter().any(|&atom| owner.get(atom) != owner.get(atoms[0])))
            .flatten()
            .copied()
            .collect();
        Structure { owner, components, offending }
    }

    fn mark(&self, atom: Atom) -> Mark {
        match () {
            () if self.offending.contains(&atom) => Mark::Offending,
            () if self.components.loop_of(atom).is_some() => Mark::Loop,
            () if self.owner.contains(atom) => Mark::Plain,
            () => Mark::Outside,
        }
    }

    fn edge_mark(&self, (body, head): (Atom, Atom)) -> Mark {
        if self.components.together(body, head) { self.mark(body) } else { Mark::Plain }
    }
}

/// The modules, with the atoms that pass between them and to and from the outside.
pub(crate) fn modules(names: &Names, modules: &[&Declaration]) -> Picture {
    let structure = Structure::new(modules);
    let is_read: AtomTable<()> = modules.iter().flat_map(|module| &module.inputs).copied().collect();
    let mut picture = Picture::default();
    for module in modules {
        let mark = module.own_atoms().map(|atom| structure.mark(atom)).max().unwrap_or_default();
        picture.nodes.push(Node {
            lines: vec![module.name.clone(), crate::words::counted(module.rules.len(), "rule")],
            mark,
            component: None,
        });
    }
    for (at, module) in modules.iter().enumerate() {
        let on_cycle: AtomSet = positive_edges(&module.rules)
            .filter(|&edge| structure.edge_mark(edge) == Mark::Offending)
            .map(|edge| edge.0)
            .collect();
        let mut by_source: IndexMap<Option<usize>, Vec<Atom>> = IndexMap::new();
        module.inputs.iter().for_each(|&atom| by_source.entry(structure.owner.get(atom)).or_default().push(atom));
        let unread: Vec<Atom> = module.outputs.iter().copied().filter(|&atom| !is_read.contains(atom)).collect();
        let mut outside = |atoms: &[Atom]| {
            picture.nodes.push(Node { lines: names.atoms(atoms).outline(), mark: Mark::Outside, component: None });
            picture.nodes.len() - 1
        };
        for (source, atoms) in by_source {
            let mark = if atoms.iter().any(|atom| on_cycle.contains(atom)) { Mark::Offending } else { Mark::Plain };
            picture.edges.push(match source {
                Some(from) => Edge { from, to: at, lines: names.atoms(atoms).outline(), mark },
                None => Edge { from: outside(&atoms), to: at, lines: Vec::new(), mark: Mark::Outside },
            });
        }
        picture.edges.extend((!unread.is_empty()).then(|| Edge {
            from: at,
            to: outside(&unread),
            lines: Vec::new(),
            mark: Mark::Outside,
        }));
    }
    picture
}

/// The positive dependency graph, with edges from bodies to heads. By predicate, a loop is marked
/// only if there is one among the atoms.
pub(crate) fn dependencies(names: &Names, modules: &[&Declaration], by_atom: bool) -> Picture {
    let structure = Structure::new(modules);
    let mut nodes: IndexMap<(String, Option<usize>), Node> = IndexMap::new();
    let mut node_of = AtomTable::default();
    for atom in elp_syntax::distinct(modules.iter().flat_map(|module| module.atoms())) {
        let (label, owner) = (names.label(atom), structure.owner.get(atom));
        let name = match predicate(label) {
            (name, arity) if !by_atom && arity > 0 => format!("{name}/{arity}"),
            _ => label.to_string(),
        };
        let home = owner
            .map_or(Some("input".to_string()), |at| (modules.len() > 1).then(|| format!("in {}", modules[at].name)));
        let entry = nodes.entry((name.clone(), owner));
        node_of.insert(atom, entry.index());
        let node = entry.or_insert(Node {
            lines: [name].into_iter().chain(home).collect(),
            mark: Mark::Plain,
            component: None,
        });
        node.mark = node.mark.max(structure.mark(atom));
    }
    let mut edges: IndexMap<(usize, usize), Mark> = IndexMap::new();
    for edge in positive_edges(modules.iter().flat_map(|module| &module.rules)) {
        let Some(ends) = node_of.get(edge.0).zip(node_of.get(edge.1)) else { continue };
        let mark = edges.entry(ends).or_default();
        *mark = structure.edge_mark(edge).max(*mark);
    }
    let cyclic = edges
        .iter()
        .filter(|(_, mark)| **mark >= Mark::Loop)
        .map(|(&(from, to), _)| (Atom::from_index(from), Atom::from_index(to)));
    for (number, members) in Components::new([], cyclic).loops().enumerate() {
        members.iter().for_each(|member| nodes[member.index()].component = Some(number + 1));
    }
    let edges = edges.into_iter().map(|((from, to), mark)| Edge { from, to, lines: Vec::new(), mark }).collect();
    Picture { nodes: nodes.into_values().collect(), edges, ..Picture::default() }
}
