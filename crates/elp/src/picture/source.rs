//! Graphs of an encoding's predicates and of its modules, which hold for every instance.

use super::{Edge, Mark, NEGATIVE, Node, Picture};
use crate::words::counted;
use elp_core::ProblemKind;
use elp_encoding::Predicate;
use elp_graph::{PredicateComponents, positive_reads};
use elp_refactor::{Codebase, Finding};
use indexmap::{IndexMap, IndexSet};

/// A list in the box of a module has lines of about this many characters, and at most this many of them.
const LINE_OF_A_LIST: usize = 36;
const LINES_OF_A_LIST: usize = 4;

/// An encoding, ready to be drawn.
pub(crate) struct Subject<'a> {
    codebase: &'a Codebase,
    components: PredicateComponents,
    /// The predicates on a positive cycle that may run across modules.
    offending: IndexSet<Predicate>,
    /// Each predicate, with the last module that has rules for it.
    homes: IndexMap<Predicate, Option<usize>>,
    /// From what a rule reads to what it defines, each with the modules that have it and whether it is positive.
    edges: IndexMap<(Predicate, Predicate), (Vec<usize>, bool)>,
}

/// The predicates after a word, several to a line.
fn flowed(word: &str, predicates: &IndexSet<Predicate>) -> Vec<String> {
    let mut lines = Vec::from_iter((!predicates.is_empty()).then(|| word.to_string()));
    for (at, name) in predicates.iter().map(Predicate::to_string).enumerate() {
        let last = lines.len() - 1;
        if at == 0 || lines[last].len() + name.len() < LINE_OF_A_LIST {
            lines[last] += &format!(" {name}");
        } else if lines.len() < LINES_OF_A_LIST {
            lines.push(name);
        } else {
            lines.push(format!("and {} more", predicates.len() - at));
            break;
        }
    }
    lines
}

