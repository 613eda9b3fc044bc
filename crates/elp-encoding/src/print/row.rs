//! A statement as a row of leaves and marks.
//!
//! `a :- b, 2 { c }.` has the leaves `a`, `b`, `2` and `c`. Its marks are `:-`, `,`, a `<=` that is
//! left out, `{`, `}` and `.`. The place between two pieces is a joint, and has the number of the second.

use super::leaves::Leaf;
use super::marks::{List, Mark, Role, Side};
use crate::{Aggregate, Conjunct, Directive, Element, Function, Head, Precedence, Relation};
use crate::{Sign, Statement, Term, TheoryAtom};
use std::borrow::Cow;

#[derive(Clone, Debug)]
pub(super) enum Piece<'a> {
    Leaf(Leaf<'a>),
    Mark(Mark),
}

/// The mark that a joint belongs to.
pub(super) struct Owner<'a> {
    pub(super) mark: &'a Mark,
    pub(super) at: usize,
    /// The side of the mark on which the joint is.
    pub(super) side: Side,
}

pub(super) struct Row<'a> {
    pub(super) pieces: Vec<Piece<'a>>,
    /// For each piece, the first piece of the innermost list that holds it. That number stands for the
    /// list. The head counts as a list, and tuples do not.
    pub(super) lists: Vec<usize>,
    current_list: usize,
}

impl<'a> Row<'a> {
    pub(super) fn of(statement: &'a Statement) -> Row<'a> {
        let mut row = Row { pieces: Vec::new(), lists: Vec::new(), current_list: 0 };
        row.statement(statement);
        row
    }

    pub(super) fn mark_at(&self, at: usize) -> Option<&Mark> {
        match self.pieces.get(at)? {
            Piece::Mark(mark) => Some(mark),
            Piece::Leaf(_) => None,
        }
    }

    /// The joint before the first piece has no owner.
    pub(super) fn owner_of_joint(&self, joint: usize) -> Option<Owner<'_>> {
        let beside = [(joint, Side::Before), (joint.checked_sub(1)?, Side::After)];
        let marks = beside.into_iter().filter_map(|(at, side)| Some(Owner { mark: self.mark_at(at)?, at, side }));
        marks.max_by_key(|owner| owner.mark.grip())
    }

    /// The position of the mark before the body.
    pub(super) fn neck(&self) -> Option<usize> {
        let is_neck = |mark: &Mark| matches!(mark.role, Role::Neck | Role::Start);
        (0..self.pieces.len()).find(|&at| self.mark_at(at).is_some_and(is_neck))
    }

    /// The pieces of a list, with those of the lists inside it.
    pub(super) fn pieces_of(&self, list: usize) -> std::ops::Range<usize> {
        list..list + self.lists[list..].iter().take_while(|&&inner| inner >= list).count()
    }

    /// The positions of the marks between the items of a list.
    pub(super) fn separators_of(&self, list: usize) -> Vec<usize> {
        let separates = |at: usize| self.mark_at(at).and_then(Mark::separates).is_some_and(|kind| kind != List::Terms);
        self.pieces_of(list).filter(|&at| self.lists[at] == list && separates(at)).collect()
    }

    fn push(&mut self, piece: Piece<'a>) {
        self.pieces.push(piece);
        self.lists.push(self.current_list);
    }

    fn leaf(&mut self, leaf: Leaf<'a>) {
        self.push(Piece::Leaf(leaf));
    }

    fn mark(&mut self, role: Role, text: impl Into<Cow<'static, str>>) {
        self.push(Piece::Mark(Mark { role, text: text.into() }));
    }

    /// A word with a space after it.
    fn word(&mut self, text: impl Into<Cow<'static, str>>) {
        self.mark(Role::Word("", " "), text);
    }

