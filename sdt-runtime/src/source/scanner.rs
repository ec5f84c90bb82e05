//! The general case of lexing: falling back to a shorter match, `contextual`, `extend` and guards.

use super::broken::{BrokenToken, BrokenTokens};
use super::dfa::Dfa;
use super::hooks::Hooks;
use super::input::{Input, first_character};
use super::runs::{Candidate, Extension, Runs};
use super::shortcuts::{Answers, GuardAnswer, Shortcut, Shortcuts};
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;
use core::mem;

/// Why the last token is [`Terminal::INVALID`].
#[derive(Clone, Copy, Default)]
pub(super) enum Problem {
    #[default]
    NoMatch,
    /// No pattern matches, but the start of one does.
    Broken(BrokenToken),
    /// `extend` found no end for this terminal, whose opening ends here.
    Unterminated(Terminal, usize),
    /// `extend` gave an end inside a character.
    SplitCharacter(Terminal),
    /// Under `lines`, the token starts at one, and takes the rest of the input.
    LoneReturn,
}

/// A run of the automaton that the end of the input stopped.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub start: usize,
    pub state: u16,
    /// Whether the parser has said that nothing it could become would fit.
    pub is_refuted: bool,
}

/// What reading ahead must not change.
pub(super) struct Bookmark {
    skipped_to: usize,
    cut: Option<Cut>,
}

#[derive(Default)]
pub(super) struct Scanner {
    /// Where the parser last came back to, and the skips that have been found there.
    reread: Option<usize>,
    shortcuts: Shortcuts,
    /// The skips before this offset have run their actions, and do not when recovery reads them again.
    skipped_to: usize,
    pub problem: Problem,
    /// Where a [guarded](super::dfa::Pattern::is_guarded) pattern was first tried, for the last token or a skip before
    /// it.
    pub guarded_from: Option<usize>,
    /// The first that could still grow into a token.
    pub cut: Option<Cut>,
    runs: Runs,
    pub broken: BrokenTokens,
    /// The skip that was last searched for a line break, and whether it has one.
    searched: (Span, bool),
    /// For a syntax tree: the skips that have been taken here, each once.
    #[cfg(feature = "rowan")]
    pub taken: Option<Vec<(u16, Span)>>,
}

impl Scanner {
    /// Before this offset, only this scanner keeps lexing linear.
    pub fn horizon(&self) -> usize {
        self.runs.horizon()
    }

    /// The next token from `start`, after any skips.
    #[inline(never)]
    pub fn next<I: Input + ?Sized>(
        &mut self,
        machine: &mut dyn Hooks<I>,
        input: &I,
        mut start: usize,
        mode: Mode,
        viable: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Span) {
        let automaton = machine.automaton();
        let (length, is_reread) = (input.as_bytes().len(), self.reread == Some(start));
        let (mut answers, mut skipped) = (Answers::default(), None);
        if is_reread && let Some(shortcut) = self.shortcuts.find(machine, input, mode, viable) {
            (start, answers) = (shortcut.end, shortcut.answers.clone());
        }
        self.guarded_from = answers.of_guards.first().map(|answer| answer.matched.start);
        let mut token = (Terminal::END, Span::empty(length.max(start)));
        while start < length {
            self.run_from(automaton, input, start, mode, viable);
            let of_guards = is_reread.then_some(&mut answers.of_guards);
            let (terminal, end) = self.choose(machine, input, start, of_guards, &mut |asked| {
                let answer = (asked, viable(asked));
                answers.viable.extend((is_reread && !answers.viable.contains(&answer)).then_some(answer));
                answer.1
            });
            self.runs.keep_findings(end);
            if terminal != Terminal::SKIP {
                token = (terminal, Span { start, end });
                break;
            }
            (start, skipped) = (end, Some((answers.viable.len(), answers.of_guards.len())));
        }
        if is_reread && let Some((viable_count, guard_count)) = skipped {
            answers.viable.truncate(viable_count);
            answers.of_guards.truncate(guard_count);
            self.shortcuts.add(Shortcut { mode, end: start, answers });
        }
        token
    }

