//! Writes each `{Name}` of a pattern out as the fragment of that name.
//!
//! Braces mean much else: `x{2}`, `\p{Greek}`, `[{a}]`. So regex-syntax is asked, and only braces that it rejects are a
//! fragment. Each is replaced by a group of its own length until the rest parses, which keeps the columns of errors true.

use crate::grammar::symbols::declare::Resolver;
use crate::grammar::symbols::fragments::{Fragment, FragmentIndex};
use crate::grammar::{Matcher, Regex};
use crate::support::diagnostic::{Diagnostic, Location, Warning, WarningKind};
use crate::support::graph::{find_cycle, reverse_postorder};
use crate::support::index::{Idx, IndexVec};
use crate::support::tokens::name_of;
use crate::support::words::{nearest, quoted};
use crate::syntax::{FragmentDeclaration, Spelling};
use regex_syntax::ast::{Ast, ErrorKind, parse::Parser};
use std::ops::Range;

/// In bytes. Fragments that each use the last twice grow exponentially.
const MAX_LENGTH: usize = 1 << 20;

/// A pattern before its fragments are written out.
struct Template {
    /// With a group in the place of each.
    regex: Regex,
    uses: Vec<(Range<usize>, FragmentIndex)>,
    location: Location,
}

/// The `{Name}` that makes regex-syntax reject `source`, if one does.
fn rejected_name(source: &str) -> Option<Range<usize>> {
    let error = source.contains('{').then(|| Parser::new().parse(source).err())??;
    let start = match error.kind() {
        ErrorKind::RepetitionMissing => error.span().start.offset,
        ErrorKind::RepetitionCountDecimalEmpty => source[..error.span().start.offset].rfind('{')?,
        _ => return None,
    };
    let (name, _) = source[start..].strip_prefix('{')?.split_once('}')?;
    let is_name = name.starts_with(|first: char| !first.is_numeric())
        && name.chars().all(|character| character.is_alphanumeric() || character == '_');
    is_name.then_some(start..start + name.len() + 2)
}

/// Whether the place of some `[...]` in `pattern` `fits`.
fn has_class(pattern: &Ast, fits: &dyn Fn(Range<usize>) -> bool) -> bool {
    match pattern {
        Ast::ClassBracketed(class) => fits(class.span.start.offset..class.span.end.offset),
        Ast::Repetition(repetition) => has_class(&repetition.ast, fits),
        Ast::Group(group) => has_class(&group.ast, fits),
        Ast::Alternation(ways) => ways.asts.iter().any(|way| has_class(way, fits)),
        Ast::Concat(parts) => parts.asts.iter().any(|part| has_class(part, fits)),
        _ => false,
    }
}

/// Whether `source` has `{name}` inside `[...]`, where it is only so many characters.
fn is_in_class(source: &str, name: &str) -> bool {
    let braced = format!("{{{name}}}");
    let is_escaped = |before: &str| ["\\", "\\p", "\\P", "\\x", "\\u", "\\U"].iter().any(|it| before.ends_with(it));
    let places = Vec::from_iter(source.match_indices(&braced).map(|it| it.0).filter(|&at| !is_escaped(&source[..at])));
    let holds_one = |class: Range<usize>| places.iter().any(|at| class.contains(at));
    !places.is_empty() && Parser::new().parse(source).is_ok_and(|pattern| has_class(&pattern, &holds_one))
}

fn escaped(literal: &[u8]) -> String {
    let bytes = |bytes: &[u8]| bytes.iter().map(|byte| format!("(?-u:\\x{byte:02X})")).collect::<String>();
    literal.utf8_chunks().map(|chunk| regex_syntax::escape(chunk.valid()) + &bytes(chunk.invalid())).collect()
}

/// `fragment` as one group of `user`. It takes the flags around it, but for the two that change how it is read.
fn group(fragment: &Regex, user: &Regex) -> String {
    let flags = match (fragment.is_over_bytes, user.is_over_bytes) {
        (true, false) => "-xu",
        (false, true) => "u-x",
        _ => "-x",
    };
    let closed = |end| format!("(?{flags}:{}{end})", fragment.source);
    // Under `(?x)` it may end in a comment.
    if fragment.source.contains('#') && Parser::new().parse(&closed("")).is_err() { closed("\n") } else { closed("") }
}

