//! Following the inputs, and the manifests that they name, to a flat list of modules with their texts.

use super::loader::{Input, Loader, Settings};
use super::steps::Calls;
use crate::decode::{Source, resolve};
use crate::grounding::Definition;
use crate::manifest::{self, Document, Entry, Listed};
use crate::{Description, Error, Format, Guide, Place};
use elp_encoding::{Predicate, Renaming, Term, TermKind};
use elp_syntax::Selector;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How deep manifests may name manifests.
const MAX_DEPTH: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Plan {
    pub(super) modules: Vec<Spec>,
    /// The first is that of the settings alone.
    pub(super) scopes: Vec<Scope>,
    /// Whether the inputs are one program, and no system of modules.
    pub(super) is_program: bool,
    /// The manifests and the guides, in the order in which they were read.
    pub(super) descriptions: Vec<Description>,
}

/// The data and the constants of a manifest and of those around it.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    pub(super) data: Vec<Source>,
    pub(super) constants: Vec<Definition>,
}

/// A module's interface as a manifest lists it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Lists {
    /// Its `input`, and the inputs of its guide.
    pub input: Vec<Selector>,
    /// Its `output`, the outputs of its guide, and its `shared`.
    pub output: Vec<Selector>,
    /// Its `hidden`. Without that, every other atom is hidden.
    pub hidden: Option<Vec<Selector>>,
    /// Those of `output` that other modules define too. An atom that this module does not define is
    /// its input.
    pub shared: Vec<Selector>,
}

#[derive(Debug, Default)]
pub(super) struct Spec {
    pub(super) name: String,
    pub(super) texts: Vec<Source>,
    /// Whether the last text is the manifest's `program`.
    pub(super) has_inline_text: bool,
    /// `None` for a program file, whose `#external` and `#show` decide.
    pub(super) lists: Option<Lists>,
    pub(super) guide: Option<Box<Guide>>,
    pub(super) calls: Option<Calls>,
    /// Its position in [`Plan::scopes`].
    pub(super) scope: usize,
    manifest: Option<Arc<Source>>,
    /// Its `rename`.
    pub(super) rename: Vec<(Predicate, String)>,
    /// Whether its `private` is true, or that of a manifest around it.
    pub(super) is_private: bool,
    /// The new names of the hidden predicates that other modules have too.
    pub(super) private_names: Renaming,
    /// All new names that its texts have, if they have any.
    pub(super) renaming: Option<Arc<Renaming>>,
}

impl Spec {
    fn program(texts: Vec<Source>, scope: usize) -> Spec {
        let name = stem(&texts[0].name);
        Spec { name, texts, scope, ..Spec::default() }
    }

    /// The constants of its manifests and of the settings, under the names that its texts have.
    pub(super) fn given_constants(&self, scopes: &[Scope]) -> Vec<Definition> {
        let mut given = scopes[self.scope].constants.clone();
        for (renaming, definition) in self.renaming.iter().cycle().zip(&mut given) {
            let renamed = |name: &String| renaming.constants.get(name).cloned();
            definition.name = renamed(&definition.name).unwrap_or_else(|| definition.name.clone());
            definition.value.replace(&mut |term| match &term.kind {
                TermKind::Constant(name) => renamed(name).map(|new| TermKind::Constant(new).into()),
                _ => None,
            });
        }
        given
    }

    /// The error at the place where the module's manifest has this string.
    pub(super) fn at(&self, error: Error, value: &str) -> Error {
        match &self.manifest {
            Some(manifest) => error.at(place_of(manifest, value)),
            None => error,
        }
    }
}

fn place_of(manifest: &Source, value: &str) -> Place {
    manifest.place(manifest::find(manifest, value))
}

fn stem(path: &str) -> String {
    Path::new(path).file_stem().map_or("main".into(), |stem| {
        stem.to_string_lossy().replace(char::is_control, "_").trim_matches(['<', '>']).to_string()
    })
}

fn selectors(list: Option<Vec<Listed>>) -> Option<Vec<Selector>> {
    list.map(|list| list.into_iter().map(|listed| listed.0).collect())
}

/// The sources without those that name an earlier one's file again.
fn each_once(mut sources: Vec<Source>) -> Vec<Source> {
    let mut seen = FxHashSet::default();
    sources.retain(|source| source.identity().is_none_or(|identity| seen.insert(identity.to_path_buf())));
    sources
}

