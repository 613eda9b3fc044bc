//! What the client can do, and what we tell it that we can.

use crate::columns::Unit;
use crate::uris;
use serde_json::{Value, json};
use std::path::PathBuf;

pub struct Client {
    pub unit: Unit,
    /// The folders of its project, as it spells them.
    pub folders: Vec<PathBuf>,
    pub takes_markdown: bool,
    pub takes_snippets: bool,
    pub takes_symbol_trees: bool,
    /// Whether an edit may name the version of its document.
    pub takes_versions: bool,
    /// Whether it asks for the edit of an action only once that is chosen.
    pub resolves_edits: bool,
    pub watches_files: bool,
}

impl Client {
    /// Reads only what we need, so that a key which we do not know, or read otherwise, does no harm.
    pub fn new(params: &Value) -> Client {
        let at = |pointer: &str| params["capabilities"].pointer(pointer).unwrap_or(&Value::Null);
        let items = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let lists = |pointer: &str, wanted: &str| items(at(pointer)).contains(&json!(wanted));
        let mut folders = items(&params["workspaceFolders"]);
        folders.push(json!({ "uri": params["rootUri"] }));
        folders.iter_mut().for_each(uris::escape_all);
        let unit = items(at("/general/positionEncodings")).iter().find_map(|name| Unit::named(name.as_str()?));
        Client {
            unit: unit.unwrap_or(Unit::Utf16),
            folders: folders
                .iter()
                .filter_map(|folder| Some(uris::path_of(&folder["uri"].as_str()?.parse().ok()?)))
                .collect(),
            takes_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            takes_snippets: at("/textDocument/completion/completionItem/snippetSupport") == true,
            takes_symbol_trees: at("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            takes_versions: at("/workspace/workspaceEdit/documentChanges") == true,
            resolves_edits: lists("/textDocument/codeAction/resolveSupport/properties", "edit"),
            watches_files: at("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(&self) -> Value {
        json!({
            "serverInfo": { "name": "elp", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.unit.name(),
                "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "completionProvider": {},
                "hoverProvider": true,
                "renameProvider": { "prepareProvider": true },
                "codeActionProvider": { "codeActionKinds": ["refactor.inline", "refactor.extract"], "resolveProvider": true },
            },
        })
    }
}
