//! A statement as a row of leaves with glue between them.
//!
//! `a :- b, 2 { c }.` has the leaves `a`, `b`, `2` and `c`. Its glue is nothing, ` :- `, `, `,
//! ` { ` and ` }.`

use super::leaves::{Leaf, negations};
use crate::{Aggregate, Conjunct, Directive, Element, Function, Head, Precedence, Relation};
use crate::{Statement, Term, TheoryAtom};

/// The list that a separator belongs to. Another spelling, such as `;` for `,`, may fit only that list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum List {
    /// No list, or one whose separator has only one spelling.
    #[default]
    Other,
    Body,
    Condition,
    Disjunction,
}

/// What stands between two leaves, in its plain spelling.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Glue {
    pub(super) text: String,
    pub(super) list: List,
}

/// There is glue before each leaf, and after the last.
pub(super) struct Row<'a> {
    pub(super) leaves: Vec<Leaf<'a>>,
    pub(super) glue: Vec<Glue>,
}

impl<'a> Row<'a> {
    pub(super) fn of(statement: &'a Statement) -> Row<'a> {
        let mut row = Row { leaves: Vec::new(), glue: vec![Glue::default()] };
        row.statement(statement);
        row
    }

    fn last_glue(&mut self) -> &mut Glue {
        self.glue.last_mut().expect("a row starts with glue")
    }

    fn write(&mut self, text: &str) {
        self.last_glue().text.push_str(text);
    }

    fn separate(&mut self, text: &str, list: List) {
        self.write(text);
        self.last_glue().list = list;
    }

    fn leaf(&mut self, leaf: Leaf<'a>) {
        self.leaves.push(leaf);
        self.glue.push(Glue::default());
    }

    fn terms(&mut self, terms: &'a [Term]) {
        for (at, term) in terms.iter().enumerate() {
            self.write(if at > 0 { "," } else { "" });
            self.leaf(Leaf::Term(term));
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        let before_body = self.head(&statement.head);
        if !statement.body.is_empty() {
            self.write(before_body);
            self.body(&statement.body);
        } else if matches!(statement.head, Head::Constraint | Head::Weak(_)) {
            self.write(before_body);
        }
        self.write(".");
        let in_brackets = match &statement.head {
            Head::Weak(terms) | Head::Heuristic(_, terms) => terms.as_slice(),
            Head::External(_, value) => value.as_slice(),
            Head::Directive(Directive::Const { precedence: Some(precedence), .. }) => {
                return self.write(if *precedence == Precedence::Default { " [default]" } else { " [override]" });
            }
            _ => &[],
        };
        if !in_brackets.is_empty() {
            self.write(" [");
            self.terms(in_brackets);
            self.write("]");
        }
    }

    /// Writes the head, and returns what stands between it and a body.
    fn head(&mut self, head: &'a Head) -> &'static str {
        match head {
            Head::Constraint => return ":- ",
            Head::Weak(_) => return ":~ ",
            Head::Literal(literal) => self.leaf(Leaf::Literal(literal)),
            Head::Disjunction(elements) => self.disjunction(elements),
            Head::Aggregate(aggregate) => self.aggregate(aggregate),
            Head::Theory(atom) => self.theory_atom(atom),
            Head::Minimize(elements) => self.braces("#minimize ", elements, false),
            Head::Maximize(elements) => self.braces("#maximize ", elements, false),
            Head::Directive(directive) => self.directive(directive),
            Head::Show(term) => return self.subject("#show ", Leaf::Term(term)),
            Head::External(atom, _) => return self.subject("#external ", Leaf::Atom(atom)),
            Head::Heuristic(atom, _) => return self.subject("#heuristic ", Leaf::Atom(atom)),
            Head::Project(atom) => return self.subject("#project ", Leaf::Atom(atom)),
            Head::Edge(edges) => {
                for (at, edge) in edges.iter().enumerate() {
                    self.write(if at > 0 { "; " } else { "#edge (" });
                    self.terms(edge);
                }
                self.write(")");
                return " : ";
            }
        }
        " :- "
    }

    fn subject(&mut self, word: &str, leaf: Leaf<'a>) -> &'static str {
        self.write(word);
        self.leaf(leaf);
        " : "
    }

    fn directive(&mut self, directive: &'a Directive) {
        match directive {
            Directive::ShowNothing => self.write("#show"),
            Directive::Show(predicate) => self.write(&format!("#show {predicate}")),
            Directive::Project(predicate) => self.write(&format!("#project {predicate}")),
            Directive::Defined(predicate) => self.write(&format!("#defined {predicate}")),
            Directive::Const { name, value, .. } => _ = self.subject(&format!("#const {name} = "), Leaf::Term(value)),
            Directive::Include(path) => {
                let escaped = path.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
                self.write(&format!("#include \"{escaped}\""));
            }
            Directive::IncludeLibrary(name) => self.write(&format!("#include <{name}>")),
            Directive::Program { name, parameters } if parameters.is_empty() => self.write(&format!("#program {name}")),
            Directive::Program { name, parameters } => {
                self.write(&format!("#program {name}({})", parameters.join(",")))
            }
            Directive::Script { language, code } => self.write(&format!("#script ({language}){code}#end")),
            Directive::Theory { name, definitions } => self.write(&format!("#theory {name} {{ {definitions} }}")),
        }
    }

    fn body(&mut self, body: &'a [Conjunct]) {
        for (at, conjunct) in body.iter().enumerate() {
            match body[..at].last() {
                None => {}
                Some(Conjunct::Conditional(_)) => self.write("; "),
                Some(_) => self.separate(", ", List::Body),
            }
            match conjunct {
                Conjunct::Literal(literal) => self.leaf(Leaf::Literal(literal)),
                Conjunct::Conditional(element) => self.conditional(element),
                Conjunct::Aggregate(sign, aggregate) => {
                    self.write(negations(*sign));
                    self.aggregate(aggregate);
                }
                Conjunct::Theory(sign, atom) => {
                    self.write(negations(*sign));
                    self.theory_atom(atom);
                }
            }
        }
    }

    /// Writes the colon even before an empty condition, which tells the element from a plain literal.
    fn conditional(&mut self, element: &'a Element) {
        self.element(element, false);
        self.write(if element.condition.is_empty() { " : " } else { "" });
    }

    fn disjunction(&mut self, elements: &'a [Element]) {
        if let [only] = elements {
            return self.conditional(only);
        }
        for (at, element) in elements.iter().enumerate() {
            match elements[..at].last() {
                None => {}
                Some(before) if before.condition.is_empty() => self.separate("; ", List::Disjunction),
                Some(_) => self.write("; "),
            }
            self.element(element, false);
        }
    }

    fn element(&mut self, element: &'a Element, has_tuple: bool) {
        self.terms(&element.terms);
        if let Some(literal) = &element.literal {
            self.write(if has_tuple { " : " } else { "" });
            self.leaf(Leaf::Literal(literal));
        }
        if element.terms.is_empty() && element.literal.is_none() && element.condition.is_empty() {
            self.write(":");
        }
        for (at, literal) in element.condition.iter().enumerate() {
            self.separate(if at > 0 { ", " } else { " : " }, List::Condition);
            self.leaf(Leaf::Literal(literal));
        }
    }

    fn braces(&mut self, word: &str, elements: &'a [Element], has_tuples: bool) {
        self.write(word);
        self.write("{");
        for (at, element) in elements.iter().enumerate() {
            self.write(if at > 0 { "; " } else { " " });
            self.element(element, has_tuples);
        }
        self.write(" }");
    }

    /// Beside plain braces `<=` is left out, as in `1 { a; b } 2`.
    fn aggregate(&mut self, aggregate: &'a Aggregate) {
        let relation = |relation: Relation| match (relation, aggregate.function) {
            (Relation::AtMost, Function::Set) => " ".to_string(),
            _ => format!(" {} ", relation.symbol()),
        };
        if let Some(guard) = &aggregate.left {
            self.leaf(Leaf::Term(&guard.term));
            self.write(&relation(guard.relation));
        }
        let word = match aggregate.function {
            Function::Set => "",
            Function::Count => "#count ",
            Function::Sum => "#sum ",
            Function::SumPlus => "#sum+ ",
            Function::Min => "#min ",
            Function::Max => "#max ",
        };
        self.braces(word, &aggregate.elements, aggregate.function != Function::Set);
        if let Some(guard) = &aggregate.right {
            self.write(&relation(guard.relation));
            self.leaf(Leaf::Term(&guard.term));
        }
    }

    fn theory_atom(&mut self, atom: &'a TheoryAtom) {
        self.write("&");
        self.leaf(Leaf::Term(&atom.name));
        if !atom.elements.is_empty() || atom.guard.is_some() {
            self.braces(" ", &atom.elements, false);
        }
        if let Some((operator, term)) = &atom.guard {
            self.write(&format!(" {operator} "));
            self.leaf(Leaf::Term(term));
        }
    }
}
