//! Which local variables a piece of Rust names and binds.
//!
//! This is a judgement from tokens. It knows the scopes of `let`, `if let`, `for`, closures and
//! match arms. Where it errs, rustc reports an unknown name or the macro asks for a type.

use super::code::Piece;
use crate::support::gathering::{AddAll, Gather};
use crate::support::tokens::{Peek, name_of};
use crate::syntax::string_value;
use proc_macro2::{Delimiter, Ident, Span};

/// The variables that a pattern binds, each with whether it is `mut`.
pub(super) fn bindings(pattern: &[Piece]) -> Vec<(Ident, bool)> {
    let mut found = Vec::new();
    for (index, piece) in pattern.iter().enumerate() {
        if let Piece::Group(_, inner) = piece {
            found.add_all(bindings(inner));
        } else if let Some(ident) = pattern.ident(index) {
            let is_name = !name_of(ident).starts_with(char::is_uppercase)
                && !pattern.is_any_word(index, &["mut", "ref", "_", "true", "false"]);
            let leads_on = matches!(pattern.get(index + 1), Some(Piece::Group(..)))
                || matches!(pattern.punct(index + 1), Some(':' | '!'));
            if is_name && !leads_on && !pattern.is_member(index) {
                found.push((ident.clone(), pattern.is_word(index.wrapping_sub(1), "mut")));
            }
        }
    }
    found
}

fn find(pieces: &[Piece], from: usize, found: impl Fn(usize) -> bool) -> usize {
    (from..pieces.len()).find(|&index| found(index)).unwrap_or(pieces.len())
}

fn is_braces(pieces: &[Piece], index: usize) -> bool {
    matches!(pieces.get(index), Some(Piece::Group(group, _)) if group.delimiter() == Delimiter::Brace)
}

fn is_colon(pieces: &[Piece], index: usize) -> bool {
    pieces.punct(index) == Some(':') && !pieces.is_operator(index, "::") && !pieces.follows(index, ":")
}

/// The pattern and the type of the `let` at `start`, and where the rest begins.
pub(super) fn let_parts(pieces: &[Piece], start: usize) -> (&[Piece], Option<&[Piece]>, usize) {
    let (mut end, mut angles) = (start + 1, 0usize);
    while end < pieces.len() && pieces.punct(end) != Some(';') {
        match pieces.punct(end) {
            Some('<') => angles += 1,
            Some('>') if !pieces.follows(end, "-") => angles = angles.saturating_sub(1),
            Some('=') if angles == 0 && !pieces.follows(end, "..") => break,
            _ => {}
        }
        end += 1;
    }
    let colon = find(&pieces[..end], start + 1, |index| is_colon(pieces, index));
    (&pieces[start + 1..colon], pieces.get(colon + 1..end), end)
}

/// The variables that `pieces` takes from around it, in format strings too.
pub(super) fn free_names(pieces: &[Piece]) -> Vec<(String, Span)> {
    let mut walk = Walk { bound: Vec::new(), free: Vec::new(), in_macro: false };
    walk.scope(pieces, Vec::new());
    walk.free
}

struct Walk {
    bound: Vec<String>,
    free: Vec<(String, Span)>,
    in_macro: bool,
}

impl Walk {
    fn name(&mut self, name: String, span: Span) {
        if !self.bound.contains(&name) {
            self.free.push((name, span));
        }
    }

    fn scope(&mut self, pieces: &[Piece], bound: Vec<(Ident, bool)>) {
        let outer = self.bound.len();
        self.bound.add_all(bound.iter().map(|(name, _)| name_of(name)));
        let mut index = 0;
        while index < pieces.len() {
            index = self.binder(pieces, index).unwrap_or_else(|| {
                self.piece(pieces, index);
                index + 1
            });
        }
        self.bound.truncate(outer);
    }

