//! Nonterminals and their bodies.

use super::ast::{Alternative, Element, Ending, List, NonterminalDeclaration, Part};
use super::cursor::{Cursor, Parsed};
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, Group};

impl Cursor<'_> {
    pub fn nonterminal(
        &mut self,
        docs: Vec<Group>,
        allows_unused: bool,
        allows_warnings: bool,
    ) -> Parsed<NonterminalDeclaration> {
        let public = self.eat_word("pub");
        let name = self.eat_ident().ok_or_else(|| self.expected("the name of a nonterminal"))?;
        let mut attributes = Vec::new();
        let list = self
            .eat_group(Delimiter::Parenthesis)
            .map_or(Ok(()), |list| self.attributes(&list, false, &mut attributes));
        let has_sound_attributes = self.diagnostics.report(list).is_some();
        let mut nonterminal = NonterminalDeclaration {
            docs,
            public,
            name,
            attributes,
            has_sound_attributes,
            alternatives: Vec::new(),
            is_sound: true,
            allows_unused,
            allows_warnings,
        };

        let arrow = self.arrow();
        if self.diagnostics.report(arrow).is_none() {
            self.skip_declaration();
            nonterminal.is_sound = false;
            return Ok(nonterminal);
        }
        // A `|` may come first too, so that the alternatives line up.
        if self.punct(0) == Some('|') && self.group(1, Delimiter::Brace).is_none() {
            self.advance(1);
        }
        loop {
            match self.alternative() {
                Ok(alternative) => nonterminal.alternatives.push(alternative),
                Err(error) => {
                    self.diagnostics.error(error);
                    self.take_until(Self::is_at_alternative_end);
                    nonterminal.is_sound = false;
                }
            }
            if !self.eat_operator("|") {
                break;
            }
        }
        // A half-written production is one mistake, with or without its `;`.
        if nonterminal.is_sound {
            self.finish_declaration()?;
        }
        Ok(nonterminal)
    }

    fn arrow(&mut self) -> Parsed<()> {
        let start = self.span();
        if self.eat_operator("->") {
            return Ok(());
        }
        let other = ["::=", ":=", "=>", ":", "="].into_iter().find(|arrow| self.eat_operator(arrow));
        let other = other.ok_or_else(|| self.expected("`->`"))?;
        let error = Diagnostic::new(self.since(start), format!("expected `->`, found `{other}`"));
        self.diagnostics.error(error.help("a production is written `Head -> body | body;`"));
        Ok(())
    }

    fn is_at_alternative_end(&self) -> bool {
        self.punct(0) == Some('|') || self.is_at_declaration_end()
    }

    /// A label can have the name of any keyword.
    fn eat_keyword(&mut self, word: &str) -> bool {
        self.punct(1) != Some(':') && self.eat_word(word)
    }

    fn alternative(&mut self) -> Parsed<Alternative> {
        let start = self.span();
        let (mut parts, mut precedence, mut ending, mut empty) = (Vec::new(), None, None, None);
        let mut location = None;
        while !self.is_at_alternative_end() && ending.is_none() {
            let here = self.span();
            if let Some(group) = self.eat_group(Delimiter::Brace) {
                parts.push(Part::Action(group));
            } else if self.eat_keyword("where") {
                ending = Some(Ending::Where(self.braces("rules in braces")?));
            } else if self.eat_operator("=>") {
                ending = Some(Ending::Value(self.braces("an expression in braces")?));
            } else if self.eat_operator("%") {
                let help = if self.is_word(0, "empty") { "write `empty`" } else { "write `prec Level`" };
                return Err(Diagnostic::new(here, "a body takes no `%`").help(help));
            } else if precedence.is_some() {
                return Err(self
                    .expected("an action, `where`, `=>`, `|` or `;`")
                    .note("`prec` comes after the last symbol"));
            } else if self.eat_keyword("prec") {
                precedence = Some(self.name("a token or a precedence level")?);
            } else {
                if self.eat_keyword("empty") {
                    empty = Some(here);
                } else {
                    parts.push(Part::Element(self.element()?));
                }
                location = Some(self.since(start));
            }
        }
        if !self.is_at_alternative_end() {
            return Err(self.expected("`|` or `;`").note("`where` or `=>` ends an alternative"));
        }
        match (location, empty) {
            (_, Some(empty)) if parts.iter().any(|part| matches!(part, Part::Element(_))) => {
                Err(Diagnostic::new(empty, "`empty` stands beside other symbols")
                    .help("remove it, or put `|` between the two"))
            }
            (Some(location), _) => Ok(Alternative { location, parts, precedence, ending }),
            (None, _) => {
                let error = Diagnostic::new(self.previous_span(), "this alternative has no symbols");
                Err(error.help("write `empty` if it should match nothing"))
            }
        }
    }

    fn braces(&mut self, what: &str) -> Parsed<Group> {
        self.eat_group(Delimiter::Brace).ok_or_else(|| self.expected(what))
    }

    fn element(&mut self) -> Parsed<Element> {
        let mut element = self.primary()?;
        loop {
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
        if let Some(group) = self.eat_group(Delimiter::Parenthesis) {
            return self.inside(&group).sequence();
        }
        if let Some(group) = self.group(0, Delimiter::Bracket) {
            return Err(self.expected("a symbol").help(format!("an option is written `({})?`", group.stream())));
        }
        let label = self.ident(0).filter(|_| self.punct(1) == Some(':')).cloned();
        self.advance(if label.is_some() { 2 } else { 0 });
        if let (Some(label), Some(_)) = (&label, self.group(0, Delimiter::Parenthesis)) {
            return Err(
                Diagnostic::new(label.span(), "a group has no attributes to label").help("label the symbols inside it")
            );
        }
        if self.is_at_declaration() || self.is_any_word(0, &["where", "prec", "empty"]) {
            return Err(Diagnostic::new(self.previous_span(), "expected a symbol after this"));
        }
        Ok(Element::Symbol { label, name: self.name("a symbol")? })
    }

    /// The inside of a group.
    fn sequence(&mut self) -> Parsed<Element> {
        let mut elements = Vec::new();
        while !self.is_at_end() || elements.is_empty() {
            if self.punct(0) == Some('|') || self.group(0, Delimiter::Brace).is_some() {
                let error = Diagnostic::new(self.span(), "a group holds only a sequence of symbols");
                return Err(error.help("for alternatives or actions, make it a nonterminal of its own"));
            }
            elements.push(self.element()?);
        }
        Ok(Element::Group(elements))
    }
}
