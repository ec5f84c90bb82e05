//! The hook through which a trace watches a real parse.

use crate::api::span::Span;
use crate::values::index::{Reduction, Terminal};

/// Something that an evaluator has just done.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// The entry point's inherited attributes have been pushed.
    Start,
    Shift(Terminal, Span),
    Reduce(Reduction),
    /// The parser has made this move, and its code waits.
    QueueShift(Terminal, Span),
    /// The same for a reduction, whose body has so many `entries` that wait.
    QueueReduce {
        reduction: Reduction,
        entries: usize,
    },
    /// So many of the lowest waiting entries run now, until `CaughtUp`.
    Resume {
        entries: usize,
    },
    CaughtUp,
    /// A condition has given 1 or 0, or a counted list has so many elements to come.
    Answer {
        reduction: Reduction,
        answer: usize,
    },
    /// `ll` went on at this operation after a choice.
    Predict(u32),
    /// The tree is built, and the pass that computes its attributes begins.
    Evaluate,
    /// `graph` ran the `rule`th rule of the `node`th node in postorder,
    /// which put its values at these indices of their columns.
    Rule {
        node: usize,
        rule: usize,
        values: &'a [usize],
    },
}

pub trait Observer<M> {
    const WATCHES: bool = true;

    fn observe(&mut self, machine: &M, event: Event<'_>);
}

/// Nobody is watching.
impl<M> Observer<M> for () {
    const WATCHES: bool = false;

    #[inline(always)]
    fn observe(&mut self, _: &M, _: Event<'_>) {}
}

impl<M, O: Observer<M>> Observer<M> for &mut O {
    const WATCHES: bool = O::WATCHES;

    #[inline(always)]
    fn observe(&mut self, machine: &M, event: Event<'_>) {
        (**self).observe(machine, event);
    }
}
