//! Finds the end of a token that goes wrong in its middle, such as a string with a bad escape, so that it is one error.
//!
//! This is only for tokens with an *inside*: a state of the automaton that takes most characters, any number of times.
//! Where the automaton stops, it goes on from the last such state:
//!
//! ```text
//! "a\q b"
//!   ^^      no escape, so `q` is read as if it followed the `a`, and the token ends at the quote
//! ```

use super::dfa::Dfa;
use super::input::Input;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;

/// The most characters before the inside of a token.
const MAX_OPENING: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct BrokenToken {
    pub end: usize,
    /// The state of its inside, which tells what it was to be.
    pub inside: u16,
    pub flaw: Flaw,
}

#[derive(Clone, Copy)]
pub(super) enum Flaw {
    /// Its line or the input ends first. Its opening ends here.
    Unterminated(usize),
    /// The first text that it cannot hold.
    Middle(Span),
}

#[derive(Default)]
pub(super) struct BrokenTokens {
    /// By state, whether it is an inside, once that has been asked.
    insides: Vec<Option<bool>>,
    /// Recovery may ask for one token again and again.
    last: Option<((usize, Mode), Option<BrokenToken>)>,
    /// A token that starts here has run to the end of the input. Later ones are followed only to the end of their line,
    /// which keeps the time linear.
    endless: Option<usize>,
    /// The same for a comment, with its first inside. No later one can have an end either.
    endless_comment: Option<(usize, u16)>,
    /// Whether a string without an end takes the rest of its line. Otherwise it is only its first character, so that
    /// recovery finds the tokens that it waits for there.
    pub take_lines: bool,
}

impl BrokenTokens {
    /// No pattern matches at `start`.
    pub fn find(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
    ) -> Option<BrokenToken> {
        // What has been followed in vain is not followed again from each quote in it.
        let is_passed = |((from, _), last): ((usize, Mode), Option<BrokenToken>)| {
            last.is_some_and(|last| (from + 1..last.end).contains(&start) && self.end_of(automaton, last).is_none())
        };
        if self.last.is_some_and(is_passed) {
            return None;
        } else if self.last.is_none_or(|(place, _)| place != (start, mode)) {
            self.last = Some(((start, mode), self.follow(automaton, input, start, mode)));
        }
        self.last?.1
    }

    /// Where the invalid token for `broken` ends, unless that is after its first character.
    pub fn end_of(&self, automaton: &Dfa, broken: BrokenToken) -> Option<usize> {
        let is_whole = self.take_lines || matches!(broken.flaw, Flaw::Middle(_));
        (is_whole || meant(automaton, broken.inside) == Some(Terminal::SKIP)).then_some(broken.end)
    }

    /// The comment that starts at `start`, if it has no end. The lexer may have read its opening as other tokens, as `/` and
    /// `*`. Gives where that opening ends, and where the comment has to.
    pub fn comment(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
    ) -> Option<(usize, usize)> {
        let inside = self.first_inside(automaton, input, start, mode)?;
        automaton
            .can_grow(inside, &mut |pattern| pattern.terminal == Terminal::SKIP && !pattern.is_guarded)
            .then_some(())?;
        match self.find(automaton, input, start, mode)? {
            BrokenToken { end, flaw: Flaw::Unterminated(opening_end), .. } => Some((opening_end, end)),
            _ => None,
        }
    }

    fn first_inside(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
    ) -> Option<u16> {
        let mut state = Dfa::start(mode);
        for (unit, _) in input.units(start).take(MAX_OPENING) {
            state = Some(automaton.step(state, unit)).filter(|&next| next != Dfa::DEAD)?;
            if automaton.accepted_in(state).is_empty() && self.is_inside(automaton, state) {
                return Some(state);
            }
        }
        None
    }

    fn is_inside(&mut self, automaton: &Dfa, state: u16) -> bool {
        self.insides.resize(automaton.verdicts.len(), None);
        *self.insides[usize::from(state)].get_or_insert_with(|| {
            let repeats = |&byte: &u8| {
                let next = |&it: &u16| Some(automaton.step(it, byte.into())).filter(|&next| next != Dfa::DEAD);
                core::iter::successors(Some(state), next).nth(MAX_OPENING).is_some()
            };
            (b' '..=b'~').filter(repeats).count() > (b' '..=b'~').len() / 2
        })
    }

    fn follow(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
    ) -> Option<BrokenToken> {
        let first = self.first_inside(automaton, input, start, mode)?;
        let is_endless = self.endless_comment.is_some_and(|(from, inside)| from <= start && inside == first);
        let (mut state, mut end) = (Dfa::start(mode), start);
        // The last inside with its offset, and where the first was.
        let (mut inside, mut opening_end, mut wrong, mut line_end) = (None, None, None, None);
        for (unit, length) in input.units(start) {
            let (is_line_break, next) =
                (unit == u32::from(b'\n') || unit == u32::from(b'\r'), automaton.step(state, unit));
            let is_comment = |(state, _)| meant(automaton, state) == Some(Terminal::SKIP);
            if is_line_break {
                let is_first = *line_end.get_or_insert(end) == end;
                if next == Dfa::DEAD
                    || (is_first && self.endless.is_some_and(|it| it < start) && !inside.is_some_and(is_comment))
                {
                    return Some(BrokenToken { end, inside: inside?.0, flaw: Flaw::Unterminated(opening_end?) });
                }
            }
            (state, end) = (next, end + length);
            if state == Dfa::DEAD {
                let (resumed, from) = inside?;
                wrong.get_or_insert(Span { start: from, end });
                state = Some(automaton.step(resumed, unit)).filter(|&it| it != Dfa::DEAD).unwrap_or(resumed);
            }
            if let Some((inside, _)) = inside.filter(|_| !automaton.accepted_in(state).is_empty()) {
                return Some(BrokenToken { end, inside, flaw: Flaw::Middle(wrong?) });
            } else if is_endless && state == first {
                return Some(BrokenToken { end: input.as_bytes().len(), inside: first, flaw: Flaw::Unterminated(end) });
            } else if self.is_inside(automaton, state) {
                (inside, opening_end) = (Some((state, end)), opening_end.or(Some(end)));
            }
        }
        // A comment may have any number of lines. A string is far likelier to lack its quote on the first.
        let (inside, opening_end) = (inside?.0, opening_end?);
        if meant(automaton, inside) == Some(Terminal::SKIP) {
            self.endless_comment = Some((start, first));
        } else {
            self.endless = Some(start.min(self.endless.unwrap_or(start)));
            end = line_end.unwrap_or(end).max(opening_end);
        }
        Some(BrokenToken { end, inside, flaw: Flaw::Unterminated(opening_end) })
    }
}

/// The terminal that the automaton comes to from `state`.
pub(super) fn meant(automaton: &Dfa, state: u16) -> Option<Terminal> {
    let mut found = None;
    automaton.can_grow(state, &mut |pattern| found.replace(pattern.terminal).is_none());
    found
}
