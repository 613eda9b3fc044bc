//! Forms that clingo does not ground or solve as logic would have it. No proof rests on what one of them means.

use super::{Context, Grounder, theory};
use elp_encoding::{Aggregate, Element, Function, Predicate, Sign, Variables};
use elp_encoding::{Binary, Conjunct, Head, Literal, LiteralKind, Relation, Statement, Term, TermKind, Unary};

/// clingo moves the condition of a lone choice into the body, where its variables meet those of an aggregate.
fn ties_variables(statement: &Statement) -> bool {
    let Head::Aggregate(choice) = &statement.head else { return false };
    let aggregates = statement.body.iter().filter(|conjunct| !matches!(conjunct, Conjunct::Conditional(_)));
    let in_body = Term::variables_of(aggregates.flat_map(Conjunct::elements).flat_map(|element| element.terms()));
    let global = statement.global_variables();
    let mut in_head = choice.elements.iter().flat_map(|element| element.local_variables(&global));
    choice.outer_terms().is_empty() && in_head.any(|name| in_body.contains(&name))
}

/// Variables such as the `X` of `Y = X+1` in the body. The statement has instances only where they are numbers.
fn operands_of_arithmetic(statement: &Statement) -> Variables {
    let sides = statement.body.iter().flat_map(|conjunct| match conjunct {
        Conjunct::Literal(literal) if literal.sign == Sign::Positive && literal.atom().is_none() => literal.terms(),
        _ => Vec::new(),
    });
    let operands = sides.flat_map(|side| match &side.kind {
        TermKind::Binary(Binary::Plus | Binary::Minus | Binary::Times, left, right) => vec![left, right],
        _ => Vec::new(),
    });
    operands.filter_map(|operand| operand.as_variable()).map(String::from).collect()
}

/// From `X > 0, Y = -X` clingo infers bounds as if `X` were a number.
fn bounds_an_opposite(statement: &Statement) -> bool {
    let comparisons = statement.literals().into_iter().filter(|one| matches!(one.kind, LiteralKind::Comparison(..)));
    let is_ordering = |literal: &&Literal| {
        let LiteralKind::Comparison(_, guards) = &literal.kind else { return false };
        guards.iter().any(|guard| !matches!(guard.relation, Relation::Equal | Relation::Unequal))
    };
    let ordered_twice = comparisons.clone().filter(is_ordering).map(|one| one.terms().len() - 1).sum::<usize>() > 1;
    let numbers = operands_of_arithmetic(statement);
    let is_opposite = |term: &Term| matches!(&term.kind, TermKind::Unary(Unary::Minus, operand) if !operand.variables().is_subset(&numbers));
    ordered_twice && comparisons.flat_map(Literal::terms).any(|term| term.contains(is_opposite))
}

/// In a head, clingo counts the negative weights of a `#sum+`.
fn may_count_negative_weight(statement: &Statement) -> bool {
    let Head::Aggregate(sum @ Aggregate { function: Function::SumPlus, .. }) = &statement.head else { return false };
    let is_gain = |element: &Element| element.terms.first().and_then(Term::value).is_some_and(|weight| weight >= 0);
    !sum.outer_terms().is_empty() && !sum.elements.iter().all(is_gain)
}

fn has_aggregate(statement: &Statement) -> bool {
    statement.body.iter().any(|conjunct| !matches!(conjunct, Conjunct::Literal(_)))
}

/// Whether it is a disjunction with a condition or a pool, which clingo grounds in several passes.
pub(super) fn is_ground_in_passes(statement: &Statement) -> bool {
    let Head::Disjunction(elements) = &statement.head else { return false };
    let has_several = |term: &Term| matches!(term.kind, TermKind::Pool(_) | TermKind::Binary(Binary::Interval, ..));
    let has_pool = elements.iter().flat_map(|element| element.terms()).any(|term| term.contains(has_several));
    let mut atoms = elements.iter().filter_map(|element| element.literal.as_ref()?.atom());
    has_pool || atoms.any(|atom| atom.pool.len() > 1) || elements.iter().any(|element| !element.condition.is_empty())
}

