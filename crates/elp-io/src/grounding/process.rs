//! Finding and running clingo, and reading what it says.
//!
//! `python3 -m clingo` exits with 0 after an error and adds a traceback, so a run is judged by its
//! messages and not by its exit code.

use super::{Prepared, guard};
use crate::decode::{MAX_BYTES, Source};
use crate::formats::aspif::{Reader, Writer};
use crate::{Error, Place, Presentation, interrupt};
use elp_core::Module;
use elp_syntax::cancel::Cancel;
use elp_syntax::{Atom, Origin, Symbols};
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

const INSTALL: &str =
    "install clingo with `pip install clingo` or `apt install gringo`, or name one with --clingo or ELP_CLINGO";
/// How much of clingo's messages is kept, in bytes.
const MAX_MESSAGES: u64 = 1 << 20;
/// Its output is read in pieces of this many bytes, well within what a pipe holds.
const PIECE: u64 = 1 << 15;

/// A command that runs clingo or gringo.
#[derive(Clone, Debug)]
pub struct Clingo {
    words: Vec<String>,
    cancel: Cancel,
    allows_scripts: bool,
}

impl PartialEq for Clingo {
    fn eq(&self, other: &Clingo) -> bool {
        self.words == other.words
    }
}

impl Eq for Clingo {}

/// The aspif that clingo printed, read but for its names, and its warnings.
pub(crate) struct Grounded {
    pub(crate) aspif: Reader,
    pub(crate) warnings: Vec<String>,
}

struct Finished {
    messages: String,
    status: std::process::ExitStatus,
}

/// What clingo printed, with the line ends of Windows made plain.
fn lossy(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    if text.contains('\r') { text.replace("\r\n", "\n") } else { text }
}

/// Passes on all that can be read, in pieces of whole lines, and says whether it was within the limit.
fn read_lines(mut from: impl Read, mut take: impl FnMut(String)) -> bool {
    let (mut piece, mut total) = (Vec::new(), 0);
    while total <= MAX_BYTES {
        let before = piece.len();
        let count = from.by_ref().take(PIECE).read_to_end(&mut piece).unwrap_or(0);
        if count == 0 {
            take(lossy(piece));
            return true;
        }
        total += count as u64;
        if let Some(end) = memchr::memrchr(b'\n', &piece[before..]) {
            let rest = piece.split_off(before + end + 1);
            take(lossy(std::mem::replace(&mut piece, rest)));
        }
    }
    false
}

/// A shell would drop the backslashes of a Windows path. Only one before a space or a quote escapes.
fn with_literal_backslashes(command: &str) -> String {
    let (mut escaped, mut quote) = (String::new(), None);
    let mut characters = command.chars().peekable();
    while let Some(character) = characters.next() {
        escaped.push(character);
        match character {
            '\\' if quote == Some('\'') => {}
            '\\' => escaped.push(characters.next_if(|next| matches!(next, ' ' | '"' | '\'')).unwrap_or('\\')),
            '"' | '\'' if quote.is_none() => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
    }
    escaped
}

fn is_on_path(program: &str) -> bool {
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    std::env::var_os("PATH").is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(&name).is_file()))
}

impl Clingo {
    fn new(words: Vec<String>) -> Clingo {
        Clingo { words, cancel: Cancel::new(), allows_scripts: false }
    }

    pub(crate) fn allowing_scripts(self, allows_scripts: bool) -> Clingo {
        Clingo { allows_scripts, ..self }
    }

    /// The same command, whose runs end when the token stops.
    pub fn stopped_by(self, cancel: &Cancel) -> Clingo {
        Clingo { cancel: cancel.clone(), ..self }
    }

    /// The command given, which is a path or words as a shell would split them. Without one:
    /// `clingo`, `gringo` or `python3 -m clingo`, whichever is installed first.
    pub fn find(command: Option<&str>) -> Result<Clingo, Error> {
        if let Some(command) = command.filter(|command| !command.trim().is_empty()) {
            let words = if Path::new(command).is_file() {
                Some(vec![command.to_string()])
            } else {
                shlex::split(&with_literal_backslashes(command)).filter(|words| !words.is_empty())
            };
            return words
                .map(Clingo::new)
                .ok_or_else(|| Error::new(format!("cannot split `{command}` into words"), "close its quotes"));
        }
        if let Some(program) = ["clingo", "gringo"].into_iter().find(|program| is_on_path(program)) {
            return Ok(Clingo::new(vec![program.to_string()]));
        }
        let python = Clingo::new(["python3", "-m", "clingo"].map(String::from).to_vec());
        let answers =
            python.output(&["--version".to_string()], "").is_ok_and(|(output, _)| output.contains("clingo version"));
        answers.then_some(python).ok_or_else(|| Error::new("no clingo was found", INSTALL))
    }

