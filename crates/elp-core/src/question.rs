//! Comparing two modules with their edges, and if asked their costs.
//!
//! If matching models have the same edges present and the same tuples paid, nothing more need be known,
//! and that is cheap to prove. Only otherwise are cycles ruled out and costs added up.

use crate::observe::{Fresh, acyclicity, digits, when};
use crate::{Module, Pairing};
use elp_solve::{Comparison, Contexts, Counterexample, Side, StableModels, Undecided, body_holds};
use elp_syntax::{Aggregate, Atom, AtomSet, Element, Guard, Literal, Rule, Sign, atoms_of, distinct, entry};
use std::collections::{BTreeMap, BTreeSet};

/// What a model costs at each priority that either side has.
pub type Totals = BTreeMap<i64, i64>;

/// What is asked of a [`Pairing`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// Whether matching answer sets must also cost the same at each priority.
    pub costs: bool,
    /// Whether only the answer sets of the left side need a match.
    pub entails: bool,
}

/// An answer set that only one side has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The context, the answer set and the side.
    pub found: Counterexample,
    /// What it costs, if costs were compared and there are any. The other side may have it at another cost.
    pub totals: Option<Totals>,
}

impl From<Counterexample> for Difference {
    fn from(found: Counterexample) -> Difference {
        Difference { found, totals: None }
    }
}

/// The bodies under which each side pays one tuple, or has one edge.
pub(crate) type Bodies<'a> = [BTreeSet<&'a Rule>; 2];

/// The bodies of each tuple, by its priority, weight and terms.
pub(crate) type Tuples<'a> = BTreeMap<(i64, i64, &'a str), Bodies<'a>>;

/// The bodies of each edge, by its nodes.
type Edges<'a> = BTreeMap<&'a str, Bodies<'a>>;

/// The two programs with rules that observe them.
struct Observed {
    programs: [Vec<Rule>; 2],
    ignored: AtomSet,
    /// The atoms from this number on belong to the observers.
    first: usize,
}

fn index(side: Side) -> usize {
    match side {
        Side::Left => 0,
        Side::Right => 1,
    }
}

