//! From the grammar's pairs to terms and atoms.

use super::{Builder, Node, Pair};
use crate::{Atom, Binary, ParseError, Span, Term, TermKind, TheoryPiece, Unary};

/// How many operations and brackets may lie on one path from a term down to an operand. A sum of
/// n terms has a path of n - 1.
pub const MAX_OPERATIONS: usize = 2_000;

/// A term and the length of its longest path.
struct Measured {
    term: Term,
    depth: usize,
}

/// Lists of terms, each with whether a comma ends it, and the depth of the deepest term.
struct Lists {
    lists: Vec<(Vec<Term>, bool)>,
    depth: usize,
}

fn measured(kind: TermKind, span: Span, depth: usize) -> Result<Measured, ParseError> {
    if depth > MAX_OPERATIONS {
        let message = format!("operations are nested over {MAX_OPERATIONS} deep");
        return Err(ParseError::syntax(span.start, message, "compute the term in several steps"));
    }
    Ok(Measured { term: Term { kind, span }, depth })
}

/// The only term, or else the pool of them.
fn pooled(mut kinds: Vec<TermKind>, span: Span) -> TermKind {
    match kinds.len() {
        1 => kinds.remove(0),
        _ => TermKind::Pool(kinds.into_iter().map(|kind| Term { kind, span }).collect()),
    }
}

/// A number too large for 64 bits is read as the largest there is.
pub(super) fn number(digits: &str) -> i64 {
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x', ..] => (16, &digits[2..]),
        [b'0', b'o', ..] => (8, &digits[2..]),
        [b'0', b'b', ..] => (2, &digits[2..]),
        _ => (10, digits),
    };
    i64::from_str_radix(digits, radix).unwrap_or(i64::MAX)
}

/// The term of a pair that has no other inside.
fn leaf(pair: &Pair) -> Option<TermKind> {
    let text = pair.as_str();
    Some(match pair.as_rule() {
        Node::variable => TermKind::Variable(text.to_string()),
        Node::name => TermKind::Constant(text.to_string()),
        Node::number => TermKind::Number(number(text)),
        Node::string => TermKind::Text(text.to_string()),
        Node::anonymous => TermKind::Anonymous,
        Node::extreme if text.starts_with("#inf") => TermKind::Infimum,
        Node::extreme => TermKind::Supremum,
        _ => return None,
    })
}

/// Replaces the last two operands by the operation on them.
fn reduce(operands: &mut Vec<Measured>, operator: Binary) -> Result<(), ParseError> {
    let (Some(right), Some(left)) = (operands.pop(), operands.pop()) else {
        unreachable!("the grammar puts an operand on each side of an operator")
    };
    let span = Span::new(left.term.span.start, right.term.span.end);
    let depth = 1 + left.depth.max(right.depth);
    operands.push(measured(TermKind::Binary(operator, Box::new(left.term), Box::new(right.term)), span, depth)?);
    Ok(())
}

