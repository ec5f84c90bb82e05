//! The user's Rust code, with the attributes in it resolved.

use super::types::TypeIndex;
use crate::rust::{Effect, Handling, Identifier, Let, NamePosition, StatementKind, Usage};
use crate::support::diagnostic::Location;
use crate::support::index::{IndexVec, define_index};
use crate::support::render::Line;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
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
    /// Where this attribute goes if it has to part from a cell that it shares; see `scheme/twins.rs`.
    Twin(ValueIndex),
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

#[derive(Clone, Copy)]
pub struct Mention {
    pub value: ValueIndex,
    pub location: Location,
    pub usage: Usage,
    pub effect: Effect,
}

impl Mention {
    pub fn new(value: ValueIndex, location: Location, Handling { usage, effect }: Handling) -> Self {
        Self { value, location, usage, effect }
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
    /// The original group, for its delimiter and span, and what is in it.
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

    /// Whether it defines nothing and may end the parse.
    pub fn is_check(&self) -> bool {
        self.defines.is_empty() && (self.fallible || self.called_macros.iter().any(|name| name.contains("assert")))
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
    pub(super) fn absorb(&mut self, definition: &Self) {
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
        fn line(pieces: &[Piece], spell: &dyn Fn(&Mention) -> String) -> String {
            let mut text = Line::default();
            for (index, piece) in pieces.iter().enumerate() {
                match piece {
                    Piece::Token(token) | Piece::Name(token, _) => text.token(token, pieces.punct(index + 1)),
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

/// The code of one production or token.
#[derive(Clone, Default)]
pub struct Code {
    pub values: IndexVec<ValueIndex, Value>,
    pub statements: IndexVec<StatementIndex, Statement>,
    pub local_types: Vec<LocalType>,
}

/// The type of a `let`, where the stack knows it only as an associated type.
#[derive(Clone)]
pub struct LocalType {
    pub value: ValueIndex,
    pub ty: TypeIndex,
    /// `type Type = ...;`, or several of those with their `#[cfg]`s.
    pub definition: TokenStream,
}

impl Code {
    /// The items of an action, or of `where`.
    pub fn items(&self, origin: Origin) -> impl Iterator<Item = &Statement> + Clone {
        self.statements.iter().filter(move |statement| statement.origin == origin && statement.is_item())
    }

    pub(super) fn move_last_statement_first(&mut self) {
        let mut statements = self.statements.to_vec();
        statements.rotate_right(1);
        statements.iter_mut().flat_map(|statement| &mut statement.macro_definitions).for_each(|index| index.0 += 1);
        self.statements = statements.into_iter().collect();
    }

    pub fn local_type(&self, value: ValueIndex) -> Option<&LocalType> {
        self.local_types.iter().find(|local| local.value == value)
    }

    pub fn twin_of(&self, value: ValueIndex) -> Option<ValueIndex> {
        self.values.indices().find(|&twin| self.twinned(twin) == Some(value))
    }

    /// The copy that `twin` belongs to.
    pub fn twinned(&self, twin: ValueIndex) -> Option<ValueIndex> {
        if let Role::Twin(copy) = self.values[twin].role { Some(copy) } else { None }
    }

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
        let is_in_action = |definer: StatementIndex| !self.statements[definer].is_rule();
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
        statement.reads.iter().filter(|read| !reads_back(read)).copied().collect()
    }
}
