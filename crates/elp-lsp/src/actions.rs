//! The requests that give edits: rename, and the code actions.

use crate::snapshot::{Answer, Failure, Snapshot, path_of};
use elp::editor::{Action, FileEdits};
use lsp_server::ErrorCode;
use lsp_types::*;
use serde::{Deserialize, Serialize};

/// What an action that is on offer is about. The client hands it back to have it resolved.
#[derive(Serialize, Deserialize)]
struct Offer {
    uri: Uri,
    range: Range,
    version: Option<i32>,
}

fn version(at: &Snapshot, path: &std::path::Path) -> Option<i32> {
    at.open.get(path).map(|(_, version)| *version)
}

fn workspace_edit(at: &Snapshot, files: Vec<FileEdits>) -> WorkspaceEdit {
    let of_file = |file: FileEdits| {
        let columns = at.columns(&file.document);
        let edits: Vec<TextEdit> =
            file.edits.into_iter().map(|(span, text)| TextEdit::new(columns.range(span), text)).collect();
        (at.uri(&file.document.path), version(at, &file.document.path), edits)
    };
    let files = files.into_iter().map(of_file);
    if !at.client.takes_versions {
        return WorkspaceEdit::new(files.map(|(uri, _, edits)| (uri, edits)).collect());
    }
    let versioned = |(uri, version, edits): (Uri, Option<i32>, Vec<TextEdit>)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(files.map(versioned).collect())),
        ..Default::default()
    }
}

pub fn prepare_rename(at: &Snapshot, params: TextDocumentPositionParams) -> Answer<Option<Range>> {
    let (document, offset) = at.place(&params)?;
    Ok(at.editor.renamable(&document.path, offset).map(|span| at.range(&document, span)))
}

pub fn rename(at: &Snapshot, params: RenameParams) -> Answer<WorkspaceEdit> {
    let (document, offset) = at.place(&params.text_document_position)?;
    Ok(workspace_edit(at, at.editor.rename(&document.path, offset, &params.new_name)?))
}

/// The edit of an action, and why it is not proved if it is not.
fn carry_out(at: &Snapshot, action: &CodeAction) -> Answer<(WorkspaceEdit, Option<String>)> {
    let offer = action.data.clone().and_then(|data| serde_json::from_value::<Offer>(data).ok());
    let offer = offer.ok_or_else(|| Failure(ErrorCode::InvalidParams, "this is none of our actions".to_string()))?;
    if offer.version != version(at, &path_of(&offer.uri)) {
        return Err(Failure(
            ErrorCode::ContentModified,
            "the file has changed since the action was offered".to_string(),
        ));
    }
    let document = at.document(&offer.uri)?;
    let selection = at.columns(&document).span(offer.range);
    let edited = match action.kind == Some(CodeActionKind::REFACTOR_INLINE) {
        true => at.editor.inline(&document.path, selection.start)?,
        false => at.editor.extract(&document.path, selection)?,
    };
    Ok((workspace_edit(at, edited.files), edited.unproved))
}

pub fn resolve(at: &Snapshot, action: CodeAction) -> Answer<CodeAction> {
    let (edit, unproved) = carry_out(at, &action)?;
    if let Some(reason) = unproved {
        at.outbox.warn(format!("{} is not proved for every instance: {reason}", action.title));
    }
    Ok(CodeAction { edit: Some(edit), ..action })
}

/// A client that cannot ask later gets the edit at once. Nobody has chosen it yet, so the title says how it went.
fn resolved_quietly(at: &Snapshot, action: CodeAction) -> Option<CodeAction> {
    let mut quiet = at.clone();
    quiet.editor.workbench.on_event(|_| {});
    let (edit, unproved) = carry_out(&quiet, &action).ok()?;
    let title = if unproved.is_some() { format!("{} (not proved)", action.title) } else { action.title.clone() };
    Some(CodeAction { title, edit: Some(edit), ..action })
}

pub fn offer(at: &Snapshot, params: CodeActionParams) -> Answer<Vec<CodeAction>> {
    let document = at.document(&params.text_document.uri)?;
    let offer = Offer { uri: params.text_document.uri, range: params.range, version: version(at, &document.path) };
    let is_wanted = |kind: &CodeActionKind| {
        params
            .context
            .only
            .as_ref()
            .is_none_or(|wanted| wanted.iter().any(|one| kind.as_str().starts_with(one.as_str())))
    };
    let mut actions = Vec::new();
    for action in at.editor.actions(&document.path, at.columns(&document).span(params.range))? {
        let (title, kind) = match action {
            Action::Inline(predicate) => (format!("Inline {predicate}"), CodeActionKind::REFACTOR_INLINE),
            Action::Extract(name) => (format!("Extract as {name}"), CodeActionKind::REFACTOR_EXTRACT),
        };
        if is_wanted(&kind) {
            let action =
                CodeAction { title, kind: Some(kind), data: Some(serde_json::json!(offer)), ..Default::default() };
            actions.extend(if at.client.resolves_edits { Some(action) } else { resolved_quietly(at, action) });
        }
    }
    Ok(actions)
}
