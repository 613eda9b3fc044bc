//! The two findings that need a look at atoms, and not only at predicates.
//!
//! Several modules may add to one predicate, as long as no atom has rules in two. A cycle of predicates may run through
//! modules, as long as no cycle of atoms does.

use super::cycles::{self, Node};
use super::finding::Finding;
use super::meeting::{Background, Meeting};
use super::occurrences::{Occurrence, heads_of, supports_of};
use super::{Address, Codebase, Module};
use crate::outside::Outside;
use elp_core::{ProblemKind, Role};
use elp_encoding::Predicate;
use elp_graph::PredicateComponents;
use elp_syntax::Selector;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

/// Of the pairs of rules that may derive the same atom, this many are named for one predicate.
const MOST_PAIRS: usize = 3;

/// What a manifest says that a [`Codebase`] does not hold.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// Each predicate that a module lists whole under `shared`, after the module's origin.
    pub shared: IndexSet<(usize, Predicate)>,
    /// The selectors of each predicate of which a module lists single atoms or patterns, after the module's origin.
    pub picked: IndexMap<(usize, Predicate), Vec<(Role, Selector)>>,
    /// Whether the calls are named one by one. Otherwise `query/1` may be that of the incremental mode.
    pub names_parts: bool,
    /// The inputs and the constants.
    pub outside: Outside,
}

impl Codebase {
    fn finding_of(&self, kind: ProblemKind, nodes: &[&Node]) -> Finding {
        let modules: IndexSet<String> = nodes.iter().map(|node| self.modules[node.module].name.clone()).collect();
        let predicates: IndexSet<Predicate> = nodes.iter().map(|node| node.head.predicate.clone()).collect();
        Finding {
            kind,
            is_certain: false,
            modules: modules.into_iter().collect(),
            predicates: predicates.into_iter().collect(),
            citations: nodes.iter().map(|node| self.cite(&self.modules[node.module], node.address)).collect(),
        }
    }

    /// Every head of every rule that can apply.
    fn nodes(&self) -> Vec<Node<'_>> {
        let mut nodes = Vec::new();
        for (module, own) in self.modules.iter().enumerate() {
            let applies = |address: &Address| !elp_core::never_applies(self.statement(*address));
            for address in self.addresses(own).filter(applies) {
                nodes.extend(heads_of(self.statement(address)).into_iter().map(|head| Node { module, address, head }));
            }
        }
        nodes
    }

    /// `givers` has each predicate that several modules output, with those.
    pub(super) fn findings_on_atoms<'a>(
        &'a self,
        givers: &IndexMap<&Predicate, Vec<usize>>,
        declared: &Declarations,
        background: &'a LazyCell<Background<'a>, impl FnOnce() -> Background<'a>>,
    ) -> Vec<Finding> {
        if self.modules.len() < 2 {
            return Vec::new();
        }
        let meeting = LazyCell::new(|| Meeting::new(background));
        let nodes = self.nodes();
        let mut heads: FxHashMap<&Predicate, Vec<&Node>> = FxHashMap::default();
        for node in nodes.iter().filter(|node| givers.contains_key(&node.head.predicate)) {
            heads.entry(&node.head.predicate).or_default().push(node);
        }
        let mut findings = Vec::new();
        for (&predicate, modules) in givers {
            let heads = heads.get(predicate).map_or(&[][..], Vec::as_slice);
            match self.listed_twice(predicate, modules, heads, declared) {
                Some(finding) => findings.push(finding),
                None => findings.extend(self.meeting_heads(heads, &meeting)),
            }
        }
        for tangle in crossing_cycles(nodes) {
            let finding = |cycle: Vec<usize>| {
                self.finding_of(ProblemKind::PositiveCycle, &cycle.iter().map(|&at| &tangle[at]).collect::<Vec<_>>())
            };
            findings.extend(cycles::doubtful(&tangle, &meeting).into_iter().map(finding));
        }
        findings
    }

    /// The finding if a module takes atoms of the predicate for its outputs that it does not derive. It does so with
    /// those that it lists one by one, and with those that it reads unless the predicate is `shared`.
    fn listed_twice(
        &self,
        predicate: &Predicate,
        givers: &[usize],
        heads: &[&Node],
        declared: &Declarations,
    ) -> Option<Finding> {
        let definers: IndexSet<usize> = heads.iter().map(|node| node.module).collect();
        let claims_more = |&&at: &&usize| {
            let module: &Module = &self.modules[at];
            if module.is_program || declared.shared.contains(&(module.origin, predicate.clone())) {
                return false;
            }
            let mut mentions = self.statements(module).flat_map(|statement| statement.mentions());
            let reads = mentions.any(|one| one.usage != elp_encoding::Usage::Defines && one.atom.has(predicate));
            predicate.arity == 0 || module.partial.contains(predicate) || !definers.contains(&at) || reads
        };
        let claimant = *givers.iter().find(claims_more)?;
        let rival = *givers.iter().find(|&&other| other != claimant)?;
        let pair = [claimant.min(rival), claimant.max(rival)].map(|at| &self.modules[at]);
        Some(self.finding(ProblemKind::OutputDefinedTwice, &pair, Some(predicate)))
    }

    /// The pairs of rules in two modules that may derive the same atom, those with the shortest bodies first.
    fn meeting_heads<'a>(&'a self, heads: &[&Node<'a>], meeting: &Meeting<'a>) -> Vec<Finding> {
        let mut heads = heads.to_vec();
        heads.sort_by_key(|node| node.head.statement.body.len());
        let index = meeting.index(&heads.iter().map(|node| &node.head).collect::<Vec<&Occurrence>>());
        let pair_ending_at = |(at, later): (usize, &&Node<'a>)| {
            elp_syntax::cancel::checkpoint();
            let mut earlier =
                meeting.candidates(&index, &later.head).filter(|&other| other < at).map(|other| heads[other]);
            let met =
                earlier.find(|node| node.module != later.module && meeting.is_possible(&node.head, &later.head))?;
            let pair = if met.module < later.module { [met, later] } else { [later, met] };
            Some(self.finding_of(ProblemKind::OutputDefinedTwice, &pair))
        };
        heads.iter().enumerate().filter_map(pair_ending_at).take(MOST_PAIRS).collect()
    }
}

/// The nodes of each positive cycle of predicates whose rules stand in several modules.
fn crossing_cycles(nodes: Vec<Node>) -> Vec<Vec<Node>> {
    let supports: Vec<Vec<Predicate>> = nodes
        .iter()
        .map(|node| supports_of(node.head.statement).into_iter().map(|one| one.predicate).collect())
        .collect();
    let edges = nodes
        .iter()
        .zip(&supports)
        .flat_map(|(node, reads)| reads.iter().map(|read| (read.clone(), node.head.predicate.clone())));
    let components = PredicateComponents::new(edges);
    let mut tangles: IndexMap<usize, Vec<Node>> = IndexMap::new();
    for (node, reads) in nodes.into_iter().zip(supports) {
        let head = &node.head.predicate;
        if let Some(cycle) =
            components.cycle_of(head).filter(|_| reads.iter().any(|read| components.together(read, head)))
        {
            tangles.entry(cycle).or_default().push(node);
        }
    }
    tangles.into_values().filter(|nodes| nodes.iter().any(|node| node.module != nodes[0].module)).collect()
}
