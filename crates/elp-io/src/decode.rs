//! From the bytes that people save to text. Every reader gets its text from here.

use crate::{Error, Place};
use elp_syntax::lex::Tokens;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The largest input, in bytes.
pub(crate) const MAX_BYTES: u64 = 2 << 30;

/// Stands for a byte that is not UTF-8. It is a noncharacter, which no text should hold.
const UNDECODED: char = '\u{FDD0}';

/// A file's name as it is shown, and its text with `\n` line ends.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// The folder that the file's own paths are relative to.
    pub(crate) folder: PathBuf,
}

impl Source {
    pub(crate) fn place(&self, offset: usize) -> Place {
        Place::new(&self.name, &self.text, offset)
    }

    pub(crate) fn error(&self, offset: usize, message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::new(message, hint).at(self.place(offset))
    }

    pub(crate) fn parse_error(&self, error: elp_syntax::ParseError) -> Error {
        Error::in_text(error, &self.name, &self.text)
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
        Source::decode(name, bytes, path.parent().unwrap_or(Path::new("")).to_path_buf())
    }

    pub(crate) fn decode(name: String, bytes: Vec<u8>, folder: PathBuf) -> Result<Source, Error> {
        let broken = |encoding: &str| {
            Error::new(format!("{name} starts as {encoding}, and does not go on as such"), "save it again as UTF-8")
        };
        let mut text = match bytes[..] {
            [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes).ok_or_else(|| broken("UTF-32"))?,
            [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes).ok_or_else(|| broken("UTF-32"))?,
            [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => {
                utf16(&bytes, u16::from_le_bytes).ok_or_else(|| broken("UTF-16"))?
            }
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => {
                utf16(&bytes, u16::from_be_bytes).ok_or_else(|| broken("UTF-16"))?
            }
            _ => String::from_utf8(bytes).unwrap_or_else(|error| marked(error.as_bytes())),
        };
        text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
        text.truncate(text.trim_end_matches('\u{1A}').len());
        if memchr::memchr(b'\r', text.as_bytes()).is_some() {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        // Files that were joined bring their byte-order marks along.
        if memchr::memmem::find(text.as_bytes(), "\n\u{FEFF}".as_bytes()).is_some() {
            text = text.replace("\n\u{FEFF}", "\n");
        }
        Ok(Source { name, text, folder })
    }

    /// Refuses the first byte that was not UTF-8 in `range`. Its code page cannot be told.
    pub(crate) fn require_decoded(&self, range: std::ops::Range<usize>) -> Result<(), Error> {
        let Some(offset) = self.text[range.clone()].find(UNDECODED) else { return Ok(()) };
        let place = Place::new(&self.name, &self.text.replace(UNDECODED, "\u{FFFD}"), range.start + offset);
        Err(Error::new(
            "this byte is not UTF-8, and its code page cannot be told",
            "save the file as UTF-8; Latin-1 and other code pages are accepted only in comments",
        )
        .at(place))
    }

    /// Refuses bytes that were not UTF-8 outside the comments of a program.
    pub(crate) fn require_decoded_program(&self) -> Result<(), Error> {
        if memchr::memmem::find(self.text.as_bytes(), UNDECODED.to_string().as_bytes()).is_none() {
            return Ok(());
        }
        Tokens::new(&self.text, 0).try_for_each(|token| self.require_decoded(token.range()))
    }
}

fn marked(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| UNDECODED)))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>().ok()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

/// A path that a file gives, relative to its folder. Backslashes separate folders, unless a file
/// has them in its name.
pub(crate) fn resolve(folder: &Path, path: &str) -> PathBuf {
    // Only the command line may name standard input.
    let folder = if path == "-" && folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let literal = folder.join(path);
    if path.contains('\\') && !literal.exists() { folder.join(path.replace('\\', "/")) } else { literal }
}