impl Grounder<'_> {
    /// Whether the term is a number, unless a variable in it turns out to be something else.
    fn may_be_number(&self, term: &Term) -> bool {
        let is_harmless = |right: &Term| right.as_variable().is_some() || right.value().is_some_and(|value| value > 0);
        match &term.kind {
            TermKind::Number(_) | TermKind::Variable(_) => true,
            TermKind::Constant(name) => self.constants.unknown(name).is_some_and(|constant| constant.is_number),
            TermKind::Unary(_, operand) => self.may_be_number(operand),
            TermKind::Binary(Binary::Divide | Binary::Modulo | Binary::Power, _, right) if !is_harmless(right) => false,
            TermKind::Binary(_, left, right) => self.may_be_number(left) && self.may_be_number(right),
            _ => false,
        }
    }

    /// If clingo sees before it grounds that a term in the condition of a theory atom has no value, it drops the
    /// whole rule, and not only the element.
    fn may_void_theory_atom(&self, statement: &Statement) -> bool {
        let may_lack_value = |term: &Term| match &term.kind {
            TermKind::Constant(name) => self.constants.unknown(name).is_some_and(|constant| constant.may_lack_value),
            TermKind::Unary(..) | TermKind::Binary(..) => !self.may_be_number(term),
            _ => false,
        };
        let elements = theory::atoms(statement).flat_map(|atom| &atom.elements);
        let mut terms = elements.flat_map(|element| &element.condition).flat_map(Literal::terms);
        terms.any(|term| term.contains(may_lack_value))
    }

    /// Whether the statement reads a predicate that depends on one of its heads.
    pub(super) fn reads_its_cycle(&self, statement: &Statement) -> bool {
        let heads = statement.defines();
        statement.reads().iter().any(|read| heads.iter().any(|head| self.components.together(read, head)))
    }

    /// Such a disjunction on a cycle, unless only one plain literal of it is on that.
    fn is_fragile_disjunction(&self, statement: &Statement) -> bool {
        if !is_ground_in_passes(statement) || self.context == Context::Rules {
            return is_ground_in_passes(statement);
        }
        let has_recursive_condition = self.reads_its_cycle(&Statement::new(statement.head.clone(), Vec::new()));
        let has_no_condition = statement.head.elements().iter().all(|element| element.condition.is_empty());
        let is_recursive = |conjunct: &&Conjunct| {
            let (reads, heads) =
                (Statement::new(Head::Constraint, vec![(*conjunct).clone()]).reads(), statement.defines());
            reads.iter().any(|read| heads.iter().any(|head| self.components.together(read, head)))
        };
        let recurs_twice = statement.body.iter().filter(is_recursive).count() > 1;
        self.reads_its_cycle(statement)
            && (has_no_condition || has_aggregate(statement) || has_recursive_condition || recurs_twice)
    }

    /// clingo may lose a recursive rule with an aggregate, if such a disjunction is on its cycle.
    fn is_beside_fragile_disjunction(&self, statement: &Statement) -> bool {
        let is_on_cycle =
            |given: &Predicate| statement.defines().iter().any(|head| self.components.together(head, given));
        self.ground_in_passes.iter().any(is_on_cycle) && has_aggregate(statement) && self.reads_its_cycle(statement)
    }

    /// clasp may lose the models of a recursive choice of several atoms, if a disjunction has one of them too.
    fn is_choice_beside_disjunction(&self, statement: &Statement) -> bool {
        let Head::Aggregate(choice) = &statement.head else { return false };
        let is_lone = matches!(&choice.elements[..], [only] if only.condition.is_empty());
        let is_disjunction =
            |&entry: &usize| matches!(&self.listing.statement(entry).head, Head::Disjunction(all) if all.len() > 1);
        let has_disjunction =
            |head: &Predicate| self.givers.iter().filter_map(|side| side.get(head)).flatten().any(is_disjunction);
        !is_lone && statement.defines().iter().any(has_disjunction) && self.reads_its_cycle(statement)
    }

    /// clasp may give an unfounded atom of a recursive choice of several atoms, if a condition reads the cycle again.
    fn is_fragile_choice(&self, statement: &Statement) -> bool {
        let Head::Aggregate(choice) = &statement.head else { return false };
        let is_lone = matches!(&choice.elements[..], [only] if only.condition.is_empty());
        let with_only = |is_kept: fn(&Conjunct) -> bool| {
            Statement::new(statement.head.clone(), statement.body.iter().filter(|one| is_kept(one)).cloned().collect())
        };
        let reads_cycle = |kept: Statement| !kept.body.is_empty() && self.reads_its_cycle(&kept);
        let is_denial = |one: &Conjunct| matches!(one, Conjunct::Conditional(element) if element.literal.iter().all(|one| one.positive_atom().is_none()));
        let supports = |one: &Conjunct| one.literals().last().is_some_and(|literal| literal.positive_atom().is_some());
        !is_lone && reads_cycle(with_only(is_denial)) && reads_cycle(with_only(supports))
    }

    /// Why clingo may get the entry wrong, if it may. Two of the forms are doubted only where they are new or gone.
    pub(crate) fn quirk(&self, entry: usize) -> Option<&'static str> {
        let statement = self.listing.statement(entry);
        if ties_variables(statement) {
            return Some("clingo takes a local variable of its choice and one of its aggregate for the same");
        }
        if self.is_fragile_disjunction(statement) {
            return Some("it is a disjunction with a condition or a pool, which clingo may get wrong on a cycle");
        }
        if self.is_beside_fragile_disjunction(statement) {
            return Some("it has an aggregate on a cycle with a conditional disjunction, which clingo may get wrong");
        }
        if self.is_choice_beside_disjunction(statement) {
            return Some("it is a recursive choice beside a disjunction, which clasp may get wrong");
        }
        if may_count_negative_weight(statement) {
            return Some("it has a `#sum+` in its head, where clingo counts negative weights too");
        }
        if self.may_void_theory_atom(statement) {
            return Some("a term in the condition of its theory atom may have no value, which clingo gets wrong");
        }
        if self.listing.is_shared(entry) {
            return None;
        }
        if self.is_fragile_choice(statement) {
            return Some("it is a recursive choice with a negated condition, which clasp may get wrong");
        }
        bounds_an_opposite(statement).then_some("clingo may infer wrong bounds from its comparisons")
    }
}
