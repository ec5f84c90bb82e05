//! `token`, `skip` and `fragment`.

use super::ast::{Extension, FragmentDeclaration, TokenDeclaration, TokenDefinition};
use super::cursor::{Cursor, Parsed};
use crate::rust::{expression_length, is_pattern, without_fragments};
use crate::support::cfg::ModeIndex;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{Peek, quoted_value};
use proc_macro2::{Delimiter, Span, TokenTree};

impl Cursor<'_> {
    /// A token whose definition cannot be read is declared all the same.
    pub fn token_declaration(
        &mut self,
        named: bool,
        mode: ModeIndex,
        title: Option<String>,
        allows_unused: bool,
        tokens: &mut Vec<TokenDeclaration>,
    ) -> Parsed<()> {
        let name = if named { Some(self.name("the token's name")?) } else { None };
        let mut token = TokenDeclaration { name, title, mode, attributes: Vec::new(), definition: None, allows_unused };
        let outcome = self.token_definition(&mut token);
        tokens.push(token);
        outcome
    }

    fn token_definition(&mut self, token: &mut TokenDeclaration) -> Parsed<()> {
        if let Some(name) = &token.name {
            if let Some(list) = self.eat_group(Delimiter::Parenthesis) {
                self.attributes(&list, true, &mut token.attributes)?;
            }
            if !self.eat_operator("=") {
                return Err(self.expected("`=`").help(format!("write `token {} = r\"pattern\";`", name.spelling)));
            }
        }
        let label = match self.token(0) {
            Some(TokenTree::Ident(label))
                if token.name.is_none()
                    && matches!(self.token(1), Some(TokenTree::Punct(sign)) if sign.as_char() == '=') =>
            {
                Some(label.clone())
            }
            _ => None,
        };
        self.advance(if label.is_some() { 2 } else { 0 });
        let start = self.span();
        let pattern = self.token_pattern();
        if pattern.is_empty() {
            return Err(self.expected("a pattern"));
        }
        let location = self.since(start);
        let (mut joins, mut extend) = (self.joins(), None);
        if self.eat_word("extend") {
            let path = self.extension();
            let location = Location::of(&path).ok_or_else(|| self.expected("the name of a function"))?;
            extend = Some(Extension { function: without_fragments(&path).into_iter().collect(), location });
        }
        let mut guard = None;
        joins = joins.or_else(|| self.joins());
        if self.eat_word("if") {
            guard = Some(self.eat_group(Delimiter::Brace).ok_or_else(|| self.expected("a condition in braces"))?);
        }
        joins = joins.or_else(|| self.joins());
        let action = self.eat_group(Delimiter::Brace);
        joins = joins.or_else(|| self.joins());
        if let Some(span) = joins.take_if(|_| token.name.is_some()) {
            let error = Diagnostic::new(span, "only a `skip` can join lines");
            self.diagnostics.error(error.help("remove `joins`; a line break inside a token never counts"));
        }
        self.finish_declaration()
            .map_err(|error| error.note("the order is the pattern, `extend`, `if`, then the action"))?;
        token.definition = Some(TokenDefinition { label, pattern, location, joins, extend, guard, action });
        Ok(())
    }

    /// One whose pattern cannot be read is declared all the same.
    pub fn fragment(&mut self, allows_unused: bool, fragments: &mut Vec<FragmentDeclaration>) -> Parsed<()> {
        let form = "write `fragment Digit = r\"[0-9]\";`, and `{Digit}` in a pattern";
        let name = self.eat_ident().ok_or_else(|| self.expected("the fragment's name").help(form))?;
        let has_sign = self.eat_operator("=");
        let pattern = if has_sign { self.token_pattern() } else { Vec::new() };
        let is_missing = pattern.is_empty();
        fragments.push(FragmentDeclaration { name, pattern, allows_unused });
        if is_missing {
            return Err(self.expected(if has_sign { "a pattern" } else { "`=`" }).help(form));
        } else if !self.is_at_declaration_end() {
            return Err(self.expected("`;`").help("a fragment is only a pattern; give code to the token that uses it"));
        }
        Ok(())
    }

    fn joins(&mut self) -> Option<Span> {
        self.eat_word("joins").then(|| self.previous_span())
    }

    /// The braces of `Tok::Num { value }` belong to the pattern, and those of `Tok::Plus { f() }` do not.
    fn token_pattern(&mut self) -> Vec<TokenTree> {
        let mut pattern: Vec<TokenTree> = Vec::new();
        while let Some(token) = self.token(0).filter(|_| !self.is_at_declaration_end()) {
            pattern.push(token.clone());
            let is_action = self.group(0, Delimiter::Brace).is_some() && !is_pattern(&without_fragments(&pattern));
            let joins = self.is_word(0, "joins") && pattern.len() == 2 && quoted_value(&pattern[0]).is_some();
            if is_action || joins || self.is_any_word(0, &["extend", "if"]) {
                pattern.pop();
                break;
            }
            self.advance(1);
        }
        pattern
    }

    /// The expression after `extend`.
    fn extension(&mut self) -> Vec<TokenTree> {
        let is_end = |cursor: &Self| {
            cursor.is_at_declaration_end() || cursor.is_word(0, "if") || cursor.group(0, Delimiter::Brace).is_some()
        };
        let rest = self.rest_of_declaration();
        match expression_length(rest).filter(|_| !is_end(self)) {
            Some(length) => {
                let expression = rest[..length].to_vec();
                self.advance(length);
                expression
            }
            None => self.take_until(is_end),
        }
    }
}
