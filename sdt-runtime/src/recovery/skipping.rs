//! Skips to the token with which an `error` production goes on.
//!
//! It first reads ahead to see that there is one. If not, an `error` production further out gets its turn.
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

use super::nesting::Nesting;
use crate::api::span::Span;
use crate::parser::trial::Outcome;
use crate::parser::{LrMachine, Stack};
use crate::source::{ReadingBudget, Rewindable};
use crate::values::index::{Mode, Terminal};
use alloc::{collections::BTreeSet, vec::Vec};

/// How many tokens must parse after plain skipping for it to be trusted.
const TRIAL_TOKENS: usize = 16;
/// How many are enough if following has met text that is no token.
const FEW_TOKENS: usize = 3;
/// How often trials may read the input, and how many bytes more.
const PASSES: usize = 16;
const SPARE_BYTES: usize = 4096;
/// How often the rest of the input may be searched in vain for a terminal that a guard may have let in since.
const MAX_REPEATED_SEARCHES: usize = 16;

#[derive(Clone)]
pub(super) enum Course {
    /// In the mode of the recovery point, and as if no bracket were open that the parser has lost.
    Plain,
    Following(Nesting),
}

/// What the trials of one parse share.
pub(super) struct Trials {
    budget: ReadingBudget,
    /// The terminals that the rest of the input has been searched for in vain.
    absent: BTreeSet<Terminal>,
    /// Whether a guard that may change its answer has had a say in that.
    has_met_guard: bool,
    repeated_searches: usize,
    /// Whether recovery has once read a token again that the parser had taken.
    pub has_gone_back: bool,
}

impl Trials {
    pub fn new() -> Self {
        let budget = ReadingBudget::new(PASSES, SPARE_BYTES);
        Self { budget, absent: BTreeSet::new(), has_met_guard: false, repeated_searches: 0, has_gone_back: false }
    }

    pub fn go_back(&mut self) {
        self.has_gone_back = true;
        self.absent.clear();
    }
}

pub(super) struct Skipped {
    /// From the first skipped token to the last.
    pub span: Option<Span>,
    /// The token that fits, which has been read last. `None` if the input ended first.
    pub fitting: Option<(Terminal, Span)>,
    /// Where the last text that is no token was.
    last_invalid: Option<usize>,
    has_met_guard: bool,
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
    /// The token that a condition has turned down after this `error`.
    refused: Option<Span>,
}

impl<'a, M: LrMachine> Skipper<'a, M> {
    pub fn new(machine: &'a mut M, stack: Stack<'a>, refused: Option<Span>) -> Self {
        let has_modes = !M::TABLE.modes.is_empty();
        let home = if has_modes { stack.trial().mode(M::TABLE) } else { Mode::MAIN };
        Self { machine, stack, home, refused }
    }

    pub fn home(&self) -> Mode {
        self.home
    }

    /// Gives up at a token that starts after `limit`. `visit` sees each token that is skipped.
    pub fn skip<S: Rewindable<M>>(
        &mut self,
        source: &mut S,
        from: usize,
        mut course: Course,
        limit: usize,
        mut visit: impl FnMut(Terminal, Span),
    ) -> Skipped {
        // The lookahead is read again, since which token it is may depend on the state.
        source.reread(from);
        let mut skipped = Skipped { span: None, fitting: None, last_invalid: None, has_met_guard: false };
        let mut refused = self.refused.filter(|_| M::TABLE.has_tests());
        loop {
            let (mode, is_away) = match &course {
                Course::Plain => {
                    source.lines().into_iter().for_each(|lines| lines.forget_brackets());
                    (self.home, false)
                }
                Course::Following(nesting) => (nesting.mode, !nesting.is_closed()),
            };
            let terminal = source.next(self.machine, mode, |asked| is_away || self.stack.viable(M::TABLE, asked));
            let span = source.span();
            skipped.has_met_guard |= M::GUARDS_VARY && source.guarded_from().is_some();
            if source.is_at_cursor() || (!is_away && refused.is_none() && self.stack.viable(M::TABLE, terminal)) {
                return Skipped { fitting: Some((terminal, span)), ..skipped };
            } else if terminal == Terminal::END || span.start > limit {
                return skipped;
            }
            let has_text = span.start != span.end || source.lines().is_none();
            // A token of `lines` would be made again, so the next round must start after some text.
            refused = refused.filter(|refused| span.start < refused.start || !has_text);
            if has_text {
                skipped.span = Some(Span { start: skipped.span.unwrap_or(span).start, end: span.end });
            }
            if terminal == Terminal::INVALID {
                skipped.last_invalid = Some(span.start);
            }
            if let Course::Following(nesting) = &mut course
                && (has_text || !is_away)
            {
                nesting.pass(M::TABLE.mode_changes, terminal, span.start);
            }
            visit(terminal, span);
            match source.lines() {
                Some(lines) => lines.skip(),
                None => _ = source.take(terminal, span),
            }
        }
    }

