//! Rules whose ground instances record those of the rules that a finding cites, and what they then show.

use crate::codebase::Finding;
use crate::codebase::occurrences::{Occurrence, heads_of, supports_of};
use elp_core::ProblemKind;
use elp_encoding::{Atom, Conjunct, Head, Literal, LiteralKind, Sign, Statement, Term, TermKind};
use elp_graph::Components;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The predicate of the probes. Its arguments are the number of a rule, its head, and an atom that it depends on.
pub(super) const PROBE: &str = "elp_probe";
/// If this atom is possible, the trial shows nothing.
pub(super) const VOID: &str = "elp_void";

pub(super) fn deriving(atom: Atom, body: Vec<Conjunct>) -> Statement {
    Statement::new(Head::Literal(Literal::new(Sign::Positive, LiteralKind::Atom(atom))), body)
}

fn as_term(atom: &Occurrence) -> Term {
    let name = TermKind::Text(format!("\"{}\"", atom.predicate.name)).into();
    TermKind::Tuple([name].into_iter().chain(atom.arguments.iter().cloned()).collect()).into()
}

/// `elp_probe(number, head, support) :- body.`
fn probe(number: usize, head: &Occurrence, support: Option<&Occurrence>) -> Statement {
    let arguments = vec![Term::number(number as i64), as_term(head), support.map_or(Term::number(0), as_term)];
    let mut body = head.statement.body.clone();
    body.extend(head.condition.iter().cloned().map(Conjunct::Literal));
    // The grounder drops the other rules of a fact, and with them the cycle.
    let own_atom = LiteralKind::Atom(Atom::new(&head.predicate.name, head.arguments.to_vec()));
    body.extend(support.map(|_| Conjunct::Literal(Literal::new(Sign::Negative, own_atom))));
    deriving(Atom::new(PROBE, arguments), body)
}

pub(super) fn is_concerned(atom: &Occurrence, finding: &Finding) -> bool {
    finding.predicates.contains(&atom.predicate) && !atom.has_own_scope
}

/// The probes for a rule that the finding cites at this position.
pub(super) fn probes_for(rule: &Statement, number: usize, finding: &Finding) -> Vec<Statement> {
    let rule = with_named_anonymous(rule);
    let [mut heads, mut supports] = [heads_of(&rule), supports_of(&rule)];
    heads.retain(|head| is_concerned(head, finding));
    supports.retain(|support| is_concerned(support, finding));
    let of_head = |head: &Occurrence| match finding.kind {
        ProblemKind::PositiveCycle => supports.iter().map(|support| probe(number, head, Some(support))).collect(),
        _ => vec![probe(number, head, None)],
    };
    heads.iter().flat_map(of_head).collect()
}

/// The rule with a variable for each `_` in a positive atom of its body, so that a probe can have that atom.
fn with_named_anonymous(rule: &Statement) -> Statement {
    let (mut named, mut taken) = (rule.clone(), rule.variables());
    let plain = named.body.iter_mut().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
    let positive =
        plain.flat_map(|conjunct| conjunct.literals_mut()).filter(|literal| literal.positive_atom().is_some());
    for term in positive.flat_map(Literal::terms_mut) {
        term.replace(&mut |inner| {
            let name = (inner.kind == TermKind::Anonymous).then(|| crate::tidy::free_name("X", &taken))?;
            taken.insert(name.clone());
            Some(Term::variable(name))
        });
    }
    named
}

/// The atoms that show the finding, given the possible atoms of a trial's program: the one that both rules derive, or
/// those of a cycle that has rules of two modules. There is none if the trial shows nothing, and the
/// answer is `None` if it would need a function.
pub fn shown_by<'a>(finding: &Finding, possible: impl IntoIterator<Item = &'a str>) -> Option<Vec<String>> {
    let possible = Vec::from_iter(possible);
    if possible.contains(&VOID) {
        return None;
    }
    let probes = possible.into_iter().filter(|atom| elp_syntax::predicate(atom) == (PROBE, 3)).filter_map(|atom| {
        let [number, head, support] = <[&str; 3]>::try_from(elp_syntax::arguments(atom).collect::<Vec<&str>>()).ok()?;
        Some((&finding.citations.get(number.parse::<usize>().ok()?)?.module, head, support))
    });
    let probes: Vec<(&String, &str, &str)> = probes.collect();
    let mut modules: FxHashMap<&str, IndexSet<&String>> = FxHashMap::default();
    let atoms: IndexSet<&str> = probes.iter().flat_map(|&(_, head, support)| [head, support]).collect();
    let node = |atom: &str| elp_syntax::Atom::from_index(atoms.get_index_of(atom).unwrap_or_default());
    let components = Components::new([], probes.iter().map(|&(_, head, support)| (node(support), node(head))));
    for &(module, head, support) in &probes {
        let members = match finding.kind {
            ProblemKind::PositiveCycle if !components.together(node(head), node(support)) => continue,
            ProblemKind::PositiveCycle => components.loop_of(node(head)).unwrap_or_default().to_vec(),
            _ => vec![node(head)],
        };
        let concerned = modules.entry(members.first().map_or(head, |first| atoms[first.index()])).or_default();
        if concerned.insert(module) && concerned.len() > 1 {
            return Some(members.iter().map(|member| as_atom(atoms[member.index()])).collect());
        }
    }
    Some(Vec::new())
}

/// `p(1)` for the tuple `("p",1)`.
fn as_atom(tuple: &str) -> String {
    let (name, arguments) = tuple.trim_start_matches("(\"").split_once("\",").unwrap_or((tuple, ")"));
    if arguments == ")" { name.to_string() } else { format!("{name}({arguments}") }
}
