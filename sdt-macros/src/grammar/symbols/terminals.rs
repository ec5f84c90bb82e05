//! Resolves `token`, `skip` and `contextual`.

use super::declare::Resolver;
use crate::grammar::bodies::shape::add_participant;
use crate::grammar::code::scope::Scope;
use crate::grammar::{AttributeKind, Code, Matcher, Origin, Owner, Pattern, Piece, Soundness};
use crate::rust;
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{StringValue, name_of, string_value};
use crate::syntax::{Name, Spelling, TokenDeclaration, TokenDefinition};
use proc_macro2::Group;

impl<'b> Resolver<'b> {
    /// `None` for a `skip`, and if the name is taken.
    pub fn declare_token(&mut self, token: &TokenDeclaration) -> Option<TerminalIndex> {
        let name = token.name.as_ref()?;
        if !self.is_free(name) {
            return None;
        }
        let terminal = self.add_terminal(name.spelling.to_string(), name.span, &token.attributes);
        self.names.insert(name.spelling.clone(), Symbol::Terminal(terminal));
        if token.definition.is_none() {
            self.unsound_symbols.insert(Symbol::Terminal(terminal));
        }
        Some(terminal)
    }

    pub fn define_token(&mut self, terminal: Option<TerminalIndex>, definition: &TokenDefinition) {
        let matcher = self.matcher(terminal, definition);
        let Some(matcher) = self.diagnostics.report(matcher) else { return };
        if let (Matcher::Literal(text), Some(terminal), None, None) =
            (&matcher, terminal, &definition.guard, &definition.extend)
        {
            // After `token Plus = "+";` a body may write either.
            self.names.entry(Spelling::Literal(text.clone())).or_insert(Symbol::Terminal(terminal));
        }
        let guard = definition.guard.as_ref().and_then(|condition| self.guard(terminal, condition));
        match (terminal, &definition.action) {
            (Some(terminal), _) => self.grammar.terminals[terminal].code = self.action(terminal, definition, &matcher),
            (None, Some(action)) => {
                let error = Diagnostic::new(action.span(), "a `skip` has no action");
                self.diagnostics
                    .error(error.help("to run code on this text, make it a `token` and use it in a production"));
            }
            (None, None) => {}
        }
        let (location, extend) = (definition.location, definition.extend.clone());
        self.grammar.patterns.push(Pattern { terminal, matcher, location, contextual: false, extend, guard });
    }

    fn matcher(&self, terminal: Option<TerminalIndex>, definition: &TokenDefinition) -> Result<Matcher, Diagnostic> {
        if self.grammar.settings.input_type.is_some() {
            let unfit = match (terminal, &definition.extend) {
                (None, _) => Diagnostic::new(definition.location, "`skip` does not go with `input`"),
                (_, Some(extension)) => Diagnostic::new(extension.location, "`extend` does not go with `input`"),
                _ => return Ok(Matcher::Rust(rust::without_fragments(&definition.pattern).into_iter().collect())),
            };
            return Err(unfit.help("the parser never sees the text; do this in your lexer"));
        }
        match (string_value(&definition.pattern[0]), definition.pattern.len()) {
            (Some(StringValue { text, is_raw: true }), 1) => Ok(Matcher::Regex(text)),
            (Some(StringValue { text, is_raw: false }), 1) => Ok(Matcher::Literal(text)),
            _ => Err(Diagnostic::new(
                definition.location,
                "expected one string: a literal, or a raw string for a regular expression",
            )
            .help("to match the tokens of your own lexer, declare their type with `input Token;`")),
        }
    }

    fn token_scope<'a>(&'a mut self, terminal: Option<TerminalIndex>, location: Location) -> Scope<'a, 'b> {
        // A `skip` has no name to mention, and neither has the end of input.
        let symbol = Symbol::Terminal(terminal.unwrap_or(TerminalIndex::END));
        let (name, mut participants) = (self.grammar.name(symbol).to_owned(), Vec::new());
        add_participant(&mut participants, symbol, name.clone(), name, location);
        Scope::new(self, participants)
    }

    fn guard(&mut self, terminal: Option<TerminalIndex>, condition: &Group) -> Option<Code> {
        let mut scope = self.token_scope(terminal, condition.span().into());
        scope.note_bare_names(&[condition.clone().into()]);
        scope.add_statement(&rust::expression(&[condition.clone().into()]), Origin::Rule);
        scope.resolve_variables();
        let statement = scope.code.statements.first()?;
        let mentions = statement.reads.iter().filter(|read| {
            scope.resolver.grammar.kind_of(&scope.code, read.value) == Some((Owner::Head, AttributeKind::Synthesized))
        });
        if let Some(&mention) = mentions.chain(&statement.defines).next() {
            let error = Diagnostic::new(
                mention.location,
                format!("a guard cannot use `{}` this way", scope.code.values[mention.value].name),
            )
            .note("the guard runs first; attributes are computed when the token is shifted")
            .help("test the token's `text`, or with `input` a binding of its pattern");
            scope.fail(Soundness::Unresolved, error);
        }
        (scope.soundness == Soundness::Sound).then_some(scope.code)
    }

    fn action(&mut self, terminal: TerminalIndex, definition: &TokenDefinition, matcher: &Matcher) -> Code {
        let location = self.grammar.terminals[terminal].span.into();
        let mut scope = self.token_scope(Some(terminal), location);
        scope.add_code(&Vec::from_iter(definition.action.as_ref().map(|block| (0, block))), None);
        if let Matcher::Rust(_) = matcher {
            for rust::Binding { name: binding, .. } in rust::pattern_bindings(&definition.pattern) {
                let grammar = &scope.resolver.grammar;
                let attribute = grammar
                    .synthesized(Symbol::Terminal(terminal))
                    .find(|&attribute| grammar.attributes[attribute].name == name_of(&binding));
                if let Some(value) = attribute
                    .map(|attribute| scope.value(0, attribute))
                    .filter(|&value| scope.code.definer(value).is_none())
                {
                    // Read by the action, the attribute must be there before it; otherwise the
                    // action may want the binding first.
                    let is_read = scope.code.reads().any(|read| read.value == value);
                    scope.supply(value, vec![Piece::Token(binding.clone().into())], binding.span().into());
                    if is_read {
                        scope.code.move_last_statement_first();
                    }
                }
            }
        }
        scope.complete(location);
        if scope.soundness == Soundness::Sound { scope.code } else { Code::default() }
    }

    pub fn mark_contextual(&mut self, name: &Name) {
        let spelling = &name.spelling;
        match self.names.get(spelling) {
            Some(&Symbol::Terminal(terminal)) => {
                self.grammar
                    .patterns
                    .iter_mut()
                    .filter(|pattern| pattern.terminal == Some(terminal))
                    .for_each(|pattern| pattern.contextual = true);
            }
            // It may be in a body that could not be read.
            None if !self.grammar.is_sound => {}
            _ => {
                let error = Diagnostic::new(name.span, format!("`{spelling}` is not a token of this grammar"));
                self.report_unknown(
                    name,
                    error.help("`contextual` takes declared tokens, and literals that a production uses"),
                );
            }
        }
    }
}
