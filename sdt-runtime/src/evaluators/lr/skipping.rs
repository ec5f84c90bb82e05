//! Skips to the token with which an `error` production goes on.
//!
//! With modes or `lines`, what the skipped text means depends on what is open. There are two courses:
//!
//! ```text
//! a = "x ${ 1 + } ; y"; b = 2;     Following the string to its end finds the right ";".
//! a = "x ${ 1 "; b = 2;            This string never ends, and only plain skipping keeps `b`.
//! ```
//!
//! So both are tried without running any action. Following wins, unless it finds nothing, or plain skipping
//! stops sooner and the input then looks sound. Trials may cost a fixed multiple of the input's length, after
//! which skipping is plain, so recovery stays linear.

use super::driver::LrMachine;
use super::ghost::{Fate, Ghost};
use super::nesting::Nesting;
use super::stack::Stack;
use crate::source::Source;
use crate::values::index::{Mode, Terminal};
use crate::values::span::Span;
use alloc::vec::Vec;

/// How many tokens must parse after plain skipping for it to be trusted.
const TRIAL_TOKENS: usize = 16;
/// How many are enough if following has met text that is no token.
const FEW_TOKENS: usize = 3;
/// How often trials may read the input, and how many bytes more.
const PASSES: usize = 16;
const SPARE_BYTES: usize = 4096;

#[derive(Clone)]
pub(super) enum Course {
    /// In the mode of the recovery point, and as if no bracket were open that the parser has lost.
    Plain,
    Following(Nesting),
}

/// What the trials of one parse have cost.
#[derive(Default)]
pub(super) struct Allowance {
    spent: usize,
    furthest: usize,
}

pub(super) struct Skipped {
    /// From the first skipped token to the last.
    pub span: Option<Span>,
    /// The token that fits, which has been read last. `None` if the input ended first.
    pub fitting: Option<(Terminal, Span)>,
    /// Where the last text that is no token was.
    last_invalid: Option<usize>,
}

/// The tokens that parse after plain skipping, from the one that fits on.
struct Trial {
    tokens: Vec<Span>,
    is_clean: bool,
}

/// `error` is on top of the stack.
pub(super) struct Skipper<'a, M> {
    machine: &'a mut M,
    stack: Stack<'a>,
    home: Mode,
}

impl<'a, M: LrMachine> Skipper<'a, M> {
    pub fn new(machine: &'a mut M, stack: Stack<'a>) -> Self {
        let has_modes = !M::TABLE.modes.is_empty();
        let home = if has_modes { Ghost::new(M::TABLE, stack.below(true), stack.top).mode() } else { Mode::MAIN };
        Self { machine, stack, home }
    }

    pub fn home(&self) -> Mode {
        self.home
    }

    /// Gives up at a token that starts after `limit`.
    pub fn skip<S: Source<M>>(&mut self, source: &mut S, from: usize, mut course: Course, limit: usize) -> Skipped {
        // The lookahead is read again, since which token it is may depend on the state.
        source.reread(from);
        let mut skipped = Skipped { span: None, fitting: None, last_invalid: None };
        loop {
            let (mode, is_away) = match &course {
                Course::Plain => {
                    source.forget_brackets();
                    (self.home, false)
                }
                Course::Following(nesting) => (nesting.mode, !nesting.is_closed()),
            };
            let terminal = source.next(self.machine, mode, |asked| is_away || self.stack.viable(M::TABLE, asked));
            let span = source.span();
            if !is_away && self.stack.viable(M::TABLE, terminal) {
                return Skipped { fitting: Some((terminal, span)), ..skipped };
            } else if terminal == Terminal::END || span.start > limit {
                return skipped;
            }
            let has_text = span.start != span.end || !S::HAS_LINES;
            if has_text {
                skipped.span = Some(Span { start: skipped.span.unwrap_or(span).start, end: span.end });
            }
            if terminal == Terminal::INVALID {
                skipped.last_invalid = Some(span.start);
            }
            if let Course::Following(nesting) = &mut course
                && (has_text || !is_away)
            {
                nesting.pass(M::TABLE.mode_steps, terminal, span.start);
            }
            source.skip(terminal);
        }
    }

    /// The better course from the offset `from`, or `None` if both come to the end of the input.
    pub fn choose<S: Source<M>>(
        &mut self,
        source: &mut S,
        from: usize,
        nesting: Nesting,
        allowance: &mut Allowance,
    ) -> Option<Course> {
        if !allowance.covers(from) {
            return Some(Course::Plain);
        }
        let plain = self.try_plain(source, from, allowance);
        let trusted = plain.as_ref().filter(|trial| trial.is_clean);
        let limit = trusted.and_then(|trial| trial.tokens.last()).map_or(usize::MAX, |last| last.end);
        allowance.spent += nesting.depth();
        let following = Course::Following(nesting);
        let followed = allowance.explore(source, from, |source| self.skip(source, from, following.clone(), limit));
        match (followed.fitting, plain) {
            (None, plain) => plain.map(|_| Course::Plain),
            (Some((_, span)), Some(trial)) if trial.beats(span, followed.last_invalid) => Some(Course::Plain),
            (Some(_), _) => Some(following),
        }
    }

    /// Whether the input parses after plain skipping from `from`.
    pub fn is_promising(&mut self, source: &mut impl Source<M>, from: usize, allowance: &mut Allowance) -> bool {
        allowance.covers(from) && self.try_plain(source, from, allowance).is_some_and(|trial| trial.is_clean)
    }

    fn try_plain(&mut self, source: &mut impl Source<M>, from: usize, allowance: &mut Allowance) -> Option<Trial> {
        allowance.explore(source, from, |source| {
            let (mut terminal, _) = self.skip(source, from, Course::Plain, usize::MAX).fitting?;
            let (mut ghost, mut tokens) = (Ghost::new(M::TABLE, self.stack.below(true), self.stack.top), Vec::new());
            loop {
                let fate = ghost.feed(terminal);
                tokens.extend((fate != Fate::Rejected).then(|| source.span()));
                if fate != Fate::Shifted || tokens.len() > TRIAL_TOKENS {
                    return Some(Trial { tokens, is_clean: fate != Fate::Rejected });
                }
                source.take(terminal, source.span());
                let mode = ghost.mode();
                terminal = source.next(self.machine, mode, |asked| ghost.clone().feed(asked) != Fate::Rejected);
            }
        })
    }
}

impl Trial {
    /// Whether it has done better than following, which has stopped at the token `fitting`. If it has come by
    /// that token too, it has only kept more.
    fn beats(&self, fitting: Span, last_invalid: Option<usize>) -> bool {
        let Some((first, later)) = self.tokens.split_first() else { return false };
        later.contains(&fitting) || (later.len() >= FEW_TOKENS && last_invalid.is_some_and(|it| it >= first.end))
    }
}

impl Allowance {
    fn covers(&mut self, from: usize) -> bool {
        self.furthest = self.furthest.max(from);
        self.spent <= PASSES * self.furthest + SPARE_BYTES
    }

    fn explore<M: LrMachine, S: Source<M>, R>(
        &mut self,
        source: &mut S,
        from: usize,
        run: impl FnOnce(&mut S) -> R,
    ) -> R {
        let (result, reached) = source.explore(&mut self.spent, |source| (run(source), source.reach()));
        self.furthest = self.furthest.max(reached);
        self.spent += reached.saturating_sub(from) + 1;
        result
    }
}
