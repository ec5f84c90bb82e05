//! Resolves the attributes, `let`s and parameters that the code of one production names.

use super::code::{
    AttributeIndex, Code, Mention, Origin, Owner, ParameterIndex, Piece, Role, Statement, Usage, Value, ValueIndex,
};
use super::declare::Resolver;
use super::locals::{bindings, free_names, let_parts};
use super::mentions::Setting;
use super::model::{AttributeKind, Health};
use super::types::{TypeIndex, spelled_out};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::gathering::{AddAll, Gather};
use crate::support::index::Idx;
use crate::support::tokens::{Peek, name_of, regrouped};
use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};

/// What lies between an occurrence and the production's code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layer {
    Option,
    List,
}

/// The head, or an occurrence as the user wrote it.
#[derive(Clone)]
pub(super) struct Participant {
    pub owner: Owner,
    pub name: String,
    pub written: String,
    pub symbol: Symbol,
    pub location: Location,
    /// Outermost first.
    pub layers: Vec<Layer>,
}

pub(super) struct Scope<'a, 'b> {
    pub resolver: &'a mut Resolver<'b>,
    /// The head, then the body in order.
    pub participants: Vec<Participant>,
    pub code: Code,
    pub health: Health,
    /// Names that the code uses without a dot, which may be variables that hide a label.
    pub bare_names: Vec<String>,
}

impl<'a, 'b> Scope<'a, 'b> {
    pub fn new(resolver: &'a mut Resolver<'b>, participants: Vec<Participant>) -> Self {
        let is_doubtful = participants.iter().any(|participant| resolver.doubtful.contains(&participant.symbol));
        let health = if is_doubtful || !resolver.grammar.header.complete { Health::Unresolved } else { Health::Sound };
        let bare_names = resolver.grammar.header.parameters.iter().map(|parameter| name_of(&parameter.name)).gather();
        let mut scope = Self { resolver, participants, code: Code::default(), health, bare_names };
        for participant in 0..scope.participants.len() {
            let (grammar, symbol) = (&scope.resolver.grammar, scope.participants[participant].symbol);
            for attribute in grammar.inherited(symbol).chain(grammar.synthesized(symbol)).gather::<Vec<_>>() {
                scope.value(participant, attribute);
            }
        }
        scope
    }

    pub fn fail(&mut self, health: Health, error: Diagnostic) {
        self.health = self.health.min(health);
        self.resolver.diagnostics.error(error);
    }

    pub fn value(&mut self, participant: usize, attribute: AttributeIndex) -> ValueIndex {
        let Participant { owner, name, layers, .. } = &self.participants[participant];
        let grammar = &mut self.resolver.grammar;
        self.code.value_of(*owner, attribute).unwrap_or_else(|| {
            let declared = &grammar.attributes[attribute];
            let layers = if declared.kind == AttributeKind::Inherited { &[][..] } else { layers };
            let ty = layers.iter().rfold(declared.ty, |ty, layer| match layer {
                Layer::Option => grammar.types.option_of(ty),
                Layer::List => grammar.types.vec_of(ty),
            });
            self.code.values.push(Value {
                name: format!("{name}.{}", declared.name),
                role: Role::Attribute(*owner, attribute),
                ty: Some(ty),
            })
        })
    }

    pub fn add_statement(&mut self, tokens: &[TokenTree], origin: Origin) {
        if let Some(location) = Location::of(tokens) {
            let pieces = self.pieces(tokens, Setting::Expression);
            self.add_pieces(pieces, location, origin);
        }
    }

    /// Adds `target = source`, which stands at `location`.
    pub fn add_assignment(&mut self, target: ValueIndex, source: Vec<Piece>, location: Location, origin: Origin) {
        let mut equals = Punct::new('=', Spacing::Alone);
        equals.set_span(location.first);
        let target = Piece::Mention(Mention { value: target, location, usage: Usage::Define });
        self.add_pieces([target, Piece::Token(equals.into())].into_iter().chain(source).gather(), location, origin);
    }

