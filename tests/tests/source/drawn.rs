//! Seeded random encodings over the inputs `d/1` and `e/2`, whose grounding ends.

use elp_encoding::Encoding;
use elp_tests::random::Random;

/// How often a statement is drawn before the test gives up on a safe one.
const MOST_DRAWS: usize = 10_000;

/// Every instance at once. `k` is there to leave arithmetic undefined.
pub const ALL_INSTANCES: &str = "{ d(1;2;k); e(1,2;2,1;2,2;1,k) }.";
pub const INPUT_ATOMS: [&str; 7] = ["d(1)", "d(2)", "d(k)", "e(1,2)", "e(2,1)", "e(2,2)", "e(1,k)"];
/// The predicates that rules may define.
pub const DERIVED: [(&str, usize); 4] = [("p", 1), ("q", 1), ("r", 2), ("s", 0)];

pub struct Drawer<'a> {
    random: &'a mut Random,
    /// The variables that terms may use at this place.
    bound: Vec<&'static str>,
    /// The derived predicates that may be read.
    readable: Vec<(&'static str, usize)>,
}

fn atom_text(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_string() } else { format!("{name}({})", arguments.join(",")) }
}

impl Drawer<'_> {
    fn operand(&mut self) -> &'static str {
        match self.bound.is_empty() || self.random.chance(20) {
            true => self.random.pick(&["1", "2", "1", "2", "k", "n"]),
            false => self.random.pick(&self.bound.clone()),
        }
    }

    fn term(&mut self) -> String {
        let (one, other) = (self.operand(), self.operand());
        match self.random.0.u8(..40) {
            0 | 1 => format!("{one}+1"),
            2 | 3 => format!("{one}-1"),
            4 => format!("2/({one}-1)"),
            5 => format!("1..{one}"),
            6 => format!("({one};{other})"),
            7 => format!("f({one})"),
            8 => format!("{one}*{other}"),
            9 => format!("|{one}-{other}|"),
            _ => one.to_string(),
        }
    }

    fn predicate(&mut self) -> (&'static str, usize) {
        match self.readable.is_empty() || self.random.chance(35) {
            true => self.random.pick(&[("d", 1), ("e", 2)]),
            false => self.random.pick(&self.readable.clone()),
        }
    }

    fn atom(&mut self, (name, arity): (&str, usize), may_be_anonymous: bool) -> String {
        let mut list = || {
            let argument = |_| if may_be_anonymous && self.random.chance(8) { "_".to_string() } else { self.term() };
            (0..arity).map(argument).collect::<Vec<String>>()
        };
        let (arguments, alternative) = (list(), list());
        match arity > 0 && self.random.chance(4) {
            true => format!("{name}({};{})", arguments.join(","), alternative.join(",")),
            false => atom_text(name, arguments),
        }
    }

    fn literal(&mut self) -> String {
        if self.random.chance(15) {
            let relation = self.random.pick(&["<", "!=", "=", ">=", "!="]);
            return format!("{}{} {relation} {}", self.random.pick(&["", "", "", "not "]), self.term(), self.term());
        }
        let predicate = self.predicate();
        format!("{}{}", self.random.pick(&["", "", "", "not ", "not ", "not ", "not not "]), self.atom(predicate, true))
    }

    /// A positive atom that binds the variables, which may then be used.
    fn binder(&mut self, variables: &[&'static str], only_inputs: bool) -> String {
        let (name, arity) = if only_inputs { self.random.pick(&[("d", 1), ("e", 2)]) } else { self.predicate() };
        let arguments: Vec<&str> = (0..arity).map(|_| self.random.pick(variables)).collect();
        self.bound.extend(&arguments);
        atom_text(name, arguments.into_iter().map(str::to_string).collect())
    }

    /// `lead : condition`, in which `lead` may use the condition's variables.
    fn element(&mut self, only_inputs: bool, lead: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.bound.len();
        // A local variable may have the name of a global one of another rule.
        let mut condition = vec![self.binder(&["Z", "Y", "Z"], only_inputs)];
        condition.extend((0..self.random.pick(&[0, 0, 1, 1, 2])).map(|_| self.literal()).collect::<Vec<String>>());
        let element = format!("{} : {}", lead(self), condition.join(", "));
        self.bound.truncate(outer);
        element
    }

    fn elements(&mut self, only_inputs: bool, lead: impl Fn(&mut Self) -> String) -> String {
        (0..self.random.pick(&[1, 1, 2])).map(|_| self.element(only_inputs, &lead)).collect::<Vec<String>>().join("; ")
    }

    fn guard(&mut self) -> String {
        let bound =
            if self.random.chance(15) { self.term() } else { self.random.pick(&["0", "1", "1", "2"]).to_string() };
        format!("{} {bound}", self.random.pick(&[">=", "<=", "=", "!=", ">"]))
    }

    fn aggregate(&mut self) -> String {
        match self.random.pick(&["#count", "#count", "#sum", "#max", "", ""]) {
            "" => {
                let member = |this: &mut Self| {
                    let predicate = this.predicate();
                    format!("{}{}", this.random.pick(&["", "", "", "not "]), this.atom(predicate, false))
                };
                format!("{{ {} }}", self.elements(false, member))
            }
            "#sum" => format!(
                "#sum {{ {} }}",
                self.elements(false, |this| format!("{},{}", this.random.pick(&["1", "-1", "2", "Z"]), this.operand()))
            ),
            function => format!("{function} {{ {} }}", self.elements(false, Self::term)),
        }
    }

    fn conjunct(&mut self) -> String {
        match self.random.0.u8(..20) {
            0..3 => self.element(false, Self::literal),
            3 => self.element(false, |_| "#false".to_string()),
            4..7 => format!("{}{} {}", self.random.pick(&["", "", "not "]), self.aggregate(), self.guard()),
            _ => self.literal(),
        }
    }

    /// A body, and how many of its variables have their values from the inputs.
    fn body(&mut self) -> (Vec<String>, usize) {
        self.bound.clear();
        let mut body: Vec<String> =
            (0..self.random.pick(&[0, 1, 1])).map(|_| self.binder(&["X", "Y", "X"], true)).collect();
        let from_inputs = self.bound.len();
        body.extend(self.random.chance(40).then(|| self.binder(&["X", "Y", "W"], false)));
        if self.random.chance(6) {
            body.push(format!("S = #count {{ {} }}; S <= 2", self.elements(false, Self::term)));
            self.bound.push("S");
        }
        body.extend((0..self.random.pick(&[0, 1, 1, 2])).map(|_| self.conjunct()).collect::<Vec<String>>());
        (body, from_inputs)
    }

    /// A head atom computes only with values of the inputs, so that recursion makes no new terms.
    fn head_atom(&mut self, (name, arity): (&str, usize), from_inputs: usize) -> String {
        if self.random.chance(55) {
            return atom_text(name, (0..arity).map(|_| self.operand().to_string()).collect());
        }
        let others = self.bound.split_off(from_inputs);
        let atom = self.atom((name, arity), false);
        self.bound.extend(others);
        atom
    }

    fn rule(&mut self, own: (&'static str, usize), is_normal: bool) -> String {
        let (body, from_inputs) = self.body();
        let other = self.random.pick(&DERIVED);
        let member = |this: &mut Self| this.head_atom(own, from_inputs);
        let head = match if is_normal { 0 } else { self.random.0.u8(..12) } {
            0..5 => member(self),
            5 | 6 => format!("{} | {}", member(self), self.head_atom(other, from_inputs)),
            7 => format!("{{ {} }}", member(self)),
            8 => format!("{{ {} }}", self.elements(false, member)),
            9 => format!("{{ {} }} {}", self.elements(false, member), self.guard()),
            10 => format!(
                "#sum {{ {} }} {}",
                self.elements(false, |this| format!("1,{} : {}", this.operand(), member(this))),
                self.guard()
            ),
            _ => format!("{}; {}", self.element(false, member), self.random.pick(&["s", "s", "not p(1)", "not q(2)"])),
        };
        format!("{head} :- {}.", body.join("; "))
    }

    fn reader(&mut self, may_declare: bool) -> String {
        let (mut body, _) = self.body();
        if self.random.chance(15) {
            body.push(self.random.pick(&["p(V+1)", "q(2*V)", "r(V,V-1)", "p(f(V))"]).to_string());
            self.bound.push("V");
        }
        let (body, term) = (body.join("; "), self.term());
        let price = |this: &mut Self| {
            format!("{}@{},{}", this.random.pick(&["1", "2", "-1", "Z"]), this.random.pick(&[0, 1]), this.operand())
        };
        match self.random.0.u8(..10) {
            0 => format!(":- {body}."),
            1 | 2 => format!(":~ {body}. [{}@1,{term}]", self.operand()),
            3 | 4 => {
                self.bound.clear();
                format!("{} {{ {} }}.", self.random.pick(&["#minimize", "#maximize"]), self.elements(false, price))
            }
            5 => format!("#show t({term}) : {body}."),
            6 => format!("#edge ({term},{}) : {body}.", self.operand()),
            7 if may_declare => format!("#external x({term}) : {body}. [true]"),
            _ => format!("o({term}) :- {body}."),
        }
    }

    fn safe(&mut self, draw: impl Fn(&mut Self) -> String) -> String {
        for _ in 0..MOST_DRAWS {
            let text = draw(self);
            let is_safe = |encoding: Encoding| {
                encoding.statements().iter().all(|statement| statement.unsafe_variables().is_empty())
            };
            if Encoding::parse(text.as_str()).is_ok_and(is_safe) {
                return text;
            }
        }
        panic!("none of {MOST_DRAWS} drawn statements was safe");
    }
}

/// An encoding in which most predicates read only those before them. `#external` needs a fixed instance.
pub fn encoding(random: &mut Random, may_declare: bool) -> String {
    let mut order = DERIVED.to_vec();
    random.0.shuffle(&mut order);
    order.truncate(random.pick(&[2, 3, 3, 4]));
    let mut drawer = Drawer { random, bound: Vec::new(), readable: Vec::new() };
    let mut lines = vec![drawer.random.pick(&["#const n = 2.", "#const n = 1.", "#const n = k."]).to_string()];
    for (at, &own) in order.iter().enumerate() {
        let is_normal = drawer.random.chance(55);
        for _ in 0..drawer.random.pick(&[1, 1, 1, 2, 2, 3]) {
            drawer.readable = if drawer.random.chance(25) { order.clone() } else { order[..at].to_vec() };
            lines.push(drawer.safe(|drawer| drawer.rule(own, is_normal)));
        }
    }
    drawer.readable = order;
    for _ in 0..drawer.random.pick(&[1, 1, 2]) {
        lines.push(drawer.safe(|drawer| drawer.reader(may_declare)));
    }
    for extra in ["-p(X) :- e(X,X).", "copy(X) :- q(X).", "turned(Y,X) :- r(X,Y)."] {
        lines.extend(drawer.random.chance(8).then(|| extra.to_string()));
    }
    lines.join("\n") + "\n"
}
