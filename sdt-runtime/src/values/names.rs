//! The words that `#[name]` gives errors for tokens and phrases.

use super::index::Terminal;
use alloc::vec::Vec;

pub struct Names {
    /// By terminal.
    pub tokens: &'static [Option<&'static str>],
    /// The named nonterminals, each before those that it can start with.
    pub phrases: &'static [Phrase],
    /// By state, or under `ll` by operation: the indices of the phrases that can start there.
    pub starting: &'static [&'static [u32]],
}

pub struct Phrase {
    pub name: &'static str,
    /// The terminals that it can start with.
    pub first: &'static [u32],
    /// Those of them that make all of it.
    pub alone: &'static [u32],
    /// The indices of the later phrases that it can start with.
    pub inner: &'static [u32],
}

impl Names {
    /// The names of the outermost phrases that start with `terminal` in one of `places`.
    pub(crate) fn outermost(&self, terminal: Terminal, places: impl Iterator<Item = u32>) -> Vec<&'static str> {
        self.outermost_with(|phrase| phrase.first.contains(&terminal.0), places)
    }

    /// The name of an outermost phrase that `terminal` makes all of in one of `places`.
    pub(crate) fn made_by(&self, terminal: Terminal, places: impl Iterator<Item = u32>) -> Option<&'static str> {
        self.outermost_with(|phrase| phrase.alone.contains(&terminal.0), places).first().copied()
    }

    fn outermost_with(&self, fits: impl Fn(&Phrase) -> bool, places: impl Iterator<Item = u32>) -> Vec<&'static str> {
        let phrase = |index: u32| &self.phrases[index as usize];
        let mut indices: Vec<u32> = places.flat_map(|place| self.starting[place as usize]).copied().collect();
        indices.sort_unstable();
        indices.dedup();
        indices.retain(|&index| fits(phrase(index)));
        let is_outermost = |index: &&u32| indices.iter().all(|&other| !phrase(other).inner.contains(index));
        indices.iter().filter(is_outermost).map(|&index| phrase(index).name).collect()
    }
}

/// What errors call the symbols. As a value, it lets all grammars share the code that words errors.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    pub(crate) terminals: &'static [&'static str],
    pub(crate) words: Option<&'static Names>,
}

impl Vocabulary {
    /// What an error calls a token that it expects.
    pub(crate) fn expected(self, terminal: Terminal) -> &'static str {
        self.words.and_then(|words| words.tokens[terminal.0 as usize]).unwrap_or(self.terminals[terminal.0 as usize])
    }

    /// The same after a word such as "unexpected", where an article would be wrong.
    pub(crate) fn found(self, terminal: Terminal) -> &'static str {
        let name = self.expected(terminal);
        ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(name)
    }
}
