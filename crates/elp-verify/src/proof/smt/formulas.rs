//! Terms and formulas in the syntax of SMT-LIB.

use super::{Writer, predicate_symbol, symbol};
use crate::proof::logic::{Formula, Kind, Operator, Part, Term, Variable};

/// `(function arguments)`, or the bare symbol where there are none.
fn applied(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let arguments: Vec<String> = arguments.into_iter().collect();
    if arguments.is_empty() { function.to_string() } else { format!("({function} {})", arguments.join(" ")) }
}

impl Writer<'_> {
    pub(super) fn variable(&mut self, variable: Variable) -> String {
        format!("x{}", self.variables.insert_full(variable).0)
    }

    pub(super) fn quantified(&mut self, quantifier: &str, variables: &[Variable], inner: String) -> String {
        let sorted: Vec<String> = variables.iter().map(|&one| format!("({} Term)", self.variable(one))).collect();
        if sorted.is_empty() { inner } else { format!("({quantifier} ({}) {inner})", sorted.join(" ")) }
    }

    /// The aggregate as a function of its free variables. Aggregates of the same form have the same function.
    pub(super) fn aggregate(&mut self, aggregate: &Term) -> String {
        let canonical = aggregate.canonical();
        let entry = self.aggregates.entry(canonical.shape);
        let function = format!("aggregate{}", entry.index());
        entry.or_insert_with(|| (aggregate.clone(), canonical.free.clone()));
        applied(&function, canonical.free.into_iter().map(|variable| self.variable(variable)))
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Text(text) => format!("(text {})", self.texts.insert_full(text.clone()).0),
            Term::Infimum => "infimum".to_string(),
            Term::Supremum => "supremum".to_string(),
            Term::Function(name, arguments) => {
                let number = self.functions.insert_full((name.clone(), arguments.len())).0;
                format!("(function false {})", applied(&symbol("f", number, name), self.terms(arguments)))
            }
            Term::Constant(name) => symbol("c", self.constants.insert_full(name.clone()).0, name),
            Term::Variable(variable) => self.variable(*variable),
            Term::Opposite(inner) => format!("(opposite {})", self.term(inner)),
            Term::Aggregate(Kind::Min | Kind::Max | Kind::Set, _) => self.aggregate(term),
            Term::Number(_) | Term::Operation(..) | Term::Aggregate(Kind::Sum, _) => {
                format!("(number {})", self.integer(term))
            }
        }
    }

    fn integer(&mut self, term: &Term) -> String {
        match term {
            Term::Number(number @ 0..) => number.to_string(),
            Term::Number(number) => format!("(- {})", number.unsigned_abs()),
            Term::Operation(operator, operands) => {
                let operands: Vec<String> = operands.iter().map(|operand| self.integer(operand)).collect();
                applied(operator_symbol(*operator), operands)
            }
            Term::Aggregate(Kind::Sum, elements) => {
                let first = &elements[0];
                let has_one_tuple = elements.iter().all(|element| {
                    let is_fixed = |term: &Term| !Part::Term(term).has_any(&element.variables);
                    (&element.weight, &element.key) == (&first.weight, &first.key)
                        && is_fixed(&element.weight)
                        && is_fixed(&element.key)
                });
                if !has_one_tuple {
                    return self.aggregate(term);
                }
                let applies = Formula::Or(elements.iter().map(|element| element.applies()).collect());
                format!("(ite {} {} 0)", self.formula(&applies), self.integer(&first.weight))
            }
            other => format!("(value {})", self.term(other)),
        }
    }

    fn joined(&mut self, connective: &str, empty: &str, members: &[Formula]) -> String {
        match members {
            [] => empty.to_string(),
            [only] => self.formula(only),
            _ => applied(connective, members.iter().map(|member| self.formula(member))),
        }
    }

    pub(super) fn formula(&mut self, formula: &Formula) -> String {
        match formula {
            Formula::Atom(predicate, world, arguments) => {
                let entry = (predicate.clone(), *world);
                let number = self.predicates.insert_full(entry.clone()).0;
                applied(&predicate_symbol(number, &entry), self.terms(arguments))
            }
            Formula::Equal(left, right) if left.is_number() && right.is_number() => {
                format!("(= {} {})", self.integer(left), self.integer(right))
            }
            Formula::Less(left, right) if left.is_number() && right.is_number() => {
                format!("(< {} {})", self.integer(left), self.integer(right))
            }
            Formula::Equal(left, right) => format!("(= {} {})", self.term(left), self.term(right)),
            Formula::Less(left, right) => {
                self.uses_order |= !left.is_number() && !right.is_number();
                format!("(less {} {})", self.term(left), self.term(right))
            }
            Formula::IsNumber(term) => format!("((_ is number) {})", self.term(term)),
            Formula::HasOpposite(term) => format!("(has_opposite {})", self.term(term)),
            Formula::Not(inner) => format!("(not {})", self.formula(inner)),
            Formula::And(members) => self.joined("and", "true", members),
            Formula::Or(members) => self.joined("or", "false", members),
            Formula::Exists(inner, variables) => {
                let inner = self.formula(inner);
                self.quantified("exists", variables, inner)
            }
        }
    }
}

fn operator_symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Plus => "+",
        Operator::Minus => "-",
        Operator::Times => "*",
        Operator::Divide => "quotient",
        Operator::Modulo => "remainder",
        Operator::Absolute => "abs",
        Operator::Power => "power",
        Operator::Complement => "bit_not",
        Operator::Xor => "bit_xor",
        Operator::Or => "bit_or",
        Operator::And => "bit_and",
    }
}