    /// The better course from the offset `from`, or `None` if both come to the end of the input.
    pub fn choose<S: Rewindable<M>>(
        &mut self,
        source: &mut S,
        from: usize,
        nesting: Nesting,
        Trials { budget, absent, has_met_guard, repeated_searches, .. }: &mut Trials,
    ) -> Option<Course> {
        let terminals = || (0..M::TABLE.terminal_count).map(Terminal).filter(|&terminal| terminal != Terminal::ERROR);
        let is_repeat = terminals().all(|it| absent.contains(&it) || !self.stack.viable(M::TABLE, it));
        if is_repeat && !S::ENDS_AT_CURSOR && !(*has_met_guard && *repeated_searches < MAX_REPEATED_SEARCHES) {
            return None;
        } else if !can_try(source, budget) {
            return (!is_repeat || S::ENDS_AT_CURSOR).then_some(Course::Plain);
        }
        let unspent = budget.clone();
        // Without modes and lines the two courses are one.
        let may_differ = source.lines().is_some() || !M::TABLE.modes.is_empty();
        let plain = may_differ.then(|| self.try_plain(source, from, budget)).flatten();
        let trusted = plain.as_ref().filter(|trial| trial.is_clean);
        let limit = trusted.and_then(|trial| trial.tokens.last()).map_or(usize::MAX, |last| last.end);
        budget.charge(nesting.depth());
        let following = Course::Following(nesting);
        let followed =
            explore(source, from, budget, |source| self.skip(source, from, following.clone(), limit, |_, _| {}));
        match (followed.fitting, plain) {
            // The refused token is not absent, and may fit further out.
            (None, None) if self.refused.is_some() => None,
            // This adds to `absent` or is counted, so it happens only so often and need not be paid for.
            (None, None) => {
                *has_met_guard |= followed.has_met_guard;
                *repeated_searches += usize::from(is_repeat);
                absent.extend(terminals().filter(|&terminal| self.stack.viable(M::TABLE, terminal)));
                *budget = unspent;
                None
            }
            (None, Some(_)) => Some(Course::Plain),
            (Some((_, span)), Some(trial)) if trial.beats(span, followed.last_invalid) => Some(Course::Plain),
            (Some(_), _) => Some(following),
        }
    }

    /// Whether the input parses after plain skipping from `from`.
    pub fn is_promising(
        &mut self,
        source: &mut impl Rewindable<M>,
        from: usize,
        Trials { budget, .. }: &mut Trials,
    ) -> bool {
        can_try(source, budget) && self.try_plain(source, from, budget).is_some_and(|trial| trial.is_clean)
    }

    fn try_plain(&mut self, source: &mut impl Rewindable<M>, from: usize, budget: &mut ReadingBudget) -> Option<Trial> {
        explore(source, from, budget, |source| {
            let (mut terminal, _) = self.skip(source, from, Course::Plain, usize::MAX, |_, _| {}).fitting?;
            let (mut stack, mut tokens) = (self.stack.trial(), Vec::new());
            loop {
                let outcome = stack.feed(M::TABLE, terminal);
                let is_clean = outcome != Outcome::Rejected;
                tokens.extend(is_clean.then(|| source.span()));
                if outcome != Outcome::Shifted || tokens.len() > TRIAL_TOKENS {
                    return Some(Trial { tokens, is_clean });
                }
                source.take(terminal, source.span());
                let mode = stack.mode(M::TABLE);
                terminal =
                    source.next(self.machine, mode, |asked| stack.clone().feed(M::TABLE, asked) != Outcome::Rejected);
            }
        })
    }
}

impl Trial {
    /// Whether plain skipping has done better than following, which has stopped at the token `fitting`. It has in two
    /// cases. It has stopped sooner and parsed on through `fitting`, so it loses less and ends up in the same place. Or
    /// it has parsed a few tokens of text in which following has met something that is no token.
    fn beats(&self, fitting: Span, last_invalid: Option<usize>) -> bool {
        let Some((first, later)) = self.tokens.split_first() else { return false };
        later.contains(&fitting) || (later.len() >= FEW_TOKENS && last_invalid.is_some_and(|it| it >= first.end))
    }
}

fn can_try<M: LrMachine>(source: &impl Rewindable<M>, budget: &mut ReadingBudget) -> bool {
    budget.charge_reading(source.offset(), source.offset());
    !budget.is_spent()
}

/// A trial from the byte `from` on.
fn explore<M: LrMachine, S: Rewindable<M>, R>(
    source: &mut S,
    from: usize,
    budget: &mut ReadingBudget,
    run: impl FnOnce(&mut S) -> R,
) -> R {
    budget.charge(1);
    budget.explore(source, |source| source.reread(from), run)
}
