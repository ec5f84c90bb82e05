//! Resolves `lines`, and the declarations that say which line breaks count.

use super::declare::Resolver;
use crate::grammar::{BlockTokens, Bracket, Lines, Matcher, Pattern, Regex};
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostic, Warning, WarningKind};
use crate::syntax::{BracketPair, File, LineToken, LinesDeclaration, Name, Spelling};

impl Resolver<'_> {
    pub fn declare_lines(&mut self, declared: &LinesDeclaration) {
        let mut declare = |LineToken { name, title }: &LineToken| {
            let terminal = self.is_free(name).then(|| self.add_terminal(name.spelling.to_string(), name.span, &[]))?;
            self.names.insert(name.spelling.clone(), Symbol::Terminal(terminal));
            self.grammar.titles.extend(title.clone().map(|title| (Symbol::Terminal(terminal), title)));
            Some(terminal)
        };
        let newline = declare(&declared.newline);
        let blocks = declared.blocks.as_ref().map(|names| names.each_ref().map(&mut declare));
        let blocks = blocks.and_then(|[indent, dedent]| Some(BlockTokens { indent: indent?, dedent: dedent? }));
        let source = if blocks.is_some() { r"\r?\n[ \t]*" } else { r"\r?\n" };
        let line_break = Matcher::Regex(Regex { source: source.into(), is_over_bytes: false });
        let default_skip = Pattern::plain(None, line_break, declared.span.into());
        self.grammar.lines = newline.map(|newline| Lines {
            newline,
            is_contextual: false,
            blocks,
            brackets: Vec::new(),
            ends_after: None,
            joins_before: Vec::new(),
            default_skip,
        });
    }

    /// Runs after the bodies, which declare the literals.
    pub fn resolve_lines(&mut self, file: &File) {
        let first_mode = file.modes.first().map(|mode| (mode.span(), "mode"));
        let of_lexer = file.lines.as_ref().map(|lines| (lines.span, "lines")).into_iter().chain(first_mode);
        let of_lexer = of_lexer.chain(file.settings.ignore_case.map(|span| (span, "ignore_case")));
        for (span, word) in of_lexer.filter(|_| file.settings.input_type.is_some()) {
            let error = Diagnostic::new(span, format!("`{word}` does not go with the tokens of your own lexer"));
            self.diagnostics.error(error.help("the parser never sees the text; do this in your lexer"));
        }
        if file.lines.is_none() {
            let joins = file.tokens.iter().filter_map(|token| Some((token.definition.as_ref()?.joins?, "joins")));
            let brackets = file.brackets.iter().map(|pair| (pair.opener.span, "brackets"));
            let ends = file.ends_after.iter().map(|name| (name.span, "ends_after"));
            let starts = file.joins_before.iter().map(|name| (name.span, "joins_before"));
            if let Some((span, word)) =
                brackets.chain(joins).chain(ends).chain(starts).next().filter(|_| self.is_file_sound)
            {
                let error = Diagnostic::new(span, format!("`{word}` has no effect without `lines`"));
                self.diagnostics.error(error.help("declare `lines Newline;`, or remove it"));
            }
            return;
        }
        for BracketPair { opener, closer } in &file.brackets {
            let span = opener.span;
            if let (Some(opener), Some(closer)) =
                (self.listed_token(opener, "brackets"), self.listed_token(closer, "brackets"))
                && let Some(lines) = &mut self.grammar.lines
            {
                lines.brackets.push(Bracket { opener, closer, span });
            }
        }
        let [ends_after, joins_before] = [(&file.ends_after, "ends_after"), (&file.joins_before, "joins_before")]
            .map(|(names, word)| Vec::from_iter(names.iter().filter_map(|name| self.listed_token(name, word))));
        if let Some(lines) = &mut self.grammar.lines {
            (lines.ends_after, lines.joins_before) =
                ((!file.ends_after.is_empty()).then_some(ends_after), joins_before);
        }
    }

    /// A token in the declaration that starts with `word`.
    fn listed_token(&mut self, name: &Name, word: &str) -> Option<TerminalIndex> {
        let Name { spelling, span, .. } = name;
        let in_mode = match spelling {
            Spelling::Literal(text) => self.grammar.token_for(&text.bytes, |_| true),
            Spelling::Word(_) => None,
        };
        let in_mode = in_mode.map(|terminal| self.grammar.terminals[terminal].name.clone());
        let error = match self.names.get(spelling) {
            Some(&Symbol::Terminal(terminal)) if self.grammar.has_text(terminal) => return Some(terminal),
            // It may be in a body that could not be read.
            None if !self.grammar.is_sound => return None,
            None if in_mode.is_some() => {
                let error = Diagnostic::new(*span, format!("`{spelling}` is not a token of the main mode"));
                self.report_unknown(name, error.help(format!("write `{}`", in_mode?)));
                return None;
            }
            None if matches!(spelling, Spelling::Literal(_)) => {
                if self.unknown.insert(spelling.clone()) && !self.grammar.header.allows_unused {
                    let what = if word == "brackets" { "its pair" } else { "it" };
                    let message = format!("`{spelling}` is in no production; remove {what} from `{word}`");
                    self.diagnostics.warnings.push(Warning { span: *span, kind: WarningKind::UnusedToken, message });
                }
                return None;
            }
            Some(Symbol::Terminal(_)) if word == "brackets" => {
                Diagnostic::new(*span, format!("`{spelling}` cannot be a bracket"))
            }
            Some(Symbol::Terminal(_)) => Diagnostic::new(*span, format!("`{spelling}` cannot be in `{word}`")),
            _ => Diagnostic::new(*span, format!("`{spelling}` is not a token of this grammar")),
        };
        self.report_unknown(name, error.help(format!("`{word}` takes tokens that have a pattern, and literals")));
        None
    }

    /// Whether `terminal` is a token of `lines`, which `contextual` then applies to or refuses.
    pub fn mark_contextual_line(&mut self, name: &Name, terminal: TerminalIndex) -> bool {
        let Some(lines) = self.grammar.lines.as_mut().filter(|lines| lines.makes(terminal)) else { return false };
        if terminal == lines.newline {
            lines.is_contextual = true;
        } else {
            let newline = &self.grammar.terminals[lines.newline].name;
            let error = Diagnostic::new(name.span, format!("`{}` cannot be `contextual`", name.spelling));
            self.diagnostics.error(error.help(format!(
                "write `contextual {newline};`: the indentation of a line counts only if the line break before it does"
            )));
        }
        true
    }
}
