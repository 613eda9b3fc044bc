//! Sorted lists of atoms as sets. Most have one atom or none.

use crate::Atom;

#[inline]
pub(crate) fn contains(sorted: &[Atom], atom: &Atom) -> bool {
    match sorted {
        [] => false,
        [only] => only == atom,
        _ => sorted.binary_search(atom).is_ok(),
    }
}

#[inline]
pub(crate) fn intersect(left: &[Atom], right: &[Atom]) -> bool {
    !right.is_empty() && left.iter().any(|atom| contains(right, atom))
}
