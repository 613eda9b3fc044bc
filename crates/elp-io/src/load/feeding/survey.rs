//! One grounding of several modules together, of which only the atoms are kept.
//!
//! Each module's predicates get names of their own, and its constants their values, so that hidden
//! predicates and constants of one name stay apart. What a module gives others is derived once more
//! under a third name, which is shown. With module 1 feeding module 2:
//!
//! ```text
//! sold(X) :- in(X).     __view1_sold(X) :- __view1_in(X).
//!                       __gift1_sold(X) :- __view1_in(X).
//!                       #external __view2_sold(X) : __gift1_sold(X).
//! ```
//!
//! No fact passes such a link, so the survey of a circle has every atom that its modules can derive
//! under any values of their inputs. In the survey of the whole system the linked predicates have one
//! name instead, as if clingo were given the files together. It ends where that would.

use super::offers;
use super::order::{self, Link, Member};
use crate::Error;
use crate::decode::Source;
use crate::grounding::{Budget, Bundle, Listing, Shown, rename_atoms};
use crate::load::draft::Draft;
use crate::load::loader::Loader;
use crate::load::outside_atoms::{OutsideAtoms, variables};
use crate::load::steps::{Instance, Schedule};
use elp_core::Role;
use elp_encoding::{Head, Predicate, Usage};
use elp_syntax::{AtomTable, SelectorSet, Symbols, distinct, predicate};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

#[derive(Default)]
pub(super) struct Survey {
    /// The bytes of its aspif.
    pub(super) size: u64,
    /// The atoms that each module may give another.
    gifts: FxHashMap<usize, Vec<String>>,
    /// Of the whole system: each atom that may pass between modules, and whether it is a fact.
    common: FxHashMap<String, bool>,
    /// Of the whole system: the modules, each with a predicate that it has in common with another.
    sharers: FxHashSet<(usize, Predicate)>,
    /// Of the whole system: the modules, each with an atom that it declares with `#external`.
    declared: FxHashSet<(usize, String)>,
}

impl Survey {
    pub(super) fn given_by(&self, module: usize) -> impl Iterator<Item = &str> {
        self.gifts.get(&module).into_iter().flatten().map(String::as_str)
    }

    pub(super) fn declares(&self, module: usize, atom: &str) -> bool {
        self.declared.contains(&(module, atom.to_string()))
    }

    /// The value that an input of the module has in every answer set of the system, if grounding tells.
    pub(super) fn value(&self, module: usize, atom: &str) -> Option<bool> {
        match self.common.get(atom) {
            _ if !self.sharers.contains(&(module, offers::predicate_of(atom))) => None,
            Some(is_fact) => is_fact.then_some(true),
            None => Some(false),
        }
    }
}

/// Whose name for a predicate is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Space {
    View(usize),
    Gift(usize),
    Declared(usize),
    Common,
}

impl Space {
    /// A `-` becomes a part of the name, since no constraint matters here.
    fn name(self, predicate: &str) -> String {
        let predicate = predicate.replace('-', "0");
        match self {
            Space::View(module) => format!("__view{module}_{predicate}"),
            Space::Gift(module) => format!("__gift{module}_{predicate}"),
            Space::Declared(module) => format!("__declared{module}_{predicate}"),
            Space::Common => format!("__common_{predicate}"),
        }
    }
}

struct Writer<'a> {
    members: &'a [Member<'a>],
    links: Vec<Link>,
    /// Whether linked predicates have one name.
    is_whole: bool,
    listing: Listing,
    /// The space and the true name of each name that is shown.
    shown: FxHashMap<String, (Space, String)>,
}

