//! Tokens from text or bytes, through the built-in lexer.

use super::dfa::Lexicon;
use super::input::Input;
use super::joints::Joints;
use super::positions::Positions;
use super::rewindable::{LineStructure, Rewindable};
use super::scanner::{self, Scanner};
use super::stream::{Delimited, Objection, Source};
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};

const NOWHERE: Span = Span { start: usize::MAX, end: usize::MAX };

/// What changes with each token. It owns nothing, because the address of a value with a destructor
/// escapes, and `ll` could then not keep it in registers.
pub struct Text<'a, 'input, I: ?Sized> {
    /// The input, or nothing while only the general scanner keeps lexing linear.
    pub(super) scannable: &'input I,
    pub(super) span: Span,
    /// For the last token that a guard has had a say in: from where it was asked to where that token starts. Other
    /// tokens so cost nothing.
    guarded: Span,
    pub(super) reader: &'a mut Reader<'input, I>,
}

pub struct Reader<'a, I: ?Sized> {
    pub(super) input: &'a I,
    pub(super) scanner: Scanner,
    /// That of the token read last.
    pub(super) mode: Mode,
    positions: Positions<'a>,
}

pub struct Bookmark {
    span: Span,
    guarded: Span,
    scanner: scanner::Bookmark,
}

impl<'a, I: Input + ?Sized> Reader<'a, I> {
    pub fn new(input: &'a I) -> Self {
        let positions = Positions::new(&input.as_bytes()[input.origin()..]);
        Self { input, scanner: Scanner::default(), mode: Mode::MAIN, positions }
    }

    pub(crate) fn position(&mut self, offset: usize) -> Option<Position> {
        self.positions.at(offset.saturating_sub(self.input.origin()))
    }

    #[inline(always)]
    pub fn tokens(&mut self) -> Text<'_, 'a, I> {
        Text { scannable: self.input, span: Span::empty(self.input.origin()), guarded: NOWHERE, reader: self }
    }
}

impl<'input, I: Input + ?Sized> Text<'_, 'input, I> {
    pub(super) fn input(&self) -> &'input I {
        self.reader.input
    }

    /// One copy of [`Lexicon::scan`] for the many places where `lines` needs it. What it gives must be
    /// passed to [`Self::finish_token`] or [`Self::set_token`].
    #[inline(never)]
    pub(super) fn scan<M: Lexicon<Input = I>>(&self, start: usize, mode: Mode) -> (Terminal, Span) {
        M::scan(self.scannable, start, mode)
    }

    /// Reads the token, or the line break, that has been scanned or comes next after that.
    #[inline(always)]
    pub(super) fn finish_token<M: Lexicon<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        (mut terminal, mut span): (Terminal, Span),
        mut viable: impl FnMut(Terminal) -> bool,
    ) -> Terminal {
        while M::BREAKS_LINES
            && terminal == Terminal::BREAK
            && !(has_line_feed(&self.scannable.as_bytes()[span.range()]) && viable(terminal))
        {
            (terminal, span) = self.scan::<M>(span.end, mode);
        }
        match M::BREAKS_LINES {
            false => self.decide(machine, mode, (terminal, span), viable),
            true if terminal < Terminal::FIRST_TIE || terminal == Terminal::BREAK => {
                self.set_token::<M>(terminal, span, mode)
            }
            true => self.decide_apart(machine, mode, (terminal, span), viable),
        }
    }

    /// Keeps the address of `viable` from escaping at each line break.
    #[inline(never)]
    fn decide_apart<M: Lexicon<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        scanned: (Terminal, Span),
        viable: impl FnMut(Terminal) -> bool,
    ) -> Terminal {
        self.decide(machine, mode, scanned, viable)
    }

    /// Breaks a tie, and leaves what is in doubt to the general scanner.
    #[inline(always)]
    fn decide<M: Lexicon<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        (mut terminal, mut span): (Terminal, Span),
        mut viable: impl FnMut(Terminal) -> bool,
    ) -> Terminal {
        if M::GUARDS_VARY && M::has_guard(terminal) {
            self.guarded = Span::empty(span.start);
        }
        terminal = machine.break_tie(terminal, span, &mut viable);
        if terminal == Terminal::UNDECIDED {
            let Reader { input, scanner, .. } = &mut *self.reader;
            (terminal, span) = scanner.next(machine, *input, span.start, mode, &mut viable);
            self.guarded = scanner.guarded_from.map_or(NOWHERE, |start| Span { start, end: span.start });
            self.scannable = if span.end < scanner.horizon() { I::EMPTY } else { input };
        }
        self.set_token::<M>(terminal, span, mode)
    }

    /// The token at `span` has been read.
    #[inline(always)]
    pub(super) fn set_token<M: Lexicon>(&mut self, terminal: Terminal, span: Span, mode: Mode) -> Terminal {
        if M::DFA.mode_count > 1 {
            self.reader.mode = mode;
        }
        self.span = span;
        terminal
    }

    pub(super) fn bookmark(&mut self) -> Bookmark {
        Bookmark { span: self.span, guarded: self.guarded, scanner: self.reader.scanner.bookmark() }
    }

    pub(super) fn go_back(&mut self, bookmark: Bookmark) {
        (self.span, self.guarded, self.scannable) = (bookmark.span, bookmark.guarded, I::EMPTY);
        self.reader.scanner.restore(bookmark.scanner);
    }
}

