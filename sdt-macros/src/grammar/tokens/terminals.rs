//! Resolves `token`, `skip` and `contextual`.

use super::hooks::Subject;
use crate::grammar::bodies::production::BodyCode;
use crate::grammar::code::scope::{Scope, add_participant};
use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{Code, Matcher, Pattern, Piece};
use crate::rust;
use crate::support::cfg::{ModeIndex, Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::name_of;
use crate::syntax::{LiteralText, Name, Spelling, TokenDeclaration, TokenDefinition};

impl<'b> Resolver<'b> {
    /// `None` for a `skip`, and if the name is taken.
    pub fn declare_token(&mut self, token: &TokenDeclaration) -> Option<TerminalIndex> {
        let name = token.name.as_ref()?;
        if !self.is_free(name) {
            return None;
        }
        let terminal = self.add_terminal(name.spelling.to_string(), name.span, &token.attributes);
        self.names.insert(name.spelling.clone(), Symbol::Terminal(terminal));
        self.grammar.titles.extend(token.title.clone().map(|title| (Symbol::Terminal(terminal), title)));
        if token.definition.is_none() {
            self.unsound_symbols.insert(Symbol::Terminal(terminal));
        }
        Some(terminal)
    }

    pub fn define_token(
        &mut self,
        terminal: Option<TerminalIndex>,
        token: &TokenDeclaration,
        definition: &TokenDefinition,
    ) {
        let matcher = self.matcher(terminal, definition);
        let matcher = match self.diagnostics.report(matcher) {
            Some(Matcher::Regex(regex)) => {
                self.with_fragments(regex, definition.location, token.allows_unused).map(Matcher::Regex)
            }
            other => other,
        };
        let Some(matcher) = matcher else { return };
        if let (Matcher::Literal(text), Some(terminal), None, None, ModeIndex::MAIN) =
            (&matcher, terminal, &definition.guard, &definition.extend, token.mode)
        {
            // After `token Plus = "+";` a body may write either.
            let text = LiteralText { bytes: text.clone(), ignores_case: self.grammar.settings.ignore_case.is_some() };
            self.names.entry(Spelling::Literal(text)).or_insert(Symbol::Terminal(terminal));
        }
        let subject = Subject { terminal, label: definition.label.as_ref() };
        let guard = definition.guard.as_ref().and_then(|condition| self.guard(subject, condition));
        let extend_code = definition.extend.as_ref().and_then(|extension| self.extension(extension));
        let mut skip_action = None;
        match (terminal, &definition.action) {
            (Some(terminal), _) => self.grammar.terminals[terminal].code = self.action(terminal, definition, &matcher),
            (None, Some(action)) => skip_action = self.skip_action(subject, action),
            (None, None) => {}
        }
        self.grammar.patterns.push(Pattern {
            label: definition.label.as_ref().map(name_of),
            mode: token.mode,
            joins: definition.joins,
            allows_warnings: token.allows_unused,
            extend: definition.extend.clone(),
            guard,
            extend_code,
            skip_action,
            ..Pattern::plain(terminal, matcher, definition.location)
        });
    }

    fn matcher(
        &mut self,
        terminal: Option<TerminalIndex>,
        definition: &TokenDefinition,
    ) -> Result<Matcher, Diagnostic> {
        if self.grammar.settings.input_type.is_some() {
            let unfit = match (terminal, &definition.extend) {
                (None, _) => Diagnostic::new(definition.location, "`skip` does not go with `input`"),
                (_, Some(extension)) => Diagnostic::new(extension.location, "`extend` does not go with `input`"),
                _ => return Ok(Matcher::Rust(rust::without_fragments(&definition.pattern).into_iter().collect())),
            };
            return Err(unfit.help("the parser never sees the text; do this in your lexer"));
        }
        self.text_matcher(&definition.pattern, definition.location)
    }

    pub(super) fn token_scope<'a>(&'a mut self, subject: Subject<'_>, location: Location) -> Scope<'a, 'b> {
        let ((symbol, name), mut participants) = (self.participant(subject), Vec::new());
        add_participant(&mut participants, symbol, name.clone(), name, location);
        Scope::new(self, participants)
    }

    fn action(&mut self, terminal: TerminalIndex, definition: &TokenDefinition, matcher: &Matcher) -> Code {
        let location = self.grammar.terminals[terminal].span.into();
        let mut scope = self.token_scope(Subject { terminal: Some(terminal), label: None }, location);
        scope.add_code(&Vec::from_iter(definition.action.as_ref().map(|block| (0, BodyCode::Action(block)))), None);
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
        scope.sound_code().unwrap_or_default()
    }

    pub fn mark_contextual(&mut self, name: &Name) {
        let spelling = &name.spelling;
        match self.names.get(spelling).copied() {
            Some(Symbol::Terminal(terminal)) => {
                if self.mark_contextual_line(name, terminal) {
                    return;
                }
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
