//! The list of declarations, and those that fit on a line.

use super::ast::{AttributeDeclaration, Direction, Evaluator, File, Level, NonterminalDeclaration, Settings};
use super::cursor::{Cursor, DIRECTIVES, Dialect, Parsed, allows, allows_unused, is_head};
use crate::support::cfg::{Associativity, ModeIndex};
use crate::support::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::support::tokens::{FUNCTIONS, Peek, name_of, string_value, trees};
use crate::support::words::nearest;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// `None` if the grammar has no name.
pub fn parse(input: TokenStream, diagnostics: &mut Diagnostics) -> Option<File> {
    let earlier = diagnostics.clone();
    let file = parse_with(input.clone(), Dialect::default(), diagnostics)?;
    let dialect = Dialect { declares_if: file.declares("if"), ignores_case: file.settings.ignore_case.is_some() };
    if dialect == Dialect::default() {
        return Some(file);
    }
    *diagnostics = earlier;
    parse_with(input, dialect, diagnostics)
}

fn parse_with(input: TokenStream, dialect: Dialect, diagnostics: &mut Diagnostics) -> Option<File> {
    let mut cursor = Cursor::new(input, Span::call_site(), diagnostics);
    cursor.dialect = dialect;
    let header = cursor.header()?;
    let mut file = File {
        is_sound: header.is_sound,
        header,
        settings: Settings::default(),
        levels: Vec::new(),
        tokens: Vec::new(),
        fragments: Vec::new(),
        contextual: Vec::new(),
        modes: Vec::new(),
        lines: None,
        brackets: Vec::new(),
        ends_after: Vec::new(),
        joins_before: Vec::new(),
        nonterminals: Vec::new(),
        global_attributes: Vec::new(),
    };
    let mut settings_seen = Vec::new();
    while !cursor.is_at_end() {
        if let Err(error) = cursor.declaration(&mut file, &mut settings_seen) {
            cursor.diagnostics.error(error);
            cursor.skip_declaration();
            file.is_sound = false;
        }
    }
    Some(file)
}

fn associativity(word: &str) -> Option<Associativity> {
    match word {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::Nonassociative),
        _ => None,
    }
}

