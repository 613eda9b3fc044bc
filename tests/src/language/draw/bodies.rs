//! Bodies, and the elements that heads and bodies share.

use super::Writer;
use super::theme::Feature;

const FUNCTIONS: [&str; 7] = ["#count", "#count", "#sum", "#sum", "#sum+", "#min", "#max"];

impl Writer<'_> {
    /// The conjuncts of a body, whose variables stay bound. Binders are drawn first, so that no local
    /// variable turns global.
    pub(super) fn body(&mut self, wants_variables: bool) -> Vec<String> {
        let mut conjuncts = Vec::new();
        if self.random.chance(if wants_variables { 88 } else { 40 }) {
            conjuncts.extend(self.binder());
            if self.random.chance(self.theme.length) || self.bound.len() < 2 && self.uses(Feature::Equations, 50) {
                conjuncts.extend(self.binder());
            }
        }
        if self.bound.len() >= 2 && self.uses(Feature::Equations, 25) {
            let variable = self.random.pick(&self.bound);
            conjuncts.push(self.equation(variable));
        }
        if !self.bound.is_empty() && self.uses(Feature::Comparisons, 35) {
            conjuncts.push(self.comparison());
        }
        if self.uses(Feature::BodyAggregates, 15) {
            conjuncts.push(self.assignment());
        }
        if conjuncts.is_empty() && self.random.chance(if wants_variables { 30 } else { 85 }) {
            conjuncts.push(self.conjunct());
        }
        for _ in 0..2 {
            if self.random.chance(self.theme.length) {
                conjuncts.push(self.conjunct());
            }
        }
        if self.random.chance(20) {
            self.random.0.shuffle(&mut conjuncts);
        }
        conjuncts
    }

    fn conjunct(&mut self) -> String {
        if self.uses(Feature::Conditionals, 40) {
            self.element(100, |writer| if writer.random.chance(15) { "#false".to_string() } else { writer.literal() })
        } else if self.uses(Feature::BodyAggregates, 40) {
            let aggregate = self.body_aggregate();
            format!("{}{}", self.sign(), self.guarded(&aggregate))
        } else if self.uses(Feature::Theory, 35) {
            format!("{}{}", self.sign(), self.theory_atom("b"))
        } else {
            self.literal()
        }
    }

    /// `lead : condition`, where `lead` may use the condition's variables. It has a condition `percent` times
    /// in a hundred.
    pub(super) fn element(&mut self, percent: u32, lead: impl FnOnce(&mut Self) -> String) -> String {
        if !self.random.chance(percent) {
            return lead(self);
        }
        let global = self.bound.len();
        let mut condition = if self.random.chance(80) { self.binder() } else { Vec::new() };
        if self.uses(Feature::Quantifiers, 50)
            && let Some(helper) = self.readable_helper()
        {
            condition.push(format!("{}{}", self.one_of(&["not ", "not ", ""]), self.atom_of(helper, true)));
        } else if condition.is_empty() || self.random.chance(self.theme.length + 15) {
            condition.push(self.literal());
        }
        let lead = lead(self);
        self.bound.truncate(global);
        format!("{lead} : {}", condition.join(", "))
    }

    pub(super) fn function(&mut self) -> &'static str {
        self.random.pick(&FUNCTIONS)
    }

    fn body_aggregate(&mut self) -> String {
        if self.random.chance(25) {
            let literal = |writer: &mut Self| format!("{}{}", writer.sign(), writer.atom(false));
            return format!("{{ {} }}", self.several("; ", |writer| writer.element(60, literal)));
        }
        format!("{} {{ {} }}", self.function(), self.several("; ", |writer| writer.element(95, Self::tuple)))
    }

    /// `N = aggregate`. It binds `N`.
    fn assignment(&mut self) -> String {
        let aggregate = self.body_aggregate();
        self.bound.push("N");
        if self.random.chance(80) { format!("N = {aggregate}") } else { format!("{aggregate} = N") }
    }

    /// The aggregate with a guard on one side or on both.
    pub(super) fn guarded(&mut self, aggregate: &str) -> String {
        let mut guard = || {
            let relation = if self.random.chance(25) { "" } else { self.relation() };
            (relation, if self.random.chance(65) { self.value() } else { self.term() })
        };
        let ((before, left), (after, right)) = (guard(), guard());
        match self.random.0.u8(..5) {
            0 => format!("{left} {before} {aggregate} {after} {right}"),
            1 | 2 => format!("{left} {before} {aggregate}"),
            _ => format!("{aggregate} {after} {right}"),
        }
    }

    /// An atom of the theory. `&a` may stand anywhere, so dependencies run through it. `&b` stands in bodies
    /// and `&c` in heads, and these have conditions.
    pub(super) fn theory_atom(&mut self, name: &str) -> String {
        if self.random.chance(if self.theme.has(Feature::Cycles) { 75 } else { 30 }) {
            let operand = if self.random.chance(25) { self.operand() } else { String::new() };
            return format!("&a {{ {operand} }}");
        }
        let argument = if self.random.chance(20) { format!("({})", self.term()) } else { String::new() };
        let elements = self.several("; ", |writer| writer.element(85, Self::theory_term));
        let guard = if self.random.chance(25) { format!(" <= {}", self.operand()) } else { String::new() };
        format!("&{name}{argument} {{ {elements} }}{guard}")
    }
}

/// The head and the body with the neck between them, and a period.
pub(super) fn joined(head: &str, neck: &str, body: &[String]) -> String {
    let separator = if body.iter().any(|conjunct| conjunct.contains(" : ")) { "; " } else { ", " };
    match (head, body) {
        ("", _) => format!("{neck} {}.", body.join(separator)),
        (_, []) => format!("{head}."),
        _ => format!("{head} {neck} {}.", body.join(separator)),
    }
}
