//! What an instance gives, and what is compared.

use super::side::Side;
use crate::bench::Declared;
use elp_core::InputKind;
use elp_encoding::{Directive, Head, Predicate, Statement, Term, TermKind, Unary};
use elp_io::{Guide, Lists, Project};
use elp_syntax::{Selector, SelectorSet};
use indexmap::{IndexMap, IndexSet};

/// What the caller wants compared.
pub(crate) struct Compared<'a> {
    pub(crate) ignored: &'a [Predicate],
    pub(crate) declared: Declared,
    /// Whether every predicate is, and not only those that are shown.
    pub(crate) with_hidden: bool,
    /// Set for a result of forgetting, which may not get an input of its own.
    pub(crate) inputs_of_left_only: bool,
}

pub(crate) struct Interface {
    /// The input predicates. One of which a manifest names only single atoms has those.
    pub(crate) inputs: IndexMap<Predicate, Option<Vec<String>>>,
    /// The atoms that are compared as themselves.
    pub(crate) observed: Vec<Selector>,
    /// For each side, what else it shows: terms with the bodies under which it does.
    pub(crate) shown: [Vec<Statement>; 2],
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

/// The atoms that a side shows.
fn outputs_of(side: &Side, project: &Project) -> Vec<Selector> {
    if !project.is_program {
        return lists(project).flat_map(|lists| &lists.output).cloned().collect();
    }
    let (mut shown, mut hides_rest) = (Vec::new(), false);
    for directive in side.rules.statements().filter_map(Statement::directive) {
        hides_rest |= matches!(directive, Directive::Show(_) | Directive::ShowNothing);
        if let Directive::Show(predicate) = directive {
            shown.push(whole(predicate));
        }
    }
    if hides_rest { shown } else { side.predicates().iter().map(whole).collect() }
}

impl Interface {
    pub(crate) fn new(
        sides: &[Side; 2],
        projects: [&Project; 2],
        guide: Option<&Guide>,
        wanted: &Compared,
    ) -> Interface {
        let mut selectors: Vec<Selector> = match guide {
            Some(guide) => guide.inputs.iter().map(whole).collect(),
            None if wanted.inputs_of_left_only => inputs_of(&sides[0], projects[0]),
            None => [inputs_of(&sides[0], projects[0]), inputs_of(&sides[1], projects[1])].concat(),
        };
        // To name a predicate that is only presumed to be an input is to say that it is none.
        let is_presumed = |predicate: &&Predicate| sides.iter().any(|side| side.account.is_presumed_input(predicate));
        let no_inputs: Vec<Selector> = wanted.ignored.iter().filter(is_presumed).map(whole).collect();
        selectors.retain(|selector| guide.is_some() || !no_inputs.contains(selector));
        selectors.extend(sides.iter().flat_map(|side| side.data.defines()).map(|predicate| whole(&predicate)));
        selectors.extend(wanted.declared.inputs.iter().map(whole));
        let mut inputs: IndexMap<Predicate, Option<Vec<String>>> = IndexMap::new();
        for selector in selectors {
            let atoms = inputs.entry(predicate_of(&selector)).or_insert(Some(Vec::new()));
            match (selector, atoms) {
                (Selector::Atom(name), Some(atoms)) => atoms.push(name),
                (_, atoms) => *atoms = None,
            }
        }

        let outputs = [0, 1].map(|at| match guide {
            _ if wanted.with_hidden => sides[at].predicates().iter().map(whole).collect(),
            Some(guide) => guide.outputs.iter().map(whole).collect(),
            None => outputs_of(&sides[at], projects[at]),
        });
        let is_ignored = |predicate: &Predicate| wanted.ignored.contains(predicate);
        let mut observed: IndexSet<Selector> = outputs.iter().flatten().cloned().collect();
        observed.extend(wanted.declared.outputs.iter().map(whole));
        observed.retain(|selector| !is_ignored(&predicate_of(selector)));

        let mut shown: [Vec<Statement>; 2] = Default::default();
        let mut terms: Vec<Term> = Vec::new();
        for at in [0, 1].into_iter().filter(|&at| wanted.with_hidden || (guide.is_none() && projects[at].is_program)) {
            for statement in sides[at].rules.statements().filter(|one| matches!(one.head, Head::Show(_))) {
                let Head::Show(term) = sides[at].evaluated(statement).head else { continue };
                if wanted.inputs_of_left_only || !must_look_like(&term, wanted.ignored) {
                    shown[at].push(statement.clone());
                    terms.push(term);
                }
            }
        }
        let is_namesake = |predicate: &Predicate| terms.iter().any(|term| may_look_like(term, predicate));
        let mut namesakes: Vec<Predicate> = observed.iter().map(predicate_of).filter(is_namesake).collect();
        namesakes.retain(|namesake| !wanted.declared.outputs.contains(namesake));
        // Nobody can tell a shown atom from a shown term of its name, so such an atom is compared as a term.
        for predicate in namesakes.iter().filter(|_| !wanted.with_hidden) {
            if observed.shift_remove(&whole(predicate)) {
                let atom = most_general(&predicate.name, predicate.arity);
                let itself = elp_encoding::Encoding::parse(format!("#show {atom} : {atom}.")).expect("a statement");
                for at in [0, 1].into_iter().filter(|&at| outputs[at].contains(&whole(predicate))) {
                    shown[at].extend_from_slice(itself.statements());
                }
            }
        }
        Interface { inputs, observed: observed.into_iter().collect(), shown }
    }
}