    /// The first terminal that `fits`, of the matches at `start` up to the first that nothing can turn down.
    pub fn rival(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
        fits: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Terminal> {
        self.run_from(automaton, input, start, mode, &mut |_| true);
        let patterns = self.runs.candidates().iter().map(|it| &automaton.patterns[usize::from(it.pattern)]);
        let count = patterns.clone().take_while(|pattern| pattern.is_guarded || pattern.contextual).count() + 1;
        patterns.take(count).map(|it| it.terminal).find(|&it| it != Terminal::SKIP && fits(it))
    }

    /// Finds the candidates at `start`, and notes if the end of the input has cut one off.
    #[inline(always)]
    fn run_from(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
        viable: &mut dyn FnMut(Terminal) -> bool,
    ) {
        if let Some(state) = self.runs.run_from(automaton, input, start, mode)
            && self.cut.is_none_or(|cut| start < cut.start || (cut.is_refuted && start > cut.start))
            && automaton.can_grow(state, &mut |pattern| !pattern.contextual || viable(pattern.terminal))
        {
            self.cut = Some(Cut { start, state, is_refuted: false });
        }
    }

    /// No action of a `skip` runs until [`Self::restore`].
    pub fn bookmark(&mut self) -> Bookmark {
        Bookmark { skipped_to: mem::replace(&mut self.skipped_to, usize::MAX), cut: self.cut }
    }

    pub fn restore(&mut self, bookmark: Bookmark) {
        Bookmark { skipped_to: self.skipped_to, cut: self.cut } = bookmark;
        // They would lead past skips whose actions have yet to run.
        self.shortcuts.clear();
    }

    /// Notes that the next token will be looked for at `start`, and perhaps many times.
    pub fn expect_reread(&mut self, start: usize) {
        if self.reread.replace(start) != Some(start) {
            self.shortcuts.clear();
        }
    }

    fn choose<I: Input + ?Sized>(
        &mut self,
        machine: &mut dyn Hooks<I>,
        input: &I,
        start: usize,
        mut of_guards: Option<&mut Vec<GuardAnswer>>,
        viable: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, usize) {
        let (bytes, automaton) = (input.as_bytes(), machine.automaton());
        for &mut Candidate { pattern, end, ref mut extension } in self.runs.candidates() {
            let details = &automaton.patterns[usize::from(pattern)];
            if details.contextual && !viable(details.terminal) {
                continue;
            }
            self.guarded_from = self.guarded_from.or(details.is_guarded.then_some(start));
            if details.extension_varies || matches!(extension, Extension::Unasked) {
                let more = machine.extend(pattern, &input[start..end], &input[end..]);
                *extension =
                    more.filter(|&more| more <= bytes.len() - end).map_or(Extension::Unterminated, Extension::Bytes);
            }
            let Extension::Bytes(more) = *extension else {
                // The token takes the rest, so that recovery does not search it again and again.
                self.problem = Problem::Unterminated(details.terminal, end);
                return (Terminal::INVALID, bytes.len());
            };
            if !input.is_boundary(end + more) {
                self.problem = Problem::SplitCharacter(details.terminal);
                return (Terminal::INVALID, end);
            }
            let span = Span { start, end: end + more };
            let holds = machine.guard(pattern, span);
            if let Some(of_guards) = of_guards.as_mut().filter(|_| details.is_guarded) {
                of_guards.push(GuardAnswer { pattern, matched: Span { start, end }, more, holds });
            }
            if holds {
                if details.terminal == Terminal::SKIP && start >= self.skipped_to {
                    self.skipped_to = span.end;
                    machine.skipped(pattern, span);
                    #[cfg(feature = "rowan")]
                    self.taken.iter_mut().for_each(|taken| taken.push((pattern, span)));
                }
                if details.breaks_lines && self.searched.0 != span {
                    self.searched = (span, bytes[span.range()].contains(&b'\n'));
                }
                let is_break = details.breaks_lines && self.searched.1 && viable(Terminal::BREAK);
                return (if is_break { Terminal::BREAK } else { details.terminal }, span.end);
            }
        }
        let first_end = start + first_character(&bytes[start..]).map_or(1, char::len_utf8);
        if self.runs.candidates().is_empty()
            && let Some(broken) = self.broken.find(automaton, input, start, self.runs.mode())
        {
            self.problem = Problem::Broken(broken);
            return (Terminal::INVALID, self.broken.end_of(automaton, broken).unwrap_or(first_end));
        }
        self.problem = Problem::NoMatch;
        (Terminal::INVALID, first_end)
    }
}
