use crate::error::{Error, Result};
use crate::input::Input;
use crate::output::Document;
use crate::picture::{self, Picture};
use crate::workbench::Workbench;
use elp_syntax::mention::SOURCE;

/// What the nodes of a picture are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// The modules, with the atoms that pass between them.
    #[default]
    Modules,
    /// The predicates of the positive dependency graph.
    Predicates,
    /// Its atoms.
    Atoms,
}

/// A way to write a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Graphviz's language.
    #[default]
    Dot,
    /// Mermaid's.
    Mermaid,
    /// A finished drawing, for up to 500 modules or predicates, or 150 atoms.
    Svg,
}

/// The options of [`Workbench::graph`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// What the nodes are.
    pub by: Level,
    /// The format of the text.
    pub format: PictureFormat,
    /// For an encoding: draw only these predicates, such as `p/2`, with those that they read and that read them.
    pub around: Vec<String>,
    /// How many steps that goes each way. The default is 1.
    pub depth: Option<usize>,
}

/// The result of [`Workbench::graph`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// The nodes and edges.
    pub picture: Picture,
    /// The picture in the format asked for.
    pub document: Document,
}

impl Drawing {
    pub(crate) fn new(
        picture: Picture,
        format: PictureFormat,
        sources: std::sync::Arc<elp_io::Sources>,
    ) -> Result<Drawing> {
        let text = match format {
            PictureFormat::Dot => picture.dot(),
            PictureFormat::Mermaid => picture.mermaid(),
            PictureFormat::Svg => picture.svg()?,
        };
        Ok(Drawing { picture, document: Document { text, sources } })
    }
}

impl Workbench {
    /// Draws the modules or the positive dependency graph. Positive loops are amber, and cycles that run
    /// across modules are red.
    pub fn graph(&self, input: impl Into<Input>, options: &GraphOptions) -> Result<Drawing> {
        let input = input.into();
        self.call(|call| {
            if !options.around.is_empty() {
                return Err(Error::input("a neighbourhood is drawn only of an encoding", format!("add {SOURCE}")));
            }
            let system = call.load(input)?;
            let (modules, names) = (system.modules.list(), &system.reading.names);
            call.stage("drawing");
            let picture = match options.by {
                Level::Modules => picture::modules(names, &modules),
                level => picture::dependencies(names, &modules, level == Level::Atoms),
            };
            if options.by == Level::Atoms && options.format == PictureFormat::Svg {
                picture.require_few_atoms()?;
            }
            Drawing::new(picture, options.format, names.sources.clone())
        })
    }
}
