//! Finds the next token of a grammar with `lines`.
//!
//! The lexer below stops at each skip that holds a line break. The first after a token is a `Newline`, so
//! nothing of the next line is read before the parser has finished this one. Indentation has to wait for
//! the next token, since a line without one does not count:
//!
//! ```text
//! a:⏎        a  ":"  Newline
//!   # note⏎  nothing
//!   b⏎       b is seen, and is read again after an Indent:  Indent  b  Newline
//! ```

use super::indentation::Width;
use super::joining::line_break_length;
use super::place::{BlockTokens, LinesMachine, Phase};
use super::returns::passed_return;
use super::source::{Found, Lines};
use crate::api::span::Span;
use crate::source::dfa::Dfa;
use crate::source::input::Input;
use crate::source::stream::Source;
use crate::source::text::Text;
use crate::values::index::{Mode, Terminal};
use core::cmp::Ordering;

impl<I: Input + ?Sized, const IS_REPAIRED: bool> Lines<'_, '_, I, IS_REPAIRED> {
    /// Most tokens are just what the main mode's scanner says, which `scan` runs.
    #[inline(always)]
    pub(super) fn read<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        mut viable: impl FnMut(Terminal) -> bool,
        scan: impl FnOnce(&Text<'_, '_, I>, usize) -> (Terminal, Span),
    ) -> Terminal {
        let (rules, place) = (M::LINE_RULES, &mut self.place);
        if IS_REPAIRED && rules.blocks.is_some_and(|it| place.blocks.is_innermost_inserted() && viable(it.dedent)) {
            return self.set_found::<M>(Found::EndOfInserted);
        }
        let mut scanned = None;
        if mode == Mode::MAIN && (matches!(place.phase, Phase::Inside) || place.owes_nothing::<M>(self.input)) {
            let (terminal, span) = scan(&self.text, place.resume);
            if terminal < Terminal::FIRST_TIE && self.trusts_scanners::<M>() {
                self.text.set_token::<M>(terminal, span, mode);
                return self.set_found::<M>(Found::Token(terminal));
            }
            scanned = Some((terminal, span));
        }
        match self.place.phase {
            Phase::Inside => self.continue_line(machine, mode, scanned, viable),
            _ => self.start_line(machine, mode, scanned, viable),
        }
    }

    /// Reads a token before the line has one. `scanned` is what follows, if that is known.
    #[inline(never)]
    fn start_line<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        scanned: Option<(Terminal, Span)>,
        mut viable: impl FnMut(Terminal) -> bool,
    ) -> Terminal {
        let found = self.find(machine, mode, scanned, &mut viable);
        self.set_found::<M>(found)
    }

    /// Reads a token once the line has one.
    #[inline(never)]
    fn continue_line<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        scanned: Option<(Terminal, Span)>,
        mut viable: impl FnMut(Terminal) -> bool,
    ) -> Terminal {
        let found = match self.token_or_break(machine, mode, scanned, &mut viable) {
            (Terminal::BREAK, skip) => {
                let is_end =
                    viable(Terminal::END) && !viable(M::LINE_RULES.newline) && self.input_ends_after(machine, skip);
                if is_end { Found::Token(Terminal::END) } else { Found::Newline(skip) }
            }
            (Terminal::END, _) => self.at_end::<M>(&mut viable),
            (terminal, _) => Found::Token(terminal),
        };
        self.set_found::<M>(found)
    }

    #[inline(always)]
    fn set_found<M: LinesMachine>(&mut self, found: Found) -> Terminal {
        self.found = found;
        match (found, M::LINE_RULES.blocks) {
            (Found::Token(terminal), _) => terminal,
            (Found::Newline(_), _) => M::LINE_RULES.newline,
            (Found::Indent(_), Some(tokens)) => tokens.indent,
            (Found::Dedent | Found::EndOfInserted, Some(tokens)) => tokens.dedent,
            _ => Terminal::INVALID,
        }
    }

    #[inline(always)]
    fn find<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        mut scanned: Option<(Terminal, Span)>,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> Found {
        let rules = M::LINE_RULES;
        if let Some(skip) = self.place.line_break.take_if(|_| mode != Mode::MAIN) {
            self.place.pass_break(self.input, self.up_to_next_line::<M>(skip));
        }
        loop {
            match (self.place.phase, rules.blocks) {
                (Phase::Owing(width), Some(tokens)) => {
                    if let Some(found) = self.indentation(width, tokens, mode, viable) {
                        return found;
                    }
                    self.place.settle::<M>(self.input);
                }
                (Phase::AfterBreak, _) if self.is_continued(machine, mode, viable, Span::empty(self.place.end)) => {
                    return Found::Token(self.read_across_lines(machine, mode, viable, self.place.resume).0);
                }
                (Phase::AfterBreak, _) if viable(rules.newline) => return Found::Newline(Span::empty(self.place.end)),
                (Phase::AfterBreak, blocks) => {
                    if mode == Mode::MAIN || blocks.is_some_and(|tokens| viable(tokens.indent) || viable(tokens.dedent))
                    {
                        self.place.pass_break(self.input, Span::empty(self.place.end));
                    } else {
                        self.place.phase = Phase::Inside;
                    }
                }
                _ => {}
            }
            let owed = match self.place.phase {
                Phase::Start(width) if rules.blocks.is_some() && width != self.place.blocks.innermost() => Some(width),
                _ => None,
            };
            let (terminal, span) = self.token_or_break(machine, mode, scanned.take(), viable);
            match (terminal, owed) {
                (Terminal::BREAK, _) if self.place.phase == Phase::Inside => return Found::Newline(span),
                (Terminal::BREAK, _) => self.place.pass_break(self.input, span),
                (Terminal::END, _) => return self.at_end::<M>(viable),
                // Indentation needs no skip of its own.
                (Terminal::INVALID, _)
                    if rules.blocks.is_some()
                        && self.place.phase != Phase::Inside
                        && self.text.has_no_match()
                        && matches!(self.input[span.start], b' ' | b'\t') =>
                {
                    self.place.resume = span.end;
                }
                (_, Some(width)) => {
                    (self.place.resume, self.place.phase, self.peeked) = (span.start, Phase::Owing(width), terminal)
                }
                (_, None) => return Found::Token(terminal),
            }
        }
    }

    /// A mode has no use for the main mode's skips, so it reads from the start of the line. This cuts `skip`
    /// there, unless the line starts in the middle of a comment.
    pub(super) fn up_to_next_line<M: LinesMachine<Input = I>>(&self, skip: Span) -> Span {
        let Some(index) = self.input[skip.range()].iter().position(|&byte| byte == b'\n') else { return skip };
        let (line, automaton) = (skip.start + index + 1, M::DFA);
        let rest = &self.text.input()[line..skip.end];
        let state = rest.units(0).fold(Dfa::start(Mode::MAIN), |state, (unit, _)| automaton.step(state, unit));
        let is_skip = |&pattern: &u16| automaton.patterns[usize::from(pattern)].terminal == Terminal::SKIP;
        let is_whole = rest.as_bytes().trim_ascii().is_empty() || automaton.accepted_in(state).iter().any(is_skip);
        if is_whole { Span { start: skip.start, end: line } } else { skip }
    }

    /// An entry point for a part of a line can be given a whole line.
    #[cold]
    fn input_ends_after<M: LinesMachine<Input = I>>(&mut self, machine: &mut M, skip: Span) -> bool {
        if self.tail.is_none_or(|(offset, _)| offset != skip.end) {
            let next = self.text.next(machine, Mode::MAIN, |asked| asked != Terminal::BREAK);
            self.tail = Some((skip.end, next == Terminal::END));
        }
        let is_end = self.tail == Some((skip.end, true));
        Source::<M>::seek(&mut self.text, if is_end { Span::empty(self.input.len()) } else { skip });
        is_end
    }

    /// The next token, or the next skip with a line break that counts.
    #[inline(always)]
    fn token_or_break<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        scanned: Option<(Terminal, Span)>,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> (Terminal, Span) {
        let mut found = match M::LINE_RULES.joins_before.and(self.place.revealed_break) {
            Some(start) => (Terminal::BREAK, Span { start, end: self.place.resume }),
            None => self.read_to_break(machine, mode, scanned, viable),
        };
        if M::LINE_RULES.joins_before.is_some()
            && let (Terminal::BREAK, skip) = found
            && self.place.phase == Phase::Inside
            && self.is_continued(machine, mode, viable, skip)
        {
            found = self.read_across_lines(machine, mode, viable, self.place.resume);
        }
        if self.checks_returns
            && let Some(offset) = passed_return(self.input, self.place.resume, found.0, found.1)
        {
            // `parse_prefix` has not searched all the input yet. In a CRLF file the next byte spares it that.
            self.checks_returns = self.input[offset + 1] != b'\n' && !self.input.contains(&b'\n');
            if self.checks_returns {
                return (Terminal::INVALID, self.text.reject_lone_return(offset));
            }
        }
        found
    }

    /// The same, but for `joins_before`.
    #[inline(always)]
    fn read_to_break<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        scanned: Option<(Terminal, Span)>,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> (Terminal, Span) {
        let (rules, place) = (M::LINE_RULES, &self.place);
        let scanned = scanned.unwrap_or_else(|| self.text.scan::<M>(place.resume, mode));
        let asking = &mut *viable;
        let terminal = self.text.finish_token(
            machine,
            mode,
            scanned,
            #[inline(always)]
            move |asked| match asked {
                Terminal::BREAK => place.counts_break::<M>(mode, asking),
                _ => asking(asked),
            },
        );
        let Span { start, end } = Source::<M>::span(&self.text);
        // A mode needs no skip of its own for the line to end.
        if terminal == Terminal::INVALID
            && self.text.has_no_match()
            && let Some(length) = line_break_length(&self.input[start..])
            && place.brackets.depth() == 0
            && (place.counts_break::<M>(mode, viable) || (mode != Mode::MAIN && rules.may_end_at(place)))
        {
            return (Terminal::BREAK, Span { start, end: start + length });
        }
        (terminal, Span { start, end })
    }

    /// What comes before the first token of a line of this `width`, if anything does.
    fn indentation(
        &mut self,
        width: Width,
        BlockTokens { indent, dedent }: BlockTokens,
        mode: Mode,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Found> {
        let is_main = mode == Mode::MAIN;
        match self.place.blocks.place(width) {
            Ok(Ordering::Equal) => None,
            Ok(Ordering::Less) => (is_main || viable(dedent)).then_some(Found::Dedent),
            Ok(Ordering::Greater) if !is_main && !viable(indent) => None,
            Ok(Ordering::Greater) if self.place.is_lenient && !viable(indent) => {
                self.place.blocks.open(width, None);
                None
            }
            Ok(Ordering::Greater) => Some(Found::Indent(width)),
            Err(problem) => (is_main || viable(indent) || viable(dedent)).then_some(Found::Misaligned(problem)),
        }
    }

    /// Where the parser wants no line to end, the error is that the input does.
    #[cold]
    fn at_end<M: LinesMachine>(&mut self, viable: &mut impl FnMut(Terminal) -> bool) -> Found {
        let (rules, place) = (M::LINE_RULES, &mut self.place);
        let may_end = place.phase == Phase::Inside && rules.may_end_at(place);
        let is_joined = may_end && self.input[place.end..].ends_with(b"\n") && !rules.is_contextual;
        if place.brackets.depth() > 0 || place.phase == Phase::Settled || is_joined {
            Found::Token(Terminal::END)
        } else if may_end && viable(rules.newline) {
            Found::Newline(Span::empty(self.input.len()))
        } else if matches!(place.blocks.place(Width::default()), Ok(Ordering::Less))
            && rules.blocks.is_some_and(|tokens| viable(tokens.dedent))
        {
            Found::Dedent
        } else {
            Found::Token(Terminal::END)
        }
    }
}
