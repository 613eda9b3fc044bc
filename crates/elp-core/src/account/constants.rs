//! The names that stand for a value.

use elp_encoding::{
    Conjunct, Directive, Function, Guard, Head, LiteralKind, Relation, Statement, Term, TermKind, Unary,
};
use indexmap::{IndexMap, IndexSet};

/// The constants of an encoding. Any other name stands for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Constants {
    /// The names that are set, each with all the values that it is given. Those from outside the files come first.
    pub values: IndexMap<String, Vec<Term>>,
    /// The names that nothing sets, and that stand where only a number makes sense, as `n` does in `step(1..n).`
    /// The instance is meant to set them.
    pub placeholders: IndexSet<String>,
    /// The parameters of `#program` parts.
    pub parameters: IndexSet<String>,
}

impl Constants {
    pub(super) fn new(statements: &[&Statement], given: impl IntoIterator<Item = (String, Term)>) -> Constants {
        let mut constants = Constants::default();
        for (name, value) in given {
            constants.values.entry(name).or_default().push(value);
        }
        let mut computed: IndexSet<String> = IndexSet::new();
        for statement in statements {
            match statement.directive() {
                Some(Directive::Const { name, value, .. }) => {
                    constants.values.entry(name.clone()).or_default().push(value.clone())
                }
                Some(Directive::Program { parameters, .. }) => constants.parameters.extend(parameters.iter().cloned()),
                _ => {}
            }
            computed.extend(numeric_places(statement).into_iter().flat_map(names_at_top));
        }
        // With `#const last = n.`, the `n` stands wherever `last` does.
        let mut next = 0;
        while let Some(name) = computed.get_index(next) {
            let values = constants.values.get(name).into_iter().flatten();
            computed.extend(values.flat_map(names_at_top));
            next += 1;
        }
        computed.retain(|name| !constants.values.contains_key(name) && !constants.parameters.contains(name));
        constants.placeholders = computed;
        constants
    }

    /// Whether the name may stand for something other than itself.
    pub fn is_replaceable(&self, name: &str) -> bool {
        self.values.contains_key(name) || self.placeholders.contains(name) || self.parameters.contains(name)
    }
}

/// The names that the term is, or is the opposite of, or has in its pool.
fn names_at_top(term: &Term) -> Vec<String> {
    match &term.kind {
        TermKind::Constant(name) => vec![name.clone()],
        TermKind::Unary(Unary::Minus, operand) => names_at_top(operand),
        TermKind::Pool(terms) => terms.iter().flat_map(names_at_top).collect(),
        _ => Vec::new(),
    }
}

/// The terms that stand in arithmetic, an interval, an ordering, a bound or a weight.
fn numeric_places(statement: &Statement) -> Vec<&Term> {
    let mut places: Vec<&Term> = Vec::new();
    for outermost in statement.terms() {
        outermost.walk(&mut |term| match &term.kind {
            TermKind::Binary(_, left, right) => places.extend([&**left, &**right]),
            TermKind::Unary(Unary::Absolute | Unary::Complement, operand) => places.push(operand),
            _ => {}
        });
    }
    let is_ordering = |guard: &Guard| !matches!(guard.relation, Relation::Equal | Relation::Unequal);
    for literal in statement.literals() {
        if matches!(&literal.kind, LiteralKind::Comparison(_, guards) if guards.iter().any(is_ordering)) {
            places.extend(literal.terms());
        }
    }
    let mut aggregates = Vec::new();
    match &statement.head {
        Head::Aggregate(aggregate) => aggregates.push(aggregate),
        Head::Weak(tuple) | Head::Heuristic(_, tuple) => places.extend(tuple.first()),
        Head::Minimize(elements) | Head::Maximize(elements) => {
            places.extend(elements.iter().filter_map(|element| element.terms.first()))
        }
        _ => {}
    }
    for conjunct in &statement.body {
        if let Conjunct::Aggregate(_, aggregate) = conjunct {
            aggregates.push(aggregate);
        }
    }
    for aggregate in aggregates {
        places.extend(aggregate.outer_terms());
        if matches!(aggregate.function, Function::Sum | Function::SumPlus) {
            places.extend(aggregate.elements.iter().filter_map(|element| element.terms.first()));
        }
    }
    places
}
