//! The parts of a grammar as messages show them.

use super::productions::{BodyItem, Grammar, Production};
use super::tokens::Matcher;
use crate::support::cfg::{ModeIndex, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex, TestKind};
use crate::support::index::IndexVec;

impl Grammar {
    /// The text of each token that is a literal. Under `input`, that is one with a literal for its name.
    pub fn spellings(&self) -> IndexVec<TerminalIndex, Option<&[u8]>> {
        let mut spellings = self.terminals.map(|_| None);
        for pattern in &self.patterns {
            let Some(terminal) = pattern.terminal else { continue };
            spellings[terminal] = match &pattern.matcher {
                Matcher::Literal(text) => Some(&text[..]).filter(|_| pattern.extend.is_none()),
                Matcher::Regex { .. } => None,
                Matcher::Rust(_) => {
                    self.terminals[terminal].name.as_bytes().strip_prefix(b"\"").and_then(|it| it.strip_suffix(b"\""))
                }
            };
        }
        spellings
    }

    pub fn mode_name(&self, mode: ModeIndex) -> String {
        let declared = mode.0.checked_sub(1).map(|index| &self.modes[index as usize]);
        declared.map_or("the main mode".into(), |name| format!("the mode `{name}`"))
    }

    /// The name of a nonterminal's declaration, which for an instance is that of its rule.
    pub fn declared_name(&self, nonterminal: NonterminalIndex) -> &str {
        let name = &self.nonterminals[nonterminal].name;
        name.split_once('<').map_or(name, |(rule, _)| rule)
    }

    /// `Head -> body` of a variant, in the names of its symbols.
    pub fn show_variant(&self, variant: ReductionIndex) -> String {
        self.show_rule(self.bare.rules[variant].head, &self.bare.rules[variant].body)
    }

    pub fn show_rule(&self, head: NonterminalIndex, body: &[Symbol]) -> String {
        let body: Vec<&str> = body.iter().map(|&symbol| self.name(symbol)).collect();
        format!("{} -> {}", self.nonterminals[head].name, if body.is_empty() { "empty".into() } else { body.join(" ") })
    }

    /// `Head -> body` as it was written. `before` supplies what stands before each place.
    pub fn show_production_with(&self, production: &Production, before: impl Fn(usize) -> Option<String>) -> String {
        let mut text = format!(
            "{} ->{}",
            self.nonterminals[production.head].name,
            if production.items.is_empty() { " empty" } else { "" }
        );
        let choice_at = |open: usize| production.choices.iter().find(|choice| choice.contains(&open));
        let mut opens = Vec::new();
        for place in 0..=production.items.len() {
            let item = production.items.get(place).map(|item| match *item {
                BodyItem::Symbol(occurrence) => match &production.occurrences[occurrence] {
                    // A counted list shows its count itself.
                    part if self.test_kind(part.symbol).is_some_and(|kind| kind != TestKind::Condition) => {
                        String::new()
                    }
                    shown => shown.written.clone(),
                },
                BodyItem::Open(_) => {
                    opens.push(place);
                    if choice_at(place).is_some_and(|choice| choice[0] != place) { "|" } else { "(" }.into()
                }
                BodyItem::Close => {
                    let open = opens.pop().unwrap_or(0);
                    let end =
                        choice_at(open).map_or(")?", |choice| if choice.last() == Some(&open) { ")" } else { "" });
                    format!("{}{end}", if open + 1 == place { "empty" } else { "" })
                }
            });
            for word in before(place).into_iter().chain(item).filter(|word| !word.is_empty()) {
                if !text.ends_with('(') && !word.starts_with(')') {
                    text.push(' ');
                }
                text += &word;
            }
        }
        text
    }

    pub fn show_production(&self, production: &Production) -> String {
        self.show_production_with(production, |_| None)
    }
}