impl Pairing<'_> {
    /// An answer set that tells the sides apart in one of the contexts, or `None` if there is none.
    pub fn decide(&self, contexts: Contexts, question: Question) -> Result<Option<Difference>, Undecided> {
        let mut unshared: Vec<Bodies> = Vec::new();
        if question.costs {
            unshared.extend(self.unshared_tuples().into_values());
        }
        unshared.extend(self.unshared_edges().into_values());

        let found = if unshared.is_empty() {
            ask(&self.comparison(), contexts, question)
        } else {
            self.ask_observed(&self.marking(&unshared), contexts, question)
        };
        let found = match found {
            Ok(None) => None,
            found if unshared.is_empty() && !self.has_edges() => found?,
            _ => return self.decide_exactly(contexts, question),
        };
        let totals = |found: &Counterexample| self.totals(found.side, &found.model);
        Ok(found.map(|found| Difference { totals: totals(&found).filter(|_| question.costs), found }))
    }

    /// Whether this side has the difference's answer set in its context, at its cost. This asks only for a
    /// stable model, and so checks the search for differences.
    pub fn has(&self, side: Side, difference: &Difference) -> bool {
        let Difference { found, totals } = difference;
        let mut fresh = self.fresh(&found.context, &found.model);
        let mut rules = [&self.programs[index(side)][..], &found.context].concat();
        let compared = atoms_of(&rules).into_iter().filter(|atom| !self.ignored.contains(atom));
        rules.extend(exactly(&found.model, compared));
        rules.extend(acyclicity(self.modules[index(side)].edges(), &mut fresh));

        let tuples = self.tuples();
        for (&priority, &total) in totals.iter().flatten() {
            let mut elements = Vec::new();
            for (&(_, weight, _), bodies) in tuples.iter().filter(|(key, _)| key.0 == priority) {
                let is_paid = fresh.atom();
                rules.extend(bodies[index(side)].iter().map(|body| when(is_paid, body)));
                elements.push(Element::new(weight, [[Literal::positive(is_paid)]]));
            }
            let differs = Aggregate::new(Sign::Negative, Guard::between(Some(total), Some(total)), elements);
            rules.push(Rule::default().with_aggregates([differs]));
        }
        StableModels::new(&rules, &[], &[]).next().is_some()
    }

    pub(crate) fn fresh(&self, rules: &[Rule], atoms: &[Atom]) -> Fresh {
        let of_modules = self.modules.iter().flat_map(|module| module.atoms());
        let of_rules = self.programs.iter().flat_map(|program| program.iter()).chain(rules).flat_map(Rule::atoms);
        Fresh::after(of_modules.chain(of_rules).chain(self.ignored.iter().chain(atoms).copied()))
    }

    fn tuples(&self) -> Tuples<'_> {
        let mut tuples = Tuples::new();
        for (at, module) in self.modules.iter().enumerate() {
            for cost in entry::costs(&module.costs) {
                tuples.entry((cost.priority, cost.weight, &cost.terms)).or_default()[at].insert(&cost.body);
            }
        }
        tuples
    }

    /// The tuples that the sides may pay in different models.
    pub(crate) fn unshared_tuples(&self) -> Tuples<'_> {
        let mut tuples = self.tuples();
        tuples.retain(|_, bodies| !self.is_shared(bodies));
        tuples
    }

    /// The edges that the sides may have in different models.
    pub(crate) fn unshared_edges(&self) -> Edges<'_> {
        let mut edges = Edges::new();
        for (at, module) in self.modules.iter().enumerate() {
            for edge in module.edges() {
                edges.entry(edge.nodes()).or_default()[at].insert(edge.body());
            }
        }
        edges.retain(|_, bodies| !self.is_shared(bodies));
        edges
    }

    pub(crate) fn has_edges(&self) -> bool {
        self.modules.iter().any(|module| module.has_edges())
    }

    /// Whether the bodies hold in the same models on both sides. An ignored atom may mean anything on each.
    fn is_shared(&self, [left, right]: &Bodies) -> bool {
        left == right && left.iter().flat_map(|body| body.atoms()).all(|atom| !self.ignored.contains(&atom))
    }

    fn unobserved(&self) -> (Observed, Fresh) {
        let fresh = self.fresh(&[], &[]);
        let programs = [self.programs[0].to_vec(), self.programs[1].to_vec()];
        (Observed { programs, ignored: self.ignored.clone(), first: fresh.peek() }, fresh)
    }

    /// Each tuple or edge gets an atom that is compared, and is true where one of its bodies is.
    fn marking(&self, marked: &[Bodies]) -> Observed {
        let (mut observed, mut fresh) = self.unobserved();
        for bodies in marked {
            let holds = fresh.atom();
            for (program, bodies) in observed.programs.iter_mut().zip(bodies) {
                program.extend(bodies.iter().map(|body| when(holds, body)));
            }
        }
        observed
    }

    fn ask_observed(
        &self,
        observed: &Observed,
        contexts: Contexts,
        question: Question,
    ) -> Result<Option<Counterexample>, Undecided> {
        let [left, right] = &observed.programs;
        let comparison = Comparison::new(left, right).ignoring(observed.ignored.iter().copied());
        ask(&self.bounded(comparison), contexts, question)
            .map_err(|limit| Undecided { atom: limit.atom.filter(|atom| atom.index() < observed.first), ..limit })
    }

    fn decide_exactly(&self, contexts: Contexts, question: Question) -> Result<Option<Difference>, Undecided> {
        let (mut observed, mut fresh) = self.unobserved();
        for (program, module) in observed.programs.iter_mut().zip(self.modules) {
            program.extend(acyclicity(module.edges(), &mut fresh));
        }
        let tuples = if question.costs { self.unshared_tuples() } else { Tuples::new() };
        let mut shown_digits = AtomSet::default();
        for priority in tuples.keys().map(|key| key.0).collect::<BTreeSet<i64>>() {
            shown_digits.extend(add_up(&tuples, priority, &mut observed.programs, &mut fresh));
        }
        let added = (observed.first..fresh.peek()).map(Atom::from_index);
        observed.ignored.extend(added.filter(|atom| !shown_digits.contains(atom)));

        let Some(mut found) = self.ask_observed(&observed, contexts, question)? else { return Ok(None) };
        let totals = if question.costs { self.totals_of_witness(&observed, &found) } else { None };
        // The digits are chosen, so a context can only select among their values, and need not.
        found.context.retain(|rule| rule.atoms().all(|atom| atom.index() < observed.first));
        found.model.retain(|atom| atom.index() < observed.first);
        Ok(Some(Difference { found, totals }))
    }

    /// Costs may read ignored atoms, so this finds a whole model behind the counterexample.
    fn totals_of_witness(&self, observed: &Observed, found: &Counterexample) -> Option<Totals> {
        let mut rules = [&observed.programs[index(found.side)][..], &found.context].concat();
        let atoms = atoms_of(&rules);
        rules.extend(exactly(&found.model, atoms.iter().copied().filter(|atom| !observed.ignored.contains(atom))));
        let whole = StableModels::new(&rules, &[], &atoms).next()?;
        self.totals(found.side, &whole)
    }

    /// What the model costs on this side, unless neither side has costs.
    pub(crate) fn totals(&self, side: Side, model: &[Atom]) -> Option<Totals> {
        let model: AtomSet = model.iter().copied().collect();
        let is_true = |atom: Atom| model.contains(&atom);
        let mut totals = Totals::new();
        for ((priority, weight, _), bodies) in self.tuples() {
            let is_paid = bodies[index(side)].iter().any(|body| body_holds(body, &is_true, &is_true));
            *totals.entry(priority).or_default() += if is_paid { weight } else { 0 };
        }
        (!totals.is_empty()).then_some(totals)
    }
}

