//! Cutting modules into smaller ones, each with a file of its own.
//!
//! No statement changes. `groups` says which rules go together, and `placing` finds a place for the other statements.
//! `cutting` makes the texts, and `interfaces` the lists and the names.

mod cutting;
mod groups;
mod interfaces;
mod outline;
mod placing;

use crate::change::Change;
use crate::codebase::{Codebase, Module, Move, derives};
use elp_encoding::Predicate;
use groups::Group;
use indexmap::IndexSet;
use interfaces::Names;
use outline::Outline;

/// The name of the file with the scripts and the theories that several modules need.
const COMMON: &str = "common";

/// What a split must respect.
#[derive(Default)]
pub struct Bounds {
    /// The names that no new file may have, without their ending.
    pub taken: Vec<String>,
    /// The origins of the modules that must stay as they are.
    pub whole: IndexSet<usize>,
    /// Whether the one module is plain files, which become a few modules and not the finest.
    pub is_monolith: bool,
}

/// Why the selected predicates cannot have a module of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unsplittable {
    /// No rule defines this one.
    Undefined(Predicate),
    /// These two modules have rules for them.
    SeveralModules([String; 2]),
    /// This module must stay as it is.
    Whole(String),
    /// They are all that this module has.
    NothingLeft(String),
}

/// Gives a program the lists that a manifest would. All that it reads and has no rules for is an input. What it derives
/// is an output unless it is `hidden`, and is shared with the instance if that has facts for it too.
pub fn list_interface(
    codebase: &mut Codebase,
    at: usize,
    hidden: &IndexSet<Predicate>,
    of_instance: &IndexSet<Predicate>,
) {
    let module = &codebase.modules[at];
    let derived: IndexSet<Predicate> = codebase.statements(module).flat_map(derives).collect();
    let inputs = &codebase.mentioned(module) - &derived;
    let partial = &derived & of_instance;
    let outputs = derived.into_iter().filter(|own| !hidden.contains(own) || partial.contains(own)).collect();
    codebase.modules[at] = Module { inputs, outputs, partial, is_program: false, ..module.clone() };
}

/// Cuts each module that can be cut. Its files give way to new ones.
pub fn split(codebase: &Codebase, bounds: &Bounds) -> Change {
    let mut plans = Vec::new();
    for module in &codebase.modules {
        let outline = (!bounds.whole.contains(&module.origin)).then(|| Outline::new(codebase, module));
        let with_groups = outline.map(|outline| {
            let groups: Vec<Group> =
                if bounds.is_monolith { groups::recognisable(&outline) } else { groups::finest(&outline) };
            (outline, groups)
        });
        plans.push(with_groups.filter(|(_, groups)| groups.len() > 1 || bounds.is_monolith));
    }
    let is_cut = |at: usize| plans[at].is_some();
    let staying = codebase.modules.iter().enumerate().filter(|(at, _)| !is_cut(*at)).map(|(_, module)| &module.name);
    let mut names = Names::beside(staying.chain(&bounds.taken));
    let cut_modules = codebase.modules.iter().enumerate().filter(|(at, _)| is_cut(*at));
    let old_files = cut_modules.flat_map(|(_, module)| module.files.iter().chain(&module.included));
    let mut change = Change::without_files(codebase, old_files.copied().collect());

    let mut modules = Vec::new();
    for (module, plan) in codebase.modules.iter().zip(plans) {
        let Some((outline, groups)) = plan else {
            modules.push(module.clone());
            continue;
        };
        elp_syntax::cancel::checkpoint();
        let placing::Placement { homes, count, sharing } = placing::placed(&outline, &groups);
        let mut texts = cutting::texts(codebase, &outline, &homes, count);
        let common =
            texts.pop().filter(|one| !one.text.is_empty()).map(|one| change.add_file(names.free(COMMON), Some(one)));
        for (at, (mut piece, text)) in interfaces::pieces(&outline, &homes, count).into_iter().zip(texts).enumerate() {
            piece.name = names.free(&piece.name);
            piece.files = common.filter(|_| sharing.contains(&at)).into_iter().collect();
            piece.files.push(change.add_file(piece.name.clone(), Some(text)));
            modules.push(piece);
        }
    }
    *change.modules_mut() = modules;
    change
}

/// Moves the rules of the selected predicates to a new module, which comes before the one that had them.
pub fn pull_out(codebase: &Codebase, selected: &IndexSet<Predicate>, bounds: &Bounds) -> Result<Change, Unsplittable> {
    let mut sources: IndexSet<usize> = IndexSet::new();
    for predicate in selected {
        let has_rule =
            |at: &usize| codebase.statements(&codebase.modules[*at]).any(|one| derives(one).contains(predicate));
        let own: Vec<usize> = (0..codebase.modules.len()).filter(has_rule).collect();
        if own.is_empty() {
            return Err(Unsplittable::Undefined(predicate.clone()));
        }
        sources.extend(own);
    }
    let name_of = |at: usize| codebase.modules[at].name.clone();
    let source = match sources.iter().copied().collect::<Vec<usize>>()[..] {
        [] => return Ok(Change::none(codebase)),
        [only] if bounds.whole.contains(&codebase.modules[only].origin) => {
            return Err(Unsplittable::Whole(name_of(only)));
        }
        [only] => only,
        [one, other, ..] => return Err(Unsplittable::SeveralModules([one, other].map(name_of))),
    };
    let module = &codebase.modules[source];
    let outline = Outline::new(codebase, module);
    let numbers = selected.iter().filter_map(|predicate| outline.predicates.get_index_of(predicate)).collect();
    let taken = groups::around(&outline, &numbers);
    if taken.len() == outline.entries.iter().filter(|entry| entry.statement.directive().is_none()).count() {
        return Err(Unsplittable::NothingLeft(module.name.clone()));
    }
    let homes: Vec<Option<usize>> =
        (0..outline.entries.len()).map(|at| Some(usize::from(taken.binary_search(&at).is_ok()))).collect();
    let [rest, mut new] =
        <[Module; 2]>::try_from(interfaces::pieces(&outline, &homes, 2)).expect("there are two pieces");
    new.outputs.extend(selected.iter().cloned());
    new.name =
        Names::beside(codebase.modules.iter().map(|module| &module.name).chain(&bounds.taken)).free(&selected[0].name);

    let mut change = Change::none(codebase);
    let moving: Vec<_> = taken.iter().map(|&at| outline.entries[at].address).collect();
    let statements = moving.iter().map(|&address| codebase.cite(module, address)).collect();
    change.moves.push(Move { from: module.name.clone(), to: new.name.clone(), statements });
    new.files.push(change.add_file(new.name.clone(), None));
    change.move_statements(&moving, new.files[0]);
    let (inputs, outputs, partial) = (rest.inputs, rest.outputs, rest.partial);
    change.modules_mut().splice(source..=source, [new, Module { inputs, outputs, partial, ..module.clone() }]);
    Ok(change)
}
