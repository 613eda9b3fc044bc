//! One predicate that can go, and what that does to the text.

use elp_forget::source::{self, Method};

/// A predicate that can go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Removal {
    /// The predicate, such as `p/2`.
    pub predicate: String,
    /// The methods that it takes.
    pub methods: Vec<Method>,
    /// How many statements name it, and how many take their place.
    pub statements: [usize; 2],
    /// How many tokens those have, before and after.
    pub tokens: [usize; 2],
}

impl From<source::Removal> for Removal {
    /// The lengths are 0, since the engine's removal does not have them.
    fn from(removal: source::Removal) -> Removal {
        Removal::new(removal, [0, 0])
    }
}

impl Removal {
    pub(super) fn new(removal: source::Removal, tokens: [usize; 2]) -> Removal {
        let statements = [removal.statements_before, removal.statements_after];
        Removal { predicate: removal.predicate.to_string(), methods: removal.methods, statements, tokens }
    }

    /// Whether the text gets longer.
    pub fn grows(&self) -> bool {
        self.tokens[1] > self.tokens[0]
    }
}
