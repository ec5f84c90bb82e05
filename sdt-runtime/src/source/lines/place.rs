//! Where the lexer stands among the lines, and how each token moves it on.

use super::brackets::Brackets;
use super::indentation::{Blocks, Width};
use crate::api::span::Span;
use crate::source::dfa::Lexicon;
use crate::values::index::{Mode, Terminal};

/// What `lines` and the declarations that go with it say.
pub struct LineRules {
    pub newline: Terminal,
    pub is_contextual: bool,
    pub blocks: Option<BlockTokens>,
    /// By terminal: those that close it, if it opens a bracket.
    pub closers: &'static [&'static [Terminal]],
    /// By terminal: whether it opens or closes one.
    pub is_bracket: &'static [bool],
    /// By terminal: whether it is no bracket, and has text but never a line break.
    pub is_plain: &'static [bool],
    /// By terminal: whether it is listed, if anything is.
    pub ends_after: Option<&'static [bool]>,
    pub joins_before: Option<&'static [bool]>,
}

impl LineRules {
    /// Whether a line break counts after `terminal`. It does after input that is no token, where recovery needs one.
    #[inline(always)]
    pub(super) fn may_end_after(&self, terminal: Terminal) -> bool {
        self.ends_after.is_none_or(|listed| listed[terminal.0 as usize] || terminal == Terminal::INVALID)
    }

    #[inline(always)]
    pub(super) fn may_end_at(&self, place: &Place) -> bool {
        self.ends_after.is_none() || place.may_end
    }

    #[inline(always)]
    pub(super) fn makes(&self, terminal: Terminal) -> bool {
        terminal == self.newline
            || self.blocks.is_some_and(|blocks| terminal == blocks.indent || terminal == blocks.dedent)
    }
}

#[derive(Clone, Copy)]
pub struct BlockTokens {
    pub indent: Terminal,
    pub dedent: Terminal,
}

pub trait LinesMachine: Lexicon {
    const LINE_RULES: &'static LineRules;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// The line has no token so far.
    Start(Width),
    /// Its first token has been seen, and may have to wait for an `Indent` or for `Dedent`s.
    Owing(Width),
    /// Those have been dealt with.
    Settled,
    /// The line has a token.
    Inside,
    /// Its last token took the line break with it.
    AfterBreak,
}

#[derive(Clone, PartialEq)]
pub(super) struct Place {
    /// The end of the last token that has text. That is where the tokens without text stand.
    pub end: usize,
    /// Where the next token is looked for.
    pub resume: usize,
    /// The skip that made the last `Newline`, until a token with text follows. What has been skipped since may
    /// have to be read again, once the parser has moved on.
    pub line_break: Option<Span>,
    pub phase: Phase,
    /// Kept only under `ends_after`: whether that lists the last token.
    pub may_end: bool,
    /// Where the line break starts that a token of `joins_before` had hidden, if `repair` has just deleted that token.
    pub revealed_break: Option<usize>,
    pub blocks: Blocks,
    pub brackets: Brackets,
    /// Whether recovery has lost the line before, which may have been the head of a block.
    pub is_lenient: bool,
    /// Where the token ends that `repair` has deleted last, if it was the first of its line.
    pub lost_first_token: Option<usize>,
}

impl Place {
    pub fn new(input: &[u8], origin: usize) -> Self {
        let (blocks, brackets, is_lenient, lost_first_token, revealed_break) = Default::default();
        let phase = Phase::Start(Width::of(&input[origin..]));
        Self {
            end: origin,
            resume: origin,
            line_break: None,
            phase,
            may_end: true,
            revealed_break,
            blocks,
            brackets,
            is_lenient,
            lost_first_token,
        }
    }

    /// Whether the lexer stops at a line break here.
    #[inline(always)]
    pub fn counts_break<M: LinesMachine>(&self, mode: Mode, viable: &mut impl FnMut(Terminal) -> bool) -> bool {
        let rules = M::LINE_RULES;
        let is_optional = rules.is_contextual || mode != Mode::MAIN;
        self.brackets.depth() == 0
            && (!matches!(self.phase, Phase::Inside)
                || (rules.may_end_at(self) && (!is_optional || viable(rules.newline))))
    }

    /// Moves past a token with text, which the brackets have been told of.
    #[inline(always)]
    pub fn pass_token(&mut self, rules: &LineRules, input: &[u8], terminal: Terminal, token: Span) {
        self.move_along(rules, terminal, token);
        let ends_line = input.get(token.end.wrapping_sub(1)) == Some(&b'\n')
            && self.brackets.depth() == 0
            && rules.may_end_at(self);
        self.phase = if ends_line { Phase::AfterBreak } else { Phase::Inside };
    }

    /// The same for a [plain](LineRules::is_plain) one that is not the first of its line.
    #[inline(always)]
    pub fn move_along(&mut self, rules: &LineRules, terminal: Terminal, token: Span) {
        (self.end, self.resume, self.line_break) = (token.end, token.end, None);
        self.note_last(rules, terminal);
    }

    /// `terminal` is now the last token with text.
    #[inline(always)]
    pub fn note_last(&mut self, rules: &LineRules, terminal: Terminal) {
        if rules.ends_after.is_some() {
            self.may_end = rules.may_end_after(terminal);
        }
        if rules.joins_before.is_some() {
            self.revealed_break = None;
        }
    }

    /// In the main mode: whether a token would be the first of its line, with no `Indent` or `Dedent` still to come before it.
    #[inline(never)]
    pub fn owes_nothing<M: LinesMachine>(&mut self, input: &[u8]) -> bool {
        let level = self.blocks.innermost();
        if self.phase == Phase::Owing(level) {
            self.settle::<M>(input);
        }
        match self.phase {
            Phase::Start(width) => width == level || M::LINE_RULES.blocks.is_none(),
            phase => phase == Phase::Settled,
        }
    }

    /// The line has had all its `Indent`s or `Dedent`s.
    #[inline]
    pub fn settle<M: LinesMachine>(&mut self, input: &[u8]) {
        self.phase = Phase::Settled;
        // What was a comment before those may be a `contextual` token after them.
        if let Some(skip) = self.line_break.take_if(|_| M::CONTEXTUAL) {
            self.pass_break(input, skip);
        }
    }

    /// Moves past a `Dedent`.
    pub fn pass_dedent(&mut self, input: &[u8]) {
        self.blocks.close();
        // If the end of the input has made it, the skips before that need not be read again.
        if !matches!(self.phase, Phase::Owing(_)) {
            (self.resume, self.phase) = (input.len(), Phase::Start(Width::default()));
        }
    }

    /// Moves past a skip, to the start of the last line that it reaches.
    #[inline]
    pub fn pass_break(&mut self, input: &[u8], skip: Span) {
        let quick = Width::before(input, skip.end).filter(|width| width.characters < skip.end - skip.start);
        let width = quick.unwrap_or_else(|| {
            let last_break = input[skip.range()].iter().rposition(|&byte| byte == b'\n');
            Width::of(&input[last_break.map_or(skip.end, |index| skip.start + index + 1)..])
        });
        (self.resume, self.phase) = (skip.end, Phase::Start(width));
    }

    /// Moves past the `Newline` that this skip has made.
    #[inline(never)]
    pub fn pass_newline(&mut self, input: &[u8], skip: Span) {
        self.pass_break(input, skip);
        (self.line_break, self.revealed_break) = (Some(skip), None);
    }
}
