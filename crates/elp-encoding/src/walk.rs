//! Reaching the terms, literals and elements of a statement, to read them or to change them.

use crate::{Aggregate, Atom, Conjunct, Directive, Element, Head, Literal, LiteralKind, Statement, Term, TermKind};
use crate::{TheoryAtom, Unary};

/// Defines each walk once, for shared or for mutable references.
macro_rules! walks {
    ($terms:ident, $outer_terms:ident, $elements:ident, $literals:ident, $iter:ident $(, $mut:tt)?) => {
        impl Atom {
            /// Its arguments, those of every list of a pool.
            pub fn $terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                self.pool.$iter().flatten().collect()
            }
        }

        impl Literal {
            /// Its outermost terms.
            pub fn $terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                match &$($mut)? self.kind {
                    LiteralKind::Truth(_) => Vec::new(),
                    LiteralKind::Atom(atom) => atom.$terms(),
                    LiteralKind::Comparison(left, guards) => {
                        [left].into_iter().chain(guards.$iter().map(|guard| &$($mut)? guard.term)).collect()
                    }
                }
            }
        }

        impl Element {
            /// Its literal and those of its condition.
            pub fn $literals(&$($mut)? self) -> Vec<&$($mut)? Literal> {
                self.literal.$iter().chain(&$($mut)? self.condition).collect()
            }

            /// The outermost terms of its tuple and of its literals.
            pub fn $terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                let literals = self.literal.$iter().chain(&$($mut)? self.condition);
                self.terms.$iter().chain(literals.flat_map(Literal::$terms)).collect()
            }
        }

        impl Aggregate {
            /// The terms of its guards.
            pub fn $outer_terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                self.left.$iter().chain(&$($mut)? self.right).map(|guard| &$($mut)? guard.term).collect()
            }
        }

        impl TheoryAtom {
            /// The arguments of its name, and the term of its guard.
            pub fn $outer_terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                let name = (!matches!(self.name.kind, TermKind::Constant(_))).then_some(&$($mut)? self.name);
                name.into_iter().chain(self.guard.$iter().map(|(_, term)| term)).collect()
            }
        }

        impl Conjunct {
            /// Its outermost terms that are in no element.
            pub fn $outer_terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                match self {
                    Conjunct::Literal(literal) => literal.$terms(),
                    Conjunct::Conditional(_) => Vec::new(),
                    Conjunct::Aggregate(_, aggregate) => aggregate.$outer_terms(),
                    Conjunct::Theory(_, atom) => atom.$outer_terms(),
                }
            }

            /// Its elements. A conditional literal is one.
            pub fn $elements(&$($mut)? self) -> Vec<&$($mut)? Element> {
                match self {
                    Conjunct::Literal(_) => Vec::new(),
                    Conjunct::Conditional(element) => vec![element],
                    Conjunct::Aggregate(_, Aggregate { elements, .. })
                    | Conjunct::Theory(_, TheoryAtom { elements, .. }) => elements.$iter().collect(),
                }
            }

            /// Its literals, those of its elements too.
            pub fn $literals(&$($mut)? self) -> Vec<&$($mut)? Literal> {
                match self {
                    Conjunct::Literal(literal) => vec![literal],
                    other => other.$elements().into_iter().flat_map(Element::$literals).collect(),
                }
            }
        }

        impl Head {
            /// Its outermost terms that are in no element.
            pub fn $outer_terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                match self {
                    Head::Literal(literal) => literal.$terms(),
                    Head::Aggregate(aggregate) => aggregate.$outer_terms(),
                    Head::Theory(atom) => atom.$outer_terms(),
                    Head::Weak(terms) => terms.$iter().collect(),
                    Head::Show(term) | Head::Directive(Directive::Const { value: term, .. }) => vec![term],
                    Head::External(atom, value) => atom.$terms().into_iter().chain(value).collect(),
                    Head::Heuristic(atom, terms) => atom.$terms().into_iter().chain(terms).collect(),
                    Head::Project(atom) => atom.$terms(),
                    Head::Edge(edges) => edges.$iter().flatten().collect(),
                    Head::Constraint | Head::Disjunction(_) | Head::Minimize(_) | Head::Maximize(_) => Vec::new(),
                    Head::Directive(_) => Vec::new(),
                }
            }

            /// Its elements.
            pub fn $elements(&$($mut)? self) -> Vec<&$($mut)? Element> {
                match self {
                    Head::Disjunction(elements)
                    | Head::Aggregate(Aggregate { elements, .. })
                    | Head::Theory(TheoryAtom { elements, .. })
                    | Head::Minimize(elements)
                    | Head::Maximize(elements) => elements.$iter().collect(),
                    _ => Vec::new(),
                }
            }
        }

        impl Statement {
            /// Its outermost terms that are in no element. Their variables are the global ones.
            pub fn $outer_terms(&$($mut)? self) -> Vec<&$($mut)? Term> {
                let mut terms = self.head.$outer_terms();
                terms.extend(self.body.$iter().flat_map(Conjunct::$outer_terms));
                terms
            }

            /// The elements of its head, and then those of its body.
            pub fn $elements(&$($mut)? self) -> Vec<&$($mut)? Element> {
                let mut elements = self.head.$elements();
                elements.extend(self.body.$iter().flat_map(Conjunct::$elements));
                elements
            }

            /// All its literals, those of its head and of its elements too.
            pub fn $literals(&$($mut)? self) -> Vec<&$($mut)? Literal> {
                let mut literals = match &$($mut)? self.head {
                    Head::Literal(literal) => vec![literal],
                    other => other.$elements().into_iter().flat_map(Element::$literals).collect(),
                };
                literals.extend(self.body.$iter().flat_map(Conjunct::$literals));
                literals
            }
        }
    };
}

