//! Making predicates private. Their rules stay.
//!
//! In a manifest a predicate leaves the interface, and in a program its `#show` goes. A hidden input
//! becomes a free choice (Gonçalves et al. 2019, Theorem 7), over the atoms of its `#external`.

use super::{Address, Move, System, Unmovable};
use crate::Strategy;
use crate::source::program::{hides_atoms, named_predicates};
use elp_encoding::{Aggregate, Directive, Edits, Element, Function, Head, Layout, Literal, LiteralKind, Predicate};
use elp_encoding::{Sign, Statement};
use indexmap::IndexSet;

fn show(predicate: &Predicate) -> String {
    format!("{}\n", Statement::new(Head::Directive(Directive::Show(predicate.clone())), Vec::new()))
}

impl System {
    /// Hides the predicates, after bringing each into one module.
    pub fn hide(&mut self, selected: &IndexSet<Predicate>, strategy: Strategy) -> Result<Vec<Move>, Unmovable> {
        let moves = self.reconfigure(selected, strategy)?;
        for at in 0..self.modules.len() {
            let module = &self.modules[at];
            if let Some(predicate) = module.partial.intersection(selected).next() {
                return Err(Unmovable::Partial(predicate.clone(), module.name.clone()));
            }
            let inputs: IndexSet<Predicate> = module.inputs.intersection(selected).cloned().collect();
            inputs.iter().try_for_each(|input| self.choose_freely(at, input))?;
            if self.modules[at].is_program {
                self.stop_showing(at, selected);
            }
            self.modules[at].inputs.retain(|input| !selected.contains(input));
            self.modules[at].outputs.retain(|output| !selected.contains(output));
        }
        Ok(moves)
    }

    /// Turns each `#external` of the input into a choice. Its body must be settled by the data and by
    /// facts, or the choice would depend on more than the external did.
    fn choose_freely(&mut self, at: usize, input: &Predicate) -> Result<(), Unmovable> {
        let all = || self.modules.iter().flat_map(|module| self.statements(module));
        let is_fact = |statement: &Statement| statement.normal_head().is_some() && statement.body.is_empty();
        let open = all()
            .filter(|statement| !is_fact(statement))
            .flat_map(|statement| statement.defines().into_iter().chain(statement.declares()));
        let open: IndexSet<Predicate> = open.chain(self.inputs()).collect();
        let is_declaration = |address: &Address| self.statement(*address).declares().contains(input);
        let declarations: Vec<Address> = self.addresses(&self.modules[at]).filter(is_declaration).collect();
        let is_plain = |address: &Address| {
            let statement = self.statement(*address);
            statement.declares().len() == 1 && statement.reads().is_disjoint(&open)
        };
        if declarations.is_empty() || self.data.contains(input) || !declarations.iter().all(is_plain) {
            return Err(Unmovable::Unbounded(input.clone()));
        }
        for address in declarations {
            let (encoding, old) = (&self.files[address.file].0, self.statement(address));
            let Head::External(atom, _) = &old.head else { continue };
            let member =
                Element::conditional(Literal::new(Sign::Positive, LiteralKind::Atom(atom.clone())), Vec::new());
            let choice =
                Head::Aggregate(Aggregate { left: None, function: Function::Set, elements: vec![member], right: None });
            let mut comments = encoding.comments_in(old.span).to_vec();
            let mut edits = Edits::default();
            edits.replace(
                old.span,
                Layout::new(encoding).print(&Statement::new(choice, old.body.clone()), old, &mut comments),
            );
            self.set_text(address.file, edits.apply(encoding.text()));
        }
        Ok(())
    }

    /// Removes the `#show` of each predicate. A program that showed everything lists the others.
    fn stop_showing(&mut self, at: usize, selected: &IndexSet<Predicate>) {
        let module = self.modules[at].clone();
        let mentioned = self.mentioned(&module);
        if mentioned.is_disjoint(selected) {
            return;
        }
        let shown = self.shown(&module);
        for &file in module.files.iter().chain(&module.included) {
            let encoding = &self.files[file].0;
            let is_leaving =
                |statement: &Statement| hides_atoms(statement) && !named_predicates(statement).is_disjoint(selected);
            let mut edits = Edits::default();
            let marks: Vec<bool> = encoding.statements().iter().map(is_leaving).collect();
            encoding.removal(&marks, |_| false).into_iter().for_each(|cut| edits.replace(cut, ""));
            self.set_text(file, edits.apply(encoding.text()));
        }
        if self.shown(&module).is_some() {
            return;
        }
        let visible = mentioned.union(&self.data).filter(|predicate| shown.is_none() && !selected.contains(*predicate));
        let directives: String = visible.map(show).collect();
        let last = module.files[module.files.len() - 1];
        let text = self.files[last].0.text();
        let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
        self.set_text(last, format!("{text}{gap}{}", if directives.is_empty() { "#show.\n" } else { &directives }));
    }
}
