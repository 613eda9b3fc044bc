//! From pest's tree of one statement to rules.

use super::{ParseError, plain};
use crate::lex::{Token, Tokens, uncommented};
use crate::{
    Aggregate, Atom, Condition, Cost, Directive, Element, External, Guard, Literal, Origin, Program, Selector, Sign,
    Symbols,
};
use grammar::{Grammar, Rule as Node};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::str::FromStr;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "parse/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Node>;
type Pairs<'a> = pest::iterators::Pairs<'a, Node>;

fn parse(start: Node, text: &str) -> Result<Pair<'_>, ParseError> {
    let error = match Grammar::parse(start, text) {
        Ok(mut pairs) => return pairs.next().ok_or_else(|| ParseError::syntax(0, "nothing to read", "")),
        Err(error) => error,
    };
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let found = Tokens::new(text, offset).next();
    let message = found.map_or("unexpected end of text".to_string(), |token| {
        format!("unexpected `{}`", token.text.chars().take(40).collect::<String>())
    });
    let hint = match start {
        Node::selector => {
            "write an atom such as `p(1,\"x\")` or `-a`, a predicate such as `p/2`, or a pattern such as `p(_,ada)`"
        }
        Node::lone_term => "write a ground term, such as `ada`, `3`, `\"text\"` or `f(1,2)`",
        _ if expected.contains(&Node::close) => "separate arguments with `,` and close them with `)`",
        _ if expected.contains(&Node::end_set) => "separate elements with `;` and close them with `}`",
        _ if expected.contains(&Node::r#if) => {
            "after a head comes `:-` and a body, or `.`; head atoms are separated by `;`"
        }
        _ if expected.contains(&Node::period) => "separate body literals with `,` and end the statement with `.`",
        _ => "an atom or a term belongs here; a rule reads `head :- atom, not atom.`",
    };
    Err(ParseError::syntax(offset, format!("syntax error: {message}"), hint))
}

fn parse_lone(start: Node, text: &str) -> Result<Pair<'_>, ParseError> {
    ParseError::screen(&Tokens::new(text, 0).collect::<Vec<_>>())?;
    parse(start, text)
}

fn has_wildcard(pair: &Pair) -> bool {
    pair.as_rule() == Node::wildcard
        || pair.clone().into_inner().flatten().any(|inner| inner.as_rule() == Node::wildcard)
}

fn is_plain_atom(text: &str) -> bool {
    plain::atom_length(text) == Some(text.len())
}

/// The normal spelling of a ground term: no spaces, `p` for `p()` and `a` for `(a)`.
pub fn parse_term(text: &str) -> Result<String, ParseError> {
    let pair = parse_lone(Node::lone_term, text)?;
    if has_wildcard(&pair) {
        return Err(ParseError::syntax(0, "`_` is not a ground term", "write the term in full"));
    }
    Ok(spelled(pair))
}

/// The normal spelling of a ground atom.
pub fn parse_atom(text: &str) -> Result<Cow<'_, str>, ParseError> {
    if is_plain_atom(text) {
        return Ok(Cow::Borrowed(text));
    }
    match selector(text)? {
        Selector::Atom(name) => Ok(Cow::Owned(name)),
        _ => Err(ParseError::syntax(0, format!("`{text}` is not a ground atom"), "write the atom in full")),
    }
}

impl FromStr for Selector {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Selector, ParseError> {
        selector(text)
    }
}

fn selector(text: &str) -> Result<Selector, ParseError> {
    if is_plain_atom(text) {
        return Ok(Selector::Atom(text.to_string()));
    }
    let pair = parse_lone(Node::selector, text)?;
    Ok(match pair.as_rule() {
        Node::signature => signature(pair),
        _ if has_wildcard(&pair) => Selector::Pattern(spelled(pair)),
        _ => Selector::Atom(spelled(pair)),
    })
}

fn signature(pair: Pair) -> Selector {
    let mut parts: Vec<&str> = pair.into_inner().map(|part| part.as_str()).collect();
    let arity = parts.pop().and_then(|digits| digits.parse().ok()).unwrap_or(usize::MAX);
    Selector::Predicate(parts.concat(), arity)
}

