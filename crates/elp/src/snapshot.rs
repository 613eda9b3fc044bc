//! Values as bytes, to hand them to another process that runs the same release.

use crate::error::{Error, Result};
use crate::names::Names;
use crate::output::Document;
use crate::source::Revision;
use crate::system::{Modules, Origin, Reading, System};
use elp_core::Declaration;
use elp_fork::Theory;
use elp_io::{Loaded, Sources};
use elp_syntax::Symbols;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

const HEADER: &str = concat!("elp ", env!("CARGO_PKG_VERSION"), "\n");

/// A value that another process can be given. The bytes are no format to store: only this release reads them.
pub trait Snapshot: Sized {
    /// All that is known of the value.
    fn to_bytes(&self) -> Result<Vec<u8>>;
    /// The value of [`Snapshot::to_bytes`].
    fn from_bytes(bytes: &[u8]) -> Result<Self>;
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = HEADER.as_bytes().to_vec();
    let hint = "give each file a name that is UTF-8";
    serde_json::to_writer(&mut bytes, value)
        .map_err(|error| Error::input(format!("cannot copy this: {error}"), hint))?;
    Ok(bytes)
}

fn foreign() -> Error {
    Error::input("these bytes were not made by this release of elp", "to keep a result, save it as files")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    bytes.strip_prefix(HEADER.as_bytes()).and_then(|rest| serde_json::from_slice(rest).ok()).ok_or_else(foreign)
}

impl Snapshot for Revision {
    fn to_bytes(&self) -> Result<Vec<u8>> {
        encode(self)
    }

    fn from_bytes(bytes: &[u8]) -> Result<Revision> {
        decode(bytes)
    }
}

impl Snapshot for Document {
    fn to_bytes(&self) -> Result<Vec<u8>> {
        encode(self)
    }

    fn from_bytes(bytes: &[u8]) -> Result<Document> {
        decode(bytes)
    }
}

#[derive(Serialize, Deserialize)]
struct SystemParts {
    modules: Vec<Declaration>,
    is_checked: bool,
    symbols: Arc<Symbols>,
    sources: Arc<Sources>,
    loaded: Loaded,
    /// As text, since a formula may be nested deeper than JSON is read.
    fork: Option<String>,
    origin: Option<Arc<Origin>>,
}

impl Snapshot for System {
    fn to_bytes(&self) -> Result<Vec<u8>> {
        let Reading { names: Names { symbols, sources }, loaded, fork, origin } = self.reading.clone();
        let (modules, is_checked) =
            (self.modules.clone().into_declarations(), matches!(self.modules, Modules::Checked(_)));
        let fork = fork.map(|theory| theory.text(&symbols));
        encode(&SystemParts { modules, is_checked, symbols, sources, loaded, fork, origin })
    }

    fn from_bytes(bytes: &[u8]) -> Result<System> {
        let SystemParts { modules, is_checked, mut symbols, sources, loaded, fork, origin } = decode(bytes)?;
        let fork =
            fork.map(|text| Theory::parse(&text, Arc::make_mut(&mut symbols))).transpose().map_err(|_| foreign())?;
        let modules = match is_checked {
            true => Modules::Checked(elp_core::System::new(modules).map_err(|_| foreign())?),
            false => Modules::Unchecked(modules),
        };
        Ok(System { modules, reading: Reading { names: Names { symbols, sources }, loaded, fork, origin } })
    }
}
