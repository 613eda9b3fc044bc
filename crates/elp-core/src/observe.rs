//! Rules that make edges and costs show in the answer sets, so that a solver which knows neither
//! respects them. They read the program's atoms classically, and so derive none of them.

use elp_syntax::entry::Edge;
use elp_syntax::{Atom, Literal, Rule};
use std::collections::{BTreeMap, VecDeque};

/// Hands out atoms that no program has.
#[derive(Clone, Debug)]
pub(crate) struct Fresh(usize);

impl Fresh {
    pub(crate) fn after(atoms: impl IntoIterator<Item = Atom>) -> Fresh {
        Fresh(atoms.into_iter().max().map_or(0, |atom| atom.index() + 1))
    }

    /// The number of the next one.
    pub(crate) fn peek(&self) -> usize {
        self.0
    }

    pub(crate) fn atom(&mut self) -> Atom {
        self.0 += 1;
        Atom::from_index(self.0 - 1)
    }
}

/// The rule that derives the atom where the body is true.
pub(crate) fn when(atom: Atom, body: &Rule) -> Rule {
    let aggregates = body.aggregates().iter().map(|aggregate| aggregate.with_sign(aggregate.sign().classical()));
    Rule::new([atom], body.body().map(Literal::classical)).with_aggregates(aggregates)
}

/// Rules that admit exactly the models without a cycle of edges.
///
/// A node is safe once every edge into it is absent or starts at a safe node. The nodes of a cycle could
/// only support each other, so in a stable model they are not.
pub(crate) fn acyclicity<'a>(edges: impl Iterator<Item = Edge<'a>>, fresh: &mut Fresh) -> Vec<Rule> {
    let mut rules = Vec::new();
    let mut nodes: BTreeMap<&str, (Atom, Vec<Literal>)> = BTreeMap::new();
    for edge in edges {
        let (is_present, is_harmless) = (fresh.atom(), fresh.atom());
        let start_is_safe = nodes.entry(edge.from).or_insert_with(|| (fresh.atom(), Vec::new())).0;
        rules.push(when(is_present, edge.body()));
        rules.push(Rule::new([is_harmless], [Literal::negative(is_present)]));
        rules.push(Rule::new([is_harmless], [Literal::positive(start_is_safe)]));
        let (_, incoming) = nodes.entry(edge.to).or_insert_with(|| (fresh.atom(), Vec::new()));
        incoming.push(Literal::positive(is_harmless));
    }
    for (is_safe, incoming) in nodes.into_values() {
        rules.push(Rule::new([is_safe], incoming));
        rules.push(Rule::constraint([Literal::negative(is_safe)]));
    }
    rules
}

/// The binary digits of a sum, lowest first, and the rules that compute them. Each term is a weight that
/// is not negative, and the literal under which it counts.
pub(crate) fn digits(terms: &[(u64, Literal)], fresh: &mut Fresh, rules: &mut Vec<Rule>) -> Vec<Atom> {
    let most: u64 = terms.iter().map(|&(weight, _)| weight).sum();
    let mut digits = Vec::new();
    let mut carries: VecDeque<Literal> = VecDeque::new();
    for position in 0..u64::BITS - most.leading_zeros() {
        let mut column = std::mem::take(&mut carries);
        column.extend(terms.iter().filter(|(weight, _)| weight >> position & 1 == 1).map(|&(_, literal)| literal));
        while column.len() > 1 {
            let inputs: Vec<Literal> = column.drain(..column.len().min(3)).collect();
            let [sum, carry] = adder(&inputs, fresh, rules);
            column.push_back(Literal::double(sum));
            carries.push_back(Literal::double(carry));
        }
        let digit = fresh.atom();
        rules.extend(column.pop_front().map(|literal| Rule::new([digit], [literal])));
        digits.push(digit);
    }
    digits
}

/// The sum and the carry of two or three literals, by a rule for each row of their truth table.
fn adder(inputs: &[Literal], fresh: &mut Fresh, rules: &mut Vec<Rule>) -> [Atom; 2] {
    let (sum, carry) = (fresh.atom(), fresh.atom());
    for row in 1..1u32 << inputs.len() {
        let value = |(at, &input): (usize, &Literal)| if row >> at & 1 == 1 { input } else { input.negated() };
        let body = Rule::constraint(inputs.iter().enumerate().map(value));
        if row.count_ones() % 2 == 1 {
            rules.push(body.with_head([sum]));
        }
        if row.count_ones() >= 2 {
            rules.push(body.with_head([carry]));
        }
    }
    [sum, carry]
}
