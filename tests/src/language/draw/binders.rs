//! Literals that bind variables.

use super::theme::Feature;
use super::{Name, Writer};

impl Writer<'_> {
    /// A variable that is not bound here. It may be the name of one in any other statement.
    fn fresh(&mut self) -> Option<&'static str> {
        let names = if self.random.chance(80) { ["X", "Y", "Z", "W"] } else { ["Z", "Y", "W", "X"] };
        names.into_iter().find(|name| !self.bound.contains(name))
    }

    /// Literals that bind new variables, which terms may then use.
    pub(super) fn binder(&mut self) -> Vec<String> {
        let Some(variable) = self.fresh() else { return vec![self.literal()] };
        let literal = if self.uses(Feature::Equations, if self.bound.is_empty() { 8 } else { 60 }) {
            self.equation(variable)
        } else if self.uses(Feature::Comparisons, 18) {
            let limit = if self.random.chance(70) { "3".to_string() } else { self.operand() };
            self.filled(&["0 < $, $ < %", "0 < $ < %", "$ >= 1, % > $"], variable, &limit)
        } else if self.uses(Feature::Ranges, 12) {
            let limit = self.operand();
            self.filled(&["$ = 1..%", "$ = (1;%)"], variable, &limit)
        } else {
            let name = self.readable();
            return self.binding_atom(name);
        };
        self.bound.push(variable);
        vec![literal]
    }

    /// A join such as `e(X,Y), m(Y)`. Only `X` stays bound, so that `Y` is a witness.
    pub(super) fn join(&mut self) -> Vec<String> {
        let link = if self.uses(Feature::Classical, 30) { "-e" } else { "e" };
        self.bound = vec!["Y"];
        let literals = vec![format!("{link}(X,Y)"), self.literal()];
        self.bound = vec!["X"];
        literals
    }

    /// A positive atom. On a cycle that could make new terms, inputs bind its variables too.
    pub(super) fn binding_atom(&mut self, name: Name) -> Vec<String> {
        let known = self.bound.len();
        let arguments = (0..name.arity).map(|_| self.binding_argument(known)).collect();
        let mut literals = vec![Self::spelled(name, vec![arguments], self.time_of_reading())];
        if self.derived[self.rank..].contains(&name) && self.theme.makes_terms() {
            literals.extend(self.bound[known..].iter().map(|variable| format!("d({variable})")));
        }
        literals
    }

    fn binding_argument(&mut self, known: usize) -> String {
        let share_of_old = if self.bound.len() > known { 20 } else { 35 * u32::from(known > 0) };
        match self.fresh() {
            Some(variable) if !self.random.chance(share_of_old) => {
                self.bound.push(variable);
                self.pattern(variable)
            }
            _ if self.random.chance(15) => "_".to_string(),
            _ => self.operand(),
        }
    }
}
