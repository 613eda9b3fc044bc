//! From the grammar's pairs to statements.

use super::terms::number;
use super::{Builder, Node, Pair};
use crate::{
    Aggregate, Binary, Conjunct, Directive, Element, Function, Guard, Head, Literal, LiteralKind, ParseError,
    Precedence, Predicate, Relation, Sign, Span, Statement, Term, TermKind, TheoryAtom,
};

fn relation(symbol: &str) -> Relation {
    match symbol {
        "=" | "==" => Relation::Equal,
        "!=" | "<>" => Relation::Unequal,
        "<" => Relation::Less,
        "<=" => Relation::AtMost,
        ">" => Relation::Greater,
        _ => Relation::AtLeast,
    }
}

fn function(word: &str) -> Function {
    match word {
        "#count" => Function::Count,
        "#sum" => Function::Sum,
        "#sum+" => Function::SumPlus,
        "#min" => Function::Min,
        _ => Function::Max,
    }
}

/// The text that a string stands for.
fn unquoted(string: &str) -> String {
    let mut characters = string[1..string.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()).flatten() {
            Some('n') => '\n',
            Some(escaped) => escaped,
            None => character,
        });
    }
    text
}

/// The predicate of a text such as `- p / 2`, if it is one and nothing else.
fn signature(text: &str) -> Option<Predicate> {
    let (name, digits) = text.split_once('/')?;
    let (name, digits) = (name.trim_ascii(), digits.trim_ascii());
    let (minus, word) = name.strip_prefix('-').map_or(("", name), |rest| ("-", rest.trim_ascii_start()));
    let is_name = word.bytes().all(super::scan::is_word)
        && word.trim_start_matches(['_', '\'']).starts_with(|first: char| first.is_ascii_lowercase());
    let is_number =
        digits.starts_with(|first: char| first.is_ascii_digit()) && digits.bytes().all(super::scan::is_word);
    (is_name && is_number).then(|| Predicate::new([minus, word].concat(), number(digits) as usize))
}

/// The parts of one pair, by their kind.
struct Parts<'a>(Vec<Pair<'a>>);

impl<'a> Parts<'a> {
    fn all(&self, wanted: Node) -> impl Iterator<Item = Pair<'a>> {
        self.0.iter().filter(move |part| part.as_rule() == wanted).cloned()
    }

    fn first(&self, wanted: Node) -> Option<Pair<'a>> {
        self.all(wanted).next()
    }

    fn text(&self, wanted: Node) -> &'a str {
        self.first(wanted).map_or("", |part| part.as_str())
    }

    fn sign(&self) -> Sign {
        self.all(Node::not).fold(Sign::Positive, |sign, _| sign.negated())
    }
}

fn parts(pair: Pair) -> Parts {
    Parts(pair.into_inner().collect())
}

