//! One module: a program with input, output and hidden atoms (an ELP-function).

use elp_syntax::entry::{self, Edge};
use elp_syntax::{Atom, AtomTable, Cost, Rule, distinct};
use std::borrow::Cow;
use std::ops::Deref;

/// What an atom is to a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Given from outside.
    Input,
    /// Defined here, for others to read.
    Output,
    /// Defined here, and private.
    Hidden,
}

/// A module as declared, which may be invalid.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Declaration {
    /// Its name.
    pub name: String,
    /// Its rules.
    pub rules: Vec<Rule>,
    /// What its models cost, and its directives. [`elp_syntax::entry`] tells them apart.
    pub costs: Vec<Cost>,
    /// Its input atoms.
    pub inputs: Vec<Atom>,
    /// Its output atoms.
    pub outputs: Vec<Atom>,
    /// Its hidden atoms.
    pub hidden: Vec<Atom>,
}

impl Declaration {
    /// A module without costs, in which every other atom of the rules is hidden.
    pub fn new(
        name: impl Into<String>,
        rules: Vec<Rule>,
        inputs: impl IntoIterator<Item = Atom>,
        outputs: impl IntoIterator<Item = Atom>,
    ) -> Declaration {
        let mut declaration = Declaration {
            name: name.into(),
            rules,
            inputs: distinct(inputs),
            outputs: distinct(outputs),
            ..Declaration::default()
        };
        let roles = declaration.roles();
        declaration.hidden =
            distinct(declaration.rules.iter().flat_map(Rule::atoms).filter(|&atom| !roles.contains(atom)));
        declaration
    }

    /// Each declared atom with its role.
    pub fn interface(&self) -> impl Iterator<Item = (Atom, Role)> + '_ {
        let lists = [(&self.inputs, Role::Input), (&self.outputs, Role::Output), (&self.hidden, Role::Hidden)];
        lists.into_iter().flat_map(|(atoms, role)| atoms.iter().map(move |&atom| (atom, role)))
    }

    /// The list of the atoms that have this role.
    pub fn list_mut(&mut self, role: Role) -> &mut Vec<Atom> {
        match role {
            Role::Input => &mut self.inputs,
            Role::Output => &mut self.outputs,
            Role::Hidden => &mut self.hidden,
        }
    }

    /// The role of each declared atom.
    pub fn roles(&self) -> AtomTable<Role> {
        self.interface().collect()
    }

    /// Each declared atom.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        self.interface().map(|entry| entry.0)
    }

    /// The outputs and the hidden atoms.
    pub fn own_atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        self.outputs.iter().chain(&self.hidden).copied()
    }

    /// The inputs and the outputs, sorted.
    pub fn visible(&self) -> Vec<Atom> {
        distinct(self.inputs.iter().chain(&self.outputs).copied())
    }

    /// Whether it has a cost. A directive is none.
    pub fn has_costs(&self) -> bool {
        entry::costs(&self.costs).next().is_some()
    }

    /// Its `#edge` statements.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        entry::edges(&self.costs)
    }

    /// Whether it has an `#edge`.
    pub fn has_edges(&self) -> bool {
        self.edges().next().is_some()
    }

    /// The rules, and then the bodies of the costs.
    pub fn statements(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.rules.iter().chain(self.costs.iter().map(|cost| &cost.body))
    }

    /// Replaces each atom.
    pub fn rename(&mut self, rename: impl Fn(Atom) -> Atom) {
        let bodies = self.costs.iter_mut().map(|cost| &mut cost.body);
        self.rules.iter_mut().chain(bodies).for_each(|rule| rule.rename(&rename));
        for list in [&mut self.inputs, &mut self.outputs, &mut self.hidden] {
            *list = distinct(list.iter().map(|&atom| rename(atom)));
        }
    }
}

/// A valid module. Its three lists are sorted and disjoint, they hold every atom of its rules,
/// and each rule that has a head defines an output or a hidden atom.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Module(pub(crate) Declaration);

impl Deref for Module {
    type Target = Declaration;

    fn deref(&self) -> &Declaration {
        &self.0
    }
}

impl Module {
    pub(crate) fn unchecked(mut declaration: Declaration) -> Module {
        for list in [&mut declaration.inputs, &mut declaration.outputs, &mut declaration.hidden] {
            list.sort_unstable();
            list.dedup();
        }
        Module(declaration)
    }

    /// Gives up the guarantee of validity, to change the module.
    pub fn into_declaration(self) -> Declaration {
        self.0
    }

    /// The atom's role, if it has one here.
    pub fn role(&self, atom: Atom) -> Option<Role> {
        let lists = [(&self.inputs, Role::Input), (&self.outputs, Role::Output), (&self.hidden, Role::Hidden)];
        lists.into_iter().find(|(atoms, _)| atoms.binary_search(&atom).is_ok()).map(|entry| entry.1)
    }

    /// Whether the atom is an input.
    pub fn is_input(&self, atom: Atom) -> bool {
        self.inputs.binary_search(&atom).is_ok()
    }

    /// Whether the rule is a disjunction with an input in its head. If another module defines that
    /// input, it holds the rule too.
    pub fn has_input_in_head(&self, rule: &Rule) -> bool {
        rule.head().len() > 1 && rule.head().iter().any(|&atom| self.is_input(atom))
    }

    /// The rules with inputs shifted out of their heads. With inputs added as facts, their answer
    /// sets are the module's stable models.
    pub fn program(&self) -> Cow<'_, [Rule]> {
        if !self.rules.iter().any(|rule| self.has_input_in_head(rule)) {
            return Cow::Borrowed(&self.rules);
        }
        self.rules.iter().map(|rule| rule.shifted(|atom| self.is_input(atom))).collect()
    }

    /// [`Module::program`], with a free choice for each input that `is_freed`.
    pub fn program_choosing(&self, is_freed: impl Fn(Atom) -> bool) -> Cow<'_, [Rule]> {
        let mut program = self.program();
        for &atom in self.inputs.iter().filter(|&&atom| is_freed(atom)) {
            program.to_mut().push(Rule::choice(atom));
        }
        program
    }
}