fn spelled(pair: Pair) -> String {
    let node = pair.as_rule();
    match node {
        Node::integer => integer(pair).to_string(),
        Node::extreme => pair.as_str()[..4].to_string(),
        Node::atom | Node::tuple => {
            let (mut name, mut arguments, mut trailing_comma) = (String::new(), Vec::new(), false);
            for part in pair.into_inner() {
                match part.as_rule() {
                    Node::minus | Node::name => name.push_str(part.as_str()),
                    Node::comma => trailing_comma = true,
                    Node::close => {}
                    _ => arguments.push(spelled(part)),
                }
            }
            match (node, arguments.as_slice()) {
                (Node::atom, []) => name,
                (Node::tuple, [only]) if trailing_comma => format!("{name}({only},)"),
                (Node::tuple, [only]) => only.clone(),
                _ => format!("{name}({})", arguments.join(",")),
            }
        }
        _ => pair.as_str().to_string(),
    }
}

fn integer(pair: Pair) -> i64 {
    // `ParseError::screen` has bounded the digits.
    pair.into_inner()
        .rev()
        .fold(0, |value, part| if part.as_rule() == Node::minus { -value } else { part.as_str().parse().unwrap_or(0) })
}

fn guard(pair: Pair) -> Guard {
    let on_left = pair.as_rule() == Node::left_guard;
    let (mut relation, mut value) = ("<=", 0);
    for part in pair.into_inner() {
        match part.as_rule() {
            Node::relation => relation = part.as_str(),
            _ => value = integer(part),
        }
    }
    match (relation, on_left) {
        ("<=", true) | (">=", false) => Guard::at_least(value),
        ("<", true) | (">", false) => Guard::at_least(value + 1),
        ("<=", false) | (">=", true) => Guard::between(None, Some(value)),
        ("<", false) | (">", true) => Guard::between(None, Some(value - 1)),
        ("=" | "==", _) => Guard::between(Some(value), Some(value)),
        _ => Guard::other_than(value),
    }
}

fn sign(negations: usize) -> Sign {
    [Sign::Positive, Sign::Negative, Sign::Double][negations]
}

/// Reads one statement into the program.
pub(super) fn statement(
    tokens: &[Token],
    origin: Origin,
    symbols: &mut Symbols,
    program: &mut Program,
    directives: bool,
) -> Result<(), ParseError> {
    let is_directive = tokens.first().is_some_and(|token| matches!(token.text, "#heuristic" | "#project" | "#edge"));
    ParseError::screen(if directives && is_directive { &tokens[1..] } else { tokens })?;
    if let Some(token) = tokens.iter().find(|token| token.text == "_") {
        return Err(ParseError::for_grounder(token.start, "`_` (a variable)"));
    }
    let text = uncommented(tokens);
    let read = parse(Node::statement, &text).and_then(|pair| Builder { symbols, program, origin }.statement(pair));
    read.map_err(|error| ParseError { offset: error.offset + tokens[0].start, ..error })
}

struct Builder<'a> {
    symbols: &'a mut Symbols,
    program: &'a mut Program,
    origin: Origin,
}

/// An aggregate, and for each member of a set `{ a : c }` its literal and condition.
type ReadAggregate = (Aggregate, Vec<(Literal, Condition)>);

