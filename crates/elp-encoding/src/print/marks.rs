//! The marks between the leaves of a statement: what each is for, and how it may be spelled.

use std::borrow::Cow;

/// One side of a mark, or of an aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Before,
    After,
}

/// The lists that a statement has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum List {
    Body,
    Disjunction,
    /// What stands in braces.
    Elements,
    Condition,
    Terms,
}

/// What a mark is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// The name of an aggregate, such as `#count`.
    Function,
    Open,
    Close,
    /// `not`, `#show`, `[` and the like, with the space that is plain before and after it.
    Word(&'static str, &'static str),
    /// The relation on one side of an aggregate.
    Bound(Side),
    Period,
    Separator(List),
    /// The `:` before a condition.
    Colon,
    /// What stands between a head and its body.
    Neck,
    /// The `:-` or `:~` of a statement without a head.
    Start,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Mark {
    pub(super) role: Role,
    /// Its plain spelling. That is empty for the `<=` in `1 { a }`.
    pub(super) text: Cow<'static, str>,
}

impl Mark {
    /// The space between two marks belongs to the one with the greater grip. So ` :- ` has its
    /// space whether a literal or a brace follows.
    pub(super) fn grip(&self) -> u8 {
        match self.role {
            Role::Function => 1,
            Role::Open | Role::Close => 2,
            Role::Word(..) => 3,
            Role::Bound(_) => 4,
            Role::Period => 5,
            Role::Separator(_) => 6,
            Role::Colon => 7,
            Role::Neck | Role::Start => 8,
        }
    }

    /// The space on one side of it, in a plainly printed statement that spells it so.
    pub(super) fn plain_space(&self, side: Side, spelled: &str) -> &'static str {
        let (before, after) = match self.role {
            Role::Word(before, after) => (before, after),
            Role::Bound(Side::Before) if spelled.is_empty() => (" ", ""),
            Role::Bound(Side::After) if spelled.is_empty() => ("", " "),
            Role::Separator(List::Terms) => ("", ""),
            Role::Separator(_) if spelled == "v" => (" ", " "),
            Role::Separator(_) | Role::Period => ("", " "),
            _ => (" ", " "),
        };
        if side == Side::Before { before } else { after }
    }

    /// Its spellings. One that another starts with comes after that one.
    pub(super) fn spellings(&self) -> Vec<&str> {
        match (self.role, &*self.text) {
            (Role::Separator(List::Body), ",") => vec![",", ";"],
            (Role::Separator(List::Disjunction), _) => vec![";", "|", ",", "v"],
            (Role::Bound(_), "<=" | "") => vec!["<=", ""],
            (Role::Bound(_), "=") => vec!["==", "="],
            (Role::Bound(_), "!=") => vec!["!=", "<>"],
            (Role::Function, "#minimize") => vec!["#minimize", "#minimise"],
            (Role::Function, "#maximize") => vec!["#maximize", "#maximise"],
            (_, text) => vec![text],
        }
    }

    /// Whether the two have the same job, so that one can have the space of the other.
    pub(super) fn is_like(&self, other: &Mark) -> bool {
        self.role == other.role && (self.text == other.text || !matches!(self.role, Role::Word(..)))
    }

    /// The list that it separates the items of.
    pub(super) fn separates(&self) -> Option<List> {
        match self.role {
            Role::Separator(list) => Some(list),
            _ => None,
        }
    }
}
