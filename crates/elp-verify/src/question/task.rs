//! All that is settled before the search starts, and the texts that clingo gets in each step.

use super::assumptions::Assumptions;
use super::domains::Domains;
use super::formula;
use super::given::Given;
use super::interface::{Compared, Interface, Occasion};
use super::side::{Purpose, Side};
use super::space::Space;
use crate::assumed::{Assumed, ConstantValues};
use crate::error::Result;
use elp_core::Question;
use elp_encoding::{Conjunct, Directive, Encoding, Head, Literal, LiteralKind, Predicate, Sign, Statement, TermKind};
use elp_io::{Guide, Loader, Placeholder, Project, Sort};
use elp_syntax::{arguments, predicate};
use indexmap::{IndexMap, IndexSet};

/// At one size, at most this many ways raise some placeholders above the others.
const MOST_RAISED: usize = 3;

/// Values for placeholders, each with its name.
pub(crate) type Values = Vec<(String, String)>;

/// Makes the task for two sides. A multi-shot program has one for each horizon.
pub(crate) type MakeTask<'a> = &'a dyn Fn([Side; 2]) -> Result<Task>;

pub(crate) struct Task {
    pub(crate) sides: [Side; 2],
    pub(crate) interface: Interface,
    pub(crate) assumptions: Assumptions,
    /// The placeholders of guides.
    pub(crate) placeholders: Vec<Placeholder>,
    /// The other names that neither side sets, and that stand where a number belongs.
    guessed: Vec<String>,
    pub(crate) question: Question,
    /// Starts the names of the predicates that the search adds.
    pub(crate) prefix: String,
    pub(crate) space: Space,
    pub(crate) occasion: Occasion,
    /// The predicates that are not compared.
    pub(crate) ignored: Vec<Predicate>,
}

/// The rule that derives `name(terms)` where the body holds.
pub(crate) fn deriving(name: String, terms: Vec<elp_encoding::Term>, body: Vec<Conjunct>) -> Statement {
    let atom = LiteralKind::Atom(elp_encoding::Atom::new(name, terms));
    Statement::new(Head::Literal(Literal::new(Sign::Positive, atom)), body)
}

/// The atom with another name for its predicate.
pub(crate) fn with_name(atom: &str, name: &str) -> String {
    format!("{name}{}", &atom[predicate(atom).0.len()..])
}

impl Task {
    pub(crate) fn new(sides: [Side; 2], projects: [&Project; 2], compared: &Compared, given: &Given) -> Result<Task> {
        let Given { guide, assumptions: files, .. } = given;
        let of_modules = projects.iter().flat_map(|project| &project.modules).flat_map(|module| &module.guide);
        let guides: Vec<&Guide> = guide.iter().chain(of_modules).collect();
        let interface = Interface::new(&sides, projects, given, compared);

        let mut taken: IndexSet<String> = sides.iter().flat_map(|side| side.constants.keys()).cloned().collect();
        for statement in sides.iter().flat_map(|side| side.rules.statements()).chain(files.statements()) {
            taken.extend(statement.predicates(|_| true).into_iter().map(|predicate| predicate.name));
            taken.extend(statement.constants().into_iter().map(|(name, _)| name.to_string()));
        }
        taken.extend(interface.inputs.keys().map(|input| input.name.clone()));
        let mut prefix = "elp_".to_string();
        while taken.iter().any(|name| name.trim_start_matches('-').starts_with(&prefix)) {
            prefix.push('_');
        }
        let mut names = ('a'..='z').map(String::from).chain([format!("{prefix}name")]);
        let spare_name = names.find(|name| !taken.contains(name)).expect("no name starts with the prefix");

        // A module's guide speaks of what other modules give it too, and that is no matter of the instance.
        let assumed: Vec<&Guide> = guide.iter().collect();
        let assumptions = Assumptions::new(&sides, &interface, files, &assumed, &prefix)?;
        let mut placeholders: Vec<Placeholder> = Vec::new();
        for placeholder in guides.iter().flat_map(|guide| &guide.placeholders) {
            let is_set = projects.iter().flat_map(|project| &project.modules).flat_map(|module| &module.constants);
            let mut known = is_set.map(|(name, _)| name).chain(placeholders.iter().map(|known| &known.name));
            if known.all(|name| *name != placeholder.name) {
                placeholders.push(placeholder.clone());
            }
        }

        let mut guessed: IndexSet<String> =
            sides.iter().flat_map(|side| side.account.constants.placeholders.clone()).collect();
        guessed.retain(|name| sides.iter().all(|side| !side.constants.contains_key(name)));
        guessed.retain(|name| placeholders.iter().all(|placeholder| placeholder.name != *name));
        let guessed = guessed.into_iter().collect();

        let mut domains = Domains::default();
        let term_predicates = formula::domain(&prefix, Sort::General);
        let shared = Encoding::parse(&*assumptions.rules)
            .map_err(|error| elp_io::Error::in_text(error, "the assumptions", &assumptions.rules))?;
        for side in &sides {
            for statement in side.rules.statements().chain(shared.statements()) {
                domains.read(&side.evaluated(statement), |name| name.starts_with(&term_predicates));
            }
        }
        let space = Space { inputs: interface.inputs.clone(), domains, spare_name, max_constants: Default::default() };
        let (question, occasion, ignored) = (compared.question, compared.occasion, compared.ignored.to_vec());
        Ok(Task { sides, interface, assumptions, placeholders, guessed, question, prefix, space, occasion, ignored })
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.sides.iter().flat_map(|side| side.rules.statements())
    }

