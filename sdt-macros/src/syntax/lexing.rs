//! `mode`, `lines` and `brackets`.

use super::ast::{BracketPair, File, LineToken, LinesDeclaration, Name};
use super::cursor::{Cursor, Parsed, allows_unused};
use crate::support::cfg::ModeIndex;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{Peek, name_of};
use proc_macro2::{Delimiter, Ident};

impl Cursor<'_> {
    pub fn mode(&mut self, file: &mut File, is_lenient: bool) -> Parsed<()> {
        let form = "write `mode Name { token Text = r\"pattern\"; }`";
        let name = self.eat_ident().ok_or_else(|| self.expected("the name of the mode").help(form))?;
        let body = self.eat_group(Delimiter::Brace).ok_or_else(|| self.expected("`{`").help(form))?;
        self.eat_operator(";");
        let earlier = file.modes.iter().position(|earlier| name_of(earlier) == name_of(&name));
        if let Some(first) = earlier {
            let line = Location::from(file.modes[first].span()).line();
            let error = Diagnostic::new(name.span(), format!("the mode `{name}` is declared twice"));
            self.diagnostics.error(error.help(format!("move its tokens to the one on line {line}, or rename it")));
        } else {
            file.modes.push(name.clone());
        }
        let mode = ModeIndex(1 + earlier.unwrap_or(file.modes.len() - 1) as u32);
        let (mut inside, first, mut is_sound) = (self.inside(&body), file.tokens.len(), true);
        while !inside.is_at_end() {
            if let Err(error) = inside.member(file, mode, is_lenient) {
                inside.diagnostics.error(error);
                inside.skip_declaration();
                is_sound = false;
            }
        }
        if is_sound && file.tokens[first..].iter().all(|token| token.name.is_none()) {
            let error = Diagnostic::new(name.span(), format!("the mode `{name}` has no token, so it is never entered"));
            self.diagnostics.error(
                error
                    .note("the parser reads in the mode of the tokens that it can accept next")
                    .help("declare the tokens of this mode in its braces"),
            );
        }
        file.is_sound &= is_sound;
        Ok(())
    }

    /// One declaration in a mode. Consumes at least one token.
    fn member(&mut self, file: &mut File, mode: ModeIndex, is_lenient: bool) -> Parsed<()> {
        let attributes = self.declaration_attributes();
        let (is_lenient, title) =
            (allows_unused(&attributes) || is_lenient, self.title(&attributes, self.is_word(0, "token")));
        let (start, is_token) = (self.span(), self.is_word(0, "token"));
        if self.eat_operator(";") {
            return Ok(());
        } else if !self.eat_word("token") && !self.eat_word("skip") {
            let help = match self.is_word(0, "mode") {
                true => "declare each mode at the top; the productions say which one is read where",
                false => "move this out of the mode's braces",
            };
            self.eat_word("pub");
            self.advance(1);
            return Err(Diagnostic::new(start, "a mode holds only `token` and `skip` declarations").help(help));
        } else if is_token && self.ident(0).is_none() && self.is_operator(1, "=") {
            let error = Diagnostic::new(self.span(), "a token of a mode needs a name");
            return Err(error
                .note("a literal in a body is a token of the main mode")
                .help("write `token Name = ...;`"));
        }
        self.token_declaration(is_token, mode, title, is_lenient, &mut file.tokens)
    }

    pub fn lines(&mut self, word: &Ident, allows_unused: bool) -> Parsed<LinesDeclaration> {
        let form = "write `lines Newline;`, or `lines Newline Indent Dedent;` for blocks";
        let mut names = Vec::new();
        while !self.is_at_declaration_end() || names.is_empty() || self.is_at_titled_name() {
            let attributes = self.declaration_attributes();
            let title = self.title(&attributes, true);
            if self.ident(0).is_none() {
                return Err(self.expected("the name of a new token").help(form));
            }
            names.push(LineToken { name: self.name("a name")?, title });
        }
        let (newline, blocks) = match &names[..] {
            [newline] => (newline.clone(), None),
            [newline, indent, dedent] => (newline.clone(), Some([indent.clone(), dedent.clone()])),
            _ => return Err(Diagnostic::new(self.since(word.span()), "`lines` takes one name or three").help(form)),
        };
        Ok(LinesDeclaration { span: word.span(), newline, blocks, allows_unused })
    }

    /// Whether an attribute here belongs to a bare name, and not to the next declaration.
    fn is_at_titled_name(&self) -> bool {
        self.punct(0) == Some('#')
            && self.ident(2).is_some()
            && !self.is_any_word(2, &["token", "pub", "inline"])
            && (self.ident(3).is_some() || matches!(self.punct(3), Some(';' | '#')))
    }

    pub fn brackets(&mut self) -> Parsed<Vec<BracketPair>> {
        let names = self.names()?;
        let pairs = names.chunks_exact(2);
        if let [Name { spelling, span, .. }] = pairs.remainder() {
            let error = Diagnostic::new(*span, format!("`{spelling}` has no partner"));
            return Err(error.help("list each opening token with its closing one: `brackets \"(\" \")\" \"[\" \"]\";`"));
        }
        Ok(pairs.map(|pair| BracketPair { opener: pair[0].clone(), closer: pair[1].clone() }).collect())
    }
}
