//! The user's Rust code, with the attributes in it resolved.

use super::types::TypeIndex;
use crate::support::diagnostic::Location;
use crate::support::gathering::Gather;
use crate::support::index::{IndexVec, define_index};
use crate::support::render::Line;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use std::collections::VecDeque;

define_index! {
    AttributeIndex;
    /// A symbol's appearance in one body.
    OccurrenceIndex;
    /// Something that the code of one production can name.
    ValueIndex;
    StatementIndex;
    ParameterIndex;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Head,
    Body(OccurrenceIndex),
}

#[derive(Clone)]
pub enum Role {
    Attribute(Owner, AttributeIndex),
    /// A name bound by a top-level `let`.
    Let {
        name: Ident,
        mutable: bool,
    },
    /// An attribute under a repetition that nothing reads.
    Uncollected,
}

#[derive(Clone)]
pub struct Value {
    /// As the user writes it: `R1.acc`.
    pub name: String,
    pub role: Role,
    /// As the code sees it, so an `Option` under `?`. A `let` may have none.
    pub ty: Option<TypeIndex>,
}

impl Value {
    pub fn attribute(&self) -> Option<(Owner, AttributeIndex)> {
        match self.role {
            Role::Attribute(owner, attribute) => Some((owner, attribute)),
            _ => None,
        }
    }

    pub fn is_let(&self) -> bool {
        matches!(self.role, Role::Let { .. })
    }
}

/// What the tokens around a mention say is done with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Define,
    /// `+=`, `&mut`, or an assignment to a field.
    Change,
    /// `&`, a method, a field, an index, a comparison or a format argument.
    Borrow,
    /// Anything else, so perhaps a move.
    Use,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub value: ValueIndex,
    pub location: Location,
    pub usage: Usage,
}

#[derive(Clone)]
pub enum Piece {
    Token(TokenTree),
    /// The original group, for its delimiter and span, and what is in it.
    Group(Group, Vec<Piece>),
    Mention(Mention),
}