    /// Walks the construct at `index` if it binds names, and gives its end.
    fn binder(&mut self, pieces: &[Piece], index: usize) -> Option<usize> {
        let before = index.wrapping_sub(1);
        let separator = |from: usize| find(pieces, from, |index| matches!(pieces.punct(index), Some(',' | ';')));
        if pieces.is_word(index, "let") {
            let (pattern, _, rest) = let_parts(pieces, index);
            if pieces.is_any_word(before, &["if", "while"]) || pieces.follows(index, "&&") {
                return Some(self.headed_block(pieces, rest, pattern));
            }
            let end = find(pieces, rest, |index| pieces.punct(index) == Some(';'));
            self.scope(&pieces[rest..end], Vec::new());
            self.bound.add_all(bindings(pattern).iter().map(|(name, _)| name_of(name)));
            Some(end)
        } else if pieces.is_word(index, "for") {
            let keyword = (index..pieces.len()).find(|&index| pieces.is_word(index, "in"))?;
            Some(self.headed_block(pieces, keyword, &pieces[index + 1..keyword]))
        } else if pieces.punct(index) == Some('|') {
            let opens = index == 0
                || matches!(pieces.punct(before), Some(',' | '=' | ';' | ':'))
                || pieces.is_any_word(before, &["move", "return"]);
            let close = (index + 1..pieces.len()).find(|&index| opens && pieces.punct(index) == Some('|'))?;
            // A match arm may start with `|` too.
            if (index..close).any(|index| pieces.is_operator(index, "=>")) {
                return None;
            }
            let parameters = pieces[index + 1..close].split(|piece| std::slice::from_ref(piece).punct(0) == Some(','));
            let bound = parameters
                .flat_map(|parameter| bindings(&parameter[..find(parameter, 0, |index| is_colon(parameter, index))]));
            let end = separator(close);
            self.scope(&pieces[close + 1..end], bound.gather());
            Some(end)
        } else {
            let starts_arm = index == 0
                || pieces.punct(before) == Some(',')
                || (is_braces(pieces, before) && pieces.follows(before, "=>"));
            if !starts_arm || pieces.is_operator(index, "=>") {
                return None;
            }
            let arrow = (index..separator(index)).find(|&index| pieces.is_operator(index, "=>"))?;
            let guard = find(&pieces[..arrow], index, |index| pieces.is_word(index, "if"));
            let end = if is_braces(pieces, arrow + 2) { arrow + 3 } else { separator(arrow) };
            // In a macro call `=>` may be anything, as in `map! { key => value }`.
            let bound = if self.in_macro { return None } else { bindings(&pieces[index..guard]) };
            self.scope(&pieces[(guard + 1).min(arrow)..arrow], bound.clone());
            self.scope(&pieces[arrow + 2..end], bound);
            Some(end)
        }
    }

    /// An expression from `start`, then a block that sees the names of `pattern`.
    fn headed_block(&mut self, pieces: &[Piece], start: usize, pattern: &[Piece]) -> usize {
        let block = find(pieces, start, |index| is_braces(pieces, index) || pieces.is_operator(index, "&&"));
        let end = (find(pieces, block, |index| is_braces(pieces, index)) + 1).min(pieces.len());
        self.scope(&pieces[start..block], Vec::new());
        self.scope(&pieces[block..end], bindings(pattern));
        end
    }

    fn piece(&mut self, pieces: &[Piece], index: usize) {
        match &pieces[index] {
            Piece::Group(group, inner) => {
                let is_call = pieces.follows(index, "!") && pieces.ident(index.wrapping_sub(2)).is_some();
                let outer = self.in_macro;
                self.in_macro = is_call || (outer && group.delimiter() != Delimiter::Brace);
                self.scope(inner, Vec::new());
                self.in_macro = outer;
            }
            Piece::Token(token) => {
                let is_macro = pieces.punct(index + 1) == Some('!') && !pieces.is_operator(index + 1, "!=");
                let is_label = pieces.punct(index + 1) == Some(':') && !(self.in_macro && is_colon(pieces, index + 1));
                if let Some(ident) = pieces.ident(index).filter(|_| !pieces.is_member(index) && !is_label && !is_macro)
                {
                    self.name(name_of(ident), ident.span());
                } else if let Some((text, _)) = self.in_macro.then(|| string_value(token)).flatten() {
                    captures(&text).into_iter().for_each(|name| self.name(name, token.span()));
                }
            }
            Piece::Mention(_) => {}
        }
    }
}

/// The names in `{name}` and `{:name$}` of a format string.
fn captures(text: &str) -> Vec<String> {
    let mut names = Vec::new();
    for field in text.replace("{{", "").split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
        let (name, format) = field.0.split_once(':').unwrap_or((field.0, ""));
        let widths = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        let widths = widths
            .filter_map(|part| part.rsplit(|character: char| !character.is_alphanumeric() && character != '_').next());
        names.add_all(widths.map(|width| width.trim_start_matches('0')).chain([name.trim()]).map(str::to_owned));
    }
    names
}
