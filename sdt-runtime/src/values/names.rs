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
    /// The indices of the later phrases that it can start with.
    pub inner: &'static [u32],
}

impl Names {
    /// The names of the outermost phrases that start with `terminal` in one of `places`.
    pub(crate) fn outermost(&self, terminal: Terminal, places: impl Iterator<Item = u32>) -> Vec<&'static str> {
        let phrase = |index: u32| &self.phrases[index as usize];
        let mut indices: Vec<u32> = places.flat_map(|place| self.starting[place as usize]).copied().collect();
        indices.sort_unstable();
        indices.dedup();
        indices.retain(|&index| phrase(index).first.contains(&terminal.0));
        let is_outermost = |index: &&u32| indices.iter().all(|&other| !phrase(other).inner.contains(index));
        indices.iter().filter(is_outermost).map(|&index| phrase(index).name).collect()
    }
}
