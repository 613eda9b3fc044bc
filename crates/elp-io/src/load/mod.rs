//! From manifests and program files to ground modules.
//!
//! | Stage | Where |
//! | --- | --- |
//! | Follow the manifests, and list the modules with their texts | `plan` |
//! | Give each constant its value in each text | `constants` |
//! | Evaluate the data | `data` |
//! | Read each module that is ground, and parse the others | `reading`, `draft` |
//! | Have clingo ground those, with the atoms that other modules can give them | `feeding` |
//! | Give each atom its role | `interface`, `claims`, `negation` |
//! | Split a multi-shot program into its calls | `steps` |
//!
//! `project` stops after the first stage, for those who work on the files themselves. `whole` and
//! `unrolling` make one text of those.

mod claims;
mod conflicts;
mod constants;
mod data;
mod dependencies;
mod draft;
mod echoes;
mod feeding;
mod interface;
mod intervals;
mod loaded;
mod loader;
mod naming;
mod negation;
mod outside_atoms;
mod outward;
mod pending;
mod plan;
mod project;
mod reading;
mod shared_data;
mod shown_terms;
mod simplify;
mod steps;
mod suspicions;
mod unrolling;
mod whole;

pub use conflicts::{Conflict, ValueInModule};
pub use loaded::Loaded;
pub use loader::{Input, Loader, Settings};
pub use naming::renamed_selector;
pub use outward::Constant;
pub use plan::Lists;
pub use project::{Project, ProjectFile, ProjectModule};
pub use steps::{CallDoubt, Calls, hint_for_calls};
pub use unrolling::Unrolled;

use crate::Error;
use claims::Claims;
use elp_core::Declaration;
use elp_syntax::{Atom, Rule};
use plan::Plan;
use std::path::Path;

impl Loader {
    /// Loads a manifest or a program in any format, from a file or from standard input for `-`.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Loaded, Error> {
        let input = self.read(path.as_ref())?;
        self.load_input(input)
    }

    /// Loads a manifest or a program from text.
    pub fn load_text(&mut self, name: &str, text: &str) -> Result<Loaded, Error> {
        self.load_input(Input::from_bytes(name, text.into())?)
    }

    /// Loads a manifest or a program that has been read.
    pub fn load_input(&mut self, input: Input) -> Result<Loaded, Error> {
        self.load_inputs(vec![input])
    }

    /// Loads several inputs as one system. The text files among them are one program, as they are for
    /// clingo, which has the data and the constants of the manifests. Each aspif or smodels file is a
    /// module, as is each module of a manifest.
    pub fn load_inputs(&mut self, inputs: Vec<Input>) -> Result<Loaded, Error> {
        let mut plan = Plan::new(self, inputs)?;
        naming::apply(self, &mut plan, false)?;
        let is_program = plan.is_program;
        let mut drafts = draft::drafts(self, plan)?;
        let settled = shared_data::settled(&drafts, &self.symbols);
        feeding::ground(self, &mut drafts, &settled)?;
        shared_data::require_closed_data(&drafts, &self.symbols)?;
        let joined = if self.settings.independent { &[] } else { &drafts[..] };
        let supplied = shared_data::supplied(joined, &self.symbols);

        let mut loaded = Loaded::outline(&drafts, is_program, &self.symbols);
        let claims = Claims::new(&drafts);
        let is_alone = drafts.len() == 1;
        let mut timelines = Vec::new();
        for mut draft in drafts {
            let timeline = draft.timeline.take();
            self.warnings
                .extend(timeline.as_ref().and_then(|timeline| timeline.doubtful_value(&draft.program, &self.symbols)));
            timelines.push(timeline);
            self.warnings.extend(suspicions::unnamed_externals(&draft, is_alone, &self.symbols));
            let (module, presentation) = interface::declare(self, draft, &settled, &supplied)?;
            loaded.modules.push(module);
            loaded.presentation = is_program.then_some(presentation);
        }
        if !self.settings.independent {
            claims.apply(&mut loaded.modules, &self.symbols);
            negation::within_modules(&mut loaded.modules, &self.symbols);
            self.rename_hidden(&mut loaded.modules);
            negation::across_modules(&mut loaded.modules, &self.symbols);
        }
        loaded.split_into_calls(timelines, &self.symbols, &mut self.sources);
        Ok(loaded)
    }

    fn rename_hidden(&mut self, modules: &mut [Declaration]) {
        for (module, old, new) in elp_core::rename_hidden(modules, &mut self.symbols, self.settings.rename_hidden) {
            if !self.symbols.is_helper(old) {
                let (old, new) = (self.symbols.name(old), self.symbols.name(new));
                self.warnings.push(format!("`{old}` of module `{module}` is renamed `{new}`"));
            }
        }
    }

    /// The facts of a file, which may have intervals, pools and rules that ground to facts.
    pub fn load_facts(&mut self, path: &Path) -> Result<Vec<Atom>, Error> {
        let source = self.sources.read(path)?;
        let texts = reading::Texts::new(self, vec![source], &|_| false)?;
        let given = plan::given_constants(&self.settings.constants)?;
        let constants = constants::Values::new(&given, texts.constants(), &[], &constants::Lent::default())?;
        data::Data::new(self, texts, constants).map(|data| data.facts)
    }

    /// The constraints that keep each `p` and `-p` among the atoms from being true together.
    pub fn consistency(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<Rule> {
        let is_present: elp_syntax::AtomTable<()> = atoms.into_iter().collect();
        self.symbols
            .complementary_pairs()
            .into_iter()
            .filter(|&(one, other)| is_present.contains(one) && is_present.contains(other))
            .map(negation::constraint)
            .collect()
    }
}
