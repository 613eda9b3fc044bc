//! Working out how one predicate goes, without changing anything yet.
//!
//! | The predicate | Method |
//! | --- | --- |
//! | is read by nothing else, and cannot rule out an answer set | drop |
//! | has normal rules, or disjunctions that can be shifted, and does not read itself | unfold, negate, count |
//! | has a copy | rename |

use super::definition::{Definition, unpooled};
use super::methods::rename::Copy;
use super::methods::{drop, shift};
use super::obstacle::{Blocked, Obstacle, Reason, TooManyRules};
use super::program::{Placed, Program, named_predicates, size};
use super::readers::{Rewriter, reads};
use super::{Method, Remark, Removal, capture, misgrounded, parts, text, tidy};
use elp_encoding::{Atom, Conjunct, Directive, Element, Head, Literal, LiteralKind, Predicate, Sign, Statement, Term};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

pub(super) enum Failure {
    Obstacle(Obstacle),
    TooManyRules(TooManyRules),
}

/// The statements that take the place of all that name one predicate.
pub(super) struct Plan {
    pub(super) removal: Removal,
    pub(super) remarks: Vec<Remark>,
    /// For each slot that names the predicate, the new statements.
    replacements: BTreeMap<usize, Vec<Statement>>,
    heir: Option<Predicate>,
    /// The number of literals in the new statements, and in the old.
    pub(super) literals: [usize; 2],
}

/// The statements that name one predicate, by what they do with it.
struct Draft<'a> {
    program: &'a Program<'a>,
    predicate: &'a Predicate,
    rules: Vec<Placed>,
    readers: Vec<Placed>,
    /// The `#heuristic` and `#project` statements on it.
    steering: Vec<Placed>,
    /// Statements that no longer name it.
    finished: Vec<Placed>,
}

/// What a method makes of a draft.
struct Attempt {
    statements: Vec<Placed>,
    methods: BTreeSet<Method>,
    heir: Option<Predicate>,
}

impl Plan {
    pub(super) fn new(program: &Program, predicate: &Predicate) -> Result<Plan, Failure> {
        let old = program.naming(predicate);
        let draft = Draft::new(program, predicate)?;
        let Attempt { statements, methods, heir } = match draft.dropped() {
            Some(attempt) => attempt,
            None => draft.unfolded().or_else(|failure| draft.renamed().ok_or(failure))?,
        };

        let made = statements.iter().map(|placed| (placed.slot, &placed.statement));
        if let Some((slot, rule)) =
            old.iter().copied().chain(made).find(|(_, rule)| misgrounded::is_at_risk(rule, program))
        {
            return Err(draft.obstacle(Reason::RecursiveDisjunction, slot, rule));
        }

        let mut replacements: BTreeMap<usize, Vec<Statement>> =
            old.iter().map(|(slot, _)| (*slot, Vec::new())).collect();
        for mut placed in draft.finished.iter().cloned().chain(statements) {
            capture::keep_apart(&mut placed.statement);
            replacements.entry(placed.slot).or_default().push(placed.statement);
        }
        replacements.values_mut().for_each(tidy::remove_subsumed);
        let new = || replacements.values().flatten();
        let old_size: usize = old.iter().map(|(_, statement)| size(statement)).sum();
        let new_size: usize = new().map(size).sum();
        if new_size > old_size && program.size() - old_size + new_size > program.max_rules {
            return Err(draft.too_many_rules());
        }
        let literals =
            [new().map(|new| new.literals().len()).sum(), old.iter().map(|(_, old)| old.literals().len()).sum()];
        let lost = draft.steering.iter().filter(|placed| heir.is_none() || placed.statement.directive().is_some());
        let remarks =
            lost.map(|placed| Remark::SteeringDropped(predicate.clone(), program.position(placed.slot))).collect();
        let removal = Removal {
            predicate: predicate.clone(),
            methods: methods.into_iter().collect(),
            statements_before: old.len(),
            statements_after: new().count(),
        };
        Ok(Plan { removal, remarks, replacements, heir, literals })
    }

