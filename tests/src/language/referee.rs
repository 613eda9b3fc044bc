//! clingo's Python module as the referee, through `referee.py`.

use super::Instance;
use elp_encoding::Predicate;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::fmt;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// The script limits its own processor time. This is for systems on which it cannot.
const PATIENCE: Duration = Duration::from_secs(30);

/// A text on an instance.
#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    /// The encoding.
    pub text: &'a str,
    /// Its facts and constants.
    pub instance: &'a Instance,
    /// The parts to ground, one a call.
    pub calls: &'a [&'a str],
    /// clingo's options, besides those that make it list all answer sets with their costs.
    pub options: &'a [&'a str],
    /// The predicates to leave out of the answers.
    pub ignored: &'a [Predicate],
    /// The limit on answer sets after each call.
    pub most: usize,
}

/// All that can be seen of an answer set.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Answer {
    /// How many calls came before the last one.
    pub call: usize,
    /// Its atoms, shown or not.
    pub atoms: BTreeSet<String>,
    /// The atoms and terms that it shows.
    pub shown: BTreeSet<String>,
    /// Each level at which it costs something, with the cost.
    pub costs: BTreeSet<(i64, i64)>,
    /// The theory atoms that it derives, each with the elements whose conditions hold.
    pub theory: BTreeSet<String>,
}

/// The answer sets after each call.
pub type Answers = BTreeSet<Answer>;

/// Why clingo gave no answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// It reported this error.
    Error(String),
    /// It did not end in time, or crashed.
    Hang,
    /// There are too many answer sets.
    TooMany,
}

/// One Python process, which is started when it is needed, and again after a hang or a crash.
#[derive(Default)]
pub struct Referee(Option<Process>);

struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Process {
    /// Starts the Python of `ELP_PYTHON`, the one that `ELP_CLINGO` runs, or `python3`.
    fn start() -> Process {
        let of_clingo = || Some(std::env::var("ELP_CLINGO").ok()?.strip_suffix(" -m clingo")?.to_string());
        let python = std::env::var("ELP_PYTHON").ok().or_else(of_clingo).unwrap_or("python3".to_string());
        let words = shlex::split(&python).expect("a command line");
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/referee.py"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("Python starts");
        let output = BufReader::new(child.stdout.take().expect("a pipe"));
        let (sender, lines) = channel();
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let process = Process { child, lines };
        process.lines.recv_timeout(PATIENCE).expect("a Python with clingo's module; name one with ELP_PYTHON");
        process
    }

    fn reply(&mut self, request: &Value) -> Option<Value> {
        self.child.stdin.as_mut()?.write_all(format!("{request}\n").as_bytes()).ok()?;
        serde_json::from_str(&self.lines.recv_timeout(PATIENCE).ok()?).ok()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Referee {
    /// The answer sets after each call.
    pub fn answers(&mut self, query: Query) -> Result<Answers, Trouble> {
        let reply = self.ask("answers", query)?;
        let mut answers = Answers::new();
        for (call, found) in reply["answers"].as_array().ok_or(Trouble::TooMany)?.iter().enumerate() {
            answers.extend(found.as_array().into_iter().flatten().map(|found| answer(call, found, query.ignored)));
        }
        Ok(answers)
    }

    /// How the calls breach the module theorem, if they do.
    pub fn breach(&mut self, query: Query) -> Result<Option<String>, Trouble> {
        Ok(self.ask("breach", query)?["breach"].as_str().map(str::to_string))
    }

    fn ask(&mut self, question: &str, query: Query) -> Result<Value, Trouble> {
        let facts: String = query.instance.facts.iter().map(|fact| format!("{fact}. ")).collect();
        let constants = query.instance.constants.iter().map(|(name, value)| format!("--const={name}={value}"));
        let request = json!({
            "question": question,
            "program": format!("{}\n#program base.\n{facts}", query.text),
            "calls": query.calls,
            "options": query.options.iter().map(ToString::to_string).chain(constants).collect::<Value>(),
            "most": query.most,
        });
        let Some(reply) = self.0.get_or_insert_with(Process::start).reply(&request) else {
            self.0 = None;
            return Err(Trouble::Hang);
        };
        match reply["error"].as_str() {
            Some(message) => Err(Trouble::Error(message.to_string())),
            None => Ok(reply),
        }
    }
}

fn answer(call: usize, found: &Value, ignored: &[Predicate]) -> Answer {
    let is_ignored = |text: &str| {
        let mut alike = ignored.iter().filter(|predicate| text.starts_with(&predicate.name));
        alike.any(|predicate| elp_syntax::predicate(text) == (predicate.name.as_str(), predicate.arity))
    };
    let texts = |key: &str| {
        let all = found[key].as_array().into_iter().flatten().filter_map(Value::as_str);
        all.filter(|text| !is_ignored(text)).map(str::to_string).collect()
    };
    let costs = serde_json::from_value(found["costs"].clone()).expect("levels with their costs");
    Answer { call, atoms: texts("atoms"), shown: texts("shown"), costs, theory: texts("theory") }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |texts: Vec<&String>| texts.into_iter().map(String::as_str).collect::<Vec<&str>>().join(" ");
        write!(f, "{{{}}}", listed(self.atoms.iter().chain(&self.theory).collect()))?;
        if self.shown != self.atoms {
            write!(f, " showing {{{}}}", listed(self.shown.iter().collect()))?;
        }
        self.costs.iter().try_for_each(|(level, cost)| write!(f, " costing {cost}@{level}"))?;
        if self.call > 0 { write!(f, " at step {}", self.call) } else { Ok(()) }
    }
}
