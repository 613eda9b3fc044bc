//! Terms. The few numbers and names recur, so that atoms match and arithmetic cancels out.

use super::Writer;
use super::theme::Feature;

/// Values that are not numbers.
pub(super) const SYMBOLS: [&str; 12] =
    ["a", "a", "a", "b", "-a", "a()", "\"s\"", "(1,2)", "()", "f(1)", "#inf", "#sup"];

impl Writer<'_> {
    /// A term without a variable.
    pub(super) fn value(&mut self) -> String {
        if self.uses(Feature::Constants, 60) {
            self.one_of(&["n", "n", "n", "c", "c", "c", "k", "n()", "c()"])
        } else if self.uses(Feature::Parts, if self.is_in_step { 40 } else { 8 }) {
            self.one_of(&["t", "t", "t", "t", "t()"])
        } else if self.uses(Feature::Symbols, 50) {
            self.one_of(&SYMBOLS)
        } else {
            self.one_of(&["1", "1", "1", "1", "2", "2", "2", "0", "3", "-1"])
        }
    }

    /// A bound variable, or a value.
    pub(super) fn operand(&mut self) -> String {
        let share = if self.theme.has(Feature::Constants) { 70 } else { 88 };
        match !self.bound.is_empty() && self.random.chance(share) {
            true => self.random.pick(&self.bound).to_string(),
            false => self.value(),
        }
    }

    /// Any term over the bound variables.
    pub(super) fn term(&mut self) -> String {
        let mut term = self.operand();
        for depth in 0..2 {
            let inner = if depth == 0 { term.clone() } else { format!("({term})") };
            let Some(outer) = self.around(&inner) else { break };
            term = outer;
            if self.random.chance(70) {
                break;
            }
        }
        term
    }

    fn around(&mut self, inner: &str) -> Option<String> {
        let other = self.operand();
        if self.uses(Feature::Linear, 25) {
            Some(self.linear(inner))
        } else if self.uses(Feature::Operators, 25) {
            Some(self.operation(inner, &other))
        } else if self.uses(Feature::Ranges, 22) {
            let forms = ["1..$", "$..2", "$..%", "1..2", "($;%)", "($;%)"];
            Some(self.filled(&forms, inner, &other))
        } else if self.uses(Feature::Structures, 25) {
            Some(self.filled(&["f($)", "f($)", "($,%)", "($,%)", "($,)", "-f($)", "f($;%)"], inner, &other))
        } else {
            self.uses(Feature::Calls, 20).then(|| format!("@f({inner})"))
        }
    }

    /// One of the forms, with `one` for `$` and `other` for `%`.
    pub(super) fn filled(&mut self, forms: &[&str], one: &str, other: &str) -> String {
        self.random.pick(forms).replace('$', one).replace('%', other)
    }

    /// Arithmetic that has an inverse, and mostly the case's own.
    pub(super) fn linear(&mut self, operand: &str) -> String {
        let (inverses, others) = (self.theme.inverses, ["$+1", "$-1", "-$", "2*$", "1-$", "$+0", "1*$", "$+1-1"]);
        let forms: &[&str] = if self.random.chance(75) { &inverses } else { &others };
        self.filled(forms, operand, "")
    }

    /// Arithmetic of any kind, which stays far within 32 bits.
    pub(super) fn operation(&mut self, one: &str, other: &str) -> String {
        let forms = [
            "$+%", "$-%", "$*%", "0*$", "$/%", "$/2", "2/$", "$\\%", "$\\2", "$**2", "$**(-1)", "$&%", "$?%", "$^%",
            "~$", "|$|", "|$-%|",
        ];
        self.filled(&forms, one, other)
    }

    /// A term that binds the variable where it is matched.
    pub(super) fn pattern(&mut self, variable: &str) -> String {
        if self.uses(Feature::Linear, 15) {
            self.linear(variable)
        } else if self.uses(Feature::Structures, 20) {
            self.filled(&["f($)", "f($)", "($,_)", "(1,$)", "($,$)", "-f($)"], variable, "")
        } else {
            variable.to_string()
        }
    }

    /// A term with a priority now and then, and some more terms.
    pub(super) fn cost(&mut self) -> String {
        let weight = self.term();
        let priority = if self.random.chance(40) { format!("@{}", self.operand()) } else { String::new() };
        let rest = if self.random.chance(50) { format!(",{}", self.term()) } else { String::new() };
        format!("{weight}{priority}{rest}")
    }

    /// The tuple of an aggregate's element.
    pub(super) fn tuple(&mut self) -> String {
        let weight = if self.random.chance(25) { self.one_of(&["1", "1", "-1", "2", "0"]) } else { self.term() };
        if self.random.chance(50) { format!("{weight},{}", self.operand()) } else { weight }
    }

    /// A term of the theory that the preamble declares.
    pub(super) fn theory_term(&mut self) -> String {
        let (one, other) = (self.operand(), self.operand());
        self.filled(&["$", "$", "$", "$", "$ + %", "- $", "f($)", "[$,%]", "$,%"], &one, &other)
    }
}