    /// Makes the change. Returns the predicates of the statements that came or went.
    pub(super) fn apply(self, program: &mut Program) -> BTreeSet<Predicate> {
        let predicate = &self.removal.predicate;
        let mut touched = BTreeSet::new();
        for (slot, new) in self.replacements {
            touched.extend(new.iter().flat_map(named_predicates));
            let mut new = Some(new);
            let mut statements = Vec::new();
            for old in program.slots[slot].statements.iter() {
                let named = named_predicates(old);
                if named.contains(predicate) {
                    touched.extend(named);
                    statements.extend(new.take().into_iter().flatten());
                } else {
                    statements.push(old.clone());
                }
            }
            program.replace(slot, statements);
        }
        if let Some(heir) = &self.heir {
            program.components.inherit(heir, predicate);
        }
        touched
    }
}

/// The statement with each pool of the predicate in its head taken apart.
fn with_plain_heads(statement: &Statement, predicate: &Predicate) -> Vec<Statement> {
    match &statement.head {
        Head::Literal(literal) if reads(literal, predicate) => unpooled(literal)
            .into_iter()
            .map(|single| Statement { head: Head::Literal(single), ..statement.clone() })
            .collect(),
        Head::Aggregate(choice) => {
            let has_other_arity =
                |atom: &Atom| atom.has(predicate) && atom.predicates().any(|other| other != *predicate);
            let singles = |element: &Element| match &element.literal {
                Some(literal) if literal.atom().is_some_and(has_other_arity) => unpooled(literal)
                    .into_iter()
                    .map(|single| Element { literal: Some(single), ..element.clone() })
                    .collect(),
                _ => vec![element.clone()],
            };
            let mut choice = choice.clone();
            choice.elements = choice.elements.iter().flat_map(singles).collect();
            vec![Statement { head: Head::Aggregate(choice), ..statement.clone() }]
        }
        _ => vec![statement.clone()],
    }
}

/// `:- p(X), -p(X).`, which clingo adds by itself only while both predicates are there.
fn consistency(predicate: &Predicate) -> Statement {
    let name = |at: usize| if predicate.arity == 1 { "X".to_string() } else { format!("X{}", at + 1) };
    let arguments: Vec<Term> = (0..predicate.arity).map(|at| Term::variable(name(at))).collect();
    let literal = |name: &String| Literal::new(Sign::Positive, LiteralKind::Atom(Atom::new(name, arguments.clone())));
    let body = [&predicate.name, &predicate.complement().name].map(|name| Conjunct::Literal(literal(name)));
    Statement::new(Head::Constraint, body.to_vec())
}