fn given_constant(name: &str, value: Term) -> Result<Definition, Error> {
    if !elp_syntax::parse_atom(name).is_ok_and(|atom| atom == name && !name.contains(['(', '-'])) {
        return Err(Error::new(
            format!("`{}` is no name for a constant", name.escape_debug()),
            "a name starts with a lower-case letter, such as `limit`",
        ));
    }
    Ok(Definition { name: name.to_string(), value, is_override: true, written: None })
}

/// The constants of the settings. Of two values for a name the later one counts.
pub(super) fn given_constants(constants: &[(String, String)]) -> Result<Vec<Definition>, Error> {
    let mut definitions: Vec<Definition> = Vec::new();
    for (name, value) in constants {
        let value = manifest::constant_value(value).map_err(|reason| {
            let hint = format!("{reason}; write a term such as `ada`, `3`, `\"text\"`, `f(1,2)` or `n+1`");
            Error::new(format!("the value of `{}` is not a ground term", name.escape_debug()), hint)
        })?;
        definitions.retain(|earlier| earlier.name != *name);
        definitions.push(given_constant(name, value)?);
    }
    Ok(definitions)
}

impl Scope {
    /// Data adds up, and an outer constant overrides an inner one.
    fn add_inner(&mut self, inner: Scope) {
        for constant in inner.constants {
            if self.constants.iter().all(|known| known.name != constant.name) {
                self.constants.push(constant);
            }
        }
        for source in inner.data {
            // Two copies of one text may include different files.
            let is_same = |known: &Source| {
                known.text == source.text && (known.identity() == source.identity() || !known.text.contains("#include"))
            };
            if !self.data.iter().any(is_same) {
                self.data.push(source);
            }
        }
    }
}

struct Walk<'a> {
    loader: &'a mut Loader,
    plan: Plan,
    /// The manifests being read, outermost first, and all files named as modules so far.
    open: Vec<PathBuf>,
    seen: FxHashSet<PathBuf>,
    /// The scopes of the manifests that are inputs themselves.
    outermost: Vec<usize>,
    /// What the nearest manifest that has `private` says.
    is_private: bool,
}

impl Plan {
    pub(super) fn new(loader: &mut Loader, inputs: Vec<Input>) -> Result<Plan, Error> {
        if inputs.is_empty() {
            return Err(Error::new("there is no input", "name a manifest or a program"));
        }
        let settings = loader.settings.clone();
        let data = settings.data.iter().map(|path| loader.sources.read(path)).collect::<Result<_, _>>()?;
        let mut scope = Scope::default();
        scope.add_inner(Scope { data, constants: given_constants(&settings.constants)? });
        let plan = Plan { scopes: vec![scope], ..Plan::default() };
        let mut walk = Walk {
            loader,
            plan,
            open: Vec::new(),
            seen: FxHashSet::default(),
            outermost: Vec::new(),
            is_private: false,
        };

        let (mut texts, mut others) = (Vec::new(), Vec::new());
        for source in each_once(inputs.into_iter().map(|input| input.0).collect()) {
            let is_text = !manifest::is_manifest(&source) && Format::of(&source.text) == Format::Lp;
            if is_text { texts.push(source) } else { others.push(source) }
        }
        for source in others {
            walk.input(source)?;
        }
        texts.retain(|text| text.identity().is_none_or(|identity| !walk.seen.contains(identity)));
        if !texts.is_empty() {
            let scope = walk.scope_of_all();
            walk.add_named_apart(Spec::program(texts, scope));
        }
        walk.plan.is_program = walk.outermost.is_empty() && walk.plan.modules.len() == 1;
        if let Some(path) = &settings.companion {
            let (source, scope) = (walk.loader.sources.read(path)?, walk.scope_of_all());
            walk.plan.modules.push(Spec { lists: Some(Lists::default()), ..Spec::program(vec![source], scope) });
        }
        Ok(walk.plan)
    }
}

