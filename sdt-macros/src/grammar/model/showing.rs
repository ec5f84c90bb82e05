//! The parts of a grammar as messages show them.

use super::productions::{BodyItem, Grammar, Occurrence, Production, Wrapper};
use super::symbols::{HelperKind, Nonterminal, NonterminalKind};
use super::tokens::Matcher;
use crate::support::cfg::{ModeIndex, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex, TestKind};
use crate::support::index::IndexVec;

type Items<'a> = std::iter::Enumerate<std::slice::Iter<'a, BodyItem>>;

fn sequence(words: &[String]) -> String {
    if words.is_empty() { "empty".into() } else { words.join(" ") }
}

impl Grammar {
    /// The text of each token that is a literal. Under `input`, that is one with a literal for its name.
    pub fn spellings(&self) -> IndexVec<TerminalIndex, Option<&[u8]>> {
        let mut spellings = self.terminals.map(|_| None);
        for pattern in &self.patterns {
            let Some(terminal) = pattern.terminal else { continue };
            spellings[terminal] = match &pattern.matcher {
                Matcher::Literal(text) => Some(&text[..]).filter(|_| pattern.extend.is_none()),
                Matcher::Regex(_) => None,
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

    /// `Head -> body` with each optional part in parentheses, since `before` may supply something at any place.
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
                BodyItem::Symbol(occurrence) => {
                    self.show_occurrence(&production.occurrences[occurrence]).unwrap_or_default()
                }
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

    /// `Head -> body` as it was written.
    pub fn show_production(&self, production: &Production) -> String {
        let (mut items, mut words) = (production.items.iter().enumerate(), Vec::new());
        self.show_items(production, &mut items, &mut words);
        format!("{} -> {}", self.nonterminals[production.head].name, sequence(&words))
    }

    /// Adds a word for each part of the body, up to the end of the optional part that `items` are in.
    fn show_items(&self, production: &Production, items: &mut Items<'_>, words: &mut Vec<String>) {
        let mut alternatives = Vec::new();
        while let Some((place, &item)) = items.next() {
            let wrapper = match item {
                BodyItem::Close => return,
                BodyItem::Open(wrapper) => wrapper,
                BodyItem::Symbol(occurrence) => {
                    words.extend(self.show_occurrence(&production.occurrences[occurrence]));
                    continue;
                }
            };
            let mut inner = Vec::new();
            self.show_items(production, items, &mut inner);
            let helper = match production.items.get(place + 1) {
                Some(&BodyItem::Symbol(first)) => production.occurrences[first].symbol.nonterminal(),
                _ => None,
            };
            let choice = production.choices.iter().find(|choice| choice.contains(&place));
            match (choice, helper.map(|helper| &self.nonterminals[helper]), &inner[..]) {
                (Some(choice), ..) => {
                    alternatives.push(sequence(&inner));
                    if choice.last() == Some(&place) {
                        words.push(format!("({})", std::mem::take(&mut alternatives).join(" | ")));
                    }
                }
                (
                    _,
                    Some(Nonterminal {
                        kind: NonterminalKind::Helper(HelperKind::List { possibly_empty, .. }), ..
                    }),
                    _,
                ) if wrapper == Wrapper::List => {
                    words.push(possibly_empty.clone());
                }
                (_, _, [only]) if !only.ends_with(['+', '*', '?']) => words.push(format!("{only}?")),
                _ => words.push(format!("({})?", sequence(&inner))),
            }
        }
    }

    /// A counted list shows its count itself.
    fn show_occurrence(&self, occurrence: &Occurrence) -> Option<String> {
        self.test_kind(occurrence.symbol)
            .is_none_or(|kind| kind == TestKind::Condition)
            .then(|| occurrence.written.clone())
    }
}
