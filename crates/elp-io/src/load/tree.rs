//! Following a manifest and those that it names, to a flat list of modules.

use super::Loader;
use super::data::Data;
use crate::decode::{Source, resolve};
use crate::manifest::{self, Document, Entry, Listed};
use crate::{Error, Place, guide};
use elp_syntax::Selector;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How deep manifests may name manifests.
const MAX_DEPTH: usize = 100;

/// The data and the constants of a manifest and of those around it.
#[derive(Debug, Default)]
pub(super) struct Scope {
    data_files: Vec<Source>,
    pub(super) data: Data,
    pub(super) constants: Vec<(String, String)>,
}

impl Scope {
    pub(super) fn has_data(&self) -> bool {
        !self.data_files.is_empty()
    }
}

/// A module's interface as a manifest lists it.
#[derive(Debug, Default)]
pub(super) struct Lists {
    pub(super) input: Vec<Selector>,
    pub(super) output: Vec<Selector>,
    pub(super) hidden: Option<Vec<Selector>>,
}

/// Where a module's text is.
#[derive(Debug)]
pub(super) enum Text {
    Read(Source),
    /// A path, and how the manifest spells it.
    File(PathBuf, String),
}

#[derive(Debug)]
pub(super) struct Spec {
    pub(super) name: String,
    pub(super) texts: Vec<Text>,
    /// `None` for a program file, whose `#external` and `#show` decide.
    pub(super) lists: Option<Lists>,
    pub(super) scope: Arc<Scope>,
    manifest: Option<Arc<Source>>,
}

impl Spec {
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

/// The constants with their values in normal spelling.
pub(super) fn checked_constants(constants: &[(String, String)]) -> Result<Vec<(String, String)>, Error> {
    let checked = |(name, value): &(String, String)| {
        if !elp_syntax::parse_atom(name).is_ok_and(|atom| atom == *name && !name.contains(['(', '-'])) {
            return Err(Error::new(
                format!("`{}` is no name for a constant", name.escape_debug()),
                "a name starts with a lower-case letter, such as `limit`",
            ));
        }
        let value = elp_syntax::parse_term(value)
            .map_err(|error| Error::new(format!("the value of `{name}` is not a ground term"), error.hint))?;
        Ok((name.clone(), value))
    };
    constants.iter().map(checked).collect()
}

struct Walk<'a> {
    loader: &'a mut Loader,
    specs: Vec<Spec>,
    /// The manifests being read, outermost first, and all files named as modules so far.
    open: Vec<PathBuf>,
    seen: FxHashSet<PathBuf>,
    /// The scope of the first manifest.
    outermost: Option<Arc<Scope>>,
}

pub(super) fn modules(loader: &mut Loader, source: Source) -> Result<Vec<Spec>, Error> {
    let settings = loader.settings.clone();
    let data = settings.data.iter().map(|path| loader.sources.read(path)).collect::<Result<Vec<Source>, Error>>()?;
    let mut walk = Walk {
        loader,
        specs: Vec::new(),
        open: std::fs::canonicalize(&source.name).into_iter().collect(),
        seen: FxHashSet::default(),
        outermost: None,
    };
    let scope = walk.inner_scope(&Arc::default(), data, checked_constants(&settings.constants)?)?;
    walk.file(source, &scope)?;
    if let Some(path) = settings.companion {
        let (source, scope) = (walk.loader.sources.read(&path)?, walk.outermost.unwrap_or(scope));
        walk.specs.push(Spec {
            name: stem(&source.name),
            texts: vec![Text::Read(source)],
            lists: Some(Lists::default()),
            scope,
            manifest: None,
        });
    }
    Ok(walk.specs)
}

fn stem(path: &str) -> String {
    Path::new(path).file_stem().map_or("main".into(), |stem| {
        stem.to_string_lossy().replace(char::is_control, "_").trim_matches(['<', '>']).to_string()
    })
}

fn selectors(list: Option<Vec<Listed>>) -> Option<Vec<Selector>> {
    list.map(|list| list.into_iter().map(|listed| listed.0).collect())
}