    fn is_gringo(&self) -> bool {
        Path::new(&self.words[0]).file_name().is_some_and(|name| name.to_string_lossy().starts_with("gringo"))
    }

    fn output(&self, arguments: &[String], input: &str) -> Result<(String, Finished), Error> {
        let mut output = String::new();
        self.run(arguments, &[input], |piece| output += &piece).map(|run| (output, run))
    }

    /// Gives the output to `take` as it comes.
    fn run(&self, arguments: &[String], input: &[&str], take: impl FnMut(String)) -> Result<Finished, Error> {
        for part in input {
            guard::check(part, self.allows_scripts)?;
        }
        let failed =
            |error: std::io::Error| Error::new(format!("cannot run `{}`: {error}", self.words.join(" ")), INSTALL);
        let mut command = Command::new(&self.words[0]);
        // Python would otherwise run a `clingo.py` from the working folder.
        command
            .args(&self.words[1..])
            .args(arguments)
            .env("PYTHONSAFEPATH", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = interrupt::Child::spawn(&mut command, &self.cancel).map_err(failed)?;
        let (stdin, stdout, stderr) = child.pipes();
        let mut messages = Vec::new();
        let is_within_limit = std::thread::scope(|scope| {
            // A clingo that stops reading has failed, and its messages say why.
            scope.spawn(|| stdin.map(|mut stdin| input.iter().try_for_each(|part| writeln!(stdin, "{part}"))));
            scope.spawn(|| {
                stderr.map(|mut stderr| {
                    (&mut stderr)
                        .take(MAX_MESSAGES)
                        .read_to_end(&mut messages)
                        .and_then(|_| std::io::copy(&mut stderr, &mut std::io::sink()))
                })
            });
            let is_within_limit = stdout.is_some_and(|stdout| read_lines(stdout, take));
            if !is_within_limit {
                child.kill();
            }
            is_within_limit
        });
        let status = child.wait();
        interrupt::require_running(&self.cancel)?;
        if !is_within_limit {
            return Err(Error::limit(
                "clingo's output is larger than 2 GiB",
                "check that the grounding is finite, or use a smaller instance",
            ));
        }
        Ok(Finished { messages: lossy(messages), status: status.map_err(failed)? })
    }

    fn failure(&self, run: &Finished) -> Error {
        let said = run.messages.lines().rev().find(|line| !line.trim().is_empty()).unwrap_or("it printed no result");
        Error::new(
            format!("`{}` failed ({}): {said}", self.words.join(" "), run.status),
            "run that command with --version; clingo 5.4 to 5.8 are supported",
        )
    }

    /// Grounds the prepared text and `extra` with the constants set. Its rules get this origin.
    pub(crate) fn ground(
        &self,
        prepared: &Prepared,
        extra: &str,
        constants: &[(String, String)],
        origin: Origin,
    ) -> Result<Grounded, Error> {
        let mode = (!self.is_gringo()).then(|| "--mode=gringo".to_string());
        let settings = constants.iter().map(|(name, value)| format!("--const={name}={value}"));
        // `--rewrite-minimize` puts each cost's tuple in the symbol table, where aspif would drop it.
        let arguments: Vec<String> =
            mode.into_iter().chain(["--rewrite-minimize".to_string()]).chain(settings).collect();
        let (mut aspif, mut outcome, mut is_aspif) = (Reader::new(origin, Writer::OurClingo), Ok(()), None);
        let run = self.run(&arguments, &[&prepared.text, extra], |text| {
            if *is_aspif.get_or_insert(text.starts_with("asp ")) && outcome.is_ok() {
                outcome = aspif.feed(&Source { name: String::new(), text, folder: Default::default() });
            }
        })?;
        let messages = messages(&run.messages, prepared);
        if let Some(at) = messages.iter().position(|message| message.severity == "error") {
            let notes = messages[at + 1..]
                .iter()
                .take_while(|message| message.severity == "note")
                .map(|note| note.text.as_str());
            let notes = notes.collect::<Vec<&str>>().join("; ");
            let first = &messages[at];
            let hint = match () {
                () if first.text.starts_with("unsafe") => {
                    format!("{notes}; bind each variable in a positive body literal, and start constants in lower case")
                }
                () if notes.is_empty() => "clingo reports this; look at this place and just before it".to_string(),
                () => notes,
            };
            let text = if first.text.starts_with("unsafe") { "unsafe variables" } else { &first.text };
            return Err(Error { place: first.place.clone().map(Box::new), ..Error::new(text, hint) });
        }
        if run.messages.contains("*** ERROR") || !run.status.success() || is_aspif != Some(true) {
            return Err(self.failure(&run));
        }
        outcome.map_err(|error| Error::new(format!("in clingo's output: {}", error.message), error.hint))?;
        let warning = |message: &Message| {
            message
                .place
                .as_ref()
                .map(|place| format!("{}:{}:{}: {}", place.file, place.line, place.column, message.text))
        };
        Ok(Grounded { aspif, warnings: messages.iter().filter_map(warning).collect() })
    }

    /// Up to `count` stable models of the module, or all for 0, distinct on the sorted atoms `shown`.
    pub fn solve(
        &self,
        module: &Module,
        shown: &[Atom],
        count: usize,
        symbols: &Symbols,
    ) -> Result<Vec<Vec<Atom>>, Error> {
        if self.is_gringo() {
            return Err(Error::new(
                "gringo only grounds, and cannot solve",
                "use --solver builtin, or name a clingo with --clingo",
            ));
        }
        let mut text = Vec::new();
        crate::formats::text::write_rules_and_inputs(&mut text, module, &Presentation::default(), symbols)?;
        // Atoms are shown by number, and one that is always false keeps the projection from being empty.
        text.extend(b"#show.\n#external __none.\n#project __none.\n");
        for (at, &atom) in shown.iter().enumerate() {
            writeln!(text, "#show {at} : {name}. #project {name}.", name = symbols.name(atom))?;
        }
        let arguments = [
            format!("--models={count}"),
            "--outf=2".into(),
            "--project".into(),
            "--opt-mode=ignore".into(),
            "--warn=none".into(),
            "--eq=0".into(),
        ];
        let (output, run) = self.output(&arguments, &lossy(text))?;
        let report: serde_json::Value = serde_json::from_str(&output).map_err(|_| self.failure(&run))?;
        if !matches!(report["Result"].as_str(), Some("SATISFIABLE" | "UNSATISFIABLE"))
            || run.messages.contains("*** ERROR")
        {
            return Err(self.failure(&run));
        }
        let model = |witness: &serde_json::Value| -> Option<Vec<Atom>> {
            let atoms: Option<Vec<Atom>> = witness["Value"]
                .as_array()?
                .iter()
                .map(|number| shown.get(number.as_str()?.parse::<usize>().ok()?).copied())
                .collect();
            atoms.map(elp_syntax::distinct)
        };
        report["Call"][0]["Witnesses"]
            .as_array()
            .into_iter()
            .flatten()
            .map(model)
            .collect::<Option<_>>()
            .ok_or_else(|| self.failure(&run))
    }
}

struct Message {
    severity: String,
    text: String,
    place: Option<Place>,
}

/// clingo writes `-:LINE:COLUMNS: SEVERITY: TEXT`, and goes on in indented lines.
fn messages(stderr: &str, prepared: &Prepared) -> Vec<Message> {
    let start = |line: &str| {
        let (position, rest) = line.split_once(": ")?;
        let (severity, text) =
            rest.split_once(": ").filter(|(severity, _)| ["error", "warning", "info", "note"].contains(severity))?;
        let mut numbers = position
            .strip_prefix("-:")
            .into_iter()
            .flat_map(|numbers| numbers.split([':', '-']))
            .map_while(|number| number.parse().ok());
        let place = numbers.next().zip(numbers.next()).and_then(|(line, column)| prepared.place(line, column));
        Some(Message { severity: severity.to_string(), text: text.to_string(), place })
    };
    let (mut messages, mut is_open): (Vec<Message>, bool) = (Vec::new(), false);
    for line in stderr.lines() {
        match messages.last_mut() {
            Some(last) if is_open && line.starts_with(' ') => last.text += &format!(" {}", line.trim()),
            _ => is_open = start(line).map(|message| messages.push(message)).is_some(),
        }
    }
    messages
}
