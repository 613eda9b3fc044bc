//! Random systems of modules with variables, which feed each other in any direction.

use crate::random::Random;

/// The text of one module, and the predicates that only it defines.
pub struct Part {
    /// Its statements.
    pub text: String,
    /// The names of its outputs, all of arity 1.
    pub outputs: Vec<String>,
}

/// Files that are meant to be read together.
pub struct Encodings {
    /// The text of the data file.
    pub data: String,
    /// The modules. Each may hide a predicate `hN/1`, and define some atoms of `s/1`.
    pub modules: Vec<Part>,
}

struct Writer<'a> {
    random: &'a mut Random,
    count: usize,
    /// The module that is being written.
    at: usize,
}

impl Writer<'_> {
    fn number(&mut self) -> &'static str {
        self.random.pick(&["1", "2", "3", "n", "n-1", "(1;2)", "1..n"])
    }

    /// A predicate that the module may read. Unless `is_positive`, any module may define it.
    fn read(&mut self, is_positive: bool) -> String {
        // Most positive dependencies run one way, so that most joins are defined.
        let last = if is_positive && self.random.chance(85) { self.at } else { self.count - 1 };
        let owner = self.random.0.usize(..=last);
        match self.random.0.usize(..20) {
            0 => "x".to_string(),
            1 => "s".to_string(),
            2..=3 => format!("h{}", self.at),
            4..=7 => format!("q{owner}"),
            _ => format!("p{owner}"),
        }
    }

    /// A literal about `X`, which the rule binds.
    fn literal(&mut self) -> String {
        let (positive, any) = (self.read(true), self.read(false));
        match self.random.0.usize(..14) {
            0..=4 => format!("not {any}(X)"),
            5..=6 => format!("{positive}(X)"),
            7 => format!("not {any}({})", self.number()),
            8 => format!("not not {any}(X)"),
            9 => format!("not {any}(Y) : e(X,Y)"),
            10 => format!("d(Y) : {positive}(Y), Y > X"),
            11 => format!("not #count {{ Y : {any}(Y), |X-Y| <= 1 }} > 1"),
            12 => format!("#sum {{ Y : {positive}(Y) }} >= X"),
            _ => format!("not {any}(_)"),
        }
    }

    fn rule(&mut self, head: &str) -> String {
        let (literal, positive, number) = (self.literal(), self.read(true), self.number());
        let other = format!("{}{}", self.random.pick(&["p", "q", "h"]), self.at);
        match self.random.0.usize(..16) {
            0..=5 => format!("{head}(X) :- d(X), {literal}."),
            6..=7 => format!("{head}(X) :- {positive}(X), {literal}."),
            8 => format!("{head}({number})."),
            9 => format!("{head}(X+1) :- {positive}(X), X <= n, {literal}."),
            10 => format!("{{ {head}(X) }} :- X = {number}, {literal}."),
            11 => format!("{head}(X) ; {other}(X) :- X = 1, {literal}."),
            12 => format!("1 #count {{ Y : {head}(Y) : e(X,Y) }} 1 :- X = 1, {literal}."),
            13 => format!("{head}(Y) :- e(X,Y), {positive}(X)."),
            14 => format!("{head}(2) :- not {}(1).", self.read(false)),
            _ => format!("{head}(N) :- N = #count {{ X : d(X), not {}(X) }}.", self.read(false)),
        }
    }

    fn module(&mut self) -> Part {
        let at = self.at;
        let mut lines = Vec::new();
        for head in [format!("p{at}"), format!("q{at}"), format!("h{at}")] {
            for _ in 0..=usize::from(self.random.chance(25)) {
                lines.push(self.rule(&head));
            }
        }
        // What no module defines would be a free input.
        if at == 0 || self.random.chance(15) {
            lines.push(format!("s({}) :- X = 1, {}.", at + 1, self.literal()));
        }
        if self.random.chance(10) {
            lines.push(format!(":- p{at}(X), X > 1, {}.", self.literal()));
        }
        if self.random.chance(5) {
            lines.push(format!("-p{at}(X) :- X = 2, {}.", self.literal()));
        }
        // A file of facts would become data, whose atoms are in no model.
        lines.push(format!(":- h{at}(9)."));
        Part { text: lines.join("\n") + "\n", outputs: vec![format!("p{at}"), format!("q{at}"), format!("-p{at}")] }
    }
}

impl Random {
    /// Two to four modules with data, a constant and free externals.
    pub fn encodings(&mut self) -> Encodings {
        let count = self.0.usize(2..=4);
        let mut modules: Vec<Part> = (0..count).map(|at| Writer { random: self, count, at }.module()).collect();
        let mut data =
            self.pick(&["d(1). d(2).", "d(1). d(2).", "d(1..n)."]).to_string() + " e(1,2). e(1,3). e(2,1).\n";
        if self.chance(10) {
            data += "p0(3).\n";
        }
        match self.0.usize(..4) {
            0 => data += "#const n = 2.\n",
            1 => {
                modules[0].text += "#const n = 5.\n";
                modules[count - 1].text += "#const n = 2. [override]\n";
            }
            _ => modules[self.0.usize(..count)].text += "#const n = 2.\n",
        }
        for _ in 0..=usize::from(self.chance(15)) {
            let external = self.pick(&["x(1).", "x(1;2).", "x(X) : d(X), X < n.", "x(X) : d(X), not k(X)."]);
            modules[self.0.usize(..count)].text += &format!("#external {external} [free]\n");
        }
        let last = &mut modules[count - 1];
        last.text += "k(X) :- e(X,3).\n";
        last.outputs.push("k".to_string());
        if self.chance(2) {
            modules[0].text += "t(0). t(T+1) :- t(T), not k(T).\n";
            modules[0].outputs.push("t".to_string());
        }
        Encodings { data, modules }
    }
}