impl<'a> Writer<'a> {
    fn new(members: &'a [Member<'a>], is_whole: bool) -> Writer<'a> {
        let mut listing = Listing::default();
        _ = writeln!(listing, "#show.");
        Writer { members, links: order::links(members), is_whole, listing, shown: FxHashMap::default() }
    }

    fn show(&mut self, space: Space, predicate: &Predicate) {
        let name = space.name(&predicate.name);
        _ = writeln!(self.listing, "#show {name}/{}.", predicate.arity);
        self.shown.insert(name, (space, predicate.name.clone()));
    }

    /// Adds the statements of the member at this position that bear on the atoms.
    fn add(&mut self, position: usize, outside_atoms: &OutsideAtoms, symbols: &Symbols) {
        let Member { at, draft, bundle, .. } = self.members[position];
        let links = || self.links.iter().filter(|link| link.from == position || link.to == position);
        let gifts: IndexSet<Predicate> =
            links().filter(|link| link.from == position).map(|link| link.predicate.clone()).collect();
        let common: IndexSet<Predicate> =
            links().filter(|_| self.is_whole).map(|link| link.predicate.clone()).collect();
        let is_common = |name: &str| common.iter().any(|predicate| predicate.name == name);
        let view = |name: &str| if is_common(name) { Space::Common } else { Space::View(at) }.name(name);

        let schedule =
            draft.pending.as_ref().and_then(|pending| pending.schedule.clone()).unwrap_or_else(Schedule::single);
        for Instance { file, mut statement, .. } in schedule.instances(bundle, &draft.constants.evaluated()) {
            let given = statement.predicates(|usage| matches!(usage, Usage::Defines | Usage::Declares));
            // Constraints count for the size, by which the groundings of the modules are judged.
            if given.is_empty() && !(self.is_whole && statement.head == Head::Constraint) {
                continue;
            }
            let gift = given.iter().any(|predicate| gifts.contains(predicate)).then_some(Space::Gift(at));
            let declared =
                (self.is_whole && matches!(statement.head, Head::External(..))).then_some(Space::Declared(at));
            for space in gift.into_iter().chain(declared) {
                let mut copy = statement.clone();
                rename_atoms(
                    &mut copy,
                    |atom, is_given| if is_given { space.name(&atom.name) } else { view(&atom.name) },
                );
                self.listing.print(file, statement.span, copy);
            }
            rename_atoms(&mut statement, |atom, _| view(&atom.name));
            self.listing.print(file, statement.span, statement);
        }
        self.listing.add_called_scripts(bundle);
        outside_atoms.write(&mut self.listing, symbols, &format!("{at}_"), view);
        gifts.iter().for_each(|predicate| self.show(Space::Gift(at), predicate));
        if self.is_whole {
            bundle.externals.iter().for_each(|predicate| self.show(Space::Declared(at), predicate));
        }
        common.iter().for_each(|predicate| self.show(Space::Common, predicate));
    }

    fn ground(mut self, loader: &mut Loader, budget: Budget) -> Result<Option<Survey>, Error> {
        let mut survey = Survey::default();
        for Link { from, to, predicate } in &self.links {
            let (from, to) = (self.members[*from].at, self.members[*to].at);
            if self.is_whole {
                survey.sharers.insert((to, predicate.clone()));
            } else {
                let [view, gift] = [Space::View(to), Space::Gift(from)].map(|space| space.name(&predicate.name));
                _ = writeln!(self.listing, "#external {view}({0}) : {gift}({0}).", variables(predicate.arity));
            }
        }
        let Some(grounded) = loader.clingo()?.shown_atoms(&self.listing, budget)? else { return Ok(None) };
        survey.size = grounded.size;
        for Shown { name, is_fact } in grounded.result {
            let (listed, arguments) = name.split_at(predicate(&name).0.len());
            match self.shown.get(listed) {
                Some((Space::Gift(module), name)) => {
                    survey.gifts.entry(*module).or_default().push(format!("{name}{arguments}"))
                }
                Some((Space::Declared(module), name)) => {
                    _ = survey.declared.insert((*module, format!("{name}{arguments}")))
                }
                Some((_, name)) => _ = survey.common.insert(format!("{name}{arguments}"), is_fact),
                None => {}
            }
        }
        Ok(Some(survey))
    }
}

