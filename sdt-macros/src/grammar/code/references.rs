//! Finds each `X.a` in the user's tokens, and reports those that name nothing.

use super::scope::{Participant, Scope};
use crate::grammar::{AttributeIndex, AttributeKind, Grammar, Mention, Piece, Soundness, ValueIndex, Variable};
use crate::rust::{Handling, NameUse, Usage, Word, move_closure_length};
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{Peek, name_of, trees};
use crate::support::words::{nearest, quoted};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::slice::Iter;

impl Scope<'_, '_> {
    /// Notes the names that `tokens` uses without a dot.
    pub fn note_bare_names(&mut self, tokens: &[TokenTree]) {
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.note_bare_names(&trees(group)),
                TokenTree::Ident(ident) if tokens.punct(index + 1) != Some('.') && !tokens.is_member(index) => {
                    self.bare_names.push(name_of(ident));
                    self.value_names.extend((!is_type_name(tokens, index)).then(|| name_of(ident)));
                }
                _ => {}
            }
        }
    }

    /// `words` are those of `tokens`. The names that no part of the statement binds go into `variables`.
    pub fn pieces(
        &mut self,
        tokens: &[TokenTree],
        words: &mut Iter<'_, Word>,
        variables: &mut Vec<Variable>,
    ) -> Vec<Piece> {
        let (mut pieces, mut index) = (Vec::new(), 0);
        // Where the open `move` closures start among the pieces, and end among the tokens.
        let mut closures: Vec<(usize, usize)> = Vec::new();
        loop {
            while let Some((start, _)) = closures.pop_if(|(_, end)| *end <= index) {
                let closure = pieces.split_off(start);
                pieces.push(Piece::Group(Group::new(Delimiter::None, TokenStream::new()), closure));
            }
            let Some(token) = tokens.get(index) else { return pieces };
            closures.extend(move_closure_length(tokens, index).map(|length| (pieces.len(), index + length)));
            self.check_habits(tokens, index);
            let word = tokens.ident(index).and_then(|_| words.next()).unwrap_or(&Word::Other);
            if let Some(reporter) = self.reporter(tokens, index, word) {
                pieces.push(Piece::Mention(reporter));
                index += 1;
                continue;
            } else if let Some(mention) = self.mention(tokens, index, word) {
                pieces.push(Piece::Mention(mention));
                words.next();
                index += 3;
                continue;
            }
            pieces.push(match (token, word) {
                (TokenTree::Group(group), _) => {
                    Piece::Group(group.clone(), self.pieces(&trees(group), words, variables))
                }
                (TokenTree::Ident(name), &Word::Value(NameUse { whole, position, binder: None, .. })) => {
                    variables.push(Variable::new(name.into(), whole, Some(position)));
                    Piece::Name(token.clone(), position)
                }
                _ => Piece::Token(token.clone()),
            });
            index += 1;
        }
    }

    /// The attribute at `index`, if there is one. `word` is its first.
    fn mention(&mut self, tokens: &[TokenTree], index: usize, word: &Word) -> Option<Mention> {
        let (handling, binder) = match word {
            Word::InItem => return None,
            Word::Value(name_use) => (name_use.field.unwrap_or(Handling::UNKNOWN), name_use.binder.as_ref()),
            Word::Other => (Handling::UNKNOWN, None),
        };
        let owner = tokens.ident(index).filter(|_| tokens.punct(index + 1) == Some('.'))?;
        let field = tokens.ident(index + 2).map(name_of).unwrap_or_default();
        if let Some(binder) = binder {
            let participant = self.participants.iter().find(|participant| participant.name == name_of(owner))?;
            let (symbol, is_attribute) = (participant.symbol, self.attribute_of(participant, &field).is_some());
            if !is_attribute || self.hides_symbol(owner, &field, symbol, binder) {
                return None;
            }
        }
        let value = self.mentioned(tokens, index)?;
        if binder.is_none() && handling.usage != Usage::Define {
            self.check_lets_named(owner, &field);
        }
        Some(Mention::new(value, Location::from(owner.span()).to(tokens[index + 2].span()), handling))
    }

    /// Spellings from yacc and from textbooks. One report is enough for a production.
    fn check_habits(&mut self, tokens: &[TokenTree], index: usize) {
        if !matches!(tokens.punct(index), Some('$' | ':')) || self.soundness == Soundness::Unresolved {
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
        self.fail(Soundness::Unresolved, error);
    }

    /// The value that `X.a` at `index` names, if it is an attribute.
    fn mentioned(&mut self, tokens: &[TokenTree], index: usize) -> Option<ValueIndex> {
        let written = Dotted::at(tokens, index)?;
        let grammar = &self.resolver.grammar;
        let named: Vec<usize> =
            (0..self.participants.len()).filter(|&own| self.participants[own].name == written.owner).collect();
        let first = named.first().map(|&participant| self.participants[participant].symbol);
        let symbol = first.or_else(|| self.resolver.lookup(&written.owner))?;
        let attribute = named.iter().find_map(|&own| self.attribute_of(&self.participants[own], &written.field));
        let error = match (&named[..], attribute) {
            (&[participant], Some(attribute)) => {
                // `X.span()` is a method of a variable that shares the name.
                let is_built_in = grammar.attributes[attribute].kind.is_built_in();
                return (!(written.is_call && is_built_in)).then(|| self.value(participant, attribute));
            }
            ([], _)
                if written.is_call
                    && written.field == "report"
                    && self.is_misplaced_reporter(&written.owner, symbol) =>
            {
                self.not_in_production(&written, symbol)
            }
            (_, None) if written.is_call || self.bare_names.contains(&written.owner) => return None,
            ([], _) => {
                grammar
                    .attribute_named(symbol, &written.field)
                    .filter(|&it| !is_text_of_phrase(grammar, symbol, it))?;
                self.not_in_production(&written, symbol)
            }
            (&[first, ..], None) => written.unknown_attribute(grammar, &self.participants[first]),
            (&[first, ..], Some(_)) if self.participants[first].written.starts_with(&format!("{}:", written.owner)) => {
                written.ambiguous(named.len(), "give each a label of its own".into())
            }
            (_, Some(_)) => {
                let stem = self.stem(&written.owner, symbol);
                written.ambiguous(named.len(), format!("tell them apart with digits, as in `{stem}1` and `{stem}2`, or with a label, as in `left:{stem}`"))
            }
        };
        // The same slip twice in one production is one mistake.
        let is_repeat = self.resolver.diagnostics.errors.last().is_some_and(|last| last.message == error.message)
            && self.soundness == Soundness::Unresolved;
        if !is_repeat && !self.resolver.unsound_symbols.contains(&symbol) {
            self.resolver.diagnostics.error(error);
        }
        self.soundness = Soundness::Unresolved;
        // An editor offers the values of the code, and a `text` is one only once it is named.
        if let (&[participant], Some(text)) = (&named[..], self.resolver.grammar.attribute_named(symbol, "text")) {
            self.value(participant, text);
        }
        None
    }

    /// Whether `name.report(..)` can only have been meant for `symbol`, which the production has under another name.
    fn is_misplaced_reporter(&self, name: &str, symbol: Symbol) -> bool {
        !self.bare_names.iter().any(|bare| bare == name) && self.participants.iter().any(|it| it.symbol == symbol)
    }

    /// A variable or a constant that has the name of a phrase keeps its own field `text`.
    fn attribute_of(&self, participant: &Participant, field: &str) -> Option<AttributeIndex> {
        let grammar = &self.resolver.grammar;
        let is_hidden = |attribute| {
            is_text_of_phrase(grammar, participant.symbol, attribute) && self.value_names.contains(&participant.name)
        };
        participant.attribute(grammar, field).filter(|&attribute| !is_hidden(attribute))
    }

    /// What a body calls `symbol`, which code has called `owner`.
    fn stem(&self, owner: &str, symbol: Symbol) -> String {
        let is_parameter =
            self.participants.iter().any(|participant| participant.name == owner && participant.parameter.is_some());
        let name = if is_parameter { owner } else { self.resolver.grammar.name(symbol) };
        name.split_once('<').filter(|_| !name.starts_with('"')).map_or(name, |(rule, _)| rule).into()
    }

    fn not_in_production(&self, written: &Dotted, symbol: Symbol) -> Diagnostic {
        if let (Some(noun), Symbol::Nonterminal(_)) = (self.hook, symbol) {
            return Diagnostic::new(
                written.location,
                format!("{noun} cannot see `{}.{}`", written.owner, written.field),
            )
            .note("it runs while a token is read, so it sees only that token and the grammar's parameters")
            .help("keep the value in a parameter; for indentation, declare `lines Newline Indent Dedent;`");
        }
        let same = self.participants.iter().filter(|participant| participant.symbol == symbol);
        let error = Diagnostic::new(written.location.first, format!("`{}` is not in this production", written.owner));
        match quoted(same.map(|participant| &participant.name), "or") {
            names if names.is_empty() => {
                error.help("code sees only the head and the symbols of its own body; pass other values as attributes")
            }
            names => error.help(format!("did you mean {names}?")),
        }
    }
}

