//! `#heuristic`, `#project` and `#edge` on their way to and from the formats of numbers.
//!
//! aspif has a statement for each. smodels has none, but `clasp --parse-ext` takes the names `_edge(0,1)`, `_acyc_7_0_1`
//! and `_heuristic(a,sign,1,0)` in its symbol table as directives that hold where their atom is true.

use elp_syntax::{AtomTable, Cost, Directive, Entry, Program, Rule, arguments, entry};
use indexmap::IndexSet;

/// The term that our clingo shows in the place of an `#edge`, since aspif would lose the nodes' names.
pub(crate) const SHOWN_EDGE: &str = "__elp_edge";

/// The edge that a term such as `_edge(0,1)` names.
pub(super) fn edge<'a>(name: &'a str, functor: &str) -> Option<Directive<'a>> {
    name.strip_prefix(functor)?.strip_prefix('(')?;
    match arguments(name).collect::<Vec<&str>>()[..] {
        [from, to] => Some(Directive::Edge { from, to }),
        _ => None,
    }
}

/// A name in an smodels file that is a directive to clasp.
pub(super) enum Spelled<'a> {
    Edge(Directive<'a>),
    /// Its atom is given by name.
    Heuristic {
        target: &'a str,
        bias: i64,
        priority: i64,
        modifier: &'a str,
    },
}

impl<'a> Spelled<'a> {
    pub(super) fn of(name: &'a str) -> Option<Spelled<'a>> {
        if !name.starts_with('_') {
            return None;
        }
        if let Some(numbers) = name.strip_prefix("_acyc_") {
            let [_, from, to] = numbers.split('_').collect::<Vec<&str>>()[..] else { return None };
            let are_numbers = numbers.split('_').all(|number| number.parse::<u32>().is_ok());
            return are_numbers.then_some(Spelled::Edge(Directive::Edge { from, to }));
        }
        if !name.starts_with("_heuristic(") {
            return edge(name, "_edge").map(Spelled::Edge);
        }
        let parts: Vec<&str> = arguments(name).collect();
        let (&[target, modifier, bias], rest) = parts.split_first_chunk()?;
        let bias = i64::from(bias.parse::<i32>().ok()?);
        let priority = match rest {
            [] => bias.abs(),
            [priority] => i64::from(priority.parse::<u16>().ok()?),
            _ => return None,
        };
        Directive::MODIFIERS.contains(&modifier).then_some(Spelled::Heuristic { target, bias, priority, modifier })
    }
}

/// Drops the heuristics on atoms that are facts. A grounder leaves them in, and gives their atoms no name.
pub(super) fn drop_idle_heuristics(program: &mut Program) {
    if entry::heuristics(&program.costs).next().is_none() {
        return;
    }
    let facts = program.rules.iter().filter(|rule| rule.head().len() == 1 && rule.is_unconditional());
    let is_fact: AtomTable<()> = facts.flat_map(Rule::head).copied().collect();
    program.costs.retain(|stored| match stored.entry() {
        Entry::Heuristic(heuristic) => !is_fact.contains(heuristic.atom),
        _ => true,
    });
}

/// Gives the tuples and nodes of one file names that no other file has, since its numbers mean nothing there.
pub(crate) fn tag(costs: &mut [Cost], text: &str) {
    let tuple = elp_syntax::tuple_tag([text]);
    let node = tuple.replacen("cost", "node", 1);
    for cost in entry::costs_mut(costs) {
        cost.terms = format!("{tuple}({})", cost.terms).into();
    }
    entry::rename_nodes(costs, |number| format!("{node}({number})"));
}

/// Numbers the nodes of edges from 0, as they come.
#[derive(Default)]
pub(super) struct Nodes<'a>(IndexSet<&'a str>);

impl<'a> Nodes<'a> {
    pub(super) fn number(&mut self, node: &'a str) -> i64 {
        self.0.insert_full(node).0 as i64
    }
}