/// Surveys modules that feed each other, with what earlier ones have offered them. The answer is `None`
/// past the budget.
pub(super) fn of_circle(
    loader: &mut Loader,
    drafts: &[Draft],
    circle: &[usize],
    settled: &AtomTable<()>,
    budget: Budget,
) -> Result<Option<Survey>, Error> {
    let member = |&at: &usize| {
        Some(Member::new(at, &drafts[at], &drafts[at].pending.as_ref()?.bundle, loader.settings.independent))
    };
    let members: Vec<Member> = circle.iter().filter_map(member).collect();
    let mut writer = Writer::new(&members, false);
    for (position, member) in members.iter().enumerate() {
        let mut outside_atoms = offers::outside_atoms(member.draft, settled, &loader.symbols);
        outside_atoms.open.extend(&member.draft.offered);
        writer.add(position, &outside_atoms, &loader.symbols);
    }
    writer.ground(loader, budget)
}

/// The rules and the externals of a ground module as an encoding.
fn as_bundle(draft: &Draft, symbols: &Symbols) -> Result<Bundle, Error> {
    let mut text = symbols.rules_text(&draft.program.rules);
    for &(atom, _) in &draft.program.externals {
        _ = writeln!(text, "#external {}.", symbols.name(atom));
    }
    Bundle::new(vec![Source::made(&draft.spec.name, text)], &mut |path, _| Source::read(path), &|_| false)
}

/// Surveys all modules together, with only the system's own inputs open.
pub(super) fn of_system(loader: &mut Loader, drafts: &[Draft], settled: &AtomTable<()>) -> Result<Survey, Error> {
    let symbols = &loader.symbols;
    let mut made = FxHashMap::default();
    for (at, draft) in drafts.iter().enumerate().filter(|(_, draft)| draft.pending.is_none()) {
        made.insert(at, as_bundle(draft, symbols)?);
    }
    let mut members = Vec::new();
    for (at, draft) in drafts.iter().enumerate() {
        let bundle = draft.pending.as_ref().map_or_else(|| &made[&at], |pending| &pending.bundle);
        members.push(Member::new(at, draft, bundle, loader.settings.independent));
    }
    let lists: Vec<[SelectorSet; 2]> = drafts
        .iter()
        .map(|draft| [Role::Input, Role::Output].map(|role| SelectorSet::new(draft.selectors(role))))
        .collect();
    let is_output = |name: &str| lists.iter().any(|[inputs, outputs]| outputs.matches(name) && !inputs.matches(name));

    let mut writer = Writer::new(&members, true);
    // An input that a module only mentions reaches the others too, and its predicate needs no rule for that.
    for (to, member) in members.iter().enumerate() {
        for (from, other) in drafts.iter().enumerate().filter(|(from, _)| *from != to) {
            let inputs = other
                .selectors(Role::Input)
                .iter()
                .map(|input| Predicate::new(input.predicate().0, input.predicate().1));
            writer.links.extend(inputs.filter(|input| member.wanted.contains(input)).map(|predicate| Link {
                from,
                to,
                predicate,
            }));
        }
    }
    for (at, draft) in drafts.iter().enumerate() {
        let mut outside_atoms = offers::outside_atoms(draft, settled, symbols);
        if draft.pending.is_none() {
            let [inputs, _] = &lists[at];
            let mentioned = distinct(draft.program.atoms()).into_iter().map(|atom| symbols.name(atom));
            outside_atoms.named.extend(mentioned.filter(|name| inputs.matches(name)).map(str::to_string));
        }
        outside_atoms.named.retain(|name| !is_output(name));
        writer.add(at, &outside_atoms, symbols);
    }
    Ok(writer.ground(loader, Budget::UNLIMITED)?.expect("a grounding without a budget ends or fails"))
}
