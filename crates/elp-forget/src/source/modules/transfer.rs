//! Moving statements from one module to another: their text, their comments and their interface.

use super::{Address, System};
use crate::source::parts::parts_of;
use crate::source::{File, Part};
use elp_encoding::{Directive, Edits, Head, Predicate, Statement};
use indexmap::IndexSet;

fn header(part: &Part) -> String {
    let directive = Directive::Program { name: part.name.clone(), parameters: part.parameters.clone() };
    format!("{}\n", Statement::new(Head::Directive(directive), Vec::new()))
}

impl System {
    fn parts(&self, file: usize) -> Vec<Part> {
        let (encoding, part) = &self.files[file];
        parts_of(&File { encoding, part: part.clone(), audience: 0 })
    }

    /// The host takes over the files and the interface of the module, which is left empty.
    pub(super) fn transfer_module(&mut self, from: usize, host: usize) {
        let module = std::mem::take(&mut self.modules[from]);
        let host = &mut self.modules[host];
        host.files.extend(module.files);
        host.included.extend(module.included);
        host.outputs.extend(module.outputs);
        host.inputs.extend(module.inputs);
        host.inputs.retain(|input| !host.outputs.contains(input) || host.partial.contains(input));
        host.is_program = false;
    }

    /// Moves the statements to the end of the host's file that first mentions a `shared` predicate.
    pub(super) fn transfer_statements(
        &mut self,
        from: usize,
        moving: &[Address],
        host: usize,
        shared: &IndexSet<Predicate>,
    ) {
        let statements = || moving.iter().map(|&address| self.statement(address));
        let mentioned: IndexSet<Predicate> =
            statements().flat_map(|statement| statement.predicates(|_| true)).collect();
        let source = &self.modules[from];
        let own = statements().flat_map(|statement| statement.defines().into_iter().chain(statement.declares()));
        let outputs: IndexSet<Predicate> =
            own.chain(shared.iter().cloned()).filter(|own| source.outputs.contains(own)).collect();
        let is_listed =
            |predicate: &&Predicate| source.inputs.contains(*predicate) || source.outputs.contains(*predicate);
        let inputs: Vec<Predicate> = mentioned.iter().filter(is_listed).cloned().collect();

        let reads_shared = |address: &Address| !self.statement(*address).predicates(|_| true).is_disjoint(shared);
        let first_reader = self.addresses(&self.modules[host]).find(reads_shared);
        self.move_text(moving, first_reader.map_or(self.modules[host].files[0], |address| address.file));

        let staying: IndexSet<Predicate> =
            self.statements(&self.modules[from]).flat_map(|statement| statement.predicates(|_| true)).collect();
        let source = &mut self.modules[from];
        source.outputs.retain(|output| !outputs.contains(output));
        source
            .inputs
            .retain(|input| !shared.contains(input) && (staying.contains(input) || !mentioned.contains(input)));
        source.inputs.extend(outputs.intersection(&staying).cloned());
        source.is_program = false;
        let host = &mut self.modules[host];
        host.outputs.extend(outputs);
        host.inputs.extend(inputs);
        host.inputs.retain(|input| !host.outputs.contains(input) || host.partial.contains(input));
        host.is_program = false;
    }

    fn move_text(&mut self, moving: &[Address], destination: usize) {
        let first_part = self.files[destination].1.clone();
        let ends_in_include = matches!(
            self.files[destination].0.statements().last().and_then(Statement::directive),
            Some(Directive::Include(_))
        );
        let last_part = self.parts(destination).pop().unwrap_or(first_part);
        let mut current = if ends_in_include { Part::default() } else { last_part };
        let mut moved = String::new();
        for in_file in moving.chunk_by(|one, other| one.file == other.file) {
            let file = in_file[0].file;
            let (encoding, parts) = (&self.files[file].0, self.parts(file));
            let mut is_moving = vec![false; parts.len()];
            in_file.iter().for_each(|address| is_moving[address.index] = true);
            let cuts = encoding.removal(&is_moving, |_| false);
            let mut waiting = in_file.iter().peekable();
            let mut edits = Edits::default();
            for cut in cuts {
                // The comments above a statement belong to its part.
                let part = waiting.peek().map_or(&current, |next| &parts[next.index]).clone();
                if part != current {
                    moved += &header(&part);
                    current = part;
                }
                while waiting.next_if(|next| encoding.statements()[next.index].span.end <= cut.end).is_some() {}
                let text = encoding.slice(cut);
                moved += if text.ends_with('\n') { text } else { text.trim() };
                moved += if text.ends_with('\n') { "" } else { "\n" };
                edits.replace(cut, "");
            }
            let rest = edits.apply(encoding.text());
            self.set_text(file, rest);
        }
        if !moved.trim().is_empty() {
            let text = self.files[destination].0.text();
            let gap =
                ["", "\n", "\n\n"].into_iter().find(|gap| format!("\n\n{text}{gap}").ends_with("\n\n")).unwrap_or("");
            self.set_text(destination, format!("{text}{gap}{}\n", moved.trim_matches('\n')));
        }
    }
}
