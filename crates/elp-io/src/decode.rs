//! From the bytes that people save to text. Every reader gets its text from here.

use crate::saved::{self, Saved};
use crate::view::View;
use crate::{Error, Place};
use elp_encoding::{Renaming, Span};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The largest input, in bytes.
pub(crate) const MAX_BYTES: u64 = 2 << 30;

/// A file's name as it is shown, and its text with `\n` line ends.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// The folder that the file's own paths are relative to.
    pub(crate) folder: PathBuf,
    /// The folder where an `#include` is looked for first. It is empty for that of this process.
    pub(crate) working_folder: PathBuf,
    /// Set if the text is a file's.
    pub(crate) file: Option<Paths>,
    #[serde(skip)]
    pub(crate) saved: Saved,
    /// Set if the text has other names than the file.
    #[serde(skip)]
    pub(crate) view: Option<Arc<View>>,
}

/// Where a file is.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Paths {
    pub(crate) named: PathBuf,
    /// The same for all names of one file.
    pub(crate) identity: PathBuf,
}

/// What all names of one file have in common.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_path_buf())
}

impl Source {
    /// A text that comes from no file.
    pub(crate) fn made(name: &str, text: String) -> Source {
        Source { name: name.to_string(), text, ..Source::default() }
    }

    pub(crate) fn identity(&self) -> Option<&Path> {
        self.file.as_ref().map(|paths| paths.identity.as_path())
    }

    /// Gives the text the names that hold in the system.
    pub(crate) fn rename(&mut self, renaming: &Arc<Renaming>) -> Result<(), Error> {
        self.require_decoded_program()?;
        let (view, text) = View::new(&self.text, renaming).map_err(|error| self.parse_error(error))?;
        (self.view, self.text) = (Some(Arc::new(view)), text);
        Ok(())
    }

    /// What tells the copies of one file apart that several modules have under different names.
    pub(crate) fn viewer(&self) -> Option<usize> {
        self.view.as_ref().map(|view| Arc::as_ptr(&view.renaming).addr())
    }

    /// The text as the file has it.
    pub(crate) fn written(&self) -> &str {
        self.view.as_ref().map_or(&self.text, |view| &view.written)
    }

    /// What the file has in the place of a span of the text.
    pub(crate) fn slice_as_written(&self, span: Span) -> &str {
        self.view.as_ref().map_or_else(|| &self.text[span.range()], |view| view.slice_as_written(span))
    }

    /// The place in the file of a byte of the text.
    pub(crate) fn place(&self, offset: usize) -> Place {
        let offset = self.view.as_ref().map_or(offset, |view| view.offset_as_written(offset));
        let place = Place::new(&self.name, self.written(), offset);
        Place { excerpt: place.excerpt.replace(saved::is_legacy_byte, "\u{FFFD}"), ..place }
    }

    pub(crate) fn error(&self, offset: usize, message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::new(message, hint).at(self.place(offset))
    }

    pub(crate) fn parse_error(&self, error: elp_syntax::ParseError) -> Error {
        self.error(error.offset, error.message, error.hint)
    }

    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Source, Error> {
        let name = if path == Path::new("-") { "<stdin>".to_string() } else { path.display().to_string() };
        let too_large = || Error::new(format!("{name} is larger than 2 GiB"), "split it into several modules");
        let unreadable = |error: std::io::Error| {
            let hint = match () {
                () if name.contains(char::is_control) => {
                    "in JSON a backslash starts an escape such as `\\n`; write `/` or `\\\\` in paths"
                }
                () if path.is_dir() => "name the manifest in it, such as `system.json`",
                () => "check the path; paths in a manifest are relative to that manifest",
            };
            Error::new(format!("cannot read {}: {error}", name.escape_debug()), hint)
        };
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            std::io::stdin().take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        } else {
            let file = std::fs::File::open(path).map_err(unreadable)?;
            let size = file.metadata().map_err(unreadable)?.len();
            if size > MAX_BYTES {
                return Err(too_large());
            }
            bytes.reserve_exact(size as usize);
            file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        }
        if bytes.len() as u64 > MAX_BYTES {
            return Err(too_large());
        }
        let source = Source::decode(name, bytes, path.parent().unwrap_or(Path::new("")).to_path_buf())?;
        let file = (path != Path::new("-")).then(|| Paths { named: path.to_path_buf(), identity: identity(path) });
        Ok(Source { file, ..source })
    }

    pub(crate) fn decode(name: String, bytes: Vec<u8>, folder: PathBuf) -> Result<Source, Error> {
        let (text, saved) = saved::decode(bytes).map_err(|encoding| {
            Error::new(format!("{name} starts as {encoding}, and does not go on as such"), "save it again as UTF-8")
        })?;
        Ok(Source { name, text, folder, saved, ..Source::default() })
    }

    /// Refuses the first byte that was not UTF-8 in `range`. Its code page cannot be told.
    pub(crate) fn require_decoded(&self, range: std::ops::Range<usize>) -> Result<(), Error> {
        if !self.saved.has_legacy_bytes() {
            return Ok(());
        }
        let Some(offset) = self.text[range.clone()].find(saved::is_legacy_byte) else { return Ok(()) };
        Err(self.error(
            range.start + offset,
            "this byte is not UTF-8, and its code page cannot be told",
            "save the file as UTF-8; Latin-1 and other code pages are accepted only in comments",
        ))
    }

    /// Refuses bytes that were not UTF-8 outside the comments of a program.
    pub(crate) fn require_decoded_program(&self) -> Result<(), Error> {
        if !self.saved.has_legacy_bytes() {
            return Ok(());
        }
        let mut start = 0;
        for comment in elp_encoding::comments(&self.text) {
            self.require_decoded(start..comment.start)?;
            start = comment.end;
        }
        self.require_decoded(start..self.text.len())
    }
}

/// A path that a file gives, relative to its folder. Backslashes separate folders, unless a file
/// has them in its name.
pub(crate) fn resolve(folder: &Path, path: &str) -> PathBuf {
    // Only the command line may name standard input.
    let folder = if path == "-" && folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let literal = folder.join(path);
    if path.contains('\\') && !literal.exists() { folder.join(path.replace('\\', "/")) } else { literal }
}
