//! The words that `#[name]` gives errors for tokens and phrases.

use super::index::Terminal;
use super::machine::Machine;

pub struct Names {
    /// By terminal.
    pub tokens: &'static [Option<&'static str>],
    /// The named nonterminals, each before those that it can start with.
    pub phrases: &'static [Phrase],
    /// By state, or under `ll` by operation: the indices of the phrases that can start there.
    pub starting: &'static [&'static [u32]],
    /// By state: whether the symbol that leads into it never has a token. Empty under `ll`.
    pub follows_nothing: &'static [bool],
}

pub struct Phrase {
    pub name: &'static str,
    /// The terminals that it can start with.
    pub first: &'static [u32],
}

impl Names {
    /// The outermost phrase that starts with `terminal` in one of `places`.
    pub(crate) fn phrase(&self, terminal: Terminal, places: impl Iterator<Item = u32>) -> Option<&'static str> {
        let indices = places.flat_map(|place| self.starting[place as usize]).map(|&index| index as usize);
        let outermost = indices.filter(|&index| self.phrases[index].first.contains(&terminal.0)).min()?;
        Some(self.phrases[outermost].name)
    }
}

/// What an error calls a token that it expects.
pub(crate) fn expected_name<M: Machine>(terminal: Terminal) -> &'static str {
    M::WORDS.and_then(|words| words.tokens[terminal.0 as usize]).unwrap_or(M::NAMES[terminal.0 as usize])
}

/// The same after a word such as "unexpected", where an article would be wrong.
pub(crate) fn found_name<M: Machine>(terminal: Terminal) -> &'static str {
    let name = expected_name::<M>(terminal);
    ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(name)
}
