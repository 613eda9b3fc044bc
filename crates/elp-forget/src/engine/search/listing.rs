//! The models of a program on some atoms, as a table, and short conjunctions that tell its rows from others.

use elp_solve::{Effort, Exhausted, Incremental};
use elp_syntax::{Atom, Literal, Sign};

/// A set of rows, one bit for each.
#[derive(Clone)]
pub(in crate::engine) struct Rows(Vec<u64>);

impl Rows {
    /// Those of so many rows that are `wanted`.
    pub(in crate::engine) fn those(count: usize, wanted: impl Fn(usize) -> bool) -> Rows {
        let mut words = vec![0; count.div_ceil(64)];
        for row in (0..count).filter(|&row| wanted(row)) {
            words[row / 64] |= 1 << (row % 64);
        }
        Rows(words)
    }

    pub(in crate::engine) fn contains(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }
}

/// Distinct assignments to the sorted atoms.
pub(in crate::engine) struct Listing {
    atoms: Vec<Atom>,
    /// For each atom, the rows in which it is true.
    columns: Vec<Rows>,
    len: usize,
}

impl Listing {
    /// All that the solver's models give, unless they are more than `most`.
    pub(in crate::engine) fn of(mut solver: Incremental, atoms: &[Atom], most: usize) -> Result<Listing, Exhausted> {
        let mut listing = Listing { atoms: atoms.to_vec(), columns: vec![Rows(Vec::new()); atoms.len()], len: 0 };
        while solver.solve(&[])? {
            if listing.len == most {
                return Err(Exhausted);
            }
            let assignment = solver.assignment(atoms);
            listing.push(&assignment);
            solver.forbid(&assignment);
        }
        Ok(listing)
    }

    fn push(&mut self, assignment: &[Literal]) {
        let (word, bit) = (self.len / 64, self.len % 64);
        for (Rows(column), literal) in self.columns.iter_mut().zip(assignment) {
            column.resize(word + 1, 0);
            column[word] |= u64::from(literal.sign == Sign::Positive) << bit;
        }
        self.len += 1;
    }

    pub(in crate::engine) fn len(&self) -> usize {
        self.len
    }

    /// For each atom, the literal that is true in this row.
    pub(in crate::engine) fn row(&self, row: usize) -> Vec<Literal> {
        let literal = |(&atom, column): (&Atom, &Rows)| match column.contains(row) {
            true => Literal::positive(atom),
            false => Literal::negative(atom),
        };
        self.atoms.iter().zip(&self.columns).map(literal).collect()
    }

    fn column(&self, atom: Atom) -> &Rows {
        &self.columns[self.atoms.binary_search(&atom).expect("the atom is listed")]
    }

    /// Whether the literal is true in no row.
    pub(in crate::engine) fn never_has(&self, literal: Literal) -> bool {
        let true_in = self.column(literal.atom).len() as usize;
        true_in == if literal.sign == Sign::Positive { 0 } else { self.len }
    }

    /// Those of the rows in which all the literals are true.
    pub(in crate::engine) fn satisfying(&self, literals: impl IntoIterator<Item = Literal>, rows: &Rows) -> Rows {
        let mut rows = rows.clone();
        for literal in literals {
            for (word, column) in rows.0.iter_mut().zip(&self.column(literal.atom).0) {
                *word &= column ^ flip(literal);
            }
        }
        rows
    }

    /// Few literals of the assignment that are not all true in any of the rows, from which it must differ.
    ///
    /// Each literal taken is the one that leaves the fewest rows, and a positive one among equals.
    pub(in crate::engine) fn separating(&self, assignment: &[Literal], rows: &Rows, effort: &Effort) -> Vec<Literal> {
        let (mut taken, mut left) = (Vec::new(), rows.clone());
        while left.len() > 0 {
            let words: Vec<(usize, u64)> = left.0.iter().copied().enumerate().filter(|word| word.1 != 0).collect();
            effort.charge(assignment.len() * (words.len() + 4) / 12);
            let leaves = |&(&literal, column): &(&Literal, &Rows)| {
                let agreeing = words.iter().map(|&(at, word)| (word & (column.0[at] ^ flip(literal))).count_ones());
                (agreeing.sum::<u32>(), literal.sign)
            };
            let (&best, _) = assignment.iter().zip(&self.columns).min_by_key(leaves).expect("the rows differ from it");
            assert!(!taken.contains(&best), "the assignment is none of the rows");
            taken.push(best);
            left = self.satisfying([best], &left);
        }
        // The later literals can make an early one needless.
        for literal in taken.clone() {
            let others = taken.iter().copied().filter(|&other| other != literal);
            if self.satisfying(others, rows).len() == 0 {
                taken.retain(|&other| other != literal);
            }
        }
        taken
    }
}

/// What turns a word of an atom's column into the rows in which this literal is true.
fn flip(literal: Literal) -> u64 {
    if literal.sign == Sign::Positive { 0 } else { u64::MAX }
}
