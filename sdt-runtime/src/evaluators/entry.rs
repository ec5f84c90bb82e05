//! What the generated `parse`, `recover`, `repair` and `trace` call.

use super::inlined::{TokenSpans, with_inline_symbols};
use super::lr::{LrMachine, Memory};
use super::observer::{Event, Observer};
use super::policy::Policy;
use super::report;
use super::sink::{Direct, Sink};
use super::tree::{Builder, Tree, TreeMachine};
use crate::api::error::{Error, ErrorKind};
use crate::source::Source;
use crate::values::index::State;
use crate::values::span::Span;
use alloc::vec::Vec;

pub const DEFAULT_MAX_DEPTH: usize = 1 << 24;

/// How to run one parse.
pub struct Options<'a, E, O, P> {
    pub policy: P,
    /// Which `pub` symbol to parse, counted in the order of declaration.
    pub entry: u32,
    pub max_depth: usize,
    pub observer: O,
    /// Takes the errors that were recovered from.
    pub errors: &'a mut Vec<Error<E>>,
}

/// The result of `recover`, from the outcome of the parse and the errors on the way.
pub fn recovered<T, E>(result: Result<T, Error<E>>, mut errors: Vec<Error<E>>) -> (Option<T>, Vec<Error<E>>) {
    (result.map_err(|error| errors.push(error)).ok(), errors)
}

/// The result of `repair`, likewise. An action that has failed next to a token which was only a guess says nothing new.
pub fn repaired<T, E>(result: Result<T, Error<E>>, errors: Vec<Error<E>>) -> (Option<T>, Vec<Error<E>>) {
    let (value, mut errors) = recovered(result, errors);
    let guesses: Vec<Span> = errors.iter().filter_map(|error| error.fix()?.guessed).collect();
    errors.retain(|error| {
        let next = guesses.get(guesses.partition_point(|guess| guess.end < error.span().start));
        error.kind() != ErrorKind::Action || next.is_none_or(|guess| guess.start > error.span().end)
    });
    // A fix that lies before its error can lead to another there, which must not come first.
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

impl<E, O, P> Options<'_, E, O, P> {
    /// Runs the LR parser. As a function of its own it knows that nothing else points to the machine.
    #[inline(never)]
    pub(super) fn drive<M: LrMachine<Error = E>, S: Source<M>, K: Sink<M>>(
        entry: u32,
        max_depth: usize,
        errors: &mut Vec<Error<E>>,
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
    ) -> Result<(), Error<E>>
    where
        P: Policy<M, S>,
    {
        P::drive(machine, source, sink, State(entry), &mut Memory::new(M::TABLE, max_depth), errors)
    }

    /// Parses the bare grammar into a tree.
    pub(crate) fn build_tree<M: LrMachine<Error = E>, S: Source<M>>(
        &mut self,
        machine: &mut M,
        source: &mut S,
    ) -> Result<Tree<M::Token>, Error<E>>
    where
        O: Observer<M>,
        P: Policy<M, S>,
    {
        self.observer.observe(machine, Event::Start);
        let mut tree = Tree::new();
        if const { M::TABLE.inline_ends.is_empty() } {
            let builder = &mut Builder { tree: &mut tree, observer: &mut self.observer };
            Self::drive(self.entry, self.max_depth, self.errors, machine, source, builder)?;
        } else {
            let mut spans = TokenSpans::<O>::new();
            let builder = &mut Builder { tree: &mut tree, observer: &mut spans };
            let outcome = Self::drive(self.entry, self.max_depth, self.errors, machine, source, builder);
            tree.nodes = with_inline_symbols::<M>(&tree.nodes);
            spans.replay(&tree.nodes, machine, &mut self.observer);
            outcome?;
        }
        self.observer.observe(machine, Event::Evaluate);
        Ok(tree)
    }
}

/// `evaluate lr`: leaves the entry point's attributes on the value stack.
#[inline]
pub fn run_lr<M: LrMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    mut source: S,
    options: Options<'_, M::Error, O, P>,
) -> Result<(), Error<M::Error>> {
    let Options { entry, max_depth, mut observer, errors, .. } = options;
    observer.observe(machine, Event::Start);
    Options::<_, O, P>::drive(entry, max_depth, errors, machine, &mut source, &mut Direct(observer))
}

/// `evaluate tree`: leaves the entry point's attributes on the value stack.
pub fn run_tree<M: TreeMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    mut source: S,
    mut options: Options<'_, M::Error, O, P>,
) -> Result<(), Error<M::Error>> {
    let tree = options.build_tree(machine, &mut source)?;
    tree.walk(machine, Direct(options.observer)).map_err(|fault| report::fault(&mut source, *fault))
}
