//! Adds conditions and counts to a body.
//!
//! A count inside a group moves into the helper that the group becomes, since it is computed for each element there:
//!
//! ```text
//! A -> K (N X[N.n + K.k])*      A -> K List?   List -> List? N X[N.n + List.k]      where List.k = K.k
//! ```

use super::lists::Helpers;
use super::shape::Shape;
use crate::grammar::code::scope::{Participant, Scope, add_participant};
use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{
    AttributeIndex, AttributeKind, Mention, Nonterminal, NonterminalKind, Origin, Owner, Piece, Role, Soundness,
    Statement, Value, ValueIndex, anywhere, change_mentions,
};
use crate::rust::{self, Effect, Handling, Usage};
use crate::support::cfg::{NonterminalIndex, Symbol, TestKind};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::index::Idx;
use crate::support::render::Line;
use crate::support::tokens::{Peek, name_of, trees};
use crate::syntax::TestExpression;
use proc_macro2::TokenTree;
use std::ops::Range;
use syn::parse_quote;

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

impl Resolver<'_> {
    /// Adds the next participant, which stands for a test.
    pub(super) fn test(
        &mut self,
        kind: TestKind,
        expression: Option<&TestExpression>,
        location: Location,
        participants: &mut Vec<Participant>,
    ) -> Shape {
        let symbol = self.test_symbol(kind, location);
        let name = self.grammar.name(symbol).to_owned();
        let written = match expression.map(|it| one_line(&[it.code.clone().into()])) {
            Some(code) if kind == TestKind::Condition => format!("if {code}"),
            code => code.unwrap_or(name.clone()),
        };
        add_participant(participants, symbol, name, written, location);
        participants.last_mut().into_iter().for_each(|participant| participant.test = expression.cloned());
        Shape::Symbol(symbol)
    }

    pub(super) fn test_symbol(&mut self, kind: TestKind, location: Location) -> Symbol {
        if let Some(&known) = self.test_symbols.get(&kind) {
            return known;
        }
        let (name, ty) = match kind {
            TestKind::Condition => ("if", Some(parse_quote!(bool))),
            TestKind::Count => ("[count]", Some(parse_quote!(usize))),
            TestKind::NextElement => ("[next]", None),
            TestKind::EndOfList => ("[end]", None),
        };
        let ty = ty.map(|ty| self.grammar.types.intern(&ty));
        let attributes = Vec::from_iter(ty.map(|ty| self.add_attribute("answer", AttributeKind::Answer, ty)));
        let (name, span, kind_of_symbol) = (name.into(), location.first, NonterminalKind::Test(kind));
        let head = self.grammar.nonterminals.push(Nonterminal {
            name,
            span,
            attributes,
            kind: kind_of_symbol,
            is_inline: false,
        });
        let scope = self.scope(self.unnamed_participants(head, &[], location), &[]);
        let production = scope.finish(head, &[], location, &mut Helpers::new());
        self.grammar.productions.push(production);
        *self.test_symbols.entry(kind).or_insert(Symbol::Nonterminal(head))
    }

    /// Other tools write an option as `[X]`.
    pub(super) fn check_count(&mut self, expression: &TestExpression, participants: &[Participant]) -> Option<()> {
        let [TokenTree::Ident(word)] = &trees(&expression.code)[..] else { return Some(()) };
        let name = name_of(word);
        let is_parameter = self.grammar.header.parameters.iter().any(|it| name_of(&it.name) == name);
        // A `let` or a constant may have the name of a symbol, but hardly one in mixed case.
        let is_mixed_case = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let Some(symbol) = self.lookup(&name).filter(|_| is_mixed_case && !is_parameter) else { return Some(()) };
        let mut error = Diagnostic::new(word.span(), format!("a count is a number, and `{name}` is a symbol"));
        if participants.iter().any(|participant| participant.name == name) {
            let attribute = self.grammar.synthesized(symbol).next().map(|it| &self.grammar.attributes[it].name);
            error = error.help(format!("name an attribute, as in `[{name}.{}]`", attribute.map_or("n", |it| it)));
        }
        self.diagnostics.error(error.help(format!("an option is written `{name}?`")));
        self.grammar.is_sound = false;
        None
    }
}

fn one_line(tokens: &[TokenTree]) -> String {
    let mut line = Line::default();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => line.group(group.delimiter(), &one_line(&trees(group))),
            _ => line.token(token, tokens.punct(index + 1)),
        }
    }
    line.finish()
}

impl Scope<'_, '_> {
    /// Adds `answer = expression` for a participant that stands for a test.
    pub(super) fn add_test(&mut self, participant: usize, origin: Origin) {
        let Participant { symbol, test: Some(TestExpression { code, .. }), .. } =
            self.participants[participant].clone()
        else {
            return;
        };
        let answer = self.value(participant, self.resolver.grammar.attributes_of(symbol)[0]);
        let kind = self.resolver.grammar.test_kind(symbol).unwrap_or(TestKind::Condition);
        let expression =
            if kind == TestKind::Count { rust::expression(&trees(&code)) } else { rust::block_value(&code) };
        self.add_definition(&[answer], &expression, code.span_open().into(), origin);
        let defined = self.code.statements.last().and_then(|statement| statement.defines.get(1));
        if let Some(defined) = defined {
            let (noun, name) = (kind.noun(), &self.code.values[defined.value].name);
            let error = Diagnostic::new(defined.location, format!("a {noun} cannot define `{name}`"));
            self.fail(Soundness::Unresolved, error.help(format!("do that in an action after the {noun}")));
        }
    }

    /// Runs once the variables are resolved. A test has shared access only, so rustc refuses any change, and the later
    /// stages need not reckon with one.
    pub(super) fn finish_tests(&mut self) {
        for index in self.code.statements.indices() {
            let (grammar, statement) = (&self.resolver.grammar, &self.code.statements[index]);
            let Some(occurrence) = grammar.answered(&self.code, statement) else { continue };
            let is_count =
                grammar.test_kind(self.participants[occurrence.0 as usize + 1].symbol) == Some(TestKind::Count);
            if let Some(error) = lookahead_error(statement, is_count, grammar.settings.input_type.is_some()) {
                self.fail(Soundness::Unresolved, error);
            }
            let statement = &mut self.code.statements[index];
            let reads = |usage: Usage| usage != Usage::Define;
            change_mentions(&mut statement.pieces, &mut |it| {
                it.effect = if reads(it.usage) { Effect::None } else { it.effect }
            });
            statement.reads.iter_mut().for_each(|read| read.effect = Effect::None);
            statement.variables.iter_mut().for_each(|variable| variable.handling.effect = Effect::None);
        }
    }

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

fn lookahead_error(statement: &Statement, is_count: bool, has_own_lexer: bool) -> Option<Diagnostic> {
    let span = statement.lookahead()?.name.span;
    let reads_text = |pieces: &[Piece], index: usize| {
        pieces.is_word(index, "lookahead") && pieces.is_any_word(index + 2, &["text", "rest", "gap"])
    };
    if is_count {
        let error = Diagnostic::new(span, "a count cannot read `lookahead`");
        let note = "it is computed before the next token is read";
        Some(error.note(note).help("put the token that tells the count before the list, and read that"))
    } else if has_own_lexer && anywhere(&statement.pieces, &reads_text) {
        let error = Diagnostic::new(span, "with your own lexer, `lookahead` has only a `span`");
        Some(error.help("pass the text as a parameter, and slice it by `lookahead.span`"))
    } else {
        None
    }
}
