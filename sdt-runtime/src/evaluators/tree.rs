//! The parse tree as a flat arena, and the depth-first walk of `evaluate tree`.
//!
//! The walk replays the moves that an LR parser of the marked grammar would make if it could see
//! the future. So it runs the very code that `evaluate lr` runs, on the same value stack.

use super::leaves::{Leaf, Leaves};
use super::lr::LrMachine;
use super::observer::{Event, Observer};
use super::sink::{Below, Sink};
use crate::values::index::{Reduction, Symbol, Terminal};
use crate::values::machine::{Outcome, ReduceCode, ShiftCode, reduce_code, shift_code};
use crate::values::span::Span;
use alloc::vec::Vec;

/// One symbol of a marked body.
#[derive(Clone, Copy)]
pub enum Visit {
    Child,
    Marker(Reduction),
}

/// How many children a kind of node has, and its marked body if that has a marker.
pub struct MarkedBody(pub u32, pub &'static [Visit]);

pub trait TreeMachine: LrMachine {
    /// A terminal's and a production's in turn, so that a node finds its own without a branch.
    /// Empty if the grammar has no marker.
    const BODIES: &'static [MarkedBody];
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Token(Terminal),
    Production(Reduction),
}

/// A [`Kind`] in one word: terminals are even and reductions odd.
#[derive(Clone, Copy)]
pub(crate) struct TreeNode(u32);

impl TreeNode {
    #[inline(always)]
    pub fn production(reduction: Reduction) -> Self {
        Self(reduction.0 << 1 | 1)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        if self.0 & 1 == 0 { Kind::Token(Terminal(self.0 >> 1)) } else { Kind::Production(Reduction(self.0 >> 1)) }
    }

    #[inline(always)]
    pub fn child_count<M: LrMachine>(self) -> usize {
        match self.kind() {
            Kind::Token(_) => 0,
            Kind::Production(reduction) => M::TABLE.length(reduction),
        }
    }
}

/// The nodes in postorder, which with their productions' lengths tells the whole shape.
pub(crate) struct Tree<T> {
    pub nodes: Vec<TreeNode>,
    pub leaves: Leaves<T>,
}

pub(crate) struct Builder<'a, T, O> {
    pub tree: &'a mut Tree<T>,
    pub observer: O,
}

impl<M: LrMachine, O: Observer<M>> Sink<M> for Builder<'_, M::Token, O> {
    const ALLOWS_LEAPS: bool = !O::WATCHES;

    #[inline(always)]
    fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        _: Below<'_>,
        _: impl ShiftCode<M>,
    ) -> Outcome<M::Error> {
        self.tree.nodes.push(TreeNode(terminal.0 << 1));
        self.tree.leaves.push(Leaf { token, span });
        self.observer.observe(machine, Event::Shift(terminal, span));
        Ok(())
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        _: usize,
        _: Span,
        _: Below<'_>,
        _: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        if O::WATCHES || !M::TABLE.needs_no_node[reduction.0 as usize] {
            self.tree.nodes.push(TreeNode::production(reduction));
        }
        self.observer.observe(machine, Event::Reduce(reduction));
        Ok(())
    }

    fn discard(&mut self, _: &mut M, _: Symbol) {
        let mut subtrees = 1;
        while let Some(node) = self.tree.nodes.pop_if(|_| subtrees > 0) {
            subtrees = subtrees - 1 + node.child_count::<M>();
            if let Kind::Token(_) = node.kind() {
                self.tree.leaves.pop();
            }
        }
    }
}

impl<T> Tree<T> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), leaves: Leaves::new() }
    }

    /// Each marker with the index of the node that it runs just before, last to run first.
    ///
    /// Going through postorder backwards meets a parent before its children, and those from the
    /// right. A marker waits until the children to its right have been passed, which is when the
    /// count of subtrees still to come has fallen to a certain number.
    fn markers<M: TreeMachine>(&self) -> Vec<(usize, Reduction)> {
        let (mut due, mut waiting) = (Vec::new(), Vec::<(usize, Reduction)>::new());
        let (mut to_come, mut awaited) = (1, usize::MAX);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let MarkedBody(child_count, body) = M::BODIES[node.0 as usize];
            to_come -= 1;
            let mut to_the_left = to_come;
            for visit in body {
                match *visit {
                    Visit::Child => to_the_left += 1,
                    Visit::Marker(marker) => {
                        waiting.push((awaited, marker));
                        awaited = to_the_left;
                    }
                }
            }
            to_come += child_count as usize;
            while awaited == to_come
                && let Some((next_awaited, marker)) = waiting.pop()
            {
                due.push((index, marker));
                awaited = next_awaited;
            }
        }
        due
    }

    /// Runs the actions depth first, left to right.
    pub fn walk<M: TreeMachine<Token = T>>(self, machine: &mut M, mut sink: impl Sink<M>) -> Outcome<M::Error> {
        let mut markers = if M::BODIES.is_empty() { Vec::new() } else { self.markers::<M>() };
        let (mut leaves, mut last, mut start) = (self.leaves.into_iter(), Span::default(), 0);
        loop {
            let marker = markers.pop();
            let end = marker.map_or(self.nodes.len(), |(before, _)| before);
            for node in &self.nodes[start..end] {
                match node.kind() {
                    Kind::Production(reduction) => {
                        sink.reduce(machine, reduction, 0, last, &[], reduce_code(reduction))?
                    }
                    Kind::Token(terminal) => {
                        if let Some(Leaf { token, span }) = leaves.next() {
                            last = span;
                            sink.shift(machine, terminal, token, span, &[], shift_code(terminal))?;
                        }
                    }
                }
            }
            let Some((_, marker)) = marker else { return Ok(()) };
            sink.reduce(machine, marker, 0, last, &[], reduce_code(marker))?;
            start = end;
        }
    }
}