impl Walk<'_> {
    /// Data adds up, and an outer constant overrides an inner one.
    fn inner_scope(
        &mut self,
        outer: &Arc<Scope>,
        data: Vec<Source>,
        own: Vec<(String, String)>,
    ) -> Result<Arc<Scope>, Error> {
        if data.is_empty() && own.is_empty() {
            return Ok(outer.clone());
        }
        let (mut constants, mut data_files) = (outer.constants.clone(), outer.data_files.clone());
        for constant in own.into_iter().rev() {
            constants.extend(constants.iter().all(|known| known.0 != constant.0).then_some(constant));
        }
        for source in data {
            data_files.extend(
                data_files
                    .iter()
                    .all(|known| {
                        known.text != source.text || known.text.contains("#include") && known.name != source.name
                    })
                    .then_some(source),
            );
        }
        Ok(Arc::new(Scope { data: Data::new(self.loader, data_files.clone(), &constants)?, data_files, constants }))
    }

    fn file(&mut self, source: Source, scope: &Arc<Scope>) -> Result<(), Error> {
        if manifest::is_manifest(&source) {
            return self.document(manifest::parse(&source)?, &Arc::new(source), scope);
        }
        self.specs.push(Spec {
            name: stem(&source.name),
            texts: vec![Text::Read(source)],
            lists: None,
            scope: scope.clone(),
            manifest: None,
        });
        Ok(())
    }

    fn read(&mut self, manifest: &Source, path: &str) -> Result<Source, Error> {
        self.loader.sources.read(&resolve(&manifest.folder, path)).map_err(|error| error.at(place_of(manifest, path)))
    }

    fn document(&mut self, mut document: Document, manifest: &Arc<Source>, outer: &Arc<Scope>) -> Result<(), Error> {
        manifest::check_version(document.version, manifest)?;
        let data =
            document.data.iter().map(|path| self.read(manifest, path)).collect::<Result<Vec<Source>, Error>>()?;
        let constants: Vec<(String, String)> =
            document.constants.drain(..).map(|(name, value)| (name, value.0)).collect();
        let constants = checked_constants(&constants).map_err(|error| error.at(place_of(manifest, "const")))?;
        let scope = self.inner_scope(outer, data, constants)?;
        self.outermost.get_or_insert_with(|| scope.clone());
        let Some(entries) = document.modules.take() else { return self.module(document, manifest, scope) };
        let Document { files, program, guide, input, output, hidden, .. } = document;
        if files.is_some()
            || program.is_some()
            || guide.is_some()
            || input.is_some()
            || output.is_some()
            || hidden.is_some()
        {
            return Err(Error::new(
                "an object with `modules` cannot be a module itself",
                "move its files and lists into an entry of `modules`",
            )
            .at(place_of(manifest, "modules")));
        }
        entries.into_iter().try_for_each(|entry| match entry {
            Entry::Inline(inner) => self.document(*inner, manifest, &scope),
            Entry::Path(path) => self.nested(&path, manifest, &scope),
        })
    }

    fn nested(&mut self, path: &str, manifest: &Source, scope: &Arc<Scope>) -> Result<(), Error> {
        let source = self.read(manifest, path)?;
        let identity = std::fs::canonicalize(&source.name).unwrap_or_default();
        let refuse = |message: String, hint: &str| Err(Error::new(message, hint).at(place_of(manifest, path)));
        if self.open.contains(&identity) {
            return refuse(
                format!("{} includes itself", source.name),
                "remove this entry, or the one that leads back here",
            );
        }
        if self.open.len() >= MAX_DEPTH {
            return refuse(
                format!("manifests are nested over {MAX_DEPTH} deep"),
                "list the modules in fewer manifests",
            );
        }
        // Two manifests may both need a third, whose modules are in the system once.
        if self.seen.insert(identity.clone()) {
            self.open.push(identity);
            self.file(source, scope)?;
            self.open.pop();
        }
        Ok(())
    }

    fn module(&mut self, document: Document, manifest: &Arc<Source>, scope: Arc<Scope>) -> Result<(), Error> {
        let files = document.files.unwrap_or_default();
        let name = document.name.unwrap_or_else(|| {
            files.first().map_or_else(|| format!("module{}", self.specs.len() + 1), |file| stem(file))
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
        let mut lists = Lists {
            input: selectors(document.input).unwrap_or_default(),
            output: selectors(document.output).unwrap_or_default(),
            hidden: selectors(document.hidden),
        };
        if let Some(path) = &document.guide {
            let [input, output] = guide::interface(&self.read(manifest, path)?)?;
            lists.input.extend(input);
            lists.output.extend(output);
        }
        let mut texts: Vec<Text> =
            files.into_iter().map(|path| Text::File(resolve(&manifest.folder, &path), path)).collect();
        if let Some(program) = document.program {
            texts.push(Text::Read(Source::decode(
                format!("{}[{name}]", manifest.name),
                program.into_bytes(),
                manifest.folder.clone(),
            )?));
        }
        self.specs.push(Spec { name, texts, lists: Some(lists), scope, manifest: Some(manifest.clone()) });
        Ok(())
    }
}