impl Resolver<'_> {
    pub fn declare_fragments(&mut self, declared: &[FragmentDeclaration]) {
        for FragmentDeclaration { name, .. } in declared {
            if self.fragments.named(&name_of(name)).is_some() {
                let error = Diagnostic::new(name.span(), format!("the fragment `{name}` is declared twice"));
                self.diagnostics.error(error.help("rename or remove one of the two"));
            }
            self.fragments.push(Fragment { name: name_of(name), regex: None, is_used: false });
        }
        let templates: IndexVec<FragmentIndex, _> = declared.iter().map(|it| self.template_of_fragment(it)).collect();
        let uses = |index: FragmentIndex| templates[index].iter().flat_map(|it| &it.uses).map(|it| it.1).collect();
        if let Some(cycle) = find_cycle(templates.len(), uses) {
            let name = &declared[cycle[0].index()].name;
            let mut error = Diagnostic::new(name.span(), format!("the fragment `{name}` uses itself"));
            if cycle.len() > 1 {
                let others = quoted(cycle[1..].iter().map(|&other| &self.fragments[other].name), "and");
                error = error.note(format!("it does so through {others}"));
            }
            self.diagnostics.error(error.help("a pattern cannot nest; use a repetition, `extend` or a nonterminal"));
        }
        for index in reverse_postorder(templates.indices().collect(), templates.len(), uses).into_iter().rev() {
            self.fragments[index].regex = templates[index].as_ref().and_then(|template| self.written_out(template));
        }
    }

    fn template_of_fragment(
        &mut self,
        FragmentDeclaration { name, pattern, allows_unused }: &FragmentDeclaration,
    ) -> Option<Template> {
        let location = Location::of(pattern)?;
        if self.grammar.settings.input_type.is_some() {
            let error = Diagnostic::new(name.span(), "`fragment` does not go with the tokens of your own lexer");
            self.diagnostics.error(error.help("the parser never sees the text; do this in your lexer"));
            return None;
        }
        let matcher = self.text_matcher(pattern, location);
        let regex = match self.diagnostics.report(matcher)? {
            Matcher::Literal(text) => Regex { source: escaped(&text), is_over_bytes: false },
            Matcher::Regex(regex) => regex,
            Matcher::Rust(_) => return None,
        };
        self.template(regex, location, *allows_unused).filter(|template| self.is_valid(template))
    }

    /// `None` after an error, or if a fragment that it uses has one.
    pub(super) fn with_fragments(&mut self, regex: Regex, location: Location, is_lenient: bool) -> Option<Regex> {
        let template = self.template(regex, location, is_lenient)?;
        if template.uses.is_empty() {
            return Some(template.regex);
        }
        self.is_valid(&template).then(|| self.written_out(&template))?
    }

    fn is_valid(&mut self, Template { regex, location, .. }: &Template) -> bool {
        self.diagnostics.report(regex.parse(self.grammar.settings.reads_bytes, *location)).is_some()
    }

    fn template(&mut self, mut regex: Regex, location: Location, is_lenient: bool) -> Option<Template> {
        let (mut uses, mut unknown) = (Vec::new(), Vec::new());
        while let Some(range) = rejected_name(&regex.source) {
            let name = regex.source[range.start + 1..range.end - 1].to_owned();
            regex.source.replace_range(range.clone(), &format!("({})", "_".repeat(name.len())));
            if let Some(index) = self.fragments.named(&name) {
                self.fragments[index].is_used = true;
                uses.push((range, index));
            } else if !unknown.contains(&name) {
                self.diagnostics.errors.extend(self.is_file_sound.then(|| self.unknown_fragment(&name, location)));
                unknown.push(name);
            }
        }
        for fragment in self.fragments.iter_mut().filter(|it| !is_lenient && is_in_class(&regex.source, &it.name)) {
            fragment.is_used = true;
            let name = &fragment.name;
            let message = format!(
                "inside `[...]`, `{{{name}}}` is a list of characters and no fragment; write `([...]|{{{name}}})`"
            );
            self.diagnostics.warnings.push(Warning {
                span: location.first,
                kind: WarningKind::UnusedFragment,
                message,
            });
        }
        unknown.is_empty().then_some(Template { regex, uses, location })
    }

    fn unknown_fragment(&self, name: &str, location: Location) -> Diagnostic {
        let (error, declaration) =
            (Diagnostic::new(location, format!("unknown fragment `{name}`")), format!("`fragment {name} = r\"...\";`"));
        error.help(match nearest(name, self.fragments.iter().map(|fragment| fragment.name.as_str())) {
            _ if self.names.contains_key(&Spelling::Word(name.into())) => {
                format!("a pattern cannot use the symbol `{name}`; declare {declaration}, which may have the same name")
            }
            Some(near) => format!("did you mean `{{{near}}}`?"),
            None => format!("declare {declaration}, or write `\\{{` for a brace"),
        })
    }

    fn written_out(&mut self, Template { regex, uses, location }: &Template) -> Option<Regex> {
        let (mut source, mut copied) = (String::new(), 0);
        for (range, index) in uses {
            source =
                source + &regex.source[copied..range.start] + &group(self.fragments[*index].regex.as_ref()?, regex);
            copied = range.end;
            if source.len() > MAX_LENGTH {
                let message =
                    format!("with its fragments written out, this pattern passes the limit of {MAX_LENGTH} bytes");
                self.diagnostics
                    .error(Diagnostic::new(*location, message).help("match loosely, and check the text in a guard"));
                return None;
            }
        }
        source += &regex.source[copied..];
        // Each part is valid, but together they may nest too deeply or name a group twice.
        if let Err(error) = Parser::new().parse(&source) {
            let message = format!("invalid pattern once its fragments are written out: {}", error.kind());
            self.diagnostics.error(Diagnostic::new(*location, message));
            return None;
        }
        Some(Regex { source, is_over_bytes: regex.is_over_bytes })
    }

    pub fn warn_of_unused_fragments(&mut self, declared: &[FragmentDeclaration]) {
        for (Fragment { name, is_used, .. }, declared) in self.fragments.iter().zip(declared) {
            if !is_used && !declared.allows_unused && !name.starts_with('_') {
                let message =
                    format!("the fragment `{name}` is in no pattern; write `{{{name}}}` in a raw string, or remove it");
                self.diagnostics.warnings.push(Warning {
                    span: declared.name.span(),
                    kind: WarningKind::UnusedFragment,
                    message,
                });
            }
        }
    }
}
