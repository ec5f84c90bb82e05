//! Builds errors, the same way for every evaluator.

use crate::api::error::{Details, Error, ErrorKind, Opened, one_line};
use crate::api::position::Position;
use crate::api::span::Span;
use crate::source::{Objection, Source};
use crate::values::index::Terminal;
use crate::values::machine::{Fault, Machine};
use crate::values::names::{Names, Vocabulary};
use alloc::{boxed::Box, format, string::String, vec::Vec};

fn error<M: Machine>(source: &mut impl Source<M>, kind: ErrorKind, span: Span, message: String) -> Error<M::Error> {
    let mut details = Box::new(Details::new(kind, span.range(), source.position(span.start), message));
    details.source = M::source;
    Error(details)
}

/// A literal that a later one has yet to close.
pub(crate) struct Opener {
    /// The greater for one that lies further inside.
    pub depth: usize,
    pub span: Span,
}

/// What a parser can tell about the place of an error.
pub(crate) trait Expectation {
    fn is_viable(&mut self, terminal: Terminal) -> bool;

    /// Whether `nonassoc` has turned `terminal` down.
    fn is_chained(&mut self, terminal: Terminal) -> bool;

    /// What the viable `terminal` would close.
    fn opener(&mut self, terminal: Terminal) -> Option<Opener>;

    /// The names of the outermost phrases that the viable `terminal` would start.
    fn phrases(&mut self, names: &Names, terminal: Terminal) -> Vec<&'static str>;
}

/// The parser has no move on `found`, the token that `source` read last.
#[cold]
pub(crate) fn unexpected<M: Machine>(
    source: &mut impl Source<M>,
    found: Terminal,
    place: &mut dyn Expectation,
) -> Error<M::Error> {
    let Objection { kind, span, message, is_incomplete, names_cause } = match found {
        Terminal::END => Objection::to_end(source.span()),
        _ => source.objection(found, &mut |terminal| place.is_viable(terminal)),
    };
    let mut error = error(source, kind, span, message);
    (error.0.is_incomplete, error.0.names_cause) = (is_incomplete, names_cause);
    if place.is_chained(found) {
        error.0.message = format!("{}: this operator cannot be chained", error.0.message);
        error.0.names_cause = true;
    }
    note_expected(&mut error, M::VOCABULARY, found, place);
    error.0.opened.iter_mut().for_each(|opened| opened.position = source.position(opened.span.start));
    error
}

fn note_expected<E>(error: &mut Error<E>, vocabulary: Vocabulary, found: Terminal, place: &mut dyn Expectation) {
    let mut innermost = None;
    for (terminal, name) in (0..).map(Terminal).zip(vocabulary.terminals) {
        if terminal != Terminal::ERROR && terminal != Terminal::INVALID && place.is_viable(terminal) {
            error.0.expected.push(name);
            if terminal == found {
                error.0.refused = Some(vocabulary.expected(terminal));
            }
            if let Some(Opener { depth, span }) = place.opener(terminal).filter(|it| Some(it.depth) > innermost) {
                innermost = Some(depth);
                // An opener that `repair` has inserted is nowhere in the text.
                error.0.opened = (span.start < span.end).then(|| Opened {
                    span,
                    position: None,
                    closer: vocabulary.expected(terminal),
                });
            }
            if let Some(phrases) = vocabulary.words.map(|names| place.phrases(names, terminal)) {
                error.0.named.extend(phrases.is_empty().then(|| vocabulary.expected(terminal)));
                error.0.named.extend(phrases);
            }
        }
    }
    error.0.expected.sort_unstable();
    error.0.named.sort_unstable();
    error.0.named.dedup();
}

#[cold]
pub(crate) fn too_deep<M: Machine>(source: &mut impl Source<M>, limit: usize) -> Error<M::Error> {
    let message = format!("input nested too deeply: the parser stack is limited to {limit} entries");
    let span = source.span();
    error(source, ErrorKind::TooDeep, span, message)
}

#[cold]
pub(crate) fn too_large<M: Machine>(source: &mut impl Source<M>, limit: &str) -> Error<M::Error> {
    let span = source.span();
    error(source, ErrorKind::TooDeep, span, format!("input too large: {limit}"))
}

#[cold]
pub(crate) fn fault<M: Machine, S: Source<M>>(source: &mut S, fault: Fault<M::Error>) -> Error<M::Error> {
    let Fault::Failed(cause, span) = fault else {
        let span = source.span();
        return error(source, ErrorKind::Action, span, "an attribute was moved before error recovery".into());
    };
    failure::<M>(cause, span, &mut |offset| source.position(offset))
}

/// The error of code that has failed with `cause`, or has reported it, at `span`.
#[cold]
pub(crate) fn failure<M: Machine>(
    mut cause: M::Error,
    mut span: Span,
    position: &mut dyn FnMut(usize) -> Option<Position>,
) -> Error<M::Error> {
    let reached = span.end;
    // A span that the input does not have would leave the error without a line.
    if let Some(own) = M::locate(&mut cause)
        && own.start <= own.end
        && position(own.end).is_some() == position(0).is_some()
    {
        span = Span::of(own);
    }
    let message = one_line(M::describe(&cause).as_deref().unwrap_or("an action failed"));
    let details = Details::new(ErrorKind::Action, span.range(), position(span.start), message);
    Error(Box::new(Details { action_error: Some(cause), reached, source: M::source, ..details }))
}
