//! A multi-shot program as the one-shot program of its calls.

use super::constants::{Lent, Values};
use super::project::Project;
use super::steps::{self, CallDoubt, Calls, Instance, Schedule};
use crate::Error;
use crate::decode::Source;
use crate::grounding::{Bundle, Definition, File, Listing};
use elp_encoding::{Atom, Directive, Head, Predicate, Term, TermKind};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::fmt::Write;
use std::path::Path;

/// Two texts for the modules of a multi-shot project. Neither has an `#include` or the data.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unrolled {
    /// The statements of all calls. It means what they do if `check` finds no problem in those.
    pub one_shot: String,
    /// The statements in their parts.
    pub multi_shot: String,
}

/// Adds the statements of the calls with these constants replaced, and what `#show p/n.` and `#defined` say.
pub(super) fn add_calls(
    listing: &mut Listing,
    bundle: &Bundle,
    schedule: &Schedule,
    constants: &FxHashMap<String, Term>,
) {
    let query = schedule.horizon().map(|_| Predicate::new("query", 1));
    let mut defined: IndexSet<Predicate> = IndexSet::new();
    for Instance { file, statement, .. } in schedule.instances(bundle, constants) {
        if !matches!((&statement.head, &query), (Head::External(atom, _), Some(query)) if atom.has(query)) {
            defined.extend(statement.defines());
            listing.print(file, statement.span, statement);
        }
    }
    if let Some(horizon) = schedule.horizon() {
        _ = writeln!(listing, "query({horizon}).");
    }
    // A predicate of a part that is not grounded must not look like an input.
    for Predicate { name, arity } in bundle.defines.difference(&defined) {
        _ = writeln!(listing, "{} :- #false.", Atom::new(name, vec![Term::number(0); *arity]));
    }
    for (file, statement) in bundle.statements() {
        if let Some(Directive::Show(_) | Directive::ShowNothing | Directive::Defined(_)) = statement.directive() {
            listing.print(file, statement.span, statement);
        }
    }
    listing.add_called_scripts(bundle);
}

impl Project {
    /// The modules' files as one program, if that has parts. `texts` has the name and the text of each, which
    /// may differ from the project's. Constants stay as they are, but for those that bear on a parameter.
    pub fn unrolled(&self, texts: &[(&str, &str)], calls: &Calls) -> Result<Option<Unrolled>, Error> {
        let bundle = self.bundle_with(texts)?;
        if bundle.first_multi_shot().is_none() {
            return Ok(None);
        }
        let parameters: IndexSet<&String> =
            bundle.stretches.iter().flat_map(|stretch| &stretch.part.parameters).collect();
        let is_parameter = |term: &Term| matches!(&term.kind, TermKind::Constant(name) if parameters.contains(name));
        let mut constants = self.constants_with(&bundle)?.evaluated();
        constants.retain(|name, value| parameters.contains(name) || value.contains(is_parameter));

        let mut one_shot = Listing::default();
        add_calls(&mut one_shot, &bundle, &Schedule::new(calls, &bundle)?, &constants);
        for (file, span) in bundle.constants.iter().filter_map(|definition| definition.written.as_ref()) {
            one_shot.copy(file, *span);
        }
        let mut multi_shot = Listing::default();
        for stretch in &bundle.stretches {
            _ = writeln!(multi_shot, "#program {}({}).", stretch.part.name, stretch.part.parameters.join(","));
            multi_shot.copy(&stretch.file, stretch.span);
        }
        Ok(Some(Unrolled { one_shot: one_shot.text().to_string(), multi_shot: multi_shot.text().to_string() }))
    }

    /// How these calls may fail to add up on some instance, if all modules stand in one text. The instance may set the
    /// `placeholders`. It needs no clingo.
    pub fn doubts_about(&self, calls: &Calls, placeholders: &IndexSet<String>) -> Result<Vec<CallDoubt>, Error> {
        let bundle = self.whole_bundle()?;
        if bundle.first_multi_shot().is_none() {
            return Ok(Vec::new());
        }
        let constants = self.constants_with(&bundle)?.evaluated();
        Ok(steps::doubts(&bundle, &Schedule::new(calls, &bundle)?, &constants, placeholders, &|_| true))
    }

