//! Graphs of an encoding's predicates and of its modules, which hold for every instance.

use super::{Edge, Mark, NEGATIVE, Node, Picture};
use crate::words::counted;
use elp_encoding::Predicate;
use elp_graph::positive_reads;
use elp_refactor::Codebase;
use indexmap::{IndexMap, IndexSet};

/// The predicates on a positive cycle that runs across modules.
fn offending(codebase: &Codebase) -> IndexSet<Predicate> {
    let cycles = codebase.check().into_iter().filter(|finding| finding.kind == elp_core::ProblemKind::PositiveCycle);
    cycles.flat_map(|finding| finding.predicates).collect()
}

/// An edge leads from what a rule reads to what it defines. One that is not positive says `not`.
pub(crate) fn predicates(codebase: &Codebase) -> Picture {
    let (components, offending) = (codebase.positive_components(), offending(codebase));
    let mut homes: IndexMap<Predicate, Option<&str>> = IndexMap::new();
    let mut edges: IndexMap<(Predicate, Predicate), bool> = IndexMap::new();
    for module in &codebase.modules {
        for statement in codebase.statements(module) {
            let (read, positive) = (statement.reads(), positive_reads(statement));
            read.iter()
                .cloned()
                .chain(statement.declares())
                .for_each(|predicate| _ = homes.entry(predicate).or_default());
            for head in statement.defines() {
                homes.insert(head.clone(), Some(&module.name));
                read.iter().for_each(|body| {
                    *edges.entry((body.clone(), head.clone())).or_default() |= positive.contains(body)
                });
            }
        }
    }
    let mark = |predicate: &Predicate| match (components.cycle_of(predicate), homes[predicate]) {
        (Some(_), _) if offending.contains(predicate) => Mark::Offending,
        (Some(_), _) => Mark::Loop,
        (None, Some(_)) => Mark::Plain,
        (None, None) => Mark::Outside,
    };
    let mut picture = Picture::default();
    let mut cycles = IndexSet::new();
    for (predicate, home) in &homes {
        let place =
            home.map_or(Some("input".to_string()), |name| (codebase.modules.len() > 1).then(|| format!("in {name}")));
        let component = components.cycle_of(predicate).map(|cycle| cycles.insert_full(cycle).0 + 1);
        picture.nodes.push(Node {
            lines: [predicate.to_string()].into_iter().chain(place).collect(),
            mark: mark(predicate),
            component,
        });
    }
    for ((body, head), is_positive) in edges {
        let (Some(from), Some(to)) = (homes.get_index_of(&body), homes.get_index_of(&head)) else { continue };
        let is_on_cycle = is_positive && components.together(&body, &head);
        let lines = if is_positive { Vec::new() } else { vec![NEGATIVE.to_string()] };
        picture.edges.push(Edge { from, to, lines, mark: if is_on_cycle { mark(&body) } else { Mark::Plain } });
    }
    picture
}

/// The modules, with the predicates that pass between them and to and from the outside.
pub(crate) fn modules(codebase: &Codebase) -> Picture {
    let offending = offending(codebase);
    let names = |predicates: &[&Predicate]| -> Vec<String> { predicates.iter().map(ToString::to_string).collect() };
    let mark = |predicates: &[&Predicate]| {
        if predicates.iter().any(|predicate| offending.contains(*predicate)) { Mark::Offending } else { Mark::Plain }
    };
    let mut picture = Picture::default();
    let (mut owners, mut read) = (IndexMap::new(), IndexSet::new());
    for (at, module) in codebase.modules.iter().enumerate() {
        let lines = vec![module.name.clone(), counted(codebase.statements(module).count(), "statement")];
        picture.nodes.push(Node { lines, mark: mark(&Vec::from_iter(&module.outputs)), component: None });
        owners.extend(module.outputs.iter().map(|output| (output, at)));
        read.extend(&module.inputs);
    }
    for (at, module) in codebase.modules.iter().enumerate() {
        let mut outside = |predicates: &[&Predicate]| {
            picture.nodes.push(Node { lines: names(predicates), mark: Mark::Outside, component: None });
            picture.nodes.len() - 1
        };
        let mut by_source: IndexMap<Option<usize>, Vec<&Predicate>> = IndexMap::new();
        module.inputs.iter().for_each(|input| by_source.entry(owners.get(input).copied()).or_default().push(input));
        for (source, predicates) in by_source {
            picture.edges.push(match source {
                Some(from) => Edge { from, to: at, lines: names(&predicates), mark: mark(&predicates) },
                None => Edge { from: outside(&predicates), to: at, lines: Vec::new(), mark: Mark::Outside },
            });
        }
        let unread: Vec<&Predicate> = module.outputs.iter().filter(|output| !read.contains(output)).collect();
        if !unread.is_empty() {
            picture.edges.push(Edge { from: at, to: outside(&unread), lines: Vec::new(), mark: Mark::Outside });
        }
    }
    picture
}
