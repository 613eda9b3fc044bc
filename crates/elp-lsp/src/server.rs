//! The life of the server: the handshake, the edits, and a thread for each request.

use crate::client::Client;
use crate::columns::Columns;
use crate::publishing::Publisher;
use crate::snapshot::{Answer, Failure, Snapshot, path_of};
use crate::transport::{self, Outbox};
use crate::{requests, uris};
use elp::editor::Editor;
use elp::{Cancel, Event, Workbench};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams};
use serde_json::{Value, from_value, json};
use std::collections::HashMap;
use std::io::BufRead;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The requests that have no answer yet. Whoever takes one out gives it its only answer.
#[derive(Clone, Default)]
struct Running(Arc<Mutex<HashMap<RequestId, Cancel>>>);

impl Running {
    fn all(&self) -> MutexGuard<'_, HashMap<RequestId, Cancel>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn finish(&self, id: RequestId, answer: Answer<Value>, outbox: &Outbox) {
        let Some(cancel) = self.all().remove(&id) else { return };
        cancel.cancel();
        outbox.send(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    /// Answers on another thread. A panic there costs only this request.
    fn start(
        &self,
        id: RequestId,
        cancel: Cancel,
        outbox: &Outbox,
        work: impl FnOnce() -> Answer<Value> + Send + 'static,
    ) {
        self.all().insert(id.clone(), cancel);
        let (running, own_id, own_outbox) = (self.clone(), id.clone(), outbox.clone());
        let guarded = move || {
            let fault = |_| Err(Failure(ErrorCode::InternalError, elp::words::FAULT.to_string()));
            running.finish(own_id, catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(fault), &own_outbox);
        };
        if let Err(error) = std::thread::Builder::new().stack_size(crate::STACK).spawn(guarded) {
            self.finish(id, Err(Failure(ErrorCode::InternalError, format!("cannot start a thread: {error}"))), outbox);
        }
    }
}

struct Server {
    now: Snapshot,
    running: Running,
    publisher: Publisher,
}

impl Server {
    fn new(mut workbench: Workbench, client: Client, outbox: Outbox) -> Server {
        let listener = outbox.clone();
        workbench.on_event(move |event| {
            if let Event::Warning(warning) = event {
                listener.warn(warning);
            }
        });
        let editor = Editor::new(workbench, &client.folders);
        let now = Snapshot { editor, client: Arc::new(client), outbox, open: Default::default() };
        Server { now, running: Running::default(), publisher: Publisher::start() }
    }

    fn request(&self, Request { id, method, mut params }: Request) {
        let (mut at, cancel) = (self.now.clone(), Cancel::new());
        at.editor.workbench.cancel = cancel.clone();
        uris::escape_all(&mut params);
        self.running.start(id, cancel, &self.now.outbox, move || requests::answer(&at, &method, params));
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) -> Option<PathBuf> {
        let path = path_of(&params.text_document.uri);
        self.now.open.get_mut(&path)?.1 = params.text_document.version;
        let mut text = self.now.editor.document(&path)?.text.to_string();
        for change in params.content_changes {
            let span = change.range.map(|range| Columns::new(&text, self.now.client.unit).span(range));
            text.replace_range(span.map_or(0..text.len(), |span| span.range()), &change.text);
        }
        self.now.editor.set_text(&path, &text);
        Some(path)
    }

    fn watch_files(&self) {
        let options = json!({ "watchers": [{ "globPattern": "**/*.{lp,asp,json}" }] });
        let watching =
            json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": options });
        self.now.outbox.send(Request::new(
            1.into(),
            "client/registerCapability".to_string(),
            json!({ "registrations": [watching] }),
        ));
    }

    /// `None` if it is malformed or changes no text.
    fn notification(&mut self, Notification { method, mut params }: Notification) -> Option<()> {
        uris::escape_all(&mut params);
        let mut changed = None;
        match method.as_str() {
            "textDocument/didOpen" => {
                let opened = from_value::<DidOpenTextDocumentParams>(params).ok()?.text_document;
                let path = changed.insert(path_of(&opened.uri));
                self.now.editor.set_text(path, &opened.text);
                self.now.open.insert(path.clone(), (opened.uri, opened.version));
            }
            "textDocument/didChange" => changed = Some(self.change(from_value(params).ok()?)?),
            "textDocument/didClose" => {
                let path = path_of(&from_value::<DidCloseTextDocumentParams>(params).ok()?.text_document.uri);
                self.now.editor.close(&path);
                self.now.open.remove(&path);
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.now.editor.notice_files(),
            "$/cancelRequest" => {
                let cancelled = Failure(ErrorCode::RequestCanceled, "cancelled".to_string());
                self.running.finish(from_value(params["id"].take()).ok()?, Err(cancelled), &self.now.outbox);
                return None;
            }
            "initialized" if self.now.client.watches_files => self.watch_files(),
            _ => return None,
        }
        self.publisher.update(self.now.clone(), changed);
        Some(())
    }
}

/// Returns whether the client asked for a shutdown before it left.
pub fn run(workbench: Workbench, mut input: impl BufRead, outbox: Outbox) -> bool {
    let (mut server, mut is_shut_down): (Option<Server>, bool) = (None, false);
    let refuse =
        |id, code: ErrorCode, message: &str| outbox.send(Response::new_err(id, code as i32, message.to_string()));
    while let Some(message) = transport::read(&mut input, &outbox) {
        match (message, &mut server) {
            (Message::Notification(notification), _) if notification.method == "exit" => break,
            (Message::Request(request), _) if is_shut_down => {
                refuse(request.id, ErrorCode::InvalidRequest, "the server is shut down")
            }
            (Message::Request(request), None) if request.method == "initialize" => {
                let client = Client::new(&request.params);
                outbox.send(Response::new_ok(request.id, client.greeting()));
                server = Some(Server::new(workbench.clone(), client, outbox.clone()));
            }
            (Message::Request(request), None) => {
                refuse(request.id, ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Message::Request(request), Some(_)) if request.method == "shutdown" => {
                is_shut_down = true;
                outbox.send(Response::new_ok(request.id, ()));
            }
            (Message::Request(request), Some(server)) => server.request(request),
            (Message::Notification(notification), Some(server)) => {
                _ = catch_unwind(AssertUnwindSafe(|| server.notification(notification)));
            }
            (Message::Notification(_) | Message::Response(_), _) => {}
        }
    }
    server.iter().for_each(|server| server.running.all().values().for_each(Cancel::cancel));
    is_shut_down
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_that_panics_is_answered_and_so_is_the_next() {
        let (reader, writer) = std::io::pipe().unwrap();
        let (running, outbox, mut answers) = (Running::default(), Outbox::new(writer), std::io::BufReader::new(reader));
        let mut next = || json!(Message::read(&mut answers).unwrap());
        running.start(1.into(), Cancel::new(), &outbox, || panic!("a fault"));
        assert_eq!(next()["error"]["code"], ErrorCode::InternalError as i32);
        running.start(2.into(), Cancel::new(), &outbox, || Ok(json!(7)));
        assert_eq!(next(), json!({ "id": 2, "result": 7 }));
    }
}
