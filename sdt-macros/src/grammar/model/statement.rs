//! One statement of the user's, with what it defines and reads.

use super::indices::{ParameterIndex, StatementIndex, ValueIndex};
use crate::rust::{Effect, Handling, Identifier, Let, NamePosition, StatementKind, Usage};
use crate::support::diagnostic::Location;
use crate::support::render::Line;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

#[derive(Clone, Copy)]
pub struct Mention {
    pub value: ValueIndex,
    pub location: Location,
    pub usage: Usage,
    pub effect: Effect,
    /// Whether it is the `X` of `X.report(error)`. Its value is then the span.
    pub is_reporter: bool,
}

impl Mention {
    pub fn new(value: ValueIndex, location: Location, Handling { usage, effect }: Handling) -> Self {
        Self { value, location, usage, effect, is_reporter: false }
    }

    /// Whether it is the receiver of a method that is not expected to change it.
    pub fn is_doubtful_call(&self) -> bool {
        self.usage == Usage::Borrow && (Effect::Cloned..Effect::Likely).contains(&self.effect)
    }

    /// Whether it is the receiver of a method whose name suggests that it takes `self`, which it need not.
    pub fn seems_consumed(&self) -> bool {
        self.usage == Usage::Use && (Effect::Unlikely..Effect::Likely).contains(&self.effect)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Let(ValueIndex),
    Parameter(ParameterIndex),
    /// A function, a constant, or anything else that is no variable of ours.
    Item,
}

/// A name that a statement takes from around it.
#[derive(Clone)]
pub struct Variable {
    pub name: Identifier,
    pub handling: Handling,
    /// `None` inside a format string.
    pub position: Option<NamePosition>,
    pub meaning: Meaning,
}

impl Variable {
    pub fn new(name: Identifier, handling: Handling, position: Option<NamePosition>) -> Self {
        Self { name, handling, position, meaning: Meaning::Item }
    }
}

#[derive(Clone)]
pub enum Piece {
    Token(TokenTree),
    /// The original group, for its delimiter and span, and what is in it. One without a delimiter is a `move` closure.
    Group(Group, Vec<Piece>),
    Mention(Mention),
    /// The name of a [`Variable`].
    Name(TokenTree, NamePosition),
}

impl Peek for [Piece] {
    fn token(&self, index: usize) -> Option<&TokenTree> {
        match self.get(index)? {
            Piece::Token(token) | Piece::Name(token, _) => Some(token),
            _ => None,
        }
    }
}

/// The attributes among `pieces`, at any depth.
pub fn mentions(pieces: &[Piece]) -> Vec<Mention> {
    let of_piece = |piece: &Piece| match piece {
        Piece::Group(_, inner) => mentions(inner),
        Piece::Mention(mention) => vec![*mention],
        Piece::Token(_) | Piece::Name(..) => Vec::new(),
    };
    pieces.iter().flat_map(of_piece).collect()
}

/// `pieces` as one line, with `spell` for each attribute.
pub fn line(pieces: &[Piece], spell: &dyn Fn(&Mention) -> String) -> String {
    let mut text = Line::default();
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Token(token) | Piece::Name(token, _) => text.token(token, pieces.punct(index + 1)),
            Piece::Group(group, inner) => text.group(group.delimiter(), &line(inner, spell)),
            Piece::Mention(mention) if mention.is_reporter => text.operand(spell(mention).trim_end_matches(".span")),
            Piece::Mention(mention) => text.operand(&spell(mention)),
        }
    }
    text.finish()
}

/// Calls `change` on each attribute among `pieces`, at any depth.
pub fn change_mentions(pieces: &mut [Piece], change: &mut dyn FnMut(&mut Mention)) {
    for piece in pieces {
        match piece {
            Piece::Group(_, inner) => change_mentions(inner, change),
            Piece::Mention(mention) => change(mention),
            Piece::Token(_) | Piece::Name(..) => {}
        }
    }
}

