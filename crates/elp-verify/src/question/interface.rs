//! What an instance gives, and what is compared.

use super::given::Given;
use super::side::Side;
use elp_core::{InputKind, Question};
use elp_encoding::{Conjunct, Directive, Head, Predicate, Statement, Term, TermKind, Unary};
use elp_io::{Lists, Project};
use elp_syntax::{Selector, SelectorSet};
use indexmap::{IndexMap, IndexSet};

/// Why two encodings are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// To see whether they agree on what either shows.
    Comparison,
    /// To see whether one can replace the other beside any rules.
    Strong,
    /// The second is a later version of the first. A helper that only one has is private, and a change in which
    /// predicates are shown counts.
    Revision,
    /// The second was made from the first, and may not get an input of its own.
    Rewriting,
}

/// What the caller wants compared.
pub struct Compared<'a> {
    /// The predicates that are not.
    pub ignored: &'a [Predicate],
    /// Whether every other predicate is, and not only those that are shown.
    pub with_hidden: bool,
    /// Whether costs are, and in which directions.
    pub question: Question,
    /// Why.
    pub occasion: Occasion,
}

impl Compared<'_> {
    /// All but the predicates that are gone.
    pub fn after_rewriting(gone: &[Predicate]) -> Compared<'_> {
        let mut question = Question::default();
        question.costs = true;
        Compared { ignored: gone, with_hidden: true, question, occasion: Occasion::Rewriting }
    }
}

pub(crate) struct Interface {
    /// The input predicates. One of which a manifest names only single atoms has those.
    pub(crate) inputs: IndexMap<Predicate, Option<Vec<String>>>,
    /// The atoms that are compared as themselves.
    pub(crate) observed: Vec<Selector>,
    /// For each side, what else it shows: terms with the bodies under which it does.
    pub(crate) shown: [Vec<Statement>; 2],
    /// The predicates that a side shows, and that are not compared since the other lacks them.
    pub(crate) left_out: Vec<String>,
    /// Those that both sides have and only one shows, where that does not count as a difference.
    pub(crate) shown_differently: Vec<String>,
}

fn whole(predicate: &Predicate) -> Selector {
    Selector::Predicate(predicate.name.clone(), predicate.arity)
}

pub(crate) fn predicate_of(selector: &Selector) -> Predicate {
    let (name, arity) = selector.predicate();
    Predicate::new(name, arity)
}

/// `p(X0,X1)` for `p/2`.
pub(crate) fn most_general(name: &str, arity: usize) -> String {
    let variables: Vec<String> = (0..arity).map(|at| format!("X{at}")).collect();
    if arity == 0 { name.to_string() } else { format!("{name}({})", variables.join(",")) }
}

/// Whether a shown term may look like an atom of the predicate.
fn may_look_like(term: &Term, predicate: &Predicate) -> bool {
    match &term.kind {
        TermKind::Constant(name) => *predicate == Predicate::new(name, 0),
        TermKind::Function(name, arguments) => *predicate == Predicate::new(name, arguments.len()),
        TermKind::Unary(Unary::Minus, inner) => may_look_like(inner, &predicate.complement()),
        TermKind::Pool(terms) => terms.iter().any(|term| may_look_like(term, predicate)),
        TermKind::Variable(_) | TermKind::Call(..) => true,
        _ => false,
    }
}

/// Whether each value of a shown term looks like an atom of one of the predicates.
fn must_look_like(term: &Term, predicates: &[Predicate]) -> bool {
    match &term.kind {
        TermKind::Pool(terms) => terms.iter().all(|term| must_look_like(term, predicates)),
        TermKind::Variable(_) | TermKind::Call(..) => false,
        _ => predicates.iter().any(|predicate| may_look_like(term, predicate)),
    }
}

/// Whether it has the form `#show p(X) : p(X).`
fn shows_its_atom(statement: &Statement) -> bool {
    let (Head::Show(term), [Conjunct::Literal(literal)]) = (&statement.head, &statement.body[..]) else { return false };
    literal.positive_atom().is_some_and(|atom| atom.to_string() == term.to_string())
}

fn lists(project: &Project) -> impl Iterator<Item = &Lists> {
    project.modules.iter().flat_map(|module| &module.lists)
}