impl Walk<'_> {
    /// A manifest, or an aspif or smodels file, that is an input itself.
    fn input(&mut self, source: Source) -> Result<(), Error> {
        let identity = source.identity().map(Path::to_path_buf);
        if identity.clone().is_some_and(|identity| !self.seen.insert(identity)) {
            return Ok(());
        }
        if !manifest::is_manifest(&source) {
            self.add_named_apart(Spec::program(vec![source], 0));
            return Ok(());
        }
        self.open = identity.into_iter().collect();
        self.plan.descriptions.push(Description { source: source.clone(), is_guide: false });
        let scope = self.document(manifest::parse(&source)?, &Arc::new(source), 0)?;
        self.outermost.push(scope);
        Ok(())
    }

    /// No manifest could give the module another name, so it gets one that is free.
    fn add_named_apart(&mut self, mut spec: Spec) {
        while self.plan.modules.iter().any(|other| other.name == spec.name) {
            spec.name.push('_');
        }
        self.plan.modules.push(spec);
    }

    fn inner_scope(&mut self, outer: usize, inner: Scope) -> usize {
        if inner.data.is_empty() && inner.constants.is_empty() {
            return outer;
        }
        let mut scope = self.plan.scopes[outer].clone();
        scope.add_inner(inner);
        self.plan.scopes.push(scope);
        self.plan.scopes.len() - 1
    }

    /// The scope with the data and the constants of all manifests that are inputs.
    fn scope_of_all(&mut self) -> usize {
        let mut scopes = self.outermost.clone().into_iter();
        let mut all = scopes.next().unwrap_or(0);
        for scope in scopes {
            all = self.inner_scope(all, self.plan.scopes[scope].clone());
        }
        all
    }

    fn read(&mut self, manifest: &Source, path: &str) -> Result<Source, Error> {
        self.loader.sources.read(&resolve(&manifest.folder, path)).map_err(|error| error.at(place_of(manifest, path)))
    }

    /// Adds the modules of an object, and returns its scope.
    fn document(&mut self, document: Document, manifest: &Arc<Source>, outer: usize) -> Result<usize, Error> {
        let around = self.is_private;
        self.is_private = document.private.unwrap_or(around);
        let scope = self.entries(document, manifest, outer);
        self.is_private = around;
        scope
    }

    fn entries(&mut self, mut document: Document, manifest: &Arc<Source>, outer: usize) -> Result<usize, Error> {
        manifest::check_version(document.version, manifest)?;
        let mut own = Scope::default();
        for path in &document.data {
            own.data.push(self.read(manifest, path)?);
        }
        for (name, value) in document.constants.drain(..) {
            own.constants.push(given_constant(&name, value.0).map_err(|error| error.at(place_of(manifest, "const")))?);
        }
        let scope = self.inner_scope(outer, own);
        let Some(entries) = document.modules.take() else {
            return self.module(document, manifest, scope).map(|()| scope);
        };
        if document.describes_module() {
            return Err(Error::new(
                "an object with `modules` cannot be a module itself",
                "move its files and lists into an entry of `modules`",
            )
            .at(place_of(manifest, "modules")));
        }
        for entry in entries {
            match entry {
                Entry::Inline(inner) => _ = self.document(*inner, manifest, scope)?,
                Entry::Path(path) => self.nested(&path, manifest, scope)?,
            }
        }
        Ok(scope)
    }

    fn nested(&mut self, path: &str, manifest: &Source, scope: usize) -> Result<(), Error> {
        let source = self.read(manifest, path)?;
        let identity = source.identity().map(Path::to_path_buf).unwrap_or_default();
        let refuse = |message: String, hint: &str| Err(Error::new(message, hint).at(place_of(manifest, path)));
        if self.open.contains(&identity) {
            let hint = "remove this entry, or the one that leads back here";
            return refuse(format!("{} includes itself", source.name), hint);
        }
        if self.open.len() >= MAX_DEPTH {
            let hint = "list the modules in fewer manifests";
            return refuse(format!("manifests are nested over {MAX_DEPTH} deep"), hint);
        }
        // Two manifests may both need a third, whose modules are in the system once.
        if !self.seen.insert(identity.clone()) {
            return Ok(());
        }
        if manifest::is_manifest(&source) {
            self.open.push(identity);
            self.plan.descriptions.push(Description { source: source.clone(), is_guide: false });
            self.document(manifest::parse(&source)?, &Arc::new(source), scope)?;
            self.open.pop();
        } else {
            self.plan.modules.push(Spec { is_private: self.is_private, ..Spec::program(vec![source], scope) });
        }
        Ok(())
    }

    fn module(&mut self, document: Document, manifest: &Arc<Source>, scope: usize) -> Result<(), Error> {
        let files = document.files.unwrap_or_default();
        let name = document.name.unwrap_or_else(|| {
            files.first().map_or_else(|| format!("module{}", self.plan.modules.len() + 1), |file| stem(file))
        });
        let refuse = |message: String, hint: &str| Err(Error::new(message, hint).at(place_of(manifest, &name)));
        if name.is_empty() || name.contains(char::is_control) {
            return refuse(format!("{name:?} is no name for a module"), "give it a name on one line");
        }
        if files.is_empty() && document.program.is_none() {
            return refuse(
                format!("module `{name}` has neither `files` nor `program`"),
                "give it one of them; a system lists its modules under `modules`",
            );
        }
        let calls = match (document.steps, document.parts) {
            (Some(_), Some(_)) => {
                return refuse(format!("module `{name}` has both `steps` and `parts`"), "keep one of them");
            }
            (Some(horizon), None) => Some(Calls::Steps(horizon)),
            (None, parts) => parts.map(Calls::Parts),
        };
        let mut lists = Lists {
            input: selectors(document.input).unwrap_or_default(),
            output: selectors(document.output).unwrap_or_default(),
            hidden: selectors(document.hidden),
            shared: selectors(document.shared).unwrap_or_default(),
        };
        lists.output.extend(lists.shared.iter().cloned());
        let mut guide = None;
        if let Some(path) = &document.guide {
            let source = self.read(manifest, path)?;
            let read = Guide::parse(&source)?;
            self.plan.descriptions.push(Description { source, is_guide: true });
            let selector = |predicate: &Predicate| Selector::Predicate(predicate.name.clone(), predicate.arity);
            lists.input.extend(read.inputs.iter().map(selector));
            lists.output.extend(read.outputs.iter().map(selector));
            guide = Some(Box::new(read));
        }
        let mut texts = each_once(files.iter().map(|path| self.read(manifest, path)).collect::<Result<_, _>>()?);
        let has_inline_text = document.program.is_some();
        if let Some(program) = document.program {
            let title = format!("{}[{name}]", manifest.name);
            let text = Source::decode(title, program.into_bytes(), manifest.folder.clone())?;
            texts.push(Source { working_folder: manifest.working_folder.clone(), ..text });
        }
        let (lists, manifest) = (Some(lists), Some(manifest.clone()));
        let rename = document.rename.into_iter().flatten().map(|(old, new)| (old.0, new.0)).collect();
        let spec = Spec { name, texts, has_inline_text, lists, guide, calls, scope, manifest, ..Spec::default() };
        self.plan.modules.push(Spec { rename, is_private: self.is_private, ..spec });
        Ok(())
    }
}