/// Whether `test` holds at some index of `pieces`, or of a group among them.
pub fn anywhere(pieces: &[Piece], test: &dyn Fn(&[Piece], usize) -> bool) -> bool {
    pieces
        .iter()
        .enumerate()
        .any(|(index, piece)| test(pieces, index) || matches!(piece, Piece::Group(_, inner) if anywhere(inner, test)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// In the `number`th action of the body, which stands before the item at `place`.
    Action { number: usize, place: usize },
    /// In `where`.
    Rule,
    /// A rule that nobody wrote: that of `auto`, of a repetition, or of a pattern's binding.
    Supplied,
}

#[derive(Clone)]
pub struct Statement {
    pub pieces: Vec<Piece>,
    pub location: Location,
    pub origin: Origin,
    pub kind: StatementKind,
    /// The attributes that it assigns, or the names that its `let` binds; each once.
    pub defines: Vec<Mention>,
    /// Every other use of an attribute or of a top-level `let`.
    pub reads: Vec<Mention>,
    pub variables: Vec<Variable>,
    /// Those of them that it hides, if it is a `let` with a `#[cfg]`.
    pub hidden_unless_configured: Vec<Variable>,
    pub called_macros: Vec<String>,
    /// The `macro_rules!` of its own block that it needs. What they name counts as named here.
    pub macro_definitions: Vec<StatementIndex>,
    /// Whether it has a `?` or a `return`.
    pub fallible: bool,
    /// Whether it has a `!`, as a macro does, which can hide either.
    pub has_macro: bool,
}

impl Statement {
    pub fn as_let(&self) -> Option<&Let> {
        match &self.kind {
            StatementKind::Let(details) => Some(details),
            _ => None,
        }
    }

    pub fn is_let(&self) -> bool {
        self.as_let().is_some()
    }

    /// Whether the macro places it.
    pub fn is_rule(&self) -> bool {
        !matches!(self.origin, Origin::Action { .. })
    }

    /// The first `X` of an `X.report(error)` in it.
    pub fn reporter(&self) -> Option<&Mention> {
        self.reads.iter().find(|read| read.is_reporter)
    }

    /// Whether it defines nothing and may end the parse.
    pub fn is_check(&self) -> bool {
        let may_fail = self.fallible || self.reporter().is_some();
        self.defines.is_empty() && (may_fail || self.called_macros.iter().any(|name| name.contains("assert")))
    }

    /// Whether it declares something for its whole block, rather than runs.
    pub fn is_item(&self) -> bool {
        !matches!(self.kind, StatementKind::Let(_) | StatementKind::Other)
    }

    /// Whether it is an item of which a second copy would be another thing.
    pub fn is_unique_item(&self) -> bool {
        matches!(&self.kind, StatementKind::Item(item) if !item.can_be_repeated)
    }

    /// Whether it is an item called `name`; `None` if that cannot be told.
    pub fn declares(&self, name: &str) -> Option<bool> {
        match &self.kind {
            StatementKind::Item(item) => Some(item.names.as_ref()?.iter().any(|own| own == name)),
            StatementKind::MacroDefinition(own) => Some(own == name),
            _ => Some(false),
        }
    }

    /// What a name of this `let` means where its `#[cfg]` removes it.
    pub fn hidden_by_condition(&self, name: &Ident) -> Meaning {
        let hidden = self.hidden_unless_configured.iter().find(|variable| variable.name.is_same(&name.into()));
        hidden.map_or(Meaning::Item, |variable| variable.meaning)
    }

    /// The parameters that it names, some perhaps twice.
    pub fn parameters(&self) -> impl Iterator<Item = ParameterIndex> {
        self.variables.iter().filter_map(|variable| match variable.meaning {
            Meaning::Parameter(parameter) => Some(parameter),
            _ => None,
        })
    }

    /// The most that it may do to `value`, if it names it.
    pub fn effect_on(&self, value: ValueIndex) -> Option<Effect> {
        let mentions = self.defines.iter().chain(&self.reads).filter(|mention| mention.value == value);
        mentions.map(|mention| mention.effect).max()
    }

    /// Takes on what the body of a macro that it calls does.
    pub fn absorb(&mut self, definition: &Self) {
        for defined in &definition.defines {
            if !self.defines(defined.value) {
                self.defines.push(*defined);
            }
        }
        self.reads.extend(&definition.reads);
        self.variables.extend(definition.variables.iter().cloned());
        self.fallible |= definition.fallible;
    }

    pub fn defines(&self, value: ValueIndex) -> bool {
        self.defines.iter().any(|mention| mention.value == value)
    }

    /// The attribute that it assigns, if it is `X.a = ...` with no condition around it.
    pub fn assignment(&self) -> Option<Mention> {
        match self.pieces.first()? {
            Piece::Mention(mention) if mention.usage == Usage::Define && self.defines(mention.value) => Some(*mention),
            _ => None,
        }
    }

    /// The statement as one line without its `;`, with `spell` for each attribute.
    pub fn show(&self, spell: &dyn Fn(&Mention) -> String) -> String {
        line(&self.pieces, spell).trim_end_matches(';').to_owned()
    }

    /// The target and the source, if it is `X.a = Y.b` and nothing more.
    pub fn copy(&self) -> Option<(Mention, Mention)> {
        let is_bare = self.pieces.len() == 3 + usize::from(self.pieces.punct(3) == Some(';'));
        let mut source = self.pieces.get(2)?;
        while let Piece::Group(group, inner) = source
            && let ([only], Delimiter::Parenthesis) = (&inner[..], group.delimiter())
        {
            source = only;
        }
        match source {
            Piece::Mention(source) if is_bare => Some((self.assignment()?, *source)),
            _ => None,
        }
    }
}
