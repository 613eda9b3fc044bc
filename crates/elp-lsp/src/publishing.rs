//! Diagnostics as the user types. Only the latest texts are looked at, however fast they come.

use crate::snapshot::Snapshot;
use elp::editor::Severity;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Uri};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};

/// The texts, and the file that has changed last. That one is looked at first.
type Latest = Arc<Mutex<Option<(Snapshot, Option<PathBuf>)>>>;

pub struct Publisher {
    latest: Latest,
    bell: SyncSender<()>,
}

impl Publisher {
    pub fn start() -> Publisher {
        let ((bell, ringing), latest) = (sync_channel(1), Latest::default());
        let theirs = latest.clone();
        _ = std::thread::Builder::new().stack_size(crate::STACK).spawn(move || run(&ringing, &theirs));
        Publisher { latest, bell }
    }

    pub fn update(&self, snapshot: Snapshot, changed: Option<PathBuf>) {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some((snapshot, changed));
        _ = self.bell.try_send(());
    }
}

fn diagnostics(at: &Snapshot, path: &Path) -> Option<Vec<Diagnostic>> {
    let document = at.editor.document(path)?;
    let columns = at.columns(&document);
    let translated = |found: elp::editor::Diagnostic| Diagnostic {
        range: columns.range(found.span),
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Doubt => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(found.code.to_string())),
        source: Some("elp".to_string()),
        message: found.message,
        ..Diagnostic::default()
    };
    Some(at.editor.diagnostics(path).ok()?.into_iter().map(translated).collect())
}

fn run(ringing: &Receiver<()>, latest: &Latest) {
    let waiting = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    let mut published: BTreeMap<PathBuf, (Uri, i32, Vec<Diagnostic>)> = BTreeMap::new();
    while ringing.recv().is_ok() {
        let Some((at, changed)) = waiting().take() else { continue };
        let publish = |uri, diagnostics, version| {
            at.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version })
        };
        let (open, closed) =
            std::mem::take(&mut published).into_iter().partition(|(path, _)| at.open.contains_key(path));
        published = open;
        BTreeMap::into_values(closed).for_each(|(uri, ..)| publish(uri, Vec::new(), None));

        let mut files: Vec<_> = at.open.iter().collect();
        files.sort_by_key(|(path, _)| Some(*path) != changed.as_ref());
        for (path, (uri, version)) in files {
            let Ok(Some(found)) = catch_unwind(AssertUnwindSafe(|| diagnostics(&at, path))) else { continue };
            let news = (uri.clone(), *version, found);
            if published.get(path) != Some(&news) || Some(path) == changed.as_ref() {
                publish(uri.clone(), news.2.clone(), Some(*version));
                published.insert(path.clone(), news);
            }
            if waiting().is_some() {
                break;
            }
        }
    }
}