/// Whether `attribute` is the built-in `text` of a nonterminal, or of a labelled group that is no choice of tokens.
fn is_text_of_phrase(grammar: &Grammar, symbol: Symbol, attribute: AttributeIndex) -> bool {
    let is_phrase = symbol.terminal().is_none_or(|terminal| terminal == TerminalIndex::INVALID);
    is_phrase && grammar.attributes[attribute].kind == AttributeKind::Text
}

/// Whether the name at `index` is that of a type or a field, or at least of nothing with fields.
fn is_type_name(tokens: &[TokenTree], index: usize) -> bool {
    let (before, after) = (tokens.punct(index.wrapping_sub(1)), tokens.punct(index + 1));
    let is_declared =
        before == Some(':') && tokens.ident(index.wrapping_sub(3)).is_some_and(|it| it == "let" || it == "mut");
    let is_certain = tokens.is_operator(index + 1, "::")
        || tokens.group(index + 1, Delimiter::Parenthesis).is_some()
        || tokens.follows(index, "->")
        || (before, after) == (Some('<'), Some('>'))
        || (after == Some(':') && (index == 0 || before == Some(',')))
        || is_declared;
    // In `P { w: K }` and `if x == K { .. }`, only its spelling tells a constant from a type.
    let name = tokens[index].to_string();
    let is_camel_case = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let may_be_type = tokens.group(index + 1, Delimiter::Brace).is_some()
        || matches!(before, Some(':' | '<'))
        || matches!(after, Some('<' | '>'));
    is_certain || (is_camel_case && may_be_type)
}

