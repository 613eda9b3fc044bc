//! The texts at one moment, and the way between their bytes and the client's places.

use crate::client::Client;
use crate::columns::Columns;
use crate::transport::Outbox;
use crate::uris;
use elp::editor::{Document, Editor, Span, Spot, true_path};
use lsp_server::ErrorCode;
use lsp_types::{Location, Range, TextDocumentPositionParams, Uri};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Why a request has no result.
pub struct Failure(pub ErrorCode, pub String);

pub type Answer<T> = Result<T, Failure>;

impl From<elp::Error> for Failure {
    fn from(error: elp::Error) -> Failure {
        let code = if error.kind() == elp::ErrorKind::Cancelled {
            ErrorCode::RequestCanceled
        } else {
            ErrorCode::RequestFailed
        };
        let place = error.place().map(|place| format!("{}:{}", place.file, place.line));
        let parts = [Some(error.to_string()), place, error.details(), Some(error.hint().to_string())];
        let parts: Vec<&str> = parts.iter().flatten().map(|part| part.trim()).filter(|part| !part.is_empty()).collect();
        Failure(code, parts.join("\n"))
    }
}

#[derive(Clone)]
pub struct Snapshot {
    pub editor: Editor,
    pub client: Arc<Client>,
    pub outbox: Outbox,
    /// The URI and the version of each open file.
    pub open: BTreeMap<PathBuf, (Uri, i32)>,
}

pub fn path_of(uri: &Uri) -> PathBuf {
    true_path(&uris::path_of(uri))
}

impl Snapshot {
    pub fn columns<'a>(&self, document: &'a Document) -> Columns<'a> {
        Columns::new(&document.text, self.client.unit)
    }

    pub fn document(&self, uri: &Uri) -> Answer<Arc<Document>> {
        let unknown = || Failure(ErrorCode::InvalidParams, format!("{} is not open, and cannot be read", uri.as_str()));
        self.editor.document(&path_of(uri)).ok_or_else(unknown)
    }

    pub fn place(&self, params: &TextDocumentPositionParams) -> Answer<(Arc<Document>, usize)> {
        let document = self.document(&params.text_document.uri)?;
        let offset = self.columns(&document).offset(params.position);
        Ok((document, offset))
    }

    pub fn range(&self, document: &Document, span: Span) -> Range {
        self.columns(document).range(span)
    }

    /// The client may reach its folders through a link, and would open the true path as a second file.
    pub fn uri(&self, path: &Path) -> Uri {
        let within = |folder: &PathBuf| Some(folder.join(path.strip_prefix(true_path(folder)).ok()?));
        let closed =
            || uris::uri_of(&self.client.folders.iter().find_map(within).unwrap_or_else(|| path.to_path_buf()));
        self.open.get(path).map_or_else(closed, |(uri, _)| uri.clone())
    }

    pub fn locations(&self, spots: &[Spot]) -> Vec<Location> {
        let mut locations = Vec::new();
        for spots in spots.chunk_by(|one, other| Arc::ptr_eq(&one.document, &other.document)) {
            let (uri, columns) = (self.uri(&spots[0].document.path), self.columns(&spots[0].document));
            locations.extend(spots.iter().map(|spot| Location::new(uri.clone(), columns.range(spot.span))));
        }
        locations
    }
}
