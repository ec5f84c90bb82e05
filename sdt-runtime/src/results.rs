//! What the generated methods make of a parse. This is the one place where errors are sorted. Whoever makes one
//! only notes how far the parse had come.

use crate::api::error::{Error, ErrorKind};
use crate::api::span::Span;
use crate::parser::report::failure;
use crate::source::{Input, Reader};
use crate::values::machine::Machine;
use crate::values::reports::Reports;
use alloc::vec::Vec;

/// Adds what the code has reported to `errors`. With the user's lexer there is no `input`.
pub fn list_reports<M: Machine, I: Input + ?Sized>(
    reports: &mut Reports<M::Error>,
    input: Option<&I>,
    errors: &mut Vec<Error<M::Error>>,
) {
    let mut reader = input.map(Reader::new);
    let mut reported = Vec::from_iter(
        reports
            .take()
            .into_iter()
            .map(|(cause, span)| failure::<M>(cause, span, &mut |offset| reader.as_mut()?.position(offset))),
    );
    reported.sort_by_key(|error| error.0.span.start);
    let (mut others, mut reached) = (errors.iter().filter(|error| error.kind() != ErrorKind::Action).peekable(), 0);
    for error in &mut reported {
        // It has stopped nothing, so it goes where its text is: after the syntax errors that start no later.
        while let Some(other) = others.next_if(|other| other.0.span.start <= error.0.span.start) {
            reached = other.0.reached.max(reached);
        }
        error.0.reached = error.0.span.start.max(reached);
    }
    errors.append(&mut reported);
}

/// The result of `recover` and `repair`, from the outcome of the parse and the errors on the way.
///
/// Code that has waited fails late, and `repair` sees a syntax error early. So errors are sorted by how far a plain
/// parse would have come. Syntax errors keep their order, since a fix that lies before one can lead to another there.
pub fn with_errors<T, E>(result: Result<T, Error<E>>, mut errors: Vec<Error<E>>) -> (Option<T>, Vec<Error<E>>) {
    let value = result.map_err(|error| errors.push(error)).ok();
    // An action that has failed next to a token which was only a guess says nothing new.
    let guesses: Vec<Span> = errors.iter().filter_map(|error| error.fix()?.guessed).collect();
    errors.retain(|error| {
        let next = guesses.get(guesses.partition_point(|guess| guess.end < error.span().start));
        error.kind() != ErrorKind::Action || next.is_none_or(|guess| guess.start > error.span().end)
    });
    let mut furthest = 0;
    for error in errors.iter_mut().filter(|error| error.kind() != ErrorKind::Action) {
        furthest = error.0.reached.max(furthest);
        error.0.reached = furthest;
    }
    errors.sort_by_key(|error| error.0.reached);
    (value, errors)
}

/// The result of `expected_after`, from the outcome of a parse that can end only if nothing else could come.
pub fn expected_at_end<T, E>(outcome: Result<T, Error<E>>) -> Result<Vec<&'static str>, Error<E>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::UnexpectedEnd => Ok(error.0.expected),
        other => other.map(|_| alloc::vec!["end of input"]),
    }
}

/// The result of `completions`. It is empty if the parse has ended before the cursor.
pub fn expected_at_cursor<T, E>(outcome: Result<T, Error<E>>, mut errors: Vec<Error<E>>) -> Vec<&'static str> {
    // If an action has failed on the way, the outcome is its error.
    expected_at_end(outcome).unwrap_or_else(|_| {
        errors.retain(|error| error.kind() == ErrorKind::UnexpectedEnd);
        errors.pop().map_or(Vec::new(), |error| error.0.expected)
    })
}
