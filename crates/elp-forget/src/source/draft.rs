//! Choosing the method by which one predicate goes, and checking that it is right there.
//!
//! | The predicate | Method |
//! | --- | --- |
//! | is read by nothing else, and cannot rule out an answer set | drop |
//! | has normal rules, or disjunctions that can be shifted, and does not read itself | unfold, negate, count |
//! | has a copy | rename |

use super::methods::rename::Copy;
use super::methods::{drop, pass_on, shift};
use super::obstacle::{Blocked, Failure, Obstacle, Reason, TooManyRules};
use super::readers::{Rewriter, reads};
use super::{Method, calls};
use elp_core::Dialect;
use elp_encoding::{Atom, Conjunct, Directive, Element, Head, Literal, LiteralKind, Predicate, Sign, Statement, Term};
use elp_refactor::body::unpooled;
use elp_refactor::definition::Definition;
use elp_refactor::limits::{Patience, size};
use elp_refactor::program::{Placed, Program};
use elp_refactor::{clingo_faults, complement, script, tidy};
use std::cell::{LazyCell, RefCell};
use std::collections::BTreeSet;

/// The statements that name one predicate, by what they do with it.
pub(super) struct Draft<'a> {
    program: &'a Program<'a>,
    predicate: &'a Predicate,
    patience: Patience,
    rules: Vec<Placed>,
    readers: Vec<Placed>,
    /// The `#heuristic` and `#project` statements on it.
    pub(super) steering: Vec<Placed>,
    /// Statements that no longer name it.
    pub(super) finished: Vec<Placed>,
}

