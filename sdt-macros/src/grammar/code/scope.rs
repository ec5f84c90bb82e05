//! The code of one production, while its statements are being added.

use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{
    AttributeIndex, AttributeKind, Code, Grammar, Mention, OccurrenceIndex, Origin, Owner, Piece, Role, Soundness,
    Statement, TypeIndex, Types, Value, ValueIndex, Variable,
};
use crate::rust::{self, Effect, Handling, StatementKind, Usage};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::index::Idx;
use crate::support::tokens::{Peek, name_of};
use crate::syntax::{Evaluator, TestExpression};
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream};

/// What lies between an occurrence and the production's code.
#[derive(Clone, Copy, PartialEq)]
pub enum Layer {
    Option,
    List,
}

impl Layer {
    /// What `ty` is seen as from outside `layers`, the outermost of which is first.
    pub fn wrap(layers: &[Self], ty: TypeIndex, types: &mut Types) -> TypeIndex {
        layers.iter().rfold(ty, |ty, layer| match layer {
            Self::Option => types.option_of(ty),
            Self::List => types.vec_of(ty),
        })
    }
}

/// The head, or an occurrence as the user wrote it.
#[derive(Clone)]
pub struct Participant {
    pub owner: Owner,
    pub name: String,
    pub written: String,
    pub symbol: Symbol,
    pub location: Location,
    /// Outermost first.
    pub layers: Vec<Layer>,
    /// The parameter of its rule that it was written as. It then has a `value`.
    pub parameter: Option<String>,
    /// The code of a condition or a count.
    pub test: Option<TestExpression>,
}

impl Participant {
    pub fn attribute(&self, grammar: &Grammar, name: &str) -> Option<AttributeIndex> {
        match grammar.value_attributes(self.symbol)[..] {
            [value] if self.parameter.is_some() && name == "value" => Some(value),
            _ => grammar.attribute_named(self.symbol, name),
        }
    }
}

/// Adds the next occurrence of a body. Its layers are filled in once the shape is known.
pub fn add_participant(
    participants: &mut Vec<Participant>,
    symbol: Symbol,
    name: String,
    written: String,
    location: Location,
) {
    let owner = participants.len().checked_sub(1).map_or(Owner::Head, |index| Owner::Body(OccurrenceIndex::new(index)));
    participants.push(Participant {
        owner,
        name,
        written,
        symbol,
        location,
        layers: Vec::new(),
        parameter: None,
        test: None,
    });
}

pub struct Scope<'a, 'b> {
    pub resolver: &'a mut Resolver<'b>,
    /// The head, then the body in order.
    pub participants: Vec<Participant>,
    pub code: Code,
    pub soundness: Soundness,
    /// Names that the code uses without a dot, which may be variables that hide a label.
    pub bare_names: Vec<String>,
    /// Those of them that are not plainly types.
    pub value_names: Vec<String>,
    /// What messages call this code, if it runs while a token is read.
    pub hook: Option<&'static str>,
    /// Whether the statement being read is a rule, which may use a `let` that is written after it.
    pub(super) is_in_rule: bool,
}

impl<'a, 'b> Scope<'a, 'b> {
    pub fn new(resolver: &'a mut Resolver<'b>, participants: Vec<Participant>) -> Self {
        let is_doubtful = participants.iter().any(|participant| resolver.unsound_symbols.contains(&participant.symbol));
        let soundness =
            if is_doubtful || !resolver.grammar.header.is_sound { Soundness::Unresolved } else { Soundness::Sound };
        let bare_names: Vec<String> =
            resolver.grammar.header.parameters.iter().map(|parameter| name_of(&parameter.name)).collect();
        let mut scope = Self {
            resolver,
            participants,
            code: Code::default(),
            soundness,
            value_names: bare_names.clone(),
            bare_names,
            hook: None,
            is_in_rule: false,
        };
        for participant in 0..scope.participants.len() {
            let (grammar, symbol) = (&scope.resolver.grammar, scope.participants[participant].symbol);
            for attribute in grammar.inherited(symbol).chain(grammar.synthesized(symbol)).collect::<Vec<_>>() {
                scope.value(participant, attribute);
            }
        }
        scope
    }

    pub fn fail(&mut self, soundness: Soundness, error: Diagnostic) {
        self.soundness = self.soundness.min(soundness);
        self.resolver.diagnostics.error(error);
    }

    /// The code of a token or of the lexer. If it has a mistake, it is only kept for editors.
    pub fn sound_code(self) -> Option<Code> {
        if self.soundness == Soundness::Sound {
            return Some(self.code);
        }
        self.resolver.grammar.unsound_codes.push(self.code);
        None
    }

    pub fn value(&mut self, participant: usize, attribute: AttributeIndex) -> ValueIndex {
        let (Participant { owner, name, layers, parameter, .. }, grammar) =
            (&self.participants[participant], &mut self.resolver.grammar);
        // Under one name in all instances, a mistake reads the same in each, and rustc shows it once.
        let is_value =
            parameter.is_some() && self.participants[participant].attribute(grammar, "value") == Some(attribute);
        self.code.value_of(*owner, attribute).unwrap_or_else(|| {
            let declared = &grammar.attributes[attribute];
            let layers = if matches!(declared.kind, AttributeKind::Inherited | AttributeKind::Answer) {
                &[][..]
            } else {
                layers
            };
            let ty = Layer::wrap(layers, declared.ty, &mut grammar.types);
            self.code.values.push(Value {
                name: format!("{name}.{}", if is_value { "value" } else { &declared.name }),
                role: Role::Attribute(*owner, attribute),
                ty: Some(ty),
            })
        })
    }

