//! The keys `rename` and `private`: giving each module's texts the names that hold in the system.
//!
//! This comes before all else, so whatever grounds, checks or proves sees one set of names.

use super::conflicts;
use super::loader::Loader;
use super::plan::{Homes, Plan, Spec};
use crate::decode::Source;
use crate::grounding::Bundle;
use crate::{Error, Format, Place, nearest};
use elp_encoding::{Directive, Predicate, Renaming, script};
use elp_syntax::Selector;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

fn is_encoding(source: &Source) -> bool {
    Format::of(&source.text) == Format::Lp && !crate::formats::ht::is_ht(source)
}

fn predicate_of(selector: &Selector) -> Predicate {
    let (name, arity) = selector.predicate();
    Predicate::new(name, arity)
}

/// The selector for the same atoms under their new name.
pub fn renamed_selector(selector: &Selector, renaming: &Renaming) -> Selector {
    let (old, new) = (predicate_of(selector), renaming.of(&predicate_of(selector)));
    match selector {
        Selector::Predicate(..) => Selector::Predicate(new.name, new.arity),
        Selector::Atom(text) => Selector::Atom(text.replacen(&old.name, &new.name, 1)),
        Selector::Pattern(text) => Selector::Pattern(text.replacen(&old.name, &new.name, 1)),
    }
}

/// The predicates of its atoms and of its directives.
fn named_by(bundle: &Bundle) -> IndexSet<Predicate> {
    let listed = bundle.statements().filter_map(|(_, statement)| match statement.directive()? {
        Directive::Show(predicate) | Directive::Defined(predicate) => Some(predicate),
        _ => None,
    });
    bundle.defines.iter().chain(&bundle.externals).chain(&bundle.reads).chain(listed).cloned().collect()
}

/// The strings of each script, and its place.
pub(super) struct Scripts(Vec<(Vec<String>, Place)>);

impl Scripts {
    fn of<'a>(bundles: impl IntoIterator<Item = &'a Bundle>) -> Scripts {
        let statements = bundles.into_iter().flat_map(Bundle::statements);
        let scripts = statements.filter_map(|(file, statement)| match statement.directive()? {
            Directive::Script { language, code } => {
                Some((script::strings(language, code), file.source.place(statement.span.start)))
            }
            _ => None,
        });
        Scripts(scripts.collect())
    }

    fn naming(&self, predicate: &Predicate) -> Option<&Place> {
        self.0.iter().find(|(strings, _)| script::names(strings, predicate)).map(|(_, place)| place)
    }
}

/// Names that nothing in the system has.
struct FreshNames(FxHashSet<String>);

impl FreshNames {
    /// `roads_reach` for `reach` of the module `roads`.
    fn after_module(&mut self, module: &str, name: &str, is_same: impl Fn(&str) -> bool) -> String {
        let lowered =
            |character: char| if character.is_ascii_alphanumeric() { character.to_ascii_lowercase() } else { '_' };
        let mut prefix: String = module.chars().map(lowered).collect();
        if !prefix.starts_with(|first: char| first.is_ascii_lowercase()) {
            prefix.insert(0, 'm');
        }
        loop {
            prefix.push('_');
            let fresh = format!("{prefix}{name}");
            if is_same(&fresh) || self.0.insert(fresh.clone()) {
                return fresh;
            }
        }
    }
}