impl Builder<'_> {
    fn statement(&mut self, pair: Pair) -> Result<(), ParseError> {
        let node = pair.as_rule();
        let parts: Vec<Pair> = pair.into_inner().collect();
        let find = |wanted: Node| parts.iter().find(|part| part.as_rule() == wanted).cloned();
        match node {
            Node::clause => self.clause(parts[0].clone(), find(Node::body))?,
            Node::weak => {
                let body = self.body(find(Node::body))?;
                self.cost(parts[parts.len() - 1].clone(), 1, body)?;
            }
            Node::minimize => {
                let factor = if parts[0].as_str().starts_with("#max") { -1 } else { 1 };
                for cost in parts.iter().filter(|part| part.as_rule() == Node::cost) {
                    let inner: Vec<Pair> = cost.clone().into_inner().collect();
                    let body = self.body(inner.get(1).cloned())?;
                    self.cost(inner[0].clone(), factor, body)?;
                }
            }
            Node::external => {
                let value = match find(Node::value).map(|value| value.as_str()) {
                    Some("true") => External::True,
                    Some("free") => External::Free,
                    _ => External::False,
                };
                let atom = self.atom(parts[0].clone());
                self.program.externals.push((atom, value));
            }
            Node::show => self.show(parts[0].clone(), find(Node::body))?,
            Node::heuristic | Node::project | Node::edge => self.directive(node, &parts)?,
            _ => {}
        }
        Ok(())
    }

    fn directive(&mut self, node: Node, parts: &[Pair]) -> Result<(), ParseError> {
        let find = |wanted: Node| parts.iter().find(|part| part.as_rule() == wanted).cloned();
        let ends: Vec<String> = parts.iter().take(2).cloned().map(spelled).collect();
        let directive = match node {
            Node::edge => Directive::Edge { from: &ends[0], to: &ends[1] },
            Node::project => Directive::Project(self.atom(parts[0].clone())),
            _ => Directive::Heuristic {
                atom: self.atom(parts[0].clone()),
                bias: find(Node::integer).map_or(0, integer),
                priority: find(Node::number).and_then(|number| number.as_str().parse().ok()).unwrap_or(0),
                modifier: find(Node::modifier).map_or("", |modifier| modifier.as_str()),
            },
        };
        let condition = self.body(find(Node::body))?;
        self.program.costs.extend(condition.map(|condition| directive.under(condition)));
        Ok(())
    }

    fn atom(&mut self, pair: Pair) -> Atom {
        let text = pair.as_str().trim_end();
        if is_plain_atom(text) { self.symbols.intern(text) } else { self.symbols.intern(&spelled(pair)) }
    }

    /// The literal, or the value of `#true` or `#false` under its negations.
    fn literal(&mut self, pair: Pair) -> Result<Literal, bool> {
        let mut negations = 0;
        for part in pair.into_inner() {
            match part.as_rule() {
                Node::not => negations += 1,
                Node::truth => return Err((part.as_str() == "#true") != (negations == 1)),
                _ => return Ok(Literal { atom: self.atom(part), sign: sign(negations) }),
            }
        }
        Err(true)
    }

    /// The conjunction, or `None` if it holds `#false`.
    fn condition(&mut self, pairs: Pairs) -> Option<Condition> {
        pairs.map(|pair| self.literal(pair)).filter(|&literal| literal != Err(true)).map(Result::ok).collect()
    }

    /// The body as a rule without a head, or `None` if it holds `#false`.
    fn body(&mut self, pair: Option<Pair>) -> Result<Option<crate::Rule>, ParseError> {
        let (mut literals, mut aggregates) = (Vec::new(), Vec::new());
        for part in pair.into_iter().flat_map(Pair::into_inner) {
            if part.as_rule() == Node::aggregate {
                aggregates.push(self.aggregate(part)?.0);
                continue;
            }
            match self.literal(part) {
                Ok(literal) => literals.push(literal),
                Err(true) => {}
                Err(false) => return Ok(None),
            }
        }
        Ok(Some(crate::Rule::constraint(literals).with_aggregates(aggregates).at(self.origin)))
    }

    fn aggregate(&mut self, pair: Pair) -> Result<ReadAggregate, ParseError> {
        let (mut negations, mut accepted, mut is_sum) = (0, Guard::default(), false);
        let mut tuples: FxHashMap<String, (i64, Vec<Condition>)> = FxHashMap::default();
        let mut members = Vec::new();
        for part in pair.into_inner() {
            let start = part.as_span().start();
            match part.as_rule() {
                Node::not => negations += 1,
                Node::left_guard | Node::right_guard => accepted = accepted.and(&guard(part)),
                Node::function => is_sum = part.as_str() == "#sum",
                Node::member | Node::element => {
                    let is_member = part.as_rule() == Node::member;
                    let mut terms: Vec<Pair> = part.into_inner().collect();
                    let written = terms.pop_if(|last| last.as_rule() == Node::condition);
                    let first = is_member.then(|| self.literal(terms[0].clone()));
                    let Some(mut condition) =
                        written.map_or(Some(Condition::new()), |written| self.condition(written.into_inner()))
                    else {
                        continue;
                    };
                    let (key, weight) = match (first, terms.first()) {
                        (Some(Ok(literal)), _) => {
                            members.push((literal, condition.clone()));
                            condition.push(literal);
                            (format!("{literal:?}"), 1)
                        }
                        (Some(Err(_)), _) => return Err(ParseError::for_grounder(start, "a truth value in a set")),
                        (None, Some(first)) if is_sum && first.as_rule() == Node::integer => {
                            (tuple(terms.iter().cloned()), integer(first.clone()))
                        }
                        (None, _) if is_sum => {
                            return Err(ParseError::for_grounder(start, "a weight that is not a number"));
                        }
                        (None, _) => (tuple(terms), 1),
                    };
                    tuples.entry(key).or_insert((weight, Vec::new())).1.push(condition);
                }
                _ => {}
            }
        }
        let elements = tuples.into_values().map(|(weight, conditions)| Element::new(weight, conditions));
        Ok((Aggregate::new(sign(negations), accepted, elements), members))
    }

    fn clause(&mut self, head: Pair, body: Option<Pair>) -> Result<(), ParseError> {
        if head.as_rule() == Node::choice {
            return self.choice(head, body);
        }
        let literals = head.into_inner().filter(|part| part.as_rule() == Node::literal);
        let head: Vec<Result<Literal, bool>> = literals.map(|part| self.literal(part)).collect();
        if let Some(body) = self.body(body)?.filter(|_| !head.contains(&Err(true))) {
            // `not a` in a head is `not not a` in the body.
            let (atoms, negated): (Vec<Literal>, Vec<Literal>) =
                head.into_iter().flatten().partition(|literal| literal.sign == Sign::Positive);
            let literals = body.body().chain(negated.into_iter().map(Literal::negated));
            self.program.rules.push(body.rebuilt(atoms.iter().map(|literal| literal.atom), literals));
        }
        Ok(())
    }

    /// `l { a : c } u :- B.` is `{a} :- c, B.` and a constraint on the bounds.
    fn choice(&mut self, head: Pair, body: Option<Pair>) -> Result<(), ParseError> {
        let (count, members) = self.aggregate(head)?;
        let Some(body) = self.body(body)? else { return Ok(()) };
        for (member, condition) in members.into_iter().filter(|(member, _)| member.sign == Sign::Positive) {
            self.program
                .rules
                .push(body.rebuilt([member.atom], body.body().chain(condition).chain([member.classical()])));
        }
        if *count.guard() != Guard::default() {
            self.program
                .rules
                .push(body.product(&crate::Rule::default().with_aggregates([count.with_sign(Sign::Negative)])));
        }
        Ok(())
    }

    fn cost(&mut self, price: Pair, factor: i64, body: Option<crate::Rule>) -> Result<(), ParseError> {
        let start = price.as_span().start();
        let mut parts = price.into_inner().peekable();
        let weight = parts.next().filter(|weight| weight.as_rule() == Node::integer).map(integer);
        let weight = factor * weight.ok_or_else(|| ParseError::for_grounder(start, "a weight that is not a number"))?;
        let priority = parts
            .next_if(|part| part.as_rule() == Node::priority)
            .and_then(|part| part.into_inner().next())
            .map_or(0, integer);
        self.program.costs.extend(body.map(|body| Cost { weight, priority, terms: tuple(parts).into(), body }));
        Ok(())
    }

    fn show(&mut self, first: Pair, body: Option<Pair>) -> Result<(), ParseError> {
        if matches!(first.as_rule(), Node::period | Node::signature) {
            self.program.show.hides_rest = true;
            self.program.show.predicates.extend((first.as_rule() == Node::signature).then(|| signature(first)));
            return Ok(());
        }
        let term = spelled(first);
        let Some(body) = self.body(body)? else { return Ok(()) };
        match *body.positive_body() {
            [atom] if body.size() == 1 && body.aggregates().is_empty() && self.symbols.label(atom) == term => {
                self.program.show.atoms.push(atom)
            }
            _ => self.program.show.terms.push(body.with_head([self.symbols.shown_term(&term)])),
        }
        Ok(())
    }
}

fn tuple<'a>(terms: impl IntoIterator<Item = Pair<'a>>) -> String {
    terms.into_iter().map(spelled).collect::<Vec<_>>().join(",")
}
