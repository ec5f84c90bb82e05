//! What the built-in lexer says of a token that does not fit. All grammars share this code.

use super::broken::{BrokenToken, Flaw, meant};
use super::dfa::Dfa;
use super::input::{Input, Readable};
use super::scanner::Problem;
use super::stream::Objection;
use super::text::{Reader, Text};
use crate::api::error::ErrorKind;
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::Terminal;
use crate::values::names::Vocabulary;
use alloc::format;

/// How many bytes of the opening of a comment may lie before the token that does not fit.
const MAX_BEFORE: usize = 3;

impl<I: Input + ?Sized> Text<'_, '_, I> {
    /// For an invalid token: whether no pattern matched, as opposed to one whose `extend` failed.
    pub(super) fn has_no_match(&self) -> bool {
        matches!(self.reader.scanner.problem, Problem::NoMatch)
    }

    /// For an invalid token: the one that it was meant to be, if that shows.
    pub(super) fn meant(&self, automaton: &Dfa) -> Option<Terminal> {
        let terminal = match self.reader.scanner.problem {
            Problem::Broken(broken) => meant(automaton, broken.inside),
            Problem::Unterminated(terminal, _) => Some(terminal),
            _ => None,
        };
        terminal.filter(|&terminal| terminal != Terminal::SKIP)
    }

    /// The opening of a comment that has no end, if the token read last is part of that: `/*` may be read as `/` and `*`.
    fn unterminated_comment(&mut self, automaton: &Dfa) -> Option<Span> {
        let Reader { input, scanner, mode, .. } = &mut *self.reader;
        let mut starts =
            (self.span.start.saturating_sub(MAX_BEFORE)..=self.span.start).filter(|&it| input.is_boundary(it));
        starts.find_map(|start| {
            let (end, _) = scanner.broken.comment(automaton, *input, start, *mode)?;
            (self.span.start < end).then_some(Span { start, end })
        })
    }

    /// Makes an invalid token of all the input from this carriage return on, so that it is reported once.
    pub(super) fn reject_lone_return(&mut self, start: usize) -> Span {
        self.reader.scanner.problem = Problem::LoneReturn;
        self.span = Span { start, end: self.reader.input.as_bytes().len() };
        self.span
    }

    /// Whether an earlier token was only the start of a longer one, as `/` is of a comment. The parser has
    /// moved since, so it cannot be asked whether that one would have fitted.
    pub(super) fn follows_cut(&self) -> bool {
        self.reader.scanner.cut.is_some_and(|cut| cut.start < self.span.start && !cut.is_refuted)
    }

    /// Whether more input could turn `found`, the token read last, or one before it into something that fits.
    pub(super) fn is_cut_off(
        &mut self,
        automaton: &Dfa,
        found: Terminal,
        viable: &mut dyn FnMut(Terminal) -> bool,
    ) -> bool {
        let follows_cut = self.follows_cut();
        let Reader { input, scanner, mode, .. } = &mut *self.reader;
        let mut fits = |terminal: Terminal| terminal == Terminal::SKIP || viable(terminal);
        match (found, scanner.problem) {
            (Terminal::INVALID, Problem::Unterminated(terminal, _)) => return fits(terminal),
            (Terminal::INVALID, Problem::LoneReturn) => return false,
            _ => {}
        }
        match &mut scanner.cut {
            _ if follows_cut => true,
            Some(cut) if cut.start == self.span.start => {
                cut.is_refuted = !automaton.can_grow(cut.state, &mut |pattern| fits(pattern.terminal));
                !cut.is_refuted
            }
            _ if self.span.end == input.as_bytes().len() => {
                let state = input
                    .units(self.span.start)
                    .fold(Dfa::start(*mode), |state, (next, _)| automaton.step(state, next));
                automaton.can_grow(state, &mut |pattern| fits(pattern.terminal))
            }
            _ => false,
        }
    }

    pub(super) fn object_to(
        &mut self,
        automaton: &Dfa,
        vocabulary: Vocabulary,
        found: Terminal,
        viable: &mut dyn FnMut(Terminal) -> bool,
    ) -> Objection {
        let is_incomplete = self.is_cut_off(automaton, found, viable);
        let input = self.reader.input;
        let name = |terminal: Terminal| if terminal == Terminal::SKIP { "comment" } else { vocabulary.found(terminal) };
        let quoted = |span: Span| Readable(&input.as_bytes()[span.range()]).quoted(40);
        let mut span = self.span;
        if found != Terminal::INVALID {
            let comment = self.unterminated_comment(automaton);
            let message = match (comment, name(found)) {
                (Some(opening), _) => format!("unterminated comment {}", quoted(opening)),
                (None, literal) if literal.starts_with('"') => format!("unexpected {literal}"),
                (None, name) => format!("unexpected {name} {}", quoted(span)),
            };
            return Objection {
                kind: ErrorKind::UnexpectedToken,
                span,
                message,
                is_incomplete,
                names_cause: comment.is_some(),
            };
        }
        let message = match self.reader.scanner.problem {
            Problem::NoMatch => format!("invalid token {}", quoted(span)),
            Problem::Unterminated(terminal, opening_end) => {
                span.end = opening_end;
                format!("unterminated {} {}", name(terminal), quoted(span))
            }
            Problem::Broken(BrokenToken { inside, flaw, .. }) => {
                let name = meant(automaton, inside).map_or("token", name);
                match flaw {
                    Flaw::Unterminated(opening_end) => {
                        span.end = opening_end;
                        format!("unterminated {name} {}", quoted(span))
                    }
                    Flaw::Middle(wrong) => {
                        span.end = wrong.end;
                        let Position { line, column } = self.reader.position(wrong.start).unwrap_or(Position::START);
                        format!("invalid {name}: it goes wrong at {} ({line}:{column})", quoted(wrong))
                    }
                }
            }
            Problem::LoneReturn => {
                span.end = span.start + 1;
                "unexpected lone carriage return \"\\r\" (a line ends with LF or CRLF, not with CR)".into()
            }
            Problem::SplitCharacter(terminal) => {
                format!("`extend` ends this {} inside a character", name(terminal))
            }
        };
        let names_cause = matches!(self.reader.scanner.problem, Problem::Broken(_));
        Objection { kind: ErrorKind::InvalidToken, span, message, is_incomplete, names_cause }
    }
}
