//! Internal to `elp`, and no promise to other programs: run `elp lsp`.
//!
//! The language server. It translates between the protocol and [`elp::editor`], and knows nothing of encodings.
//!
//! One thread reads the messages and applies the edits, in `server`. Each request is answered on a thread of its own,
//! from a `Snapshot` of the texts as they were when it came. One more thread publishes the diagnostics.

mod actions;
mod client;
mod columns;
mod publishing;
mod requests;
mod server;
mod snapshot;
mod transport;
mod uris;

use std::io::{BufRead, Write};

/// Enough stack for the deepest terms that the parser accepts.
const STACK: usize = 64 << 20;

/// Serves one client until it says `exit` or goes away. Returns whether it had asked for a shutdown first.
pub fn serve(workbench: elp::Workbench, input: impl BufRead + Send, output: impl Write + Send + 'static) -> bool {
    let outbox = transport::Outbox::new(output);
    std::thread::scope(|scope| {
        let serving =
            std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || server::run(workbench, input, outbox));
        serving.is_ok_and(|thread| thread.join().unwrap_or(false))
    })
}