    /// The same for each module by itself, which has the atoms of the others from its first call on. Without `calls`,
    /// a module has those of its manifest.
    pub fn doubts_within_modules(
        &self,
        calls: Option<&Calls>,
        placeholders: &IndexSet<String>,
    ) -> Result<Vec<CallDoubt>, Error> {
        let with_calls =
            Vec::from_iter(self.modules.iter().filter_map(|one| Some((one, calls.or(one.calls.as_ref())?))));
        if with_calls.is_empty() {
            return Ok(Vec::new());
        }
        let bundle = self.whole_bundle()?;
        if bundle.first_multi_shot().is_none() {
            return Ok(Vec::new());
        }
        let (constants, mut doubts) = (self.constants_with(&bundle)?.evaluated(), Vec::new());
        for (module, calls) in with_calls {
            let sources = Vec::from_iter(module.files.iter().chain(&module.included).map(|&at| &self.files[at].source));
            let is_own = |file: &File| {
                sources.iter().any(|own| (&own.name, own.viewer()) == (&file.source.name, file.source.viewer()))
            };
            doubts.extend(steps::doubts(&bundle, &Schedule::new(calls, &bundle)?, &constants, placeholders, &is_own));
        }
        Ok(doubts)
    }

    fn whole_bundle(&self) -> Result<Bundle, Error> {
        self.bundle_with(&Vec::from_iter(self.files.iter().map(|file| (file.name(), file.text()))))
    }

    /// Several modules may have a file under different names. Its texts then come in the order of the project's files.
    fn bundle_with(&self, texts: &[(&str, &str)]) -> Result<Bundle, Error> {
        let changed = |source: &Source| {
            let copies = self.files.iter().filter(|file| file.name() == source.name);
            let earlier = copies.take_while(|file| file.source.viewer() != source.viewer()).count();
            let text = texts.iter().filter(|(name, _)| *name == source.name).nth(earlier).map_or("", |(_, text)| text);
            Source { text: text.to_string(), ..source.clone() }
        };
        let named: IndexSet<usize> = self.modules.iter().flat_map(|module| &module.files).copied().collect();
        let mut roots: Vec<Source> = named.into_iter().map(|at| changed(&self.files[at].source)).collect();
        let new = texts.iter().filter(|(name, _)| self.files.iter().all(|file| file.name() != *name));
        roots.extend(new.map(|(name, text)| Source::made(name, text.to_string())));
        Bundle::new(roots, &mut |path, includer| self.source_at(path, includer).map(|source| changed(&source)), &|_| {
            false
        })
    }

    /// The file as it was read for the one that includes it, under the name that it has in the project.
    fn source_at(&self, path: &Path, includer: &Source) -> Result<Source, Error> {
        let identity = crate::decode::identity(path);
        let copies =
            || self.files.iter().map(|file| &file.source).filter(|source| source.identity() == Some(&identity));
        let own = copies().find(|source| source.viewer() == includer.viewer()).or_else(|| copies().next());
        own.cloned().map_or_else(|| Source::read(path), Ok)
    }

    fn constants_with(&self, bundle: &Bundle) -> Result<Values, Error> {
        let mut given = Vec::new();
        for (name, value) in self.modules.iter().flat_map(|module| module.constants.clone()) {
            given.push(Definition { name, value, is_override: true, written: None });
        }
        let data: IndexSet<usize> = self.modules.iter().flat_map(|module| &module.data).copied().collect();
        let data = data.into_iter().map(|at| self.files[at].source.clone()).collect();
        let data = Bundle::new(data, &mut |path, includer| self.source_at(path, includer), &|_| false)?;
        Values::new(&given, &bundle.constants, &data.constants, &Lent::default())
    }
}