/// What a side takes from outside: what its manifest lists and no module gives, and the inputs of its account.
fn inputs_of(side: &Side, project: &Project) -> Vec<Selector> {
    let outputs: Vec<&Selector> = lists(project).flat_map(|lists| &lists.output).collect();
    let given = SelectorSet::new(outputs.iter().copied());
    let is_given = |input: &Selector| match input {
        Selector::Atom(name) => given.matches(name),
        _ => outputs.iter().any(|output| output.predicate() == input.predicate()),
    };
    let listed = || lists(project).flat_map(|lists| &lists.input);
    let mut inputs: Vec<Selector> = listed().filter(|input| !is_given(input)).cloned().collect();

    // A `shared` predicate that no other module has can get its other atoms only from the instance.
    let shared = lists(project).flat_map(|lists| &lists.shared);
    inputs.extend(shared.filter(|one| outputs.iter().filter(|output| **output == *one).count() == 1).cloned());

    let in_lists: IndexSet<Predicate> = listed().chain(outputs.iter().copied()).map(predicate_of).collect();
    for (predicate, kind) in &side.account.inputs {
        let is_left_to_lists = matches!(kind, InputKind::Undefined | InputKind::External);
        if !(is_left_to_lists && in_lists.contains(predicate)) {
            inputs.push(whole(predicate));
        }
    }
    inputs
}

/// The predicates that a side's `#show` statements list. `None` if it shows all.
fn listed_by(side: &Side) -> Option<IndexSet<Predicate>> {
    let mut listed: Option<IndexSet<Predicate>> = None;
    for directive in side.rules.statements().filter_map(Statement::directive) {
        match directive {
            Directive::Show(predicate) => _ = listed.get_or_insert_default().insert(predicate.clone()),
            Directive::ShowNothing => _ = listed.get_or_insert_default(),
            _ => {}
        }
    }
    listed
}

/// The atoms that a side shows.
fn outputs_of(side: &Side, project: &Project) -> Vec<Selector> {
    if !project.is_program {
        return lists(project).flat_map(|lists| &lists.output).cloned().collect();
    }
    listed_by(side).unwrap_or_else(|| side.predicates()).iter().map(whole).collect()
}

/// The predicates that only one side has, but for those that it gives out on purpose: by a `#show`, or as an output
/// that no module reads.
fn lone_helpers(sides: &[Side; 2], projects: [&Project; 2]) -> IndexSet<Predicate> {
    let mut helpers = &sides[0].predicates() ^ &sides[1].predicates();
    for (side, project) in sides.iter().zip(projects) {
        let read: IndexSet<Predicate> = lists(project).flat_map(|lists| &lists.input).map(predicate_of).collect();
        let outputs = lists(project).flat_map(|lists| &lists.output).map(predicate_of);
        let mut given_out: IndexSet<Predicate> = outputs.filter(|output| !read.contains(output)).collect();
        given_out.extend(listed_by(side).filter(|_| project.is_program).into_iter().flatten());
        helpers.retain(|helper| !given_out.contains(helper));
    }
    helpers
}

/// The predicates that one of two plain programs shows and the other hides, each with the side that shows it.
fn shown_by_one(sides: &[Side; 2]) -> Vec<(Predicate, usize)> {
    let listed = sides.each_ref().map(listed_by);
    let shows = |at: usize, predicate: &Predicate| listed[at].as_ref().is_none_or(|listed| listed.contains(predicate));
    let mut predicates = &sides[0].predicates() | &sides[1].predicates();
    predicates.retain(|predicate| shows(0, predicate) != shows(1, predicate));
    predicates.into_iter().map(|predicate| (predicate.clone(), usize::from(shows(1, &predicate)))).collect()
}

/// `#show p(X) : p(X).` A constant would replace the term but not the atom, so the term for its namesake is a string.
fn showing(predicate: &Predicate, sides: &[Side; 2]) -> Vec<Statement> {
    let atom = most_general(&predicate.name, predicate.arity);
    let name = atom.trim_start_matches('-');
    let is_constant = sides
        .iter()
        .any(|side| side.constants.contains_key(name) || side.account.constants.placeholders.contains(name));
    let term = if is_constant { format!("\"the atom {atom}\"") } else { atom.clone() };
    elp_encoding::Encoding::parse(format!("#show {term} : {atom}.")).expect("a statement").into_statements()
}

