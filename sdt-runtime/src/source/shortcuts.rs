//! Passes a run of skips in one step, where a token is read again and again.
//!
//! Invariant: the skips are the same as before if the parser, the guards and each `extend` answer as before. So only
//! those are asked again, and no text is scanned.

use super::hooks::Hooks;
use super::input::Input;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;

/// Guards have no end of ways to answer, so only so many shortcuts that depend on them are kept.
const MAX_GUARDED: usize = 4;

/// What the code of a [guarded](super::dfa::Pattern::is_guarded) pattern has said of a match.
#[derive(Clone)]
pub(super) struct GuardAnswer {
    pub pattern: u16,
    pub matched: Span,
    /// The bytes that its `extend` has added.
    pub more: usize,
    pub holds: bool,
}

/// All that a run of skips has depended on.
#[derive(Clone, Default)]
pub(super) struct Answers {
    /// Whether the parser could accept each `contextual` terminal that might have come instead, and
    /// whether line breaks counted.
    pub viable: Vec<(Terminal, bool)>,
    pub of_guards: Vec<GuardAnswer>,
}

pub(super) struct Shortcut {
    pub mode: Mode,
    pub end: usize,
    pub answers: Answers,
}

/// Those that start at one offset.
#[derive(Default)]
pub(super) struct Shortcuts(Vec<Shortcut>);

impl Shortcuts {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn add(&mut self, shortcut: Shortcut) {
        self.0.insert(0, shortcut);
        let mut guarded = 0..MAX_GUARDED;
        self.0.retain(|known| known.answers.of_guards.is_empty() || guarded.next().is_some());
    }

    /// The longest that still holds.
    pub fn find<I: Input + ?Sized>(
        &self,
        machine: &mut dyn Hooks<I>,
        input: &I,
        mode: Mode,
        viable: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<&Shortcut> {
        let holds = |Shortcut { answers, .. }: &&Shortcut| {
            answers.viable.iter().all(|&(asked, answer)| viable(asked) == answer)
                && answers.of_guards.iter().all(|answer| answer.is_repeated(machine, input))
        };
        self.0.iter().filter(|shortcut| shortcut.mode == mode).filter(holds).max_by_key(|shortcut| shortcut.end)
    }
}

impl GuardAnswer {
    fn is_repeated<I: Input + ?Sized>(&self, machine: &mut dyn Hooks<I>, input: &I) -> bool {
        let Self { pattern, matched: Span { start, end }, more, holds } = *self;
        let extension_varies = machine.automaton().patterns[usize::from(pattern)].extension_varies;
        (!extension_varies || machine.extend(pattern, &input[start..end], &input[end..]) == Some(more))
            && machine.guard(pattern, Span { start, end: end + more }) == holds
    }
}
