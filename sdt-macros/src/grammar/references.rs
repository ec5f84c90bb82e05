//! Finds each `X.a` in the user's tokens, and reports those that name nothing.

use super::code::{Mention, Piece, ValueIndex};
use super::mentions::{Setting, usage};
use super::model::{AttributeKind, Health};
use super::scope::{Participant, Scope};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::gathering::Gather;
use crate::support::tokens::{Peek, name_of, trees};
use crate::support::words::{nearest, quoted};
use proc_macro2::{Delimiter, TokenTree};

impl Scope<'_, '_> {
    /// Notes the names that `tokens` uses without a dot.
    pub fn note_bare_names(&mut self, tokens: &[TokenTree]) {
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.note_bare_names(&trees(group)),
                TokenTree::Ident(ident) if tokens.punct(index + 1) != Some('.') && !tokens.is_member(index) => {
                    self.bare_names.push(name_of(ident))
                }
                _ => {}
            }
        }
    }

    pub fn pieces(&mut self, tokens: &[TokenTree], setting: Setting) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            self.check_habits(tokens, index);
            if let Some(value) = self.mentioned(tokens, index) {
                let location = Location::from(token.span()).to(tokens[index + 2].span());
                pieces.push(Piece::Mention(Mention { value, location, usage: usage(tokens, index, setting) }));
                index += 3;
                continue;
            }
            pieces.push(match token {
                TokenTree::Group(group) => {
                    Piece::Group(group.clone(), self.pieces(&trees(group), setting.inside(tokens, index)))
                }
                token => Piece::Token(token.clone()),
            });
            index += 1;
        }
        pieces
    }

    /// Spellings from yacc and from textbooks. One report is enough for a production.
    fn check_habits(&mut self, tokens: &[TokenTree], index: usize) {
        if !matches!(tokens.punct(index), Some('$' | ':')) || self.health == Health::Unresolved {
            return;
        }
        let location = Location::of(&tokens[index..tokens.len().min(index + 2)]).unwrap_or(tokens[index].span().into());
        let example = |participant: &Participant| {
            let grammar = &self.resolver.grammar;
            let attribute = grammar
                .synthesized(participant.symbol)
                .next()
                .map_or("val", |attribute| &grammar.attributes[attribute].name);
            format!("{}.{attribute}", participant.name)
        };
        let position = tokens
            .get(index + 1)
            .filter(|_| tokens.punct(index) == Some('$'))
            .and_then(|number| number.to_string().parse::<usize>().ok());
        let error = if tokens.is_operator(index, ":=") {
            Diagnostic::new(location, "`:=` is not Rust").help("define an attribute with `=`")
        } else if tokens.is_operator(index, "$$") {
            Diagnostic::new(location, "attributes have names here, so there is no `$$`")
                .help(format!("write `{}`", example(&self.participants[0])))
        } else if position.is_some() || tokens.is_operator(index, "$-") || tokens.is_operator(index, "$<") {
            let help =
                match position.filter(|&position| position > 0).and_then(|position| self.participants.get(position)) {
                    Some(participant) => format!("write `{}`", example(participant)),
                    None => "to see a value from the left of this production, declare an `inh` attribute".into(),
                };
            Diagnostic::new(location, "attributes have names here, not positions").help(help)
        } else {
            return;
        };
        self.fail(Health::Unresolved, error);
    }

    /// The value that `X.a` at `index` names, if it is an attribute.
    fn mentioned(&mut self, tokens: &[TokenTree], index: usize) -> Option<ValueIndex> {
        let owner = tokens.ident(index)?;
        if tokens.punct(index + 1) != Some('.') || tokens.is_operator(index + 1, "..") || tokens.is_member(index) {
            return None;
        }
        // While `X.` is being typed it has no name yet, and `X.0` is no attribute.
        let field = tokens.ident(index + 2);
        if matches!(tokens.get(index + 2), Some(TokenTree::Literal(_))) {
            return None;
        }
        let (name, field_name) = (name_of(owner), field.map(name_of).unwrap_or_default());
        let field = field.map_or(tokens[index + 1].span(), |field| field.span());
        let grammar = &self.resolver.grammar;
        let attribute_of = |symbol| {
            grammar
                .attributes_of(symbol)
                .iter()
                .copied()
                .find(|&attribute| grammar.attributes[attribute].name == field_name)
        };
        let named: Vec<usize> =
            (0..self.participants.len()).filter(|&participant| self.participants[participant].name == name).gather();
        let is_call = tokens.group(index + 3, Delimiter::Parenthesis).is_some() || tokens.is_operator(index + 3, "::");
        let may_be_variable = is_call || self.bare_names.contains(&name);
        let symbol = named
            .first()
            .map(|&participant| self.participants[participant].symbol)
            .or_else(|| self.resolver.lookup(&name))?;
        let location = Location::from(owner.span()).to(field);
        let error = match (
            &named[..],
            named.iter().find_map(|&participant| attribute_of(self.participants[participant].symbol)),
        ) {
            (&[participant], Some(attribute)) => {
                // `X.span()` is a method of a variable that shares the name.
                let is_built_in =
                    matches!(grammar.attributes[attribute].kind, AttributeKind::Span | AttributeKind::Text);
                return (!(is_call && is_built_in)).then(|| self.value(participant, attribute));
            }
            (_, None) if may_be_variable => return None,
            ([], _) => {
                attribute_of(symbol)?;
                let same = self
                    .participants
                    .iter()
                    .filter(|participant| participant.symbol == symbol)
                    .map(|participant| &participant.name);
                let error = Diagnostic::new(owner.span(), format!("`{name}` is not in this production"));
                match quoted(same, "or") {
                    names if names.is_empty() => error.help(
                        "code sees only the head and the symbols of its own body; pass other values as attributes",
                    ),
                    names => error.help(format!("did you mean {names}?")),
                }
            }
            (_, None) => {
                let known =
                    grammar.attributes_of(symbol).iter().map(|&attribute| grammar.attributes[attribute].name.as_str());
                let error = match field_name.is_empty() {
                    true => Diagnostic::new(field, format!("expected an attribute of `{name}` after this")),
                    false => Diagnostic::new(field, format!("`{name}` has no attribute `{field_name}`")),
                };
                match nearest(&field_name, known.clone()) {
                    Some(near) => error.help(format!("did you mean `{name}.{near}`?")),
                    None => error.help(format!("it has {}", quoted(known, "and"))),
                }
            }
            (_, Some(_)) => {
                let stem = grammar.name(symbol);
                Diagnostic::new(
                    location,
                    format!("`{name}` is ambiguous: it stands for {} symbols of this production", named.len()),
                )
                .help(format!(
                    "tell them apart with digits, as in `{stem}1` and `{stem}2`, or with a label, as in `left:{stem}`"
                ))
            }
        };
        // The same slip twice in one production is one mistake.
        let is_repeat = self.resolver.diagnostics.errors.last().is_some_and(|last| last.message == error.message)
            && self.health == Health::Unresolved;
        if !is_repeat && !self.resolver.doubtful.contains(&symbol) {
            self.resolver.diagnostics.error(error);
        }
        self.health = Health::Unresolved;
        None
    }
}
