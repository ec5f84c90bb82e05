//! The symbols of a body, with their arguments, groups, options and repetitions.

use super::ast::{Element, List, MAX_NESTING, SymbolUse, TestExpression};
use super::cursor::{Cursor, Parsed};
use crate::rust::is_expression_being_typed;
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::{Peek, quoted_value, trees};
use proc_macro2::{Delimiter, Group};

impl Cursor<'_> {
    pub fn element(&mut self) -> Parsed<Element> {
        let mut element = self.primary()?;
        loop {
            if let Some(code) = self.group(0, Delimiter::Bracket).filter(|code| is_expression(code)).cloned() {
                let expression = TestExpression { location: code.span().into(), code, order: self.position() };
                self.advance(1);
                element = Element::Counted(Box::new(element), expression);
                continue;
            }
            let Some(suffix) = self.suffix() else { return Ok(element) };
            element = if suffix == "?" {
                Element::Optional(Box::new(element))
            } else {
                let separator = if suffix.len() == 2 { Some(self.primary()?) } else { None };
                Element::List(Box::new(List { element, separator, may_be_empty: suffix.starts_with('*') }))
            };
        }
    }

    /// `X+ +` could only be ambiguous, and a `macro_rules!` forgets whether there was a space.
    fn suffix(&mut self) -> Option<&'static str> {
        let comes_next = |suffix: &&str| suffix.char_indices().all(|(index, sign)| self.punct(index) == Some(sign));
        let suffix = ["?", "**", "++", "*", "+"].into_iter().find(comes_next)?;
        self.advance(suffix.len());
        Some(suffix)
    }

    fn primary(&mut self) -> Parsed<Element> {
        let label = self.ident(0).filter(|_| self.punct(1) == Some(':')).cloned();
        self.advance(if label.is_some() { 2 } else { 0 });
        if let Some(group) = self.eat_group(Delimiter::Parenthesis) {
            return Ok(Element::Group { label, alternatives: self.inside(&group).alternatives()?, span: group.span() });
        }
        if let Some(group) = self.group(0, Delimiter::Bracket) {
            let help = match group.stream() {
                inside if inside.is_empty() => "a counted list is written `X[count]`".into(),
                inside => format!("an option is written `({inside})?`"),
            };
            return Err(self.expected("a symbol").help(help));
        }
        if self.is_at_position() {
            let help = "read `X.span.start` or `X.span.end` in the action; for an option or a repetition, label a group, \
                        as in `all:(X*)`, and read `all.span`";
            return Err(Diagnostic::new(self.span(), "a body has no `@L` or `@R`").help(help));
        }
        if self.is_at_declaration() || self.is_any_word(0, &["where", "prec", "empty"]) {
            return Err(Diagnostic::new(self.previous_span(), "expected a symbol after this"));
        }
        Ok(Element::Symbol { label, used: self.symbol_use(0)? })
    }

    /// Whether LALRPOP's `@L` or `@R` is next, perhaps as `<@L>` or `<start:@L>`.
    fn is_at_position(&self) -> bool {
        let at = if self.punct(0) == Some('<') { 1 + 2 * usize::from(self.punct(2) == Some(':')) } else { 0 };
        self.punct(at) == Some('@') && self.is_any_word(at + 1, &["L", "R"])
    }

    fn symbol_use(&mut self, depth: usize) -> Parsed<SymbolUse> {
        let (is_word, mut arguments) = (self.ident(0).is_some(), Vec::new());
        let name = self.name("a symbol")?;
        if !is_word || self.is_at_position() || !self.eat_operator("<") {
            return Ok(SymbolUse { name, arguments });
        } else if depth >= MAX_NESTING {
            return Err(Diagnostic::new(
                name.span,
                format!("these arguments nest too deeply: the limit is {MAX_NESTING} levels"),
            ));
        }
        let help = "an argument is one symbol; give anything longer a nonterminal of its own";
        while arguments.is_empty() || !self.eat_operator(">") {
            if self.group(0, Delimiter::Parenthesis).is_some() {
                return Err(self.expected("a symbol").help(help));
            }
            arguments.push(self.symbol_use(depth + 1)?);
            if !self.eat_operator(",") && self.punct(0) != Some('>') {
                return Err(self.expected("`,` or `>`").help(help));
            }
        }
        Ok(SymbolUse { name, arguments })
    }

    /// The inside of a group.
    fn alternatives(&mut self) -> Parsed<Vec<Vec<Element>>> {
        let mut alternatives = Vec::new();
        self.eat_operator("|");
        loop {
            let mut elements = Vec::new();
            let is_empty = self.is_word(0, "empty") && (self.token(1).is_none() || self.punct(1) == Some('|'));
            self.advance(usize::from(is_empty));
            while !is_empty && (elements.is_empty() || !(self.is_at_end() || self.punct(0) == Some('|'))) {
                let has_code = self.group(0, Delimiter::Brace).is_some() || self.is_operator(0, "=>");
                if self.is_word(0, "if") && self.group(1, Delimiter::Brace).is_some() {
                    let error = Diagnostic::new(self.span(), "a group holds only symbols");
                    return Err(error
                        .help("for a condition, make it a nonterminal of its own; with `inline` it adds no conflict"));
                } else if self.alternative_attribute().is_some() {
                    let error = Diagnostic::new(self.span(), "an alternative of a group takes no attribute");
                    return Err(error.help("make the group a nonterminal of its own"));
                } else if has_code || self.punct(0) == Some('#') {
                    let error = Diagnostic::new(self.span(), "a group holds only symbols");
                    return Err(
                        error.help("for code, make it a nonterminal of its own; with `inline` it adds no conflict")
                    );
                }
                elements.push(self.element()?);
            }
            alternatives.push(elements);
            if !self.eat_operator("|") {
                return Ok(alternatives);
            }
        }
    }
}

/// Whether `brackets` hold a count, and not an option in the notation of other tools.
fn is_expression(brackets: &Group) -> bool {
    let tokens = trees(brackets);
    let has_operator = (0..tokens.len()).any(|index| matches!(tokens.punct(index), Some('.' | '=')));
    let is_symbols = tokens.iter().any(|token| quoted_value(token).is_some()) && !has_operator;
    !is_symbols && is_expression_being_typed(&tokens)
}
