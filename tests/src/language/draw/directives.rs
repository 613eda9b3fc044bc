//! Directives, and the statements that read predicates and define none.

use super::bodies::joined;
use super::theme::Feature;
use super::{Name, Writer};
use crate::language::Selection;
use crate::random::Random;
use elp_encoding::Predicate;

const THEORY: &str = "#theory y { u { + : 1, binary, left; - : 2, unary }; &a/0 : u, any; \
    &b/0 : u, {<=}, u, body; &b/1 : u, {<=}, u, body; &c/0 : u, {<=}, u, head; &c/1 : u, {<=}, u, head }.";

impl Random {
    /// A statement that the referee cannot run, for tests that only read and print.
    pub fn unrunnable_statement(&mut self) -> String {
        let file = self.pick(&["other.lp", "a \\\"b\\\".lp", "../c\\\\d.lp"]);
        match self.0.u8(..4) {
            0 => format!("#include \"{file}\"."),
            1 => "#include <incmode>.".to_string(),
            2 => "#script (python)\ndef f(x):\n    return x  # 100%.\n#end.".to_string(),
            _ => "#script (lua)\nfunction f(x) return x end\n#end.".to_string(),
        }
    }
}

impl Writer<'_> {
    /// The theory and the constants. `n` is a number, `c` may be anything or nothing, and `k` is a placeholder.
    pub(super) fn preamble(&mut self) {
        if self.theme.has(Feature::Theory) {
            self.statements.push(THEORY.to_string());
        }
        if self.uses(Feature::Constants, 90) {
            let value = self.one_of(&["0", "1", "1", "2"]);
            self.constant("n", &value);
        }
        if self.uses(Feature::Constants, 90) {
            let values = ["n", "n+1", "2/n", "6/0", "a", "a+1", "k", "k+1", "-n", "-a", "f(n)", "(n,1)", "\"s\"", "t"];
            let value = if self.uses(Feature::Calls, 60) { "@f(n)".to_string() } else { self.one_of(&values) };
            self.constant("c", &value);
        }
    }

    fn constant(&mut self, name: &str, value: &str) {
        let precedence = if self.random.chance(10) { self.random.pick(&[" [default]", " [override]"]) } else { "" };
        self.statements.push(format!("#const {name} = {value}.{precedence}"));
    }

    /// Gives rules to an input. The result is those that must be declared as data to stay inputs.
    pub(super) fn ruled_inputs(&mut self) -> Vec<Predicate> {
        if !self.theme.has(Feature::RuledInputs) {
            return Vec::new();
        }
        let name = self.input();
        let (plain, fact) = (Self::plain_atom(name), self.head_atom(name));
        let productive = match self.random.chance(50) {
            true => format!("{fact}."),
            false => format!("{plain} :- e(Y,X), X < 2."),
        };
        match self.random.0.u8(..7) {
            0 | 1 => self.statements.push(format!("{fact} :- #false.")),
            2 | 3 if name.arity == 2 => self.statements.push(format!("{}(Y,X) :- {plain}.", name.text)),
            2 | 3 => self.statements.push(format!("{}(Y) :- {plain}, e(X,Y).", name.text)),
            4 | 5 => self.statements.extend([format!("#defined {}.", name.predicate()), productive]),
            _ => {
                self.statements.push(productive);
                return vec![name.predicate()];
            }
        }
        Vec::new()
    }

    /// Declares `x/1` in the part at hand, and now and then a predicate that has rules.
    pub(super) fn externals(&mut self) {
        if self.uses(Feature::Externals, if self.theme.has(Feature::Parts) { 60 } else { 85 }) {
            self.add(false, |writer| writer.external(Name::input("x", 1)));
        }
        let name = self.random.pick(&self.derived);
        if name.is_timed == self.is_in_step && self.uses(Feature::Externals, if name.is_helper() { 10 } else { 70 }) {
            self.add(false, |writer| writer.external(name));
        }
    }

    fn external(&mut self, name: Name) -> String {
        let value = self.random.pick(&["", " [true]", " [true]", " [true]", " [free]", " [free]", " [false]"]);
        if self.is_in_step && !name.is_timed {
            return format!("#external x({}).{value}", self.one_of(&["t", "t", "t+1"]));
        }
        let condition = match self.random.0.u8(..10) {
            0 | 1 if !self.theme.makes_terms() => self.body(name.arity > 0),
            0..=7 if name.arity > 0 => self.binding_atom(Name::input(["d", "e"][name.arity - 1], name.arity)),
            _ => Vec::new(),
        };
        joined(&format!("#external {}", self.head_atom(name)), ":", &condition) + value
    }

    /// Constraints, theory atoms in heads, shown terms, costs and hints for the solver.
    pub(super) fn readers(&mut self) {
        if self.random.chance(15) {
            self.add(true, |writer| joined("", ":-", &writer.body(true)));
        }
        if self.uses(Feature::OddLiterals, 50) {
            self.add(true, |writer| writer.with_body(":-", Self::odd_head));
        }
        for _ in 0..2 {
            if self.uses(Feature::Theory, 65) {
                self.add(true, |writer| writer.with_body(":-", |writer| writer.theory_atom("c")));
            }
            if self.uses(Feature::ShownTerms, 70) {
                self.add(true, |writer| writer.with_body(":", Self::shown_term));
            }
            if self.uses(Feature::Costs, 70) {
                self.add(true, Self::priced);
            }
            if self.uses(Feature::Steering, 70) {
                self.add(true, Self::steering);
            }
        }
    }

    fn with_body(&mut self, neck: &str, head: impl FnOnce(&mut Self) -> String) -> String {
        let wants_variables = self.theme.arities != [0] && self.random.chance(65);
        let body = self.body(wants_variables);
        joined(&head(self), neck, &body)
    }

    fn shown_term(&mut self) -> String {
        let (term, operand) = (self.term(), self.operand());
        format!("#show {}", self.filled(&["$", "$", "s($)", "(%,$)", "%/2", "%/2", "-%/1", "o($)"], &term, &operand))
    }

    fn priced(&mut self) -> String {
        if self.random.chance(50) {
            let body = self.body(true);
            return format!("{} [{}]", joined("", ":~", &body), self.cost());
        }
        let elements = self.several("; ", |writer| writer.element(95, Self::cost));
        format!("{} {{ {elements} }}.", self.one_of(&["#minimize", "#maximize"]))
    }

    fn steering(&mut self) -> String {
        let name = self.random.pick(&self.derived);
        match self.random.0.u8(..4) {
            0 => self.with_body(":", |writer| format!("#project {}", writer.head_atom(name))),
            1 => {
                let statement = self.with_body(":", |writer| format!("#heuristic {}", writer.head_atom(name)));
                let modifier = self.one_of(&["sign", "level", "true", "false", "init", "factor"]);
                format!("{statement} [{}{}, {modifier}]", self.operand(), self.one_of(&["", "@1"]))
            }
            _ => self.with_body(":", |writer| {
                format!("#edge ({})", writer.several("; ", |writer| format!("{},{}", writer.term(), writer.term())))
            }),
        }
    }

    /// The directives that name a predicate.
    pub(super) fn signatures(&mut self, selection: &Selection) {
        let any = self.random.pick(&self.derived).predicate();
        if self.uses(Feature::Steering, 30) {
            self.statements.push(format!("#project {any}."));
        }
        if self.random.chance(3) {
            self.statements.push("#defined d/1.".to_string());
        }
        if *selection == Selection::Hidden {
            let shown = self.derived.iter().filter(|name| !name.is_helper());
            self.statements.extend(shown.map(|name| format!("#show {}.", name.predicate())));
        } else if self.random.chance(8) || self.uses(Feature::ShownTerms, 30) {
            self.statements.push(if self.random.chance(30) { "#show.".to_string() } else { format!("#show {any}.") });
        }
    }
}
