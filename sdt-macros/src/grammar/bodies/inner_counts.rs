//! A count inside a group moves into the helper that the group becomes, since it is computed for each element there:
//!
//! ```text
//! A -> K (N X[N.n + K.k])*      A -> K List?   List -> List? N X[N.n + List.k]      where List.k = K.k
//! ```

use crate::grammar::code::scope::Scope;
use crate::grammar::{
    AttributeIndex, AttributeKind, Mention, Origin, Owner, Piece, Role, Soundness, Statement, Value, ValueIndex,
    change_mentions,
};
use crate::rust::Handling;
use crate::support::cfg::NonterminalIndex;
use crate::support::diagnostic::Diagnostic;
use crate::support::index::Idx;
use crate::support::render::one_line;
use crate::syntax::TestExpression;
use std::ops::Range;

/// A count on its way into a helper.
#[derive(Clone)]
pub struct MovedCount {
    pub expression: TestExpression,
    /// The leaf that it is the code of.
    pub leaf: usize,
    pub statement: Statement,
    /// What each value that the statement names is in the helper, with the name that the user knows it by.
    pub values: Vec<(ValueIndex, Whereabouts, String)>,
}

#[derive(Clone, Copy)]
pub enum Whereabouts {
    /// An attribute of the leaf with this index.
    Leaf(usize, AttributeIndex),
    Inherited(AttributeIndex),
}

impl Scope<'_, '_> {
    /// Prepares `statements`, the counts among the `leaves` of `helper`, for its productions. What they read outside
    /// becomes an inherited attribute of the helper. Also gives the new value for each of those.
    pub(super) fn move_counts(
        &mut self,
        statements: Vec<Statement>,
        leaves: Range<usize>,
        helper: NonterminalIndex,
    ) -> (Vec<MovedCount>, Vec<(ValueIndex, AttributeIndex)>) {
        let (mut counts, mut passed) = (Vec::new(), Vec::new());
        for statement in statements {
            let mut values: Vec<(ValueIndex, Whereabouts, String)> = Vec::new();
            for &mention in statement.defines.iter().chain(&statement.reads) {
                let Value { name, role, ty } = self.code.values[mention.value].clone();
                let whereabouts = match (role, ty) {
                    _ if values.iter().any(|(known, ..)| *known == mention.value) => continue,
                    (Role::Attribute(Owner::Body(leaf), attribute), _) if leaves.contains(&leaf.index()) => {
                        Whereabouts::Leaf(leaf.index() - leaves.start, attribute)
                    }
                    (Role::Attribute(..), Some(ty)) => {
                        let attribute =
                            self.resolver.add_attribute(&name.replace('.', "_"), AttributeKind::Inherited, ty);
                        self.resolver.grammar.nonterminals[helper].attributes.push(attribute);
                        let copy =
                            self.code.values.push(Value { name: name.clone(), role: Role::Uncollected, ty: Some(ty) });
                        self.supply(
                            copy,
                            vec![Piece::Mention(Mention::new(mention.value, mention.location, Handling::PASS))],
                            mention.location,
                        );
                        passed.push((copy, attribute));
                        Whereabouts::Inherited(attribute)
                    }
                    _ => {
                        let error = Diagnostic::new(
                            mention.location,
                            format!("a count inside a group cannot read the `let` `{name}`"),
                        );
                        self.fail(
                            Soundness::Unresolved,
                            error.help("make the group a nonterminal, and pass the value as an `inh` attribute"),
                        );
                        return (Vec::new(), passed);
                    }
                };
                values.push((mention.value, whereabouts, name));
            }
            if let Some(&(_, Whereabouts::Leaf(leaf, _), _)) = values.first()
                && let Some(expression) = self.participants[1 + leaves.start + leaf].test.clone()
            {
                counts.push(MovedCount { expression, leaf, statement, values });
            }
        }
        (counts, passed)
    }

    /// Adds the counts that have moved into the helper which this is a production of.
    pub(super) fn add_moved_counts(&mut self, counts: &[MovedCount], participant_of: &dyn Fn(usize) -> Option<usize>) {
        for (number, MovedCount { expression, leaf, statement, values }) in counts.iter().enumerate() {
            let Some(own) = participant_of(*leaf) else { continue };
            let participant = &mut self.participants[own];
            (participant.written, participant.location) =
                (one_line(&[expression.code.clone().into()]), expression.location);
            participant.test = Some(expression.clone());
            let mut renamed = Vec::new();
            for (old, whereabouts, name) in values {
                let (participant, attribute) = match *whereabouts {
                    Whereabouts::Leaf(leaf, attribute) => (participant_of(leaf), attribute),
                    Whereabouts::Inherited(attribute) => (Some(0), attribute),
                };
                let Some(participant) = participant else {
                    let error = Diagnostic::new(
                        expression.location,
                        format!("this count reads `{name}`, which may be absent here"),
                    );
                    return self.fail(Soundness::Unresolved, error.help("write out the alternatives of this group"));
                };
                let new = self.value(participant, attribute);
                self.code.values[new].name.clone_from(name);
                renamed.push((*old, new));
            }
            let origin = Origin::Action { number, place: 0 };
            let mut statement = Statement { reads: Vec::new(), defines: Vec::new(), origin, ..statement.clone() };
            change_mentions(&mut statement.pieces, &mut |mention| {
                mention.value = renamed.iter().find(|(old, _)| *old == mention.value).map_or(mention.value, |it| it.1);
            });
            self.add(statement);
        }
    }
}
