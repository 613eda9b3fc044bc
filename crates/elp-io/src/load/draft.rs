//! A module that has been read, and whose interface is not settled yet.

use super::constants::{Lent, Values};
use super::data::Data;
use super::loader::Loader;
use super::pending::Pending;
use super::plan::{Homes, Plan, Spec};
use super::reading::{Content, Texts};
use super::steps::Timeline;
use crate::Error;
use crate::grounding::Definition;
use elp_core::Role;
use elp_syntax::mention::{PART, STEPS};
use elp_syntax::{Atom, AtomTable, Program, Rule, Selector, Show};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) struct Draft {
    pub(super) spec: Spec,
    pub(super) data: Arc<Data>,
    pub(super) constants: Values,
    pub(super) program: Program,
    /// Set if clingo has to ground it.
    pub(super) pending: Option<Box<Pending>>,
    pub(super) has_unnamed_externals: bool,
    /// The atoms of others that it was grounded with, as externals.
    pub(super) offered: Vec<Atom>,
    /// Of the atoms that it was grounded with, those that it has an `#external` for itself.
    pub(super) declared: Vec<Atom>,
    /// Atoms that others may read as its own, even if all their rules turn out void.
    pub(super) idle: Vec<Atom>,
    /// Set once it has been grounded in several calls.
    pub(super) timeline: Option<Timeline>,
}

impl Draft {
    /// Tells whether it is a program file that shows an atom without naming its predicate.
    pub(super) fn shows(&self) -> impl Fn(Atom) -> bool + use<> {
        let (is_program, shows_all) = (self.spec.lists.is_none(), !self.show().hides_rest);
        let is_picked: AtomTable<()> = self.program.show.atoms.iter().copied().collect();
        move |atom| is_program && (shows_all || is_picked.contains(atom))
    }

    /// Its `#show.` and `#show p/n.`, which are known before it is grounded.
    pub(super) fn show(&self) -> &Show {
        self.pending.as_ref().map_or(&self.program.show, |pending| &pending.bundle.show)
    }

    /// The selectors that the manifest, or else `#show`, gives for a role.
    pub(super) fn selectors(&self, role: Role) -> &[Selector] {
        match (&self.spec.lists, role) {
            (Some(lists), Role::Input) => &lists.input,
            (Some(lists), Role::Output) => &lists.output,
            (Some(lists), Role::Hidden) => lists.hidden.as_deref().unwrap_or(&[]),
            (None, Role::Output) => &self.show().predicates,
            (None, _) => &[],
        }
    }

    /// The atoms that it defines, some of them more than once.
    pub(super) fn defined(&self) -> impl Iterator<Item = Atom> + '_ {
        self.program.rules.iter().flat_map(Rule::head).chain(&self.idle).copied()
    }
}

/// A scope whose data has been evaluated.
struct Setting {
    given: Vec<Definition>,
    data: Arc<Data>,
    data_constants: Vec<Definition>,
}

/// Reads the data and the modules of a plan.
pub(super) fn drafts(loader: &mut Loader, mut plan: Plan) -> Result<Vec<Draft>, Error> {
    let mut homes = Homes::new(&loader.settings, &plan.modules);
    let mut all_texts = Vec::new();
    for spec in &mut plan.modules {
        let sources = std::mem::take(&mut spec.texts);
        let texts = Texts::new(loader, sources, &|file| homes.is_elsewhere(spec, file))?;
        texts.bundle().inspect(|bundle| homes.note(spec, bundle));
        all_texts.push(texts);
    }
    let has_parts = |texts: &Texts| texts.bundle().is_some_and(|bundle| bundle.first_multi_shot().is_some());
    if let Some(calls) = &loader.settings.calls {
        let is_required = !loader.settings.may_lack_parts;
        if is_required && !plan.is_program && !all_texts.iter().any(has_parts) {
            return Err(Error::new("no module has a `#program` part", format!("leave out {STEPS} and {PART}")));
        }
        let bundles = Vec::from_iter(all_texts.iter().filter_map(Texts::bundle));
        for (spec, texts) in plan.modules.iter_mut().zip(&all_texts) {
            match texts.bundle().filter(|_| has_parts(texts)) {
                Some(own) if bundles.len() > 1 => spec.calls = Some(calls.for_module(own, &bundles)),
                Some(_) => spec.calls = Some(calls.clone()),
                None if is_required && plan.is_program => spec.calls = Some(calls.clone()),
                None => {}
            }
        }
    }
    let lenders = if loader.settings.independent { &[] } else { &all_texts[..] };
    let lent = Lent::new(lenders.iter().flat_map(Texts::constants));

    let used: FxHashSet<usize> = plan.modules.iter().map(|spec| spec.scope).collect();
    let mut settings = BTreeMap::new();
    for (at, scope) in plan.scopes.into_iter().enumerate().filter(|(at, _)| used.contains(at)) {
        let texts = Texts::new(loader, scope.data, &|_| false)?;
        let data_constants = texts.constants().to_vec();
        let constants = Values::new(&scope.constants, &data_constants, &[], &lent)?;
        let data = Arc::new(Data::new(loader, texts, constants)?);
        settings.insert(at, Setting { given: scope.constants, data, data_constants });
    }

    let mut drafts = Vec::new();
    for (spec, texts) in plan.modules.into_iter().zip(all_texts) {
        let setting = &settings[&spec.scope];
        let constants = Values::new(&setting.given, texts.constants(), &setting.data_constants, &lent)?;
        let (program, pending, has_unnamed_externals) =
            match texts.read(loader, &constants, spec.calls.as_ref(), spec.lists.is_none())? {
                Content::Ground { program, has_unnamed_externals } => (program, None, has_unnamed_externals),
                Content::Pending(mut pending) => {
                    pending.schedule.iter_mut().for_each(|schedule| schedule.keeps_query = plan.is_program);
                    (Program::default(), Some(pending), false)
                }
            };
        drafts.push(Draft {
            spec,
            data: setting.data.clone(),
            constants,
            program,
            pending,
            has_unnamed_externals,
            offered: Vec::new(),
            declared: Vec::new(),
            idle: Vec::new(),
            timeline: None,
        });
    }
    Ok(drafts)
}