/// `owner.field`, which may or may not be an attribute.
struct Dotted {
    owner: String,
    /// Empty while `X.` is being typed.
    field: String,
    location: Location,
    is_call: bool,
}

impl Dotted {
    fn at(tokens: &[TokenTree], index: usize) -> Option<Self> {
        let owner = tokens.ident(index).filter(|_| !tokens.is_member(index))?;
        let has_dot = tokens.punct(index + 1) == Some('.') && !tokens.is_operator(index + 1, "..");
        // `X.0` is no attribute.
        if !has_dot || matches!(tokens.get(index + 2), Some(TokenTree::Literal(_))) {
            return None;
        }
        let field = tokens.ident(index + 2);
        Some(Self {
            owner: name_of(owner),
            field: field.map(name_of).unwrap_or_default(),
            location: Location::from(owner.span()).to(field.map_or(tokens[index + 1].span(), |field| field.span())),
            is_call: tokens.group(index + 3, Delimiter::Parenthesis).is_some() || tokens.is_operator(index + 3, "::"),
        })
    }

    fn unknown_attribute(&self, grammar: &Grammar, participant: &Participant) -> Diagnostic {
        let (Self { owner, field, .. }, symbol) = (self, participant.symbol);
        let known = grammar.attributes_of(symbol).iter().map(|&attribute| grammar.attributes[attribute].name.as_str());
        let message = match field.is_empty() {
            true => format!("expected an attribute of `{owner}` after this"),
            false => format!("`{owner}` has no attribute `{field}`"),
        };
        let help = match nearest(field, known.clone()) {
            _ if (field == "rest" || field == "before") && matches!(symbol, Symbol::Terminal(_)) => {
                let side = if field == "rest" { "after" } else { "before" };
                format!("only the guard of `{owner}` sees the input {side} it, with the built-in lexer")
            }
            _ if field == "text" && grammar.settings.input_type.is_some() => {
                format!("with your own lexer the parser never sees the text; slice it by `{owner}.span`")
            }
            _ if participant.parameter.is_some() => format!("a parameter has `{owner}.value` and `{owner}.span`"),
            Some(near) => format!("did you mean `{owner}.{near}`?"),
            None => format!("it has {}", quoted(known, "and")),
        };
        Diagnostic::new(self.location.last, message).help(help)
    }

    fn ambiguous(&self, count: usize, help: String) -> Diagnostic {
        let message = format!("`{}` is ambiguous: it stands for {count} symbols of this production", self.owner);
        Diagnostic::new(self.location, message).help(help)
    }
}