impl Cursor<'_> {
    /// The `#[...]` before a declaration. Those that would have no effect are reported.
    pub fn declaration_attributes(&mut self) -> Vec<Group> {
        let attributes = self.outer_attributes();
        for other in attributes.iter().filter(|other| !trees(other).is_any_word(0, &["doc", "allow", "name"])) {
            let error = Diagnostic::new(other.span(), "this attribute has no effect inside a grammar");
            self.diagnostics.error(error.help(match trees(other).ident(0).map(name_of).unwrap_or_default().as_str() {
                "yields" => "put it before the body of an alternative: `S -> #[yields] ... | ...;`",
                "node" => "put it before the body of an alternative: `S -> #[node(Name)] ... | ...;`",
                "inline" => "write the word alone: `inline Name -> ...;`",
                _ => "a declaration takes doc comments, `#[allow(unused)]` and `#[name = \"...\"]`",
            }));
        }
        attributes
    }

    /// What `#[name = "..."]` says, if the declaration after `attributes` is `of_symbol`.
    pub fn title(&mut self, attributes: &[Group], of_symbol: bool) -> Option<String> {
        let mut title = None;
        for (attribute, tokens) in attributes.iter().map(|it| (it, trees(it))).filter(|(_, it)| it.is_word(0, "name")) {
            let text =
                tokens.get(2).filter(|_| tokens.len() == 3 && tokens.punct(1) == Some('=')).and_then(string_value);
            let (problem, help) =
                match text.map(|value| value.text).filter(|text| !text.is_empty() && !text.contains('\n')) {
                    _ if !of_symbol => ("only a `token` or a nonterminal has a name in errors", "remove this"),
                    None => ("a name is one line of text", "write `#[name = \"an expression\"]`"),
                    Some(_) if title.is_some() => ("this symbol has a name already", "keep one"),
                    text => {
                        title = text;
                        continue;
                    }
                };
            self.diagnostics.error(Diagnostic::new(attribute.span(), problem).help(help));
        }
        title
    }

    /// Consumes at least one token.
    fn declaration(&mut self, file: &mut File, settings_seen: &mut Vec<Ident>) -> Parsed<()> {
        let attributes = self.declaration_attributes();
        let allows_unused = allows_unused(&attributes) || file.header.allows_unused;
        let allows_warnings = allows(&attributes, &["deprecated", "unfulfilled_lint_expectations", "warnings"])
            || allows(&file.header.attributes, &["unfulfilled_lint_expectations"]);
        let docs = attributes.iter().filter(|group| trees(group).is_word(0, "doc")).cloned().collect();
        if self.eat_operator(";") {
            return Ok(());
        }
        if self.punct(0) == Some('%') {
            self.yacc_directive(file);
            return Ok(());
        }
        let first = usize::from(self.is_word(0, "auto"));
        if self.is_any_word(first, &["inh", "syn"]) && self.ident(first + 1).is_some() {
            self.title(&attributes, false);
            return self.global_attributes(&mut file.global_attributes);
        }
        let names_a_head = self.is_word(0, "pub")
            || (self.is_word(0, "inline") && self.ident(1).is_some())
            || is_head(self, 0)
            || self.group(1, Delimiter::Parenthesis).is_some();
        let is_directive = self.is_any_word(0, &DIRECTIVES) && !is_head(self, 0);
        let title = self.title(&attributes, !is_directive || self.is_word(0, "token"));
        if !is_directive
            && (names_a_head || (self.ident(0).is_some() && matches!(self.punct(1), Some(':' | '=' | '<'))))
        {
            file.nonterminals
                .push(NonterminalDeclaration { title, ..self.nonterminal(docs, allows_unused, allows_warnings)? });
            return Ok(());
        }
        let Some(word) = self.eat_ident() else {
            let error = self.expected("a declaration");
            self.advance(1);
            return Err(error);
        };
        match word.to_string().as_str() {
            "skip" | "token" => {
                return self.token_declaration(
                    word == "token",
                    ModeIndex::MAIN,
                    title,
                    allows_unused,
                    &mut file.tokens,
                );
            }
            "mode" => return self.mode(file, allows_unused),
            "brackets" => file.brackets.extend(self.brackets()?),
            "ends_after" => file.ends_after.extend(self.names()?),
            "joins_before" => file.joins_before.extend(self.names()?),
            "fragment" => self.fragment(allows_unused, &mut file.fragments)?,
            "contextual" => file.contextual.extend(self.names()?),
            "grammar" => {
                return Err(Diagnostic::new(word.span(), "one `sdt!` holds one grammar")
                    .help("give this one an `sdt!` of its own"));
            }
            other => match associativity(other) {
                Some(associativity) => file.levels.push(Level { associativity, names: self.names()?, allows_unused }),
                None => {
                    match other {
                        "lines" => file.lines = file.lines.take().or(Some(self.lines(&word, allows_unused)?)),
                        _ => self.setting(&word, &mut file.settings)?,
                    }
                    if let Some(first) = settings_seen.iter().find(|seen| **seen == word) {
                        let line = Location::from(first.span()).line();
                        let error = Diagnostic::new(word.span(), format!("`{word}` is declared twice"));
                        self.diagnostics.error(error.help(format!("keep this one or the one on line {line}")));
                    }
                    settings_seen.push(word);
                }
            },
        }
        self.finish_declaration()
    }

    /// `auto inh name: Type;`
    fn global_attributes(&mut self, declared: &mut Vec<AttributeDeclaration>) -> Parsed<()> {
        let tokens = self.take_until(|cursor| {
            cursor.is_at_declaration_end() && !cursor.is_any_word(0, &FUNCTIONS) && cursor.punct(1) != Some(':')
        });
        let (mut list, mut attributes) = (Group::new(Delimiter::Parenthesis, tokens.into_iter().collect()), Vec::new());
        list.set_span(self.previous_span());
        self.attributes(&list, false, &mut attributes)?;
        for mut attribute in attributes {
            let name = &attribute.name;
            if !attribute.auto || attribute.direction != Direction::Inherited {
                let error = Diagnostic::new(name.span(), "only `auto inh` can be declared for the whole grammar");
                self.diagnostics
                    .error(error.help(format!("write `auto inh {name}: ...;`, or declare it on each nonterminal")));
                (attribute.auto, attribute.direction) = (true, Direction::Inherited);
            } else if declared.iter().any(|earlier| name_of(&earlier.name) == name_of(name)) {
                let error = Diagnostic::new(name.span(), format!("the attribute `{name}` is declared twice"));
                self.diagnostics.error(error.help("give this one another name, or remove it"));
                continue;
            }
            declared.push(attribute);
        }
        self.finish_declaration()
    }

    fn setting(&mut self, word: &Ident, settings: &mut Settings) -> Parsed<()> {
        match word.to_string().as_str() {
            "inspect" => settings.inspect = true,
            "ignore_case" => settings.ignore_case = Some(word.span()),
            "syntax_tree" => {
                let help = "write `syntax_tree Kind;`, which declares the enum `Kind`";
                settings.syntax_tree = Some(self.eat_ident().ok_or_else(|| self.expected("a name").help(help))?);
            }
            "markers" if self.eat_word("all") => settings.all_markers = true,
            "markers" => return Err(self.expected("`all`")),
            "input" if self.is_bytes(0) || (self.punct(0) == Some('&') && self.is_bytes(1)) => {
                if self.eat_operator("&") {
                    let error = Diagnostic::new(self.previous_span(), "byte input is declared without `&`");
                    self.diagnostics.error(error.help("write `input [u8];`; `parse` then takes a `&[u8]`"));
                }
                self.advance(1);
                settings.reads_bytes = true;
            }
            "input" => settings.input_type = Some(self.rust_type()?),
            "type" if self.eat_word("Error") && self.eat_operator("=") => settings.error_type = Some(self.rust_type()?),
            "type" => return Err(self.expected("`Error =`").help("declare other types outside the macro")),
            "evaluate" => {
                let evaluators = [
                    ("lr", Evaluator::Lr),
                    ("ll", Evaluator::Ll),
                    ("tree", Evaluator::Tree),
                    ("graph", Evaluator::Graph),
                ];
                let named = evaluators.into_iter().find(|(name, _)| self.eat_word(name));
                settings.evaluator = named.ok_or_else(|| self.expected("`lr`, `ll`, `tree` or `graph`"))?.1;
                settings.names_evaluator = true;
            }
            other => {
                let error = Diagnostic::new(word.span(), format!("expected a declaration, found `{other}`"));
                return Err(match nearest(other, DIRECTIVES) {
                    Some(directive) => error.help(format!("did you mean `{directive}`?")),
                    None => error.help(format!("a nonterminal is declared as `{other} -> body;`")),
                });
            }
        }
        Ok(())
    }

    fn is_bytes(&self, index: usize) -> bool {
        self.group(index, Delimiter::Bracket).is_some_and(|element| element.stream().to_string() == "u8")
    }

    fn rust_type(&mut self) -> Parsed<syn::Type> {
        let tokens = self.take_until(|cursor| cursor.is_at_declaration_end() && !cursor.is_any_word(0, &FUNCTIONS));
        self.rust(tokens.into_iter().collect(), |input| input.parse())
    }

    /// `%left '+' '-'` and its kin, which end with their line.
    fn yacc_directive(&mut self, file: &mut File) {
        let start = self.span();
        while self.eat_operator("%") {}
        let on_this_line = |cursor: &Self| Location::from(cursor.span()).line() == Location::from(start).line();
        let word = self.ident(0).filter(|_| on_this_line(self)).map(Ident::to_string).unwrap_or_default();
        self.advance(usize::from(!word.is_empty()));
        let error = Diagnostic::new(self.since(start), "declarations take no `%` here");
        let rest = self.take_until(|cursor| cursor.is_at_declaration_end() || !on_this_line(cursor));
        self.eat_operator(";");
        let names: Vec<String> = rest.iter().map(TokenTree::to_string).map(|name| name.replace('\'', "\"")).collect();
        self.diagnostics.error(error.help(match word.as_str() {
            "left" | "right" | "nonassoc" => format!("write `{word} {};`", names.join(" ")),
            "token" => "write `token Name = r\"pattern\";`; a literal such as `\"if\"` needs no declaration".into(),
            "start" => "mark the start symbol with `pub`".into(),
            "type" | "union" => "give each symbol typed attributes, as in `E(syn val: i64) -> ...`".into(),
            _ => "remove it: a grammar has no sections, and its declarations come in any order".into(),
        }));
        file.is_sound = false;
    }
}
