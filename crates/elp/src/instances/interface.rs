//! What an instance gives, and what is compared.

use super::side::Side;
use elp_encoding::{Directive, Head, Predicate, Statement, Term, TermKind, Unary};
use elp_io::{Guide, Lists, Project};
use elp_syntax::{Selector, SelectorSet};
use indexmap::{IndexMap, IndexSet};

/// What the caller wants compared.
pub(super) struct Compared<'a> {
    pub(super) ignored: &'a [Predicate],
    /// Whether every predicate is, and not only those that are shown.
    pub(super) with_hidden: bool,
    /// Set for a result of forgetting, which may not get an input of its own.
    pub(super) inputs_of_left_only: bool,
}

pub(super) struct Interface {
    /// The input predicates. One of which a manifest names only single atoms has those.
    pub(super) inputs: IndexMap<Predicate, Option<Vec<String>>>,
    /// The atoms that are compared as themselves.
    pub(super) observed: Vec<Selector>,
    /// For each side, what else it shows: terms with the bodies under which it does.
    pub(super) shown: [Vec<Statement>; 2],
}

fn whole(predicate: &Predicate) -> Selector {
    Selector::Predicate(predicate.name.clone(), predicate.arity)
}

pub(super) fn predicate_of(selector: &Selector) -> Predicate {
    let (name, arity) = selector.predicate();
    Predicate::new(name, arity)
}

/// `p(X0,X1)` for `p/2`.
pub(super) fn most_general(name: &str, arity: usize) -> String {
    let variables: Vec<String> = (0..arity).map(|at| format!("X{at}")).collect();
    if arity == 0 { name.to_string() } else { format!("{name}({})", variables.join(",")) }
}

/// The predicate of the atoms that a shown term looks like.
fn looks_like(term: &Term) -> Option<Predicate> {
    match &term.kind {
        TermKind::Constant(name) => Some(Predicate::new(name, 0)),
        TermKind::Function(name, arguments) => Some(Predicate::new(name, arguments.len())),
        TermKind::Unary(Unary::Minus, inner) => looks_like(inner).map(|predicate| predicate.complement()),
        TermKind::Pool(terms) => terms.first().and_then(looks_like),
        _ => None,
    }
}

fn lists(project: &Project) -> impl Iterator<Item = &Lists> {
    project.modules.iter().flat_map(|module| &module.lists)
}

/// What a side takes from outside: what its manifest lists and no module gives, its externals, and what it
/// reads and does not define.
fn inputs_of(side: &Side, project: &Project) -> Vec<Selector> {
    let outputs: Vec<&Selector> = lists(project).flat_map(|lists| &lists.output).collect();
    let given = SelectorSet::new(outputs.iter().copied());
    let is_given = |input: &Selector| match input {
        Selector::Atom(name) => given.matches(name),
        _ => outputs.iter().any(|output| output.predicate() == input.predicate()),
    };
    let listed = || lists(project).flat_map(|lists| &lists.input);
    let mut inputs: Vec<Selector> = listed().filter(|input| !is_given(input)).cloned().collect();

    let defined = side.rules.defines();
    let in_lists: IndexSet<Predicate> = listed().chain(outputs.iter().copied()).map(predicate_of).collect();
    for statement in side.rules.statements() {
        let undefined = statement.reads().into_iter().filter(|read| !defined.contains(read));
        let unlisted = undefined.chain(statement.declares()).filter(|predicate| !in_lists.contains(predicate));
        inputs.extend(unlisted.map(|predicate| whole(&predicate)));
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
    pub(super) fn new(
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
        selectors.extend(sides.iter().flat_map(|side| side.data.defines()).map(|predicate| whole(&predicate)));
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
        observed.retain(|selector| !is_ignored(&predicate_of(selector)));

        let mut shown: [Vec<Statement>; 2] = Default::default();
        let mut namesakes = IndexSet::new();
        for at in [0, 1].into_iter().filter(|&at| wanted.with_hidden || (guide.is_none() && projects[at].is_program)) {
            for statement in sides[at].rules.statements() {
                let Head::Show(term) = &statement.head else { continue };
                let namesake = looks_like(term);
                if wanted.inputs_of_left_only || !namesake.as_ref().is_some_and(is_ignored) {
                    shown[at].push(statement.clone());
                    namesakes.extend(namesake);
                }
            }
        }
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
