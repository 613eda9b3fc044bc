//! Spelling terms, atoms and literals, with the brackets that they need.

use crate::{Atom, Binary, Literal, LiteralKind, Relation, Sign, Span, Term, TermKind, TheoryPiece, Unary};

/// A literal, or an atom or a term that is in no literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Leaf<'a> {
    Term(&'a Term),
    Atom(&'a Atom),
    Literal(&'a Literal),
}

impl<'a> Leaf<'a> {
    /// If both are the same atom but for some arguments: the place of each old one, and the new one.
    pub(super) fn arguments_changed_from(self, old: Leaf) -> Option<Vec<(Span, &'a Term)>> {
        let (new_atom, old_atom) = match (self, old) {
            (Leaf::Atom(new), Leaf::Atom(old)) => (new, old),
            (Leaf::Literal(new), Leaf::Literal(old)) if new.sign == old.sign => (new.atom()?, old.atom()?),
            _ => return None,
        };
        let (new_arguments, old_arguments) = (new_atom.arguments()?, old_atom.arguments()?);
        let is_same_predicate = new_atom.name == old_atom.name && new_arguments.len() == old_arguments.len();
        is_same_predicate.then(|| changed_terms(new_arguments, old_arguments))
    }

    pub(super) fn span(self) -> Span {
        match self {
            Leaf::Term(term) => term.span,
            Leaf::Atom(atom) => atom.span,
            Leaf::Literal(literal) => literal.span,
        }
    }
}

/// The place of each of the smallest terms that differ in two lists of one length, with the new term.
fn changed_terms<'a>(new: &'a [Term], old: &[Term]) -> Vec<(Span, &'a Term)> {
    let within = |(new, old): (&'a Term, &Term)| match (&new.kind, &old.kind) {
        (TermKind::Function(name, inner), TermKind::Function(old_name, old_inner))
            if name == old_name && inner.len() == old_inner.len() =>
        {
            changed_terms(inner, old_inner)
        }
        (TermKind::Tuple(inner), TermKind::Tuple(old_inner)) if inner.len() == old_inner.len() => {
            changed_terms(inner, old_inner)
        }
        _ if new == old => Vec::new(),
        _ => vec![(old.span, new)],
    };
    new.iter().zip(old).flat_map(within).collect()
}

/// The habits of a file inside its literals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spacing {
    /// `p(a, b)`
    pub(super) after_commas: bool,
    /// `X < Y`
    pub(super) around_relations: bool,
    /// `X + 1`
    pub(super) around_sums: bool,
    /// `X == Y`
    pub(super) doubles_equals: bool,
}

impl Default for Spacing {
    fn default() -> Spacing {
        Spacing { after_commas: false, around_relations: true, around_sums: false, doubles_equals: false }
    }
}

pub(super) fn negations(sign: Sign) -> &'static str {
    match sign {
        Sign::Positive => "",
        Sign::Negative => "not ",
        Sign::Double => "not not ",
    }
}

impl Relation {
    pub(super) fn symbol(self) -> &'static str {
        match self {
            Relation::Equal => "=",
            Relation::Unequal => "!=",
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
        }
    }
}

/// Whether an operand needs brackets, or reads better with them, as in `(X/3)*3`.
fn wants_brackets(outer: Binary, operand: &Term, is_right: bool) -> bool {
    match operand.kind {
        TermKind::Binary(inner, ..) if inner.tightness() == outer.tightness() => {
            is_right || outer == Binary::Power || matches!(inner, Binary::Divide | Binary::Modulo | Binary::Interval)
        }
        TermKind::Binary(inner, ..) => inner.tightness() < outer.tightness(),
        TermKind::Unary(Unary::Minus, _) => is_right && outer.tightness() >= Binary::Plus.tightness(),
        _ => false,
    }
}

impl Spacing {
    pub(super) fn text(self, leaf: Leaf) -> String {
        let mut out = String::new();
        match leaf {
            Leaf::Term(term) => self.term(term, &mut out),
            Leaf::Atom(atom) => self.atom(atom, &mut out),
            Leaf::Literal(literal) => self.literal(literal, &mut out),
        }
        out
    }

    fn literal(self, literal: &Literal, out: &mut String) {
        out.push_str(negations(literal.sign));
        match &literal.kind {
            LiteralKind::Truth(value) => out.push_str(if *value { "#true" } else { "#false" }),
            LiteralKind::Atom(atom) => self.atom(atom, out),
            LiteralKind::Comparison(left, guards) => {
                self.term(left, out);
                let space = if self.around_relations { " " } else { "" };
                for guard in guards {
                    let is_doubled = self.doubles_equals && guard.relation == Relation::Equal;
                    out.extend([space, if is_doubled { "==" } else { guard.relation.symbol() }, space]);
                    self.term(&guard.term, out);
                }
            }
        }
    }

