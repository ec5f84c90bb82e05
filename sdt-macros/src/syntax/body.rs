//! Nonterminals and their bodies.

use super::ast::{Alternative, Element, Ending, Name, NonterminalDeclaration, Part, TestExpression, YieldsAttribute};
use super::cursor::{Cursor, Parsed};
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::{Peek, name_of, quoted_value, trees};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

impl Cursor<'_> {
    pub fn nonterminal(
        &mut self,
        docs: Vec<Group>,
        allows_unused: bool,
        allows_warnings: bool,
    ) -> Parsed<NonterminalDeclaration> {
        let mut has_lost_entry = false;
        let eat_inline = |cursor: &mut Self| cursor.ident(1).is_some() && cursor.eat_word("inline");
        let (is_inline, mut public) = (eat_inline(self), self.eat_word("pub").then(|| self.previous_span()));
        let is_inline = is_inline || eat_inline(self);
        let name = self.eat_ident().ok_or_else(|| self.expected("the name of a nonterminal"))?;
        let parameters = self.parameters()?;
        if let Some(span) = public.take_if(|_| is_inline || !parameters.is_empty()) {
            let (what, used) = if is_inline { ("be `inline`", "") } else { ("have parameters", "<...>") };
            let error = Diagnostic::new(span, format!("an entry point cannot {what}"));
            self.diagnostics
                .error(error.help(format!("move `pub` to a new rule, such as `pub Start -> {name}{used};`")));
            has_lost_entry = true;
        }
        let mut attributes = Vec::new();
        let list = self
            .eat_group(Delimiter::Parenthesis)
            .map_or(Ok(()), |list| self.attributes(&list, false, &mut attributes));
        let has_sound_attributes = self.diagnostics.report(list).is_some();
        let mut nonterminal = NonterminalDeclaration {
            docs,
            title: None,
            public: public.is_some(),
            is_inline,
            name,
            parameters,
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
        nonterminal.is_sound &= !has_lost_entry;
        Ok(nonterminal)
    }

    /// `<X, Y>`, if that is next.
    fn parameters(&mut self) -> Parsed<Vec<Ident>> {
        let (mut parameters, is_listed) = (Vec::<Ident>::new(), self.eat_operator("<"));
        let form = "parameters are plain names, as in `Pair<X, Y>`";
        while is_listed && (parameters.is_empty() || !self.eat_operator(">")) {
            let name = self.eat_ident().ok_or_else(|| self.expected("the name of a parameter").help(form))?;
            if parameters.iter().any(|earlier| name_of(earlier) == name_of(&name)) {
                return Err(Diagnostic::new(name.span(), format!("the parameter `{name}` is declared twice"))
                    .help("rename one"));
            } else if !self.eat_operator(",") && self.punct(0) != Some('>') {
                return Err(self.expected("`,` or `>`").help(form));
            }
            parameters.push(name);
        }
        Ok(parameters)
    }

    /// Each error's help names a `#[yields(...)]` of its own, so there may be several.
    fn alternative_attributes(&mut self) -> Parsed<(Vec<YieldsAttribute>, Option<Ident>)> {
        let (mut yields, mut node) = (Vec::new(), None);
        while let Some(brackets) = self.alternative_attribute().cloned() {
            self.advance(2);
            if !trees(&brackets).is_word(0, "node") {
                let tokens = self.inside(&brackets).yielded_tokens();
                let help = "write `#[yields]`, or list tokens: `#[yields(\"else\", Id)]`";
                yields
                    .push(YieldsAttribute { span: brackets.span(), tokens: tokens.map_err(|error| error.help(help))? });
            } else if node.replace(node_name(&brackets)?).is_some() {
                return Err(
                    Diagnostic::new(brackets.span(), "this alternative has a `#[node]` already").help("keep one")
                );
            }
        }
        Ok((yields, node))
    }

    /// The inside of the brackets.
    fn yielded_tokens(&mut self) -> Parsed<Vec<Name>> {
        self.advance(1);
        let list = self.eat_group(Delimiter::Parenthesis);
        if !self.is_at_end() {
            return Err(self.expected(if list.is_some() { "`]`" } else { "`(` or `]`" }));
        }
        let Some(list) = list else { return Ok(Vec::new()) };
        let (mut inside, mut tokens) = (self.inside(&list), Vec::new());
        while tokens.is_empty() || !inside.is_at_end() {
            tokens.push(inside.name("a token")?);
            if !inside.eat_operator(",") && !inside.is_at_end() {
                return Err(inside.expected("`,`"));
            }
        }
        Ok(tokens)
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
        let ((yields, node), start) = (self.alternative_attributes()?, self.span());
        let (mut parts, mut precedence, mut ending, mut empty) = (Vec::new(), None, None, None);
        let mut location = None;
        while !self.is_at_alternative_end() && ending.is_none() {
            let here = self.span();
            if let Some(group) = self.eat_group(Delimiter::Brace) {
                parts.push(Part::Action(group));
            } else if !self.dialect.declares_if && self.is_word(0, "if") && self.punct(1) != Some(':') {
                parts.push(Part::Element(Element::Condition(self.condition()?)));
                location = location.filter(|_| precedence.is_some()).or(Some(self.since(start)));
            } else if self.eat_keyword("where") {
                ending = Some(Ending::Where(self.braces("rules in braces")?));
            } else if self.eat_operator("=>") {
                ending = Some(Ending::Value(self.braces("an expression in braces")?));
            } else if let Some(brackets) = self.alternative_attribute() {
                let (word, form) =
                    if trees(brackets).is_word(0, "node") { ("node", "node(Name)") } else { ("yields", "yields") };
                let message = format!("`#[{word}]` goes before the first symbol of its alternative");
                return Err(Diagnostic::new(brackets.span(), message).help(format!("write `| #[{form}] ...`")));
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
        let has_symbol = |part: &Part| !matches!(part, Part::Action(_) | Part::Element(Element::Condition(_)));
        match (location, empty) {
            (_, Some(empty)) if parts.iter().any(has_symbol) => {
                Err(Diagnostic::new(empty, "`empty` stands beside other symbols")
                    .help("remove it, or put `|` between the two"))
            }
            (Some(location), _) => Ok(Alternative { location, yields, node, parts, precedence, ending }),
            (None, _) => {
                let error = Diagnostic::new(self.previous_span(), "this alternative has no symbols");
                Err(error.help("write `empty` if it should match nothing"))
            }
        }
    }

    fn condition(&mut self) -> Parsed<TestExpression> {
        let (start, order) = (self.span(), self.position());
        self.advance(1);
        let help = "a condition is written `if { expression }`, and the keyword of your language `\"if\"`";
        if self.ident(0).is_some()
            && ["==", "!=", "~~", "!~"].iter().any(|sign| self.is_operator(1, sign))
            && self.token(3).and_then(quoted_value).is_some()
        {
            let error = Diagnostic::new(start, "an alternative cannot depend on the arguments of its rule");
            return Err(error
                .help("make the part that differs a parameter, or write two rules")
                .help("to decide while parsing, write a condition in braces: `if { expression }`"));
        }
        let code = self.braces("a condition in braces").map_err(|error| error.help(help))?;
        if code.stream().is_empty() {
            return Err(Diagnostic::new(code.span(), "this condition is empty").help(help));
        } else if self.is_word(0, "else") && self.group(1, Delimiter::Brace).is_some() {
            let error = Diagnostic::new(self.span(), "a condition has no `else`");
            return Err(error.help("write another alternative after `|`; an `if` that runs code goes inside `{ }`"));
        }
        Ok(TestExpression { code, location: self.since(start), order })
    }

    fn braces(&mut self, what: &str) -> Parsed<Group> {
        self.eat_group(Delimiter::Brace).ok_or_else(|| self.expected(what))
    }
}

/// The `Name` of `[node(Name)]`.
fn node_name(brackets: &Group) -> Parsed<Ident> {
    let tokens = trees(brackets);
    match tokens.group(1, Delimiter::Parenthesis).filter(|_| tokens.len() == 2).map(trees).as_deref() {
        Some([TokenTree::Ident(name)]) => Ok(name.clone()),
        _ => Err(Diagnostic::new(brackets.span(), "`#[node]` takes one name").help("write `#[node(Assignment)]`")),
    }
}
