//! The parse tree as a flat arena, and the depth-first walk of `evaluate tree`.
//!
//! The walk replays the moves that an LR parser of the marked grammar would make if it could see
//! the future. So it runs the very code that `evaluate lr` runs, on the same value stack.

use super::direct::Direct;
use super::inlined::{EventLog, with_inline_symbols};
use super::leaves::{Leaf, Leaves};
use super::node::{Kind, TreeNode};
use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::observer::{Event, Observer};
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::parser::{LrMachine, report};
use crate::policy::{Options, Policy, drive};
use crate::source::Source;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Fault, Outcome, ReduceCode, ShiftCode};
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

/// The nodes in postorder, which with their productions' lengths tells the whole shape.
pub(crate) struct Tree<T> {
    pub nodes: Vec<TreeNode>,
    pub leaves: Leaves<T>,
}

/// A tree of some kind, which is given its nodes in postorder.
pub(super) trait Growing<M: LrMachine> {
    fn add_token(&mut self, terminal: Terminal, leaf: Leaf<M::Token>);

    fn add_production(&mut self, reduction: Reduction);

    /// Gives up the last subtree.
    fn discard(&mut self);
}

impl<M: LrMachine> Growing<M> for Tree<M::Token> {
    #[inline(always)]
    fn add_token(&mut self, terminal: Terminal, leaf: Leaf<M::Token>) {
        self.nodes.push(TreeNode::token(terminal));
        self.leaves.push(leaf);
    }

    #[inline(always)]
    fn add_production(&mut self, reduction: Reduction) {
        self.nodes.push(TreeNode::production(reduction));
    }

    fn discard(&mut self) {
        let mut subtrees = 1;
        while let Some(node) = self.nodes.pop_if(|_| subtrees > 0) {
            subtrees = subtrees - 1 + node.child_count::<M>();
            if let Kind::Token(_) = node.kind() {
                self.leaves.pop();
            }
        }
    }
}

pub(super) struct Builder<'a, T, O> {
    pub tree: &'a mut T,
    pub observer: O,
}

impl<M: LrMachine, T: Growing<M>, O: Observer<M>> Sink<M> for Builder<'_, T, O> {
    #[inline(always)]
    fn skips_unit_reductions(&self, _: usize) -> bool {
        !O::WATCHES
    }

    #[inline(always)]
    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, _: impl ShiftCode<M>) -> Outcome<M::Error> {
        let Shift { terminal, token, span, .. } = shift;
        self.tree.add_token(terminal, Leaf { token, span });
        self.observer.observe(machine, Event::Shift(terminal, span));
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, _: impl ReduceCode<M>) -> Outcome<M::Error> {
        if O::WATCHES || !M::TABLE.needs_no_node[reduce.reduction.0 as usize] {
            // With inline symbols, all nodes get their written reductions later.
            let is_renamed = M::TABLE.has_tests() && M::TABLE.inline_ends.is_empty();
            let reduction = if is_renamed { M::TABLE.written(reduce.reduction) } else { reduce.reduction };
            self.tree.add_production(reduction);
        }
        self.observer.observe(machine, Event::Reduce(reduce.reduction));
        Ok(())
    }

    fn skip(&mut self, _: Terminal, _: Span) {}

    fn can_resume(&mut self, _: &[State], _: State) -> bool {
        true
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        Ok(())
    }

    #[inline(always)]
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize) {
        self.observer.observe(machine, Event::Answer { reduction, answer });
    }

    fn is_caught_up(&self) -> bool {
        true
    }

    fn discard(&mut self, _: &mut M, _: Symbol) {
        self.tree.discard();
    }
}

impl<T> Tree<T> {
    /// Parses the bare grammar.
    pub fn build<M: LrMachine<Token = T>, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
        machine: &mut M,
        source: &mut S,
        observer: &mut O,
        options: &mut Options<'_, M::Error, P>,
    ) -> Result<Self, Error<M::Error>> {
        observer.observe(machine, Event::Start);
        let mut tree = Self { nodes: Vec::new(), leaves: Leaves::new() };
        if const { M::TABLE.inline_ends.is_empty() } {
            drive(machine, source, &mut Builder { tree: &mut tree, observer: &mut *observer }, options)?;
        } else {
            let mut log = EventLog::<O>::new();
            let outcome = drive(machine, source, &mut Builder { tree: &mut tree, observer: &mut log }, options);
            tree.nodes = with_inline_symbols::<M>(&tree.nodes);
            log.replay(&tree.nodes, machine, observer);
            outcome?;
        }
        observer.observe(machine, Event::Evaluate);
        Ok(tree)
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
    fn walk<M: TreeMachine<Token = T>>(self, machine: &mut M, mut sink: Direct<impl Observer<M>>) -> Outcome<M::Error> {
        let mut markers = if M::BODIES.is_empty() { Vec::new() } else { self.markers::<M>() };
        let (mut leaves, mut last, mut start) = (self.leaves.into_iter(), Span::default(), 0);
        loop {
            let marker = markers.pop();
            let end = marker.map_or(self.nodes.len(), |(before, _)| before);
            for node in &self.nodes[start..end] {
                match node.kind() {
                    Kind::Production(reduction) => sink.run(machine, reduction, last)?,
                    Kind::Token(terminal) => {
                        if let Some(Leaf { token, span }) = leaves.next() {
                            last = span;
                            sink.take(machine, terminal, token, span)?;
                        }
                    }
                }
            }
            let Some((_, marker)) = marker else { return Ok(()) };
            sink.run(machine, marker, last)?;
            start = end;
        }
    }
}

/// `evaluate tree`: leaves the entry point's attributes on the value stack.
pub fn run_tree<M: TreeMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    mut source: S,
    mut observer: O,
    mut options: Options<'_, M::Error, P>,
) -> Result<(), Error<M::Error>> {
    let tree = Tree::build(machine, &mut source, &mut observer, &mut options)?;
    tree.walk(machine, Direct(observer)).map_err(|fault| failure::<M, S, P>(&mut source, *fault))
}

/// The error of code that runs once the tree is built. `recover` lists it last, and `repair` at its place in the text.
pub(super) fn failure<M: LrMachine, S: Source<M>, P: Policy<M, S>>(
    source: &mut S,
    fault: Fault<M::Error>,
) -> Error<M::Error> {
    let mut error = report::fault(source, fault);
    if !P::REPAIRS {
        error.0.reached = usize::MAX;
    }
    error
}