    fn list(&mut self, write: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.current_list, self.pieces.len());
        write(self);
        self.current_list = outer;
    }

    fn terms(&mut self, terms: &'a [Term]) {
        for (at, term) in terms.iter().enumerate() {
            if at > 0 {
                self.mark(Role::Separator(List::Terms), ",");
            }
            self.leaf(Leaf::Term(term));
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        let (role, neck) = self.head(&statement.head);
        if !statement.body.is_empty() || role == Role::Start {
            self.mark(role, neck);
            self.list(|row| row.body(&statement.body));
        }
        self.mark(Role::Period, ".");
        let in_brackets = match &statement.head {
            Head::Weak(terms) | Head::Heuristic(_, terms) => terms.as_slice(),
            Head::External(_, value) => value.as_slice(),
            Head::Directive(Directive::Const { precedence: Some(precedence), .. }) => {
                return self.word(if *precedence == Precedence::Default { "[default]" } else { "[override]" });
            }
            _ => &[],
        };
        if !in_brackets.is_empty() {
            self.mark(Role::Word(" ", ""), "[");
            self.terms(in_brackets);
            self.mark(Role::Word("", ""), "]");
        }
    }

    /// Writes the head, and returns what stands between it and a body.
    fn head(&mut self, head: &'a Head) -> (Role, &'static str) {
        match head {
            Head::Constraint => return (Role::Start, ":-"),
            Head::Weak(_) => return (Role::Start, ":~"),
            Head::Literal(literal) => self.leaf(Leaf::Literal(literal)),
            Head::Disjunction(elements) => self.disjunction(elements),
            Head::Aggregate(aggregate) => self.aggregate(aggregate),
            Head::Theory(atom) => self.theory_atom(atom),
            Head::Minimize(elements) => self.braces("#minimize", elements, false),
            Head::Maximize(elements) => self.braces("#maximize", elements, false),
            Head::Directive(directive) => self.directive(directive),
            Head::Show(term) => return self.subject("#show", Leaf::Term(term)),
            Head::External(atom, _) => return self.subject("#external", Leaf::Atom(atom)),
            Head::Heuristic(atom, _) => return self.subject("#heuristic", Leaf::Atom(atom)),
            Head::Project(atom) => return self.subject("#project", Leaf::Atom(atom)),
            Head::Edge(edges) => {
                self.word("#edge");
                self.mark(Role::Word(" ", ""), "(");
                for (at, edge) in edges.iter().enumerate() {
                    if at > 0 {
                        self.mark(Role::Separator(List::Elements), ";");
                    }
                    self.terms(edge);
                }
                self.mark(Role::Word("", ""), ")");
                return (Role::Neck, ":");
            }
        }
        (Role::Neck, ":-")
    }

    fn subject(&mut self, word: impl Into<Cow<'static, str>>, leaf: Leaf<'a>) -> (Role, &'static str) {
        self.word(word);
        self.leaf(leaf);
        (Role::Neck, ":")
    }

    fn directive(&mut self, directive: &'a Directive) {
        match directive {
            Directive::ShowNothing => self.word("#show"),
            Directive::Show(predicate) => self.word(format!("#show {predicate}")),
            Directive::Project(predicate) => self.word(format!("#project {predicate}")),
            Directive::Defined(predicate) => self.word(format!("#defined {predicate}")),
            Directive::Const { name, value, .. } => _ = self.subject(format!("#const {name} ="), Leaf::Term(value)),
            Directive::Include(path) => {
                let escaped = path.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
                self.word(format!("#include \"{escaped}\""));
            }
            Directive::IncludeLibrary(name) => self.word(format!("#include <{name}>")),
            Directive::Program { name, parameters } if parameters.is_empty() => self.word(format!("#program {name}")),
            Directive::Program { name, parameters } => self.word(format!("#program {name}({})", parameters.join(","))),
            Directive::Script { language, code } => self.word(format!("#script ({language}){code}#end")),
            Directive::Theory { name, definitions } => self.word(format!("#theory {name} {{ {definitions} }}")),
        }
    }

    fn body(&mut self, body: &'a [Conjunct]) {
        for (at, conjunct) in body.iter().enumerate() {
            match body[..at].last() {
                None => {}
                Some(Conjunct::Conditional(_)) => self.mark(Role::Separator(List::Body), ";"),
                Some(_) => self.mark(Role::Separator(List::Body), ","),
            }
            match conjunct {
                Conjunct::Literal(literal) => self.leaf(Leaf::Literal(literal)),
                Conjunct::Conditional(element) => self.conditional(element),
                Conjunct::Aggregate(sign, aggregate) => {
                    self.negations(*sign);
                    self.aggregate(aggregate);
                }
                Conjunct::Theory(sign, atom) => {
                    self.negations(*sign);
                    self.theory_atom(atom);
                }
            }
        }
    }

    fn negations(&mut self, sign: Sign) {
        for _ in super::leaves::negations(sign).split_whitespace() {
            self.word("not");
        }
    }

    /// Writes the colon even before an empty condition, which tells the element from a plain literal.
    fn conditional(&mut self, element: &'a Element) {
        self.element(element, false);
        if element.condition.is_empty() {
            self.mark(Role::Colon, ":");
        }
    }

    fn disjunction(&mut self, elements: &'a [Element]) {
        if let [only] = elements {
            return self.conditional(only);
        }
        for (at, element) in elements.iter().enumerate() {
            if at > 0 {
                self.mark(Role::Separator(List::Disjunction), ";");
            }
            self.element(element, false);
        }
    }

    fn element(&mut self, element: &'a Element, has_tuple: bool) {
        self.terms(&element.terms);
        if let Some(literal) = &element.literal {
            if has_tuple {
                self.mark(Role::Colon, ":");
            }
            self.leaf(Leaf::Literal(literal));
        }
        let is_bare = element.terms.is_empty() && element.literal.is_none();
        if is_bare || !element.condition.is_empty() {
            self.mark(Role::Colon, ":");
        }
        self.list(|row| {
            for (at, literal) in element.condition.iter().enumerate() {
                if at > 0 {
                    row.mark(Role::Separator(List::Condition), ",");
                }
                row.leaf(Leaf::Literal(literal));
            }
        });
    }

    fn braces(&mut self, function: &'static str, elements: &'a [Element], has_tuples: bool) {
        if !function.is_empty() {
            self.mark(Role::Function, function);
        }
        self.mark(Role::Open, "{");
        self.list(|row| {
            for (at, element) in elements.iter().enumerate() {
                if at > 0 {
                    row.mark(Role::Separator(List::Elements), ";");
                }
                row.element(element, has_tuples);
            }
        });
        self.mark(Role::Close, "}");
    }

    /// Beside plain braces `<=` is left out, as in `1 { a; b } 2`.
    fn aggregate(&mut self, aggregate: &'a Aggregate) {
        let symbol = |relation: Relation| match (relation, aggregate.function) {
            (Relation::AtMost, Function::Set) => "",
            _ => relation.symbol(),
        };
        if let Some(guard) = &aggregate.left {
            self.leaf(Leaf::Term(&guard.term));
            self.mark(Role::Bound(Side::Before), symbol(guard.relation));
        }
        let function = match aggregate.function {
            Function::Set => "",
            Function::Count => "#count",
            Function::Sum => "#sum",
            Function::SumPlus => "#sum+",
            Function::Min => "#min",
            Function::Max => "#max",
        };
        self.braces(function, &aggregate.elements, aggregate.function != Function::Set);
        if let Some(guard) = &aggregate.right {
            self.mark(Role::Bound(Side::After), symbol(guard.relation));
            self.leaf(Leaf::Term(&guard.term));
        }
    }

    fn theory_atom(&mut self, atom: &'a TheoryAtom) {
        self.mark(Role::Word("", ""), "&");
        self.leaf(Leaf::Term(&atom.name));
        if !atom.elements.is_empty() || atom.guard.is_some() {
            self.braces("", &atom.elements, false);
        }
        if let Some((operator, term)) = &atom.guard {
            self.mark(Role::Word(" ", " "), operator.clone());
            self.leaf(Leaf::Term(term));
        }
    }
}