    /// The statements that only this side has.
    pub(crate) fn changed(&self, side: usize) -> Vec<&Statement> {
        let others: IndexSet<&Statement> = self.sides[1 - side].rules.statements().collect();
        self.sides[side].rules.statements().filter(|statement| !others.contains(statement)).collect()
    }

    /// Whether the sides differ at most in their comments, their spacing and the names of their files.
    pub(crate) fn has_same_statements(&self) -> bool {
        let [left, right] = &self.sides;
        let [own, others] = [left, right].map(|side| side.rules.files().map(|(_, file)| file.statements()));
        own.eq(others) && left.constants == right.constants
    }

    pub(crate) fn has_parts(&self) -> bool {
        let is_part = |directive: &Directive| matches!(directive, Directive::Program { name, parameters } if name != "base" || !parameters.is_empty());
        self.statements().filter_map(Statement::directive).any(is_part)
    }

    pub(crate) fn has_data(&self) -> bool {
        self.sides.iter().any(|side| side.data.statements().next().is_some())
    }

    /// The predicate that holds of the terms that are shown.
    pub(crate) fn shown(&self) -> String {
        format!("{}shown", self.prefix)
    }

    /// Whether an input has arguments that no manifest has fixed, or there is a placeholder.
    pub(crate) fn has_endless_instances(&self) -> bool {
        let is_open = |(input, atoms): (&Predicate, &Option<Vec<String>>)| input.arity > 0 && atoms.is_none();
        self.interface.inputs.iter().any(is_open) || !self.placeholders.is_empty() || !self.guessed.is_empty()
    }

    /// The ways to give the placeholders values. Those of a guide get every number up to the size, and a name.
    pub(crate) fn placeholder_values(&self, size: usize) -> Vec<Values> {
        let mut ways = self.guessed_values(size);
        for Placeholder { name, sort, .. } in &self.placeholders {
            let numbers = (0..=size).map(|number| number.to_string()).filter(|_| *sort != Sort::Symbol);
            let values: Vec<String> =
                numbers.chain((*sort != Sort::Integer).then(|| self.space.spare_name.clone())).collect();
            let extended = |way: &Values, value: &String| [&way[..], &[(name.clone(), value.clone())]].concat();
            ways = ways.iter().flat_map(|way| values.iter().map(|value| extended(way, value))).collect();
        }
        ways
    }

    /// Some values for the placeholders that only the encoding betrays. At size 1 they are also left unset, and 0.
    /// Then all but one are set to the size, and that one to the next number. Last, all are set to the size.
    fn guessed_values(&self, size: usize) -> Vec<Values> {
        let way = |value: &dyn Fn(usize) -> usize| -> Values {
            self.guessed.iter().enumerate().map(|(at, name)| (name.clone(), value(at).to_string())).collect()
        };
        let mut ways: IndexSet<Values> = IndexSet::new();
        if size == 1 {
            ways.extend([Values::new(), way(&|_| 0)]);
        }
        if self.guessed.len() > 1 {
            let raised = 0..self.guessed.len().min(MOST_RAISED);
            ways.extend(raised.map(|raised| way(&|at| size + usize::from(at % MOST_RAISED == raised))));
        }
        ways.insert(way(&|_| size));
        ways.into_iter().collect()
    }

    /// One of the ways for this size, in which every placeholder is set.
    pub(crate) fn largest_values(&self, size: usize) -> Values {
        self.placeholder_values(size).pop().unwrap_or_default()
    }

    /// What the search takes for granted.
    pub(crate) fn assumed(&self) -> Assumed {
        Assumed {
            inputs: self.interface.inputs.keys().map(Predicate::to_string).collect(),
            has_other_names: self.sides.iter().any(|side| side.account.constants.has_other_names),
            placeholders: self.placeholders.iter().map(|one| &one.name).chain(&self.guessed).cloned().collect(),
            ..Assumed::default()
        }
    }

