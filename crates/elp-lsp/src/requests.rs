//! The requests that only ask, and the way from any request to its function.

use crate::actions;
use crate::snapshot::{Answer, Failure, Snapshot};
use elp::editor::{self, Completion, Spot, Symbol};
use lsp_server::ErrorCode;
use lsp_types::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

fn with<P: DeserializeOwned, R: Serialize>(
    at: &Snapshot,
    params: Value,
    answer: fn(&Snapshot, P) -> Answer<R>,
) -> Answer<Value> {
    let params =
        serde_json::from_value(params).map_err(|error| Failure(ErrorCode::InvalidParams, error.to_string()))?;
    Ok(json!(answer(at, params)?))
}

pub fn answer(at: &Snapshot, method: &str, params: Value) -> Answer<Value> {
    match method {
        "textDocument/definition" => with(at, params, definition),
        "textDocument/references" => with(at, params, references),
        "textDocument/documentSymbol" => with(at, params, document_symbols),
        "workspace/symbol" => {
            with(at, params, |at, params: WorkspaceSymbolParams| Ok(flat(at, at.editor.search(&params.query))))
        }
        "textDocument/completion" => with(at, params, completion),
        "textDocument/hover" => with(at, params, hover),
        "textDocument/prepareRename" => with(at, params, actions::prepare_rename),
        "textDocument/rename" => with(at, params, actions::rename),
        "textDocument/codeAction" => with(at, params, actions::offer),
        "codeAction/resolve" => with(at, params, actions::resolve),
        _ => Err(Failure(ErrorCode::MethodNotFound, format!("there is no request `{method}`"))),
    }
}

fn definition(at: &Snapshot, params: TextDocumentPositionParams) -> Answer<Vec<Location>> {
    let (document, offset) = at.place(&params)?;
    Ok(at.locations(&at.editor.definitions(&document.path, offset)?))
}

fn references(at: &Snapshot, params: ReferenceParams) -> Answer<Vec<Location>> {
    let (document, offset) = at.place(&params.text_document_position)?;
    Ok(at.locations(&at.editor.references(&document.path, offset, params.context.include_declaration)?))
}

fn kind_of(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        editor::SymbolKind::Predicate => SymbolKind::FUNCTION,
        editor::SymbolKind::Constant => SymbolKind::CONSTANT,
        editor::SymbolKind::Part => SymbolKind::NAMESPACE,
    }
}

fn flat(at: &Snapshot, symbols: Vec<Symbol>) -> Value {
    let spots: Vec<Spot> = symbols.iter().map(|symbol| symbol.spot.clone()).collect();
    let entry = |(symbol, location): (&Symbol, Location)| json!({ "name": symbol.name, "kind": kind_of(symbol), "location": location });
    symbols.iter().zip(at.locations(&spots)).map(entry).collect()
}

fn document_symbols(at: &Snapshot, params: DocumentSymbolParams) -> Answer<Value> {
    let document = at.document(&params.text_document.uri)?;
    let (symbols, columns) = (at.editor.symbols(&document.path), at.columns(&document));
    let entry = |symbol: &Symbol| {
        let (range, name) = (columns.range(symbol.statement), columns.range(symbol.spot.span));
        json!({ "name": symbol.name, "kind": kind_of(symbol), "range": range, "selectionRange": name })
    };
    Ok(if at.client.takes_symbol_trees { symbols.iter().map(entry).collect() } else { flat(at, symbols) })
}

fn completion(at: &Snapshot, params: TextDocumentPositionParams) -> Answer<Vec<CompletionItem>> {
    let (document, offset) = at.place(&params)?;
    let item = |Completion { name, arguments, comment, .. }| {
        let atom =
            |words: &[String]| if words.is_empty() { name.clone() } else { format!("{name}({})", words.join(",")) };
        let stops: Vec<String> =
            arguments.iter().zip(1..).map(|(word, number)| format!("${{{number}:{word}}}")).collect();
        CompletionItem {
            label: format!("{name}/{}", arguments.len()),
            kind: Some(CompletionItemKind::FUNCTION),
            detail: Some(atom(&arguments)),
            documentation: comment.map(Documentation::String),
            filter_text: Some(name.clone()),
            insert_text: Some(if at.client.takes_snippets { atom(&stops) } else { name.clone() }),
            insert_text_format: at.client.takes_snippets.then_some(InsertTextFormat::SNIPPET),
            ..CompletionItem::default()
        }
    };
    Ok(at.editor.completions(&document.path, offset)?.into_iter().map(item).collect())
}

/// A block of Markdown in which the user's text stays text.
fn fenced(text: &str) -> String {
    let fence = "`".repeat(3.max(1 + text.split(|one| one != '`').map(str::len).max().unwrap_or(0)));
    format!("{fence}text\n{text}\n{fence}")
}

fn hover(at: &Snapshot, params: TextDocumentPositionParams) -> Answer<Option<Hover>> {
    let (document, offset) = at.place(&params)?;
    let Some(found) = at.editor.hover(&document.path, offset)? else { return Ok(None) };
    let blocks = [Some(found.predicate), found.comment, Some(found.facts.join("\n"))].into_iter().flatten();
    let (kind, blocks): (_, Vec<String>) = match at.client.takes_markdown {
        true => (MarkupKind::Markdown, blocks.map(|block| fenced(&block)).collect()),
        false => (MarkupKind::PlainText, blocks.collect()),
    };
    let contents = HoverContents::Markup(MarkupContent { kind, value: blocks.join("\n\n") });
    Ok(Some(Hover { contents, range: Some(at.range(&document, found.span)) }))
}
