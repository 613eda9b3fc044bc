//! The language server after an edit, beside a new clingo that reads the same project.

use super::{Bench, at_most, header, measure, median, row, systems, verdict};
use crate::Result;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

/// Each has 100 statements.
const MODULES: usize = 20;
const ROUNDS: usize = 15;
const EDITS: usize = 10_000;
/// The allocator holds more or less from one edit to the next. So memory is read this often, and compared as medians.
const EDITS_A_READING: usize = 50;

/// A client with one open file.
struct Client {
    server: Child,
    answers: BufReader<ChildStdout>,
    document: Value,
    version: usize,
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

impl Client {
    fn start(bench: &Bench) -> Result<Client> {
        let mut command = bench.elp_job("lsp", "", 0).command;
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(server.stdout.take().ok_or("no pipe")?);
        let root = format!("file://{}/{MODULES}", bench.folder.display());
        let uri = format!("{root}/m9.lp");
        let mut client = Client { server, answers, document: json!({ "uri": uri }), version: 0 };
        client.ask("initialize", json!({ "rootUri": root, "capabilities": {} }))?;
        let text = format!("\n{}", bench.read(&format!("{MODULES}/m9.lp"))?);
        let opened = json!({ "textDocument": { "uri": uri, "languageId": "clingo", "version": 0, "text": text } });
        client.send(json!({ "method": "textDocument/didOpen", "params": opened }))?;
        Ok(client)
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = json!("2.0");
        let (body, pipe) = (message.to_string(), self.server.stdin.as_mut().ok_or("no pipe")?);
        Ok(pipe.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let mut heading = String::new();
            self.answers.read_line(&mut heading)?;
            let length: usize = heading.trim().rsplit(' ').next().unwrap_or_default().parse()?;
            let mut body = vec![0; "\r\n".len() + length];
            self.answers.read_exact(&mut body)?;
            let message = serde_json::from_slice(&body)?;
            if is_wanted(&message) {
                return Ok(message);
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value> {
        self.send(json!({ "id": 1, "method": method, "params": params }))?;
        Ok(self.wait_for(|message| message["id"] == 1)?["result"].take())
    }

    /// Puts a new unsafe rule on the first line, and waits until the server has found that.
    fn edit(&mut self) -> Result<()> {
        self.version += 1;
        let (uri, version) = (self.document["uri"].clone(), self.version);
        let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 1, "character": 0 } });
        let change = json!({ "range": range, "text": format!("new{version}(X) :- node(Y).\n") });
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [change] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }))?;
        let published = self.wait_for(|message| message["params"]["version"] == version)?;
        match published["params"]["diagnostics"][0]["code"] == "unsafe" {
            true => Ok(()),
            false => Err(format!("the unsafe rule was not found: {published}").into()),
        }
    }

    /// Asks about the predicate at the start of a line. The answer must have these words.
    fn ask_about(&mut self, method: &str, line: usize, expected: &str) -> Result<()> {
        let (position, context) = (json!({ "line": line, "character": 0 }), json!({ "includeDeclaration": true }));
        let answer =
            self.ask(method, json!({ "textDocument": self.document, "position": position, "context": context }))?;
        match answer.to_string().contains(expected) {
            true => Ok(()),
            false => Err(format!("{method} gave {answer}").into()),
        }
    }

    fn megabytes(&self) -> Result<f64> {
        let listed = Command::new("ps").args(["-o", "rss=", "-p", &self.server.id().to_string()]).output()?;
        Ok(String::from_utf8(listed.stdout)?.trim().parse::<f64>()? * 1024.0 / 1e6)
    }
}

fn seconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}

pub fn beside_clingo(bench: &Bench) -> Result<()> {
    systems::write_system(bench, MODULES)?;
    let (mut client, mut rounds) = (Client::start(bench)?, Vec::new());
    let reading = bench.clingo_job(&format!("--mode=gringo -Wnone {MODULES}.lp"))?;
    for _ in 0..ROUNDS {
        rounds.push([
            measure::once(&reading)?.seconds,
            seconds(|| client.edit())?,
            seconds(|| client.ask_about("textDocument/references", 3, "m10.lp"))?,
            seconds(|| client.ask_about("textDocument/hover", 2, "goes by"))?,
        ]);
    }
    let [clingo, ours @ ..] = [0, 1, 2, 3].map(|at| median(rounds.iter().map(|round| round[at]).collect()));
    header(&["In 2,000 statements", "`elp lsp`", "`clingo --mode=gringo`", "Ratio"]);
    for (work, time) in ["Diagnostics after an edit", "References", "Hover"].into_iter().zip(ours) {
        row(&[&work, &format!("{time:.4} s"), &format!("{clingo:.4} s"), &at_most(time / clingo, 1.0)]);
    }

    let mut readings = Vec::new();
    for _ in 0..EDITS / EDITS_A_READING {
        (0..EDITS_A_READING).try_for_each(|_| client.edit())?;
        readings.push(client.megabytes()?);
    }
    let tenths: Vec<f64> = readings.chunks(readings.len() / 10).map(|tenth| median(tenth.to_vec())).collect();
    let is_level = tenths[9] <= 1.1 * tenths[..5].iter().copied().fold(0.0, f64::max);
    let memory = verdict(format!("{tenths:.0?} MB"), "the last within a tenth of the first half", is_level);
    println!("\nMemory in each tenth of {EDITS} edits: {memory}");
    Ok(())
}