/// What the module's `rename` asks for, once that is seen to make sense.
fn asked_for(spec: &Spec, bundle: &Bundle) -> Result<Renaming, Error> {
    let mut renaming = Renaming::default();
    let named: IndexSet<Predicate> = named_by(bundle).iter().map(Predicate::positive).collect();
    renaming.predicates.extend(spec.rename.iter().cloned());
    let refuse =
        |old: &Predicate, message: String, hint: String| Err(spec.at(Error::new(message, hint), &old.to_string()));
    let is_own = |one: &Predicate| bundle.defines.contains(one) || bundle.defines.contains(&one.complement());
    for (old, new) in &spec.rename {
        if !spec.texts.iter().all(is_encoding) {
            let message = format!("module `{}` has a ground file, whose predicates cannot be renamed", spec.name);
            return refuse(old, message, "give the text that it was grounded from".to_string());
        }
        if !named.contains(old) {
            let known: Vec<String> = named.iter().map(Predicate::to_string).collect();
            let like = nearest(&old.to_string(), known.iter().map(String::as_str), 1);
            let hint = like.first().map_or("remove the entry".to_string(), |like| format!("did you mean `{like}`?"));
            return refuse(old, format!("module `{}` has no predicate `{old}` to rename", spec.name), hint);
        }
        let is_rival = |other: &&Predicate| *other != old && renaming.of(other) == renaming.of(old);
        if let Some(other) = named.iter().filter(is_rival).find(|other| is_own(old) || is_own(other)) {
            let message = format!("`{old}` and `{other}` of module `{}` would both be called `{new}`", spec.name);
            return refuse(old, message, "choose another name, or rename that one too".to_string());
        }
        if let Some(place) = Scripts::of([bundle]).naming(old) {
            let message = format!("`{old}` cannot be renamed in module `{}`, since this script names it", spec.name);
            return Err(Error::new(message, "take the name out of the script").at(place.clone()));
        }
    }
    Ok(renaming)
}

/// One module's predicates, by their names in the system.
struct Usage {
    /// All that it has, without their `-`.
    mentioned: IndexSet<Predicate>,
    hidden: IndexSet<Predicate>,
    /// Those that it has and does not hide.
    visible: IndexSet<Predicate>,
}

impl Usage {
    fn new(spec: &Spec, bundle: &Bundle, renaming: &Renaming, data: &Bundle) -> Usage {
        let rules = bundle.statements().map(|(_, statement)| statement).filter(|one| !elp_core::never_applies(one));
        let mut hidden: IndexSet<Predicate> =
            rules.flat_map(|rule| rule.defines()).map(|own| renaming.of(&own)).collect();
        let listed: IndexSet<Predicate> = match &spec.lists {
            Some(lists) => {
                hidden.extend(bundle.externals.iter().map(|own| renaming.of(own)));
                lists.input.iter().chain(&lists.output).map(predicate_of).collect()
            }
            None if bundle.show.hides_rest => bundle.show.predicates.iter().map(predicate_of).collect(),
            None => hidden.clone(),
        };
        // The incremental mode sets the queries by their name.
        let query = Predicate::new("query", 1);
        if bundle.first_multi_shot().is_some() && !bundle.defines.contains(&query) {
            hidden.shift_remove(&query);
        }
        hidden.retain(|own| !listed.contains(own) && !data.defines.contains(own));
        let all: IndexSet<Predicate> = named_by(bundle).iter().map(|own| renaming.of(own)).chain(listed).collect();
        Usage { mentioned: all.iter().map(Predicate::positive).collect(), visible: &all - &hidden, hidden }
    }
}

/// The texts in clingo's language, with all that they include.
fn bundle_of(
    loader: &mut Loader,
    sources: &[Source],
    is_elsewhere: &dyn Fn(&std::path::Path) -> bool,
) -> Result<Bundle, Error> {
    let texts = sources.iter().filter(|source| is_encoding(source)).cloned().collect();
    Bundle::new(texts, &mut |path, includer| loader.sources.read_included(path, includer), is_elsewhere)
}

