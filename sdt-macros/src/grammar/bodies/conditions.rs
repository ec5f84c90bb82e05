//! Adds conditions and counts to a body.

use super::lists::Helpers;
use super::shape::Shape;
use crate::grammar::code::scope::{Participant, Scope, add_participant};
use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{
    AttributeKind, Meaning, Nonterminal, NonterminalKind, Origin, Piece, Soundness, Statement, anywhere,
    change_mentions,
};
use crate::rust::{self, Effect, Usage};
use crate::support::cfg::{Symbol, TestKind};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::render::one_line;
use crate::support::tokens::{Peek, name_of, trees};
use crate::syntax::TestExpression;
use proc_macro2::TokenTree;
use syn::parse_quote;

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
        if let Some(reporter) = self.code.statements.last().and_then(Statement::reporter) {
            let error = Diagnostic::new(reporter.location, format!("a {} cannot report", kind.noun()));
            let error = error.note("it may be asked more than once").help("report in an action after it");
            return self.fail(Soundness::Unresolved, error);
        }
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
            let Some(kind) = grammar.test_kind(self.participants[occurrence.0 as usize + 1].symbol) else { continue };
            if let Some(error) = lookahead_error(statement, kind, grammar.settings.input_type.is_some()) {
                self.fail(Soundness::Unresolved, error);
            }
            // Where the spelling shows a change, rustc's help would be to add a `mut`.
            let statement = &self.code.statements[index];
            let is_parameter = |meaning| matches!(meaning, Meaning::Parameter(_));
            let parameters = statement
                .variables
                .iter()
                .filter(|it| is_parameter(it.meaning) && it.handling.effect == Effect::Certain);
            let values = statement.reads.iter().filter(|read| read.effect == Effect::Certain);
            let values = values.map(|read| (read.location, self.code.values[read.value].name.clone()));
            if let Some((location, name)) =
                parameters.map(|it| (it.name.span.into(), it.name.text.clone())).chain(values).next()
            {
                let noun = kind.noun();
                let error = Diagnostic::new(location, format!("a {noun} cannot change `{name}`"));
                self.fail(Soundness::Unresolved, error.help(format!("do that in an action after the {noun}")));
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
}

fn lookahead_error(statement: &Statement, kind: TestKind, has_own_lexer: bool) -> Option<Diagnostic> {
    let span = statement.lookahead()?.name.span;
    let reads_text = |pieces: &[Piece], index: usize| {
        pieces.is_word(index, "lookahead") && pieces.is_any_word(index + 2, &["text", "rest", "gap"])
    };
    if kind == TestKind::Count {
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
