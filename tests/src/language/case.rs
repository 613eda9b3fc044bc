//! An encoding with its instances, and which facts and constants an instance may give.
//!
//! This account shares nothing with that of the product. It claims less: whatever it takes for an input
//! or a placeholder, the product must too.

use elp_encoding::{Conjunct, Directive, Encoding, Literal, Precedence, Predicate, Statement, Term, TermKind};
use std::collections::BTreeSet;
use std::fmt;

/// One test of a rewriting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The statements of the encoding, as text.
    pub statements: Vec<String>,
    /// What is to be forgotten.
    pub selection: Selection,
    /// The predicates that are declared as data, so that they are inputs whatever their rules.
    pub declared: Vec<Predicate>,
    /// The instances. [`Case::admitted`] gives what counts of each.
    pub instances: Vec<Instance>,
}

/// The predicates to forget.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selection {
    /// These, by name.
    Named(Vec<Predicate>),
    /// All that `#show` leaves out.
    Hidden,
}

/// Facts, and values for constants.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instance {
    /// Atoms, without a period.
    pub facts: Vec<String>,
    /// Each name with its value, as for clingo's `-c`.
    pub constants: Vec<(String, String)>,
}

impl Case {
    /// The encoding, with one statement a line.
    pub fn text(&self) -> String {
        self.statements.join("\n") + "\n"
    }

    /// The tree of each statement that can be read.
    pub fn tree(&self) -> Vec<Statement> {
        self.statements.iter().filter_map(|text| statement(text)).collect()
    }

    /// The parts to ground, one a call.
    pub fn calls(&self) -> &'static [&'static str] {
        let has_steps = self.statements.iter().any(|text| text.starts_with("#program step"));
        if has_steps { &["base", "step(1)", "step(2)"] } else { &["base"] }
    }

    /// The selected predicates that have a rule.
    pub fn selected(&self) -> Vec<Predicate> {
        let tree = self.tree();
        let defined: BTreeSet<Predicate> = tree.iter().flat_map(Statement::defines).collect();
        let directives = || tree.iter().filter_map(Statement::directive);
        let hides = directives().any(|directive| matches!(directive, Directive::Show(_) | Directive::ShowNothing));
        let is_shown = |predicate: &Predicate| directives().any(|shown| *shown == Directive::Show(predicate.clone()));
        match &self.selection {
            Selection::Named(named) => named.iter().filter(|&name| defined.contains(name)).cloned().collect(),
            Selection::Hidden => defined.into_iter().filter(|predicate| hides && !is_shown(predicate)).collect(),
        }
    }

    /// The instances, less the facts that are over no input or over `waived`, and the constants that may not be set.
    pub fn admitted(&self, waived: &[Predicate]) -> Vec<Instance> {
        let tree = self.tree();
        let is_admitted = |fact: &&String| {
            let (name, arity) = elp_syntax::predicate(fact);
            let predicate = Predicate::new(name, arity);
            !waived.contains(&predicate) && (self.declared.contains(&predicate) || is_input(&tree, &predicate))
        };
        let admit = |instance: &Instance| Instance {
            facts: instance.facts.iter().filter(is_admitted).cloned().collect(),
            constants: instance.constants.iter().filter(|(name, value)| may_set(&tree, name, value)).cloned().collect(),
        };
        self.instances.iter().map(admit).collect()
    }
}

/// The tree of a text that is one statement.
pub(super) fn statement(text: &str) -> Option<Statement> {
    Encoding::parse(text).ok()?.into_statements().pop()
}

/// Whether it is `#defined`, or is mentioned and has no rule that can derive anything alone.
fn is_input(tree: &[Statement], predicate: &Predicate) -> bool {
    let needs_a_fact = |conjunct: &Conjunct| match conjunct {
        Conjunct::Literal(literal) => {
            let own = literal.positive_atom().filter(|atom| atom.pool.len() == 1 && atom.has(predicate));
            own.is_some() || *literal == Literal::truth(false)
        }
        _ => false,
    };
    let mut rules = tree.iter().filter(|statement| statement.defines().contains(predicate));
    let defined = Directive::Defined(predicate.clone());
    let is_mentioned = tree.iter().any(|statement| statement.predicates(|_| true).contains(predicate));
    tree.iter().any(|statement| statement.directive() == Some(&defined))
        || (is_mentioned && rules.all(|rule| rule.body.iter().any(needs_a_fact)))
}

/// A placeholder may get a number. So may a `#const`, and one that is declared as a name may get any value.
fn may_set(tree: &[Statement], name: &str, value: &str) -> bool {
    let is_number = value.parse::<i32>().is_ok();
    for directive in tree.iter().filter_map(Statement::directive) {
        if let Directive::Const { name: declared, value: default, precedence } = directive
            && declared == name
        {
            let is_text = matches!(default.kind, TermKind::Text(_));
            let is_plain_name = matches!(&default.kind, TermKind::Constant(other) if other == "a");
            return *precedence != Some(Precedence::Override) && (is_number || is_text || is_plain_name);
        }
    }
    let constant = TermKind::Constant(name.to_string());
    let computes = |term: &Term| match &term.kind {
        TermKind::Binary(_, left, right) => left.kind == constant || right.kind == constant,
        _ => false,
    };
    is_number && tree.iter().flat_map(Statement::terms).any(|term| term.contains(computes))
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let facts = self.facts.iter().map(|fact| format!("{fact}."));
        let constants = self.constants.iter().map(|(name, value)| format!("-c {name}={value}"));
        write!(f, "[{}]", facts.chain(constants).collect::<Vec<String>>().join(" "))
    }
}

/// On one line.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.statements.join(" "))?;
        match &self.selection {
            Selection::Named(named) => named.iter().try_for_each(|predicate| write!(f, " -a {predicate}"))?,
            Selection::Hidden => write!(f, " --all-hidden")?,
        }
        self.declared.iter().try_for_each(|predicate| write!(f, " with data for {predicate}"))?;
        self.instances.iter().try_for_each(|instance| write!(f, " on {instance}"))
    }
}
