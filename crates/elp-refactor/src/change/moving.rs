//! Moving statements to the end of another file, with their comments and in their parts.

use crate::codebase::{Address, Codebase};
use crate::file::{File, Part, parts_of};
use elp_encoding::{Directive, Edits, Statement};

impl Codebase {
    fn parts(&self, file: usize) -> Vec<Part> {
        let (encoding, part) = &self.files[file];
        parts_of(&File { encoding, part: part.clone(), audience: 0 })
    }

    pub(super) fn move_text(&mut self, moving: &[Address], destination: usize) {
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
                    moved += &part.header();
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