/// Which module has the rules of a file that several include.
///
/// It is the one that lists the file. Among program files it is else the first to include it. Modules
/// with lists each keep a copy, which may mean something else in each, as may one in another scope. A module with
/// `rename` is no home, since its copy has other names.
#[derive(Default)]
pub(super) struct Homes {
    listed: FxHashSet<(usize, PathBuf)>,
    included: FxHashSet<(usize, PathBuf)>,
    /// Whether the modules may have a hidden atom in common, so that each keeps its copy.
    are_apart: bool,
}

impl Homes {
    pub(super) fn new(settings: &Settings, modules: &[Spec]) -> Homes {
        let mut homes = Homes { are_apart: settings.independent || settings.rename_hidden, ..Homes::default() };
        for spec in modules.iter().filter(|spec| !settings.independent && spec.rename.is_empty()) {
            let files = spec.texts.iter().filter_map(Source::identity);
            homes.listed.extend(files.map(|file| (spec.scope, file.to_path_buf())));
        }
        homes
    }

    pub(super) fn is_elsewhere(&self, spec: &Spec, file: &Path) -> bool {
        let key = (spec.scope, file.to_path_buf());
        self.listed.contains(&key) || spec.lists.is_none() && self.included.contains(&key)
    }

    pub(super) fn note(&mut self, spec: &Spec, bundle: &crate::grounding::Bundle) {
        if spec.lists.is_none() && !self.are_apart {
            let files = bundle.files.iter().filter_map(|file| file.source.identity());
            self.included.extend(files.map(|file| (spec.scope, file.to_path_buf())));
        }
    }
}
