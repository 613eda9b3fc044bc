//! What an editor asks of a project while it is being typed. The language server only translates these calls.
//!
//! Places are bytes of a [`Document`]. `shelf` holds the documents, and `relations` says which belong together. No
//! call here runs a script.

mod actions;
mod diagnostics;
mod edits;
mod hover;
mod navigation;
mod reading;
mod relations;
mod shelf;

pub use actions::{Action, Edited};
pub use diagnostics::{Diagnostic, Severity};
pub use edits::FileEdits;
pub use elp_encoding::Span;
pub use elp_io::browsing::true_path;
pub use hover::Hover;
pub use navigation::{Completion, Spot, Symbol, SymbolKind};
pub use shelf::Document;

use crate::workbench::Workbench;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The files of some folders, with the texts that an editor has open in their place. A clone is cheap, and keeps the
/// open texts as they were, so it can answer on another thread.
#[derive(Clone)]
pub struct Editor {
    /// The settings of its calls. Warnings about edits go to its listener.
    pub workbench: Workbench,
    shelf: shelf::Shelf,
    last_read: reading::LastRead,
}

impl Editor {
    /// An editor whose project is in these folders. There may be none.
    pub fn new(workbench: Workbench, folders: &[PathBuf]) -> Editor {
        Editor { workbench, shelf: shelf::Shelf::new(folders), last_read: Default::default() }
    }

    /// From now on the file has this text. The path must be a [`true_path`], as must that of any other call.
    pub fn set_text(&mut self, path: &Path, text: &str) {
        self.shelf.open(path, text);
    }

    /// From now on the file has the text that is saved.
    pub fn close(&mut self, path: &Path) {
        self.shelf.close(path);
    }

    /// Says that files may have come, gone or changed on the disk.
    pub fn notice_files(&self) {
        self.shelf.mark_stale();
    }

    /// The text that a file has now.
    pub fn document(&self, path: &Path) -> Option<Arc<Document>> {
        self.shelf.get(path)
    }
}