walks!(terms, outer_terms, elements, literals, iter);
walks!(terms_mut, outer_terms_mut, elements_mut, literals_mut, iter_mut, mut);

impl Statement {
    /// All its outermost terms: those outside its elements, and then those inside.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms = self.outer_terms();
        terms.extend(self.elements().into_iter().flat_map(Element::terms));
        terms
    }

    /// Replaces each outermost term for which `replacement` gives another.
    pub fn replace_terms(&mut self, mut replacement: impl FnMut(&Term) -> Option<Term>) {
        for term in self.outer_terms_mut() {
            term.replace(&mut replacement);
        }
        for term in self.elements_mut().into_iter().flat_map(Element::terms_mut) {
            term.replace(&mut replacement);
        }
    }

    /// Each name that stands as a term, where a `#const` would replace it, with that term.
    pub fn constants(&self) -> Vec<(&str, &Term)> {
        let mut constants = Vec::new();
        for outermost in self.terms() {
            outermost.walk(&mut |term| {
                if let TermKind::Constant(name) = &term.kind {
                    constants.push((name.as_str(), term));
                }
            });
        }
        constants
    }

    /// Whether it calls an `@` function.
    pub fn calls_function(&self) -> bool {
        self.terms().iter().any(|term| term.contains(|inner| matches!(inner.kind, TermKind::Call(..))))
    }

    /// Its first theory atom.
    pub fn theory_atom(&self) -> Option<&TheoryAtom> {
        if let Head::Theory(atom) = &self.head {
            return Some(atom);
        }
        self.body.iter().find_map(|conjunct| match conjunct {
            Conjunct::Theory(_, atom) => Some(atom),
            _ => None,
        })
    }

    /// A number that does not fit in 32 bits, which clingo would wrap around.
    pub fn oversized_number(&self) -> Option<&Term> {
        self.terms().into_iter().find_map(oversized_number)
    }
}

fn oversized_number(term: &Term) -> Option<&Term> {
    match &term.kind {
        TermKind::Number(value) => i32::try_from(*value).is_err().then_some(term),
        TermKind::Unary(Unary::Minus, operand) if operand.kind == TermKind::Number(-i64::from(i32::MIN)) => None,
        _ => {
            let mut found = None;
            term.for_each_child(|child| found = found.or_else(|| oversized_number(child)));
            found
        }
    }
}
