//! Whether text that is put after a token would be read as part of it.

use super::dfa::Dfa;
use super::input::Input;
use crate::values::index::{Mode, Terminal};

/// The built-in lexer, for any text and without its guards.
#[derive(Clone, Copy)]
pub struct Joints {
    automaton: &'static Dfa,
    is_text: bool,
}

/// The end of a token.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    state: u16,
    pub mode: Mode,
}

impl Joints {
    /// How much of what follows a token is looked at.
    pub(crate) const REACH: usize = 64;

    pub(super) const fn new<I: Input + ?Sized>(automaton: &'static Dfa) -> Self {
        Self { automaton, is_text: I::IS_TEXT }
    }

    fn states(self, from: u16, text: &[u8]) -> impl Iterator<Item = u16> {
        let characters = text.utf8_chunks().take(usize::from(self.is_text)).flat_map(|chunk| chunk.valid().chars());
        let bytes = text.iter().take_while(move |_| !self.is_text);
        characters.map(u32::from).chain(bytes.map(|&byte| byte.into())).scan(from, move |state, unit| {
            *state = self.automaton.step(*state, unit);
            Some(*state)
        })
    }

    pub(crate) fn edge(self, token: &[u8], mode: Mode) -> Edge {
        Edge { state: self.states(Dfa::start(mode), token).last().unwrap_or(Dfa::DEAD), mode }
    }

    /// Whether some of `following` would make a longer match, or still could once it has all been read.
    pub(crate) fn runs_on(self, edge: Edge, following: &[u8]) -> bool {
        let last = self
            .states(edge.state, following)
            .find(|&it| it == Dfa::DEAD || !self.automaton.accepted_in(it).is_empty());
        last.map_or(following.len() >= Self::REACH, |state| state != Dfa::DEAD)
    }

    /// Whether the last skip of `gap` would take some of `following`, other than all of a skip that this starts with. If
    /// there are several in `gap`, the last is taken to have one byte.
    pub(crate) fn skip_runs_on(self, gap: &[u8], mode: Mode, following: &[u8], starts_with_skip: bool) -> bool {
        let edges = [Self::REACH, 1].map(|length| self.edge(&gap[gap.len().saturating_sub(length)..], mode));
        let longest = |from| {
            let states = self.states(from, following).take_while(|&state| state != Dfa::DEAD).enumerate();
            states.filter(|&(_, state)| !self.automaton.accepted_in(state).is_empty()).last().map(|(last, _)| last)
        };
        edges.into_iter().find(|edge| edge.state != Dfa::DEAD).is_some_and(|edge| {
            self.runs_on(edge, following) && !(starts_with_skip && longest(edge.state) == longest(Dfa::start(mode)))
        })
    }

    pub(crate) fn skips_space(self, mode: Mode) -> bool {
        let patterns = self.automaton.accepted_in(self.edge(b" ", mode).state);
        patterns
            .first()
            .is_some_and(|&pattern| self.automaton.patterns[usize::from(pattern)].terminal == Terminal::SKIP)
    }
}