fn inputs(
    sides: &[Side; 2],
    projects: [&Project; 2],
    given: &Given,
    wanted: &Compared,
) -> IndexMap<Predicate, Option<Vec<String>>> {
    let mut selectors: Vec<Selector> = match (&given.guide, wanted.occasion) {
        (Some(guide), _) => guide.inputs.iter().map(whole).collect(),
        (None, Occasion::Strong) => sides.iter().flat_map(Side::predicates).map(|one| whole(&one)).collect(),
        (None, Occasion::Rewriting) => inputs_of(&sides[0], projects[0]),
        (None, _) => [inputs_of(&sides[0], projects[0]), inputs_of(&sides[1], projects[1])].concat(),
    };
    // To name a predicate that is only presumed to be an input is to say that it is none.
    let is_presumed = |predicate: &&Predicate| sides.iter().any(|side| side.account.is_presumed_input(predicate));
    let no_inputs: Vec<Selector> = wanted.ignored.iter().filter(is_presumed).map(whole).collect();
    selectors.retain(|selector| given.guide.is_some() || !no_inputs.contains(selector));
    selectors.extend(sides.iter().flat_map(|side| side.data.defines()).map(|predicate| whole(&predicate)));
    selectors.extend(given.declared.inputs.iter().map(whole));
    let mut inputs: IndexMap<Predicate, Option<Vec<String>>> = IndexMap::new();
    for selector in selectors {
        let atoms = inputs.entry(predicate_of(&selector)).or_insert(Some(Vec::new()));
        match (selector, atoms) {
            (Selector::Atom(name), Some(atoms)) => atoms.push(name),
            (_, atoms) => *atoms = None,
        }
    }
    inputs
}

impl Interface {
    pub(crate) fn new(sides: &[Side; 2], projects: [&Project; 2], given: &Given, wanted: &Compared) -> Interface {
        let guide = given.guide.as_ref();
        let outputs = [0, 1].map(|at| match guide {
            _ if wanted.with_hidden => sides[at].predicates().iter().map(whole).collect(),
            Some(guide) => guide.outputs.iter().map(whole).collect(),
            None => outputs_of(&sides[at], projects[at]),
        });
        let mut private: IndexSet<Predicate> = wanted.ignored.iter().cloned().collect();
        if wanted.occasion == Occasion::Revision {
            let is_named = |one: &Predicate| {
                guide.iter().flat_map(|guide| &guide.outputs).chain(&given.declared.outputs).any(|output| output == one)
            };
            private.extend(lone_helpers(sides, projects).into_iter().filter(|helper| !is_named(helper)));
        }
        let mut observed: IndexSet<Selector> = outputs.iter().flatten().cloned().collect();
        observed.extend(given.declared.outputs.iter().map(whole));
        let is_left_out = |predicate: &Predicate| private.contains(predicate) && !wanted.ignored.contains(predicate);
        let left_out = observed.iter().map(predicate_of).filter(is_left_out).map(|one| one.to_string()).collect();
        observed.retain(|selector| !private.contains(&predicate_of(selector)));

        let mut shown: [Vec<Statement>; 2] = Default::default();
        let mut terms: Vec<Term> = Vec::new();
        let is_plain_program = |at: usize| guide.is_none() && projects[at].is_program;
        // The text of a manifest shows the outputs, which are compared as atoms.
        let is_join = wanted.with_hidden && !projects[0].is_program && projects[1].is_program;
        let shows_term = |one: &&Statement| matches!(one.head, Head::Show(_)) && !(is_join && shows_its_atom(one));
        for at in [0, 1].into_iter().filter(|&at| wanted.with_hidden || is_plain_program(at)) {
            for statement in sides[at].rules.statements().filter(shows_term) {
                let Head::Show(term) = sides[at].evaluated(statement).head else { continue };
                if wanted.occasion == Occasion::Rewriting || !must_look_like(&term, wanted.ignored) {
                    shown[at].push(statement.clone());
                    terms.push(term);
                }
            }
        }
        let is_namesake = |predicate: &Predicate| terms.iter().any(|term| may_look_like(term, predicate));
        let mut namesakes: Vec<Predicate> = observed.iter().map(predicate_of).filter(is_namesake).collect();
        namesakes.retain(|namesake| !wanted.with_hidden && !given.declared.outputs.contains(namesake));
        // Nobody can tell a shown atom from a shown term of its name, so such an atom is compared as a term.
        for predicate in &namesakes {
            if observed.shift_remove(&whole(predicate)) {
                for at in [0, 1].into_iter().filter(|&at| outputs[at].contains(&whole(predicate))) {
                    shown[at].extend(showing(predicate, sides));
                }
            }
        }
        let are_plain_programs = is_plain_program(0) && is_plain_program(1);
        let mut by_one = if are_plain_programs { shown_by_one(sides) } else { Vec::new() };
        by_one.retain(|(predicate, _)| !private.contains(predicate) && !namesakes.contains(predicate));
        let mut shown_differently = Vec::new();
        for (predicate, at) in by_one {
            match wanted.occasion {
                Occasion::Revision | Occasion::Rewriting => shown[at].extend(showing(&predicate, sides)),
                Occasion::Comparison if !wanted.with_hidden && sides[1 - at].rules.defines().contains(&predicate) => {
                    shown_differently.push(predicate.to_string())
                }
                _ => {}
            }
        }
        Interface {
            inputs: inputs(sides, projects, given, wanted),
            observed: observed.into_iter().collect(),
            shown,
            left_out,
            shown_differently,
        }
    }
}