/// It mostly comes first.
#[inline(always)]
fn has_line_feed(skip: &[u8]) -> bool {
    skip.first() == Some(&b'\n') || skip.contains(&b'\n')
}

impl<M: Lexicon> Source<M> for Text<'_, '_, M::Input> {
    const CONTEXTUAL: bool = M::CONTEXTUAL;

    #[inline(always)]
    fn next(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let start = self.span.end;
        let scanned = if M::BREAKS_LINES { self.scan::<M>(start, mode) } else { M::scan(self.scannable, start, mode) };
        self.finish_token(machine, mode, scanned, viable)
    }

    #[inline(always)]
    fn guarded_from(&self) -> Option<usize> {
        (self.guarded.end == self.span.start).then_some(self.guarded.start)
    }

    fn rival(&mut self, mut fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        let Reader { input, scanner, mode, .. } = &mut *self.reader;
        scanner.rival(M::DFA, *input, self.span.start, *mode, &mut fits)
    }

    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        !self.scannable.as_bytes().is_empty()
    }

    #[inline(always)]
    fn seek(&mut self, span: Span) {
        self.span = span;
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span
    }

    #[inline(always)]
    fn take(&mut self, _: Terminal, _: Span) -> Option<()> {
        Some(())
    }

    fn reread(&mut self, offset: usize) {
        self.span = Span::empty(offset.max(self.reader.input.origin()));
        // Only the general scanner remembers what it has read.
        self.reader.scanner.expect_reread(self.span.end);
        self.scannable = M::Input::EMPTY;
    }

    fn objection(&mut self, found: Terminal, viable: &mut dyn FnMut(Terminal) -> bool) -> Objection {
        self.object_to(M::DFA, M::VOCABULARY, found, viable)
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        self.reader.position(offset)
    }
}

impl<M: Lexicon> Delimited<M> for Text<'_, '_, M::Input> {
    fn is_at_end(&self, found: Terminal) -> bool {
        found == Terminal::END
    }

    fn consumed_to(&self, span: Span, _: usize) -> usize {
        span.end
    }
}

impl<M: Lexicon> Rewindable<M> for Text<'_, '_, M::Input> {
    type Checkpoint = usize;
    type Bookmark = Bookmark;

    const CAN_READ_EARLY: bool = true;
    const JOINTS: Option<Joints> = Some(Joints::new::<M::Input>(M::DFA));
    const ENDS_AT_CURSOR: bool = false;

    #[inline(always)]
    fn is_at_cursor(&self) -> bool {
        false
    }

    fn start_exploring(&mut self) -> Bookmark {
        self.bookmark()
    }

    fn stop_exploring(&mut self, bookmark: Bookmark) {
        self.go_back(bookmark);
    }

    fn checkpoint(&self) -> usize {
        self.span.end
    }

    fn restore(&mut self, &offset: &usize) {
        self.span = Span::empty(offset);
        self.scannable = if offset < self.reader.scanner.horizon() { M::Input::EMPTY } else { self.reader.input };
    }

    fn offset(&self) -> usize {
        self.span.end
    }

    fn reach(&self) -> usize {
        self.span.end
    }

    fn meant(&self) -> Option<Terminal> {
        Text::meant(self, M::DFA)
    }

    fn keep_broken_tokens_whole(&mut self) {
        self.reader.scanner.broken.take_lines = true;
    }

    fn endless_comment(&mut self, start: usize, mode: Mode) -> Option<usize> {
        Some(self.reader.scanner.broken.comment(M::DFA, self.reader.input, start, mode)?.1)
    }

    fn cut(&mut self, end: usize) {
        let span = Span { start: self.span.start, end };
        Source::<M>::reread(self, end);
        self.span = span;
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        self.reader.input.as_bytes().get(span.range())
    }

    #[inline(always)]
    fn lines(&mut self) -> Option<&mut dyn LineStructure<M, usize>> {
        None
    }
}
