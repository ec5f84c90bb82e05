//! `token` and `skip`.

use super::ast::{Token, TokenDefinition};
use super::cursor::{Cursor, Parsed};
use super::statements::block;
use crate::support::diagnostic::Location;
use crate::support::gathering::{AddAll, Gather};
use crate::support::tokens::{Peek, trees};
use proc_macro2::{Delimiter, Group};

impl Cursor<'_> {
    /// A token whose definition cannot be read is declared all the same.
    pub fn token_declaration(&mut self, named: bool, allows_unused: bool, tokens: &mut Vec<Token>) -> Parsed<()> {
        let name = if named { Some(self.name("the token's name")?) } else { None };
        let mut token = Token { name, attributes: Vec::new(), definition: None, allows_unused };
        let outcome = self.token_definition(&mut token);
        tokens.push(token);
        outcome
    }

    fn token_definition(&mut self, token: &mut Token) -> Parsed<()> {
        if let Some(name) = &token.name {
            if let Some(list) = self.eat_group(Delimiter::Parenthesis) {
                self.attributes(&list, true, &mut token.attributes)?;
            }
            if !self.eat_operator("=") {
                return Err(self.expected("`=`").help(format!("write `token {} = r\"pattern\";`", name.spelling)));
            }
        }
        let start = self.span();
        let mut pattern = Vec::new();
        while !self.is_at_declaration_end() && !self.is_any_word(0, &["extend", "if"]) {
            let after_path = pattern.ident(pattern.len().wrapping_sub(1)).is_some();
            if self.group(0, Delimiter::Brace).is_some_and(|group| !after_path || holds_statements(group)) {
                break;
            }
            pattern.add_all(self.token(0).cloned());
            self.advance(1);
        }
        if pattern.is_empty() {
            return Err(self.expected("a pattern"));
        }
        let location = self.since(start);
        let mut extend = None;
        if self.eat_word("extend") {
            let path = self.take_until(|cursor| {
                cursor.is_at_declaration_end() || cursor.is_word(0, "if") || cursor.group(0, Delimiter::Brace).is_some()
            });
            let location = Location::of(&path).ok_or_else(|| self.expected("the name of a function"))?;
            extend = Some((path.into_iter().gather(), location));
        }
        let mut guard = None;
        if self.eat_word("if") {
            guard = Some(self.eat_group(Delimiter::Brace).ok_or_else(|| self.expected("a condition in braces"))?);
        }
        let action = self.eat_group(Delimiter::Brace).map(|group| block(&group));
        self.finish_declaration()
            .map_err(|error| error.note("the order is the pattern, `extend`, `if`, then the action"))?;
        token.definition = Some(TokenDefinition { pattern, location, extend, guard, action });
        Ok(())
    }
}

/// Tells the action of `Tok::Plus { A.b = 1; }` from the fields of `Tok::Num { value }`.
fn holds_statements(group: &Group) -> bool {
    let tokens = trees(group);
    let calls_at_once = tokens.ident(0).is_some()
        && (tokens.group(1, Delimiter::Parenthesis).is_some() || matches!(tokens.punct(1), Some('.' | '!')));
    calls_at_once
        || tokens.is_any_word(0, &["if", "match", "for", "while"])
        || (0..tokens.len()).any(|index| {
            tokens.punct(index) == Some(';') || (tokens.is_assignment(index) && !tokens.follows(index, ".."))
        })
}