impl<'a> Draft<'a> {
    fn new(program: &'a Program, predicate: &'a Predicate) -> Result<Draft<'a>, Failure> {
        let mut draft = Draft {
            program,
            predicate,
            rules: Vec::new(),
            readers: Vec::new(),
            steering: Vec::new(),
            finished: Vec::new(),
        };
        let naming = program.naming(predicate);
        if let Some(&(slot, first)) = naming.first().filter(|_| program.is_input(predicate)) {
            let declaration = naming.iter().copied().find(|(_, statement)| statement.declares().contains(predicate));
            let (slot, statement) = declaration.unwrap_or((slot, first));
            return Err(draft.obstacle(Reason::Input, slot, statement));
        }
        if let Some((slot, _)) = program.scripts().find(|(_, code)| text::has_word(code, predicate)) {
            let statement = "#script".to_string();
            return Err(Failure::Obstacle(Obstacle {
                reason: Reason::Script,
                position: program.position(slot),
                statement,
            }));
        }
        if let Some(&(slot, statement)) = naming.iter().find(|(_, statement)| capture::ties_variables(statement)) {
            return Err(draft.obstacle(Reason::TiedVariables, slot, statement));
        }
        let mut shows = Vec::new();
        for (slot, statement) in naming {
            match &statement.head {
                Head::Directive(Directive::Show(_)) => shows.push(slot),
                Head::Directive(Directive::Defined(_)) => {}
                // It is no input, so this only makes atoms possible that stay false. Other externals may count on that.
                Head::External(atom, _) if atom.has(predicate) => {
                    if let Some((slot, other)) = program.external_behind(predicate) {
                        return Err(draft.obstacle(Reason::External, slot, other));
                    }
                }
                _ => {
                    with_plain_heads(statement, predicate).into_iter().for_each(|statement| draft.add(slot, statement))
                }
            }
        }
        // Without its last `#show p/n.` a program would show every atom.
        while let Some(slot) =
            shows.iter().copied().find(|&slot| program.hiding_show(program.slots[slot].audience, &shows).is_none())
        {
            let statement = Statement::new(Head::Directive(Directive::ShowNothing), Vec::new());
            draft.finished.push(Placed { slot, statement });
            shows.retain(|&other| other != slot);
        }
        draft.add_consistency()?;
        Ok(draft)
    }

    fn add(&mut self, slot: usize, statement: Statement) {
        let is_steering = match &statement.head {
            Head::Heuristic(atom, _) | Head::Project(atom) => atom.has(self.predicate),
            head => matches!(head, Head::Directive(Directive::Project(_))),
        };
        let list = if is_steering {
            &mut self.steering
        } else if statement.defines().contains(self.predicate) {
            &mut self.rules
        } else if statement.reads().contains(self.predicate) {
            &mut self.readers
        } else {
            &mut self.finished
        };
        list.push(Placed { slot, statement });
    }

    fn add_consistency(&mut self) -> Result<(), Failure> {
        let complement = self.predicate.complement();
        let opposed = self.program.defining(&complement);
        let Some(last) = self.rules.last().filter(|_| !opposed.is_empty() || self.program.is_input(&complement)) else {
            return Ok(());
        };
        let mut slots = self.rules.iter().map(|rule| rule.slot).chain(opposed.iter().map(|(slot, _)| *slot));
        if slots.any(|slot| !self.program.slots[slot].part.is_base()) {
            return Err(self.obstacle(Reason::OtherCall, last.slot, &last.statement));
        }
        self.readers.push(Placed { slot: last.slot, statement: consistency(self.predicate) });
        Ok(())
    }

    fn obstacle(&self, reason: Reason, slot: usize, statement: &Statement) -> Failure {
        Failure::Obstacle(Obstacle { reason, position: self.program.position(slot), statement: statement.to_string() })
    }

    fn too_many_rules(&self) -> Failure {
        Failure::TooManyRules(TooManyRules { predicate: self.predicate.clone(), limit: self.program.max_rules })
    }

    fn blocked(&self, blocked: impl Into<Blocked>, placed: &Placed) -> Failure {
        match blocked.into() {
            Blocked::By(reason) => self.obstacle(reason, placed.slot, &placed.statement),
            Blocked::TooManyRules => self.too_many_rules(),
        }
    }

    /// `None` if something reads the predicate, or a rule has to stay in some form.
    fn dropped(&self) -> Option<Attempt> {
        if !self.readers.is_empty() || self.rules.iter().any(|rule| rule.statement.theory_atom().is_some()) {
            return None;
        }
        let mut statements = Vec::new();
        for rule in &self.rules {
            let rest = drop::without(&rule.statement, self.predicate)?;
            statements.extend(rest.into_iter().map(|statement| Placed { slot: rule.slot, statement }));
        }
        Some(Attempt { statements, methods: BTreeSet::from([Method::Drop]), heir: None })
    }

    fn unfolded(&self) -> Result<Attempt, Failure> {
        let methods = RefCell::new(BTreeSet::new());
        let (mut rules, mut readers) = (Vec::new(), self.readers.clone());
        for rule in &self.rules {
            match &rule.statement.head {
                Head::Literal(_) => rules.push(rule.clone()),
                Head::Disjunction(disjuncts) => {
                    let shifted = shift::shifted(&rule.statement, disjuncts, self.predicate, self.program);
                    let [other, own] = shifted.map_err(|reason| self.blocked(reason, rule))?;
                    methods.borrow_mut().insert(Method::Shift);
                    readers.push(Placed { slot: rule.slot, statement: other });
                    let singles = with_plain_heads(&own, self.predicate).into_iter();
                    rules.extend(singles.map(|statement| Placed { slot: rule.slot, statement }));
                }
                _ => return Err(self.blocked(Reason::Guess, rule)),
            }
        }
        self.require_unfoldable(&rules, &readers)?;

        let old_size: usize = self.rules.iter().chain(&self.readers).map(|placed| size(&placed.statement)).sum();
        let mut room = (self.program.max_rules + old_size).saturating_sub(self.program.size()).max(old_size);
        let definition = Definition::new(rules.into_iter().map(|rule| rule.statement).collect(), room);
        let definition = definition.ok_or_else(|| self.too_many_rules())?;
        let mut statements = Vec::new();
        for reader in &readers {
            let rewriter = Rewriter {
                program: self.program,
                predicate: self.predicate,
                definition: &definition,
                most: room,
                methods: &methods,
            };
            for rewritten in rewriter.rewrite(&reader.statement).map_err(|blocked| self.blocked(blocked, reader))? {
                room = room.saturating_sub(size(&rewritten));
                let statement =
                    tidy::finished(rewritten, &reader.statement).ok_or_else(|| self.blocked(Reason::Unsafe, reader))?;
                statements.push(Placed { slot: reader.slot, statement });
            }
        }
        Ok(Attempt { statements, methods: methods.into_inner(), heir: None })
    }

    fn require_unfoldable(&self, rules: &[Placed], readers: &[Placed]) -> Result<(), Failure> {
        for rule in rules {
            if rule.statement.reads().contains(self.predicate) {
                return Err(self.blocked(Reason::Recursion, rule));
            }
            if rule.statement.theory_atom().is_some() {
                return Err(self.blocked(Reason::TheoryAtom, rule));
            }
        }
        if let Some(reader) = parts::reader_in_other_call(self.program, self.predicate, rules, readers) {
            return Err(self.blocked(Reason::OtherCall, reader));
        }
        // An external exists where the grounder thinks its body possible. That is the same after
        // unfolding if the grounder evaluates the predicate, or if no negation is involved.
        let is_positive =
            |conjunct: &Conjunct| matches!(conjunct, Conjunct::Literal(literal) if literal.sign == Sign::Positive);
        let is_plain = |placed: &Placed| placed.statement.body.iter().all(is_positive);
        for reader in readers.iter().filter(|reader| matches!(reader.statement.head, Head::External(..))) {
            if !(is_plain(reader) && rules.iter().all(is_plain) || self.program.is_settled(self.predicate)) {
                return Err(self.blocked(Reason::External, reader));
            }
        }
        Ok(())
    }

    fn renamed(&self) -> Option<Attempt> {
        let all = || self.rules.iter().chain(&self.readers).chain(&self.steering);
        let has_other_arity =
            |atom: &Atom| atom.has(self.predicate) && atom.predicates().any(|other| other != *self.predicate);
        if all().any(|placed| placed.statement.mentions().iter().any(|mention| has_other_arity(mention.atom))) {
            return None;
        }
        let (rule, copy) = self.readers.iter().find_map(|rule| {
            // The copy must be made in the call that defines the predicate, and of all its atoms.
            let is_in_base = |placed: &Placed| self.program.slots[placed.slot].part.is_base();
            let is_complete = is_in_base(rule) && self.rules.iter().all(is_in_base);
            Some((rule, Copy::new(rule, self.predicate, self.program).filter(|_| is_complete)?))
        })?;
        let others = all().filter(|placed| !std::ptr::eq(*placed, rule) && placed.statement.directive().is_none());
        let statements =
            others.map(|placed| Placed { statement: copy.renamed(&placed.statement, self.predicate), ..*placed });
        Some(Attempt {
            statements: statements.collect(),
            methods: BTreeSet::from([Method::Rename]),
            heir: Some(copy.heir),
        })
    }
}