impl Builder<'_> {
    pub(super) fn statement(&mut self, pair: Pair) -> Result<Statement, ParseError> {
        let (node, span, parts) = (pair.as_rule(), self.span(&pair), parts(pair));
        let first = || parts.0[0].clone();
        let head = match node {
            Node::rule => self.head(first())?,
            Node::weak => Head::Weak(self.terms(&parts)?),
            Node::minimize => Head::Minimize(self.elements(&parts)?),
            Node::maximize => Head::Maximize(self.elements(&parts)?),
            Node::show => self.show(&parts, span)?,
            Node::external => {
                let value = parts.all(Node::term).nth(1).map(|value| self.term(value)).transpose()?;
                Head::External(self.atom(first())?, value)
            }
            Node::heuristic => Head::Heuristic(self.atom(first())?, self.terms(&Parts(parts.0[1..].to_vec()))?),
            Node::project if first().as_rule() == Node::term => Head::Project(self.atom(first())?),
            Node::edge => {
                let ends = self.terms(&parts)?;
                Head::Edge(ends.chunks(2).map(|edge| [edge[0].clone(), edge[1].clone()]).collect())
            }
            _ => Head::Directive(self.directive(node, &parts)?),
        };
        let conjuncts = parts.first(Node::body).into_iter().flat_map(Pair::into_inner);
        let body = conjuncts.map(|conjunct| self.conjunct(conjunct)).collect::<Result<_, _>>()?;
        Ok(Statement { head, body, span })
    }

    /// To clingo, `#show p/2.` with a comment inside shows a division.
    fn show(&self, parts: &Parts, span: Span) -> Result<Head, ParseError> {
        let Some(term) = parts.first(Node::term) else { return Ok(Head::Directive(Directive::ShowNothing)) };
        let next_comment = self.comments.get(self.comments.partition_point(|comment| comment.start < span.start));
        let is_plain =
            parts.first(Node::body).is_none() && next_comment.is_none_or(|comment| comment.start >= span.end);
        Ok(match signature(term.as_str()).filter(|_| is_plain) {
            Some(predicate) => Head::Directive(Directive::Show(predicate)),
            None => Head::Show(self.term(term)?),
        })
    }

    fn directive(&self, node: Node, parts: &Parts) -> Result<Directive, ParseError> {
        let name = parts.text(Node::name).to_string();
        let predicate = || {
            let hint = "write a predicate such as `p/2` or `-p/2`";
            signature(parts.text(Node::signature))
                .ok_or_else(|| ParseError::syntax(self.span(&parts.0[0]).start, "syntax error: unexpected `~`", hint))
        };
        Ok(match node {
            Node::project => Directive::Project(predicate()?),
            Node::defined => Directive::Defined(predicate()?),
            Node::constant => {
                let precedence = match parts.text(Node::precedence) {
                    "default" => Some(Precedence::Default),
                    "override" => Some(Precedence::Override),
                    _ => None,
                };
                Directive::Const { name, value: constant_value(self.terms(parts)?.remove(0))?, precedence }
            }
            Node::include if name.is_empty() => Directive::Include(unquoted(parts.text(Node::string))),
            Node::include => Directive::IncludeLibrary(name),
            Node::program => {
                let parameters = parts.all(Node::name).skip(1).map(|name| name.as_str().to_string()).collect();
                Directive::Program { name, parameters }
            }
            Node::script => Directive::Script { language: name, code: parts.text(Node::code)[1..].to_string() },
            _ => Directive::Theory { name, definitions: parts.text(Node::definitions).trim_ascii().to_string() },
        })
    }

    fn head(&mut self, pair: Pair) -> Result<Head, ParseError> {
        match pair.as_rule() {
            Node::r#if => Ok(Head::Constraint),
            Node::theory_atom => self.theory_atom(pair).map(Head::Theory),
            Node::head_aggregate => self.aggregate(&parts(pair)).map(Head::Aggregate),
            _ => {
                let members = parts(pair);
                if let [only] = &members.0[..] {
                    let mut inner = only.clone().into_inner();
                    if let (Some(literal), None) = (inner.next(), inner.next()) {
                        return self.literal(&parts(literal)).map(Head::Literal);
                    }
                }
                let letters: Vec<Span> = members.all(Node::dlv_or).map(|letter| self.span(&letter)).collect();
                self.dlv_disjunctions.extend(letters);
                self.elements(&members).map(Head::Disjunction)
            }
        }
    }

    fn conjunct(&self, pair: Pair) -> Result<Conjunct, ParseError> {
        let mut parts = parts(pair);
        let last = parts.0[parts.0.len() - 1].clone();
        Ok(match last.as_rule() {
            Node::body_braces => Conjunct::Aggregate(parts.sign(), self.aggregate(&parts)?),
            Node::theory_atom => Conjunct::Theory(parts.sign(), self.theory_atom(last)?),
            Node::condition => {
                parts.0.pop();
                Conjunct::Conditional(Element::conditional(self.literal(&parts)?, self.condition(last)?))
            }
            _ => Conjunct::Literal(self.literal(&parts)?),
        })
    }

    fn literal(&self, parts: &Parts) -> Result<Literal, ParseError> {
        let last = &parts.0[parts.0.len() - 1];
        let span = Span::new(self.span(&parts.0[0]).start, self.span(last).end);
        let kind = if last.as_rule() == Node::truth {
            LiteralKind::Truth(last.as_str() == "#true")
        } else if parts.first(Node::relation).is_none() {
            LiteralKind::Atom(self.atom(last.clone())?)
        } else {
            let mut terms = self.terms(parts)?;
            let left = terms.remove(0);
            let relations = parts.all(Node::relation).map(|symbol| relation(symbol.as_str()));
            LiteralKind::Comparison(
                left,
                relations.zip(terms).map(|(relation, term)| Guard { relation, term }).collect(),
            )
        };
        Ok(Literal { sign: parts.sign(), kind, span })
    }

    fn condition(&self, pair: Pair) -> Result<Vec<Literal>, ParseError> {
        pair.into_inner().map(|literal| self.literal(&parts(literal))).collect()
    }

    fn terms(&self, parts: &Parts) -> Result<Vec<Term>, ParseError> {
        let is_term = |part: &&Pair| matches!(part.as_rule(), Node::term | Node::weight | Node::theory_term);
        parts.0.iter().filter(is_term).map(|part| self.term(part.clone())).collect()
    }

    fn elements(&self, outer: &Parts) -> Result<Vec<Element>, ParseError> {
        let kinds = [Node::member, Node::body_element, Node::head_element, Node::theory_element, Node::cost];
        let mut elements = Vec::new();
        for pair in outer.0.iter().filter(|part| kinds.contains(&part.as_rule())) {
            let inner = parts(pair.clone());
            elements.push(Element {
                terms: self.terms(&inner)?,
                literal: inner.first(Node::literal).map(|literal| self.literal(&parts(literal))).transpose()?,
                condition: inner.first(Node::condition).map_or(Ok(Vec::new()), |pair| self.condition(pair))?,
            });
        }
        Ok(elements)
    }

    fn guard(&self, parts: &Parts) -> Result<Option<Guard>, ParseError> {
        let relation = parts.first(Node::relation).map_or(Relation::AtMost, |symbol| relation(symbol.as_str()));
        Ok(self.terms(parts)?.pop().map(|term| Guard { relation, term }))
    }

    /// The left guard is among the `outer` parts, and their last holds the braces and the right guard.
    fn aggregate(&self, outer: &Parts) -> Result<Aggregate, ParseError> {
        let braces = parts(outer.0[outer.0.len() - 1].clone());
        Ok(Aggregate {
            left: self.guard(outer)?,
            function: braces.first(Node::kind).map_or(Function::Set, |word| function(word.as_str())),
            elements: self.elements(&braces)?,
            right: self.guard(&braces)?,
        })
    }

    fn theory_atom(&self, pair: Pair) -> Result<TheoryAtom, ParseError> {
        let parts = parts(pair);
        Ok(TheoryAtom {
            name: self.term(parts.0[0].clone())?,
            elements: self.elements(&parts)?,
            guard: self.terms(&parts)?.pop().map(|term| (parts.text(Node::theory_operator).to_string(), term)),
        })
    }
}

fn constant_value(value: Term) -> Result<Term, ParseError> {
    if value.is_constant_value() {
        return Ok(value);
    }
    let message = "syntax error: the value of a constant has a variable, an interval or a pool";
    Err(ParseError::syntax(value.span.start, message, "give it one ground term, such as `3` or `n+1`"))
}

impl Term {
    /// Whether a constant may have it as its value: it has no variable, interval or pool.
    pub fn is_constant_value(&self) -> bool {
        !self.contains(|term| {
            matches!(
                term.kind,
                TermKind::Variable(_)
                    | TermKind::Anonymous
                    | TermKind::Pool(_)
                    | TermKind::Binary(Binary::Interval, ..)
            )
        })
    }
}
