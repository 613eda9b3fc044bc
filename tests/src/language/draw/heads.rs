//! Rules, by their heads.

use super::bodies::joined;
use super::theme::Feature;
use super::{Name, Writer};

impl Writer<'_> {
    /// A rule that may derive atoms of the predicate.
    pub(super) fn rule(&mut self, name: Name) -> String {
        let share_of_copies = if self.theme.has(Feature::Cycles) { 15 } else { 5 };
        if let Some(source) = self.peer(name).filter(|peer| peer.arity == name.arity)
            && self.random.chance(share_of_copies)
        {
            return format!("{} :- {}.", Self::plain_atom(name), Self::plain_atom(source));
        }
        let is_fact = self.random.chance(4) || name.is_helper() && self.uses(Feature::Constants, 30);
        let body = if is_fact {
            Vec::new()
        } else if name.is_helper() && self.uses(Feature::Quantifiers, 55) {
            self.join()
        } else {
            self.body(name.arity > 0)
        };
        joined(&self.head(name), ":-", &body)
    }

    /// Another derived predicate of the same part. Without cycles it is an earlier one.
    fn peer(&mut self, name: Name) -> Option<Name> {
        let end = if self.theme.has(Feature::Cycles) { self.derived.len() } else { self.rank };
        let peers = self.derived[..end].iter().copied();
        let peers: Vec<Name> = peers.filter(|&peer| peer != name && peer.is_timed == name.is_timed).collect();
        self.random.0.choice(peers)
    }

    fn head(&mut self, name: Name) -> String {
        // A helper that is chosen can seldom go.
        let share = if name.is_helper() { 8 } else { 55 };
        if self.uses(Feature::Disjunctions, share + 5) {
            self.disjunction(name)
        } else if self.uses(Feature::HeadAggregates, share) {
            self.head_aggregate(name)
        } else if self.random.chance(if name.text == "p" { 55 } else { share / 4 }) {
            format!("{{ {} }}", self.element(20, |writer| writer.head_atom(name)))
        } else {
            self.head_atom(name)
        }
    }

    /// An atom of the predicate or of a peer, or a literal that derives nothing.
    fn head_literal(&mut self, name: Name) -> String {
        if self.uses(Feature::OddLiterals, 40) {
            return self.odd_head();
        }
        // A later peer would close a cycle that no input bounds.
        let may_mix = !self.theme.makes_terms() || self.bound.is_empty();
        let peer = self.peer(name).filter(|peer| may_mix && self.random.chance(if peer.is_helper() { 30 } else { 70 }));
        let later = self.derived[self.rank..].last().copied().filter(|last| last.is_timed == name.is_timed);
        self.head_atom(peer.or(later).unwrap_or(name))
    }

    /// A head that derives nothing.
    pub(super) fn odd_head(&mut self) -> String {
        match self.random.0.u8(..8) {
            0 => self.one_of(&["#false", "#true"]),
            1 => self.comparison(),
            2 | 3 => format!("not not {}", self.atom(false)),
            _ => format!("not {}", self.atom(false)),
        }
    }

    fn disjunction(&mut self, name: Name) -> String {
        let share_of_conditions = if name.is_helper() { 10 } else { 50 };
        let own = self.element(share_of_conditions, |writer| writer.head_atom(name));
        if own.contains(" : ") && self.random.chance(60) {
            return own;
        }
        format!("{own}; {}", self.element(share_of_conditions / 2, |writer| writer.head_literal(name)))
    }

    fn head_aggregate(&mut self, name: Name) -> String {
        let function = if self.random.chance(35) { "" } else { self.function() };
        let mut is_first = true;
        let elements = self.several("; ", |writer| {
            let is_own = std::mem::take(&mut is_first);
            writer.element(80, |writer| {
                let literal = if is_own { writer.head_atom(name) } else { writer.head_literal(name) };
                match function {
                    "" => literal,
                    // Weights of both signs tell `#sum+` from `#sum`.
                    "#sum+" if writer.random.chance(50) => format!("{} : {literal}", if is_own { 3 } else { -2 }),
                    _ => format!("{} : {literal}", writer.tuple()),
                }
            })
        });
        let aggregate = format!("{function} {{ {elements} }}").trim_start().to_string();
        if self.random.chance(65) { self.guarded(&aggregate) } else { aggregate }
    }
}