impl<'a> Subject<'a> {
    pub(crate) fn new(codebase: &'a Codebase, findings: &[Finding]) -> Subject<'a> {
        let cycles = findings.iter().filter(|finding| finding.kind == ProblemKind::PositiveCycle);
        let offending = cycles.flat_map(|finding| finding.predicates.clone()).collect();
        let mut homes: IndexMap<Predicate, Option<usize>> = IndexMap::new();
        let mut edges: IndexMap<(Predicate, Predicate), (Vec<usize>, bool)> = IndexMap::new();
        for (at, module) in codebase.modules.iter().enumerate() {
            for statement in codebase.statements(module) {
                let (read, positive) = (statement.reads(), positive_reads(statement));
                read.iter()
                    .cloned()
                    .chain(statement.declares())
                    .for_each(|predicate| _ = homes.entry(predicate).or_default());
                for head in statement.defines() {
                    homes.insert(head.clone(), Some(at));
                    for body in &read {
                        let (modules, is_positive) = edges.entry((body.clone(), head.clone())).or_default();
                        modules.extend((modules.last() != Some(&at)).then_some(at));
                        *is_positive |= positive.contains(body);
                    }
                }
            }
        }
        Subject { codebase, components: codebase.positive_components(), offending, homes, edges }
    }

    fn mark(&self, predicate: &Predicate) -> Mark {
        match (self.components.cycle_of(predicate), self.homes.get(predicate).copied().flatten()) {
            (Some(_), _) if self.offending.contains(predicate) => Mark::Offending,
            (Some(_), _) => Mark::Loop,
            (None, Some(_)) => Mark::Plain,
            (None, None) => Mark::Outside,
        }
    }

    /// These predicates, with the edges between them that are wanted. One that is not positive says `not`.
    fn drawn(
        &self,
        predicates: &IndexSet<&Predicate>,
        is_wanted: impl Fn(&Predicate, &Predicate, &[usize]) -> bool,
    ) -> Picture {
        let (mut picture, mut cycles, modules) = (Picture::default(), IndexSet::new(), &self.codebase.modules);
        for &predicate in predicates {
            let place = match self.homes.get(predicate).copied().flatten() {
                Some(home) => (modules.len() > 1).then(|| format!("in {}", modules[home].name)),
                None => Some("input".to_string()),
            };
            let component = self.components.cycle_of(predicate).map(|cycle| cycles.insert_full(cycle).0 + 1);
            let lines = [predicate.to_string()].into_iter().chain(place).collect();
            picture.nodes.push(Node { lines, mark: self.mark(predicate), component });
        }
        for ((body, head), (_, is_positive)) in
            self.edges.iter().filter(|((body, head), (modules, _))| is_wanted(body, head, modules))
        {
            let (Some(from), Some(to)) = (predicates.get_index_of(body), predicates.get_index_of(head)) else {
                continue;
            };
            let is_on_cycle = *is_positive && self.components.together(body, head);
            let lines = if *is_positive { Vec::new() } else { vec![NEGATIVE.to_string()] };
            picture.edges.push(Edge { from, to, lines, mark: if is_on_cycle { self.mark(body) } else { Mark::Plain } });
        }
        picture
    }

    /// All predicates.
    pub(crate) fn predicates(&self) -> Picture {
        self.drawn(&self.homes.keys().collect(), |_, _, _| true)
    }

    /// The centres, what they read and what reads them, each up to `depth` steps away.
    pub(crate) fn around(&self, centres: &IndexSet<Predicate>, depth: usize) -> Picture {
        let reached = |goes_up: bool| {
            let mut steps: IndexMap<&Predicate, usize> = centres.iter().map(|centre| (centre, 0)).collect();
            for step in 1..=depth.min(self.homes.len()) {
                for (body, head) in self.edges.keys() {
                    let (from, to) = if goes_up { (head, body) } else { (body, head) };
                    if steps.get(from) == Some(&(step - 1)) {
                        steps.entry(to).or_insert(step);
                    }
                }
            }
            steps
        };
        let (above, below) = (reached(true), reached(false));
        let goes_on =
            |steps: &IndexMap<&Predicate, usize>, from: &Predicate| steps.get(from).is_some_and(|&step| step < depth);
        let predicates = above.keys().chain(below.keys()).copied().collect();
        let mut picture = self.drawn(&predicates, |body, head, _| goes_on(&above, head) || goes_on(&below, body));
        picture.nodes.iter_mut().take(centres.len()).for_each(|node| node.mark = Mark::Centre);
        picture
    }

    /// The predicates of one module, with its inputs as outsiders.
    pub(crate) fn within(&self, at: usize) -> Picture {
        let module = &self.codebase.modules[at];
        let mentioned = self.codebase.mentioned(module);
        let mut picture = self.drawn(&mentioned.iter().collect(), |_, _, modules| modules.contains(&at));
        for (node, predicate) in picture.nodes.iter_mut().zip(&mentioned) {
            if module.inputs.contains(predicate) {
                (node.mark, node.component) = (Mark::Outside, None);
            } else if node.mark != Mark::Outside {
                node.lines.truncate(1);
                node.lines.extend(module.outputs.contains(predicate).then(|| "output".to_string()));
            }
        }
        picture
    }

    /// The modules, with the predicates that pass between them and to and from the outside.
    pub(crate) fn modules(&self) -> Picture {
        let (codebase, offending) = (self.codebase, &self.offending);
        let names = |predicates: &[&Predicate]| -> Vec<String> { predicates.iter().map(ToString::to_string).collect() };
        let mark = |predicates: &[&Predicate]| {
            if predicates.iter().any(|predicate| offending.contains(*predicate)) {
                Mark::Offending
            } else {
                Mark::Plain
            }
        };
        let mut picture = Picture::default();
        let (mut owners, mut read) = (IndexMap::new(), IndexSet::new());
        for (at, module) in codebase.modules.iter().enumerate() {
            let lines = vec![module.name.clone(), counted(codebase.statements(module).count(), "statement")];
            picture.nodes.push(Node { lines, mark: mark(&Vec::from_iter(&module.outputs)), component: None });
            picture.details.insert(at, [flowed("in:", &module.inputs), flowed("out:", &module.outputs)].concat());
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
}
