//! Finds each `X.report(error)`, which reads the span of `X`.

use super::scope::{Layer, Scope};
use crate::grammar::{AttributeKind, Mention, Soundness};
use crate::rust::{Handling, NameUse, Word};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{Peek, name_of};
use proc_macro2::{Delimiter, TokenTree};

impl Scope<'_, '_> {
    /// The `X` at `index`, if `.report(..)` follows and is not the user's own. `word` is that of `X`.
    pub(super) fn reporter(&mut self, tokens: &[TokenTree], index: usize, word: &Word) -> Option<Mention> {
        let is_call = tokens.punct(index + 1) == Some('.')
            && tokens.is_word(index + 2, "report")
            && tokens.group(index + 3, Delimiter::Parenthesis).is_some();
        let owner = tokens.ident(index).filter(|_| is_call && !tokens.is_member(index))?;
        let name = name_of(owner);
        if matches!(word, Word::InItem | Word::Value(NameUse { binder: Some(_), .. })) || self.is_variable(&name) {
            return None;
        }
        let named = Vec::from_iter((0..self.participants.len()).filter(|&own| self.participants[own].name == name));
        let (participant, grammar) = (&self.participants[*named.first()?], &self.resolver.grammar);
        if participant.attribute(grammar, "report").is_some() {
            return None;
        }
        let span = grammar.attributes_of_kind(participant.symbol, AttributeKind::Span).next();
        let location = Location::from(owner.span()).to(tokens[index + 2].span());
        let error = |message: String| Diagnostic::new(location, message);
        let error = match (self.hook, participant.layers.first(), span) {
            (Some(noun), ..) => error(format!("{noun} cannot report"))
                .note("the lexer may read text that the parser never takes")
                .help("report in the action of a token, or push the problem on a parameter"),
            _ if named.len() > 1 => {
                error(format!("`{name}` is ambiguous: it stands for {} symbols of this production", named.len()))
                    .help("tell them apart with digits or labels")
            }
            (_, Some(layer), _) => {
                let (reason, head) =
                    (if *layer == Layer::Option { "may be absent" } else { "is repeated" }, &self.participants[0].name);
                error(format!("`{name}` {reason}, so it has no one place to report at"))
                    .help(format!("report in a production of its own, or write `{head}.report(sdt_runtime::at(span, error))` with a span from `{name}.span`"))
            }
            (.., None) => error(format!("`{name}` cannot report, because its declared `span` hides the built-in one"))
                .help("rename that attribute, or report at another symbol"),
            (.., Some(span)) => {
                let mention = Mention::new(self.value(named[0], span), location, Handling::PASS);
                return Some(Mention { is_reporter: true, ..mention });
            }
        };
        self.fail(Soundness::Unresolved, error);
        None
    }

    /// Whether a parameter, a `let` or a constant may have this name.
    fn is_variable(&self, name: &str) -> bool {
        let is_bare = self.value_names.iter().any(|bare| bare == name);
        self.resolver.grammar.header.parameters.iter().any(|parameter| name_of(&parameter.name) == name)
            || self.code.values.iter().any(|value| value.is_let() && value.name == name)
            || (is_bare && (self.is_in_rule || name.starts_with(char::is_uppercase)))
    }
}
