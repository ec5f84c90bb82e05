//! Makes the tree of the written grammar from that of the parser, in which inline symbols are written out.

use super::node::{Kind, TreeNode};
use crate::parser::LrMachine;
use crate::parser::observer::{Event, Observer};
use crate::table::InlineEnd;
use crate::values::index::Reduction;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::marker::PhantomData;

/// A node to put in.
struct Missing {
    /// The index of the node that it goes before, and that of the production which it is written out in.
    before: usize,
    owner: usize,
    reduction: Reduction,
}

/// `nodes` are in postorder, and so is the result.
pub(super) fn with_inline_symbols<M: LrMachine>(nodes: &[TreeNode]) -> Vec<TreeNode> {
    // Where each subtree starts that has no parent so far.
    let (mut starts, mut missing) = (Vec::new(), Vec::new());
    for (owner, node) in nodes.iter().enumerate() {
        let first_child = starts.len() - node.child_count::<M>();
        starts.push(owner);
        if let Kind::Production(parsed) = node.kind() {
            let place = |&InlineEnd(position, reduction): &InlineEnd| Missing {
                before: starts[first_child + position],
                owner,
                reduction,
            };
            missing.extend(M::TABLE.inline_ends[parsed.0 as usize].iter().map(place));
        }
        starts.truncate(first_child + 1);
    }
    // Before one node, what an outer production ends comes before what an inner one starts with.
    missing.sort_by_key(|missing| (missing.before, Reverse(missing.owner)));
    let (mut all, mut missing) = (Vec::with_capacity(nodes.len() + missing.len()), missing.into_iter().peekable());
    for (index, &node) in nodes.iter().enumerate() {
        while let Some(Missing { reduction, .. }) = missing.next_if(|missing| missing.before == index) {
            all.push(TreeNode::production(reduction));
        }
        all.push(match node.kind() {
            Kind::Token(_) => node,
            Kind::Production(parsed) => TreeNode::production(M::TABLE.written(parsed)),
        });
    }
    all
}

/// Watches the parse in the place of `O`, which is to see the moves of the written grammar.
pub(super) struct EventLog<O>(Vec<Event<'static>>, PhantomData<O>);

impl<M: LrMachine, O: Observer<M>> Observer<M> for EventLog<O> {
    const WATCHES: bool = O::WATCHES;

    #[inline(always)]
    fn observe(&mut self, _: &M, event: Event<'_>) {
        match event {
            _ if !O::WATCHES => {}
            Event::Shift(terminal, span) => self.0.push(Event::Shift(terminal, span)),
            Event::Reduce(reduction) => self.0.push(Event::Reduce(M::TABLE.written(reduction))),
            Event::Answer { reduction, answer } => self.0.push(Event::Answer { reduction, answer }),
            _ => {}
        }
    }
}

impl<O> EventLog<O> {
    pub fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }

    /// `nodes` have one for each move, and those of the inline symbols between them.
    pub fn replay<M>(self, nodes: &[TreeNode], machine: &M, observer: &mut O)
    where
        O: Observer<M>,
    {
        let mut nodes = nodes.iter().map(|node| node.kind());
        for event in self.0 {
            while !matches!(event, Event::Answer { .. })
                && let Some(Kind::Production(reduction)) = nodes.next()
                && !matches!(event, Event::Reduce(own) if own == reduction)
            {
                observer.observe(machine, Event::Reduce(reduction));
            }
            observer.observe(machine, event);
        }
    }
}
