//! Messages on the wire. Unlike the transport of `lsp-server`, it goes on after one that is malformed.

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};
use std::io::{BufRead, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

const LENGTH: &str = "content-length:";

/// The next body. Whatever stands before a length header is passed over. `None` at the end of the input.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length: Option<u64> = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once(LENGTH), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                return input.take(length).read_to_end(&mut body).ok().map(|_| body);
            }
            _ => {}
        }
    }
}

/// The next message. One that is malformed is answered with an error.
pub fn read(input: &mut impl BufRead, outbox: &Outbox) -> Option<Message> {
    loop {
        let (id, code, message) = match serde_json::from_slice::<Value>(&read_body(input)?) {
            Err(error) => (Value::Null, ErrorCode::ParseError, format!("this is no JSON: {error}")),
            Ok(value) => match serde_json::from_value::<Message>(value.clone()) {
                Ok(message) => return Some(message),
                Err(_) => (value["id"].clone(), ErrorCode::InvalidRequest, "this is no request".to_string()),
            },
        };
        let body =
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } }).to_string();
        outbox
            .with_output(|out| write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush()));
    }
}

/// The way to the client, for any thread.
#[derive(Clone)]
pub struct Outbox(Arc<Mutex<Box<dyn Write + Send>>>);

impl Outbox {
    pub fn new(output: impl Write + Send + 'static) -> Outbox {
        Outbox(Arc::new(Mutex::new(Box::new(output))))
    }

    /// A client that no longer listens also ends the input, so a failure here needs no answer.
    fn with_output(&self, write: impl FnOnce(&mut Box<dyn Write + Send>) -> std::io::Result<()>) {
        _ = write(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner));
    }

    pub fn send(&self, message: impl Into<Message>) {
        self.with_output(|out| message.into().write(out));
    }

    pub fn notify<N: lsp_types::notification::Notification>(&self, params: N::Params) {
        self.send(Notification::new(N::METHOD.to_string(), params));
    }

    pub fn warn(&self, message: String) {
        let params = lsp_types::ShowMessageParams { typ: lsp_types::MessageType::WARNING, message };
        self.notify::<lsp_types::notification::ShowMessage>(params);
    }
}
