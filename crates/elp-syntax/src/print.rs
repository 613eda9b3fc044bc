//! Rules as text that both clingo and our parser read.

use crate::entry::{Edge, Entry, Heuristic};
use crate::symbols::BATCH;
use crate::{Aggregate, Atom, Cost, Literal, Rule, Sign, Symbols};

/// Room for this many bytes spares most lines from growing.
const USUAL_LINE: usize = 96;

fn write_tuple(out: &mut String, cost: &Cost) {
    out.push_str(itoa::Buffer::new().format(cost.weight));
    if cost.priority != 0 {
        out.extend(["@", itoa::Buffer::new().format(cost.priority)]);
    }
    if !cost.terms.is_empty() {
        out.extend([",", &cost.terms]);
    }
}

fn negations(sign: Sign) -> &'static str {
    match sign {
        Sign::Positive => "",
        Sign::Negative => "not ",
        Sign::Double => "not not ",
    }
}

/// The body as printed: a choice leaves out the `not not` of its own atom.
fn printed_body(rule: &Rule) -> impl Iterator<Item = Literal> + '_ {
    let implied = rule.chosen().map(Literal::double);
    rule.body().filter(move |&literal| Some(literal) != implied)
}

impl Rule {
    /// Whether both are choices from one line under one body, which print as `{a; b} :- body.`
    pub fn shares_choice(&self, other: &Rule) -> bool {
        self.origin() == other.origin()
            && self.chosen().is_some()
            && other.chosen().is_some()
            && printed_body(self).eq(printed_body(other))
            && self.aggregates() == other.aggregates()
    }
}

impl Symbols {
    /// One rule, with its period and no line end.
    pub fn rule_text(&self, rule: &Rule) -> String {
        let mut text = String::new();
        self.write_statement(&mut text, std::slice::from_ref(rule));
        text
    }

    /// The rules, a statement a line.
    pub fn rules_text(&self, rules: &[Rule]) -> String {
        let mut text = String::new();
        let (mut printed, mut fetched) = (0, 0);
        for statement in rules.chunk_by(Rule::shares_choice) {
            if printed >= fetched {
                self.prefetch(rules[printed..].iter().take(BATCH).flat_map(Rule::plain_atoms).copied());
                fetched = printed + BATCH;
            }
            printed += statement.len();
            self.write_statement(&mut text, statement);
            text.push('\n');
        }
        text
    }

    /// A cost as a `#minimize` statement, or as a weak constraint if its body has an aggregate. One
    /// that stands for a directive is printed as that.
    pub fn cost_text(&self, cost: &Cost) -> String {
        match cost.entry() {
            Entry::Cost(cost) => self.minimize_text(cost),
            Entry::Heuristic(heuristic) => self.heuristic_text(heuristic),
            Entry::Project(atom) => format!("#project {}.", self.name(atom)),
            Entry::Edge(edge) => self.edge_text(edge),
        }
    }

    fn minimize_text(&self, cost: &Cost) -> String {
        let mut text = String::with_capacity(USUAL_LINE);
        if cost.body.aggregates().is_empty() {
            text.push_str("#minimize { ");
            write_tuple(&mut text, cost);
            self.write_body(&mut text, " : ", &cost.body);
            text.push_str(" }.");
        } else {
            self.write_body(&mut text, ":~ ", &cost.body);
            text.push_str(". [");
            write_tuple(&mut text, cost);
            text.push(']');
        }
        text
    }

    fn heuristic_text(&self, heuristic: Heuristic) -> String {
        let Heuristic { atom, bias, priority, modifier, .. } = heuristic;
        let condition = self.condition_text(&heuristic.condition());
        let priority = if priority == 0 { String::new() } else { format!("@{priority}") };
        format!("#heuristic {}{condition}. [{bias}{priority},{modifier}]", self.name(atom))
    }

    /// An edge as an `#edge` statement.
    pub fn edge_text(&self, edge: Edge) -> String {
        format!("#edge ({},{}){}.", edge.from, edge.to, self.condition_text(&edge.condition()))
    }

    fn condition_text(&self, condition: &Rule) -> String {
        let mut text = String::new();
        self.write_body(&mut text, " : ", condition);
        text
    }

    fn write_statement(&self, out: &mut String, rules: &[Rule]) {
        let rule = &rules[0];
        if rule.chosen().is_some() {
            out.push('{');
            self.write_head(out, rules.iter().filter_map(Rule::chosen));
            out.push('}');
        } else if rule.is_constraint() && rule.is_unconditional() {
            out.push_str("#false");
        } else {
            self.write_head(out, rule.head().iter().copied());
        }
        self.write_body(out, if rule.is_constraint() { ":- " } else { " :- " }, rule);
        out.push('.');
    }

    fn write_head(&self, out: &mut String, atoms: impl Iterator<Item = Atom>) {
        for (at, atom) in atoms.enumerate() {
            out.push_str(if at == 0 { "" } else { "; " });
            out.push_str(self.name(atom));
        }
    }

    /// Writes `lead` and the literals if there are any, and returns what must precede another.
    fn write_literals<'a>(
        &self,
        out: &mut String,
        mut lead: &'a str,
        literals: impl Iterator<Item = Literal>,
    ) -> &'a str {
        for literal in literals {
            out.push_str(std::mem::replace(&mut lead, ", "));
            out.push_str(negations(literal.sign));
            out.push_str(self.name(literal.atom));
        }
        lead
    }

    fn write_body(&self, out: &mut String, lead: &str, rule: &Rule) {
        let mut lead = self.write_literals(out, lead, printed_body(rule));
        for aggregate in rule.aggregates() {
            out.push_str(std::mem::replace(&mut lead, ", "));
            self.write_aggregate(out, aggregate);
        }
    }

    fn write_aggregate(&self, out: &mut String, aggregate: &Aggregate) {
        let guard = aggregate.guard();
        // Each comparison as it reads on the left and on the right.
        let mut comparisons: Vec<(i64, &str, &str)> = Vec::new();
        match (guard.lower(), guard.upper()) {
            (Some(lower), Some(upper)) if lower == upper => comparisons.push((lower, "=", "=")),
            (lower, upper) => {
                comparisons.extend(lower.map(|lower| (lower, "<=", ">=")));
                comparisons.extend(upper.map(|upper| (upper, ">=", "<=")));
            }
        }
        comparisons.extend(guard.excluded().iter().map(|&value| (value, "!=", "!=")));
        out.push_str(negations(aggregate.sign()));
        if let [(value, operator, _), _] = comparisons[..] {
            out.extend([itoa::Buffer::new().format(value), " ", operator, " "]);
        }
        let is_count = aggregate.elements().iter().all(|element| element.weight == 1);
        out.push_str(if is_count { "#count {" } else { "#sum {" });
        let mut separator = " ";
        for (at, element) in aggregate.elements().iter().enumerate() {
            for condition in &element.conditions {
                out.push_str(std::mem::replace(&mut separator, "; "));
                if !is_count {
                    out.push_str(itoa::Buffer::new().format(element.weight));
                    out.push(',');
                }
                out.push_str(itoa::Buffer::new().format(at + 1));
                self.write_literals(out, " : ", condition.iter().copied());
            }
        }
        out.push_str(" }");
        if let Some((value, _, operator)) = comparisons.last() {
            out.extend([" ", operator, " ", itoa::Buffer::new().format(*value)]);
        }
    }
}
