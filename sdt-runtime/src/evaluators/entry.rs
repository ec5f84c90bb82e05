//! What the generated `parse`, `recover` and `trace` call.

use super::inlined::{TokenSpans, with_inline_symbols};
use super::lr::{Driver, LrMachine, Memory, recover};
use super::observer::{Event, Observer};
use super::report;
use super::sink::{Direct, Sink};
use super::tree::{Builder, Tree, TreeMachine};
use crate::api::error::{Error, ErrorKind};
use crate::source::Source;
use crate::values::index::State;
use alloc::vec::Vec;

pub const DEFAULT_MAX_DEPTH: usize = 1 << 24;

/// How to run one parse. `RECOVER` is a constant so that `parse` holds no recovery code.
pub struct Options<'a, E, O, const RECOVER: bool> {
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

/// The result of `expected_after`, from the outcome of a parse that can end only if nothing else could come.
pub fn expected_at_end<T, E>(outcome: Result<T, Error<E>>) -> Result<Vec<&'static str>, Error<E>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::UnexpectedEnd => Ok(error.0.expected),
        other => other.map(|_| alloc::vec!["end of input"]),
    }
}

impl<E, O, const RECOVER: bool> Options<'_, E, O, RECOVER> {
    /// Runs the LR parser. As a function of its own it knows that nothing else points to the machine.
    #[inline(never)]
    pub(super) fn drive<M: LrMachine<Error = E>, S: Source<M>, K: Sink<M>>(
        entry: u32,
        max_depth: usize,
        errors: &mut Vec<Error<E>>,
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
    ) -> Result<(), Error<E>> {
        let memory = &mut Memory::new(max_depth);
        if const { RECOVER && M::TABLE.recovers } {
            recover(machine, source, sink, State(entry), memory, errors)
        } else {
            Driver::new(machine, source, sink, State(entry), memory).parse()
        }
    }

    /// Parses the bare grammar into a tree.
    pub(crate) fn build_tree<M: LrMachine<Error = E>, S: Source<M>>(
        &mut self,
        machine: &mut M,
        source: &mut S,
    ) -> Result<Tree<M::Token>, Error<E>>
    where
        O: Observer<M>,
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
pub fn run_lr<M: LrMachine, O: Observer<M>, const RECOVER: bool>(
    machine: &mut M,
    mut source: impl Source<M>,
    options: Options<'_, M::Error, O, RECOVER>,
) -> Result<(), Error<M::Error>> {
    let Options { entry, max_depth, mut observer, errors } = options;
    observer.observe(machine, Event::Start);
    Options::<_, O, RECOVER>::drive(entry, max_depth, errors, machine, &mut source, &mut Direct(observer))
}

/// `evaluate tree`: leaves the entry point's attributes on the value stack.
pub fn run_tree<M: TreeMachine, O: Observer<M>, const RECOVER: bool>(
    machine: &mut M,
    mut source: impl Source<M>,
    mut options: Options<'_, M::Error, O, RECOVER>,
) -> Result<(), Error<M::Error>> {
    let tree = options.build_tree(machine, &mut source)?;
    tree.walk(machine, Direct(options.observer)).map_err(|fault| report::fault(&mut source, *fault))
}
