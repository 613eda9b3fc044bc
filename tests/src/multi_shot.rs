//! Random multi-shot programs, and clingo's Python module as their referee.

use crate::clingo::Models;
use crate::random::Random;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

/// One Python process, which answers any number of requests.
pub struct Caller {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Caller {
    /// Starts the Python of `ELP_PYTHON`, the one that `ELP_CLINGO` runs, or `python3`.
    pub fn start() -> Caller {
        let of_clingo = || Some(std::env::var("ELP_CLINGO").ok()?.strip_suffix(" -m clingo")?.to_string());
        let python = std::env::var("ELP_PYTHON").ok().or_else(of_clingo).unwrap_or("python3".to_string());
        let words = shlex::split(&python).expect("a command line");
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/multi_shot.py"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("Python starts");
        let answers = BufReader::new(child.stdout.take().expect("a pipe"));
        Caller { child, answers }
    }

    /// The answer sets after each call. They end early with `None` if clingo reports a redefinition.
    pub fn answers(&mut self, program: &str, calls: &[Vec<String>], incremental: bool) -> Vec<Option<Models>> {
        let request = json!({ "program": program, "calls": calls, "incremental": incremental });
        writeln!(self.child.stdin.as_mut().expect("a pipe"), "{request}").expect("Python reads");
        let mut line = String::new();
        self.answers.read_line(&mut line).expect("Python answers");
        let answers: Vec<Value> = serde_json::from_str(&line).unwrap_or_else(|_| panic!("no answer to\n{program}"));
        answers.into_iter().map(|answer| serde_json::from_value(answer).ok()).collect()
    }
}

impl Drop for Caller {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        _ = self.child.wait();
    }
}

struct Writer<'a> {
    random: &'a mut Random,
    /// The time of the part's own atoms: its parameter, or 0.
    now: &'static str,
    /// How often in a hundred it makes a choice that may break the steps.
    carelessness: u32,
}

impl Writer<'_> {
    fn is_careless(&mut self) -> bool {
        self.random.chance(self.carelessness)
    }

    fn head(&mut self, names: &[&str], argument: &str) -> String {
        let time = if self.is_careless() { self.random.pick(&["0", "1", "2"]) } else { self.now };
        format!("{}({argument},{time})", self.random.pick(names))
    }

    fn read(&mut self, argument: &str) -> String {
        let name = self.random.pick(&["p", "p", "q", "q", "-q", "e"]);
        let time = match self.random.0.usize(..10) {
            _ if self.is_careless() => self.random.pick(&["_", "1", "2"]).to_string(),
            _ if name == "e" && self.random.chance(50) => format!("{}+1", self.now),
            0..=4 => format!("{}-1", self.now),
            5 => format!("{0}-1..{0}", self.now),
            6 => "0".to_string(),
            _ => self.now.to_string(),
        };
        // clingo 5.8 takes `not -q(_)` as unsafe.
        format!("{}({argument},{time})", if time == "_" { name.trim_start_matches('-') } else { name })
    }

    fn literal(&mut self) -> String {
        let (about_x, about_y, now) = (self.read("X"), self.read("Y"), self.now);
        match self.random.0.usize(..12) {
            0..=2 => about_x,
            3..=5 => format!("not {about_x}"),
            6 => format!("not not {about_x}"),
            7 => format!("#count {{ Y : {about_y} }} >= X"),
            8 => format!("not {} : d(Y), Y != X", about_y.replace('_', "0")),
            9 => format!("2 {{ p(1,{now}-1); p(Y,T) : d(Y), T = 0..{now}; not q(X,{now}) }}"),
            10 => format!("#sum {{ T,Y : p(Y,T), T < {now}; 1 : q(X,{now}) }} < n"),
            _ => format!("X < n, {about_x}"),
        }
    }

    fn rule(&mut self, names: &[&str]) -> String {
        let (head, other, literal) = (self.head(names, "X"), self.head(names, "Y"), self.literal());
        let now = self.now;
        match self.random.0.usize(..16) {
            0..=4 => format!("{head} :- d(X), {literal}."),
            5..=6 => format!("{{ {head} }} :- X = 1, {literal}."),
            7 => format!("1 {{ {other} : d(Y) }} 1."),
            8 => format!("{head} ; {other} :- X = 1, Y = 2, {literal}."),
            9 => format!("{}.", self.head(names, "1")),
            10 => format!(":- X = 2, {}, {literal}.", self.read("X")),
            11 => format!("#external e(1,{now}+1). [free]"),
            12 => format!("#show seen(X) : d(X), {literal}."),
            13 => format!("{other} : d(Y), Y >= X :- X = 2, {literal}."),
            14 => format!("#minimize {{ X : d(X), {} }}.", self.read("X")),
            _ => "always.".to_string(),
        }
    }
}

impl Random {
    /// A program with the parts `base`, `step(t)` and `check(t)`. Some break the steps.
    pub fn incremental_program(&mut self) -> String {
        let carelessness = self.pick(&[0, 5, 10, 30]);
        let mut text = String::from("#const n = 2. d(1..n). { p(1,0) }.\n");
        let parts: [(&str, &str, &[&str], usize); 3] = [
            ("base", "0", &["p", "q"], 2),
            ("step(t)", "t", &["p", "p", "q", "q", "-q", "e"], 4),
            ("check(t)", "t", &["r"], 1),
        ];
        for (part, now, names, most) in parts {
            text += &format!("#program {part}.\n");
            for _ in 0..self.0.usize(1..=most) {
                text += &(Writer { random: self, now, carelessness }.rule(names) + "\n");
            }
        }
        if self.chance(40) {
            text += &format!(":- query(t), X = 1, {}.\n", Writer { random: self, now: "t", carelessness }.literal());
        }
        if self.chance(30) {
            text += "#show p/2. #show e/2.\n";
        }
        text
    }
}