    fn add_pieces(&mut self, pieces: Vec<Piece>, location: Location, origin: Origin) {
        let mut statement = Statement {
            pieces: Vec::new(),
            location,
            origin,
            defines: Vec::new(),
            reads: Vec::new(),
            parameters: Vec::new(),
            fallible: false,
            has_macro: false,
        };
        gather(&pieces, &mut statement);
        if pieces.is_word(0, "let") {
            let (pattern, ty, _) = let_parts(&pieces, 0);
            let ty = ty.and_then(|ty| syn::parse2(plain_tokens(ty)).ok());
            for ((name, mutable), ty) in self.typed_bindings(pattern, ty.as_ref()) {
                let location = name.span().into();
                let value =
                    self.code.values.push(Value { name: name_of(&name), role: Role::Let { name, mutable }, ty });
                statement.defines.push(Mention { value, location, usage: Usage::Define });
            }
        }
        statement.pieces = pieces;
        self.code.statements.push(statement);
    }

    fn typed_bindings(&mut self, pattern: &[Piece], ty: Option<&syn::Type>) -> Vec<((Ident, bool), Option<TypeIndex>)> {
        let is_mutable = pattern.is_word(0, "mut");
        match (&pattern[usize::from(is_mutable)..], ty) {
            ([Piece::Token(TokenTree::Ident(name))], _) if name != "_" => {
                let ty = ty.and_then(spelled_out).map(|ty| self.resolver.grammar.types.intern(&ty));
                vec![((name.clone(), is_mutable), ty)]
            }
            ([Piece::Group(_, parts)], Some(syn::Type::Tuple(tuple)))
                if !(0..parts.len()).any(|index| parts.is_operator(index, "..")) =>
            {
                let parts = parts.split(|piece| std::slice::from_ref(piece).punct(0) == Some(','));
                parts.zip(&tuple.elems).flat_map(|(part, ty)| self.typed_bindings(part, Some(ty))).gather()
            }
            _ => bindings(pattern).into_iter().map(|binding| (binding, None)).gather(),
        }
    }

    /// Ties each free name to its `let` or parameter, once every statement is there.
    pub fn resolve_variables(&mut self) {
        let lets: Vec<_> = self
            .code
            .values
            .indices()
            .filter(|&value| self.code.values[value].is_let())
            .map(|value| (value, self.code.definer(value)))
            .gather();
        let parameters = &self.resolver.grammar.header.parameters;
        if lets.is_empty() && parameters.is_empty() {
            return;
        }
        for index in self.code.statements.indices() {
            if self.code.statements[index].is_item() {
                continue;
            }
            let is_rule = self.code.statements[index].origin == Origin::Rule;
            for (name, span) in free_names(&self.code.statements[index].pieces) {
                let mut candidates = lets.iter().filter(|(value, _)| self.code.values[*value].name == name);
                let earlier = candidates.clone().rfind(|(_, definer)| *definer < Some(index));
                let parameter =
                    parameters.iter().position(|parameter| name_of(&parameter.name) == name).map(ParameterIndex::new);
                // Rules have no order of their own, so one may use a `let` that is written after it.
                let later = candidates.find(|(_, definer)| is_rule && parameter.is_none() && *definer > Some(index));
                let statement = &mut self.code.statements[index];
                match earlier.or(later) {
                    Some(&(value, _)) => {
                        statement.reads.push(Mention { value, location: span.into(), usage: Usage::Use })
                    }
                    None => statement.parameters.add_all(parameter),
                }
            }
        }
    }
}

fn gather(pieces: &[Piece], statement: &mut Statement) {
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Group(_, inner) => gather(inner, statement),
            Piece::Mention(mention) if mention.usage != Usage::Define => statement.reads.push(*mention),
            Piece::Mention(mention) if !statement.defines(mention.value) => statement.defines.push(*mention),
            _ if pieces.punct(index) == Some('!') => statement.has_macro = true,
            _ => statement.fallible |= pieces.punct(index) == Some('?') || pieces.is_word(index, "return"),
        }
    }
}

fn plain_tokens(pieces: &[Piece]) -> TokenStream {
    let token = |piece: &Piece| match piece {
        Piece::Token(token) => Some(token.clone()),
        Piece::Group(group, inner) => Some(regrouped(group, plain_tokens(inner))),
        Piece::Mention(_) => None,
    };
    pieces.iter().filter_map(token).gather()
}