/// Gives the modules their new names. With `for_one_text`, a constant that has several values gets a name for each.
pub(super) fn apply(loader: &mut Loader, plan: &mut Plan, for_one_text: bool) -> Result<(), Error> {
    let are_all_private = for_one_text && loader.settings.rename_hidden;
    let is_private = |spec: &Spec| are_all_private || spec.is_private || !spec.rename.is_empty();
    let has_several_values = for_one_text && conflicts::may_have_several_values(plan);
    if !plan.modules.iter().any(is_private) && !has_several_values {
        return Ok(());
    }
    let (mut homes, mut bundles) = (Homes::new(&loader.settings, &plan.modules), Vec::new());
    for spec in &plan.modules {
        bundles.push(bundle_of(loader, &spec.texts, &|file| homes.is_elsewhere(spec, file))?);
        homes.note(spec, &bundles[bundles.len() - 1]);
    }
    let data =
        plan.scopes.iter().map(|scope| bundle_of(loader, &scope.data, &|_| false)).collect::<Result<Vec<_>, _>>()?;
    let modules = || plan.modules.iter().zip(&bundles);
    let mut renamings = modules().map(|(spec, bundle)| asked_for(spec, bundle)).collect::<Result<Vec<_>, _>>()?;
    let usages: Vec<Usage> = modules()
        .zip(&renamings)
        .map(|((spec, bundle), renaming)| Usage::new(spec, bundle, renaming, &data[spec.scope]))
        .collect();

    let mut users: FxHashMap<&Predicate, usize> = FxHashMap::default();
    usages.iter().flat_map(|usage| &usage.mentioned).for_each(|predicate| *users.entry(predicate).or_default() += 1);
    let taken = users.keys().map(|predicate| predicate.name.clone());
    let mut fresh = FreshNames(taken.chain(data.iter().flat_map(named_by).map(|one| one.positive().name)).collect());
    let scripts = Scripts::of(&bundles);
    let among_others = loader.settings.among_others.clone();
    let mut private = vec![Renaming::default(); bundles.len()];
    for (at, spec) in plan.modules.iter().enumerate().filter(|(_, spec)| is_private(spec)) {
        let is_exposed = |hidden: &Predicate| among_others.as_ref().is_some_and(|(_, kept)| !kept.contains(hidden));
        let prefix = among_others.as_ref().map_or(spec.name.clone(), |(number, _)| format!("{}_{number}", spec.name));
        for hidden in usages[at].hidden.iter().filter(|hidden| users[&hidden.positive()] > 1 || is_exposed(hidden)) {
            let keeps = format!("`{hidden}` of module `{}` keeps its name", spec.name);
            if let Some(Place { file, line, .. }) = scripts.naming(hidden) {
                loader.warnings.push(format!("{keeps}, since the script at {file}:{line} names it"));
            } else if usages[at].visible.contains(&hidden.complement()) {
                loader.warnings.push(format!("{keeps}, since `{}` is not hidden", hidden.complement()));
            } else {
                let (old, given) = (hidden.positive(), &private[at].predicates);
                let is_same = |name: &str| given.iter().any(|(other, new)| other.name == old.name && new == name);
                let new = fresh.after_module(&prefix, &old.name, is_same);
                private[at].predicates.insert(old, new);
            }
        }
    }
    if has_several_values {
        let texts = bundles.iter().chain(&data);
        let mut fresh = FreshNames(texts.flat_map(conflicts::names_in).collect());
        fresh.0.extend(plan.scopes.iter().flat_map(|scope| &scope.constants).map(|given| given.name.clone()));
        for (at, name) in conflicts::to_rename(plan, &bundles, &data) {
            if scripts.naming(&Predicate::new(&name, 0)).is_none() {
                let new = fresh.after_module(&plan.modules[at].name, &name, |_| false);
                renamings[at].constants.insert(name, new);
            }
        }
    }
    for ((spec, mut renaming), private) in plan.modules.iter_mut().zip(renamings).zip(private) {
        let back = renaming.inverse();
        renaming.predicates.extend(private.predicates.iter().map(|(hidden, new)| (back.of(hidden), new.clone())));
        let hidden = spec.lists.iter_mut().flat_map(|lists| lists.hidden.iter_mut().flatten());
        hidden.for_each(|selector| *selector = renamed_selector(selector, &private));
        spec.private_names = private;
        if !renaming.is_empty() {
            let renaming = Arc::new(renaming);
            for text in spec.texts.iter_mut().filter(|text| is_encoding(text)) {
                text.rename(&renaming)?;
            }
            spec.renaming = Some(renaming);
        }
    }
    Ok(())
}