    fn atom(self, atom: &Atom, out: &mut String) {
        out.push_str(&atom.name);
        if atom.arguments().is_none_or(|arguments| !arguments.is_empty()) {
            self.lists(atom.pool.iter().map(Vec::as_slice), out);
        }
    }

    fn list(self, terms: &[Term], out: &mut String) {
        for (at, term) in terms.iter().enumerate() {
            if at > 0 {
                out.push_str(if self.after_commas { ", " } else { "," });
            }
            self.term(term, out);
        }
    }

    /// `(a,b;c)`
    fn lists<'a>(self, lists: impl Iterator<Item = &'a [Term]>, out: &mut String) {
        out.push('(');
        for (at, list) in lists.enumerate() {
            if at > 0 {
                out.push_str(if self.after_commas { "; " } else { ";" });
            }
            self.list(list, out);
        }
        out.push(')');
    }

    fn bracketed(self, term: &Term, has_brackets: bool, out: &mut String) {
        match has_brackets {
            true => self.lists([std::slice::from_ref(term)].into_iter(), out),
            false => self.term(term, out),
        }
    }

    fn term(self, term: &Term, out: &mut String) {
        match &term.kind {
            TermKind::Number(value) => out.push_str(&value.to_string()),
            TermKind::Text(text) | TermKind::Variable(text) | TermKind::Constant(text) => out.push_str(text),
            TermKind::Infimum => out.push_str("#inf"),
            TermKind::Supremum => out.push_str("#sup"),
            TermKind::Anonymous => out.push('_'),
            TermKind::Function(name, arguments) | TermKind::Call(name, arguments) => {
                out.extend([if matches!(term.kind, TermKind::Call(..)) { "@" } else { "" }, name]);
                self.lists([arguments.as_slice()].into_iter(), out);
            }
            TermKind::Tuple(terms) => {
                out.push('(');
                self.list(terms, out);
                out.push_str(if terms.len() == 1 { ",)" } else { ")" });
            }
            TermKind::Unary(Unary::Absolute, operand) => {
                out.push('|');
                self.term(operand, out);
                out.push('|');
            }
            TermKind::Unary(operator, operand) => {
                out.push(if *operator == Unary::Minus { '-' } else { '~' });
                self.bracketed(operand, matches!(operand.kind, TermKind::Binary(..)), out);
            }
            TermKind::Binary(operator, left, right) => {
                let space = if self.around_sums && operator.tightness() >= Binary::Plus.tightness() { " " } else { "" };
                self.bracketed(left, wants_brackets(*operator, left, false), out);
                out.extend([space, operator.symbol(), space]);
                self.bracketed(right, wants_brackets(*operator, right, true), out);
            }
            TermKind::Pool(terms) => self.pool(terms, out),
            TermKind::Theory(pieces) => self.theory_term(pieces, out),
        }
    }

    /// A pool of functions of one name is written `f(a;b)`, which the name of a theory atom needs.
    fn pool(self, terms: &[Term], out: &mut String) {
        let mut functions = Vec::new();
        for term in terms {
            match &term.kind {
                TermKind::Function(name, arguments) => functions.push((name, arguments.as_slice())),
                TermKind::Constant(name) => functions.push((name, &[])),
                _ => {}
            }
        }
        match functions.iter().find(|(_, arguments)| !arguments.is_empty()) {
            Some((name, _)) if functions.len() == terms.len() && functions.iter().all(|other| other.0 == *name) => {
                out.push_str(name);
                self.lists(functions.iter().map(|function| function.1), out);
            }
            _ => self.lists(terms.iter().map(std::slice::from_ref), out),
        }
    }

    /// Spaces keep two operators from being read as one.
    fn theory_term(self, pieces: &[TheoryPiece], out: &mut String) {
        let mut follows_opening = true;
        for piece in pieces {
            let mark = if let TheoryPiece::Mark(mark) = piece { mark.as_str() } else { "" };
            if !follows_opening && !matches!(mark, ")" | "]" | "}" | ",") {
                out.push(' ');
            }
            match piece {
                TheoryPiece::Operand(operand) => self.term(operand, out),
                TheoryPiece::Mark(mark) => out.push_str(mark),
            }
            follows_opening = mark.ends_with(['(', '[', '{']) || mark == "," && !self.after_commas;
        }
    }
}