    pub fn add_statement(&mut self, written: &rust::ParsedStatement, origin: Origin) {
        if let Some(location) = Location::of(&written.tokens) {
            let statement = self.statement(written, location, origin);
            self.add(statement);
        }
    }

    /// Adds `target = expression` or `(targets) = expression`, which stands at `location`.
    pub fn add_definition(
        &mut self,
        targets: &[ValueIndex],
        expression: &rust::ParsedStatement,
        location: Location,
        origin: Origin,
    ) {
        let mut statement = self.statement(expression, location, origin);
        statement.pieces.splice(..0, assignee(targets, location));
        self.add(statement);
    }

    /// Adds the rule `target = source`, which nobody wrote.
    pub fn supply(&mut self, target: ValueIndex, source: Vec<Piece>, location: Location) {
        let pieces = assignee(&[target], location).into_iter().chain(source).collect();
        self.add(unanalysed(pieces, location, Origin::Supplied));
    }

    fn statement(&mut self, written: &rust::ParsedStatement, location: Location, origin: Origin) -> Statement {
        let captures = written.captures.iter().map(|name| Variable::new(name.clone(), Handling::BORROW, None));
        let mut variables = captures.collect();
        self.is_in_rule = origin == Origin::Rule;
        let pieces = self.pieces(&written.tokens, &mut written.words.iter(), &mut variables);
        Statement {
            kind: written.kind.clone(),
            variables,
            called_macros: written.macros.clone(),
            ..unanalysed(pieces, location, origin)
        }
    }

    pub fn add(&mut self, mut statement: Statement) {
        let pieces = std::mem::take(&mut statement.pieces);
        note_mentions(&pieces, &mut statement);
        statement.pieces = pieces;
        let bindings = statement.as_let().map(|details| details.bindings.clone()).unwrap_or_default();
        for rust::Binding { name, is_mutable, .. } in bindings {
            let (location, text) = (name.span().into(), name_of(&name));
            let role = Role::Let { name, mutable: is_mutable };
            let value = self.code.values.push(Value { name: text, role, ty: None });
            statement.defines.push(Mention::new(value, location, Handling::DEFINE));
        }
        self.code.statements.push(statement);
    }

    /// Gives a private copy to each copy and to what may be only lent, if code may change any
    /// attribute. Few of them will be needed.
    pub fn add_private_copies(&mut self) {
        let is_attribute = |mention: &Mention| self.code.values[mention.value].attribute().is_some();
        if !self.code.reads().any(|read| read.effect > Effect::None && is_attribute(read)) {
            return;
        }
        let mut sharers: Vec<ValueIndex> =
            self.code.statements.iter().filter_map(Statement::copy).map(|(target, _)| target.value).collect();
        for read in self.code.reads().filter(|read| read.effect >= Effect::Standard) {
            let may_be_lent = match self.resolver.grammar.kind_of(&self.code, read.value) {
                Some((Owner::Head, AttributeKind::Inherited)) => true,
                // Under `graph`, each of several readers only borrows a value.
                Some((Owner::Body(_), AttributeKind::Inherited | AttributeKind::Synthesized)) => {
                    self.resolver.grammar.settings.evaluator == Evaluator::Graph
                }
                _ => false,
            };
            if may_be_lent && !sharers.contains(&read.value) {
                sharers.push(read.value);
            }
        }
        for sharer in sharers {
            let Value { name, ty, .. } = &self.code.values[sharer];
            let ty = ty.map(|ty| self.resolver.grammar.types.option_of(ty));
            self.code.values.push(Value { name: format!("{name}.copy"), role: Role::PrivateCopy(sharer), ty });
        }
    }
}

/// `target =`, or `(targets) =`.
fn assignee(targets: &[ValueIndex], location: Location) -> [Piece; 2] {
    let punct = |character| {
        let mut punct = Punct::new(character, Spacing::Alone);
        punct.set_span(location.first);
        Piece::Token(punct.into())
    };
    let defined = |&target: &ValueIndex| Piece::Mention(Mention::new(target, location, Handling::DEFINE));
    if let [target] = targets {
        return [defined(target), punct('=')];
    }
    let mut parentheses = Group::new(Delimiter::Parenthesis, TokenStream::new());
    parentheses.set_span(location.first);
    let parts = targets.iter().flat_map(|target| [punct(','), defined(target)]).skip(1);
    [Piece::Group(parentheses, parts.collect()), punct('=')]
}

fn unanalysed(pieces: Vec<Piece>, location: Location, origin: Origin) -> Statement {
    Statement {
        pieces,
        location,
        origin,
        kind: StatementKind::Other,
        defines: Vec::new(),
        reads: Vec::new(),
        variables: Vec::new(),
        hidden_unless_configured: Vec::new(),
        called_macros: Vec::new(),
        macro_definitions: Vec::new(),
        fallible: false,
        has_macro: false,
    }
}

fn note_mentions(pieces: &[Piece], statement: &mut Statement) {
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Group(_, inner) => note_mentions(inner, statement),
            Piece::Mention(mention) if mention.usage != Usage::Define => statement.reads.push(*mention),
            Piece::Mention(mention) if !statement.defines(mention.value) => statement.defines.push(*mention),
            _ if pieces.punct(index) == Some('!') => statement.has_macro = true,
            _ => statement.fallible |= pieces.punct(index) == Some('?') || pieces.is_word(index, "return"),
        }
    }
}
