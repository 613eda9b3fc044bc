use crate::declared;
use crate::error::Result;
use crate::output::Document;
use crate::workbench::Workbench;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The result of [`Workbench::init`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proposal {
    /// The manifest.
    pub manifest: serde_json::Value,
    /// The same, laid out for reading.
    pub document: Document,
}

impl Workbench {
    /// Proposes a manifest for existing clingo files, a module each. Its paths are relative to `folder`.
    pub fn init(&self, files: &[PathBuf], folder: &Path) -> Result<Proposal> {
        self.call(|call| {
            call.stage("reading");
            let mut loader = call.loader();
            let elp_verify::Declared { inputs, outputs } = declared::of(self)?;
            let manifest = elp_io::propose_manifest_with(&mut loader, files, folder, &inputs, &outputs)?;
            call.warn_of(loader.warnings);
            let document = Document { text: elp_io::manifest_text(&manifest), sources: Arc::new(loader.sources) };
            Ok(Proposal { manifest, document })
        })
    }
}
