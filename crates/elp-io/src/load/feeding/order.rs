//! Which modules may feed which, told by their predicates before any is grounded.

use crate::grounding::Bundle;
use crate::load::draft::Draft;
use elp_core::Role;
use elp_encoding::Predicate;
use elp_graph::Components;
use elp_syntax::Atom;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// A module with its encoding.
pub(super) struct Member<'a> {
    /// Its position among all modules.
    pub(super) at: usize,
    pub(super) draft: &'a Draft,
    pub(super) bundle: &'a Bundle,
    /// The predicates that it needs the others' atoms of. What it reads is among them even if it is not
    /// listed, so that `check` reports the missing declaration.
    pub(super) wanted: IndexSet<Predicate>,
}

/// One member may give another atoms of a predicate. They are positions among the members.
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) predicate: Predicate,
}

/// Whether the module has atoms of the predicate without any other module.
pub(super) fn has_own_source(draft: &Draft, bundle: &Bundle, predicate: &Predicate) -> bool {
    draft.data.has_predicate((&predicate.name, predicate.arity)) || bundle.gives(predicate)
}

impl<'a> Member<'a> {
    pub(super) fn new(at: usize, draft: &'a Draft, bundle: &'a Bundle, is_independent: bool) -> Member<'a> {
        let mut wanted = IndexSet::new();
        for (name, arity) in draft.selectors(Role::Input).iter().map(|selector| selector.predicate()) {
            wanted.insert(Predicate::new(name, arity));
        }
        for read in &bundle.reads {
            if !is_independent || draft.spec.lists.is_some() && !has_own_source(draft, bundle, read) {
                wanted.insert(read.clone());
            }
        }
        Member { at, draft, bundle, wanted }
    }

    /// Whether other modules may see some atom of the predicate.
    fn may_show(&self, predicate: &Predicate) -> bool {
        let mut visible = [Role::Input, Role::Output].into_iter().flat_map(|role| self.draft.selectors(role));
        let is_listed = visible.any(|selector| selector.predicate() == (&predicate.name, predicate.arity));
        let shows_unnamed = || {
            let show = self.draft.show();
            !show.hides_rest || !show.atoms.is_empty() || self.bundle.shows_terms()
        };
        is_listed || self.draft.spec.lists.is_none() && (self.bundle.externals.contains(predicate) || shows_unnamed())
    }
}

/// Atoms that a module hides reach another only if that has no source of its own, to be reported.
pub(super) fn links(members: &[Member]) -> Vec<Link> {
    let mut givers: FxHashMap<&Predicate, Vec<usize>> = FxHashMap::default();
    for (from, member) in members.iter().enumerate() {
        for predicate in member.bundle.defines.union(&member.bundle.externals) {
            givers.entry(predicate).or_default().push(from);
        }
    }
    let mut links = Vec::new();
    for (to, member) in members.iter().enumerate() {
        // The helpers of two ground programs have only their names in common.
        for predicate in member.wanted.iter().filter(|wanted| wanted.name != "__aux") {
            let has_source = has_own_source(member.draft, member.bundle, predicate);
            for &from in givers.get(predicate).into_iter().flatten() {
                if from != to && (!has_source || members[from].may_show(predicate)) {
                    links.push(Link { from, to, predicate: predicate.clone() });
                }
            }
        }
    }
    links
}

/// The modules in groups that feed each other, and the groups in levels that earlier ones feed.
pub(super) fn levels(members: &[Member]) -> Vec<Vec<Vec<usize>>> {
    let links = links(members);
    let edges = links.iter().map(|link| (Atom::from_index(link.from), Atom::from_index(link.to)));
    let components = Components::new((0..members.len()).map(Atom::from_index), edges);
    let mut feeders = vec![Vec::new(); members.len()];
    for link in &links {
        feeders[link.to].push(link.from);
    }
    let mut levels: Vec<Vec<Vec<usize>>> = Vec::new();
    let mut level_of: Vec<Option<usize>> = vec![None; members.len()];
    for (group, _) in components.in_order() {
        let earlier = group.iter().flat_map(|member| &feeders[member.index()]).filter_map(|&feeder| level_of[feeder]);
        let level = earlier.max().map_or(0, |last| last + 1);
        group.iter().for_each(|member| level_of[member.index()] = Some(level));
        levels.resize(levels.len().max(level + 1), Vec::new());
        levels[level].push(group.iter().map(|member| members[member.index()].at).collect());
    }
    levels
}