impl Builder<'_> {
    /// The term of a `term`, a `weight`, a `function` or a `theory_term`.
    pub(super) fn term(&self, pair: Pair) -> Result<Term, ParseError> {
        let span = self.span(&pair);
        match pair.as_rule() {
            Node::theory_term => Ok(self.theory_term(pair)),
            Node::function => Ok(self.operand(pair)?.term),
            Node::weight => {
                let mut terms = pair.into_inner().map(|part| self.term(part)).collect::<Result<Vec<Term>, _>>()?;
                let weight = terms.remove(0);
                Ok(match terms.pop() {
                    Some(priority) => Term { span, ..Term::binary(Binary::At, weight, priority) },
                    None => weight,
                })
            }
            _ => Ok(self.expression(pair)?.term),
        }
    }

    /// Groups the operands by the precedence of their operators, with two stacks and no recursion.
    fn expression(&self, pair: Pair) -> Result<Measured, ParseError> {
        let mut parts = pair.into_inner();
        if parts.len() == 1 {
            return self.operand(parts.next().expect("there is one part"));
        }
        let (mut operands, mut operators) = (Vec::new(), Vec::<Binary>::new());
        let mut prefixes: Vec<(Unary, usize)> = Vec::new();
        for part in parts {
            match part.as_rule() {
                Node::prefix => {
                    let operator = if part.as_str() == "-" { Unary::Minus } else { Unary::Complement };
                    prefixes.push((operator, self.span(&part).start));
                }
                Node::infix => {
                    let symbol = part.as_str();
                    let next = Binary::ALL.into_iter().find(|operator| operator.symbol() == symbol);
                    let next = next.expect("each infix of the grammar is an operator");
                    let is_due = |last: &mut Binary| next != Binary::Power && last.tightness() >= next.tightness();
                    while let Some(last) = operators.pop_if(is_due) {
                        reduce(&mut operands, last)?;
                    }
                    operators.push(next);
                }
                _ => {
                    let mut operand = self.operand(part)?;
                    while let Some((operator, start)) = prefixes.pop() {
                        let span = Span::new(start, operand.term.span.end);
                        operand = measured(TermKind::Unary(operator, Box::new(operand.term)), span, operand.depth + 1)?;
                    }
                    operands.push(operand);
                }
            }
        }
        while let Some(last) = operators.pop() {
            reduce(&mut operands, last)?;
        }
        Ok(operands.remove(0))
    }

    fn operand(&self, pair: Pair) -> Result<Measured, ParseError> {
        let span = self.span(&pair);
        if let Some(kind) = leaf(&pair) {
            return measured(kind, span, 0);
        }
        let node = pair.as_rule();
        let mut parts = pair.into_inner();
        if node == Node::call {
            parts = parts.next().expect("a call has a function").into_inner();
        }
        let name = match node {
            Node::function | Node::call => parts.next().map_or("", |name| name.as_str()),
            _ => "",
        };
        if node == Node::function && parts.is_empty() {
            return measured(TermKind::Constant(name.to_string()), span, 0);
        }
        let Lists { lists, depth } = self.lists(parts)?;
        let mut kinds = Vec::with_capacity(lists.len());
        for (mut terms, ends_in_comma) in lists {
            match node {
                // For clingo `n()` is `n`, and a `#const` replaces both.
                Node::function if terms.is_empty() => kinds.push(TermKind::Constant(name.to_string())),
                Node::function => kinds.push(TermKind::Function(name.to_string(), terms)),
                Node::call => kinds.push(TermKind::Call(name.to_string(), terms)),
                Node::absolute => {
                    kinds.extend(terms.into_iter().map(|term| TermKind::Unary(Unary::Absolute, Box::new(term))))
                }
                _ if terms.len() == 1 && !ends_in_comma => kinds.push(terms.remove(0).kind),
                _ => kinds.push(TermKind::Tuple(terms)),
            }
        }
        measured(pooled(kinds, span), span, depth + 1)
    }

    /// The lists of terms that `;` separates.
    fn lists<'a>(&self, parts: impl Iterator<Item = Pair<'a>>) -> Result<Lists, ParseError> {
        let (mut lists, mut depth) = (Vec::with_capacity(1), 0);
        let mut list = (Vec::new(), false);
        for part in parts {
            match part.as_rule() {
                Node::term => {
                    let argument = self.expression(part)?;
                    depth = depth.max(argument.depth);
                    list.0.push(argument.term);
                }
                Node::comma => list.1 = true,
                Node::or_else => lists.push(std::mem::take(&mut list)),
                _ => {}
            }
        }
        list.0.shrink_to_fit();
        lists.push(list);
        Ok(Lists { lists, depth })
    }

    fn theory_term(&self, pair: Pair) -> Term {
        let piece = |part: Pair| match leaf(&part) {
            Some(kind) => TheoryPiece::Operand(Term { kind, span: self.span(&part) }),
            None => TheoryPiece::Mark(part.as_str().split_ascii_whitespace().collect()),
        };
        Term { span: self.span(&pair), kind: TermKind::Theory(pair.into_inner().map(piece).collect()) }
    }

    /// The atom that a `term` spells: a function, with at most a `-` before it.
    pub(super) fn atom(&self, pair: Pair) -> Result<Atom, ParseError> {
        let span = self.span(&pair);
        let is_variable = pair.as_str().starts_with(|first: char| first.is_ascii_uppercase());
        let mut parts = pair.into_inner().peekable();
        let minus = parts.next_if(|part| part.as_str() == "-").map_or("", |minus| minus.as_str());
        let function = parts.next_if(|part| part.as_rule() == Node::function).filter(|_| parts.peek().is_none());
        let Some(function) = function else {
            let hint = match is_variable {
                true => "a word in upper case is a variable; start the name of an atom in lower case",
                false => "write an atom such as `p(X)`, or compare the term with another",
            };
            return Err(ParseError::syntax(span.start, "syntax error: a term stands where an atom belongs", hint));
        };
        let mut parts = function.into_inner();
        let name = [minus, parts.next().map_or("", |name| name.as_str())].concat();
        let pool = self.lists(parts)?.lists.into_iter().map(|(arguments, _)| arguments).collect();
        Ok(Atom { name, pool, span })
    }
}