fn ask(comparison: &Comparison, contexts: Contexts, question: Question) -> Result<Option<Counterexample>, Undecided> {
    if question.entails { comparison.only_in(Side::Left, contexts) } else { comparison.difference(contexts) }
}

/// Constraints that make the model's atoms true, and the others of `atoms` false.
fn exactly(model: &[Atom], atoms: impl Iterator<Item = Atom>) -> Vec<Rule> {
    let model = distinct(model.iter().copied());
    let absent = atoms.filter(|atom| model.binary_search(atom).is_err()).map(Literal::positive);
    absent.chain(model.iter().copied().map(Literal::negative)).map(|wrong| Rule::constraint([wrong])).collect()
}

/// Makes each program show its total at this priority in binary, and returns the atoms for the digits.
fn add_up(tuples: &Tuples, priority: i64, programs: &mut [Vec<Rule>; 2], fresh: &mut Fresh) -> Vec<Atom> {
    let mut sides = Vec::new();
    for (at, program) in programs.iter_mut().enumerate() {
        // A negative weight counts where its tuple is not paid, which adds the same constant to both sides.
        let mut terms = Vec::new();
        for (&(_, weight, _), bodies) in tuples.iter().filter(|(key, _)| key.0 == priority) {
            let is_paid = fresh.atom();
            program.extend(bodies[at].iter().map(|body| when(is_paid, body)));
            let counts = if weight < 0 { Literal::negative(is_paid) } else { Literal::double(is_paid) };
            terms.push((weight.unsigned_abs(), counts));
        }
        sides.push(digits(&terms, fresh, program));
    }
    let shown: Vec<Atom> = sides[0].iter().map(|_| fresh.atom()).collect();
    for (program, digits) in programs.iter_mut().zip(sides) {
        for (&shown, digit) in shown.iter().zip(digits) {
            program.push(Rule::choice(shown));
            program.push(Rule::constraint([Literal::positive(shown), Literal::negative(digit)]));
            program.push(Rule::constraint([Literal::negative(shown), Literal::positive(digit)]));
        }
    }
    shown
}

impl Module {
    /// [`Module::program`] with rules that rule out every cycle of `#edge`s. Their atoms come after the module's.
    pub fn program_with_edges(&self) -> std::borrow::Cow<'_, [Rule]> {
        let mut program = self.program();
        if self.has_edges() {
            program.to_mut().extend(acyclicity(self.edges(), &mut Fresh::after(self.atoms())));
        }
        program
    }
}
