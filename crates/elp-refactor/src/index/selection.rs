//! The literals that a selection in an editor covers.

use super::Index;
use elp_encoding::{Conjunct, Encoding, Span, Statement};

impl Index {
    /// The selected text and the position of its statement, if that text is some members of a body or of a condition.
    pub fn selected_literals(&self, selection: Span) -> Option<(&str, usize)> {
        let is_edge = |character: char| character.is_whitespace() || ",;.".contains(character);
        let selected = self.encoding.text().get(selection.range())?;
        let start = selection.end - selected.trim_start_matches(is_edge).len();
        let position = self.encoding.statements().partition_point(|one| one.span.end <= start);
        let (text, statement) = (selected.trim_matches(is_edge), self.encoding.statements().get(position)?);
        let read = Encoding::parse(format!(":- {text}\n.")).ok()?.into_statements();
        let [Statement { body: wanted, .. }] = &read[..] else { return None };

        let in_conditions = statement.elements().into_iter().flat_map(|element| &element.condition);
        let members: Vec<Conjunct> =
            statement.body.iter().cloned().chain(in_conditions.cloned().map(Conjunct::Literal)).collect();
        let is_inside = |member: &Conjunct| {
            member.literals().iter().all(|one| start <= one.span.start && one.span.end <= selection.end)
        };
        let is_member = |one: &Conjunct| members.iter().any(|member| member == one && is_inside(member));
        (!wanted.is_empty() && wanted.iter().all(is_member)).then_some((text, position))
    }
}