impl Peek for [Piece] {
    fn token(&self, index: usize) -> Option<&TokenTree> {
        match self.get(index)? {
            Piece::Token(token) => Some(token),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// In the `number`th action of the body, which stands before the item at `place`.
    Action { number: usize, place: usize },
    /// In `where`, or supplied by `auto`.
    Rule,
}

#[derive(Clone)]
pub struct Statement {
    pub pieces: Vec<Piece>,
    pub location: Location,
    pub origin: Origin,
    /// The attributes that it assigns, or the names that its `let` binds; each once.
    pub defines: Vec<Mention>,
    /// Every other use of an attribute or of a top-level `let`.
    pub reads: Vec<Mention>,
    pub parameters: Vec<ParameterIndex>,
    /// Whether it has a `?` or a `return`.
    pub fallible: bool,
    /// Whether it has a `!`, as a macro does, which can hide either.
    pub has_macro: bool,
}

impl Statement {
    pub fn is_let(&self) -> bool {
        self.pieces.is_word(0, "let")
    }

    /// Whether it declares a name for its whole block, rather than runs.
    pub fn is_item(&self) -> bool {
        self.pieces.is_any_word(0, &["use", "fn", "type", "macro_rules"])
            || (self.pieces.is_word(0, "const") && self.pieces.ident(1).is_some())
    }

    pub fn defines(&self, value: ValueIndex) -> bool {
        self.defines.iter().any(|mention| mention.value == value)
    }

    /// The attribute that it assigns, if it is `X.a = ...` with no condition around it.
    pub fn assignment(&self) -> Option<Mention> {
        match self.pieces.first()? {
            Piece::Mention(mention) if mention.usage == Usage::Define => Some(*mention),
            _ => None,
        }
    }

    /// The statement as one line without its `;`, with `spell` for each attribute.
    pub fn show(&self, spell: &dyn Fn(&Mention) -> String) -> String {
        fn line(pieces: &[Piece], spell: &dyn Fn(&Mention) -> String) -> String {
            let mut text = Line::default();
            for (index, piece) in pieces.iter().enumerate() {
                match piece {
                    Piece::Token(token) => text.token(token, pieces.punct(index + 1)),
                    Piece::Group(group, inner) => text.group(group.delimiter(), &line(inner, spell)),
                    Piece::Mention(mention) => text.operand(&spell(mention)),
                }
            }
            text.finish()
        }
        line(&self.pieces, spell).trim_end_matches(';').to_owned()
    }

    /// The target and the source, if it is `X.a = Y.b` and nothing more.
    pub fn copy(&self) -> Option<(Mention, Mention)> {
        let is_bare = self.pieces.len() == 3 + usize::from(self.pieces.punct(3) == Some(';'));
        let mut source = self.pieces.get(2)?;
        // Parentheses, and the invisible group around a `macro_rules!` fragment, change nothing.
        while let Piece::Group(group, inner) = source
            && let ([only], Delimiter::Parenthesis | Delimiter::None) = (&inner[..], group.delimiter())
        {
            source = only;
        }
        match source {
            Piece::Mention(source) if is_bare => Some((self.assignment()?, *source)),
            _ => None,
        }
    }
}

/// The code of one production or token.
#[derive(Clone, Default)]
pub struct Code {
    pub values: IndexVec<ValueIndex, Value>,
    pub statements: IndexVec<StatementIndex, Statement>,
}

impl Code {
    pub fn value_of(&self, owner: Owner, attribute: AttributeIndex) -> Option<ValueIndex> {
        self.values.indices().find(|&value| self.values[value].attribute() == Some((owner, attribute)))
    }

    /// A statement as it was written.
    pub fn show(&self, statement: StatementIndex) -> String {
        self.statements[statement].show(&|mention| self.values[mention.value].name.clone())
    }

    /// The first statement that defines `value`.
    pub fn definer(&self, value: ValueIndex) -> Option<StatementIndex> {
        self.statements.indices().find(|&statement| self.statements[statement].defines(value))
    }

    pub fn reads(&self) -> impl Iterator<Item = &Mention> {
        self.statements.iter().flat_map(|statement| &statement.reads)
    }

    /// Whether `value` is a `let` of an action that is there only to be dropped, as a lock's guard
    /// is: `let _name: Type`. It stays until the end of its production.
    pub fn is_guard(&self, value: ValueIndex) -> bool {
        let is_in_action = |definer: StatementIndex| self.statements[definer].origin != Origin::Rule;
        let Value { name, ty, .. } = &self.values[value];
        let is_kept = self.values[value].is_let() && name.starts_with('_') && ty.is_some();
        is_kept && self.definer(value).is_some_and(is_in_action) && !self.reads().any(|read| read.value == value)
    }

    /// Where `value` is defined, or else first read.
    pub fn first_mention(&self, value: ValueIndex) -> Option<&Mention> {
        let defines = self.statements.iter().flat_map(|statement| &statement.defines);
        defines.chain(self.reads()).find(|mention| mention.value == value)
    }

    /// The attributes that `target` is computed from, each at the end of a path through `let`s.
    pub fn attribute_sources(&self, target: ValueIndex) -> Vec<Vec<Mention>> {
        let (mut paths, mut seen) = (Vec::<Vec<Mention>>::new(), vec![target]);
        let mut pending = VecDeque::from([(target, Vec::new())]);
        while let Some((value, path)) = pending.pop_front() {
            for read in self.sources(value) {
                if !seen.contains(&read.value) {
                    seen.push(read.value);
                    let path = [&path[..], &[read]].concat();
                    if self.values[read.value].is_let() {
                        pending.push_back((read.value, path))
                    } else {
                        paths.push(path)
                    }
                }
            }
        }
        paths
    }

    /// What the definition of `value` reads.
    pub fn sources(&self, value: ValueIndex) -> Vec<Mention> {
        let Some(statement) = self.definer(value).map(|definer| &self.statements[definer]) else { return Vec::new() };
        // A compound statement may read back what it has just assigned.
        let reads_back = |read: &Mention| statement.assignment().is_none() && statement.defines(read.value);
        statement.reads.iter().filter(|read| !reads_back(read)).copied().gather()
    }
}