/// What a method makes of a draft.
pub(super) struct Attempt {
    pub(super) statements: Vec<Placed>,
    pub(super) methods: BTreeSet<Method>,
    pub(super) heir: Option<Predicate>,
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
    pub(super) fn new(
        program: &'a Program,
        predicate: &'a Predicate,
        patience: Patience,
    ) -> Result<Draft<'a>, Failure> {
        let mut draft = Draft {
            program,
            predicate,
            patience,
            rules: Vec::new(),
            readers: Vec::new(),
            steering: Vec::new(),
            finished: Vec::new(),
        };
        if let Some((dialect, slot)) = program.dialect {
            let reason = if dialect == Dialect::Telingo { Reason::Telingo } else { Reason::Eclingo };
            return Err(draft.obstacle(reason, slot, program.slots[slot].original));
        }
        let naming = program.naming(predicate);
        if let Some(&(slot, first)) = naming.first().filter(|_| program.is_input(predicate)) {
            let declares = |statement: &Statement| {
                statement.declares().contains(predicate)
                    || matches!(statement.directive(), Some(Directive::Defined(_)))
                    || statement.defines().contains(predicate) && elp_core::never_applies(statement)
            };
            let declaration = naming.iter().copied().find(|(_, statement)| declares(statement));
            let (slot, statement) = declaration.unwrap_or((slot, first));
            let reason = if program.is_presumed_input(predicate) { Reason::PresumedInput } else { Reason::Input };
            return Err(draft.obstacle(reason, slot, statement));
        }
        if let Some((slot, _)) = program.scripts().find(|(_, strings)| script::names(strings, predicate)) {
            let statement = "#script".to_string();
            return Err(Failure::Obstacle(Obstacle {
                reason: Reason::Script,
                position: program.position(slot),
                statement,
            }));
        }
        if let Some(&(slot, statement)) = naming.iter().find(|(_, one)| clingo_faults::ties_variables(one, program)) {
            return Err(draft.obstacle(Reason::TiedVariables, slot, statement));
        }
        if let Some(&(slot, statement)) = naming.iter().find(|(_, one)| program.sensitive.contested.has(one)) {
            return Err(draft.obstacle(Reason::External, slot, statement));
        }
        // Unfolding changes how often a function is called, which matters if it counts or draws at random.
        let calling = naming.iter().find(|(_, statement)| statement.calls_function());
        if let Some(&(slot, statement)) = calling.filter(|_| !program.is_named(predicate)) {
            return Err(draft.obstacle(Reason::FunctionCall, slot, statement));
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

    pub(super) fn too_many_rules(&self) -> Failure {
        Failure::TooManyRules(TooManyRules { predicate: self.predicate.clone(), limit: self.program.limits.rules })
    }

    fn blocked(&self, blocked: impl Into<Blocked>, placed: &Placed) -> Failure {
        match blocked.into() {
            Blocked::By(reason) => self.obstacle(reason, placed.slot, &placed.statement),
            Blocked::TooManyRules => self.too_many_rules(),
        }
    }

    /// What the first method that applies makes of the `old` statements, which name the predicate.
    pub(super) fn attempt(&self, old: &[(usize, &Statement)]) -> Result<Attempt, Failure> {
        let mut attempt = match self.dropped() {
            Some(attempt) => attempt,
            None => self.unfolded().or_else(|failure| self.renamed().ok_or(failure))?,
        };
        self.require_no_clingo_fault(old, &mut attempt.statements)?;
        Ok(attempt)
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
        if let Some(attempt) = self.passed_on() {
            return Ok(attempt);
        }

        let old = || self.rules.iter().chain(&self.readers).map(|placed| &placed.statement);
        let mut room = self.program.limits.room(old().map(size).sum(), self.program.size(), self.patience);
        let uses_ranges = old().any(|statement| !statement.unsafe_variables().is_empty());
        let defining_literals: usize = rules.iter().map(|rule| rule.statement.literals().len()).sum();
        let definition = Definition::new(rules.into_iter().map(|rule| rule.statement).collect(), room);
        let definition = definition.ok_or_else(|| self.too_many_rules())?;
        let mut statements = Vec::new();
        for reader in &readers {
            let rewriter = Rewriter {
                program: self.program,
                predicate: self.predicate,
                definition: &definition,
                most: room,
                widest: self.program.limits.width(defining_literals + reader.statement.literals().len()),
                methods: &methods,
            };
            for rewritten in rewriter.rewrite(&reader.statement).map_err(|blocked| self.blocked(blocked, reader))? {
                room = room.saturating_sub(size(&rewritten));
                let statement = tidy::finished(rewritten, &reader.statement, uses_ranges);
                let statement = statement.ok_or_else(|| self.blocked(Reason::Unsafe, reader))?;
                statements.push(Placed { slot: reader.slot, statement });
            }
        }
        Ok(Attempt { statements, methods: methods.into_inner(), heir: None })
    }

    /// `None` unless the only reader just passes the definitions on. The predicate must be one that can be unfolded.
    fn passed_on(&self) -> Option<Attempt> {
        let [reader] = &self.readers[..] else { return None };
        let with_head = pass_on::rules_with_head_of(reader, &self.rules, self.predicate, self.program)?;
        let mut statements = Vec::new();
        for (rule, passed_on) in self.rules.iter().zip(with_head) {
            let Some(tidied) = tidy::statement(passed_on, self.program) else { continue };
            let uses_ranges = !rule.statement.unsafe_variables().is_empty();
            statements
                .push(Placed { slot: rule.slot, statement: tidy::finished(tidied, &rule.statement, uses_ranges)? });
        }
        Some(Attempt { statements, methods: BTreeSet::from([Method::Unfold]), heir: None })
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
        let is_computed = |(name, _): &(&str, &Term)| self.program.constants.calls_function(name);
        if let Some(placed) = rules.iter().chain(readers).find(|one| one.statement.constants().iter().any(is_computed))
        {
            return Err(self.blocked(Reason::ComputedConstant, placed));
        }
        if let Some((reader, name)) = calls::capturing_reader(self.program, rules, readers) {
            let statement = format!("`{name}` is a parameter in {}", reader.statement);
            let position = self.program.position(reader.slot);
            return Err(Failure::Obstacle(Obstacle { reason: Reason::CapturedName, position, statement }));
        }
        if let Some(reader) = calls::reader_in_other_call(self.program, self.predicate, rules, readers) {
            return Err(self.blocked(Reason::OtherCall, reader));
        }
        let is_settled = LazyCell::new(|| self.program.is_settled(self.predicate));
        for reader in readers {
            if self.program.sensitive.is_untouchable(&reader.statement) {
                return Err(self.blocked(Reason::External, reader));
            }
            if let Some(reason) = self.grounding_at_stake(&reader.statement, rules).filter(|_| !*is_settled) {
                return Err(self.blocked(reason, reader));
            }
        }
        Ok(())
    }

    /// Why the reader must be grounded just as before, if it must and unfolding might change that. Nothing changes
    /// if the grounder evaluates the predicate, or if only possible atoms matter and no negation is involved.
    fn grounding_at_stake(&self, reader: &Statement, rules: &[Placed]) -> Option<Reason> {
        if let Some(reason) = self.ground_rules_at_stake(reader) {
            return Some(reason);
        }
        let is_positive = |conjunct: &Conjunct| match conjunct {
            Conjunct::Literal(literal) => literal.sign == Sign::Positive,
            _ => false,
        };
        let reads_predicate = |conjunct: &&Conjunct| conjunct.literals().iter().any(|one| reads(one, self.predicate));
        let in_body = Statement::new(reader.head.clone(), Vec::new()).reads().get(self.predicate).is_none();
        let is_plain = in_body
            && reader.body.iter().filter(reads_predicate).all(is_positive)
            && rules.iter().flat_map(|rule| &rule.statement.body).all(is_positive);
        self.program.sensitive.decides_what_is_possible(reader).filter(|_| !is_plain).map(Reason::from)
    }

    /// Why the very ground rules of the statement matter, if they do. Two theory atoms are one atom if their
    /// elements have the same conditions, so those count too.
    fn ground_rules_at_stake(&self, statement: &Statement) -> Option<Reason> {
        let in_theory_atom = |conjunct: &Conjunct| {
            matches!(conjunct, Conjunct::Theory(..)) && conjunct.literals().iter().any(|one| reads(one, self.predicate))
        };
        let in_body_atom = statement.body.iter().any(in_theory_atom).then_some(Reason::SharedTheoryAtom);
        in_body_atom.or_else(|| self.program.sensitive.decides_by_existing(statement).map(Reason::from))
    }

    /// Refuses to change a statement that clingo may get wrong, or to make one.
    fn require_no_clingo_fault(&self, old: &[(usize, &Statement)], new: &mut [Placed]) -> Result<(), Failure> {
        for &(slot, statement) in old {
            if let Some(fault) = clingo_faults::in_old(statement, self.program) {
                return Err(self.obstacle(fault.into(), slot, statement));
            }
            if let Some(slot) = statement.defines().iter().find_map(|head| self.program.fragile_disjunction(head)) {
                return Err(self.obstacle(Reason::RecursiveDisjunction, slot, self.program.slots[slot].original));
            }
        }
        for placed in new {
            clingo_faults::keep_apart(&mut placed.statement, self.program);
            if let Some(fault) = clingo_faults::in_new(&placed.statement, self.program) {
                return Err(self.blocked(Reason::from(fault), placed));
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
            let sensitive = &self.program.sensitive;
            let heirs = rule.statement.defines().into_iter().flat_map(|heir| self.program.naming(&heir));
            let mut merged = all().map(|placed| &placed.statement).chain(heirs.map(|(_, statement)| statement));
            let is_sensitive = |one: &Statement| {
                sensitive.decides_by_existing(one).is_some()
                    || sensitive.has_read_theory_atom(one)
                    || sensitive.is_untouchable(one)
            };
            if merged.any(is_sensitive) {
                return None;
            }
            // The copy must be made in the call that defines the predicate, and of all its atoms.
            let is_in_base = |placed: &Placed| self.program.slots[placed.slot].part.is_base();
            let is_complete = is_in_base(rule) && self.rules.iter().all(is_in_base);
            Some((rule, Copy::new(rule, self.predicate, self.program).filter(|_| is_complete)?))
        })?;
        let others = all().filter(|placed| !std::ptr::eq(*placed, rule) && placed.statement.directive().is_none());
        let statements =
            others.map(|placed| Placed { statement: copy.renamed(&placed.statement, self.predicate), ..*placed });
        let statements: Vec<Placed> = statements.collect();
        // Under a classically negated name, `not p(_)` would be unsafe.
        let is_projected = |one: &&Literal| one.sign != Sign::Positive && !complement::can_be_negated(one);
        if statements.iter().any(|placed| placed.statement.literals().iter().any(is_projected)) {
            return None;
        }
        Some(Attempt { statements, methods: BTreeSet::from([Method::Rename]), heir: Some(copy.heir) })
    }
}
