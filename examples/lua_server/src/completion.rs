//! The keywords and the variables that fit at the cursor.

use crate::document::Document;
use crate::lua::{self, Kind, Token};
use crate::scope;
use lsp_types::{CompletionItem, CompletionItemKind};
use sdt_runtime::rowan::TextSize;
use std::collections::BTreeSet;

/// Stands for the word at the cursor.
const PLACEHOLDER: &str = "__cursor__";

pub fn completions(document: &Document, cursor: usize) -> Vec<CompletionItem> {
    let (before, after) = document.code().split_at(cursor);
    let (before, after) = (before.trim_end_matches(is_in_word), after.trim_start_matches(is_in_word));
    if is_in_literal_or_comment(document, cursor) || is_field(document, before.len()) {
        return Vec::new();
    }
    let next = lua::next_tokens(before);

    let keywords = next.iter().filter_map(|token| token.strip_prefix('"')?.strip_suffix('"'));
    let mut items: Vec<_> =
        keywords.filter(|word| is_word(word)).map(|word| item(word.into(), CompletionItemKind::KEYWORD)).collect();
    // A name also follows `local`, `for` or `goto`. Only where it is a variable could `(` stand in its place.
    if next.contains(&"Name") && next.contains(&r#""(""#) {
        items.extend(variables(before, after).into_iter().map(|name| item(name, CompletionItemKind::VARIABLE)));
    }
    items
}

/// The locals that are visible between the two texts, and the globals of both.
fn variables(before: &str, after: &str) -> BTreeSet<String> {
    // A call is both a statement and an expression. A change of one token may lie 8 tokens before its error, so with
    // fewer parentheses one for the unfinished text after the cursor could change the scope: it might turn an open
    // `if` into an `end`.
    let code = format!("{before}{PLACEHOLDER}()()()(){after}");
    let (tree, _, globals) = lua::parse(&code);
    let place = TextSize::try_from(before.len()).ok().and_then(|at| tree.token_at_offset(at).right_biased()?.parent());
    let locals = place.map(|place| scope::locals_at(&place)).unwrap_or_default();
    // `_ENV["a b"]` is a global too, and so is the empty name that a fix inserts.
    let globals = globals.iter().filter_map(|name| str::from_utf8(name).ok()).filter(|name| is_word(name));
    globals.filter(|&name| name != PLACEHOLDER).map(String::from).chain(locals).collect()
}

fn is_in_literal_or_comment(document: &Document, cursor: usize) -> bool {
    token_before(document, cursor).is_some_and(|token| {
        let is_inside = cursor < token.text_range().end().into();
        match token.kind() {
            Kind::String | Kind::LongString => is_inside,
            Kind::Comment => is_inside || !is_long_bracket(&token.text()["--".len()..]),
            // An unfinished long string or long comment is an `ERROR`.
            Kind::UnfinishedString | Kind::Number | Kind::MalformedNumber | Kind::ERROR => true,
            _ => false,
        }
    })
}

/// The next tokens do not tell: in `s = "a":`, a fix deletes the `:`, and then a statement could follow.
fn is_field(document: &Document, word_start: usize) -> bool {
    let mut earlier = std::iter::successors(token_before(document, word_start), Token::prev_token);
    earlier.find(|token| !lua::is_skipped(token)).is_some_and(|token| matches!(token.text(), "." | ":"))
}

/// The token that holds the byte before `offset`.
fn token_before(document: &Document, offset: usize) -> Option<Token> {
    document.tree.token_at_offset(offset.checked_sub(1)?.try_into().ok()?).right_biased()
}

fn is_long_bracket(text: &str) -> bool {
    text.strip_prefix('[').is_some_and(|rest| rest.trim_start_matches('=').starts_with('['))
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_in_word)
}

fn item(label: String, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem { label, kind: Some(kind), ..CompletionItem::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is offered at the `$`.
    fn offered(marked: &str, kind: CompletionItemKind) -> String {
        let items = completions(&Document::new(marked.replace('$', "")), marked.find('$').unwrap());
        items.into_iter().filter(|item| item.kind == Some(kind)).map(|item| item.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn names_follow_the_scoping_of_lua() {
        for (marked, names) in [
            ("$", ""),
            ("local a, b <const> = 1, 2 $ local c", "a b"),
            ("local a local b = $", "a"),
            ("local a return a$", "a"),
            ("do local a end if g then local b else $ end", "g"),
            ("local function f(a, ...) $ end", "a f"),
            ("local f = function(a) $ end", "a"),
            ("function t:m(a) return function(b) $ end end", "a b self t"),
            ("function t.f() $ end function t:m() end", "t"),
            ("for k, v in g do $ end", "g k v"),
            ("for i = 1, $ do end", ""),
            ("repeat local a until $", "a"),
            ("repeat local a until a $", ""),
            ("local a = { pre$fix } g = _ENV['x y']", "g"),
        ] {
            assert_eq!(offered(marked, CompletionItemKind::VARIABLE), names, "{marked}");
        }
    }

    #[test]
    fn mistakes_do_not_hide_names() {
        for (marked, names) in [
            ("local a = (1 local function f(b) local c = 2 $ end", "a b c f"),
            ("local function f(a) for i = 1, 2 do $", "a f i"),
            ("local function f(a) if $ end", "a f"),
            ("local function f(a) g() if $", "a f g"),
            ("local function f(a) g(1, $\n local b end", "a f g"),
        ] {
            assert_eq!(offered(marked, CompletionItemKind::VARIABLE), names, "{marked}");
        }
    }

    #[test]
    fn keywords_are_those_that_fit() {
        assert_eq!(offered("f(1 if x th$", CompletionItemKind::KEYWORD), "and or then");
        assert_eq!(offered("for k, v $", CompletionItemKind::KEYWORD), "in");
        assert_eq!(offered("local --[[ a ]]$", CompletionItemKind::KEYWORD), "function");
    }

    #[test]
    fn some_places_have_nothing() {
        let fields =
            ["g.$", "g:a$()", "g = 'a':$", "g = {}. a$", "goto $", "function f(a, $) end", "g = 1$", "g = 1.$"];
        let texts = ["g'a $'", "g'a $", "g[[ $ ]]", "g[[ a\n b $", "g() -- a $", "g() --[[ $ ]]", "g() --[[ a\n $"];
        for marked in fields.into_iter().chain(texts) {
            for kind in [CompletionItemKind::KEYWORD, CompletionItemKind::VARIABLE] {
                assert_eq!(offered(marked, kind), "", "{marked}");
            }
        }
    }
}