    /// The values that the search leaves to the constants which the rules use.
    pub(crate) fn constant_values(&self) -> ConstantValues {
        let mut values: IndexMap<String, IndexSet<String>> = IndexMap::new();
        for side in &self.sides {
            let rules = side.rules.statements().filter(|statement| statement.directive().is_none());
            for (name, _) in rules.flat_map(Statement::constants) {
                if let Some(value) =
                    side.constants.get(name).filter(|_| self.placeholders.iter().all(|one| one.name != name))
                {
                    values.entry(name.to_string()).or_default().insert(value.to_string());
                }
            }
        }
        ConstantValues::joined(values)
    }

    /// The text that makes instances of these atoms. They are open, or with `are_fixed` all true.
    pub(crate) fn instances_text(&self, atoms: &[String], are_fixed: bool, terms: &IndexSet<String>) -> String {
        let mut text = self.assumptions.rules.clone() + &self.atoms_text(atoms, are_fixed);
        for term in terms {
            text += &format!("{}({term}).\n", formula::domain(&self.prefix, Sort::General));
        }
        text
    }

    pub(crate) fn atoms_text(&self, atoms: &[String], are_fixed: bool) -> String {
        let mut text = String::new();
        for atom in atoms {
            let (name, arity) = predicate(atom);
            let open = with_name(atom, &self.assumptions.inputs[&Predicate::new(name, arity)].open);
            text += &if are_fixed { format!("{open}.\n") } else { format!("#external {open}.\n") };
        }
        text
    }

    /// What the quantifiers of formulas range over: the terms of the atoms, of the formulas and of the
    /// placeholders, with a name and some numbers that may be in none of those.
    pub(crate) fn quantified_terms(&self, atoms: &[String], values: &Values) -> IndexSet<String> {
        let Some(mut terms) = self.assumptions.formula_constants.clone() else { return IndexSet::new() };
        terms.extend(atoms.iter().flat_map(|atom| arguments(atom)).map(String::from));
        terms.extend(values.iter().map(|(_, value)| value.clone()));
        let numbers: Vec<i32> = terms.iter().filter_map(|term| term.parse().ok()).chain([0]).collect();
        terms.extend(
            numbers.into_iter().flat_map(|n| [n.saturating_sub(1), n, n.saturating_add(1)]).map(|n| n.to_string()),
        );
        terms.insert(format!("{}other", self.prefix));
        terms
    }

    /// Sets the loader's constants for one side, and gives that side's texts followed by `added`.
    pub(crate) fn texts(
        &self,
        loader: &mut Loader,
        side: usize,
        purpose: Purpose,
        values: &Values,
        added: &str,
    ) -> Result<Vec<elp_io::Input>> {
        self.set_constants(loader, side, values);
        let mut added = added.to_string();
        for statement in &self.interface.shown[side] {
            let Head::Show(term) = &statement.head else { continue };
            added += &format!("{}\n", deriving(self.shown(), vec![term.clone()], statement.body.clone()));
        }
        if purpose == Purpose::Search {
            added.extend(self.sides[side].rules.statements().filter_map(rule_for_external));
        }
        let mut texts = self.sides[side].rules.for_clingo(purpose)?;
        texts.push(elp_io::Input::from_bytes("the instances", added.into_bytes())?);
        Ok(texts)
    }

    pub(crate) fn set_constants(&self, loader: &mut Loader, side: usize, values: &Values) {
        let own = self.sides[side].constants.iter().filter(|(name, _)| values.iter().all(|(other, _)| other != *name));
        loader.settings.constants =
            own.map(|(name, value)| (name.clone(), value.to_string())).chain(values.clone()).collect();
    }
}

/// The rule that gives an external its value where the instance does not make it true.
fn rule_for_external(statement: &Statement) -> Option<String> {
    let Head::External(atom, Some(value)) = &statement.head else { return None };
    let literal = Literal::new(Sign::Positive, LiteralKind::Atom(atom.clone()));
    let head = match &value.kind {
        TermKind::Constant(word) if word == "true" => Head::Literal(literal),
        TermKind::Constant(word) if word == "free" => Head::Aggregate(elp_encoding::Aggregate {
            left: None,
            function: elp_encoding::Function::Set,
            elements: vec![elp_encoding::Element::conditional(literal, Vec::new())],
            right: None,
        }),
        _ => return None,
    };
    Some(format!("{}\n", Statement::new(head, statement.body.clone())))
}
